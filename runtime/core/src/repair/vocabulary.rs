//! What the kinds of token are for, as far as their spelling tells.

use super::mix_ups::MIX_UPS;
use super::spelling::is_word;
use crate::tables::Tables;
use alloc::vec::Vec;

#[derive(Default)]
pub struct Vocabulary<'t> {
    pub semicolon: Option<u16>,
    pub comma: Option<u16>,
    pub equals: Option<u16>,
    /// The closing brackets, then `,` and `:`.
    pub punctuation: Vec<u16>,
    /// The literals that are words.
    pub keywords: Vec<(u16, &'t str)>,
    /// For each of [`MIX_UPS`], the kind that is meant, if the grammar has it.
    pub meant: [Option<u16>; MIX_UPS.len()],
}

impl<'t> Vocabulary<'t> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        let (mut all, mut colon) = (Self::default(), None);
        for kind in 0..tables.first_tie.min(tables.names.len() as u16) {
            let Some(text) = tables.literal(kind) else { continue };
            match text {
                ";" => all.semicolon = Some(kind),
                "=" => all.equals = Some(kind),
                "," => all.comma = Some(kind),
                ":" => colon = Some(kind),
                _ if is_word(text.as_bytes()) => all.keywords.push((kind, text)),
                _ => {}
            }
            for (meant, &(_, sign)) in all.meant.iter_mut().zip(MIX_UPS) {
                if text.eq_ignore_ascii_case(sign) {
                    meant.get_or_insert(kind);
                }
            }
            if tables.closes(kind) {
                all.punctuation.push(kind);
            }
        }
        all.punctuation.extend(all.comma.into_iter().chain(colon));
        all
    }
}

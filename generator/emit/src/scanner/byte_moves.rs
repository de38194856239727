//! The moves of a DFA state, by the next byte in place of the next character's class.

use crate::collect::CollectVec;
use crate::lexer::Dfa;
use crate::template::quote;
use proc_macro2::{Literal, TokenStream};

/// Inclusive ranges of ASCII bytes, in order.
#[derive(Clone, Debug, Default)]
pub struct Bytes(Vec<(u8, u8)>);

impl Bytes {
    fn push(&mut self, byte: u8) {
        match self.0.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => self.0.push((byte, byte)),
        }
    }

    pub fn only(&self) -> Option<u8> {
        match self.0[..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// The rest of ASCII.
    pub fn complement(&self) -> Self {
        let mut others = Self::default();
        let is_member = |byte| self.0.iter().any(|&(first, last)| first <= byte && byte <= last);
        (0..0x80).filter(|&byte| !is_member(byte)).for_each(|byte| others.push(byte));
        others
    }

    pub fn pattern(&self) -> TokenStream {
        let ranges = self.0.iter().map(|&(first, last)| {
            let (low, high) = (Literal::byte_character(first), Literal::byte_character(last));
            // rustc tests a range by itself, and single bytes all at once.
            match last - first {
                0 => quote!(#low),
                1 => quote!(#low | #high),
                _ => quote!(#low..=#high),
            }
        });
        quote!(#(#ranges)|*)
    }

    pub fn array(&self) -> TokenStream {
        let firsts = self.0.iter().map(|&(first, _)| Literal::byte_character(first));
        let lasts = self.0.iter().map(|&(_, last)| Literal::byte_character(last));
        quote!([#((#firsts, #lasts)),*])
    }
}

/// What a state does with the characters outside ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wide {
    Stops,
    AllTo(usize),
    Mixed,
}

#[derive(Clone, Debug)]
pub struct ByteMoves {
    /// Each state that an ASCII byte leads to, and the bytes that do.
    pub ascii: Vec<(usize, Bytes)>,
    pub wide: Wide,
}

impl ByteMoves {
    /// The moves of the first `count` states.
    pub fn of_first(dfa: &Dfa, count: usize, is_bytes: bool) -> Vec<Self> {
        let ascii_classes = ('\0'..='\x7F').map(|c| dfa.alphabet.class_of(c)).collect_vec();
        let wide_ranges = dfa.alphabet.wide_ranges().iter().filter(|it| !is_bytes || it.0 <= 0xFF);
        let mut wide_classes = wide_ranges.map(|it| it.1).collect_vec();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        let mut all = Vec::new();
        for state in dfa.states.iter().take(count) {
            let mut targets = vec![None; dfa.alphabet.classes];
            for &(class, target) in &state.moves {
                targets[class] = Some(target);
            }
            let mut ascii: Vec<(usize, Bytes)> = Vec::new();
            for (byte, &class) in (0..).zip(&ascii_classes) {
                let Some(target) = targets[class] else { continue };
                let known = ascii.iter().position(|&(other, _)| other == target);
                let at = known.unwrap_or_else(|| {
                    ascii.push((target, Bytes::default()));
                    ascii.len() - 1
                });
                ascii[at].1.push(byte);
            }
            let first = targets[wide_classes[0]];
            let is_uniform = wide_classes.iter().all(|&class| targets[class] == first);
            let wide =
                if is_uniform { first.map_or(Wide::Stops, Wide::AllTo) } else { Wide::Mixed };
            all.push(Self { ascii, wide });
        }
        all
    }
}

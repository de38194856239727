//! What an edit says that the writer did wrong.

use super::fix::spelt;
use crate::error::Fault;
use crate::repair::spelling::{is_in_word, is_word, typo};
use crate::repair::{Edit, Stream};
use crate::token::Kind;
use alloc::string::String;

/// A longer insertion is a guess at what the writer had not yet written.
const MOST_INSERTED: usize = 8;

/// Each holds the right text.
#[derive(Clone)]
pub enum Slip {
    Missing(String),
    Extra,
    Misspelt(String),
    Wrong(String),
    KeywordAsName,
}

impl Slip {
    /// `None` if the edit cannot be put in words, as when it inserts some name or number.
    pub fn of(stream: &mut Stream, edit: &Edit, fault: &Fault) -> Option<Self> {
        let (tables, text) = (stream.tables, spelt(stream, edit));
        if edit.from == edit.to {
            // Keywords and names make up new text, where punctuation only ends what is there.
            let only_ends = edit.kinds.iter().all(|&kind| stream.is_punctuation(kind));
            let count = if only_ends { MOST_INSERTED } else { 1 };
            return text.filter(|_| (1..=count).contains(&edit.kinds.len())).map(Self::Missing);
        }
        // To type a `,` at the end of the line also takes away the sign that the lexer has added there.
        if edit.to == edit.from + 1
            && text.as_deref() == Some(",")
            && stream.is_added_sign(edit.from)
        {
            return text.map(Self::Missing);
        }
        let tokens = &mut stream.tokens;
        if (edit.from..edit.to).any(|number| tokens.is_blank(number)) {
            return None;
        }
        let (found, written) =
            (tokens.kind(edit.from), tokens.at(edit.from).start..tokens.at(edit.to - 1).end);
        let is_keyword = tables.literal(found).is_some_and(|text| is_word(text.as_bytes()));
        // To take away a broken string, or a letter of a word that is no token, loses what was meant.
        let joins = |at: usize| {
            let pair = tokens.source.get(at.wrapping_sub(1)..=at);
            pair.is_some_and(|pair| pair.iter().all(|&byte| is_in_word(byte)))
        };
        let is_part_of_word = joins(written.start) || joins(written.end);
        let is_meant = found == u16::INVALID
            && (fault.is_broken_token && written.len() > 1
                || is_part_of_word && tokens.source[written.start].is_ascii());
        Some(match (&edit.kinds[..], text) {
            ([], _) if is_meant => return None,
            ([], _) => Self::Extra,
            // A predicate has refused it.
            ([kind], _) if *kind == found && edit.to == edit.from + 1 => return None,
            ([kind], _) if is_keyword && tables.identifiers.contains(kind) => Self::KeywordAsName,
            (_, None) => return None,
            (_, Some(text))
                if is_word(text.as_bytes())
                    && typo(&tokens.source[written], text.as_bytes()).is_some() =>
            {
                Self::Misspelt(text)
            }
            _ if is_meant => return None,
            (_, Some(text)) => Self::Wrong(text),
        })
    }
}

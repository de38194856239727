//! The nonterminals: the symbols that head a rule.

use super::spelling::{self, Piece, bracketed_length, compact_length};
use crate::syntax::Name;
use std::collections::{BTreeSet, HashMap};

#[derive(Default)]
pub struct Heads {
    pub names: Vec<Name>,
    pub start: usize,
    indexes: HashMap<String, usize>,
    /// No head takes more bytes than this as written, which bounds the search for one.
    pub longest: usize,
    /// Whether a name has several words and no brackets, as ISO EBNF allows.
    has_phrases: bool,
    /// The rules whose names are more than a capital with its primes and digits.
    words: BTreeSet<usize>,
}

impl Heads {
    pub fn find(&self, word: &str) -> Option<usize> {
        if word.len() > 3 * self.longest {
            return None;
        }
        self.indexes.get(&spelling::normalize(word)).copied()
    }

    pub fn add(&mut self, head: Piece) -> usize {
        self.longest = self.longest.max(head.text.len());
        self.has_phrases |= spelling::is_phrase(head.text);
        *self.indexes.entry(spelling::normalize(head.text)).or_insert_with_key(|text| {
            self.names.push(Name { text: text.clone(), location: head.location() });
            self.words.extend((!spelling::is_capital(text)).then_some(self.names.len() - 1));
            self.names.len() - 1
        })
    }

    pub fn are_capitals(&self) -> bool {
        self.words.is_empty()
    }

    /// Lets `are_capitals` ignore a start symbol such as `S*` or `Start` that no alternative uses.
    pub fn discount_start<'a>(&mut self, mut bodies: impl Iterator<Item = &'a str>) {
        if self.names.len() > 1 && bodies.all(|it| !it.contains(&self.names[self.start].text)) {
            self.words.remove(&self.start);
        }
    }

    /// The bytes of a head in brackets that `text` starts with.
    pub fn bracketed(&self, text: &str) -> Option<usize> {
        bracketed_length(text, self.longest).filter(|&length| self.find(&text[..length]).is_some())
    }

    /// The bytes of the longest head of several words that `text` starts with.
    pub fn phrase(&self, text: &str) -> Option<usize> {
        let most = if self.has_phrases { self.longest + 1 } else { 0 };
        let characters = text.char_indices().chain([(text.len(), ' ')]).take(most);
        let ends = characters.filter(|&(_, c)| !spelling::is_in_name(c)).map(|(at, _)| at);
        ends.filter(|&at| spelling::is_phrase(&text[..at]) && self.find(&text[..at]).is_some())
            .last()
    }

    /// Digits leave their capital only where it heads a rule without them, as in `S→0S1|ε`.
    pub fn compact_symbol(&self, text: &str) -> usize {
        let whole = &text[..compact_length(text)];
        let shortest = whole.trim_end_matches(spelling::is_index).len().max(1);
        let lengths = (shortest..=whole.len().min(3 * self.longest)).rev();
        let mut lengths = lengths.filter(|&length| whole.is_char_boundary(length));
        lengths.find(|&length| self.find(&whole[..length]).is_some()).unwrap_or(whole.len())
    }
}

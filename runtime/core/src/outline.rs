//! The grammar as it was written, for messages. The parser's own tables are rewritten, and have lost the
//! rules that a person would speak of. Only a grammar whose messages need this carries it.

/// A [`Symbol`] is stored as four times its number, plus its tag.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'t> {
    /// All productions, rule by rule. Each ends with [`Symbol::End`].
    pub symbols: &'t [u32],
    /// For each rule, where its productions start. The last rules are `entry EOF`, one for each entry point.
    pub starts: &'t [u32],
    /// For each rule, four times the index of the text that names it, plus its flags.
    pub nouns: &'t [u32],
    /// The nouns with their articles, and the helps. The first text is empty.
    pub texts: &'t [&'t str],
}

/// The rule can be empty.
pub const NULLABLE: u32 = 1;
/// Its noun is from `#[name]`, and not made of the rule's own name.
pub const NAMED: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Token(u16),
    Rule(u32),
    /// The end of a production of this rule.
    End(u32),
    /// The next element has the `#[help]` with this index among the texts.
    Help(u32),
}

impl Symbol {
    #[must_use]
    pub fn packed(self) -> u32 {
        match self {
            Self::Token(kind) => 4 * u32::from(kind),
            Self::Rule(rule) => 4 * rule + 1,
            Self::End(rule) => 4 * rule + 2,
            Self::Help(text) => 4 * text + 3,
        }
    }
}

impl<'t> Outline<'t> {
    pub(crate) fn symbol(&self, at: u32) -> Symbol {
        let packed = self.symbols[at as usize];
        match packed % 4 {
            0 => Symbol::Token((packed / 4) as u16),
            1 => Symbol::Rule(packed / 4),
            2 => Symbol::End(packed / 4),
            _ => Symbol::Help(packed / 4),
        }
    }

    /// The places of the symbols of the rule's productions.
    pub(crate) fn places(&self, rule: u32) -> core::ops::Range<u32> {
        let end = self.starts.get(rule as usize + 1).copied().unwrap_or(self.symbols.len() as u32);
        self.starts[rule as usize]..end
    }

    /// Where each production of the rule starts.
    pub(crate) fn productions(&self, rule: u32) -> impl Iterator<Item = u32> {
        self.places(rule).filter(|&at| at == 0 || matches!(self.symbol(at - 1), Symbol::End(_)))
    }

    pub(crate) fn has(&self, rule: u32, flag: u32) -> bool {
        self.nouns[rule as usize] & flag != 0
    }

    /// Empty for a rule that has none, such as the loop of a repetition.
    pub(crate) fn noun(&self, rule: u32) -> &'t str {
        self.texts[self.nouns[rule as usize] as usize / 4]
    }
}

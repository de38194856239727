//! How tags are numbered, and how they act on each other.

use super::{Grammar, LabelId, Role, Tag, TokenId};

impl Tag {
    /// Tokens and labels together. The runtime has 14 bits, and keeps the last number for itself.
    pub const MOST: usize = 0x3FFF;
    /// Keeps the children as they are, out of the reach of labels.
    pub const KEEP: Self = Self(1);

    /// Only a token with a name has one.
    pub fn of_token(grammar: &Grammar, token: TokenId) -> Self {
        let token = grammar.plain(token);
        let is_named =
            grammar[token].role == Role::Ordinary && !grammar[token].written.ends_with(['"', '#']);
        Self(if is_named { (2 * token.0) as u16 } else { 0 })
    }

    pub fn of_label(grammar: &Grammar, label: LabelId) -> Self {
        Self((2 * (grammar.tokens.len() + label.index()) + 1) as u16)
    }

    pub fn number(self) -> usize {
        usize::from(self.0 / 2)
    }

    /// What it becomes under a tag from further out.
    pub fn under(self, outer: Self) -> Self {
        match outer {
            _ if self.0 % 2 == 1 => self,
            Self(0 | 1) => Self(self.0 | outer.0),
            _ => outer,
        }
    }
}

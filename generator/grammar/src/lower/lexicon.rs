//! How text becomes tokens, with every name resolved. Regular expressions are still text.

use super::ids::TokenId;
use crate::collect::CollectVec;
use crate::diagnostic::Location;
use proc_macro2::{Group, TokenStream};

#[derive(Clone, Debug)]
pub enum Lexicon {
    Generated(Patterns),
    Outside(OutsideLexer),
}

#[derive(Clone, Debug)]
pub struct Patterns {
    /// The first is `main`.
    pub modes: Vec<Mode>,
    pub ignore_case: bool,
    pub indentation: Option<Indentation>,
    pub line_ends: Option<LineEnds>,
    pub contextual: Option<Contextual>,
    /// With `#![bytes]`, the DFA reads each byte as the character with its number.
    pub bytes: Option<Location>,
    /// All that `(?&NAME)` may name: the fragments, then the named tokens and skipped text.
    pub fragments: Vec<Fragment>,
    /// Whether one may refer to itself.
    pub may_recurse: bool,
}

impl Patterns {
    /// The tokens that line breaks stand for.
    pub fn layout(&self) -> Vec<TokenId> {
        let indentation =
            self.indentation.iter().concat_map(|it| [it.newline, it.indent, it.dedent]);
        indentation.chain(self.line_ends.iter().map(|it| it.ending)).collect_vec()
    }
}

#[derive(Clone, Debug)]
pub struct Contextual {
    pub reserved: Vec<TokenId>,
    /// Whether the longest match of all may be the wrong one, which the `lexer` stage finds out.
    pub has_contests: bool,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: String,
    pub text: String,
    pub is_regex: bool,
    /// Whether it is among the patterns of a mode too.
    pub is_token: bool,
    pub allow_unused: bool,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub struct LineEnds {
    pub ending: TokenId,
    pub after: Vec<TokenId>,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    /// Declarations in the order written, then the patterns that stand only in rules.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    /// Its role tells whether the text is skipped.
    pub token: TokenId,
    pub text: String,
    pub is_regex: bool,
    pub switches: Vec<Switch>,
    /// Whether its text is only the start of the token that the next match ends.
    pub more: bool,
    /// Whether it is meant to be there even if it never wins.
    pub allow_unused: bool,
    /// The function that finds the rest of the token.
    pub finish: Option<TokenStream>,
    pub location: Location,
}

impl Pattern {
    pub fn new(token: TokenId, text: String, is_regex: bool, location: Location) -> Self {
        Self {
            token,
            text,
            is_regex,
            switches: Vec::new(),
            more: false,
            allow_unused: false,
            finish: None,
            location,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    /// Enters the mode with this index.
    Push(usize),
    Pop,
    /// Puts that mode in the place of the current one.
    Replace(usize),
}

#[derive(Clone, Debug)]
pub struct Indentation {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    /// Opening and closing tokens, between which line breaks mean nothing.
    pub brackets: Vec<(TokenId, TokenId)>,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub struct OutsideLexer {
    pub ty: TokenStream,
    pub tokens: Vec<OutsideToken>,
}

#[derive(Clone, Debug)]
pub struct OutsideToken {
    /// Its role tells whether it is skipped.
    pub token: TokenId,
    pub pattern: TokenStream,
    /// Its type, and the block that makes it from the pattern's bindings. Without them, the token's
    /// value is its text.
    pub value: Option<(TokenStream, Group)>,
}

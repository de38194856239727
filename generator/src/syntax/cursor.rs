//! A position in one level of Rust tokens.

use super::{Name, literal};
use crate::diagnostic::{Diagnostic, Location};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use std::cell::OnceCell;
use std::collections::HashSet;

/// An error ends the construct that was being read.
pub(super) type Read<T> = Result<T, Diagnostic>;

pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    at: usize,
    /// The bracket that ends this level, if there is one.
    close: Option<Span>,
    /// The words that stand before a `=`, a `->` or a `<`, found when first asked for.
    defined: OnceCell<HashSet<String>>,
}

impl Cursor {
    pub fn new(stream: TokenStream) -> Self {
        let mut tokens = Vec::new();
        flatten(stream, &mut tokens);
        Self { tokens, at: 0, close: None, defined: OnceCell::new() }
    }

    pub fn inside(group: &Group) -> Self {
        Self { close: Some(group.span_close()), ..Self::new(group.stream()) }
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub fn is_done(&self) -> bool {
        self.at == self.tokens.len()
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn advance(&mut self, count: usize) {
        self.at = (self.at + count).min(self.tokens.len());
    }

    pub fn taken_since(&self, start: usize) -> &[TokenTree] {
        &self.tokens[start..self.at]
    }

    /// Whether these punctuation marks start `ahead` tokens from here.
    pub fn has(&self, ahead: usize, marks: &str) -> bool {
        marks.chars().enumerate().all(|(offset, mark)| {
            matches!(self.peek(ahead + offset), Some(TokenTree::Punct(p)) if p.as_char() == mark)
        })
    }

    pub fn at(&self, marks: &str) -> bool {
        self.has(0, marks)
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        let found = self.at(marks);
        if found {
            self.advance(marks.len());
        }
        found
    }

    pub fn ident(&self, ahead: usize) -> Option<&Ident> {
        match self.peek(ahead) {
            Some(TokenTree::Ident(ident)) => Some(ident),
            _ => None,
        }
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.ident(0).is_some_and(|ident| ident == word)
    }

    /// Whether this level may hold a definition of the word.
    pub fn defines(&self, word: &Ident) -> bool {
        let head = |pair: &[TokenTree]| match pair {
            [TokenTree::Ident(name), TokenTree::Punct(sign)] if "=-<".contains(sign.as_char()) => {
                Some(name.to_string())
            }
            _ => None,
        };
        let defined =
            self.defined.get_or_init(|| self.tokens.windows(2).filter_map(head).collect());
        defined.contains(&word.to_string())
    }

    pub fn has_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.peek(ahead) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter)?.clone();
        self.advance(1);
        Some(group)
    }

    pub fn eat_ident(&mut self) -> Option<Ident> {
        let ident = self.ident(0)?.clone();
        self.advance(1);
        Some(ident)
    }

    pub fn name(&mut self, wanted: &str) -> Read<Name> {
        self.eat_ident().map(|ident| Name::from(&ident)).ok_or_else(|| self.expected(wanted))
    }

    /// A plain or raw string with no suffix.
    pub fn string(&mut self, wanted: &str) -> Read<Name> {
        let quoted = self.quoted().filter(|quoted| quoted.suffix.is_empty());
        let text = quoted.ok_or_else(|| self.expected(wanted))?.text;
        self.advance(1);
        Ok(Name { text, location: self.previous() })
    }

    pub fn quoted(&self) -> Option<literal::Quoted> {
        match self.peek(0)? {
            TokenTree::Literal(token) => literal::quoted(&token.to_string()),
            _ => None,
        }
    }

    pub fn end(&self) -> Read<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    /// The next token, or the end of this level.
    pub fn here(&self) -> Location {
        let span = self.peek(0).map(TokenTree::span).or(self.close);
        span.map_or_else(|| self.previous(), Location::from)
    }

    pub fn previous(&self) -> Location {
        self.tokens[..self.at].last().map_or(Location::Whole, |token| token.span().into())
    }

    /// All that was read since `start`, or the next token if nothing was.
    pub fn since(&self, start: usize) -> Location {
        match self.taken_since(start).first() {
            Some(first) => Location::from(first.span()).to(self.previous()),
            None => self.here(),
        }
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek(0) {
            None if self.close.is_some() => "the closing bracket".to_owned(),
            None => "the end of the grammar".to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => "`{`".to_owned(),
                Delimiter::Bracket => "`[`".to_owned(),
                _ => "`(`".to_owned(),
            },
            Some(token) => format!("`{}`", super::shortened(&token.to_string())),
        };
        Diagnostic::error(self.here(), format!("expected {wanted}, found {found}"))
    }
}

/// Opens the invisible groups that `macro_rules!` puts around its fragments.
fn flatten(stream: TokenStream, tokens: &mut Vec<TokenTree>) {
    for token in stream {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                flatten(group.stream(), tokens);
            }
            token => tokens.push(token),
        }
    }
}

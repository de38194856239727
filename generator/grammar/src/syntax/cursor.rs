//! A position in one level of Rust tokens.

use super::{FileTokens, Name, TokenLocation, literal};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Set;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use std::cell::OnceCell;
use std::rc::Rc;

/// An error ends the construct that was being read.
pub(super) type Read<T> = Result<T, Diagnostic>;

#[derive(Clone)]
pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    /// If there are any, they count in place of the tokens' spans.
    places: Rc<[TokenLocation]>,
    at: usize,
    /// The bracket that ends this level, if there is one.
    close: Option<Location>,
    /// The words that stand before a `=`, a `->` or a `<`, found when first asked for.
    defined: OnceCell<Set<String>>,
}

impl Cursor {
    pub fn new(stream: TokenStream) -> Self {
        let mut tokens = Vec::new();
        flatten(stream, &mut tokens);
        Self { tokens, places: Rc::default(), at: 0, close: None, defined: OnceCell::new() }
    }

    pub fn inside(group: &Group) -> Self {
        Self { close: Some(group.span_close().into()), ..Self::new(group.stream()) }
    }

    pub fn of_file(FileTokens { tokens, places }: FileTokens) -> Self {
        Self { places, ..Self::new(tokens) }
    }

    /// Passes the group here, and gives a cursor inside it.
    pub fn enter(&mut self, delimiter: Delimiter) -> Option<Self> {
        let mut inside = Self::inside(self.group(0, delimiter)?);
        if let Some(place) = self.places.get(self.at) {
            inside.close = place.inside.last().map(|close| close.location);
            inside.places = Rc::clone(&place.inside);
        }
        self.advance(1);
        Some(inside)
    }

    /// Passes all before these marks, and gives a cursor on that.
    pub fn take_until(&mut self, marks: &str) -> Self {
        let start = self.at;
        while !self.is_done() && !self.at(marks) {
            self.advance(1);
        }
        let places = self.places.get(start..self.at).unwrap_or_default().into();
        let tokens = self.taken_since(start).iter().collect_tokens();
        Self { places, close: Some(self.here()), ..Self::new(tokens) }
    }

    /// All the tokens of this level, read or not.
    pub fn whole(&self) -> &[TokenTree] {
        &self.tokens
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

    pub fn rewind(&mut self, position: usize) {
        self.at = position;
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
        self.eat_name().ok_or_else(|| self.expected(wanted))
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        self.eat_ident().map(|ident| Name { location: self.previous(), ..Name::from(&ident) })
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

    fn place(&self, index: usize) -> Option<Location> {
        let token = self.tokens.get(index)?;
        Some(self.places.get(index).map_or_else(|| token.span().into(), |place| place.location))
    }

    /// The next token, or the end of this level.
    pub fn here(&self) -> Location {
        self.place(self.at).or(self.close).unwrap_or_else(|| self.previous())
    }

    pub fn previous(&self) -> Location {
        self.at.checked_sub(1).and_then(|last| self.place(last)).unwrap_or(Location::Whole)
    }

    /// All that was read since `start`, or the next token if nothing was.
    pub fn since(&self, start: usize) -> Location {
        let first = self.place(start).filter(|_| start < self.at);
        first.map_or_else(|| self.here(), |first| first.to(self.previous()))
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

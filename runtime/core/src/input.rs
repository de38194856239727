//! The cursor of a recursive-descent parser.

use crate::diagnosis::diagnose;
use crate::error::cause::Cause;
use crate::nodes::Nesting;
use crate::source::Text;
use crate::stack::Stack;
use crate::tables::Tables;
use crate::token::{Kind, Lexer, Token, read_into};
use crate::{Error, Span};
use alloc::vec::Vec;

/// Parsing has stopped. [`Input::finish`] works out why.
#[derive(Debug)]
pub struct Failure;

pub type Parsed<T> = Result<T, Failure>;

/// The tokens that are left, of which a parser can see the next and `AHEAD` more. `S` is the
/// `Trail` of a parser that searches.
pub struct Input<'input, L: Lexer<'input>, E, const AHEAD: usize, S = ()> {
    pub lexer: L,
    next: Token<L::Kind>,
    ahead: [Token<L::Kind>; AHEAD],
    buffered: usize,
    /// Where the last token that was read ends.
    last_end: usize,
    /// The group of the last non-associative operator, and the token after its right operand.
    chain: (u32, Token<L::Kind>),
    depth_left: usize,
    stack: Stack,
    /// What each predicate said, so that the parse can be replayed without the state.
    outcomes: Vec<bool>,
    /// Any error but one of syntax.
    error: Option<Error<E>>,
    trail: S,
}

impl<'input, L: Lexer<'input>, E, const AHEAD: usize> Input<'input, L, E, AHEAD> {
    pub fn new(lexer: L, max_depth: usize, max_stack: usize) -> Self {
        Self::trailed((), lexer, max_depth, max_stack)
    }
}

impl<'input, L: Lexer<'input>, E, const AHEAD: usize, S> Input<'input, L, E, AHEAD, S> {
    pub fn trailed(trail: S, lexer: L, max_depth: usize, max_stack: usize) -> Self {
        let next = Token { kind: L::Kind::EOF, start: 0, end: 0 };
        let mut input = Self {
            lexer,
            next,
            ahead: [next; AHEAD],
            buffered: 0,
            last_end: 0,
            chain: (0, next),
            depth_left: max_depth,
            stack: Stack::new(max_stack),
            outcomes: Vec::new(),
            error: None,
            trail,
        };
        read_into(&mut input.lexer, &mut input.next);
        input
    }

    /// The kind of the next token.
    #[inline]
    pub fn peek(&self) -> L::Kind {
        self.next.kind
    }

    /// The kind of the token `distance` places after the next, from 1 to `AHEAD`.
    pub fn peek_at(&mut self, distance: usize) -> L::Kind {
        while self.buffered < distance {
            read_into(&mut self.lexer, &mut self.ahead[self.buffered]);
            self.buffered += 1;
        }
        self.ahead[distance - 1].kind
    }

    #[inline]
    pub fn at(&self, kind: L::Kind) -> bool {
        self.peek() == kind
    }

    /// Reads the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bump(&mut self) {
        self.last_end = self.next.end;
        if AHEAD > 0 && self.buffered > 0 {
            self.unbuffer();
        } else if let Some(token) = self.lexer.next_if_trivial() {
            self.next = token;
        } else {
            read_into(&mut self.lexer, &mut self.next);
        }
    }

    #[inline(never)]
    fn unbuffer(&mut self) {
        self.next = self.ahead[0];
        self.ahead.copy_within(1.., 0);
        self.buffered -= 1;
    }

    /// Reads the next token if it is of this kind.
    #[inline]
    pub fn eat(&mut self, kind: L::Kind) -> bool {
        if self.at(kind) {
            self.bump();
            return true;
        }
        false
    }

    /// Reads the next token, which has to be of this kind or able to stand for it.
    #[inline]
    pub fn expect(&mut self, kind: L::Kind) -> Parsed<()> {
        if !self.peek().reads_as(kind) {
            return Err(Failure);
        }
        self.bump();
        Ok(())
    }

    /// Reads the next token, and gives its text.
    #[inline]
    pub fn take(&mut self) -> &'input L::Text {
        let text = self.next_text();
        self.bump();
        text
    }

    /// [`Input::expect`], giving the token's text.
    #[inline]
    pub fn expect_text(&mut self, kind: L::Kind) -> Parsed<&'input L::Text> {
        if self.peek().reads_as(kind) { Ok(self.take()) } else { Err(Failure) }
    }

    /// An `error` element, which no token matches.
    pub fn recovery_only(&mut self) -> Parsed<Span> {
        Err(Failure)
    }

    #[inline]
    pub fn next_text(&self) -> &'input L::Text {
        self.lexer.source().part(self.next.start..self.next.end)
    }

    /// Where the next token starts.
    #[inline]
    pub fn offset(&self) -> usize {
        self.next.start
    }

    /// The skipped text before the next token. It also tells where the text before that ends.
    #[inline]
    pub fn gap(&self) -> Span {
        Span { start: self.last_end, end: self.next.start }
    }

    /// Notes a node of an AST, unless that nests too deeply.
    #[inline]
    pub fn nest(&mut self, nesting: &mut Nesting, span: Span, cost: usize) -> Parsed<()> {
        if nesting.add(span, cost) { Ok(()) } else { Err(self.too_deep()) }
    }

    /// The span of all that was read since [`Input::offset`] gave `start`.
    #[inline]
    pub fn span_from(&self, start: usize) -> Span {
        Span::of_match(start, self.last_end)
    }

    #[inline]
    pub fn text_from(&self, start: usize) -> &'input L::Text {
        self.lexer.source().part(self.span_from(start).range())
    }

    /// Opens a rule, unless that nests too deeply.
    #[inline]
    pub fn enter(&mut self) -> Parsed<()> {
        if self.depth_left == 0 || !self.stack.has_room() {
            return Err(self.too_deep());
        }
        self.depth_left -= 1;
        Ok(())
    }

    /// Closes the rule that was opened last, with this value.
    #[inline]
    pub fn leave<T>(&mut self, value: T) -> Parsed<T> {
        self.depth_left += 1;
        Ok(value)
    }

    #[cold]
    fn too_deep(&mut self) -> Failure {
        self.error = Some(Error::too_deep(self.lexer.source().erased(), self.next.span()));
        Failure
    }

    /// Notes that a non-associative operator of this group has just had its right operand.
    #[inline]
    pub fn forbid_chain(&mut self, group: u32) {
        self.chain = (group, self.next);
    }

    /// Fails if [`Input::forbid_chain`] was called for this group at this token.
    #[inline]
    pub fn refuse_chain(&mut self, group: u32) -> Parsed<()> {
        if self.chain == (group, self.next) { Err(Failure) } else { Ok(()) }
    }

    /// Passes on what a predicate said.
    #[inline]
    pub fn remember(&mut self, holds: bool) -> bool {
        self.outcomes.push(holds);
        holds
    }

    /// Passes on what an `=>?` action gave, for an alternative that began at `start`.
    #[inline]
    pub fn check<T>(&mut self, start: usize, result: Result<T, E>) -> Parsed<T> {
        result.map_err(|error| self.refused(start, error))
    }

    #[cold]
    fn refused(&mut self, start: usize, error: E) -> Failure {
        self.error =
            Some(Error::action(self.lexer.source().erased(), self.span_from(start), error));
        Failure
    }

    /// The result of the whole parse, given that of its entry rule.
    pub fn finish<T>(
        self,
        parsed: Parsed<T>,
        tables: &'static Tables,
        entry: usize,
        cause: Cause<E>,
    ) -> Result<T, Error<E>> {
        match (parsed, self.error) {
            (Ok(value), _) if self.next.kind == L::Kind::EOF => Ok(value),
            (_, Some(error)) => Err(error.with_cause(cause)),
            (_, None) => Err(diagnose(tables, entry, self.lexer.restart(), &self.outcomes)),
        }
    }
}

/// What settles the searched decisions of a descent parser.
pub trait Searches<'input, L: Lexer<'input>> {
    /// The alternative to take, or else the error, unless that is one of syntax.
    fn search<E>(
        &mut self,
        outcomes: &mut Vec<bool>,
        test: &mut dyn FnMut(u32, &'input L::Text) -> bool,
    ) -> Result<usize, Option<Error<E>>>;
}

impl<'input, L: Lexer<'input>, E, const AHEAD: usize, S: Searches<'input, L>>
    Input<'input, L, E, AHEAD, S>
{
    /// The alternative to take at a searched decision. `test` asks a predicate, given the next text.
    pub fn search(&mut self, test: &mut dyn FnMut(u32, &'input L::Text) -> bool) -> Parsed<usize> {
        self.trail.search(&mut self.outcomes, test).map_err(|error| {
            self.error = error;
            Failure
        })
    }
}

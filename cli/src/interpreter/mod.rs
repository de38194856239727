//! Parses without generated code: the runtime's scanner and table machine, on the same tables.

pub mod lexing;
mod tables;

use foresee::__private::machine::{
    self, Control, Driver, Frame, Reduction, Semantics, Stop, Tables,
};
use foresee::__private::{Kind, Kinds, Token};
use foresee::{Error, Span, Tree};
use foresee_generator::emit::table::rows;
use foresee_generator::lexer::Lexer;
use foresee_generator::lower::{Grammar, KindId, TokenId};
use foresee_generator::rewrite::Parser;
use lexing::{NeedsRust, Tokenizer};
use std::cell::Cell;
use std::convert::Infallible;
use tables::leak;

/// A node's kind is `None` where recovery left tokens out.
pub type Parsed<'input> = (Tree<'input, TokenId, Option<KindId>>, Vec<Error<Infallible>>);

pub struct Interpreter {
    tables: &'static Tables,
    kinds: &'static Kinds<TokenId, Option<KindId>>,
    pub tokenizer: &'static Tokenizer,
}

#[derive(Clone, Copy)]
pub enum Event {
    Expand { rule: usize, alternative: usize },
    Match,
    Reduce(Reduction),
}

impl Interpreter {
    pub fn new(grammar: &Grammar, parser: &Parser, lexer: &Lexer) -> Result<Self, NeedsRust> {
        let kinds = Kinds {
            tokens: leak(
                (0..grammar.tokens.len()).map(|id| grammar.public_kind(TokenId::new(id))),
            ),
            rules: leak(
                [None].into_iter().chain((0..grammar.kinds.len()).map(|id| Some(KindId::new(id)))),
            ),
            roots: leak(rows::roots(grammar).into_iter().map(|kinds| &*kinds.leak())),
        };
        Ok(Self {
            tokenizer: Tokenizer::new(grammar, lexer)?,
            tables: tables::tables(grammar, parser),
            kinds: Box::leak(Box::new(kinds)),
        })
    }

    pub fn parse<'input>(
        &self,
        entry: usize,
        text: &'input str,
    ) -> Result<Parsed<'input>, NeedsRust> {
        let lexer = self.tokenizer.lexer_for(text, self.tables, entry)?;
        if !self.tables.has_predicates {
            return Ok(machine::tree(self.tables, entry, lexer, self.kinds));
        }
        let asked_at = Cell::new(None);
        let parsed = machine::tree_with_state(
            self.tables,
            entry,
            lexer,
            self.kinds,
            NoRust { text, asked_at: &asked_at },
            |_| None,
        );
        asked_at.get().map_or(Ok(parsed), |at| Err(NeedsRust::Predicate { at }))
    }

    /// What the machine does with the tokens until it stops, or until there are `most` events.
    pub fn events(&self, entry: usize, tokens: &[Token<u16>], most: usize) -> Vec<Event> {
        let mut recorder = Recorder { tokens, events: Vec::new(), most, read: 0 };
        Control::new(self.tables, entry).run(self.tables, &mut recorder);
        recorder.events
    }
}

/// Notes where a predicate is first asked.
struct NoRust<'a> {
    text: &'a str,
    asked_at: &'a Cell<Option<usize>>,
}

impl<'input, L> Semantics<'input, L> for NoRust<'_> {
    type Value = ();
    type Error = Infallible;

    fn token(&mut self, _: u16, _: Span, _: &L, _: &str) -> Option<()> {
        None
    }

    fn reduce(&mut self, _: u32, _: &mut Vec<()>, _: Span, _: &str) -> Result<(), Infallible> {
        Ok(())
    }

    fn test(&mut self, _: u32, next: &str) -> bool {
        self.asked_at.set(
            self.asked_at.get().or(next.as_ptr().addr().checked_sub(self.text.as_ptr().addr())),
        );
        true
    }
}

struct Recorder<'a> {
    tokens: &'a [Token<u16>],
    events: Vec<Event>,
    most: usize,
    read: usize,
}

impl Driver for Recorder<'_> {
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        let kind = self.tokens.get(distance).map_or(u16::EOF, |token| token.kind);
        if self.events.len() < self.most { Ok(kind) } else { Err(Stop::Paused) }
    }

    fn shift(&mut self, _: u16, _: bool) {
        self.read += 1;
        self.events.extend(self.tokens.split_off_first().map(|_| Event::Match));
    }

    fn reduce(&mut self, reduction: Reduction) -> Result<(), Stop> {
        self.events.push(Event::Reduce(reduction));
        Ok(())
    }

    fn test(&mut self, _: u32) -> Result<bool, Stop> {
        Err(Stop::Paused)
    }

    fn read(&self) -> usize {
        self.read
    }

    fn test_ahead(&mut self, _: u32, _: usize) -> bool {
        true
    }

    fn chose(&mut self, _: Frame, _: usize, rule: u32, alternative: usize) {
        self.events.push(Event::Expand { rule: rule as usize, alternative });
    }
}

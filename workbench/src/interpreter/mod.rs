//! Parses without generated code: the runtime's scanner and table machine, on the same tables.

pub mod lexing;
mod names;
pub mod overlap;

use foresee::__private::lexing::Partial;
use foresee::__private::machine::{
    self, Control, Driver, Frame, Profile, Search, Semantics, Shelf, Stop, Tables,
};
use foresee::__private::{Kind, Kinds, Text, Token};
use foresee::{Error, ErrorKind, Span, Tree};
use foresee_generator::emit::data::{self, Arena, Uses};
use foresee_generator::lexer::Lexer;
use foresee_generator::lower::{Grammar, KindId, TokenId};
use foresee_generator::rewrite::Parser;
use lexing::{NeedsRust, TextLexer, Tokenizer};
use std::cell::Cell;
use std::convert::Infallible;

/// A node's kind is `None` where recovery left tokens out.
pub type Parsed<'input, T = str> =
    (Tree<'input, TokenId, Option<KindId>, T>, Vec<Error<Infallible>>);

/// The first error, if it is a limit of the parser. That says nothing about whether the input is a sentence.
pub fn limit(errors: &[Error<Infallible>]) -> Option<&Error<Infallible>> {
    use ErrorKind::{TooAmbiguous, TooDeep, TooLarge};
    errors.first().filter(|it| matches!(it.kind(), TooDeep | TooLarge | TooAmbiguous))
}

/// What the tables borrow.
type Storage = (Arena, Shelf);

self_cell::self_cell! {
    struct OwnedTables {
        owner: Storage,
        #[covariant]
        dependent: Tables,
    }
}

pub struct Interpreter {
    tables: OwnedTables,
    kinds: Kinds<TokenId, Option<KindId>>,
    /// For completion.
    owners: Vec<u16>,
    has_words: bool,
    pub tokenizer: Tokenizer,
    /// For each entry point, whether it is `#[partial]`.
    is_partial: Vec<bool>,
}

#[derive(Clone, Copy)]
pub enum Event {
    Expand { rule: usize, alternative: usize },
    Match,
}

impl Interpreter {
    pub fn new(grammar: &Grammar, parser: &Parser, lexer: &Lexer) -> Result<Self, NeedsRust> {
        let tokenizer = Tokenizer::of(grammar, lexer)?;
        let tables = OwnedTables::new(Storage::default(), |(arena, shelf)| Tables {
            names: arena.keep(grammar.tokens.iter().map(|it| names::intern(&it.display)).collect()),
            search: parser.searches().then_some(Search::boxed),
            shelf: Some(shelf),
            ..data::tables(grammar, parser, lexer, Uses { values: false, trees: true }, arena)
        });
        let tokens = (0..grammar.tokens.len()).map(|id| grammar.public_kind(TokenId::new(id)));
        let rules = (0..grammar.kinds.len()).map(|id| Some(KindId::new(id)));
        Ok(Self {
            tokenizer,
            owners: data::owners(grammar),
            has_words: !grammar.settings.characters,
            tables,
            kinds: Kinds::shared(tokens.collect(), [None].into_iter().chain(rules).collect()),
            is_partial: grammar.entries.iter().map(|entry| entry.is_partial).collect(),
        })
    }

    fn tables(&self) -> &Tables<'_> {
        self.tables.borrow_dependent()
    }

    /// For a `#[partial]` entry point, the text ends where the rule does.
    pub fn lexer<'input, T: Text + ?Sized>(
        &'input self,
        entry: usize,
        text: &'input T,
    ) -> Result<TextLexer<'input, T>, NeedsRust> {
        let lexer = self.tokenizer.lexer_for(text, self.tables(), entry)?;
        if !self.is_partial[entry] {
            return Ok(lexer);
        }
        let mut lexer = Partial::new(lexer);
        lexer.cut(self.tables(), entry);
        Ok(TextLexer::new(lexer))
    }

    /// Whether the entry point takes these tokens, if its predicates let it.
    pub fn is_sentence(&self, entry: usize, tokens: &[TokenId]) -> bool {
        let mut recognizer = machine::Recognizer::new(self.tables());
        let (start, mut kinds) = (recognizer.start(entry), tokens.iter().chain([&TokenId::EOF]));
        kinds.try_fold(start, |prefix, kind| recognizer.read(prefix, kind.0 as u16)).is_some()
    }

    pub fn parse<'input>(
        &'input self,
        entry: usize,
        text: &'input str,
    ) -> Result<Parsed<'input>, NeedsRust> {
        self.parse_any(entry, text)
    }

    /// Text or bytes.
    pub fn parse_any<'input, T: Text + ?Sized>(
        &'input self,
        entry: usize,
        text: &'input T,
    ) -> Result<Parsed<'input, T>, NeedsRust> {
        let asked_at = Cell::new(None);
        let parsed = self.parse_asking(entry, text, &|_, next| {
            let at = next.as_ptr().addr().checked_sub(text.bytes().as_ptr().addr());
            asked_at.set(asked_at.get().or(at));
            true
        })?;
        asked_at.get().map_or(Ok(parsed), |at| Err(NeedsRust::Predicate { at }))
    }

    /// `holds` answers for the predicates, by their number and the text of the next token.
    pub fn parse_asking<'input, T: Text + ?Sized>(
        &'input self,
        entry: usize,
        text: &'input T,
        holds: &dyn Fn(u32, &[u8]) -> bool,
    ) -> Result<Parsed<'input, T>, NeedsRust> {
        let (tables, lexer) = (self.tables(), self.lexer(entry, text)?);
        Ok(if tables.has_predicates {
            machine::tree_with_state(tables, entry, lexer, &self.kinds, NoRust { holds }, |_| None)
        } else {
            machine::tree(tables, entry, lexer, &self.kinds)
        })
    }

    /// What the searched decisions cost on a text.
    pub fn profile<T: Text + ?Sized>(&self, entry: usize, text: &T) -> Result<Profile, NeedsRust> {
        Ok(machine::profile(self.tables(), entry, self.lexer(entry, text)?))
    }

    /// What can stand at the offset, as `complete_x` says.
    pub fn complete(
        &self,
        entry: usize,
        text: &str,
        offset: usize,
    ) -> Result<foresee::Completion<TokenId, Option<KindId>>, NeedsRust> {
        let probe = machine::Probe::of_str(text, offset, self.has_words);
        let lexer = self.tokenizer.lexer_for(probe.str(), self.tables(), entry)?;
        Ok(machine::complete(
            self.tables(),
            entry,
            (lexer, probe.cursor),
            &self.kinds,
            &self.owners,
        ))
    }

    /// What the machine does with the tokens until it stops, or until there are `most` events.
    pub fn events(&self, entry: usize, tokens: &[Token<u16>], most: usize) -> Vec<Event> {
        let mut recorder = Recorder { tokens, events: Vec::new(), most, read: 0 };
        Control::new(self.tables(), entry).run(self.tables(), &mut recorder);
        recorder.events
    }
}

/// Runs no action, and lets the caller answer for the predicates.
struct NoRust<'a> {
    holds: &'a dyn Fn(u32, &[u8]) -> bool,
}

impl<'input, L: foresee::__private::Lexer<'input>> Semantics<'input, L> for NoRust<'_> {
    type Value = ();
    type Error = Infallible;

    fn token(&mut self, _: u16, _: Span, _: &L, _: &L::Text) -> Option<()> {
        None
    }

    fn reduce(&mut self, _: u32, _: &mut Vec<()>, _: Span, _: &L::Text) -> Result<(), Infallible> {
        Ok(())
    }

    fn test(&mut self, predicate: u32, next: &L::Text) -> bool {
        (self.holds)(predicate, next.bytes())
    }
}

struct Recorder<'a> {
    tokens: &'a [Token<u16>],
    events: Vec<Event>,
    most: usize,
    read: usize,
}

impl Driver<'_> for Recorder<'_> {
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        let kind = self.tokens.get(distance).map_or(u16::EOF, |token| token.kind);
        if self.events.len() < self.most { Ok(kind) } else { Err(Stop::Paused) }
    }

    fn shift(&mut self, _: u16, _: bool, _: &Tables) {
        self.read += 1;
        self.events.extend(self.tokens.split_off_first().map(|_| Event::Match));
    }

    fn read(&self) -> usize {
        self.read
    }

    fn chose(&mut self, _: Frame, _: usize, rule: u32, alternative: usize) {
        self.events.push(Event::Expand { rule: rule as usize, alternative });
    }
}

//! A grammar's lexer without generated code: the runtime's scanner, on the same tables.

use foresee::__private::lexing::{
    Adjacent, Automaton, Effect, Indentation, Indented, Keywords, Lexicon, LineEnds, Outcome,
    Patterns, Program, Scanner, Step, place_keywords, walk,
};
use foresee::__private::{Flaw, Kind, Lexer, Token};
use foresee_generator::lexer;
use foresee_generator::lower::{self, Grammar, Role, Switch, TokenId};
use std::fmt;

/// Why a text cannot be parsed without compiling the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NeedsRust {
    OutsideLexer,
    /// A `#[when]` chooses at the token with this offset.
    Predicate {
        at: usize,
    },
    /// A token that a function finishes starts at this offset.
    Finish {
        function: String,
        at: usize,
    },
}

impl fmt::Display for NeedsRust {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OutsideLexer => write!(f, "the grammar's tokens come from an outside lexer")?,
            Self::Predicate { .. } => write!(f, "a `#[when]` predicate decides here")?,
            Self::Finish { function, .. } => {
                write!(f, "the function `{function}` ends this token")?
            }
        }
        write!(f, ", and the command runs no Rust")
    }
}

/// What generated code holds in statics. It is never freed.
pub struct Tokenizer {
    lexicon: Lexicon<u16>,
    is_skipped: Vec<bool>,
    indentation: Option<Indentation<u16>>,
    line_ends: (TokenId, Vec<u64>),
    adjacent: Vec<(u16, u16)>,
    /// The name of each token function. Their tokens have the kinds after those of the grammar.
    functions: Vec<String>,
}

impl Tokenizer {
    pub fn new(grammar: &Grammar, lexer: &lexer::Lexer) -> Result<&'static Self, NeedsRust> {
        let lower::Lexicon::Generated(patterns) = &grammar.lexicon else {
            return Err(NeedsRust::OutsideLexer);
        };
        let keywords: Vec<_> = lexer.keywords.iter().map(keywords).collect();
        let mut functions = Vec::new();
        let outcome = |outcome: &lexer::Outcome| -> Outcome<u16> {
            let pattern = &outcome.pattern;
            if let Some(function) = &pattern.finish {
                functions.push(function.to_string().replace(" :: ", "::"));
                return (number(TokenId::new(grammar.tokens.len() + functions.len() - 1)), &[]);
            }
            let lookup = outcome.hosts_keywords.then(|| Effect::Keywords(keywords[outcome.mode]));
            let switches = pattern.switches.iter().map(|&switch| match switch {
                Switch::Push(mode) => Effect::Push(mode as u16),
                Switch::Pop => Effect::Pop,
                Switch::Replace(mode) => Effect::Replace(mode as u16),
            });
            let effects =
                lookup.into_iter().chain(switches).chain(pattern.more.then_some(Effect::More));
            (
                number(pattern.token),
                Vec::from_iter(effects.chain(walk_effect(&outcome.walk))).leak(),
            )
        };
        let outcomes = Vec::from_iter(lexer.outcomes.iter().map(outcome)).leak();
        let tables = lexer::Tables::new(lexer);
        let automaton = Automaton {
            ascii: tables.ascii.leak(),
            range_starts: tables.range_starts.leak(),
            range_classes: tables.range_classes.leak(),
            run_starts: tables.run_starts.leak(),
            run_targets: tables.run_targets.leak(),
            rows: tables.rows.leak(),
            accepts: tables.accepts.leak(),
            leads_to: tables.leads_to.leak(),
            wanders: tables.wanders.leak(),
        };
        let (starts, skipped) = (tables.starts.leak(), number(TokenId::SKIPPED));
        Ok(Box::leak(Box::new(Self {
            lexicon: Lexicon { automaton, starts, outcomes, skipped },
            is_skipped: grammar.tokens.iter().map(|token| token.role == Role::Skipped).collect(),
            indentation: patterns.indentation.as_ref().map(|kinds| Indentation {
                newline: number(kinds.newline),
                indent: number(kinds.indent),
                dedent: number(kinds.dedent),
                brackets: pairs(&kinds.brackets).leak(),
            }),
            line_ends: lexer::line_ends(grammar).unwrap_or((TokenId::EOF, Vec::new())),
            adjacent: pairs(&lexer::adjacent_forms(grammar)),
            functions,
        })))
    }

    /// A lexer at the start of `source`, unless the text has a token that a function finishes.
    pub fn lexer<'input>(
        &'static self,
        source: &'input str,
    ) -> Result<Adjacent<LineEnds<TextLexer<'input>, u16>, u16>, NeedsRust> {
        let scanner = Scanner::new(self, source);
        if !self.functions.is_empty() {
            for token in tokens(scanner.restart()) {
                if let Some(index) = usize::from(token.kind).checked_sub(self.is_skipped.len()) {
                    let function = self.functions[index].clone();
                    return Err(NeedsRust::Finish { function, at: token.start });
                }
            }
        }
        let inner = match &self.indentation {
            Some(kinds) => TextLexer::Indented(Box::new(Indented::new(scanner, kinds))),
            None => TextLexer::Plain(scanner),
        };
        let (ending, after) = &self.line_ends;
        Ok(Adjacent::new(LineEnds::new(inner, number(*ending), after), &self.adjacent))
    }
}

/// The tokens that a parser sees, invalid ones included, without the end of input.
pub fn tokens<'input>(
    mut lexer: impl Lexer<'input, Kind = u16>,
) -> impl Iterator<Item = Token<u16>> {
    std::iter::from_fn(move || {
        Some(lexer.next_token(|_| {})).filter(|token| token.kind != u16::EOF)
    })
}

fn number(token: TokenId) -> u16 {
    token.0 as u16
}

fn pairs(pairs: &[(TokenId, TokenId)]) -> Vec<(u16, u16)> {
    pairs.iter().map(|&(first, second)| (number(first), number(second))).collect()
}

fn walk_effect(programs: &[lexer::Program]) -> Option<Effect<u16>> {
    let step = |step: &lexer::Step| match *step {
        lexer::Step::Read(ref ranges, next) => Step::Read(ranges.clone().leak(), next),
        lexer::Step::Fork(one, other) => Step::Fork(one, other),
        lexer::Step::LazyFork(one, other) => Step::LazyFork(one, other),
        lexer::Step::Call(first, after) => Step::Call(first, after),
        lexer::Step::Return => Step::Return,
        lexer::Step::End(next) => Step::End(next),
    };
    let program = |it: &lexer::Program| Program {
        steps: Vec::from_iter(it.steps.iter().map(step)).leak(),
        first: it.first,
        outcome: it.outcome as u16,
        may_be_empty: it.may_be_empty,
    };
    (!programs.is_empty())
        .then(|| Effect::Walk(walk, Vec::from_iter(programs.iter().map(program)).leak()))
}

fn keywords(keywords: &lexer::Keywords) -> &'static Keywords<u16> {
    let entry = |(word, token): &(String, TokenId)| (&*word.clone().leak(), number(*token));
    let words = Vec::from_iter(keywords.words.iter().map(entry)).leak();
    let slots = vec![0; keywords.slots()].leak();
    place_keywords(words, slots);
    Box::leak(Box::new(Keywords { words, slots, ignore_case: keywords.ignore_case }))
}

impl Patterns for &'static Tokenizer {
    type Kind = u16;

    fn lexicon(self) -> &'static Lexicon<u16> {
        &self.lexicon
    }

    fn is_skipped(self, kind: u16) -> bool {
        self.is_skipped.get(usize::from(kind)) == Some(&true)
    }
}

pub enum TextLexer<'input> {
    Plain(Scanner<'input, &'static Tokenizer>),
    Indented(Box<Indented<'input, &'static Tokenizer>>),
}

impl<'input> Lexer<'input> for TextLexer<'input> {
    type Kind = u16;

    fn source(&self) -> &'input str {
        match self {
            Self::Plain(lexer) => lexer.source(),
            Self::Indented(lexer) => lexer.source(),
        }
    }

    fn restart(&self) -> Self {
        match self {
            Self::Plain(lexer) => Self::Plain(lexer.restart()),
            Self::Indented(lexer) => Self::Indented(Box::new(lexer.restart())),
        }
    }

    fn next_token(&mut self, skipped: impl FnMut(Token<u16>)) -> Token<u16> {
        match self {
            Self::Plain(lexer) => lexer.next_token(skipped),
            Self::Indented(lexer) => lexer.next_token(skipped),
        }
    }

    fn flaw(&self) -> Flaw {
        match self {
            Self::Plain(lexer) => lexer.flaw(),
            Self::Indented(lexer) => lexer.flaw(),
        }
    }
}

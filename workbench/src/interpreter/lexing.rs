//! A grammar's lexer without generated code: the runtime's scanner, on the same tables.

use foresee::__private::lexing::{
    Adjacent, Automaton, Chooser, Contexts, Contextual, Effect, Indentation, Indented, Keywords,
    Lexicon, LineEnds, Outcome, Patterns, Program, Scanner, Step, place_keywords, walk,
};
use foresee::__private::machine::Tables;
use foresee::__private::{Flaw, Kind, Lexer, Source, Text, Token};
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
    /// With `#![bytes]`, the text has a byte outside ASCII at this offset, and is not read as bytes.
    Bytes {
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
            Self::Bytes { .. } => {
                return write!(
                    f,
                    "with `#![bytes]`, only `foresee parse` reads more than ASCII, and shows no moves"
                );
            }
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
    pub is_bytes: bool,
    contexts: Option<Contexts>,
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
        let (mut functions, mut finished) = (Vec::new(), Vec::new());
        let outcome = |outcome: &lexer::Outcome| -> Outcome<u16> {
            let pattern = &outcome.pattern;
            if let Some(function) = &pattern.finish {
                finished.push(pattern.token);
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
            is_bytes: grammar.settings.bytes,
            contexts: lexer.contexts.clone().map(|it| contexts(it, &finished)),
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

    /// A lexer at the start of `source`, unless the text has a token that a function finishes. It pays
    /// no heed to contexts.
    pub fn lexer<'input>(
        &'static self,
        source: &'input str,
    ) -> Result<TextLexer<'input, str>, NeedsRust> {
        self.plain_lexer(source)
    }

    fn plain_lexer<'input, T: Text + ?Sized>(
        &'static self,
        source: &'input T,
    ) -> Result<TextLexer<'input, T>, NeedsRust> {
        let scanner = Scanner::new(self, source);
        self.checked(match &self.indentation {
            Some(kinds) => TextLexer::new(self.layered(Indented::new(scanner, kinds))),
            None => TextLexer::new(self.layered(scanner)),
        })
    }

    /// The same, as the parser of this entry point has it.
    pub fn lexer_for<'input, T: Text + ?Sized>(
        &'static self,
        source: &'input T,
        tables: &'static Tables<'static>,
        entry: usize,
    ) -> Result<TextLexer<'input, T>, NeedsRust> {
        let Some(contexts) = &self.contexts else { return self.plain_lexer(source) };
        let chooser = Chooser::new(Scanner::new(self, source), contexts);
        self.checked(match &self.indentation {
            Some(kinds) => {
                let indented = Indented::new(chooser, kinds);
                TextLexer::new(Contextual::new(self.layered(indented), tables, entry))
            }
            None => TextLexer::new(Contextual::new(self.layered(chooser), tables, entry)),
        })
    }

    /// A layer that the grammar does not ask for does nothing.
    fn layered<L>(&'static self, inner: L) -> Adjacent<LineEnds<L, u16>, u16> {
        let (ending, after) = &self.line_ends;
        Adjacent::new(LineEnds::new(inner, number(*ending), after), &self.adjacent)
    }

    /// The lexer, if it can read all of its text.
    fn checked<'input, T: Text + ?Sized>(
        &self,
        lexer: TextLexer<'input, T>,
    ) -> Result<TextLexer<'input, T>, NeedsRust> {
        if let (true, Source::Characters(text)) = (self.is_bytes, lexer.source().erased()) {
            text.find(|c: char| !c.is_ascii()).map_or(Ok(()), |at| Err(NeedsRust::Bytes { at }))?;
        }
        if !self.functions.is_empty() {
            for token in tokens(lexer.restart()) {
                if let Some(index) = usize::from(token.kind).checked_sub(self.is_skipped.len()) {
                    let function = self.functions[index].clone();
                    return Err(NeedsRust::Finish { function, at: token.start });
                }
            }
        }
        Ok(lexer)
    }
}

/// The kinds that stand for the `finished` tokens compete as those do.
fn contexts(built: lexer::Contexts, finished: &[TokenId]) -> Contexts {
    let by_kind = |table: Vec<u32>| -> &'static [u32] {
        Vec::from_iter(table.iter().copied().chain(finished.iter().map(|it| table[it.index()])))
            .leak()
    };
    Contexts {
        sets: built.sets.leak(),
        words: built.words,
        readings: by_kind(built.readings),
        allowed: by_kind(built.allowed),
        sure: by_kind(built.sure),
        reaches: built.reaches.leak(),
        compact: built.compact,
        shares_text: built.shares_text.leak(),
        layout: built.layout.leak(),
        line_ends: built.line_ends.leak(),
        adjacent: built.adjacent.leak(),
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

/// Any stack of lexers.
pub struct TextLexer<'input, T: ?Sized>(Box<dyn AnyLexer<'input, T> + 'input>);

impl<'input, T: Text + ?Sized> TextLexer<'input, T> {
    pub(super) fn new(lexer: impl Lexer<'input, Kind = u16, Text = T> + 'input) -> Self {
        Self(Box::new(lexer))
    }
}

/// What of a [`Lexer`] an object can do.
trait AnyLexer<'input, T: ?Sized> {
    fn text(&self) -> &'input T;
    fn anew(&self) -> TextLexer<'input, T>;
    fn next(&mut self, skipped: &mut dyn FnMut(Token<u16>)) -> Token<u16>;
    fn last_flaw(&self) -> Flaw;
}

impl<'input, T: Text + ?Sized, L: Lexer<'input, Kind = u16, Text = T> + 'input> AnyLexer<'input, T>
    for L
{
    fn text(&self) -> &'input T {
        self.source()
    }

    fn anew(&self) -> TextLexer<'input, T> {
        TextLexer::new(self.restart())
    }

    fn next(&mut self, skipped: &mut dyn FnMut(Token<u16>)) -> Token<u16> {
        self.next_token(skipped)
    }

    fn last_flaw(&self) -> Flaw {
        self.flaw()
    }
}

impl<'input, T: Text + ?Sized> Lexer<'input> for TextLexer<'input, T> {
    type Kind = u16;
    type Text = T;

    fn source(&self) -> &'input T {
        self.0.text()
    }

    fn restart(&self) -> Self {
        self.0.anew()
    }

    fn next_token(&mut self, mut skipped: impl FnMut(Token<u16>)) -> Token<u16> {
        self.0.next(&mut skipped)
    }

    fn flaw(&self) -> Flaw {
        self.0.last_flaw()
    }
}

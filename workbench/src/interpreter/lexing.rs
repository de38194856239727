//! A grammar's lexer without generated code: the runtime's scanner, on the same tables.

use foresee::__private::lexing::{
    Adjacent, Chooser, Contexts, Contextual, Indentation, Indented, Lexicon, LineEnds, Patterns,
    Scanner,
};
use foresee::__private::machine::Tables;
use foresee::__private::{Flaw, Kind, Lexer, Source, Text, Token};
use foresee_generator::emit::data::{self, Arena};
use foresee_generator::lexer;
use foresee_generator::lower::{self, Grammar, Role, TokenId};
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

self_cell::self_cell! {
    /// Makes lexers from the tables that generated code holds in statics.
    pub struct Tokenizer {
        owner: Arena,
        #[covariant]
        dependent: LexerTables,
    }
}

struct LexerTables<'t> {
    lexicon: Lexicon<'t, u16>,
    is_bytes: bool,
    contexts: Option<Contexts<'t>>,
    is_skipped: Vec<bool>,
    indentation: Option<Indentation<'t, u16>>,
    line_ends: (TokenId, Vec<u64>),
    adjacent: Vec<(u16, u16)>,
    /// The name of each token function. Their tokens have the kinds after those of the grammar.
    functions: Vec<String>,
}

impl Tokenizer {
    pub fn of(grammar: &Grammar, lexer: &lexer::Lexer) -> Result<Self, NeedsRust> {
        let patterns = grammar.patterns().ok_or(NeedsRust::OutsideLexer)?;
        Ok(Self::new(Arena::default(), |arena| LexerTables::new(grammar, patterns, lexer, arena)))
    }

    pub fn is_bytes(&self) -> bool {
        self.borrow_dependent().is_bytes
    }

    /// A lexer at the start of `source`, unless the text has a token that a function finishes. It pays
    /// no heed to contexts.
    pub fn lexer<'input>(
        &'input self,
        source: &'input str,
    ) -> Result<TextLexer<'input, str>, NeedsRust> {
        self.borrow_dependent().plain_lexer(source)
    }

    /// The same, as the parser of this entry point has it.
    pub fn lexer_for<'input, T: Text + ?Sized>(
        &'input self,
        source: &'input T,
        tables: &'input Tables<'input>,
        entry: usize,
    ) -> Result<TextLexer<'input, T>, NeedsRust> {
        self.borrow_dependent().contextual_lexer(source, tables, entry)
    }
}

impl<'input> LexerTables<'input> {
    fn new(
        grammar: &Grammar,
        patterns: &lower::Patterns,
        lexer: &lexer::Lexer,
        arena: &'input Arena,
    ) -> Self {
        let mut lexicon = data::lexicon(lexer, arena);
        let mut contexts = lexer.contexts.clone();
        let (mut functions, mut outcomes) = (Vec::new(), lexicon.outcomes.to_vec());
        for (outcome, lexer::Outcome { pattern, .. }) in outcomes.iter_mut().zip(&lexer.outcomes) {
            let Some(function) = &pattern.finish else { continue };
            *outcome = (number(TokenId::new(grammar.tokens.len() + functions.len())), &[]);
            functions.push(function.to_string().replace(" :: ", "::"));
            // The new kind competes as its token does.
            if let Some(lexer::Contexts { readings, allowed, sure, .. }) = &mut contexts {
                for by_kind in [readings, allowed, sure] {
                    by_kind.push(by_kind[pattern.token.index()]);
                }
            }
        }
        lexicon.outcomes = arena.keep(outcomes);
        Self {
            lexicon,
            is_bytes: grammar.settings.bytes,
            contexts: contexts.map(|it| data::contexts(&it, arena)),
            is_skipped: grammar.tokens.iter().map(|token| token.role == Role::Skipped).collect(),
            indentation: patterns.indentation.as_ref().map(|kinds| Indentation {
                newline: number(kinds.newline),
                indent: number(kinds.indent),
                dedent: number(kinds.dedent),
                brackets: arena.keep(pairs(&kinds.brackets)),
            }),
            line_ends: lexer::line_ends(grammar).unwrap_or((TokenId::EOF, Vec::new())),
            adjacent: pairs(&lexer::adjacent_forms(grammar)),
            functions,
        }
    }

    fn plain_lexer<T: Text + ?Sized>(
        &'input self,
        source: &'input T,
    ) -> Result<TextLexer<'input, T>, NeedsRust> {
        let scanner = Scanner::new(self, source);
        self.checked(match &self.indentation {
            Some(kinds) => TextLexer::new(self.layered(Indented::new(scanner, kinds))),
            None => TextLexer::new(self.layered(scanner)),
        })
    }

    fn contextual_lexer<T: Text + ?Sized>(
        &'input self,
        source: &'input T,
        tables: &'input Tables<'input>,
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
    fn layered<L>(&'input self, inner: L) -> Adjacent<'input, LineEnds<'input, L, u16>, u16> {
        let (ending, after) = &self.line_ends;
        Adjacent::new(LineEnds::new(inner, number(*ending), after), &self.adjacent)
    }

    /// The lexer, if it can read all of its text.
    fn checked<T: Text + ?Sized>(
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

impl<'t> Patterns<'t> for &'t LexerTables<'t> {
    type Kind = u16;

    fn lexicon(self) -> &'t Lexicon<'t, u16> {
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
    fn ends_in(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool;
    fn lenient(&self) -> Option<TextLexer<'input, T>>;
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

    fn ends_in(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        self.runs_out(start, each)
    }

    fn lenient(&self) -> Option<TextLexer<'input, T>> {
        self.closing_brackets().map(TextLexer::new)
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

    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        self.0.ends_in(start, each)
    }

    fn closing_brackets(&self) -> Option<Self> {
        self.0.lenient()
    }
}

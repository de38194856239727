//! How an input is cut into terminals.

use super::Source;
use crate::failure::{Failure, Outcome};
use crate::interpreter::lexing::{self, NeedsRust, Tokenizer};
use crate::pda::automaton::Automaton;
use crate::show;
use foresee::__private::Token;
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::notations::bnf::spelling;
use foresee_generator::syntax;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

/// Whether an input is a row of the terminals as the grammar spells them, so that it needs no lexer.
pub fn input_names_terminals(written: &syntax::Grammar) -> bool {
    written.is_textbook && !written.settings.ignore_case
}

impl Source {
    /// The longest terminals, by index, with white space ignored. `owner` is what they belong to.
    pub fn cut<'a>(
        &self,
        terminals: impl Iterator<Item = (usize, &'a String)>,
        owner: &str,
    ) -> Outcome<Vec<usize>> {
        let word = self.cut_with_places(terminals, owner).map_err(|error| self.reject(error))?;
        Ok(word.into_iter().map(|(index, _)| index).collect())
    }

    /// Like [`Source::cut`], with the bytes that each terminal takes.
    pub fn cut_with_places<'a>(
        &self,
        terminals: impl Iterator<Item = (usize, &'a String)>,
        owner: &str,
    ) -> Result<Vec<(usize, Range<usize>)>, Diagnostic> {
        let terminals: Vec<_> = terminals.map(|(index, name)| (name.as_str(), index)).collect();
        let indexes: HashMap<_, _> = terminals.iter().copied().collect();
        let lengths: BTreeSet<_> = terminals.iter().map(|(name, _)| name.len()).collect();
        let longest = |text: &str| {
            lengths.iter().rev().find_map(|&n| Some((n, *indexes.get(text.get(..n)?)?)))
        };

        let (mut word, mut rest) = (Vec::new(), self.text.trim_start_matches(spelling::is_blank));
        if spelling::is_empty_word(rest.trim_end()) && longest(rest).is_none() {
            return Ok(word);
        }
        // `sample` prints a terminal such as `'|'` in quotes, so an input may have them too.
        let quoted = |text: &str| {
            let (name, whole) = spelling::Piece { text, start: 0 }.take_quoted()?.ok()?;
            Some((whole.text.len(), *indexes.get(name.as_str())?))
        };
        while let Some((length, index)) = longest(rest).or_else(|| quoted(rest)) {
            let start = self.text.len() - rest.len();
            word.push((index, start..start + length));
            rest = rest[length..].trim_start_matches(spelling::is_blank);
        }
        // Courses end an input with `$`.
        let Some(first) =
            rest.chars().next().filter(|_| !rest.trim_end().chars().all(|c| "$ ".contains(c)))
        else {
            return Ok(word);
        };
        // A word is named whole, and any other character by itself.
        let length =
            rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()).max(first.len_utf8());
        let (start, unknown) = (self.text.len() - rest.len(), &rest[..length]);
        let unknown: String = unknown.chars().take(40).collect();
        let message = format!("the {owner} has no input symbol `{}`", unknown.escape_debug());
        let known = show::elided(terminals.iter().map(|&(name, _)| name));
        let note = if terminals.is_empty() {
            "it has none at all".to_owned()
        } else {
            format!("it has: {known}")
        };
        Err(Diagnostic::error(Location::Bytes { start, end: start + length }, message).note(note))
    }

    /// With the end marker appended, if the automaton has one.
    pub fn cut_for_automaton(&self, automaton: &Automaton) -> Outcome<Vec<usize>> {
        let mut word = self.cut(automaton.typed_inputs(), "automaton")?;
        word.extend(automaton.end);
        Ok(word)
    }

    /// The tokens that the grammar's own lexer finds, invalid ones included.
    pub fn tokens(&self, tokenizer: &Tokenizer) -> Outcome<Vec<Token<u16>>> {
        let lexer = tokenizer.lexer(&self.text).map_err(|reason| self.needs_rust(&reason))?;
        Ok(lexing::tokens(lexer).collect())
    }

    pub fn needs_rust(&self, reason: &NeedsRust) -> Failure {
        let location = match *reason {
            NeedsRust::Bytes { at }
            | NeedsRust::Finish { at, .. }
            | NeedsRust::Predicate { at } => Location::Bytes { start: at, end: at },
            NeedsRust::OutsideLexer => Location::Whole,
        };
        self.reject(Diagnostic::error(location, reason.to_string()))
    }
}

//! Reports the patterns that others keep from ever winning.

use super::subsets::Subsets;
use super::{Candidate, Keywords, Lexer, describe};
use crate::diagnostic::Diagnostic;
use crate::lower::{Grammar, Patterns, Role};

const MOST_WINNERS_SHOWN: usize = 3;

pub(super) fn report(
    grammar: &Grammar,
    candidates: &[Candidate],
    wins: &[bool],
    subsets: &Subsets,
    keywords: &[Keywords],
    diagnostics: &mut Vec<Diagnostic>,
) {
    // For each pattern, some that beat it, and the first state in which each does.
    let mut defeats = vec![Vec::new(); candidates.len()];
    for (state, matches) in subsets.matches.iter().enumerate() {
        let Some((&winner, losers)) = matches.split_first() else { continue };
        for &loser in losers {
            let known: &mut Vec<(usize, usize)> = &mut defeats[loser];
            if known.len() < MOST_WINNERS_SHOWN && known.iter().all(|&(other, _)| other != winner) {
                known.push((winner, state));
            }
        }
    }
    for (index, candidate) in candidates.iter().enumerate() {
        if wins[index] || candidate.is_implied || candidate.outcome.pattern.allow_unused {
            continue;
        }
        let loser = &candidate.outcome.pattern;
        let name = describe(grammar, loser);
        let mut diagnostic = Diagnostic::error(loser.location, format!("{name} can never win"))
            .here("another pattern takes every text that this matches");
        let mut order_decides = false;
        for &(winner, state) in &defeats[index] {
            let (outcome, example) = (&candidates[winner].outcome, subsets.example(state));
            // A keyword is not in the DFA, and takes its own text from its host.
            let keywords = &keywords[outcome.mode];
            let is_example = |word: &str| {
                word == example || (keywords.ignore_case && word.eq_ignore_ascii_case(&example))
            };
            let (winner, location) = match keywords.words.iter().find(|(word, _)| is_example(word))
            {
                Some(&(_, token)) => {
                    (format!("`{}`", grammar[token].written), grammar[token].location)
                }
                None => (describe(grammar, &outcome.pattern), outcome.pattern.location),
            };
            diagnostic = diagnostic.also(location, format!("{winner} takes {example:?}"));
            order_decides |= outcome.pattern.is_regex;
        }
        let help = if order_decides {
            "to give it these texts, declare it before the pattern that takes them"
        } else {
            "remove one of the two"
        };
        let rule = "of two matches of one length a literal wins, then the earlier declaration";
        diagnostic = diagnostic.note(rule).help(help);
        let is_plain = grammar.patterns().is_some_and(|it| it.contextual.is_none());
        if is_plain && grammar[loser.token].role != Role::Skipped {
            diagnostic =
                diagnostic.help("with `#![contextual]`, the grammar tells such tokens apart");
        }
        diagnostics.push(diagnostic);
    }
}

/// The error for a token that keeps line breaks from `#![indentation]`.
pub(super) fn line_break(
    grammar: &Grammar,
    patterns: &Patterns,
    Lexer { dfa, outcomes, .. }: &Lexer,
) -> Option<Diagnostic> {
    let indentation = patterns.indentation.as_ref()?;
    let winner = &outcomes[dfa.states[dfa.step(dfa.starts[0], '\n')?].accepts?].pattern;
    (grammar[winner.token].role != Role::Skipped).then(|| {
        let message = format!("{} matches a line break", describe(grammar, winner));
        Diagnostic::error(winner.location, message)
            .also(indentation.location, "this turns line breaks into `NEWLINE`")
            .help(r"leave `\n` out of the pattern, and write `NEWLINE` in rules")
    })
}

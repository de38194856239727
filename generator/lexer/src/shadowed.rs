//! Reports the patterns that others keep from ever winning.

use super::subsets::Subsets;
use super::{Candidate, Keywords, Lexer, Outcome, describe};
use crate::analysis::first::First;
use crate::analysis::productions::Productions;
use crate::analysis::token_set::TokenSet;
use crate::collect::PushAll;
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

/// A warning for two tokens that tie at one place, where the grammar cannot choose since what the lexer
/// does next depends on which it is.
pub(super) fn by_effects(grammar: &Grammar, outcomes: &[Outcome]) -> Option<Diagnostic> {
    let mut pairs = Vec::new();
    for run in outcomes.chunk_by(|one, _| one.shares_text) {
        for (at, winner) in run.iter().enumerate() {
            let losers = run[at + 1..].iter().map(|it| &it.pattern);
            let losers =
                losers.filter(|it| grammar[it.token].role != Role::Skipped && !it.allow_unused);
            pairs.push_all(losers.map(|loser| [&winner.pattern, loser]));
        }
    }
    if pairs.is_empty() || !grammar.sound {
        return None;
    }
    let productions = Productions::new(grammar);
    let first = First::new(&productions);
    let mut places = Vec::new();
    for rule in productions.reachable() {
        places.push(first.of_rule(rule).clone());
        for alternative in &productions[rule].alternatives {
            for at in 1..alternative.symbols.len() {
                let mut next = TokenSet::default();
                first.add_sequence(&productions, &alternative.symbols[at..], &mut next);
                places.push(next);
            }
        }
    }
    let pair = pairs
        .into_iter()
        .find(|pair| places.iter().any(|next| pair.iter().all(|it| next.contains(it.token))))?;
    let name = |at: usize| &grammar[grammar.public_kind(pair[at].token)].written;
    let (winner, loser) = (name(0), name(1));
    let effect = if pair.iter().any(|it| it.finish.is_some()) { "`#[finish]`" } else { "a mode" };
    let message = format!(
        "`#![contextual]` cannot choose between `{winner}` and `{loser}`, because of {effect}"
    );
    Some(
        Diagnostic::warning(pair[1].location, message)
            .here("this matches the same text at the same place")
            .also(pair[0].location, "but this always takes it")
            .help(format!("take that text out of `{loser}`, or give both the same attributes")),
    )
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

//! All that each state of the DFA matches in, the outcomes of a contextual grammar out.
//!
//! Tokens that match the same text become one kind, which reads as each of them. Those whose effects
//! differ cannot, and stay outcomes of their own in the order of their rank. Skipped text comes last.

use super::subsets::Subsets;
use super::{Candidate, Outcome, adjacent_forms};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::hash::Map;
use crate::limits::MAX_TOKENS;
use crate::lower::{Contextual, Grammar, Lexicon, Patterns, Role, Token, TokenId};
use crate::sorted;
use crate::syntax::{shortened, written_pattern};

/// Makes each state accept the first of a run of outcomes, and adds the ties to the grammar's tokens.
/// Also gives whether each candidate is in some outcome.
pub(super) fn outcomes(
    grammar: &mut Grammar,
    contextual: &Contextual,
    candidates: &[Candidate],
    subsets: &mut Subsets,
) -> Result<(Vec<Outcome>, Vec<bool>), Diagnostic> {
    let (mut outcomes, mut wins) = (Vec::new(), vec![false; candidates.len()]);
    let (mut runs, mut ties) = (Map::default(), Map::default());
    let first_tie = grammar.tokens.len();
    for (state, matches) in ranked(grammar, candidates, &subsets.matches) {
        let groups = groups(grammar, contextual, candidates, &matches);
        let first = *runs.entry(groups).or_insert_with_key(|groups| {
            for (index, group) in groups.iter().enumerate() {
                let mut outcome = candidates[group[0]].outcome.clone();
                outcome.shares_text = index + 1 < groups.len();
                group.iter().for_each(|&member| wins[member] = true);
                let readings = readings(grammar, candidates, group);
                if group.len() > 1 {
                    outcome.pattern.token = *ties.entry(readings).or_insert_with_key(|readings| {
                        add_tie(grammar, readings, &subsets.example(state))
                    });
                }
                outcomes.push(outcome);
            }
            outcomes.len() - groups.len()
        });
        subsets.dfa.states[state].accepts = Some(first);
    }
    add_adjacent_forms(grammar, first_tie);
    add_brackets(grammar, first_tie);
    if grammar.tokens.len().max(outcomes.len() / 6) > MAX_TOKENS {
        let error = Diagnostic::error(contextual.location, "the tokens overlap in too many ways");
        return Err(error.note(format!(
            "each set of tokens that match the same text counts towards the limit of {MAX_TOKENS} tokens"
        )));
    }
    Ok((outcomes, wins))
}

/// The states that accept, each with its candidates in order. That is the usual one, but a token that
/// could never win so comes before the wider ones, as a keyword comes before a name.
fn ranked(
    grammar: &Grammar,
    candidates: &[Candidate],
    matches: &[Vec<usize>],
) -> Vec<(usize, Vec<usize>)> {
    let mut states =
        matches.iter().cloned().enumerate().filter(|it| !it.1.is_empty()).collect_vec();
    let (mut widths, mut wins) = (vec![0; candidates.len()], vec![false; candidates.len()]);
    for (_, matches) in &states {
        wins[matches[0]] = true;
        matches.iter().for_each(|&it| widths[it] += 1);
    }
    for (_, matches) in &mut states {
        let usual = widths[matches[0]];
        sorted::sort_by_key(matches, |&it| match &candidates[it].outcome.pattern {
            pattern if !pattern.is_regex => 0,
            pattern if wins[it] || grammar[pattern.token].role == Role::Skipped => usual,
            _ => widths[it].min(usual),
        });
    }
    states
}

/// The candidates that stay possible where these match, in groups that have the same effects.
fn groups(
    grammar: &Grammar,
    contextual: &Contextual,
    candidates: &[Candidate],
    matches: &[usize],
) -> Vec<Vec<usize>> {
    let pattern = |index: usize| &candidates[index].outcome.pattern;
    if let Some(&word) =
        matches.iter().find(|&&it| contextual.reserved.contains(&pattern(it).token))
    {
        return vec![vec![word]];
    }
    let is_skipped = |&index: &usize| grammar[pattern(index).token].role == Role::Skipped;
    let effects =
        |it: usize| (&pattern(it).switches, pattern(it).finish.as_ref().map(ToString::to_string));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in matches.iter().copied().filter(|it| !is_skipped(it)) {
        match groups.iter_mut().find(|group| effects(group[0]) == effects(index)) {
            Some(group) if group.iter().any(|&it| pattern(it).token == pattern(index).token) => {}
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups.push_all(matches.iter().copied().find(is_skipped).map(|skipped| vec![skipped]));
    groups
}

fn readings(grammar: &Grammar, candidates: &[Candidate], group: &[usize]) -> Vec<TokenId> {
    let mut readings = group.iter().map(|&it| candidates[it].outcome.pattern.token).collect_vec();
    for index in 0..readings.len() {
        for other in &grammar[readings[index]].reads_as {
            if !readings.contains(other) {
                readings.push(*other);
            }
        }
    }
    readings
}

/// Messages show it as a text that it matches.
fn add_tie(grammar: &mut Grammar, readings: &[TokenId], example: &str) -> TokenId {
    let first = &grammar[readings[0]];
    let written = first
        .literal
        .as_ref()
        .map_or(shortened(&written_pattern(example, false)), |_| first.written.clone());
    let stem = readings.iter().take(3).map(|&it| grammar[it].variant.as_str()).collect_vec();
    let tie = Token { written, role: Role::Tie, reads_as: readings.to_vec(), ..first.clone() };
    add(grammar, &stem.join("Or"), tie)
}

/// A tie touches the token before it as each of its readings would.
fn add_adjacent_forms(grammar: &mut Grammar, first_tie: usize) {
    let forms = adjacent_forms(grammar);
    for tie in (first_tie..grammar.tokens.len()).map(TokenId::new) {
        let token = grammar[tie].clone();
        let own = forms.iter().filter(|(plain, _)| token.reads_as.contains(plain));
        let own = own.map(|&(_, form)| form).collect_vec();
        if !own.is_empty() {
            let (written, stem) =
                (format!("~ {}", token.written), format!("Adjacent{}", token.variant));
            let reads_as = [&[tie], &token.reads_as[..], &own].concat();
            add(grammar, &stem, Token { written, role: Role::Adjacent(tie), reads_as, ..token });
        }
    }
}

/// A bracket of `#![indentation]` is one even where another token matches its text too.
fn add_brackets(Grammar { tokens, lexicon, .. }: &mut Grammar, first_tie: usize) {
    let Lexicon::Generated(Patterns { indentation: Some(it), .. }) = lexicon else { return };
    for (id, tie) in tokens.iter().enumerate().skip(first_tie).filter(|it| it.1.role == Role::Tie) {
        let as_tie = |token| if token == tie.reads_as[0] { TokenId::new(id) } else { token };
        let pairs = it.brackets.iter().map(|&(open, close)| (as_tie(open), as_tie(close)));
        let new = pairs.filter(|pair| !it.brackets.contains(pair)).collect_vec();
        it.brackets.push_all(new);
    }
}

/// No other variant has two underscores in a row.
fn add(grammar: &mut Grammar, stem: &str, token: Token) -> TokenId {
    let id = TokenId::new(grammar.tokens.len());
    let variant = format!("{stem}__{}", id.0);
    grammar.tokens.push(Token { variant, value: None, docs: Vec::new(), ..token });
    id
}

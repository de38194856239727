//! Texts for each token, with which the command looks for sentences that the longest match loses.

use super::{Fragments, read, subsets};
use crate::hash::Set;
use crate::lower::Grammar;

/// A text of a token, in one mode.
#[derive(Clone, Debug)]
pub struct Spelling {
    pub text: String,
    pub mode: usize,
    /// Whether another token takes it.
    pub is_lost: bool,
}

/// For each token, a shortest text that it wins, and one for each other token that takes some. That a
/// keyword is no name is left out, since it is what most grammars want.
pub fn spellings(grammar: &Grammar) -> Option<Vec<Vec<Spelling>>> {
    let patterns = grammar.patterns()?;
    let fragments = Fragments::read(patterns, &mut Vec::new());
    let mut candidates = read(grammar, patterns, &fragments, &mut Vec::new());
    candidates.retain(|it| {
        !it.regex.is_irregular() && !it.regex.matches_empty() && !it.outcome.pattern.more
    });
    let subsets = subsets::build(&candidates, patterns.modes.len()).ok()?;
    let mut is_endless = vec![false; candidates.len()];
    let after_cycles =
        subsets.dfa.reached_from(subsets.dfa.cycles().iter().map(Option::is_some).collect());
    for (matches, _) in subsets.matches.iter().zip(after_cycles).filter(|it| it.1) {
        matches.iter().for_each(|&pattern| is_endless[pattern] = true);
    }
    let (mut all, mut seen) = (vec![Vec::new(); grammar.tokens.len()], Set::default());
    for (state, matches) in subsets.matches.iter().enumerate() {
        for &pattern in matches.iter().filter(|&&pattern| seen.insert((pattern, matches[0]))) {
            let (text, outcome) = (subsets.example(state), &candidates[pattern].outcome);
            let is_word = text.contains(|c: char| c.is_alphabetic() || c == '_');
            if !(is_word && is_endless[pattern] && !is_endless[matches[0]]) {
                let spelling =
                    Spelling { text, mode: outcome.mode, is_lost: pattern != matches[0] };
                all[outcome.pattern.token.index()].push(spelling);
            }
        }
    }
    Some(all)
}

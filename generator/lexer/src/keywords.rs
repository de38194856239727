//! Takes keywords out of the DFA.
//!
//! A literal that a regular expression also matches never changes the length of a match, only its
//! kind. So the lexer can match a name and look its text up, and the DFA stays small however many
//! keywords there are.

use super::dfa::Dfa;
use super::{Candidate, subsets};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::hash::Map;
use crate::lower::{Grammar, Patterns, Role, TokenId};

/// The hash table numbers its words in 16 bits.
const MOST_KEYWORDS: usize = 65_000;

#[derive(Clone, Debug, Default)]
pub struct Keywords {
    pub words: Vec<(String, TokenId)>,
    /// If so, the words are ASCII.
    pub ignore_case: bool,
}

impl Keywords {
    /// The size of a hash table in which most other names meet an empty slot at once.
    pub fn slots(&self) -> usize {
        (self.words.len() * 4).next_power_of_two().max(256)
    }
}

/// Removes the keywords from the candidates, marks those that host them, and lists them by mode.
pub(super) fn extract(
    grammar: &Grammar,
    patterns: &Patterns,
    candidates: &mut Vec<Candidate>,
) -> Result<Vec<Keywords>, Diagnostic> {
    let Patterns { modes, ignore_case, .. } = patterns;
    let mut regexes =
        candidates.split_off(candidates.partition_point(|it| !it.outcome.pattern.is_regex));
    let dfa = subsets::build(&regexes, modes.len())?.dfa;
    let is_simple = |Candidate { outcome, .. }: &Candidate| {
        outcome.is_plain() && grammar[outcome.pattern.token].role != Role::Skipped
    };

    // A host wins endlessly many texts, so keywords cannot hide that it never wins.
    let mut can_host = vec![false; regexes.len()];
    let endless = dfa.reached_from(dfa.cycles().iter().map(Option::is_some).collect_vec());
    for (state, is_endless) in dfa.states.iter().zip(endless) {
        if let Some(winner) = state.accepts.filter(|_| is_endless) {
            can_host[winner] = is_simple(&regexes[winner]);
        }
    }

    // Literals that match the same text stay in the DFA, where the loser is reported.
    let spelling = |Candidate { outcome, .. }: &Candidate| {
        let text = &outcome.pattern.text;
        (outcome.mode, if *ignore_case { text.to_ascii_lowercase() } else { text.clone() })
    };
    let mut uses = Map::default();
    for literal in &*candidates {
        *uses.entry(spelling(literal)).or_insert(0) += 1;
    }

    let mut keywords = vec![Keywords { words: Vec::new(), ignore_case: *ignore_case }; modes.len()];
    candidates.retain(|literal| {
        let (mode, text) = spelling(literal);
        let words = &mut keywords[mode].words;
        let fits = is_simple(literal)
            && uses[&spelling(literal)] == 1
            && (text.is_ascii() || !ignore_case && patterns.bytes.is_none())
            && words.len() < MOST_KEYWORDS;
        let hosts = winners(&dfa, mode, &text, *ignore_case)
            .filter(|hosts| fits && hosts.iter().all(|&host| can_host[host]));
        let Some(hosts) = hosts else { return true };
        for host in hosts {
            regexes[host].outcome.hosts_keywords = true;
        }
        words.push((text, literal.outcome.pattern.token));
        false
    });
    candidates.append(&mut regexes);
    Ok(keywords)
}

/// The patterns that win the spellings of a word, if each spelling is matched.
fn winners(dfa: &Dfa, mode: usize, word: &str, ignore_case: bool) -> Option<Vec<usize>> {
    let mut states = vec![dfa.starts[mode]];
    for c in word.chars() {
        let mut nexts = Vec::new();
        for state in states {
            nexts.push(dfa.step(state, c)?);
            if ignore_case {
                nexts.push(dfa.step(state, c.to_ascii_uppercase())?);
            }
        }
        nexts.sort_unstable();
        nexts.dedup();
        states = nexts;
    }
    let winners = states.iter().filter_map(|&state| dfa.states[state].accepts).collect_vec();
    (winners.len() == states.len()).then_some(winners)
}

//! The DFA in, the numbers of the runtime's `Automaton` out, which documents them.

use super::Lexer;
use super::dfa::State;
use crate::collect::CollectVec;
use crate::lower::TokenId;

/// States count from 1 here, since 0 is the dead state.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub ascii: Vec<u16>,
    pub range_starts: Vec<u32>,
    pub range_classes: Vec<u16>,
    pub run_starts: Vec<u16>,
    pub run_targets: Vec<u16>,
    pub rows: Vec<u32>,
    pub accepts: Vec<u16>,
    pub leads_to: Vec<u16>,
    pub in_cycle: Vec<u8>,
    /// The start state of each mode.
    pub starts: Vec<u16>,
}

impl Tables {
    pub fn new(lexer: &Lexer) -> Self {
        let dfa = &lexer.dfa;
        let mut tables = Self {
            ascii: ('\0'..='\x7F').map(|c| dfa.alphabet.class_of(c) as u16).collect_vec(),
            rows: vec![0, 0],
            accepts: vec![0],
            leads_to: vec![0],
            in_cycle: [false]
                .into_iter()
                .chain(dfa.on_non_accepting_cycle())
                .map(u8::from)
                .collect_vec(),
            starts: dfa.starts.iter().map(|&start| start as u16 + 1).collect_vec(),
            ..Self::default()
        };
        for &(start, class) in dfa.alphabet.wide_ranges() {
            if tables.range_classes.last() != Some(&(class as u16)) {
                tables.range_starts.push(start);
                tables.range_classes.push(class as u16);
            }
        }
        for (state, token) in dfa.states.iter().zip(only_tokens(lexer)) {
            for (class, target) in runs(state) {
                tables.run_starts.push(class as u16);
                tables.run_targets.push(target as u16);
            }
            tables.rows.push(tables.run_starts.len() as u32);
            tables.accepts.push(state.accepts.map_or(0, |outcome| outcome as u16 + 1));
            tables
                .leads_to
                .push(token.filter(|_| state.accepts.is_none()).map_or(0, |it| it.0 as u16));
        }
        tables
    }
}

/// Each class at which the target changes, and the new target.
fn runs(state: &State) -> Vec<(usize, usize)> {
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for &(class, target) in &state.moves {
        // Each move is followed by a dead run, which the move of the next class takes back.
        runs.pop_if(|&mut (start, _)| start == class);
        if runs.last().is_none_or(|&(_, last)| last != target + 1) {
            runs.push((class, target + 1));
        }
        runs.push((class + 1, 0));
    }
    runs
}

/// For each state, the token that it leads to, if there is only one.
fn only_tokens(Lexer { dfa, outcomes, .. }: &Lexer) -> Vec<Option<TokenId>> {
    let sources = dfa.sources();
    // Two tokens for each state are enough to tell.
    let mut tokens = vec![Vec::new(); dfa.states.len()];
    let accepted = |(index, state): (usize, &State)| Some((index, state.accepts?));
    for (state, outcome) in dfa.states.iter().enumerate().filter_map(accepted) {
        let token = outcomes[outcome].pattern.token;
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            if tokens[state].len() < 2 && !tokens[state].contains(&token) {
                tokens[state].push(token);
                pending.extend(&sources[state]);
            }
        }
    }
    tokens
        .into_iter()
        .map(|tokens| if let [only] = tokens[..] { Some(only) } else { None })
        .map(|only| only.filter(|&token| token != TokenId::INVALID))
        .collect_vec()
}

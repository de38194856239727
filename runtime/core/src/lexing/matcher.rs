//! The longest match, in time that is linear over the whole text.
//!
//! Falling back is quadratic if done plainly: in `/* /* /* …`, each opener is read to the end of the
//! text before it turns out to be a `/`. So a match that fails after a non-accepting cycle leaves its
//! state behind as a memoised failure, as in Reps's linear-time maximal munch. Those states move along
//! with later matches, which stop on meeting one.

use super::automaton::{Automaton, DEAD};
use crate::source::Text;
use crate::token::Flaw;
use alloc::vec::Vec;

#[derive(Debug, Default)]
pub(super) struct Matcher {
    /// The states that accept nothing more, from the offset `failures_at`.
    failures: Vec<u16>,
    failures_at: usize,
    /// Those states, moved on to where the present match is.
    ahead: Vec<u16>,
    /// How far failed matches have read. A token that starts before it must be matched here.
    pub horizon: usize,
}

impl Matcher {
    /// The outcome and the end of the longest match from `start`, which never decreases.
    pub fn longest(
        &mut self,
        automaton: &Automaton,
        mut state: u16,
        text: &(impl Text + ?Sized),
        start: usize,
    ) -> Option<(usize, usize)> {
        self.catch_up(automaton, text, start);
        self.ahead.clone_from(&self.failures);
        let (mut longest, mut has_cycled, mut at) = (None, false, start);
        for (character, length) in text.letters(start) {
            state = automaton.step(state, character);
            if !self.ahead.is_empty() {
                step_all(automaton, &mut self.ahead, character);
            }
            if state == DEAD {
                break;
            }
            at += length;
            if let Some(outcome) = automaton.accepted(state) {
                (longest, has_cycled) = (Some((state, outcome, at)), false);
            } else if self.ahead.contains(&state) {
                break;
            } else {
                has_cycled |= automaton.in_cycle[usize::from(state)] == 1;
            }
        }
        let (last_state, outcome, end) = longest?;
        if has_cycled {
            self.horizon = self.horizon.max(at);
            self.catch_up(automaton, text, end);
            self.failures.push(last_state);
        }
        Some((outcome, end))
    }

    fn catch_up(&mut self, automaton: &Automaton, text: &(impl Text + ?Sized), to: usize) {
        if to >= self.horizon {
            self.failures.clear();
        }
        if !self.failures.is_empty() {
            for (character, _) in text.part(self.failures_at..to).letters(0) {
                step_all(automaton, &mut self.failures, character);
            }
        }
        self.failures_at = to;
    }
}

/// Moves each state on, and keeps one of each that lives.
fn step_all(automaton: &Automaton, states: &mut Vec<u16>, character: char) {
    let mut kept = 0;
    for index in 0..states.len() {
        let next = automaton.step(states[index], character);
        if next != DEAD && !states[..kept].contains(&next) {
            states[kept] = next;
            kept += 1;
        }
    }
    states.truncate(kept);
}

/// What is wrong at `start`, where nothing matches, and where the invalid text ends. That is never
/// before the place where the match failed, so this too is linear.
pub(super) fn broken(
    automaton: &Automaton,
    mut state: u16,
    text: &(impl Text + ?Sized),
    start: usize,
) -> (Flaw, usize) {
    // The last state that took free text, as the inside of a string does.
    let mut body = DEAD;
    let mut at = start;
    for (character, length) in text.letters(start) {
        let next = automaton.step(state, character);
        if next == DEAD && at == start {
            return (Flaw::NoToken, start + length);
        } else if next == DEAD {
            break;
        }
        (state, at) = (next, at + length);
        if automaton.step(state, ' ') == state {
            body = state;
        }
    }
    let token = Some(automaton.leads_to[usize::from(state)]).filter(|&token| token != 0);
    let rest = if body == DEAD { 0 } else { rest_of_body(automaton, body, text.letters(at)) };
    (Flaw::Unfinished { token, at }, at + rest)
}

/// The bytes up to the end of the broken token or of its line, so that a string with a bad escape
/// is one mistake and its closing quote opens no other string.
fn rest_of_body(
    automaton: &Automaton,
    body: u16,
    rest: impl Iterator<Item = (char, usize)>,
) -> usize {
    let (mut state, mut at) = (body, 0);
    for (character, length) in rest {
        if matches!(character, '\r' | '\n') {
            return at;
        }
        let moves = [state, body].map(|from| automaton.step(from, character));
        state = moves.into_iter().find(|&next| next != DEAD).unwrap_or(body);
        at += length;
        if automaton.accepted(state).is_some() {
            break;
        }
    }
    at
}

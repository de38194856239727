//! The longest match among some of the tokens, in time that is linear over the whole text.
//!
//! A match that reads far and fails leaves a note in each block that it has crossed: from this state,
//! none of those tokens is found. A later match stops at a note that covers all that it still looks for.

use super::contexts::{Contexts, RESERVED, SKIPPED};
use crate::lexing::scanner::Lexicon;
use crate::lexing::sets;
use crate::source::Text;
use crate::token::Kind;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

const BLOCK: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Longest {
    /// By offset and state, the tokens that cannot be matched from there.
    notes: BTreeMap<(usize, u16), Vec<u64>>,
    /// Where the present match has entered a block since it last accepted.
    trail: Vec<(usize, u16)>,
    /// The allowed tokens that the present match has found, of any length.
    pub found: Vec<u64>,
}

pub(super) struct Match {
    pub outcome: usize,
    pub end: usize,
    /// Whether another token would win if this one turned out not to be allowed.
    pub has_rival: bool,
}

impl Longest {
    pub fn among<K: Kind>(
        &mut self,
        allowed: &[u64],
        (lexicon, contexts): (&Lexicon<K>, &Contexts),
        mut state: u16,
        text: &(impl Text + ?Sized),
        start: usize,
    ) -> Option<Match> {
        if self.notes.last_key_value().is_some_and(|(&(last, _), _)| last <= start) {
            self.notes.clear();
        }
        self.trail.clear();
        self.found.clear();
        self.found.resize(allowed.len(), 0);
        let (mut longest, mut accepted, mut at) = (None, None, start);
        for (character, length) in text.letters(start) {
            let next = lexicon.automaton.step(state, character);
            if next != state {
                if !sets::meet(contexts.of(contexts.reaches, next), allowed) {
                    break;
                }
                (state, accepted) = (next, self.accept(allowed, (lexicon, contexts), next));
            }
            let block = at / BLOCK;
            at += length;
            if let Some(outcome) = accepted {
                longest = Some((outcome, at));
                self.trail.clear();
            } else if at / BLOCK != block {
                let (note, ahead) =
                    (self.notes.get(&(at, state)), contexts.of(contexts.reaches, state));
                if note.is_some_and(|note| sets::covers(note, ahead, allowed)) {
                    break;
                }
                self.trail.push((at, state));
            }
        }
        // A failure within one block is cheap to repeat.
        for &place in self.trail.iter().skip(1) {
            let note = self.notes.entry(place).or_insert_with(|| allowed.to_vec());
            sets::add_all(note, allowed);
        }
        let (outcome, end) = longest?;
        let readings = contexts.of(contexts.readings, lexicon.outcomes[outcome].0.index());
        Some(Match { outcome, end, has_rival: self.has_rival(readings) })
    }

    /// Whether the longest match of all, which is allowed and has these readings, has a rival. It reads
    /// only as much of the token as some other could match.
    pub fn is_contested<K: Kind>(
        &mut self,
        (allowed, readings): (&[u64], &[u64]),
        (lexicon, contexts): (&Lexicon<K>, &Contexts),
        mut state: u16,
        token: &(impl Text + ?Sized),
    ) -> bool {
        self.found.clear();
        self.found.extend(allowed.iter().zip(readings).map(|(a, b)| a & b));
        for (character, _) in token.letters(0) {
            let next = lexicon.automaton.step(state, character);
            if next != state {
                if sets::covers(&self.found, contexts.of(contexts.reaches, next), allowed) {
                    break;
                }
                state = next;
                self.accept(allowed, (lexicon, contexts), next);
            }
        }
        self.has_rival(readings)
    }

    fn has_rival(&mut self, readings: &[u64]) -> bool {
        let is_always_allowed = readings[0] & (1 << SKIPPED | 1 << RESERVED) != 0;
        self.found[0] &= !(1 << RESERVED);
        !is_always_allowed && self.found.iter().zip(readings).any(|(found, own)| found & !own != 0)
    }

    /// The first allowed outcome of a state.
    fn accept<K: Kind>(
        &mut self,
        allowed: &[u64],
        (lexicon, contexts): (&Lexicon<K>, &Contexts),
        state: u16,
    ) -> Option<usize> {
        let mut first = None;
        for outcome in lexicon.automaton.accepted(state)?.. {
            let readings = contexts.of(contexts.readings, lexicon.outcomes[outcome].0.index());
            for (found, (reading, allowed)) in
                self.found.iter_mut().zip(readings.iter().zip(allowed))
            {
                *found |= reading & allowed;
                if reading & allowed != 0 {
                    first.get_or_insert(outcome);
                }
            }
            if contexts.shares_text[outcome] == 0 {
                break;
            }
        }
        first
    }
}

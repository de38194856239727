//! The move cache: for a state and the next tokens, all that the machine would do up to its next token,
//! its next searched decision, or the end of that state.
//!
//! It is filled on demand, as ALL(*) fills its DFA, and holds nothing about any one text. So a descent
//! through a dozen rules to a name costs one look-up, and all parses of a grammar can share the cache.

use super::interner::Interner;
use super::neighbours::Neighbours;
use super::scripts::{Script, ScriptId, Scripts};
use super::states::{Callee, State, States};
use crate::levels::Levels;
use crate::tables::Tables;
use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    /// In a free slot of the cache.
    #[default]
    Unknown,
    Fail,
    /// The token at the distance `below` has a say. `target` is the state to look that up under.
    Peek,
    /// Reads the token, and goes on in the state `target`.
    Shift,
    /// Reads an opening bracket. `target` is the index of a [`Bracket`].
    Open,
    /// The state is done. `target` is the seal that it leaves.
    Return,
    /// A searched decision. `target` is the index of its first [`Alternative`].
    Fork,
    /// A predicate, `&x` or `!x` has a say. `target` is the index of a [`Question`].
    Ask,
}

/// Which of its readings a move gives a token.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reading {
    /// It reads none, or one whose readings have no order.
    #[default]
    Only,
    First,
    Second,
}

#[derive(Clone, Copy, Default)]
pub struct Move {
    key: u64,
    pub action: Action,
    pub reading: Reading,
    /// The seal at a fork or a question.
    pub seal: u16,
    pub script: ScriptId,
    /// A state to push first, unless it is `DONE`.
    pub below: State,
    pub target: u32,
}

impl Move {
    pub fn new(action: Action, script: ScriptId, below: State, target: u32) -> Self {
        Self { action, script, below, target, ..Self::default() }
    }
}

/// One alternative of a fork. Those of one fork stand in a row, in the order in which to try them.
#[derive(Clone, Copy)]
pub struct Alternative {
    pub state: State,
    pub script: ScriptId,
    pub rule: u32,
    /// Its index in the rule, and the number of the rule's lookahead automaton, or 0.
    pub index: u16,
    pub dfa: u16,
    pub is_last: bool,
}

#[derive(Clone, Copy)]
pub struct Bracket {
    /// What stands between the brackets, and the number of all that match the same texts.
    pub inside: State,
    pub language: u32,
    /// From the closing bracket on.
    pub after: State,
    pub close: u16,
}

#[derive(Clone, Copy)]
pub enum Question {
    /// Which alternatives the rule's lookahead tree leaves.
    Decide(Callee, Levels),
    /// Whether the predicate holds, so that the search may go on in the state.
    Require(u32, State),
}

const LEAST_SLOTS: usize = 256;

pub struct Moves {
    /// Open addressing, at most half full.
    slots: Vec<Move>,
    count: usize,
    pub states: States,
    pub scripts: Scripts,
    pub alternatives: Vec<Alternative>,
    pub brackets: Vec<Bracket>,
    pub questions: Vec<Question>,
    pub neighbours: Neighbours,
    /// Lists of alternatives, each with the index of its row once it has one.
    forks: Interner,
}

impl Default for Moves {
    fn default() -> Self {
        let (states, scripts, alternatives, brackets, questions, neighbours, forks) =
            Default::default();
        let slots = vec![Move::default(); LEAST_SLOTS];
        Self {
            slots,
            count: 0,
            states,
            scripts,
            alternatives,
            brackets,
            questions,
            neighbours,
            forks,
        }
    }
}

#[inline]
pub fn key(state: State, seal: u16, kind: u16) -> u64 {
    u64::from(state) << 32 | u64::from(seal) << 16 | u64::from(kind)
}

impl Moves {
    /// The move with this key, or else one whose action is `Unknown`.
    #[inline]
    pub fn get(&self, key: u64) -> &Move {
        let mut slot = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize;
        loop {
            let found = &self.slots[slot & (self.slots.len() - 1)];
            if found.key == key || found.action == Action::Unknown {
                return found;
            }
            slot += 1;
        }
    }

    pub fn insert(&mut self, key: u64, mut new: Move) -> Move {
        self.count += 1;
        if new.action == Action::Peek {
            // States are numbered from the other end.
            new.target = u32::MAX - self.count as u32;
        }
        if 2 * self.count > self.slots.len() {
            let larger = vec![Move::default(); 2 * self.slots.len()];
            for old in core::mem::replace(&mut self.slots, larger) {
                if old.action != Action::Unknown {
                    self.place(old);
                }
            }
        }
        self.place(Move { key, ..new });
        new
    }

    fn place(&mut self, new: Move) {
        let free = self.get(new.key);
        debug_assert_eq!(free.action, Action::Unknown, "a move is worked out once");
        let offset = core::ptr::from_ref(free).addr() - self.slots.as_ptr().addr();
        self.slots[offset / size_of::<Move>()] = new;
    }

    /// The index of the first of these alternatives of the rule, or `None` if none is left.
    pub fn fork(
        &mut self,
        tables: &Tables,
        callee: Callee,
        levels: Levels,
        listed: &mut Vec<u16>,
    ) -> Option<u32> {
        let rule = &tables.rules[callee.rule as usize];
        levels.narrow(rule, listed);
        let &last = listed.last()?;
        let head = [callee.rule, callee.least, levels.ceiling, callee.is_in_test.into()];
        let mut list = self.forks.intern(head, u32::MAX).0;
        for &alternative in listed.iter() {
            list = self.forks.intern([list, alternative.into(), 0, 2], u32::MAX).0;
        }
        if *self.forks.value(list) == u32::MAX {
            *self.forks.value(list) = self.alternatives.len() as u32;
            for &alternative in listed.iter() {
                let ops = rule.alternatives[usize::from(alternative)];
                let ceiling = Some(levels.ceiling).filter(|&it| it != 0);
                let script = Script { decision: Some(alternative), ..Script::default() };
                self.alternatives.push(Alternative {
                    state: self.states.of_steps(ops, callee, ceiling),
                    script: self.scripts.add(script, &[], tables),
                    rule: callee.rule,
                    index: alternative,
                    dfa: if callee.is_in_test { 0 } else { rule.dfa },
                    is_last: alternative == last,
                });
            }
        }
        Some(*self.forks.value(list))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + self.states.bytes() + self.scripts.bytes()
    }
}

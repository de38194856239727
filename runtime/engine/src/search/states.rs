//! States: what is left to do in some open alternatives, as a hash-consed list of items.
//!
//! Equal lists have equal numbers, wherever in the grammar they came from. An item holds all that the
//! machine keeps in a frame, such as the least operator level, so a list means the same on any stack.

use super::interner::{Id, Interner, Key, NONE};
use crate::machine::Reduction;
use crate::tables::Op;
use alloc::vec::Vec;

pub type State = Id;
/// The state with nothing left to do.
pub const DONE: State = NONE;

/// A rule, and how it is to be read.
#[derive(Clone, Copy, Default)]
pub struct Callee {
    pub rule: u32,
    /// The least operator level to take.
    pub least: u32,
    /// Inside `&x` or `!x` anything may follow a rule, so its lookahead tree does not hold.
    pub is_in_test: bool,
}

#[derive(Clone, Copy)]
pub enum Item {
    Token(u16),
    Call(Callee),
    Jump(Callee),
    /// A call has ended. It has declined the operators from `ceiling` up, unless that is 0.
    Return {
        ceiling: u32,
        is_counted: bool,
    },
    Marker(Reduction),
    Require(u32),
    Level(u32),
    Seal(u32),
    Unsealed(u32),
    /// See [`Op::Inside`].
    Inside(u32, u16),
}

/// The first word of the keys of items. Other keys in the same table start from `OTHER`.
pub mod tag {
    pub const TOKEN: u32 = 0;
    pub const CALL: u32 = 1;
    pub const RETURN: u32 = 2;
    pub const JUMP: u32 = 4;
    pub const JUMP_IN_TEST: u32 = 5;
    pub const OTHER: u32 = 16;
}

impl Item {
    /// A step of an alternative of `owner`.
    fn of(op: Op, owner: Callee) -> Option<Self> {
        Some(match op {
            Op::Expect(kind) | Op::Keep(kind) => Self::Token(kind),
            Op::Call(rule) => Self::Call(Callee { rule, least: 0, ..owner }),
            Op::Operand(rule, least) => Self::Call(Callee { rule, least, ..owner }),
            Op::Jump(rule) => Self::Jump(Callee { rule, ..owner }),
            Op::Reduce(..) | Op::Delayed(..) => Self::Marker(Reduction::of(op)?),
            Op::Require(predicate) => Self::Require(predicate),
            Op::Level(level) => Self::Level(level),
            Op::Seal(group) => Self::Seal(group),
            Op::Unsealed(group) => Self::Unsealed(group),
            Op::Inside(..) if owner.is_in_test => return None,
            Op::Inside(inside, close) => Self::Inside(inside, close),
        })
    }

    /// The key of the list that has this item before `rest`.
    pub fn key(self, rest: Id) -> Key {
        match self {
            Self::Token(kind) => [tag::TOKEN, kind.into(), 0, rest],
            Self::Call(it) => [if it.is_in_test { 3 } else { tag::CALL }, it.rule, it.least, rest],
            Self::Return { ceiling, is_counted } => [tag::RETURN, ceiling, is_counted.into(), rest],
            Self::Jump(it) => [tag::JUMP + u32::from(it.is_in_test), it.rule, it.least, rest],
            Self::Marker(it) => [6, it.marker, it.slots_above as u32, rest],
            Self::Require(predicate) => [7, predicate, 0, rest],
            Self::Level(level) => [8, level, 0, rest],
            Self::Seal(group) => [9, group, 0, rest],
            Self::Unsealed(group) => [10, group, 0, rest],
            Self::Inside(inside, close) => [11, inside, close.into(), rest],
        }
    }
}

/// Adds the steps to a stack of items, so that the first comes off first.
pub fn push_steps(stack: &mut Vec<Item>, ops: &[Op], owner: Callee) {
    stack.extend(ops.iter().rev().filter_map(|&op| Item::of(op, owner)));
}

#[derive(Default)]
pub struct States {
    numbers: Interner,
    cells: Vec<(Item, State)>,
}

impl States {
    pub fn cons(&mut self, item: Item, rest: State) -> State {
        let (state, is_new) = self.numbers.intern(item.key(rest), 0);
        if is_new {
            self.cells.push((item, rest));
        }
        state
    }

    /// The items of a stack, whose top is its last, before `rest`.
    pub fn list(&mut self, stack: &[Item], rest: State) -> State {
        stack.iter().fold(rest, |rest, &item| self.cons(item, rest))
    }

    /// The steps of an alternative of `owner`, after a call that had this least level.
    pub fn of_steps(&mut self, ops: &[Op], owner: Callee, ceiling: Option<u32>) -> State {
        let items = ops.iter().rev().filter_map(|&op| Item::of(op, owner));
        let resumption = ceiling.map(|ceiling| Item::Return { ceiling, is_counted: false });
        items.chain(resumption).fold(DONE, |rest, item| self.cons(item, rest))
    }

    pub fn split_first(&self, state: State) -> Option<(Item, State)> {
        self.cells.get((state as usize).wrapping_sub(1)).copied()
    }

    pub fn bytes(&self) -> usize {
        self.numbers.bytes() + size_of_val(&self.cells[..])
    }
}

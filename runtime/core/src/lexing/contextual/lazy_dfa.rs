//! A recognizer that remembers its moves: a DFA over its states, built as far as the text needs it.
//!
//! Kinds of token go in, and whether each fits comes out. The answers are those of the recognizer. Most
//! texts keep coming back to a few states, so a token then costs one look in a table.

use crate::recognizer::{ConfigSet, Recognizer};
use crate::tables::Tables;
use alloc::vec;
use alloc::vec::Vec;

/// An index into the states. The first is `NONE`, which nothing leads to.
type StateId = u8;
const NONE: StateId = 0;
const MOVES: usize = 1024;
/// How many of the states that a kind of token has led to are compared with a new one.
const MOST_COMPARED: usize = 12;

#[derive(Clone, Copy)]
struct State {
    configs: ConfigSet,
    /// The last earlier state that the same kind of token has led to.
    similar: StateId,
}

#[derive(Clone, Copy)]
struct Move {
    from: StateId,
    kind: u16,
    to: StateId,
}

const NO_MOVE: Move = Move { from: NONE, kind: 0, to: NONE };

pub(super) struct LazyDfa<'t> {
    recognizer: Recognizer<'t>,
    states: Vec<State>,
    /// For each kind of token, the last new state that it has led to.
    newest: Vec<StateId>,
    /// A direct-mapped cache: a new move replaces the one in its slot.
    moves: Vec<Move>,
    /// The states before and after the last token.
    before: StateId,
    now: StateId,
}

impl<'t> LazyDfa<'t> {
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        let mut recognizer = Recognizer::new(tables);
        let states = vec![State { configs: recognizer.start(entry), similar: NONE }; 2];
        let (newest, moves) = (vec![NONE; tables.names.len()], vec![NO_MOVE; MOVES]);
        Self { recognizer, states, newest, moves, before: 1, now: 1 }
    }

    /// Reads a token if it fits, and tells whether it does.
    #[inline]
    pub fn read(&mut self, kind: u16) -> bool {
        let known = self.moves[self.slot(kind)];
        if (known.from, known.kind) != (self.now, kind) {
            return self.read_anew(kind);
        }
        (self.before, self.now) = (self.now, known.to);
        true
    }

    pub fn fits(&mut self, kind: u16) -> bool {
        self.recognizer.fits(self.state(self.now).configs, kind)
    }

    /// Whether this kind fits in the place of the last token.
    pub fn fitted(&mut self, kind: u16) -> bool {
        self.recognizer.fits(self.state(self.before).configs, kind)
    }

    #[inline]
    fn slot(&self, kind: u16) -> usize {
        (usize::from(self.now) * 37 + usize::from(kind)) % MOVES
    }

    fn state(&self, id: StateId) -> State {
        self.states[usize::from(id)]
    }

    fn read_anew(&mut self, kind: u16) -> bool {
        let Some(configs) = self.recognizer.read(self.state(self.now).configs, kind) else {
            return false;
        };
        let to = self.find(configs, kind).unwrap_or_else(|| self.add(configs, kind));
        let slot = self.slot(kind);
        self.moves[slot] = Move { from: self.now, kind, to };
        (self.before, self.now) = (self.now, to);
        self.recognizer.collect_garbage(self.states.iter_mut().map(|state| &mut state.configs));
        true
    }

    fn find(&self, configs: ConfigSet, kind: u16) -> Option<StateId> {
        let mut id = self.newest[usize::from(kind)];
        for _ in 0..MOST_COMPARED {
            if id == NONE || self.recognizer.is_same(self.state(id).configs, configs) {
                return Some(id).filter(|&id| id != NONE);
            }
            id = self.state(id).similar;
        }
        None
    }

    /// Adds a state. With no id left, it first forgets all states but the present one.
    fn add(&mut self, configs: ConfigSet, kind: u16) -> StateId {
        if self.states.len() > usize::from(StateId::MAX) {
            self.states = vec![State { similar: NONE, ..self.state(self.now) }; 2];
            self.now = 1;
            self.newest.fill(NONE);
            self.moves.fill(NO_MOVE);
        }
        let id = self.states.len() as StateId;
        let similar = core::mem::replace(&mut self.newest[usize::from(kind)], id);
        self.states.push(State { configs, similar });
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::{Choice, Op, Rule};

    const PAIRS: [(u16, u16); 2] = [(3, 4), (5, 6)];

    /// `items = "(" items ")" items | "[" items "]" items | ()`
    static TABLES: Tables = Tables {
        rules: &[Rule::written(
            "items",
            Choice::Peek(0, &[(&[3], Choice::Take(0)), (&[5], Choice::Take(1))], &Choice::Take(2)),
            &[
                &[Op::Expect(3), Op::Call(0), Op::Expect(4), Op::Jump(0)],
                &[Op::Expect(5), Op::Call(0), Op::Expect(6), Op::Jump(0)],
                &[],
            ],
        )],
        entries: &[Op::Call(0)],
        names: &["end", "skipped", "invalid", "(", ")", "[", "]"],
        ..Tables::PLAIN
    };

    #[test]
    fn it_matches_brackets_as_a_stack_does() {
        let (mut dfa, mut open) = (LazyDfa::new(&TABLES, 0), Vec::new());
        let (mut random, mut resets, mut remembered) = (1u32, 0, 0);
        for _ in 0..20_000 {
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let (opener, closer) = PAIRS[(random >> 31) as usize];
            let opens = (random >> 16) % 100 < 30;
            let kind = if opens { opener } else { closer };
            let (last, states) = (open.last().copied(), dfa.states.len());
            let known = dfa.moves[dfa.slot(kind)];
            remembered += usize::from((known.from, known.kind) == (dfa.now, kind));
            let fits = opens || last == Some(closer);
            assert_eq!((dfa.fits(kind), dfa.read(kind)), (fits, fits));
            if fits {
                assert_eq!(dfa.fitted(4), last == Some(4));
                open.truncate(open.len() - usize::from(!opens));
                open.extend(opens.then_some(closer));
            }
            resets += usize::from(dfa.states.len() < states);
        }
        assert!(resets > 5 && remembered > 1000, "{resets} resets, {remembered} moves remembered");
    }
}

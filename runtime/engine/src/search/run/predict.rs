//! Runs a rule's lookahead automaton, which the generator has made to spare most searches. It reads kinds
//! of token, and jumps from an opening bracket to its closing one.

use super::{Halt, Run};
use crate::tables::{ASK, LookaheadDfa};

/// After so many tokens the search takes over. Else a long list could be read once for each of its items.
const MOST_TOKENS: usize = 128;
const UNCLOSED: u32 = u32::MAX;

impl Run<'_, '_> {
    /// The alternative of the first parse, if the automaton can tell.
    #[inline]
    pub(super) fn predict(&mut self, dfa: &LookaheadDfa, mut position: u32) -> Option<u16> {
        let mut state = 0;
        for _ in 0..MOST_TOKENS {
            let class = dfa.classes[usize::from(self.kind_if_there(position)?)];
            state = dfa.cells[usize::from(state) * dfa.width + usize::from(class)];
            if state >= dfa.states {
                return (state != ASK).then(|| (state - dfa.states).into());
            }
            position += 1;
            if state >= dfa.first_jump {
                position = match self.room.positions.get(position as usize) {
                    Some(first) if first.closed_at != 0 => first.closed_at,
                    _ => self.find_close(position)?,
                };
                if position == UNCLOSED {
                    break;
                }
            }
        }
        None
    }

    /// Notes where the bracket before `start` closes, and where those inside it do.
    #[inline(never)]
    fn find_close(&mut self, start: u32) -> Option<u32> {
        let (mut position, mut innermost) = (start, start);
        self.room.open_brackets.clear();
        loop {
            let kind = if position == UNCLOSED { 0 } else { self.kind_if_there(position)? };
            let change = self.tables.brackets[usize::from(kind)];
            if kind == 0 || change < 0 {
                position = if kind == 0 { UNCLOSED } else { position };
                let first = &mut self.room.positions[innermost as usize];
                debug_assert_eq!(first.closed_at, 0, "a bracket that is known is passed over");
                first.closed_at = position;
                let Some(outer) = self.room.open_brackets.pop() else { return Some(position) };
                innermost = outer;
            } else if change > 0 {
                match self.room.positions.get(position as usize + 1) {
                    Some(first) if first.closed_at != 0 => position = first.closed_at,
                    _ => self
                        .room
                        .open_brackets
                        .push(core::mem::replace(&mut innermost, position + 1)),
                }
            }
            position = position.saturating_add(1);
        }
    }

    /// A token that has not come yet suspends no path here, since the search may do without it.
    #[inline]
    fn kind_if_there(&mut self, position: u32) -> Option<u16> {
        if let Some(known) = self.room.positions.get(position as usize) {
            return Some(known.kind);
        }
        let has_paused = self.has_paused;
        let kind: Result<u16, Halt> = self.load(position);
        self.has_paused = has_paused;
        kind.ok()
    }
}

//! Passing over brackets, and setting a precedent.

use super::{Halt, Run, past_markers};
use crate::search::memo::Place;
use crate::search::precedents::Step;
use crate::search::sight::UNCLOSED;
use crate::tables::Op;

impl<'t> Run<'t, '_> {
    /// After an opening bracket: sends the threads to its end, if what they all want inside is the same.
    /// On valid input one of them is right, so all would get there. Gives the next place at which a
    /// thread wakes, or `None` if all must fail.
    #[inline(never)]
    pub(super) fn pass_bracket(&mut self) -> Result<Option<Place>, Halt> {
        let start = self.place;
        let (mut wanted, mut is_unanimous) = (None, true);
        for at in 0..self.threads.asleep.len() {
            let sleeper = self.threads.asleep[at];
            is_unanimous &= match (sleeper.inside(start), past_markers(sleeper.thread.frame.rest)) {
                (Some(inside), _) => *wanted.get_or_insert(inside) == inside,
                (None, [Op::Expect(kind) | Op::Keep(kind), ..]) if sleeper.is_due(start + 1) => {
                    !self.shared.tables.accepts(self.kind_at(start + 1)?, *kind)
                }
                _ => false,
            };
        }
        let was_unanimous = |&(inside, _): &(u32, u16)| {
            self.path.is_none() && self.shared.sight.bracket(start).inside == inside
        };
        let Some((inside, close)) = wanted.filter(|it| is_unanimous || was_unanimous(it)) else {
            return Ok(Some(start + 1));
        };
        let end = self.shared.sight.closed_at(self.driver, start, close).map_err(Halt::Stop)?;
        if end == UNCLOSED {
            return Ok(None);
        } else if self.last_seen < end {
            self.note(Step::Pass(self.back_to(start), close));
            self.path.iter_mut().for_each(|path| self.shared.precedents.passed(path, end));
        }
        // What predicates ruled out for this search, they may allow for the next.
        let is_lasting = self.asked_until == 0;
        if is_lasting {
            self.shared.sight.bracket_mut(start).inside = inside;
        }
        self.last_seen = self.last_seen.max(end);
        Ok(self.threads.send_past(start, (inside, close), end, is_lasting))
    }

    /// Adds a step to the precedent, if this search sets one.
    pub(super) fn note(&mut self, step: Step) {
        if let Some(path) = &mut self.path {
            let seen = &self.shared.sight.kinds[..=self.last_seen as usize];
            self.shared.precedents.note(path, seen, step);
        }
    }

    pub(super) fn end_path(&mut self, last: Step) {
        self.note(last);
        self.path = None;
    }

    /// No lookahead reaches 2^16 tokens.
    pub(super) fn back_to(&self, place: Place) -> u16 {
        (self.last_seen - place) as u16
    }
}

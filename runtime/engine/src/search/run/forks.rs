//! Making choice points, and going back to them.

use super::merging::{Point, Visit};
use super::{ChoicePoint, Config, Halt, Position, Retry, Run, WARM};
use crate::search::interner::{Id, NONE};
use crate::search::log::{Entry, Path};
use crate::search::memo::Lookup;
use crate::search::stacks::Resume;
use crate::search::states::DONE;

/// What the searched decision of one rule has cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// How often the search came to it.
    pub searches: usize,
    /// How often an alternative failed, so that the next was tried.
    pub retries: usize,
    /// The tokens that the search went back over for that.
    pub tokens: usize,
}

impl Run<'_, '_> {
    #[inline]
    pub(super) fn push_choice(&mut self, retry: Retry, at: &Config) {
        let Config { stack, position, seal, path, .. } = *at;
        let protected = self.protected.max(stack + 1);
        self.room.choices.push(ChoicePoint { retry, stack, position, seal, path, protected });
        self.protected = protected;
    }

    /// Keeps this many choice points, at least one.
    #[inline]
    pub(super) fn cut(&mut self, count: usize) {
        self.room.choices.truncate(count);
        self.protected = self
            .room
            .choices
            .last()
            .map_or(self.protected, |last| last.protected)
            .max(self.kept_nodes);
    }

    /// Takes the first alternative of a fork, or its first end if those are known.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fork(&mut self, at: &mut Config, first: u32) -> Result<(), Halt> {
        if self.take_predicted(at, first) {
            return Ok(());
        }
        let Position { retries, calls, .. } = self.room.positions[at.position as usize];
        let known = (retries >= WARM).then(|| self.room.memo.look_up(calls, first, at.seal));
        if let Some(Lookup::Crowded(_)) = known {
            self.room.positions[at.position as usize].heat = u8::MAX;
        }
        let heat = self.warm(at.position);
        if heat > self.merges_from
            && let visit @ (Visit::Again | Visit::KnownToFail) =
                self.visit(*at, Point::Fork(first), heat)
        {
            // A loop over the same loop has the identity of the one that it has just left, whose path this may be.
            let rule = self.moves.alternatives[first as usize].rule;
            if visit == Visit::KnownToFail || !self.room.stacks.resumes_loop(at.stack, rule) {
                return Err(Halt::Failed);
            }
        } else if let Some(known) = known {
            match known {
                Lookup::Complete(NONE) => return Err(Halt::Failed),
                Lookup::Complete(end) => {
                    self.take_end(at, end);
                    return Ok(());
                }
                // The rounds of a loop end where the loop does, and each end would be kept for each.
                Lookup::Open(_) | Lookup::Crowded(_)
                    if matches!(self.room.stacks.node(at.stack).resume, Resume::Call { .. }) => {}
                Lookup::Open(earlier) | Lookup::Crowded(earlier) => {
                    let latest = &mut self.room.positions[at.position as usize].calls;
                    let (call, is_isolated) = self.room.memo.begin(
                        latest,
                        (first, at.seal),
                        earlier,
                        at.path,
                        self.interruptions,
                    );
                    self.push_choice(Retry::Finish(call), at);
                    at.stack = self.push(at.stack, Resume::Call { call, is_isolated })?;
                }
            }
        }
        if !self.room.costs.is_empty() {
            self.room.costs[self.moves.alternatives[first as usize].rule as usize].searches += 1;
        }
        self.take(at, first);
        Ok(())
    }

    /// Takes the alternative that the lookahead automaton gives, if there is one, with no choice point.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_predicted(&mut self, at: &mut Config, first: u32) -> bool {
        let dfa = usize::from(self.moves.alternatives[first as usize].dfa).wrapping_sub(1);
        let Some(index) = self.tables.dfas.get(dfa).and_then(|dfa| self.predict(dfa, at.position))
        else {
            return false;
        };
        let row = &self.moves.alternatives[first as usize..];
        let found = row.iter().find(|it| it.index == index || it.is_last);
        let Some(alternative) = found.filter(|it| it.index == index) else { return false };
        at.path = self.room.log.add(at.path, Entry::Script(alternative.script));
        at.state = alternative.state;
        true
    }

    /// Takes an alternative, and leaves a choice point for the next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, at: &mut Config, index: u32) {
        let alternative = self.moves.alternatives[index as usize];
        if !alternative.is_last {
            self.push_choice(Retry::Alternative(index + 1), at);
        }
        at.path = self.room.log.add(at.path, Entry::Script(alternative.script));
        at.state = alternative.state;
    }

    /// Goes to an end of a complete call, and leaves a choice point for the next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_end(&mut self, at: &mut Config, id: Id) {
        let end = self.room.memo.end(id);
        if end.next != NONE {
            self.push_choice(Retry::End(end.next), at);
        }
        at.path = self.room.log.add(at.path, Entry::Splice(id));
        (at.state, at.position, at.seal) = (DONE, end.position, end.seal);
    }

    /// Goes back to the last choice point that has something left to try.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn backtrack(&mut self, at: &mut Config) -> Result<(), Halt> {
        self.check_now_and_then()?;
        while let Some(&ChoicePoint { retry, stack, position, seal, path, .. }) =
            self.room.choices.last()
        {
            if let Retry::GiveUp = retry {
                if self.release() {
                    continue;
                }
                break;
            }
            self.cut(self.room.choices.len() - 1);
            self.room.log.go_back(path);
            let (reached, state) = (at.position, at.state);
            let before = Config { state, stack, position, seal, path };
            match retry {
                Retry::Alternative(index) => {
                    if !self.room.costs.is_empty() {
                        let rule = self.moves.alternatives[index as usize].rule;
                        let cost = &mut self.room.costs[rule as usize];
                        cost.retries += 1;
                        cost.tokens += (reached - position) as usize;
                    }
                    let retries = &mut self.room.positions[position as usize].retries;
                    (*retries, *at) = (retries.saturating_add(1), before);
                    self.take(at, index);
                    return Ok(());
                }
                Retry::End(end) => {
                    *at = before;
                    self.take_end(at, end);
                    return Ok(());
                }
                Retry::Resume(state) => {
                    *at = Config { state, ..before };
                    return Ok(());
                }
                Retry::Finish(call) => self.room.memo.finish(call, self.interruptions),
                Retry::Learn(attempt) => {
                    self.room.failures.learn(
                        attempt,
                        stack,
                        &self.room.stacks,
                        &mut self.room.memo,
                    );
                }
                Retry::GiveUp => {}
            }
        }
        Err(Halt::Failed)
    }

    /// Leaves the present path where it is, and looks for the next one that does not start with `shared`.
    pub fn suspend(&mut self, config: &mut Config, shared: Path) -> Halt {
        (self.interruptions, self.has_suspended) = (self.interruptions + 1, true);
        self.room.failures.spoil();
        self.room.log.pin();
        // These lie on the present path, so their places on it can be compared.
        let is_beyond = |it: &ChoicePoint| {
            it.path >= shared && !matches!(it.retry, Retry::Resume(_) | Retry::GiveUp)
        };
        let kept = self.room.choices.iter().rposition(|it| !is_beyond(it));
        self.cut(kept.map_or(1, |last| last + 1));
        self.backtrack(config).err().unwrap_or_else(|| self.search(config))
    }

    pub fn has_choices(&self) -> bool {
        self.room.choices.len() > 1
    }
}

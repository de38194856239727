//! Making choice points, and going back to them.

use super::{ChoicePoint, Config, HOT, Halt, Retry, Room, Run};
use crate::search::interner::{Id, NONE};
use crate::search::log::{Entry, Path};
use crate::search::memo::Lookup;
use crate::search::stacks::Resume;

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
        self.protected = self.room.choices.last().map_or(self.protected, |last| last.protected);
    }

    /// Takes the first alternative of a fork.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fork(
        &mut self,
        at: &mut Config,
        first: u32,
        merges_from: u16,
    ) -> Result<(), Halt> {
        let heat = self.warm(at.position);
        if heat > merges_from {
            *at = self.hot_fork(*at, first, heat > HOT)?;
        } else {
            self.take(at, first);
        }
        if !self.room.costs.is_empty() {
            self.room.costs[self.moves.alternatives[first as usize].rule as usize].searches += 1;
        }
        Ok(())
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

    #[inline(never)]
    fn hot_fork(&mut self, mut at: Config, first: u32, is_memoised: bool) -> Result<Config, Halt> {
        let Room { stacks, memo, steps, .. } = &mut *self.room;
        let (identity, outer) = stacks.identify(at.stack, self.moves, self.tables);
        let key = [first, at.position, at.seal.into(), 0];
        if !memo.visit([identity, at.position, at.seal.into(), first + 1], outer, steps) {
            return Err(Halt::Failed);
        } else if is_memoised {
            match memo.look_up(key) {
                Lookup::Complete(NONE) => return Err(Halt::Failed),
                Lookup::Complete(end) => return Ok(self.take_end(at, end)),
                // The rounds of a loop end where the loop does, and each end would be kept for each.
                Lookup::Open(_) if matches!(stacks.node(at.stack).resume, Resume::Call { .. }) => {}
                Lookup::Open(runs) => {
                    let (call, is_isolated) =
                        memo.begin(key, runs, outer, at.path, self.suspensions);
                    self.push_choice(Retry::Finish(call), &at);
                    at.stack = self.push(at.stack, Resume::Call { call, is_isolated })?;
                }
            }
        }
        self.take(&mut at, first);
        Ok(at)
    }

    /// Goes to an end of a complete call, and leaves a choice point for the next.
    #[inline(never)]
    fn take_end(&mut self, at: Config, id: Id) -> Config {
        let end = self.room.memo.end(id);
        if end.next != NONE {
            self.push_choice(Retry::End(end.next), &at);
        }
        let path = self.room.log.add(at.path, Entry::Splice(id));
        Config { state: NONE, position: end.position, seal: end.seal, path, ..at }
    }

    /// Goes back to the last choice point that has something left to try.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn backtrack(&mut self, at: &mut Config, lowest: &mut Path) -> Result<(), Halt> {
        self.check_now_and_then()?;
        while let Some(&ChoicePoint { retry, stack, position, seal, path, .. }) =
            self.room.choices.last()
        {
            if let Retry::GiveUp = retry {
                break;
            }
            self.cut(self.room.choices.len() - 1);
            self.room.log.go_back(path);
            *lowest = path.min(*lowest);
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
                    *at = before;
                    self.take(at, index);
                    return Ok(());
                }
                Retry::End(end) => {
                    *at = self.take_end(before, end);
                    return Ok(());
                }
                Retry::Finish(call) => self.room.memo.finish(call, self.suspensions),
                Retry::GiveUp => {}
            }
        }
        Err(Halt::Failed)
    }

    /// Drops the choice points that lie at the end of this path or beyond it.
    pub fn drop_choices_from(&mut self, path: Path) {
        let kept = self.room.choices.partition_point(|choice| choice.path < path);
        self.cut(kept.max(1));
    }

    pub fn has_choices(&self) -> bool {
        self.room.choices.len() > 1
    }
}

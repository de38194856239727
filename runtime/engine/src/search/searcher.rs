//! Searches for the table machine, from a decision that it has come to and on its stack.
//!
//! One search settles a whole stretch. It leaves a record of the decisions on its path, and the machine
//! follows that without another search. The stretch ends where no rival is left, or else with the text.
//!
//! A path may also be suspended: at a token that recovery has not let through yet, or at a predicate, whose
//! state the actions before it have yet to change. Then the rivals are followed as far, and the record holds
//! the decisions that all survivors agree on. If they differ on the first, the predicates up to a horizon
//! twice as far are asked with the state as it is, and only that first decision is kept.

use super::cache::Cache;
use super::interner::Interner;
use super::log::{EMPTY, Entry, Path};
use super::run::{Halt, Lockstep, Mode, Room, Run};
use super::scripts::ScriptId;
use super::stacks::Resume;
use super::states::{Callee, DONE, Item, State};
use crate::machine::{Frame, Stop};
use crate::recognizer::Recognizer;
use crate::searcher::{Decision, Lookahead, Searcher};
use crate::tables::Tables;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// While the driver pauses, rivals get so many steps for each token. After that the search waits for more.
const STEPS_A_TOKEN_IN_PAUSE: usize = 400;
/// The identities of stacks are dropped between searches once they take so many bytes, and some for each frame.
const MOST_IDENTITY_BYTES: usize = 1 << 20;
const IDENTITY_BYTES_A_FRAME: usize = 1024;

pub struct Search<'t> {
    tables: &'t Tables<'t>,
    cache: Cache<'t>,
    room: Room,
    /// The decisions that the machine has yet to come to, the last first.
    record: Vec<u16>,
    scripts: Vec<ScriptId>,
    /// The state of each frame that has been seen, by its address and levels.
    frames: Interner,
    /// How many of the machine's frames still have their nodes.
    kept: usize,
    /// Whether paths have been suspended, so that rivals have to merge as soon as they can.
    merges_at_once: bool,
}

/// How a run has ended.
enum Verdict {
    /// All paths that may lead to a parse start with this one.
    Agreed(Path),
    Failed,
    /// The run has to be repeated with paths that merge at once.
    Unmerged,
}

impl<'t> Search<'t> {
    /// What `Tables::search` holds.
    #[must_use]
    pub fn boxed<'any>(tables: &'any Tables<'any>) -> Box<dyn Searcher<Frame<'any>> + 'any> {
        let (room, record, scripts, frames) = Default::default();
        let (cache, merges_at_once) = (Cache::of(tables), tables.has_predicates);
        Box::new(Search { tables, cache, room, record, scripts, frames, kept: 0, merges_at_once })
    }

    /// Makes the room's nodes the machine's frames, over the node that accepts.
    fn mirror(&mut self, decision: &Decision<Frame<'t>>) {
        let (stacks, frames) = (&mut self.room.stacks, decision.frames);
        if stacks.identity_bytes() > MOST_IDENTITY_BYTES + IDENTITY_BYTES_A_FRAME * frames.len() {
            self.kept = 0;
        }
        stacks.keep(if self.kept == 0 { 0 } else { self.kept + 1 });
        for (index, frame) in frames.iter().enumerate().skip(self.kept) {
            let ceiling = frames.get(index + 1).unwrap_or(&decision.call).least;
            let address = frame.rest.as_ptr().addr() as u64;
            let place = [address as u32, (address >> 32) as u32, frame.rest.len() as u32, 0];
            let place = self.frames.intern(place, DONE).0;
            let (id, is_new) = self.frames.intern([place, frame.least, ceiling, 1], DONE);
            if is_new {
                let owner = Callee { least: frame.least, ..Callee::default() };
                *self.frames.value(id) =
                    self.cache.moves().states.of_steps(frame.rest, owner, Some(ceiling));
            }
            stacks.push(index as u32, 0, Resume::State(*self.frames.value(id)));
        }
        self.kept = frames.len();
    }

    /// Fills the record.
    fn search(
        &mut self,
        decision: &Decision<Frame<'t>>,
        driver: &mut dyn Lookahead,
    ) -> Result<(), Stop> {
        let callee = Callee { rule: decision.rule, least: decision.call.least, is_in_test: false };
        let start =
            (self.cache.moves().states.cons(Item::Jump(callee), DONE), decision.seal as u16);
        let mut mode = Mode { read: driver.read(), ..Mode::PLAIN };
        let (mut furthest, mut is_in_lockstep, steps) = (None, false, self.room.steps);
        self.room.answers.clear();
        loop {
            mode.merges_at_once = self.merges_at_once;
            self.room.positions.clear();
            self.room.stacks.keep(self.kept + 1);
            let mut run =
                Run::new(self.tables, self.cache.moves(), &mut self.room, Some(&mut *driver), mode);
            if is_in_lockstep {
                let (mut recognizer, frames) = (Recognizer::new(self.tables), decision.frames);
                let prefix = recognizer.resume(frames, decision.call, decision.seal);
                run.lockstep = Some(Lockstep::new(prefix, recognizer));
            }
            let verdict = match follow_rivals(&mut run, start, mode.merges_at_once) {
                Err(Stop::Exhausted) if run.wants_lockstep() => {
                    (is_in_lockstep, self.room.steps) = (true, steps);
                    continue;
                }
                verdict => verdict?,
            };
            let (position, failed) = run.furthest.unwrap_or((0, EMPTY));
            let path = match verdict {
                Verdict::Agreed(path) => path,
                Verdict::Failed => failed,
                Verdict::Unmerged => {
                    self.merges_at_once = true;
                    continue;
                }
            };
            write_record(&mut run, path, &mut self.scripts, &mut self.record)?;
            match verdict {
                // The actions that a predicate waits for, such as that of a `typedef`, have not run. So first
                // the last predicates are doubted, and then all but those at the decision.
                Verdict::Failed
                    if run.has_asked && !self.record.is_empty() && mode.doubted_from > 1 =>
                {
                    mode.doubted_from = if furthest.is_none() { position.max(1) } else { 1 };
                    furthest = furthest.or(self.record.pop());
                }
                Verdict::Failed => {
                    if let Some(first) = furthest {
                        self.record = Vec::from([first]);
                    }
                    return Ok(());
                }
                _ if !self.record.is_empty() => return Ok(()),
                _ if run.has_paused => return Err(Stop::Paused),
                _ => {
                    debug_assert!(
                        run.first_waiting >= mode.horizon && run.first_waiting < u32::MAX
                    );
                    mode.horizon =
                        mode.horizon.saturating_mul(2).max(run.first_waiting.saturating_add(1));
                }
            }
        }
    }
}

/// Runs until a path accepts or has no rival, or until all have failed or are suspended.
fn follow_rivals(
    run: &mut Run,
    (state, seal): (State, u16),
    merges: bool,
) -> Result<Verdict, Stop> {
    let mut config = run.start(state, seal);
    let mut agreed = None;
    let mut halt = run.check().err().unwrap_or_else(|| run.search(&mut config));
    loop {
        match halt {
            Halt::Stop(Stop::Exhausted) if run.has_paused && !run.wants_lockstep() => {
                return Ok(Verdict::Agreed(EMPTY));
            }
            Halt::Stop(stop) => return Err(stop),
            Halt::Failed => return Ok(agreed.map_or(Verdict::Failed, Verdict::Agreed)),
            Halt::Suspended if !merges && run.has_choices() => return Ok(Verdict::Unmerged),
            Halt::Accepted | Halt::Alone | Halt::Suspended => {}
        }
        let shared = agreed.map_or(config.path, |path| run.room.log.shared(path, config.path));
        if halt != Halt::Suspended {
            return Ok(Verdict::Agreed(shared));
        }
        agreed = Some(shared);
        if run.has_paused {
            run.allow_steps(STEPS_A_TOKEN_IN_PAUSE * (run.room.positions.len() + 64));
        }
        halt = run.suspend(&mut config, shared);
    }
}

/// The decisions on a path, the last first. If a predicate had a say, only the first is kept.
fn write_record(
    run: &mut Run,
    mut path: Path,
    scripts: &mut Vec<ScriptId>,
    record: &mut Vec<u16>,
) -> Result<(), Stop> {
    record.clear();
    run.allow_any_steps();
    if run.has_asked {
        // The first decision is never in a hole, nor in a call that had run before.
        let mut first = None;
        while path != EMPTY {
            let entry;
            (entry, path) = run.room.log.split_last(path);
            if let Entry::Script(script) = entry {
                first = run.moves.scripts.get(script).decision.or(first);
            }
        }
        record.extend(first);
    } else if let Err(Halt::Stop(stop)) = run.unfold(path, scripts) {
        return Err(stop);
    } else {
        record.extend(scripts.iter().filter_map(|&script| run.moves.scripts.get(script).decision));
    }
    Ok(())
}

impl<'t> Searcher<Frame<'t>> for Search<'t> {
    fn choose(
        &mut self,
        decision: Decision<Frame<'t>>,
        driver: &mut dyn Lookahead,
    ) -> Result<usize, Stop> {
        self.kept = self.kept.min(decision.kept);
        if self.record.is_empty() {
            self.mirror(&decision);
            self.search(&decision, driver).inspect_err(|_| self.record.clear())?;
        }
        self.record.pop().map(usize::from).ok_or(Stop::Syntax)
    }
}

//! The depth-first search itself: backtracking over moves, with a stack of choice points.
//!
//! In come a state, a stack and tokens. Out comes the first path that accepts, in the order of the
//! alternatives. What holds meanwhile:
//!
//! - Choice points stand in the order of the present path, so the last is the next to try.
//! - A configuration that was visited has failed, or was suspended, with all that lies beyond it.
//! - No position is entered more than [`HOT`] times before paths merge there.

mod forks;
mod limits;
mod lockstep;
mod merging;
mod predict;
mod questions;
mod readings;
mod unfold;

pub use forks::Cost;
pub use lockstep::Lockstep;

use super::closure::work_out;
use super::failures::Failures;
use super::interner::{Id, Interner, NONE};
use super::log::{EMPTY, Entry, Log, Path};
use super::memo::Memo;
use super::moves::{Action, Move, Moves, Reading, key};
use super::stacks::{NodeId, Resume, Stacks};
use super::states::{DONE, State};
use crate::machine::Stop;
use crate::searcher::Lookahead;
use crate::tables::Tables;
use alloc::vec::Vec;
use merging::{Point, Visit};

/// Plain backtracking is quickest, and comparing stacks is dear. So calls are memoised only at a position that
/// the search has gone back to this often, and paths merge only at one that it has entered this often.
/// Debug builds do both early, so that the short texts of tests get that far.
const WARM: u8 = if cfg!(debug_assertions) { 1 } else { 3 };
const HOT: u8 = if cfg!(debug_assertions) { 6 } else { 100 };

/// A token, and what the search knows of its position.
#[derive(Clone, Copy)]
pub struct Position {
    pub kind: u16,
    /// How often it has been entered, and how often the search has gone back to it.
    heat: u8,
    retries: u8,
    /// The last memoised call that starts here.
    calls: Id,
    /// If it follows an opening bracket: where that closes, and a language that the inside is in. Each is
    /// 0 until it is known.
    closed_at: u32,
    language: u32,
}

impl Position {
    #[inline]
    pub fn new(kind: u16) -> Self {
        Self { kind, heat: 0, retries: 0, calls: NONE, closed_at: 0, language: 0 }
    }
}

/// Where the search stands.
#[derive(Clone, Copy)]
pub struct Config {
    pub state: State,
    pub stack: NodeId,
    pub position: u32,
    /// The group of the non-associative operator whose right operand ends here, or 0.
    pub seal: u16,
    pub path: Path,
}

#[derive(Clone, Copy)]
enum Retry {
    Alternative(u32),
    /// An end of a complete call.
    End(Id),
    /// A path that was deferred in this state.
    Resume(State),
    /// Nothing, but this call is then exhausted.
    Finish(Id),
    /// Nothing, but this attempt has then failed.
    Learn(u32),
    /// Nothing, and the run has failed.
    GiveUp,
}

#[derive(Clone, Copy)]
struct ChoicePoint {
    retry: Retry,
    stack: NodeId,
    position: u32,
    seal: u16,
    path: Path,
    /// How many nodes this and the earlier choice points need.
    protected: u32,
}

/// Why a path does not go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Failed,
    Accepted,
    /// It needs a token that has not come yet, or a predicate beyond the horizon.
    Suspended,
    /// It has read all that any path has seen, and has no rival left.
    Alone,
    Stop(Stop),
}

/// The room that a search works in. The next one uses it again.
#[derive(Default)]
pub struct Room {
    pub positions: Vec<Position>,
    pub stacks: Stacks,
    pub log: Log,
    memo: Memo,
    failures: Failures,
    choices: Vec<ChoicePoint>,
    /// The paths that wait before a second reading, and the tokens at which one may. Both are by position.
    deferred: Vec<Config>,
    contested: Vec<u32>,
    open_brackets: Vec<u32>,
    /// What is known of positions: more languages of brackets, and the outcomes of `&x` and `!x`.
    facts: Interner,
    /// What predicates have said. It outlasts the runs of one search.
    pub answers: Interner,
    /// All steps of this parse.
    pub steps: usize,
    /// By rule, if anyone asks.
    pub costs: Vec<Cost>,
}

/// How far a run may go, and what it believes.
#[derive(Clone, Copy)]
pub struct Mode {
    /// A predicate at this position or a later one suspends its path.
    pub horizon: u32,
    /// A predicate at this position or a later one may say anything.
    pub doubted_from: u32,
    /// Whether paths merge as soon as they meet, and not only at hot positions.
    pub merges_at_once: bool,
    /// The tokens before the first position.
    pub read: usize,
}

impl Mode {
    pub const PLAIN: Self =
        Self { horizon: 1, doubted_from: u32::MAX, merges_at_once: false, read: 0 };
}

pub struct Run<'a, 't> {
    tables: &'t Tables<'t>,
    pub moves: &'a mut Moves,
    pub room: &'a mut Room,
    /// Without one, all tokens are in the room already.
    driver: Option<&'a mut dyn Lookahead>,
    mode: Mode,
    /// How many nodes the choice points need, and how many the deferred paths do.
    protected: u32,
    kept_nodes: u32,
    /// Paths merge at a position that is hotter than this.
    merges_from: u8,
    /// The same, while no path is being deferred.
    usually_merges_from: u8,
    /// Failures are memoised at a position that is hotter than this.
    learns_from: u8,
    /// The position at which deferred paths have gone on last.
    released: Option<u32>,
    deferrals: usize,
    /// With this, no path is deferred.
    pub lockstep: Option<Lockstep<'t>>,
    /// How many runs it is inside, and how many of them test a `&x` or a `!x`. The others fill holes.
    nesting: u8,
    tests: u8,
    /// The count of steps at which to look at the limits again, and that of nodes.
    next_check: usize,
    next_measure: usize,
    /// A lower limit on the count of steps than the usual one.
    most_steps: usize,
    /// The count of steps when it began.
    first_step: usize,
    /// How many paths have been deferred or suspended.
    interruptions: u32,
    has_suspended: bool,
    /// Whether the driver has paused, and the first position at which a predicate had to wait.
    pub has_paused: bool,
    pub first_waiting: u32,
    pub has_asked: bool,
    /// The position and the path of the first of the failures that came furthest, if there is a driver.
    pub furthest: Option<(u32, Path)>,
}

impl<'a, 't> Run<'a, 't> {
    /// The room's nodes are the stack to start on.
    pub fn new(
        tables: &'t Tables<'t>,
        moves: &'a mut Moves,
        room: &'a mut Room,
        driver: Option<&'a mut dyn Lookahead>,
        mode: Mode,
    ) -> Self {
        room.log.clear(4 * room.positions.len());
        room.memo.clear();
        room.failures.clear();
        room.choices.clear();
        room.facts.clear();
        room.deferred.clear();
        room.contested.clear();
        Self {
            protected: room.stacks.len() as u32,
            first_step: room.steps,
            next_check: room.steps + limits::STEPS_BETWEEN_CHECKS,
            next_measure: room.stacks.len() + limits::LEAST_HEIGHT,
            tables,
            moves,
            room,
            driver,
            mode,
            nesting: 0,
            tests: 0,
            most_steps: usize::MAX,
            kept_nodes: 0,
            merges_from: if mode.merges_at_once { 0 } else { HOT },
            usually_merges_from: if mode.merges_at_once { 0 } else { HOT },
            released: None,
            learns_from: if cfg!(debug_assertions) { HOT } else { u8::MAX },
            deferrals: 0,
            lockstep: None,
            interruptions: 0,
            has_suspended: false,
            has_paused: false,
            first_waiting: u32::MAX,
            has_asked: false,
            furthest: None,
        }
    }

    /// The first configuration, with the choice point that ends the run.
    pub fn start(&mut self, state: State, seal: u16) -> Config {
        let config = Config { state, stack: self.protected - 1, position: 0, seal, path: EMPTY };
        self.push_choice(Retry::GiveUp, &config);
        config
    }

    /// Goes on, and back where a path fails, until one halts for another reason or none is left.
    pub fn search(&mut self, config: &mut Config) -> Halt {
        let mut at = *config;
        let halt = loop {
            let Err(halt) = self.advance(&mut at);
            if halt != Halt::Failed {
                break halt;
            } else if self.driver.is_some()
                && self.nesting == 0
                && self.furthest.is_none_or(|(position, _)| position < at.position)
            {
                self.furthest = Some((at.position, at.path));
                self.room.log.pin();
            }
            if let Err(halt) = self.backtrack(&mut at) {
                break halt;
            }
        };
        *config = at;
        halt
    }

    /// Follows one path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, at: &mut Config) -> Result<core::convert::Infallible, Halt> {
        loop {
            self.room.steps += 1;
            let kind = match self.room.positions.get(at.position as usize) {
                Some(position) => position.kind,
                None if self.is_alone() => return Err(Halt::Alone),
                None if self.nesting > 0
                    && self.room.stacks.is_spent(at.state, at.stack, self.moves) =>
                {
                    return Err(Halt::Accepted);
                }
                None => self.load(at.position)?,
            };
            let mut found = *self.moves.get(key(at.state, at.seal, kind));
            while found.action == Action::Peek {
                let kind = self.kind_at(at.position + found.below)?;
                found = *self.moves.get(key(found.target, 0, kind));
            }
            if found.action == Action::Unknown {
                found = self.new_move(at.state, at.seal, at.position)?;
            }
            if found.action == Action::Fail {
                return Err(Halt::Failed);
            } else if found.reading != Reading::Only {
                self.weigh(*at, found.reading)?;
            }
            at.path = self.room.log.add(at.path, Entry::Script(found.script));
            if found.below != DONE {
                at.stack = self.push(at.stack, Resume::State(found.below))?;
            }
            if found.action == Action::Return {
                at.seal = found.target as u16;
                self.pop(at)?;
            } else if found.action == Action::Shift {
                let heat = self.warm(at.position);
                (at.state, at.position, at.seal) = (found.target, at.position + 1, 0);
                if heat > self.merges_from
                    && self.visit(*at, Point::AfterToken, heat) != Visit::First
                {
                    return Err(Halt::Failed);
                }
            } else if found.action == Action::Fork {
                at.seal = found.seal;
                self.fork(at, found.target)?;
            } else if found.action == Action::Open {
                self.open(at, found.target)?;
            } else {
                *at = self.ask(Config { seal: found.seal, ..*at }, found.target)?;
            }
        }
    }

    /// Counts one more visit, and gives their number.
    #[inline]
    fn warm(&mut self, position: u32) -> u8 {
        let heat = &mut self.room.positions[position as usize].heat;
        *heat = heat.saturating_add(1);
        *heat
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, parent: NodeId, resume: Resume) -> Result<NodeId, Halt> {
        let node = self.room.stacks.push(parent, self.protected, resume);
        if node as usize >= self.next_measure {
            self.measure(node)?;
        }
        Ok(node)
    }

    /// Goes on in the next state on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self, at: &mut Config) -> Result<(), Halt> {
        loop {
            let node = self.room.stacks.return_to(at.stack, self.room.failures.clock());
            at.stack = node.parent;
            match node.resume {
                Resume::State(state) => at.state = state,
                Resume::Close { bracket, start, choices } => {
                    at.state = self.close(bracket, start, at.position, choices)?;
                }
                Resume::Call { call, is_isolated } => {
                    if self.room.memo.add_end(call, at.position, at.seal, at.path) {
                        self.room.log.pin();
                    } else if is_isolated {
                        return Err(Halt::Failed);
                    } else if !self.learns_at(self.room.positions[at.position as usize].heat) {
                        self.room.failures.spoil();
                        return Err(Halt::Failed);
                    }
                    // An end that is not new goes on to the next merge, which knows what its failure depends on.
                    continue;
                }
                Resume::Accept(Some(end)) if end != at.position => return Err(Halt::Failed),
                Resume::Accept(_) => return Err(Halt::Accepted),
            }
            return Ok(());
        }
    }

    /// After an opening bracket: goes into it, or over it if its inside is known to be right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, at: &mut Config, bracket: u32) -> Result<(), Halt> {
        let (wanted, start) = (self.moves.brackets[bracket as usize], at.position + 1);
        at.seal = 0;
        if let Some(&Position { closed_at: end, language: language @ 1.., .. }) =
            self.room.positions.get(start as usize)
            && (language == wanted.language
                || self.room.facts.get([0, start, wanted.language, 0]).is_some())
        {
            at.path = self.room.log.add(at.path, Entry::Start(start));
            at.path = self.room.log.add(at.path, Entry::Hole(bracket));
            (at.state, at.position) = (wanted.after, end);
        } else {
            let choices = self.room.choices.len() as u32;
            at.stack = self.push(at.stack, Resume::Close { bracket, start, choices })?;
            (at.state, at.position) = (wanted.inside, start);
        }
        Ok(())
    }

    /// An inside is balanced, so all its parses end at one token. None but the first can matter, and the
    /// choice points in it are cut. Gives the state that comes next.
    #[inline]
    fn close(&mut self, bracket: u32, start: u32, end: u32, choices: u32) -> Result<State, Halt> {
        let wanted = self.moves.brackets[bracket as usize];
        if self.room.positions[end as usize].kind != wanted.close {
            return Err(Halt::Failed);
        } else if self.is_contested_in(start, end) {
            return Ok(wanted.after);
        }
        let first = &mut self.room.positions[start as usize];
        if first.language == 0 {
            (first.closed_at, first.language) = (end, wanted.language);
        } else {
            debug_assert_eq!(first.closed_at, end, "a bracket closes at one place");
            self.room.facts.intern([0, start, wanted.language, 0], 0);
        }
        self.cut(choices as usize);
        Ok(wanted.after)
    }

    /// Works out a move that is not in the cache.
    #[cold]
    #[inline(never)]
    fn new_move(&mut self, state: State, seal: u16, position: u32) -> Result<Move, Halt> {
        let mut ahead = Vec::from([(0, self.kind_at(position)?)]);
        let mut wanted = key(state, seal, ahead[0].1);
        loop {
            let mut found = *self.moves.get(wanted);
            if found.action == Action::Unknown {
                found = work_out(self.tables, self.moves, (state, seal), &ahead);
                found = self.moves.insert(wanted, found);
            }
            if found.action != Action::Peek {
                return Ok(found);
            }
            let kind = self.kind_at(position + found.below)?;
            ahead.push((found.below, kind));
            wanted = key(found.target, 0, kind);
        }
    }

    #[inline]
    fn kind_at(&mut self, position: u32) -> Result<u16, Halt> {
        match self.room.positions.get(position as usize) {
            Some(known) => Ok(known.kind),
            None => self.load(position),
        }
    }

    #[inline(never)]
    fn load(&mut self, position: u32) -> Result<u16, Halt> {
        while self.room.positions.len() <= position as usize {
            let distance = self.room.positions.len();
            let kind = match self.driver.as_mut().map_or(Ok(0), |driver| driver.peek(distance)) {
                Ok(kind) => kind,
                Err(Stop::Paused) => {
                    self.has_paused = true;
                    return Err(Halt::Suspended);
                }
                Err(stop) => return Err(Halt::Stop(stop)),
            };
            self.room.positions.push(Position::new(kind));
        }
        self.check_now_and_then()?;
        Ok(self.room.positions[position as usize].kind)
    }

    /// Whether the machine may as well take over.
    fn is_alone(&self) -> bool {
        self.room.choices.len() == 1
            && self.driver.is_some()
            && !self.has_suspended
            && self.room.deferred.is_empty()
            && !self.room.positions.is_empty()
    }

    /// A run of its own from a state, over this stack, until the state is done. Gives its path, if any.
    fn nested(&mut self, from: Config, end: Option<u32>) -> Result<Option<Path>, Halt> {
        let choices = self.room.choices.len();
        let mut config = Config { stack: self.push(from.stack, Resume::Accept(end))?, ..from };
        self.room.log.pin();
        self.push_choice(Retry::GiveUp, &config);
        self.nesting += 1;
        let halt = self.search(&mut config);
        self.nesting -= 1;
        self.cut(choices);
        match halt {
            Halt::Accepted => Ok(Some(config.path)),
            Halt::Failed => Ok(None),
            _ => Err(halt),
        }
    }
}

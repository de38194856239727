//! The stack machine. A [`Driver`] gives it tokens and does something with its moves.

use crate::list::push;
use crate::searcher::{Decision, Lookahead, Searcher};
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::{ASK, Choice, Frame, Op, Rule, Tables, branch};
use crate::{Error, Span};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::hint::black_box;

impl Stop {
    /// The error, if the machine has stopped at a limit before the token with this span.
    pub fn limit<E>(self, source: Source, next: Span) -> Option<Error<E>> {
        match self {
            Self::TooDeep => Some(Error::too_deep(source, next)),
            Self::Exhausted => Some(Error::unlocated_too_ambiguous(next).located(source)),
            _ => None,
        }
    }
}

/// A marker with the slots that it works on.
#[derive(Clone, Copy, Debug)]
pub struct Reduction {
    pub marker: u32,
    pub inputs: usize,
    pub slots_above: usize,
    pub values_above: usize,
}

impl Reduction {
    #[inline]
    pub fn on_top(marker: u32, inputs: usize) -> Self {
        Self { marker, inputs, slots_above: 0, values_above: 0 }
    }

    #[inline]
    pub fn of(op: Op) -> Option<Self> {
        let (marker, inputs, slots, values) = match op {
            Op::Reduce(marker, inputs) => (marker, inputs, 0, 0),
            Op::Delayed(marker, inputs, slots, values) => (marker, inputs, slots, values),
            _ => return None,
        };
        Some(Self {
            marker,
            inputs: inputs.into(),
            slots_above: slots.into(),
            values_above: values.into(),
        })
    }

    /// Its inputs in a stack of this many slots.
    #[inline]
    #[must_use]
    pub fn range(self, slots: usize) -> core::ops::Range<usize> {
        slots - self.slots_above - self.inputs..slots - self.slots_above
    }
}

#[allow(clippy::missing_errors_doc, reason = "each error is the reason to stop")]
pub trait Driver<'t> {
    /// The kind of the token this far after the next one.
    fn peek(&mut self, distance: usize) -> Result<u16, Stop>;

    /// Reads the next token, which stands for `wanted`. The tables are passed, not kept, so that the
    /// compiler can see them as constants.
    fn shift(&mut self, wanted: u16, keeps_value: bool, tables: &Tables);

    #[inline]
    fn reduce(&mut self, _reduction: Reduction, _tables: &Tables) -> Result<(), Stop> {
        Ok(())
    }

    /// A driver that cannot ask predicates pauses at the first.
    fn test(&mut self, _predicate: u32) -> Result<bool, Stop> {
        Err(Stop::Paused)
    }

    /// How many tokens have been read. Only a search asks.
    fn read(&self) -> usize;

    /// For a search: what the predicate says now of a token that has been peeked at.
    fn test_ahead(&mut self, _predicate: u32, _distance: usize) -> bool {
        true
    }

    /// Whether an alternative of one token may run without a frame. Its steps are then compiled twice.
    #[inline]
    fn spares_frames(&self) -> bool {
        false
    }

    /// Runs such an alternative. The next token is of this very kind.
    #[inline]
    fn shift_and_reduce(
        &mut self,
        kind: u16,
        keeps_value: bool,
        marker: u32,
        tables: &Tables,
    ) -> Result<(), Stop> {
        self.shift(kind, keeps_value, tables);
        self.reduce(Reduction::on_top(marker, 1), tables)
    }

    /// The call at the start of `caller`, over `frames` others, takes this alternative.
    #[inline]
    fn chose(&mut self, _caller: Frame<'t>, _frames: usize, _rule: u32, _alternative: usize) {}

    /// An alternative has ended, and this many frames are left under the open one.
    #[inline]
    fn returned(&mut self, _frames: usize) {}
}

/// A driver, as a search sees it.
struct Ahead<'a, 't>(&'a mut dyn Driver<'t>);

impl Lookahead for Ahead<'_, '_> {
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        self.0.peek(distance)
    }

    fn read(&self) -> usize {
        self.0.read()
    }

    fn test_ahead(&mut self, predicate: u32, distance: usize) -> bool {
        self.0.test_ahead(predicate, distance)
    }
}

pub struct Control<'t> {
    pub top: Frame<'t>,
    pub frames: Vec<Frame<'t>>,
    /// The group of the non-associative operator whose right operand ends here, or 0.
    pub seal: u32,
    /// It remembers the tokens that it has seen, so whoever edits them or the frames drops it.
    pub searcher: Option<Box<dyn Searcher<Frame<'t>> + 't>>,
    /// The fewest frames that there have been since the last search.
    kept: usize,
}

impl<'t> Control<'t> {
    #[must_use]
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        let frame = |rest| Frame { rest, least: 0, depth: 0 };
        Self {
            top: frame(&tables.entries[entry..=entry]),
            frames: vec![frame(&[Op::Expect(0)])],
            seal: 0,
            searcher: None,
            kept: 0,
        }
    }

    #[inline]
    pub fn run(&mut self, tables: &'t Tables<'t>, driver: &mut impl Driver<'t>) -> Stop {
        loop {
            let stop = self.run_to_search(tables, driver);
            if stop != Stop::Search || tables.search.is_none() {
                return stop;
            } else if let Err(stop) = self.search(tables, driver) {
                return stop;
            }
        }
    }

    /// After [`Stop::Search`]: makes the call that the machine stands before, and gives its alternative.
    #[inline(never)]
    pub fn search(
        &mut self,
        tables: &'t Tables<'t>,
        driver: &mut dyn Driver<'t>,
    ) -> Result<usize, Stop> {
        let (caller, frames) = (self.top, self.frames.len());
        let ((&op, rest), new) =
            caller.rest.split_first().zip(tables.search).ok_or(Stop::Syntax)?;
        let (id, least, keeps_frame) = caller.callee(op).ok_or(Stop::Syntax)?;
        let rule = &tables.rules[id as usize];
        let frame = Frame { rest: &[], least, depth: caller.depth + u32::from(rule.is_counted) };
        self.frames.extend(keeps_frame.then_some(Frame { rest, ..caller }));
        let searcher = self.searcher.get_or_insert_with(|| new(tables));
        let call = Frame { rest: &caller.rest[..1], ..frame };
        let decision =
            Decision { rule: id, call, seal: self.seal, frames: &self.frames, kept: self.kept };
        let found = searcher.choose(decision, &mut Ahead(driver));
        self.frames.truncate(if found.is_ok() { usize::MAX } else { frames });
        self.kept = self.frames.len();
        let alternative = found?;
        driver.chose(caller, frames, id, alternative);
        self.top = Frame { rest: rule.alternatives[alternative], ..frame };
        Ok(alternative)
    }

    #[inline]
    pub fn run_to_search(&mut self, tables: &'t Tables<'t>, driver: &mut impl Driver<'t>) -> Stop {
        let mut top = self.top;
        let Err(stop) = self.run_from(&mut top, tables, driver);
        self.top = top;
        stop
    }

    #[allow(clippy::inline_always, reason = "it keeps the open frame in registers")]
    #[inline(always)]
    fn run_from(
        &mut self,
        top: &mut Frame<'t>,
        tables: &'t Tables<'t>,
        driver: &mut impl Driver<'t>,
    ) -> Result<Infallible, Stop> {
        // Tokens, markers and then a call or a return: steps mostly come in this order, and tests in a
        // row cost less than a jump for each.
        loop {
            while let [op @ (Op::Expect(wanted) | Op::Keep(wanted)), rest @ ..] = top.rest {
                if !tables.accepts(driver.peek(0)?, *wanted) {
                    return Err(Stop::Syntax);
                }
                driver.shift(*wanted, matches!(op, Op::Keep(_)), tables);
                (self.seal, top.rest) = (0, rest);
            }
            loop {
                if let [Op::Reduce(marker, inputs), rest @ ..] = top.rest {
                    top.rest = rest;
                    driver.reduce(Reduction::on_top(*marker, usize::from(*inputs)), tables)?;
                } else if top.rest.is_empty() {
                    let Some(caller) = self.frames.pop() else { return Err(Stop::Accepted) };
                    *top = caller;
                    if tables.search.is_some() {
                        self.kept = self.kept.min(self.frames.len());
                    }
                    driver.returned(self.frames.len());
                } else {
                    break;
                }
            }
            match top.rest {
                [Op::Call(rule), rest @ ..] => {
                    let mut callee = *top;
                    self.open(&mut callee, (*rule, 0, true), tables, driver)?;
                    if driver.spares_frames()
                        && let [op @ (Op::Expect(kind) | Op::Keep(kind)), Op::Reduce(marker, 1)] =
                            callee.rest
                        && driver.peek(0)? == *kind
                    {
                        (self.seal, top.rest) = (0, rest);
                        driver.shift_and_reduce(
                            *kind,
                            matches!(op, Op::Keep(_)),
                            *marker,
                            tables,
                        )?;
                    } else {
                        push(&mut self.frames, Frame { rest, ..*top });
                        *top = callee;
                    }
                }
                [Op::Jump(rule), ..] => {
                    self.open(top, (*rule, top.least, false), tables, driver)?;
                }
                [Op::Expect(_) | Op::Keep(_), ..] | [] => {}
                [op, rest @ ..] => {
                    self.top = *top;
                    let stepped = self.rare_step(*op, rest, tables, driver);
                    *top = self.top;
                    stepped?;
                }
            }
        }
    }

    /// Replaces `top`, which starts with a call, with the alternative that is called.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(
        &self,
        top: &mut Frame<'t>,
        (id, least, keeps_frame): (u32, u32, bool),
        tables: &'t Tables<'t>,
        driver: &mut impl Driver<'t>,
    ) -> Result<(), Stop> {
        let (rule, mut depth) = (&tables.rules[id as usize], top.depth);
        // No jump is to a rule that counts.
        if keeps_frame {
            depth += u32::from(rule.is_counted);
            if depth as usize > tables.max_depth {
                return Err(Stop::TooDeep);
            }
        }
        let alternative = rule.at_level(choose(rule, driver)?, least);
        driver.chose(*top, self.frames.len(), id, alternative);
        *top = Frame { rest: steps_of(rule, alternative), least, depth };
        Ok(())
    }

    /// The uncommon steps. They stay out of line, so that the main loop needs no jump table, and its
    /// reductions are compiled for the top of the stack alone.
    #[inline(never)]
    fn rare_step(
        &mut self,
        op: Op,
        rest: &'t [Op],
        tables: &'t Tables<'t>,
        driver: &mut impl Driver<'t>,
    ) -> Result<(), Stop> {
        let mut top = self.top;
        match op {
            Op::Operand(rule, least) => {
                self.open(&mut top, (rule, least, true), tables, driver)?;
                push(&mut self.frames, Frame { rest, ..self.top });
                self.top = top;
                return Ok(());
            }
            Op::Require(predicate) if !driver.test(predicate)? => return Err(Stop::Syntax),
            Op::Unsealed(group) if self.seal == group => return Err(Stop::Syntax),
            Op::Seal(group) => self.seal = group,
            _ => {}
        }
        self.top.rest = rest;
        match Reduction::of(op) {
            Some(delayed @ Reduction { slots_above: 1.., .. }) => driver.reduce(delayed, tables),
            _ => Ok(()),
        }
    }
}

/// Lists and options have two alternatives. A predicted branch picks one without waiting for the cell of the
/// table, and the empty `black_box` keeps the compiler from making an index of that branch again.
#[cfg_attr(not(debug_assertions), inline(always))]
fn steps_of<'t>(rule: &'t Rule<'t>, alternative: usize) -> &'t [Op] {
    match (alternative, rule.alternatives) {
        (0, [first, ..]) => {
            black_box(());
            first
        }
        (1, [_, second, ..]) => {
            black_box(());
            second
        }
        _ => rule.alternatives[alternative],
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn choose<'t>(rule: &'t Rule<'t>, driver: &mut impl Driver<'t>) -> Result<usize, Stop> {
    if !rule.row.is_empty()
        && let Some(&cell) = rule.row.get(usize::from(driver.peek(0)?))
        && cell != ASK
    {
        return Ok(cell.into());
    }
    if let Choice::Take(only) = rule.choice { Ok(only) } else { walk(&rule.choice, driver) }
}

#[cold]
#[inline(never)]
fn walk<'t>(mut choice: &'t Choice<'t>, driver: &mut impl Driver<'t>) -> Result<usize, Stop> {
    loop {
        choice = match *choice {
            Choice::Take(alternative) => return Ok(alternative),
            Choice::Fail => return Err(Stop::Syntax),
            Choice::Search(_) | Choice::Ahead(..) => return Err(Stop::Search),
            Choice::Peek(distance, branches, otherwise) => {
                branch(driver.peek(distance)?, branches, otherwise)
            }
            Choice::Test(predicate, holds, _) if driver.test(predicate)? => holds,
            Choice::Test(_, _, otherwise) => otherwise,
        };
    }
}

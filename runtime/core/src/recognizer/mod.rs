//! Tells, a token at a time, whether some valid input starts with the tokens so far.
//!
//! This is generalised LL: a *thread* stands for each open alternative, and all go on in lockstep on a
//! graph-structured stack. The work is polynomial where the grammar forks and linear where it does not. A
//! thread forks where a decision is searched, asks a predicate whose answer is not known, or looks at a token
//! that has not come yet. In the last case the tokens since are *held*, and read again when that one comes.

mod expected;
mod graph;
mod single;
mod step;
mod trial;

use crate::answers::Answers;
use crate::tables::{Frame, Op, Tables};
use alloc::vec::Vec;
use core::any::Any;
use graph::{Graph, Link, NOTHING, Thread};
use step::Transition;

/// The steps that a recognizer has in reserve, and those that it gains with each token.
const RESERVE: usize = 20_000_000;
const STEPS_A_TOKEN: usize = 5_000;

/// Fewer threads than this are not searched for equal ones.
const LEAST_CROWD: usize = 16;

/// A token, as far as the recognizer cares.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub kind: u16,
    /// Its number in the text, under which [`Answers`] are found.
    pub number: usize,
}

impl Terminal {
    /// Numbers that no token of a text has. Under the last, a predicate's answer is supposed for a moment.
    const UNNUMBERED: usize = usize::MAX;
    const FIRST_READING: usize = usize::MAX - 1;
    pub(crate) const SUPPOSED: usize = usize::MAX - 2;

    /// A token that may not be read in its second way, as a soft keyword would be as a name.
    #[must_use]
    pub fn first_reading(kind: u16) -> Self {
        Self { kind, number: Self::FIRST_READING }
    }

    fn is_first_reading(self) -> bool {
        self.number == Self::FIRST_READING
    }
}

impl From<u16> for Terminal {
    /// A token of which no predicate's answer is known.
    fn from(kind: u16) -> Self {
        Self { kind, number: Self::UNNUMBERED }
    }
}

/// The state after some tokens. A copy is a snapshot, good until its recognizer next frees memory.
#[derive(Clone, Copy)]
pub struct ConfigSet {
    /// Where the threads stand before the held tokens.
    threads: Link,
    /// The last tokens, fewer than the lookahead, as a stretch of the graph's terminals.
    first_held: u32,
    held: u32,
}

#[derive(Clone)]
pub struct Recognizer<'t> {
    pub tables: &'t Tables<'t>,
    pub answers: Answers,
    graph: Graph<'t>,
    step: Transition<'t>,
    /// The held tokens and the new ones.
    window: Vec<Terminal>,
    /// The steps left, or `None` once they have run out.
    fuel: Option<usize>,
    /// The number of threads at which equal ones are next merged.
    crowd: usize,
    forking: Option<Forking>,
}

/// [`Recognizer::read_all`] for a grammar in which threads fork.
#[derive(Clone, Copy)]
struct Forking(fn(&mut Recognizer, ConfigSet, &[Terminal]) -> (ConfigSet, usize));

/// What `Tables::forking` holds.
#[must_use]
pub fn forking() -> &'static dyn Any {
    static FORKING: Forking =
        Forking(|recognizer, prefix, tokens| recognizer.read_forking(prefix, tokens));
    &FORKING
}

/// How far a run through the window came.
struct Run {
    read: usize,
    /// The threads after the last token that was read.
    threads: Link,
    /// The last place that was reached without a guess at a token, with its threads.
    settled: (usize, Link),
    /// The same, without a look at any later token.
    independent: (usize, Link),
    /// How many tokens have been looked at.
    seen: usize,
}

impl<'t> Recognizer<'t> {
    #[must_use]
    pub fn new(tables: &'t Tables<'t>) -> Self {
        Self {
            tables,
            answers: Answers::default(),
            graph: Graph::new(),
            step: Transition::default(),
            window: Vec::new(),
            fuel: Some(RESERVE),
            crowd: LEAST_CROWD,
            forking: tables.forking.and_then(|part| part().downcast_ref()).copied(),
        }
    }

    /// The empty prefix of this entry point.
    pub fn start(&mut self, entry: usize) -> ConfigSet {
        let frame = |rest| Frame { rest, least: 0, depth: 0 };
        self.resume(&[frame(&[Op::Expect(0)])], frame(&self.tables.entries[entry..=entry]), 0)
    }

    /// The state of a machine in the alternative `top`, over these callers.
    pub fn resume(&mut self, callers: &[Frame<'t>], top: Frame<'t>, seal: u32) -> ConfigSet {
        let mut threads = NOTHING;
        for index in 0..=callers.len() {
            let &Frame { rest, least, .. } = callers.get(index).unwrap_or(&top);
            if threads != NOTHING {
                self.graph[threads].ceiling = least;
            }
            threads =
                self.graph.add(Thread { rest, least, seal, callers: threads, ..Thread::NONE });
        }
        ConfigSet { threads, first_held: 0, held: 0 }
    }

    /// The prefix with one more token, if some valid input starts with that. Kind 0 ends the input.
    pub fn read(&mut self, prefix: ConfigSet, token: impl Into<Terminal>) -> Option<ConfigSet> {
        let (longer, read) = self.read_all(prefix, &[token.into()]);
        (read == 1).then_some(longer)
    }

    /// The same, when only the answer is wanted.
    pub fn fits(&mut self, prefix: ConfigSet, token: impl Into<Terminal>) -> bool {
        let mark = self.graph.mark();
        let fits = self.read(prefix, token).is_some();
        self.graph.release(mark);
        fits
    }

    /// The prefix with as many of the tokens as fit, and their number.
    pub fn read_all(&mut self, prefix: ConfigSet, tokens: &[Terminal]) -> (ConfigSet, usize) {
        match self.forking {
            Some(Forking(read)) => read(self, prefix, tokens),
            None => self.read_singly(prefix, tokens),
        }
    }

    fn read_forking(&mut self, prefix: ConfigSet, tokens: &[Terminal]) -> (ConfigSet, usize) {
        let held = prefix.held as usize;
        self.load(prefix, tokens);
        let all = self.run((0, prefix.threads), self.window.len());
        if all.read == self.window.len() {
            return (self.hold(all.settled, all.read), tokens.len());
        } else if all.seen <= all.read + 1 && all.independent.0 == all.read && all.read >= held {
            return (self.hold(all.independent, all.read), all.read - held);
        }
        // A decision that saw the bad token may have failed before it.
        let (mut settled, mut read) = (all.independent, all.independent.0.max(held));
        while read + 1 < self.window.len() {
            let run = self.run(settled, read + 1);
            if run.read <= read {
                break;
            }
            (settled, read) = (run.settled, run.read);
        }
        (self.hold(settled, read), read - held)
    }

    /// Whether the work has passed its limit, which takes a very ambiguous grammar. No token fits after that.
    #[must_use]
    pub fn is_exhausted(&self) -> bool {
        self.fuel.is_none()
    }

    /// How many threads it holds, garbage included.
    #[must_use]
    pub fn threads(&self) -> usize {
        self.graph.end() as usize
    }

    /// The steps that the last token took.
    #[must_use]
    pub fn last_work(&self) -> usize {
        self.step.work
    }

    /// Frees memory once enough has gathered. Only these prefixes stay good.
    pub fn collect_garbage<'a>(&mut self, kept: impl IntoIterator<Item = &'a mut ConfigSet>) {
        if self.graph.is_collection_due() {
            self.graph.collect(&mut kept.into_iter());
        }
    }

    fn load(&mut self, prefix: ConfigSet, tokens: &[Terminal]) {
        self.window.clear();
        if prefix.held > 0 {
            self.window.extend_from_slice(self.graph.held(prefix));
        }
        self.window.extend_from_slice(tokens);
    }

    fn hold(&mut self, (settled, threads): (usize, Link), read: usize) -> ConfigSet {
        self.graph.prefix(threads, &self.window[settled..read])
    }

    /// Reads the window from a place in it, as if only its first `known` tokens had come.
    fn run(&mut self, from: (usize, Link), known: usize) -> Run {
        let (read, threads) = from;
        let mut run = Run { read, threads, settled: from, independent: from, seen: 0 };
        while run.read < known
            && let Some(fuel) = self.fuel
        {
            let (ahead, fuel) = (&self.window[run.read..known], RESERVE.min(fuel + STEPS_A_TOKEN));
            let Self { tables, answers, graph, step, .. } = self;
            let threads = step.take(tables, answers, graph, run.threads, ahead, fuel);
            self.fuel = fuel.checked_sub(step.work);
            run.seen = run.seen.max(run.read + step.seen);
            if threads == NOTHING || self.fuel.is_none() {
                break;
            }
            if self.step.survivors > self.crowd {
                self.merge_equal(threads);
            }
            (run.read, run.threads) = (run.read + 1, threads);
            if run.seen <= known {
                run.settled = (run.read, threads);
            }
            if run.seen <= run.read {
                run.independent = run.settled;
            }
        }
        run
    }
}

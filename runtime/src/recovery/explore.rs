//! Tries tokens on the machine without moving it.
//!
//! Where a decision needs a token that is not given, or a predicate, every way is tried. So a prefix
//! gets through exactly if some valid input starts with it.

use crate::machine::{Control, Frame};
use crate::tables::{Choice, Op, Rule, Tables, branch};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// How far a search gets that reads the end of input.
pub const ACCEPTED: usize = usize::MAX;
/// The most steps that a completion takes for each of its tokens.
const STEPS_A_TOKEN: usize = 256;

/// A state of the machine. Its stack is some frames of its own over the lowest ones of the machine.
#[derive(Clone, Copy)]
pub struct Thread {
    top: Frame,
    /// One more than the index of its highest own frame, or 0.
    own: usize,
    shared: usize,
    seal: u32,
    /// The tokens that it has read in this search.
    read: usize,
}

impl Thread {
    pub fn new(top: Frame, shared: usize, seal: u32) -> Self {
        Self { top, own: 0, shared, seal, read: 0 }
    }
}

pub struct Explorer<'a> {
    tables: &'static Tables,
    control: &'a Control,
    /// What predicates have said at the machine's next token.
    outcomes: &'a [(u32, bool)],
    /// Each frame with the `own` under it.
    frames: Vec<(Frame, usize)>,
    pending: Vec<Thread>,
    /// The forks of this search. Paths that meet again go on as one.
    forked: BTreeSet<(usize, u32, usize, usize, u32, usize)>,
    alternatives: Vec<usize>,
    /// The kinds that threads of the last search asked for after its last token.
    wanted: Vec<u16>,
    /// Where the last search found a non-associative operator chained.
    pub chained_at: Option<usize>,
    /// Whether any search has come to a predicate before its first token.
    pub has_met_predicate: bool,
}

impl<'a> Explorer<'a> {
    pub fn new(tables: &'static Tables, control: &'a Control, outcomes: &'a [(u32, bool)]) -> Self {
        Self {
            tables,
            control,
            outcomes,
            frames: Vec::new(),
            pending: Vec::new(),
            forked: BTreeSet::new(),
            alternatives: Vec::new(),
            wanted: Vec::new(),
            chained_at: None,
            has_met_predicate: false,
        }
    }

    /// The machine as it stands.
    pub fn here(&self) -> Thread {
        Thread::new(self.control.top, self.control.frames.len(), self.control.seal)
    }

    /// How many of the tokens can be read, up to `goal`, or [`ACCEPTED`].
    pub fn reach(&mut self, from: Thread, tokens: &[u16], goal: usize) -> usize {
        let kept = self.frames.len();
        let reach = self.search(from, tokens, goal).read;
        self.frames.truncate(kept);
        reach
    }

    pub fn is_viable(&mut self, from: Thread, tokens: &[u16]) -> bool {
        self.reach(from, tokens, tokens.len()) >= tokens.len()
    }

    /// The kinds that can come after the tokens, sorted.
    pub fn expected(&mut self, tokens: &[u16]) -> Vec<u16> {
        self.reach(self.here(), tokens, ACCEPTED);
        let mut wanted = core::mem::take(&mut self.wanted);
        wanted.retain(|&kind| kind == 0 || kind != self.tables.error);
        wanted.sort_unstable();
        wanted.dedup();
        wanted
    }

    /// The shortest way to end the input after the tokens, cut off at `most`: each kind to insert,
    /// with the state before it. The last is the end of input, if that is reached.
    pub fn completion(&mut self, tokens: &[u16], most: usize) -> Vec<(Thread, u16)> {
        let mut thread = Thread { read: 0, ..self.search(self.here(), tokens, tokens.len()) };
        let (mut steps, mut before) = (Vec::new(), thread);
        for _ in 0..most * STEPS_A_TOKEN {
            let Some(op) = self.next_op(&mut thread).filter(|_| steps.len() < most) else { break };
            if let Some((rule, least, keeps_frame)) = thread.top.callee(op) {
                let rule = &self.tables.rules[rule as usize];
                self.call(&mut thread, keeps_frame, least);
                thread.top.rest = rule.alternatives[rule.shortest];
            } else if let Op::Expect(kind) | Op::Keep(kind) = op {
                steps.push((before, kind));
                thread.seal = 0;
                before = thread;
            }
        }
        steps
    }

    /// The thread that gets furthest. One that meets the goal stands just after its last token.
    fn search(&mut self, from: Thread, tokens: &[u16], goal: usize) -> Thread {
        self.pending.clear();
        self.forked.clear();
        self.wanted.clear();
        self.chained_at = None;
        let (mut best, mut next) = (from, Some(from));
        while let Some(mut thread) = next.filter(|_| best.read < goal) {
            self.follow(&mut thread, tokens, goal);
            if thread.read > best.read {
                best = thread;
            }
            next = self.pending.pop();
        }
        best
    }

    /// Runs a thread until it fails, forks or meets the goal.
    fn follow(&mut self, thread: &mut Thread, tokens: &[u16], goal: usize) {
        while let Some(op) = self.next_op(thread) {
            match op {
                Op::Expect(wanted) | Op::Keep(wanted) => {
                    let Some(&found) = tokens.get(thread.read) else {
                        return self.wanted.push(wanted);
                    };
                    if !self.tables.accepts(found, wanted) {
                        return;
                    }
                    thread.read = if wanted == 0 { ACCEPTED } else { thread.read + 1 };
                    thread.seal = 0;
                    if thread.read >= goal {
                        return;
                    }
                }
                Op::Require(predicate)
                    if self.outcome(predicate, thread.read, tokens) == Some(false) =>
                {
                    return;
                }
                Op::Unsealed(group) if thread.seal == group => {
                    return self.chained_at = self.chained_at.max(Some(thread.read));
                }
                Op::Seal(group) => thread.seal = group,
                _ => {
                    let Some((rule, least, keeps_frame)) = thread.top.callee(op) else { continue };
                    let rule = &self.tables.rules[rule as usize];
                    self.alternatives.clear();
                    self.choose(rule, &rule.choice, least, thread.read, tokens);
                    if let [only] = self.alternatives[..] {
                        self.call(thread, keeps_frame, least);
                        thread.top.rest = rule.alternatives[only];
                    } else {
                        return self.fork(*thread, rule, keeps_frame, least);
                    }
                }
            }
        }
    }

    fn fork(&mut self, mut thread: Thread, rule: &'static Rule, keeps_frame: bool, least: u32) {
        let Thread { top, own, shared, seal, read } = thread;
        if self.alternatives.is_empty()
            || !self.forked.insert((top.rest.as_ptr().addr(), top.least, own, shared, seal, read))
        {
            return;
        }
        self.call(&mut thread, keeps_frame, least);
        self.alternatives.sort_unstable();
        self.alternatives.dedup();
        for &alternative in self.alternatives.iter().rev() {
            thread.top.rest = rule.alternatives[alternative];
            self.pending.push(thread);
        }
    }

    fn next_op(&self, thread: &mut Thread) -> Option<Op> {
        loop {
            if let Some((&op, rest)) = thread.top.rest.split_first() {
                thread.top.rest = rest;
                return Some(op);
            } else if thread.own > 0 {
                (thread.top, thread.own) = self.frames[thread.own - 1];
            } else {
                thread.shared = thread.shared.checked_sub(1)?;
                thread.top = self.control.frames[thread.shared];
            }
        }
    }

    fn call(&mut self, thread: &mut Thread, keeps_frame: bool, least: u32) {
        if keeps_frame {
            self.frames.push((thread.top, thread.own));
            thread.own = self.frames.len();
        }
        thread.top.least = least;
    }

    /// Adds each alternative that the choice may give.
    fn choose(
        &mut self,
        rule: &Rule,
        choice: &'static Choice,
        least: u32,
        read: usize,
        tokens: &[u16],
    ) {
        match *choice {
            Choice::Take(alternative) => self.alternatives.push(rule.at_level(alternative, least)),
            Choice::Ahead(..) => self.alternatives.push(0),
            Choice::Fail | Choice::Search(_) => {}
            Choice::Peek(distance, branches, otherwise) => match tokens.get(read + distance) {
                Some(&kind) => {
                    self.choose(rule, branch(kind, branches, otherwise), least, read, tokens)
                }
                None => {
                    for child in branches.iter().map(|(_, child)| child).chain([otherwise]) {
                        self.choose(rule, child, least, read, tokens);
                    }
                }
            },
            Choice::Test(predicate, holds, otherwise) => {
                for (child, outcome) in [(holds, true), (otherwise, false)] {
                    if self.outcome(predicate, read, tokens) != Some(!outcome) {
                        self.choose(rule, child, least, read, tokens);
                    }
                }
            }
        }
    }

    /// A predicate sees the next token, so what it said holds only for that one.
    fn outcome(&mut self, predicate: u32, read: usize, tokens: &[u16]) -> Option<bool> {
        self.has_met_predicate |= read == 0;
        let known = self.outcomes.iter().rfind(|&&(asked, _)| asked == predicate);
        known.filter(|_| read == 0 && !tokens.is_empty()).map(|&(_, holds)| holds)
    }
}

//! Takes all threads over one token.
//!
//! A lone thread just runs. From the first fork on, equal threads go on as one, and calls of one rule
//! at one level share a list of callers, so that the rule runs once.

use super::Terminal;
use super::graph::{Graph, Link, NOTHING, Thread};
use crate::answers::Answers;
use crate::levels::Levels;
use crate::seen::{Seen, pair};
use crate::tables::{ASK, Choice, Op, Rule, Tables, branch};
use alloc::vec::Vec;

/// What the last step found out, and room for the next.
#[derive(Clone, Default)]
pub struct Transition<'t> {
    pub work: usize,
    /// How many threads have read the token.
    pub survivors: usize,
    /// How many tokens it looked at, or would have liked to.
    pub seen: usize,
    /// Whether the token was read as itself, and not only as one that it stands for.
    pub is_named: bool,
    /// Whether a thread failed at a non-associative operator after another.
    pub is_chained: bool,
    has_forked: bool,
    pending: Vec<Thread<'t>>,
    known: Seen,
    /// The lists of callers that are new in this step and have been returned to, each with the seal.
    returned: Vec<(Link, u32)>,
    alternatives: Vec<usize>,
}

struct Closure<'t, 'a> {
    tables: &'t Tables<'t>,
    answers: &'a Answers,
    graph: &'a mut Graph<'t>,
    step: &'a mut Transition<'t>,
    ahead: &'a [Terminal],
    /// The first link that is new in this step.
    fresh: Link,
    /// The threads that have read the token.
    after: Link,
}

impl<'t> Transition<'t> {
    /// The threads after the first token ahead. It stops early once the work has passed `fuel`.
    #[inline]
    pub fn take(
        &mut self,
        tables: &'t Tables<'t>,
        answers: &Answers,
        graph: &mut Graph<'t>,
        threads: Link,
        ahead: &[Terminal],
        fuel: usize,
    ) -> Link {
        (self.work, self.survivors, self.seen) = (0, 0, 1);
        (self.is_named, self.is_chained, self.has_forked) = (false, false, false);
        let (first, fresh) = (graph[threads], graph.end());
        let mut closure =
            Closure { tables, answers, graph, step: self, ahead, fresh, after: NOTHING };
        let mut next = Some(first);
        if first.next != NOTHING {
            closure.spawn_all(threads, first.seal);
            next = closure.step.pending.pop();
        }
        while let Some(thread) = next.filter(|_| closure.step.work <= fuel) {
            closure.run(thread);
            next = closure.step.pending.pop();
        }
        closure.after
    }
}

impl<'t> Closure<'t, '_> {
    /// Runs a thread until it reads the token, fails or forks.
    #[inline]
    fn run(&mut self, mut thread: Thread<'t>) {
        loop {
            let Some((&op, rest)) = thread.rest.split_first() else {
                let caller = self.graph[thread.callers];
                if thread.callers == NOTHING {
                    return;
                } else if self.step.has_forked || caller.next != NOTHING {
                    return self.return_to(thread.callers, thread.seal);
                }
                thread = Thread { seal: thread.seal, ..caller };
                continue;
            };
            thread.rest = rest;
            let (rule, least) = match op {
                Op::Expect(wanted) | Op::Keep(wanted) => return self.expect(thread, wanted),
                Op::Call(rule) => (rule, Some(0)),
                Op::Operand(rule, least) => (rule, Some(least)),
                Op::Jump(rule) => (rule, None),
                Op::Require(predicate) if self.answer(predicate) == Some(false) => return,
                Op::Unsealed(group) if thread.seal == group => return self.step.is_chained = true,
                Op::Seal(group) => {
                    thread.seal = group;
                    continue;
                }
                _ => continue,
            };
            let callers = thread.callers;
            if least.is_some_and(|least| !self.call(&mut thread, rule, least)) {
                return;
            }
            let rule = &self.tables.rules[rule as usize];
            match self.decide(rule, thread) {
                Some(only) if !self.step.has_forked => thread.rest = rule.alternatives[only],
                // No other thread has these callers yet, so there is none to merge with.
                Some(only) if thread.callers != callers => {
                    self.step.work += 1;
                    thread.rest = rule.alternatives[only];
                }
                only => return self.spawn_alternatives(rule, thread, only),
            }
        }
    }

    #[inline]
    fn expect(&mut self, thread: Thread<'t>, wanted: u16) {
        let token @ Terminal { kind: found, .. } = self.ahead[0];
        if self.tables.accepts(found, wanted)
            && !(token.is_first_reading() && self.tables.is_second_reading(found, wanted))
        {
            self.step.survivors += 1;
            self.step.is_named |= found == wanted;
            self.after = self.graph.add(Thread { seal: 0, ceiling: 0, next: self.after, ..thread });
        }
    }

    /// Makes the thread one of the rule's, and tells whether that has still to run.
    #[inline]
    fn call(&mut self, thread: &mut Thread<'t>, rule: u32, least: u32) -> bool {
        while let [Op::Reduce(..) | Op::Delayed(..), rest @ ..] = thread.rest {
            thread.rest = rest;
        }
        // With nothing left to read, the rule returns straight to this thread's callers.
        if !thread.rest.is_empty() {
            thread.callers = self.graph.add(Thread { ceiling: least, next: NOTHING, ..*thread });
            if self.step.has_forked && self.joins(rule, thread.callers) {
                return false;
            }
        }
        (thread.least, thread.ceiling) = (least, 0);
        true
    }

    /// Adds the caller to those of the same call, if there has been one.
    fn joins(&mut self, rule: u32, link: Link) -> bool {
        let caller = self.graph[link];
        let key = [0, rule.into(), pair(caller.ceiling, caller.seal), 0];
        let Some(list) = self.step.known.get_or_insert(key, link) else { return false };
        self.graph[link].next = core::mem::replace(&mut self.graph[list].next, link);
        for at in 0..self.step.returned.len() {
            let (to, seal) = self.step.returned[at];
            if to == list {
                self.spawn(Thread { seal, ..caller });
            }
        }
        true
    }

    fn return_to(&mut self, callers: Link, seal: u32) {
        self.fork();
        if self.step.known.get_or_insert([1, 0, pair(callers, seal), 0], 0).is_none() {
            self.step.returned.extend((callers >= self.fresh).then_some((callers, seal)));
            self.spawn_all(callers, seal);
        }
    }

    fn fork(&mut self) {
        if !core::mem::replace(&mut self.step.has_forked, true) {
            self.step.known.clear();
            self.step.returned.clear();
        }
    }

    fn spawn_all(&mut self, mut list: Link, seal: u32) {
        while list != NOTHING {
            self.spawn(Thread { seal, ..self.graph[list] });
            list = self.graph[list].next;
        }
    }

    fn spawn_alternatives(&mut self, rule: &'t Rule<'t>, thread: Thread<'t>, only: Option<usize>) {
        self.step.alternatives.extend(only);
        while let Some(alternative) = self.step.alternatives.pop() {
            self.spawn(Thread { rest: rule.alternatives[alternative], ..thread });
        }
    }

    fn spawn(&mut self, thread: Thread<'t>) {
        self.fork();
        self.step.work += 1;
        let Thread { rest, least, seal, ceiling, callers, .. } = thread;
        // The length keeps the first word apart from those of calls and returns.
        let place = [rest.len() as u64 + 2, rest.as_ptr().addr() as u64];
        let key = [place[0], place[1], pair(callers, least), pair(seal, ceiling)];
        if self.step.known.get_or_insert(key, 0).is_none() {
            self.step.pending.push(thread);
        }
    }

    /// The alternative, if the next token alone decides. Otherwise all that may be right are listed.
    #[inline]
    fn decide(&mut self, rule: &'t Rule<'t>, thread: Thread<'t>) -> Option<usize> {
        match (&rule.choice, rule.row.get(usize::from(self.ahead[0].kind))) {
            (&Choice::Take(only), _) => Some(rule.at_level(only, thread.least)),
            (_, Some(&cell)) if cell != ASK => Some(rule.at_level(cell.into(), thread.least)),
            (choice, _) => {
                self.list(rule, choice, thread);
                if self.step.alternatives.len() == 1 { self.step.alternatives.pop() } else { None }
            }
        }
    }

    fn list(&mut self, rule: &'t Rule<'t>, choice: &'t Choice<'t>, thread: Thread<'t>) {
        match *choice {
            Choice::Take(alternative) => self.offer(rule.at_level(alternative, thread.least)),
            Choice::Ahead(..) => self.offer(0),
            Choice::Fail => {}
            Choice::Search(alternatives) => {
                let levels = Levels { least: thread.least, ceiling: thread.ceiling };
                if let Some((only, distance)) = self.predicted(rule)
                    && alternatives.contains(&only)
                    && levels.admit(rule, only.into()) == Some(only.into())
                {
                    self.step.seen = self.step.seen.max(distance + 1);
                    return self.offer(only.into());
                }
                for &alternative in alternatives {
                    if let Some(admitted) = levels.admit(rule, alternative.into()) {
                        self.offer(admitted);
                    }
                }
            }
            Choice::Peek(distance, branches, otherwise) => match self.peek(distance) {
                Some(kind) => self.list(rule, branch(kind, branches, otherwise), thread),
                None => {
                    for (_, child) in branches {
                        self.list(rule, child, thread);
                    }
                    self.list(rule, otherwise, thread);
                }
            },
            Choice::Test(predicate, holds, otherwise) => {
                for (child, answer) in [(holds, true), (otherwise, false)] {
                    if self.answer(predicate) != Some(!answer) {
                        self.list(rule, child, thread);
                    }
                }
            }
        }
    }

    /// The alternative that the rule's lookahead DFA takes on the tokens that have come, and how far it has
    /// looked. Every valid input with those tokens has a parse through it, so the others add nothing.
    fn predicted(&self, rule: &Rule) -> Option<(u16, usize)> {
        // With predicates or a searched `&x`, not all that seems valid here is.
        let dfa = self
            .tables
            .dfas
            .get(usize::from(rule.dfa).checked_sub(1)?)
            .filter(|_| self.tables.replay.is_none())?;
        let (mut state, mut at) = (0, 0);
        loop {
            let class = dfa.classes[usize::from(self.ahead.get(at)?.kind)];
            state = dfa.cells[usize::from(state) * dfa.width + usize::from(class)];
            if state >= dfa.states {
                return (state != ASK).then(|| ((state - dfa.states).into(), at));
            }
            let mut depth = isize::from(state >= dfa.first_jump);
            at += 1;
            while depth > 0 {
                depth += isize::from(self.tables.brackets[usize::from(self.ahead.get(at)?.kind)]);
                at += usize::from(depth > 0);
            }
        }
    }

    fn offer(&mut self, alternative: usize) {
        if !self.step.alternatives.contains(&alternative) {
            self.step.alternatives.push(alternative);
        }
    }

    /// After the end of input comes only the end of input.
    fn peek(&mut self, distance: usize) -> Option<u16> {
        let known = self.ahead.get(distance).or(self.ahead.last().filter(|last| last.kind == 0));
        let distance = known.map_or(distance, |_| distance.min(self.ahead.len() - 1));
        self.step.seen = self.step.seen.max(distance + 1);
        known.map(|token| token.kind)
    }

    fn answer(&self, predicate: u32) -> Option<bool> {
        self.answers.get(self.ahead[0].number, predicate)
    }
}

//! The alternatives that lookahead, predicates, `&x` and `!x` leave to a thread.

use super::{Finding, Halt, Run, UNSEEN};
use crate::machine::{Frame, Stop};
use crate::search::memo::{Id, Key, Manner, NONE, Place, State};
use crate::search::precedents::Step;
use crate::search::sight::Stale;
use crate::search::threads::{SHARED, Thread, Threads};
use crate::tables::{Choice, Rule};

/// How deep `&x` and `!x` may be tried inside each other. Only this recurses.
const MOST_TESTS: u8 = 100;
/// The level under which the outcome of a `&x` or `!x` is kept.
const TEST: u32 = u32::MAX;

impl<'t> Run<'t, '_> {
    /// What the tokens ahead leave of the rule's choice. `None` stands for all its alternatives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn narrow(&mut self, rule: &'t Rule<'t>) -> Result<Option<&'t Choice<'t>>, Halt> {
        if self.manner.is_blind && rule.alternatives.len() > 1 {
            return Ok(None);
        }
        let choice = match rule.choice {
            Choice::Peek(0, ..) if self.kind != UNSEEN => {
                self.shared.branches.after(&rule.choice, self.kind)
            }
            _ => &rule.choice,
        };
        self.peek_through(choice).map(Some)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek_through(&mut self, mut choice: &'t Choice<'t>) -> Result<&'t Choice<'t>, Halt> {
        while let Choice::Peek(distance, ..) = *choice {
            let kind = self.kind_at(self.place + distance as Place)?;
            choice = self.shared.branches.after(choice, kind);
        }
        Ok(choice)
    }

    /// Adds the alternatives of the rule that the thread may take, in order.
    #[inline(never)]
    pub(super) fn list(
        &mut self,
        rule: &'t Rule<'t>,
        choice: Option<&'t Choice<'t>>,
        thread: &Thread<'t>,
    ) -> Result<(), Halt> {
        let (listed, least) = (self.shared.alternatives.len(), thread.frame.least);
        match choice {
            Some(choice) => self.list_by(choice, thread)?,
            None => self.shared.alternatives.extend(0..rule.alternatives.len()),
        }
        // An operator that binds too loosely ends the loop, and that comes last.
        let (all, end) = (&mut self.shared.alternatives, rule.alternatives.len() - 1);
        let is_loose = |it: &mut usize| rule.at_level(*it, least) != *it;
        if least > 0
            && all.extract_if(listed.., is_loose).count() > 0
            && !all[listed..].contains(&end)
        {
            all.push(end);
        }
        Ok(())
    }

    fn list_by(&mut self, choice: &'t Choice<'t>, thread: &Thread<'t>) -> Result<(), Halt> {
        match *self.peek_through(choice)? {
            Choice::Take(alternative) => self.shared.alternatives.push(alternative),
            Choice::Fail | Choice::Peek(..) => {}
            Choice::Search(all) => {
                self.shared.alternatives.extend(all.iter().map(|&it| usize::from(it)))
            }
            Choice::Test(predicate, holds, otherwise) => {
                let answer = self.ask(predicate, thread)?;
                for (child, given) in [(holds, true), (otherwise, false)] {
                    if answer != Some(!given) {
                        self.list_by(child, thread)?;
                    }
                }
            }
            Choice::Ahead(rule, is_wanted) => {
                if self.is_ahead(rule, thread)? == is_wanted {
                    self.shared.alternatives.push(0);
                }
            }
        }
        Ok(())
    }

    /// `None` if the predicate may say anything.
    pub(super) fn ask(
        &mut self,
        predicate: u32,
        thread: &Thread<'t>,
    ) -> Result<Option<bool>, Halt> {
        self.end_path(Step::Search);
        if self.manner.is_lenient && self.place > self.shared.sight.here {
            return Ok(None);
        }
        self.kind_at(self.place)?;
        self.note_asking(self.place + 1, thread);
        Ok(Some(self.shared.sight.ask(self.driver, self.place, predicate)?))
    }

    /// Makes sure that the predicates still say what they told a complete call.
    pub(super) fn rely_on(&mut self, id: Id, thread: &Thread<'t>) -> Result<(), Stale> {
        let until = self.shared.memo[id].asked_until;
        self.note_asking(until, thread);
        self.shared.sight.confirm_all(self.driver, self.place, until)
    }

    fn note_asking(&mut self, until: Place, thread: &Thread<'t>) {
        self.asked_until = self.asked_until.max(until);
        self.threads.askers.extend((thread.way == SHARED).then_some((until, thread.owner)));
    }

    /// Whether the tokens ahead start with a text of the rule.
    fn is_ahead(&mut self, rule: u32, thread: &Thread<'t>) -> Result<bool, Halt> {
        self.end_path(Step::Search);
        let manner = Manner { is_blind: true, ..self.manner };
        let key = Key { rule, least: TEST, start: self.place, manner };
        let id = if let Some(known) = self.shared.memo.find(key, State::Complete, true) {
            known
        } else if self.nesting == MOST_TESTS {
            return Err(Halt::Stop(Stop::TooDeep));
        } else {
            let (mut threads, tables) = (Threads::default(), self.shared.tables);
            let mut test = Run::new(self.shared, self.driver, &mut threads, &[], manner);
            (test.nesting, test.place) = (self.nesting + 1, self.place);
            let finding =
                test.decide(&tables.rules[rule as usize], Frame { least: 0, ..thread.frame })?;
            let asked_until = test.asked_until;
            let id = self.shared.memo.add(key, State::Complete);
            self.shared.memo[id].asked_until = asked_until;
            if let Finding::Leads(_) = finding {
                self.shared.memo.add_end(id, self.place, 0);
            }
            id
        };
        if self.shared.memo[id].asked_until > 0 {
            self.rely_on(id, thread)?;
        }
        Ok(self.shared.memo[id].first_end != NONE)
    }
}

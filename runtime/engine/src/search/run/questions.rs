//! What the kinds of token alone do not answer: predicates, `&x` and `!x`.

use super::{Config, Halt, Run};
use crate::machine::Stop;
use crate::search::moves::Question;
use crate::search::states::{Callee, DONE, Item};
use crate::tables::{Choice, branch};
use alloc::vec::Vec;

/// How deep `&x` and `!x` may be tried inside each other. Only this recurses.
const MOST_TESTS: u8 = 100;

impl<'t> Run<'_, 't> {
    #[inline(never)]
    pub(super) fn ask(&mut self, mut at: Config, question: u32) -> Result<Config, Halt> {
        match self.moves.questions[question as usize] {
            Question::Require(predicate, state) => match self.holds(predicate, at.position)? {
                Some(false) => Err(Halt::Failed),
                _ => Ok(Config { state, ..at }),
            },
            Question::Decide(callee, levels) => {
                let mut listed = Vec::new();
                self.list(&self.tables.rules[callee.rule as usize].choice, at, &mut listed)?;
                let first = self.moves.fork(self.tables, callee, levels, &mut listed);
                self.fork(&mut at, first.ok_or(Halt::Failed)?)?;
                Ok(at)
            }
        }
    }

    /// Adds the alternatives that a lookahead tree leaves, in order.
    fn list(
        &mut self,
        choice: &'t Choice<'t>,
        at: Config,
        listed: &mut Vec<u16>,
    ) -> Result<(), Halt> {
        match *choice {
            Choice::Take(alternative) => listed.push(alternative as u16),
            Choice::Fail => {}
            Choice::Search(all) => listed.extend(all),
            Choice::Peek(distance, branches, otherwise) => {
                let kind = self.kind_at(at.position + distance as u32)?;
                self.list(branch(kind, branches, otherwise), at, listed)?;
            }
            Choice::Test(predicate, holds, otherwise) => {
                let answer = self.holds(predicate, at.position)?;
                for (child, given) in [(holds, true), (otherwise, false)] {
                    if answer != Some(!given) {
                        self.list(child, at, listed)?;
                    }
                }
            }
            Choice::Ahead(rule, is_wanted) => {
                if self.is_ahead(rule, at)? == is_wanted {
                    listed.push(0);
                }
            }
        }
        Ok(())
    }

    /// `None` if the predicate may say anything. Each is asked once for a position.
    fn holds(&mut self, predicate: u32, position: u32) -> Result<Option<bool>, Halt> {
        if position >= self.mode.horizon {
            self.first_waiting = self.first_waiting.min(position);
            return Err(Halt::Suspended);
        }
        self.has_asked = true;
        let Some(driver) = self.driver.as_mut().filter(|_| position < self.mode.doubted_from)
        else {
            return Ok(None);
        };
        let (id, is_new) = self.room.answers.intern([predicate, position, 0, 0], 0);
        let answer = self.room.answers.value(id);
        if is_new {
            *answer = driver.test_ahead(predicate, position as usize).into();
        }
        Ok(Some(*answer == 1))
    }

    /// Whether the tokens ahead start with a text of the rule.
    fn is_ahead(&mut self, rule: u32, at: Config) -> Result<bool, Halt> {
        let key = [1, at.position, rule, 0];
        if let Some(known) = self.room.facts.get(key) {
            return Ok(known == 1);
        } else if self.tests >= MOST_TESTS {
            return Err(Halt::Stop(Stop::TooDeep));
        }
        let state =
            self.moves.states.cons(Item::Jump(Callee { rule, least: 0, is_in_test: true }), DONE);
        self.tests += 1;
        let found = self.nested(Config { state, seal: 0, ..at }, None);
        self.tests -= 1;
        let is_there = found?.is_some();
        self.room.facts.intern(key, is_there.into());
        Ok(is_there)
    }
}

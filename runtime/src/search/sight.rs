//! The tokens that searches have seen, and what predicates said at them.

use super::memo::Place;
use crate::machine::{Driver, Stop};
use alloc::vec::Vec;

/// A predicate no longer says what the memo was built on.
pub struct Stale;

#[derive(Clone, Copy, Debug)]
struct Answer {
    question: (Place, u32),
    holds: bool,
    /// The search in which it was last given. Actions may have run since.
    search: usize,
}

#[derive(Debug, Default)]
pub struct Sight {
    /// The place of the machine's next token.
    pub here: Place,
    pub kinds: Vec<u16>,
    /// Sorted.
    answers: Vec<Answer>,
    search: usize,
}

impl Sight {
    /// Starts a search, for which the machine has read this many more tokens.
    pub fn advance(&mut self, tokens: usize) {
        self.here = (self.here as usize).saturating_add(tokens).min(self.kinds.len()) as Place;
        self.search += 1;
    }

    /// How many of the tokens that were seen the machine has yet to read.
    pub fn left(&self) -> usize {
        self.kinds.len() - self.here as usize
    }

    pub fn clear(&mut self) {
        self.here = 0;
        self.kinds.clear();
        self.answers.clear();
    }

    #[inline]
    pub fn kind(&mut self, driver: &mut dyn Driver, place: Place) -> Result<u16, Stop> {
        while self.kinds.len() <= place as usize {
            self.kinds.push(driver.peek(self.left())?);
        }
        Ok(self.kinds[place as usize])
    }

    pub fn ask(
        &mut self,
        driver: &mut dyn Driver,
        place: Place,
        predicate: u32,
    ) -> Result<bool, Stale> {
        let question = (place, predicate);
        match self.answers.binary_search_by_key(&question, |answer| answer.question) {
            Ok(at) => self.confirm(driver, at),
            Err(at) => {
                let holds = driver.test_ahead(predicate, (place - self.here) as usize);
                self.answers.insert(at, Answer { question, holds, search: self.search });
                Ok(holds)
            }
        }
    }

    /// Asks again all that was asked from one place up to another.
    pub fn confirm_all(
        &mut self,
        driver: &mut dyn Driver,
        from: Place,
        until: Place,
    ) -> Result<(), Stale> {
        let [first, end] =
            [from, until].map(|place| self.answers.partition_point(|it| it.question.0 < place));
        (first..end).try_for_each(|at| self.confirm(driver, at).map(|_| ()))
    }

    fn confirm(&mut self, driver: &mut dyn Driver, at: usize) -> Result<bool, Stale> {
        let Answer { question: (place, predicate), holds, search } = self.answers[at];
        if search != self.search
            && driver.test_ahead(predicate, (place - self.here) as usize) != holds
        {
            return Err(Stale);
        }
        self.answers[at].search = self.search;
        Ok(holds)
    }
}

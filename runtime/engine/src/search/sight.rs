//! The tokens that searches have seen, where brackets among them close, and what predicates said at them.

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

pub const UNCLOSED: Place = Place::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Bracket {
    /// 0 while that is not known.
    pub closed_at: Place,
    /// The inside that every parse wants here, or 0.
    pub inside: u32,
}

#[derive(Debug, Default)]
pub struct Sight {
    /// The place of the machine's next token.
    pub here: Place,
    pub kinds: Vec<u16>,
    /// By place. It may be shorter than `kinds`.
    brackets: Vec<Bracket>,
    open: Vec<Place>,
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
        self.brackets.clear();
        self.answers.clear();
    }

    #[inline]
    pub fn kind(&mut self, driver: &mut dyn Driver, place: Place) -> Result<u16, Stop> {
        self.kinds.get(place as usize).copied().map_or_else(|| self.look_at(driver, place), Ok)
    }

    #[inline(never)]
    fn look_at(&mut self, driver: &mut dyn Driver, place: Place) -> Result<u16, Stop> {
        while self.kinds.len() <= place as usize {
            self.kinds.push(driver.peek(self.left())?);
        }
        Ok(self.kinds[place as usize])
    }

    #[inline]
    pub fn bracket(&self, place: Place) -> Bracket {
        self.brackets.get(place as usize).copied().unwrap_or_default()
    }

    pub fn bracket_mut(&mut self, place: Place) -> &mut Bracket {
        if self.brackets.len() <= place as usize {
            self.brackets.resize(place as usize + 1, Bracket::default());
        }
        &mut self.brackets[place as usize]
    }

    /// Finds the end of the bracket at a place that has been seen, and of those of its pair inside it.
    pub fn closed_at(
        &mut self,
        driver: &mut dyn Driver,
        start: Place,
        close: u16,
    ) -> Result<Place, Stop> {
        let (open, mut place) = (self.kinds[start as usize], start);
        self.open.clear();
        while self.bracket(start).closed_at == 0 {
            let kind = if place == UNCLOSED { 0 } else { self.kind(driver, place)? };
            if kind == open && self.bracket(place).closed_at != 0 {
                place = self.bracket(place).closed_at;
            } else if kind == open {
                self.open.push(place);
            } else if kind == close || kind == 0 {
                place = if kind == 0 { UNCLOSED } else { place };
                let innermost = self.open.pop().unwrap_or(start);
                self.bracket_mut(innermost).closed_at = place;
            }
            place = place.saturating_add(1);
        }
        Ok(self.bracket(start).closed_at)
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

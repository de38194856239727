//! What predicates are known to say.

use alloc::vec::Vec;

/// Sorted by the number of the next token, and then by the predicate.
#[derive(Clone, Default)]
pub struct Answers(Vec<((usize, u32), Option<bool>)>);

impl Answers {
    /// Tells whether that is news. A predicate that has said both things at one token may say either.
    pub fn note(&mut self, token: usize, predicate: u32, holds: bool) -> bool {
        match self.find(token, predicate) {
            Ok(at) => self.0[at].1.take_if(|said| *said != holds).is_some(),
            Err(at) => {
                self.0.insert(at, ((token, predicate), Some(holds)));
                true
            }
        }
    }

    /// Forgets the answer at the highest token.
    pub fn forget_last(&mut self) {
        self.0.pop();
    }

    pub(crate) fn get(&self, token: usize, predicate: u32) -> Option<bool> {
        self.0[self.find(token, predicate).ok()?].1
    }

    fn find(&self, token: usize, predicate: u32) -> Result<usize, usize> {
        self.0.binary_search_by_key(&(token, predicate), |&(key, _)| key)
    }
}

//! What searches have found out: where a rule that starts at a token can end.

use alloc::vec;
use alloc::vec::Vec;

/// An index into a list. The first item of each is a stand-in, so 0 can mean none.
pub type Id = u32;
pub const NONE: Id = 0;
/// A token, counted from the first that the memo knows.
pub type Place = u32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Key {
    pub rule: u32,
    /// The least operator level to take.
    pub least: u32,
    pub start: Place,
    pub manner: Manner,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Manner {
    /// Inside `&x` or `!x`, anything may follow a rule, so its lookahead tree does not hold.
    pub is_blind: bool,
    /// Predicates past the decision may say anything.
    pub is_lenient: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    /// Threads of the run that is inside this many others may still end it.
    Running(u8),
    Complete,
    /// Its run stopped first.
    #[default]
    Abandoned,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    pub key: Key,
    pub state: State,
    /// While it runs: the first and the last way that wait for it, and the edges to its callers.
    pub ways: (u16, u16),
    pub callers: Id,
    pub first_end: Id,
    pub last_end: Id,
    /// One more than the last place at which it asked a predicate, or 0.
    pub asked_until: Place,
    older: Id,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct End {
    pub place: Place,
    pub seal: u32,
    pub next: Id,
}

const LEAST_BUCKETS: usize = 256;

#[derive(Debug)]
pub struct Memo {
    pub calls: Vec<Call>,
    pub ends: Vec<End>,
    /// The newest call of each chain. There are at least as many as calls.
    buckets: Vec<Id>,
}

impl Memo {
    pub fn new() -> Self {
        Self {
            calls: vec![Call::default()],
            ends: vec![End::default()],
            buckets: vec![NONE; LEAST_BUCKETS],
        }
    }

    pub fn clear(&mut self) {
        if self.buckets.len() > LEAST_BUCKETS || self.calls.len() > 1 {
            self.buckets.clear();
            self.buckets.resize(LEAST_BUCKETS, NONE);
        }
        self.calls.truncate(1);
        self.ends.truncate(1);
    }

    /// The call that is in this state or, if those count, complete.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, key: Key, state: State, or_complete: bool) -> Option<Id> {
        let mut id = self.buckets[self.bucket(key)];
        while id != NONE {
            let call = &self[id];
            if call.key == key
                && (call.state == state || or_complete && call.state == State::Complete)
            {
                return Some(id);
            }
            id = call.older;
        }
        None
    }

    #[inline]
    pub fn add(&mut self, key: Key, state: State) -> Id {
        if self.calls.len() == self.buckets.len() {
            self.grow();
        }
        let (id, bucket) = (self.calls.len() as Id, self.bucket(key));
        let older = core::mem::replace(&mut self.buckets[bucket], id);
        self.calls.push(Call { key, state, older, ..Call::default() });
        id
    }

    /// Ends come in the order of the text. Tells whether this one is new.
    #[inline]
    pub fn add_end(&mut self, id: Id, place: Place, seal: u32) -> bool {
        let (call, new) = (&mut self.calls[id as usize], self.ends.len() as Id);
        let last = &mut self.ends[call.last_end as usize];
        if call.last_end == NONE {
            call.first_end = new;
        } else if (last.place, last.seal) == (place, seal) {
            return false;
        } else {
            last.next = new;
        }
        call.last_end = new;
        self.ends.push(End { place, seal, next: NONE });
        true
    }

    /// The calls at one place lie close together, which keeps a large table in the cache.
    #[inline]
    fn bucket(&self, key: Key) -> usize {
        let spread = key.start.wrapping_mul(61).wrapping_add(key.least.wrapping_mul(17));
        spread.wrapping_add(key.rule) as usize & (self.buckets.len() - 1)
    }

    #[cold]
    fn grow(&mut self) {
        let size = 4 * self.buckets.len();
        self.buckets.clear();
        self.buckets.resize(size, NONE);
        for id in 1..self.calls.len() {
            let bucket = self.bucket(self.calls[id].key);
            self.calls[id].older = core::mem::replace(&mut self.buckets[bucket], id as Id);
        }
    }
}

impl core::ops::Index<Id> for Memo {
    type Output = Call;

    #[inline]
    fn index(&self, id: Id) -> &Call {
        &self.calls[id as usize]
    }
}

impl core::ops::IndexMut<Id> for Memo {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut Call {
        &mut self.calls[id as usize]
    }
}

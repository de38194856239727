//! Memoised failures that depend on the top of the stack alone: the nogoods of a constraint solver.
//!
//! Merging drops a path only if its whole stack has been there before. But if every path from a
//! configuration fails without returning past its top few frames, it fails under any callers. That keeps the
//! search linear where a wrong alternative starts at each item of a list and reads all the later ones.
//!
//! An *attempt* explores one configuration. Attempts are numbered as they begin, and that count is the clock
//! by which a stack node notes when a path last returned to it.

use super::interner::{Id, Interner, Key};
use super::memo::Memo;
use super::stacks::{NodeId, Resume, Stacks};
use alloc::vec::Vec;

/// A failure that depends on more nodes than this is left to merging.
const MOST_NODES: usize = 16;
const FAILS: u32 = 1;

#[derive(Default)]
pub struct Failures {
    /// A root for each state or fork at a position, and under it an edge for each frame, from the top down.
    trie: Interner,
    /// For each attempt, its root and its visit in the memo.
    attempts: Vec<(Id, Id)>,
    /// The attempts up to this one may have a path whose fate is not known.
    spoilt: u32,
}

impl Failures {
    pub fn clear(&mut self) {
        self.trie.clear();
        self.attempts.clear();
        self.spoilt = 0;
    }

    #[inline]
    pub fn clock(&self) -> u32 {
        self.attempts.len() as u32
    }

    /// A path has been dropped or put off, so no attempt that is under way knows what its failure depends on.
    #[inline]
    pub fn spoil(&mut self) {
        self.spoilt = self.clock();
    }

    /// `kind` is 0 for a state and 1 for a fork.
    pub fn root(&mut self, kind: u32, number: u32, position: u32, seal: u16) -> Id {
        self.trie.intern([kind, number, position, seal.into()], 0).0
    }

    /// Gives the number of the attempt.
    pub fn begin(&mut self, root: Id, visit: Id) -> u32 {
        self.attempts.push((root, visit));
        self.clock()
    }

    /// All paths of the attempt, which began on this stack, have failed.
    #[inline(never)]
    pub fn learn(&mut self, attempt: u32, top: NodeId, stacks: &Stacks, memo: &mut Memo) {
        let (mut id, visit) = self.attempts[attempt as usize - 1];
        let (mut untouched, mut count) = (top, 0);
        while stacks.node(untouched).returned_at >= attempt {
            if count == MOST_NODES || is_opaque(stacks.node(untouched).resume) {
                return;
            }
            (untouched, count) = (stacks.node(untouched).parent, count + 1);
        }
        if self.spoilt >= attempt {
            return;
        }
        let mut node = top;
        while node != untouched {
            if let Some(key) = edge(id, stacks.node(node).resume) {
                id = self.trie.intern(key, 0).0;
            }
            node = stacks.node(node).parent;
        }
        *self.trie.value(id) = FAILS;
        // Other frames may have the same identity. To drop their path would spoil the attempts around it.
        memo.forget(visit);
    }

    /// Whether the root is known to fail on this stack. If so, the frames that this depends on count as
    /// returned to, and the calls among them miss their ends.
    pub fn is_known(
        &mut self,
        root: Id,
        top: NodeId,
        stacks: &mut Stacks,
        memo: &mut Memo,
    ) -> bool {
        let (mut id, mut untouched) = (root, top);
        while *self.trie.value(id) != FAILS {
            let node = stacks.node(untouched);
            match edge(id, node.resume).map_or(Some(id), |key| self.trie.find(key)) {
                Some(next) if !is_opaque(node.resume) => (id, untouched) = (next, node.parent),
                _ => return false,
            }
        }
        let mut next = top;
        while next != untouched {
            let node = stacks.return_to(next, self.clock());
            if let Resume::Call { call, .. } = node.resume {
                memo.cut_short(call);
            }
            next = node.parent;
        }
        true
    }

    pub fn bytes(&self) -> usize {
        self.trie.bytes() + size_of_val(&self.attempts[..])
    }
}

/// Whether a path that returns to this node has to get there, even if it then fails.
fn is_opaque(resume: Resume) -> bool {
    matches!(resume, Resume::Accept(_) | Resume::Call { is_isolated: true, .. })
}

/// `None` for a node that has nothing to read.
fn edge(from: Id, resume: Resume) -> Option<Key> {
    match resume {
        Resume::State(state) => Some([2, from, state, 0]),
        Resume::Close { bracket, .. } => Some([3, from, bracket, 0]),
        Resume::Call { .. } | Resume::Accept(_) => None,
    }
}

//! What the short searches of this parse have found, by all that they looked at.
//!
//! A search that asks no predicate and does without the memo finds the same whenever it sees the same.
//! Texts repeat their shapes, so most decisions only follow a path in this tree.

use super::callers::{Callers, Landing};
use super::memo::{Id, NONE, Place};
use super::sight::{Sight, UNCLOSED};
use crate::machine::{Driver, Frame, Stop};
use crate::seen::{Seen, pair};
use alloc::vec;
use alloc::vec::Vec;

/// No path is added to this many nodes.
const MOST_NODES: usize = 1 << 16;

/// What a search did next. Tokens are counted back from the last one that it had seen.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// No search has been here.
    Unknown,
    /// It looked at one more token.
    Look,
    /// It passed over the bracket that opens at this token, and that this kind closes.
    Pass(u16, u16),
    /// At this token, a thread returned to the frames under this many.
    Return(u16, u16),
    Take(u16),
    /// It went on in a way that is not noted.
    Search,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    /// What came of its parent's step or, right under a rule, the least operator level.
    outcome: u32,
    step: Step,
    first_child: Id,
    sibling: Id,
}

/// The end of the path of a search that sets a precedent.
#[derive(Clone, Copy, Debug)]
pub struct Path {
    node: Id,
    /// The first token that is not on it.
    next: Place,
}

#[derive(Debug)]
pub struct Precedents {
    /// One for each rule comes first.
    nodes: Vec<Node>,
    /// A number for each way that a return has gone.
    landings: Seen,
    last_landing: u32,
}

impl Precedents {
    pub fn new(rules: usize) -> Self {
        let root = Node { outcome: 0, step: Step::Unknown, first_child: NONE, sibling: NONE };
        Self { nodes: vec![root; rules], landings: Seen::default(), last_landing: 0 }
    }

    /// How the searches that saw what lies ahead have ended: with `Take`, `Search` or `Unknown`.
    #[inline]
    pub fn follow<'t>(
        &mut self,
        (rule, frame, frames): (Id, Frame<'t>, &[Frame<'t>]),
        sight: &mut Sight,
        callers: &mut Callers<'t>,
        driver: &mut dyn Driver,
    ) -> Result<Step, Stop> {
        let (mut node, mut next) = (self.child(rule, frame.least), sight.here);
        while let Some(id) = node {
            let outcome = match self.nodes[id as usize].step {
                Step::Look => {
                    next += 1;
                    sight.kind(driver, next - 1)?.into()
                }
                Step::Pass(back, close) => {
                    next = sight.closed_at(driver, next - 1 - Place::from(back), close)?;
                    if next == UNCLOSED {
                        return Ok(Step::Search);
                    }
                    0
                }
                Step::Return(back, above) => {
                    let kind = sight.kinds[(next - 1 - Place::from(back)) as usize];
                    // The lowest frame ends no thread that is noted, so one is left.
                    let open = &frames[..frames.len() - usize::from(above)];
                    self.number(callers.land(open, kind), open)
                }
                last => return Ok(last),
            };
            node = self.child(id, outcome);
        }
        Ok(Step::Unknown)
    }

    /// `None` if there is no more room.
    pub fn start(&mut self, rule: Id, least: u32, here: Place) -> Option<Path> {
        (self.nodes.len() < MOST_NODES).then(|| Path { node: self.grow(rule, least), next: here })
    }

    /// Adds the tokens that the search has seen since its last step, and then this step.
    pub fn note(&mut self, path: &mut Path, seen: &[u16], step: Step) {
        for &kind in seen.iter().skip(path.next as usize) {
            self.nodes[path.node as usize].step = Step::Look;
            *path = Path { node: self.grow(path.node, kind.into()), next: path.next + 1 };
        }
        self.nodes[path.node as usize].step = step;
    }

    /// After `Step::Pass`.
    pub fn passed(&mut self, path: &mut Path, end: Place) {
        *path = Path { node: self.grow(path.node, 0), next: end };
    }

    /// After `Step::Return`.
    pub fn landed(&mut self, path: &mut Path, landing: Option<Landing>, open: &[Frame]) {
        let outcome = self.number(landing, open);
        path.node = self.grow(path.node, outcome);
    }

    fn number(&mut self, landing: Option<Landing>, open: &[Frame]) -> u32 {
        let Some(Landing { index, ceiling }) = landing else { return 0 };
        let Frame { rest, least, .. } = open[index];
        let key = [
            rest.as_ptr().addr() as u64,
            pair(rest.len() as u32, (open.len() - index) as u32),
            pair(least, ceiling.map_or(0, |it| it + 1)),
            (index == 0).into(),
        ];
        self.landings.get_or_insert(key, self.last_landing + 1).unwrap_or_else(|| {
            self.last_landing += 1;
            self.last_landing
        })
    }

    #[inline]
    fn child(&self, parent: Id, outcome: u32) -> Option<Id> {
        let mut id = self.nodes[parent as usize].first_child;
        while id != NONE && self.nodes[id as usize].outcome != outcome {
            id = self.nodes[id as usize].sibling;
        }
        (id != NONE).then_some(id)
    }

    fn grow(&mut self, parent: Id, outcome: u32) -> Id {
        self.child(parent, outcome).unwrap_or_else(|| {
            let id = self.nodes.len() as Id;
            let sibling = core::mem::replace(&mut self.nodes[parent as usize].first_child, id);
            self.nodes.push(Node { outcome, step: Step::Unknown, first_child: NONE, sibling });
            id
        })
    }
}

//! The stacks of the search: a tree of nodes in one vector, as in a Prolog machine.
//!
//! A node comes after its parent. Those that no choice point protects are overwritten, so a stretch without
//! choices uses no more room than a plain stack.
//!
//! Where the search has to tell whether it has been somewhere before, a stack gets an identity: the number
//! of the list of all that is left to read on it. Two stacks with one identity accept the same texts.

use super::interner::{Id, Interner, NONE};
use super::memo::Memo;
use super::moves::Moves;
use super::states::{Callee, Item, State, tag};
use crate::tables::{Choice, Op, Tables};
use alloc::vec::Vec;

pub type NodeId = u32;

/// What happens when the search returns to a node.
#[derive(Clone, Copy)]
pub enum Resume {
    State(State),
    /// The inside of this bracket, which starts at `start`, has ended. The choice points after the first
    /// `choices` lie in it.
    Close {
        bracket: u32,
        start: u32,
        choices: u32,
    },
    /// This memoised call has ended. If it is isolated, no stack outside it is taken for one inside.
    Call {
        call: Id,
        is_isolated: bool,
    },
    /// The run has succeeded, if it is at this position or if there is none.
    Accept(Option<u32>),
}

#[derive(Clone, Copy)]
pub struct Node {
    pub resume: Resume,
    pub parent: NodeId,
    /// `NONE` until it is asked for.
    identity: Id,
    /// The innermost memoised call at or under it, once it has an identity.
    call: Id,
    /// When a path last returned to it, by the clock of the memoised failures.
    pub returned_at: u32,
}

impl Node {
    #[inline]
    fn new(resume: Resume, parent: NodeId) -> Self {
        Self { resume, parent, identity: NONE, call: NONE, returned_at: 0 }
    }
}

#[derive(Default)]
pub struct Stacks {
    nodes: Vec<Node>,
    identities: Interner,
    /// How many identities have been made that equal no other.
    unique: u32,
    path: Vec<NodeId>,
    items: Vec<Item>,
}

impl Stacks {
    /// Adds a node, after the first `protected` and in the place of all others that are not under it.
    #[inline]
    pub fn push(&mut self, parent: NodeId, protected: u32, resume: Resume) -> NodeId {
        let id = protected.max(parent + 1);
        debug_assert!(id as usize <= self.nodes.len(), "no protected node has been dropped");
        self.nodes.truncate(id as usize);
        self.nodes.push(Node::new(resume, parent));
        id
    }

    /// Keeps the first few nodes, which are one stack. The lowest accepts.
    pub fn keep(&mut self, count: usize) {
        self.nodes.truncate(count);
        if self.nodes.is_empty() {
            self.identities.clear();
            self.nodes.push(Node::new(Resume::Accept(None), 0));
        }
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    #[inline]
    pub fn return_to(&mut self, id: NodeId, clock: u32) -> &Node {
        let node = &mut self.nodes[id as usize];
        node.returned_at = clock;
        node
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn height(&self, top: NodeId) -> usize {
        core::iter::successors(Some(top), |&id| (id > 0).then(|| self.node(id).parent)).count()
    }

    /// Whether a `&x` or `!x` has nothing left to do. It then ends without a look at the next token, since an
    /// error lies at the last one that was looked at.
    pub fn is_spent(&self, mut state: State, mut top: NodeId, moves: &Moves) -> bool {
        loop {
            while let Some((item, rest)) = moves.states.split_first(state) {
                if !matches!(item, Item::Marker(_) | Item::Return { .. }) {
                    return false;
                }
                state = rest;
            }
            match self.node(top).resume {
                Resume::State(next) => state = next,
                Resume::Call { .. } => {}
                Resume::Accept(None) => return true,
                Resume::Close { .. } | Resume::Accept(_) => return false,
            }
            top = self.node(top).parent;
        }
    }

    /// The identity of a stack, and its innermost memoised call.
    pub fn identify(
        &mut self,
        top: NodeId,
        memo: &mut Memo,
        moves: &Moves,
        tables: &Tables,
    ) -> (Id, Id) {
        let mut id = top;
        while self.node(id).identity == NONE {
            self.path.push(id);
            if let Resume::Accept(_) = self.node(id).resume {
                break;
            }
            id = self.node(id).parent;
        }
        let Node { mut identity, mut call, .. } = *self.node(id);
        while let Some(id) = self.path.pop() {
            let resume = self.node(id).resume;
            identity = match resume {
                Resume::State(state) => self.with_state(state, identity, moves, tables),
                Resume::Close { bracket, .. } => {
                    self.with_state(moves.brackets[bracket as usize].after, identity, moves, tables)
                }
                Resume::Call { is_isolated: false, .. } => identity,
                Resume::Call { .. } | Resume::Accept(_) => {
                    self.unique = self.unique.wrapping_add(1);
                    self.identities.intern([tag::OTHER, self.unique, 0, 0], 0).0
                }
            };
            if let Resume::Call { call: own, .. } = resume {
                memo.set_outer(own, core::mem::replace(&mut call, own));
            }
            let node = &mut self.nodes[id as usize];
            (node.identity, node.call) = (identity, call);
        }
        (identity, call)
    }

    /// The identity of a state on a stack that has the identity `below`.
    pub fn with_state(
        &mut self,
        mut state: State,
        below: Id,
        moves: &Moves,
        tables: &Tables,
    ) -> Id {
        let (known, is_new) = self.identities.intern([tag::OTHER + 1, state, 0, below], NONE);
        if is_new {
            while let Some((item, rest)) = moves.states.split_first(state) {
                self.items.push(item);
                state = rest;
            }
            let mut identity = below;
            while let Some(item) = self.items.pop() {
                let next = self.identities.key(identity)[0];
                let item = match item {
                    Item::Jump(callee) => {
                        Item::Jump(Callee { rule: past_jumps(tables, callee.rule), ..callee })
                    }
                    _ => item,
                };
                let item = match item {
                    Item::Marker(_) | Item::Inside(..) => continue,
                    // These forget the ceiling.
                    Item::Return { .. } if matches!(next, tag::TOKEN | tag::CALL | tag::RETURN) => {
                        continue;
                    }
                    Item::Return { ceiling, .. } => Item::Return { ceiling, is_counted: false },
                    // Two of the same loop read what one does. `e = e "+" e` stacks them up.
                    Item::Jump(callee) if next == tag::RETURN => {
                        let after = self.identities.key(identity)[3];
                        if self.identities.key(after)[..3] == item.key(NONE)[..3]
                            && is_loop(tables, callee.rule)
                        {
                            identity = after;
                            continue;
                        }
                        item
                    }
                    _ => item,
                };
                identity = self.identities.intern(item.key(identity), 0).0;
            }
            *self.identities.value(known) = identity;
        }
        *self.identities.value(known)
    }

    /// Whether a stack that has its identity goes on with a jump to this rule.
    pub fn resumes_loop(&self, top: NodeId, rule: u32) -> bool {
        let [first, _, _, rest] = self.identities.key(self.node(top).identity);
        first == tag::RETURN
            && matches!(self.identities.key(rest), [tag::JUMP | tag::JUMP_IN_TEST, it, ..] if it == rule)
    }

    pub fn identity_bytes(&self) -> usize {
        self.identities.bytes()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.identities.bytes()
    }
}

fn is_marker(op: &Op) -> bool {
    matches!(op, Op::Reduce(..) | Op::Delayed(..))
}

/// The first rule that does more than jump to the next. The helpers for indirect left recursion do only that.
fn past_jumps(tables: &Tables, mut rule: u32) -> u32 {
    while let [[markers @ .., Op::Jump(next)]] = tables.rules[rule as usize].alternatives
        && markers.iter().all(is_marker)
        && matches!(tables.rules[rule as usize].choice, Choice::Take(_))
    {
        rule = *next;
    }
    rule
}

/// Whether the rule matches any number of rounds: each alternative is empty or comes back to its start.
fn is_loop(tables: &Tables, rule: u32) -> bool {
    let (mut helpers, mut at) = (Vec::from([rule]), 0);
    while let Some(&helper) = helpers.get(at) {
        for ops in tables.rules[helper as usize].alternatives {
            match ops.last() {
                Some(Op::Jump(next)) if helpers.contains(next) => {}
                Some(&Op::Jump(next)) => helpers.push(next),
                _ if helper == rule && ops.iter().all(is_marker) => {}
                _ => return false,
            }
        }
        at += 1;
    }
    true
}

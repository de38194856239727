//! How a tree is stored.
//!
//! The leaves are in the order of the text. Each heads a chain of the nodes that start with it, from the
//! outermost inwards. So closing a node around what is already there moves nothing, as left recursion
//! needs, and a child's next sibling heads the chain of the leaf after it.

use super::Tag;
use crate::list::push;
use crate::token::Kind;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

/// Ends a chain.
pub const NO_NODE: u32 = u32::MAX;

/// A token, or a gap: the end of input, or what an empty node holds. It ends where the next leaf starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Leaf {
    pub kind: u16,
    pub tag: Tag,
    pub start: u32,
    pub outermost: u32,
}

impl Leaf {
    /// Its start is set when the tree is finished.
    pub const GAP: Self = Self { kind: u16::EOF, tag: Tag::NONE, start: 0, outermost: NO_NODE };

    #[inline]
    pub fn is_gap(&self) -> bool {
        self.kind == u16::EOF
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Branch {
    pub kind: u16,
    pub tag: Tag,
    /// How many leaves it covers, at least one.
    pub length: u32,
    /// Its first child, if that is a node.
    pub inner: u32,
}

/// A node or a token is named by its first leaf, with the index of the node or [`NO_NODE`].
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Shape {
    pub leaves: Vec<Leaf>,
    /// Each comes after those inside it.
    pub nodes: Vec<Branch>,
}

impl Shape {
    /// Makes a node of these leaves and their nodes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, kind: u16, tag: Tag, leaves: Range<usize>) {
        let (index, length) = (self.nodes.len() as u32, (leaves.end - leaves.start) as u32);
        let inner = core::mem::replace(&mut self.leaves[leaves.start].outermost, index);
        push(&mut self.nodes, Branch { kind, tag, length, inner });
    }

    /// The same for a chain of nodes, the innermost first, each of which is all there is in the next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close_chain(&mut self, chain: &[(u16, u16)], leaves: Range<usize>) {
        let (first, length) = (self.nodes.len() as u32, (leaves.end - leaves.start) as u32);
        let outermost = &mut self.leaves[leaves.start].outermost;
        let mut inner = *outermost;
        self.nodes.extend(chain.iter().enumerate().map(|(at, &(kind, tag))| {
            let inner = core::mem::replace(&mut inner, first + at as u32);
            Branch { kind, tag: Tag::of(tag), length, inner }
        }));
        *outermost = inner;
    }

    /// Tags all that is outermost in these leaves.
    #[inline]
    pub fn tag(&mut self, Range { mut start, end }: Range<usize>, tag: u16) {
        while start < end {
            let leaf = &mut self.leaves[start];
            let (place, length) = match self.nodes.get_mut(leaf.outermost as usize) {
                Some(node) => (&mut node.tag, node.length as usize),
                None => (&mut leaf.tag, 1),
            };
            place.set(tag);
            start += length;
        }
    }

    #[inline]
    pub fn node(&self, index: u32) -> Branch {
        self.nodes[index as usize]
    }

    /// In leaves.
    #[inline]
    pub fn length(&self, node: u32) -> usize {
        self.nodes.get(node as usize).map_or(1, |node| node.length as usize)
    }

    #[inline]
    pub fn children(&self, first: usize, node: u32) -> impl Iterator<Item = (usize, u32)> + Clone {
        let end = first + self.length(node);
        successors(Some((first, self.node(node).inner)), move |&(first, child)| {
            let next = first + self.length(child);
            (next < end).then(|| (next, self.leaves[next].outermost))
        })
    }
}

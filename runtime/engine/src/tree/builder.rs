//! Builds a tree from the machine's moves.

use super::Tag;
use super::shape::{Branch, Leaf, NO_NODE, Shape};
use crate::list::push;
use crate::machine::{Reduction, replace};
use crate::tables::Tables;
use crate::token::Token;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

/// The start and the kind of each piece of skipped text that is not in the tree yet.
pub type Skipped = VecDeque<(u32, u16)>;

#[inline]
pub fn brief(token: Token<u16>) -> (u32, u16) {
    (token.start as u32, token.kind)
}

/// Offsets and counts are cut to 32 bits. A tree that has more is thrown away.
#[derive(Default)]
pub struct Builder {
    shape: Shape,
    slots: Vec<Slot>,
    /// Where the top slot ends. Only skipped text follows.
    end: usize,
    has_gaps: bool,
}

/// A stretch of leaves, with no skipped text at either end.
#[derive(Clone, Copy)]
struct Slot {
    first: u32,
    content: Content,
}

/// Slots that are joined have the greatest of their contents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Nothing,
    EmptyNodes,
    /// A token is missing.
    Hole,
    Text,
}

impl Builder {
    /// Starts with room for a typical text, to spare most of the growing.
    pub fn for_text(text: &[u8]) -> Self {
        let tokens = (text.len() / 4).min(1 << 24);
        Self::with_room(tokens, tokens / 2)
    }

    pub fn with_room(leaves: usize, nodes: usize) -> Self {
        let shape = Shape { leaves: Vec::with_capacity(leaves), nodes: Vec::with_capacity(nodes) };
        Self { shape, ..Self::default() }
    }

    /// For their capacity.
    pub fn entries(&mut self) -> &mut Vec<impl Sized + use<>> {
        &mut self.shape.leaves
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.shape.leaves.len()
    }

    pub fn is_too_large(&self) -> bool {
        self.position().max(self.shape.nodes.len()) >= super::MOST_BYTES - 1
    }

    /// Text that the parser does not see. It joins whichever node goes on after it.
    #[inline]
    pub fn leaf(&mut self, kind: u16, start: usize) {
        let start = start as u32;
        push(&mut self.shape.leaves, Leaf { kind, tag: Tag::SKIPPED, start, outermost: NO_NODE });
    }

    #[inline]
    pub fn skipped_before(&mut self, offset: usize, skipped: &mut Skipped) {
        while let Some(&(start, kind)) = skipped.front().filter(|it| (it.0 as usize) < offset) {
            self.leaf(kind, start as usize);
            skipped.pop_front();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&mut self, token: Token<u16>) {
        self.slot_of_token(token, Tag::NONE, NO_NODE);
    }

    /// [`Builder::token`], and then a marker whose one input it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token_and_marker(&mut self, token: Token<u16>, marker: u32, tables: &Tables) {
        let tag = tables.tags.get(marker as usize).and_then(|tags| tags.first());
        let mut outermost = NO_NODE;
        if let Some(kind) = tables.node_of(marker) {
            outermost = self.shape.nodes.len() as u32;
            push(&mut self.shape.nodes, Branch { kind, tag: Tag::NONE, length: 1, inner: NO_NODE });
        }
        self.slot_of_token(token, tag.map_or(Tag::NONE, |&tag| Tag::of(tag)), outermost);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot_of_token(&mut self, Token { kind, start, .. }: Token<u16>, tag: Tag, outermost: u32) {
        let (first, start) = (self.position(), start as u32);
        push(&mut self.shape.leaves, Leaf { kind, tag, start, outermost });
        push(&mut self.slots, Slot { first: first as u32, content: Content::Text });
        self.end = first + 1;
    }

    pub fn hole(&mut self) {
        push(&mut self.slots, Slot { first: self.end as u32, content: Content::Hole });
    }

    /// Makes an invalid node of these leaves, which no slot holds or follows.
    pub fn invalid(&mut self, leaves: Range<usize>) {
        self.shape.close(0, Tag::SKIPPED, leaves);
    }

    /// Runs a marker.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, reduction: Reduction, tables: &Tables) {
        if let Some(tags @ [_, ..]) = tables.tags.get(reduction.marker as usize) {
            self.tag(reduction.range(self.slots.len()), tags);
        }
        self.replace(reduction, tables.node_of(reduction.marker));
    }

    /// Makes one slot of the top few, and wraps that in a node for each kind and tag, the innermost first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn join_top(&mut self, inputs: usize, chain: &[(u16, u16)]) {
        let lowest = self.slots.len() - inputs;
        let Some(&Slot { first, content: Content::Text }) = self.slots.get(lowest) else {
            return self.join_top_in_general(inputs, chain);
        };
        self.slots.truncate(lowest + 1);
        self.shape.close_chain(chain, first as usize..self.end);
    }

    #[inline(never)]
    fn join_top_in_general(&mut self, inputs: usize, chain: &[(u16, u16)]) {
        // Mostly, an option or a list at the start is empty.
        let (lowest, top) = (self.slots.len() - inputs, self.slots.len());
        let first = (lowest..top).find(|&at| self.slots[at].content != Content::Nothing);
        if let Some(slot @ Slot { content: Content::Text, .. }) = first.map(|at| self.slots[at]) {
            self.slots[lowest] = slot;
            self.slots.truncate(lowest + 1);
            return self.shape.close_chain(chain, slot.first as usize..self.end);
        }
        self.replace(Reduction::on_top(0, inputs), None);
        for &(kind, tag) in chain {
            self.replace(Reduction::on_top(0, 1), Some(kind));
            self.tag_top(&[tag]);
        }
    }

    /// Tags as many slots at the top.
    pub fn tag_top(&mut self, tags: &[u16]) {
        self.tag(self.slots.len() - tags.len()..self.slots.len(), tags);
    }

    /// Makes one slot of several, and no node.
    pub fn merge(&mut self, reduction: Reduction) {
        self.replace_in_general(reduction.range(self.slots.len()), 0);
    }

    fn tag(&mut self, inputs: Range<usize>, tags: &[u16]) {
        for (slot, &tag) in inputs.zip(tags).filter(|(_, tag)| **tag != 0) {
            let end = self.slots.get(slot + 1).map_or(self.end, |next| next.first as usize);
            self.shape.tag(self.slots[slot].first as usize..end, tag);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace(&mut self, reduction: Reduction, kind: Option<u16>) {
        let inputs = reduction.range(self.slots.len());
        if reduction.slots_above == 0 {
            if let Some(&Slot { first, content: Content::Text }) = self.slots.get(inputs.start) {
                self.slots.truncate(inputs.start + 1);
                if let Some(kind) = kind {
                    self.shape.close(kind, Tag::NONE, first as usize..self.end);
                }
                return;
            }
            match (&mut self.slots[inputs.start..], kind) {
                // The start of a list, and its first item.
                ([], None) => {
                    return push(
                        &mut self.slots,
                        Slot { first: self.end as u32, content: Content::Nothing },
                    );
                }
                ([list @ Slot { content: Content::Nothing, .. }, item], None) => {
                    (list.first, list.content) = (item.first, item.content);
                    return self.slots.truncate(inputs.start + 1);
                }
                _ => {}
            }
        }
        self.replace_in_general(inputs, kind.unwrap_or(0));
    }

    #[cold]
    #[inline(never)]
    fn replace_in_general(&mut self, inputs: Range<usize>, kind: u16) {
        let mut end = self.end_below(inputs.end);
        let mut slot = self.join(inputs.clone(), end);
        // A construct that is missing altogether has no node.
        if kind != 0 && slot.content != Content::Hole {
            if slot.content == Content::Nothing {
                self.shape.leaves.insert(end, Leaf::GAP);
                self.slots[inputs.end..].iter_mut().for_each(|above| above.first += 1);
                (end, self.end) = (end + 1, self.end + 1);
                (slot.content, self.has_gaps) = (Content::EmptyNodes, true);
            }
            self.shape.close(kind, Tag::NONE, slot.first as usize..end);
        }
        replace(&mut self.slots, inputs, slot);
    }

    /// Where the slots under the one with this index end.
    #[inline]
    fn end_below(&self, slot: usize) -> usize {
        let Some(above) = self.slots.get(slot) else { return self.end };
        let before = &self.shape.leaves[..above.first as usize];
        before.iter().rposition(|leaf| leaf.tag != Tag::SKIPPED).map_or(0, |last| last + 1)
    }

    /// One slot for these, which end at `end`.
    #[inline]
    fn join(&mut self, inputs: Range<usize>, end: usize) -> Slot {
        let inputs = &self.slots[inputs];
        let first = inputs.first().map_or(end as u32, |it| it.first);
        let Some(text) = inputs.iter().find(|slot| slot.content == Content::Text) else {
            let content = inputs.iter().map(|slot| slot.content).max();
            return Slot { first, content: content.unwrap_or(Content::Nothing) };
        };
        // Skipped text stands between the empty nodes and the first token. It moves out in front.
        let before = &mut self.shape.leaves[first as usize..text.first as usize];
        let gaps = before.iter().take_while(|leaf| leaf.is_gap()).count();
        if gaps > 0 {
            before.rotate_left(gaps);
        }
        Slot { first: text.first - gaps as u32, content: Content::Text }
    }

    /// The tree under a root of one of these kinds, which holds all leaves.
    pub(super) fn finish(mut self, roots: &[u16], length: usize) -> Shape {
        let root = self.take_root(roots).unwrap_or(roots[0]);
        let Self { mut shape, has_gaps, .. } = self;
        if shape.leaves.is_empty() {
            shape.leaves.push(Leaf::GAP);
        }
        shape.close(root, Tag::NONE, 0..shape.leaves.len());
        if has_gaps {
            let mut start = length as u32;
            for leaf in shape.leaves.iter_mut().rev() {
                start = if leaf.is_gap() { start } else { leaf.start };
                leaf.start = start;
            }
        }
        shape.leaves.shrink_to_fit();
        shape.nodes.shrink_to_fit();
        shape
    }

    /// If the lowest slot is one node of such a kind, unlinks that and gives the kind.
    fn take_root(&mut self, roots: &[u16]) -> Option<u16> {
        let (first, end) = (self.slots.first()?.first as usize, self.end_below(1));
        let leaf = self.shape.leaves.get_mut(first)?;
        let node = self.shape.nodes.get_mut(leaf.outermost as usize)?;
        (first + node.length as usize == end && roots.contains(&node.kind)).then(|| {
            leaf.outermost = core::mem::replace(&mut node.inner, NO_NODE);
            node.kind
        })
    }
}

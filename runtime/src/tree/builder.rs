//! Builds a tree from the machine's moves.
//!
//! Left recursion closes a node around what is already there, so each node is written after its
//! children, and one pass at the end puts it before them.

use super::{Entry, Tag};
use crate::machine::{Reduction, replace};
use crate::tables::Tables;
use crate::token::{Kind, Token};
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
    entries: Vec<Entry>,
    slots: Vec<Slot>,
}

/// A stretch of entries. It has no skipped text at either end.
#[derive(Clone, Copy)]
struct Slot {
    first: usize,
    end: usize,
    has_text: bool,
    /// Whether a token is missing in it.
    has_hole: bool,
}

impl Builder {
    /// Starts with room for a typical text, to spare most of the growing.
    pub fn for_text(text: &[u8]) -> Self {
        Self { entries: Vec::with_capacity((text.len() / 8).min(1 << 24)), slots: Vec::new() }
    }

    /// For their capacity.
    pub fn entries(&mut self) -> &mut Vec<impl Sized + use<>> {
        &mut self.entries
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.entries.len()
    }

    /// Text that the parser does not see. It joins whichever node goes on after it.
    #[inline]
    pub fn leaf(&mut self, kind: u16, start: usize) {
        self.entries.push(Entry { kind, tag: Tag::SKIPPED, start: start as u32, inside: 0 });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skipped_before(&mut self, offset: usize, skipped: &mut Skipped) {
        while let Some(&(start, kind)) = skipped.front().filter(|it| (it.0 as usize) < offset) {
            self.leaf(kind, start as usize);
            skipped.pop_front();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&mut self, token: Token<u16>) {
        if token.kind != u16::EOF {
            let first = self.position();
            self.entries.push(Entry {
                kind: token.kind,
                tag: Tag::TOKEN,
                start: token.start as u32,
                inside: 0,
            });
            self.slots.push(Slot { first, end: first + 1, has_text: true, has_hole: false });
        }
    }

    pub fn hole(&mut self) {
        let first = self.position();
        self.slots.push(Slot { first, end: first, has_text: false, has_hole: true });
    }

    /// Makes an invalid node of these leaves, which no slot holds or follows.
    pub fn invalid(&mut self, leaves: Range<usize>) {
        self.entries.insert(leaves.end, Entry { tag: Tag::INVALID, ..node(0, leaves.len()) });
    }

    /// Runs a marker.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, reduction: Reduction, tables: &Tables) {
        if let Some(tags @ [_, ..]) = tables.tags.get(reduction.marker as usize) {
            self.tag(reduction, tags);
        }
        self.replace(reduction, tables.node_of(reduction.marker));
    }

    /// Makes one slot of several, and no node.
    pub fn merge(&mut self, reduction: Reduction) {
        self.replace(reduction, None);
    }

    fn tag(&mut self, reduction: Reduction, tags: &[u16]) {
        let inputs = &self.slots[reduction.range(self.slots.len())];
        for (slot, &tag) in inputs.iter().zip(tags).filter(|(_, tag)| **tag != 0) {
            let mut end = slot.end;
            while end > slot.first {
                let child = &mut self.entries[end - 1];
                child.tag.set(tag);
                end -= 1 + child.inside as usize;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace(&mut self, reduction: Reduction, kind: Option<u16>) {
        let inputs = reduction.range(self.slots.len());
        match self.slots.get_mut(inputs.start) {
            Some(lowest) if reduction.is_plain() && lowest.has_text => {
                if let Some(kind) = kind {
                    self.entries.push(node(kind, self.entries.len() - lowest.first));
                }
                lowest.end = self.entries.len();
                self.slots.truncate(inputs.start + 1);
            }
            // The first item of a list.
            Some(lowest)
                if kind.is_none()
                    && reduction.is_plain()
                    && reduction.inputs == 2
                    && lowest.first == lowest.end
                    && !lowest.has_hole =>
            {
                let Slot { first, end, has_text, has_hole } = self.slots[inputs.start + 1];
                self.slots.truncate(inputs.start + 1);
                self.slots[inputs.start] = Slot { first, end, has_text, has_hole };
            }
            None if kind.is_none() => {
                let first = self.position();
                self.slots.push(Slot { first, end: first, has_text: false, has_hole: false });
            }
            _ => self.reduce_in_general(inputs, kind),
        }
    }

    fn reduce_in_general(&mut self, inputs: Range<usize>, kind: Option<u16>) {
        let mut slot = self.join(inputs.clone());
        // A construct that is missing altogether has no node.
        if let Some(kind) = kind.filter(|_| slot.has_text || !slot.has_hole) {
            self.entries.insert(slot.end, node(kind, slot.end - slot.first));
            self.slots[inputs.end..]
                .iter_mut()
                .for_each(|above| (above.first, above.end) = (above.first + 1, above.end + 1));
            slot.end += 1;
        }
        replace(&mut self.slots, inputs, slot);
    }

    #[inline]
    fn join(&mut self, inputs: Range<usize>) -> Slot {
        let below = self.slots[..inputs.start].last().map_or(0, |below| below.end);
        let inputs = &self.slots[inputs];
        let (mut first, end) =
            (inputs.first().map_or(below, |it| it.first), inputs.last().map_or(below, |it| it.end));
        let with_text = inputs.iter().position(|slot| slot.has_text);
        if let Some(at @ 1..) = with_text {
            // Skipped text stands between the empty nodes and the first token. It moves out in front.
            let empty = inputs[at - 1].end - first;
            if empty > 0 {
                self.entries[first..inputs[at].first].rotate_left(empty);
            }
            first = inputs[at].first - empty;
        }
        Slot {
            first,
            end,
            has_text: with_text.is_some(),
            has_hole: inputs.iter().any(|slot| slot.has_hole),
        }
    }

    /// The entries in the order of the text, under a root of one of these kinds that holds them all.
    pub(super) fn finish(self, roots: &[u16], length: usize) -> Vec<Entry> {
        let Self { mut entries, slots } = self;
        let own = slots.first().and_then(|slot| {
            Some((slot.end.checked_sub(1).filter(|&last| last >= slot.first)?, slot.first))
        });
        let mut root = roots[0];
        if let Some((last, first)) = own
            && entries[last].tag.is_node()
            && roots.contains(&entries[last].kind)
            && last - entries[last].inside as usize == first
        {
            root = entries.remove(last).kind;
        }
        entries.push(node(root, entries.len()));

        put_nodes_first(&mut entries, length as u32);
        entries.shrink_to_fit();
        entries
    }
}

/// From the back, a node waits until its first entry has been passed.
fn put_nodes_first(entries: &mut [Entry], length: u32) {
    let (mut free, mut start) = (entries.len(), length);
    // `due` is the first entry of the innermost one, whose `start` holds that of the next.
    let (mut waiting, mut due) = (Vec::new(), u32::MAX);
    for index in (0..entries.len()).rev() {
        let entry = &entries[index];
        if entry.tag.is_node() {
            waiting.push(Entry { start: due, ..*entry });
            due = index as u32 - entry.inside;
        } else {
            (free, start) = (free - 1, entry.start);
            entries[free] = *entry;
        }
        while due == index as u32
            && let Some(node) = waiting.pop()
        {
            (free, due) = (free - 1, node.start);
            entries[free] = Entry { start, ..node };
        }
    }
}

#[inline]
fn node(kind: u16, inside: usize) -> Entry {
    Entry { kind, tag: Tag::NODE, start: 0, inside: inside as u32 }
}

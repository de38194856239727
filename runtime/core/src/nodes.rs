//! What the code of `#![ast]` builds its nodes with.

use crate::Span;
use alloc::borrow::ToOwned;
use alloc::vec::Vec;

/// The bytes of stack that one level of `max_depth` stands for. The default depth then fits in 2 MiB.
const LEVEL: usize = 900;

/// Keeps the nodes of one parse from nesting so deeply that a recursive walk would overflow the stack.
///
/// The depth of open rules cannot tell: a left-recursive chain is read in a loop, and grows on top of
/// whatever its first operand is. So this follows the height of each node, by its place in the text.
pub struct Nesting {
    /// A place in each node that has no parent yet, with its height in bytes of stack. A node that is no
    /// higher than a later one is left out, so the heights fall, and the list stays short.
    roots: Vec<(usize, usize)>,
    limit: usize,
    /// Nodes of fewer bytes are not followed. They are most nodes, and too short to add much height.
    shortest: usize,
    is_exceeded: bool,
}

impl Nesting {
    #[must_use]
    pub fn new(max_depth: usize) -> Self {
        let (limit, shortest) = (max_depth.saturating_mul(LEVEL), (max_depth / 64).max(1));
        Self { roots: Vec::new(), limit, shortest, is_exceeded: false }
    }

    /// Notes a node around all those that lie in its span, and tells whether it is within the limit.
    #[inline]
    pub fn add(&mut self, span: Span, cost: usize) -> bool {
        span.end - span.start < self.shortest || self.add_root(span, cost)
    }

    #[inline(never)]
    fn add_root(&mut self, span: Span, cost: usize) -> bool {
        // The last root may lie after the span, where a rewrite has delayed this node.
        let place = self.roots.last().map_or(span.start, |last| last.0.max(span.start));
        let mut height = 0;
        while let Some((_, inner)) = self.roots.pop_if(|root| root.0 >= span.start) {
            height = inner;
        }
        height += cost.max(LEVEL);
        while self.roots.pop_if(|root| root.1 <= height).is_some() {}
        self.roots.push((place, height));
        self.is_exceeded |= height > self.limit;
        height <= self.limit
    }

    #[inline]
    #[must_use]
    pub fn is_exceeded(&self) -> bool {
        self.is_exceeded
    }
}

/// The span of what lies between two results of `Input::gap`.
#[inline]
#[must_use]
pub fn between(before: Span, after: Span) -> Span {
    Span::of_match(before.end, after.start)
}

/// [`crate::list::push`] for nodes, which their spans make large. Most lists are short, so the first block
/// stays within 128 bytes where that holds two items: allocators are quickest up to there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    if matches!(size_of::<T>(), 33..=64) && list.capacity() == 0 {
        *list = Vec::with_capacity(128 / size_of::<T>());
    }
    crate::list::push(list, item);
}

#[inline]
pub fn prepended<T>(item: T, mut list: Vec<T>) -> Vec<T> {
    if list.is_empty() {
        // Most stay this short, and the list is finished.
        return alloc::vec![item];
    }
    list.insert(0, item);
    list
}

#[inline]
pub fn owned<T: ToOwned + ?Sized>(text: &T) -> T::Owned {
    text.to_owned()
}

pub fn unzipped<T, Lists: FromIterator<T>>(list: Vec<T>) -> Lists {
    list.into_iter().collect()
}

pub fn map_list<T, U>(list: Vec<T>, convert: impl FnMut(T) -> U) -> Vec<U> {
    list.into_iter().map(convert).collect()
}

pub fn map_array<T, U, const N: usize>(array: [T; N], convert: impl FnMut(T) -> U) -> [U; N] {
    array.map(convert)
}

pub fn map_first<T, U>((value, span): (T, Span), convert: impl FnOnce(T) -> U) -> (U, Span) {
    (convert(value), span)
}

//! Remembers where a token leads in a lookahead tree. A search asks the same again and again.

use crate::tables::{Choice, branch};
use alloc::boxed::Box;

const SLOTS: usize = 1024;

#[derive(Debug)]
pub struct Branches<'t> {
    /// The address of a node and a kind of token, with the child. A new one replaces an old.
    slots: Box<[(u64, &'t Choice<'t>); SLOTS]>,
}

impl<'t> Branches<'t> {
    pub fn new() -> Self {
        Self { slots: Box::new([(0, &Choice::Fail); SLOTS]) }
    }

    #[inline]
    pub fn after(&mut self, node: &'t Choice<'t>, kind: u16) -> &'t Choice<'t> {
        // No table spans 2^48 bytes, so the highest bits of an address tell no two nodes apart.
        let key = (core::ptr::from_ref(node).addr() as u64) << 16 | u64::from(kind);
        let slot = &mut self.slots[(key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 54) as usize];
        if slot.0 != key {
            *slot = (key, child(node, kind));
        }
        slot.1
    }
}

#[cold]
fn child<'t>(node: &'t Choice<'t>, kind: u16) -> &'t Choice<'t> {
    match *node {
        Choice::Peek(_, branches, otherwise) => branch(kind, branches, otherwise),
        _ => node,
    }
}

//! The way up in a tree. A [`Shape`] has only the way down, so that a parse pays for no more. The first
//! question about a parent makes this index, in one pass, and each answer then takes constant time.

use super::shape::{NO_NODE, Shape};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::panic::{RefUnwindSafe, UnwindSafe};

pub struct Parents {
    /// By leaf.
    pub of_leaves: Vec<u32>,
    /// By node: its first leaf, and its parent. Both are [`NO_NODE`] for one that is not in the tree.
    pub of_nodes: Vec<(u32, u32)>,
}

impl Parents {
    fn new(shape: &Shape) -> Self {
        let mut of_leaves = vec![NO_NODE; shape.leaves.len()];
        let mut of_nodes = vec![(NO_NODE, NO_NODE); shape.nodes.len()];
        of_nodes[shape.leaves[0].outermost as usize].0 = 0;
        // Each node comes after those inside it, so going backwards its own first leaf is known.
        for node in (0..shape.nodes.len()).rev() {
            let first = of_nodes[node].0;
            if first == NO_NODE {
                continue;
            }
            for (leaf, child) in shape.children(first as usize, node as u32) {
                match child {
                    NO_NODE => of_leaves[leaf] = node as u32,
                    _ => of_nodes[child as usize] = (leaf as u32, node as u32),
                }
            }
        }
        Self { of_leaves, of_nodes }
    }
}

/// A trait object, because clippy warns of a map whose keys lead to a cell, and nodes are made to be keys.
pub struct LazyParents(Box<dyn Cache + Send + Sync + RefUnwindSafe + UnwindSafe>);

trait Cache {
    fn get(&self, shape: &Shape) -> &Parents;
}

impl LazyParents {
    pub fn get(&self, shape: &Shape) -> &Parents {
        self.0.get(shape)
    }
}

/// Without atomics nothing can be filled in later, so the index is made at once.
#[cfg(not(target_has_atomic = "ptr"))]
mod eager {
    use super::{Box, Cache, LazyParents, Parents, Shape};

    impl LazyParents {
        pub fn new(shape: &Shape) -> Self {
            Self(Box::new(Parents::new(shape)))
        }
    }

    impl Cache for Parents {
        fn get(&self, _: &Shape) -> &Parents {
            self
        }
    }
}

#[cfg(target_has_atomic = "ptr")]
mod once {
    use super::{Box, Cache, LazyParents, Parents, Shape};
    use core::ptr::null_mut;
    use core::sync::atomic::AtomicPtr;
    use core::sync::atomic::Ordering::{AcqRel, Acquire};

    /// Null, or a box that it owns and that never changes. Threads that race each make one, and one is kept.
    struct Once(AtomicPtr<Parents>);

    impl LazyParents {
        pub fn new(_: &Shape) -> Self {
            Self(Box::new(Once(AtomicPtr::new(null_mut()))))
        }
    }

    impl Cache for Once {
        fn get(&self, shape: &Shape) -> &Parents {
            let mut kept = self.0.load(Acquire);
            if kept.is_null() {
                kept = Box::into_raw(Box::new(Parents::new(shape)));
                if let Err(earlier) = self.0.compare_exchange(null_mut(), kept, AcqRel, Acquire) {
                    drop(Self(AtomicPtr::new(core::mem::replace(&mut kept, earlier))));
                }
            }
            // SAFETY: it is the box in `self`, whose writing the atomic has ordered before this. Only
            // `drop` frees it, which cannot run while `self` is borrowed.
            unsafe { &*kept }
        }
    }

    impl Drop for Once {
        fn drop(&mut self) {
            let kept = *self.0.get_mut();
            if !kept.is_null() {
                // SAFETY: it came from `Box::into_raw`, and nothing else owns or borrows it.
                drop(unsafe { Box::from_raw(kept) });
            }
        }
    }
}

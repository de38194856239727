//! The graph-structured stack, in one vector.
//!
//! A list of threads is either all that stand after a token, or all that wait for one call to return.
//! A list grows only in the step that makes it, so every earlier state stays as it was.

use super::{ConfigSet, Terminal};
use crate::tables::Op;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

/// The first thread of a list.
pub type Link = u32;
pub const NOTHING: Link = 0;

/// Less than this is never worth a collection.
const LEAST_GARBAGE: usize = 4096;

#[derive(Clone, Copy)]
pub struct Thread<'t> {
    pub rest: &'t [Op],
    /// The least operator level to take.
    pub least: u32,
    /// The group of the non-associative operator whose right operand ends here, or 0.
    pub seal: u32,
    /// The least level of the operand that ends here, or 0. It has declined the operators from there up.
    pub ceiling: u32,
    pub callers: Link,
    pub next: Link,
}

impl<'t> Thread<'t> {
    pub const NONE: Self =
        Self { rest: &[], least: 0, seal: 0, ceiling: 0, callers: NOTHING, next: NOTHING };
}

/// The size of a graph at some time.
#[derive(Clone, Copy)]
pub struct Mark {
    threads: usize,
    terminals: usize,
}

#[derive(Clone)]
pub struct Graph<'t> {
    threads: Vec<Thread<'t>>,
    terminals: Vec<Terminal>,
    /// Collections leave alone what is older than this.
    floor: Mark,
    /// The size at which the next collection is due.
    due: usize,
}

impl<'t> Graph<'t> {
    pub fn new() -> Self {
        let floor = Mark { threads: 1, terminals: 0 };
        Self { threads: vec![Thread::NONE], terminals: Vec::new(), floor, due: LEAST_GARBAGE }
    }

    /// What the next thread will be called.
    #[inline]
    pub fn end(&self) -> Link {
        self.threads.len() as Link
    }

    #[inline]
    pub fn add(&mut self, thread: Thread<'t>) -> Link {
        self.threads.push(thread);
        self.end() - 1
    }

    #[inline]
    pub fn prefix(&mut self, threads: Link, held: &[Terminal]) -> ConfigSet {
        if held.is_empty() {
            return ConfigSet { threads, first_held: 0, held: 0 };
        }
        let first_held = self.terminals.len() as u32;
        self.terminals.extend_from_slice(held);
        ConfigSet { threads, first_held, held: held.len() as u32 }
    }

    #[inline]
    pub fn held(&self, prefix: ConfigSet) -> &[Terminal] {
        &self.terminals[prefix.first_held as usize..][..prefix.held as usize]
    }

    pub fn mark(&self) -> Mark {
        Mark { threads: self.threads.len(), terminals: self.terminals.len() }
    }

    /// Forgets all that is newer than the mark.
    pub fn release(&mut self, mark: Mark) {
        self.threads.truncate(mark.threads);
        self.terminals.truncate(mark.terminals);
    }

    /// Makes collections leave alone all that there is now. Gives what undoes that.
    pub fn raise_floor(&mut self) -> (Mark, usize) {
        let outer = (self.floor, self.due);
        self.floor = self.mark();
        self.due = self.threads.len() + self.terminals.len() + LEAST_GARBAGE;
        outer
    }

    pub fn lower_floor(&mut self, outer: (Mark, usize)) {
        (self.floor, self.due) = outer;
    }

    #[inline]
    pub fn is_collection_due(&self) -> bool {
        self.threads.len() + self.terminals.len() > self.due
    }

    /// Keeps only what these prefixes need, by copying it (Cheney).
    pub fn collect(&mut self, kept: &mut dyn Iterator<Item = &mut ConfigSet>) {
        let floor = self.floor;
        let terminals = self.terminals.split_off(floor.terminals);
        let moved = vec![NOTHING; self.threads.len() - floor.threads];
        let mut to = ToSpace { floor: floor.threads, moved, copies: Vec::new() };
        for prefix in kept {
            prefix.threads = to.keep(prefix.threads, &self.threads);
            if let Some(at) = (prefix.first_held as usize).checked_sub(floor.terminals) {
                *prefix = self.prefix(prefix.threads, &terminals[at..][..prefix.held as usize]);
            }
        }
        let mut scanned = 0;
        while let Some(&Thread { callers, next, .. }) = to.copies.get(scanned) {
            let links = (to.keep(callers, &self.threads), to.keep(next, &self.threads));
            (to.copies[scanned].callers, to.copies[scanned].next) = links;
            scanned += 1;
        }
        self.threads.truncate(floor.threads);
        self.threads.extend_from_slice(&to.copies);
        let survivors = to.copies.len() + self.terminals.len() - floor.terminals;
        self.due = self.threads.len() + self.terminals.len() + 2 * survivors + LEAST_GARBAGE;
    }
}

/// Where a collection copies the threads above the floor that are still needed.
struct ToSpace<'t> {
    floor: usize,
    /// The new link of each thread that has been copied.
    moved: Vec<Link>,
    copies: Vec<Thread<'t>>,
}

impl<'t> ToSpace<'t> {
    #[inline(never)]
    fn keep(&mut self, link: Link, threads: &[Thread<'t>]) -> Link {
        let Some(at) = (link as usize).checked_sub(self.floor) else { return link };
        if self.moved[at] == NOTHING {
            self.moved[at] = (self.floor + self.copies.len()) as Link;
            self.copies.push(threads[link as usize]);
        }
        self.moved[at]
    }
}

impl<'t> Index<Link> for Graph<'t> {
    type Output = Thread<'t>;

    #[inline]
    fn index(&self, link: Link) -> &Thread<'t> {
        &self.threads[link as usize]
    }
}

impl<'t> IndexMut<Link> for Graph<'t> {
    #[inline]
    fn index_mut(&mut self, link: Link) -> &mut Thread<'t> {
        &mut self.threads[link as usize]
    }
}

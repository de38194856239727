//! Scripts: what a parser does during one move of the search, in a form that is quick to carry out.
//!
//! A script's steps build the same tree as its markers would one by one. A run of markers that each wrap
//! the top slot in one more node becomes one step.

use super::interner::Interner;
use crate::machine::Reduction;
use crate::tables::Tables;
use alloc::vec::Vec;

pub type ScriptId = u32;

#[derive(Clone, Copy, Default)]
pub struct Script {
    pub(super) steps: (u32, u32),
    /// The kind that the token after the steps is read for, if one is read.
    pub token: Option<u16>,
    /// The alternative that a searched decision takes.
    pub decision: Option<u16>,
    /// The most rules that are open on the way, and those at the end, less those at the start.
    pub peak: i32,
    pub net: i32,
}

#[derive(Clone, Copy)]
pub enum TreeStep {
    /// Makes one slot of the top few, and wraps that in nodes of this chain of kinds, innermost first.
    Join { inputs: u32, chain: (u32, u32) },
    /// Puts the first few tags of a marker on as many slots at the top.
    Tag { marker: u32, inputs: u32 },
    /// A marker that works under other slots.
    Delayed { marker: u32, inputs: u16, slots_above: u16 },
}

#[derive(Default)]
pub struct Scripts {
    all: Vec<Script>,
    steps: Vec<TreeStep>,
    /// The kind and the tag of each node of each chain.
    kinds: Vec<(u16, u16)>,
    /// Equal scripts are kept once, so that more of them stay in the processor's cache.
    numbers: Interner,
}

impl Scripts {
    pub fn add(&mut self, script: Script, markers: &[Reduction], tables: &Tables) -> ScriptId {
        let number = |it: Option<u16>| it.map_or(0, |it| u32::from(it) + 1);
        let mut key = [u32::MAX, script.peak as u32, script.net as u32, 0];
        for marker in markers {
            key = [0, marker.marker, marker.slots_above as u32, self.numbers.intern(key, 0).0];
        }
        key = [1, number(script.token), number(script.decision), self.numbers.intern(key, 0).0];
        let (id, is_new) = self.numbers.intern(key, self.all.len() as ScriptId);
        if !is_new {
            return *self.numbers.value(id);
        }
        let first = self.steps.len();
        // Empty slots that are yet to be pushed. Most are joined to the slot under them at once.
        let mut empty = 0;
        for &Reduction { marker, inputs, slots_above, .. } in markers {
            let tags = tables.tags.get(marker as usize).copied().unwrap_or_default();
            let kind = tables.node_of(marker);
            if slots_above > 0 {
                self.push_empty(core::mem::take(&mut empty));
                let (inputs, slots_above) = (inputs as u16, slots_above as u16);
                self.steps.push(TreeStep::Delayed { marker, inputs, slots_above });
            } else if inputs > empty {
                let inputs = inputs - core::mem::take(&mut empty);
                self.tag(first, marker, &tags[..inputs.min(tags.len())]);
                self.join(first, inputs, kind);
            } else if kind.is_some() {
                self.push_empty(core::mem::take(&mut empty) - inputs);
                self.join(first, 0, kind);
            } else {
                empty = empty - inputs + 1;
            }
        }
        self.push_empty(empty);
        self.all.push(Script { steps: (first as u32, self.steps.len() as u32), ..script });
        self.all.len() as ScriptId - 1
    }

    fn push_empty(&mut self, count: usize) {
        self.steps.extend((0..count).map(|_| TreeStep::Join { inputs: 0, chain: (0, 0) }));
    }

    fn tag(&mut self, first: usize, marker: u32, tags: &[u16]) {
        match (tags, &self.steps[first..], self.kinds.last_mut()) {
            _ if tags.iter().all(|&tag| tag == 0) => {}
            (&[tag], [.., TreeStep::Join { chain, .. }], Some((_, last @ 0)))
                if chain.0 < chain.1 =>
            {
                *last = tag
            }
            _ => self.steps.push(TreeStep::Tag { marker, inputs: tags.len() as u32 }),
        }
    }

    fn join(&mut self, first: usize, inputs: usize, kind: Option<u16>) {
        let start = self.kinds.len() as u32;
        self.kinds.extend(kind.map(|kind| (kind, 0)));
        let end = self.kinds.len() as u32;
        match &mut self.steps[first..] {
            _ if inputs == 1 && kind.is_none() => {}
            [.., TreeStep::Join { chain, .. }] if inputs == 1 => {
                *chain = (if chain.0 == chain.1 { start } else { chain.0 }, end);
            }
            _ => self.steps.push(TreeStep::Join { inputs: inputs as u32, chain: (start, end) }),
        }
    }

    #[inline]
    pub fn get(&self, id: ScriptId) -> &Script {
        &self.all[id as usize]
    }

    #[inline]
    pub fn steps(&self, script: &Script) -> &[TreeStep] {
        &self.steps[script.steps.0 as usize..script.steps.1 as usize]
    }

    #[inline]
    pub fn chain(&self, (start, end): (u32, u32)) -> &[(u16, u16)] {
        &self.kinds[start as usize..end as usize]
    }

    pub fn bytes(&self) -> usize {
        self.numbers.bytes()
            + size_of_val(&self.all[..])
            + size_of_val(&self.steps[..])
            + size_of_val(&self.kinds[..])
    }
}

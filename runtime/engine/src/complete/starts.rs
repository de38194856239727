//! The open alternatives after a prefix in; the kinds of node that can start with the next token out.
//!
//! Rewrites have merged and split the written rules, but each still ends in its marker. So this runs every
//! way on in the abstract, knowing of each slot only how it lies to the cursor. A marker makes a node that
//! starts there if its inputs start with the next token. What a rule does to its slots is kept as a summary,
//! and the summaries grow to a fixpoint, as FIRST sets do.

use crate::machine::Reduction;
use crate::recognizer::{ConfigSet, Recognizer};
use crate::seen::{Seen, pair};
use crate::tables::{Op, Tables};
use alloc::vec;
use alloc::vec::Vec;

/// The top of the stack of slots. All below these holds text from before the cursor.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Slots {
    /// Those that are at the cursor and hold no token.
    empty: usize,
    /// Above them: the one that starts with the next token, and all that follow.
    read: usize,
}

#[derive(Default)]
struct Summary {
    /// How the rule can leave its slots.
    ends: Vec<Slots>,
    /// The round in which it was last worked out.
    round: usize,
}

struct Survey<'a> {
    tables: &'a Tables<'a>,
    owners: &'a [u16],
    expected: &'a [u16],
    /// By the rule, its least level and the slots that it starts on.
    indices: Seen,
    summaries: Vec<Summary>,
    round: usize,
    has_grown: bool,
    found: Vec<u16>,
}

/// Sorted. Only the `expected` tokens can be the next.
pub fn kinds<'t>(
    tables: &'t Tables<'t>,
    owners: &[u16],
    recognizer: &mut Recognizer<'t>,
    prefix: ConfigSet,
    expected: &[u16],
) -> Vec<u16> {
    let (indices, summaries, found) = Default::default();
    let mut survey =
        Survey { tables, owners, expected, indices, summaries, round: 0, has_grown: true, found };
    while core::mem::take(&mut survey.has_grown) {
        survey.round += 1;
        // Each open alternative has read a token, so the slot that it leaves starts before the cursor.
        recognizer.visit_open(prefix, &mut |rest, least| {
            survey.run(rest, least, Slots::default()).iter().any(|end| end.read == 0)
        });
    }
    survey.found
}

/// Tells whether they are new.
fn add(all: &mut Vec<Slots>, slots: Slots) -> bool {
    let is_new = !all.contains(&slots);
    if is_new {
        all.push(slots);
    }
    is_new
}

impl Survey<'_> {
    /// All that the slots can be after these steps, unless the next token has joined earlier text.
    fn run(&mut self, steps: &[Op], least: u32, start: Slots) -> Vec<Slots> {
        let mut all = vec![start];
        for &op in steps {
            let mut next = Vec::new();
            for slots in all {
                match op {
                    Op::Expect(kind) | Op::Keep(kind) => {
                        let fits = |&found: &u16| self.tables.accepts(found, kind);
                        if slots.read > 0 || self.expected.iter().any(fits) {
                            next.push(Slots { read: slots.read + 1, ..slots });
                        }
                    }
                    Op::Call(rule) => self.call(rule, 0, slots, &mut next),
                    Op::Operand(rule, least) => self.call(rule, least, slots, &mut next),
                    Op::Jump(rule) => self.call(rule, least, slots, &mut next),
                    Op::Level(level) if level < least => {}
                    _ => next
                        .extend(Reduction::of(op).map_or(Some(slots), |it| self.reduce(it, slots))),
                }
            }
            all = Vec::new();
            for slots in next {
                add(&mut all, slots);
            }
        }
        all
    }

    fn reduce(&mut self, reduction: Reduction, Slots { empty, read }: Slots) -> Option<Slots> {
        let Reduction { marker, inputs, slots_above: above, .. } = reduction;
        if inputs + above < read {
            return Some(Slots { empty, read: read + 1 - inputs });
        } else if let Some(above) = above.checked_sub(read) {
            let empty = if inputs + above <= empty { empty + 1 - inputs } else { empty.min(above) };
            return Some(Slots { empty, read });
        }
        let empty = empty.checked_sub(inputs + above - read)?;
        for kind in [self.tables.node_of(marker).unwrap_or(0), self.owners[marker as usize]] {
            if let (1.., Err(at)) = (kind, self.found.binary_search(&kind)) {
                self.found.insert(at, kind);
            }
        }
        Some(Slots { empty, read: above + 1 })
    }

    fn call(&mut self, id: u32, least: u32, slots: Slots, after: &mut Vec<Slots>) {
        let rule = &self.tables.rules[id as usize];
        if rule.is_test() {
            return after.push(slots);
        } else if slots.read > rule.inherits {
            return after.push(Slots { read: slots.read + 1 - rule.inherits, ..slots });
        }
        let own = Slots { empty: slots.empty.min(rule.inherits - slots.read), ..slots };
        let key = [pair(id, least), own.empty as u64, own.read as u64, 0];
        let count = self.summaries.len();
        let index = self.indices.get_or_insert(key, count as u32).map_or(count, |it| it as usize);
        if index == count {
            self.summaries.push(Summary::default());
        }
        if core::mem::replace(&mut self.summaries[index].round, self.round) != self.round {
            for alternative in rule.alternatives {
                for end in self.run(alternative, least, own) {
                    self.has_grown |= add(&mut self.summaries[index].ends, end);
                }
            }
        }
        let below = slots.empty - own.empty;
        let ends = self.summaries[index].ends.iter();
        after.extend(ends.map(|end| Slots { empty: below + end.empty, ..*end }));
    }
}

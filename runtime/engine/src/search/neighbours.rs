//! Which tokens may stand right before and right after a token: FOLLOW of a terminal, and its mirror image.
//! Each set is worked out when it is first needed, as a fixed point over the tables.

use super::interner::Interner;
use crate::tables::{Op, Tables};
use alloc::vec;
use alloc::vec::Vec;

#[derive(Default)]
pub struct Neighbours {
    /// A kind, a side and a neighbour. `KNOWN` in the place of that says that the set is complete.
    members: Interner,
}

const KNOWN: u32 = u32::MAX;

impl Neighbours {
    /// Whether a first reading of a token may stand between tokens of these kinds. Anything may stand at the
    /// ends of the text.
    pub fn fit(&mut self, tables: &Tables, before: Option<u16>, kind: u16, after: u16) -> bool {
        let readings = |kind| tables.readings_of(kind).chain([kind]);
        readings(kind).filter(|&it| !tables.is_second_reading(kind, it)).any(|first| {
            [(true, before), (false, Some(after).filter(|&it| it != 0))].into_iter().all(
                |(is_before, other)| {
                    let key = |member: u32| [first.into(), is_before.into(), member, 0];
                    if self.members.intern(key(KNOWN), 0).1 {
                        work_out(tables, first, is_before, &mut |it| {
                            _ = self.members.intern(key(it.into()), 0)
                        });
                    }
                    other.is_none_or(|other| {
                        readings(other).any(|it| self.members.get(key(it.into())).is_some())
                    })
                },
            )
        })
    }
}

/// What is known of a rule. For the tokens before, its alternatives are read backwards.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Facts {
    may_be_empty: bool,
    ends_with_token: bool,
    starts_after_token: bool,
}

fn work_out(tables: &Tables, token: u16, is_backwards: bool, add: &mut dyn FnMut(u16)) {
    let (mut facts, mut before) = (vec![Facts::default(); tables.rules.len()], Vec::new());
    while facts != before {
        before.clone_from(&facts);
        for id in (0..facts.len()).chain((0..facts.len()).rev()) {
            for ops in tables.rules[id].alternatives {
                let (mut is_empty, mut is_after) = (true, false);
                for at in 0..ops.len() {
                    let is_next = is_after || (is_empty && facts[id].starts_after_token);
                    match ops[if is_backwards { ops.len() - 1 - at } else { at }] {
                        Op::Expect(kind) | Op::Keep(kind) => {
                            if is_next {
                                add(kind);
                            }
                            (is_empty, is_after) = (false, kind == token);
                        }
                        Op::Call(rule) | Op::Operand(rule, _) | Op::Jump(rule) => {
                            let callee = &mut facts[rule as usize];
                            callee.starts_after_token |= is_next;
                            is_after = callee.ends_with_token || (is_after && callee.may_be_empty);
                            is_empty &= callee.may_be_empty;
                        }
                        _ => {}
                    }
                }
                facts[id].may_be_empty |= is_empty;
                facts[id].ends_with_token |= is_after;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::Op::{Call, Expect};
    use crate::tables::{Choice, Rule};

    #[test]
    fn neighbours_are_seen_through_calls_and_empty_rules() {
        // s = 3 k 4? 5 6; k = 7;
        const RULES: &[Rule] = &[
            Rule::helper(
                "s",
                Choice::Fail,
                &[&[Expect(3), Call(1), Call(2), Expect(5), Expect(6)]],
            ),
            Rule::helper("k", Choice::Fail, &[&[Expect(7)]]),
            Rule::helper("opt", Choice::Fail, &[&[Expect(4)], &[]]),
        ];
        let (tables, mut neighbours) =
            (Tables { rules: RULES, ..Tables::PLAIN }, Neighbours::default());
        let pairs = [(3, 4), (3, 5), (3, 6), (4, 5)];
        let fits = pairs.map(|(before, after)| neighbours.fit(&tables, Some(before), 7, after));
        assert_eq!(fits, [true, true, false, false]);
    }
}

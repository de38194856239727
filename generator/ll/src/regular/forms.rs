//! Finite sets of sentential forms, as a hash-consed decision diagram over their symbols.
//!
//! Equal sets have equal ids, common starts and common ends are stored once, and each operation is
//! memoised. A symbol is only a number here. This is the inner loop of an unoptimised macro, so it has
//! a table of its own and no iterators.

/// A set of sequences of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Forms(pub u32);

/// The empty set, and the set of the empty sequence.
pub const NONE: Forms = Forms(0);
pub const EMPTY: Forms = Forms(1);

/// Whether something can match the empty text: never, only if a guard holds, or surely.
pub const NEVER: u8 = 0;
pub const IF_GUARDED: u8 = 1;
pub const SURELY: u8 = 2;

/// With these limits, the parts of a node fit one key, and recursion fits a small stack.
const MOST_STEPS: usize = 3_000_000;
const MOST_NODES: usize = 1 << 22;
const MOST_SYMBOLS: usize = (1 << 20) - 1;
const MOST_DEPTH: usize = 1500;

/// `head` before each of `tail`, and `others`, whose heads are all greater.
#[derive(Clone, Copy)]
pub struct Node {
    pub head: usize,
    pub tail: Forms,
    pub others: Forms,
    pub nullable: u8,
}

/// A memoised operation on two numbers.
#[derive(Clone, Copy)]
pub enum Operation {
    Union = 1,
    Concatenation,
    Difference,
    Skipping,
    Derivative,
}

pub struct Diagram {
    pub nodes: Vec<Node>,
    /// For each symbol.
    pub nullable: Vec<u8>,
    /// For each symbol, whether it is some `x*`, so that twice in a row it matches the same as once.
    pub is_star: Vec<bool>,
    /// The work so far.
    pub steps: usize,
    ids: Table,
    results: Table,
    depth: usize,
    is_overrun: bool,
}

impl Diagram {
    pub fn new() -> Self {
        let end = |nullable| Node { head: MOST_SYMBOLS, tail: NONE, others: NONE, nullable };
        Self {
            nodes: vec![end(NEVER), end(SURELY)],
            nullable: Vec::new(),
            is_star: Vec::new(),
            steps: 0,
            ids: Table::new(),
            results: Table::new(),
            depth: 0,
            is_overrun: false,
        }
    }

    /// Whether a limit has been passed. From then on all results are meaningless.
    pub fn is_overrun(&self) -> bool {
        self.is_overrun || self.nullable.len() >= MOST_SYMBOLS
    }

    /// The result if it is known. Otherwise the caller works it out, and hands it to [`Self::leave`].
    pub fn enter(&mut self, operation: Operation, a: u32, b: u32) -> Result<u32, u64> {
        let key = (operation as u64) << 60 | (a as u64) << 30 | b as u64;
        if let Some(known) = self.results.get(key) {
            return Ok(known);
        }
        self.steps += 1;
        self.is_overrun |= self.steps > MOST_STEPS || self.depth > MOST_DEPTH;
        if self.is_overrun {
            return Ok(NONE.0);
        }
        self.depth += 1;
        Err(key)
    }

    pub fn leave(&mut self, key: u64, result: u32) -> u32 {
        self.depth -= 1;
        self.results.insert(key, result);
        result
    }

    /// The symbol before each of the forms.
    pub fn prefixed(&mut self, head: usize, tail: Forms) -> Forms {
        self.node(head, tail, NONE)
    }

    fn node(&mut self, head: usize, mut tail: Forms, others: Forms) -> Forms {
        if tail.0 == NONE.0 {
            return others;
        }
        let next = self.nodes[tail.0 as usize];
        if next.head == head && next.others.0 == NONE.0 && self.is_star[head] {
            tail = next.tail;
        }
        let key = (head as u64) << 44 | (tail.0 as u64) << 22 | others.0 as u64;
        if let Some(known) = self.ids.get(key) {
            return Forms(known);
        } else if self.nodes.len() == MOST_NODES {
            self.is_overrun = true;
            return NONE;
        }
        let (own, beside) = (self.nullable[head], self.nodes[others.0 as usize].nullable);
        let own = if own < next.nullable { own } else { next.nullable };
        let (id, nullable) = (self.nodes.len() as u32, if own < beside { beside } else { own });
        self.nodes.push(Node { head, tail, others, nullable });
        self.ids.insert(key, id);
        Forms(id)
    }

    pub fn union(&mut self, a: Forms, b: Forms) -> Forms {
        if a.0 == b.0 || b.0 == NONE.0 {
            return a;
        } else if a.0 == NONE.0 {
            return b;
        }
        let (x, y) = (self.nodes[a.0 as usize], self.nodes[b.0 as usize]);
        if x.head > y.head {
            return self.union(b, a);
        }
        let key = match self.enter(Operation::Union, a.0, b.0) {
            Ok(known) => return Forms(known),
            Err(key) => key,
        };
        let (tail, others) = if x.head == y.head {
            (self.union(x.tail, y.tail), self.union(x.others, y.others))
        } else {
            (x.tail, self.union(x.others, b))
        };
        let result = self.node(x.head, tail, others);
        Forms(self.leave(key, result.0))
    }

    /// Merges by halves, which keeps a long list of keywords from taking quadratic time.
    pub fn union_all(&mut self, all: &[Forms]) -> Forms {
        match all {
            [] => NONE,
            [only] => *only,
            _ => {
                let (left, right) = all.split_at(all.len() / 2);
                let (left, right) = (self.union_all(left), self.union_all(right));
                self.union(left, right)
            }
        }
    }

    /// Each of `a` before each of `b`.
    pub fn concatenation(&mut self, a: Forms, b: Forms) -> Forms {
        if a.0 == NONE.0 || b.0 == EMPTY.0 {
            return a;
        } else if a.0 == EMPTY.0 || b.0 == NONE.0 {
            return b;
        }
        let key = match self.enter(Operation::Concatenation, a.0, b.0) {
            Ok(known) => return Forms(known),
            Err(key) => key,
        };
        let Node { head, tail, others, .. } = self.nodes[a.0 as usize];
        let (tail, others) = (self.concatenation(tail, b), self.concatenation(others, b));
        let result = if self.nodes[others.0 as usize].head > head {
            self.node(head, tail, others)
        } else {
            let own = self.node(head, tail, NONE);
            self.union(own, others)
        };
        Forms(self.leave(key, result.0))
    }

    /// Those of `a` that are not one of `b`, nor one of `b` without some symbols that can surely be empty.
    pub fn difference(&mut self, a: Forms, b: Forms) -> Forms {
        if a.0 == NONE.0 || b.0 == NONE.0 {
            return a;
        }
        let b = self.skipping(b);
        self.difference_by_head(a, b)
    }

    fn difference_by_head(&mut self, a: Forms, b: Forms) -> Forms {
        if a.0 == b.0 {
            return NONE;
        } else if a.0 == NONE.0 || b.0 == NONE.0 {
            return a;
        }
        let key = match self.enter(Operation::Difference, a.0, b.0) {
            Ok(known) => return Forms(known),
            Err(key) => key,
        };
        let (x, y) = (self.nodes[a.0 as usize], self.nodes[b.0 as usize]);
        let result = if x.head > y.head {
            self.difference_by_head(a, y.others)
        } else {
            let tail = if x.head == y.head { self.difference(x.tail, y.tail) } else { x.tail };
            let others = self.difference_by_head(x.others, b);
            self.node(x.head, tail, others)
        };
        Forms(self.leave(key, result.0))
    }

    /// The forms, and what is left of each without leading symbols that can surely be empty.
    fn skipping(&mut self, forms: Forms) -> Forms {
        let key = match self.enter(Operation::Skipping, forms.0, 0) {
            Ok(known) => return Forms(known),
            Err(key) => key,
        };
        let (mut result, mut left) = (forms, forms);
        while left.0 > EMPTY.0 {
            let Node { head, tail, others, .. } = self.nodes[left.0 as usize];
            if self.nullable[head] == SURELY {
                let skipped = self.skipping(tail);
                result = self.union(result, skipped);
            }
            left = others;
        }
        Forms(self.leave(key, result.0))
    }
}

/// Open addressing. No key is 0.
struct Table {
    slots: Vec<(u64, u32)>,
    count: usize,
}

impl Table {
    fn new() -> Self {
        Self { slots: vec![(0, 0); 256], count: 0 }
    }

    fn find(slots: &[(u64, u32)], key: u64) -> usize {
        let mask = slots.len() - 1;
        let mut at = ((key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 36) as usize & mask;
        while slots[at].0 != key && slots[at].0 != 0 {
            at = (at + 1) & mask;
        }
        at
    }

    fn get(&self, key: u64) -> Option<u32> {
        let slots = self.slots.as_slice();
        let slot = slots[Self::find(slots, key)];
        if slot.0 == key { Some(slot.1) } else { None }
    }

    fn insert(&mut self, key: u64, value: u32) {
        self.count += 1;
        if 2 * self.count > self.slots.len() {
            let mut larger = vec![(0, 0); 4 * self.slots.len()];
            let (old, new, mut at) = (self.slots.as_slice(), larger.as_mut_slice(), 0);
            while at < old.len() {
                if old[at].0 != 0 {
                    new[Self::find(new, old[at].0)] = old[at];
                }
                at += 1;
            }
            self.slots = larger;
        }
        let slots = self.slots.as_mut_slice();
        slots[Self::find(slots, key)] = (key, value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `a` to `c` are solid, and `d` is a star.
    fn set(diagram: &mut Diagram, words: &[&str]) -> Forms {
        let mut word = |word: &&str| {
            word.bytes().rev().fold(EMPTY, |tail, it| diagram.prefixed((it - b'a').into(), tail))
        };
        let all: Vec<_> = words.iter().map(&mut word).collect();
        diagram.union_all(&all)
    }

    #[test]
    fn equal_sets_have_equal_ids() {
        let it = &mut Diagram::new();
        (it.nullable, it.is_star) =
            (vec![NEVER, NEVER, NEVER, SURELY], vec![false, false, false, true]);
        assert_eq!(set(it, &["ab", "", "c", "aa"]), set(it, &["c", "aa", "ab", "", "c"]));
        let (left, right) = (set(it, &["b", "", "ad"]), set(it, &["da"]));
        assert_eq!(it.concatenation(left, right), set(it, &["bda", "da", "ada"]));
        let (later, earlier) = (set(it, &["ab", "ac", "", "cd"]), set(it, &["adb", "d", "c"]));
        assert_eq!(it.difference(later, earlier), set(it, &["ac", "cd"]));
    }
}

//! Whether a grammar of tokens and rules alone is LL(k) or LR(1), straight from the definitions.

use crate::grammars::{Cfg, Element, TOKENS};
use std::collections::BTreeSet;

/// Prefixes of at most k tokens. A shorter one is a whole text.
type Prefixes = BTreeSet<String>;

struct First {
    k: usize,
    of_rule: Vec<Prefixes>,
}

impl First {
    fn new(grammar: &Cfg, k: usize) -> Self {
        let mut first = Self { k, of_rule: vec![Prefixes::new(); grammar.rules.len()] };
        loop {
            let of_rule = |rule: &Vec<Vec<Element>>| {
                rule.iter().flat_map(|elements| first.of(elements, &nothing())).collect()
            };
            let next: Vec<_> = grammar.rules.iter().map(of_rule).collect();
            if next == first.of_rule {
                return first;
            }
            first.of_rule = next;
        }
    }

    fn of(&self, elements: &[Element], after: &Prefixes) -> Prefixes {
        elements.iter().rev().fold(after.clone(), |after, element| {
            let starts = match element {
                Element::Token(token) => &Prefixes::from([token.to_string()]),
                other => &self.of_rule[other.rule().expect("a plain grammar")],
            };
            starts
                .iter()
                .flat_map(|start| {
                    after
                        .iter()
                        .map(move |rest| start.chars().chain(rest.chars()).take(self.k).collect())
                })
                .collect()
        })
    }
}

fn nothing() -> Prefixes {
    Prefixes::from([String::new()])
}

/// Full LL(k): in each context of a rule, its alternatives start differently.
pub fn is_ll(grammar: &Cfg, k: usize) -> bool {
    let first = First::new(grammar, k);
    let (mut pending, mut seen) = (vec![(0, nothing())], BTreeSet::new());
    while let Some((rule, after)) = pending.pop() {
        if !seen.insert((rule, after.clone())) {
            continue;
        }
        let mut taken = Prefixes::new();
        for elements in &grammar.rules[rule] {
            if !first.of(elements, &after).into_iter().all(|prefix| taken.insert(prefix)) {
                return false;
            }
            for (at, element) in elements.iter().enumerate() {
                pending.extend(
                    element.rule().map(|callee| (callee, first.of(&elements[at + 1..], &after))),
                );
            }
        }
    }
    true
}

/// A rule, an alternative, how many of its elements have been read, and the token after it.
type Item = (usize, usize, usize, String);

/// Canonical LR(1): no set of items has a conflict.
pub fn is_lr1(grammar: &Cfg) -> bool {
    let mut grammar = grammar.clone();
    grammar.rules.push(vec![vec![Element::Rule(0)]]);
    let first = First::new(&grammar, 1);
    let next_of = |&(rule, alternative, read, _): &Item| grammar.rules[rule][alternative].get(read);
    let (mut pending, mut seen) =
        (vec![vec![(grammar.rules.len() - 1, 0, 0, String::new())]], BTreeSet::new());
    while let Some(kernel) = pending.pop() {
        let items = closure(&grammar, &first, kernel);
        if !seen.insert(items.clone()) {
            continue;
        }
        let shifts = items.iter().filter_map(|item| {
            if let Element::Token(token) = next_of(item)? { Some(token.to_string()) } else { None }
        });
        let mut claimed: Prefixes = shifts.collect();
        if !items
            .iter()
            .filter(|item| next_of(item).is_none())
            .all(|item| claimed.insert(item.3.clone()))
        {
            return false;
        }
        for symbol in TOKENS
            .map(Element::Token)
            .into_iter()
            .chain((0..grammar.rules.len()).map(Element::Rule))
        {
            let moved = items.iter().filter(|item| next_of(item) == Some(&symbol));
            pending.push(
                moved
                    .map(|(rule, alternative, read, after)| {
                        (*rule, *alternative, read + 1, after.clone())
                    })
                    .collect(),
            );
        }
    }
    true
}

fn closure(grammar: &Cfg, first: &First, mut pending: Vec<Item>) -> BTreeSet<Item> {
    let mut items = BTreeSet::new();
    while let Some(item) = pending.pop() {
        let rest = &grammar.rules[item.0][item.1][item.2..];
        if let (true, Some(callee)) =
            (items.insert(item.clone()), rest.first().and_then(Element::rule))
        {
            for after in first.of(&rest[1..], &Prefixes::from([item.3])) {
                pending.extend(
                    (0..grammar.rules[callee].len())
                        .map(|alternative| (callee, alternative, 0, after.clone())),
                );
            }
        }
    }
    items
}

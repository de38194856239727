//! All the parses of one text, by brute force.

use foresee_tests::grammars::{Cfg, Element};
use std::collections::BTreeSet;

/// A rule, and where its text starts and ends.
type Stretch = (usize, usize, usize);

/// Each node of any parse of the text, with its alternative. The grammar is plain.
pub fn nodes(grammar: &Cfg, text: &str) -> BTreeSet<(Stretch, usize)> {
    let text: Vec<_> = text.chars().collect();
    let mut derived = BTreeSet::new();
    loop {
        let known = derived.len();
        for (rule, alternatives) in grammar.rules.iter().enumerate() {
            for (start, elements) in
                (0..=text.len()).flat_map(|at| alternatives.iter().map(move |it| (at, it)))
            {
                let ways = ways(elements, start, &text, &derived);
                derived.extend(ways.into_iter().map(|(end, _)| (rule, start, end)));
            }
        }
        if derived.len() == known {
            break;
        }
    }
    let (mut nodes, mut seen, mut pending) =
        (BTreeSet::new(), BTreeSet::new(), vec![(0, 0, text.len())]);
    while let Some(stretch @ (rule, start, end)) = pending.pop() {
        for (index, elements) in grammar.rules[rule].iter().enumerate() {
            for (_, children) in
                ways(elements, start, &text, &derived).into_iter().filter(|it| it.0 == end)
            {
                nodes.insert((stretch, index));
                pending.extend(children.into_iter().filter(|&child| seen.insert(child)));
            }
        }
    }
    nodes
}

/// Each place where the elements can end, with the stretches of the rules among them.
fn ways(
    elements: &[Element],
    start: usize,
    text: &[char],
    derived: &BTreeSet<Stretch>,
) -> Vec<(usize, Vec<Stretch>)> {
    elements.iter().fold(vec![(start, Vec::new())], |ways, element| {
        let mut longer = Vec::new();
        for (at, children) in ways {
            if let Some(rule) = element.rule() {
                let stretches = derived.range((rule, at, 0)..(rule, at + 1, 0));
                longer.extend(stretches.map(|&it| (it.2, [&children[..], &[it]].concat())));
            } else if text.get(at).is_some_and(|&next| *element == Element::Token(next)) {
                longer.push((at + 1, children));
            }
        }
        longer
    })
}

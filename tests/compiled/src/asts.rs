//! Generated ASTs against brute force: each node of a derivation is there with its span, and no two
//! sentences differ only in their spans.

use foresee::Span;
use foresee_tests::grammars::Cfg;
use foresee_tests::reference::{Tree, sentences};
use std::collections::BTreeSet;

type Nodes = Vec<(usize, Span)>;

/// Token n is at the offset 2n + 1, and an empty node at the end of the token before it.
fn nodes_of(grammar: &Cfg, tree: &Tree, at: &mut usize, nodes: &mut Nodes) {
    let start = *at;
    let Tree::Node(rule, _, children) = tree else { return *at += 1 };
    for child in children.iter() {
        nodes_of(grammar, child, at, nodes);
    }
    if *rule < grammar.rules.len() {
        nodes.push((*rule, Span { start: (2 * start + 1).min(2 * *at), end: 2 * *at }));
    }
}

fn check(seed: u64, parse: fn(&str) -> (Nodes, String)) {
    let (grammar, mut printed) = (Cfg::with_twins(seed), BTreeSet::new());
    for (tokens, trees) in sentences(&grammar, 7) {
        let text: String = tokens.chars().flat_map(|token| [' ', token]).chain([' ']).collect();
        let ((mut found, value), mut wanted) = (parse(&text), Vec::new());
        nodes_of(&grammar, &trees[0], &mut 0, &mut wanted);
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted, "{text:?}");
        let mut parts = value.split("Span {");
        let first = parts.next().into_iter();
        let bare: String = first.chain(parts.map(|it| it.split_once('}').unwrap().1)).collect();
        assert!(printed.insert(bare), "{text:?} gives the value of another sentence: {value}");
    }
}

macro_rules! case {
    (
        $test:ident, $file:literal, $seed:literal,
        $($rule:literal $visit:ident $walk:ident $ty:ty [$($span:tt)*]),*; $ast:lifetime
    ) => {
        mod $test {
            foresee::include_grammar!($file);

            struct List(super::Nodes);

            impl<$ast> ast::Visit<$ast> for List {$(
                fn $visit(&mut self, node: &$ast $ty) {
                    self.0.push(($rule, node.$($span)*));
                    ast::$walk(self, node);
                }
            )*}

            #[test]
            fn agrees_with_brute_force() {
                super::check($seed, |text| {
                    let (value, mut list) = (parse_r0(text).unwrap(), List(Vec::new()));
                    ast::Visit::visit_r0(&mut list, &value);
                    (list.0, format!("{value:?}"))
                });
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/asts.rs"));

//! Parsers that search: trees and actions against plain backtracking, and errors against brute force.

use foresee::{Element, Error, Node, Span, Tree};
use foresee_tests::backtracking::Ordered;
use foresee_tests::grammars::Cfg;
use foresee_tests::reference::{inputs, verdicts};
use std::cell::RefCell;
use std::fmt::Debug;

/// A rule, with the text that it matched.
type Match = (String, Span);

type Parsed<'a, T, R> = (Tree<'a, T, R>, Vec<Error>);

thread_local! {
    static ACTIONS: RefCell<Vec<Match>> = RefCell::default();
}

fn ran(rule: usize, span: Span) {
    ACTIONS.with_borrow_mut(|actions| actions.push((format!("r{rule}"), span)));
}

/// Also notes each node, after its children.
fn outline<T, R: Copy + Debug>(node: Node<T, R>, at: &mut usize, nodes: &mut Vec<Match>) -> String {
    let (name, start) = (format!("{:?}", node.kind()).to_lowercase(), *at);
    let parts = node.elements().map(|element| match element {
        Element::Node(inner) => outline(inner, at, nodes),
        Element::Token(token) => {
            *at += 1;
            token.text().to_owned()
        }
        _ => unreachable!(),
    });
    let outline = format!("{name}({})", parts.collect::<Vec<_>>().join(" "));
    nodes.push((name, Span { start, end: *at }));
    outline
}

fn check<T: 'static, R: Copy + Debug + 'static>(
    seed: u64,
    parse: fn(&str) -> Result<(), Error>,
    parse_tree: fn(&str) -> Parsed<'_, T, R>,
) {
    let grammar = Ordered::from_seed(seed);
    for text in inputs(5) {
        let Ok(first) = grammar.first_parse(&text) else { continue };
        ACTIONS.take();
        let (parsed, (tree, errors)) = (parse(&text), parse_tree(&text));
        let words = |error: &Error| (error.to_string(), error.expected().to_vec());
        assert_eq!(parsed.as_ref().err().map(words), errors.first().map(words), "{text:?}");
        assert_eq!(parsed.is_ok(), first.is_some(), "{text:?}");
        if let Some(first) = first {
            let mut nodes = Vec::new();
            assert_eq!(outline(tree.root(), &mut 0, &mut nodes), first, "{text:?}");
            assert_eq!(ACTIONS.take(), nodes, "{text:?}");
        }
    }
    if !Ordered::is_plain(seed) {
        return;
    }
    for (text, verdict) in verdicts(&Cfg::from_seed(seed), 5) {
        let found = parse(&text).err().map(|error| {
            let mut names: Vec<_> = error.expected().iter().map(ToString::to_string).collect();
            names.sort();
            (error.span().start, names)
        });
        assert_eq!(found, verdict.err(), "{text:?}");
    }
}

macro_rules! case {
    ($test:ident, $file:literal, $seed:literal) => {
        mod $test {
            use super::ran;

            foresee::include_grammar!($file);

            #[test]
            fn gives_the_first_parse() {
                super::check($seed, parse_r0, parse_r0_tree);
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/searching_cases.rs"));

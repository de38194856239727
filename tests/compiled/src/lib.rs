//! Generated parsers against brute force: values, the order and the spans of actions, and errors.
//! Clippy's pedantic group is on here, so that it reads the generated code too.

#![cfg(test)]
#![forbid(unsafe_code)]

mod asts;
mod examples;
mod keywords;
mod names;
mod searching;

use foresee::{Error, Span};
use foresee_tests::grammars::Cfg;
use foresee_tests::reference::{Tree, verdicts};
use std::cell::RefCell;

thread_local! {
    /// The value of each action that has run, with its span if it asked for it.
    static LOG: RefCell<Vec<(String, Option<Span>)>> = RefCell::default();
}

// For the actions in grammars/, where no name of the prelude means what it usually does.

fn sum(numbers: impl IntoIterator<Item = i128>) -> i128 {
    numbers.into_iter().sum()
}

fn count(items: impl Iterator) -> i128 {
    items.map(|_| 1).sum()
}

fn attempt(number: i128) -> Result<i128, i128> {
    if number < 0 { Err(number) } else { Ok(number) }
}

trait Value {
    fn parts(&self) -> Vec<String>;
}

impl Value for &str {
    fn parts(&self) -> Vec<String> {
        vec![(*self).to_owned()]
    }
}

impl Value for String {
    fn parts(&self) -> Vec<String> {
        vec![self.clone()]
    }
}

impl<T: Value> Value for Option<T> {
    fn parts(&self) -> Vec<String> {
        self.iter().flat_map(Value::parts).collect()
    }
}

impl<T: Value> Value for Vec<T> {
    fn parts(&self) -> Vec<String> {
        self.iter().flat_map(Value::parts).collect()
    }
}

fn node(rule: usize, elements: &[&dyn Value]) -> String {
    let parts: Vec<_> = elements.iter().flat_map(|element| element.parts()).collect();
    let value = format!("r{rule}({})", parts.join(" "));
    LOG.with_borrow_mut(|log| log.push((value.clone(), None)));
    value
}

fn spanned(value: String, span: Span) -> String {
    LOG.with_borrow_mut(|log| log.last_mut().unwrap().1 = Some(span));
    value
}

/// Values leave out separators, and the literals beside a rule in a group, so only rules are compared.
fn without_tokens(outline: &str) -> String {
    outline.replace(['a', 'b', 'c', ' '], "")
}

/// Each node after its children, with the tokens that it covers.
fn post_order(grammar: &Cfg, tree: &Tree, at: &mut usize, nodes: &mut Vec<(String, Span)>) {
    let start = *at;
    let Tree::Node(rule, _, children) = tree else { return *at += 1 };
    children.iter().for_each(|child| post_order(grammar, child, at, nodes));
    if *rule < grammar.rules.len() {
        nodes.push((tree.outline(grammar), Span { start, end: *at }));
    }
}

fn check(
    seed: u64,
    parse: fn(&str) -> Result<String, Error>,
    first_error_of_tree: fn(&str) -> Option<String>,
) {
    let grammar = Cfg::from_seed(seed);
    let comparable = |outline: &str| {
        if grammar == grammar.plain() { outline.to_owned() } else { without_tokens(outline) }
    };
    for (tokens, verdict) in verdicts(&grammar, 6) {
        // Token n is at the offset 2n + 1.
        let text: String = tokens.chars().flat_map(|token| [' ', token]).chain([' ']).collect();
        LOG.take();
        let parsed = parse(&text);
        assert_eq!(
            first_error_of_tree(&text),
            parsed.as_ref().err().map(ToString::to_string),
            "{text:?}"
        );
        match (parsed, verdict) {
            (Ok(value), Ok(tree)) => {
                let (mut nodes, log) = (Vec::new(), LOG.take());
                post_order(&grammar, &tree, &mut 0, &mut nodes);
                assert_eq!(
                    (Some(&value), log.len()),
                    (log.last().map(|(value, _)| value), nodes.len()),
                    "{text:?}"
                );
                for ((value, span), (outline, covered)) in log.iter().zip(nodes) {
                    assert_eq!(comparable(value), comparable(&outline), "{text:?}");
                    let wanted = Span {
                        start: (2 * covered.start + 1).min(2 * covered.end),
                        end: 2 * covered.end,
                    };
                    assert_eq!(
                        *span,
                        seed.is_multiple_of(4).then_some(wanted),
                        "{value} in {text:?}"
                    );
                }
            }
            (Err(error), Err((at, expected))) => {
                let mut names = error.expected().to_vec();
                names.sort_unstable();
                assert_eq!(
                    (error.span().start, names.join(" ")),
                    (2 * at + 1, expected.join(" ")),
                    "{text:?}"
                );
            }
            (parsed, verdict) => panic!("{text:?} gives {parsed:?}, not {verdict:?}"),
        }
    }
}

macro_rules! case {
    ($test:ident, $file:literal, $seed:literal) => {
        mod $test {
            #[allow(unused_imports)]
            use super::{node, spanned};

            foresee::include_grammar!($file);

            #[test]
            fn agrees_with_brute_force() {
                super::check($seed, parse_r0, |text| {
                    parse_r0_tree(text).1.first().map(ToString::to_string)
                });
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

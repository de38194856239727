use crate::reference::{self, grammars, spelled_language};
use foresee_workbench::budget::Budget;
use foresee_workbench::textbook::grammar::{Grammar, Symbol, rules_in};
use foresee_workbench::textbook::properties::{self, Shortest};
use foresee_workbench::textbook::transform::{self, Form};
use std::collections::BTreeSet;

/// The result must read back, keep the language and have the form; the steps must lead to it.
fn check(form: Form, has_form: impl Fn(&Grammar) -> bool) {
    for given in grammars(500) {
        let (result, changes) = transform::apply(&given, form, &Budget::default()).unwrap();
        let (result, story) =
            (reference::read_back(&result), format!("{}to\n{}", given.to_bnf(), result.to_bnf()));
        assert_eq!(spelled_language(&result, 4), spelled_language(&given, 4), "{story}");
        assert!(has_form(&result), "{story}");

        let mut told = productions(&given);
        for change in changes {
            for removed in change.removed {
                told.remove(told.iter().position(|production| *production == removed).unwrap());
            }
            told.extend(change.added);
        }
        told.sort();
        assert_eq!(told, productions(&result), "{story}");
    }
}

fn productions(grammar: &Grammar) -> Vec<String> {
    let mut all: Vec<_> =
        grammar.productions().map(|(each, _)| grammar.show_production(each)).collect();
    all.sort();
    all
}

fn only_an_unused_start_is_empty(grammar: &Grammar) -> bool {
    let start_is_used = grammar.productions().any(|(_, body)| rules_in(body).any(|rule| rule == 0));
    grammar.productions().all(|(each, body)| !body.is_empty() || each.rule == 0 && !start_is_used)
}

#[test]
fn no_left_recursion() {
    check(Form::NoLeftRecursion, |grammar| {
        let (shortest, rules) = (Shortest::new(grammar), 0..grammar.rules.len());
        // Without left recursion, no chain of left corners is longer than the list of rules.
        let corners = rules.clone().fold(BTreeSet::from_iter(rules), |rules, _| {
            let bodies = rules.iter().flat_map(|&rule| &grammar.rules[rule].alternatives);
            bodies.flat_map(|body| rules_in(shortest.left_edge(body))).collect()
        });
        corners.is_empty()
    });
}

#[test]
fn factored() {
    check(Form::Factored, |grammar| {
        let mut seen = BTreeSet::new();
        grammar.productions().all(|(each, body)| seen.insert((each.rule, body.first())))
    });
}

#[test]
fn no_epsilon() {
    check(Form::NoEpsilon, only_an_unused_start_is_empty);
}

#[test]
fn no_units() {
    check(Form::NoUnits, |grammar| {
        grammar.productions().all(|(_, body)| !matches!(body, [Symbol::Rule(_)]))
    });
}

#[test]
fn no_useless() {
    check(Form::NoUseless, |grammar| {
        grammar.to_bnf() == "S -> a S\n"
            || properties::trimmed(grammar).to_bnf() == grammar.to_bnf()
    });
}

#[test]
fn cnf() {
    check(Form::Cnf, |grammar| {
        let fits = |body: &[Symbol]| {
            matches!(body, [] | [Symbol::Terminal(_)] | [Symbol::Rule(_), Symbol::Rule(_)])
        };
        only_an_unused_start_is_empty(grammar) && grammar.productions().all(|(_, body)| fits(body))
    });
}

#[test]
fn branching() {
    for form in [Form::LeftBranching, Form::RightBranching] {
        check(form, |grammar| {
            grammar.productions().all(|(each, body)| match *body {
                [first, .., last] => first != last || first.rule() != Some(each.rule),
                _ => true,
            })
        });
    }
}

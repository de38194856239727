//! Parses terms of the lambda calculus into one arena, and prints them with all their parentheses.
//!
//! `cargo run --example arena -- '\f x. f (f x)' '\x. x x'`

mod grammar;

use bumpalo::Bump;
use grammar::{Store, Term, parse_term};
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut texts: Vec<_> = std::env::args_os().skip(1).collect();
    if texts.is_empty() {
        texts.push(r"\f. (\x. f (x x)) (\x. f (x x))".into());
    }
    let arena = Bump::new();
    let mut store = Store::new(&arena);
    let mut outcomes = Vec::new();
    for text in texts {
        let text = text.to_string_lossy();
        outcomes.push(match parse_term(&text, &mut store) {
            Ok(term) => Ok(show(term, &store)),
            Err(error) => Err(error.report("argument", &text).to_string()),
        });
    }
    outcomes.push(Ok(format!("names: {}", store.names().join(" "))));
    foresee_examples::print_all(outcomes)
}

/// Applications nest to the left without limit, so they are walked in a loop.
fn show(mut term: &Term, store: &Store) -> String {
    let mut arguments = Vec::new();
    let head = loop {
        match *term {
            Term::Apply(function, argument) => {
                arguments.push(show(argument, store));
                term = function;
            }
            Term::Variable(symbol) => break store.name(symbol).to_owned(),
            Term::Lambda(symbols, body) => {
                let names: Vec<_> = symbols.iter().map(|&symbol| store.name(symbol)).collect();
                break format!("(λ{}. {})", names.join(" "), show(body, store));
            }
        }
    };
    let closings = arguments.iter().rev().flat_map(|argument| [" ", argument, ")"]);
    "(".repeat(arguments.len()) + &head + &closings.collect::<String>()
}

#[test]
fn terms_outlive_their_texts_and_share_their_names() {
    let arena = Bump::new();
    let mut store = Store::new(&arena);
    let twice = parse_term(&String::from(r"\f x. f (f x) x"), &mut store).unwrap();
    let [first, second] = ["x", " (x)"].map(|text| parse_term(text, &mut store).unwrap());
    assert_eq!(show(twice, &store), "(λf x. ((f (f x)) x))");
    assert_eq!((first, store.names()), (second, &["f", "x"][..]));
}

//! The parts that the `--json` outputs share.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::derivation::ParseTree;
use crate::textbook::grammar::{Grammar, Production, Symbol, Terminal, Word};
use serde_json::{Value, json};

/// An object that takes its values as they are, where `json!` would copy them.
pub fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    fields.into_iter().collect()
}

pub fn names<'a>(names: impl IntoIterator<Item = &'a str>, budget: &Budget) -> Outcome<Value> {
    budget.store(0)?;
    names.into_iter().map(|name| budget.store(name.len() / 4).map(|()| name)).collect()
}

pub fn symbols<'a>(
    grammar: &Grammar,
    symbols: impl IntoIterator<Item = &'a Symbol>,
    budget: &Budget,
) -> Outcome<Value> {
    names(symbols.into_iter().map(|&symbol| grammar.name(symbol)), budget)
}

pub fn word(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Outcome<Value> {
    names(word.iter().map(|&terminal| grammar.name(Symbol::Terminal(terminal))), budget)
}

/// Here `"$"` is the end of input, so a terminal of that name is `"'$'"`.
fn ahead<'a>(grammar: &'a Grammar, word: &[Terminal]) -> Vec<&'a str> {
    word.iter().map(|&terminal| grammar.name_ahead(terminal)).collect()
}

pub fn lookahead(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Outcome<Value> {
    names(ahead(grammar, word), budget)
}

/// Sorted by name.
pub fn lookaheads<'a>(
    grammar: &Grammar,
    words: impl IntoIterator<Item = &'a Word>,
    budget: &Budget,
) -> Outcome<Value> {
    let mut words: Vec<_> = words.into_iter().map(|word| ahead(grammar, word)).collect();
    words.sort();
    words.into_iter().map(|word| names(word, budget)).collect()
}

/// Sorted by name.
pub fn rules(grammar: &Grammar, rules: impl IntoIterator<Item = usize>) -> Value {
    let mut names: Vec<_> =
        rules.into_iter().map(|rule| grammar.rules[rule].name.as_str()).collect();
    names.sort_unstable();
    names.into()
}

pub fn production(grammar: &Grammar, production: Production, budget: &Budget) -> Outcome<Value> {
    budget.store(4 * Budget::ENTRY)?;
    Ok(json!({
        "rule": grammar.rules[production.rule].name,
        "alternative": production.alternative,
        "body": symbols(grammar, grammar.body(production), budget)?,
    }))
}

pub fn grammar(grammar: &Grammar, budget: &Budget) -> Outcome<Value> {
    let productions = grammar.productions().map(|(each, _)| production(grammar, each, budget));
    Ok(object([
        ("start", grammar.rules[grammar.start()].name.as_str().into()),
        ("productions", productions.collect::<Outcome<_>>()?),
        ("bnf", grammar.to_bnf().into()),
    ]))
}

/// A flat list, the root first, so that a deep tree needs no deep reader.
pub fn tree(grammar: &Grammar, tree: &ParseTree, budget: &Budget) -> Outcome<Value> {
    let nodes = tree.nodes.iter().map(|node| {
        budget.store(4 * Budget::ENTRY)?;
        let (name, children) =
            (grammar.name(node.symbol), node.children.clone().collect::<Value>());
        Ok(match node.production {
            Some(production) => {
                json!({"rule": name, "alternative": production.alternative, "children": children})
            }
            None => json!({"terminal": name}),
        })
    });
    nodes.collect()
}

//! What must hold of plain productions: every rule derives some text, and every loop reads some.

use super::draft::Repetition;
use super::{Grammar, Symbol};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::limits::MAX_RULES;

pub fn check(grammar: &Grammar, repetitions: &[Repetition], diagnostics: &mut Vec<Diagnostic>) {
    if let Some(extra) = grammar.rules.get(MAX_RULES) {
        let error =
            Diagnostic::error(extra.location, format!("a grammar has at most {MAX_RULES} rules"));
        diagnostics.push(
            error.note(
                "each group, each suffix and each instance of a template counts as one or two",
            ),
        );
    }
    report_endless_rules(grammar, diagnostics);
    let nullable = deriving(grammar, false);
    let can_be_empty = |symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => nullable[rule.index()],
        other => !matches!(other, Symbol::Token(_)),
    };
    for Repetition { item, location, .. } in
        repetitions.iter().filter(|it| it.round.iter().all(can_be_empty))
    {
        let error = Diagnostic::error(
            *location,
            format!("`{item}` can be empty, so it cannot be repeated"),
        )
        .here("this could go round for ever without reading anything");
        diagnostics.push(error.help("repeat something that reads at least one token"));
    }
}

/// For each rule, whether it derives some text; or without `tokens`, the empty text.
fn deriving(grammar: &Grammar, tokens: bool) -> Vec<bool> {
    let mut derives = vec![false; grammar.rules.len()];
    let mut waiting = vec![Vec::new(); grammar.rules.len()];
    let mut pending = Vec::new();
    for (id, rule) in grammar.rules.iter().enumerate() {
        pending.push_all(rule.productions.iter().map(|production| (id, &production.symbols[..])));
    }
    while let Some((id, symbols)) = pending.pop() {
        match symbols {
            [] => {
                derives[id] = true;
                pending.append(&mut waiting[id]);
            }
            [Symbol::Token(_), ..] if !tokens => {}
            [Symbol::Rule(rule), rest @ ..] if !derives[rule.index()] => {
                waiting[rule.index()].push((id, rest))
            }
            [_, rest @ ..] => pending.push((id, rest)),
        }
    }
    derives
}

/// One error for each cycle that is at fault itself, and none for the rules that only need one.
fn report_endless_rules(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let productive = deriving(grammar, true);
    let needs = |(id, rule): (usize, &super::Rule)| {
        let symbols =
            rule.productions.iter().filter(|_| !productive[id]).concat_map(|it| &it.symbols);
        let callees = symbols.filter_map(|symbol| {
            if let Symbol::Rule(rule) = symbol { Some(rule.index()) } else { None }
        });
        callees.filter(|&callee| !productive[callee]).collect_vec()
    };
    let needs: Vec<Vec<usize>> = grammar.rules.iter().enumerate().map(needs).collect_vec();
    for members in graph::cycles(&needs) {
        if members
            .iter()
            .concat_map(|&member| &needs[member])
            .any(|callee| members.binary_search(callee).is_err())
        {
            continue;
        }
        let mut written =
            members.iter().map(|&member| &grammar.rules[member]).filter(|rule| rule.node.is_some());
        let Some(first) = written.next() else { continue };
        let name = &first.written;
        let error = Diagnostic::error(
            first.location,
            format!("`{name}` derives nothing: no text is long enough"),
        )
        .here(format!("every alternative leads back to `{name}`"));
        let error = written
            .take(5)
            .fold(error, |error, other| error.also(other.location, "through this rule"));
        diagnostics.push(error.help("add an alternative that ends the recursion"));
    }
}

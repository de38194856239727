//! ANTLR's parser rules in, rules out. The order of left-recursive alternatives becomes their levels.

use super::file::{self, ParserRule};
use super::parse::is_token_name;
use super::tokens::{Spelling, Spellings};
use crate::elements::{self, Leaves};
use crate::expr::{Expr, Kind};
use crate::hash::{Map, Set};
use crate::syntax::{self, Alternative, Element, ElementKind, Fixity, Operator};
use heck::ToUpperCamelCase;

pub fn declare(rules: &[ParserRule], spellings: &Spellings, grammar: &mut syntax::Grammar) {
    let leaves = |expr: &Expr| match &expr.kind {
        Kind::Text { text, .. } => match &spellings[text] {
            Spelling { literal: Some(text), .. } => ElementKind::Literal(text.clone()),
            Spelling { name, .. } => ElementKind::Name(name.clone()),
        },
        Kind::Any => ElementKind::Name("ANY".to_owned()),
        // A literal that no text can spell.
        _ => ElementKind::Ahead {
            item: Box::new(Element::new(ElementKind::Empty, expr.location)),
            is_wanted: false,
        },
    };
    let entries = entries(rules);
    let rule = |(rule, is_entry): (&ParserRule, bool)| {
        elements::rule(rule.name.clone(), alternatives(rule, spellings, &leaves), is_entry)
    };
    grammar.rules = rules.iter().zip(entries).map(rule).collect();
    name_nodes(&mut grammar.rules);
}

/// Makes each `# label` the name of a Rust type, and no two of them the same.
fn name_nodes(rules: &mut [syntax::Rule]) {
    let mut taken = Set::from_iter(["Self", "Invalid"].map(str::to_owned));
    for rule in rules {
        let mut names = Map::default();
        for label in rule.alternatives.iter_mut().flat_map(|it| &mut it.node) {
            let name = names.entry(label.text.clone()).or_insert_with(|| {
                let is_fit =
                    label.text.starts_with(char::is_uppercase) && !label.text.contains('_');
                let stem =
                    if is_fit { label.text.clone() } else { label.text.to_upper_camel_case() };
                let (mut name, mut number) = (stem.clone(), 1);
                while !taken.insert(name.clone()) {
                    number += 1;
                    name = format!("{stem}{number}");
                }
                name
            });
            label.text.clone_from(name);
        }
    }
}

/// Which rules end in `EOF`, or else the first. A part of others such as `eol : NL | EOF` is not meant.
fn entries(rules: &[ParserRule]) -> Vec<bool> {
    let mut parts = Set::default();
    for rule in rules {
        let mut note = |part| parts.extend(Expr::name(part).filter(|it| *it != rule.name.text));
        rule.alternatives.iter().for_each(|it| it.body.visit(&mut note));
    }
    let is_entry = |rule: &ParserRule| {
        let mut bodies = rule.alternatives.iter().map(|it| &it.body);
        if parts.contains(rule.name.text.as_str()) {
            bodies.all(|it| ends_input(it) && !matches!(it.kind, Kind::End))
        } else {
            bodies.any(ends_input)
        }
    };
    let mut entries: Vec<_> = rules.iter().map(is_entry).collect();
    entries[0] |= !entries.contains(&true);
    entries
}

fn ends_input(expr: &Expr) -> bool {
    match &expr.unlabelled().kind {
        Kind::End => true,
        Kind::Sequence(parts) => parts.last().is_some_and(ends_input),
        Kind::Choice(parts) => parts.iter().all(ends_input),
        _ => false,
    }
}

fn alternatives(rule: &ParserRule, spellings: &Spellings, leaves: Leaves) -> Vec<Alternative> {
    let shapes: Vec<_> = rule.alternatives.iter().map(|it| shape(it, &rule.name.text)).collect();
    let has = |fixity| shapes.contains(&Some(fixity));
    // Suffixes alone compete for no operand, and without left recursion nor do prefixes.
    let has_levels =
        has(Fixity::Left) || has(Fixity::Right) || (has(Fixity::Prefix) && has(Fixity::Postfix));
    let (mut all, mut delayed) = (Vec::new(), Vec::new());
    let mut level = shapes.iter().flatten().count() as u32 + 1;
    let binary = |at: &usize| matches!(shapes[*at], Some(Fixity::Left | Fixity::Right));
    for (index, (written, shape)) in rule.alternatives.iter().zip(&shapes).enumerate() {
        let mut body = written.body.clone();
        if has_levels && *shape == Some(Fixity::Postfix) {
            hide_last_call(&mut body, &rule.name.text);
        }
        let mut alternative = elements::alternative(&body, leaves);
        alternative.node.clone_from(&written.label);
        alternative.operator = shape.filter(|_| has_levels).map(|fixity| {
            level -= 1;
            Operator { fixity, level, location: written.body.location }
        });
        // ANTLR tries every binary operator before any suffix.
        let is_rival =
            |other: usize| may_start_alike(written, &rule.alternatives[other], spellings);
        let waits = *shape == Some(Fixity::Postfix)
            && (!delayed.is_empty() || (index..shapes.len()).filter(binary).any(is_rival));
        if waits { &mut delayed } else { &mut all }.push(alternative);
    }
    all.append(&mut delayed);
    all
}

fn shape(alternative: &file::Alternative, rule: &str) -> Option<Fixity> {
    let [first, .., last] = alternative.body.in_sequence() else { return None };
    match (first.name() == Some(rule), last.name() == Some(rule)) {
        (true, true) if alternative.leans_right => Some(Fixity::Right),
        (true, true) => Some(Fixity::Left),
        (true, false) => Some(Fixity::Postfix),
        (false, true) => Some(Fixity::Prefix),
        (false, false) => None,
    }
}

/// In `e '+' (e)` the parentheses make a suffix, with a whole `e` in it. Here they would mean
/// nothing, so it becomes `(e ())`.
fn hide_last_call(expr: &mut Expr, rule: &str) {
    match &mut expr.kind {
        Kind::Name(name) if name == rule => {
            let row = vec![expr.clone(), Kind::Sequence(Vec::new()).at(expr.location)];
            expr.kind = Kind::Choice(vec![Kind::Sequence(row).at(expr.location)]);
        }
        Kind::Labelled(_, item) => hide_last_call(item, rule),
        Kind::Choice(parts) if parts.len() == 1 => hide_last_call(&mut parts[0], rule),
        Kind::Sequence(parts) => {
            let is_empty =
                |part: &Expr| part.in_choice().iter().all(|it| it.in_sequence().is_empty());
            parts
                .iter_mut()
                .rfind(|part| !is_empty(part))
                .into_iter()
                .for_each(|last| hide_last_call(last, rule));
        }
        _ => {}
    }
}

/// Whether two operators may start with one token. Where that is not plain to see, they may.
fn may_start_alike(
    one: &file::Alternative,
    other: &file::Alternative,
    spellings: &Spellings,
) -> bool {
    let starts = |it: &file::Alternative| {
        let mut tokens = Vec::new();
        first_tokens(&it.body.in_sequence()[1], spellings, &mut tokens).map(|()| tokens)
    };
    starts(one)
        .zip(starts(other))
        .is_none_or(|(one, other)| one.iter().any(|it| other.contains(it)))
}

fn first_tokens(expr: &Expr, spellings: &Spellings, tokens: &mut Vec<String>) -> Option<()> {
    match &expr.unlabelled().kind {
        Kind::Name(name) if is_token_name(name) => tokens.push(name.clone()),
        Kind::Text { text, .. } => tokens.push(spellings[text].name.clone()),
        Kind::Sequence(parts) => first_tokens(parts.first()?, spellings, tokens)?,
        Kind::Choice(parts) => {
            parts.iter().try_for_each(|it| first_tokens(it, spellings, tokens))?
        }
        _ => return None,
    }
    Some(())
}

//! Removes ε: each body gives way to all that are left when some of its nullable symbols go.

use super::editor::Editor;
use crate::failure::Outcome;
use crate::textbook::grammar::{Body, Symbol};
use crate::textbook::properties::Shortest;
use std::collections::HashSet;

pub fn remove(editor: &mut Editor) -> Outcome {
    let shortest = Shortest::new(&editor.grammar);
    let start = editor.grammar.start();
    let has_empty_sentence = shortest.is_nullable(Symbol::of_rule(start));
    let needs_new_start = has_empty_sentence && editor.is_used(start);
    for rule in 0..editor.rule_count() {
        let mut bodies = Vec::new();
        for body in editor.bodies(rule) {
            let variants = variants(editor, &shortest, body)?.into_iter();
            bodies.extend(
                variants.filter(|variant| variant == body || variant != &[Symbol::of_rule(rule)]),
            );
        }
        let keeps_empty = rule == start && !needs_new_start;
        bodies.retain(|body| keeps_empty || !body.is_empty());
        let name = editor.name(rule);
        let reason = if shortest.is_nullable(Symbol::of_rule(rule)) && !keeps_empty {
            format!("{name} is nullable: its users now do without it, so it need not derive ε")
        } else {
            format!("leave the nullable symbols out of {name} in every way")
        };
        editor.set(rule, bodies, reason)?;
    }
    if needs_new_start {
        let new_start = editor.add_primed(start);
        editor.grammar.entries = vec![new_start];
        let reason = "the language holds ε, so a new start rule derives it".to_owned();
        editor.set(new_start, vec![vec![Symbol::of_rule(start)], Vec::new()], reason)?;
    }
    Ok(())
}

fn variants(editor: &Editor, shortest: &Shortest, body: &[Symbol]) -> Outcome<Vec<Body>> {
    let mut variants = vec![Body::new()];
    for &symbol in body {
        if !shortest.is_nullable(symbol) {
            editor.budget.spend(variants.len())?;
            variants.iter_mut().for_each(|variant| variant.push(symbol));
            continue;
        }
        let mut seen = HashSet::new();
        for without in std::mem::take(&mut variants) {
            editor.budget.store(2 * without.len())?;
            let both = [editor.join(&without, &[symbol])?, without];
            variants.extend(both.into_iter().filter(|variant| seen.insert(variant.clone())));
        }
    }
    Ok(variants)
}

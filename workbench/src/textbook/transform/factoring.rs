//! Left factoring: A -> α β | α γ becomes A -> α A' and A' -> β | γ.

use super::editor::Editor;
use crate::failure::Outcome;
use crate::textbook::grammar::{Body, Symbol};
use std::collections::HashMap;

pub fn factor(editor: &mut Editor) -> Outcome {
    // New rules join the end of the list, and are factored in their turn.
    let mut rule = 0;
    while rule < editor.rule_count() {
        let name = editor.name(rule);
        editor.set(
            rule,
            editor.bodies(rule).to_vec(),
            format!("{name} has an alternative twice"),
        )?;
        let reason = format!("factor out the prefixes that alternatives of {name} share");
        let mut bodies = Vec::new();
        for group in by_first_symbol(editor.bodies(rule)) {
            let [first, _, ..] = &group[..] else {
                bodies.extend(group);
                continue;
            };
            let is_shared =
                |&place: &usize| group.iter().all(|body| body.get(place) == first.get(place));
            let shared = (0..first.len()).take_while(is_shared).count();
            let mut rests: Vec<_> = group.iter().map(|body| body[shared..].to_vec()).collect();
            rests.sort_by_key(Vec::is_empty);
            let rest = editor.add_primed(rule);
            editor.set(rest, rests, reason.clone())?;
            bodies.push(editor.join(&first[..shared], &[Symbol::of_rule(rest)])?);
        }
        editor.set(rule, bodies, reason)?;
        rule += 1;
    }
    Ok(())
}

fn by_first_symbol(bodies: &[Body]) -> Vec<Vec<Body>> {
    let (mut groups, mut places) = (Vec::<Vec<Body>>::new(), HashMap::new());
    for body in bodies {
        let place = *places.entry(body.first()).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(body.clone());
    }
    groups
}

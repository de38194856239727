//! Removes A -> B: A takes the other alternatives of every rule that it reaches through such units.

use super::editor::Editor;
use crate::failure::Outcome;
use crate::textbook::grammar::Symbol;
use std::collections::HashSet;

pub fn remove(editor: &mut Editor) -> Outcome {
    let given = editor.grammar.clone();
    for rule in 0..editor.rule_count() {
        let (mut reached, mut seen, mut bodies) = (vec![rule], HashSet::from([rule]), Vec::new());
        let mut next = 0;
        while let Some(&unit) = reached.get(next) {
            next += 1;
            for body in &given.rules[unit].alternatives {
                editor.budget.store(body.len())?;
                match body[..] {
                    [Symbol::Rule(inner)] => {
                        reached.extend(Some(inner as usize).filter(|&inner| seen.insert(inner)))
                    }
                    _ => bodies.push(body.clone()),
                }
            }
        }
        let name = editor.name(rule);
        let reason = match &reached[1..] {
            [] => format!("these add nothing to {name}"),
            others => format!("{name} derives {} by unit rules", given.show_rules(others)),
        };
        editor.set(rule, bodies, reason)?;
    }
    Ok(())
}

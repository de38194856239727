//! Gives S -> S α S a direction: one operand must come from the other alternatives, named S1.

use super::editor::Editor;
use crate::failure::Outcome;
use crate::textbook::grammar::{Body, Symbol};

pub fn resolve(editor: &mut Editor, to_the_left: bool) -> Outcome {
    for rule in 0..editor.rule_count() {
        let itself = Symbol::of_rule(rule);
        let is_branching = |body: &Body| matches!(body[..], [first, .., last] if first == itself && last == itself);
        let (mut branching, mut others): (Vec<_>, Vec<_>) =
            editor.bodies(rule).iter().cloned().partition(is_branching);
        if branching.is_empty() {
            continue;
        }
        let operand = editor.add_numbered(rule);
        // A plain list that may be empty starts from ε, as an empty operand would be ambiguous again.
        let is_list =
            branching.iter().all(|body| body.len() == 2) && others.iter().any(Vec::is_empty);
        others.retain(|body| body != &[itself] && !(is_list && body.is_empty()));
        for body in &mut branching {
            let place = if to_the_left { body.len() - 1 } else { 0 };
            body[place] = Symbol::of_rule(operand);
        }
        branching.push(if is_list { Vec::new() } else { vec![Symbol::of_rule(operand)] });
        let side = if to_the_left { "left" } else { "right" };
        let reason = format!("{} may now branch only to the {side}", editor.name(rule));
        editor.set(rule, branching, reason.clone())?;
        editor.set(operand, others, reason)?;
    }
    Ok(())
}

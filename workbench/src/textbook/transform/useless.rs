//! Removes the rules that derive no word, and then those that the start does not reach.
//!
//! This is the textbook's removal of useless symbols. The order matters: dropping an alternative that
//! derives no word can leave other rules unreachable. A rule is removed by giving it no alternatives.

use super::editor::Editor;
use crate::failure::Outcome;
use crate::textbook::grammar::rules_in;
use crate::textbook::properties::{self, Shortest};
use std::collections::BTreeSet;

pub fn remove(editor: &mut Editor) -> Outcome {
    let shortest = Shortest::new(&editor.grammar);
    for rule in 0..editor.rule_count() {
        let mut bodies = editor.bodies(rule).to_vec();
        bodies.retain(|body| shortest.length(body).is_some());
        if bodies.len() < editor.bodies(rule).len() {
            editor.set(
                rule,
                bodies,
                "these alternatives derive no string of terminals".to_owned(),
            )?;
        }
    }
    let start = editor.name(editor.grammar.start());
    for (rule, reached) in properties::reachable(&editor.grammar, |_| true).into_iter().enumerate()
    {
        if !reached {
            editor.set(
                rule,
                Vec::new(),
                format!("{start} does not reach {}", editor.name(rule)),
            )?;
        }
    }
    Ok(())
}

/// A rule with no alternative cannot be written down: its name would read back as a terminal.
pub fn remove_uses_of_emptied_rules(editor: &mut Editor) -> Outcome {
    let uses = editor.grammar.uses();
    let mut emptied: Vec<_> =
        (0..editor.rule_count()).filter(|&rule| editor.bodies(rule).is_empty()).collect();
    while let Some(gone) = emptied.pop() {
        for user in uses[gone].iter().map(|(user, _)| user.rule).collect::<BTreeSet<_>>() {
            let mut bodies = editor.bodies(user).to_vec();
            bodies.retain(|body| rules_in(body).all(|rule| rule != gone));
            if bodies.len() < editor.bodies(user).len() {
                emptied.extend(bodies.is_empty().then_some(user));
                editor.set(
                    user,
                    bodies,
                    format!("{} has no alternative left", editor.name(gone)),
                )?;
            }
        }
    }
    Ok(())
}

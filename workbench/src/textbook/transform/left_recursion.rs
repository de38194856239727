//! Paull's algorithm: substitutes earlier rules until all left recursion is direct, and turns
//! A -> A α | β into A -> β A' and A' -> α A' | ε.
//!
//! It can miss recursion that nullable symbols hide. If it does, it starts again after splitting ε
//! off those symbols, which unlike removing ε everywhere adds only a few alternatives.

use super::editor::Editor;
use crate::failure::Outcome;
use crate::textbook::grammar::{Body, Symbol};
use crate::textbook::properties::{self, Shortest};
use std::collections::HashMap;

pub fn remove(editor: &mut Editor) -> Outcome {
    let given = editor.grammar.clone();
    paull(editor, None)?;
    if properties::left_recursive(&editor.grammar).is_empty() {
        return Ok(());
    }
    *editor = Editor::new(&given, editor.budget);
    let mut non_empty = NonEmptyRules::new(editor);
    for rule in properties::left_recursive(&given) {
        non_empty.expose(editor, rule)?;
    }
    non_empty.define_pending(editor)?;
    paull(editor, Some(&mut non_empty))
}

fn paull(editor: &mut Editor, mut non_empty: Option<&mut NonEmptyRules>) -> Outcome {
    for group in properties::left_recursive_groups(&editor.grammar) {
        for (index, &rule) in group.iter().enumerate() {
            editor.budget.spend(index * editor.bodies(rule).len())?;
            for &earlier in &group[..index] {
                substitute(editor, rule, earlier)?;
            }
            remove_direct(editor, rule, non_empty.as_deref_mut())?;
        }
    }
    Ok(())
}

fn substitute(editor: &mut Editor, rule: usize, earlier: usize) -> Outcome {
    let first = [Symbol::of_rule(earlier)];
    if !editor.bodies(rule).iter().any(|body| body.starts_with(&first)) {
        return Ok(());
    }
    let mut bodies = Vec::new();
    for body in editor.bodies(rule) {
        let Some(rest) = body.strip_prefix(&first) else {
            bodies.push(body.clone());
            continue;
        };
        for start in editor.bodies(earlier) {
            bodies.push(editor.join(start, rest)?);
        }
    }
    let reason =
        format!("substitute {} where {} starts with it", editor.name(earlier), editor.name(rule));
    editor.set(rule, bodies, reason)
}

fn remove_direct(
    editor: &mut Editor,
    rule: usize,
    mut non_empty: Option<&mut NonEmptyRules>,
) -> Outcome {
    let (mut tails, mut starts) = (Vec::new(), Vec::new());
    for body in editor.bodies(rule).to_vec() {
        match (body.strip_prefix(&[Symbol::of_rule(rule)]), non_empty.as_deref_mut()) {
            (Some([]), _) => {}
            (Some(tail), Some(non_empty)) => tails.extend(non_empty.non_empty(editor, tail)?),
            (Some(tail), None) => tails.push(tail.to_vec()),
            (None, _) => starts.push(body),
        }
    }
    let reason = format!("remove the direct left recursion of {}", editor.name(rule));
    if tails.is_empty() || starts.is_empty() {
        editor.set(rule, starts, reason)?;
    } else {
        let rest = editor.add_primed(rule);
        starts.iter_mut().chain(&mut tails).for_each(|body| body.push(Symbol::of_rule(rest)));
        tails.push(Body::new());
        editor.set(rule, starts, reason.clone())?;
        editor.set(rest, tails, reason)?;
        if let Some(non_empty) = &mut non_empty {
            non_empty.twins.insert(rest, None);
        }
    }
    non_empty.map_or(Ok(()), |non_empty| non_empty.define_pending(editor))
}

/// For each nullable rule, a twin that derives all of its words but ε, made when it is first needed.
struct NonEmptyRules {
    twins: HashMap<usize, Option<usize>>,
    /// Twins with no alternatives yet, each with the bodies to take them from.
    pending: Vec<(usize, usize, Vec<Body>)>,
}

impl NonEmptyRules {
    fn new(editor: &Editor) -> Self {
        let shortest = Shortest::new(&editor.grammar);
        let nullable =
            (0..editor.rule_count()).filter(|&rule| shortest.is_nullable(Symbol::of_rule(rule)));
        Self { twins: nullable.map(|rule| (rule, None)).collect(), pending: Vec::new() }
    }

    /// Makes each alternative of the rule empty, or start with a symbol that is not nullable.
    fn expose(&mut self, editor: &mut Editor, rule: usize) -> Outcome {
        let bodies = match self.twin(editor, Symbol::of_rule(rule)) {
            Some(twin) => vec![vec![twin], Body::new()],
            None => {
                let bodies = editor.bodies(rule).to_vec();
                self.all_non_empty(editor, &bodies)?
            }
        };
        let reason = format!("nullable symbols hide left recursion in {}", editor.name(rule));
        editor.set(rule, bodies, reason)
    }

    fn twin(&mut self, editor: &mut Editor, symbol: Symbol) -> Option<Symbol> {
        let rule = symbol.rule()?;
        Some(Symbol::of_rule(*self.twins.get_mut(&rule)?.get_or_insert_with(|| {
            let twin = editor.add_numbered(rule);
            self.pending.push((rule, twin, editor.bodies(rule).to_vec()));
            twin
        })))
    }

    /// One body for each symbol that can be the first not to vanish.
    fn non_empty(&mut self, editor: &mut Editor, body: &[Symbol]) -> Outcome<Vec<Body>> {
        let mut bodies = Vec::new();
        for (place, &symbol) in body.iter().enumerate() {
            let twin = self.twin(editor, symbol);
            bodies.push(editor.join(&[twin.unwrap_or(symbol)], &body[place + 1..])?);
            if twin.is_none() {
                break;
            }
        }
        Ok(bodies)
    }

    fn all_non_empty(&mut self, editor: &mut Editor, bodies: &[Body]) -> Outcome<Vec<Body>> {
        let all: Outcome<Vec<_>> = bodies.iter().map(|body| self.non_empty(editor, body)).collect();
        Ok(all?.concat())
    }

    fn define_pending(&mut self, editor: &mut Editor) -> Outcome {
        while let Some((rule, twin, bodies)) = self.pending.pop() {
            let bodies = self.all_non_empty(editor, &bodies)?;
            editor.set(
                twin,
                bodies,
                format!("{} is {} without ε", editor.name(twin), editor.name(rule)),
            )?;
        }
        Ok(())
    }
}

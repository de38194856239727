//! Chomsky normal form. Long bodies are cut before ε goes, which keeps the result small.

use super::editor::Editor;
use super::{epsilon, units, useless};
use crate::failure::Outcome;
use crate::textbook::grammar::{Symbol, Terminal};
use std::collections::HashMap;

pub fn normalize(editor: &mut Editor) -> Outcome {
    useless::remove(editor)?;
    let given = editor.rule_count();
    let mut stand_ins = HashMap::new();
    for rule in 0..given {
        replace_terminals(editor, rule, &mut stand_ins)?;
    }
    let mut pairs = HashMap::new();
    for rule in 0..given {
        cut_into_pairs(editor, rule, &mut pairs)?;
    }
    epsilon::remove(editor)?;
    units::remove(editor)?;
    useless::remove(editor)
}

fn replace_terminals(
    editor: &mut Editor,
    rule: usize,
    stand_ins: &mut HashMap<Terminal, usize>,
) -> Outcome {
    let reason = || "a terminal beside other symbols gets a rule of its own".to_owned();
    let mut bodies = editor.bodies(rule).to_vec();
    for symbol in bodies.iter_mut().filter(|body| body.len() > 1).flatten() {
        let Symbol::Terminal(terminal) = *symbol else { continue };
        if let Some(&stand_in) = stand_ins.get(&terminal) {
            *symbol = Symbol::of_rule(stand_in);
            continue;
        }
        let text = editor.grammar.name(*symbol);
        let name = if text.chars().all(char::is_alphanumeric) {
            editor.names.claim(&format!("T_{text}"))
        } else {
            editor.names.numbered("T_")
        };
        let stand_in = editor.add_rule(name, None);
        stand_ins.insert(terminal, stand_in);
        editor.set(stand_in, vec![vec![*symbol]], reason())?;
        *symbol = Symbol::of_rule(stand_in);
    }
    editor.set(rule, bodies, reason())
}

fn cut_into_pairs(
    editor: &mut Editor,
    rule: usize,
    pairs: &mut HashMap<Vec<Symbol>, usize>,
) -> Outcome {
    let reason = format!("cut the long alternatives of {} into pairs", editor.name(rule));
    let mut bodies = editor.bodies(rule).to_vec();
    for body in &mut bodies {
        while body.len() > 2 {
            let pair = body.split_off(body.len() - 2);
            let tail = *pairs.entry(pair.clone()).or_insert_with(|| editor.add_numbered(rule));
            editor.set(tail, vec![pair], reason.clone())?;
            body.push(Symbol::of_rule(tail));
        }
    }
    editor.set(rule, bodies, reason)
}

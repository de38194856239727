//! Trees and automata for Graphviz.

use super::tree::Picture;
use crate::pda::automaton::Automaton;
use std::collections::BTreeMap;

/// The text between the quotes of a label. Graphviz reads backslashes and entities there.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(['\n', '\r'], r"\n")
}

/// One graph, with the trees side by side.
pub fn trees(pictures: &[Picture]) -> String {
    let mut dot = String::from("digraph trees {\n  ordering=out;\n  edge [arrowhead=none];\n");
    for (tree, picture) in pictures.iter().enumerate() {
        for (node, (label, children)) in picture.labels.iter().zip(&picture.children).enumerate() {
            let shape = if children.is_empty() { "plaintext" } else { "ellipse" };
            dot += &format!("  t{tree}n{node} [label=\"{}\", shape={shape}];\n", escape(label));
            dot.extend(
                children.iter().map(|child| format!("  t{tree}n{node} -> t{tree}n{child};\n")),
            );
        }
    }
    dot + "}\n"
}

pub fn automaton(automaton: &Automaton) -> String {
    let Automaton { states, inputs, symbols, .. } = automaton;
    let mut dot = String::from("digraph automaton {\n  rankdir=LR;\n  start [shape=point];\n");
    for (state, name) in states.names.iter().enumerate() {
        let shape = if automaton.finals.contains(&state) { "doublecircle" } else { "circle" };
        dot += &format!("  s{state} [label=\"{}\", shape={shape}];\n", escape(name));
    }
    let stack = escape(&symbols.show(&automaton.start_stack));
    dot += &format!("  start -> s{} [label=\"{stack}\"];\n", automaton.start);
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for step in &automaton.moves {
        let (input, pop, push) =
            (inputs.show(&step.input), symbols.show(&step.pop), symbols.show(&step.push));
        edges
            .entry((step.from, step.to))
            .or_default()
            .push(escape(&format!("{input}, {pop} → {push}")));
    }
    for ((from, to), labels) in edges {
        dot += &format!("  s{from} -> s{to} [label=\"{}\"];\n", labels.join(r"\n"));
    }
    dot + "}\n"
}

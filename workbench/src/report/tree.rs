//! A tree as a drawing. Every node has its final place, so nothing moves while a stepper grows it.

use super::html::escape;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::replay::walk::{Node, NodeKind};
use crate::show::svg::Layout;
use crate::show::tree::Picture;

/// A whole tree.
pub fn picture(picture: &Picture, budget: &Budget) -> Outcome<String> {
    let nodes = picture.labels.iter().zip(&picture.children).map(|(&label, children)| {
        let kind = match label {
            _ if !children.is_empty() => NodeKind::Rule,
            "ε" => NodeKind::Empty,
            _ => NodeKind::Token,
        };
        Node { label, kind, children: children.clone(), shown_after: 0, done_after: 0 }
    });
    svg(&nodes.collect::<Vec<_>>(), "", budget)
}

/// The root comes first, and children after their parent.
pub fn svg(nodes: &[Node], attributes: &str, budget: &Budget) -> Outcome<String> {
    budget.spend(nodes.len() * 16 * Budget::ENTRY)?;
    let Layout { widths, centres: places, width, height } =
        Layout::new(nodes.iter().map(|node| (node.label, &node.children[..])));
    let mut edges = vec![String::new(); nodes.len()];
    let mut drawing = String::new();
    for (index, Node { label, kind, children, shown_after, done_after }) in nodes.iter().enumerate()
    {
        let ((x, y), width) = (places[index], widths[index]);
        for &child in children {
            edges[child] = format!(
                "<path d=\"M{x} {}L{} {}\"/>",
                y + 14,
                places[child].0,
                places[child].1 - 14
            );
        }
        let (class, radius) = match kind {
            NodeKind::Rule => ("rule", 4),
            NodeKind::Token => ("token", 14),
            NodeKind::Empty => ("empty", 14),
        };
        drawing += &format!(
            "<g class=\"{class}\" data-shown=\"{shown_after}\" data-done=\"{done_after}\">{}\
             <rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"28\" rx=\"{radius}\"/>\
             <text x=\"{x}\" y=\"{}\">{}</text></g>",
            edges[index],
            x - width / 2,
            y - 14,
            y + 5,
            escape(label),
        );
    }
    Ok(format!(
        "<div class=\"scroll\" tabindex=\"0\"><svg {attributes} class=\"tree\" role=\"img\" aria-label=\"{}\" \
         viewBox=\"0 0 {width} {height}\" style=\"--width: {width}; --height: {height}\">{drawing}</svg></div>",
        escape(&bracketed(nodes)),
    ))
}

/// `E(T(id) E'(ε))`, for those who cannot see the drawing.
fn bracketed(nodes: &[Node]) -> String {
    let (mut text, mut pending) = (String::new(), vec![Some(0)]);
    while let Some(next) = pending.pop() {
        let Some(Node { label, children, .. }) = next.and_then(|index| nodes.get(index)) else {
            text.pop();
            text += ") ";
            continue;
        };
        text.extend([*label, if children.is_empty() { " " } else { "(" }]);
        pending.extend((!children.is_empty()).then_some(None));
        pending.extend(children.iter().rev().copied().map(Some));
    }
    text.trim_end().to_owned()
}

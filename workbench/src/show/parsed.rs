//! The tree of a parse, as JSON or as labels to draw.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::interpreter::Parsed;
use foresee::__private::Text;
use foresee::{Diagnostic, Element, Span};
use foresee_generator::lower::{Grammar, Role, TokenId};
use serde_json::{Value, json};

/// It is written as it is walked, so a deep tree needs no deep stack. `rest` is what a `#[partial]` rule leaves.
pub fn json<T: Text + ?Sized>(
    grammar: &Grammar,
    (tree, errors): &Parsed<T>,
    rest: Option<&T>,
) -> String {
    let mut text = r#"{"tree":"#.to_owned();
    let place = |Span { start, end }| format!(r#""start":{start},"end":{end}"#);
    // `None` closes a node.
    let mut pending = vec![Some(Element::Node(tree.root()))];
    while let Some(next) = pending.pop() {
        let comma = if text.ends_with('}') { "," } else { "" };
        match next {
            Some(Element::Node(node)) => {
                let kind = node.kind().map(|kind| &grammar[kind]);
                let rule = kind.map_or("error", |kind| &grammar[kind.node].name);
                text += &format!(r#"{comma}{{"rule":{},"#, Value::from(rule));
                let named = kind.filter(|kind| kind.name != rule);
                text.extend(named.map(|kind| format!(r#""node":{},"#, Value::from(&*kind.name))));
                text += &format!(r#"{},"children":["#, place(node.span()));
                pending.push(None);
                let first = pending.len();
                pending.extend(node.elements().map(Some));
                pending[first..].reverse();
            }
            Some(Element::Token(token)) if grammar[token.kind()].role != Role::Skipped => {
                let [name, words] =
                    [&grammar[token.kind()].written, &*super::readable(token.text())]
                        .map(Value::from);
                text +=
                    &format!(r#"{comma}{{"token":{name},"text":{words},{}}}"#, place(token.span()));
            }
            Some(_) => {}
            None => text += "]}",
        }
    }
    let errors = errors.iter().map(|error| {
        let Diagnostic { message, span, labels, help, fix } = error.diagnostic();
        let marked =
            |Span { start, end }, text| json!({ "start": start, "end": end, "text": text });
        json!({
            "message": message,
            "line": error.line(),
            "column": error.column(),
            "start": error.span().start,
            "end": error.span().end,
            "expected": error.expected(),
            "span": { "start": span.start, "end": span.end },
            "labels": labels.into_iter().map(|(span, text)| marked(span, text)).collect::<Value>(),
            "help": help,
            "fix": fix.map(|fix| marked(fix.span, fix.text)),
        })
    });
    text.extend(rest.map(|rest| format!(r#","rest":{}"#, Value::from(&*super::readable(rest)))));
    format!("{text},\"errors\":{}}}\n", errors.collect::<Value>())
}

/// The tree without its skipped text: each label, and the children of each.
pub fn labelled(
    grammar: &Grammar,
    (tree, _): &Parsed<impl Text + ?Sized>,
    budget: &Budget,
) -> Outcome<(Vec<String>, Vec<Vec<usize>>)> {
    let (mut labels, mut children) = (Vec::new(), Vec::new());
    let mut elements = vec![Some(Element::Node(tree.root()))];
    while let Some(&element) = elements.get(labels.len()) {
        budget.store(0)?;
        let first = elements.len();
        labels.push(match element {
            Some(Element::Node(node)) => {
                let is_shown = |it: &Element<TokenId, _, _>| !matches!(it, Element::Token(token) if grammar[token.kind()].role == Role::Skipped);
                elements.extend(node.elements().filter(is_shown).map(Some));
                elements.extend((elements.len() == first).then_some(None));
                node.kind().map(|kind| grammar[kind].name.clone()).unwrap_or_default()
            }
            Some(Element::Token(token)) => super::token(&grammar[token.kind()], &super::readable(token.text())),
            _ => "ε".to_owned(),
        });
        children.push((first..elements.len()).collect());
    }
    Ok((labels, children))
}

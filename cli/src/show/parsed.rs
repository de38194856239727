//! What `foresee parse --json` prints.

use crate::interpreter::Parsed;
use foresee::{Element, Span};
use foresee_generator::lower::{Grammar, Role};
use serde_json::{Value, json};

/// It is written as it is walked, so a deep tree needs no deep stack.
pub fn json(grammar: &Grammar, (tree, errors): &Parsed) -> String {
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
                let [name, words] = [&grammar[token.kind()].written, token.text()].map(Value::from);
                text +=
                    &format!(r#"{comma}{{"token":{name},"text":{words},{}}}"#, place(token.span()));
            }
            Some(_) => {}
            None => text += "]}",
        }
    }
    let errors = errors.iter().map(|error| {
        json!({
            "message": error.message(),
            "line": error.line(),
            "column": error.column(),
            "start": error.span().start,
            "end": error.span().end,
            "expected": error.expected(),
        })
    });
    format!("{text},\"errors\":{}}}\n", errors.collect::<Value>())
}

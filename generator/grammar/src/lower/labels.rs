//! Checks each label. One that an action sees is a variable; any other only names a method of a view, or a
//! field of an AST.

use super::mistakes::duplicate;
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;
use crate::syntax::{self, Alternative, Element, Label, Name, each_element, is_keyword};

pub fn check(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let has_views = written.settings.has_named_children();
    for alternative in written.rules.iter().concat_map(|rule| &rule.alternatives) {
        if alternative.action.is_some() || !has_views {
            check_variables(alternative, diagnostics);
        }
        if !has_views {
            refuse_nested(alternative, diagnostics);
        }
    }
}

/// In a file that a macro imports, the span of a label does not tell its place.
fn label_of(element: &Element) -> Option<(&Label, Location)> {
    let label = element.label.as_ref()?;
    let has_span = matches!(element.location, Location::Tokens { .. });
    Some((label, if has_span { label.name.span().into() } else { element.location }))
}

fn check_variables(alternative: &Alternative, diagnostics: &mut Vec<Diagnostic>) {
    let mut seen = Map::default();
    for (Label { name, .. }, location) in alternative.elements.iter().filter_map(label_of) {
        let text = Name::from(name).text;
        let error = |message| Diagnostic::error(location, message);
        diagnostics.push_all(match text.as_str() {
            "span" | "state" => Some(
                error(format!("`{text}` cannot be a label"))
                    .note(format!("every action has a `{text}` of its own")),
            ),
            _ if is_keyword(&name.to_string()) => Some(
                error(format!("the Rust keyword `{text}` cannot be a label"))
                    .help(format!("write `{text}_`")),
            ),
            _ => seen.insert(text.clone(), location).map(|first| duplicate(&text, location, first)),
        });
    }
}

fn refuse_nested(alternative: &Alternative, diagnostics: &mut Vec<Diagnostic>) {
    let mut outer = alternative.elements.iter().peekable();
    each_element(std::slice::from_ref(alternative), &mut |element| {
        if outer.next_if(|&next| std::ptr::eq(next, element)).is_none()
            && let Some((_, location)) = label_of(element)
        {
            let error = Diagnostic::error(location, "a label cannot stand inside a group");
            diagnostics.push(error.help(
                "label the whole group, whose value is that of its elements that are not literals",
            ));
        }
    });
}

//! An expression as the elements of a rule.

use super::expr::{Expr, Kind};
use crate::diagnostic::Location;
use crate::syntax::{
    Alternative, Count, Element, ElementKind, Label, Name, Prefer, PreferKind, Rule,
};
use proc_macro2::{Ident, Span};

/// The element for a text, a set or any one token, on which notations differ.
pub type Leaves<'a> = &'a dyn Fn(&Expr) -> ElementKind;

/// Other notations have no way to say that a rule is meant to be unused.
pub fn rule(name: Name, alternatives: Vec<Alternative>, is_entry: bool) -> Rule {
    let visibility = is_entry.then(|| quote::quote!(pub));
    Rule { visibility, allow_unused: true, ..Rule::new(name, alternatives) }
}

pub fn alternative(expr: &Expr, leaves: Leaves) -> Alternative {
    let mut elements = Vec::new();
    for part in expr.in_sequence() {
        match (&part.kind, element(part, leaves)) {
            (Kind::Other(_), Element { kind: ElementKind::Group(mut inside), .. }) => {
                elements.append(&mut inside[0].elements);
            }
            (_, element) => elements.push(element),
        }
    }
    if elements.is_empty() {
        elements.push(Element::new(ElementKind::Empty, expr.location));
    }
    Alternative::new(elements, expr.location)
}

fn element(expr: &Expr, leaves: Leaves) -> Element {
    let location = expr.location;
    let plain = |kind| Element::new(kind, location);
    match &expr.kind {
        Kind::Name(name) => plain(ElementKind::Name(name.clone())),
        Kind::End => plain(ElementKind::Name("EOF".to_owned())),
        Kind::Sequence(parts) if parts.is_empty() => plain(ElementKind::Empty),
        Kind::Sequence(_) | Kind::Choice(_) => plain(ElementKind::Group(
            expr.in_choice().iter().map(|it| alternative(it, leaves)).collect(),
        )),
        Kind::Labelled(name, item) => {
            let label = Label { name: Ident::new(&name.text, Span::call_site()), mutable: None };
            Element { label: Some(label), ..element(item, leaves) }
        }
        Kind::Other(item) => {
            let ahead =
                ElementKind::Ahead { item: Box::new(element(item, leaves)), is_wanted: false };
            group(vec![plain(ahead), element(&Kind::Any.at(location), leaves)], location)
        }
        Kind::Repeat { item, least, most, is_lazy } => {
            let mut item = element(item, leaves);
            if matches!(item.kind, ElementKind::Optional(_) | ElementKind::Repeat { .. }) {
                item = group(vec![item], location);
            }
            let item = Box::new(item);
            let count = Count { least: *least as usize, most: most.map(|it| it as usize) };
            let kind = match count {
                Count { least: 0, most: Some(1) } => ElementKind::Optional(item),
                Count { least, most } => {
                    let count = (least > 1 || most.is_some()).then_some(count);
                    ElementKind::Repeat { item, separator: None, at_least_one: least > 0, count }
                }
            };
            Element {
                prefer: is_lazy.then_some(Prefer { kind: PreferKind::Lazy, location }),
                ..plain(kind)
            }
        }
        Kind::NotAhead(item) => {
            plain(ElementKind::Ahead { item: Box::new(element(item, leaves)), is_wanted: false })
        }
        Kind::Adjacent(item) => plain(ElementKind::Adjacent(Box::new(element(item, leaves)))),
        Kind::Text { .. } | Kind::Set(_) | Kind::Any | Kind::Except(_) => plain(leaves(expr)),
    }
}

fn group(elements: Vec<Element>, location: Location) -> Element {
    Element::new(ElementKind::Group(vec![Alternative::new(elements, location)]), location)
}

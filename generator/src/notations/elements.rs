//! An expression as the elements of a rule.

use super::expr::{Expr, Kind};
use crate::diagnostic::Location;
use crate::limits::MAX_COUNT;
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
            let kind = match (*least, *most) {
                (0, Some(1)) => ElementKind::Optional(item),
                (0 | 1, None) => repeat(item, *least == 1, None),
                (least, most) => counted(&item, least as usize, most.map(|it| it as usize)),
            };
            Element {
                prefer: is_lazy.then_some(Prefer { kind: PreferKind::Lazy, location }),
                ..plain(kind)
            }
        }
        Kind::Text { .. } | Kind::Set(_) | Kind::Any => plain(leaves(expr)),
    }
}

fn repeat(item: Box<Element>, at_least_one: bool, count: Option<Count>) -> ElementKind {
    ElementKind::Repeat { item, separator: None, at_least_one, count }
}

/// A count past the limit of one suffix, such as the 998 characters of a line of mail, takes several.
fn counted(item: &Element, least: usize, most: Option<usize>) -> ElementKind {
    let times =
        |least, most| repeat(Box::new(item.clone()), least > 0, Some(Count { least, most }));
    if most.unwrap_or(least) <= MAX_COUNT {
        return times(least, most);
    }
    let rest = counted(item, least.saturating_sub(MAX_COUNT), most.map(|most| most - MAX_COUNT));
    let mut ways = vec![vec![times(MAX_COUNT, Some(MAX_COUNT)), rest]];
    ways.extend((least < MAX_COUNT).then(|| vec![times(least, Some(MAX_COUNT - 1))]));
    let way = |kinds: Vec<ElementKind>| {
        Alternative::new(
            kinds.into_iter().map(|it| Element::new(it, item.location)).collect(),
            item.location,
        )
    };
    ElementKind::Group(ways.into_iter().map(way).collect())
}

fn group(elements: Vec<Element>, location: Location) -> Element {
    Element::new(ElementKind::Group(vec![Alternative::new(elements, location)]), location)
}

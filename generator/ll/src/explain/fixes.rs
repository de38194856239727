//! The edits that the help of a conflict stands for.

use crate::analysis::productions::Origin;
use crate::diagnostic::{Diagnostic, Edit, Location};
use crate::lower::{self, Grammar};
use crate::syntax::{self, Alternative, Element, ElementKind, Prefer, PreferKind, shortened};

pub(super) trait SettingFixes {
    /// Offers `#![lookahead(…)]`, in place of the one that the grammar has.
    fn fix_lookahead(self, source: &syntax::Grammar, limit: &str) -> Self;

    /// Offers a setting, if the notation has settings.
    fn fix_by_adding(self, source: &syntax::Grammar, setting: &str) -> Self;
}

impl SettingFixes for Diagnostic {
    fn fix_lookahead(self, source: &syntax::Grammar, limit: &str) -> Self {
        let setting = format!("#![lookahead({limit})]");
        match source.settings.lookahead_location {
            Some(place) => {
                self.fix(format!("Change to {setting}"), [Edit::replace(place, setting)])
            }
            None if source.policy.takes_lookahead_line => adding(self, &setting),
            None => self.fix_by_adding(source, &setting),
        }
    }

    fn fix_by_adding(self, source: &syntax::Grammar, setting: &str) -> Self {
        if has_settings(source) { adding(self, setting) } else { self }
    }
}

fn adding(diagnostic: Diagnostic, setting: &str) -> Diagnostic {
    diagnostic
        .fix(format!("Add {setting}"), [Edit::insert(Location::Whole, format!("{setting}\n"))])
}

/// Only a notation of Rust tokens has.
pub fn has_settings(source: &syntax::Grammar) -> bool {
    source.rules.iter().any(|rule| matches!(rule.name.location, Location::Tokens { .. }))
}

/// A `#[prefer]` that the grammar lacks.
pub struct Preferring {
    /// One for each place, as a rule may use one `x?` several times.
    pub edits: Vec<Edit>,
    /// The grammar with those made. Each new attribute is at [`Location::Whole`].
    pub edited: Grammar,
}

const NEW: Prefer = Prefer { kind: PreferKind::Plain, location: Location::Whole };

/// `None` if the alternative cannot have a `#[prefer]`, or has one.
pub fn preferring(
    source: &syntax::Grammar,
    grammar: &Grammar,
    origin: Origin,
) -> Option<Preferring> {
    let Origin::Production(rule, index) = origin else { return None };
    let (rule, mut source) = (&grammar[rule], source.clone());
    let mut editor = Editor { helper: &rule.written, index, edits: Vec::new() };
    let alternatives = &mut source.rules.get_mut(rule.owner.index())?.alternatives;
    match rule.node {
        Some(_) => editor.prefer_one_of(alternatives),
        None => editor.search(alternatives),
    }
    let edits = Some(editor.edits).filter(|edits| !edits.is_empty())?;
    Some(Preferring { edits, edited: lower::lower(&source, &mut Vec::new()) })
        .filter(|it| it.edited.sound)
}

/// Prefers the alternative with this index, in each element that is written as the helper is.
struct Editor<'a> {
    helper: &'a str,
    index: usize,
    edits: Vec<Edit>,
}

impl Editor<'_> {
    fn prefer_one_of(&mut self, alternatives: &mut [Alternative]) {
        if let Some(alternative) = alternatives.get_mut(self.index).filter(|it| it.prefer.is_none())
        {
            alternative.prefer = Some(NEW);
            self.edits.push(Edit::insert(alternative.location, "#[prefer] "));
        }
    }

    fn search(&mut self, alternatives: &mut [Alternative]) {
        for alternative in alternatives {
            for (at, element) in alternative.elements.iter_mut().enumerate() {
                // At the start, the attribute would be that of the whole alternative.
                self.visit(element, Some(if at == 0 { "() #[prefer] " } else { "#[prefer] " }));
            }
        }
    }

    /// `attribute` is what to write before the element, if it can have one.
    fn visit(&mut self, element: &mut Element, attribute: Option<&str>) {
        let is_meant = shortened(&element.written(&[])) == self.helper;
        match &mut element.kind {
            ElementKind::Group(alternatives) if is_meant => self.prefer_one_of(alternatives),
            ElementKind::Group(alternatives) => self.search(alternatives),
            ElementKind::Optional(_) | ElementKind::Repeat { .. } if is_meant => {
                let Some(text) = attribute.filter(|_| self.index == 0 && element.prefer.is_none())
                else {
                    return;
                };
                element.prefer = Some(NEW);
                let label =
                    element.label.as_ref().map(|it| it.mutable.as_ref().unwrap_or(&it.name));
                self.edits.push(Edit::insert(
                    label.map_or(element.location, |it| it.span().into()),
                    text,
                ));
            }
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => {
                self.visit(item, None)
            }
            _ => {}
        }
    }
}

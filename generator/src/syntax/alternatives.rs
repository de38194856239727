//! Alternatives, with their attributes and actions.

use super::attributes::Attribute;
use super::cursor::{Cursor, Read};
use super::elements::plain;
use super::items::at_item;
use super::{Action, Alternative, ElementKind, Fixity, Operator, Reader, habits};
use crate::diagnostic::{Diagnostic, Location};
use crate::limits::{MAX_ELEMENTS, MAX_SETTING};

/// What holds a choice, and how many groups and template arguments stand around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    Rule,
    Group(usize),
    Argument(usize),
}

impl Within {
    pub fn depth(self) -> usize {
        match self {
            Self::Rule => 0,
            Self::Group(depth) | Self::Argument(depth) => depth,
        }
    }

    fn ends_choice(self, cursor: &Cursor) -> bool {
        cursor.is_done()
            || match self {
                Self::Rule => cursor.at(";") || at_item(cursor),
                Self::Group(_) => false,
                Self::Argument(_) => cursor.at(",") || cursor.at(">") || cursor.at(";"),
            }
    }

    fn ends_alternative(self, cursor: &Cursor) -> bool {
        cursor.at("|") || cursor.at("/") || self.ends_choice(cursor)
    }
}

impl Reader<'_> {
    /// An error costs only the alternative that it is in.
    pub(super) fn rule_body(&mut self, cursor: &mut Cursor) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        self.bar(cursor);
        while alternatives.is_empty() || self.bar(cursor) {
            let start = cursor.position();
            alternatives.push(self.alternative(cursor, Within::Rule).unwrap_or_else(|error| {
                self.give_up(error);
                self.skip_until(cursor, cursor.position(), |at| at.at("|") || at.at(";"));
                unreadable(cursor.since(start))
            }));
        }
        alternatives
    }

    pub(super) fn choice(&mut self, cursor: &mut Cursor, within: Within) -> Read<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        self.bar(cursor);
        while alternatives.is_empty() || self.bar(cursor) {
            alternatives.push(self.alternative(cursor, within)?);
        }
        Ok(alternatives)
    }

    fn bar(&mut self, cursor: &mut Cursor) -> bool {
        if cursor.at("/") {
            self.report(habits::slash(cursor.here()));
        }
        cursor.eat("|") || cursor.eat("/")
    }

    fn alternative(&mut self, cursor: &mut Cursor, within: Within) -> Read<Alternative> {
        let mut attributes = self.attributes(cursor, false);
        let operator = if within == Within::Rule { self.operator(&mut attributes) } else { None };
        let prefer = self.claim_flag(&mut attributes, "prefer");
        let predicate = self.claim(&mut attributes, "when", Attribute::parentheses);
        self.refuse(attributes);

        let start = cursor.position();
        let mut elements = Vec::new();
        while !cursor.at("=>") && !within.ends_alternative(cursor) {
            if elements.len() == MAX_ELEMENTS {
                let message = format!("an alternative has at most {MAX_ELEMENTS} elements");
                return Err(Diagnostic::error(cursor.here(), message).help("split it into rules"));
            }
            elements.push(self.element(cursor, within)?);
        }
        let location = cursor.since(start);
        let action = self.action(cursor, within)?;
        if elements.is_empty() && action.is_none() {
            return Err(Diagnostic::error(location, "an empty alternative must be written `()`")
                .here("nothing stands before this")
                .help("write `()` to match the empty input, or remove the extra `|`"));
        }
        Ok(Alternative { elements, action, operator, prefer, predicate, location })
    }

    fn operator(&mut self, attributes: &mut Vec<Attribute>) -> Option<Operator> {
        let mut operator: Option<Operator> = None;
        for fixity in Fixity::ALL {
            let claimed = self.claim(attributes, fixity.name(), |attribute| {
                let level = attribute.number(0..=MAX_SETTING)? as u32;
                Ok(Operator { fixity, level, location: attribute.location })
            });
            if let (Some(one), Some(other)) = (claimed, operator) {
                let error =
                    Diagnostic::error(one.location, "an alternative is only one kind of operator");
                self.give_up(error.also(other.location, "it is also this kind"));
            }
            operator = operator.or(claimed);
        }
        operator
    }

    fn action(&mut self, cursor: &mut Cursor, within: Within) -> Read<Option<Action>> {
        let start = cursor.position();
        if !cursor.eat("=>") {
            return Ok(None);
        }
        if within != Within::Rule {
            return Err(Diagnostic::error(
                cursor.since(start),
                "an action cannot stand inside a group",
            )
            .help("move the group to a rule of its own, which says its type"));
        }
        let fallible = cursor.eat("?");
        let body = habits::block(cursor)?;
        if !within.ends_alternative(cursor) {
            let help = "an action ends its alternative; the next one starts with `|`";
            return Err(cursor.expected("`|` or `;`").help(help));
        }
        Ok(Some(Action { body, fallible }))
    }
}

fn unreadable(location: Location) -> Alternative {
    let elements = vec![plain(ElementKind::Unreadable, location)];
    Alternative { elements, action: None, operator: None, prefer: None, predicate: None, location }
}

//! What stands around the elements of an alternative: its bar, its attributes and its action.

use super::attributes::Attribute;
use super::boundaries::Within;
use super::cursor::{Cursor, Read};
use super::{Action, Alternative, Fixity, Operator, Reader, habits, rust};
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_SETTING;

impl Reader<'_> {
    pub(super) fn bar(&mut self, cursor: &mut Cursor) -> bool {
        if cursor.at("/") {
            self.report(habits::slash(cursor.here()));
        }
        cursor.eat("|") || cursor.eat("/")
    }

    /// An alternative that has only its attributes so far.
    pub(super) fn alternative_head(&mut self, cursor: &mut Cursor, within: Within) -> Alternative {
        let mut attributes = self.attributes(cursor, false);
        let mut head = Alternative::new(Vec::new(), cursor.here());
        if within == Within::Rule {
            head.operator = self.operator(&mut attributes);
            head.node = self.claim(&mut attributes, "node", |it| it.argument(rust::item_name));
        }
        head.prefer = self.claim_prefer(&mut attributes);
        head.predicate = self.claim(&mut attributes, "when", Attribute::parentheses);
        self.refuse(attributes);
        head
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

    pub(super) fn action(&mut self, cursor: &mut Cursor, within: Within) -> Read<Option<Action>> {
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

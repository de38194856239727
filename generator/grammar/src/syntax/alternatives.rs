//! What stands around the elements of an alternative: its bar, its attributes and its action.

use super::attributes::Attribute;
use super::boundaries::Within;
use super::cursor::{Cursor, Read};
use super::{Action, Alternative, Fixity, Operator, Reader, habits, rust};
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_SETTING;
use proc_macro2::TokenStream;

pub(super) struct Head {
    /// It has only its attributes so far.
    pub alternative: Alternative,
    pub lints: Vec<TokenStream>,
    pub is_on: bool,
    /// That of its first element.
    pub help: Option<Attribute>,
}

impl Reader<'_> {
    /// The bar, if there is one, and the attributes on both sides of it.
    pub(super) fn alternative_head(&mut self, cursor: &mut Cursor, within: Within) -> Head {
        let mut attributes = self.attributes(cursor, false);
        if cursor.at("/") {
            self.report(habits::slash(cursor.here()));
        }
        if cursor.eat("|") || cursor.eat("/") {
            attributes.append(&mut self.attributes(cursor, false));
        }
        let is_on = self.is_on(&mut attributes);
        let (mut alternative, mut lints) =
            (Alternative::new(Vec::new(), cursor.here()), Vec::new());
        if within == Within::Rule {
            alternative.operator = self.operator(&mut attributes);
            alternative.node =
                self.claim(&mut attributes, "node", |it| it.argument(rust::item_name));
            alternative.docs = self.claim_docs(&mut attributes);
            lints = self.claim_lints(&mut attributes).attributes;
        }
        alternative.prefer = self.claim_prefer(&mut attributes);
        alternative.predicate = self.claim(&mut attributes, "when", Attribute::parentheses);
        let help = attributes.iter().position(|it| it.name.text == "help");
        let help = help.map(|at| attributes.remove(at));
        self.refuse(attributes);
        Head { alternative, lints, is_on, help }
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

    pub(super) fn action(
        &mut self,
        cursor: &mut Cursor,
        within: Within,
        lints: Vec<TokenStream>,
    ) -> Read<Option<Action>> {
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
        Ok(Some(Action { body, fallible, lints }))
    }
}

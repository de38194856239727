//! Choices, alternatives and elements, which hold each other.

use super::alternatives::Head;
use super::attributes::Attribute;
use super::boundaries::{Within, at_bar, at_item, at_rule_head};
use super::cursor::{Cursor, Read};
use super::{
    Alternative, Element, ElementKind, Label, Name, Prefer, PreferKind, Reader, counts, habits,
};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Location};
use crate::limits::{MAX_ELEMENTS, MAX_GROUPS};
use proc_macro2::Delimiter;

impl Reader<'_> {
    /// Empty if `#[cfg]` turns every alternative off. In a rule, an error costs only its alternative.
    pub(super) fn choice(&mut self, cursor: &mut Cursor, within: Within) -> Read<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        loop {
            let start = cursor.position();
            match self.alternative(cursor, within) {
                Ok(alternative) => alternatives.push_all(alternative),
                Err(error) if within == Within::Rule => {
                    self.give_up(error);
                    self.skip_until(cursor, cursor.position(), |at| {
                        at.at("|") || at.at(";") || at_item(at)
                    });
                    alternatives.push(Alternative::unreadable(cursor.since(start)));
                }
                Err(error) => return Err(error),
            }
            if !at_bar(cursor) {
                break;
            }
        }
        if within != Within::Rule || !at_item(cursor) {
            let trailing = self.attributes(cursor, false);
            self.refuse(trailing);
        }
        Ok(alternatives)
    }

    /// A choice that is no rule's, which has to keep an alternative unless it is itself left out.
    fn inner_choice(&mut self, cursor: &mut Cursor, within: Within) -> Read<Vec<Alternative>> {
        let start = cursor.position();
        let mut alternatives = self.choice(cursor, within)?;
        if alternatives.is_empty() {
            self.emptied.get_or_insert(cursor.since(start));
            alternatives.push(Alternative::unreadable(cursor.since(start)));
        }
        Ok(alternatives)
    }

    /// `None` if it is turned off.
    fn alternative(&mut self, cursor: &mut Cursor, within: Within) -> Read<Option<Alternative>> {
        let Head { alternative: head, lints, is_on, mut help } =
            self.alternative_head(cursor, within);
        let emptied = self.emptied;
        let start = cursor.position();
        let mut elements = Vec::new();
        while !cursor.at("=>") && !within.ends_alternative(cursor) {
            if elements.len() == MAX_ELEMENTS {
                let message = format!("an alternative has at most {MAX_ELEMENTS} elements");
                return Err(Diagnostic::error(cursor.here(), message).help("split it into rules"));
            }
            elements.push(self.element(cursor, within, help.take())?);
        }
        self.refuse(help.into_iter().collect_vec());
        let location = cursor.since(start);
        let action = self.action(cursor, within, lints)?;
        if elements.is_empty() && action.is_none() {
            return Err(Diagnostic::error(location, "an empty alternative must be written `()`")
                .here("nothing stands before this")
                .help("write `()` to match the empty input, or remove the extra `|`"));
        }
        if !is_on {
            self.emptied = emptied;
        }
        Ok(is_on.then_some(Alternative { elements, action, location, ..head }))
    }

    /// `#[prefer] mut label: primary suffix`
    fn element(
        &mut self,
        cursor: &mut Cursor,
        within: Within,
        help: Option<Attribute>,
    ) -> Read<Element> {
        let mut attributes = self.attributes(cursor, false);
        attributes.push_all(help);
        let is_adjacent = cursor.eat("~");
        let label = self.label(cursor);
        let (start, is_wanted) = (cursor.position(), cursor.at("&"));
        let looks_ahead = !is_adjacent && (cursor.eat("&") || cursor.eat("!"));
        let mut element = self.suffixed(cursor, within, is_adjacent)?;
        if looks_ahead {
            let item = Box::new(element);
            element = Element::new(ElementKind::Ahead { item, is_wanted }, cursor.since(start));
        }
        if matches!(element.kind, ElementKind::Optional(_) | ElementKind::Repeat { .. })
            && let Some(prefer) = self.claim_prefer(&mut attributes)
            && let Some(lazy) = element.prefer.replace(prefer)
        {
            let error = Diagnostic::error(prefer.location, "this prefers to go on");
            return Err(error.also(lazy.location, "and this to stop").help("remove one of them"));
        }
        // Nothing is ever missing where nothing is read.
        if !matches!(element.kind, ElementKind::Empty | ElementKind::Ahead { .. }) {
            element.help = self.claim_text(&mut attributes, "help");
        }
        self.refuse(attributes);
        Ok(Element { label, ..element })
    }

    fn label(&mut self, cursor: &mut Cursor) -> Option<Label> {
        let is_mutable = cursor.at_word("mut") && cursor.ident(1).is_some() && cursor.has(2, ":");
        let mutable = if is_mutable { cursor.eat_ident() } else { None };
        if !cursor.has(1, ":") || cursor.has(1, "::") {
            return None;
        }
        let name = cursor.eat_ident()?;
        cursor.advance(1);
        (name != "_").then_some(Label { name, mutable })
    }

    fn suffixed(
        &mut self,
        cursor: &mut Cursor,
        within: Within,
        is_adjacent: bool,
    ) -> Read<Element> {
        let start = cursor.position();
        let item = Box::new(self.primary(cursor, within, is_adjacent)?);
        let count = counts::read(cursor)?;
        let at_least_one = count.map_or(cursor.at("+"), |count| count.least > 0);
        let mark = || ["?", "**", "++", "*", "+"].into_iter().find(|it| cursor.eat(it));
        let Some(suffix) = count.map(|_| "*").or_else(mark) else {
            return Ok(*item);
        };
        let prefer = lazy(cursor);
        let kind = match suffix {
            "?" => ElementKind::Optional(item),
            "*" | "+" => ElementKind::Repeat { item, separator: None, at_least_one, count },
            _ => {
                let separator = Some(Box::new(self.primary(cursor, within, false)?));
                ElementKind::Repeat { item, separator, at_least_one, count }
            }
        };
        let element = Element { prefer, ..Element::new(kind, cursor.since(start)) };
        if let Some(again) = ["?", "*", "+"].into_iter().find(|suffix| cursor.at(suffix)) {
            let written = super::shortened(&element.written(&[]));
            return Err(Diagnostic::error(cursor.here(), "an element takes only one suffix")
                .help(format!("use parentheses: `({written}){again}`")));
        }
        Ok(element)
    }

    fn primary(&mut self, cursor: &mut Cursor, within: Within, is_adjacent: bool) -> Read<Element> {
        let start = cursor.position();
        let is_adjacent = is_adjacent || cursor.eat("~");
        let kind = if let Some((text, is_regex)) = self.pattern_text(cursor)? {
            pattern(text, is_regex)?
        } else if let Some(mut inside) = cursor.enter(Delimiter::Parenthesis) {
            if inside.is_done() {
                ElementKind::Empty
            } else {
                let within = Within::Group(deeper(within, cursor.previous())?);
                ElementKind::Group(self.inner_choice(&mut inside, within)?)
            }
        } else if !matches!(within, Within::Group(_)) && at_rule_head(cursor, 0) {
            return Err(cursor
                .expected("a name, a literal or a group")
                .here("a new rule starts here"));
        } else if let Some(name) = cursor.eat_name() {
            if cursor.eat("<") {
                let within = Within::Argument(deeper(within, name.location)?);
                ElementKind::Apply { template: name, arguments: self.arguments(cursor, within)? }
            } else if name.text == "error" {
                ElementKind::Error
            } else {
                ElementKind::Name(name.text)
            }
        } else {
            return Err(habits::at_element(cursor));
        };
        let element = Element::new(kind, cursor.since(start));
        let location = element.location;
        Ok(if is_adjacent {
            Element::new(ElementKind::Adjacent(Box::new(element)), location)
        } else {
            element
        })
    }

    /// What follows the `<` of a template. An argument may be a whole choice, as if in a group.
    fn arguments(&mut self, cursor: &mut Cursor, within: Within) -> Read<Vec<Element>> {
        let mut arguments = Vec::new();
        loop {
            if cursor.at(">") || cursor.at(",") {
                return Err(cursor.expected("an argument"));
            }
            let start = cursor.position();
            let mut choice = self.inner_choice(cursor, within)?;
            arguments.push(match choice.as_mut_slice() {
                [Alternative { elements, prefer: None, predicate: None, .. }]
                    if elements.len() == 1
                        && elements[0].label.is_none()
                        && elements[0].help.is_none() =>
                {
                    elements.remove(0)
                }
                _ => Element::new(ElementKind::Group(choice), cursor.since(start)),
            });
            let has_comma = cursor.eat(",");
            if cursor.eat(">") {
                return Ok(arguments);
            }
            if !has_comma {
                return Err(cursor.expected("`,` or `>`"));
            }
        }
    }
}

/// The `?` after a suffix.
fn lazy(cursor: &mut Cursor) -> Option<Prefer> {
    cursor.eat("?").then(|| Prefer { kind: PreferKind::Lazy, location: cursor.previous() })
}

fn pattern(Name { text, location }: Name, is_regex: bool) -> Read<ElementKind> {
    if text.is_empty() {
        let error = Diagnostic::error(location, "a token cannot be empty");
        return Err(error.help("write `()` to match the empty input"));
    }
    Ok(if is_regex { ElementKind::Regex(text) } else { ElementKind::Literal(text) })
}

fn deeper(within: Within, location: Location) -> Read<usize> {
    if within.depth() == MAX_GROUPS {
        let message = format!("groups and templates are nested more than {MAX_GROUPS} deep");
        return Err(
            Diagnostic::error(location, message).help("move the inner part to a rule of its own")
        );
    }
    Ok(within.depth() + 1)
}

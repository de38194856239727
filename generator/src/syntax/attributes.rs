//! `#[…]` and `#![…]`: read in one general form, then claimed by whatever they stand before.

use super::cursor::{Cursor, Read};
use super::{Name, Prefer, PreferKind, Reader, literal};
use crate::diagnostic::{Diagnostic, Location};
use crate::spelling::closest;
use proc_macro2::{Delimiter, Group, TokenTree};
use std::ops::RangeInclusive;

pub(super) struct Attribute {
    pub name: Name,
    /// What follows the name.
    pub rest: Cursor,
    pub location: Location,
    is_setting: bool,
}

const TOKEN: &str = "before a `token` or a `skip`";
const OPERATOR: &str = "before an alternative of a rule, outside any group";
const SETTING: &str = "at the top of the grammar";

/// Each attribute's name, an example of it, and where it belongs.
const KNOWN: &[(&str, &str, &str)] = &[
    ("allow", "#[allow(unused)]", "before a rule, a `token` or a `soft`"),
    ("doc", "/// Text.", "before a rule or a `token`"),
    ("name", "#[name(\"a number\")]", TOKEN),
    ("push", "#[push(mode)]", TOKEN),
    ("pop", "#[pop]", TOKEN),
    ("switch", "#[switch(mode)]", TOKEN),
    ("finish", "#[finish(function)]", TOKEN),
    ("left", "#[left(1)]", OPERATOR),
    ("right", "#[right(1)]", OPERATOR),
    ("nonassoc", "#[nonassoc(1)]", OPERATOR),
    ("prefix", "#[prefix(1)]", OPERATOR),
    ("postfix", "#[postfix(1)]", OPERATOR),
    ("node", "#[node(Name)]", OPERATOR),
    ("inline", "#[inline]", "before a rule"),
    ("when", "#[when(condition)]", "before an alternative"),
    ("prefer", "#[prefer]", "before an alternative, or before a later `x?`, `x*` or `x+`"),
    ("backend", "#![backend(table)]", SETTING),
    ("lookahead", "#![lookahead(2)]", SETTING),
    ("ordered", "#![ordered]", SETTING),
    ("max_depth", "#![max_depth(4096)]", SETTING),
    ("max_stack", "#![max_stack(1_000_000)]", SETTING),
    ("tree", "#![tree]", SETTING),
    ("views", "#![views(ast)]", SETTING),
    ("ignore_case", "#![ignore_case]", SETTING),
    ("error", "#![error(Type)]", SETTING),
    ("state", "#![state(Type)]", SETTING),
    ("generics", "#![generics('arena, T: Trait)]", SETTING),
    ("lexer", "#![lexer(Type)]", SETTING),
    ("contextual", "#![contextual]", SETTING),
    ("line_ends", "#![line_ends(\";\" after NAME, \")\")]", SETTING),
    ("indentation", "#![indentation(\"(\" \")\", \"[\" \"]\")]", SETTING),
];

impl Attribute {
    fn known(&self) -> Option<(&'static str, &'static str)> {
        let known = KNOWN.iter().find(|(name, ..)| *name == self.name.text);
        known.map(|&(_, example, place)| (example, place))
    }

    /// The parentheses after the name, which hold something.
    pub fn parentheses(&mut self) -> Read<Group> {
        let group = self.rest.eat_group(Delimiter::Parenthesis);
        group.filter(|group| !group.stream().is_empty()).ok_or_else(|| {
            let message = format!("`{}` needs an argument in parentheses", self.name.text);
            Diagnostic::error(self.location, message)
        })
    }

    /// Reads all that stands in its parentheses.
    pub fn argument<T>(&mut self, read: impl FnOnce(&mut Cursor) -> Read<T>) -> Read<T> {
        let mut inside = Cursor::inside(&self.parentheses()?);
        let value = read(&mut inside)?;
        inside.end().map(|()| value)
    }

    /// Reads its parentheses if they hold just this word.
    pub fn eat_argument(&mut self, word: &str) -> bool {
        let group = self.rest.group(0, Delimiter::Parenthesis);
        let is_there = group.is_some_and(|group| group.stream().to_string() == word);
        self.rest.advance(usize::from(is_there));
        is_there
    }

    pub fn number(&mut self, range: RangeInclusive<usize>) -> Read<usize> {
        self.argument(|inside| {
            let number = match inside.peek(0) {
                Some(TokenTree::Literal(token)) => literal::integer(&token.to_string()),
                _ => None,
            };
            let number = number.and_then(|number| usize::try_from(number).ok());
            let number = number.filter(|number| range.contains(number)).ok_or_else(|| {
                inside.expected(&format!(
                    "a whole number from {} to {}",
                    range.start(),
                    range.end()
                ))
            })?;
            inside.advance(1);
            Ok(number)
        })
    }
}

impl Reader<'_> {
    /// The attributes here: settings, which start with `#!`, or all others.
    pub(super) fn attributes(&mut self, cursor: &mut Cursor, is_setting: bool) -> Vec<Attribute> {
        let opener = if is_setting { "#!" } else { "#" };
        let mut attributes = Vec::new();
        while let Some(group) = cursor.group(opener.len(), Delimiter::Bracket) {
            if !cursor.at(opener) {
                break;
            }
            let (mut rest, location) =
                (Cursor::inside(group), cursor.here().to(group.span().into()));
            cursor.advance(opener.len() + 1);
            match rest.name("the name of an attribute") {
                Ok(name) => attributes.push(Attribute { name, rest, location, is_setting }),
                Err(error) => self.give_up(error),
            }
        }
        attributes
    }

    /// Takes out the attribute of this name, if there is one, and reads it.
    pub(super) fn claim<T>(
        &mut self,
        attributes: &mut Vec<Attribute>,
        name: &str,
        mut read: impl FnMut(&mut Attribute) -> Read<T>,
    ) -> Option<T> {
        let mut claimed = attributes.extract_if(.., |attribute| attribute.name.text == name);
        let mut first = claimed.next()?;
        for again in claimed {
            let error = Diagnostic::error(again.location, format!("`{name}` is given twice"));
            self.report(error.also(first.location, "first given here"));
        }
        let value = read(&mut first).and_then(|value| first.rest.end().map(|()| value));
        let example = first.known().unwrap_or_default().0;
        value.map_err(|error| self.give_up(error.help(format!("write it like `{example}`")))).ok()
    }

    /// An attribute that has no argument.
    pub(super) fn claim_flag(&mut self, all: &mut Vec<Attribute>, name: &str) -> Option<Location> {
        self.claim(all, name, |attribute| Ok(attribute.location))
    }

    pub(super) fn claim_prefer(&mut self, all: &mut Vec<Attribute>) -> Option<Prefer> {
        self.claim(all, "prefer", |attribute| {
            let is_firm = attribute.eat_argument("always");
            let kind = if is_firm { PreferKind::Always } else { PreferKind::Plain };
            Ok(Prefer { kind, location: attribute.location })
        })
    }

    pub(super) fn claim_allow_unused(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let allowed = self.claim(attributes, "allow", |attribute| {
            attribute.argument(|inside| {
                if !inside.at_word("unused") && !inside.at_word("dead_code") {
                    return Err(inside.expected("`unused`"));
                }
                inside.name("`unused`")
            })
        });
        allowed.is_some() || self.allow_unused
    }

    pub(super) fn claim_docs(&mut self, attributes: &mut Vec<Attribute>) -> Vec<String> {
        let mut lines = Vec::new();
        for mut doc in attributes.extract_if(.., |attribute| attribute.name.text == "doc") {
            doc.rest.eat("=");
            match doc.rest.string("the text of a doc comment") {
                Ok(line) => lines.push(line.text),
                Err(error) => self.report(error),
            }
        }
        lines
    }

    /// Reports the attributes that nothing has claimed. A stray doc comment is only a comment.
    pub(super) fn refuse(&mut self, attributes: Vec<Attribute>) {
        for attribute in attributes.iter().filter(|attribute| attribute.name.text != "doc") {
            let (name, location) = (&attribute.name.text, attribute.location);
            self.give_up(if let Some((example, place)) = attribute.known() {
                Diagnostic::error(location, format!("`{name}` cannot stand here"))
                    .help(format!("write `{example}` {place}"))
            } else {
                let kind = if attribute.is_setting { "setting" } else { "attribute" };
                let peers =
                    KNOWN.iter().filter(|known| (known.2 == SETTING) == attribute.is_setting);
                let peers: Vec<_> = peers.map(|known| known.0).collect();
                let help = match closest(name, peers.iter().copied()) {
                    Some(similar) => format!("did you mean `{similar}`?"),
                    None => format!("the {kind}s are {}", peers.join(", ")),
                };
                Diagnostic::error(attribute.name.location, format!("unknown {kind} `{name}`"))
                    .help(help)
            });
        }
    }
}

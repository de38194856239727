//! `#[…]` and `#![…]`: read in one general form, then claimed by whatever they stand before.

use super::cursor::{Cursor, Read};
use super::{Name, Prefer, PreferKind, Reader, literal};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location, escape_controls};
use crate::spelling::closest;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::ops::RangeInclusive;

#[derive(Clone)]
pub(super) struct Attribute {
    pub name: Name,
    /// What follows the name.
    pub rest: Cursor,
    pub location: Location,
    pub is_setting: bool,
}

const TOKEN: &str = "before a `token` or a `skip`";
const OPERATOR: &str = "before an alternative of a rule, outside any group";
const LINT: &str = "before a rule, one of its alternatives, a `token` or a `soft`";
const SETTING: &str = "at the top of the grammar";

/// Each attribute's name, an example of it, and where it belongs.
pub const KNOWN: &[(&str, &str, &str)] = &[
    ("allow", "#[allow(unused)]", LINT),
    ("warn", "#[warn(unused)]", LINT),
    ("deny", "#[deny(unused)]", LINT),
    ("cfg", "#[cfg(feature = \"name\")]", "before an item or an alternative"),
    ("doc", "/// Text.", "before a rule or a `token`"),
    ("name", "#[name(\"a number\")]", "before a rule, a `token` or a `skip`"),
    ("help", "#[help(\"text\")]", "before an element of an alternative"),
    ("push", "#[push(mode)]", TOKEN),
    ("pop", "#[pop]", TOKEN),
    ("switch", "#[switch(mode)]", TOKEN),
    ("more", "#[more]", "before a `skip`"),
    ("also", "#[also]", TOKEN),
    ("finish", "#[finish(function)]", TOKEN),
    ("left", "#[left(1)]", OPERATOR),
    ("right", "#[right(1)]", OPERATOR),
    ("nonassoc", "#[nonassoc(1)]", OPERATOR),
    ("prefix", "#[prefix(1)]", OPERATOR),
    ("postfix", "#[postfix(1)]", OPERATOR),
    ("node", "#[node(Name)]", OPERATOR),
    ("inline", "#[inline]", "before a rule"),
    ("copy_of", "#[copy_of(rule)]", "before a rule"),
    ("partial", "#[partial]", "before a `pub` rule"),
    ("complete", "#[complete]", "before a `pub` rule"),
    ("when", "#[when(condition)]", "before an alternative"),
    ("prefer", "#[prefer]", "before an alternative, or before a later `x?`, `x*` or `x+`"),
    ("backend", "#![backend(table)]", SETTING),
    ("lookahead", "#![lookahead(2)]", SETTING),
    ("ordered", "#![ordered]", SETTING),
    ("max_depth", "#![max_depth(4096)]", SETTING),
    ("max_stack", "#![max_stack(1_000_000)]", SETTING),
    ("tree", "#![tree]", SETTING),
    ("views", "#![views(ast)]", SETTING),
    ("ast", "#![ast(ast, owned, derive(Eq))]", SETTING),
    ("ignore_case", "#![ignore_case]", SETTING),
    ("characters", "#![characters]", SETTING),
    ("error", "#![error(Type)]", SETTING),
    ("state", "#![state(Type)]", SETTING),
    ("generics", "#![generics('arena, T: Trait)]", SETTING),
    ("lexer", "#![lexer(Type)]", SETTING),
    ("contextual", "#![contextual]", SETTING),
    ("bytes", "#![bytes]", SETTING),
    ("recursive_patterns", "#![recursive_patterns]", SETTING),
    ("line_ends", "#![line_ends(\";\" after NAME, \")\")]", SETTING),
    ("indentation", "#![indentation(\"(\" \")\", \"[\" \"]\")]", SETTING),
];

impl Attribute {
    pub fn new(mut rest: Cursor, location: Location, is_setting: bool) -> Read<Self> {
        Ok(Self { name: rest.name("the name of an attribute")?, rest, location, is_setting })
    }

    /// As Rust, to stand before an item.
    pub fn tokens(&self) -> TokenStream {
        let inside = self.rest.whole().iter().collect_tokens();
        quote::quote!(#[#inside])
    }

    /// Whether it is `#[rustfmt::skip]` or the like.
    fn is_for_a_tool(&self) -> bool {
        ["rustfmt", "clippy", "rust_analyzer"].contains(&&*self.name.text) && self.rest.at("::")
    }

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
        let mut inside = self.enter()?;
        let value = read(&mut inside)?;
        inside.end()?;
        Ok(value)
    }

    fn enter(&mut self) -> Read<Cursor> {
        let inside = self.rest.clone().enter(Delimiter::Parenthesis);
        let group = self.parentheses()?;
        Ok(inside.unwrap_or_else(|| Cursor::inside(&group)))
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

/// Takes out the attributes with these names.
pub(super) fn take_all(attributes: &mut Vec<Attribute>, names: &[&str]) -> Vec<Attribute> {
    attributes.extract_if(.., |it| names.contains(&&*it.name.text)).collect_vec()
}

impl Reader<'_> {
    /// The attributes here: settings, which start with `#!`, or all others.
    pub(super) fn attributes(&mut self, cursor: &mut Cursor, is_setting: bool) -> Vec<Attribute> {
        let opener = if is_setting { "#!" } else { "#" };
        let mut attributes = Vec::new();
        while cursor.at(opener) && cursor.group(opener.len(), Delimiter::Bracket).is_some() {
            let start = cursor.position();
            cursor.advance(opener.len());
            let Some(inside) = cursor.enter(Delimiter::Bracket) else { break };
            Attribute::new(inside, cursor.since(start), is_setting)
                .and_then(|attribute| self.expand(attribute, &mut attributes))
                .unwrap_or_else(|error| self.give_up(error));
        }
        attributes.retain(|attribute| !attribute.is_for_a_tool());
        attributes
    }

    /// Takes out the attribute of this name, if there is one, and reads it.
    pub(super) fn claim<T>(
        &mut self,
        attributes: &mut Vec<Attribute>,
        name: &str,
        mut read: impl FnMut(&mut Attribute) -> Read<T>,
    ) -> Option<T> {
        let mut attribute = self.take_one(attributes, name)?;
        match read(&mut attribute) {
            Ok(value) if attribute.rest.is_done() => return Some(value),
            Ok(_) => self.misspelt(&attribute, attribute.rest.expected("nothing more")),
            Err(error) => self.misspelt(&attribute, error),
        }
        None
    }

    /// Takes out all of this name, and gives the first.
    fn take_one(&mut self, attributes: &mut Vec<Attribute>, name: &str) -> Option<Attribute> {
        let mut claimed = take_all(attributes, &[name]).into_iter();
        let first = claimed.next()?;
        for again in claimed {
            let error = Diagnostic::error(again.location, format!("`{name}` is given twice"));
            self.report(error.also(first.location, "first given here"));
        }
        Some(first)
    }

    fn misspelt(&mut self, attribute: &Attribute, error: Diagnostic) {
        let example = attribute.known().unwrap_or_default().0;
        self.give_up(error.help(format!("write it like `{example}`")));
    }

    /// An attribute that has no argument.
    pub(super) fn claim_flag(&mut self, all: &mut Vec<Attribute>, name: &str) -> Option<Location> {
        self.claim(all, name, |attribute| Ok(attribute.location))
    }

    /// An attribute that holds words for a message.
    pub(super) fn claim_text(&mut self, all: &mut Vec<Attribute>, name: &str) -> Option<String> {
        self.claim(all, name, |attribute| {
            let Name { text, location } = attribute.argument(|inside| inside.string("a string"))?;
            if text.trim().is_empty() {
                return Err(Diagnostic::error(location, format!("`{name}` needs some words")));
            }
            // A help may have several lines.
            let lines = text.split('\n').map(escape_controls).collect_vec();
            Ok(lines.join(if name == "help" { "\n" } else { "\\n" }))
        })
    }

    pub(super) fn claim_prefer(&mut self, all: &mut Vec<Attribute>) -> Option<Prefer> {
        self.claim(all, "prefer", |attribute| {
            let is_firm = attribute.eat_argument("always");
            let kind = if is_firm { PreferKind::Always } else { PreferKind::Plain };
            Ok(Prefer { kind, location: attribute.location })
        })
    }

    /// The lines of the doc comments. Other forms of `#[doc]` are left.
    pub(super) fn claim_docs(&mut self, attributes: &mut Vec<Attribute>) -> Vec<String> {
        let mut lines = Vec::new();
        attributes.retain(|attribute| {
            let mut rest = attribute.rest.clone();
            let line = (attribute.name.text == "doc" && rest.eat("=")).then(|| rest.string(""));
            line.and_then(Result::ok).map(|line| lines.push(line.text)).is_none()
        });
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
                let peers = peers.map(|known| known.0).collect_vec();
                let error =
                    Diagnostic::error(attribute.name.location, format!("unknown {kind} `{name}`"));
                match closest(name, peers.iter().copied()) {
                    Some(similar) => error.respell(similar),
                    None => error.help(format!("the {kind}s are {}", peers.join(", "))),
                }
            });
        }
    }
}

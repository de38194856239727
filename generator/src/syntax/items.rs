//! The items of a grammar: where each starts and ends, and the heads of rules.

use super::attributes::Attribute;
use super::boundaries::{at_item, at_rule_head};
use super::cursor::{Cursor, Read};
use super::{Name, Reader, Rule, habits, rust};
use crate::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

impl Reader<'_> {
    /// All the items of the grammar, or of the block of `mode`.
    pub(super) fn items(&mut self, cursor: &mut Cursor, mode: Option<&Name>) {
        loop {
            self.late_settings(cursor);
            let start = cursor.position();
            let mut attributes = self.attributes(cursor, false);
            if cursor.is_done() {
                return self.refuse(attributes);
            }
            match self.item(cursor, start, &mut attributes, mode) {
                Ok(()) => self.refuse(attributes),
                Err(error) => {
                    self.give_up(error);
                    self.skip_until(cursor, start, |cursor| cursor.at(";"));
                    cursor.advance(1);
                }
            }
        }
    }

    /// Skips what cannot be read. A name in it may have been declared there, so it is not unknown.
    pub(super) fn skip_until(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        stop: fn(&Cursor) -> bool,
    ) {
        while !cursor.is_done() && !stop(cursor) {
            cursor.advance(1);
        }
        for token in cursor.taken_since(start) {
            if let TokenTree::Ident(ident) = token {
                self.grammar.unread_names.insert(Name::from(ident).text);
            }
        }
    }

    fn item(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        attributes: &mut Vec<Attribute>,
        mode: Option<&Name>,
    ) -> Read<()> {
        // A keyword before `=` or `->` is the name of a rule.
        let keyword = cursor.ident(0).filter(|_| !at_rule_head(cursor, 0)).map(ToString::to_string);
        match keyword.as_deref() {
            Some("token" | "skip") => self.token(cursor, attributes, mode),
            Some("fragment") => self.fragment(cursor, attributes),
            _ if mode.is_some() => Err(cursor.expected("`token` or `skip`").help(
                "a mode holds only tokens and skipped text; all else stands outside its braces",
            )),
            Some("mode") => self.mode(cursor),
            Some("reserved") => self.reserved(cursor),
            Some("soft") => self.soft_keywords(cursor, attributes),
            Some("use") => {
                attributes.clear();
                self.use_item(cursor, start)
            }
            Some("pub") => {
                let start = cursor.position();
                cursor.advance(1);
                cursor.eat_group(Delimiter::Parenthesis);
                let visibility = cursor.taken_since(start).iter().cloned().collect();
                self.rule(cursor, attributes, Some(visibility))
            }
            _ => self.rule(cursor, attributes, None),
        }
    }

    fn use_item(&mut self, cursor: &mut Cursor, start: usize) -> Read<()> {
        cursor.advance(1);
        while !cursor.is_done() && !cursor.at(";") && !at_item(cursor) {
            cursor.advance(1);
        }
        if cursor.eat(";") {
            self.grammar.uses.push(rust::detached(cursor.taken_since(start)));
            return Ok(());
        }
        self.semicolon(cursor)
    }

    /// The end of an item. Where it is plainly just missing, reading goes on.
    pub(super) fn semicolon(&mut self, cursor: &mut Cursor) -> Read<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_done() && !at_item(cursor) {
            return Err(cursor.expected("`;`"));
        }
        self.report(Diagnostic::error(cursor.previous(), "missing `;`").here("put `;` after this"));
        Ok(())
    }

    fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: &mut Vec<Attribute>,
        mut visibility: Option<TokenStream>,
    ) -> Read<()> {
        let name =
            cursor.name("a rule, `token` or `skip`").map_err(|e| habits::at_item(cursor, e))?;
        self.check_declared_name(&name);
        let parameters = if cursor.eat("<") { parameters(cursor)? } else { Vec::new() };
        if !parameters.is_empty() && visibility.take().is_some() {
            let error = Diagnostic::error(name.location, "a template cannot be an entry point");
            self.give_up(
                error.help(format!("apply it in a `pub` rule: `pub x = {}<…>;`", name.text)),
            );
        }
        let has_arrow = cursor.at("->");
        let ty = cursor.eat("->").then(|| rust::ty(cursor)).transpose();
        let ty = ty.and_then(|ty| self.equals(cursor).map(|()| ty));
        let ty = ty.map_err(|error| habits::in_rule_head(&name.text, has_arrow, error))?;
        let (docs, allow_unused) =
            (self.claim_docs(attributes), self.claim_allow_unused(attributes));
        let alternatives = self.rule_body(cursor);
        let inline = self.claim_flag(attributes, "inline");
        let rule = Rule {
            visibility,
            parameters,
            ty,
            docs,
            allow_unused,
            inline,
            ..Rule::new(name, alternatives)
        };
        self.grammar.rules.push(rule);
        self.semicolon(cursor)
    }

    pub(super) fn check_declared_name(&mut self, name: &Name) {
        if name.text == "error" {
            let error = Diagnostic::error(name.location, "`error` cannot name a rule or a token");
            self.give_up(error.note("in a rule, `error` matches the text that recovery skips"));
        }
    }

    /// The `=` of a declaration, or what another tool has in its place.
    pub(super) fn equals(&mut self, cursor: &mut Cursor) -> Read<()> {
        let start = cursor.position();
        let Some(sign) = ["::=", ":=", "<-", ":", "="].into_iter().find(|sign| cursor.eat(sign))
        else {
            return Err(cursor.expected("`=`"));
        };
        if sign != "=" {
            let error =
                Diagnostic::error(cursor.since(start), format!("expected `=`, found `{sign}`"));
            self.report(error.help("write a definition as `name = …;`"));
        }
        Ok(())
    }
}

fn parameters(cursor: &mut Cursor) -> Read<Vec<Name>> {
    let mut names = Vec::new();
    loop {
        names.push(cursor.name("the name of a parameter")?);
        let has_comma = cursor.eat(",");
        if cursor.eat(">") {
            return Ok(names);
        }
        if !has_comma {
            return Err(cursor.expected("`,` or `>`"));
        }
    }
}

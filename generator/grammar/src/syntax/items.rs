//! The items of a grammar: where each starts and ends, and the heads of rules.

use super::attributes::{Attribute, take_all};
use super::boundaries::{Within, at_item, at_public_use, at_rule_head};
use super::cursor::{Cursor, Read};
use super::imports::Change;
use super::{Alternative, Grammar, Name, Reader, Rule, habits, rust};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Edit};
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
            let first = cursor.position();
            match self.item(cursor, &mut attributes, mode) {
                Ok(()) => self.refuse(attributes),
                Err(error) => {
                    self.give_up(error);
                    // An item that breaks off must not take the next with it.
                    let is_cut = cursor.position() > first && at_item(cursor);
                    self.skip_until(cursor, start, if is_cut { at_item } else { |it| it.at(";") });
                    cursor.advance(usize::from(!is_cut));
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
        attributes: &mut Vec<Attribute>,
        mode: Option<&Name>,
    ) -> Read<()> {
        let keyword = keyword(cursor);
        if mode.is_none() && (keyword == "use" || at_public_use(cursor)) {
            let visibility = visibility(cursor);
            return self.use_item(cursor, attributes, visibility);
        }
        let is_on = self.is_on(attributes);
        let scratch = || Grammar { settings: self.grammar.settings.clone(), ..Grammar::default() };
        let kept = (!is_on).then(scratch).map(|it| std::mem::replace(&mut self.grammar, it));
        let read = match keyword.as_str() {
            "token" | "skip" => self.token(cursor, attributes, mode),
            "fragment" => self.fragment(cursor, attributes),
            _ if mode.is_some() => Err(cursor.expected("`token` or `skip`").help(
                "a mode holds only tokens and skipped text; all else stands outside its braces",
            )),
            "reserved" => self.reserved(cursor),
            "mode" => self.mode(cursor),
            "soft" => self.soft_keywords(cursor, attributes),
            "import" => self.import(cursor, is_on),
            _ => self.rule(cursor, attributes, is_on),
        };
        if let Some(kept) = kept {
            let off = std::mem::replace(&mut self.grammar, kept);
            let tokens = off.tokens.into_iter().filter_map(|token| token.name);
            self.grammar.turned_off.push_all(tokens.chain(off.modes).chain(off.turned_off));
        }
        read
    }

    /// The end of an item. Where it is plainly just missing, reading goes on.
    pub(super) fn semicolon(&mut self, cursor: &mut Cursor) -> Read<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_done() && !at_item(cursor) {
            return Err(cursor.expected("`;`"));
        }
        let error = Diagnostic::error(cursor.previous(), "missing `;`").here("put `;` after this");
        self.report(error.fix("Add `;`", [Edit::append(cursor.previous(), ";")]));
        Ok(())
    }

    fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: &mut Vec<Attribute>,
        is_on: bool,
    ) -> Read<()> {
        let (mut visibility, change) = (visibility(cursor), change(cursor));
        visibility = visibility.or_else(|| self::visibility(cursor));
        if change.is_some() && keyword(cursor) == "token" {
            let error =
                Diagnostic::error(cursor.here(), "only a rule can be overridden or extended");
            return Err(error.help("let a rule stand for the token, and change that rule"));
        }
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
        let has_colon = habits::colon_before_type(cursor).map(|error| self.report(error)).is_some();
        let ty = (has_colon || cursor.eat("->")).then(|| rust::ty(cursor)).transpose();
        let ty = ty.and_then(|ty| self.equals(cursor).map(|()| ty));
        let ty = ty.map_err(|error| habits::in_rule_head(&name.text, has_arrow, error))?;
        let (docs, inline) = (self.claim_docs(attributes), self.claim_flag(attributes, "inline"));
        let copy_of = self.claim(attributes, "copy_of", |it| it.argument(|it| it.name("a rule")));
        let display = self.claim_text(attributes, "name");
        let may_be_entry = visibility.is_some() || change.is_some();
        let is_partial = may_be_entry && self.claim_flag(attributes, "partial").is_some();
        let complete = may_be_entry.then(|| self.claim_flag(attributes, "complete")).flatten();
        self.needs_own_lexer(complete, "`#[complete]`");
        let for_rust = take_all(attributes, &["doc", "deprecated", "must_use"]);
        let lints = self.claim_lints(attributes);
        let (allow_unused, outer) = (lints.allow_unused, std::mem::replace(&mut self.lints, lints));
        let alternatives = self.choice(cursor, Within::Rule).unwrap_or_default();
        self.lints = outer;
        let mut rule = Rule {
            visibility,
            parameters,
            ty,
            docs,
            display,
            allow_unused,
            inline,
            copy_of,
            is_partial,
            completes: complete.is_some(),
            attributes: for_rust.iter().map(Attribute::tokens).collect_vec(),
            ..Rule::new(name, alternatives)
        };
        if let Some(warning) = habits::count_for_action(&rule) {
            self.report(warning);
        }
        if rule.alternatives.is_empty() && change != Some(Change::Extend) {
            self.emptied = Some(rule.name.location);
            rule.alternatives.push(Alternative::unreadable(rule.name.location));
        }
        if let Some(choice) = self.emptied.take().filter(|_| is_on) {
            let error = Diagnostic::error(choice, "`#[cfg]` turns off every alternative of this");
            self.give_up(
                error.help("put the `#[cfg]` before the whole, or add an alternative that stays"),
            );
        }
        if is_on {
            self.define(rule, change)
        } else {
            self.grammar.turned_off.push(rule.name)
        }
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
            let edit = Edit::replace(cursor.since(start), "=");
            self.report(
                error.help("write a definition as `name = …;`").fix("Change to `=`", [edit]),
            );
        }
        Ok(())
    }
}

/// The word here, unless it stands before `=` or `->` and so is the name of a rule.
fn keyword(cursor: &Cursor) -> String {
    cursor
        .ident(0)
        .filter(|_| !at_rule_head(cursor, 0))
        .map(ToString::to_string)
        .unwrap_or_default()
}

fn visibility(cursor: &mut Cursor) -> Option<TokenStream> {
    let start = cursor.position();
    (keyword(cursor) == "pub").then(|| {
        cursor.advance(1);
        cursor.eat_group(Delimiter::Parenthesis);
        cursor.taken_since(start).iter().collect_tokens()
    })
}

fn change(cursor: &mut Cursor) -> Option<Change> {
    let change = match keyword(cursor).as_str() {
        "override" => Change::Override,
        "extend" => Change::Extend,
        _ => return None,
    };
    cursor.advance(1);
    Some(change)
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

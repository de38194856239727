//! The items that make the lexer: `token`, `skip`, `fragment`, `mode`, `soft` and `reserved`.

use super::attributes::{Attribute, take_all};
use super::boundaries::{at_item, at_rule_head};
use super::cursor::{Cursor, Read};
use super::literal::Quotes;
use super::{
    Element, ElementKind, Fragment, Name, Pattern, Reader, SoftKeywords, Switch, TokenDecl, habits,
    rust,
};
use crate::collect::PushAll;
use crate::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, TokenStream};

const PATTERN: &str = "a literal `\"…\"` or a regular expression `r\"…\"`";

/// A token, by its name or its pattern.
pub(super) fn one_token(cursor: &mut Cursor, wanted: &str) -> Read<Element> {
    let kind = match cursor.quoted() {
        None => ElementKind::Name(cursor.name(wanted)?.text),
        Some(it) if it.quotes == Quotes::Raw => ElementKind::Regex(cursor.string(wanted)?.text),
        Some(_) => ElementKind::Literal(cursor.string(wanted)?.text),
    };
    Ok(Element::new(kind, cursor.previous()))
}

/// One or more, between commas.
pub(super) fn token_list(cursor: &mut Cursor) -> Read<Vec<Element>> {
    let mut tokens = vec![one_token(cursor, "a token")?];
    while cursor.eat(",") && !cursor.is_done() && !cursor.at(";") {
        tokens.push(one_token(cursor, "a token")?);
    }
    Ok(tokens)
}

impl Reader<'_> {
    pub(super) fn token(
        &mut self,
        cursor: &mut Cursor,
        attributes: &mut Vec<Attribute>,
        mode: Option<&Name>,
    ) -> Read<()> {
        let (start, skip) = (cursor.position(), cursor.at_word("skip"));
        cursor.advance(1);
        let is_outside = self.grammar.settings.lexer.is_some();
        let is_named = !(skip && is_outside) || at_rule_head(cursor, 0);
        let name = if is_named { cursor.eat_name() } else { None };
        name.iter().for_each(|name| self.check_declared_name(name));
        let pattern = if is_outside {
            self.outside_pattern(cursor, name.is_some(), skip)?
        } else {
            self.own_pattern(cursor, name.is_some())?
        };
        let location = name.as_ref().map_or(cursor.since(start), |name| name.location);
        let display = self.claim(attributes, "name", |it| it.argument(|it| it.string("a string")));
        let declaration = TokenDecl {
            name,
            pattern,
            skip,
            mode: mode.cloned(),
            display: display.map(|display| crate::diagnostic::escape_controls(&display.text)),
            switches: self.switches(attributes),
            more: skip && !is_outside && self.claim_flag(attributes, "more").is_some(),
            also: self.claim_flag(attributes, "also").is_some(),
            finish: self.finish(attributes),
            docs: self.claim_docs(attributes),
            allow_unused: self.claim_lints(attributes).allow_unused,
            is_imported: self.files.is_in_import(),
            rules_before: self.grammar.rules.len(),
            location,
        };
        self.grammar.tokens.push(declaration);
        self.semicolon(cursor).map_err(habits::after_pattern)
    }

    fn switches(&mut self, attributes: &mut Vec<Attribute>) -> Vec<Switch> {
        let mut switches = Vec::new();
        for attribute in take_all(attributes, &["push", "pop", "switch"]) {
            let (name, location) = (attribute.name.text.clone(), attribute.location);
            self.needs_own_lexer(Some(location), "a mode");
            switches.push_all(self.claim(&mut vec![attribute], &name, |it| match &*name {
                "push" => it.argument(|it| it.name("a mode")).map(Switch::Push),
                "switch" => it.argument(|it| it.name("a mode")).map(Switch::Replace),
                _ => Ok(Switch::Pop(location)),
            }));
        }
        switches
    }

    pub(super) fn fragment(
        &mut self,
        cursor: &mut Cursor,
        attributes: &mut Vec<Attribute>,
    ) -> Read<()> {
        cursor.advance(1);
        let name = cursor.name("the name of a fragment")?;
        self.needs_own_lexer(Some(name.location), "a fragment");
        self.equals(cursor)?;
        let (text, is_regex) =
            self.pattern_text(cursor)?.ok_or_else(|| cursor.expected(PATTERN))?;
        let allow_unused = self.claim_allow_unused(attributes);
        self.grammar.fragments.push(Fragment { name, text, is_regex, allow_unused });
        self.semicolon(cursor).map_err(habits::after_pattern)
    }

    pub(super) fn reserved(&mut self, cursor: &mut Cursor) -> Read<()> {
        self.needs_own_lexer(Some(cursor.here()), "`reserved`");
        cursor.advance(1);
        let with_form =
            |error: Diagnostic| error.help("write it like `reserved \"if\", \"else\";`");
        self.grammar.reserved.push_all(token_list(cursor).map_err(with_form)?);
        self.semicolon(cursor)
    }

    fn finish(&mut self, attributes: &mut Vec<Attribute>) -> Option<TokenStream> {
        let function = self.claim(attributes, "finish", Attribute::parentheses)?;
        self.needs_own_lexer(Some(function.span().into()), "`#[finish]`");
        Some(function.stream())
    }

    fn own_pattern(&mut self, cursor: &mut Cursor, is_named: bool) -> Read<Pattern> {
        const OUTSIDE: &str =
            "only the tokens of an outside lexer, declared with `#![lexer(Type)]`,";
        if cursor.at("->") {
            let error = Diagnostic::error(cursor.here(), "a token's value is always its text");
            return Err(error.help(format!("convert it in a rule's action; {OUTSIDE} have types")));
        }
        if is_named {
            self.equals(cursor)?;
        }
        let Some((text, is_regex)) = self.pattern_text(cursor)? else {
            let error = cursor.expected(PATTERN);
            return Err(if cursor.has(1, "::") {
                error.help(format!("{OUTSIDE} are Rust patterns"))
            } else {
                error
            });
        };
        if cursor.at("=") && !cursor.at("=>") {
            return Err(cursor.expected("`;`").help(format!("{OUTSIDE} are Rust patterns")));
        }
        Ok(if is_regex { Pattern::Regex(text) } else { Pattern::Literal(text) })
    }

    /// The literal or regular expression here, and whether it is the latter.
    pub(super) fn pattern_text(&mut self, cursor: &mut Cursor) -> Read<Option<(Name, bool)>> {
        let Some(quoted) = cursor.quoted() else { return Ok(None) };
        let location = cursor.here();
        if !quoted.suffix.is_empty() {
            return Err(habits::suffix(location, &quoted));
        }
        if quoted.is_bytes && self.grammar.settings.bytes.is_none() {
            let error = Diagnostic::error(location, "a byte string needs `#![bytes]`");
            self.report(error.help("put that setting first, or remove the `b`"));
        }
        if quoted.quotes == Quotes::Single {
            self.report(habits::single_quotes(location, &quoted.text));
        }
        cursor.advance(1);
        Ok(Some((Name { text: quoted.text, location }, quoted.quotes == Quotes::Raw)))
    }

    fn outside_pattern(
        &mut self,
        cursor: &mut Cursor,
        is_named: bool,
        skip: bool,
    ) -> Read<Pattern> {
        const FORM: &str = "with an outside lexer, write `token \"+\" = Token::Plus;` or \
                            `token NUMBER -> f64 = Token::Number(n) => { n };`";
        let no_regex = |reader: &mut Self, cursor: &Cursor| {
            let is_regex = cursor.quoted().is_some_and(|quoted| quoted.quotes == Quotes::Raw);
            reader.needs_own_lexer(is_regex.then(|| cursor.here()), "a regular expression");
        };
        let (mut literal, mut ty) = (None, None);
        if is_named || !skip {
            if !is_named {
                no_regex(self, cursor);
                let text = self.pattern_text(cursor)?;
                literal = Some(text.ok_or_else(|| cursor.expected("a name or a literal"))?.0);
            }
            ty = cursor.eat("->").then(|| rust::ty(cursor)).transpose()?;
            self.equals(cursor).map_err(|error| error.help(FORM))?;
        }
        no_regex(self, cursor);
        let start = cursor.position();
        // A guard may hold what looks like the start of an item.
        let mut has_guard = false;
        while !cursor.is_done()
            && !cursor.at(";")
            && !cursor.at("=>")
            && (has_guard || !at_item(cursor))
        {
            has_guard |= cursor.at_word("if");
            cursor.advance(1);
        }
        let pattern = rust::detached(cursor.taken_since(start));
        if pattern.is_empty() {
            return Err(cursor.expected("a Rust pattern").help(FORM));
        }
        let block = cursor.eat("=>").then(|| habits::block(cursor)).transpose()?;
        let message = match (&ty, &block) {
            (None, None) => return Ok(Pattern::Outside { literal, pattern, value: None }),
            _ if skip => "skipped tokens have no value",
            (Some(_), None) => "this token has a type, but no `=> { … }` that gives its value",
            (None, Some(_)) => "this token has a value, but no `-> Type`",
            _ => return Ok(Pattern::Outside { literal, pattern, value: ty.zip(block) }),
        };
        Err(Diagnostic::error(cursor.since(start), message).help(FORM))
    }

    pub(super) fn mode(&mut self, cursor: &mut Cursor) -> Read<()> {
        cursor.advance(1);
        let name = cursor.name("the name of a mode")?;
        let mut block = cursor.enter(Delimiter::Brace).ok_or_else(|| cursor.expected("`{`"))?;
        cursor.eat(";");
        self.needs_own_lexer(Some(name.location), "a mode");
        self.items(&mut block, Some(&name));
        self.grammar.modes.push(name);
        Ok(())
    }

    pub(super) fn soft_keywords(
        &mut self,
        cursor: &mut Cursor,
        attributes: &mut Vec<Attribute>,
    ) -> Read<()> {
        let with_form =
            |error: Diagnostic| error.help("write it like `soft \"match\", \"case\" as NAME;`");
        cursor.advance(1);
        let mut words = Vec::new();
        while words.is_empty() || (cursor.eat(",") && !cursor.at_word("as")) {
            let error = cursor.expected("a literal");
            match self.pattern_text(cursor)? {
                Some((word, false)) => words.push(word),
                _ => return Err(with_form(error)),
            }
        }
        if !cursor.at_word("as") {
            return Err(with_form(cursor.expected("`,` or `as`")));
        }
        cursor.advance(1);
        let token = cursor.name("the name of a token").map_err(with_form)?;
        let allow_unused = self.claim_allow_unused(attributes);
        self.grammar.soft_keywords.push(SoftKeywords { words, token, allow_unused });
        self.semicolon(cursor)
    }
}

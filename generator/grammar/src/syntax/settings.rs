//! The `#![…]` lines at the top of a grammar.

use super::attributes::Attribute;
use super::cursor::{Cursor, Read};
use super::tokens::{one_token, token_list};
use super::{AstSettings, Backend, Indentation, LineEnds, Lookahead, Reader, Settings, rust};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use crate::limits::{MAX_LOOKAHEAD, MAX_SETTING};
use proc_macro2::{Delimiter, TokenStream};

impl Reader<'_> {
    /// The settings of a file. Those of an imported one hold where no earlier file gives them.
    pub(super) fn add_settings(&mut self, mut given: Vec<Attribute>) {
        given.retain(|new| self.settings.iter().all(|old| old.name.text != new.name.text));
        if given.is_empty() {
            return;
        }
        let known = self.diagnostics.len();
        self.settings.append(&mut given);
        self.read_settings(self.settings.clone());
        if self.diagnostics.len() > known {
            // The earlier ones are read again, and a mistake is told once.
            let (old, new) = self.diagnostics.split_at(known);
            let is_new = |it: &&Diagnostic| old.iter().all(|old| old.message != it.message);
            let mut new = new.iter().filter(is_new).cloned().collect_vec();
            self.diagnostics.truncate(known);
            self.diagnostics.append(&mut new);
        }
    }

    fn read_settings(&mut self, mut all: Vec<Attribute>) {
        let ty = |setting: &mut Attribute| setting.argument(rust::ty);
        let size = |setting: &mut Attribute| setting.number(1..=MAX_SETTING);
        let ignore_case = self.claim_flag(&mut all, "ignore_case");
        let characters = self.claim_flag(&mut all, "characters");
        let settings = Settings {
            backend: self.claim(&mut all, "backend", |setting| setting.argument(backend)),
            lookahead_location: all
                .iter()
                .find(|it| it.name.text == "lookahead")
                .map(|it| it.location),
            lookahead: self.claim(&mut all, "lookahead", lookahead),
            ordered: self.claim_flag(&mut all, "ordered").is_some(),
            max_depth: self.claim(&mut all, "max_depth", size),
            max_stack: self.claim(&mut all, "max_stack", size),
            tree: self.claim_flag(&mut all, "tree").is_some(),
            views: self.claim(&mut all, "views", |setting| setting.argument(rust::item_name)),
            ast: self.claim(&mut all, "ast", |setting| setting.argument(ast)),
            ignore_case: ignore_case.is_some(),
            characters: characters.is_some(),
            error: self.claim(&mut all, "error", ty),
            state: self.claim(&mut all, "state", ty),
            generics: self
                .claim(&mut all, "generics", |setting| setting.argument(super::generics::read))
                .unwrap_or_default(),
            lexer: self.claim(&mut all, "lexer", ty),
            indentation: self.claim(&mut all, "indentation", indentation),
            line_ends: self.claim(&mut all, "line_ends", |setting| setting.argument(line_ends)),
            recursive_patterns: self.claim_flag(&mut all, "recursive_patterns").is_some(),
            bytes: self.claim_flag(&mut all, "bytes"),
            contextual: self.claim_flag(&mut all, "contextual"),
        };
        self.refuse(all);
        self.grammar.settings = settings;
        let indentation = self.grammar.settings.indentation.as_ref().map(|it| it.location);
        self.needs_own_lexer(indentation, "`#![indentation]`");
        self.needs_own_lexer(self.grammar.settings.contextual, "`#![contextual]`");
        let line_ends = self.grammar.settings.line_ends.as_ref().map(|it| it.ending.location);
        self.needs_own_lexer(line_ends, "`#![line_ends]`");
        if let Some((line_ends, indentation)) = line_ends.zip(indentation) {
            let message = "`#![line_ends]` cannot be used with `#![indentation]`";
            let error = Diagnostic::error(line_ends, message);
            self.give_up(error.also(indentation, "this ends every line with `NEWLINE`"));
        }
        if let Some((characters, bytes)) = characters.zip(self.grammar.settings.bytes) {
            let error =
                Diagnostic::error(bytes, "`#![bytes]` cannot be used with `#![characters]`");
            self.give_up(error.also(characters, "this reads a character at a time"));
        }
        self.needs_own_lexer(characters, "`#![characters]`");
        self.needs_own_lexer(ignore_case, "`#![ignore_case]`");
    }

    /// Reports a feature of the generated lexer in a grammar that has an outside one.
    pub(super) fn needs_own_lexer(&mut self, place: Option<Location>, feature: &str) {
        if let (Some(place), Some(_)) = (place, &self.grammar.settings.lexer) {
            let message = format!("{feature} cannot be used with an outside lexer");
            let help = "with `#![lexer]`, your own lexer decides how text becomes tokens";
            self.give_up(Diagnostic::error(place, message).help(help));
        }
    }

    pub(super) fn late_settings(&mut self, cursor: &mut Cursor) {
        for setting in self.attributes(cursor, true).iter().filter(|it| it.name.text != "doc") {
            let error = Diagnostic::error(setting.location, "settings come first");
            self.give_up(error.help("move this above all tokens and rules"));
        }
    }
}

fn backend(inside: &mut Cursor) -> Read<Backend> {
    let backend = match inside.ident(0) {
        Some(word) if word == "descent" => Backend::Descent,
        Some(word) if word == "table" => Backend::Table,
        _ => return Err(inside.expected("`descent` or `table`")),
    };
    inside.advance(1);
    Ok(backend)
}

/// Reads what stands in the parentheses of `#![ast(…)]`, for a build script to give.
pub fn ast_settings(tokens: TokenStream) -> Read<AstSettings> {
    let mut inside = Cursor::new(tokens);
    ast(&mut inside).and_then(|settings| inside.end().map(|()| settings))
}

fn ast(inside: &mut Cursor) -> Read<AstSettings> {
    let name = rust::item_name(inside)?;
    let mut settings = AstSettings { name, is_owned: false, derives: Vec::new() };
    let mut known = vec!["Debug".to_owned(), "Clone".to_owned(), "PartialEq".to_owned()];
    while inside.eat(",") && !inside.is_done() {
        let (is_owned, is_derive) = (inside.at_word("owned"), inside.at_word("derive"));
        if !is_owned && !is_derive {
            return Err(inside.expected("`owned` or `derive(…)`"));
        }
        inside.advance(1);
        settings.is_owned |= is_owned;
        if is_derive {
            let mut paths =
                inside.enter(Delimiter::Parenthesis).ok_or_else(|| inside.expected("`(`"))?;
            while !paths.is_done() {
                let start = paths.position();
                paths.eat("::");
                while paths.name("the name of a trait").map(|_| paths.eat("::"))? {}
                let path = rust::detached(paths.taken_since(start));
                if !known.contains(&rust::spelling(&path)) {
                    known.push(rust::spelling(&path));
                    settings.derives.push(path);
                }
                if !paths.eat(",") && !paths.is_done() {
                    return Err(paths.expected("`,`"));
                }
            }
        }
    }
    Ok(settings)
}

fn lookahead(setting: &mut Attribute) -> Read<Lookahead> {
    if setting.eat_argument("any") {
        return Ok(Lookahead::Any);
    }
    setting.number(1..=MAX_LOOKAHEAD).map(Lookahead::Tokens)
}

fn indentation(setting: &mut Attribute) -> Read<Indentation> {
    let mut brackets = None;
    if let Some(mut inside) = setting.rest.enter(Delimiter::Parenthesis) {
        let pairs = brackets.insert(Vec::new());
        while !inside.is_done() {
            pairs.push((
                one_token(&mut inside, "an opening token")?,
                one_token(&mut inside, "a closing token")?,
            ));
            if !inside.eat(",") && !inside.is_done() {
                return Err(inside.expected("`,`"));
            }
        }
    }
    Ok(Indentation { location: setting.location, brackets })
}

fn line_ends(inside: &mut Cursor) -> Read<LineEnds> {
    let ending = one_token(inside, "the token that ends a line")?;
    if !inside.at_word("after") {
        return Err(inside.expected("`after`"));
    }
    inside.advance(1);
    Ok(LineEnds { ending, after: token_list(inside)? })
}

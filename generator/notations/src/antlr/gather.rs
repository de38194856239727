//! A grammar with its imports and its lexer, as one file.

use super::file::{Code, CodeKind, File, Role};
use super::parse::{misplaced, parse};
use crate::cursor::{Files, Read};
use crate::diagnostic::{Diagnostic, Location};
use crate::expr::Kind;
use crate::hash::{Map, Set};
use crate::syntax::Name;
use std::path::Path;

pub struct Gatherer<'a> {
    pub path: &'a Path,
    pub files: &'a mut dyn Files,
    pub comments: Vec<Location>,
}

impl Gatherer<'_> {
    pub fn gather(&mut self, text: &str) -> Read<File> {
        let mut file = self.parse(self.path, text)?;
        let mut seen = Set::from_iter([file.name.text.clone()]);
        self.complete(&mut file, &mut seen)?;
        if file.parser_rules.is_empty() {
            let error = Diagnostic::error(file.name.location, "the grammar has no parser rule");
            return Err(
                error.help("give the parser grammar, which finds its lexer by `tokenVocab`")
            );
        }
        let by_habit = (file.role == Role::Parser).then(|| Name {
            text: format!("{}Lexer", file.name.text.trim_end_matches("Parser")),
            location: file.name.location,
        });
        let vocabulary = file.options.get("tokenVocab").cloned().or(by_habit);
        if let Some(name) = vocabulary.filter(|_| file.lexer_rules.is_empty()) {
            let mut lexer = self.beside(&name)?;
            self.complete(&mut lexer, &mut seen)?;
            file.options = std::mem::take(&mut lexer.options);
            file.numbered_tokens = lexer.numbered_tokens.filter(|_| file.role == Role::Parser);
            lexer.parser_rules.clear();
            merge(&mut file, lexer);
        }
        free_any(&mut file);
        Ok(file)
    }

    fn parse(&mut self, path: &Path, text: &str) -> Read<File> {
        let base = self.files.add(path, text);
        let (file, mut comments) = parse(text, base)?;
        self.comments.append(&mut comments);
        let mut places = Map::default();
        for Name { text, location } in file.rule_names() {
            if let Some(first) = places.insert(text, *location) {
                let error = Diagnostic::error(*location, format!("`{text}` is defined twice"));
                return Err(error.also(first, "first defined here"));
            }
        }
        Ok(file)
    }

    fn beside(&mut self, name: &Name) -> Read<File> {
        let path = self.path.parent().unwrap_or(self.path).join(format!("{}.g4", name.text));
        let text = self.files.text_of(&path, name.location);
        let text = text
            .map_err(|error| error.note("a grammar's lexer and imports stand in its own folder"))?;
        self.parse(&path, &text)
    }

    /// Adds its imports, depth first. Of two rules with one name, the first that is met holds. The role
    /// and the options of an imported file mean nothing.
    fn complete(&mut self, file: &mut File, seen: &mut Set<String>) -> Read<()> {
        match (file.role, &file.lexer_rules[..], &file.parser_rules[..]) {
            (Role::Parser, [rule, ..], _) => {
                return Err(misplaced(&rule.name, "a parser grammar cannot hold a lexer rule"));
            }
            (Role::Lexer, _, [rule, ..]) => {
                return Err(misplaced(&rule.name, "a lexer grammar cannot hold a parser rule"));
            }
            _ => {}
        }
        if let Some(Name { text, location }) = file.options.get("superClass").cloned() {
            let kind =
                if file.role == Role::Lexer { CodeKind::LexerClass } else { CodeKind::Support };
            file.code.insert(0, Code { kind, text, location, rule: None });
        }
        let mut pending: Vec<_> = file.imports.drain(..).rev().collect();
        while let Some(name) = pending.pop() {
            if seen.insert(name.text.clone()) {
                let mut imported = self.beside(&name)?;
                pending.extend(imported.imports.drain(..).rev());
                merge(file, imported);
            }
        }
        Ok(())
    }
}

fn merge(file: &mut File, other: File) {
    let known = Set::from_iter(file.rule_names().map(|name| name.text.clone()));
    let is_kept = |code: &Code| code.rule.as_ref().is_none_or(|rule| !known.contains(rule));
    file.code.extend(other.code.into_iter().filter(is_kept));
    file.lexer_rules
        .extend(other.lexer_rules.into_iter().filter(|it| !known.contains(&it.name.text)));
    file.parser_rules
        .extend(other.parser_rules.into_iter().filter(|it| !known.contains(&it.name.text)));
    file.bare_tokens.extend(other.bare_tokens);
    file.channels.extend(other.channels);
}

/// Renames a token `ANY` to `ANY_` where it would hide the built-in that `.` and `~` become.
fn free_any(file: &mut File) {
    let mut is_needed = false;
    for alternative in file.parser_rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative
            .body
            .visit(&mut |it| is_needed |= matches!(it.kind, Kind::Any | Kind::Other(_)));
    }
    let rename = |name: &mut String| {
        if is_needed && name.trim_end_matches('_') == "ANY" {
            name.push('_');
        }
    };
    let mut bodies = Vec::from_iter(
        file.parser_rules.iter_mut().flat_map(|it| &mut it.alternatives).map(|it| &mut it.body),
    );
    for rule in &mut file.lexer_rules {
        rename(&mut rule.name.text);
        let kinds = rule.commands.iter_mut().filter(|it| it.name.text == "type");
        kinds.flat_map(|it| &mut it.argument).for_each(|it| rename(&mut it.text));
        bodies.push(&mut rule.body);
    }
    file.bare_tokens.iter_mut().for_each(|name| rename(&mut name.text));
    for body in bodies {
        body.change(&mut |part| {
            if let Kind::Name(name) = &mut part.kind {
                rename(name);
            }
        });
    }
}

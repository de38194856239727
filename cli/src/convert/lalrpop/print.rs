//! The whole text: the settings, then each item where the file had it.

use super::file::{File, Item, Kind, Read, flatten};
use super::names::Unique;
use super::rules::{Usage, Writer, state_type};
use super::rust;
use super::tokens::Tokens;
use foresee_generator::diagnostic::{Diagnostic, Location};

pub struct Converted {
    header: String,
    settings: Vec<String>,
    items: String,
}

impl Converted {
    /// If `searches`, with `#![lookahead(any)]`.
    pub fn text(&self, searches: bool) -> String {
        let search = searches.then(|| "#![lookahead(any)]".to_owned());
        let settings =
            String::from_iter(self.settings.iter().chain(&search).flat_map(|it| [it, "\n"]));
        let gap = if settings.is_empty() { "" } else { "\n" };
        format!("{}{settings}{gap}{}\n", self.header, self.items.trim())
    }
}

pub fn file(file: &File, diagnostics: &mut Vec<Diagnostic>) -> Read<Converted> {
    if file.rules().all(|it| it.visibility.is_none()) {
        let location = file.rules().next().map_or(Location::Whole, |it| it.location);
        return Err(Diagnostic::error(location, "the grammar has no `pub` rule"));
    }
    let mut names = Unique::of(file.rules().flat_map(|it| it.parameters.clone()));
    let tokens = Tokens::new(file, &mut names, diagnostics)?;
    let mut usage = Usage::default();
    let rules = loop {
        let mut writer = Writer::new(file, &tokens, names.clone(), usage.clone());
        let rules = Vec::from_iter(file.rules().map(|it| writer.rule(it)));
        if std::mem::replace(&mut usage, writer.usage) == usage {
            diagnostics.extend(writer.diagnostics);
            break rules;
        }
    };
    warn_of_callers(file, &usage, diagnostics);
    let declarations = tokens.declarations(&usage.tokens);
    let settings = settings(file, &usage, &(rules.concat() + &declarations));
    let words = rust::words(&[settings.concat(), rules.concat(), declarations.clone()].join("\n"));
    let (mut items, mut rules, mut declarations) =
        (String::new(), rules.into_iter(), Some(declarations));
    let has_place = file.items.iter().any(|it| matches!(it, Item::Tokens));
    for item in &file.items {
        if matches!(item, Item::Tokens) || matches!(item, Item::Rule(_)) && !has_place {
            let gap = if has_place { "" } else { "\n" };
            declarations.take().inspect(|it| append(&mut items, &format!("{gap}{it}")));
        }
        match item {
            Item::Text(comments, text) => {
                let path = Vec::from_iter(
                    rust::lexemes(text).map(|it| it.2).filter(|it| *it != "::").skip(1),
                );
                let is_stale = path.first() == Some(&"lalrpop_util")
                    && !path[1..].iter().any(|it| *it == "*" || words.contains(*it));
                append(&mut items, &comments.around(if is_stale { "" } else { text }, "", false));
            }
            Item::Rule(_) => append(&mut items, &rules.next().unwrap_or_default()),
            Item::Tokens => {}
        }
    }
    Ok(Converted { header: file.header.around("", "", false), settings, items })
}

/// What is left out leaves no second blank line.
fn append(text: &mut String, lines: &str) {
    *text += if text.ends_with("\n\n") { lines.trim_start_matches('\n') } else { lines };
}

/// `items` is the text of the rules and tokens.
fn settings(file: &File, usage: &Usage, items: &str) -> Vec<String> {
    let state = usage.state(file);
    let mut actions = file.rules().flat_map(|it| &it.alternatives).flat_map(|it| &it.action);
    let error = || file.error_type.clone().unwrap_or_else(|| "&'static str".to_owned());
    let others = [
        ("state", (!state.is_empty()).then(|| state_type(file, &state))),
        ("error", actions.any(|it| it.is_fallible).then(error)),
        ("lexer", file.token_type.as_ref().map(|it| it.0.clone())),
    ];
    let others =
        others.into_iter().filter_map(|(name, value)| Some(format!("#![{name}({})]", value?)));
    let others = Vec::from_iter(others);
    // A lifetime may have served only a parameter's `&mut`.
    let is_needed = |name: &String| {
        let texts = others.iter().chain(file.generics.iter().flat_map(|it| &it.1));
        let mut lexemes = texts.map(String::as_str).chain([items]).flat_map(rust::lexemes);
        !name.starts_with('\'') || name != "'input" && lexemes.any(|it| it.2 == name)
    };
    let generics = file.generics.iter().filter_map(|(name, bounds)| match bounds.is_empty() {
        true => is_needed(name).then(|| name.clone()),
        false => Some(format!("{name}: {}", bounds.join(" + "))),
    });
    let generics = Vec::from_iter(generics).join(", ");
    let generics = (!generics.is_empty()).then(|| format!("#![generics({generics})]"));
    file.lints.iter().cloned().chain(generics).chain(others).collect()
}

/// What the code around the parser has to do, where rustc would not say so.
fn warn_of_callers(file: &File, usage: &Usage, diagnostics: &mut Vec<Diagnostic>) {
    let mut symbols =
        file.rules().flat_map(|it| &it.alternatives).flat_map(|it| flatten(&it.symbols));
    if let Some(first) = symbols.find(|it| matches!(it.kind, Kind::Error)) {
        let warning = Diagnostic::warning(first.location, "`parse_x` stops at the first error");
        diagnostics.push(warning.help("to take the alternatives with `!`, call `parse_x_recover`"));
    }
    if let Some((ty, location)) =
        file.location_type.as_ref().filter(|it| it.0 != "usize" && usage.has_locations)
    {
        let warning =
            Diagnostic::warning(*location, format!("a `{ty}` is now made from an offset in bytes"));
        diagnostics.push(warning.help(format!("implement `From<usize>` for `{ty}`")));
    }
}

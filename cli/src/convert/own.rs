//! A grammar in foresee's own notation keeps its text. Only its `pub`s may move.

use foresee_generator::files::{self, Sources};
use foresee_generator::syntax::Grammar;
use foresee_workbench::failure::{Failure, Outcome};
use std::ops::Range;

pub fn copy(before: &Grammar, grammar: &Grammar, sources: &Sources) -> Outcome<String> {
    let text = &sources.files()[0].text;
    let here =
        |location| sources.find(location).filter(|(it, _)| it.base == 0).map(|it| it.1.start);
    let mut edits = Vec::new();
    for (old, new) in before.rules.iter().zip(&grammar.rules) {
        if old.is_imported && old.visibility.is_some() != new.visibility.is_some() {
            let name = &old.name.text;
            return Err(Failure::Unable(format!(
                "--start would have to change `{name}`, which is in an imported file"
            )));
        }
        let Some(name) = here(old.name.location) else { continue };
        let first = old.visibility.iter().flat_map(Clone::clone).next();
        edits.push(match (first.and_then(|token| here(token.span().into())), &new.visibility) {
            (Some(first), None) if old.allow_unused => (first..name, ""),
            (Some(first), None) => (first..name, "#[allow(unused)] "),
            (None, Some(_)) => (name..name, "pub "),
            _ => continue,
        });
    }
    edits.sort_by_key(|(range, _)| range.start);
    let inner = before.rules.iter().find_map(|rule| here(rule.name.location));
    let whole = inner.and_then(|at| macro_around(text, at)).unwrap_or(0..text.len());
    let mut text = text[..whole.end].to_owned();
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
    Ok(format!("{}\n", text[whole.start..].trim_start_matches('\n').trim_end()))
}

/// The inside of the `grammar!` that holds this offset, if one does.
fn macro_around(text: &str, at: usize) -> Option<Range<usize>> {
    let insides =
        files::grammars_in_rust(files::tokens(text).ok()?).into_iter().filter_map(|inside| {
            let places: Vec<_> =
                inside.into_iter().map(|token| token.span().byte_range()).collect();
            Some(places.first()?.start..places.last()?.end)
        });
    let inside = insides.into_iter().find(|inside| inside.contains(&at))?;
    let name = text[..inside.start].rfind("grammar!").unwrap_or(inside.start);
    let opening =
        text[name..inside.start].find(['{', '(', '[']).map_or(inside.start, |it| name + it + 1);
    Some(opening..inside.end)
}

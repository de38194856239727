//! A new name in every place of the old one. The grammars are read again with it, so each notation's own
//! reader judges the name, and a rename that would change what they mean is refused.

use super::findings::Edits;
use super::indexer;
use super::navigation::Uses;
use super::outline::{Kind, Mention, Outline, Spot};
use super::reading::{Purpose, Reading};
use super::transport::{Answer, Refusal};
use super::workspace::Workspace;
use foresee_generator::lower;
use gen_lsp_types::TextEdit;
use std::collections::BTreeMap;
use std::path::Path;

/// The name at the spot, if there is one.
pub fn prepare<'a>(spot: &Spot<'a>) -> Answer<Option<&'a Mention>> {
    let Some(mention) = spot.mention().filter(|it| it.is_name) else { return Ok(None) };
    if spot.outline.mentions_of(mention.symbol).all(|it| it.definition.is_none()) {
        let name = &spot.outline.symbols[mention.symbol].name;
        return Err(Refusal::failed(format!("the grammar does not define `{name}`")));
    }
    Ok(Some(mention))
}

pub fn rename(workspace: &Workspace, spot: &Spot, name: &str) -> Answer<Edits> {
    // Not every client tells of new files, and an importer must not be missed.
    let workspace = &Workspace { listing: Default::default(), ..workspace.clone() };
    let uses = prepare(spot)?.and_then(|_| Uses::find(workspace, spot));
    let uses = uses.ok_or_else(|| Refusal::failed("there is no name here"))?;
    if uses.outlines.iter().any(|it| it.has_gaps) {
        return Err(Refusal::failed(
            "correct the syntax errors first: a name in a broken rule would be missed",
        ));
    }
    let is_local = |it: &Mention| spot.outline.symbols[it.symbol].kind == Kind::Parameter;
    if let Some(limit) = workspace.listing.get().and_then(|it| it.cut_at)
        && !spot.mention().is_some_and(is_local)
    {
        return Err(Refusal::failed(format!(
            "the workspace has more than {limit} files, so a grammar that imports this one could be \
             missed: open a smaller folder, or raise `maxFiles` in the initialization options"
        )));
    }
    let (mut edits, mut texts) = (Edits::new(), BTreeMap::new());
    for (outline, Mention { place, .. }) in uses.all().rev().filter(|(_, it)| it.is_name) {
        let file = &outline.files[place.file];
        let text = texts.entry(&file.key).or_insert_with(|| file.text.string.clone());
        text.replace_range(place.bytes.clone(), name);
        edits
            .entry(file.key.clone())
            .or_default()
            .push(TextEdit::new(outline.range(place), name.to_owned()));
    }
    let is_version = |key| workspace.documents.get(key).is_some_and(|it| it.original.is_some());
    if edits.len() > 1 && edits.keys().any(is_version) {
        return Err(Refusal::failed(
            "this is another version of a file: rename in the file itself",
        ));
    }
    edits.values_mut().for_each(|it| it.reverse());
    let mut renamed = workspace.clone();
    texts.into_iter().for_each(|(key, text)| renamed.pretend(key, text));
    for (number, before) in uses.outlines.iter().enumerate() {
        let mut old = uses.symbols.iter().filter(|it| it.0 == number).map(|it| it.1);
        if let Some(taken) = old.find_map(|symbol| rival(before, symbol, name)) {
            return Err(Refusal::failed(format!("the name is taken by `{taken}`")));
        }
        let Some(root) = before.files.first().map(|it| &it.key) else { continue };
        let known = errors(workspace, root);
        if let Some(error) = errors(&renamed, root).into_iter().nth(known.len()) {
            return Err(Refusal::failed(format!("`{name}` would break the grammar: {error}")));
        }
        let after = indexer::outline(&renamed, root);
        let has_name = |it: &Mention| after.text(&it.place) == name;
        let is_touched = uses.symbols.iter().any(|it| it.0 == number);
        if shape(before) != shape(&after) || (is_touched && !after.mentions.iter().any(has_name)) {
            return Err(Refusal::failed(format!(
                "with the name `{name}`, the grammar would be read otherwise"
            )));
        }
    }
    Ok(edits)
}

/// The head of what already has the name, where the two would meet.
fn rival<'a>(outline: &'a Outline, symbol: usize, name: &str) -> Option<&'a str> {
    let own = &outline.symbols[symbol];
    let mut others = outline.symbols.iter().enumerate().filter(|&(other, _)| other != symbol);
    let rival = others.find(|(_, it)| {
        (it.grammar, &*it.name) == (own.grammar, name)
            && (it.kind == Kind::Mode) == (own.kind == Kind::Mode)
            && ![it.kind, own.kind].contains(&Kind::Parameter)
    });
    rival.map(|(_, it)| &*it.head)
}

/// What each mention means, whatever it is called.
fn shape(outline: &Outline) -> Vec<(usize, Kind, bool)> {
    let meaning =
        |it: &Mention| (it.symbol, outline.symbols[it.symbol].kind, it.definition.is_some());
    outline.mentions.iter().map(meaning).collect()
}

/// Those of the stages that look at names.
fn errors(workspace: &Workspace, key: &Path) -> Vec<String> {
    let Reading { grammars, diagnostics: mut all, .. } =
        Reading::new(workspace, key, Purpose::Build);
    for (written, mut found) in grammars {
        lower::lower(&written, &mut found);
        all.append(&mut found);
    }
    all.into_iter().filter(|it| it.is_error()).map(|it| it.message).collect()
}

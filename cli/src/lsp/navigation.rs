//! Definitions, references and the symbols of a document.

use super::outline::{Kind, Mention, Outline, Spot};
use super::reading::{Purpose, Reading};
use super::workspace::Workspace;
use super::{importers, indexer};
use gen_lsp_types::{
    BaseSymbolInformation, DocumentHighlight, DocumentHighlightKind, DocumentSymbol,
    DocumentSymbolResponse, Location, SymbolInformation, SymbolKind, Uri,
};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub fn definitions(workspace: &Workspace, spot: &Spot) -> Option<Vec<Location>> {
    let all = spot.outline.mentions_of(spot.mention()?.symbol).filter(|it| it.definition.is_some());
    let all: Vec<_> = all.filter_map(|it| locate(workspace, spot.outline, it)).collect();
    Some(all).filter(|it| !it.is_empty())
}

pub fn highlights(spot: &Spot) -> Option<Vec<DocumentHighlight>> {
    let all =
        spot.outline.mentions_of(spot.mention()?.symbol).filter(|it| it.place.file == spot.file);
    let highlight = |it: &Mention| DocumentHighlight {
        range: spot.outline.range(&it.place),
        kind: Some(if it.definition.is_some() {
            DocumentHighlightKind::Write
        } else {
            DocumentHighlightKind::Read
        }),
    };
    Some(all.map(highlight).collect())
}

pub fn references(
    workspace: &Workspace,
    spot: &Spot,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let uses = Uses::find(workspace, spot)?;
    let wanted = uses.all().filter(|(_, it)| with_definitions || it.definition.is_none());
    Some(wanted.filter_map(|(outline, it)| locate(workspace, outline, it)).collect())
}

fn locate(workspace: &Workspace, outline: &Outline, mention: &Mention) -> Option<Location> {
    let uri = workspace.uri(&outline.files[mention.place.file].key)?;
    Some(Location::new(uri, outline.range(&mention.place)))
}

/// A symbol in every grammar that shares a file with it.
pub struct Uses {
    pub outlines: Vec<Outline>,
    /// An outline, and the symbol in it.
    pub symbols: BTreeSet<(usize, usize)>,
    /// By file and first byte: an outline, and the mention in it.
    mentions: BTreeMap<(PathBuf, usize), (usize, usize)>,
}

impl Uses {
    pub fn find(workspace: &Workspace, spot: &Spot) -> Option<Self> {
        let place = &spot.mention()?.place;
        let start = (spot.outline.files[place.file].key.clone(), place.bytes.start);
        let mut uses =
            Self { outlines: Vec::new(), symbols: BTreeSet::new(), mentions: BTreeMap::new() };
        let (mut roots, mut searched) = (vec![spot.outline.files[0].key.clone()], BTreeSet::new());
        loop {
            let new =
                roots[uses.outlines.len()..].iter().map(|key| indexer::outline(workspace, key));
            uses.outlines.extend(new.collect::<Vec<_>>());
            while uses.spread(&start) {}
            let files = uses
                .mentions
                .keys()
                .map(|(key, _)| key)
                .filter(|&key| searched.insert(key.clone()));
            for importer in files.flat_map(|key| importers::of(workspace, key)) {
                if !roots.contains(&importer) && !is_read_through_another(workspace, &importer) {
                    roots.push(importer);
                }
            }
            if roots.len() == uses.outlines.len() {
                return Some(uses);
            }
        }
    }

    /// Takes in each symbol that is written at a known place, and tells whether one was new.
    fn spread(&mut self, start: &(PathBuf, usize)) -> bool {
        let known = self.symbols.len();
        for (number, outline) in self.outlines.iter().enumerate() {
            let place =
                |it: &Mention| (outline.files[it.place.file].key.clone(), it.place.bytes.start);
            for mention in &outline.mentions {
                let at = place(mention);
                if at == *start || self.mentions.contains_key(&at) {
                    self.symbols.insert((number, mention.symbol));
                }
            }
            for (index, mention) in outline.mentions.iter().enumerate() {
                if self.symbols.contains(&(number, mention.symbol)) {
                    self.mentions.entry(place(mention)).or_insert((number, index));
                }
            }
        }
        self.symbols.len() > known
    }

    /// Each place once, in order.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = (&Outline, &Mention)> {
        let outlines = &self.outlines;
        self.mentions
            .values()
            .map(|&(number, index)| (&outlines[number], &outlines[number].mentions[index]))
    }
}

/// An ANTLR lexer is no grammar by itself. Its names are in the outline of its parser.
fn is_read_through_another(workspace: &Workspace, key: &Path) -> bool {
    Reading::new(workspace, key, Purpose::Index).grammars.is_empty()
        && !importers::of(workspace, key).is_empty()
}

#[expect(deprecated, reason = "the field `deprecated` has to be given")]
pub fn symbols(
    outline: &Outline,
    file: usize,
    uri: &Uri,
    may_nest: bool,
) -> DocumentSymbolResponse {
    let (mut nested, mut flat) = (Vec::<DocumentSymbol>::new(), Vec::new());
    for mention in outline.mentions_in(file) {
        let (symbol, Some(whole)) = (&outline.symbols[mention.symbol], &mention.definition) else {
            continue;
        };
        let kind = match symbol.kind {
            Kind::Rule => SymbolKind::Function,
            Kind::Token | Kind::Literal => SymbolKind::Constant,
            Kind::Fragment => SymbolKind::String,
            Kind::Mode => SymbolKind::Namespace,
            Kind::Parameter | Kind::Undefined => continue,
        };
        let (name, range) = (symbol.name.clone(), outline.files[file].text.range(whole));
        let mode = nested
            .last_mut()
            .filter(|it| it.kind == SymbolKind::Namespace && range.end <= it.range.end);
        let container_name = mode.as_ref().map(|it| it.name.clone());
        let base = BaseSymbolInformation { name: name.clone(), kind, tags: None, container_name };
        flat.push(SymbolInformation {
            deprecated: None,
            location: Location::new(uri.clone(), range),
            base_symbol_information: base,
        });
        let new = DocumentSymbol {
            name,
            detail: symbol.detail.clone(),
            kind,
            tags: None,
            deprecated: None,
            range,
            selection_range: outline.range(&mention.place),
            children: None,
        };
        match mode {
            Some(mode) => mode.children.get_or_insert_default().push(new),
            None => nested.push(new),
        }
    }
    if may_nest { nested.into() } else { flat.into() }
}

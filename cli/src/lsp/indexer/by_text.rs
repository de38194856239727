//! The mentions that the reader of another notation does not keep, found in the text itself.

use super::{Indexer, Space};
use crate::lsp::items;
use crate::lsp::outline::{Kind, Mark, Mention};
use crate::lsp::paths::has_extension;
use crate::lsp::reading::FileRange;
use foresee_generator::notations::bnf::spelling::is_in_name;
use foresee_workbench::load::pieces::{PieceKind, pieces};
use std::collections::{HashMap, HashSet};

impl Indexer<'_> {
    /// BNF and ABNF join the rules that have one name, and keep the place of only the first.
    pub(super) fn further_heads(&mut self) {
        let text = std::sync::Arc::clone(&self.outline.files[0].text);
        let taken = self.taken();
        let rules = self.outline.symbols.iter().enumerate().filter(|(_, it)| it.kind == Kind::Rule);
        let rules: HashMap<_, _> = rules.map(|(symbol, it)| (it.name.clone(), symbol)).collect();
        let longest = rules.keys().map(String::len).max().unwrap_or(0);
        for (start, line) in text.lines() {
            let (start, line) = (start + line.len() - line.trim_start().len(), line.trim_start());
            let head = (1..=longest.min(line.len())).rev().find_map(|end| {
                let (name, rest) = line.split_at_checked(end)?;
                Some((*rules.get(name).filter(|_| !rest.starts_with(is_in_name))?, end))
            });
            let is_comment = |(place, mark): &(FileRange, Mark)| {
                *mark == Mark::Comment && place.bytes.contains(&start)
            };
            let head = head.filter(|_| !taken.contains(&start));
            if let Some((symbol, end)) = head.filter(|_| !self.outline.marks.iter().any(is_comment))
            {
                self.mention(symbol, FileRange { file: 0, bytes: start..start + end });
            }
        }
    }

    /// A yacc file also names a rule in `%type` and `%start`, and at the head of further alternatives.
    /// Its C code names none.
    pub(super) fn yacc_mentions(&mut self) {
        let (text, taken) = (std::sync::Arc::clone(&self.outline.files[0].text), self.taken());
        let (mut section, mut depth, mut directive, mut end) = (0, 0, "", 0);
        for piece in pieces(&text.string) {
            let (before, rest) = text.string.split_at(piece.start);
            depth += i32::from(piece.text == "{") - i32::from(piece.text == "}");
            section += usize::from(depth == 0 && piece.indent.is_some() && rest.starts_with("%%"));
            if piece.kind != PieceKind::Word || depth > 0 || piece.start < end {
                continue;
            }
            let name = items::name(rest);
            end = piece.start + name.len();
            let names_rule = match section {
                _ if before.ends_with('%') => {
                    directive = name;
                    false
                }
                0 => {
                    ["type", "nterm", "start", "destructor", "printer"].contains(&directive)
                        && !rest[name.len()..].starts_with('>')
                }
                1 => rest[name.len()..].trim_start().starts_with(':'),
                _ => return,
            };
            let symbol = self.find(Space::Elements, name);
            if let Some(symbol) = symbol.filter(|_| names_rule && !taken.contains(&piece.start)) {
                self.mention(symbol, FileRange { file: 0, bytes: piece.start..end });
            }
        }
    }

    /// The rules that the reader has not given, by their looks, and the known names in them.
    pub(super) fn unread_items(&mut self) {
        let (file, taken) = (self.outline.files[0].clone(), self.taken());
        let mut bodies = Vec::new();
        for item in items::all(&file.text) {
            let head = items::head(&file.text.string, item.clone());
            let Some(bytes) = head.filter(|it| !taken.contains(&it.start)) else { continue };
            let name = &file.text.string[bytes.clone()];
            let is_token = has_extension(&file.key, "g4") && name.starts_with(char::is_uppercase);
            let kind = if is_token { Kind::Token } else { Kind::Rule };
            let symbol = self.declare(Space::Elements, kind, name, name.to_owned());
            if self.outline.symbols[symbol].kind == Kind::Undefined {
                self.outline.symbols[symbol].kind = kind;
            }
            let end = item.start + file.text.string[item].trim_end().len();
            bodies.push(bytes.end..end);
            let (definition, place) = (Some(bytes.start..end), FileRange { file: 0, bytes });
            self.outline.mentions.push(Mention { symbol, place, definition, is_name: true });
        }
        for body in bodies {
            let text = &file.text.string[body.clone()];
            for piece in pieces(text).into_iter().filter(|it| it.kind == PieceKind::Word) {
                let (name, start) = (items::name(&text[piece.start..]), body.start + piece.start);
                if let Some(symbol) = self.find(Space::Elements, name) {
                    self.mention(symbol, FileRange { file: 0, bytes: start..start + name.len() });
                }
            }
        }
    }

    /// Where the mentions in the grammar's own file start.
    fn taken(&self) -> HashSet<usize> {
        self.outline.mentions_in(0).map(|it| it.place.bytes.start).collect()
    }
}

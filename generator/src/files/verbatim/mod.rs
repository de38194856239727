//! Keeps the user's Rust as it was written. Tokens hold neither spacing nor comments, so each piece
//! goes through the formatter as one name, and its text takes that name's place afterwards.

mod piece;

use super::sources::Sources;
use crate::hash::Map;
use crate::lower::{Grammar, Lexicon};
use piece::Piece;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::path::Path;

/// rustc cuts the ends off a longer line, and with them the comment that says where it is from.
const WIDEST_TRACED: usize = 90;

pub struct Verbatim<'a> {
    /// Those of the grammar, by the offset of their first token.
    written: Map<usize, Vec<Piece>>,
    /// Those that were found in the code, by the number in their name.
    pieces: Vec<Piece>,
    /// Starts each name, and nothing else in the code.
    prefix: String,
    /// With these, each line of a piece ends in a comment with its file and line.
    trace: Option<&'a Sources>,
}

impl<'a> Verbatim<'a> {
    pub fn new(grammar: &Grammar, trace: Option<&'a Sources>) -> Self {
        let actions = grammar.actions.iter().map(|it| &it.code.body);
        let bodies = actions.chain(grammar.predicates.iter().map(|it| &it.condition));
        let mut pieces: Vec<_> = bodies.filter_map(Piece::of_body).collect();
        pieces.extend(grammar.uses.iter().filter_map(Piece::of_use));
        if let Lexicon::Outside(lexer) = &grammar.lexicon {
            for token in &lexer.tokens {
                pieces.extend(Piece::of_tokens(token.pattern.clone().into_iter().collect()));
                pieces.extend(token.value.as_ref().and_then(|(_, body)| Piece::of_body(body)));
            }
        }
        let mut written: Map<_, Vec<_>> = Map::default();
        for piece in pieces {
            written.entry(piece.tokens[0].span().byte_range().start).or_default().push(piece);
        }
        Self { written, pieces: Vec::new(), prefix: String::new(), trace }
    }

    /// The code, with a name for each piece.
    pub fn hide(&mut self, code: TokenStream) -> TokenStream {
        if self.written.is_empty() {
            return code;
        }
        let (text, mut prefixes) = (code.to_string(), (0..).map(|number| format!("_u{number}_")));
        self.prefix = prefixes.find(|it| !text.contains(it)).unwrap_or_default();
        self.replace(code)
    }

    fn replace(&mut self, code: TokenStream) -> TokenStream {
        let (code, mut replaced) = (Vec::from_iter(code), TokenStream::new());
        let mut rest = &code[..];
        while let Some(first) = rest.first() {
            let here = self.written.get(&first.span().byte_range().start);
            let found = here.into_iter().flatten().find_map(|piece| piece.at_start_of(rest));
            rest = &rest[found.as_ref().map_or(1, |piece| piece.tokens.len())..];
            replaced.extend(match (found, first) {
                (Some(piece), _) => {
                    self.pieces.push(piece);
                    self.stand_in(self.pieces.len() - 1)
                }
                (None, TokenTree::Group(group)) => {
                    let mut inner = Group::new(group.delimiter(), self.replace(group.stream()));
                    inner.set_span(group.span());
                    TokenTree::from(inner).into()
                }
                (None, _) => first.clone().into(),
            });
        }
        replaced
    }

    /// As long as the text, so that lines break where they would around that.
    fn name(&self, index: usize) -> String {
        let text = &self.pieces[index].text;
        let width =
            if text.contains('\n') || text.contains("//") { 100 } else { text.len().min(100) };
        format!("{:_<width$}", format!("{}{index}_", self.prefix))
    }

    fn stand_in(&self, index: usize) -> TokenStream {
        let name = Ident::new(&self.name(index), Span::call_site());
        match &self.pieces[index] {
            Piece { is_empty: true, .. } => {
                TokenTree::from(Group::new(Delimiter::Brace, quote!(#name;))).into()
            }
            Piece { is_statements: true, .. } => quote!(#name;),
            _ => quote!(#name),
        }
    }

    /// The formatted code, with the text of each piece in the place of its name.
    pub fn restore(&self, formatted: String) -> String {
        if self.pieces.is_empty() {
            return formatted;
        }
        let mut out = Output::default();
        for line in formatted.lines() {
            let indent = &line[..line.len() - line.trim_start().len()];
            let mut rest = line;
            while let Some(at) = rest.find(&self.prefix)
                && let Some(Ok(index)) =
                    rest[at + self.prefix.len()..].split('_').next().map(str::parse)
            {
                out.text += &rest[..at];
                let piece: &Piece = &self.pieces[index];
                rest = rest
                    .get(at + self.name(index).len() + usize::from(piece.is_statements)..)
                    .unwrap_or_default();
                self.write(piece, indent, !rest.is_empty(), &mut out);
            }
            out.text += rest;
            out.end_line("");
        }
        out.text
    }

    fn write(&self, piece: &Piece, indent: &str, is_followed: bool, out: &mut Output) {
        let places = piece.places();
        let literals: Vec<_> = places.iter().filter(|it| it.1).map(|it| &it.0).collect();
        let is_in_literal = |at: usize| literals.iter().any(|it| it.start < at && at < it.end);
        let starts = piece.text.match_indices('\n').map(|(at, _)| at + 1);
        let lines: Vec<_> = [0].into_iter().chain(starts).zip(piece.text.split('\n')).collect();
        let margin_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let free =
            lines[1..].iter().filter(|(at, line)| !is_in_literal(*at) && !line.trim().is_empty());
        let margin = free.map(|(_, line)| margin_of(line)).min().unwrap_or(0);
        let file = self.trace.and_then(|all| all.find(piece.tokens[0].span().into()));
        let file = file.map(|(file, _)| short_name(&file.name));
        for (number, &(start, line)) in lines.iter().enumerate() {
            let (mut at, end) = (start, start + line.len());
            if number > 0 && is_in_literal(start) {
                out.text.push('\n');
            } else if number > 0 {
                at += margin.min(margin_of(line));
                out.end_line(if at < end { indent } else { "" });
            }
            let origin = file.as_ref().map(|file| format!("{file}:{}", piece.line + number));
            out.origin = origin.clone().filter(|_| at < end);
            while origin.is_some() && end - at > WIDEST_TRACED {
                let gaps = places.iter().map(|it| it.0.start).filter(|&gap| {
                    (at + margin_of(&piece.text[at..]) + 1..=at + WIDEST_TRACED).contains(&gap)
                        && piece.text[..gap].ends_with(' ')
                });
                let Some(gap) = gaps.max() else { break };
                out.text += piece.slice(at..gap).trim_end();
                out.end_line(&format!("{indent}    "));
                (at, out.origin) = (gap, origin.clone());
            }
            out.text += &piece.slice(at..end);
        }
        let last_token = places.iter().map(|it| it.0.end).max().unwrap_or(0);
        if is_followed && piece.text.get(last_token..).is_some_and(|after| after.contains("//")) {
            out.end_line(indent);
        }
    }
}

#[derive(Default)]
struct Output {
    text: String,
    /// Where the line that is being written is from.
    origin: Option<String>,
}

impl Output {
    fn end_line(&mut self, next_indent: &str) {
        self.text.extend(self.origin.take().map(|origin| format!(" // {origin}")));
        self.text.extend(["\n", next_indent]);
    }
}

/// The same on every machine, and safe in any comment.
pub fn short_name(path: &str) -> String {
    let path = Path::new(path);
    let name =
        if path.is_absolute() { path.file_name().unwrap_or_default() } else { path.as_os_str() };
    let is_safe = |c: char| c.is_alphanumeric() || " ./-_+".contains(c);
    name.to_string_lossy()
        .chars()
        .map(|c| {
            if c == '\\' {
                '/'
            } else if is_safe(c) {
                c
            } else {
                '?'
            }
        })
        .collect()
}

//! Keeps the user's Rust as it was written. Tokens hold neither spacing nor comments, so each piece
//! goes through the formatter as one name, and its text takes that name's place afterwards.

use super::sources::Sources;
use crate::hash::Map;
use crate::lower::{Grammar, Lexicon};
use crate::syntax::spelling;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::ops::Range;
use std::path::Path;
use syn::parse::Parser;

/// rustc cuts the ends off a longer line, and with them the comment that says where it is from.
const WIDEST_TRACED: usize = 90;

pub struct Verbatim<'a> {
    pieces: Vec<Piece>,
    /// By the offset of the first token.
    starts: Map<usize, Vec<usize>>,
    /// Starts each name, and nothing else in the code.
    prefix: String,
    /// With these, each line of a piece ends in a comment with its file and line.
    trace: Option<&'a Sources>,
}

struct Piece {
    /// For a body that holds only comments, its braces.
    tokens: Vec<TokenTree>,
    text: String,
    /// The offset and the line at which the text starts.
    offset: usize,
    line: usize,
    /// The formatter drops the braces around one expression, so statements have to look like one.
    is_statements: bool,
    is_empty: bool,
}

impl Piece {
    fn of_body(body: &Group) -> Option<Self> {
        let (span, mut tokens) = (body.span(), Vec::from_iter(body.stream()));
        let whole = span.source_text()?;
        let inside = whole.get(1..whole.len().checked_sub(1)?)?;
        let (text, is_empty) = (inside.trim(), tokens.is_empty());
        let blanks = &inside[..inside.len() - inside.trim_start().len()];
        let statements = syn::Block::parse_within.parse2(body.stream()).unwrap_or_default();
        let is_statements = !matches!(
            statements[..],
            [syn::Stmt::Expr(_, None) | syn::Stmt::Macro(syn::StmtMacro { semi_token: None, .. })]
        );
        tokens.extend(is_empty.then(|| body.clone().into()));
        let offset = span.byte_range().start + 1 + blanks.len();
        let line = span.start().line + blanks.matches('\n').count();
        (!text.is_empty()).then(|| Self {
            tokens,
            text: text.to_owned(),
            offset,
            line,
            is_statements,
            is_empty,
        })
    }

    fn of_tokens(tokens: Vec<TokenTree>) -> Option<Self> {
        let span = tokens.first()?.span().join(tokens.last()?.span())?;
        let (text, offset, line) =
            (span.source_text()?, span.byte_range().start, span.start().line);
        // A path that was taken out of a `use` is no stretch of the text.
        let spelt = spelling(&tokens.iter().cloned().collect());
        let is_whole = text.parse().is_ok_and(|all| spelling(&all) == spelt);
        is_whole.then_some(Self {
            tokens,
            text,
            offset,
            line,
            is_statements: false,
            is_empty: false,
        })
    }

    /// What stands between `use` and `;`.
    fn of_use(item: &TokenStream) -> Option<Self> {
        let is_keyword = |it: &TokenTree| matches!(it, TokenTree::Ident(word) if word == "use");
        let mut tree: Vec<_> =
            item.clone().into_iter().skip_while(|it| !is_keyword(it)).skip(1).collect();
        tree.pop();
        Self::of_tokens(tree)
    }

    fn starts(&self, code: &[TokenTree]) -> bool {
        let is_same = |(own, other): (&TokenTree, &TokenTree)| {
            let (one, two) = (own.span(), other.span());
            one.join(two).is_some()
                && one.byte_range() == two.byte_range()
                && own.to_string() == other.to_string()
        };
        code.len() >= self.tokens.len() && self.tokens.iter().zip(code).all(is_same)
    }

    /// The place in the text of each token, however deep.
    fn places(&self) -> Vec<(Range<usize>, bool)> {
        let (mut places, mut open) = (Vec::new(), self.tokens.clone());
        while let Some(token) = open.pop().filter(|_| !self.is_empty) {
            let Range { start, end } = token.span().byte_range();
            let place = start.saturating_sub(self.offset)..end.saturating_sub(self.offset);
            places.push((place, matches!(token, TokenTree::Literal(_))));
            if let TokenTree::Group(group) = token {
                open.extend(group.stream());
            }
        }
        places
    }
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
        let mut starts: Map<_, Vec<_>> = Map::default();
        for (index, piece) in pieces.iter().enumerate() {
            starts.entry(piece.tokens[0].span().byte_range().start).or_default().push(index);
        }
        Self { pieces, starts, prefix: String::new(), trace }
    }

    /// The code, with a name for each piece.
    pub fn hide(&mut self, code: TokenStream) -> TokenStream {
        if self.pieces.is_empty() {
            return code;
        }
        let (text, mut prefixes) = (code.to_string(), (0..).map(|number| format!("_u{number}_")));
        self.prefix = prefixes.find(|it| !text.contains(it)).unwrap_or_default();
        self.replace(code)
    }

    fn replace(&self, code: TokenStream) -> TokenStream {
        let (code, mut replaced) = (Vec::from_iter(code), TokenStream::new());
        let mut rest = &code[..];
        while let Some(first) = rest.first() {
            let mut here = self.starts.get(&first.span().byte_range().start).into_iter().flatten();
            let found = here.find(|&&index| self.pieces[index].starts(rest));
            rest = &rest[found.map_or(1, |&index| self.pieces[index].tokens.len())..];
            replaced.extend(match (found, first) {
                (Some(&index), _) => self.stand_in(index),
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
                out.text += piece.text[at..gap].trim_end();
                out.end_line(&format!("{indent}    "));
                (at, out.origin) = (gap, origin.clone());
            }
            out.text += &piece.text[at..end];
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
fn short_name(path: &str) -> String {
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

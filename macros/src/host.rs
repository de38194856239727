//! `#[cfg]` and imported files, for a macro.
//!
//! A macro cannot evaluate a condition. It expands to calls of itself, each under one combination of
//! the options, and rustc keeps the one that holds.

use crate::places::places;
use foresee_grammar::diagnostic::{Diagnostic, Location};
use foresee_grammar::syntax::{self, CfgOption, FileTokens};
use proc_macro2::token_stream::IntoIter;
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::quote;
use std::iter::Peekable;
use std::path::Path;

/// Each round counts against rustc's recursion limit, and each option of a round doubles its calls.
const OPTIONS_PER_ROUND: usize = 4;

pub struct Host<'a> {
    root: &'a Path,
    /// Each option as a string literal, and whether it is set.
    known: Vec<(String, bool)>,
    unknown: Vec<CfgOption>,
    pub imports: Vec<Import>,
}

pub struct Import {
    /// What messages call it.
    pub name: String,
    path: String,
    pub text: String,
    /// The offset that places give its first byte.
    pub base: usize,
    /// The `import` in the macro that leads to it, which is the nearest that rustc can point.
    pub span: Span,
}

impl<'a> Host<'a> {
    /// Takes the leading `["option" true]`s.
    pub fn new(root: &'a Path, tokens: &mut Peekable<IntoIter>) -> Self {
        let is_answer = |it: &TokenTree| matches!(it, TokenTree::Group(it) if it.delimiter() == Delimiter::Bracket);
        let mut known = Vec::new();
        while let Some(TokenTree::Group(answer)) = tokens.next_if(is_answer) {
            let mut parts = answer.stream().into_iter().map(|token| token.to_string());
            known.extend(parts.next().zip(parts.next().map(|is_set| is_set == "true")));
        }
        Self { root, known, unknown: Vec::new(), imports: Vec::new() }
    }

    /// The calls for the next round, unless every option that was asked about is known.
    pub fn ask_rustc(&self, runtime: &TokenStream, grammar: &TokenStream) -> Option<TokenStream> {
        let options = &self.unknown[..self.unknown.len().min(OPTIONS_PER_ROUND)];
        let known = self.known.iter().map(|(key, is_set)| {
            let key = key.parse::<Literal>().ok();
            quote!([#key #is_set])
        });
        let known: TokenStream = known.collect();
        let call = |combination: usize| {
            let (mut conditions, mut answers) = (Vec::new(), known.clone());
            for (bit, option) in options.iter().enumerate() {
                let (key, tokens, is_set) =
                    (key(option), &option.tokens, combination >> bit & 1 == 1);
                conditions.push(if is_set { tokens.clone() } else { quote!(not(#tokens)) });
                answers.extend(quote!([#key #is_set]));
            }
            quote!(#(#[cfg(#conditions)])* #runtime::__private::generate! { #answers #runtime; #grammar })
        };
        (!options.is_empty()).then(|| (0..1 << options.len()).map(call).collect())
    }
}

fn key(option: &CfgOption) -> Literal {
    Literal::string(&option.to_string())
}

impl syntax::Host for Host<'_> {
    fn is_set(&mut self, option: &CfgOption) -> Option<bool> {
        let wanted = key(option).to_string();
        let known = self.known.iter().find(|(key, _)| *key == wanted);
        if known.is_none() && self.unknown.iter().all(|it| it.to_string() != option.to_string()) {
            self.unknown.push(option.clone());
        }
        Some(known.is_some_and(|&(_, is_set)| is_set))
    }

    fn read(&mut self, path: &Path, named_at: Location) -> Result<FileTokens, Diagnostic> {
        let name = path.strip_prefix(self.root).unwrap_or(path).display().to_string();
        let text = std::fs::read_to_string(path).map_err(|cause| {
            Diagnostic::error(named_at, format!("cannot read {name}: {cause}"))
                .note("a path starts at the importing file, or for the macro at the crate's root")
        })?;
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        let tokens: TokenStream = text.parse().map_err(|_| {
            Diagnostic::error(
                named_at,
                format!(
                    "{name} has a stray character, or a bracket or a literal that is not closed"
                ),
            )
            .help(format!("`foresee check {name}` shows where"))
        })?;
        let span = find(&self.imports, named_at).map_or(named_at.span(), |(it, _)| it.span);
        let base = self.imports.last().map_or(0, |last| last.base + last.text.len() + 1);
        let places = places(tokens.clone(), &text, base).ok_or_else(|| {
            Diagnostic::error(named_at, format!("brackets in {name} are nested too deep"))
        })?;
        let path = std::path::absolute(path).unwrap_or_default().display().to_string();
        self.imports.push(Import { name, path, text, base, span });
        Ok(FileTokens { tokens: spanned(tokens, span), places })
    }
}

impl Import {
    /// An item that makes Cargo build the crate again when the file changes.
    pub fn watch(&self) -> TokenStream {
        let path = &self.path;
        quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        )
    }
}

/// The imported file that a place is in, and the offset there.
pub fn find(imports: &[Import], location: Location) -> Option<(&Import, usize)> {
    let Location::Bytes { start, .. } = location else { return None };
    imports.iter().rfind(|it| it.base <= start).map(|it| (it, start - it.base))
}

fn spanned(tokens: TokenStream, span: Span) -> TokenStream {
    // A group that is made anew loses its spacing, which `stringify!` would show.
    let mut is_quoted = false;
    let respan = |mut token: TokenTree| {
        if let TokenTree::Ident(name) = &token {
            is_quoted = name == "stringify";
        }
        if let TokenTree::Group(group) = &token
            && !std::mem::take(&mut is_quoted)
        {
            token = Group::new(group.delimiter(), spanned(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}

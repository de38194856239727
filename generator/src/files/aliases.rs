//! Gives each of the user's types one alias, in the parser that a build script writes.
//!
//! A type stands in many signatures, and rustc reports a mistake in it at each. With an alias it reports
//! that once, on a line whose comment says where in the grammar the type is.

use super::sources::Sources;
use super::verbatim::short_name;
use crate::lower::{Grammar, Lexicon, Type};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub struct Aliases {
    /// The tokens of each type, and what stands for them.
    all: Vec<(Vec<TokenTree>, TokenStream)>,
    /// The items that define them, as text.
    pub definitions: String,
}

impl Aliases {
    pub fn new(grammar: &Grammar, sources: &Sources) -> Self {
        let of_rules = grammar.types.iter().filter_map(|ty| match ty {
            Type::Written(tokens, arguments) if arguments.is_empty() => Some(tokens),
            _ => None,
        });
        let of_lexer =
            if let Lexicon::Outside(lexer) = &grammar.lexicon { Some(&lexer.ty) } else { None };
        let settings = &grammar.settings;
        let mut aliases = Self { all: Vec::new(), definitions: String::new() };
        for ty in of_rules.chain(&settings.error).chain(&settings.state).chain(of_lexer) {
            let (text, tokens) = (ty.to_string(), Vec::from_iter(ty.clone()));
            let words =
                Vec::from_iter(text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\''));
            // These mean something else in an alias, or need what is declared elsewhere.
            let is_generic = |word: &&str| {
                settings.generics.iter().any(|it| it.name == word.trim_start_matches('\''))
            };
            let is_bound =
                words.iter().any(|it| ["impl", "'_", "_", "for"].contains(it) || is_generic(it));
            let place = tokens.first().map(TokenTree::span);
            let Some((place, (file, _))) =
                place.and_then(|it| Some((it, sources.find(it.into())?)))
            else {
                continue;
            };
            if is_bound || words[0] == "dyn" || text.contains('!') {
                continue;
            }
            let name = format_ident!("__Type{}", aliases.all.len());
            let lifetime = words.contains(&"'input").then(|| quote!(<'input>));
            let Ok(item) = syn::parse2(quote!(type #name #lifetime = #ty;)) else { continue };
            aliases.definitions +=
                "\n#[allow(dead_code, unused_qualifications, clippy::all, clippy::pedantic)]\n";
            for line in prettyplease::unparse(&item).lines() {
                aliases.definitions +=
                    &format!("{line} // {}:{}\n", short_name(&file.name), place.start().line);
            }
            aliases.all.push((tokens, quote!(#name #lifetime)));
        }
        aliases
    }

    /// The code with an alias wherever the very tokens of a type stand.
    pub fn apply(&self, code: TokenStream) -> TokenStream {
        let (code, mut replaced) = (Vec::from_iter(code), TokenStream::new());
        let mut rest = &code[..];
        while let Some(first) = rest.first() {
            let start = first.span().byte_range();
            let is_here = |(tokens, _): &&(Vec<TokenTree>, TokenStream)| {
                tokens[0].span().byte_range() == start
                    && tokens.len() <= rest.len()
                    && tokens
                        .iter()
                        .zip(rest)
                        .all(|(one, other)| one.to_string() == other.to_string())
            };
            let found = self.all.iter().filter(|_| !start.is_empty()).find(is_here);
            rest = &rest[found.map_or(1, |it| it.0.len())..];
            match (found, first) {
                (Some((_, alias)), _) => replaced.extend(alias.clone()),
                (None, TokenTree::Group(group)) => {
                    let mut inner = Group::new(group.delimiter(), self.apply(group.stream()));
                    inner.set_span(group.span());
                    replaced.extend([TokenTree::from(inner)]);
                }
                (None, _) => replaced.extend([first.clone()]),
            }
        }
        replaced
    }
}

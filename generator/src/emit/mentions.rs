//! The words that a user's Rust may refer to. Hygiene protects neither items nor emitted files, so
//! generated names keep clear of these instead.

use crate::lower::{Grammar, Lexicon, Type};
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;

pub type Words = BTreeSet<String>;

/// Adds each identifier that could name something in scope: not a field or a method, but also a
/// word inside the braces of a format string.
pub fn collect(tokens: TokenStream, words: &mut Words) {
    let mut dots = 0;
    for token in tokens {
        match &token {
            TokenTree::Ident(name) if dots != 1 => {
                words.insert(name.to_string().trim_start_matches("r#").to_owned());
            }
            TokenTree::Group(group) => collect(group.stream(), words),
            TokenTree::Literal(literal) => {
                for placeholder in literal.to_string().split('{').skip(1) {
                    let inside = placeholder.split('}').next().unwrap_or_default();
                    let parts = inside.split(|c: char| !c.is_alphanumeric() && c != '_');
                    words.extend(parts.filter(|part| !part.is_empty()).map(str::to_owned));
                }
            }
            TokenTree::Ident(_) | TokenTree::Punct(_) => {}
        }
        dots = match &token {
            TokenTree::Punct(punct) if punct.as_char() == '.' => dots + 1,
            _ => 0,
        };
    }
}

/// The words of all the Rust in a grammar, labels included.
pub fn in_grammar(grammar: &Grammar) -> Words {
    let settings = &grammar.settings;
    let mut code: Vec<TokenStream> = grammar.uses.clone();
    code.extend(settings.error.iter().chain(&settings.state).cloned());
    code.extend(grammar.predicates.iter().map(|predicate| predicate.condition.stream()));
    for action in &grammar.actions {
        code.push(action.code.body.stream());
        code.extend(
            action.labels.iter().map(|(label, _)| TokenTree::from(label.name.clone()).into()),
        );
    }
    for ty in &grammar.types {
        if let Type::Written(tokens) = ty {
            code.push(tokens.clone());
        }
    }
    match &grammar.lexicon {
        Lexicon::Generated(patterns) => {
            let patterns = patterns.modes.iter().flat_map(|mode| &mode.patterns);
            code.extend(patterns.filter_map(|pattern| pattern.finish.clone()));
        }
        Lexicon::Outside(lexer) => {
            code.push(lexer.ty.clone());
            for token in &lexer.tokens {
                code.push(token.pattern.clone());
                code.extend(
                    token.value.iter().flat_map(|(ty, block)| [ty.clone(), block.stream()]),
                );
            }
        }
    }
    let mut words = Words::new();
    for tokens in code {
        collect(tokens, &mut words);
    }
    words
}

//! The words that a user's Rust may refer to. Hygiene protects neither items nor emitted files, so
//! generated names keep clear of these instead.

use crate::lower::{Grammar, Lexicon, Type};
use crate::syntax::{Words, collect_words};
use proc_macro2::{TokenStream, TokenTree};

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
        if let Type::Written(tokens, _) = ty {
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
    let mut words = Words::default();
    for tokens in code {
        collect_words(tokens, &mut words);
    }
    words
}

//! The parts of a grammar that only recognises: terminals are literals, and white space is skipped.

use super::spelling::Attribute;
use crate::diagnostic::Location;
use crate::syntax::{
    Alternative, Element, ElementKind, Grammar, Name, Operator, Pattern, Prefer, Rule, TokenDecl,
};
use quote::quote;

/// The first rule is the start.
pub fn grammar(mut rules: Vec<Rule>) -> Grammar {
    rules[0].visibility = Some(quote!(pub));
    let location = rules[0].name.location;
    let pattern = Pattern::Regex(Name { text: r"\s+".to_owned(), location });
    let blanks =
        TokenDecl { skip: true, allow_unused: true, ..TokenDecl::new(None, pattern, location) };
    let policy = crate::syntax::ReaderPolicy {
        snake_case_functions: true,
        lacks_allow: true,
        takes_lookahead_line: true,
    };
    Grammar { tokens: vec![blanks], rules, policy, is_textbook: true, ..Grammar::default() }
}

pub fn rule(name: Name) -> Rule {
    Rule::new(name, Vec::new())
}

pub fn alternative(mut elements: Vec<Element>, location: Location) -> Alternative {
    if elements.is_empty() {
        elements.push(Element::new(ElementKind::Empty, location));
    }
    Alternative::new(elements, location)
}

pub fn with_attributes(
    mut alternative: Alternative,
    all: Vec<(Attribute, Location)>,
) -> Alternative {
    for (attribute, location) in all {
        match attribute {
            Attribute::Prefer(kind) => alternative.prefer = Some(Prefer { kind, location }),
            Attribute::Operator(fixity, level) => {
                alternative.operator = Some(Operator { fixity, level, location });
            }
        }
    }
    alternative
}

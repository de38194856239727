//! Textbook BNF in, the grammar as written out.
//!
//! What a symbol is depends on which symbols head a rule, so all heads are read before any body.

mod bodies;
mod heads;
pub mod spelling;
#[cfg(test)]
mod tests;

use super::ast::{self, Element, ElementKind, Name, Pattern, TokenDecl};
use crate::diagnostic::{Diagnostic, Location, has_errors};
use quote::quote;

/// At least one rule, the first being the start. Each has one alternative or more.
#[derive(Clone, Debug)]
pub struct Bnf {
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub symbols: Vec<Symbol>,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    /// The index of the rule that it heads; `None` for a terminal.
    pub rule: Option<usize>,
}

/// With `compact`, each character is a symbol. Gives `None` after an error.
pub fn read(text: &str, compact: bool, diagnostics: &mut Vec<Diagnostic>) -> Option<Bnf> {
    let mut found = Vec::new();
    let (heads, lines) = heads::read(text, compact, &mut found);
    let rules = bodies::read(&heads, &lines, compact, &mut found);
    if rules.is_empty() && found.is_empty() {
        let error = Diagnostic::error(Location::Whole, "the grammar has no rules");
        found.push(error.help("a rule looks like `S -> a S b | ε`"));
    }
    let bnf = (!has_errors(&found)).then_some(Bnf { rules });
    diagnostics.append(&mut found);
    bnf
}

impl Bnf {
    /// A recogniser: terminals are literals, white space is skipped, and the start rule is `pub`.
    pub fn to_grammar(&self) -> ast::Grammar {
        let location = self.rules[0].name.location;
        let blanks = TokenDecl {
            name: None,
            pattern: Pattern::Regex(Name { text: r"\s+".to_owned(), location }),
            skip: true,
            mode: None,
            display: None,
            switch: None,
            finish: None,
            docs: Vec::new(),
            allow_unused: true,
            rules_before: 0,
            location,
        };
        let rules = self.rules.iter().enumerate().map(|(index, rule)| ast::Rule {
            visibility: (index == 0).then(|| quote!(pub)),
            ..ast::Rule::new(
                rule.name.clone(),
                rule.alternatives.iter().map(Alternative::to_syntax).collect(),
            )
        });
        ast::Grammar {
            tokens: vec![blanks],
            rules: rules.collect(),
            is_textbook: true,
            ..ast::Grammar::default()
        }
    }
}

impl Alternative {
    fn to_syntax(&self) -> ast::Alternative {
        let element = |kind, location| Element { label: None, prefer: None, kind, location };
        let symbols = self.symbols.iter().map(|Symbol { name, rule }| {
            let kind = if rule.is_some() { ElementKind::Name } else { ElementKind::Literal };
            element(kind(name.text.clone()), name.location)
        });
        let empty = self.symbols.is_empty().then(|| element(ElementKind::Empty, self.location));
        ast::Alternative::new(symbols.chain(empty).collect(), self.location)
    }
}

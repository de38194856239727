//! ANTLR takes a rule whose recursion has no end, and never matches it. Here such a rule gets an
//! alternative that no text matches.

use super::file::{Alternative, File, ParserRule};
use crate::derives::Derives;
use crate::diagnostic::Diagnostic;
use crate::expr::Kind;
use crate::graph;
use crate::hash::Map;
use crate::syntax::Name;

pub fn mend(file: &mut File, diagnostics: &mut Vec<Diagnostic>) {
    let mut token = "NO_TEXT".to_owned();
    while file.rule_names().chain(&file.bare_tokens).any(|name| name.text == token) {
        token.push('_');
    }
    for members in cycles(&file.parser_rules) {
        let Name { text, location } = file.parser_rules[members[0]].name.clone();
        let warning =
            Diagnostic::warning(location, format!("`{text}` derives nothing, so it never matches"))
                .here(format!("every alternative leads back to `{text}`"));
        diagnostics.push(warning.help("add an alternative that ends the recursion"));
        file.bare_tokens.push(Name { text: token.clone(), location });
        for member in members {
            let rule = &mut file.parser_rules[member];
            let body = Kind::Name(token.clone()).at(rule.name.location);
            rule.alternatives.push(Alternative { body, label: None, leans_right: false });
        }
    }
}

/// The rules that derive nothing, and need each other.
fn cycles(rules: &[ParserRule]) -> Vec<Vec<usize>> {
    let body = |rule: &ParserRule| {
        Kind::Choice(rule.alternatives.iter().map(|it| it.body.clone()).collect())
            .at(rule.name.location)
    };
    let bodies: Vec<_> = rules.iter().map(body).collect();
    let names = rules.iter().map(|rule| rule.name.text.as_str());
    let derives = Derives::any_text(names.clone().zip(&bodies));
    let indices: Map<_, _> = names.zip(0..).collect();
    let mut needs = vec![Vec::new(); rules.len()];
    for (body, needs) in bodies.iter().zip(&mut needs).filter(|(body, _)| !derives.holds_for(body))
    {
        body.visit(&mut |part| needs.extend(part.name().and_then(|name| indices.get(name))));
    }
    graph::cycles(&needs)
}

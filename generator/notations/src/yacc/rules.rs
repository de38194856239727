//! A file's productions, or their copies, as the rules of a grammar.

use super::analysis::{Analysis, nonterminals};
use super::copies::{CopiedProduction, RuleCopy};
use super::file::{END, ERROR, File, Production, Symbol};
use crate::bnf::recogniser;
use crate::cursor::Read;
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{Alternative, Element, ElementKind, Grammar, Name, Pattern, Rule, TokenDecl};
use foresee_grammar::lower::{TokenId, Unique};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

/// The most alternatives that are each warned of as never chosen.
const MOST_WARNINGS: usize = 5;

/// The starts come first.
pub fn as_written(file: &File) -> Vec<Rule> {
    let mut rules: Vec<_> =
        file.nonterminals.iter().map(|it| recogniser::rule(it.name.clone())).collect();
    for production in &file.productions {
        rules[production.head].alternatives.push(plain(file, production));
    }
    let others = (0..rules.len())
        .filter(|it| !file.starts.contains(it) && !file.nonterminals[*it].is_midrule);
    file.starts.iter().for_each(|&start| rules[start].visibility = Some(quote::quote!(pub)));
    file.starts.iter().copied().chain(others).map(|it| rules[it].clone()).collect()
}

/// `written` with each rule replaced by its copies. One of them keeps the rule's name.
pub fn of_copies(
    file: &File,
    analysis: &Analysis,
    copies: &[RuleCopy],
    written: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<Grammar> {
    let mut families = vec![Vec::new(); file.nonterminals.len()];
    copies.iter().enumerate().for_each(|(at, it)| families[it.nonterminal].push(at));
    let (mut names, mut unique) = (vec![String::new(); copies.len()], Unique::default());
    file.nonterminals.iter().for_each(|it| unique.reserve(&it.name.text));
    for (family, nonterminal) in families.iter_mut().zip(&file.nonterminals) {
        family.sort_by_key(|&it| {
            (it >= analysis.starts.len(), Reverse(copies[it].alternatives.len()))
        });
        let name = &nonterminal.name.text;
        for (number, &copy) in (1..).zip(&*family) {
            names[copy] =
                if number == 1 { name.clone() } else { unique.take(&format!("{name}_{number}")) };
        }
    }
    let all = || copies.iter().flat_map(|it| &it.alternatives);
    let needs_end = all().any(|it| {
        it.not_before.contains(&END)
            || analysis.bodies[it.production].contains(&Symbol::Terminal(END))
    });
    if let Some(rule) = file.nonterminal("EOF").filter(|_| needs_end) {
        let message = "the name `EOF` is needed for the end of input";
        return Err(Diagnostic::error(file.nonterminals[rule].name.location, message)
            .help("rename this rule"));
    }

    let is_changed = warn_of_losers(file, analysis, copies, diagnostics)
        || all().any(|it| !it.not_before.is_empty())
        || families.iter().any(|it| it.len() > 1);
    let ids: HashMap<_, _> =
        file.nonterminals.iter().enumerate().map(|(at, it)| (&it.name.text, at)).collect();
    let (writer, mut rules) = (Writer { file, copies, names }, Vec::new());
    let is_reached = reached(analysis);
    for rule in &written.rules {
        let id = ids[&rule.name.text];
        let mut rule = Rule { alternatives: Vec::new(), ..rule.clone() };
        rule.allow_unused |= is_changed && is_reached[id];
        for (number, &copy) in families[id].iter().enumerate() {
            rules.push(Rule {
                name: Name { text: writer.names[copy].clone(), location: rule.name.location },
                visibility: rule.visibility.clone().filter(|_| number == 0),
                copy_of: (number > 0).then(|| rule.name.clone()),
                alternatives: copies[copy]
                    .alternatives
                    .iter()
                    .map(|it| writer.alternative(it))
                    .collect(),
                ..rule.clone()
            });
        }
        // A rule that the parser never enters still has its kind of node, and its tokens.
        if families[id].is_empty() && !analysis.productions[id].is_empty() {
            let productions = analysis.productions[id].iter();
            rule.alternatives.extend(productions.map(|&it| plain(file, &file.productions[it])));
            rules.push(rule);
        }
    }
    let mut grammar = Grammar { rules, ..written.clone() };
    declare_lost_terminals(written, &mut grammar);
    Ok(grammar)
}

struct Writer<'a> {
    file: &'a File,
    copies: &'a [RuleCopy],
    names: Vec<String>,
}

impl Writer<'_> {
    fn alternative(&self, copied: &CopiedProduction) -> Alternative {
        let production = &self.file.productions[copied.production];
        let mut callees = copied.callees.iter();
        let mut elements = elements(self.file, production, |nonterminal, location| {
            let callee = *callees.next()?;
            if self.file.nonterminals[nonterminal].is_midrule {
                self.not_before(&self.copies[callee].alternatives[0].not_before, location)
            } else {
                Some(ElementKind::Name(self.names[callee].clone()))
            }
        });
        let location = production.places.last().copied().unwrap_or(production.location);
        elements.extend(
            self.not_before(&copied.not_before, location).map(|it| Element::new(it, location)),
        );
        let alternative = finish(production, elements);
        Alternative { operator: copied.operator.or(alternative.operator), ..alternative }
    }

    /// `!"a"` or `!("a" | "b")`
    fn not_before(&self, tokens: &[TokenId], location: Location) -> Option<ElementKind> {
        let element = |&token: &TokenId| Element::new(terminal(self.file, token), location);
        let item = match tokens {
            [] => return None,
            [only] => element(only),
            _ => {
                let all = tokens.iter().map(|it| Alternative::new(vec![element(it)], location));
                Element::new(ElementKind::Group(all.collect()), location)
            }
        };
        Some(ElementKind::Ahead { item: Box::new(item), is_wanted: false })
    }
}

fn plain(file: &File, production: &Production) -> Alternative {
    let named = |index: usize, _| {
        let nonterminal = &file.nonterminals[index];
        (!nonterminal.is_midrule).then(|| ElementKind::Name(nonterminal.name.text.clone()))
    };
    finish(production, elements(file, production, named))
}

fn elements(
    file: &File,
    production: &Production,
    mut nonterminal: impl FnMut(usize, Location) -> Option<ElementKind>,
) -> Vec<Element> {
    let element = |(&symbol, &location): (&Symbol, &Location)| {
        let kind = match symbol {
            Symbol::Terminal(token) => terminal(file, token),
            Symbol::Nonterminal(index) => nonterminal(index, location)?,
        };
        Some(Element::new(kind, location))
    };
    production.body.iter().zip(&production.places).filter_map(element).collect()
}

fn terminal(file: &File, token: TokenId) -> ElementKind {
    match token {
        END => ElementKind::Name("EOF".to_owned()),
        ERROR => ElementKind::Error,
        _ => ElementKind::Literal(file.spelling(Symbol::Terminal(token)).to_owned()),
    }
}

fn finish(production: &Production, elements: Vec<Element>) -> Alternative {
    let alternative = recogniser::alternative(elements, production.location);
    recogniser::with_attributes(alternative, production.attributes.clone())
}

/// Which nonterminals the starts lead to, with no conflict settled.
fn reached(analysis: &Analysis) -> Vec<bool> {
    let calls = analysis.productions.iter().map(|productions| {
        productions.iter().flat_map(|&it| nonterminals(&analysis.bodies[it])).collect()
    });
    crate::rules::reached(&Vec::from_iter(calls), analysis.starts.iter().copied())
}

/// Tells whether the conflicts have cost any production all its copies.
fn warn_of_losers(
    file: &File,
    analysis: &Analysis,
    copies: &[RuleCopy],
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let kept: HashSet<_> =
        copies.iter().flat_map(|it| &it.alternatives).map(|it| it.production).collect();
    let entered: HashSet<_> = copies.iter().map(|it| it.nonterminal).collect();
    let is_loser = |&index: &usize| {
        let head = file.productions[index].head;
        !kept.contains(&index)
            && entered.contains(&head)
            && analysis.productions[head].binary_search(&index).is_ok()
    };
    let losers: Vec<_> = (0..file.productions.len()).filter(is_loser).collect();
    for (shown, &loser) in (1..).zip(&losers).take(MOST_WARNINGS) {
        let message = "as Bison settles the conflicts, this alternative is never chosen";
        let warning = Diagnostic::warning(file.productions[loser].location, message);
        diagnostics.push(match losers.len() - shown {
            more @ 1.. if shown == MOST_WARNINGS => warning.note(format!("nor are {more} more")),
            _ => warning,
        });
    }
    !losers.is_empty()
}

/// A terminal that only lost alternatives mention must still be one, or an input that holds it could be
/// cut into others.
fn declare_lost_terminals(written: &Grammar, grammar: &mut Grammar) {
    let literals = |grammar: &Grammar| {
        let mut all = Vec::new();
        for rule in &grammar.rules {
            crate::syntax::each_element(&rule.alternatives, &mut |element| {
                if let ElementKind::Literal(text) = &element.kind {
                    all.push(Name { text: text.clone(), location: element.location });
                }
            });
        }
        all
    };
    let mut known: HashSet<_> = literals(grammar).into_iter().map(|it| it.text).collect();
    for lost in literals(written).into_iter().filter(|it| known.insert(it.text.clone())) {
        let (location, rules_before) = (lost.location, grammar.rules.len());
        let declaration = TokenDecl::new(None, Pattern::Literal(lost), location);
        grammar.tokens.push(TokenDecl { allow_unused: true, rules_before, ..declaration });
    }
}

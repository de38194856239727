//! Finds the plainest grammar that a predictive parser can run, and its table.
//!
//! In order of preference: the grammar as written; the textbook's rewrite, without left recursion and
//! left-factored; the generator's rewrite, which also obeys `#[prefer]` and operator attributes; and
//! the first two again with more lookahead, or with a copy of each rule for each context.

use super::generated;
use super::predictive::Predictive;
use super::table;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::classify::Classes;
use crate::textbook::contexts::Contexts;
use crate::textbook::grammar::Grammar;
use crate::textbook::lowered;
use crate::textbook::properties::Shortest;
use crate::textbook::sets::{Horizon, Sets};
use crate::textbook::transform::{self, Form};
use foresee_generator::diagnostic::{Diagnostic, Location, has_errors};
use foresee_generator::limits::MAX_LOOKAHEAD;
use foresee_generator::{lower, pipeline, syntax};

/// Up to here, more lookahead is plainer than a rewrite.
const USUAL_LOOKAHEAD: usize = 5;
/// What one attempt may cost, in millions of steps, before the next takes its place.
const ATTEMPT: usize = 5;

impl Predictive {
    /// `None` if there is no such parser. `diagnostics` then says why.
    pub fn new(
        written: &syntax::Grammar,
        diagnostics: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Outcome<Option<Self>> {
        let disambiguated = written.disambiguated(diagnostics);
        let written = disambiguated.as_ref().unwrap_or(written);
        let mut generators = diagnostics.clone();
        let Some((given, is_exact)) = productions(written, diagnostics) else { return Ok(None) };
        let limit = match written.settings.lookahead {
            Some(syntax::Lookahead::Tokens(limit)) => Some(limit),
            _ => None,
        };
        let mut plain = Vec::new();
        if is_exact {
            plain.push(transform::apply(&given, Form::NoUseless, budget)?.0);
            plain.extend(textbook_rewrite(&plain[0]).ok());
        }
        let usual = limit.unwrap_or(USUAL_LOOKAHEAD);
        let is_strong =
            |it: &&Grammar| classes(it, usual).and_then(|it| it.least_strong()).is_some();
        let mut parser =
            plain.iter().find(is_strong).map(|it| Self::strong(it, budget)).transpose()?;
        if parser.is_none() {
            let compiled = pipeline::compile(written, &mut generators);
            parser = generated::predictive(&compiled, &mut generators, budget)?;
            if parser.is_none() {
                let highest = limit.unwrap_or(MAX_LOOKAHEAD);
                parser = plain.iter().find_map(|it| Self::full(it, highest, budget)).transpose()?;
            }
            // A refusal by the generator does not matter if the last attempt has worked.
            if parser.is_none() || !has_errors(&generators) {
                *diagnostics = generators;
            }
        }
        Ok(parser.map(|parser| {
            let is_rewritten = parser.grammar.to_bnf() != given.to_bnf();
            Self { written: is_rewritten.then_some(given), ..parser }
        }))
    }

    /// The grammar must be strong LL(k) for some k.
    fn strong(grammar: &Grammar, budget: &Budget) -> Outcome<Self> {
        let rows = table::rows(grammar, &|_, _, fitting| table::the_only_one(fitting), budget)?;
        let is_forced = grammar.rules.iter().map(|rule| rule.alternatives.len() == 1).collect();
        Ok(Self::pruned(grammar, rows, is_forced))
    }

    /// `None` unless the grammar is LL(k) for some k up to `highest`.
    fn full(grammar: &Grammar, highest: usize, budget: &Budget) -> Option<Outcome<Self>> {
        let classes = classes(grammar, highest)?;
        let k = classes.least_ll()?;
        Some(match classes.least_strong() {
            Some(_) => Self::strong(grammar, budget),
            None => Sets::new(grammar, Horizon::Length(k), budget)
                .and_then(|sets| Contexts::new(grammar, &sets, budget))
                .and_then(|contexts| Self::strong(&contexts.grammar, budget)),
        })
    }
}

fn classes(grammar: &Grammar, highest: usize) -> Option<Classes> {
    Classes::new(grammar, highest, &Budget::new(ATTEMPT)).ok()
}

fn textbook_rewrite(grammar: &Grammar) -> Outcome<Grammar> {
    let budget = Budget::new(ATTEMPT);
    let forms = [Form::NoLeftRecursion, Form::Factored, Form::NoUseless];
    forms
        .into_iter()
        .try_fold(grammar.clone(), |it, form| Ok(transform::apply(&it, form, &budget)?.0))
}

/// The grammar's plain productions, and whether they have its language, with no `&x` or `!x` left out.
fn productions(
    written: &syntax::Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Grammar, bool)> {
    let mut is_exact = true;
    let grammar = Grammar::from_bnf(written).unwrap_or_else(|| {
        let lowered = lower::lower(written, diagnostics);
        diagnostics.extend(predicate(&lowered));
        is_exact = !lowered.looks_ahead();
        lowered::as_written(&lowered).grammar
    });
    if has_errors(diagnostics) {
        return None;
    }
    if !Shortest::new(&grammar).is_productive(grammar.start()) {
        let error = Diagnostic::error(Location::Whole, "the grammar derives no sentence");
        diagnostics.push(error.help("a rule may lack the alternative that ends its recursion"));
        return None;
    }
    Some((grammar, is_exact))
}

fn predicate(grammar: &lower::Grammar) -> Option<Diagnostic> {
    let mut productions = grammar.rules.iter().flat_map(|rule| &rule.productions);
    let guarded = productions.find(|production| {
        production.symbols.iter().any(|symbol| matches!(symbol, lower::Symbol::Predicate(_)))
    })?;
    let error = Diagnostic::error(guarded.location, "a standalone program cannot run a predicate");
    Some(error.help("`emit` without `--standalone` writes Rust that does"))
}

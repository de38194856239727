//! A yacc or Bison file in; its rules as written out, with a way to make of them what Bison would parse.
//!
//! `scan` and `parse` read the file. When a parser is wanted, `automaton` builds Bison's LALR(1)
//! automaton, `conflicts` finds the actions that Bison takes out of it, and `copies` turns the
//! automaton back into rules that derive only the trees which need none of those actions. `operators`
//! puts operator attributes in the place of copies where they say the same.

mod analysis;
mod automaton;
mod conflicts;
mod copies;
mod expectations;
mod file;
mod operators;
mod parse;
mod rules;
mod scan;
mod symbols;

use crate::bnf::{self, spelling};
use crate::cursor::Read;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::syntax::{Disambiguate, Grammar, Lookahead};
use analysis::Analysis;
use automaton::Automaton;
use conflicts::Resolution;
use file::{File, TableKind};
use foresee_grammar::analysis::token_set::TokenSet;
use std::rc::Rc;

/// A line of `%%` above rules with arrows is only a course file's decoration.
pub fn is_yacc(text: &str) -> bool {
    let lines = || text.lines().map(|line| line.trim_start_matches(spelling::is_blank));
    let starts_with = |starts: &[&str]| {
        lines().any(|line| {
            starts.iter().any(|it| line.starts_with(it)) && spelling::find_arrow(line).is_none()
        })
    };
    let has_colon_rules = || {
        // The prime of `E'` is a quote that is never closed.
        let Ok(tokens) = scan::tokens(text) else {
            let mut rules = lines().skip_while(|it| !it.starts_with("%%")).skip(1);
            return rules.find(|it| !it.is_empty()).and_then(spelling::find_arrow).is_none();
        };
        let first = tokens.iter().position(|it| it.kind == scan::Kind::Separator);
        let rules = &tokens[first.unwrap_or(0)..];
        let mark = rules.iter().position(|it| it.kind == scan::Kind::Mark);
        mark.is_none_or(|at| {
            rules[at].text == ":"
                && rules.get(at + 1).is_none_or(|it| ![":", "="].contains(&it.text))
        })
    };
    let has_signs = starts_with(&["%{", "%token", "%left", "%right", "%nonassoc", "%precedence"])
        || (starts_with(&["%%"]) && has_colon_rules())
        || text.contains("$$ =")
        || text.contains("{$$");
    has_signs && !bnf::jflap::is_xml(text)
}

/// Gives `None` after an error. The first rule is the start.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let file = scan::tokens(text).and_then(|tokens| parse::file(&tokens, diagnostics));
    let file = file.map_err(|error| diagnostics.push(error)).ok()?;
    let mut grammar = bnf::recogniser::grammar(rules::as_written(&file));
    grammar.reading = Some("as yacc, without its actions".to_owned());
    bnf::settings::apply(text, false, &mut grammar.settings, diagnostics);
    grammar.settings.max_depth = Some(crate::MAX_DEPTH);
    grammar.disambiguation = Some(Rc::new(file));
    Some(grammar)
}

impl Disambiguate for File {
    fn disambiguate(&self, written: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
        let mut found = Vec::new();
        let grammar = as_bison_parses(self, written, &mut found).map_err(|it| found.push(it));
        let incomplete = has_errors(&found);
        diagnostics.append(&mut found);
        Grammar { incomplete, disambiguation: None, ..grammar.unwrap_or_else(|()| written.clone()) }
    }
}

fn as_bison_parses(file: &File, written: &Grammar, found: &mut Vec<Diagnostic>) -> Read<Grammar> {
    let entries = written.rules.iter().filter(|rule| rule.visibility.is_some());
    let starts: Vec<_> = entries.filter_map(|rule| file.nonterminal(&rule.name.text)).collect();
    let analysis = Analysis::new(file, &starts, found)?;
    let mut automaton = Automaton::new(&analysis, &TokenSet::default())?;
    let mut resolution = Resolution::new(file, &automaton);
    if file.table != TableKind::Lalr && resolution.sensitive.count() > 0 {
        automaton = Automaton::new(&analysis, &resolution.sensitive)?;
        resolution = Resolution::new(file, &automaton);
    }
    expectations::check(file, &analysis, &automaton, &resolution, found);
    let mut copies = copies::derive(file, &analysis, &automaton, &resolution)?;
    operators::restore(file, &analysis, &mut copies);
    copies::check_size(&analysis, &copies)?;
    let mut grammar = rules::of_copies(file, &analysis, &copies, written, found)?;
    // Each sentence now has one tree, so a search can only find that one.
    let is_unambiguous = !file.keeps_conflicts() || resolution.conflicts.is_empty();
    let may_search = !matches!(grammar.settings.lookahead, Some(Lookahead::Tokens(_)));
    grammar.settings.ordered = is_unambiguous && may_search;
    Ok(grammar)
}

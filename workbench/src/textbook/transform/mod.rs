//! The normal forms. Each keeps the language of the start rule.

mod branching;
mod chomsky;
mod editor;
mod epsilon;
mod factoring;
mod left_recursion;
mod units;
mod useless;

pub use editor::Change;

use super::grammar::{Grammar, Symbol};
use crate::budget::Budget;
use crate::failure::Outcome;
use editor::Editor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Form {
    /// No rule can start with itself
    NoLeftRecursion,
    /// No two alternatives of a rule start with the same symbol
    Factored,
    /// No empty alternative, but in a start rule that no rule uses
    NoEpsilon,
    /// No alternative that is one nonterminal
    NoUnits,
    /// Every rule stands in the derivation of some sentence
    NoUseless,
    /// Chomsky normal form: two nonterminals or one terminal
    Cnf,
    /// S -> S S and E -> E + E group to the left
    LeftBranching,
    /// S -> S S and E -> E + E group to the right
    RightBranching,
}

/// The grammar in that form, and each change on the way. Every rule that is used has an alternative.
pub fn apply(grammar: &Grammar, form: Form, budget: &Budget) -> Outcome<(Grammar, Vec<Change>)> {
    let mut editor = Editor::new(grammar, budget);
    match form {
        Form::NoLeftRecursion => left_recursion::remove(&mut editor),
        Form::Factored => factoring::factor(&mut editor),
        Form::NoEpsilon => epsilon::remove(&mut editor),
        Form::NoUnits => units::remove(&mut editor),
        Form::NoUseless => useless::remove(&mut editor),
        Form::Cnf => chomsky::normalize(&mut editor),
        Form::LeftBranching => branching::resolve(&mut editor, true),
        Form::RightBranching => branching::resolve(&mut editor, false),
    }?;
    useless::remove_uses_of_emptied_rules(&mut editor)?;
    let start = editor.grammar.start();
    if editor.bodies(start).is_empty() {
        let itself = Symbol::of_rule(start);
        let first = if form == Form::Cnf { itself } else { editor.some_terminal() };
        let reason = "the language is empty, which BNF can only write as a rule that never ends";
        editor.set(start, vec![vec![first, itself]], reason.to_owned())?;
    }
    Ok(editor.finish())
}

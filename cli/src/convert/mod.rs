//! A grammar in any notation as the text of a `.foresee` file, with its comments and its order.

mod bodies;
mod comments;
mod items;
pub mod lalrpop;
mod own;

use foresee_generator::files::Sources;
use foresee_generator::syntax::Grammar;
use foresee_workbench::failure::Outcome;

/// `before` is the grammar as it was read, and `grammar` has the entry points that are wanted.
pub fn text(before: &Grammar, grammar: &Grammar, sources: &Sources) -> Outcome<String> {
    if grammar.is_textbook || grammar.has_foreign_names {
        Ok(items::print(grammar, sources))
    } else {
        own::copy(before, grammar, sources)
    }
}

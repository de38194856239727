//! The grammar as written in, plain productions out.
//!
//! Names are resolved and templates applied first, which gives terms. Each term then becomes symbols,
//! with helper rules for groups and repetition. After an error the result is still whole enough to
//! give signatures, but it is not `sound`.

mod checks;
mod declarations;
mod grammar;
mod helpers;
mod lexicon;
mod names;
mod operators;
mod productions;
mod references;
mod resolve;
mod terms;
mod tokens;
mod types;

pub use grammar::*;
pub use lexicon::*;
pub use names::snake_case;

use crate::diagnostic::{Diagnostic, has_errors};
use crate::hash::{Map, Set};
use crate::syntax;
use declarations::Declarations;
use productions::Builder;
use terms::Terms;
use tokens::Tokens;

const DEFAULT_LOOKAHEAD: usize = 5;
const DEFAULT_MAX_DEPTH: usize = 2048;

/// Which equal groups and repetitions share one helper rule. Only shared ones can be factored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Those of one rule whose values are all used, or all not. Nothing is built in vain.
    Exact,
    /// All of them. A value that is used in one place is built in all.
    Values,
}

pub fn lower(
    written: &syntax::Grammar,
    sharing: Sharing,
    diagnostics: &mut Vec<Diagnostic>,
) -> Grammar {
    let mut found = Vec::new();
    let mut tokens = Tokens::collect(written, &mut found);
    let declarations = Declarations::collect(written, &tokens, &mut found);
    references::check(written, &declarations, &tokens, &mut found);
    let terms = Terms::resolve(&declarations, &mut tokens, &mut found);
    let (tokens, lexicon) = tokens.finish();
    let settings = &written.settings;
    let empty = Grammar {
        settings: Settings {
            backend: settings.backend.unwrap_or_default(),
            lookahead: settings.lookahead.unwrap_or(DEFAULT_LOOKAHEAD),
            max_depth: settings.max_depth.unwrap_or(DEFAULT_MAX_DEPTH),
            max_stack: settings.max_stack,
            tree: settings.tree,
            error: settings.error.clone(),
            state: settings.state.clone(),
        },
        uses: written.uses.clone(),
        tokens,
        lexicon,
        rules: Vec::new(),
        entries: declarations.entries(written, &terms, &mut found),
        markers: Vec::new(),
        actions: Vec::new(),
        predicates: terms.predicates.clone(),
        prefers: terms.prefers.clone(),
        nodes: declarations.nodes(),
        types: terms.types.all.clone(),
        group_markers: Map::default(),
        sound: false,
        has_twin_helpers: false,
    };
    // Markers say what each token's slot holds, which is known only once every use has been seen.
    let survey = Builder::run(empty.clone(), &terms, None);
    let shared = (sharing == Sharing::Values).then(|| survey.used_helpers());
    let mut built =
        Builder::run(Grammar { tokens: survey.grammar.tokens, ..empty }, &terms, shared);
    found.append(&mut built.diagnostics);
    checks::check(&built.grammar, &built.repetitions, &mut found);

    // Each instance of a template repeats the mistakes in it.
    let mut seen = Set::default();
    found.retain(|it| seen.insert(format!("{}{:?}", it.message, it.labels[0].location)));
    let sound = !written.incomplete && !has_errors(&found);
    diagnostics.append(&mut found);
    Grammar { sound, ..built.grammar }
}

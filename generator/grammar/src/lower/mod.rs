//! The grammar as written in, plain productions out.
//!
//! Names are resolved and templates applied first, which gives terms. Each term then becomes symbols,
//! with helper rules for groups and repetition. After an error the result is still whole enough to
//! give signatures, but it is not `sound`.

pub mod ast;
mod ast_model;
mod characters;
mod checks;
mod declarations;
mod draft;
mod elision;
mod grammar;
mod helpers;
mod ids;
mod kinds;
mod labels;
mod lexicon;
mod mistakes;
mod names;
mod operators;
mod productions;
mod references;
mod resolve;
mod tags;
mod terms;
mod tokens;
mod types;
mod usage;
mod views;

pub use grammar::*;
pub use ids::*;
pub use lexicon::*;
pub use names::{Unique, member_name, snake_case};
pub use operators::operator_symbols;

use crate::diagnostic::{Diagnostic, has_errors};
use crate::hash::{Map, Set};
use crate::syntax::{self, Lookahead};
use declarations::Declarations;
use terms::Terms;
use tokens::Tokens;

const DEFAULT_LOOKAHEAD: usize = 5;
const DEFAULT_MAX_DEPTH: usize = 2048;

pub fn lower(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let mut found = Vec::new();
    let cut = written.settings.characters.then(|| characters::cut(written, &mut found));
    let written = cut.as_ref().unwrap_or(written);
    let mut tokens = Tokens::collect(written, &mut found);
    let declarations = Declarations::collect(written, &tokens, &mut found);
    references::check(written, &declarations, &tokens, &mut found);
    references::check_gaps(written, &mut found);
    labels::check(written, &mut found);
    let mut terms = Terms::resolve(&declarations, &mut tokens, &written.settings, &mut found);
    let (tokens, mut lexicon) = tokens.finish();
    elision::fill_lexicon(&mut lexicon);
    elision::refuse_types(written, &mut found);
    let mut nodes = declarations.nodes(written.settings.views.is_some());
    let settings = &written.settings;
    let mut empty = Grammar {
        settings: Settings {
            backend: settings.backend.unwrap_or_default(),
            lookahead: match settings.lookahead {
                Some(Lookahead::Tokens(tokens)) => tokens,
                Some(Lookahead::Any) | None => DEFAULT_LOOKAHEAD,
            },
            searching: match settings.lookahead {
                _ if settings.ordered => Searching::Ordered,
                Some(Lookahead::Any) => Searching::Any,
                Some(Lookahead::Tokens(_)) | None => Searching::No,
            },
            max_depth: settings.max_depth.unwrap_or(DEFAULT_MAX_DEPTH),
            max_stack: settings.max_stack,
            bytes: settings.bytes.is_some(),
            characters: settings.characters,
            tree: written.has_tree(),
            views: settings.views.clone(),
            error: settings.error.as_ref().map(elision::filled),
            state: settings.state.clone(),
            generics: settings.generics.clone(),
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
        kinds: kinds::collect(&declarations, &mut nodes, settings.views.is_some(), &mut found),
        nodes,
        views: Vec::new(),
        labels: terms.labels.clone(),
        ast: None,
        types: Vec::new(),
        group_markers: Map::default(),
        sound: false,
        is_whole: false,
    };
    empty.ast = ast::plan(written, &empty, &mut terms, &mut found);
    empty.types.clone_from(&terms.types.all);
    let mut built = productions::build(empty, &terms);
    found.append(&mut built.diagnostics);
    built.grammar.views = views::collect(&built.grammar, &terms, &mut found);
    let is_whole = !written.incomplete && !has_errors(&found);
    checks::check(&built.grammar, &built.repetitions, &mut found);

    // Each instance of a template repeats the mistakes in it.
    let mut seen = Set::default();
    found.retain(|it| seen.insert(format!("{}{:?}", it.message, it.labels[0].location)));
    let sound = !written.incomplete && !has_errors(&found);
    diagnostics.append(&mut found);
    Grammar { sound, is_whole, ..built.grammar }
}

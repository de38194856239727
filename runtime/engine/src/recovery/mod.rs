//! Parses that go on after an error, to a tree or through `error` alternatives to a value.

mod actions;
mod catch;
mod driver;
mod first;
mod log;
mod placing;
mod poisoned;
mod reporter;
mod room;
mod rounds;
mod searched;

use crate::error::cause::Cause;
use crate::machine::{Control, Hosted, NoValues, Semantics, Stop};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::Lexer;
use crate::tree::{Builder, Kinds, MOST_BYTES, TreeDriver};
use crate::{Error, Tree};
use alloc::vec::Vec;
use driver::Goal;

/// The value of the entry point, going on through `error` alternatives, and all errors.
#[allow(clippy::type_complexity)]
pub fn recover<'t, 'input, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'t Tables<'t>,
    entry: usize,
    lexer: L,
    semantics: S,
    cause: Cause<S::Error>,
) -> (Option<Option<S::Value>>, Vec<Error<S::Error>>) {
    let mut host = Hosted::new(lexer, semantics);
    let outcome = rounds::run(tables, entry, Goal::Value, host.source.erased(), &mut host, None);
    (outcome.is_whole.then(|| host.stack.pop()), with_actions(outcome.errors, host.errors, cause))
}

/// For a grammar without predicates, whose actions need not run.
#[inline]
pub fn tree<'t, 'input, T, R, E, L: Lexer<'input>>(
    tables: &'t Tables<'t>,
    entry: usize,
    mut lexer: L,
    kinds: &Kinds<T, R>,
) -> (Tree<'input, T, R, L::Text>, Vec<Error<E>>) {
    let source = lexer.source();
    let (builder, lexer) = if source.bytes().len() > MOST_BYTES {
        (None, lexer)
    } else if tables.search.is_some() {
        (crate::tree::searched::build(tables, entry, &mut lexer), lexer)
    } else {
        let mut driver = TreeDriver::new(lexer);
        let is_valid = Control::new(tables, entry).run(tables, &mut driver) == Stop::Accepted;
        (is_valid.then_some(driver.builder), driver.lexer)
    };
    if let Some(builder) = builder {
        return finish(builder, source, tables.roots[entry], kinds, Vec::new());
    }
    // The recognizer cannot see where a searched `&x` fails, so the machine has to follow it.
    let is_searched = tables.search.is_some() && tables.replay.is_none();
    let build = is_searched.then_some(searched::build as searched::BuildTree);
    let host = Hosted::new(lexer.restart(), NoValues);
    let (tree, errors) = repaired_tree(tables, entry, host, kinds, |()| None, build);
    (tree, errors.into_iter().filter_map(|error| error.with_action(|| None)).collect())
}

#[allow(clippy::type_complexity)]
pub fn tree_with_state<'t, 'input, T, R, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'t Tables<'t>,
    entry: usize,
    lexer: L,
    kinds: &Kinds<T, R>,
    semantics: S,
    cause: Cause<S::Error>,
) -> (Tree<'input, T, R, L::Text>, Vec<Error<S::Error>>) {
    repaired_tree(tables, entry, Hosted::new(lexer, semantics), kinds, cause, None)
}

#[allow(clippy::type_complexity)]
fn repaired_tree<'t, 'input, T, R, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'t Tables<'t>,
    entry: usize,
    mut host: Hosted<'input, L, S>,
    kinds: &Kinds<T, R>,
    cause: Cause<S::Error>,
    build: Option<searched::BuildTree>,
) -> (Tree<'input, T, R, L::Text>, Vec<Error<S::Error>>) {
    if host.source.bytes().len() > MOST_BYTES {
        return finish(Builder::default(), host.source, tables.roots[entry], kinds, Vec::new());
    }
    let outcome = rounds::run(tables, entry, Goal::Tree, host.source.erased(), &mut host, build);
    finish(
        outcome.builder,
        host.source,
        tables.roots[entry],
        kinds,
        with_actions(outcome.errors, host.errors, cause),
    )
}

fn finish<'input, T, R, E, S: Text + ?Sized>(
    builder: Builder,
    source: &'input S,
    roots: &[u16],
    kinds: &Kinds<T, R>,
    errors: Vec<Error<E>>,
) -> (Tree<'input, T, R, S>, Vec<Error<E>>) {
    if source.bytes().len() > MOST_BYTES || builder.is_too_large() {
        let error = Error::too_large();
        return (
            Tree::new(Builder::default(), source.part(0..0), roots, kinds.clone()),
            Vec::from([error]),
        );
    }
    (Tree::new(builder, source, roots, kinds.clone()), errors)
}

fn with_actions<E>(errors: Vec<Error<()>>, of_actions: Vec<E>, cause: Cause<E>) -> Vec<Error<E>> {
    let mut of_actions = of_actions.into_iter();
    let typed = errors.into_iter().filter_map(|error| error.with_action(|| of_actions.next()));
    typed.map(|error| error.with_cause(cause)).collect()
}

//! The table machine. It is the whole parser of the table back end. For both back ends it works out
//! errors, recovers from them and builds trees, so the two cannot disagree there.

mod careful;
mod catch;
mod control;
mod explore;
mod fast;
mod host;
mod recovery;
mod repair;
mod stream;
mod tables;

pub use control::{Control, Driver, Frame, Reduction, Stop};
pub(crate) use fast::replace;
pub use host::{Semantics, mismatch};
pub use tables::{Choice, Op, Rule, Tables};

use crate::error::cause::Cause;
use crate::token::Lexer;
use crate::tree::{Builder, Kinds, MOST_BYTES};
use crate::{Error, Tree};
use alloc::vec::Vec;
use careful::Goal;
use fast::{TreeDriver, ValueDriver};
use host::{Hosted, Replay};

/// The value of the entry point, where its type has one.
///
/// # Errors
///
/// The first error in the text, or that of an action.
pub fn parse<'input, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'static Tables,
    entry: usize,
    lexer: L,
    semantics: S,
    cause: Cause<S::Error>,
) -> Result<Option<S::Value>, Error<S::Error>> {
    let mut driver = ValueDriver::new(lexer, semantics);
    let stop = Control::new(tables, entry).run(tables, &mut driver);
    let Hosted { source, lexer, mut stack, mut errors, .. } = driver.host;
    match (stop, errors.pop()) {
        (Stop::Accepted, _) => Ok(stack.pop()),
        (Stop::TooDeep, _) => Err(Error::too_deep(source, driver.window.next.span())),
        (_, Some(error)) => Err(Error::action(source, driver.failed, error).with_cause(cause)),
        (_, None) => Err(diagnose(tables, entry, lexer.restart(), &driver.outcomes)),
    }
}

/// The error in a text that has failed to parse, where the predicates gave these outcomes.
#[cold]
pub fn diagnose<'input, E>(
    tables: &'static Tables,
    entry: usize,
    lexer: impl Lexer<'input>,
    outcomes: &[bool],
) -> Error<E> {
    let mut host = Hosted::new(lexer, Replay(outcomes.iter()));
    let mut outcome = recovery::run(tables, entry, Goal::FirstError, host.source, &mut host);
    // Only a lexer that gives other tokens the second time leaves none.
    let error = outcome.errors.pop().and_then(|error| error.with_action(|| None));
    error.unwrap_or_else(Error::unrepeatable)
}

/// What [`parse`] gives, going on through `error` alternatives, and all errors.
#[allow(clippy::type_complexity)]
pub fn recover<'input, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'static Tables,
    entry: usize,
    lexer: L,
    semantics: S,
    cause: Cause<S::Error>,
) -> (Option<Option<S::Value>>, Vec<Error<S::Error>>) {
    let mut host = Hosted::new(lexer, semantics);
    let outcome = recovery::run(tables, entry, Goal::Value, host.source, &mut host);
    (outcome.is_whole.then(|| host.stack.pop()), with_actions(outcome.errors, host.errors, cause))
}

/// For a grammar without predicates, whose actions need not run.
pub fn tree<'input, T, R, E>(
    tables: &'static Tables,
    entry: usize,
    lexer: impl Lexer<'input>,
    kinds: &'static Kinds<T, R>,
) -> (Tree<'input, T, R>, Vec<Error<E>>) {
    let source = lexer.source();
    let mut driver = TreeDriver::new(tables, lexer);
    if source.len() <= MOST_BYTES
        && Control::new(tables, entry).run(tables, &mut driver) == Stop::Accepted
    {
        return finish(driver.builder, source, entry, kinds, Vec::new());
    }
    let lexer = driver.lexer.restart();
    drop(driver);
    let (tree, errors) = tree_with_state(tables, entry, lexer, kinds, Replay([].iter()), |()| None);
    (tree, errors.into_iter().filter_map(|error| error.with_action(|| None)).collect())
}

pub fn tree_with_state<'input, T, R, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'static Tables,
    entry: usize,
    lexer: L,
    kinds: &'static Kinds<T, R>,
    semantics: S,
    cause: Cause<S::Error>,
) -> (Tree<'input, T, R>, Vec<Error<S::Error>>) {
    let mut host = Hosted::new(lexer, semantics);
    if host.source.len() > MOST_BYTES {
        return finish(Builder::default(), host.source, entry, kinds, Vec::new());
    }
    let outcome = recovery::run(tables, entry, Goal::Tree, host.source, &mut host);
    finish(
        outcome.builder,
        host.source,
        entry,
        kinds,
        with_actions(outcome.errors, host.errors, cause),
    )
}

fn finish<'input, T, R, E>(
    builder: Builder,
    source: &'input str,
    entry: usize,
    kinds: &'static Kinds<T, R>,
    errors: Vec<Error<E>>,
) -> (Tree<'input, T, R>, Vec<Error<E>>) {
    if source.len() > MOST_BYTES || builder.position() >= MOST_BYTES {
        let error = Error::too_large();
        return (Tree::new(Builder::default(), "", entry, kinds), Vec::from([error]));
    }
    (Tree::new(builder, source, entry, kinds), errors)
}

fn with_actions<E>(errors: Vec<Error<()>>, of_actions: Vec<E>, cause: Cause<E>) -> Vec<Error<E>> {
    let mut of_actions = of_actions.into_iter();
    let typed = errors.into_iter().filter_map(|error| error.with_action(|| of_actions.next()));
    typed.map(|error| error.with_cause(cause)).collect()
}

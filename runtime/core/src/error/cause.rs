//! How an action's error becomes the `source()` of a parse error.
//!
//! A boxed error does not implement `Error`, so no one bound covers it and the user's own types.
//! Generated code picks the function instead, where the type is known.

use super::ActionError;

type Source<'a> = Option<&'a (dyn core::error::Error + 'static)>;

pub type Cause<E> = for<'a> fn(&'a E) -> Source<'a>;

#[must_use]
pub fn boxed(error: &ActionError) -> Source<'_> {
    Some(&**error)
}

/// `(&Probe(error)).probed_cause()` resolves to the first of the methods below that fits the type.
pub struct Probe<'a, E>(pub &'a E);

impl<'a> Probe<'a, ActionError> {
    #[must_use]
    pub fn probed_cause(&self) -> Source<'a> {
        boxed(self.0)
    }
}

pub trait IsError<'a> {
    fn probed_cause(&self) -> Source<'a>;
}

impl<'a, E: core::error::Error + 'static> IsError<'a> for Probe<'a, E> {
    fn probed_cause(&self) -> Source<'a> {
        Some(self.0)
    }
}

pub trait IsOther<'a> {
    fn probed_cause(&self) -> Source<'a> {
        None
    }
}

impl<'a, E> IsOther<'a> for &Probe<'a, E> {}

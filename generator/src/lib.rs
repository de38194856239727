//! Generates foresee parsers from grammar files in a build script.

// The stages, in the order of the pipeline. They are public for the macro and the command alone,
// and may change in any release.
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod syntax;

#[doc(hidden)]
pub mod lower;

#[doc(hidden)]
pub mod analysis;

#[doc(hidden)]
pub mod decide;

#[doc(hidden)]
pub mod rewrite;

#[doc(hidden)]
pub mod lexer;

#[doc(hidden)]
pub mod emit;

pub use syntax::Backend;

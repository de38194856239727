//! Generates foresee parsers from grammar files in a build script.
//!
//! ```no_run
//! // In the `main` of build.rs:
//! foresee_generator::build("src/json.foresee");
//! ```
//!
//! Then `mod json { foresee::include_grammar!("json"); }` holds the parser. [`Builder`] takes options.

// All that is hidden is public for the macro and the command alone, and may change in any release.

// What any stage may use.
mod collect;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod graph;
mod hash;
#[cfg(feature = "interrupt")]
#[doc(hidden)]
pub mod interrupt;
#[doc(hidden)]
pub mod limits;
mod sorted;
mod spelling;

// The stages, in the order of the pipeline.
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

mod settle;

#[doc(hidden)]
pub mod explain;

#[doc(hidden)]
pub mod lexer;

#[doc(hidden)]
pub mod emit;

#[doc(hidden)]
pub mod pipeline;

#[cfg(feature = "files")]
#[doc(hidden)]
pub mod notations;

#[cfg(feature = "files")]
#[doc(hidden)]
pub mod files;

#[cfg(feature = "files")]
mod builder;

#[cfg(feature = "files")]
pub use builder::{BuildError, Builder, build};
pub use syntax::Backend;

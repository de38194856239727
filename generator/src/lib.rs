//! Generates foresee parsers from grammar files in a build script.
//!
//! ```no_run
//! // In the `main` of build.rs:
//! foresee_generator::build("src/json.foresee");
//! ```
//!
//! Then `mod json { foresee::include_grammar!("json"); }` holds the parser. [`Builder`] takes options.

// All that is hidden is public for the command and the workbench alone, and may change in any release.
#[doc(hidden)]
pub use foresee_emit::{self as emit, pipeline};
#[cfg(feature = "interrupt")]
#[doc(hidden)]
pub use foresee_grammar::interrupt;
#[doc(hidden)]
pub use foresee_grammar::{analysis, diagnostic, graph, hash, limits, lower, spelling, syntax};
#[doc(hidden)]
pub use foresee_lexer as lexer;
#[doc(hidden)]
pub use foresee_ll::{decide, explain, rewrite};
#[cfg(feature = "files")]
#[doc(hidden)]
pub use foresee_notations as notations;

#[cfg(feature = "files")]
#[doc(hidden)]
pub mod files;

#[cfg(feature = "files")]
mod builder;

#[cfg(feature = "files")]
pub use builder::{BuildError, Builder, build};
/// The argument of [`Builder::backend`].
///
/// ```no_run
/// use foresee_generator::{Backend, Builder};
///
/// // As `#![backend(table)]` in the grammar would.
/// Builder::new().backend(Backend::Table).build_file("src/json.foresee")?;
/// # Ok::<(), foresee_generator::BuildError>(())
/// ```
///
#[doc(inline)]
pub use foresee_grammar::syntax::Backend;

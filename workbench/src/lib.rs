//! What the `foresee` command and its web page share: the interpreter, the textbook algorithms, the
//! automata, and their results as text and as HTML.
//!
//! It does no I/O, so it builds for WebAssembly. Its modules are public for the command and the page
//! alone, and may change in any release.

#[doc(hidden)]
pub mod budget;
#[doc(hidden)]
pub mod failure;
#[doc(hidden)]
pub mod interpreter;
#[doc(hidden)]
pub mod load;
#[doc(hidden)]
pub mod pda;
#[doc(hidden)]
pub mod play;
#[doc(hidden)]
pub mod profile;
#[doc(hidden)]
pub mod replay;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod show;
#[doc(hidden)]
pub mod standalone;
#[doc(hidden)]
pub mod style;
#[doc(hidden)]
pub mod textbook;

//! What every generated parser links: tokens, the scanner, errors, and the tables with their machine.
//!
//! Use it through the crate `foresee`. What that does not show may change in any release.

#![no_std]

extern crate alloc;

pub mod advice;
pub mod answers;
pub mod diagnosis;
mod diagnostic;
pub mod error;
pub mod input;
pub mod levels;
pub mod lexing;
pub mod list;
pub mod machine;
pub mod nodes;
pub mod outline;
pub mod recognizer;
pub mod repair;
mod report;
pub mod searcher;
pub mod seen;
pub mod shelf;
pub mod shortest;
pub mod source;
mod span;
pub mod stack;
mod stop;
pub mod tables;
pub mod token;
pub mod tuning;

pub use diagnostic::{Diagnostic, Fix};
pub use error::{Error, ErrorKind};
pub use span::Span;

//! An LL parser generator that takes grammars as language manuals print them.

#![no_std]

extern crate alloc;

mod span;
mod token;

pub use span::Span;

/// What generated code links against. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::token::{Flaw, Kind, Lexer, Token};
    pub use alloc::vec::Vec;
}

//! An LL parser generator that takes grammars as language manuals print them.

#![no_std]

extern crate alloc;

mod lexing;
mod span;
mod token;

pub use span::Span;

/// What generated code links against. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub mod lexing {
        pub use crate::lexing::*;
    }

    pub use crate::Span;
    pub use crate::token::{Flaw, Kind, Lexer, Token};
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};

    /// The list with one more item.
    #[inline]
    pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
        list.push(item);
        list
    }
}

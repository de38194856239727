//! An LL parser generator that takes grammars as language manuals print them.
//!
//! ```
//! # #[cfg(feature = "macros")] {
//! foresee::grammar! {
//!     skip r"\s+";
//!     token NUMBER = r"[0-9]+";
//!
//!     pub sum -> i64 =
//!         | a:sum "-" b:number => { a - b }
//!         | number;
//!     number -> i64 = digits:NUMBER =>? { Ok(digits.parse()?) };
//! }
//! assert_eq!(parse_sum("10 - 2 - 3").unwrap(), 5);
//! assert_eq!(parse_sum("10 -").unwrap_err().to_string(), "1:5: expected NUMBER, found end of input");
//! # }
//! ```
//!
//! This crate is all that a generated parser links against. It needs `alloc`, and not `std`. Its default
//! feature `macros` brings `grammar!`; a parser from a build script or from `foresee emit` can do
//! without it.

#![no_std]

extern crate alloc;

mod diagnosis;
mod error;
mod hygiene;
mod input;
mod lexing;
mod list;
mod machine;
mod recognizer;
mod recovery;
mod report;
mod search;
mod seen;
mod source;
mod span;
mod stack;
mod tables;
mod token;
mod tree;
mod version;

pub use error::{Error, ErrorKind};
pub use span::Span;
pub use tree::{Element, Node, Token, Tree};

/// Generates a parser from the grammar inside it, in a module or a function body.
///
/// It defines `TokenKind`, with `#![tree]` also `RuleKind`, and `parse_x` for each `pub` rule `x`. The
/// project's docs/grammar.md is the reference of the language.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::generate! { $crate; $($grammar)* }
    };
}

/// Includes the parser that a build script generated from `NAME.foresee`, in a module.
#[macro_export]
macro_rules! include_grammar {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// What generated code links against. It may change in any release.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod __private {
    pub mod lexing {
        pub use crate::lexing::*;
    }

    pub mod list {
        pub use crate::list::*;
    }

    pub mod machine {
        pub use crate::machine::*;
        pub use crate::recognizer::{Prefix, Recognizer};
        pub use crate::recovery::{recover, tree, tree_with_state};
        pub use crate::search::{Search, Trail};
        pub use crate::tables::{Choice, Op, Rule, Tables};
        pub use crate::{__append as append, __pop as pop};

        /// What tables are written with.
        pub mod prelude {
            pub use crate::tables::{Choice::*, Op::*, Rule, Tables};
        }
    }

    pub use crate::__kind_by_variant as kind_by_variant;
    pub use crate::Span;
    pub use crate::error::{ActionError, cause};
    pub use crate::hygiene::Output;
    pub use crate::input::{Failure, Input, Parsed};
    pub use crate::source::{Source, Text};
    pub use crate::stack::MAX_STACK;
    pub use crate::token::{Flaw, Kind, Lexer, Token};
    pub use crate::tree::{Kinds, views};
    pub use crate::version::require_version;
    pub use crate::{__cause_of as cause_of, __cursor as cursor, __variables as variables};
    pub use alloc::boxed::Box;
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};
    #[cfg(feature = "macros")]
    pub use foresee_macros::generate;

    /// What a token function says of a token that it refuses.
    pub type Message = alloc::borrow::Cow<'static, str>;
}

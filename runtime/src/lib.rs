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
//! This crate is all that a generated parser links against. It needs `alloc`, and not `std`.
//!
//! | feature | adds |
//! |---|---|
//! | `macros`, on by default | `grammar!`. A parser from a build script or from `foresee emit` does not need it. |
//! | `serde` | `Serialize` and `Deserialize` for [`Span`], [`Fix`] and [`Diagnostic`] |
//! | `miette` | `miette::Diagnostic` for [`Diagnostic`] |
//!
#![cfg_attr(
    feature = "macros",
    doc = "**New here?** Start with the [guide]. The [cheat sheet](guide::cheat_sheet) has the syntax on one page."
)]
#![no_std]

extern crate alloc;

#[cfg(all(doc, feature = "macros"))]
pub mod guide;
mod hygiene;
mod version;

pub use foresee_core::{Diagnostic, Error, ErrorKind, Fix, Span};
pub use foresee_engine::complete::Completion;
pub use foresee_engine::lines::LineIndex;
pub use foresee_engine::tree::{Element, Node, NodeId, OwnedTree, Token, Tree, Walk};

/// Generates a parser from the grammar inside it, in a module or a function body.
///
/// It defines `TokenKind`, with `#![tree]` also `RuleKind`, and `parse_x` for each `pub` rule `x`. The
/// [guide] teaches the language, and the [cheat sheet](guide::cheat_sheet) sums it up. The reference is
/// docs/grammar.md in the repository.
///
/// ```
/// mod version {
///     foresee::grammar! {
///         pub version -> Vec<u32> = "v"? parts:number ++ "." => { parts };
///         number -> u32 = digits:r"[0-9]+" =>? { Ok(digits.parse()?) };
///     }
/// }
/// assert_eq!(version::parse_version("v1.88.0").unwrap(), [1, 88, 0]);
/// ```
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::generate! { $crate; $($grammar)* }
    };
}

/// Includes the parser that a build script generated from `NAME.foresee`, in a module.
///
/// ```ignore
/// // build.rs has called `foresee_generator::build("src/json.foresee")`.
/// mod json {
///     use crate::Value; // The grammar's types and actions see what this module sees.
///     foresee::include_grammar!("json");
/// }
/// ```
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
        pub use foresee_core::lexing::*;
    }

    pub mod list {
        pub use foresee_core::list::*;
    }

    pub mod nodes {
        pub use foresee_core::nodes::*;
    }

    pub mod machine {
        pub use crate::{__append as append, __pop as pop, __pop_text as pop_text};
        pub use foresee_core::advice::long_lists;
        pub use foresee_core::machine::*;
        pub use foresee_core::outline::Outline;
        pub use foresee_core::recognizer::{ConfigSet, Recognizer, forking};
        pub use foresee_core::shelf::Shelf;
        pub use foresee_core::tables::{Choice, Op, Rule, Tables};
        pub use foresee_engine::complete::{Probe, complete};
        pub use foresee_engine::recovery::{recover, tree, tree_with_state};
        pub use foresee_engine::search::{Cost, Profile, Search, Trail, accepts, profile};

        /// What tables are written with.
        pub mod prelude {
            pub use foresee_core::tables::{Choice, Choice::*, LookaheadDfa, Op::*, Rule, Tables};
        }
    }

    pub use crate::__kind_by_variant as kind_by_variant;
    pub use crate::Span;
    pub use crate::hygiene::Output;
    pub use crate::version::require_version;
    pub use crate::{__cause_of as cause_of, __cursor as cursor, __variables as variables};
    pub use alloc::boxed::Box;
    pub use alloc::string::String;
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};
    pub use foresee_core::error::{ActionError, cause};
    pub use foresee_core::input::{Failure, Input, Parsed};
    pub use foresee_core::source::{Source, Text};
    pub use foresee_core::stack::MAX_STACK;
    pub use foresee_core::token::{Flaw, Kind, Lexer, Token};
    pub use foresee_engine::tree::{Kinds, views};
    #[cfg(feature = "macros")]
    pub use foresee_macros::generate;

    /// What a token function says of a token that it refuses.
    pub type Message = alloc::borrow::Cow<'static, str>;
}

//! What the tests share.

pub mod backtracking;
pub mod classes;
pub mod grammars;
mod random;
pub mod reference;

pub use random::Random;

/// How many random cases to try: `usual`, times the variable `FORESEE_EFFORT` if it is set.
pub fn effort(usual: usize) -> usize {
    usual * std::env::var("FORESEE_EFFORT").map_or(1, |times| times.parse().unwrap())
}

/// The same for cases that are slow unoptimised: a debug build tries a quarter.
pub fn slow_effort(usual: usize) -> usize {
    effort(usual) / if cfg!(debug_assertions) { 4 } else { 1 }
}

/// Declares the grammar once for each back end, in the modules `descent` and `table`, and puts the
/// items that follow it, tests included, beside each copy.
#[macro_export]
macro_rules! both_backends {
    (grammar { $($grammar:tt)* } $($item:item)*) => {
        mod descent {
            #[allow(unused_imports)]
            use super::*;
            foresee::grammar! { #![backend(descent)] $($grammar)* }
            $($item)*
        }
        mod table {
            #[allow(unused_imports)]
            use super::*;
            foresee::grammar! { #![backend(table)] $($grammar)* }
            $($item)*
        }
    };
}

/// Each page's Rust is a doctest.
#[cfg(doctest)]
mod pages {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => {$(
            #[doc = include_str!(concat!("../../", $path))]
            mod $name {}
        )*};
    }

    pages! {
        readme: "README.md",
        ast: "docs/ast.md",
        build_scripts: "docs/build-scripts.md",
        coming_from: "docs/coming-from.md",
        conflicts: "docs/conflicts.md",
        errors: "docs/errors.md",
        grammar: "docs/grammar.md",
        lexing: "docs/lexing.md",
        tools: "docs/tools.md",
        views: "docs/views.md",
    }
}

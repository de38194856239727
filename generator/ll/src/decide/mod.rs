//! A rule in, its lookahead tree or its conflicts out, with examples on request.
//!
//! The rules must be free of left recursion. Lookahead that runs off the end of a rule goes on at
//! every call of it, so a decision is strong LL(k); `rewrite` copies a rule where that is too coarse.

mod ahead;
mod builder;
mod configurations;
pub mod examples;
mod ranking;
mod tree;
mod verdict;

pub use ahead::test_ahead;
pub use builder::decide;
pub use tree::*;
pub use verdict::{Conflict, Verdict};

use crate::analysis::first::First;
use crate::analysis::follow::Follow;
use crate::analysis::productions::Productions;

/// Productions with their analysis.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub productions: &'a Productions,
    pub first: &'a First,
    pub follow: &'a Follow,
}

//! What only some generated parsers link: lossless trees, recovery from errors, and the search.
//!
//! Use it through the crate `foresee`. What that does not show may change in any release.

#![no_std]

extern crate alloc;

use foresee_core::{
    Error, Span, advice, diagnosis, error, input, levels, list, machine, recognizer, repair,
    searcher, seen, shelf, shortest, source, tables, token, tuning,
};

pub mod complete;
pub mod lines;
pub mod recovery;
pub mod search;
pub mod tree;

use tree::Tree;

//! Plain productions in; a parser out, or the conflicts that stand in its way.
//!
//! This crate is a part of `foresee`. Its items may change in any release.

use foresee_grammar::{analysis, collect, diagnostic, graph, hash, limits, lower, sorted, syntax};

// The stages, in the order of the pipeline.
pub mod decide;

pub mod regular;

pub mod rewrite;

pub mod settle;

pub mod explain;

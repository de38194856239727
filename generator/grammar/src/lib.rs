//! A grammar as written in, plain productions and their FIRST and FOLLOW sets out.
//!
//! This crate is a part of `foresee`. Its items may change in any release.

// What any stage may use.
pub mod collect;
pub mod diagnostic;
pub mod graph;
pub mod hash;
#[cfg(feature = "interrupt")]
pub mod interrupt;
pub mod limits;
pub mod sorted;
pub mod spelling;

// The stages, in the order of the pipeline.
pub mod syntax;

pub mod lower;

pub mod analysis;

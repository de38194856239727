//! A parser and its DFA in, Rust tokens out.

pub mod context;
pub mod entries;
pub mod kinds;
pub mod mentions;
pub mod scanner;
pub mod values;

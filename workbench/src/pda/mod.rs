//! Pushdown automata: their files, their runs, and the ways to and from a grammar.

pub mod automaton;
pub mod configurations;
pub mod from_grammar;
mod head;
mod jflap;
mod lines;
pub mod normalize;
pub mod read;
pub mod run;
pub mod to_grammar;
mod warnings;

//! Grammars and automata as HTML: the views, and the report that holds them all in one file.

pub mod automaton;
mod cards;
mod classified;
pub mod code;
mod diagram;
mod document;
pub mod html;
pub mod input_errors;
pub mod programs;
mod rewritten;
mod sets;
pub mod stepper;
mod table;
mod tree;
pub mod views;

pub use document::{Report, of_automaton, of_grammar};

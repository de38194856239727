//! A parser as a textbook prints it: one short file with no library, in one of four languages.
//!
//! [`Predictive`] is a grammar with its LL(k) table. `shape` lays that out once, as functions with
//! branches and as a matrix, and a printer for each language puts its syntax around the shape.

mod c;
mod generated;
mod java;
mod names;
mod predictive;
mod python;
mod rust;
mod selection;
mod shape;
mod table;

pub use predictive::Predictive;

use crate::budget::Budget;
use crate::failure::Outcome;
use foresee_generator::Backend;
use shape::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Language {
    Rust,
    C,
    Java,
    Python,
}

/// A program that reads a sentence from each line of its input, and prints `accept` or
/// `reject at token N`.
pub fn program(
    parser: &Predictive,
    language: Language,
    backend: Backend,
    budget: &Budget,
) -> Outcome<String> {
    let printer = match language {
        Language::Rust => &rust::PRINTER,
        Language::C => &c::PRINTER,
        Language::Java => &java::PRINTER,
        Language::Python => &python::PRINTER,
    };
    let shape = Shape::new(parser, printer, backend == Backend::Table, budget)?;
    Ok(format!("{}\n{}", shape.header, (printer.print)(&shape)))
}

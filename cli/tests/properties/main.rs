//! The textbook algorithms against their definitions, on seeded random grammars and automata.

mod automata;
mod bison;
mod compare;
mod lookahead;
mod notations;
mod reference;
mod sentences;
mod standalone;
mod transforms;

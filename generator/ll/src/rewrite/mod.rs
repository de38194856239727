//! Productions in, other productions for the same language out.
//!
//! Every rewrite keeps the derivations one for one, markers included, so values and trees stay as
//! written and an ambiguous grammar always keeps a conflict. Operators and left recursion always
//! become loops. `settle` asks for the others, where `decide` reports a conflict.

pub(crate) mod contexts;
pub(crate) mod delay;
pub(crate) mod draft;
pub(crate) mod factoring;
pub(crate) mod fusing;
mod left_recursion;
mod loops;
mod operators;
mod parser;

pub(crate) use left_recursion::MOST_SYMBOLS;
pub(crate) use loops::{Obstacle, with_loops};
pub use parser::*;

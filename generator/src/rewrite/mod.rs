//! Plain productions in, a parser out.
//!
//! Every rewrite keeps the derivations one for one, markers included, so values and trees stay as
//! written and an ambiguous grammar always keeps a conflict. Operators and left recursion always
//! become loops. All else is done only where `decide` reports a conflict.

mod contexts;
mod delay;
mod draft;
mod factoring;
mod finish;
mod fusing;
mod left_recursion;
mod operators;
mod parser;
mod plan;
mod rounds;
mod steps;

pub use finish::parser;
pub use left_recursion::MOST_SYMBOLS;
pub use parser::*;
pub use plan::{Obstacle, Plan, Planner};

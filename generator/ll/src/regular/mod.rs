//! Lookahead without a fixed limit, for the decisions that a lookahead tree leaves to a search.
//!
//! The alternatives are read one token at a time as sets of sentential forms (Brzozowski's derivatives),
//! with each balanced bracket passed over whole. That gives a lookahead DFA for a decision, as in
//! LL-regular and LL(*) parsing, and the proof that factoring keeps the first parse.

mod brackets;
mod derivatives;
mod dfa;
mod factorable;
mod forms;
mod subsets;

pub(crate) use brackets::{brackets, is_balanced};
pub(crate) use derivatives::Derivatives;
pub use dfa::LookaheadDfa;
pub(crate) use factorable::Prover;
pub(crate) use subsets::lookahead_dfa;

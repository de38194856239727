//! Decisions that no fixed lookahead settles. Only a grammar that has one links this.
//!
//! The search is backtracking with memoisation. It goes depth first and tries alternatives in order, so the
//! first path that accepts is the first parse, and a rival costs nothing unless that path fails. It runs no
//! action. The architecture page explains it as a whole.
//!
//! `states`, `scripts`, `closure` and `moves` turn the tables into moves, which hold for any text, as
//! `neighbours` do. `run` follows them, with `stacks`, `log`, `memo` and `failures`. `whole` starts it on a
//! whole text, `searcher` at a decision of the machine, and `trail` for a descent parser.

mod cache;
mod closure;
mod failures;
mod interner;
mod log;
mod memo;
mod moves;
mod neighbours;
mod run;
mod scripts;
mod searcher;
mod stacks;
mod states;
#[cfg(test)]
mod tests;
mod trail;
mod whole;

pub(crate) use run::Position;
pub(crate) use scripts::TreeStep;
pub use searcher::Search;
pub use trail::Trail;
pub(crate) use whole::{Depth, Parse};
pub use {
    run::Cost,
    whole::{Profile, accepts, profile},
};

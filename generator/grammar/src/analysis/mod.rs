//! Facts about plain productions, each a pure function of them.

pub mod brackets;
pub mod budget;
pub mod first;
pub mod follow;
pub mod left_corners;
pub mod productions;
pub mod shortest;
pub mod token_set;

//! The algorithms of a course on top-down parsing, on the grammar as written.

pub mod backtrack;
pub mod classify;
pub mod compare;
pub mod contexts;
pub mod derivation;
pub mod earley;
pub mod examples;
pub mod grammar;
pub mod lowered;
pub mod machine;
pub mod names;
pub mod properties;
pub mod random;
pub mod rounds;
pub mod sentences;
pub mod sets;
pub mod stacks;
pub mod table;
pub mod transform;

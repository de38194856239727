//! A rule in, its lookahead tree or a conflict out.

mod tree;

pub use tree::*;

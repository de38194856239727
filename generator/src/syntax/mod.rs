//! Tokens or BNF text in, the grammar as written out. No name is resolved yet.

mod ast;
pub mod bnf;

pub use ast::*;

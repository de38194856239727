//! Grammars with `#![ast]` in place of actions.

#[cfg(feature = "lua")]
#[allow(dead_code)]
#[path = "../../../examples/lua/ast.rs"]
mod ast;
pub mod json;
#[cfg(feature = "lua")]
#[allow(dead_code)]
#[path = "../../../examples/lua/literals.rs"]
mod literals;
#[cfg(feature = "lua")]
pub mod lua;

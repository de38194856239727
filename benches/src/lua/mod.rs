//! The Lua parsers: the example's grammar, and full_moon.

#[cfg(feature = "peers")]
mod census;

use crate::contender::{Contender, contender};
use foresee_backends::lua::{descent, table};

pub const DESCENT: Contender = contender!("lua-descent", descent::parse_chunk);
pub const TREE: Contender = contender!("lua-tree", table::parse_chunk_tree);

pub const CONTENDERS: &[Contender] = &[
    DESCENT,
    contender!("lua-table", table::parse_chunk),
    TREE,
    #[cfg(feature = "peers")]
    contender!("full_moon", full_moon::parse),
];

/// Whether every parser takes the text. Panics if they do and find different things in it.
pub fn check(text: &str) -> bool {
    let Ok(chunk) = descent::parse_chunk(text) else { return false };
    assert!(table::parse_chunk(text).is_ok_and(|other| other == chunk));
    #[cfg(feature = "peers")]
    match full_moon::parse(text) {
        Ok(ast) => assert_eq!(census::of_full_moon(&ast), census::of_chunk(&chunk), "in\n{text}"),
        Err(_) => return false,
    }
    true
}

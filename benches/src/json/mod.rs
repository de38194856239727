//! The JSON parsers, and the checks that they do the same work.

pub mod foresee;
mod fused;
#[cfg(feature = "peers")]
mod lalrpop;
#[cfg(feature = "peers")]
mod lelwel;
#[cfg(feature = "peers")]
mod logos;
#[cfg(feature = "peers")]
mod peg;
#[cfg(feature = "peers")]
mod pest;
#[cfg(feature = "peers")]
mod tokens;
pub mod value;

use self::foresee::{descent, table};
use crate::contender::{Contender, contender};
use std::ops::Range;
use value::Value;

type Parse = fn(&str) -> Option<Value>;

/// Lists the parsers that build a [`Value`] twice: to be checked, and to be measured.
macro_rules! to_values {
    ($($(#[$cfg:meta])* $name:literal: $parse:expr,)*) => {
        const PARSERS: &[(&str, Parse)] = &[$($(#[$cfg])* ($name, $parse)),*];
        pub const TO_VALUES: &[Contender] = &[$($(#[$cfg])* contender!($name, $parse as Parse)),*];
    };
}

to_values! {
    "descent": |text| descent::parse_value(text).ok(),
    "table": |text| table::parse_value(text).ok(),
    "fused": fused::parse,
    #[cfg(feature = "peers")] "logos": logos::parse,
    #[cfg(feature = "peers")] "peg": peg::parse,
    #[cfg(feature = "peers")] "lalrpop": lalrpop::by_tables,
    #[cfg(feature = "peers")] "lalrpop-ascent": lalrpop::by_ascent,
    #[cfg(feature = "peers")] "pest": pest::parse,
}

pub const TO_TREES: &[Contender] = &[
    contender!("tree", table::parse_value_tree),
    #[cfg(feature = "peers")]
    contender!("lelwel", lelwel::parse),
];

/// A lossless tree: its tokens in order, and its nodes below the outermost value.
#[derive(PartialEq)]
pub struct Outline {
    pub tokens: Vec<Range<usize>>,
    pub nodes: Vec<Range<usize>>,
}

/// Panics unless all parsers reject the text, or all give the same value and the same tree.
/// Returns whether it is valid.
pub fn check(name: &str, text: &str) -> bool {
    let expected = fused::parse(text);
    for (parser, parse) in PARSERS {
        assert!(parse(text) == expected, "{parser} and fused differ on {name}");
    }
    let (tree, errors) = table::parse_value_tree(text);
    assert_eq!(errors.is_empty(), expected.is_some(), "tree and fused differ on {name}");
    assert!(tree.tokens().map(|token| token.text()).collect::<String>() == text);
    #[cfg(feature = "peers")]
    assert!(
        lelwel::parse(text).as_ref().map(lelwel::outline)
            == errors.is_empty().then(|| foresee::outline(&tree)),
        "lelwel and tree differ on {name}"
    );
    expected.is_some()
}

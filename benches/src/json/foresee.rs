//! `json.foresee`, in both back ends.

use super::Outline;
use foresee::Tree;

pub mod descent {
    use crate::json::value::{Value, unquoted};
    include!(concat!(env!("OUT_DIR"), "/descent.rs"));
}

pub mod table {
    use crate::json::value::{Value, unquoted};
    include!(concat!(env!("OUT_DIR"), "/table.rs"));
}

pub mod contextual {
    use crate::json::value::{Value, unquoted};
    include!(concat!(env!("OUT_DIR"), "/contextual.rs"));
}

pub fn outline(tree: &Tree<table::TokenKind, table::RuleKind>) -> Outline {
    let tokens = tree.tokens().map(|token| token.span().range()).collect();
    let mut nodes = Vec::new();
    let mut pending: Vec<_> = tree.root().children().collect();
    while let Some(node) = pending.pop() {
        nodes.push(node.span().range());
        pending.extend(node.children());
    }
    Outline { tokens, nodes }
}

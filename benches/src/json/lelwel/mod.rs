//! lelwel's lossless tree. It writes skeletons beside the grammar unless these two modules exist.

mod lexer;
mod parser;

use super::Outline;
use parser::{Cst, Node, NodeRef, Parser};

pub fn parse(text: &str) -> Option<Cst<'_>> {
    let mut errors = Vec::new();
    let tree = Parser::new(text, &mut errors).parse(&mut errors);
    errors.is_empty().then_some(tree)
}

pub fn outline(tree: &Cst) -> Outline {
    let (mut tokens, mut nodes) = (Vec::new(), Vec::new());
    let mut pending: Vec<_> = tree.children(NodeRef::ROOT).collect();
    while let Some(node) = pending.pop() {
        match tree.get(node) {
            Node::Token(..) => tokens.push(tree.span(node)),
            Node::Rule(..) => nodes.push(tree.span(node)),
        }
        pending.extend(tree.children(node));
    }
    tokens.reverse();
    // Its start rule cannot be recursive, so the outermost value is not the root.
    nodes.remove(0);
    Outline { tokens, nodes }
}

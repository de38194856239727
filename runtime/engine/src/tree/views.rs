//! Finds the children of a node by their tags, for the views that `#![views]` generates.

use super::{Element, Node, Tag, Token};
use crate::source::Text;

fn tag<T, R, S: Text + ?Sized>(element: &Element<T, R, S>) -> u16 {
    match element {
        Element::Node(node) => node.tree.shape.node(node.index).tag.number(),
        Element::Token(token) => token.tree.shape.leaves[token.index].tag.number(),
    }
}

pub fn elements<'tree, 'input, T, R, S: Text + ?Sized>(
    node: Node<'tree, 'input, T, R, S>,
    number: u16,
) -> impl Iterator<Item = Element<'tree, 'input, T, R, S>> + Clone + use<'tree, 'input, T, R, S> {
    node.elements().filter(move |element| tag(element) == number)
}

pub fn nodes<'tree, 'input, T, R, S: Text + ?Sized>(
    node: Node<'tree, 'input, T, R, S>,
    number: u16,
) -> impl Iterator<Item = Node<'tree, 'input, T, R, S>> + Clone + use<'tree, 'input, T, R, S> {
    elements(node, number)
        .filter_map(|it| if let Element::Node(node) = it { Some(node) } else { None })
}

pub fn tokens<'tree, 'input, T, R, S: Text + ?Sized>(
    node: Node<'tree, 'input, T, R, S>,
    number: u16,
) -> impl Iterator<Item = Token<'tree, 'input, T, R, S>> + Clone + use<'tree, 'input, T, R, S> {
    elements(node, number)
        .filter_map(|it| if let Element::Token(token) = it { Some(token) } else { None })
}

/// The node that is all there is in this one, apart from skipped and invalid text.
#[must_use]
pub fn only_child<'tree, 'input, T, R, S: Text + ?Sized>(
    node: Node<'tree, 'input, T, R, S>,
) -> Option<Node<'tree, 'input, T, R, S>> {
    let mut all = node.elements().filter(|element| tag(element) != Tag::SKIPPED.number());
    match (all.next(), all.next()) {
        (Some(Element::Node(only)), None) => Some(only),
        _ => None,
    }
}

/// The way back from [`only_child`].
#[must_use]
pub fn parent<'tree, 'input, T, R, S: Text + ?Sized>(
    node: Node<'tree, 'input, T, R, S>,
) -> Node<'tree, 'input, T, R, S> {
    node.parent().unwrap_or(node)
}

//! Lossless syntax trees.

mod builder;
mod driver;
mod kinds;
mod outline;
pub(crate) mod searched;
mod shape;
mod tag;
pub mod views;

pub(crate) use builder::Builder;
pub(crate) use driver::TreeDriver;
pub use kinds::Kinds;

use crate::Span;
use crate::source::Text;
use core::ops::Range;
use shape::{NO_NODE, Shape};
use tag::Tag;

/// The longest text, and the most tokens or nodes, that a tree can hold.
pub(crate) const MOST_BYTES: usize = u32::MAX as usize;

/// A syntax tree that holds every byte of its text. `T` is the grammar's `TokenKind`, and `R` its
/// `RuleKind`. `S` is the type of the text: with `#![bytes]`, `[u8]`.
///
/// It takes 12 bytes for each token and node. `Display` prints it as an indented outline.
pub struct Tree<'input, T: 'static, R: 'static, S: ?Sized = str> {
    source: &'input S,
    shape: Shape,
    kinds: Kinds<T, R>,
}

/// A rule as the grammar wrote it, and what it matched.
pub struct Node<'tree, 'input, T: 'static, R: 'static, S: ?Sized = str> {
    tree: &'tree Tree<'input, T, R, S>,
    index: u32,
    /// The leaf that it starts with.
    first: u32,
}

/// A token in a tree. Skipped and invalid text are tokens too.
pub struct Token<'tree, 'input, T: 'static, R: 'static, S: ?Sized = str> {
    tree: &'tree Tree<'input, T, R, S>,
    index: usize,
}

/// What stands directly in a node.
#[non_exhaustive]
pub enum Element<'tree, 'input, T: 'static, R: 'static, S: ?Sized = str> {
    /// Another node.
    Node(Node<'tree, 'input, T, R, S>),
    /// A token.
    Token(Token<'tree, 'input, T, R, S>),
}

impl<'input, T, R, S: Text + ?Sized> Tree<'input, T, R, S> {
    pub(crate) fn new(
        builder: Builder,
        source: &'input S,
        roots: &[u16],
        kinds: Kinds<T, R>,
    ) -> Self {
        Self { source, shape: builder.finish(roots, source.bytes().len()), kinds }
    }

    /// The node of the entry point. It covers all of the text, with any skipped text at its ends.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, T, R, S> {
        Node { tree: self, index: self.shape.leaves[0].outermost, first: 0 }
    }

    /// Every token in order, skipped and invalid text included. Joined, they are the text.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, 'input, T, R, S>> + Clone {
        self.root().tokens()
    }

    /// The innermost node that holds the byte at this offset, or the root if none does.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Node<'_, 'input, T, R, S> {
        self.token_at(offset).map_or(self.root(), |token| token.parent())
    }

    /// The token that holds the byte at this offset.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, 'input, T, R, S>> {
        let after = self.shape.leaves.partition_point(|leaf| leaf.start as usize <= offset);
        (offset < self.source.bytes().len()).then(|| Token { tree: self, index: after - 1 })
    }

    fn span(&self, leaves: Range<usize>) -> Span {
        let all = &self.shape.leaves;
        let end = all.get(leaves.end).map_or(self.source.bytes().len(), |it| it.start as usize);
        Span { start: all[leaves.start].start as usize, end }
    }

    fn node(&self, (first, index): (usize, u32)) -> Node<'_, 'input, T, R, S> {
        Node { tree: self, index, first: first as u32 }
    }

    fn token(&self, index: usize) -> Option<Token<'_, 'input, T, R, S>> {
        (!self.shape.leaves[index].is_gap()).then_some(Token { tree: self, index })
    }
}

impl<'tree, 'input, T, R, S: Text + ?Sized> Node<'tree, 'input, T, R, S> {
    /// Its rule or the name of its alternative; `RuleKind::Invalid` for tokens that recovery left out.
    #[must_use]
    pub fn kind(&self) -> R
    where
        R: Copy,
    {
        *self.tree.kinds.rule(self.tree.shape.node(self.index).kind)
    }

    /// From its first token to its last. Only the root has skipped text at its ends.
    #[must_use]
    pub fn span(&self) -> Span {
        self.tree.span(self.leaves())
    }

    /// The text of its span.
    #[must_use]
    pub fn text(&self) -> &'input S {
        self.tree.source.part(self.span().range())
    }

    /// The nodes directly inside it.
    pub fn children(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, T, R, S> {
        self.elements()
            .filter_map(|element| if let Element::Node(node) = element { Some(node) } else { None })
    }

    /// The nodes and the tokens directly inside it.
    pub fn elements(
        &self,
    ) -> impl Iterator<Item = Element<'tree, 'input, T, R, S>> + Clone + use<'tree, 'input, T, R, S>
    {
        let tree = self.tree;
        tree.shape.children(self.first as usize, self.index).filter_map(|child| match child {
            (leaf, NO_NODE) => tree.token(leaf).map(Element::Token),
            _ => Some(Element::Node(tree.node(child))),
        })
    }

    /// Every token inside it, however deep.
    pub fn tokens(
        &self,
    ) -> impl DoubleEndedIterator<Item = Token<'tree, 'input, T, R, S>>
    + Clone
    + use<'tree, 'input, T, R, S> {
        let tree = self.tree;
        self.leaves().filter_map(|index| tree.token(index))
    }

    /// The node that it stands in. This takes time in proportion to the size and the depth of that.
    #[must_use]
    pub fn parent(&self) -> Option<Self> {
        self.tree.shape.parent(self.first as usize, self.index).map(|it| self.tree.node(it))
    }

    fn leaves(&self) -> Range<usize> {
        let first = self.first as usize;
        first..first + self.tree.shape.length(self.index)
    }
}

impl<'tree, 'input, T, R, S: Text + ?Sized> Token<'tree, 'input, T, R, S> {
    /// Its kind. A soft keyword keeps its own, even where it stands for a name.
    #[must_use]
    pub fn kind(&self) -> T
    where
        T: Copy,
    {
        *self.tree.kinds.token(self.tree.shape.leaves[self.index].kind)
    }

    /// The bytes that it covers.
    #[must_use]
    pub fn span(&self) -> Span {
        self.tree.span(self.index..self.index + 1)
    }

    /// The text of its span.
    #[must_use]
    pub fn text(&self) -> &'input S {
        self.tree.source.part(self.span().range())
    }

    /// The node that it stands in. This takes time in proportion to the size and the depth of that.
    #[must_use]
    pub fn parent(&self) -> Node<'tree, 'input, T, R, S> {
        self.tree
            .shape
            .around(self.index, self.index)
            .map_or(self.tree.root(), |it| self.tree.node(it))
    }
}

macro_rules! handles {
    ($($handle:ident),*) => {$(
        impl<T, R, S: Text + ?Sized> Clone for $handle<'_, '_, T, R, S> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T, R, S: Text + ?Sized> Copy for $handle<'_, '_, T, R, S> {}

        /// Two handles are equal if they are the same place in the same tree.
        impl<T, R, S: Text + ?Sized> PartialEq for $handle<'_, '_, T, R, S> {
            fn eq(&self, other: &Self) -> bool {
                core::ptr::eq(self.tree, other.tree) && self.index == other.index
            }
        }

        impl<T, R, S: Text + ?Sized> Eq for $handle<'_, '_, T, R, S> {}
    )*};
}

handles!(Node, Token);

impl<T, R, S: ?Sized> Clone for Tree<'_, T, R, S> {
    fn clone(&self) -> Self {
        Self { shape: self.shape.clone(), source: self.source, kinds: self.kinds.clone() }
    }
}

impl<T, R, S: Text + ?Sized> Clone for Element<'_, '_, T, R, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, R, S: Text + ?Sized> Copy for Element<'_, '_, T, R, S> {}

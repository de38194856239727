//! A tree with its own text.

use super::{Node, NodeId, Storage, Token, Tree};
use crate::source::Text;
use alloc::borrow::ToOwned;
use core::borrow::Borrow;
use core::fmt::{self, Debug, Display, Formatter};

/// A [`Tree`] that holds a copy of its text, and so borrows nothing. It can be kept in a map or sent to a
/// thread. It has the methods of a `Tree`, and gives the same [`Node`] type, so views work on it.
///
/// ```
/// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
///
/// let text = String::from("one two");
/// let tree = parse_list_tree(&text).0.into_owned();
/// drop(text);
/// assert_eq!((tree.text(), tree.tokens().count()), ("one two", 3));
/// assert_eq!(tree.token_at(0).unwrap().text(), "one");
/// assert_eq!(tree.node(tree.root().id()).kind(), RuleKind::List);
///
/// let last = std::thread::spawn(move || tree.node_at(5).text().to_owned());
/// assert_eq!(last.join().unwrap(), "two");
/// ```
pub struct OwnedTree<T: 'static, R: 'static, S: ToOwned + ?Sized = str> {
    source: S::Owned,
    storage: Storage<T, R>,
}

impl<T, R, S: Text + ToOwned + ?Sized> Tree<'_, T, R, S> {
    /// The same tree with a copy of its text. Nothing is parsed again, and each [`NodeId`] stays valid.
    ///
    /// ```
    /// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
    ///
    /// fn load(text: String) -> foresee::OwnedTree<TokenKind, RuleKind> {
    ///     parse_list_tree(&text).0.into_owned()
    /// }
    /// assert_eq!(load("one two".into()).root().children().count(), 2);
    /// ```
    #[must_use]
    pub fn into_owned(self) -> OwnedTree<T, R, S> {
        OwnedTree { source: self.source.to_owned(), storage: self.storage }
    }
}

impl<T, R, S: Text + ToOwned + ?Sized> OwnedTree<T, R, S> {
    /// As [`Tree::text`]. [`OwnedTree`] has an example.
    #[must_use]
    pub fn text(&self) -> &S {
        self.source.borrow()
    }

    /// As [`Tree::root`]. [`OwnedTree`] has an example.
    #[must_use]
    pub fn root(&self) -> Node<'_, '_, T, R, S> {
        self.storage.with(self.text()).root()
    }

    /// As [`Tree::tokens`]. [`OwnedTree`] has an example.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, '_, T, R, S>> + Clone {
        self.root().tokens()
    }

    /// As [`Tree::node_at`]. [`OwnedTree`] has an example.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Node<'_, '_, T, R, S> {
        self.storage.with(self.text()).node_at(offset)
    }

    /// As [`Tree::token_at`]. [`OwnedTree`] has an example.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, '_, T, R, S>> {
        self.storage.with(self.text()).token_at(offset)
    }

    /// As [`Tree::node`]. [`OwnedTree`] has an example.
    ///
    /// # Panics
    ///
    /// If this tree has no node with that id.
    #[must_use]
    pub fn node(&self, id: NodeId) -> Node<'_, '_, T, R, S> {
        self.storage.with(self.text()).by_id(id)
    }
}

impl<T, R, S: Text + ToOwned + ?Sized> Clone for OwnedTree<T, R, S> {
    fn clone(&self) -> Self {
        Self { source: self.text().to_owned(), storage: self.storage.clone() }
    }
}

/// Two trees are equal if they have the same text, tokens and nodes.
impl<T, R, S: Text + ToOwned + ?Sized> PartialEq for OwnedTree<T, R, S> {
    fn eq(&self, other: &Self) -> bool {
        self.text().bytes() == other.text().bytes() && self.storage.shape == other.storage.shape
    }
}

impl<T, R, S: Text + ToOwned + ?Sized> Eq for OwnedTree<T, R, S> {}

impl<T: Copy + Debug, R: Copy + Debug, S: Text + ToOwned + ?Sized> Display for OwnedTree<T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<T: Copy + Debug, R: Copy + Debug, S: Text + ToOwned + ?Sized> Debug for OwnedTree<T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

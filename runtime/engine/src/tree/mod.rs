//! Lossless syntax trees.

mod builder;
mod driver;
mod kinds;
mod outline;
mod owned;
mod parents;
pub(crate) mod searched;
mod shape;
mod tag;
pub mod views;
mod walk;

pub(crate) use builder::Builder;
pub(crate) use driver::TreeDriver;
pub use kinds::Kinds;
pub use owned::OwnedTree;
pub use walk::Walk;

use crate::Span;
use crate::source::Text;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, Range};
use parents::{LazyParents, Parents};
use shape::{NO_NODE, Shape};
use tag::Tag;

/// The longest text, and the most tokens or nodes, that a tree can hold.
pub(crate) const MOST_BYTES: usize = u32::MAX as usize;

/// A syntax tree that holds every byte of its text. `T` is the grammar's `TokenKind`, and `R` its
/// `RuleKind`. `S` is the type of the text: with `#![bytes]`, `[u8]`.
///
/// It takes 12 bytes for each token and node. `Display` prints it as an indented outline.
///
/// ```
/// foresee::grammar! {
///     #![tree]
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub list = "(" item* ")";
///     item = NAME;
/// }
/// // A broken text has a tree too.
/// let (tree, errors) = parse_list_tree("(one two");
/// assert_eq!((tree.text(), errors.len()), ("(one two", 1));
/// assert_eq!((tree.root().kind(), tree.root().children().count()), (RuleKind::List, 2));
/// println!("{tree}");
/// ```
pub struct Tree<'input, T: 'static, R: 'static, S: ?Sized = str> {
    source: &'input S,
    storage: Storage<T, R>,
}

/// A node of a [`Tree`]: a rule of the grammar, and the text that it matched. It is a `Copy` handle.
///
/// ```
/// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
///
/// let (tree, _) = parse_list_tree("one two");
/// let node = tree.root().children().last().unwrap();
/// assert_eq!((node.kind(), node.text(), node.span().range()), (RuleKind::Word, "two", 4..7));
/// assert_eq!(node.parent(), Some(tree.root()));
/// assert_eq!(tree.node(node.id()), node);
/// ```
pub struct Node<'tree, 'input, T: 'static, R: 'static, S: ?Sized = str> {
    tree: TreeRef<'tree, 'input, T, R, S>,
    index: u32,
    /// The leaf that it starts with.
    first: u32,
}

/// A token in a tree. Skipped and invalid text are tokens too.
///
/// ```
/// foresee::grammar! { #![tree] skip " "; token NAME = r"[a-z]+"; pub stmt = "let" NAME; }
///
/// let (tree, _) = parse_stmt_tree("let x");
/// let token = tree.token_at(4).unwrap();
/// assert_eq!((token.kind(), token.text(), token.span().range()), (TokenKind::Name, "x", 4..5));
/// assert_eq!(token.parent().kind(), RuleKind::Stmt);
/// ```
pub struct Token<'tree, 'input, T: 'static, R: 'static, S: ?Sized = str> {
    tree: TreeRef<'tree, 'input, T, R, S>,
    index: usize,
}

/// A child of a node, which is another node or a token. [`Node::elements`] gives these.
///
/// ```
/// foresee::grammar! { #![tree] pub list = "(" list* ")"; }
///
/// let (tree, _) = parse_list_tree("(())");
/// let inner = tree.root().elements().nth(1).unwrap();
/// assert!(matches!(inner, foresee::Element::Node(_)));
/// assert_eq!((inner.text(), inner.span().range()), ("()", 1..3));
/// ```
#[non_exhaustive]
pub enum Element<'tree, 'input, T: 'static, R: 'static, S: ?Sized = str> {
    /// Another node.
    Node(Node<'tree, 'input, T, R, S>),
    /// A token.
    Token(Token<'tree, 'input, T, R, S>),
}

/// Names a node of one tree, and of that tree's clones, without borrowing it. [`Node::id`] gives it.
///
/// ```
/// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
///
/// let (tree, _) = parse_list_tree("one three");
/// let lengths: std::collections::HashMap<_, _> =
///     tree.root().children().map(|word| (word.id(), word.text().len())).collect();
/// let (&id, _) = lengths.iter().max_by_key(|(_, length)| **length).unwrap();
/// assert_eq!(tree.node(id).text(), "three");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

/// All of a tree but its text.
struct Storage<T: 'static, R: 'static> {
    shape: Shape,
    kinds: Kinds<T, R>,
    parents: LazyParents,
}

/// What nodes and tokens know of their tree, whether that owns its text or borrows it.
struct TreeRef<'tree, 'input, T: 'static, R: 'static, S: ?Sized> {
    storage: &'tree Storage<T, R>,
    source: &'input S,
}

impl<T, R> Storage<T, R> {
    fn new(shape: Shape, kinds: Kinds<T, R>) -> Self {
        Self { parents: LazyParents::new(&shape), shape, kinds }
    }

    fn with<'input, S: ?Sized>(&self, source: &'input S) -> TreeRef<'_, 'input, T, R, S> {
        TreeRef { storage: self, source }
    }
}

impl<'input, T, R, S: Text + ?Sized> Tree<'input, T, R, S> {
    pub(crate) fn new(
        builder: Builder,
        source: &'input S,
        roots: &[u16],
        kinds: Kinds<T, R>,
    ) -> Self {
        Self { source, storage: Storage::new(builder.finish(roots, source.bytes().len()), kinds) }
    }

    /// The text that was parsed.
    ///
    /// [`Tree`] has an example.
    #[must_use]
    pub fn text(&self) -> &'input S {
        self.source
    }

    /// The node of the entry point. It covers all of the text, with any skipped text at its ends.
    ///
    /// ```
    /// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
    ///
    /// let (tree, _) = parse_list_tree(" one ");
    /// assert_eq!((tree.root().kind(), tree.root().text()), (RuleKind::List, " one "));
    /// ```
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, T, R, S> {
        self.storage.with(self.source).root()
    }

    /// Every token in order, skipped and invalid text included. Joined, they are the text.
    ///
    /// ```
    /// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
    ///
    /// let (tree, _) = parse_list_tree("one two");
    /// let texts: Vec<_> = tree.tokens().map(|token| token.text()).collect();
    /// assert_eq!(texts, ["one", " ", "two"]);
    /// ```
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, 'input, T, R, S>> + Clone {
        self.root().tokens()
    }

    /// The innermost node that holds the byte at this offset, or the root if none does.
    ///
    /// ```
    /// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
    ///
    /// let (tree, _) = parse_list_tree("one two");
    /// assert_eq!(tree.node_at(5).text(), "two");
    /// assert_eq!(tree.node_at(3), tree.root());
    /// ```
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Node<'_, 'input, T, R, S> {
        self.storage.with(self.source).node_at(offset)
    }

    /// The token that holds the byte at this offset.
    ///
    /// ```
    /// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
    ///
    /// let (tree, _) = parse_list_tree("one two");
    /// assert_eq!(tree.token_at(3).unwrap().kind(), TokenKind::Skipped);
    /// assert_eq!(tree.token_at(7), None);
    /// ```
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, 'input, T, R, S>> {
        self.storage.with(self.source).token_at(offset)
    }

    /// The node that has this id. An id from a different tree gives an arbitrary node, or panics.
    ///
    /// [`NodeId`] has an example.
    ///
    /// # Panics
    ///
    /// If this tree has no node with that id.
    #[must_use]
    pub fn node(&self, id: NodeId) -> Node<'_, 'input, T, R, S> {
        self.storage.with(self.source).by_id(id)
    }
}

impl<'tree, 'input, T, R, S: Text + ?Sized> TreeRef<'tree, 'input, T, R, S> {
    fn root(self) -> Node<'tree, 'input, T, R, S> {
        self.node((0, self.shape.leaves[0].outermost))
    }

    fn node_at(self, offset: usize) -> Node<'tree, 'input, T, R, S> {
        self.token_at(offset).map_or(self.root(), |token| token.parent())
    }

    fn token_at(self, offset: usize) -> Option<Token<'tree, 'input, T, R, S>> {
        let after = self.shape.leaves.partition_point(|leaf| leaf.start as usize <= offset);
        (offset < self.source.bytes().len()).then(|| Token { tree: self, index: after - 1 })
    }

    fn by_id(self, id: NodeId) -> Node<'tree, 'input, T, R, S> {
        self.by_index(id.0).expect("the id is that of a node in another tree")
    }

    fn by_index(self, index: u32) -> Option<Node<'tree, 'input, T, R, S>> {
        let &(first, _) = self.parents().of_nodes.get(index as usize)?;
        (first != NO_NODE).then_some(Node { tree: self, index, first })
    }

    fn parents(self) -> &'tree Parents {
        self.storage.parents.get(&self.storage.shape)
    }

    fn span(self, leaves: Range<usize>) -> Span {
        let all = &self.shape.leaves;
        let end = all.get(leaves.end).map_or(self.source.bytes().len(), |it| it.start as usize);
        Span { start: all[leaves.start].start as usize, end }
    }

    fn node(self, (first, index): (usize, u32)) -> Node<'tree, 'input, T, R, S> {
        Node { tree: self, index, first: first as u32 }
    }

    fn token(self, index: usize) -> Option<Token<'tree, 'input, T, R, S>> {
        (!self.shape.leaves[index].is_gap()).then_some(Token { tree: self, index })
    }
}

impl<T, R, S: ?Sized> Deref for TreeRef<'_, '_, T, R, S> {
    type Target = Storage<T, R>;

    fn deref(&self) -> &Storage<T, R> {
        self.storage
    }
}

impl<'tree, 'input, T, R, S: Text + ?Sized> Node<'tree, 'input, T, R, S> {
    /// Its rule, or the `#[node]` name of its alternative. Tokens that recovery skipped are in a node of
    /// the kind `RuleKind::Invalid`.
    ///
    /// [`Node`] has an example.
    #[must_use]
    pub fn kind(&self) -> R
    where
        R: Copy,
    {
        *self.tree.kinds.rule(self.tree.shape.node(self.index).kind)
    }

    /// The bytes from its first token to its last. Only the root includes skipped text at its ends.
    ///
    /// [`Node`] has an example.
    #[must_use]
    pub fn span(&self) -> Span {
        self.tree.span(self.leaves())
    }

    /// The text of its span.
    ///
    /// [`Node`] has an example.
    #[must_use]
    pub fn text(&self) -> &'input S {
        self.tree.source.part(self.span().range())
    }

    /// The nodes directly inside it.
    ///
    /// ```
    /// foresee::grammar! { #![tree] pub list = "(" list* ")"; }
    ///
    /// let (tree, _) = parse_list_tree("(()(()))");
    /// let texts: Vec<_> = tree.root().children().map(|node| node.text()).collect();
    /// assert_eq!(texts, ["()", "(())"]);
    /// ```
    pub fn children(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, T, R, S> {
        self.elements()
            .filter_map(|element| if let Element::Node(node) = element { Some(node) } else { None })
    }

    /// The nodes and the tokens directly inside it, including skipped text.
    ///
    /// ```
    /// foresee::grammar! { #![tree] pub list = "(" list* ")"; }
    ///
    /// let (tree, _) = parse_list_tree("(()(()))");
    /// let texts: Vec<_> = tree.root().elements().map(|element| element.text()).collect();
    /// assert_eq!(texts, ["(", "()", "(())", ")"]);
    /// ```
    pub fn elements(
        &self,
    ) -> impl Iterator<Item = Element<'tree, 'input, T, R, S>> + Clone + use<'tree, 'input, T, R, S>
    {
        let tree = self.tree;
        tree.storage.shape.children(self.first as usize, self.index).filter_map(move |child| {
            match child {
                (leaf, NO_NODE) => tree.token(leaf).map(Element::Token),
                _ => Some(Element::Node(tree.node(child))),
            }
        })
    }

    /// Every token inside it, at any depth. That includes skipped text, such as spaces and comments.
    ///
    /// ```
    /// foresee::grammar! { #![tree] pub list = "(" list* ")"; }
    ///
    /// let (tree, _) = parse_list_tree("(()(()))");
    /// let last = tree.root().children().last().unwrap();
    /// assert_eq!(last.tokens().count(), 4);
    /// ```
    pub fn tokens(
        &self,
    ) -> impl DoubleEndedIterator<Item = Token<'tree, 'input, T, R, S>>
    + Clone
    + use<'tree, 'input, T, R, S> {
        let tree = self.tree;
        self.leaves().filter_map(move |index| tree.token(index))
    }

    /// The node that contains it, or `None` for the root. The first call on a tree indexes the whole
    /// tree, and later calls take constant time.
    ///
    /// [`Node`] has an example.
    #[must_use]
    pub fn parent(&self) -> Option<Self> {
        self.tree.by_index(self.tree.parents().of_nodes[self.index as usize].1)
    }

    /// A small handle that borrows nothing. [`Tree::node`] gives the node back.
    ///
    /// [`NodeId`] has an example.
    #[must_use]
    pub fn id(&self) -> NodeId {
        NodeId(self.index)
    }

    fn leaves(&self) -> Range<usize> {
        let first = self.first as usize;
        first..first + self.tree.shape.length(self.index)
    }
}

impl<'tree, 'input, T, R, S: Text + ?Sized> Token<'tree, 'input, T, R, S> {
    /// Its kind. A soft keyword has the keyword's kind, even where it is used as a name.
    ///
    /// [`Token`] has an example.
    #[must_use]
    pub fn kind(&self) -> T
    where
        T: Copy,
    {
        *self.tree.kinds.token(self.tree.shape.leaves[self.index].kind)
    }

    /// The bytes that it covers.
    ///
    /// [`Token`] has an example.
    #[must_use]
    pub fn span(&self) -> Span {
        self.tree.span(self.index..self.index + 1)
    }

    /// The text of its span.
    ///
    /// [`Token`] has an example.
    #[must_use]
    pub fn text(&self) -> &'input S {
        self.tree.source.part(self.span().range())
    }

    /// The node that contains it. The first call on a tree indexes the whole tree, and later calls
    /// take constant time.
    ///
    /// [`Token`] has an example.
    #[must_use]
    pub fn parent(&self) -> Node<'tree, 'input, T, R, S> {
        self.tree.by_index(self.tree.parents().of_leaves[self.index]).unwrap_or(self.tree.root())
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
                core::ptr::eq(self.tree.storage, other.tree.storage) && self.index == other.index
            }
        }

        impl<T, R, S: Text + ?Sized> Eq for $handle<'_, '_, T, R, S> {}

        impl<T, R, S: Text + ?Sized> Hash for $handle<'_, '_, T, R, S> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.index.hash(state);
            }
        }
    )*};
}

handles!(Node, Token);

impl<T, R, S: ?Sized> Clone for Tree<'_, T, R, S> {
    fn clone(&self) -> Self {
        Self { source: self.source, storage: self.storage.clone() }
    }
}

/// Two trees are equal if they have the same text, tokens and nodes.
impl<T, R, S: Text + ?Sized> PartialEq for Tree<'_, T, R, S> {
    fn eq(&self, other: &Self) -> bool {
        self.source.bytes() == other.source.bytes() && self.storage.shape == other.storage.shape
    }
}

impl<T, R, S: Text + ?Sized> Eq for Tree<'_, T, R, S> {}

impl<T, R> Clone for Storage<T, R> {
    fn clone(&self) -> Self {
        Self::new(self.shape.clone(), self.kinds.clone())
    }
}

impl<T, R, S: ?Sized> Clone for TreeRef<'_, '_, T, R, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, R, S: ?Sized> Copy for TreeRef<'_, '_, T, R, S> {}

impl<'input, T, R, S: Text + ?Sized> Element<'_, 'input, T, R, S> {
    /// The bytes that the node or the token covers.
    ///
    /// [`Element`] has an example.
    #[must_use]
    pub fn span(&self) -> Span {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// The text of its span.
    ///
    /// [`Element`] has an example.
    #[must_use]
    pub fn text(&self) -> &'input S {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
        }
    }
}

impl<T, R, S: Text + ?Sized> Clone for Element<'_, '_, T, R, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, R, S: Text + ?Sized> Copy for Element<'_, '_, T, R, S> {}

impl<T, R, S: Text + ?Sized> PartialEq for Element<'_, '_, T, R, S> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Node(one), Self::Node(other)) => one == other,
            (Self::Token(one), Self::Token(other)) => one == other,
            _ => false,
        }
    }
}

impl<T, R, S: Text + ?Sized> Eq for Element<'_, '_, T, R, S> {}

impl<T, R, S: Text + ?Sized> Hash for Element<'_, '_, T, R, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Node(node) => node.hash(state),
            Self::Token(token) => token.hash(state),
        }
    }
}

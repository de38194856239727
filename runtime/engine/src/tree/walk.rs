//! Moving through a tree: down, up and sideways. Nothing here recurses.

use super::shape::NO_NODE;
use super::{Element, Node, Token};
use crate::source::Text;
use alloc::vec::Vec;
use core::iter::{from_fn, successors};

/// A step of [`Node::walk`]. A token is entered and then left at once.
///
/// ```
/// use foresee::Walk;
/// foresee::grammar! { #![tree] pub pair = "a" "b"; }
///
/// let (tree, _) = parse_pair_tree("ab");
/// let steps = tree.root().walk().map(|step| match step {
///     Walk::Enter(element) => format!("<{}>", element.text()),
///     Walk::Leave(element) => format!("</{}>", element.text()),
/// });
/// assert_eq!(steps.collect::<String>(), "<ab><a></a><b></b></ab>");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(clippy::exhaustive_enums, reason = "a walk has no third kind of step")]
pub enum Walk<E> {
    /// Before all that is inside it.
    Enter(E),
    /// After all that is inside it.
    Leave(E),
}

impl<'tree, 'input, T, R, S: Text + ?Sized> Node<'tree, 'input, T, R, S> {
    /// Enters and leaves this node, and each node and token inside it, in the order of the text. Its stack
    /// is on the heap, so a tree of any depth can be walked.
    ///
    /// ```
    /// use foresee::{Element, Walk};
    /// foresee::grammar! { #![tree] pub list = "(" list* ")"; }
    ///
    /// let (tree, _) = parse_list_tree("(()(()))");
    /// let (mut depth, mut deepest) = (0, 0);
    /// for step in tree.root().walk() {
    ///     match step {
    ///         Walk::Enter(Element::Node(_)) => depth += 1,
    ///         Walk::Leave(Element::Node(_)) => depth -= 1,
    ///         _ => deepest = deepest.max(depth),
    ///     }
    /// }
    /// assert_eq!(deepest, 3);
    /// ```
    pub fn walk(
        &self,
    ) -> impl Iterator<Item = Walk<Element<'tree, 'input, T, R, S>>> + Clone + use<'tree, 'input, T, R, S>
    {
        let (mut next, mut open) = (Some(Walk::Enter(Element::Node(*self))), Vec::new());
        from_fn(move || {
            let step = next?;
            match step {
                Walk::Enter(Element::Node(node)) => open.push((node, node.elements())),
                Walk::Enter(token) => {
                    next = Some(Walk::Leave(token));
                    return Some(step);
                }
                Walk::Leave(_) => {}
            }
            next = match open.last_mut().map(|(_, elements)| elements.next()) {
                Some(Some(element)) => Some(Walk::Enter(element)),
                _ => open.pop().map(|(node, _)| Walk::Leave(Element::Node(node))),
            };
            Some(step)
        })
    }

    /// This node and every node inside it, each before its children.
    ///
    /// ```
    /// foresee::grammar! { #![tree] pub list = "(" list* ")"; }
    ///
    /// let (tree, _) = parse_list_tree("(()(()))");
    /// let texts: Vec<_> = tree.root().descendants().map(|node| node.text()).collect();
    /// assert_eq!(texts, ["(()(()))", "()", "(())", "()"]);
    /// ```
    pub fn descendants(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, T, R, S> {
        let (tree, end) = (self.tree, self.leaves().end);
        // Each leaf heads the chain of the nodes that start with it.
        successors(Some(*self), move |node| match tree.shape.node(node.index).inner {
            NO_NODE => (node.first as usize + 1..end)
                .map(|leaf| (leaf, tree.shape.leaves[leaf].outermost))
                .find(|&(_, outermost)| outermost != NO_NODE)
                .map(|next| tree.node(next)),
            inner => Some(Self { index: inner, ..*node }),
        })
    }

    /// This node, its parent, and so on up to the root.
    ///
    /// ```
    /// foresee::grammar! { #![tree] pub list = "(" list* ")"; }
    ///
    /// let (tree, _) = parse_list_tree("(()(()))");
    /// let texts: Vec<_> = tree.node_at(4).ancestors().map(|node| node.text()).collect();
    /// assert_eq!(texts, ["()", "(())", "(()(()))"]);
    /// ```
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, T, R, S> {
        successors(Some(*self), Self::parent)
    }

    /// The next node that has the same parent. Tokens between them are skipped.
    ///
    /// ```
    /// foresee::grammar! { #![tree] pub list = word ** ","; word = r"[a-z]+"; }
    ///
    /// let (tree, _) = parse_list_tree("a,b,c");
    /// let middle = tree.node_at(2);
    /// assert_eq!(middle.next_sibling().unwrap().text(), "c");
    /// assert_eq!(middle.prev_sibling().unwrap().prev_sibling(), None);
    /// ```
    #[must_use]
    pub fn next_sibling(&self) -> Option<Self> {
        let later = self.leaves().end..self.parent()?.leaves().end;
        let mut heads = later.map(|leaf| (leaf, self.tree.shape.leaves[leaf].outermost));
        heads.find(|&(_, node)| node != NO_NODE).map(|it| self.tree.node(it))
    }

    /// The node before it that has the same parent.
    ///
    /// [`Node::next_sibling`] has an example.
    #[must_use]
    pub fn prev_sibling(&self) -> Option<Self> {
        let (parent, parents) = (self.parent()?, self.tree.parents());
        let mut earlier = parents.of_leaves[parent.first as usize..self.first as usize].iter();
        let inside = self.tree.by_index(*earlier.rfind(|&&node| node != parent.index)?)?;
        inside.ancestors().find(|node| parents.of_nodes[node.index as usize].1 == parent.index)
    }
}

impl<T, R, S: Text + ?Sized> Token<'_, '_, T, R, S> {
    /// The next token in the text, even if that is in another node. Skipped and invalid text are tokens too.
    ///
    /// ```
    /// foresee::grammar! { #![tree] skip " "; pub list = word*; word = r"[a-z]+"; }
    ///
    /// let (tree, _) = parse_list_tree("a b");
    /// let blank = tree.token_at(0).unwrap().next_token().unwrap();
    /// assert_eq!((blank.text(), blank.prev_token().unwrap().text()), (" ", "a"));
    /// ```
    #[must_use]
    pub fn next_token(&self) -> Option<Self> {
        (self.index + 1..self.tree.shape.leaves.len()).find_map(|leaf| self.tree.token(leaf))
    }

    /// The token before it in the text.
    ///
    /// [`Token::next_token`] has an example.
    #[must_use]
    pub fn prev_token(&self) -> Option<Self> {
        (0..self.index).rev().find_map(|leaf| self.tree.token(leaf))
    }
}

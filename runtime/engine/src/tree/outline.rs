//! A tree as text.

use super::{Element, Node, Token, Tree};
use crate::source::Text;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

/// A deeper line shows its depth as a number, so that the outline of a long chain stays linear in size.
const DEEPEST_INDENT: usize = 64;

impl<T: Copy + Debug, R: Copy + Debug, S: Text + ?Sized> Display for Tree<'_, T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<T: Copy + Debug, R: Copy + Debug, S: Text + ?Sized> Debug for Tree<'_, T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// An outline of the node: a line for it, and an indented one for each node and token inside it.
impl<T: Copy + Debug, R: Copy + Debug, S: Text + ?Sized> Display for Node<'_, '_, T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{self:?}")?;
        let mut open = Vec::from([self.elements()]);
        while let Some(elements) = open.last_mut() {
            let Some(element) = elements.next() else {
                open.pop();
                continue;
            };
            write!(f, "{:1$}", "", 2 * open.len().min(DEEPEST_INDENT))?;
            if open.len() > DEEPEST_INDENT {
                write!(f, "[{}] ", open.len())?;
            }
            writeln!(f, "{element:?}")?;
            if let Element::Node(node) = element {
                open.push(node.elements());
            }
        }
        Ok(())
    }
}

impl<T: Copy + Debug, R: Copy + Debug, S: Text + ?Sized> Debug for Element<'_, '_, T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Node(node) => Debug::fmt(node, f),
            Self::Token(token) => Debug::fmt(token, f),
        }
    }
}

impl<T, R: Copy + Debug, S: Text + ?Sized> Debug for Node<'_, '_, T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{:?} {:?}", self.kind(), self.span().range())
    }
}

impl<T: Copy + Debug, R, S: Text + ?Sized> Debug for Token<'_, '_, T, R, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{:?} {:?} ", self.kind(), self.span().range())?;
        self.text().write_quoted(f)
    }
}

//! How a parser picks an alternative.

use crate::lower::{PredicateId, TokenId};

/// A lookahead tree. It is right on valid input. On other input it may pick an alternative that
/// fails later, never one that loops; both back ends follow it to the letter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// The alternative with this index.
    Take(usize),
    /// A syntax error.
    Fail,
    /// Branches on the token `depth` places after the next one. The lists are sorted and disjoint,
    /// and name each kind that the lexer can yield, soft keywords and adjacent tokens included.
    Peek {
        depth: usize,
        branches: Vec<(Vec<TokenId>, Decision)>,
        otherwise: Box<Decision>,
    },
    Test {
        predicate: PredicateId,
        holds: Box<Decision>,
        otherwise: Box<Decision>,
    },
}

impl Decision {
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Take(_) | Self::Fail => Vec::new(),
            Self::Peek { branches, otherwise, .. } => {
                branches.iter().map(|(_, child)| child).chain([&**otherwise]).collect()
            }
            Self::Test { holds, otherwise, .. } => vec![holds, otherwise],
        }
    }

    /// The number of its nodes.
    pub fn size(&self) -> usize {
        1 + self.children().into_iter().map(Self::size).sum::<usize>()
    }

    /// The alternative at each leaf that takes one, repeats included.
    pub fn taken(&self) -> Vec<usize> {
        match self {
            Self::Take(alternative) => vec![*alternative],
            _ => self.children().into_iter().flat_map(Self::taken).collect(),
        }
    }

    /// The most tokens that it looks at.
    pub fn lookahead(&self) -> usize {
        let own = match self {
            Self::Peek { depth, .. } => depth + 1,
            _ => 0,
        };
        self.children().into_iter().map(Self::lookahead).fold(own, usize::max)
    }
}

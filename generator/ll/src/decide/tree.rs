//! How a parser picks an alternative.

use crate::collect::CollectVec;
use crate::lower::{PredicateId, RuleId, TokenId};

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
    /// The first of these alternatives that leads to a parse, found at run time.
    Search(Vec<usize>),
    /// `Take(0)` if a search finds that the tokens ahead start (with `false`, do not start) with a
    /// text of this rule, and else `Fail`.
    Ahead(RuleId, bool),
}

impl Decision {
    /// Without the branches that only repeat the default.
    pub fn peek(depth: usize, mut branches: Vec<(Vec<TokenId>, Self)>, otherwise: Self) -> Self {
        branches.retain(|(_, child)| *child != otherwise);
        if branches.is_empty() {
            return otherwise;
        }
        Self::Peek { depth, branches, otherwise: otherwise.into() }
    }

    pub fn first_of(alternatives: Vec<usize>) -> Self {
        match alternatives[..] {
            [] => Self::Fail,
            [only] => Self::Take(only),
            _ => Self::Search(alternatives),
        }
    }

    /// The same tree, in which these alternatives are searched after whatever a leaf takes.
    pub fn or_else(self, later: &[usize]) -> Self {
        let boxed = |child: Box<Self>| Box::new(child.or_else(later));
        match self {
            Self::Peek { depth, branches, otherwise } => {
                let branches = branches.into_iter().map(|(kinds, it)| (kinds, it.or_else(later)));
                Self::Peek { depth, branches: branches.collect_vec(), otherwise: boxed(otherwise) }
            }
            Self::Test { predicate, holds, otherwise } => {
                Self::Test { predicate, holds: boxed(holds), otherwise: boxed(otherwise) }
            }
            leaf => Self::first_of([&leaf.taken()[..], later].concat()),
        }
    }

    /// Where a token leads, if this looks at one.
    pub fn after(&self, kind: TokenId) -> &Self {
        let Self::Peek { branches, otherwise, .. } = self else { return self };
        let branch = branches.iter().find(|(kinds, _)| kinds.binary_search(&kind).is_ok());
        branch.map_or(otherwise, |(_, child)| child)
    }

    pub fn searches(&self) -> bool {
        matches!(self, Self::Search(_) | Self::Ahead(..))
            || self.children().into_iter().any(Self::searches)
    }

    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Take(_) | Self::Fail | Self::Search(_) | Self::Ahead(..) => Vec::new(),
            Self::Peek { branches, otherwise, .. } => {
                branches.iter().map(|(_, child)| child).chain([&**otherwise]).collect_vec()
            }
            Self::Test { holds, otherwise, .. } => vec![holds, otherwise],
        }
    }

    /// The number of its nodes, of which one with many tokens counts as several.
    pub fn size(&self) -> usize {
        let tokens = match self {
            Self::Peek { branches, .. } => branches.iter().map(|(kinds, _)| kinds.len()).sum(),
            _ => 0,
        };
        1 + tokens / 32 + self.children().into_iter().map(Self::size).sum::<usize>()
    }

    /// The alternatives that its leaves may take, repeats included.
    pub fn taken(&self) -> Vec<usize> {
        match self {
            Self::Take(alternative) => vec![*alternative],
            Self::Search(alternatives) => alternatives.clone(),
            Self::Ahead(..) => vec![0],
            _ => self.children().into_iter().concat_map(Self::taken).collect_vec(),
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

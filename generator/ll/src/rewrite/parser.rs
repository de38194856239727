//! The grammar after rewriting, with every decision made: what both back ends emit.

use crate::collect::CollectVec;
use crate::decide::Decision;
use crate::decide::examples::Derivation;
use crate::diagnostic::Location;
use crate::lower::{Grammar, NodeId, RuleId, Symbol, TypeId};
use crate::regular::LookaheadDfa;
use std::rc::Rc;

/// No rule is left recursive, and every rule is reachable. A `RuleId` here indexes `rules`; all
/// other ids are those of the lowered grammar, whose model of slots still holds. A marker that needs
/// its span is never delayed, and no action is delayed past another or past a predicate.
#[derive(Clone, Debug)]
pub struct Parser {
    pub rules: Vec<Rule>,
    /// The rule for each entry point of the lowered grammar. The end of input must follow it.
    pub entries: Vec<RuleId>,
    /// The most tokens that a decision looks at, and at least 1.
    pub lookahead: usize,
    /// For the rules' automata: 1 for each kind of token that opens a bracket, -1 if it closes one, else 0.
    pub brackets: Vec<i8>,
    pub rewrites: Vec<Rewrite>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// No two are the same.
    pub name: String,
    /// The written rule that this is, or is a part of.
    pub owner: NodeId,
    /// Where the first alternative that its decision searches among is written, if it searches.
    pub searched_at: Option<Location>,
    /// Whether a call of it counts towards `max_depth`, as written rules do. A rule that does not,
    /// called last in an alternative, is a jump: it uses no stack and keeps the least operator level.
    /// Any other plain call takes every level. All other recursion passes through a rule that counts.
    pub counted: bool,
    /// What each slot that it starts on holds, the lowest first.
    pub inherited: Vec<Option<TypeId>>,
    pub value: Option<TypeId>,
    pub alternatives: Vec<Vec<Symbol>>,
    pub decision: Decision,
    /// Settles many of the inputs on which the decision searches.
    pub dfa: Option<LookaheadDfa>,
    /// An input on which the decision searches, if one was looked for and found.
    pub example: Option<Rc<Derivation>>,
}

/// Something that was done to a written rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rewrite {
    pub rule: NodeId,
    pub kind: RewriteKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RewriteKind {
    Operators,
    LeftRecursion,
    /// The other rule was opened in this one, to reach a shared prefix.
    Opened(NodeId),
    Factored,
    SplitByContext,
    Preferred,
}

/// The tokens and rules among the symbols, as a grammar writes them.
pub fn spell(grammar: &Grammar, rules: &[Rule], symbols: &[Symbol]) -> String {
    let word = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => Some(grammar[token].written.as_str()),
        Symbol::Rule(rule) | Symbol::Operand(rule, _) => Some(rules[rule.index()].name.as_str()),
        _ => None,
    };
    let words = symbols.iter().filter_map(word).collect_vec();
    if words.is_empty() { "()".to_owned() } else { words.join(" ") }
}

impl Rule {
    /// Whether some valid input makes its decision search, apart from one too long for its automaton.
    pub fn is_searched(&self) -> bool {
        self.decision.searches() && self.dfa.as_ref().is_none_or(|dfa| !dfa.undecided.is_empty())
    }
}

impl Parser {
    pub fn searches(&self) -> bool {
        self.rules.iter().any(|rule| rule.decision.searches())
    }
}

impl std::ops::Index<RuleId> for Parser {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }
}

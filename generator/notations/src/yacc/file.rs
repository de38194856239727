//! What a yacc file says about its language.

use crate::bnf::spelling::Attribute;
use crate::diagnostic::Location;
use crate::syntax::{Fixity, Name};
use foresee_grammar::lower::TokenId;

/// `$end`, which a file may name by giving a token the number 0.
pub const END: TokenId = TokenId(0);
pub const ERROR: TokenId = TokenId(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TokenId),
    Nonterminal(usize),
}

#[derive(Debug, Default)]
pub struct File {
    pub terminals: Vec<Terminal>,
    pub nonterminals: Vec<Nonterminal>,
    /// In Bison's order, which settles reduce/reduce conflicts.
    pub productions: Vec<Production>,
    pub starts: Vec<usize>,
    pub expected: Expected,
    pub table: TableKind,
    pub is_glr: bool,
    /// The first `%dprec` or `%merge`.
    pub dynamic_choice: Option<Location>,
    /// `%define lr.keep-unreachable-state`, with which the conflicts of such states count.
    pub keeps_unreachable_states: bool,
}

impl File {
    pub fn nonterminal(&self, name: &str) -> Option<usize> {
        self.nonterminals.iter().position(|it| it.name.text == name)
    }

    /// As an input or a rule spells it.
    pub fn spelling(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(token) => &self.terminals[token.index()].spelling,
            Symbol::Nonterminal(index) => &self.nonterminals[index].name.text,
        }
    }

    /// Whether both sides stay of a conflict that precedence leaves. A GLR parser follows both, and
    /// foresee's own attributes are there to choose.
    pub fn keeps_conflicts(&self) -> bool {
        self.is_glr || self.productions.iter().any(|it| !it.attributes.is_empty())
    }
}

#[derive(Debug)]
pub struct Terminal {
    /// What stands for it in an input. No two that rules use are the same.
    pub spelling: String,
    pub precedence: Option<Precedence>,
}

#[derive(Clone, Copy, Debug)]
pub struct Precedence {
    /// A higher one binds tighter.
    pub level: u32,
    /// `%precedence` gives none.
    pub associativity: Option<Fixity>,
}

#[derive(Debug)]
pub struct Nonterminal {
    pub name: Name,
    /// Whether it is the empty rule that Bison makes of an action in the middle of another.
    pub is_midrule: bool,
}

#[derive(Debug)]
pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
    /// One for each symbol of the body.
    pub places: Vec<Location>,
    /// That of its `%prec`, or else of its last terminal.
    pub precedence: Option<Precedence>,
    pub expected: Expected,
    pub attributes: Vec<(Attribute, Location)>,
    pub location: Location,
}

/// The numbers of `%expect` and `%expect-rr`, and their places.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expected {
    pub shift_reduce: Option<(usize, Location)>,
    pub reduce_reduce: Option<(usize, Location)>,
}

/// `%define lr.type`
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableKind {
    #[default]
    Lalr,
    /// `canonical-lr`, or `ielr`, which parses the same.
    Lr1,
}

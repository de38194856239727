//! The lambda calculus, parsed into an arena. Names are interned, so a term outlives its text.

use bumpalo::Bump;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(usize);

#[derive(Debug, PartialEq, Eq)]
pub enum Term<'arena> {
    Variable(Symbol),
    Lambda(&'arena [Symbol], &'arena Term<'arena>),
    Apply(&'arena Term<'arena>, &'arena Term<'arena>),
}

/// The state of the parser, which several parses may share.
pub struct Store<'arena> {
    arena: &'arena Bump,
    symbols: HashMap<&'arena str, Symbol>,
    names: Vec<&'arena str>,
}

impl<'arena> Store<'arena> {
    pub fn new(arena: &'arena Bump) -> Self {
        Self { arena, symbols: HashMap::new(), names: Vec::new() }
    }

    pub fn name(&self, symbol: Symbol) -> &'arena str {
        self.names[symbol.0]
    }

    pub fn names(&self) -> &[&'arena str] {
        &self.names
    }

    fn intern(&mut self, name: &str) -> Symbol {
        self.symbols.get(name).copied().unwrap_or_else(|| {
            let (name, symbol) = (&*self.arena.alloc_str(name), Symbol(self.names.len()));
            self.symbols.insert(name, symbol);
            self.names.push(name);
            symbol
        })
    }
}

foresee::grammar! {
    #![generics('arena)]
    #![state(Store<'arena>)]

    skip r"\s+";
    #[name("a name")]
    token NAME = r"[a-z][a-z0-9_]*";

    pub term -> &'arena Term<'arena> =
        | ("λ" | "\\") names:symbol+ "." body:term => {
            state.arena.alloc(Term::Lambda(state.arena.alloc_slice_copy(&names), body))
        }
        | application;

    application -> &'arena Term<'arena> =
        | function:application argument:atom => { state.arena.alloc(Term::Apply(function, argument)) }
        | atom;

    atom -> &'arena Term<'arena> =
        | name:symbol => { state.arena.alloc(Term::Variable(name)) }
        | "(" term ")";

    symbol -> Symbol = name:NAME => { state.intern(name) };
}

//! A file and its start symbols in; the augmented grammar out, with the textbook's NULLABLE and FIRST.
//!
//! As in Bison, a production that derives no sentence is left out before anything else is done.

use super::file::{END, File, Symbol};
use crate::cursor::Read;
use crate::diagnostic::Diagnostic;
use foresee_grammar::analysis::token_set::{TokenSet, gather};

pub struct Analysis {
    /// Those of the file, then `$accept : start $end` for each start.
    pub bodies: Vec<Vec<Symbol>>,
    /// The index of the first `$accept` production.
    pub first_accept: usize,
    pub starts: Vec<usize>,
    pub terminals: usize,
    /// For each nonterminal, its productions that derive some sentence.
    pub productions: Vec<Vec<usize>>,
    pub is_nullable: Vec<bool>,
    first: Vec<TokenSet>,
}

impl Analysis {
    pub fn new(file: &File, starts: &[usize], diagnostics: &mut Vec<Diagnostic>) -> Read<Self> {
        let count = file.nonterminals.len();
        let needs = |with_terminals: bool| {
            let all = file.productions.iter().filter(move |it| {
                with_terminals || nonterminals(&it.body).count() == it.body.len()
            });
            all.map(|it| (it.head, nonterminals(&it.body).collect::<Vec<_>>())).collect::<Vec<_>>()
        };
        let is_productive = derivable(count, &needs(true));
        for (index, barren) in
            file.nonterminals.iter().enumerate().filter(|it| !is_productive[it.0])
        {
            let (name, location) = (&barren.name.text, barren.name.location);
            let message = format!("`{name}` derives nothing: no text is long enough");
            if starts.contains(&index) {
                let error = Diagnostic::error(location, message);
                return Err(error.help("add an alternative that ends the recursion"));
            }
            let warning = Diagnostic::warning(location, message);
            diagnostics
                .push(warning.note("as in Bison, the alternatives that need it are left out"));
        }
        let mut productions = vec![Vec::new(); count];
        for (index, production) in file.productions.iter().enumerate() {
            if nonterminals(&production.body).all(|it| is_productive[it]) {
                productions[production.head].push(index);
            }
        }
        let accept = |&start: &usize| vec![Symbol::Nonterminal(start), Symbol::Terminal(END)];
        let bodies = file.productions.iter().map(|it| it.body.clone());
        let mut analysis = Self {
            bodies: bodies.chain(starts.iter().map(accept)).collect(),
            first_accept: file.productions.len(),
            starts: starts.to_vec(),
            terminals: file.terminals.len(),
            productions,
            is_nullable: derivable(count, &needs(false)),
            first: vec![TokenSet::default(); count],
        };
        let mut corners = vec![Vec::new(); count];
        for (head, productions) in analysis.productions.iter().enumerate() {
            for &production in productions {
                for &symbol in &analysis.bodies[production] {
                    match symbol {
                        Symbol::Terminal(token) => analysis.first[head].insert(token),
                        Symbol::Nonterminal(corner) => corners[head].push(corner),
                    }
                    if !analysis.can_be_empty(symbol) {
                        break;
                    }
                }
            }
        }
        gather(&mut analysis.first, &corners);
        Ok(analysis)
    }

    pub fn can_be_empty(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(index) if self.is_nullable[index])
    }

    /// Adds FIRST of the symbols, and tells whether they can all be empty.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TokenSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Terminal(token) => set.insert(token),
                Symbol::Nonterminal(index) => set.add_all(&self.first[index]),
            }
            self.can_be_empty(symbol)
        })
    }
}

pub fn nonterminals(body: &[Symbol]) -> impl Iterator<Item = usize> {
    body.iter().filter_map(|symbol| match symbol {
        Symbol::Nonterminal(index) => Some(*index),
        Symbol::Terminal(_) => None,
    })
}

/// The least set of nodes that holds the head of each clause whose needs it holds (Horn satisfiability).
pub fn derivable(count: usize, clauses: &[(usize, impl AsRef<[usize]>)]) -> Vec<bool> {
    let (mut holds, mut waiting) = (vec![false; count], vec![Vec::new(); count]);
    let mut pending: Vec<_> = clauses.iter().map(|(head, needs)| (*head, needs.as_ref())).collect();
    while let Some((head, needs)) = pending.pop() {
        match needs.iter().position(|&need| !holds[need]) {
            Some(at) => waiting[needs[at]].push((head, &needs[at + 1..])),
            None => {
                holds[head] = true;
                pending.append(&mut waiting[head]);
            }
        }
    }
    holds
}

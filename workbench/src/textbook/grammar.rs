//! A context-free grammar as a textbook has it. It may be cyclic, or derive nothing.

use foresee_generator::notations::bnf::{self, spelling};
use foresee_generator::syntax::{self, ElementKind};
use std::collections::HashMap;

/// An index into [`Grammar::terminals`], or [`END`].
pub type Terminal = u32;
/// The end of input, written `$`.
pub const END: Terminal = Terminal::MAX;
pub type Word = Vec<Terminal>;
pub type Body = Vec<Symbol>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Rule(u32),
}

impl Symbol {
    pub fn of_rule(rule: usize) -> Self {
        Self::Rule(rule as u32)
    }

    pub fn rule(self) -> Option<usize> {
        match self {
            Self::Rule(rule) => Some(rule as usize),
            Self::Terminal(_) => None,
        }
    }
}

/// The rules that a body names.
pub fn rules_in(body: &[Symbol]) -> impl Iterator<Item = usize> {
    body.iter().filter_map(|symbol| symbol.rule())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Production {
    pub rule: usize,
    pub alternative: usize,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// Reads back as the head of a BNF rule. No two are the same.
    pub name: String,
    pub alternatives: Vec<Body>,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub terminals: Vec<String>,
    /// Each terminal as BNF writes it, in quotes where it must be.
    spellings: Vec<String>,
    pub rules: Vec<Rule>,
    /// The start rule, then any others that the end of input may follow.
    pub entries: Vec<usize>,
}

impl Grammar {
    pub fn new(terminals: Vec<String>, rules: Vec<Rule>, entries: Vec<usize>) -> Self {
        let spellings =
            spelling::terminals(&terminals, rules.iter().map(|rule| rule.name.as_str()));
        Self { terminals, spellings, rules, entries }
    }

    /// `None` unless it comes from a course file, and has only symbols in its alternatives.
    pub fn from_bnf(bnf: &syntax::Grammar) -> Option<Self> {
        let heads = bnf.rules.iter().enumerate().map(|(index, rule)| (&rule.name.text, index));
        let heads: HashMap<_, _> = bnf.is_textbook.then(|| heads.collect())?;
        let (mut terminals, mut indexes) = (Vec::new(), HashMap::new());
        let mut terminal = |text: &str| {
            Symbol::Terminal(*indexes.entry(text.to_owned()).or_insert_with(|| {
                terminals.push(text.to_owned());
                terminals.len() as Terminal - 1
            }))
        };
        let mut rules = Vec::new();
        for rule in &bnf.rules {
            let alternatives = rule.alternatives.iter().map(|alternative| {
                let kinds = alternative.elements.iter().map(|element| &element.kind);
                let symbols =
                    kinds.filter(|it| !matches!(it, ElementKind::Empty)).map(|kind| match kind {
                        ElementKind::Name(name) => heads.get(name).map(|&it| Symbol::of_rule(it)),
                        ElementKind::Literal(text) => Some(terminal(text)),
                        ElementKind::Error => Some(terminal("error")),
                        _ => None,
                    });
                symbols.collect()
            });
            let alternatives = alternatives.collect::<Option<_>>()?;
            rules.push(Rule { name: rule.name.text.clone(), alternatives });
        }
        let entries = (0..rules.len()).filter(|&rule| bnf.rules[rule].visibility.is_some());
        let entries: Vec<_> = entries.collect();
        (!entries.is_empty()).then(|| Self::new(terminals, rules, entries))
    }

    pub fn start(&self) -> usize {
        self.entries[0]
    }

    pub fn body(&self, production: Production) -> &[Symbol] {
        &self.rules[production.rule].alternatives[production.alternative]
    }

    pub fn alternatives(&self, rule: usize) -> impl Iterator<Item = (Production, &[Symbol])> {
        let bodies = self.rules[rule].alternatives.iter().enumerate();
        bodies.map(move |(alternative, body)| (Production { rule, alternative }, body.as_slice()))
    }

    pub fn productions(&self) -> impl Iterator<Item = (Production, &[Symbol])> {
        (0..self.rules.len()).flat_map(|rule| self.alternatives(rule))
    }

    /// For each rule, the productions and places where it stands.
    pub fn uses(&self) -> Vec<Vec<(Production, usize)>> {
        let mut uses = vec![Vec::new(); self.rules.len()];
        for (production, body) in self.productions() {
            for (place, symbol) in body.iter().enumerate() {
                if let Some(rule) = symbol.rule() {
                    uses[rule].push((production, place));
                }
            }
        }
        uses
    }

    /// The symbol with no quotes.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(END) => "$",
            Symbol::Terminal(terminal) => &self.terminals[terminal as usize],
            Symbol::Rule(rule) => &self.rules[rule as usize].name,
        }
    }

    /// The symbol as BNF writes it.
    pub fn spell(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) if terminal != END => &self.spellings[terminal as usize],
            _ => self.name(symbol),
        }
    }

    /// The terminal as it is shown where `$` may be the end of input.
    pub fn spell_ahead(&self, terminal: Terminal) -> &str {
        match self.spell(Symbol::Terminal(terminal)) {
            "$" if terminal != END => "'$'",
            spelling => spelling,
        }
    }

    /// Like [`Grammar::spell_ahead`], with no other quotes.
    pub fn name_ahead(&self, terminal: Terminal) -> &str {
        match self.name(Symbol::Terminal(terminal)) {
            "$" => self.spell_ahead(terminal),
            name => name,
        }
    }

    pub fn show_body(&self, body: &[Symbol]) -> String {
        spaced(body.iter().map(|&symbol| self.spell(symbol)))
    }

    pub fn show_word(&self, word: &[Terminal]) -> String {
        spaced(word.iter().map(|&terminal| self.spell(Symbol::Terminal(terminal))))
    }

    pub fn show_lookahead(&self, word: &[Terminal]) -> String {
        spaced(word.iter().map(|&terminal| self.spell_ahead(terminal)))
    }

    pub fn show_production(&self, production: Production) -> String {
        format!("{} -> {}", self.rules[production.rule].name, self.show_body(self.body(production)))
    }

    /// The rules' names, with commas between them.
    pub fn show_rules(&self, rules: &[usize]) -> String {
        rules.iter().map(|&rule| self.rules[rule].name.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// BNF with one line for each rule that has an alternative, the start rule first. Its terminals
    /// are quoted if they would be taken for another notation.
    pub fn to_bnf(&self) -> String {
        let text = self.lines();
        let read = bnf::read(&text, &bnf::Options::default(), &mut Vec::new());
        if read.is_some_and(|grammar| grammar.reading.is_none()) {
            return text;
        }
        let spellings = self.terminals.iter().map(|name| spelling::quote(name)).collect();
        Self { spellings, ..self.clone() }.lines()
    }

    fn lines(&self) -> String {
        let others = (0..self.rules.len()).filter(|&rule| rule != self.start());
        let rules = [self.start()].into_iter().chain(others).map(|rule| &self.rules[rule]);
        let lines = rules.filter(|rule| !rule.alternatives.is_empty()).map(|rule| {
            let bodies: Vec<_> =
                rule.alternatives.iter().map(|body| self.show_body(body)).collect();
            format!("{} -> {}\n", rule.name, bodies.join(" | "))
        });
        lines.collect()
    }
}

/// The symbols with spaces between them, or ε.
pub fn spaced<'a>(symbols: impl IntoIterator<Item = &'a str>) -> String {
    let symbols: Vec<_> = symbols.into_iter().collect();
    if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
}

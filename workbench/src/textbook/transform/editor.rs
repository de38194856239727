//! A grammar that is being changed, with a record of each production added or removed.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{Body, Grammar, Rule, Symbol, rules_in};
use crate::textbook::names::Names;
use std::collections::HashSet;

pub struct Change {
    pub reason: String,
    pub removed: Vec<String>,
    pub added: Vec<String>,
}

pub struct Editor<'a> {
    pub grammar: Grammar,
    pub budget: &'a Budget,
    pub names: Names,
    changes: Vec<Change>,
    /// For each rule, the given one that it is printed after.
    origins: Vec<usize>,
}

impl<'a> Editor<'a> {
    pub fn new(grammar: &Grammar, budget: &'a Budget) -> Self {
        let names =
            Names::new(grammar.rules.iter().map(|rule| &rule.name).chain(&grammar.terminals));
        let mut grammar = grammar.clone();
        grammar.entries.truncate(1);
        let origins = (0..grammar.rules.len()).collect();
        Self { grammar, budget, names, changes: Vec::new(), origins }
    }

    pub fn rule_count(&self) -> usize {
        self.grammar.rules.len()
    }

    pub fn name(&self, rule: usize) -> String {
        self.grammar.rules[rule].name.clone()
    }

    pub fn bodies(&self, rule: usize) -> &[Body] {
        &self.grammar.rules[rule].alternatives
    }

    /// One body after the other, paid for.
    pub fn join(&self, first: &[Symbol], second: &[Symbol]) -> Outcome<Body> {
        self.budget.store(first.len() + second.len())?;
        Ok([first, second].concat())
    }

    /// A rule with no alternative yet, to be printed after `origin`, or else last.
    pub fn add_rule(&mut self, name: String, origin: Option<usize>) -> usize {
        self.origins.push(origin.map_or(usize::MAX, |origin| self.origins[origin]));
        self.grammar.rules.push(Rule { name, alternatives: Vec::new() });
        self.rule_count() - 1
    }

    pub fn add_primed(&mut self, origin: usize) -> usize {
        let name = self.names.primed(&self.name(origin));
        self.add_rule(name, Some(origin))
    }

    pub fn add_numbered(&mut self, origin: usize) -> usize {
        let name = self.names.numbered(&self.name(origin));
        self.add_rule(name, Some(origin))
    }

    /// Replaces a rule's alternatives, keeping one of each. Changes with one reason are told together.
    pub fn set(&mut self, rule: usize, mut bodies: Vec<Body>, reason: String) -> Outcome {
        let mut kept = HashSet::new();
        bodies.retain(|body| kept.insert(body.clone()));
        let old = std::mem::replace(&mut self.grammar.rules[rule].alternatives, bodies);
        for body in old.iter().chain(self.bodies(rule)) {
            self.budget.store(2 * (Budget::ENTRY + body.len()))?;
        }
        let show = |body: &Body| format!("{} -> {}", self.name(rule), self.grammar.show_body(body));
        let mut known = HashSet::new();
        let removed = old.iter().filter(|&body| !known.insert(body) || !kept.contains(body));
        let removed: Vec<_> = removed.map(show).collect();
        let added: Vec<_> =
            self.bodies(rule).iter().filter(|body| !known.contains(body)).map(show).collect();
        match self.changes.last_mut() {
            Some(last) if last.reason == reason => {
                last.removed.extend(removed);
                last.added.extend(added);
            }
            _ if removed.is_empty() && added.is_empty() => {}
            _ => self.changes.push(Change { reason, removed, added }),
        }
        Ok(())
    }

    pub fn some_terminal(&mut self) -> Symbol {
        if self.grammar.terminals.is_empty() {
            let Grammar { rules, entries, .. } = self.grammar.clone();
            self.grammar = Grammar::new(vec![self.names.claim("a")], rules, entries);
        }
        Symbol::Terminal(0)
    }

    /// Drops the rules that have no alternative, and puts each new rule after its origin.
    pub fn finish(self) -> (Grammar, Vec<Change>) {
        let mut order: Vec<_> =
            (0..self.rule_count()).filter(|&rule| !self.bodies(rule).is_empty()).collect();
        order.sort_by_key(|&rule| (rule != self.grammar.start(), self.origins[rule]));
        let mut places = vec![0; self.rule_count()];
        order.iter().enumerate().for_each(|(place, &rule)| places[rule] = place);
        let mut rules: Vec<_> =
            order.iter().map(|&rule| self.grammar.rules[rule].clone()).collect();
        for symbol in rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten() {
            *symbol = symbol.rule().map_or(*symbol, |rule| Symbol::of_rule(places[rule]));
        }
        (Grammar::new(self.grammar.terminals, rules, vec![0]), self.changes)
    }

    pub fn is_used(&self, rule: usize) -> bool {
        self.grammar.productions().any(|(_, body)| rules_in(body).any(|used| used == rule))
    }
}

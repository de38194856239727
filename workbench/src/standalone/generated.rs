//! The generator's parser as plain productions and a table.
//!
//! In: its rewritten rules and their decisions. Out: a predictive parser that makes the same choices.
//! Precedence climbing passes a least level from call to call. Plain productions cannot, so a rule
//! gets a copy for each level at which it is called, as a textbook has `E`, `T` and `F`.
//! A `&x`, a `!x` or an `EOF` becomes a rule that derives ε, and has an entry only where the test holds.

use super::predictive::Predictive;
use super::table::{self, Choice};
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{Body, END, Grammar, Rule, Symbol, Terminal};
use crate::textbook::lowered::{self, Plain};
use crate::textbook::names::Names;
use foresee_generator::decide::Decision;
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::lower::{self, TokenId};
use foresee_generator::pipeline::Compiled;
use foresee_generator::rewrite::Parser;
use std::collections::{HashMap, HashSet};

/// `None` if the generator has refused the grammar, or searches in it. `diagnostics` then says why.
pub fn predictive(
    compiled: &Compiled,
    diagnostics: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Outcome<Option<Predictive>> {
    let (lowered, Some(parser)) = (&compiled.grammar, &compiled.parser) else { return Ok(None) };
    let Plain { grammar: plain, terminals } = lowered::rewritten(lowered, parser);
    let tokens: HashMap<_, _> = terminals.into_iter().map(|(token, it)| (it, token)).collect();
    let copies = Copies::new(parser, &plain, budget)?;
    let mut called = copies.all.iter().filter_map(|copy| parser.rules.get(copy.call.rule));
    if let Some(rule) = called.find(|rule| !only_peeks(&rule.decision)) {
        let owner = &lowered[rule.owner];
        let message =
            format!("no fixed lookahead decides `{}`, which `--standalone` needs", owner.name);
        let error = Diagnostic::error(owner.location, message);
        diagnostics.push(error.help("`foresee check` shows an input for each searched decision"));
        return Ok(None);
    }
    let choose = |rule: usize, prefix: &[Terminal], fitting: &[usize]| {
        let copy = &copies.all[rule];
        // The rules after the parser's list the tokens that may stand for one.
        let Some(original) = parser.rules.get(copy.call.rule) else {
            return table::the_only_one(fitting);
        };
        match follow(&original.decision, prefix, &tokens) {
            Choice::Take(taken) => copy.outcomes[taken].map_or(Choice::Fail, Choice::Take),
            other => other,
        }
    };
    let grammar = copies.grammar(&plain);
    let rows = table::rows(&grammar, &choose, budget)?;
    let is_forced = copies.all.iter().map(RuleCopy::is_forced).collect();
    let mut productions = lowered.rules.iter().flat_map(|rule| &rule.productions);
    let mut remarks = Vec::new();
    if productions.any(|it| it.prefer.is_some() || it.operator.is_some()) {
        remarks
            .push("Where two alternatives fit, the attributes in the grammar say which is taken.");
    }
    if copies.all.iter().any(|copy| copy.call.is_test) {
        remarks.push("A rule that derives only the empty string tests the tokens ahead, as the\ngrammar does with `&`, `!` or `EOF`.");
    }
    Ok(Some(Predictive { remarks, ..Predictive::pruned(&grammar, rows, is_forced) }))
}

fn only_peeks(decision: &Decision) -> bool {
    matches!(decision, Decision::Take(_) | Decision::Fail | Decision::Peek { .. })
        && decision.children().into_iter().all(only_peeks)
}

fn follow(
    mut decision: &Decision,
    prefix: &[Terminal],
    tokens: &HashMap<Terminal, TokenId>,
) -> Choice {
    while let Decision::Peek { depth, .. } = decision {
        let Some(next) = prefix.get(*depth).or(prefix.last().filter(|&&last| last == END)) else {
            return Choice::LookFurther;
        };
        decision = decision.after(tokens.get(next).copied().unwrap_or(TokenId::EOF));
    }
    if let Decision::Take(taken) = *decision { Choice::Take(taken) } else { Choice::Fail }
}

/// A rule, with what precedence climbing knows when it is called.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Call {
    rule: usize,
    /// The least level of an operator that it takes. Levels count from 1.
    least: u32,
    /// The group of the non-associative operator that has just ended.
    sealed: Option<u32>,
    /// Whether it only looks ahead.
    is_test: bool,
}

impl Call {
    fn plain(rule: usize) -> Self {
        Self { rule, least: 1, sealed: None, is_test: false }
    }
}

struct RuleCopy {
    call: Call,
    bodies: Vec<Body>,
    /// For each of the original's alternatives, its index in `bodies`, or `None` for a syntax error.
    outcomes: Vec<Option<usize>>,
}

impl RuleCopy {
    fn is_forced(&self) -> bool {
        self.bodies.len() == 1 && !self.call.is_test && !self.outcomes.contains(&None)
    }
}

struct Copies {
    /// By original rule, so that the copies of one stand together.
    all: Vec<RuleCopy>,
    start: usize,
}

impl Copies {
    fn new(parser: &Parser, plain: &Grammar, budget: &Budget) -> Outcome<Self> {
        let calls = vec![Call::plain(plain.start())];
        let indexes = HashMap::from([(calls[0], 0)]);
        let mut copier = Copier { parser, plain, has_levels: has_levels(parser), calls, indexes };
        let mut all = Vec::new();
        while let Some(&call) = copier.calls.get(all.len()) {
            let bodies = &plain.rules[call.rule].alternatives;
            bodies.iter().try_for_each(|body| budget.store(body.len()))?;
            all.push(copier.copy(call));
        }
        // A loop above the highest level does nothing, and needs no call.
        let is_idle: Vec<_> =
            all.iter().map(|it| it.is_forced() && it.bodies[0].is_empty()).collect();
        all.sort_by_key(|copy| copy.call);
        let sorted: Vec<_> = all.iter().map(|copy| copy.call).collect();
        let index = |rule: usize| sorted.partition_point(|&it| it < copier.calls[rule]);
        for body in all.iter_mut().flat_map(|copy| &mut copy.bodies) {
            body.retain(|symbol| symbol.rule().is_none_or(|rule| !is_idle[rule]));
            for symbol in body {
                *symbol = symbol.rule().map_or(*symbol, |rule| Symbol::of_rule(index(rule)));
            }
        }
        Ok(Self { all, start: index(0) })
    }

    /// A copy is named after its rule and its level: `E2`, `E2'`.
    fn grammar(&self, plain: &Grammar) -> Grammar {
        let mut names = Names::new(plain.rules.iter().map(|it| &it.name).chain(&plain.terminals));
        let mut last = None;
        let rules = self.all.iter().map(|RuleCopy { call, bodies, .. }| {
            let original = &plain.rules[call.rule].name;
            let (stem, primes) = original.split_at(original.trim_end_matches('\'').len());
            let name = match last.replace(call.rule) != Some(call.rule) && call.least == 1 {
                true => original.clone(),
                false => names.claim(&format!("{stem}{}{primes}", call.least)),
            };
            Rule { name, alternatives: bodies.clone() }
        });
        let rules = rules.collect();
        Grammar::new(plain.terminals.clone(), rules, vec![self.start])
    }
}

struct Copier<'a> {
    parser: &'a Parser,
    plain: &'a Grammar,
    has_levels: Vec<bool>,
    /// In the order in which they are found, which is also how the bodies number them.
    calls: Vec<Call>,
    indexes: HashMap<Call, usize>,
}

impl Copier<'_> {
    fn copy(&mut self, call: Call) -> RuleCopy {
        if call.is_test {
            return RuleCopy { call, bodies: vec![Body::new()], outcomes: vec![Some(0)] };
        }
        let (plain, rule) = (self.plain, self.parser.rules.get(call.rule));
        let all = plain.alternatives(call.rule).map(|(production, body)| match rule {
            Some(rule) => self.body(call, &rule.alternatives[production.alternative], body),
            None => Some(body.to_vec()),
        });
        let all = Vec::from_iter(all);
        let mut seen = HashSet::new();
        let mut bodies =
            Vec::from_iter(all.iter().flatten().filter(|&it| seen.insert(it)).cloned());
        bodies.sort_by_key(Vec::is_empty);
        let outcomes =
            all.iter().map(|body| bodies.iter().position(|it| Some(it) == body.as_ref()));
        RuleCopy { call, outcomes: outcomes.collect(), bodies }
    }

    /// `plain` has a symbol for each token and each call among the `symbols`.
    fn body(&mut self, call: Call, symbols: &[lower::Symbol], plain: &[Symbol]) -> Option<Body> {
        let (mut body, mut sealed, mut plain) = (Body::new(), call.sealed, plain.iter());
        for (index, symbol) in symbols.iter().enumerate() {
            let least = match *symbol {
                lower::Symbol::Level(level) if level < call.least => break,
                lower::Symbol::Unsealed(group) if sealed == Some(group) => return None,
                lower::Symbol::Seal(group) => {
                    sealed = Some(group);
                    continue;
                }
                lower::Symbol::Ahead(rule, _) => {
                    body.push(self.call(Call { is_test: true, ..Call::plain(rule.index()) }));
                    continue;
                }
                lower::Symbol::Operand(_, least) => least,
                _ if index + 1 == symbols.len() && jump(self.parser, symbols).is_some() => {
                    call.least
                }
                lower::Symbol::Token(_) | lower::Symbol::Rule(_) => 1,
                _ => continue,
            };
            let (symbol, sealed) = (*plain.next()?, sealed.take());
            body.push(
                symbol
                    .rule()
                    .map_or(symbol, |rule| self.call(Call { least, sealed, ..Call::plain(rule) })),
            );
        }
        Some(body)
    }

    fn call(&mut self, call: Call) -> Symbol {
        let has_levels = self.has_levels.get(call.rule) == Some(&true);
        let call = if has_levels || call.is_test { call } else { Call::plain(call.rule) };
        Symbol::of_rule(*self.indexes.entry(call).or_insert_with(|| {
            self.calls.push(call);
            self.calls.len() - 1
        }))
    }
}

/// The rule at the end of an alternative that goes on at the same least level.
fn jump(parser: &Parser, symbols: &[lower::Symbol]) -> Option<usize> {
    match symbols.last() {
        Some(lower::Symbol::Rule(rule)) if !parser.rules[rule.index()].counted => {
            Some(rule.index())
        }
        _ => None,
    }
}

/// For each rule, whether the least level matters to it.
fn has_levels(parser: &Parser) -> Vec<bool> {
    let mut has = vec![false; parser.rules.len()];
    loop {
        let known = has.clone();
        for (index, rule) in parser.rules.iter().enumerate() {
            has[index] = rule.alternatives.iter().any(|symbols| {
                symbols.iter().any(|symbol| matches!(symbol, lower::Symbol::Level(_)))
                    || jump(parser, symbols).is_some_and(|next| has[next])
            });
        }
        if has == known {
            return has;
        }
    }
}

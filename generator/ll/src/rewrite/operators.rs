//! Turns operator attributes into precedence climbing:
//!
//! ```text
//! E = E "+" E | "-" E | x        E    = "-" Operand(E, 2) Loop | x Loop
//!                                Loop = Level(1) "+" Operand(E, 2) Loop | ε
//! ```

use super::draft::Draft;
use super::parser::RewriteKind;
use crate::analysis::productions::{Alternative, Origin, Role, Rule, reads};
use crate::collect::CollectVec;
use crate::lower::{RuleId, Symbol, operator_symbols};
use crate::sorted::SortedMap;
use crate::syntax::{Fixity, Operator};

/// A level as written, renumbered without gaps.
#[derive(Clone, Copy)]
struct Level {
    binary: u32,
    postfix: u32,
    /// The least level in the operand of a prefix operator.
    under_prefix: u32,
    next: u32,
    group: u32,
}

impl Level {
    /// The level at which the loop takes such an operator.
    fn own(self, fixity: Fixity) -> Option<u32> {
        match fixity {
            Fixity::Left | Fixity::Nonassoc | Fixity::Right => Some(self.binary),
            Fixity::Postfix => Some(self.postfix),
            Fixity::Prefix => None,
        }
    }
}

pub fn expand(draft: &mut Draft) {
    let mut groups = 0;
    for (id, rule) in draft.grammar.rules.iter().enumerate() {
        let operators = rule.productions.iter().map(|production| production.operator).collect_vec();
        // Postfix operators alone compete for no operand: they are plain left recursion.
        if operators.iter().flattened().any(|operator| operator.fixity != Fixity::Postfix) {
            expand_rule(draft, RuleId::new(id), &operators, &levels(&operators, &mut groups));
        }
    }
}

/// Within one level, `-a + b` is `(-a) + b`, `-a ^ b` is `-(a ^ b)`, and `-a!` is `-(a!)`.
fn levels(operators: &[Option<Operator>], groups: &mut u32) -> SortedMap<u32, Level> {
    let mut fixities: SortedMap<u32, Vec<Fixity>> = SortedMap::default();
    for operator in operators.iter().flattened() {
        fixities.get_or_default(operator.level).push(operator.fixity);
    }
    let mut next = 1;
    let number = |(written, here): (u32, Vec<Fixity>)| {
        let binary = next;
        let leans_left = here.contains(&Fixity::Left) || here.contains(&Fixity::Nonassoc);
        let has_both_unary = here.contains(&Fixity::Prefix) && here.contains(&Fixity::Postfix);
        let postfix = binary + u32::from(leans_left && has_both_unary);
        next = postfix + 1;
        *groups += 1;
        (
            written,
            Level {
                binary,
                postfix,
                under_prefix: binary + u32::from(leans_left),
                next,
                group: *groups,
            },
        )
    };
    fixities.into_iter().map(number).collect()
}

/// Whether `longer` reads all that `shorter` does, and then more.
fn goes_on(longer: &Alternative, shorter: &Alternative) -> bool {
    let mut rest = longer.symbols.iter().filter(|&&symbol| reads(symbol));
    let mut shared = shorter.symbols.iter().filter(|&&symbol| reads(symbol));
    shared.all(|symbol| rest.next() == Some(symbol)) && rest.next().is_some()
}

fn expand_rule(
    draft: &mut Draft,
    rule: RuleId,
    operators: &[Option<Operator>],
    levels: &SortedMap<u32, Level>,
) {
    let part = draft.part_of(rule, "operators", vec![draft.productions[rule].value]);
    let operator_loop = draft.add(Rule { role: Role::OperatorLoop, ..part });
    let (mut operands, mut steps) = (Vec::new(), Vec::new());
    let mut written = draft.definition(rule).to_vec();
    for (alternative, production) in written.iter_mut().zip(&draft.grammar[rule].productions) {
        if let Some(symbols) = operator_symbols(draft.grammar, rule, production) {
            alternative.symbols = symbols;
        }
    }
    let lowest =
        operators.iter().flattened().filter_map(|it| levels[&it.level].own(it.fixity)).min();
    for (mut alternative, operator) in written.iter().cloned().zip(operators) {
        let Some(Operator { fixity, level, .. }) = *operator else {
            operands.push(alternative.then(&[Symbol::Rule(operator_loop)]));
            continue;
        };
        let level = levels[&level];
        let own = level.own(fixity);
        let least_in_operand = match fixity {
            Fixity::Left | Fixity::Nonassoc => Some(level.next),
            Fixity::Right => Some(level.binary),
            Fixity::Prefix => Some(level.under_prefix),
            Fixity::Postfix => None,
        };
        // An operand that takes every operator is a plain call, and leaves none for a loop after it.
        // Only in that form can `"if" e` be factored with `"if" e "else" e`.
        let is_plain = least_in_operand.is_some_and(|least| lowest.is_none_or(|it| least <= it))
            && written.iter().any(|other| goes_on(other, &alternative));
        let last = alternative.symbols.iter_mut().rfind(|symbol| reads(**symbol));
        if let (Some(least), Some(last)) = (least_in_operand.filter(|_| !is_plain), last) {
            *last = Symbol::Operand(rule, least);
        }
        if fixity == Fixity::Nonassoc {
            alternative.symbols.insert(1, Symbol::Unsealed(level.group));
            alternative = alternative.then(&[Symbol::Seal(level.group)]);
        }
        if let Some(own) = own {
            alternative.symbols[0] = Symbol::Level(own);
        }
        let side = if own.is_some() { &mut steps } else { &mut operands };
        side.push(if is_plain {
            alternative
        } else {
            alternative.then(&[Symbol::Rule(operator_loop)])
        });
    }
    steps.push(Alternative::plain(Vec::new(), Origin::End(rule)));
    draft.define(rule, operands);
    draft.define(operator_loop, steps);
    draft.productions[rule].role = Role::Operands(operator_loop);
    draft.note(rule, RewriteKind::Operators);
}

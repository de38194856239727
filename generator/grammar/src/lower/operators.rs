//! Checks that each operator has the shape that its attribute promises.

use super::{Grammar, RuleId, Symbol, TokenId};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::sorted::SortedMap;
use crate::syntax::{Fixity, Operator};

pub fn check(grammar: &Grammar, id: RuleId, diagnostics: &mut Vec<Diagnostic>) {
    let rule = &grammar[id];
    let mut binary_levels: SortedMap<u32, Operator> = SortedMap::default();
    for production in &rule.productions {
        let Some(operator) = production.operator else { continue };
        let reading = production
            .symbols
            .iter()
            .filter(|it| matches!(it, Symbol::Token(_) | Symbol::Rule(_)))
            .collect_vec();
        let (own, name) = (Symbol::Rule(id), &rule.written);
        let ends = (production.symbols[0] == own, reading.last() == Some(&&own));
        let (wanted, shape) = match operator.fixity {
            Fixity::Prefix => ((false, true), format!("\"-\" {name}")),
            Fixity::Postfix => ((true, false), format!("{name} \"!\"")),
            Fixity::Left | Fixity::Right | Fixity::Nonassoc => {
                ((true, true), format!("{name} \"+\" {name}"))
            }
        };
        if (ends != wanted || reading.len() < 2)
            && !reading.contains(&&Symbol::Token(TokenId::INVALID))
        {
            let place = match wanted {
                (true, true) => "at both ends",
                (true, false) => "at its start, and not at its end",
                _ => "at its end, and not at its start",
            };
            let message = format!("a `{}` operator needs `{name}` {place}", operator.fixity.name());
            let help = match unwrapped(grammar, id, &production.symbols, wanted) {
                Some((body, outside)) => {
                    let attribute = format!("#[{}({})]", operator.fixity.name(), operator.level);
                    let help = format!(
                        "an operand cannot stand inside another rule or a template: write `{attribute} {body}`"
                    );
                    if outside.is_empty() {
                        help
                    } else {
                        format!(
                            "{help}, and move `{outside}` to the alternatives that are no operators"
                        )
                    }
                }
                None => format!("its shape is like `{shape}`"),
            };
            diagnostics.push(Diagnostic::error(production.location, message).help(help));
        }
        if wanted == (true, true) {
            let first = *binary_levels.get_or_insert_with(operator.level, || operator);
            if first.fixity != operator.fixity {
                let (one, other) = (first.fixity.name(), operator.fixity.name());
                let error = Diagnostic::error(
                    operator.location,
                    format!("level {} is both `{one}` and `{other}`", operator.level),
                );
                diagnostics.push(error.also(first.location, format!("`{one}` here")).help(
                    "operators of one level group the same way; give one of them another level",
                ));
            }
        }
    }
}

/// The operator as it would read with the rules at its ends written out, if it then has `own` at the wanted
/// ends. Also gives what those rules have outside the operands.
fn unwrapped(
    grammar: &Grammar,
    own: RuleId,
    symbols: &[Symbol],
    wanted: (bool, bool),
) -> Option<(String, String)> {
    const MOST_UNFOLDED: usize = 8;
    let reads = |it: &Symbol| matches!(it, Symbol::Token(_) | Symbol::Rule(_));
    let mut body = symbols.iter().copied().filter(reads).collect_vec();
    let mut has_changed = false;
    for round in 0..MOST_UNFOLDED {
        let at = if round % 2 == 0 { 0 } else { body.len().saturating_sub(1) };
        if let Some(&Symbol::Rule(rule)) = body.get(at)
            && let [only] = &grammar[rule].productions[..]
            && rule != own
            && only.symbols.iter().any(|&it| it == Symbol::Rule(own) || round < 2)
        {
            crate::collect::replace(
                &mut body,
                at..at + 1,
                only.symbols.iter().copied().filter(reads),
            );
            has_changed = true;
        }
    }
    let is_own = |symbol: &Symbol| *symbol == Symbol::Rule(own);
    let first = if wanted.0 { body.iter().position(is_own)? } else { 0 };
    let last = if wanted.1 { body.iter().rposition(is_own)? } else { body.len().checked_sub(1)? };
    let text = |symbols: &[Symbol]| {
        let word = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => grammar[token].written.as_str(),
            Symbol::Rule(rule) => grammar[rule].written.as_str(),
            _ => "",
        };
        symbols.iter().map(word).collect_vec().join(" ")
    };
    let fits = has_changed && first < last && (is_own(&body[first]), is_own(&body[last])) == wanted;
    // A wrapper such as `sp<e>` has the same around each operand, and that goes with neither.
    let (before, after) = (&body[..first], body.get(last + 1..)?);
    let inside = body.get(first + 1..last)?;
    let inside = inside.strip_prefix(after).filter(|it| !it.is_empty()).unwrap_or(inside);
    let inside = inside.strip_suffix(before).filter(|it| !it.is_empty()).unwrap_or(inside);
    fits.then(|| {
        (
            text(&[&body[first..=first], inside, &body[last..=last]].concat()),
            text(&[before, after].concat()),
        )
    })
}

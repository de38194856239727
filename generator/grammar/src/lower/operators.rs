//! Finds the operands of each operator, and checks that it has the shape that its attribute promises.

use super::{Grammar, Production, RuleId, Symbol, TokenId, reads};
use crate::collect::{self, CollectVec};
use crate::diagnostic::Diagnostic;
use crate::sorted::SortedMap;
use crate::syntax::{Fixity, Operator};

/// The most rules inside each other that are written out to reach an operand.
const MOST_UNFOLDED: usize = 8;

/// Whether it has an operand at its start, and at its end.
fn operand_ends(fixity: Fixity) -> (bool, bool) {
    (fixity != Fixity::Prefix, fixity != Fixity::Postfix)
}

/// The symbols of an operator of the rule `own`, with that rule at the ends that its fixity needs.
///
/// An operand may stand at that end of a template or of another rule with one alternative, which is then
/// written out. Its marker stays, so values and trees are as written. `None` if it has another shape.
pub fn operator_symbols(
    grammar: &Grammar,
    own: RuleId,
    production: &Production,
) -> Option<Vec<Symbol>> {
    let (wanted, operand) = (operand_ends(production.operator?.fixity), Symbol::Rule(own));
    let mut symbols = production.symbols.clone();
    for _ in 0..2 * MOST_UNFOLDED {
        let last = symbols.iter().rposition(|&it| reads(it))?;
        let ends = (symbols[0] == operand, symbols[last] == operand);
        let at = match (ends, wanted) {
            ((false, _), (true, _)) => 0,
            ((_, false), (_, true)) => last,
            _ => {
                return (ends == wanted && symbols[..last].iter().any(|&it| reads(it)))
                    .then_some(symbols);
            }
        };
        let Symbol::Rule(inner) = symbols[at] else { return None };
        let [only @ Production { operator: None, prefer: None, .. }] =
            &grammar[inner].productions[..]
        else {
            return None;
        };
        collect::replace(&mut symbols, at..at + 1, only.symbols.iter().copied());
    }
    None
}

/// Moves the attribute of a rule with one alternative to each alternative that is only a use of that rule,
/// and holds its operands. So `binary<O> = #[left(1)] e O e;` makes operators of `e`.
pub fn pass_to_users(grammar: &mut Grammar, inner: RuleId) {
    let [only] = &mut grammar.rules[inner.index()].productions[..] else { return };
    let Some(operator) = only.operator.take() else { return };
    let mut is_passed = false;
    for user in 0..grammar.rules.len() {
        for at in 0..grammar.rules[user].productions.len() {
            let production = &grammar.rules[user].productions[at];
            let mut read = production.symbols.iter().copied().filter(|&it| reads(it));
            let is_use = read.next() == Some(Symbol::Rule(inner)) && read.next().is_none();
            if !is_use || production.operator.is_some() {
                continue;
            }
            let marked = Production { operator: Some(operator), ..production.clone() };
            if operator_symbols(grammar, RuleId::new(user), &marked).is_some() {
                grammar.rules[user].productions[at] = marked;
                is_passed = true;
            }
        }
    }
    if !is_passed {
        grammar.rules[inner.index()].productions[0].operator = Some(operator);
    }
}

pub fn check(grammar: &Grammar, id: RuleId, diagnostics: &mut Vec<Diagnostic>) {
    let rule = &grammar[id];
    let mut binary_levels: SortedMap<u32, Operator> = SortedMap::default();
    for production in &rule.productions {
        let Some(operator) = production.operator else { continue };
        let (name, wanted) = (&rule.written, operand_ends(operator.fixity));
        if operator_symbols(grammar, id, production).is_none()
            && !production.symbols.contains(&Symbol::Token(TokenId::INVALID))
        {
            let shape = match operator.fixity {
                Fixity::Prefix => format!("\"-\" {name}"),
                Fixity::Postfix => format!("{name} \"!\""),
                _ => format!("{name} \"+\" {name}"),
            };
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
                        "nothing may stand outside an operand, even in another rule or a template: write `{attribute} {body}`"
                    );
                    if outside.is_empty() {
                        help
                    } else {
                        format!(
                            "{help}, and move `{outside}` to the alternatives that are no operators"
                        )
                    }
                }
                None if rule.productions.len() == 1
                    && !production.symbols.contains(&Symbol::Rule(id)) =>
                {
                    format!("move the attribute to the alternative that uses `{name}`")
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
    let mut body = symbols.iter().copied().filter(|&it| reads(it)).collect_vec();
    let mut has_changed = false;
    for round in 0..MOST_UNFOLDED {
        let at = if round % 2 == 0 { 0 } else { body.len().saturating_sub(1) };
        if let Some(&Symbol::Rule(rule)) = body.get(at)
            && let [only] = &grammar[rule].productions[..]
            && rule != own
            && only.symbols.iter().any(|&it| it == Symbol::Rule(own) || round < 2)
        {
            collect::replace(
                &mut body,
                at..at + 1,
                only.symbols.iter().copied().filter(|&it| reads(it)),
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

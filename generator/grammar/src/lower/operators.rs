//! Checks that each operator has the shape that its attribute promises.

use super::{Rule, RuleId, Symbol, TokenId};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::sorted::SortedMap;
use crate::syntax::{Fixity, Operator};

pub fn check(id: RuleId, rule: &Rule, diagnostics: &mut Vec<Diagnostic>) {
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
            diagnostics.push(
                Diagnostic::error(production.location, message)
                    .help(format!("its shape is like `{shape}`")),
            );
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

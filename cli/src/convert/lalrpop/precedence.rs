//! Removes each `#[precedence]` and `#[assoc]`.
//!
//! To lalrpop they stand for a rule for each level. Where operator attributes accept exactly the same
//! sentences, the rule gets those. Any other is written out as lalrpop does it.

use super::file::{
    Alternative, Binding, Comments, File, Item, Kind, Read, Rule, Side, Symbol, edit, flatten,
};
use super::names::Unique;
use foresee_generator::diagnostic::Diagnostic;
use std::collections::BTreeSet;

pub fn apply(file: &mut File) -> Read<()> {
    let mut names = Unique::of(file.rules().map(|it| it.name.clone()));
    for item in std::mem::take(&mut file.items) {
        match item {
            Item::Rule(mut rule)
                if rule.alternatives.iter().any(|it| it.level.is_some() || it.side.is_some()) =>
            {
                let levels = inherit(&mut rule)?;
                let rules = match operators(&rule, &levels) {
                    Some(operators) => {
                        rule.alternatives
                            .iter_mut()
                            .zip(operators)
                            .for_each(|(it, new)| it.operator = new);
                        vec![rule]
                    }
                    None => by_level(&rule, &levels, &mut names)?,
                };
                file.items.extend(rules.into_iter().map(Item::Rule));
            }
            other => file.items.push(other),
        }
    }
    Ok(())
}

/// Gives each alternative a level and a side. Returns the levels, the tightest first.
fn inherit(rule: &mut Rule) -> Read<Vec<u32>> {
    if !rule.parameters.is_empty() {
        let error = Diagnostic::error(rule.location, "a macro cannot have levels of precedence");
        return Err(error.help("write a macro for each level"));
    }
    let (mut level, mut side, mut is_conditional) = (None, None, false);
    for alternative in &mut rule.alternatives {
        if alternative.level.is_some() {
            (level, side, is_conditional) = (alternative.level, Some(Side::All), false);
        } else if level.is_none() || is_conditional {
            let error = Diagnostic::error(alternative.location, "this alternative needs a level");
            return Err(error
                .note("it can take one only from an earlier alternative that has no `#[cfg]`")
                .help("put `#[precedence(level=\"…\")]` before it"));
        }
        is_conditional |= !alternative.conditions.is_empty()
            && (alternative.level.is_some() || alternative.side.is_some());
        side = alternative.side.or(side);
        (alternative.level, alternative.side) = (level, side);
    }
    let levels = BTreeSet::from_iter(rule.alternatives.iter().filter_map(|it| it.level));
    let is_misplaced =
        |it: &&Alternative| it.level == levels.first().copied() && it.side != Some(Side::All);
    if let Some(alternative) = rule.alternatives.iter().find(is_misplaced) {
        let error =
            Diagnostic::error(alternative.location, "the tightest level cannot have a side");
        return Err(error.help("remove its `#[assoc]`, or give the operands a lower level"));
    }
    Ok(Vec::from_iter(levels))
}

fn is_own(symbol: &Symbol, rule: &Rule) -> bool {
    matches!(&symbol.kind, Kind::Rule(name, _) if *name == rule.name)
}

/// The attribute of each alternative, if attributes can say what the levels do.
fn operators(rule: &Rule, levels: &[u32]) -> Option<Vec<Option<String>>> {
    let mut fixities = Vec::new();
    for alternative in &rule.alternatives {
        let rank = levels.binary_search(&alternative.level?).ok()?;
        let start = alternative.symbols.iter().take_while(|it| it.is_location()).count();
        let end =
            alternative.symbols.iter().rposition(|it| !it.is_location()).map_or(start, |it| it + 1);
        let symbols = &alternative.symbols[start..end];
        let count = flatten(symbols).into_iter().filter(|it| is_own(it, rule)).count();
        let ends =
            [symbols.first(), symbols.last()].map(|it| it.is_some_and(|it| is_own(it, rule)));
        let fixity = match (count, ends, alternative.side?) {
            (0, ..) if rank == 0 => None,
            // The span of an operand would hide it.
            _ if symbols.iter().any(Symbol::is_location) => return None,
            (2, [true, true], Side::Left) => Some("left"),
            (2, [true, true], Side::Right) => Some("right"),
            (2, [true, true], Side::None) => Some("nonassoc"),
            (_, _, Side::None) => return None,
            (1, [false, true], _) => Some("prefix"),
            (1, [true, false], _) => Some("postfix"),
            _ => return None,
        };
        fixities.push(fixity.map(|it| (rank, it)));
    }
    let kinds = Vec::from_iter(BTreeSet::from_iter(fixities.iter().flatten().copied()));
    // With attributes, a looser unary operator may stand inside the operand of a tighter one.
    let is_exact = kinds.windows(2).all(|it| it[0].0 < it[1].0 && !it[1].1.ends_with("fix"));
    let attribute = |(rank, fixity)| format!("#[{fixity}({})]", levels.len() - rank);
    is_exact.then(|| fixities.into_iter().map(|it| it.map(attribute)).collect())
}

/// The loosest comes first, and has the rule's name.
fn by_level(rule: &Rule, levels: &[u32], names: &mut Unique) -> Read<Vec<Rule>> {
    let mut rules = Vec::<Rule>::new();
    let head = Rule { alternatives: Vec::new(), ..rule.clone() };
    for level in levels {
        let mut new = head.clone();
        if Some(level) != levels.last() {
            new.name = names.take(&format!("{}{level}", rule.name));
            new.visibility = None;
            new.comments = Comments { before: vec![String::new()], after: None };
        }
        let tighter = rules.last().map(|it| it.name.clone());
        new.alternatives
            .extend(rule.alternatives.iter().filter(|it| it.level == Some(*level)).cloned());
        for Alternative { symbols, side, .. } in &mut new.alternatives {
            let count = flatten(symbols).into_iter().filter(|it| is_own(it, rule)).count();
            let mut seen = 0;
            edit(symbols, &mut |symbol| {
                if is_own(symbol, rule) {
                    seen += 1;
                    let stays = match *side {
                        Some(Side::Left) => seen == 1,
                        Some(Side::Right) => seen == count,
                        other => other == Some(Side::All),
                    };
                    let name = tighter.as_ref().filter(|_| !stays).unwrap_or(&new.name);
                    symbol.kind = Kind::Rule(name.clone(), Vec::new());
                }
                Ok(())
            })?;
        }
        new.alternatives.extend(tighter.map(|name| {
            let (kind, location) = (Kind::Rule(name, Vec::new()), rule.location);
            Alternative::of(vec![Symbol { kind, binding: Binding::None, location }], location)
        }));
        rules.push(new);
    }
    rules.reverse();
    Ok(rules)
}

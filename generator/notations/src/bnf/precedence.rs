//! What yacc's `%left`, `%right`, `%nonassoc` and `%prec` decide, as operators and preferences.

use crate::syntax::{
    Alternative, Element, ElementKind, Fixity, Operator, Prefer, PreferKind, Rule,
};
use std::collections::HashMap;

/// A higher number binds tighter. `%precedence` gives no fixity.
type Level = (u32, Option<Fixity>);

#[derive(Default)]
pub struct Levels<'a> {
    pub of_tokens: HashMap<&'a str, Level>,
    /// `%expect`: the author is content that yacc shifts.
    pub expects_conflicts: bool,
}

impl Levels<'_> {
    fn of(&self, element: &Element) -> Option<Level> {
        let ElementKind::Literal(text) = &element.kind else { return None };
        self.of_tokens.get(text.as_str()).copied()
    }

    /// That of its `%prec`, or else of its last terminal that has one.
    fn of_alternative(&self, alternative: &Alternative, stated: Option<&str>) -> Option<Level> {
        match stated {
            Some(token) => self.of_tokens.get(token).copied(),
            None => alternative.elements.iter().rev().find_map(|it| self.of(it)),
        }
    }
}

/// `stated` has the `%prec` of each alternative.
pub fn apply(rule: &mut Rule, stated: &[Option<&str>], levels: &Levels) {
    let name = &rule.name.text;
    let is_own = |it: &Element| matches!(&it.kind, ElementKind::Name(other) if other == name);
    let ends = |it: &Alternative| match &it.elements[..] {
        [first, .., last] => (is_own(first), is_own(last)),
        _ => (false, false),
    };
    let has_operators = rule.alternatives.iter().any(|it| ends(it).0)
        && rule.alternatives.iter().any(|it| ends(it).1);
    for (alternative, &stated) in rule.alternatives.iter_mut().zip(stated).filter(|_| has_operators)
    {
        let (own, location) = (levels.of_alternative(alternative, stated), alternative.location);
        // A unary operator stands beside the binary ones of its level, on the side that they group to.
        let beside = |(level, fixity): Level, tighter| {
            if fixity == Some(tighter) { 4 * level + 1 } else { 4 * level - 1 }
        };
        let operator = match ends(alternative) {
            (true, true) => own.and_then(|(level, fixity)| Some((fixity?, 4 * level))),
            (false, true) => own.map(|it| (Fixity::Prefix, beside(it, Fixity::Left))),
            (true, false) => levels
                .of(&alternative.elements[1])
                .map(|it| (Fixity::Postfix, beside(it, Fixity::Right))),
            (false, false) => None,
        };
        let operator = operator.map(|(fixity, level)| Operator { fixity, level, location });
        alternative.operator = alternative.operator.or(operator);
    }

    // The dangling else: where one alternative goes on after another ends, yacc may shift.
    let mut preferred = Vec::new();
    for (short, &stated) in
        rule.alternatives.iter().zip(stated).filter(|(it, _)| ends(it) == (false, true))
    {
        for (index, long) in rule.alternatives.iter().enumerate() {
            let Some(next) = long.elements.get(short.elements.len()) else { continue };
            let shifts = match levels.of(next).zip(levels.of_alternative(short, stated)) {
                Some(((next, fixity), (own, _))) => {
                    next > own || next == own && fixity == Some(Fixity::Right)
                }
                None => levels.expects_conflicts,
            };
            if shifts && short.elements.iter().zip(&long.elements).all(is_same) {
                preferred.push(index);
            }
        }
    }
    for index in preferred {
        let long = &mut rule.alternatives[index];
        long.prefer.get_or_insert(Prefer { kind: PreferKind::Plain, location: long.location });
    }
}

fn is_same((one, other): (&Element, &Element)) -> bool {
    match (&one.kind, &other.kind) {
        (ElementKind::Name(one), ElementKind::Name(other))
        | (ElementKind::Literal(one), ElementKind::Literal(other)) => one == other,
        _ => false,
    }
}

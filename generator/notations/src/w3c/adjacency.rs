//! Rules over tokens in, the same out, with no skipped text inside those marked `/* ws: explicit */`.
//!
//! Every token of such a rule but its first becomes adjacent (`~token`), and so does the first token of
//! each rule that it calls. A rule that is also called where text may be skipped gets a second copy.

use crate::derives::Derives;
use crate::expr::{Expr, Kind};
use crate::rules::Rules;
use crate::syntax::Name;
use std::collections::{BTreeSet, HashMap};

pub fn apply(rules: &mut Rules, is_explicit: &[bool]) {
    if !is_explicit.contains(&true) {
        return;
    }
    let written = rules.all.clone();
    let bodies = || written.iter().map(|(name, body)| (name.text.as_str(), body));
    let mut joiner = Joiner {
        indexes: bodies().map(|(name, _)| name).zip(0..).collect(),
        nullable: Derives::empty_text(bodies()),
        pending: vec![(0, false)],
        copies: HashMap::new(),
    };
    // Each rule with whether its first token is adjacent, for all the ways in which it is called.
    let mut forms = BTreeSet::new();
    let mut others = (0..written.len()).filter({
        let called = BTreeSet::from_iter(rules.calls().concat());
        move |rule| !called.contains(rule)
    });
    while let Some((rule, is_adjacent)) =
        joiner.pending.pop().or_else(|| Some((others.next()?, false)))
    {
        if forms.insert((rule, is_adjacent)) {
            joiner.join(&written[rule].1, is_adjacent, is_explicit[rule]);
        }
    }
    for &(rule, _) in forms.iter().filter(|it| it.1 && forms.contains(&(it.0, false))) {
        let mut name = format!("{}_adjacent", written[rule].0.text);
        while joiner.indexes.contains_key(name.as_str()) {
            name.push('_');
        }
        joiner.copies.insert(rule, name);
    }
    for (rule, is_adjacent) in forms {
        let body = joiner.join(&written[rule].1, is_adjacent, is_explicit[rule]);
        match joiner.copies.get(&rule).filter(|_| is_adjacent) {
            Some(text) => rules.all.push((Name { text: text.clone(), ..written[rule].0 }, body)),
            None => rules.all[rule].1 = body,
        }
    }
}

struct Joiner<'a> {
    indexes: HashMap<&'a str, usize>,
    nullable: Derives<'a>,
    /// The calls that were met, each with whether it is adjacent.
    pending: Vec<(usize, bool)>,
    /// The name of the adjacent form of a rule that has both.
    copies: HashMap<usize, String>,
}

impl Joiner<'_> {
    /// `first` says whether its first token is adjacent, and `rest` whether the others are. Where a
    /// token may be either, text may be skipped before it.
    fn join(&mut self, expr: &Expr, first: bool, rest: bool) -> Expr {
        let location = expr.location;
        let kind = match &expr.kind {
            Kind::Name(name) if self.indexes.contains_key(name.as_str()) => {
                let rule = self.indexes[name.as_str()];
                self.pending.push((rule, first));
                Kind::Name(self.copies.get(&rule).filter(|_| first).unwrap_or(name).clone())
            }
            Kind::Name(_) | Kind::Text { .. } | Kind::Set(_) if first => {
                Kind::Adjacent(Box::new(expr.clone()))
            }
            Kind::Choice(all) => {
                Kind::Choice(all.iter().map(|it| self.join(it, first, rest)).collect())
            }
            Kind::Sequence(all) => {
                let (mut parts, mut next) = (Vec::new(), first);
                for part in all {
                    parts.push(self.join(part, next, rest));
                    next = rest && (next || !self.nullable.holds_for(part));
                }
                Kind::Sequence(parts)
            }
            Kind::Repeat { item, least, most, .. } if first == rest || *most == Some(1) => {
                Kind::repeat(self.join(item, first, rest), *least, *most)
            }
            Kind::Repeat { item, least, .. } => {
                let more = Kind::repeat(self.join(item, rest, rest), 0, None).at(location);
                let some = Kind::Sequence(vec![self.join(item, first, rest), more]);
                if *least == 0 { Kind::repeat(some.at(location), 0, Some(1)) } else { some }
            }
            other => other.clone(),
        };
        kind.at(location)
    }
}

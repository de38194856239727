//! Which rules derive a text of some sort, such as the empty one.

use super::expr::{Expr, Kind};
use crate::hash::{Map, Set};

pub struct Derives<'a> {
    pub bodies: Map<&'a str, &'a Expr>,
    rules: Set<&'a str>,
    /// Whether such a text may hold characters and tokens.
    may_read: bool,
}

impl<'a> Derives<'a> {
    pub fn empty_text(rules: impl Iterator<Item = (&'a str, &'a Expr)>) -> Self {
        Self::new(rules.collect(), false)
    }

    pub fn any_text(rules: impl Iterator<Item = (&'a str, &'a Expr)>) -> Self {
        Self::new(rules.collect(), true)
    }

    fn new(bodies: Map<&'a str, &'a Expr>, may_read: bool) -> Self {
        let mut all = Self { bodies, rules: Set::default(), may_read };
        let mut users: Map<&str, Vec<&str>> = Map::default();
        for (&user, body) in all.bodies.iter() {
            body.visit(&mut |part| {
                part.name().into_iter().for_each(|name| users.entry(name).or_default().push(user));
            });
        }
        let mut pending: Vec<_> = all.bodies.keys().copied().collect();
        while let Some(name) = pending.pop() {
            if !all.rules.contains(name) && all.holds_for(all.bodies[name]) {
                all.rules.insert(name);
                pending.extend(users.get(name).into_iter().flatten());
            }
        }
        all
    }

    pub fn holds_for(&self, expr: &Expr) -> bool {
        match &expr.kind {
            Kind::Name(name) if self.bodies.contains_key(name.as_str()) => {
                self.rules.contains(name.as_str())
            }
            Kind::Sequence(parts) => parts.iter().all(|part| self.holds_for(part)),
            Kind::Choice(parts) => parts.iter().any(|part| self.holds_for(part)),
            Kind::Repeat { item, least, .. } => *least == 0 || self.holds_for(item),
            Kind::Labelled(_, item) => self.holds_for(item),
            _ => self.may_read,
        }
    }
}

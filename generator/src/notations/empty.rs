//! Takes the empty text out of an expression, since a token and a round of a loop must read something.

use super::expr::{Expr, Kind};
use crate::diagnostic::Diagnostic;
use crate::hash::{Map, Set};
use crate::limits::{MAX_EXPANSION, MAX_GROUPS};

pub struct Emptiness<'a> {
    bodies: Map<&'a str, &'a Expr>,
    nullable: Set<&'a str>,
    /// How many parts have been copied so far.
    copied: usize,
}

impl<'a> Emptiness<'a> {
    pub fn new(rules: impl Iterator<Item = (&'a str, &'a Expr)>) -> Self {
        let mut all = Self { bodies: rules.collect(), nullable: Set::default(), copied: 0 };
        let mut users: Map<&str, Vec<&str>> = Map::default();
        for (&user, body) in all.bodies.iter() {
            body.visit(&mut |part| {
                part.name().into_iter().for_each(|name| users.entry(name).or_default().push(user));
            });
        }
        let mut pending: Vec<_> = all.bodies.keys().copied().collect();
        while let Some(name) = pending.pop() {
            if !all.nullable.contains(name) && all.can_be_empty(all.bodies[name]) {
                all.nullable.insert(name);
                pending.extend(users.get(name).into_iter().flatten());
            }
        }
        all
    }

    pub fn can_be_empty(&self, expr: &Expr) -> bool {
        match &expr.kind {
            Kind::Name(name) => self.nullable.contains(name.as_str()),
            Kind::Sequence(parts) => parts.iter().all(|part| self.can_be_empty(part)),
            Kind::Choice(parts) => parts.iter().any(|part| self.can_be_empty(part)),
            Kind::Repeat { item, least, .. } => *least == 0 || self.can_be_empty(item),
            Kind::Labelled(_, item) => self.can_be_empty(item),
            _ => false,
        }
    }

    /// All its texts but the empty one, if it has others. A rule that can be empty is written out.
    /// `depth` counts how far that has gone.
    pub fn remove(&mut self, expr: &Expr, depth: usize) -> Result<Option<Expr>, Diagnostic> {
        let location = expr.location;
        if !self.can_be_empty(expr) {
            return Ok(Some(expr.clone()));
        }
        expr.visit(&mut |_| self.copied += expr.parts().len().max(1));
        if depth > MAX_GROUPS || self.copied > 10 * MAX_EXPANSION {
            let error = Diagnostic::error(location, "this can be empty, but must read something");
            return Err(error.help("write it so that it takes at least one character"));
        }
        let mut ways = Vec::new();
        match &expr.kind {
            Kind::Name(name) => return self.remove(self.bodies[name.as_str()], depth + 1),
            Kind::Repeat { most: Some(0), .. } => {}
            Kind::Repeat { item, most, is_lazy, .. } => {
                ways.extend(self.remove(item, depth + 1)?.map(|item| match most {
                    Some(1) => item,
                    _ => {
                        let item = Box::new(item);
                        Kind::Repeat { item, least: 1, most: *most, is_lazy: *is_lazy }.at(location)
                    }
                }));
            }
            Kind::Sequence(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let Some(first) = self.remove(part, depth + 1)? else { continue };
                    let row = [first].into_iter().chain(parts[index + 1..].iter().cloned());
                    ways.push(Kind::sequence(row.collect()).at(location));
                }
            }
            _ => {
                for part in expr.parts() {
                    ways.extend(self.remove(part, depth + 1)?);
                }
            }
        }
        Ok((!ways.is_empty()).then(|| Kind::choice(ways).at(location)))
    }
}

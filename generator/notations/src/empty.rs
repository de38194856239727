//! Takes the empty text out of an expression, since a token and a round of a loop must read something.

use super::derives::Derives;
use super::expr::{Expr, Kind};
use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_EXPANSION, MAX_GROUPS};

pub struct Emptiness<'a> {
    nullable: Derives<'a>,
    /// How many parts have been copied so far.
    copied: usize,
}

impl<'a> Emptiness<'a> {
    pub fn new(rules: impl Iterator<Item = (&'a str, &'a Expr)>) -> Self {
        Self { nullable: Derives::empty_text(rules), copied: 0 }
    }

    pub fn can_be_empty(&self, expr: &Expr) -> bool {
        self.nullable.holds_for(expr)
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
            Kind::Name(name) => return self.remove(self.nullable.bodies[name.as_str()], depth + 1),
            // All around it can be empty too, so a lazy loop stops before its first round.
            Kind::Repeat { is_lazy: true, .. } => {}
            Kind::Repeat { item, most, .. } => {
                ways.extend(self.remove(item, depth + 1)?.map(|item| match most {
                    Some(1) => item,
                    _ => Kind::repeat(item, 1, *most).at(location),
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

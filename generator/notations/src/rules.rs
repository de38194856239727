//! The rules of a standard's notation (ABNF, W3C or ISO EBNF) in, rules of a grammar out.

use super::cursor::Read;
use super::difference::{Failure, Subtractor};
use super::empty::Emptiness;
use super::expr::{Expr, Kind, Set};
use super::{elements, regex};
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{ElementKind, Grammar, Name};
use std::collections::{HashMap, HashSet};

/// The first rule is the start.
#[derive(Default)]
pub struct Rules {
    pub all: Vec<(Name, Expr)>,
    /// As [`Grammar::gaps`]. They become rules at the end.
    pub gaps: Vec<(Name, Diagnostic)>,
}

impl Rules {
    pub fn bodies(&self) -> impl Iterator<Item = (&str, &Expr)> {
        self.all.iter().map(|(name, body)| (name.text.as_str(), body))
    }

    /// For each rule, those that it names.
    pub fn calls(&self) -> Vec<Vec<usize>> {
        let indexes: HashMap<_, _> = self.bodies().map(|(name, _)| name).zip(0..).collect();
        let calls = self.all.iter().map(|(_, body)| {
            let mut called = Vec::new();
            body.visit(&mut |part| called.extend(part.name().and_then(|it| indexes.get(it))));
            called
        });
        calls.collect()
    }

    /// A gap is a part that cannot be parsed, such as ABNF's prose. This gives the name of a placeholder
    /// rule for it. Its error is reported only if an entry point reaches that rule.
    pub fn gap(&mut self, error: Diagnostic) -> Kind {
        // No notation lets a name start so.
        let text = format!("_unparsed_{}", self.gaps.len() + 1);
        self.gaps.push((Name { text: text.clone(), location: error.labels[0].location }, error));
        Kind::Name(text)
    }

    /// The errors of the gaps that these rules lead to.
    pub fn gaps_from(&self, roots: impl IntoIterator<Item = usize>) -> Vec<Diagnostic> {
        let mut named = HashSet::new();
        for ((_, body), is_reached) in self.all.iter().zip(reached(&self.calls(), roots)) {
            body.visit(&mut |part| named.extend(part.name().filter(|_| is_reached)));
        }
        let gaps = self.gaps.iter().filter(|(name, _)| named.contains(name.text.as_str()));
        gaps.map(|(_, error)| error.clone()).collect()
    }

    /// Replaces each `a - b` with an expression for what is left, or else with a gap.
    pub fn subtract(&mut self) {
        let (written, called) = (self.all.clone(), HashSet::<_>::from_iter(self.calls().concat()));
        let mut subtractor = Subtractor::new(written.iter().map(|it| (&*it.0.text, &it.1)));
        for (index, (_, body)) in written.iter().enumerate() {
            let mut body = body.clone();
            self.subtract_in(&mut body, !called.contains(&index), &mut subtractor);
            self.all[index].1 = body;
        }
    }

    /// `is_whole` says that the expression always spans the whole input.
    fn subtract_in(&mut self, expr: &mut Expr, is_whole: bool, subtractor: &mut Subtractor) {
        let location = expr.location;
        let Kind::Except(operands) = &mut expr.kind else {
            let parts = expr.parts_mut().iter_mut();
            return parts.for_each(|part| self.subtract_in(part, false, subtractor));
        };
        let error = |message: String| Diagnostic::error(location, message);
        let error = match subtractor.subtract(&operands[0], &operands[1]) {
            Ok(rest) => return expr.kind = rest.kind,
            // XML 1.1 takes some texts from all documents.
            Err(Failure::Recursive(_)) if is_whole => {
                operands.iter_mut().for_each(|it| self.subtract_in(it, false, subtractor));
                let [all, without] = (**operands).clone();
                let whole = Kind::Sequence(vec![without, Kind::End.at(location)]).at(location);
                let ahead = Kind::NotAhead(Box::new(whole)).at(location);
                return expr.kind = Kind::Sequence(vec![ahead, all]);
            }
            Err(Failure::Recursive(rule)) => {
                error(format!("`-` cannot take `{rule}` as an operand, since it calls itself"))
                    .note("a difference of recursive rules need not be context-free")
                    .help("write the recursion as a repetition, or write out what is left")
            }
            Err(Failure::Unknown(name)) => match self.gaps.iter().find(|it| it.0.text == name) {
                Some(_) => return expr.kind = Kind::Name(name),
                None => error(format!("`-` cannot take `{name}`, which is no text of characters")),
            },
            Err(Failure::TooLarge) => error("this subtraction is too large to work out".into())
                .help("write out what is left, or subtract less"),
            Err(Failure::NothingLeft) => error("this subtraction leaves nothing".into()),
        };
        expr.kind = self.gap(error);
    }

    /// Makes each character a token.
    pub fn declare_characters(mut self, grammar: &mut Grammar) -> Read<()> {
        self.all.iter_mut().for_each(|(_, body)| body.change(&mut join_classes));
        grammar.settings.characters = true;
        self.declare(grammar)
    }

    pub fn declare(mut self, grammar: &mut Grammar) -> Read<()> {
        for (name, error) in std::mem::take(&mut self.gaps) {
            let text = Kind::Text { text: "?".to_owned(), any_case: false };
            let nothing = [Kind::End, text].map(|it| it.at(name.location));
            self.all.push((name.clone(), Kind::Sequence(nothing.into()).at(name.location)));
            grammar.gaps.push((name.text, error));
        }
        let mut emptiness = Emptiness::new(self.bodies());
        for (index, (name, body)) in self.all.iter().enumerate() {
            let mut body = body.clone();
            mend_loops(&mut body, &mut emptiness, 0)?;
            let alternatives = body.in_choice().iter().map(|it| elements::alternative(it, &leaf));
            grammar.rules.push(elements::rule(name.clone(), alternatives.collect(), index == 0));
        }
        Ok(())
    }
}

/// Which rules the roots lead to, themselves included.
pub fn reached(calls: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; calls.len()], Vec::from_iter(roots));
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut reached[rule], true) {
            pending.extend(&calls[rule]);
        }
    }
    reached
}

pub fn unknown_rule<'a>(
    name: &str,
    location: Location,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let error = Diagnostic::error(location, format!("no rule defines `{name}`"));
    match crate::spelling::closest(name, known) {
        Some(similar) => error.respell(similar),
        None => error.help("copy its rule here, or put quotes around a terminal"),
    }
}

/// Classes that are neighbours in a choice become one, which spares the parser a token for each.
fn join_classes(expr: &mut Expr) {
    let Kind::Choice(parts) = &mut expr.kind else { return };
    parts.dedup_by(|next, last| {
        let (Kind::Set(more), Kind::Set(set)) = (&next.kind, &mut last.kind) else { return false };
        if set.is_negated {
            *set = Set { ranges: set.members(), ..Set::default() };
        }
        set.ranges.extend(more.members());
        last.location = last.location.to(next.location);
        true
    });
}

/// Standards repeat what can be empty, as in `*(*WSP / x)`. The empty rounds add no text, so they go.
fn mend_loops(body: &mut Expr, emptiness: &mut Emptiness, depth: usize) -> Read<()> {
    let mut mend = |part: &mut Expr| {
        let Kind::Repeat { item, most, .. } = &part.kind else { return Ok(()) };
        if *most != Some(1) && emptiness.can_be_empty(item) {
            part.kind = match emptiness.remove(item, depth)? {
                Some(mut item) => {
                    mend_loops(&mut item, emptiness, depth + 4)?;
                    Kind::repeat(item, 0, *most)
                }
                None => Kind::Sequence(Vec::new()),
            };
        }
        Ok(())
    };
    let mut outcome = Ok(());
    body.change(&mut |part| outcome = outcome.clone().and_then(|()| mend(part)));
    outcome
}

fn leaf(expr: &Expr) -> ElementKind {
    match &expr.kind {
        Kind::Text { text, any_case } if !any_case || !text.chars().any(regex::has_cases) => {
            ElementKind::Literal(text.clone())
        }
        _ => ElementKind::Regex(regex::write(expr)),
    }
}

//! Productions in, which of them are terminals out.
//!
//! Each family of specifications tells them in its own way: a section of their own (SPARQL, Turtle,
//! XPath 2 and later), `/* ws: explicit */` (XPath, XQuery), a production that lists the tokens
//! (XPath 1.0), or names in capitals. All that a terminal names is one too.

use super::parse::{File, Spacing};
use crate::derives::Derives;
use crate::expr::{Expr, Kind};
use crate::graph;
use crate::rules::{Rules, reached};
use std::collections::HashMap;

/// XML's white space, which all these specifications share.
pub const BLANKS: [char; 4] = [' ', '\t', '\r', '\n'];

pub struct Terminals {
    /// For each production.
    pub is_terminal: Vec<bool>,
    /// The productions that say what is skipped, and that no other one names.
    pub skipped: Vec<usize>,
    /// Whether the grammar is one of RDF's: SPARQL, Turtle, TriG, N-Triples or the like.
    pub is_rdf: bool,
    /// Whether the longest match of all tokens wins, wherever it stands.
    pub is_longest_match: bool,
}

/// What the texts of an expression are like.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// No recursion can be reached from it.
    is_regular: bool,
    is_one_character: bool,
    /// Which of [`BLANKS`] it may hold, if it holds nothing else.
    pub blanks: Option<[bool; 4]>,
}

pub struct Shapes<'a>(HashMap<&'a str, Shape>);

impl<'a> Shapes<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let mut shapes = Self(HashMap::new());
        for rule in graph::components(&rules.calls()).concat() {
            let (name, body) = &rules.all[rule];
            shapes.0.insert(&name.text, shapes.of(body));
        }
        shapes
    }

    pub fn of(&self, expr: &Expr) -> Shape {
        let leaf = |ranges: Vec<(u32, u32)>, is_one_character| {
            let holds = |c: char| ranges.iter().any(|it| (it.0..=it.1).contains(&c.into()));
            let is_blank = |code| BLANKS.iter().any(|&c| u32::from(c) == code);
            let are_blanks = ranges.iter().all(|it| (it.0..=it.1).all(is_blank));
            let blanks = are_blanks.then(|| BLANKS.map(holds));
            Shape { is_regular: true, is_one_character, blanks }
        };
        match &expr.kind {
            Kind::Name(name) => self.0.get(name.as_str()).copied().unwrap_or_default(),
            Kind::Set(set) => leaf(set.members(), true),
            Kind::Text { text, .. } => leaf(
                text.chars().map(|c| (c.into(), c.into())).collect(),
                text.chars().count() == 1,
            ),
            kind => {
                let is_one_character = matches!(kind, Kind::Choice(_) | Kind::Except(_));
                let none = Shape { is_regular: true, is_one_character, blanks: Some([false; 4]) };
                expr.parts().iter().map(|it| self.of(it)).fold(none, |all, part| Shape {
                    is_regular: all.is_regular && part.is_regular,
                    is_one_character: all.is_one_character && part.is_one_character,
                    blanks: (all.blanks.zip(part.blanks))
                        .map(|(a, b)| std::array::from_fn(|it| a[it] || b[it])),
                })
            }
        }
    }
}

/// `None` if nothing sets terminals apart, so that the grammar is over characters.
pub fn find(file: &File, rules: &Rules) -> Option<Terminals> {
    let (all, calls, shapes) = (&file.productions, rules.calls(), Shapes::new(rules));
    let (indexes, is_used) = (0..all.len(), reached(&calls, [0]));
    let name = |rule: usize| all[rule].name.text.as_str();
    let unused = |ending: &str| {
        indexes.clone().find(|&it| !is_used[it] && name(it).to_lowercase().ends_with(ending))
    };
    let is_rdf = indexes.clone().any(|it| ["IRIREF", "IRI_REF"].contains(&name(it)));
    let list = unused("token").zip(unused("whitespace"));
    let has_spacing = all.iter().any(|it| it.spacing != Spacing::Implicit);
    let has_explicit = all.iter().any(|it| it.spacing == Spacing::Explicit);
    let is_told = file.has_terminal_section || has_spacing || list.is_some();
    let by_capitals = !is_told && (is_rdf || are_capitals_tokens(rules, &calls, &shapes));
    if !is_told && !by_capitals {
        return None;
    }
    let mut skipped = Vec::from_iter(indexes.clone().filter(|&it| {
        all[it].spacing == Spacing::Definition
            || !is_used[it] && name(it).eq_ignore_ascii_case("comment")
    }));
    if skipped.iter().any(|&it| all[it].spacing == Spacing::Definition) {
        skipped.retain(|&it| all[it].spacing == Spacing::Definition);
    }
    let mut roots = Vec::from_iter(indexes.clone().filter(|&rule| {
        let (production, body) = (&all[rule], &all[rule].body);
        let is_regular = shapes.of(body).is_regular;
        production.is_terminal
            || production.spacing == Spacing::Explicit && is_regular
            || body.holds(|it| matches!(it.kind, Kind::Except(_)))
            || !file.has_terminal_section
                && is_regular
                && (has_class(body) || list.is_none() && !has_explicit && is_capitals(name(rule)))
    }));
    roots.extend(skipped.iter().copied().chain(list.into_iter().flat_map(|it| [it.0, it.1])));
    let is_terminal = reached(&calls, roots);
    let is_longest_match = is_rdf || by_capitals;
    (!is_terminal[0]).then_some(Terminals { is_terminal, skipped, is_rdf, is_longest_match })
}

fn is_capitals(name: &str) -> bool {
    name.len() > 1 && !name.contains(char::is_lowercase)
}

fn has_class(body: &Expr) -> bool {
    body.holds(|it| matches!(it.kind, Kind::Set(_)))
}

/// Whether the other productions leave all characters to those in capitals, and each of those that they
/// name could be a token. `DIGIT+` and `WS` speak against it.
fn are_capitals_tokens(rules: &Rules, calls: &[Vec<usize>], shapes: &Shapes) -> bool {
    let is_token = |rule: usize| is_capitals(&rules.all[rule].0.text);
    let outer = calls.iter().enumerate().map(|(it, all)| if is_token(it) { &[][..] } else { all });
    let is_outer = reached(&Vec::from_iter(outer.map(<[_]>::to_vec)), [0]);
    let outer = || (0..calls.len()).filter(|&it| is_outer[it]);
    let nullable = Derives::empty_text(rules.bodies());
    let fits = |rule: usize| {
        let (body, shape) = (&rules.all[rule].1, shapes.of(&rules.all[rule].1));
        if is_token(rule) {
            let is_piece = shape.is_one_character && has_class(body);
            shape.is_regular && !is_piece && shape.blanks.is_none() && !nullable.holds_for(body)
        } else {
            !body.holds(|part| match &part.kind {
                Kind::Text { text, .. } => text.contains(BLANKS),
                kind => matches!(kind, Kind::Set(_) | Kind::Except(_)),
            })
        }
    };
    !is_token(0) && outer().any(is_token) && outer().all(fits)
}

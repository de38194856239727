//! The head of an automaton as a course writes it: `M = (Q, Σ, Γ, δ, q0, Z, F)`, `Q = {q0, q1}`, or
//! `Start state: q0`. Its lines go in, and the parts that they give come out.

use super::lines::{self, Field};
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::notations::bnf::spelling::{self, Piece};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    States,
    Inputs,
    Symbols,
    Start,
    Stack,
    Finals,
    Acceptance,
    /// A heading above the moves.
    Moves,
}

/// What names each part: symbols as they stand, and words as [`plain`] leaves them.
const NAMES: [(Part, &[&str], &[&str]); 8] = [
    (Part::States, &["Q", "K"], &["state", "set of state"]),
    (
        Part::Inputs,
        &["Σ", "∑", "Ʃ"],
        &["sigma", "alphabet", "input alphabet", "input symbol", "input"],
    ),
    (Part::Symbols, &["Γ", "Г", "Τ"], &["gamma", "stack alphabet", "stack symbol", "stack"]),
    (Part::Start, &["q0", "q_0", "q₀", "s"], &["start state", "initial state", "starting state"]),
    (
        Part::Stack,
        &["Z0", "Z_0", "Z₀", "z0", "Z", "z", "⊥"],
        &[
            "start stack symbol",
            "initial stack symbol",
            "stack start symbol",
            "start stack",
            "initial stack",
            "stack start",
            "start symbol",
            "initial symbol",
            "stack bottom",
            "bottom of stack",
            "bottom marker",
        ],
    ),
    (
        Part::Finals,
        &["F"],
        &["final state", "accept state", "accepting state", "end state", "final", "accepting"],
    ),
    (Part::Acceptance, &[], &["acceptance by", "accept by", "accepted by", "acceptance"]),
    (
        Part::Moves,
        &["δ", "Δ", "𝛿", "d"],
        &["delta", "transition", "transition function", "transition rule", "move", "rule"],
    ),
];

const TUPLE: &str = "write `M = (Q, Σ, Γ, δ, q0, Z, F)`, in which `Z` or `F` may be left out";

#[derive(Default)]
pub struct Head<'a> {
    pub parts: BTreeMap<Part, (Field<'a>, Location)>,
    /// Whether it has a tuple with no place for final states.
    pub lacks_finals: bool,
    /// What each line has before its first comma, which in a move is the state.
    first_fields: HashSet<&'a str>,
    /// Each `name = value` that is not yet known to give a part.
    definitions: Vec<(Piece<'a>, Piece<'a>)>,
    tuple: Option<(Vec<Piece<'a>>, Location)>,
}

/// A label in lower case and in the singular, without a symbol in brackets after it.
fn plain(label: &str) -> String {
    let label = label.split('(').next().unwrap_or_default().trim_start_matches('\\').to_lowercase();
    let words = label.split(|c: char| c.is_whitespace() || "_-".contains(c));
    let words = words.filter(|it| !it.is_empty()).map(|it| it.trim_end_matches('s'));
    words.collect::<Vec<_>>().join(" ")
}

fn part_named(label: &str) -> Option<Part> {
    let words = plain(label);
    NAMES.iter().find(|it| it.1.contains(&label) || it.2.contains(&words.as_str())).map(|it| it.0)
}

/// The parts of a text between its commas and semicolons that stand outside brackets and quotes. In
/// braces, a round bracket is a symbol.
fn items(whole: Piece<'_>) -> Vec<Piece<'_>> {
    let (mut rest, mut item, mut all, mut open) = (whole, whole, Vec::new(), Vec::new());
    while let Some(mark) = rest.take_past_bare(&['(', ')', '{', '}', ',', ';']) {
        match (open.last(), mark.text) {
            (None, "," | ";") => {
                all.push(item.take(mark.start - item.start).trim());
                item = rest;
            }
            (Some(&"{"), "}") | (Some(&"("), ")") => _ = open.pop(),
            (None | Some(&"("), "(" | "{") => open.push(mark.text),
            _ => {}
        }
    }
    all.extend(Some(item.trim()).filter(|it| !it.text.is_empty()));
    all
}

fn inside<'a>(mut value: Piece<'a>, open: char, close: char) -> Option<Piece<'a>> {
    let length = value.text.strip_prefix(open)?.strip_suffix(close)?.len();
    value.take(open.len_utf8());
    Some(value.take(length).trim())
}

fn is_set(value: Piece) -> bool {
    ["∅", "Ø", "ø", "φ", "Φ", "ϕ", "\\emptyset", "none"].contains(&value.text)
        || inside(value, '{', '}').is_some()
}

fn members(value: Piece<'_>) -> Result<Field<'_>, Diagnostic> {
    let listed = inside(value, '{', '}').or(Some(value).filter(|&it| !is_set(it)));
    listed.map_or(Ok(Field::new()), |it| Ok(lines::split(it)?.0.concat()))
}

impl<'a> Head<'a> {
    pub fn new(text: &'a str) -> Self {
        let first_fields = spelling::lines(text).filter_map(|it| it.text.split(',').next());
        Self { first_fields: first_fields.collect(), ..Self::default() }
    }

    /// Takes the line if it is a part of the head, and tells whether it was.
    pub fn take(&mut self, mut line: Piece<'a>) -> Result<bool, Diagnostic> {
        if line.text.starts_with("where ") {
            line.take("where ".len());
        }
        let kept = line.text.trim_end_matches(" where:").trim_end_matches(" where");
        let whole = line.take(kept.trim_end_matches(['.', ',', ';']).len()).trim();
        let sign = whole.text.find(['=', ':']);
        let mut value = whole;
        let label = value.take(sign.unwrap_or(whole.text.len())).trim();
        value.take(usize::from(sign.is_some()));
        if whole.text == "}" {
            return Ok(true);
        } else if spelling::find_arrow(whole.text).is_some() {
            return Ok(false);
        } else if sign.is_none() {
            return self.take_phrase(whole);
        } else if part_named(label.text) == Some(Part::Moves) && !label.text.contains('(') {
            return Ok(["", "{"].contains(&value.trim().text));
        } else if whole.text[sign.unwrap_or(0)..].starts_with(':') || label.text.contains(' ') {
            // `Final states: F = {q2}` and `Start state q0 = p`
            let named = (1..=label.text.len().min(40)).rev().find_map(|at| {
                let is_word = label.text.get(at..)?.is_empty() || label.text[at..].starts_with(' ');
                part_named(&label.text[..at]).filter(|it| is_word && *it != Part::Moves)
            });
            let value = value.trim();
            let is_one_label = part_named(label.text).is_some() || is_set(value);
            if let Some(part) = named.filter(|_| is_one_label && !label.text.contains(',')) {
                let mut value = value;
                if value
                    .text
                    .split_once('=')
                    .is_some_and(|it| part_named(it.0.trim()) == Some(part))
                {
                    value.take_past_bare(&['=']);
                }
                return self.give(part, value.trim(), whole.location()).map(|()| true);
            }
        }
        let definition = |mut item: Piece<'a>| {
            let name = item.take(item.text.find('=')?).trim();
            item.take(1);
            let value = item.trim();
            let is_name = !name.text.is_empty() && !name.text.contains(['(', ',']);
            (is_name && !value.text.is_empty()).then_some((name, value))
        };
        let all = items(whole).into_iter().map(definition).collect::<Option<Vec<_>>>();
        // `Q = q0, q1` has no braces.
        let Some(all) = all.or_else(|| Some(vec![definition(whole)?])) else { return Ok(false) };
        for (name, value) in all {
            match inside(value, '(', ')').or(inside(value, '⟨', '⟩')).or(inside(value, '<', '>'))
            {
                Some(parts) if self.tuple.is_none() && items(parts).len() > 4 => {
                    self.tuple = Some((items(parts), whole.location()));
                }
                _ => self.definitions.push((name, value)),
            }
        }
        Ok(true)
    }

    /// `Start state q0`, `Accept by empty stack` or `Transitions`, with no colon.
    fn take_phrase(&mut self, line: Piece<'a>) -> Result<bool, Diagnostic> {
        let ends = line.text.match_indices(' ').map(|it| it.0).take(3).chain([line.text.len()]);
        let named = ends.filter_map(|end| Some((part_named(&line.text[..end])?, end)));
        let Some((part, end)) = named.last().filter(|_| !line.text.contains('(')) else {
            return Ok(false);
        };
        let mut value = line;
        let (label, value) = (value.take(end), value.trim());
        // `start state Z` is the plain form if a state is called `state`.
        let second = label.text.split_whitespace().nth(1);
        let is_state = |name| self.first_fields.contains(name);
        if part == Part::Moves {
            Ok(value.text.is_empty())
        } else if value.text.is_empty() || second.is_none_or(is_state) {
            Ok(false)
        } else {
            self.give(part, value, line.location()).map(|()| true)
        }
    }

    fn give(&mut self, part: Part, value: Piece<'a>, place: Location) -> Result<(), Diagnostic> {
        let words = members(value)?;
        let names = |field: &Field| Vec::from_iter(field.iter().map(|it| it.text.clone()));
        match self.parts.get(&part) {
            Some((given, first)) if names(given) != names(&words) => {
                let error = Diagnostic::error(place, "this part of the automaton is given twice");
                Err(error.also(*first, "first given here"))
            }
            _ => {
                self.parts.insert(part, (words, place));
                Ok(())
            }
        }
    }

    /// Puts the definitions into the tuple, and gives each of the others its usual meaning. Returns
    /// those that have none.
    pub fn finish(&mut self) -> Result<Vec<Piece<'a>>, Diagnostic> {
        let definitions = std::mem::take(&mut self.definitions);
        let values: HashMap<_, _> = definitions.iter().map(|it| (it.0.text, it.1)).collect();
        let mut parts = HashMap::new();
        if let Some((mut items, place)) = self.tuple.take() {
            let error = |message| Diagnostic::error(place, message).help(TUPLE);
            if !(6..=7).contains(&items.len()) {
                return Err(error("a pushdown automaton is a tuple of six or seven parts"));
            }
            let moves = items.iter().rposition(|it| part_named(it.text) == Some(Part::Moves));
            items.remove(moves.filter(|&at| at > 2).unwrap_or(3));
            let mut singles = [Part::Start, Part::Stack].into_iter();
            for (index, &item) in items.iter().enumerate() {
                let value = values.get(item.text).copied().unwrap_or(item);
                let part = match index {
                    0..3 => [Part::States, Part::Inputs, Part::Symbols][index],
                    _ if index > 3
                        && (is_set(value) || item.text == "F" && index + 1 == items.len()) =>
                    {
                        Part::Finals
                    }
                    _ => singles.next().unwrap_or(Part::Finals),
                };
                parts.insert(item.text, part);
                let is_single = matches!(part, Part::Start | Part::Stack);
                // A bare name may stand for what another line gives.
                let is_symbolic =
                    part_named(item.text) == Some(part) && self.parts.contains_key(&part);
                let is_given =
                    is_set(item) || is_single && !is_symbolic || index == 5 && item.text != "F";
                if is_given && !values.contains_key(item.text) {
                    self.give(part, item, item.location())?;
                }
            }
            self.lacks_finals = parts.values().all(|&it| it != Part::Finals);
        }
        let mut others = Vec::new();
        for (name, value) in definitions {
            let keyword = match name.text.to_lowercase().as_str() {
                "start" | "initial" => Some(Part::Start),
                "accept" if ["empty", "final"].iter().any(|it| value.text.starts_with(it)) => {
                    Some(Part::Acceptance)
                }
                "accept" => Some(Part::Finals),
                _ => None,
            };
            match parts.get(name.text).copied().or(keyword).or_else(|| part_named(name.text)) {
                Some(Part::Moves) | None => others.push(name),
                Some(part) => self.give(part, value, name.location().to(value.location()))?,
            }
        }
        Ok(others)
    }
}

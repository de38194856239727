//! Two regular expressions in, one for the texts that only the first has out.
//!
//! Thompson's construction puts both into one NFA, the subset construction and Moore's algorithm make
//! a minimal DFA of that, and state elimination turns the DFA into an expression again. The result
//! names no rule, and matches each text in one way only.

use super::expr::{Expr, Kind, Set};
use crate::diagnostic::Location;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The work of all subtractions of one grammar.
const MOST_STEPS: usize = 10_000_000;
const MOST_STATES: usize = 2_000;
/// How deep an operand, with its rules written out, and a result may nest.
const MOST_DEPTH: usize = 120;

#[derive(Debug)]
pub enum Failure<'a> {
    /// An operand leads to this rule, which calls itself.
    Recursive(&'a str),
    /// An operand leads to this name, which has no body.
    Unknown(String),
    TooLarge,
    NothingLeft,
}

type Outcome<'a, T> = Result<T, Failure<'a>>;

pub struct Subtractor<'a> {
    bodies: HashMap<&'a str, &'a Expr>,
    /// The rules that are being written out.
    open: Vec<&'a str>,
    steps: usize,
}

#[derive(Default)]
struct Nfa {
    empty_moves: Vec<Vec<usize>>,
    /// The first and the last character of each move, and its target.
    moves: Vec<Vec<(u32, u32, usize)>>,
}

const START: usize = 0;
const KEPT: usize = 1;
const DROPPED: usize = 2;

/// State 0 is the start. A column stands for the characters from its bound up to the next.
struct Dfa {
    bounds: Vec<u32>,
    rows: Vec<Vec<usize>>,
    accepts: Vec<bool>,
}

impl Nfa {
    fn state(&mut self) -> usize {
        self.empty_moves.push(Vec::new());
        self.moves.push(Vec::new());
        self.moves.len() - 1
    }

    fn closure(&self, mut pending: Vec<usize>) -> Vec<usize> {
        let mut reached = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                pending.extend(&self.empty_moves[state]);
            }
        }
        reached.into_iter().collect()
    }
}

impl<'a> Subtractor<'a> {
    pub fn new(rules: impl Iterator<Item = (&'a str, &'a Expr)>) -> Self {
        Self { bodies: rules.collect(), open: Vec::new(), steps: 0 }
    }

    pub fn subtract(&mut self, all: &Expr, without: &Expr) -> Outcome<'a, Expr> {
        self.open.clear();
        self.difference(all, without, 0)
    }

    fn difference(&mut self, all: &Expr, without: &Expr, depth: usize) -> Outcome<'a, Expr> {
        let mut nfa = Nfa::default();
        for _ in [START, KEPT, DROPPED] {
            nfa.state();
        }
        self.connect(&mut nfa, all, [START, KEPT], depth)?;
        self.connect(&mut nfa, without, [START, DROPPED], depth)?;
        let dfa = self.determinize(&nfa)?;
        let dfa = self.minimize(&dfa)?;
        self.eliminate_states(&dfa, all.location.to(without.location))
    }

    fn spend(&mut self, steps: usize) -> Outcome<'a, ()> {
        self.steps += steps;
        if self.steps > MOST_STEPS { Err(Failure::TooLarge) } else { Ok(()) }
    }

    /// Adds no move into `from` and none out of `to`, so alternatives can share both.
    fn connect(
        &mut self,
        nfa: &mut Nfa,
        expr: &Expr,
        [from, to]: [usize; 2],
        depth: usize,
    ) -> Outcome<'a, ()> {
        self.spend(if depth > 2 * MOST_DEPTH { MOST_STEPS } else { 20 })?;
        let mut at = from;
        match &expr.kind {
            Kind::Text { text, .. } => {
                self.spend(20 * text.len())?;
                for code in text.chars().map(u32::from) {
                    let next = nfa.state();
                    nfa.moves[at].push((code, code, next));
                    at = next;
                }
            }
            Kind::Set(set) => {
                self.spend(set.ranges.len())?;
                at = nfa.state();
                nfa.moves[from].extend(set.members().into_iter().map(|it| (it.0, it.1, at)));
            }
            Kind::Name(name) => {
                let unknown = || Failure::Unknown(name.clone());
                let (&name, &body) = self.bodies.get_key_value(&**name).ok_or_else(unknown)?;
                if self.open.contains(&name) {
                    return Err(Failure::Recursive(name));
                }
                self.open.push(name);
                self.connect(nfa, body, [from, to], depth + 1)?;
                self.open.pop();
                return Ok(());
            }
            Kind::Sequence(parts) => {
                for part in parts {
                    let next = nfa.state();
                    self.connect(nfa, part, [at, next], depth + 1)?;
                    at = next;
                }
            }
            Kind::Choice(parts) => {
                return parts
                    .iter()
                    .try_for_each(|it| self.connect(nfa, it, [from, to], depth + 1));
            }
            Kind::Repeat { item, least, most, .. } => {
                for round in 0..most.unwrap_or(*least) {
                    nfa.empty_moves[at].extend((round >= *least).then_some(to));
                    let next = nfa.state();
                    self.connect(nfa, item, [at, next], depth + 1)?;
                    at = next;
                }
                if most.is_none() {
                    let (top, bottom) = (nfa.state(), nfa.state());
                    nfa.empty_moves[at].push(top);
                    nfa.empty_moves[bottom].push(top);
                    self.connect(nfa, item, [top, bottom], depth + 1)?;
                    at = top;
                }
            }
            Kind::Except(operands) => {
                return match self.difference(&operands[0], &operands[1], depth + 8) {
                    Err(Failure::NothingLeft) => Ok(()),
                    inner => self.connect(nfa, &inner?, [from, to], depth + 1),
                };
            }
            _ => return Err(Failure::Unknown("EOF".to_owned())),
        }
        nfa.empty_moves[at].push(to);
        Ok(())
    }

    fn determinize(&mut self, nfa: &Nfa) -> Outcome<'a, Dfa> {
        let ends = nfa.moves.iter().flatten().flat_map(|it| [it.0, it.1 + 1]);
        let bounds = Vec::from_iter(ends.chain([0]).collect::<BTreeSet<_>>());
        let mut subsets = vec![nfa.closure(vec![START])];
        let mut numbers = HashMap::from([(subsets[0].clone(), 0)]);
        let mut rows = Vec::new();
        while let Some(subset) = subsets.get(rows.len()) {
            let mut targets = vec![Vec::new(); bounds.len()];
            for &(first, last, to) in subset.iter().flat_map(|&state| &nfa.moves[state]) {
                let [first, end] = [first, last + 1].map(|it| bounds.partition_point(|&b| b < it));
                self.spend(end - first)?;
                targets[first..end].iter_mut().for_each(|it| it.push(to));
            }
            let mut row = Vec::new();
            for target in targets {
                let subset = nfa.closure(target);
                self.spend(1 + subset.len())?;
                row.push(*numbers.entry(subset).or_insert_with_key(|subset| {
                    subsets.push(subset.clone());
                    subsets.len() - 1
                }));
            }
            rows.push(row);
            if subsets.len() > MOST_STATES {
                return Err(Failure::TooLarge);
            }
        }
        let accepts = subsets.iter().map(|it| it.contains(&KEPT) && !it.contains(&DROPPED));
        Ok(Dfa { bounds, rows, accepts: accepts.collect() })
    }

    fn minimize(&mut self, dfa: &Dfa) -> Outcome<'a, Dfa> {
        let mut classes: Vec<_> = dfa.accepts.iter().map(|&it| usize::from(it)).collect();
        let mut count = 0;
        loop {
            self.spend(dfa.rows.len() * dfa.bounds.len() / 4)?;
            let (mut numbers, mut members) = (HashMap::new(), Vec::new());
            let row = |state: usize| Vec::from_iter(dfa.rows[state].iter().map(|&to| classes[to]));
            let finer = (0..classes.len()).map(|state| {
                *numbers.entry((classes[state], row(state))).or_insert_with(|| {
                    members.push(state);
                    members.len() - 1
                })
            });
            classes = finer.collect();
            if std::mem::replace(&mut count, members.len()) == members.len() {
                let row = |&state: &usize| dfa.rows[state].iter().map(|&to| classes[to]).collect();
                return Ok(Dfa {
                    bounds: dfa.bounds.clone(),
                    rows: members.iter().map(row).collect(),
                    accepts: members.iter().map(|&state| dfa.accepts[state]).collect(),
                });
            }
        }
    }

    /// Takes the states with the fewest paths through them first, and of those the latest, which keeps
    /// common prefixes factored.
    fn eliminate_states(&mut self, dfa: &Dfa, location: Location) -> Outcome<'a, Expr> {
        let count = dfa.rows.len();
        let (entry, exit) = (count, count + 1);
        let mut edges = labelled_edges(dfa, location);
        edges.push(BTreeMap::from([(0, Kind::Sequence(Vec::new()).at(location))]));
        for state in (0..count).filter(|&state| dfa.accepts[state]) {
            edges[state].insert(exit, Kind::Sequence(Vec::new()).at(location));
        }
        let mut sources = vec![BTreeSet::new(); count + 2];
        for (from, row) in edges.iter().enumerate() {
            row.keys().filter(|&&to| to != from).for_each(|&to| _ = sources[to].insert(from));
        }
        let mut left: BTreeSet<_> = (0..count).collect();
        while let Some(&state) = left.iter().rev().min_by_key(|&&state| {
            let targets = edges[state].keys().filter(|&&to| to != state);
            // The start goes last, so that its loop is the outer one.
            (state == 0, sources[state].len() * targets.count())
        }) {
            left.remove(&state);
            self.spend(left.len())?;
            let mut row = std::mem::take(&mut edges[state]);
            let round = row.remove(&state).map(|it| Kind::repeat(it, 0, None).at(location));
            row.keys().for_each(|&to| _ = sources[to].remove(&state));
            for from in std::mem::take(&mut sources[state]) {
                let Some(before) = edges[from].remove(&state) else { continue };
                for (&to, after) in &row {
                    let parts = [Some(&before), round.as_ref(), Some(after)].into_iter().flatten();
                    let path = Kind::sequence(parts.flat_map(Expr::in_sequence).cloned().collect());
                    let path = either(edges[from].remove(&to), path.at(location));
                    self.spend(if depth(&path) > MOST_DEPTH {
                        MOST_STEPS
                    } else {
                        10 * path.size()
                    })?;
                    edges[from].insert(to, path);
                    sources[to].extend((to != from).then_some(from));
                }
            }
        }
        edges[entry].remove(&exit).ok_or(Failure::NothingLeft)
    }
}

/// For each state, the class of characters that leads to each state that is not dead.
fn labelled_edges(dfa: &Dfa, location: Location) -> Vec<BTreeMap<usize, Expr>> {
    let is_dead = |it: usize| !dfa.accepts[it] && dfa.rows[it].iter().all(|&to| to == it);
    let are_dead: Vec<_> = (0..dfa.rows.len()).map(is_dead).collect();
    let labelled = |row: &Vec<usize>| {
        let mut sets = BTreeMap::<_, Set>::new();
        for (ends, &to) in dfa.bounds.windows(2).zip(row).filter(|(_, to)| !are_dead[**to]) {
            sets.entry(to).or_default().ranges.push((ends[0], ends[1] - 1));
        }
        let label = |set: Set| match set.members()[..] {
            [(first, last)] if first == last => Kind::characters(&[first]),
            ref ranges => Kind::Set(Set { ranges: ranges.to_vec(), ..Set::default() }),
        };
        sets.into_iter().map(|(to, set)| (to, label(set).at(location))).collect()
    };
    dfa.rows.iter().map(labelled).collect()
}

/// The choice of both, in which the empty text comes last, as an option.
fn either(first: Option<Expr>, second: Expr) -> Expr {
    let (location, mut parts, mut is_optional) = (second.location, Vec::new(), false);
    for expr in first.into_iter().chain([second]) {
        let inner = match expr.kind {
            Kind::Repeat { item, least: 0, most: Some(1), .. } => Some(*item),
            Kind::Sequence(parts) if parts.is_empty() => None,
            _ => {
                parts.extend_from_slice(expr.in_choice());
                continue;
            }
        };
        is_optional = true;
        parts.extend(inner.iter().flat_map(Expr::in_choice).cloned());
    }
    let choice = Kind::choice(parts).at(location);
    if is_optional { Kind::repeat(choice, 0, Some(1)).at(location) } else { choice }
}

fn depth(expr: &Expr) -> usize {
    1 + expr.parts().iter().map(depth).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The places at which a match from `start` can end, by the definition of each operator.
    fn ends(expr: &Expr, text: &[u8], start: usize) -> BTreeSet<usize> {
        let step = |from: &BTreeSet<usize>, part| {
            from.iter().flat_map(|&at| ends(part, text, at)).collect::<BTreeSet<_>>()
        };
        let mut reached = BTreeSet::from([start]);
        match &expr.kind {
            Kind::Text { text: own, .. } => text[start..]
                .starts_with(own.as_bytes())
                .then_some(start + own.len())
                .into_iter()
                .collect(),
            Kind::Set(set) => {
                let holds =
                    |c: &&u8| set.ranges.iter().any(|it| (it.0..=it.1).contains(&u32::from(**c)));
                let next = text.get(start).filter(|c| holds(c) != set.is_negated);
                next.map(|_| start + 1).into_iter().collect()
            }
            Kind::Sequence(parts) => parts.iter().fold(reached, |from, part| step(&from, part)),
            Kind::Choice(parts) => parts.iter().flat_map(|it| step(&reached, it)).collect(),
            Kind::Except(both) => &step(&reached, &both[0]) - &step(&reached, &both[1]),
            Kind::Repeat { item, least, most, .. } => {
                let mut all = BTreeSet::new();
                for round in 0..=most.unwrap_or(least + text.len() as u32) {
                    all.extend(reached.iter().filter(|_| round >= *least));
                    reached = step(&reached, item);
                }
                all
            }
            other => unreachable!("{other:?}"),
        }
    }

    fn random(below: &mut dyn FnMut(u32) -> u32, depth: u32) -> Expr {
        let choice = below(if depth == 0 { 3 } else { 9 });
        let (first, count) = (u32::from('a') + below(2), below(3));
        let mut part = || random(below, depth - 1);
        let kind = match choice {
            0 => Kind::characters(&[first, 'b'.into()][..count as usize]),
            1 => Kind::Set(Set::range(first, first + count)),
            2 => Kind::Set(Set { is_negated: true, ..Set::range(first, first) }),
            3 | 4 => Kind::Sequence(vec![part(), part()]),
            5 => Kind::Choice(vec![part(), part()]),
            6 => Kind::repeat(part(), count % 2, None),
            7 => Kind::repeat(part(), count, Some(2)),
            _ => Kind::Except(Box::new([part(), part()])),
        };
        kind.at(Location::Whole)
    }

    #[test]
    fn the_difference_has_the_texts_of_the_first_that_the_second_lacks() {
        let mut state = 7u64;
        let mut below = |count: u32| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as u32 % count
        };
        let texts =
            (0..3u32.pow(4)).map(|it| [1, 3, 9, 27].map(|unit| b"abc"[(it / unit % 3) as usize]));
        let (texts, mut filled) = (Vec::from_iter(texts), 0);
        for _ in 0..150 {
            let both = [random(&mut below, 3), random(&mut below, 2)];
            let found = match Subtractor::new([].into_iter()).subtract(&both[0], &both[1]) {
                Err(Failure::NothingLeft) => Kind::Choice(Vec::new()).at(Location::Whole),
                outcome => outcome.inspect(|_| filled += 1).unwrap(),
            };
            assert!(!found.holds(|it| matches!(it.kind, Kind::Except(_))));
            let wanted = Kind::Except(Box::new(both)).at(Location::Whole);
            for text in &texts {
                assert_eq!(ends(&found, text, 0), ends(&wanted, text, 0), "{wanted:?}");
            }
        }
        assert!(filled > 100, "{filled}");
    }
}

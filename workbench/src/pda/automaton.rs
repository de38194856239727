//! A pushdown automaton whose moves may pop and push any number of symbols.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::spaced;
use foresee_generator::notations::bnf::spelling;
use std::collections::{HashMap, HashSet};

/// Names, numbered in the order of their first mention.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    pub names: Vec<String>,
    indexes: HashMap<String, usize>,
}

impl Alphabet {
    pub fn add(&mut self, name: &str) -> usize {
        *self.indexes.entry(name.to_owned()).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// A new member, with primes if the name is taken.
    pub fn add_fresh(&mut self, name: &str) -> usize {
        let mut name = name.to_owned();
        while self.indexes.contains_key(&name) {
            name.push('\'');
        }
        self.add(&name)
    }

    pub fn names_of<'a>(
        &'a self,
        members: &'a [usize],
    ) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
        members.iter().map(|&member| self.names[member].as_str())
    }

    /// The name as a file writes it.
    pub fn spell(&self, member: usize) -> String {
        let name = &self.names[member];
        let is_bare = spelling::can_stand_bare(name)
            && !name.contains(',')
            && !spelling::is_likely_empty(name);
        if is_bare { name.clone() } else { spelling::quote(name) }
    }

    pub fn show<'a>(&self, members: impl IntoIterator<Item = &'a usize>) -> String {
        let names: Vec<_> = members.into_iter().map(|&member| self.spell(member)).collect();
        spaced(names.iter().map(String::as_str))
    }
}

/// Stack symbols are listed top first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: usize,
    pub input: Option<usize>,
    pub pop: Vec<usize>,
    pub to: usize,
    pub push: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub states: Alphabet,
    pub inputs: Alphabet,
    pub symbols: Alphabet,
    pub start: usize,
    /// Top first.
    pub start_stack: Vec<usize>,
    /// With none, any state will do.
    pub finals: Vec<usize>,
    pub needs_empty_stack: bool,
    /// The input symbol that is appended to every input, and is no part of the language.
    pub end: Option<usize>,
    pub moves: Vec<Move>,
    /// How its file was read, if not the plain way.
    pub reading: Option<String>,
}

impl Automaton {
    /// The input symbols with their indexes, without the end marker.
    pub fn typed_inputs(&self) -> impl Iterator<Item = (usize, &String)> {
        self.inputs.names.iter().enumerate().filter(|&(index, _)| Some(index) != self.end)
    }

    pub fn is_final(&self, state: usize) -> bool {
        self.finals.is_empty() || self.finals.contains(&state)
    }

    /// Two moves that can apply at once, if there are any.
    pub fn rivals(&self, budget: &Budget) -> Outcome<Option<[&Move; 2]>> {
        let mut by_state = vec![Vec::<&Move>::new(); self.states.names.len()];
        for second in &self.moves {
            budget.spend(by_state[second.from].len())?;
            let competes = |first: &&&Move| {
                first.input.zip(second.input).is_none_or(|(one, other)| one == other)
                    && first.pop.iter().zip(&second.pop).all(|(one, other)| one == other)
            };
            if let Some(first) = by_state[second.from].iter().find(competes) {
                return Ok(Some([first, second]));
            }
            by_state[second.from].push(second);
        }
        Ok(None)
    }

    pub fn show_move(&self, step: &Move) -> String {
        self.show_pushing(step, &self.symbols.show(&step.push))
    }

    fn show_pushing(&self, Move { from, input, pop, to, .. }: &Move, push: &str) -> String {
        let (from, to) = (self.states.spell(*from), self.states.spell(*to));
        let pop = self.symbols.show(pop);
        format!("{from}, {}, {pop} -> {to}, {push}", self.inputs.show(input))
    }

    /// A file that reads back as this automaton.
    pub fn to_file(&self) -> String {
        let mut lines = vec![format!("start {}", self.states.spell(self.start))];
        if !self.start_stack.is_empty() {
            lines[0] += &format!(" {}", self.symbols.show(&self.start_stack));
        }
        lines.push(match (self.states.show(&self.finals), self.needs_empty_stack) {
            _ if self.finals.is_empty() => "accept empty".to_owned(),
            (finals, true) => format!("accept final {finals} and empty"),
            (finals, false) => format!("accept final {finals}"),
        });
        lines.extend(self.end.map(|end| format!("end {}", self.inputs.spell(end))));
        // A word that nothing pops could be taken for several symbols.
        let popped: HashSet<_> = self.moves.iter().flat_map(|step| &step.pop).collect();
        let pushed = |symbol: &usize| match &self.symbols.names[*symbol] {
            name if name.chars().count() > 1
                && !popped.contains(symbol)
                && !self.start_stack.contains(symbol) =>
            {
                spelling::quote(name)
            }
            _ => self.symbols.spell(*symbol),
        };
        lines.extend(self.moves.iter().map(|step| {
            let push: Vec<_> = step.push.iter().map(pushed).collect();
            self.show_pushing(step, &spaced(push.iter().map(String::as_str)))
        }));
        lines.join("\n") + "\n"
    }
}

//! The patterns that no DFA can match, as programs for the runtime's walk.
//!
//! The DFA keeps only their first two characters. Where it has read those it stops, and the walk
//! decides among all patterns of the mode that may start so.

use super::regex::{CharSet, Regex};
use super::{Candidate, Outcome};
use crate::collect::{CollectVec, PushAll};
use crate::hash::Map;
use crate::lower::{Pattern, TokenId};

/// The steps that are looked at to find an opening. Past it, the opening is only shorter.
const MOST_LOOKS: usize = 500;

/// As the runtime has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    Read(CharSet, u32),
    Fork(u32, u32),
    LazyFork(u32, u32),
    Call(u32, u32),
    Return,
    End(u32),
}

#[derive(Clone, Debug)]
pub struct Program {
    pub steps: Vec<Instruction>,
    pub first: u32,
    pub outcome: usize,
    pub may_be_empty: bool,
}

/// The patterns that refer to themselves, by the number in a [`Regex::Call`].
pub type Bodies = Map<usize, Regex>;

/// Puts an opening in the place of the patterns of each mode that need a walk. Gives the outcomes of
/// the programs, which count from 0 until [`append`] has put them after the others.
pub(super) fn extract(candidates: &mut Vec<Candidate>, bodies: &Bodies) -> Vec<Outcome> {
    let needs_walk = |it: &Candidate| it.regex.is_irregular() || it.regex.matches_empty();
    let mut outcomes = Vec::new();
    while let Some(model) = candidates.iter().find(|it| needs_walk(it)).cloned() {
        let mode = model.outcome.mode;
        let members = candidates.iter().enumerate().filter(|(_, it)| it.outcome.mode == mode);
        let members =
            members.map(|(index, it)| (index, it, Program::new(it, bodies))).collect_vec();
        let openings = members.iter().filter(|it| needs_walk(it.1)).map(|it| it.2.opening(2));
        let opening = Regex::Choice(openings.collect_vec());
        let opening = if opening.matches_empty() { any() } else { opening };
        let (mut firsts, mut walk, mut rivals) = (Vec::new(), Vec::new(), Vec::new());
        first_ranges(&opening, &mut firsts);
        for (index, candidate, program) in members {
            let mut own = Vec::new();
            first_ranges(&program.opening(1), &mut own);
            if own.iter().any(|one| firsts.iter().any(|it| one.0 <= it.1 && it.0 <= one.1)) {
                walk.push(Program { outcome: outcomes.len(), ..program });
                rivals.push(index);
                outcomes.push(candidate.outcome.clone());
            }
        }
        // Another that may start so can lose all its texts to the walk.
        rivals.iter().for_each(|&index| candidates[index].outcome.pattern.allow_unused = true);
        candidates.retain(|it| it.outcome.mode != mode || !needs_walk(it));
        let pattern =
            Pattern::new(TokenId::INVALID, String::new(), true, model.outcome.pattern.location);
        let outcome = Outcome { pattern, walk, ..model.outcome };
        candidates.push_all(opening.pruned().map(|regex| Candidate {
            outcome,
            regex,
            is_implied: true,
        }));
    }
    outcomes
}

pub(super) fn append(outcomes: &mut Vec<Outcome>, mut walked: Vec<Outcome>) {
    let before = outcomes.len();
    for program in outcomes.iter_mut().concat_map(|it| &mut it.walk) {
        program.outcome += before;
    }
    outcomes.append(&mut walked);
}

fn any() -> Regex {
    Regex::Set(vec![('\0', char::MAX)])
}

/// Of an opening. An empty one may be followed by anything.
fn first_ranges(opening: &Regex, ranges: &mut CharSet) {
    match opening {
        Regex::Set(set) => ranges.extend(set),
        Regex::Choice(parts) => parts.iter().for_each(|part| first_ranges(part, ranges)),
        Regex::Sequence(parts) if !parts.is_empty() => first_ranges(&parts[0], ranges),
        _ => first_ranges(&any(), ranges),
    }
}

impl Program {
    fn new(Candidate { regex, outcome, .. }: &Candidate, bodies: &Bodies) -> Self {
        let mut builder = Builder { steps: vec![Instruction::Return], entries: Vec::new() };
        let (first, mut done) = (builder.before(RETURN, regex), 0);
        while let Some(&(body, entry)) = builder.entries.get(done) {
            let first = builder.before(RETURN, &bodies[&body]);
            builder.steps[entry as usize] = Instruction::Fork(first, first);
            done += 1;
        }
        let may_be_empty = !outcome.pattern.switches.is_empty();
        Self { steps: builder.steps, first, outcome: 0, may_be_empty }
    }

    /// Texts of at most this length, of which one starts each match.
    fn opening(&self, length: usize) -> Regex {
        let mut looks = 0;
        self.opening_from(self.first, &[], length, self.may_be_empty, &mut looks)
    }

    fn opening_from(
        &self,
        step: u32,
        stack: &[u32],
        left: usize,
        may_end: bool,
        looks: &mut usize,
    ) -> Regex {
        *looks += 1;
        if left == 0 || *looks > MOST_LOOKS {
            return Regex::Sequence(Vec::new());
        }
        let mut from = |step, stack: &[u32]| self.opening_from(step, stack, left, may_end, looks);
        match (&self.steps[step as usize], stack) {
            (Instruction::Read(set, next), _) => {
                let rest = self.opening_from(*next, stack, left - 1, true, looks);
                Regex::Sequence(vec![Regex::Set(set.clone()), rest])
            }
            (&(Instruction::Fork(one, other) | Instruction::LazyFork(one, other)), _)
                if one == other =>
            {
                from(one, stack)
            }
            (&(Instruction::Fork(one, other) | Instruction::LazyFork(one, other)), _) => {
                Regex::Choice(vec![from(one, stack), from(other, stack)])
            }
            (&Instruction::Call(first, after), _) => from(first, &[stack, &[after]].concat()),
            (Instruction::Return, [below @ .., after]) => from(*after, below),
            (Instruction::Return | Instruction::End(_), _) if may_end => {
                Regex::Sequence(Vec::new())
            }
            (Instruction::Return | Instruction::End(_), _) => Regex::Choice(Vec::new()),
        }
    }
}

const RETURN: u32 = 0;

struct Builder {
    steps: Vec<Instruction>,
    /// Each body that is called, and the step that leads into it.
    entries: Vec<(usize, u32)>,
}

impl Builder {
    fn push(&mut self, step: Instruction) -> u32 {
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    /// A step that matches `regex` and goes on at `next`.
    fn before(&mut self, next: u32, regex: &Regex) -> u32 {
        match regex {
            Regex::Set(set) => self.push(Instruction::Read(set.clone(), next)),
            Regex::End => self.push(Instruction::End(next)),
            Regex::Sequence(parts) => parts.iter().rfold(next, |next, it| self.before(next, it)),
            Regex::Choice(parts) => {
                let firsts = parts.iter().map(|part| self.before(next, part)).collect_vec();
                let first = firsts
                    .into_iter()
                    .rev()
                    .reduce(|rest, it| self.push(Instruction::Fork(it, rest)));
                first.unwrap_or_else(|| self.push(Instruction::Read(Vec::new(), next)))
            }
            Regex::Repeat { item, least, most, is_lazy } => {
                let mut rest = next;
                for _ in *least..most.unwrap_or(least + 1) {
                    let fork = self.push(Instruction::Return);
                    let body = self.before(if most.is_none() { fork } else { rest }, item);
                    self.steps[fork as usize] = if *is_lazy {
                        Instruction::LazyFork(next, body)
                    } else {
                        Instruction::Fork(body, next)
                    };
                    rest = fork;
                }
                (0..*least).fold(rest, |rest, _| self.before(rest, item))
            }
            Regex::Call(body) => {
                let known = self.entries.iter().find(|(other, _)| other == body).map(|it| it.1);
                let entry = known.unwrap_or_else(|| self.push(Instruction::Return));
                self.entries.push_all(known.is_none().then_some((*body, entry)));
                // A call at the very end needs no stack.
                if next == RETURN { entry } else { self.push(Instruction::Call(entry, next)) }
            }
        }
    }
}

/// One of the bodies that can come to itself again without reading, if any can.
pub(super) fn left_recursive(members: &[usize], bodies: &Bodies) -> Option<usize> {
    let mut nullable = Vec::new();
    loop {
        let mut edges = vec![Vec::new(); members.len()];
        let known = nullable.len();
        for (&member, calls) in members.iter().zip(&mut edges) {
            let mut called = Vec::new();
            if first_calls(&bodies[&member], &nullable, &mut called) && !nullable.contains(&member)
            {
                nullable.push(member);
            }
            calls.push_all(
                called.iter().filter_map(|it| members.iter().position(|other| other == it)),
            );
        }
        if nullable.len() == known {
            return crate::graph::cycles(&edges).first().map(|cycle| members[cycle[0]]);
        }
    }
}

/// Adds the bodies that it may call before it has read anything, and tells whether it can be empty.
fn first_calls(regex: &Regex, nullable: &[usize], calls: &mut Vec<usize>) -> bool {
    match regex {
        Regex::Set(_) => false,
        Regex::End => true,
        Regex::Sequence(parts) => parts.iter().all(|part| first_calls(part, nullable, calls)),
        Regex::Choice(parts) => {
            parts.iter().filter(|it| first_calls(it, nullable, calls)).count() > 0
        }
        Regex::Repeat { item, least, .. } => first_calls(item, nullable, calls) || *least == 0,
        Regex::Call(body) => {
            calls.push(*body);
            nullable.contains(body)
        }
    }
}

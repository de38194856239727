//! Works out one move: runs the machine on a state for as long as it reads nothing and has no choice.
//!
//! What is left is cut in two at the outermost call that is new. The lower part goes on the search's stack,
//! so no state is longer than one descent through the grammar, and a grammar has finitely many.

use super::moves::{Action, Bracket, Move, Moves, Question, Reading};
use super::scripts::Script;
use super::states::{Callee, DONE, Item, State, push_steps};
use crate::levels::Levels;
use crate::machine::Reduction;
use crate::tables::{Choice, Tables, branch};
use alloc::vec::Vec;

struct Closure<'a, 't> {
    tables: &'t Tables<'t>,
    moves: &'a mut Moves,
    /// What is left to do: these items from the last to the first, and then `tail`.
    items: Vec<Item>,
    tail: State,
    markers: Vec<Reduction>,
    script: Script,
    seal: u16,
    ceiling: u32,
}

/// `ahead` has the kinds of token that are known, each with its distance. The next token comes first.
pub fn work_out<'t>(
    tables: &'t Tables<'t>,
    moves: &mut Moves,
    (state, seal): (State, u16),
    ahead: &[(u32, u16)],
) -> Move {
    let (items, markers, script) = Default::default();
    Closure { tables, moves, items, tail: state, markers, script, seal, ceiling: 0 }.run(ahead)
}

impl Closure<'_, '_> {
    fn run(mut self, ahead: &[(u32, u16)]) -> Move {
        let fail = Move::new(Action::Fail, 0, DONE, 0);
        while let Some(item) = self.next() {
            match item {
                Item::Token(wanted) if self.tables.accepts(ahead[0].1, wanted) => {
                    let (mut found, kind) = (self.shift(wanted), ahead[0].1);
                    if self.tables.is_second_reading(kind, wanted) {
                        found.reading = Reading::Second;
                    } else if self.tables.has_second_reading(kind) {
                        found.reading = Reading::First;
                    }
                    return found;
                }
                Item::Token(_) => return fail,
                Item::Call(callee) | Item::Jump(callee) => {
                    if let Item::Call(_) = item {
                        let is_counted = self.tables.rules[callee.rule as usize].is_counted;
                        self.items.push(Item::Return { ceiling: callee.least, is_counted });
                        self.script.net += i32::from(is_counted);
                        self.script.peak = self.script.peak.max(self.script.net);
                        self.ceiling = 0;
                    }
                    if let Some(found) = self.enter(callee, ahead) {
                        return found;
                    }
                }
                Item::Return { ceiling, is_counted } => {
                    self.ceiling = ceiling;
                    self.script.net -= i32::from(is_counted);
                }
                Item::Marker(reduction) => self.markers.push(reduction),
                Item::Require(predicate) => {
                    if self.ceiling != 0 {
                        self.items.push(Item::Return { ceiling: self.ceiling, is_counted: false });
                    }
                    let (below, state) = self.split();
                    return self.ask(below, Question::Require(predicate, state));
                }
                Item::Level(level) if Levels::is_declined(level, self.ceiling) => return fail,
                Item::Unsealed(group) if u32::from(self.seal) == group => return fail,
                Item::Seal(group) => self.seal = group as u16,
                Item::Level(_) | Item::Unsealed(_) | Item::Inside(..) => {}
            }
        }
        self.finish(Action::Return, DONE, self.seal.into())
    }

    fn next(&mut self) -> Option<Item> {
        self.items.pop().or_else(|| {
            let (item, rest) = self.moves.states.split_first(self.tail)?;
            self.tail = rest;
            Some(item)
        })
    }

    /// Opens the alternative that the tokens choose. If they choose none, the move ends here.
    fn enter(&mut self, callee: Callee, ahead: &[(u32, u16)]) -> Option<Move> {
        let rule = &self.tables.rules[callee.rule as usize];
        let levels = Levels { least: callee.least, ceiling: self.ceiling };
        let mut choice = &rule.choice;
        let mut listed = loop {
            choice = match *choice {
                _ if callee.is_in_test && rule.alternatives.len() > 1 => {
                    break Vec::from_iter((0..rule.alternatives.len()).map(|it| it as u16));
                }
                Choice::Take(only) => {
                    let ops = rule.alternatives[rule.at_level(only, callee.least)];
                    push_steps(&mut self.items, ops, callee);
                    return None;
                }
                Choice::Fail => break Vec::new(),
                Choice::Search(all) => break all.to_vec(),
                Choice::Peek(distance, branches, otherwise) => {
                    match ahead.iter().find(|known| known.0 as usize == distance) {
                        Some(&(_, kind)) => branch(kind, branches, otherwise),
                        None => return Some(Move::new(Action::Peek, 0, distance as u32, 0)),
                    }
                }
                Choice::Test(..) | Choice::Ahead(..) => {
                    let below = self.moves.states.list(&self.items, self.tail);
                    return Some(self.ask(below, Question::Decide(callee, levels)));
                }
            };
        };
        let Some(first) = self.moves.fork(self.tables, callee, levels, &mut listed) else {
            return Some(Move::new(Action::Fail, 0, DONE, 0));
        };
        // The alternatives start on a state of their own, so that all callers share what they find.
        let below = self.moves.states.list(&self.items, self.tail);
        Some(self.finish(Action::Fork, below, first))
    }

    fn shift(&mut self, wanted: u16) -> Move {
        self.script.token = Some(wanted);
        let next = self.next();
        let Some(Item::Inside(language, close)) = next else {
            self.items.extend(next);
            let (below, state) = self.split();
            return self.finish(Action::Shift, below, state);
        };
        let mut inside = Vec::new();
        while let Some(item) = self.next() {
            if matches!(item, Item::Token(kind) if kind == close) {
                self.items.push(item);
                break;
            }
            inside.insert(0, item);
        }
        let ((below, after), inside) = (self.split(), self.moves.states.list(&inside, DONE));
        self.moves.brackets.push(Bracket { inside, language, after, close });
        self.finish(Action::Open, below, self.moves.brackets.len() as u32 - 1)
    }

    /// What is left, as a state to push and one to go on in.
    fn split(&mut self) -> (State, State) {
        let is_return = |item: &Item| matches!(item, Item::Return { .. });
        let is_spent = |item: &Item| is_return(item) || matches!(item, Item::Marker(_));
        let states = &mut self.moves.states;
        match self.items.iter().position(is_return).map(|at| self.items.split_at(at + 1)) {
            Some((lower, upper)) if !upper.iter().all(is_spent) => {
                (states.list(lower, self.tail), states.list(upper, DONE))
            }
            _ => (DONE, states.list(&self.items, self.tail)),
        }
    }

    fn ask(&mut self, below: State, question: Question) -> Move {
        self.moves.questions.push(question);
        self.finish(Action::Ask, below, self.moves.questions.len() as u32 - 1)
    }

    fn finish(&mut self, action: Action, below: State, target: u32) -> Move {
        let script = self.moves.scripts.add(self.script, &self.markers, self.tables);
        let mut found = Move::new(action, script, below, target);
        found.seal = self.seal;
        found
    }
}

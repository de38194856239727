//! An exact search for a shortest accepting run, even where ε-moves can grow the stack for ever.
//!
//! What happens above a pushed symbol depends only on where it was pushed, not on what lies below.
//! So the search keeps one frame for each such place, and shares it between all that push there.
//! Frames, points and input places are finitely many, so it ends.

use super::automaton::Automaton;
use crate::budget::Budget;
use crate::failure::Outcome;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

pub struct Run {
    pub accepted: bool,
    /// The indexes of its moves. A rejected run reads as much as any can, and stops there.
    pub moves: Vec<usize>,
}

/// A move takes one tick for each pop and then for each push, and reads as it ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Point {
    State(usize),
    Inside { index: usize, ticks: usize },
}

/// How an item was reached from earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    /// The first item of its frame.
    Pushed,
    After(usize),
    Returned {
        pusher: usize,
        popper: usize,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    /// The moves begun since its frame was pushed.
    cost: usize,
    frame: usize,
    point: Point,
    read: usize,
    origin: Origin,
}

#[derive(Default)]
struct Frame {
    /// `None` for the empty stack.
    symbol: Option<usize>,
    /// The fewest moves that get to it.
    cost: usize,
    pushers: Vec<usize>,
    poppers: Vec<usize>,
}

struct Search<'a> {
    automaton: &'a Automaton,
    input: &'a [usize],
    budget: &'a Budget,
    moves_from: Vec<Vec<usize>>,
    items: Vec<Item>,
    seen: HashSet<(usize, Point, usize)>,
    frames: Vec<Frame>,
    frames_by_place: HashMap<(Point, usize), usize>,
    queue: BinaryHeap<Reverse<(usize, Item)>>,
}

/// The input must hold the end marker, if the automaton has one.
pub fn run(automaton: &Automaton, input: &[usize], budget: &Budget) -> Outcome<Run> {
    let mut moves_from = vec![Vec::new(); automaton.states.names.len()];
    automaton.moves.iter().enumerate().for_each(|(index, step)| moves_from[step.from].push(index));
    let mut search = Search {
        automaton,
        input,
        budget,
        moves_from,
        items: Vec::new(),
        seen: HashSet::new(),
        frames: vec![Frame::default()],
        frames_by_place: HashMap::new(),
        queue: BinaryHeap::new(),
    };
    // The start is one more move, which only pushes.
    let point = Point::Inside { index: automaton.moves.len(), ticks: 0 };
    search.offer(Item { cost: 0, frame: 0, point, read: 0, origin: Origin::Pushed })?;
    let mut furthest = None;
    while let Some(Reverse((_, item))) = search.queue.pop() {
        if !search.seen.insert((item.frame, item.point, item.read)) {
            continue;
        }
        let index = search.items.len();
        search.items.push(item);
        if let Point::State(state) = item.point {
            let stack_fits = item.frame == 0 || !automaton.needs_empty_stack;
            if item.read == input.len() && stack_fits && automaton.is_final(state) {
                return Ok(Run { accepted: true, moves: search.moves_to(index)? });
            }
            furthest = furthest.max(Some((item.read, Reverse(index))));
        }
        search.go_on(index)?;
    }
    let moves = furthest.map_or(Ok(Vec::new()), |(_, Reverse(index))| search.moves_to(index))?;
    Ok(Run { accepted: false, moves })
}

impl Search<'_> {
    fn offer(&mut self, item: Item) -> Outcome {
        self.queue.push(Reverse((self.frames[item.frame].cost.saturating_add(item.cost), item)));
        self.budget.store(2 * Budget::ENTRY)
    }

    fn go_on(&mut self, at: usize) -> Outcome {
        let item = Item { origin: Origin::After(at), ..self.items[at] };
        let top = self.frames[item.frame].symbol;
        let (index, ticks) = match item.point {
            Point::Inside { index, ticks } => (index, ticks),
            Point::State(state) => {
                self.budget.spend(self.moves_from[state].len())?;
                for index in self.moves_from[state].clone() {
                    let step = &self.automaton.moves[index];
                    if step.input.is_none_or(|wanted| self.input.get(item.read) == Some(&wanted))
                        && step.pop.first().is_none_or(|&wanted| top == Some(wanted))
                    {
                        let point = Point::Inside { index, ticks: 0 };
                        self.offer(Item { cost: item.cost.saturating_add(1), point, ..item })?;
                    }
                }
                return Ok(());
            }
        };
        let automaton = self.automaton;
        let (pop, reads, push, to) = match automaton.moves.get(index) {
            Some(step) => (&step.pop[..], step.input.is_some(), &step.push, step.to),
            None => (&[][..], false, &automaton.start_stack, automaton.start),
        };
        match ticks.checked_sub(pop.len()).map(|pushed| push.iter().rev().nth(pushed)) {
            None if top == Some(pop[ticks]) => self.pop(at),
            None => Ok(()),
            Some(Some(&symbol)) => self.push(at, symbol),
            Some(None) => self.offer(Item {
                point: Point::State(to),
                read: item.read + usize::from(reads),
                ..item
            }),
        }
    }

    fn push(&mut self, pusher: usize, symbol: usize) -> Outcome {
        let Item { cost, frame: below, point, read, .. } = self.items[pusher];
        let frame = *self.frames_by_place.entry((point, read)).or_insert(self.frames.len());
        if frame == self.frames.len() {
            let cost = self.frames[below].cost.saturating_add(cost);
            self.frames.push(Frame { symbol: Some(symbol), cost, ..Frame::default() });
            self.offer(Item { cost: 0, frame, point: tick(point), read, origin: Origin::Pushed })?;
        }
        self.frames[frame].pushers.push(pusher);
        self.frames[frame]
            .poppers
            .clone()
            .into_iter()
            .try_for_each(|popper| self.resume(pusher, popper))
    }

    fn pop(&mut self, popper: usize) -> Outcome {
        let frame = &mut self.frames[self.items[popper].frame];
        frame.poppers.push(popper);
        frame.pushers.clone().into_iter().try_for_each(|pusher| self.resume(pusher, popper))
    }

    /// Goes on in the pusher's frame, from where the popper stands.
    fn resume(&mut self, pusher: usize, popper: usize) -> Outcome {
        let (below, above) = (self.items[pusher], self.items[popper]);
        self.offer(Item {
            cost: below.cost.saturating_add(above.cost),
            frame: below.frame,
            point: tick(above.point),
            read: above.read,
            origin: Origin::Returned { pusher, popper },
        })
    }

    fn moves_to(&self, last: usize) -> Outcome<Vec<usize>> {
        // Walks backwards. An item is `open` if its frame is still on the stack at the end.
        let (mut moves, mut stack) = (Vec::new(), vec![(last, true)]);
        while let Some((at, open)) = stack.pop() {
            self.budget.spend(4)?;
            let item = self.items[at];
            if let Point::Inside { index, ticks: 0 } = item.point {
                moves.extend((index < self.automaton.moves.len()).then_some(index));
            }
            match item.origin {
                Origin::After(before) => stack.push((before, open)),
                Origin::Returned { pusher, popper } => {
                    stack.extend([(pusher, open), (popper, false)])
                }
                Origin::Pushed if open => {
                    stack.extend(self.frames[item.frame].pushers.first().map(|&p| (p, true)))
                }
                Origin::Pushed => {}
            }
        }
        moves.reverse();
        Ok(moves)
    }
}

fn tick(point: Point) -> Point {
    match point {
        Point::Inside { index, ticks } => Point::Inside { index, ticks: ticks + 1 },
        Point::State(_) => point,
    }
}

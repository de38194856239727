//! Earley's parser, for any context-free grammar, and the forest of all its parse trees.

use super::derivation::ParseTree;
use super::grammar::{END, Grammar, Production, Symbol, Terminal};
use super::properties::Shortest;
use super::sets::{Horizon, Sets};
use crate::budget::Budget;
use crate::failure::Outcome;
use std::collections::{HashMap, VecDeque};

/// A part of the input, read as a rule or as the start of a production.
struct Node {
    /// `Some` where a production begins.
    production: Option<Production>,
    /// Each way to make it, from up to two other nodes. Following the first ways always ends.
    ways: Vec<[Option<usize>; 2]>,
}

pub struct Forest {
    nodes: Vec<Node>,
    root: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: Production,
    dot: usize,
    origin: usize,
}

/// What the parser keeps for the current place in the input.
#[derive(Default)]
struct Column {
    items: HashMap<Item, usize>,
    agenda: VecDeque<(Item, usize)>,
    /// By rule and origin.
    completed: HashMap<(usize, usize), usize>,
}

struct Parser<'a> {
    grammar: &'a Grammar,
    budget: &'a Budget,
    shortest: Shortest,
    sets: Sets,
    nodes: Vec<Node>,
    /// By rule and place: the items whose dot stands before that rule there.
    waiting: HashMap<(usize, usize), Vec<(Item, usize)>>,
    column: Column,
}

/// The forest, or else the length of the longest prefix that some sentence starts with.
pub fn parse(
    grammar: &Grammar,
    input: &[Terminal],
    budget: &Budget,
) -> Outcome<Result<Forest, usize>> {
    let mut parser = Parser {
        grammar,
        budget,
        shortest: Shortest::new(grammar),
        sets: Sets::new(grammar, Horizon::Length(1), budget)?,
        nodes: Vec::new(),
        waiting: HashMap::new(),
        column: Column::default(),
    };
    parser.predict(grammar.start(), 0)?;
    for (place, &next) in input.iter().enumerate() {
        let scanned = parser.close(place, next)?;
        if scanned.is_empty() {
            return Ok(Err(place));
        }
        parser.column = Column::default();
        for waiting in scanned {
            parser.advance(waiting, None)?;
        }
    }
    parser.close(input.len(), END)?;
    let root = parser.column.completed.get(&(grammar.start(), 0));
    Ok(root.map(|&root| Forest { nodes: parser.nodes, root }).ok_or(input.len()))
}

impl Parser<'_> {
    /// Predicts and completes until nothing is new, and gives the items that can read `next`.
    fn close(&mut self, place: usize, next: Terminal) -> Outcome<Vec<(Item, usize)>> {
        let mut scanned = Vec::new();
        while let Some((item, node)) = self.column.agenda.pop_front() {
            match self.grammar.body(item.production).get(item.dot) {
                Some(&Symbol::Terminal(terminal)) => {
                    scanned.extend((terminal == next).then_some((item, node)))
                }
                Some(&Symbol::Rule(rule)) => {
                    let key = (rule as usize, place);
                    self.predict(key.0, place)?;
                    self.waiting.entry(key).or_default().push((item, node));
                    if let Some(&empty) = self.column.completed.get(&key) {
                        self.advance((item, node), Some(empty))?;
                    }
                }
                // Without this look at FOLLOW, right recursion would take quadratic time.
                None if !self.sets.follow[item.production.rule].contains(&[next][..]) => {}
                None => self.complete((item.production.rule, item.origin), node)?,
            }
        }
        Ok(scanned)
    }

    fn predict(&mut self, rule: usize, origin: usize) -> Outcome {
        if self.waiting.contains_key(&(rule, origin)) {
            return Ok(());
        }
        self.waiting.insert((rule, origin), Vec::new());
        for (production, body) in self.grammar.alternatives(rule) {
            self.budget.store(Budget::ENTRY + body.len())?;
            if self.shortest.length(body).is_some() {
                self.column
                    .agenda
                    .push_back((Item { production, dot: 0, origin }, self.nodes.len()));
                self.nodes.push(Node { production: Some(production), ways: vec![[None, None]] });
            }
        }
        Ok(())
    }

    fn complete(&mut self, key: (usize, usize), item: usize) -> Outcome {
        let fresh = self.nodes.len();
        let node = *self.column.completed.entry(key).or_insert(fresh);
        self.add_way(node, [Some(item), None])?;
        if node == fresh {
            for waiting in self.waiting[&key].clone() {
                self.advance(waiting, Some(node))?;
            }
        }
        Ok(())
    }

    fn advance(&mut self, (item, before): (Item, usize), child: Option<usize>) -> Outcome {
        let (item, fresh) = (Item { dot: item.dot + 1, ..item }, self.nodes.len());
        let node = *self.column.items.entry(item).or_insert(fresh);
        self.column.agenda.extend((node == fresh).then_some((item, node)));
        self.add_way(node, [Some(before), child])
    }

    fn add_way(&mut self, node: usize, way: [Option<usize>; 2]) -> Outcome {
        match self.nodes.get_mut(node) {
            Some(node) => node.ways.push(way),
            None => self.nodes.push(Node { production: None, ways: vec![way] }),
        }
        self.budget.store(4)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// Saturates.
    Finite(u64),
    Infinite,
}

impl Forest {
    pub fn count(&self) -> Count {
        let (mut counts, mut is_open) =
            (vec![None; self.nodes.len()], vec![false; self.nodes.len()]);
        let parts = |node: usize| self.nodes[node].ways.iter().flatten().flatten().copied();
        let mut stack = vec![(self.root, parts(self.root))];
        while let Some((node, rest)) = stack.last_mut() {
            is_open[*node] = true;
            match rest.find(|&part| counts[part].is_none()) {
                Some(part) if is_open[part] => return Count::Infinite,
                Some(part) => stack.push((part, parts(part))),
                None => {
                    let products = self.nodes[*node].ways.iter().map(|way| {
                        way.iter().filter_map(|&part| counts[part?]).fold(1, u64::saturating_mul)
                    });
                    counts[*node] = Some(products.fold(0, u64::saturating_add));
                    stack.pop();
                }
            }
        }
        Count::Finite(counts[self.root].unwrap_or(0))
    }

    /// Up to `most` different trees: the first ways alone, then those that stray from them least.
    pub fn trees(
        &self,
        grammar: &Grammar,
        most: usize,
        budget: &Budget,
    ) -> Outcome<Vec<ParseTree>> {
        // A plan lists the visits, counted in preorder, at which to take a way other than the first.
        let (mut plans, mut trees) = (vec![Vec::<(usize, usize)>::new()], Vec::new());
        while let Some(plan) = plans.get(trees.len()).cloned() {
            let (mut leftmost, mut stack) = (Vec::new(), vec![self.root]);
            let mut strays = plan.iter().peekable();
            for visit in 0.. {
                let Some(node) = stack.pop().map(|node| &self.nodes[node]) else { break };
                budget.store(0)?;
                if strays.peek().is_none() {
                    for way in (1..node.ways.len()).take(most.saturating_sub(plans.len())) {
                        budget.store(2 * plan.len())?;
                        plans.push([&plan[..], &[(visit, way)]].concat());
                    }
                }
                let way = strays.next_if(|stray| stray.0 == visit).map_or(0, |stray| stray.1);
                leftmost.extend(node.production);
                stack.extend(node.ways[way].iter().rev().flatten());
            }
            trees.push(ParseTree::new(grammar, &leftmost));
        }
        Ok(trees)
    }
}

//! Random inputs for a grammar: sentences of its rules as written, and near misses.

use fastrand::Rng;
use foresee_generator::syntax::{Element, ElementKind, Grammar};
use std::collections::{HashMap, VecDeque};

#[derive(Clone, Copy)]
enum Symbol<'a> {
    Word(&'a str),
    Rule(usize),
}

pub struct Inputs<'a> {
    rules: Vec<Vec<Vec<Symbol<'a>>>>,
    words: Vec<&'a str>,
    /// For each rule that derives a sentence: the alternative that starts its lowest tree.
    lowest: Vec<Option<usize>>,
    /// For each rule that the start leads to: a rule, an alternative and a position that name it.
    callers: Vec<Option<[usize; 3]>>,
    /// The rules and alternatives that some sentence uses.
    targets: Vec<[usize; 2]>,
}

impl<'a> Inputs<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let ids: HashMap<_, _> =
            grammar.rules.iter().zip(0..).map(|(it, id)| (&it.name.text, id)).collect();
        let mut words = Vec::new();
        let mut symbol = |element: &'a Element| match &element.kind {
            ElementKind::Literal(text) => {
                words.push(text.as_str());
                Some(Symbol::Word(text))
            }
            ElementKind::Name(name) => ids.get(name).copied().map(Symbol::Rule),
            _ => None,
        };
        let mut rules: Vec<Vec<Vec<_>>> = Vec::new();
        for rule in &grammar.rules {
            let bodies = rule.alternatives.iter().map(|it| &it.elements);
            let bodies =
                bodies.filter(|it| !it.iter().any(|it| matches!(it.kind, ElementKind::Error)));
            rules.push(bodies.map(|it| it.iter().filter_map(&mut symbol).collect()).collect());
        }
        let mut lowest = vec![None; rules.len()];
        loop {
            let find = |(id, rule): (usize, &Vec<Vec<_>>)| {
                lowest[id].or_else(|| rule.iter().position(|it| is_productive(it, &lowest)))
            };
            let next: Vec<_> = rules.iter().enumerate().map(find).collect();
            if std::mem::replace(&mut lowest, next) == lowest {
                break;
            }
        }
        let (mut callers, mut targets) = (vec![None; rules.len()], Vec::new());
        let mut pending = VecDeque::from([0]);
        while let Some(rule) = pending.pop_front() {
            for (index, body) in
                rules[rule].iter().enumerate().filter(|it| is_productive(it.1, &lowest))
            {
                // Lists of keywords would take most of the inputs.
                if index < 3 || body.len() > 1 || matches!(body[..], [Symbol::Rule(_)]) {
                    targets.push([rule, index]);
                }
                for (at, &symbol) in body.iter().enumerate() {
                    if let Symbol::Rule(callee @ 1..) = symbol
                        && callers[callee].is_none()
                    {
                        callers[callee] = Some([rule, index, at]);
                        pending.push_back(callee);
                    }
                }
            }
        }
        Self { rules, words, lowest, callers, targets }
    }

    /// A sentence around a random alternative. One in four has a word too few, too many or wrong.
    pub fn next(&self, random: &mut Rng) -> Vec<&'a str> {
        let Some(&[mut rule, alternative]) = random.choice(&self.targets) else {
            return Vec::new();
        };
        let (mut words, mut choices) = (Vec::new(), random.usize(..40));
        self.expand(&self.rules[rule][alternative], &mut choices, random, &mut words);
        while let Some([caller, alternative, at]) = self.callers[rule] {
            let (body, mut outer) = (&self.rules[caller][alternative], Vec::new());
            choices = random.usize(..4);
            self.expand(&body[..at], &mut choices, random, &mut outer);
            outer.append(&mut words);
            self.expand(&body[at + 1..], &mut choices, random, &mut outer);
            (rule, words) = (caller, outer);
        }
        if random.u8(..4) == 0 {
            let at = random.usize(..=words.len());
            let end = (at + random.usize(..2)).min(words.len());
            words.splice(at..end, random.choice(&self.words).copied().filter(|_| random.bool()));
        }
        words
    }

    /// The rules in the body share the choices. With none left, each takes its lowest tree.
    fn expand(
        &self,
        body: &[Symbol<'a>],
        choices: &mut usize,
        random: &mut Rng,
        words: &mut Vec<&'a str>,
    ) {
        let mut left = body.iter().filter(|it| matches!(it, Symbol::Rule(_))).count();
        for &symbol in body {
            let rule = match symbol {
                Symbol::Word(word) => {
                    words.push(word);
                    continue;
                }
                Symbol::Rule(rule) => rule,
            };
            let mut share = choices.div_ceil(left);
            (*choices, left) = (*choices - share, left - 1);
            let bodies = &self.rules[rule];
            let chosen =
                random.choice(bodies).filter(|it| share > 0 && is_productive(it, &self.lowest));
            share = share.saturating_sub(1);
            self.expand(
                chosen.unwrap_or(&bodies[self.lowest[rule].unwrap()]),
                &mut share,
                random,
                words,
            );
            *choices += share;
        }
    }
}

fn is_productive(body: &[Symbol], lowest: &[Option<usize>]) -> bool {
    body.iter().all(|symbol| !matches!(symbol, Symbol::Rule(rule) if lowest[*rule].is_none()))
}

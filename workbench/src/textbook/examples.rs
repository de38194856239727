//! Whole sentences that bring a parser to a conflict, one for each alternative.

use super::classify::Conflict;
use super::grammar::{END, Grammar, Symbol, Terminal, Word};
use super::properties::Shortest;
use super::sets::Sets;
use super::stacks::Stacks;
use crate::budget::Budget;
use crate::failure::Outcome;
use std::collections::{BTreeMap, BTreeSet};

/// A sentence, cut where the parser must choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub read: Word,
    pub rest: Word,
}

impl Example {
    pub fn show(&self, grammar: &Grammar) -> String {
        let spell = |&terminal| grammar.spell(Symbol::Terminal(terminal));
        let symbols = self.read.iter().map(spell).chain(["•"]).chain(self.rest.iter().map(spell));
        symbols.collect::<Vec<_>>().join(" ")
    }
}

/// The two have read the same input if one stack fits both alternatives. `None` if an alternative
/// owes its lookahead to useless rules. The sets must see the lookahead whole.
pub fn of_conflict(
    grammar: &Grammar,
    sets: &Sets,
    conflict: &Conflict,
    budget: &Budget,
) -> Outcome<Option<[Example; 2]>> {
    let (stacks, shortest) = (Stacks::new(grammar, sets, budget), Shortest::new(grammar));
    let shared = stacks.find(conflict.productions, &conflict.lookahead)?;
    let completions = Completions::new(grammar, &conflict.lookahead, budget)?;
    let example = |production| -> Outcome<Option<Example>> {
        let context = match &shared {
            None => stacks.find([production; 2], &conflict.lookahead)?,
            shared => shared.clone(),
        };
        let Some(context) = context else { return Ok(None) };
        let symbols = [grammar.body(production), &context.after, &[Symbol::Terminal(END)]].concat();
        let Some(mut rest) = completions.of(&symbols, 0)?.remove(&conflict.lookahead.len()) else {
            return Ok(None);
        };
        rest.pop();
        Ok(Some(Example { read: shortest.word(grammar, &context.before, budget)?, rest }))
    };
    let [first, second] = conflict.productions;
    Ok(example(first)?.zip(example(second)?).map(<[_; 2]>::from))
}

/// For each place in the lookahead at which it can end, the shortest word that gets there.
type Ways = BTreeMap<usize, Word>;

/// The shortest words of each rule that agree with a lookahead, from each place in it.
struct Completions<'a> {
    lookahead: &'a [Terminal],
    budget: &'a Budget,
    ways: Vec<Vec<Ways>>,
}

impl<'a> Completions<'a> {
    fn new(grammar: &Grammar, lookahead: &'a [Terminal], budget: &'a Budget) -> Outcome<Self> {
        budget.spend(grammar.rules.len() * (lookahead.len() + 1) * 3)?;
        let ways = vec![vec![Ways::new(); lookahead.len() + 1]; grammar.rules.len()];
        let (mut completions, uses) = (Self { lookahead, budget, ways }, grammar.uses());
        // The ways from one place depend only on those from that place and later ones.
        for from in (0..=lookahead.len()).rev() {
            let mut agenda: BTreeSet<_> = grammar.productions().map(|(p, _)| p).collect();
            while let Some(production) = agenda.pop_last() {
                for (to, word) in completions.of(grammar.body(production), from)? {
                    if improve(&mut completions.ways[production.rule][from], to, word) {
                        agenda.extend(uses[production.rule].iter().map(|&(user, _)| user));
                    }
                }
            }
        }
        Ok(completions)
    }

    fn of(&self, symbols: &[Symbol], from: usize) -> Outcome<Ways> {
        let mut ways = Ways::from([(from, Word::new())]);
        for &symbol in symbols {
            for (place, word) in std::mem::take(&mut ways) {
                let next = match (symbol, self.lookahead.get(place)) {
                    (Symbol::Rule(rule), _) => &self.ways[rule as usize][place],
                    (Symbol::Terminal(terminal), Some(&wanted)) if terminal != wanted => continue,
                    (Symbol::Terminal(terminal), wanted) => {
                        &Ways::from([(place + usize::from(wanted.is_some()), vec![terminal])])
                    }
                };
                for (&to, after) in next {
                    self.budget.store(word.len() + after.len())?;
                    improve(&mut ways, to, [&word[..], after].concat());
                }
            }
        }
        Ok(ways)
    }
}

fn improve(ways: &mut Ways, to: usize, word: Word) -> bool {
    let is_shorter = ways.get(&to).is_none_or(|known| word.len() < known.len());
    if is_shorter {
        ways.insert(to, word);
    }
    is_shorter
}

//! Random sentences, the same for one seed on every machine.

use super::grammar::{Grammar, Symbol, Word};
use super::properties::Shortest;
use crate::budget::Budget;
use crate::failure::Outcome;
use fastrand::Rng;

/// A random leftmost derivation that keeps within `max_length`, which some sentence must do.
pub fn sentence(
    grammar: &Grammar,
    shortest: &Shortest,
    max_length: usize,
    random: &mut Rng,
    budget: &Budget,
) -> Outcome<Word> {
    let (mut word, mut stack) = (Word::new(), vec![Symbol::of_rule(grammar.start())]);
    // Most grammars use up all the length that they are given, so that is random too.
    let mut spare =
        random.u64(..=(max_length - shortest.length(&stack).unwrap_or(0)) as u64) as usize;
    // Cycles use no length, so the choices are counted too. After the last, the way is the shortest.
    let mut choices = max_length.saturating_add(1).saturating_mul(grammar.rules.len() + 8);
    while let Some(symbol) = stack.pop() {
        let Some(rule) = symbol.rule().filter(|_| choices > 0) else {
            word.extend(shortest.word(grammar, &[symbol], budget)?);
            continue;
        };
        choices -= 1;
        let least = shortest.length(&[symbol]).unwrap_or(0);
        let bodies = grammar.rules[rule].alternatives.iter();
        let fitting = bodies
            .filter_map(|body| Some((body, spare.checked_sub(shortest.length(body)? - least)?)));
        let fitting: Vec<_> = fitting.collect();
        budget.spend(grammar.rules[rule].alternatives.iter().map(|body| body.len() + 1).sum())?;
        let (body, left) = fitting[random.u32(..fitting.len() as u32) as usize];
        stack.extend(body.iter().rev());
        spare = left;
    }
    budget.store(word.len())?;
    Ok(word)
}

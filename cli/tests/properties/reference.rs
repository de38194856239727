//! Random grammars, and slow answers that follow the definitions.

use fastrand::Rng;
use foresee_workbench::textbook::grammar::{Grammar, Rule, Symbol, Word};
use std::collections::{BTreeMap, BTreeSet};

pub type Language = BTreeSet<Word>;

/// One to four rules over two or three terminals, with cycles, ε and useless rules as they come.
pub fn grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let (rules, terminals) = (random.u32(1..=4), random.u32(2..=3));
        let rule_share = random.u32(2..=6);
        let mut rule = |name: &&str| {
            let mut alternatives = Vec::new();
            for _ in 0..random.u32(1..=3) {
                let symbols = (0..random.u32(0..=3)).map(|_| match random.u32(..10) < rule_share {
                    true => Symbol::Rule(random.u32(..rules)),
                    false => Symbol::Terminal(random.u32(..terminals)),
                });
                alternatives.push(symbols.collect());
            }
            Rule { name: name.to_string(), alternatives }
        };
        // The names are those that a transform would like to give to new rules.
        let rules = ["S", "A", "S'", "S1"][..rules as usize].iter().map(&mut rule).collect();
        let terminals = ["a", "b", "A'"][..terminals as usize].iter().map(|name| name.to_string());
        Grammar::new(terminals.collect(), rules, vec![0])
    })
}

/// Every word of up to that length.
pub fn words(terminals: usize, max_length: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    let mut next = 0;
    while let Some(word) = words.get(next).cloned().filter(|word| word.len() < max_length) {
        words.extend((0..terminals as u32).map(|terminal| [&word[..], &[terminal]].concat()));
        next += 1;
    }
    words
}

/// Tree counts stop here, which stands for this many or more.
pub const MANY: u64 = 4;

/// Each short sentence, with the number of its parse trees.
pub fn tree_counts(grammar: &Grammar, max_length: usize) -> BTreeMap<Word, u64> {
    let mut known = vec![BTreeMap::<Word, u64>::new(); grammar.rules.len()];
    loop {
        let mut next = vec![BTreeMap::new(); grammar.rules.len()];
        for (production, body) in grammar.productions() {
            let mut starts = BTreeMap::from([(Word::new(), 1)]);
            for &symbol in body {
                let ends = match symbol {
                    Symbol::Terminal(terminal) => &BTreeMap::from([(vec![terminal], 1)]),
                    Symbol::Rule(rule) => &known[rule as usize],
                };
                for (start, trees) in std::mem::take(&mut starts) {
                    for (end, more) in
                        ends.iter().filter(|(end, _)| start.len() + end.len() <= max_length)
                    {
                        add(&mut starts, [&start[..], end].concat(), trees * more);
                    }
                }
            }
            starts
                .into_iter()
                .for_each(|(word, trees)| add(&mut next[production.rule], word, trees));
        }
        if next == known {
            return known.swap_remove(grammar.start());
        }
        known = next;
    }
}

fn add(counts: &mut BTreeMap<Word, u64>, word: Word, trees: u64) {
    let count = counts.entry(word).or_default();
    *count = MANY.min(*count + trees);
}

pub fn language(grammar: &Grammar, max_length: usize) -> Language {
    tree_counts(grammar, max_length).into_keys().collect()
}

/// The short sentences as text, to compare grammars that number their terminals differently.
pub fn spelled_language(grammar: &Grammar, max_length: usize) -> BTreeSet<Vec<String>> {
    let spell = |word: Word| {
        word.iter().map(|&terminal| grammar.terminals[terminal as usize].clone()).collect()
    };
    language(grammar, max_length).into_iter().map(spell).collect()
}

/// The grammar that its BNF reads back as.
pub fn read_back(grammar: &Grammar) -> Grammar {
    let bnf = foresee_generator::notations::bnf::read(
        &grammar.to_bnf(),
        &Default::default(),
        &mut Vec::new(),
    );
    bnf.and_then(|bnf| Grammar::from_bnf(&bnf))
        .unwrap_or_else(|| panic!("does not read back:\n{}", grammar.to_bnf()))
}

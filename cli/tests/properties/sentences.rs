use crate::reference::{self, MANY, grammars};
use foresee_workbench::budget::Budget;
use foresee_workbench::textbook::earley::{self, Count};
use foresee_workbench::textbook::grammar::Symbol;
use foresee_workbench::textbook::properties::Shortest;
use foresee_workbench::textbook::random;
use foresee_workbench::textbook::sentences::Sentences;
use std::collections::BTreeSet;

#[test]
fn every_short_sentence_and_a_shortest_ambiguous_one_are_found() {
    for grammar in grammars(600) {
        let (budget, counts) = (&Budget::default(), reference::tree_counts(&grammar, 5));
        let (mut search, mut found) = (Sentences::new(&grammar, budget), Vec::new());
        for _ in 0..=5 {
            found.extend(search.next_length().unwrap().into_iter().flatten());
        }
        found.sort();
        assert_eq!(found, Vec::from_iter(counts.keys().cloned()), "{}", grammar.to_bnf());
        let shortest =
            counts.iter().filter(|&(_, &trees)| trees > 1).map(|(word, _)| word.len()).min();
        let witness = search.ambiguous().unwrap();
        assert_eq!(witness.as_ref().map(Vec::len), shortest, "{}", grammar.to_bnf());
        assert!(witness.is_none_or(|witness| counts[&witness] > 1));
    }
}

#[test]
fn the_forest_holds_each_tree_once() {
    for grammar in grammars(400) {
        let (budget, counts) = (&Budget::default(), reference::tree_counts(&grammar, 3));
        for word in reference::words(grammar.terminals.len(), 3) {
            let forest = earley::parse(&grammar, &word, budget).unwrap().ok();
            let count = forest.as_ref().map(|forest| match forest.count() {
                Count::Finite(count) => count.min(MANY),
                Count::Infinite => MANY,
            });
            assert_eq!(count, counts.get(&word).copied(), "{word:?} in\n{}", grammar.to_bnf());
            let Some(forest) = forest else { continue };
            let sentence: Vec<_> = word.iter().copied().map(Symbol::Terminal).collect();
            let trees = forest.trees(&grammar, MANY as usize, budget).unwrap();
            for rightmost in [false, true] {
                let derivations =
                    trees.iter().map(|tree| tree.derivation(rightmost, budget).unwrap());
                let derivations: BTreeSet<_> = derivations.collect();
                assert_eq!(Some(derivations.len() as u64), count);
                assert!(derivations.iter().all(|steps| steps.last().unwrap().1 == sentence));
            }
        }
    }
}

#[test]
fn random_sentences_are_short_sentences() {
    let mut numbers = fastrand::Rng::with_seed(1);
    for grammar in grammars(300) {
        let (shortest, language) = (Shortest::new(&grammar), reference::language(&grammar, 4));
        for _ in (0..10).filter(|_| !language.is_empty()) {
            let sentence =
                random::sentence(&grammar, &shortest, 4, &mut numbers, &Budget::default());
            assert!(language.contains(&sentence.unwrap()), "{}", grammar.to_bnf());
        }
    }
}

//! Both searches of `compare` against the languages that brute force lists.

use crate::reference::{grammars, language};
use foresee_workbench::budget::Budget;
use foresee_workbench::textbook::compare::{Difference, Pair};
use foresee_workbench::textbook::transform::{self, Form};

const LENGTH: usize = 5;

#[test]
fn the_difference_is_the_first_sentence_that_only_one_has() {
    let (mut equal, mut long) = (0, 0);
    for (seed, given) in grammars(300).enumerate() {
        // Another form of the same language, and mostly with one alternative less.
        let (mut other, _) = transform::apply(&given, Form::NoEpsilon, &Budget::default()).unwrap();
        let rule = seed % other.rules.len();
        if seed % 4 != 0 {
            other.rules[rule].alternatives.pop();
        }
        let pair = Pair::new(if seed % 2 == 0 { [&given, &other] } else { [&other, &given] });
        let [first, second] = pair.0.each_ref().map(|grammar| language(grammar, LENGTH));
        let shortest = first.symmetric_difference(&second).min_by_key(|word| word.len());
        let expected = shortest.map(|word| Difference {
            sentence: word.clone(),
            side: usize::from(second.contains(word)),
        });
        let shown = format!("{}\n{}", given.to_bnf(), other.to_bnf());
        assert_eq!(pair.by_stacks(LENGTH, &Budget::default()).unwrap(), expected, "{shown}");
        assert_eq!(pair.by_listing(LENGTH, &Budget::default()).unwrap(), expected, "{shown}");
        equal += usize::from(shortest.is_none() && !first.is_empty());
        long += usize::from(shortest.is_some_and(|word| word.len() > 2));
    }
    assert!(equal > 50 && long > 20, "{equal} equal, {long} with a long difference");
}

//! The DFA and the runtime's matcher against brute force, on random patterns.

use crate::build;
use crate::reference::{Patterns, text};
use foresee::__private::Lexer;
use foresee_generator::lexer::Dfa;
use foresee_tests::Random;
use foresee_workbench::interpreter::lexing::Tokenizer;
use std::collections::BTreeMap;

#[test]
fn each_token_is_the_longest_match() {
    let mut random = Random::new(1);
    let (mut valid, mut invalid) = (0, 0);
    for _ in 0..400 {
        let patterns = Patterns::random(&mut random);
        let Ok((grammar, lexer)) = build(&patterns.grammar()) else { continue };
        let tokenizer = Tokenizer::of(&grammar, &lexer).unwrap();
        for text in std::iter::repeat_with(|| text(&mut random)).take(12) {
            let (mut lexer, mut at) = (tokenizer.lexer(&text).unwrap(), 0);
            while at < text.len() {
                let token = lexer.next_token(|_| panic!("nothing is skipped"));
                let name = grammar.tokens[usize::from(token.kind)].variant.clone();
                let found = (name != "Invalid").then_some((name, token.end));
                assert_eq!(
                    found,
                    patterns.winner(&text, at),
                    "{text:?} at {at}\n{}",
                    patterns.grammar()
                );
                assert!(token.start == at && token.end > at);
                *(if found.is_some() { &mut valid } else { &mut invalid }) += 1;
                at = token.end;
            }
        }
    }
    assert!(valid > 10_000 && invalid > 10_000, "{valid} and {invalid}");
}

#[test]
fn a_token_that_is_said_never_to_win_never_does() {
    let mut random = Random::new(2);
    let mut reported = 0;
    for _ in 0..400 {
        let patterns = Patterns::random(&mut random);
        let grammar = patterns.grammar().replace("#[allow(unused)]", "");
        for error in build(&grammar).err().unwrap_or_default() {
            let loser = error.message.strip_suffix(" can never win").unwrap().trim_matches('`');
            let (winner, example) = error.labels[1].text.split_once(" takes ").unwrap();
            let (winner, example) = (winner.trim_matches('`'), example.trim_matches('"'));
            if !example.contains('\\') {
                assert_eq!(patterns.winner(example, 0), Some((winner.to_owned(), example.len())));
            }
            for text in std::iter::repeat_with(|| text(&mut random)).take(50) {
                assert!(patterns.winner(&text, 0).is_none_or(|(name, _)| name != loser));
            }
            reported += 1;
        }
    }
    assert!(reported > 20, "{reported}");
}

/// How many states differ in what they accept on some text, by Moore's refinement.
fn distinct_states(dfa: &Dfa) -> usize {
    let (mut groups, mut count) = (vec![0; dfa.states.len()], 0);
    loop {
        let mut numbers = BTreeMap::new();
        let regrouped = dfa.states.iter().map(|state| {
            let moves: Vec<_> =
                state.moves.iter().map(|&(class, to)| (class, groups[to])).collect();
            let fresh = numbers.len();
            *numbers.entry((state.accepts, moves)).or_insert(fresh)
        });
        groups = regrouped.collect();
        if numbers.len() == std::mem::replace(&mut count, numbers.len()) {
            return count;
        }
    }
}

#[test]
fn the_dfa_is_minimal() {
    let mut random = Random::new(3);
    let built = (0..300).filter_map(|_| build(&Patterns::random(&mut random).grammar()).ok());
    let sizes: Vec<_> =
        built.map(|(_, it)| (it.dfa.states.len(), distinct_states(&it.dfa))).collect();
    assert!(sizes.len() > 150);
    assert!(sizes.iter().all(|(states, distinct)| states == distinct), "{sizes:?}");
}

#[test]
fn keywords_stay_out_of_the_dfa() {
    let words: Vec<_> = (0..4000).map(|number| format!("word{number}x")).collect();
    let choice = words.iter().map(|word| format!("{word:?} |")).collect::<String>();
    let (grammar, lexer) =
        build(&format!(r#"token NAME = r"\w+"; pub s = {choice} NAME;"#)).unwrap();
    assert_eq!(lexer.dfa.states.len(), 2);
    let tokenizer = Tokenizer::of(&grammar, &lexer).unwrap();
    let literal = |text: &str| {
        let token = tokenizer.lexer(text).unwrap().next_token(|_| {});
        grammar.tokens[usize::from(token.kind)].literal.as_ref()
    };
    for word in &words {
        assert_eq!(literal(word), Some(word));
        assert_eq!(literal(&word.to_uppercase()), None);
    }
}

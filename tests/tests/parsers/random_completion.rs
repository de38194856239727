//! Completion against brute force, on seeded random grammars in the interpreter.

use foresee_generator::{pipeline, syntax};
use foresee_tests::grammars::{Cfg, Element, TOKENS};
use foresee_tests::reference::{inputs, is_viable};
use foresee_tests::{Random, slow_effort};
use foresee_workbench::interpreter::Interpreter;

/// A rule can start after the text if, with `<` and `>` around it, a token can follow a `<` there.
fn can_start(plain: &Cfg, rule: usize, text: &str) -> bool {
    let mut marked = plain.clone();
    marked.rules[rule].push(vec![Element::Token('<'), Element::Rule(rule), Element::Token('>')]);
    TOKENS.iter().any(|token| is_viable(&marked, &format!("{text}<{token}")))
}

#[test]
fn tokens_and_rules_are_those_of_brute_force() {
    let (mut random, mut taken, mut searched, mut places) = (Random::new(24), 0, 0, 0);
    for seed in 0..slow_effort(240) as u64 {
        let (grammar, mut diagnostics) = (Cfg::from_seed(seed), Vec::new());
        let setting = if seed % 3 == 0 { "ordered" } else { "lookahead(2)" };
        let source = format!("#![{setting}] {}", grammar.source());
        let written = syntax::parse(source.parse().unwrap(), &mut diagnostics);
        let compiled = pipeline::compile(&written, &mut diagnostics);
        let (Some(parser), Some(lexer)) = (&compiled.parser, &compiled.lexer) else { continue };
        let interpreter = Interpreter::new(&compiled.grammar, parser, lexer).unwrap();
        (taken, searched) = (taken + 1, searched + usize::from(parser.searches()));
        let plain = grammar.plain();
        let complete = |tokens: &str| {
            let text: String = tokens.chars().flat_map(|token| [token, ' ']).collect();
            let found = interpreter.complete(0, &(text.clone() + "c ? a"), text.len()).unwrap();
            assert_eq!(found.span.range(), text.len()..text.len());
            let literals = found.tokens.iter().map(|&it| compiled.grammar[it].literal.clone());
            let mut literals: Vec<_> = literals.flatten().collect();
            literals.sort();
            (literals.concat(), Vec::from_iter(found.rules.iter().map(|it| it.unwrap().index())))
        };
        for text in inputs(4).into_iter().filter(|text| is_viable(&plain, text)) {
            let fits = |token: &char| is_viable(&plain, &format!("{text}{token}"));
            let rules = (0..grammar.rules.len()).filter(|&rule| can_start(&plain, rule, &text));
            let wanted = (TOKENS.into_iter().filter(fits).collect(), Vec::from_iter(rules));
            let (found, context) = (complete(&text), format!("after {text:?}:\n{source}"));
            if seed % 3 == 0 {
                // Of several parses only the first counts, and the others may be gone from the parser.
                assert_eq!(found.0, wanted.0, "{context}");
                assert!(found.1.iter().all(|rule| wanted.1.contains(rule)), "{context}");
            } else {
                assert_eq!(found, wanted, "{context}");
            }
            places += 1;
        }
        // After any errors, a rule is offered only with a token to start it.
        for length in [3, 12, 400] {
            let text: String = (0..length).map(|_| ['a', 'b', 'c', '?'][random.below(4)]).collect();
            let (tokens, rules) = complete(&text);
            assert!(rules.is_empty() || !tokens.is_empty(), "after {text:?}:\n{source}");
        }
    }
    assert!(taken >= 15 && searched >= 3 && places >= 150, "{taken} {searched} {places}");
}

//! Factoring, dropped alternatives and lookahead automata against brute force, on ambiguous grammars.

use super::compiled;
use crate::{Tally, verdict_of};
use foresee_generator::lower::TokenId;
use foresee_generator::rewrite::RewriteKind;
use foresee_tests::backtracking::Ordered;
use foresee_tests::grammars::{Cfg, Element, TOKENS};
use foresee_tests::{Random, slow_effort};
use foresee_workbench::interpreter::{Event, lexing};
use std::collections::BTreeSet;

/// Rules get alternatives that start as one of theirs does, up to and with a call.
fn with_shared_prefixes(seed: u64) -> Cfg {
    let random = &mut Random::new(seed);
    let mut grammar =
        if seed.is_multiple_of(3) { Cfg::with_brackets(seed) } else { Cfg::from_seed(seed) };
    let count = grammar.rules.len();
    let start = Element::Rule(1 + random.below(count - 1));
    let mut starts = vec![vec![start.clone()], vec![start]];
    for alternative in &mut starts {
        let more = (0..random.below(3)).map(|_| Element::Token(TOKENS[random.below(3)]));
        alternative.extend(more.collect::<Vec<_>>());
    }
    let at = random.below(grammar.rules[0].len() + 1);
    grammar.rules[0].splice(at..at, starts);
    // More kinds of token make room for grammars that are ambiguous in one place only.
    for element in grammar.rules.iter_mut().flatten().flatten() {
        if matches!(element, Element::Token('a'..='c')) && random.below(3) == 0 {
            *element = Element::Token(['d', 'e'][random.below(2)]);
        }
    }
    grammar
}

#[test]
fn what_spares_a_search_keeps_the_first_parse() {
    let mut tally = Tally::default();
    let (mut random, mut factored, mut texts, mut shortcuts) = (Random::new(7), 0, 0, 0);
    for seed in 0..slow_effort(600) as u64 {
        let grammar = with_shared_prefixes(seed);
        let ordered = match seed % 4 {
            0 => Ordered::random(&grammar, &mut random),
            _ => Ordered::new(&grammar),
        };
        let tokens = r#"token "d"; token "e"; token "("; token ")";"#;
        let source = format!("#![ordered] #![lookahead(1)] {} {tokens}", ordered.source());
        let Some((all, interpreter)) = tally.accepted(compiled(&source)) else { continue };
        let parser = all.parser.unwrap();
        let is_factored = parser.rewrites.iter().any(|it| it.kind == RewriteKind::Factored);
        factored += usize::from(is_factored && parser.searches());
        let sentences = (0..60).filter_map(|_| grammar.sentence(&mut random, 30));
        for text in sentences.collect::<BTreeSet<_>>() {
            let Ok(first) = ordered.first_parse(&text) else { break };
            assert_eq!(verdict_of(&interpreter, &text).ok(), first, "on {text:?}:\n{source}");
            if first.is_none() {
                continue;
            }
            texts += 1;
            let tokens = Vec::from_iter(lexing::tokens(interpreter.lexer(0, &text[..]).unwrap()));
            let kinds = Vec::from_iter(tokens.iter().map(|it| TokenId(it.kind.into())));
            let mut read = 0;
            for event in interpreter.events(0, &tokens, usize::MAX) {
                let Event::Expand { rule, alternative } = event else {
                    read += 1;
                    continue;
                };
                let dfa = parser.rules[rule].dfa.as_ref();
                if let Some(taken) = dfa.and_then(|it| it.run(&parser.brackets, &kinds[read..])) {
                    assert_eq!(taken, alternative, "at {read} of {text:?}:\n{source}");
                    shortcuts += 1;
                }
            }
        }
    }
    tally.assert_ran(55);
    println!("{factored} factored beside a search, {texts} texts, {shortcuts} shortcuts");
    assert!(factored > slow_effort(30), "{factored}");
    assert!(texts > slow_effort(2000) && shortcuts > slow_effort(1000), "{texts}, {shortcuts}");
}

/// The written rules that have a search left.
fn searched(rules: &str) -> Vec<String> {
    let (all, _) = compiled(&format!("#![ordered] skip \" \"; {rules}")).unwrap();
    let searching = all.parser.iter().flat_map(|it| &it.rules).filter(|it| it.decision.searches());
    let names = searching.map(|rule| all.grammar[rule.owner].name.clone());
    names.collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn a_far_ambiguity_leaves_the_levels_of_an_expression_unsearched() {
    let rules = r#"
        pub list = test ("," test)+ | test;
        test = or "if" or "else" test | or | "fn" parameter* ":" test;
        parameter = "x" ("=" test)? | "*" "x";
        or = product ("or" product)+ | product;
        product = product "*" atom | atom;
        atom = "x" | "(" list ")";"#;
    assert_eq!(searched(rules), ["product"]);
}

#[test]
fn a_loop_goes_on_without_a_search_where_only_its_like_could_follow() {
    assert_eq!(searched(r#"pub file = batch*; batch = "x"+;"#), [""; 0]);
    assert_eq!(searched(r#"pub s = "if" s ("else" s)? | "x";"#), [""; 0]);
    assert_eq!(searched(r#"pub sum = atom ("+" atom)*; atom = "x" | "fn" sum;"#), [""; 0]);
}

#[test]
fn one_search_of_the_repaired_tokens_gives_the_tree_that_the_machine_does() {
    let (mut random, mut texts) = (Random::new(9), 0);
    for seed in 0..slow_effort(60) as u64 {
        let grammar = with_shared_prefixes(seed);
        let tokens = r#"token "d"; token "e"; token "("; token ")";"#;
        let source = format!("#![ordered] {} {tokens}", Ordered::new(&grammar).source());
        // A searched `&x` anywhere leaves broken texts to the machine.
        let with = |test| compiled(&format!(r#"{source} pub other = {test} "x"* ("y" | "z");"#));
        let (Some((all, searched)), Some((_, machine))) = (with(""), with(r#"&("x"* "y")"#)) else {
            continue;
        };
        if !all.parser.unwrap().searches() {
            continue;
        }
        for _ in 0..12 {
            let mut text = grammar.sentence(&mut random, 30).unwrap_or_default();
            for _ in 0..=random.below(2) {
                let at = random.below(text.len() + 1);
                let end = text.len().min(at + random.below(3));
                text.replace_range(at..end, ["", "a", " ?", "( "][random.below(4)]);
            }
            let [one, other] = [&searched, &machine].map(|it| {
                let (tree, errors) = it.parse(0, &text).unwrap();
                (tree.to_string(), Vec::from_iter(errors.iter().map(foresee::Error::span)))
            });
            assert_eq!(one, other, "on {text:?}:\n{source}");
            texts += usize::from(!one.1.is_empty());
        }
    }
    assert!(texts > slow_effort(150), "{texts}");
}

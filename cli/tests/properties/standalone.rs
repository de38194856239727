//! The table behind every standalone program. CI compiles and runs the programs themselves.

use crate::reference::{grammars, read_back, spelled_language, words};
use fastrand::Rng;
use foresee_generator::notations::bnf;
use foresee_generator::{pipeline, syntax};
use foresee_workbench::budget::Budget;
use foresee_workbench::interpreter::Interpreter;
use foresee_workbench::standalone::Predictive;
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::grammar::Symbol;

fn read(text: &str) -> syntax::Grammar {
    bnf::read(text, &bnf::Options::default(), &mut Vec::new()).unwrap()
}

fn predictive(written: &syntax::Grammar) -> Option<Predictive> {
    Predictive::new(written, &mut Vec::new(), &Budget::default()).unwrap()
}

fn accepts(Predictive { grammar, rows, .. }: &Predictive, sentence: &[&str]) -> bool {
    let name = |terminal| grammar.name(Symbol::Terminal(terminal));
    let input = [sentence, &["$"]].concat();
    let (mut stack, mut rest) = (vec![Symbol::of_rule(0)], &input[..]);
    while let Some(top) = stack.pop() {
        match top {
            Symbol::Terminal(terminal) if name(terminal) == rest[0] => rest = &rest[1..],
            Symbol::Terminal(_) => return false,
            Symbol::Rule(rule) => {
                let mut fitting = rows[rule as usize].iter().filter(|(lookahead, _)| {
                    rest.starts_with(&Vec::from_iter(lookahead.iter().map(|&it| name(it))))
                });
                let Some(&(_, taken)) = fitting.next() else { return false };
                assert!(fitting.next().is_none());
                stack.extend(grammar.rules[rule as usize].alternatives[taken].iter().rev());
            }
        }
    }
    rest == ["$"]
}

#[test]
fn the_table_accepts_the_language_and_every_ll_grammar_has_one() {
    let (mut plain, mut rewritten) = (0, 0);
    for grammar in grammars(150).map(|grammar| read_back(&grammar)) {
        let (text, language) = (grammar.to_bnf(), spelled_language(&grammar, 5));
        let is_ll = Classes::new(&grammar, 3, &Budget::default()).unwrap().least_ll().is_some();
        let Some(parser) = predictive(&read(&format!("#![lookahead(3)]\n{text}"))) else {
            assert!(!is_ll || language.is_empty(), "{text}");
            continue;
        };
        for word in words(grammar.terminals.len(), 5) {
            let names =
                Vec::from_iter(word.iter().map(|&it| grammar.terminals[it as usize].clone()));
            let sentence = Vec::from_iter(names.iter().map(String::as_str));
            assert_eq!(accepts(&parser, &sentence), language.contains(&names), "{text}{names:?}");
        }
        *(if is_ll { &mut plain } else { &mut rewritten }) += 1;
    }
    assert!(plain > 40 && rewritten > 10, "{plain} as written, {rewritten} rewritten");
}

#[test]
fn operators_accept_what_the_generated_parser_does() {
    let (mut taken, mut rejected) = (0, 0);
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let levels = [0; 3].map(|_| ["left", "right", "nonassoc", "nonassoc"][random.usize(..4)]);
        let mut text = String::from("E -> n");
        for operator in ["+", "<", "="] {
            let level = random.usize(..3);
            text += &format!(" | #[{}({})] E {operator} E", levels[level], level + 1);
        }
        let (prefix, postfix) = (random.u32(1..5), random.u32(1..5));
        text += &format!(" | #[prefix({prefix})] - E | #[postfix({postfix})] E !");
        let written = read(&text);
        let compiled = pipeline::compile(&written, &mut Vec::new());
        let (Some(rules), Some(lexer)) = (&compiled.parser, &compiled.lexer) else { continue };
        let reference = Interpreter::new(&compiled.grammar, rules, lexer).ok().unwrap();
        let parser = predictive(&written).unwrap();
        for _ in 0..50 {
            let mut sentence = Vec::new();
            for index in 0..random.u32(2..6) {
                sentence.extend((index > 0).then(|| ["+", "<", "="][random.usize(..3)]));
                sentence.extend(["- n", "n !", "n", "n"][random.usize(..4)].split(' '));
            }
            let input = sentence.join(" ");
            let expected = reference.parse(0, &input).ok().unwrap().1.is_empty();
            assert_eq!(accepts(&parser, &sentence), expected, "{text}\n{input}");
            rejected += usize::from(!expected);
        }
        taken += 1;
    }
    assert!(taken > 30 && rejected > 200, "{taken} grammars, {rejected} inputs rejected");
}

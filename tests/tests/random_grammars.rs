//! The generator against brute force, on seeded random grammars. The parsers run in the interpreter;
//! tests/compiled has a sample of them as Rust.

mod first_parse;

use foresee::{Element, Node, Token, Tree, Walk};
use foresee_generator::{pipeline, syntax};
use foresee_tests::backtracking::{Ordered, outline};
use foresee_tests::classes::{is_ll, is_lr1};
use foresee_tests::grammars::Cfg;
use foresee_tests::reference::{inputs, sentences, verdicts};
use foresee_tests::{Random, slow_effort};
use foresee_workbench::interpreter::Interpreter;
use std::iter::successors;

/// `None` if the grammar is refused at this lookahead.
fn generate(grammar: &Cfg, k: usize) -> Option<Interpreter> {
    compile(&format!("#![lookahead({k})] {}", grammar.source()), k)
}

fn compile(source: &str, k: usize) -> Option<Interpreter> {
    let mut diagnostics = Vec::new();
    let compiled = pipeline::compile(
        &syntax::parse(source.parse().unwrap(), &mut diagnostics),
        &mut diagnostics,
    );
    assert_eq!(compiled.parser.is_none(), diagnostics.iter().any(|it| it.is_error()), "{source}");
    let parser = compiled.parser?;
    assert!(parser.lookahead <= k, "{source}");
    Some(Interpreter::new(&compiled.grammar, &parser, &compiled.lexer.unwrap()).unwrap())
}

/// How many random grammars were accepted and refused. An ordered one is refused only for a cycle, hidden
/// left recursion or a loop that reads nothing.
#[derive(Default)]
struct Tally([usize; 2]);

impl Tally {
    fn accepted<T>(&mut self, parser: Option<T>) -> Option<T> {
        self.0[usize::from(parser.is_none())] += 1;
        parser
    }

    fn assert_ran(&self, percent: usize) {
        let [accepted, refused] = self.0;
        println!("{accepted} grammars accepted, {refused} refused");
        assert!(
            100 * accepted > percent * (accepted + refused),
            "{accepted} accepted, {refused} refused"
        );
    }
}

/// The outline of the tree, or the offset of the first error and what is expected there.
fn verdict_of(interpreter: &Interpreter, text: &str) -> Result<String, (usize, Vec<String>)> {
    let (tree, errors) = interpreter.parse(0, text).unwrap();
    let Some(error) = errors.first() else {
        return Ok(outline(tree.root(), &|kind| kind.unwrap().0));
    };
    let mut expected: Vec<_> = error.expected().iter().map(ToString::to_string).collect();
    expected.sort();
    Err((error.span().start, expected))
}

/// Trees, places of errors and expected tokens are those of brute force.
fn assert_right(grammar: &Cfg, interpreter: &Interpreter) {
    let source = grammar.source();
    let ambiguous = sentences(grammar, 6).into_iter().find(|(_, trees)| trees.len() > 1);
    assert_eq!(ambiguous.map(|(sentence, _)| sentence), None, "taken, but ambiguous:\n{source}");
    for (text, verdict) in verdicts(grammar, 5) {
        let found = verdict_of(interpreter, &text);
        assert_eq!(found, verdict.map(|tree| tree.outline(grammar)), "on {text:?}:\n{source}");
    }
}

/// The elements of each node cover it in order, and lead back to it.
fn assert_navigable<T, R>(tree: &Tree<T, R>, node: Node<T, R>, context: &str) {
    let mut at = node.span().start;
    for element in node.elements() {
        let (span, parent) = match element {
            Element::Node(inner) => {
                assert_navigable(tree, inner, context);
                (inner.span(), inner.parent())
            }
            Element::Token(token) => {
                assert!(tree.token_at(token.span().end - 1) == Some(token), "{context}");
                (token.span(), Some(token.parent()))
            }
            _ => unreachable!(),
        };
        assert!(span.start == at && parent == Some(node), "{context}");
        at = span.end;
    }
    assert_eq!(at, node.span().end, "{context}");
}

/// Walks, siblings, ancestors and ids agree with a recursive descent through `elements`.
fn assert_walks<T, R>(tree: &Tree<T, R>, context: &str) {
    fn descend<'t, 'i, T, R>(
        at: Element<'t, 'i, T, R>,
        all: &mut Vec<Walk<Element<'t, 'i, T, R>>>,
    ) {
        all.push(Walk::Enter(at));
        if let Element::Node(node) = at {
            node.elements().for_each(|inner| descend(inner, all));
        }
        all.push(Walk::Leave(at));
    }
    for node in tree.root().descendants() {
        let mut steps = Vec::new();
        descend(Element::Node(node), &mut steps);
        let entered = steps.iter().filter_map(|step| match *step {
            Walk::Enter(Element::Node(inner)) => Some(inner),
            _ => None,
        });
        assert!(node.descendants().eq(entered) && node.walk().eq(steps), "{context}");
        let children: Vec<_> = node.children().collect();
        for (at, child) in children.iter().enumerate() {
            assert!(child.next_sibling().as_ref() == children.get(at + 1), "{context}");
            assert!(child.prev_sibling().as_ref() == children[..at].last(), "{context}");
            assert!(child.ancestors().skip(1).eq(node.ancestors()), "{context}");
        }
        assert!(tree.node(node.id()) == node, "{context}");
    }
    assert!(successors(tree.tokens().next(), Token::next_token).eq(tree.tokens()), "{context}");
    let backwards = successors(tree.tokens().next_back(), Token::prev_token);
    assert!(backwards.eq(tree.tokens().rev()), "{context}");
}

/// Recovery ends, keeps every byte, and keeps skipped text out of the ends of nodes.
fn assert_recovers(grammar: &Cfg, interpreter: &Interpreter, random: &mut Random) {
    let long = (0..20).map(|_| {
        (0..random.below(30))
            .map(|_| ['a', 'b', 'c', ' ', 'a', 'b', 'c', '?'][random.below(8)])
            .collect()
    });
    for text in inputs(3).into_iter().chain(long) {
        let (tree, errors) = interpreter.parse(0, &text).unwrap();
        let context = format!("on {text:?}:\n{}", grammar.source());
        assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), text, "{context}");
        assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{context}");
        let mut pending: Vec<_> = tree.root().children().collect();
        while let Some(node) = pending.pop() {
            assert_eq!(node.text(), node.text().trim(), "{context}");
            assert_eq!(
                node.tokens().map(|token| token.text()).collect::<String>(),
                node.text(),
                "{context}"
            );
            assert!(node.kind().is_some() || !errors.is_empty(), "{context}");
            pending.extend(node.children());
        }
        assert_navigable(&tree, tree.root(), &context);
        assert_walks(&tree, &context);
    }
}

#[test]
fn every_ll_grammar_is_taken_at_its_own_k() {
    let (mut random, mut counts) = (Random::new(1), [0; 3]);
    while counts.iter().any(|&count| count < slow_effort(25)) {
        let grammar = Cfg::random(&mut random);
        let Some(k) = (1..=3).find(|&k| is_ll(&grammar, k)) else { continue };
        let interpreter = generate(&grammar, k)
            .unwrap_or_else(|| panic!("LL({k}), but refused:\n{}", grammar.source()));
        counts[k - 1] += 1;
        if counts[k - 1] <= slow_effort(25) {
            assert_right(&grammar, &interpreter);
        }
    }
}

#[test]
fn nearly_every_lr_grammar_is_taken() {
    let mut random = Random::new(2);
    let grammars =
        std::iter::repeat_with(|| Cfg::random(&mut random)).filter(is_lr1).take(slow_effort(500));
    let (mut taken, mut refused) = (0, 0);
    for grammar in grammars {
        if let Some(interpreter) = generate(&grammar, 5) {
            assert_right(&grammar, &interpreter);
            taken += 1;
        } else {
            println!("refused:\n{}", grammar.source());
            refused += 1;
        }
    }
    println!("{taken} of {} LR(1) grammars are taken", taken + refused);
    assert!(taken >= 49 * refused);
}

#[test]
fn whatever_is_taken_is_unambiguous_and_parsed_right() {
    let (mut random, mut taken) = (Random::new(3), 0);
    for round in 0..slow_effort(500) {
        let grammar = if round % 2 == 0 {
            Cfg::random(&mut random)
        } else {
            Cfg::random_extended(&mut random)
        };
        if let Some(interpreter) = generate(&grammar, 5) {
            assert_right(&grammar, &interpreter);
            assert_recovers(&grammar, &interpreter, &mut random);
            taken += 1;
        }
    }
    assert!(taken > slow_effort(60), "{taken}");
}

#[test]
fn every_lr_grammar_is_taken_with_any_lookahead() {
    let mut random = Random::new(2);
    for grammar in
        std::iter::repeat_with(|| Cfg::random(&mut random)).filter(is_lr1).take(slow_effort(300))
    {
        let source = format!("#![lookahead(any)] {}", grammar.source());
        assert_right(
            &grammar,
            &compile(&source, 5).unwrap_or_else(|| panic!("refused:\n{source}")),
        );
    }
}

#[test]
fn an_ordered_grammar_gives_the_first_parse_and_exact_errors() {
    let mut tally = Tally::default();
    let (mut random, mut ambiguous) = (Random::new(4), 0);
    for seed in (0..slow_effort(600) as u64).filter(|&seed| Ordered::is_plain(seed)) {
        let (grammar, k) = (Cfg::from_seed(seed), [1, 2, 5][seed as usize % 3]);
        let source = format!("#![ordered] #![lookahead({k})] {}", grammar.source());
        let Some(interpreter) = tally.accepted(compile(&source, k)) else { continue };
        let ordered = Ordered::from_seed(seed);
        for (text, verdict) in verdicts(&grammar, 5) {
            let found = verdict_of(&interpreter, &text);
            match (verdict, ordered.first_parse(&text)) {
                (Err(error), _) => assert_eq!(found, Err(error), "on {text:?}:\n{source}"),
                (Ok(_), Ok(first)) => assert_eq!(found.ok(), first, "on {text:?}:\n{source}"),
                (Ok(_), Err(_)) => assert!(found.is_ok(), "on {text:?}:\n{source}"),
            }
        }
        ambiguous += usize::from(sentences(&grammar, 5).values().any(|trees| trees.len() > 1));
        assert_recovers(&grammar, &interpreter, &mut random);
    }
    tally.assert_ran(55);
    assert!(ambiguous > slow_effort(40), "{ambiguous}");
}

#[test]
fn recovery_ends_where_no_way_to_end_the_input_passes_its_tests() {
    let source = r#"#![ordered] #![lookahead(1)]
        pub r0 = r3 r1 &"b" | #[prefer] ANY r0 r0 | #[prefer] r0 ANY "b";
        r1 = "c" | "a" r2 | "c" ANY;
        r2 = "a" ANY | "b" "b" | "a" "b" &"c";
        r3 = #[prefer] &"b" "b" | "b" "b" | #[prefer] "b";"#;
    assert_eq!(compile(source, 1).unwrap().parse(0, "a").unwrap().1.len(), 1);
}

#[test]
fn preferences_and_lookahead_tests_keep_the_order_of_backtracking() {
    let mut tally = Tally::default();
    let mut sentences = 0;
    for seed in (0..slow_effort(800) as u64).filter(|&seed| !Ordered::is_plain(seed)) {
        let (ordered, k) = (Ordered::from_seed(seed), [1, 2, 5][seed as usize % 3]);
        let source = format!("#![ordered] #![lookahead({k})] {}", ordered.source());
        let Some(interpreter) = tally.accepted(compile(&source, k)) else { continue };
        for text in inputs(4) {
            let Ok(first) = ordered.first_parse(&text) else { break };
            sentences += usize::from(first.is_some());
            assert_eq!(verdict_of(&interpreter, &text).ok(), first, "on {text:?}:\n{source}");
        }
    }
    // A `&x` in place of a token often leaves a loop that reads nothing.
    tally.assert_ran(40);
    assert!(sentences > slow_effort(1000), "{sentences}");
}

/// Only there does a search pass over brackets, or meet what an earlier one has met.
#[test]
fn long_texts_with_brackets_get_their_first_parse() {
    let mut tally = Tally::default();
    let (mut random, mut long) = (Random::new(6), 0);
    for seed in 0..slow_effort(250) as u64 {
        let (grammar, k) = (Cfg::with_brackets(seed), [1, 1, 2, 3][seed as usize % 4]);
        let ordered = match seed % 3 {
            0 => Ordered::random(&grammar, &mut random),
            _ => Ordered::new(&grammar),
        };
        let rules = ordered.source();
        let source = format!(r#"#![ordered] #![lookahead({k})] {rules} token "("; token ")";"#);
        let Some(interpreter) = tally.accepted(compile(&source, k)) else { continue };
        let mut texts = Vec::from_iter((0..60).filter_map(|_| grammar.sentence(&mut random, 50)));
        texts.sort_by_key(String::len);
        for mut text in texts.into_iter().rev().take(8).filter(|text| text.len() > 1) {
            if random.below(4) == 0 {
                text.remove(random.below(text.len()));
            }
            let Ok(first) = ordered.first_parse(&text) else { break };
            long += usize::from(first.is_some() && text.len() > 12);
            assert_eq!(verdict_of(&interpreter, &text).ok(), first, "on {text:?}:\n{source}");
        }
    }
    tally.assert_ran(55);
    assert!(long > slow_effort(300), "{long}");
}

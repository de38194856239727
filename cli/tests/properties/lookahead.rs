use crate::reference::{self, Language, grammars};
use foresee_workbench::budget::Budget;
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::contexts::Contexts;
use foresee_workbench::textbook::grammar::{END, Grammar, Rule, Symbol, Word};
use foresee_workbench::textbook::machine::{self, Move};
use foresee_workbench::textbook::sets::{Horizon, Sets};
use foresee_workbench::textbook::table::Table;
use foresee_workbench::textbook::{backtrack, earley, examples, properties};
use std::collections::BTreeSet;

/// FIRST_k, and for each rule the FIRST_k of every stack that can lie under it (Aho and Ullman).
struct Definition {
    k: usize,
    first: Vec<Language>,
    stacks: BTreeSet<(usize, Language)>,
}

impl Definition {
    fn new(grammar: &Grammar, k: usize) -> Self {
        let first = vec![Language::new(); grammar.rules.len()];
        let mut found = Self { k, first, stacks: BTreeSet::new() };
        loop {
            let before = found.first.clone();
            for (production, body) in grammar.productions() {
                let words = found.first_of(body, &[Word::new()].into());
                found.first[production.rule].extend(words);
            }
            if found.first == before {
                break;
            }
        }
        let mut open = vec![(grammar.start(), Language::from([vec![END]]))];
        while let Some((rule, below)) = open.pop() {
            if found.stacks.insert((rule, below.clone())) {
                for body in &grammar.rules[rule].alternatives {
                    let inner =
                        (0..body.len()).filter_map(|place| Some((body[place].rule()?, place)));
                    open.extend(
                        inner.map(|(rule, place)| {
                            (rule, found.first_of(&body[place + 1..], &below))
                        }),
                    );
                }
            }
        }
        found
    }

    fn first_of(&self, symbols: &[Symbol], below: &Language) -> Language {
        symbols.iter().rev().fold(below.clone(), |ends, &symbol| {
            let starts = match symbol {
                Symbol::Terminal(terminal) => &[vec![terminal]].into(),
                Symbol::Rule(rule) => &self.first[rule as usize],
            };
            let join =
                |start: &Word, end: &Word| start.iter().chain(end).copied().take(self.k).collect();
            starts.iter().flat_map(|start| ends.iter().map(move |end| join(start, end))).collect()
        })
    }

    fn follow(&self, rule: usize) -> Language {
        self.stacks
            .iter()
            .filter(|stack| stack.0 == rule)
            .flat_map(|stack| stack.1.clone())
            .collect()
    }

    fn decides(&self, grammar: &Grammar, rule: usize, below: &Language) -> bool {
        let mut seen = Language::new();
        let bodies = grammar.rules[rule].alternatives.iter();
        bodies.flat_map(|body| self.first_of(body, below)).all(|word| seen.insert(word))
    }
}

#[test]
fn sets_match_their_definitions() {
    for (grammar, k) in grammars(600).zip((1..=3).cycle()) {
        let sets = Sets::new(&grammar, Horizon::Length(k), &Budget::default()).unwrap();
        let definition = Definition::new(&grammar, k);
        assert_eq!(sets.first, definition.first, "{}", grammar.to_bnf());
        let follow: Vec<_> = (0..grammar.rules.len()).map(|rule| definition.follow(rule)).collect();
        assert_eq!(sets.follow, follow, "{}", grammar.to_bnf());
        for sentence in reference::language(&grammar, 4) {
            assert!(sets.first[0].contains(&sentence[..k.min(sentence.len())]));
        }
    }
}

/// A new start that uses the old one before two different ends, which strong LL cannot keep apart.
fn in_two_contexts(mut grammar: Grammar) -> Grammar {
    let ([a, b], old) = ([0, 1].map(Symbol::Terminal), Symbol::Rule(0));
    grammar.entries = vec![grammar.rules.len()];
    let alternatives = vec![vec![a, old, a, a], vec![b, old, b, a]];
    grammar.rules.push(Rule { name: "T".to_owned(), alternatives });
    grammar
}

#[test]
fn classes_match_their_definitions() {
    let mut kinds = BTreeSet::new();
    for grammar in grammars(1000).chain(grammars(1500).map(in_two_contexts)) {
        let trimmed = &properties::trimmed(&grammar);
        let definitions: Vec<_> = (1..=3).map(|k| Definition::new(trimmed, k)).collect();
        let least = |holds: &dyn Fn(&Definition) -> bool| {
            definitions.iter().find(|d| holds(d)).map(|d| d.k)
        };
        let ll = least(&|d| d.stacks.iter().all(|(rule, below)| d.decides(trimmed, *rule, below)));
        let strong = least(&|d| {
            (0..trimmed.rules.len()).all(|rule| d.decides(trimmed, rule, &d.follow(rule)))
        });
        let classes = Classes::new(&grammar, 3, &Budget::default()).unwrap();
        assert_eq!(
            (classes.least_ll(), classes.least_strong()),
            (ll, strong),
            "{}",
            grammar.to_bnf()
        );
        kinds.insert((ll, strong));
    }
    assert!(
        kinds.contains(&(Some(3), Some(3))) && kinds.iter().any(|(ll, strong)| ll != strong),
        "{kinds:?}"
    );
}

#[test]
fn tables_by_context_decide_if_and_only_if_the_grammar_is_ll_k() {
    let (budget, mut not_strong) = (&Budget::new(1000), 0);
    for grammar in grammars(400).map(in_two_contexts) {
        let sets = Sets::new(&grammar, Horizon::Length(2), budget).unwrap();
        let Contexts { grammar: copied, origins, table } =
            Contexts::new(&grammar, &sets, budget).unwrap();
        let classes = Classes::new(&grammar, 2, budget).unwrap();
        let decides = !table.cells().any(|cell| cell.is_conflict());
        assert_eq!(decides, classes.least_ll().is_some(), "{}", grammar.to_bnf());
        if !sets.first[grammar.start()].is_empty() {
            let origins: BTreeSet<_> = origins.into_iter().filter(|it| !it.1.is_empty()).collect();
            assert_eq!(origins, Definition::new(&properties::trimmed(&grammar), 2).stacks);
        }
        assert_eq!(reference::language(&copied, 4), reference::language(&grammar, 4));
        not_strong += usize::from(decides && classes.least_strong().is_none());
    }
    assert!(not_strong >= 5, "{not_strong}");
}

#[test]
fn a_conflict_has_two_sentences_that_share_what_is_read_and_the_lookahead() {
    for grammar in grammars(600) {
        let budget = &Budget::default();
        let Some(conflict) = Classes::new(&grammar, 3, budget).unwrap().ll else { continue };
        let sets = Sets::new(&grammar, Horizon::Length(3), budget).unwrap();
        let examples = examples::of_conflict(&grammar, &sets, &conflict, budget).unwrap().unwrap();
        assert_eq!(examples[0].read, examples[1].read);
        for example in examples {
            assert!([&example.rest[..], &[END]].concat().starts_with(&conflict.lookahead));
            let sentence = [example.read, example.rest].concat();
            assert!(
                earley::parse(&grammar, &sentence, budget).unwrap().is_ok(),
                "{}",
                grammar.to_bnf()
            );
        }
    }
}

#[test]
fn both_stack_machines_accept_the_language() {
    for grammar in grammars(600).filter(|grammar| properties::left_recursive(grammar).is_empty()) {
        let (budget, language) = (&Budget::default(), reference::language(&grammar, 4));
        let k = Classes::new(&grammar, 3, budget).unwrap().least_ll();
        let sets = Sets::new(&grammar, Horizon::Length(k.unwrap_or(1)), budget).unwrap();
        let table = Table::new(&grammar, &sets, budget).unwrap();
        for word in reference::words(grammar.terminals.len(), 4) {
            let predictive = k.map(|k| machine::run(&grammar, &sets, &table, k, &word, budget));
            for steps in predictive.into_iter().chain([backtrack::run(&grammar, &word, budget)]) {
                let accepted = steps.unwrap().pop().unwrap().action == Move::Accept;
                assert_eq!(accepted, language.contains(&word), "{word:?} in\n{}", grammar.to_bnf());
            }
        }
    }
}

#[test]
fn the_rounds_add_up_to_the_sets() {
    use foresee_workbench::textbook::properties::{Shortest, useful};
    use foresee_workbench::textbook::rounds::Rounds;
    for (grammar, k) in grammars(400).zip([1, 2].into_iter().cycle()) {
        let budget = Budget::default();
        let sets = Sets::new(&grammar, Horizon::Length(k), &budget).unwrap();
        let rounds = Rounds::new(&grammar, k, &budget).unwrap();
        let has_useless = useful(&grammar, &Shortest::new(&grammar)).contains(&false);
        for (exact, sweeps) in [(sets.first, rounds.first), (sets.follow, rounds.follow)] {
            for (rule, exact) in exact.iter().enumerate() {
                let additions = sweeps.rounds.iter().flatten().filter(|it| it.rule == rule);
                let mut added: Vec<_> = additions.flat_map(|it| &it.words).collect();
                added.sort();
                assert!(added.into_iter().eq(&sweeps.sets[rule]));
                let course = &sweeps.sets[rule];
                assert!(
                    course == exact || has_useless && course.is_superset(exact),
                    "{}",
                    grammar.to_bnf()
                );
            }
        }
    }
}

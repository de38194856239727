use crate::reference::{self, grammars, spelled_language};
use fastrand::Rng;
use foresee_workbench::budget::Budget;
use foresee_workbench::pda::automaton::Automaton;
use foresee_workbench::pda::to_grammar::to_grammar;
use foresee_workbench::pda::{from_grammar, read, run};
use foresee_workbench::textbook::properties;
use foresee_workbench::textbook::sets::{Horizon, Sets};
use foresee_workbench::textbook::table::Table;
use std::collections::BTreeSet;

/// A state, the symbols read, and the stack with its top first.
type Configuration = (usize, usize, Vec<usize>);

fn parse(text: &str) -> Automaton {
    read::read(text, None, &mut Vec::new()).unwrap_or_else(|| panic!("does not read:\n{text}"))
}

fn random_automaton(seed: u64) -> Automaton {
    let mut random = Rng::with_seed(seed);
    let mut pick = |choices: &[&'static str]| choices[random.u32(..choices.len() as u32) as usize];
    let (states, stacks) = (["p", "q", "p"], ["ε", "X", "Z", "Z", "X Z", "X X"]);
    let accept = pick(&["empty", "final q", "final p q and empty", "final q and empty"]);
    let end = pick(&["", "", "", "end $"]);
    let mut text = format!("start p {}\naccept {accept}\n{end}\n", pick(&stacks));
    for _ in 0..6 {
        let input = pick(&["a", "b", "ε", if end.is_empty() { "a" } else { "$" }]);
        text += &format!(
            "{}, {input}, {} -> {}, {}\n",
            pick(&states),
            pick(&stacks),
            pick(&states),
            pick(&stacks)
        );
    }
    parse(&text)
}

fn apply(
    automaton: &Automaton,
    input: &[usize],
    now: &Configuration,
    index: usize,
) -> Option<Configuration> {
    let step = &automaton.moves[index];
    let applies =
        step.from == now.0 && step.input.is_none_or(|wanted| input.get(now.1) == Some(&wanted));
    let below = now.2.strip_prefix(&step.pop[..]).filter(|_| applies)?;
    Some((step.to, now.1 + usize::from(step.input.is_some()), [&step.push, below].concat()))
}

fn accepts(automaton: &Automaton, input: &[usize], (state, read, stack): &Configuration) -> bool {
    *read == input.len()
        && automaton.is_final(*state)
        && (stack.is_empty() || !automaton.needs_empty_stack)
}

/// The length of a shortest accepting run, if one has fewer than `most` moves.
fn search(automaton: &Automaton, input: &[usize], most: usize) -> Option<usize> {
    let mut level = BTreeSet::from([(automaton.start, 0, automaton.start_stack.clone())]);
    (0..most).find(|_| {
        let is_done = level.iter().any(|now| accepts(automaton, input, now));
        let tries =
            level.iter().flat_map(|now| (0..automaton.moves.len()).map(move |index| (now, index)));
        level = tries.filter_map(|(now, index)| apply(automaton, input, now, index)).collect();
        is_done
    })
}

/// The short inputs that `run` accepts, each run being replayed move by move.
fn accepted(automaton: &Automaton, check_length: bool) -> BTreeSet<Vec<String>> {
    let symbols: Vec<_> =
        (0..automaton.inputs.names.len()).filter(|&s| Some(s) != automaton.end).collect();
    let mut language = BTreeSet::new();
    for word in reference::words(symbols.len(), 3) {
        let word: Vec<_> = word.iter().map(|&place| symbols[place as usize]).collect();
        let input: &Vec<_> = &word.iter().copied().chain(automaton.end).collect();
        let run = run::run(automaton, input, &Budget::default()).unwrap();
        let start = (automaton.start, 0, automaton.start_stack.clone());
        let last = run
            .moves
            .iter()
            .fold(start, |now, &index| apply(automaton, input, &now, index).unwrap());
        assert_eq!(accepts(automaton, input, &last), run.accepted);
        if check_length {
            let length = Some(run.moves.len()).filter(|&length| run.accepted && length < 7);
            assert_eq!(
                length,
                search(automaton, input, 7),
                "{input:?} in\n{}",
                automaton.to_file()
            );
        }
        language.extend(
            run.accepted.then(|| automaton.inputs.names_of(&word).map(str::to_owned).collect()),
        );
    }
    language
}

#[test]
fn runs_are_shortest_and_the_triple_construction_keeps_the_language() {
    let mut sentences = 0;
    for automaton in (0..800).map(random_automaton) {
        let language = accepted(&automaton, true);
        for all in [false, true] {
            let grammar = to_grammar(&automaton, all, &Budget::default()).unwrap();
            let trimmed = properties::trimmed(&grammar);
            assert_eq!(spelled_language(&trimmed, 3), language, "{}", automaton.to_file());
            assert!(all || trimmed.to_bnf() == grammar.to_bnf());
        }
        sentences += language.len();
    }
    assert!(sentences > 300, "only {sentences}");
}

#[test]
fn grammar_to_automaton_to_grammar_keeps_the_language() {
    for (grammar, k) in grammars(300).zip((1..=2).cycle()) {
        let (budget, trimmed) = (&Budget::default(), &properties::trimmed(&grammar));
        let table =
            Table::new(trimmed, &Sets::new(trimmed, Horizon::Length(k), budget).unwrap(), budget)
                .unwrap();
        let looking_ahead = table.cells().all(|cell| !cell.is_conflict()).then(|| {
            let automaton = from_grammar::looking_ahead(trimmed, &table, k, budget).unwrap();
            assert_eq!(automaton.rivals(budget).unwrap(), None);
            automaton
        });
        let language = spelled_language(&grammar, 3);
        for automaton in looking_ahead.into_iter().chain([from_grammar::guessing(&grammar)]) {
            let automaton = parse(&automaton.to_file());
            assert_eq!(accepted(&automaton, false), language, "{}", grammar.to_bnf());
            let back = to_grammar(&automaton, false, budget).unwrap();
            let back = if back.rules[0].alternatives.is_empty() {
                back
            } else {
                reference::read_back(&back)
            };
            assert_eq!(spelled_language(&back, 3), language, "{}", grammar.to_bnf());
        }
    }
}

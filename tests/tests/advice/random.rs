//! What is said of seeded random grammars, against brute force.

use super::{Checked, check, notes, parses, range};
use foresee_generator::diagnostic::{Diagnostic, Label};
use foresee_tests::classes::is_ll;
use foresee_tests::grammars::Cfg;
use foresee_tests::reference::sentences;
use foresee_tests::{Random, effort, slow_effort};

fn grammars(seed: u64, count: usize) -> impl Iterator<Item = Cfg> {
    (0..count as u64).map(move |number| Cfg::from_seed(seed << 32 | number))
}

/// The grammar with `#[prefer]` before one or two of its alternatives.
fn with_preferences(grammar: &Cfg, random: &mut Random) -> String {
    let preferred = [(); 2].map(|()| (random.below(grammar.rules.len()), random.below(2)));
    grammar.source_with("", |rule, index, elements| {
        let attribute = if preferred.contains(&(rule, index)) { "#[prefer] " } else { "" };
        let words: Vec<_> = elements.iter().map(|element| element.spell()).collect();
        format!("{attribute}{}", if words.is_empty() { "()".to_owned() } else { words.join(" ") })
    })
}

/// The tokens of an example, and how many stand before its `•`.
fn example(shown: &str) -> (String, usize) {
    let tokens = |part: &str| part.chars().filter(char::is_ascii_lowercase).collect::<String>();
    let (before, after) = shown.split_once('•').unwrap_or_default();
    (tokens(before) + &tokens(after), tokens(before).len())
}

/// The rule that a label stands in, and the alternative unless it is on the rule's name.
fn place(checked: &Checked, label: &Label) -> Option<(usize, Option<usize>)> {
    let start = range(label.location).start;
    let line = checked.text[..start].rfind('\n')? + 1;
    let rule = checked.text[line..].trim_start_matches("pub ")[1..2].parse().ok()?;
    let mut depth = 0;
    let is_bar = |&c: &char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == '|' && depth == 0
    };
    let body = checked.text[line..start].split_once('=');
    Some((rule, body.map(|(_, body)| body.chars().filter(is_bar).count())))
}

fn is_conflict(diagnostic: &Diagnostic) -> bool {
    ["this input has two parse trees", "lookahead"].iter().any(|it| diagnostic.message.contains(it))
}

/// Each example is a sentence, and what is marked for it is open at its `•` in one of its parses.
fn assert_true(grammar: &Cfg, checked: &Checked, error: &Diagnostic) {
    let inputs = notes(error, "input");
    for (number, label) in error.labels.iter().enumerate() {
        let (text, at) = example(inputs[number.min(inputs.len() - 1)]);
        let nodes = parses::nodes(&grammar.plain(), &text);
        assert!(!nodes.is_empty(), "{text:?} is no sentence of\n{checked}");
        let (marked, index) = place(checked, label).unwrap();
        let is_marked = |&((rule, start, end), alternative): &((usize, usize, usize), usize)| {
            rule == marked
                && (start..=end).contains(&at)
                && index.is_none_or(|it| it == alternative)
        };
        assert!(nodes.iter().any(is_marked), "{:?} is not so in\n{checked}", label.text);
        if inputs.len() == 1 && text.len() <= 5 {
            assert_eq!(sentences(grammar, text.len())[&text].len(), 2, "{checked}");
        }
    }
}

fn assert_fixes_work(checked: &Checked, error: &Diagnostic) {
    let identity = |checked: &Checked, error: &Diagnostic| {
        let places: Vec<_> = error.labels.iter().map(|label| place(checked, label)).collect();
        (error.message.clone(), places, notes(error, "input").concat())
    };
    assert!(!error.fixes.is_empty(), "{checked}");
    for fix in &error.fixes {
        let fixed = checked.fixed(fix);
        let context = || format!("{checked}\nafter {:?}:\n{fixed}", fix.title);
        for left in fixed.diagnostics.iter().filter(|it| it.is_error()) {
            assert!(is_conflict(left) || left.message.contains("not shown"), "{}", context());
            assert!(identity(&fixed, left) != identity(checked, error), "{}", context());
        }
        assert!(fixed.is_taken() || !fix.title.contains("ordered"), "{}", context());
    }
}

#[test]
fn each_refusal_is_true_and_its_help_works() {
    let (mut random, mut counts) = (Random::new(4), [0; 2]);
    for grammar in grammars(1, slow_effort(70)) {
        let setting = ["1", "2", "any"][random.below(3)];
        let checked = check(&format!("#![lookahead({setting})]\n{}", grammar.source()));
        for error in checked.diagnostics.iter().filter(|it| is_conflict(it)) {
            assert_true(&grammar, &checked, error);
            assert_fixes_work(&checked, error);
            counts[usize::from(error.message.contains("lookahead"))] += 1;
        }
    }
    println!("{counts:?} ambiguities and other conflicts");
    assert!(counts[0] >= slow_effort(12) && counts[1] > 0, "{counts:?}");
}

#[test]
fn what_is_taken_is_taken_with_more_lookahead() {
    let (mut random, mut taken) = (Random::new(5), 0);
    for grammar in grammars(2, effort(50)) {
        let source = if random.below(2) == 0 {
            grammar.source()
        } else {
            with_preferences(&grammar, &mut random)
        };
        let at = |limit: usize| check(&format!("#![lookahead({limit})]\n{source}"));
        let Some(least) = (1..=2).find(|&limit| at(limit).is_taken()) else { continue };
        for checked in [least + 1, 5, 8].map(at) {
            assert!(checked.is_taken(), "taken at {least}, but not as\n{checked}");
        }
        taken += 1;
    }
    assert!(taken >= effort(8), "{taken}");
}

#[test]
fn a_preference_warns_if_it_loses_a_sentence() {
    let (mut random, mut warned, mut missed, mut harmless) = (Random::new(6), 0, 0, 0);
    // Most grammars are refused, or have no conflict for a preference to settle.
    let has_conflict = |grammar: &Cfg| !is_ll(grammar, 2);
    let wanted = 6.max(slow_effort(16));
    let plain = std::iter::repeat_with({
        let mut random = Random::new(3);
        move || Cfg::random(&mut random)
    });
    for grammar in plain.filter(has_conflict).take(40 * wanted) {
        if warned >= wanted && harmless >= wanted {
            break;
        }
        let checked =
            check(&format!("#![lookahead(2)]\n{}", with_preferences(&grammar, &mut random)));
        if !checked.is_taken() {
            continue;
        }
        let warnings =
            checked.diagnostics.iter().filter(|it| it.message.contains("reject valid input"));
        let warnings: Vec<_> = warnings.collect();
        for warning in &warnings {
            let (text, _) = example(notes(warning, "input")[0]);
            assert!(!parses::nodes(&grammar.plain(), &text).is_empty(), "{checked}");
            assert!(!checked.accepts(&text), "{checked}");
        }
        let interpreter = checked.interpreter();
        let is_lost = |text: &String| !interpreter.parse(0, text).unwrap().1.is_empty();
        if !warnings.is_empty() {
            warned += 1;
        } else if let Some(lost) = sentences(&grammar, 6).into_keys().find(is_lost) {
            println!("{lost:?} is lost without a warning by\n{checked}");
            missed += 1;
        } else {
            harmless += 1;
        }
    }
    println!("{warned} warned, {missed} missed, {harmless} lose nothing");
    assert!(warned >= wanted && harmless >= wanted, "{warned} warned, {harmless} lose nothing");
    assert!(missed * 20 <= warned, "{missed} missed beside {warned}");
}

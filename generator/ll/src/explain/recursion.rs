//! Left recursion that no loop can stand for.

use super::ambiguity::Ambiguity;
use super::operators::Shape;
use super::words;
use crate::analysis::budget::Budget;
use crate::analysis::first::First;
use crate::analysis::follow::Follow;
use crate::analysis::left_corners::Corner;
use crate::analysis::productions::{Origin, Productions, called};
use crate::analysis::shortest::Shortest;
use crate::collect::CollectVec;
use crate::decide::Facts;
use crate::decide::examples::Examples;
use crate::diagnostic::{Diagnostic, Location};
use crate::lower::{Grammar, RuleId};
use crate::rewrite::{MOST_SYMBOLS, Obstacle};
use crate::settle::Counterexample;

const STEPS_FOR_ALL_COUNTEREXAMPLES: usize = 600_000;
const STEPS_PER_COUNTEREXAMPLE: usize = 60_000;
/// The most links of a chain that get a label.
const MOST_LABELS: usize = 8;

pub fn explain(grammar: &Grammar, obstacles: &[Obstacle]) -> Vec<Diagnostic> {
    let productions = &Productions::new(grammar);
    let first = &First::new(productions);
    let facts = Facts { productions, first, follow: &Follow::new(productions, first) };
    let examples = Examples {
        facts,
        shortest: &Shortest::new(productions),
        budget: &Budget::new(STEPS_FOR_ALL_COUNTEREXAMPLES),
    };
    let explain = |obstacle: &Obstacle| match obstacle {
        Obstacle::Cycle(chain) => cycle(grammar, &examples, chain),
        Obstacle::Hidden(chain) => hidden(grammar, &examples, chain),
        Obstacle::CircularTest(chain) => {
            let name = &grammar[grammar[chain[0].at.rule].owner].name;
            let message = format!("`{name}` looks ahead for itself before it reads a token");
            show_chain(grammar, &examples, message, chain, "starts by trying")
                .help("let `&` or `!` look for something that does not start with this rule")
        }
        Obstacle::BesideOperators(origin) => beside_operators(grammar, &examples, *origin),
        Obstacle::TooLarge(rule) => {
            let name = &grammar[grammar[*rule].owner].name;
            Diagnostic::error(
                grammar[*rule].location,
                format!("too many rules are left recursive through `{name}`"),
            )
            .note(format!(
                "as loops they would take more than {MOST_SYMBOLS} symbols, which is the limit"
            ))
        }
    };
    obstacles.iter().map(explain).collect_vec()
}

fn cycle(grammar: &Grammar, examples: &Examples, chain: &[Corner]) -> Diagnostic {
    let name = &grammar[grammar[chain[0].at.rule].owner].name;
    let message =
        format!("`{name}` derives itself with no token around it, and such a cycle is ambiguous");
    show_chain(grammar, examples, message, chain, "can be just")
        .help("remove one step of the cycle, or add a token to it")
}

fn hidden(grammar: &Grammar, examples: &Examples, chain: &[Corner]) -> Diagnostic {
    let at = chain[0].at;
    let name = &grammar[grammar[at.rule].owner].name;
    let before = &examples.facts.productions.alternative(at).symbols[..at.index];
    let (screen, help) = match before.iter().copied().find_map(called).map(|rule| &grammar[rule].written) {
        Some(empty) => (
            format!("`{empty}`, which can be empty"),
            format!("write the alternative twice: once with a form of `{empty}` that cannot be empty, and once without it"),
        ),
        None => ("a #[when], `&` or `!`".to_owned(), "a predicate can guard only an alternative that starts with its own rule, or with no left recursion".to_owned()),
    };
    let message = format!("`{name}` has left recursion hidden behind {screen}");
    show_chain(grammar, examples, message, chain, "can start with").help(help)
}

fn show_chain(
    grammar: &Grammar,
    examples: &Examples,
    message: String,
    chain: &[Corner],
    verb: &str,
) -> Diagnostic {
    let name = |rule: RuleId| grammar[rule].written.as_str();
    let label = |&Corner { at, callee }: &Corner| {
        (
            grammar[at.rule].productions[at.alternative].location,
            format!("`{}` {verb} `{}`", name(at.rule), name(callee)),
        )
    };
    let mut names = [chain[0].at.rule]
        .into_iter()
        .chain(chain.iter().map(|corner| corner.callee))
        .map(name)
        .collect_vec();
    names.dedup_by(|later, earlier| chain.len() > 1 && later == earlier);
    let diagnostic = words::labelled(
        Diagnostic::error(Location::Whole, message),
        chain.iter().take(MOST_LABELS).map(label),
    );
    let diagnostic = diagnostic.footer("chain", names.join(" → "));
    let counterexamples = chain.iter().filter_map(|corner| {
        counterexample(examples, corner.at.rule, corner.at.alternative, &|_| true)
    });
    match counterexamples.min_by_key(Counterexample::length) {
        Some(counterexample) => Ambiguity::new(grammar, &counterexample)
            .show(diagnostic.note("the grammar is ambiguous: this input has two parse trees")),
        None => diagnostic,
    }
}

fn beside_operators(grammar: &Grammar, examples: &Examples, origin: Origin) -> Diagnostic {
    let written = words::written(grammar, origin);
    let name = written.rule;
    let message = format!(
        "`{name}` is ambiguous: this alternative starts with `{name}`, but has no precedence beside the operators"
    );
    let mut diagnostic = Diagnostic::error(written.location, message);
    let Origin::Production(rule, index) = origin else { return diagnostic };
    if let Some(counterexample) = counterexample(examples, rule, index, &|other| {
        grammar[rule].productions[other].operator.is_some()
    }) {
        diagnostic = Ambiguity::new(grammar, &counterexample)
            .show(diagnostic.note("this input has two parse trees"));
    }
    let shape = Shape::of(grammar, rule, index);
    diagnostic.help(if shape.opens_left() {
        format!("give it a precedence attribute, where a higher number binds tighter: `#[{}(9)] {}`", shape.fixity(), shape.written)
    } else {
        format!("write what starts with `{name}` as an alternative of `{name}` with #[postfix(n)], or let it start with a rule that has no operators")
    })
}

/// An input that has one tree with this alternative, and one with a rival.
fn counterexample(
    examples: &Examples,
    rule: RuleId,
    index: usize,
    is_rival: &dyn Fn(usize) -> bool,
) -> Option<Counterexample> {
    let others = 0..examples.facts.productions[rule].alternatives.len();
    let pairs = others
        .filter(|&other| other != index && is_rival(other))
        .map(|other| [index, other])
        .collect_vec();
    examples.budget.lend(STEPS_PER_COUNTEREXAMPLE, |budget| {
        Counterexample::find(&Examples { budget, ..*examples }, rule, &pairs)
    })
}

//! A question in, the diagnostics and views out, as JSON. `page/results.js` has the answer's type.
//!
//! A session keeps its last grammar, so typing an input or changing the view does not compile it again.

use super::messages::{self, shown};
use super::prepared::{Content, Prepared, view_budget};
use super::question::Question;
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load::Source;
use crate::pda::automaton::Automaton;
use crate::pda::run;
use crate::report::input_errors::InputError;
use crate::report::stepper::Stepper;
use crate::report::views::Views;
use crate::report::{automaton, code, html, programs};
use serde_json::{Value, json};

/// With no more rules than this, an answer holds views that are not open, so that a tab opens at once.
const MOST_RULES_FOR_ALL_VIEWS: usize = 20;

/// It holds spans of `proc_macro2`, so a thread can have only one at a time.
#[derive(Default)]
pub struct Session {
    /// The last question, without its input and its view.
    last: Option<(Question, Prepared)>,
}

/// The answer of a new session.
pub fn answer(question: &Value) -> Value {
    Session::default().answer(question)
}

impl Session {
    pub fn answer(&mut self, question: &Value) -> Value {
        let mut question = Question::from_json(question);
        let input = Source::new("input", &std::mem::take(&mut question.input));
        let open = std::mem::take(&mut question.view);
        self.last.take_if(|(last, _)| *last != question);
        let (question, prepared) = self.last.get_or_insert_with(|| {
            // Else every text that was ever read would stay in memory.
            proc_macro2::extra::invalidate_current_thread_spans();
            let prepared = Prepared::new(&question);
            (question, prepared)
        });
        let mut results = Results::default();
        match &mut prepared.content {
            Content::Nothing => {}
            Content::Grammar(views) => results.grammar(views, &input, &open),
            Content::Automaton(automaton) => results.automaton(automaton, &input),
        }
        let errors = results.errors.iter().map(|it| messages::of_input(it, &input.text));
        let (header, flags) = question.download();
        json!({
            "download": {"extension": question.extension(), "header": header, "flags": flags},
            "verdict": prepared.verdicts[0],
            "class": prepared.verdicts[1],
            "reading": prepared.reading,
            "diagnostics": prepared.diagnostics,
            "starts": prepared.starts,
            "inputVerdict": results.verdict,
            "inputErrors": errors.chain(results.failure.map(messages::of_failure)).collect::<Value>(),
            "bar": results.bar,
            "views": results.views,
        })
    }
}

/// The part of an answer that depends on the input and on the open view.
#[derive(Default)]
struct Results {
    verdict: String,
    errors: Vec<InputError>,
    /// Why the input could not be judged.
    failure: Option<Failure>,
    bar: String,
    /// The title of each, and its HTML, which is empty until the page opens that view. With no views,
    /// the page keeps the last ones, dimmed.
    views: Vec<(&'static str, String)>,
}

impl Results {
    fn grammar(&mut self, views: &mut Views, input: &Source, open: &str) {
        match views.input_errors(input, &Budget::default()) {
            Ok(errors) => (self.verdict, self.errors) = (verdict(errors.is_empty()), errors),
            Err(failure) => self.failure = Some(failure),
        }
        let input = views.generated.check_input(Source::new(&input.name, &input.text));
        let input = || input.as_ref().map_err(Failure::clone);
        let stepper = input().and_then(|it| views.stepper(it, self.errors.first(), &view_budget()));
        self.step("Parse", stepper);

        let strong = &views.written.strong;
        let is_small = strong.grammar.rules.len() <= MOST_RULES_FOR_ALL_VIEWS && strong.k <= 2;
        let mut add = |title, view: &dyn Fn() -> Outcome<String>| {
            let is_wanted = is_small || title == open;
            self.views.push((title, if is_wanted { shown(view()) } else { String::new() }));
        };
        add("Tree", &|| views.tree(input()?, &view_budget()));
        add("Sets", &|| Ok(views.sets(&view_budget())));
        add("Table", &|| views.table(&Budget::default()));
        add("Rewritten", &|| Ok(views.rewritten(&view_budget()).0));
        add("Diagrams", &|| Ok(views.cards(&[])));
        // These two take longer than all the rest.
        let programs = (open == "Standalone")
            .then(|| shown(programs::section(&views.generated, &Budget::default())));
        self.views.push(("Standalone", programs.unwrap_or_default()));
        let code = (open == "Code").then(|| shown(code::section(&mut views.generated)));
        self.views.push(("Code", code.unwrap_or_default()));
    }

    fn automaton(&mut self, machine: &Automaton, input: &Source) {
        if let Err(error) = input.cut_with_places(machine.typed_inputs(), "automaton") {
            (self.verdict, self.errors) = (verdict(false), vec![InputError::new(&error, input)]);
        }
        let stepper = input.cut_for_automaton(machine).and_then(|word| {
            let run = run::run(machine, &word, &Budget::default())?;
            self.verdict = verdict(run.accepted);
            automaton::stepper(machine, &word, &run, &view_budget())
        });
        self.step("Run", stepper);
        self.views.push(("Moves", shown(automaton::moves(machine, &view_budget()))));
        self.views.push(("Grammar", shown(automaton::grammar(machine, &view_budget()))));
    }

    fn step(&mut self, title: &'static str, stepper: Outcome<Stepper>) {
        let panels = match stepper {
            Ok(stepper) => {
                self.bar = stepper.bar;
                stepper.panels
            }
            Err(Failure::Unable(_)) if !self.verdict.is_empty() => format!(
                "<p>The input is {}. Its run is too large to step through here; the command takes more.</p>",
                self.verdict
            ),
            Err(failure) => shown(Err(failure)),
        };
        self.views.push((title, panels));
    }
}

fn verdict(is_accepted: bool) -> String {
    if is_accepted { html::tag("good", "accepted") } else { html::tag("bad", "rejected") }
}

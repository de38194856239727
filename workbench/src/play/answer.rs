//! A question in, the diagnostics and views out. It reads no file, and runs none of the user's Rust.

use super::question::Question;
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load::{self, Generated, Source};
use crate::pda;
use crate::report::stepper::Stepper;
use crate::report::table::Analysis;
use crate::report::views::{self, Views};
use crate::report::{automaton, code, html, sets};
use crate::textbook::grammar::Grammar;
use foresee_generator::diagnostic::{Diagnostic, Edit, Fix, Location};
use foresee_generator::notations::bnf::{Notation, Options, jflap};
use foresee_generator::{files, pipeline, syntax};
use serde_json::{Value, json};
use std::path::Path;

/// For each view that grows with the input. A page that held more would not keep up with typing.
const MILLIONS_FOR_A_VIEW: usize = 5;

#[derive(Default)]
struct Answer {
    verdict: Option<String>,
    reading: Option<String>,
    diagnostics: Vec<Value>,
    starts: Vec<String>,
    bar: String,
    /// The title of each, and its HTML. With none, the page keeps the last ones, dimmed.
    views: Vec<(&'static str, String)>,
}

pub fn answer(question: &Value) -> Value {
    let question = &Question::from_json(question);
    let (mut answer, extension) = (Answer::default(), question.extension());
    let source =
        Source { name: format!("grammar.{extension}"), text: question.text.clone(), files: None };
    let input = Source { name: "input".to_owned(), text: question.input.clone(), files: None };
    let outcome = match extension {
        "pda" => answer.automaton(
            question,
            &Source { name: "automaton.pda".to_owned(), ..source },
            &input,
        ),
        _ => answer.grammar(question, source, input),
    };
    if let Err(failure) = outcome {
        answer.diagnostics.push(json!({"html": shown(Err(failure)), "places": [], "fixes": []}));
    }
    let Answer { verdict, reading, diagnostics, starts, bar, views } = answer;
    json!({
        "extension": extension,
        "verdict": verdict.unwrap_or_else(|| html::tag("bad", "has errors")),
        "reading": reading,
        "diagnostics": diagnostics,
        "starts": starts,
        "bar": bar,
        "views": views,
    })
}

/// The view, or why there is none.
fn shown(view: Outcome<String>) -> String {
    view.unwrap_or_else(|failure| {
        let text = match &failure {
            Failure::Explained(text) | Failure::Rejected(text) => text.trim_end(),
            _ => "This is too large for the workbench. The command takes more, with --max-work.",
        };
        format!("<article class=\"error\"><pre>{}</pre></article>", html::escape(text))
    })
}

fn small() -> Budget {
    Budget::new(MILLIONS_FOR_A_VIEW)
}

impl Answer {
    fn automaton(&mut self, question: &Question, source: &Source, input: &Source) -> Outcome {
        let mut diagnostics = Vec::new();
        let empty = Some(question.empty.as_str()).filter(|it| !it.is_empty());
        let read = pda::read::read(&source.text, empty, &mut diagnostics);
        self.report(&diagnostics, source)?;
        let Some(read) = read else { return Ok(()) };
        (self.verdict, self.reading) =
            (Some(automaton::verdict(&read, &Budget::default())?), read.reading.clone());
        self.step(
            "Run",
            input
                .cut_for_automaton(&read)
                .and_then(|word| automaton::stepper(&read, &word, &small())),
        );
        self.views.push(("Moves", shown(automaton::moves(&read, &small()))));
        self.views.push(("Grammar", shown(automaton::grammar(&read, &small()))));
        Ok(())
    }

    fn grammar(&mut self, question: &Question, mut source: Source, input: Source) -> Outcome {
        let mut diagnostics = Vec::new();
        let Some(mut written) = read(question, &mut source, &mut diagnostics) else {
            return self.report(&diagnostics, &source);
        };
        let plain = written.rules.iter().filter(|rule| rule.parameters.is_empty());
        self.starts = plain.map(|rule| rule.name.text.clone()).collect();
        if self.starts.contains(&question.start) {
            files::start_from(&mut written, &question.start).map_err(Failure::Rejected)?;
        }
        written.settings.overrule(None, load::lookahead(&question.lookahead).ok());
        let compiled = pipeline::compile(&written, &mut diagnostics);
        self.report(&diagnostics, &source)?;
        self.reading.clone_from(&written.reading);
        let mut generated = Generated { source, written, compiled, diagnostics };

        let budget = Budget::default();
        let Some(subject) = views::subject(&generated) else {
            // A course grammar with a rule that derives nothing still has sets and a table.
            if let Some(grammar) = Grammar::from_bnf(&generated.written) {
                let analysis = Analysis::new(&grammar, &budget)?;
                self.views.push(("Sets", sets::section(&analysis, &small())));
                self.views.push(("Table", shown(analysis.section(|_| String::new(), &budget))));
            }
            return Ok(());
        };
        let views = Views::new(&generated, &subject, &budget)?;
        self.verdict = Some(views.verdict());
        let (stepper, tree) = match generated.check_input(input) {
            Ok(input) => (views.stepper(&input, &small()), shown(views.tree(&input, &small()))),
            Err(failure) => (Err(failure.clone()), shown(Err(failure))),
        };
        self.step("Parse", stepper);
        self.views.extend([
            ("Tree", tree),
            ("Sets", sets::section(&views.written, &small())),
            ("Table", shown(views.table(&budget))),
            ("Rewritten", shown(views.rewritten(&small()))),
            ("Diagrams", views.cards(&[])),
        ]);
        // Formatting takes longer than all the rest.
        let code = (question.view == "Code").then(|| shown(code::section(&mut generated)));
        self.views.push(("Code", code.unwrap_or_default()));
        Ok(())
    }

    fn step(&mut self, title: &'static str, stepper: Outcome<Stepper>) {
        let panels = stepper.map(|stepper| {
            self.bar = stepper.bar;
            stepper.panels
        });
        self.views.push((title, shown(panels)));
    }

    fn report(&mut self, diagnostics: &[Diagnostic], source: &Source) -> Outcome {
        let own = files::Sources::of(&source.name, &source.text);
        // The page counts as JavaScript does.
        let place = |location| {
            let (file, range) = source.files.as_ref().unwrap_or(&own).find(location)?;
            Some([range.start, range.end].map(|at| file.text[..at].encode_utf16().count()))
        };
        let edit = |edit: &Edit| {
            let is_top = matches!(edit.location, Location::Whole);
            let [start, end] = if is_top { [0, 0] } else { edit.ends(place(edit.location)?) };
            Some(json!([start, end, edit.text]))
        };
        // The top of a Rust file is not that of its grammar, and XML takes no edit.
        let fits = |fix: &&Fix| {
            let is_at_top = fix.edits.iter().any(|it| matches!(it.location, Location::Whole));
            !(is_at_top && source.name.ends_with(".rs") || jflap::is_xml(&source.text))
        };
        let mut all: Vec<_> = diagnostics.iter().collect();
        all.sort_by_key(|it| !it.is_error());
        for diagnostic in all.into_iter().take(html::MOST_DIAGNOSTICS) {
            let fixes = diagnostic.fixes.iter().filter(fits).filter_map(|fix| {
                Some(json!({"title": fix.title, "edits": fix.edits.iter().map(edit).collect::<Option<Value>>()?}))
            });
            self.diagnostics.push(json!({
                "html": views::diagnostic(diagnostic, source, &small())?,
                "isError": diagnostic.is_error(),
                "places": diagnostic.labels.iter().filter_map(|it| place(it.location)).collect::<Vec<_>>(),
                "fixes": fixes.collect::<Value>(),
            }));
        }
        Ok(())
    }
}

fn read(
    question: &Question,
    source: &mut Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<syntax::Grammar> {
    let (options, path) = (files::CfgOptions::default(), Path::new(&source.name));
    let mut loader = files::Loader::new(&options);
    loader.tokenize = load::mend::if_faulty;
    loader.read = &|_| Err("the workbench reads no files, so paste its text here".to_owned());
    loader.notation = Options {
        notation: Notation::named(&question.notation),
        empty: Some(question.empty.clone()).filter(|it| !it.is_empty()),
    };
    let written = if source.name.ends_with(".rs") {
        let none = || Diagnostic::error(Location::Whole, "the text holds no `grammar!`");
        let all = loader.load_rust(path, &source.text);
        let first = all.and_then(|all| all.into_iter().next().ok_or_else(none));
        let first = first.map_err(|error| diagnostics.push(error)).ok();
        first.map(|(grammar, found)| {
            diagnostics.extend(found);
            grammar
        })
    } else {
        loader.load(path, &source.text, diagnostics)
    };
    source.files = Some(loader.sources);
    written
}

use super::options::{Common, Tables};
use crate::console;
use crate::load::{self, Definition, DefinitionArgs, Generated, InputArgs, Source, Start, Subject};
use foresee_generator::diagnostic::escape_controls;
use foresee_generator::{pipeline, syntax};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::interpreter::{self, Interpreter};
use foresee_workbench::pda::{automaton::Automaton, run};
use foresee_workbench::show::format::TableFormat;
use foresee_workbench::show::grid::Grid;
use foresee_workbench::textbook::earley;
use serde_json::{Value, json};
use std::path::PathBuf;

/// Say for each line of the input whether a grammar or an automaton accepts it
#[derive(clap::Args)]
#[command(override_usage = "foresee accepts [OPTIONS] <GRAMMAR> <INPUT|--text <STRING>>")]
#[command(after_help = "Example:\n  printf 'aabb\\naab\\n' | foresee accepts anbn.pda -")]
pub struct Args {
    /// A grammar or an automaton
    #[arg(value_name = "GRAMMAR")]
    path: PathBuf,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    reading: DefinitionArgs,
    #[command(flatten)]
    start: Start,
    #[command(flatten)]
    tables: Tables,
    #[command(flatten)]
    common: Common,
}

enum Recognizer {
    Automaton(Box<Automaton>),
    Earley(Box<Subject>),
    /// The parser that the generator would write.
    Generated(Box<(Generated, Interpreter)>),
}

impl Args {
    pub fn run(self) -> Outcome {
        let (recognizer, input) = (self.recognizer()?, self.input.read()?);
        let text = input.text.replace("\r\n", "\n");
        // With no line feed at all, the file has the line ends of an old Mac.
        let line_end = if text.contains('\n') || self.input.is_text() { '\n' } else { '\r' };
        let mut lines: Vec<_> = text.split_terminator(line_end).collect();
        // An empty file has no line, but `--text ''` is the empty sentence.
        lines.extend((lines.is_empty() && self.input.is_text()).then_some(""));
        let (mut verdicts, mut unspelt) = (Vec::new(), Vec::new());
        for (number, &line) in (1..).zip(&lines) {
            let source = Source::new(&format!("line {number} of {}", input.name), line);
            let verdict = recognizer.accepts(&source, &self.common.budget());
            let verdict = verdict.map_err(|failure| match failure {
                Failure::Unable(message) => Failure::Unable(format!("{}: {message}", source.name)),
                failure => failure,
            })?;
            unspelt.extend(verdict.is_none().then_some(number));
            verdicts.push(verdict == Some(true));
        }
        // Quotes, commas or a heading from a spreadsheet would otherwise pass for wrong answers.
        match unspelt[..] {
            [] => {}
            [only] => console::note(&format!("line {only} has a symbol that the language lacks")),
            [first, ..] => console::note(&format!(
                "{} lines have a symbol that the language lacks; the first is line {first}",
                unspelt.len()
            )),
        }
        let judged = lines.iter().zip(verdicts);
        if self.common.json {
            let lines = judged.map(|(line, verdict)| json!({"input": line, "accepted": verdict}));
            return console::print_json(&json!({"lines": Value::from_iter(lines)}));
        }
        let rows = judged.map(|(line, verdict)| {
            [if verdict { "accept" } else { "reject" }.to_owned(), escape_controls(line)]
        });
        if self.tables.format == TableFormat::Text {
            let lines = rows.map(|row| row.join("  ").trim_end().to_owned() + "\n");
            return console::print(&String::from_iter(lines));
        }
        let mut grid = Grid::new(["verdict", "input"]);
        rows.for_each(|row| grid.row(row));
        console::print(&grid.render_as(self.tables.format, &self.common.budget())?)
    }

    fn recognizer(&self) -> Outcome<Recognizer> {
        let (source, mut written, mut diagnostics) = match self.reading.read(&self.path)? {
            Definition::Automaton(_) if self.start.is_given() => {
                return Err(Failure::Unable("--start is only for a grammar".to_owned()));
            }
            Definition::Automaton(automaton) => return Ok(Recognizer::Automaton(automaton)),
            Definition::Grammar(source, written, diagnostics) => (source, *written, diagnostics),
        };
        self.start.apply(&mut written)?;
        if says_more_than_productions(&written) {
            let mut diagnostics = diagnostics.clone();
            let compiled = pipeline::compile(&written, &mut diagnostics);
            // Without Bison's way of settling conflicts, a yacc file's productions accept too much.
            let is_built = compiled.parser.is_some() && compiled.lexer.is_some();
            if is_built || written.disambiguation.is_some() {
                load::report(&source, &diagnostics)?;
                let generated = Generated { source, written, compiled, diagnostics };
                let interpreter = generated.interpreter()?;
                return Ok(Recognizer::Generated((generated, interpreter).into()));
            } else if compiled.grammar.sound && compiled.grammar.looks_ahead() {
                console::note(
                    "the generator refuses the grammar, so `&`, `!` and `EOF` are left aside",
                );
            }
        }
        let subject = Subject::from_written(&written, &mut diagnostics);
        load::report(&source, &diagnostics)?;
        Ok(Recognizer::Earley(subject.into()))
    }
}

/// A lexer's modes, a `!x` or a non-associative operator can refuse what the productions derive.
fn says_more_than_productions(written: &syntax::Grammar) -> bool {
    let mut alternatives = written.rules.iter().flat_map(|rule| &rule.alternatives);
    !written.is_textbook
        || written.disambiguation.is_some()
        || alternatives.any(|alternative| alternative.operator.is_some())
}

impl Recognizer {
    /// `None` for a line with a symbol that the language lacks.
    fn accepts(&self, line: &Source, budget: &Budget) -> Outcome<Option<bool>> {
        match self {
            Self::Automaton(automaton) => {
                let word = line.cut_for_automaton(automaton).ok();
                word.map(|word| Ok(run::run(automaton, &word, budget)?.accepted)).transpose()
            }
            Self::Earley(subject) => {
                let word = subject.terminals_in(line).ok();
                word.map(|it| Ok(earley::parse(&subject.grammar, &it, budget)?.is_ok())).transpose()
            }
            Self::Generated(parts) => {
                let (generated, interpreter) = &**parts;
                let Ok(line) = generated.check_input(Source::new(&line.name, &line.text)) else {
                    return Ok(None);
                };
                let errors = if generated.compiled.grammar.settings.bytes {
                    interpreter.parse_any(0, line.text.as_bytes()).map(|it| it.1)
                } else {
                    interpreter.parse(0, &line.text).map(|it| it.1)
                };
                let errors = errors.map_err(|reason| Failure::Unable(reason.to_string()))?;
                match interpreter::limit(&errors) {
                    Some(limit) => Err(Failure::Unable(limit.diagnostic().message)),
                    None => Ok(Some(errors.is_empty())),
                }
            }
        }
    }
}

use super::options::Work;
use crate::console;
use crate::load::{Generated, GeneratorArgs, InputArgs};
use foresee::__private::Text;
use foresee::Error;
use foresee_generator::lower::Grammar;
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::interpreter::{Interpreter, Parsed};
use foresee_workbench::profile;
use foresee_workbench::replay::Replay;
use foresee_workbench::show::format::{TableFormat, TreeFormat};
use foresee_workbench::show::grid::Grid;
use foresee_workbench::show::tree::Picture;
use foresee_workbench::show::{dot, moves, parsed};
use foresee_workbench::textbook::machine::{self, Move, Step};
use std::convert::Infallible;

const MOST_ERRORS: usize = 100;

/// Parse an input as the generated parser would, and print its tree. Actions do not run
#[derive(clap::Args)]
#[command(override_usage = "foresee parse [OPTIONS] <GRAMMAR> <INPUT|--text <STRING>>")]
#[command(after_help = "Example:\n  foresee parse expression.bnf --text 'id + id * id'")]
pub struct Args {
    #[command(flatten)]
    grammar: GeneratorArgs,
    #[command(flatten)]
    input: InputArgs,
    /// Print the tree and the errors as JSON
    #[arg(long, conflicts_with_all = ["dot", "trace"])]
    json: bool,
    /// Print the parser's moves first, in the rules as they were rewritten
    #[arg(long, conflicts_with = "dot")]
    trace: bool,
    /// Print the tree for Graphviz
    #[arg(long)]
    dot: bool,
    /// How to print the tree, and the moves of --trace
    #[arg(long, value_enum, default_value_t, conflicts_with_all = ["json", "dot"])]
    format: Format,
    /// After the result, list the searched decisions that cost most, on standard error
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    work: Work,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Latex,
    /// Only the tree
    Svg,
    /// Only the moves
    Markdown,
    /// Only the moves
    Csv,
}

impl Format {
    fn parts(self) -> (Option<TableFormat>, Option<TreeFormat>) {
        match self {
            Self::Text => (Some(TableFormat::Text), Some(TreeFormat::Text)),
            Self::Latex => (Some(TableFormat::Latex), Some(TreeFormat::Latex)),
            Self::Svg => (None, Some(TreeFormat::Svg)),
            Self::Markdown => (Some(TableFormat::Markdown), None),
            Self::Csv => (Some(TableFormat::Csv), None),
        }
    }
}

impl Args {
    pub fn run(self) -> Outcome {
        let (table_format, tree_format) = self.format.parts();
        if self.trace && table_format.is_none() {
            return Err(Failure::Unable(
                "--trace prints a table, which takes --format text, markdown, latex or csv"
                    .to_owned(),
            ));
        } else if !self.trace && tree_format.is_none() {
            return Err(Failure::Unable(
                "a tree takes --format text, latex or svg; the others are for --trace".to_owned(),
            ));
        }
        let (generated, budget) = (self.grammar.generate(None)?, self.work.budget());
        let (entry, interpreter) = (0, generated.interpreter()?);
        let grammar = &generated.compiled.grammar;
        if grammar.settings.bytes && !self.trace {
            let (name, bytes) = self.input.read_bytes()?;
            let parsed = interpreter
                .parse_any(entry, &bytes[..])
                .map_err(|it| Failure::Unable(format!("{name}: {it}")))?;
            let report = |error: &Error<_>| error.diagnostic().report_bytes(&name, &bytes);
            let printed = self.print(grammar, &bytes[..], &parsed, String::new(), &report);
            return self.print_profile(&generated, &interpreter, &bytes[..]).and(printed);
        }
        let input = self.input.read_for(&generated)?;
        let parsed =
            interpreter.parse(entry, &input.text).map_err(|reason| input.needs_rust(&reason))?;
        let mut text = String::new();
        if self.trace {
            let moves =
                trace(&Replay::new(&generated, &interpreter, entry, &input, &budget)?, &budget)?;
            text = moves.render_as(table_format.unwrap_or_default(), &budget)?;
            text.extend(tree_format.map(|_| '\n'));
        }
        let printed = self.print(grammar, &*input.text, &parsed, text, &|error| {
            error.diagnostic().report(&input.name, &input.text)
        });
        self.print_profile(&generated, &interpreter, &*input.text).and(printed)
    }

    fn print_profile<T: Text + ?Sized>(
        &self,
        generated: &Generated,
        interpreter: &Interpreter,
        input: &T,
    ) -> Outcome {
        if self.profile {
            let costs =
                interpreter.profile(0, input).map_err(|it| Failure::Unable(it.to_string()))?;
            console::remark(profile::render(generated, &costs, &self.work.budget())?.trim_end());
        }
        Ok(())
    }

    /// `text` comes first.
    fn print<T: Text + ?Sized>(
        &self,
        grammar: &Grammar,
        input: &T,
        parsed: &Parsed<T>,
        text: String,
        report: &dyn Fn(&Error<Infallible>) -> String,
    ) -> Outcome {
        let budget = self.work.budget();
        let end = parsed.0.tokens().next_back().map_or(0, |token| token.span().end);
        let rest = (grammar.entries[0].is_partial && parsed.1.is_empty())
            .then(|| input.part(end..input.bytes().len()));
        if self.json {
            console::print(&parsed::json(grammar, parsed, rest))?;
            return if parsed.1.is_empty() { Ok(()) } else { Err(Failure::Reported) };
        }
        if parsed.1.is_empty() {
            let (labels, children) = parsed::labelled(grammar, parsed, &budget)?;
            let picture = Picture { labels: labels.iter().map(String::as_str).collect(), children };
            let drawn = match self.format.parts().1 {
                _ if self.dot => dot::trees(&[picture]),
                Some(format) => format.render(&[picture], &budget)?,
                None => String::new(),
            };
            console::print(&(text + &drawn))?;
            if rest.is_some_and(|rest| !rest.bytes().is_empty()) {
                let all = input.bytes().len();
                console::note(&format!(
                    "the rule is `#[partial]`, and ends at byte {end} of {all}"
                ));
            }
            return Ok(());
        }
        console::print(&text)?;
        for error in parsed.1.iter().take(MOST_ERRORS) {
            console::remark(&report(error));
        }
        if parsed.1.len() > MOST_ERRORS {
            console::note(&format!("{} more errors are left out", parsed.1.len() - MOST_ERRORS));
        }
        Err(Failure::Reported)
    }
}

fn trace(replay: &Replay, budget: &Budget) -> Outcome<Grid> {
    let grammar = &replay.grammar;
    let (mut stack, mut read, mut steps) = (
        vec![foresee_workbench::textbook::grammar::Symbol::of_rule(grammar.start())],
        0,
        Vec::new(),
    );
    for step in &replay.walk.steps {
        steps.push((Step::new(&stack, read, step.action.clone(), budget)?, step.text.clone()));
        match step.action {
            Move::Expand(production) => machine::expand(grammar, &mut stack, production),
            _ => read += usize::from(stack.pop().is_some()),
        }
    }
    let input: Vec<_> = replay.walk.tokens.iter().map(String::as_str).collect();
    moves::grid(grammar, &input, steps.iter().map(|(step, text)| Ok((step, text.clone()))))
}

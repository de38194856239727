use super::options::Work;
use crate::load::{self, GeneratorArgs};
use foresee_generator::{Backend, files};
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::standalone::{self, Language, Predictive};
use std::path::PathBuf;

/// Print the Rust code of the parser, or a textbook's parser in one of four languages
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  foresee emit json.foresee --backend table -o src/json.rs\n  foresee emit expression.bnf --standalone python"
)]
pub struct Args {
    #[command(flatten)]
    grammar: GeneratorArgs,
    /// The kind of parser, in place of the grammar's own setting
    #[arg(long, value_name = "B")]
    backend: Option<Kind>,
    /// Print only the methods of the descent parser, to read
    #[arg(long)]
    rules: bool,
    /// Print one short program with no library, which accepts or rejects each line of its input
    #[arg(long, value_name = "LANGUAGE", conflicts_with_all = ["rules", "runtime"])]
    standalone: Option<Language>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    /// Write nothing, and exit with 1 if FILE is not what would be written
    #[arg(long)]
    check: bool,
    /// The name under which your crate depends on the runtime
    #[arg(long, value_name = "NAME", default_value = "foresee", value_parser = crate_name)]
    runtime: String,
    #[command(flatten)]
    work: Work,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Descent,
    Table,
}

fn crate_name(text: &str) -> Result<String, &'static str> {
    files::runtime_path(text).map(|_| text.to_owned()).ok_or("expected the name of a crate")
}

impl Args {
    pub fn run(self) -> Outcome {
        let backend = self.backend.map(|kind| match kind {
            Kind::Descent => Backend::Descent,
            Kind::Table => Backend::Table,
        });
        if self.rules && backend == Some(Backend::Table) {
            return Err(Failure::Unable(
                "`--rules` prints descent methods, and `--backend table` has none".to_owned(),
            ));
        }
        let code = match self.standalone {
            Some(language) => self.program(language, backend)?,
            None => self.rust(backend)?,
        };
        self.deliver(&code)
    }

    fn program(&self, language: Language, backend: Option<Backend>) -> Outcome<String> {
        let (source, written, mut diagnostics) = self.grammar.read(backend)?;
        let budget = &self.work.budget();
        let parser = Predictive::new(&written, &mut diagnostics, budget);
        load::report(&source, &diagnostics)?;
        let backend = written.settings.backend.unwrap_or(Backend::Descent);
        standalone::program(&parser?.ok_or(Failure::Reported)?, language, backend, budget)
    }

    fn rust(&self, backend: Option<Backend>) -> Outcome<String> {
        let generated = self.grammar.generate(backend)?;
        let runtime = files::runtime_path(&self.runtime).unwrap_or_default();
        let code = if self.rules {
            files::format_methods(&generated.compiled).map(|mut rules| {
                rules.retain(|methods| !methods.is_empty());
                rules.join("\n")
            })
        } else {
            files::format_file(&generated.compiled, &runtime)
        };
        code.map_err(|error| generated.source.reject(error))
    }

    fn deliver(&self, code: &str) -> Outcome {
        if !self.check {
            return self.grammar.write_output(&self.output, code);
        } else if self.output.as_os_str() == "-" {
            return Err(Failure::Unable("`--check` needs `-o FILE`, the file to check".to_owned()));
        }
        let staleness = files::staleness(&self.output, code).map_err(|error| {
            Failure::Unable(format!("cannot read {}: {error}", self.output.display()))
        })?;
        staleness.map_or(Ok(()), |cause| {
            Err(Failure::Rejected(format!("{cause}\nhelp: run this again without `--check`")))
        })
    }
}

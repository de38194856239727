use crate::failure::{Failure, Outcome};
use crate::load::GeneratorArgs;
use foresee_generator::{Backend, files};
use std::path::PathBuf;

/// Print the Rust code of the parser
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee emit json.foresee --backend table -o src/json.rs")]
pub struct Args {
    #[command(flatten)]
    grammar: GeneratorArgs,
    /// The kind of parser, in place of the grammar's own setting
    #[arg(long, value_name = "B")]
    backend: Option<Kind>,
    /// Print only the methods of the descent parser, to read
    #[arg(long)]
    rules: bool,
    /// Write to this file
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    /// Write nothing, and exit with 1 if FILE is not what would be written
    #[arg(long)]
    check: bool,
    /// The name under which your crate depends on the runtime
    #[arg(long, value_name = "NAME", default_value = "foresee", value_parser = crate_name)]
    runtime: String,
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
        self.deliver(&code.map_err(|error| generated.source.reject(error))?)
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

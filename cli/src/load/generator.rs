//! GRAMMAR with the flags that overrule its settings, for the commands that run the generator.

use super::grammar::Read;
use super::{Generated, GrammarArgs, Source, lookahead};
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::{Backend, files, pipeline, syntax};
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::pda::automaton::Automaton;
use std::path::Path;

#[derive(clap::Args)]
pub struct Start {
    /// Make this rule the only entry point
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl Start {
    pub fn is_given(&self) -> bool {
        self.start.is_some()
    }

    pub fn apply(&self, written: &mut syntax::Grammar) -> Outcome {
        self.start
            .iter()
            .try_for_each(|rule| files::start_from(written, rule).map_err(Failure::Unable))
    }
}

/// For the commands that treat the grammar as the macro does.
#[derive(clap::Args)]
pub struct GeneratorArgs {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    start: Start,
    /// The most tokens that a decision may use, or `any`, in place of the grammar's own limit
    #[arg(long, value_name = "N", value_parser = lookahead)]
    lookahead: Option<syntax::Lookahead>,
}

pub enum Attempt {
    Grammar(Box<Generated>),
    Automaton(Source, Box<Automaton>),
}

impl GeneratorArgs {
    /// The grammar with the flags applied. Nothing is reported yet.
    pub fn read(&self, backend: Option<Backend>) -> Outcome<Read> {
        let (source, mut written, diagnostics) = self.grammar.read()?;
        self.apply(&mut written, backend)?;
        Ok((source, written, diagnostics))
    }

    fn apply(&self, written: &mut syntax::Grammar, backend: Option<Backend>) -> Outcome {
        self.start.apply(written)?;
        written.settings.overrule(backend, self.lookahead);
        Ok(())
    }

    /// Like [`GeneratorArgs::attempt`], for a command that takes an automaton too.
    pub fn attempt_either(&self) -> Outcome<Attempt> {
        let source = super::read_definition(&self.grammar.path)?;
        if let Some(automaton) = self.grammar.automaton_in(&source)? {
            if self.start.is_given() || self.lookahead.is_some() {
                return Err(Failure::Unable(
                    "--start and --lookahead are only for a grammar".to_owned(),
                ));
            }
            return Ok(Attempt::Automaton(source, automaton.into()));
        }
        self.grammar.check_flags()?;
        let generated = self.compile(self.grammar.read_from(source)?, None)?;
        Ok(Attempt::Grammar(generated.into()))
    }

    /// Nothing is reported yet, and the grammar may be refused. The inner error is a file that holds no
    /// grammar, with the reasons.
    pub fn attempt(&self) -> Outcome<Result<Generated, (Source, Vec<Diagnostic>)>> {
        Ok(match self.grammar.try_read_as(&self.grammar.path, self.grammar.source()?)? {
            (source, Some(written), found) => Ok(self.compile((source, written, found), None)?),
            (source, None, found) => Err((source, found)),
        })
    }

    pub fn generate(&self, backend: Option<Backend>) -> Outcome<Generated> {
        let generated = self.compile(self.grammar.read()?, backend)?;
        super::report(&generated.source, &generated.diagnostics)?;
        Ok(generated)
    }

    fn compile(&self, read: Read, backend: Option<Backend>) -> Outcome<Generated> {
        let (source, mut written, mut diagnostics) = read;
        self.apply(&mut written, backend)?;
        let compiled = pipeline::compile(&written, &mut diagnostics);
        Ok(Generated { source, written, compiled, diagnostics })
    }

    pub fn write_output(&self, path: &Path, text: &str) -> Outcome {
        self.grammar.write_output(path, text)
    }
}

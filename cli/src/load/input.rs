//! INPUT: a file, standard input or `--text`.

use super::Source;
use foresee_workbench::failure::{Failure, Outcome};
use std::path::PathBuf;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct InputArgs {
    /// A file, or - for standard input
    input: Option<PathBuf>,
    /// The input itself, in place of a file
    #[arg(long, value_name = "STRING", allow_hyphen_values = true)]
    text: Option<String>,
}

impl InputArgs {
    pub fn is_given(&self) -> bool {
        self.input.is_some() || self.text.is_some()
    }

    pub fn is_text(&self) -> bool {
        self.text.is_some()
    }

    /// For a grammar with `#![bytes]`: its name, and its bytes as they are.
    pub fn read_bytes(&self) -> Outcome<(String, Vec<u8>)> {
        match &self.input {
            Some(path) => super::read_bytes(path),
            None => self.read().map(|source| (source.name, source.text.into_bytes())),
        }
    }

    /// With its byte-order mark, if that is a token of the grammar.
    pub fn read_for(&self, generated: &super::Generated) -> Outcome<Source> {
        let mark = generated.compiled.lexer.as_ref().and_then(|it| it.byte_order_mark);
        generated.check_input(match self.input.as_ref().filter(|_| mark.is_some()) {
            Some(path) => super::source::read_marked_input(path)?,
            None => self.read()?,
        })
    }

    pub fn read(&self) -> Outcome<Source> {
        let Some(path) = &self.input else {
            return Ok(Source::new("<text>", self.text.as_deref().unwrap_or_default()));
        };
        super::read_input(path).map_err(|failure| match failure {
            Failure::Unable(message)
                if !path.exists() && path.extension().is_none() && path.as_os_str() != "-" =>
            {
                Failure::Unable(message + "\nhelp: to give the input itself, put --text before it")
            }
            failure => failure,
        })
    }
}

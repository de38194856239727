//! An ordered grammar has one answer, its first parse, whatever the generator does to spare searches.

mod readings;
mod rewrites;

use foresee_generator::pipeline::{self, Compiled};
use foresee_generator::syntax;
use foresee_workbench::interpreter::Interpreter;

fn compiled(source: &str) -> Option<(Compiled, Interpreter)> {
    let mut diagnostics = Vec::new();
    let written = syntax::parse(source.parse().unwrap(), &mut diagnostics);
    let all = pipeline::compile(&written, &mut diagnostics);
    let interpreter = Interpreter::new(&all.grammar, all.parser.as_ref()?, all.lexer.as_ref()?);
    Some((all, interpreter.unwrap()))
}

//! The stages in order. The macro, the build script and the command all come through here.

use crate::collect::PushAll;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::lower::{self, NodeId};
use crate::{Form, explain, lexer, rewrite, settle, syntax};
use proc_macro2::TokenStream;

/// A grammar, and as much as could be made of it.
pub struct Compiled {
    pub grammar: lower::Grammar,
    pub parser: Option<rewrite::Parser>,
    pub lexer: Option<lexer::Lexer>,
}

/// `diagnostics` may hold those of reading the grammar. With an error among them, there is no parser.
pub fn compile(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) -> Compiled {
    let disambiguated = written.disambiguated(diagnostics);
    let written = disambiguated.as_ref().unwrap_or(written);
    let mut grammar = lower::lower(written, diagnostics);
    let lexer = lexer::build(&mut grammar, diagnostics);
    let parser = if grammar.sound { parser_of(written, &grammar, diagnostics) } else { None };
    Compiled { grammar, parser, lexer }
}

fn parser_of(
    written: &syntax::Grammar,
    grammar: &lower::Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<rewrite::Parser> {
    let outcome = settle::settle(grammar);
    diagnostics.push_all(explain::explain(written, grammar, &outcome));
    outcome.parser(grammar).filter(|_| !has_errors(diagnostics))
}

impl Compiled {
    /// The Rust for the grammar, as a macro's expansion; after an error, only its signatures. `runtime`
    /// is the path of the `foresee` crate.
    pub fn emit(&self, runtime: &TokenStream) -> TokenStream {
        self.emit_as(Form::Macro, runtime)
    }

    /// The same, for a file that people read.
    pub fn emit_file(&self, runtime: &TokenStream) -> TokenStream {
        self.emit_as(Form::File, runtime)
    }

    fn emit_as(&self, form: Form, runtime: &TokenStream) -> TokenStream {
        match (&self.parser, &self.lexer) {
            (Some(parser), Some(lexer)) => {
                crate::parser(&self.grammar, parser, lexer, runtime, form)
            }
            _ => crate::signatures(&self.grammar, runtime, form),
        }
    }

    /// The methods of the descent parser, each with the written rule that it belongs to.
    pub fn methods(&self, runtime: &TokenStream) -> Vec<(NodeId, TokenStream)> {
        self.parser
            .as_ref()
            .map(|parser| crate::methods(&self.grammar, parser, runtime))
            .unwrap_or_default()
    }
}

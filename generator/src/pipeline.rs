//! The stages in order. The macro, the build script and the command all come through here.

use crate::diagnostic::{Diagnostic, has_errors};
use crate::lower::{self, NodeId, Sharing};
use crate::{emit, explain, lexer, rewrite, syntax};
use proc_macro2::TokenStream;

/// A grammar, and as much as could be made of it.
pub struct Compiled {
    pub grammar: lower::Grammar,
    pub parser: Option<rewrite::Parser>,
    pub lexer: Option<lexer::Lexer>,
}

/// `diagnostics` may hold those of reading the grammar. With an error among them, there is no parser.
pub fn compile(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) -> Compiled {
    let is_whole = !has_errors(diagnostics);
    let mut grammar = lower::lower(written, Sharing::Exact, diagnostics);
    let mut lexer = lexer::build(&grammar, diagnostics);
    let mut remarks = Vec::new();
    let mut parser = None;
    if is_whole && grammar.sound {
        parser = explain::parser(&grammar, &mut remarks);
        // A list whose value is used cannot be factored with its twin whose value is not.
        if parser.is_none() && grammar.has_twin_helpers {
            remarks.clear();
            grammar = lower::lower(written, Sharing::Values, &mut Vec::new());
            lexer = lexer.filter(|_| grammar.sound);
            parser = explain::parser(&grammar, &mut remarks);
        }
    }
    diagnostics.append(&mut remarks);
    Compiled { grammar, parser: parser.filter(|_| !has_errors(diagnostics)), lexer }
}

impl Compiled {
    /// The Rust for the grammar; after an error, only its signatures. `runtime` is the path of the
    /// `foresee` crate.
    pub fn emit(&self, runtime: &TokenStream) -> TokenStream {
        match (&self.parser, &self.lexer) {
            (Some(parser), Some(lexer)) => emit::parser(&self.grammar, parser, lexer, runtime),
            _ => emit::signatures(&self.grammar, runtime),
        }
    }

    /// The methods of the descent parser, each with the written rule that it belongs to.
    pub fn methods(&self, runtime: &TokenStream) -> Vec<(NodeId, TokenStream)> {
        self.parser.as_ref().map(|parser| emit::methods(&self.grammar, parser, runtime)).unwrap_or_default()
    }
}

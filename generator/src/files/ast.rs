//! Asks for an AST from outside the grammar.

use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{self, Grammar};

/// Does what `#![ast(arguments)]` in the grammar would, in place of any that it has.
pub fn add_ast(grammar: &mut Grammar, arguments: &str) -> Result<(), Diagnostic> {
    let refuse = |cause: &str| {
        Diagnostic::error(Location::Whole, format!("cannot use `{arguments}` for an AST: {cause}"))
            .help("give a module's name, as in `ast` or `ast, owned, derive(Eq)`")
    };
    let tokens = arguments.parse().map_err(|_| refuse("it is not made of Rust's tokens"))?;
    let mut ast = syntax::ast_settings(tokens).map_err(|error| refuse(&error.message))?;
    ast.name.location = Location::Whole;
    let settings = &mut grammar.settings;
    if grammar.has_foreign_names {
        if let Some(views) = settings.views.as_mut().filter(|it| it.text == ast.name.text) {
            "views".clone_into(&mut views.text);
        }
        // The reader's limit suits a flat tree. Boxes that deep could not be dropped.
        settings.max_depth = None;
    }
    settings.ast = Some(ast);
    Ok(())
}

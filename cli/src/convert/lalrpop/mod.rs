//! A lalrpop grammar in, the text of a `.foresee` file out: the same sentences, values and comments.
//!
//! `parse` reads the file. `macros` and `precedence` write out what templates and operator attributes
//! cannot say. `print` puts the text together, with `tokens` for the lexer and `rules` for the rest.

mod actions;
mod cursor;
mod file;
mod macros;
mod names;
mod parse;
mod precedence;
mod print;
mod regex;
mod rules;
mod rust;
mod tokens;
mod types;

use foresee_generator::diagnostic::{Diagnostic, has_errors};

pub use print::Converted;

/// `None` after an error.
pub fn convert(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Converted> {
    let mut stages = || {
        let mut file = parse::file(text, diagnostics)?;
        precedence::apply(&mut file)?;
        macros::expand(&mut file)?;
        print::file(&file, diagnostics)
    };
    let converted = stages().map_err(|error| diagnostics.push(error)).ok();
    converted.filter(|_| !has_errors(diagnostics))
}

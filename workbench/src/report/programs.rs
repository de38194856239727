//! The programs of `emit --standalone`, in each language and both forms.

use super::html;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::load::Generated;
use crate::standalone::{self, Language, Predictive};
use foresee_generator::Backend;

pub fn section(generated: &Generated, budget: &Budget) -> Outcome<String> {
    let mut diagnostics = Vec::new();
    let Some(parser) = Predictive::new(&generated.written, &mut diagnostics, budget)? else {
        diagnostics.retain(|it| it.is_error());
        diagnostics.truncate(1);
        let reason = html::escape(generated.source.render(&diagnostics, false).trim_end());
        return Ok(format!("<p>This grammar has no standalone parser.</p><pre>{reason}</pre>"));
    };
    let mut page =
        "<p>Each is a whole program with no library. It reads a sentence from each line \
                    of its input, and accepts or rejects it.</p>"
            .to_owned();
    for (language, name) in [
        (Language::C, "C"),
        (Language::Java, "Java"),
        (Language::Python, "Python"),
        (Language::Rust, "Rust"),
    ] {
        for (backend, form) in [(Backend::Descent, "recursive descent"), (Backend::Table, "table")]
        {
            let program = html::escape(&standalone::program(&parser, language, backend, budget)?);
            page += &format!(
                "<details><summary>{name}, {form}</summary><article><pre>{program}</pre></article></details>"
            );
        }
    }
    Ok(page)
}

//! The code of both back ends, cut into rules, so that a stepper can mark the one at work.

use super::html;
use crate::failure::Outcome;
use crate::load::Generated;
use foresee_generator::{Backend, files};

pub fn section(generated: &mut Generated) -> Outcome<String> {
    if generated.compiled.parser.is_none() {
        return Ok("<p>A refused grammar has no code.</p>".to_owned());
    }
    let own = std::mem::replace(&mut generated.compiled.grammar.settings.backend, Backend::Descent);
    let methods = files::format_methods(&generated.compiled);
    generated.compiled.grammar.settings.backend = Backend::Table;
    let file = files::format_file(
        &generated.compiled,
        &files::runtime_path("foresee").unwrap_or_default(),
    );
    generated.compiled.grammar.settings.backend = own;
    let methods = methods.map_err(|it| generated.source.reject(it))?;
    let rows = rows(&file.map_err(|it| generated.source.reject(it))?);
    Ok(format!(
        "<div class=\"code\">{}{}</div>",
        panel("Descent", "node", &methods),
        panel("Table", "row", &rows)
    ))
}

fn panel(title: &str, mark: &str, parts: &[String]) -> String {
    let parts = parts.iter().enumerate().filter(|(_, code)| !code.is_empty());
    let parts: String = parts
        .map(|(index, code)| {
            format!("<pre data-mark=\"{mark}-{index}\">{}</pre>", html::rust(code))
        })
        .collect();
    format!(
        "<div class=\"panel\"><h3>{title} code</h3><div class=\"scroll\" tabindex=\"0\">{parts}</div></div>"
    )
}

/// The lines of each `Rule` in the tables of a formatted file.
fn rows(file: &str) -> Vec<String> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines = file.lines().skip_while(|line| !line.trim_start().starts_with("Rule::"));
    let margin = lines.clone().next().map_or(0, indent);
    let mut rows = Vec::<String>::new();
    for line in lines.filter(|line| !line.is_empty()).take_while(|line| indent(line) >= margin) {
        rows.extend(line[margin..].starts_with("Rule::").then(String::new));
        rows.last_mut().into_iter().for_each(|row| row.extend([&line[margin..], "\n"]));
    }
    rows
}

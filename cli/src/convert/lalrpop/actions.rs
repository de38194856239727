//! Edits to the Rust of an action.

use super::file::{Action, Parameter, Read};
use super::rust::{self, Lexeme};
use foresee_generator::diagnostic::Diagnostic;

/// Replaces each `<>` by the values, also inside strings, as lalrpop does. If there is one for each
/// value, and the values have no names, each stands for one.
pub fn fill(code: &str, values: &[String], are_named: bool) -> String {
    if are_named || code.matches("<>").count() != values.len() {
        return code.replace("<>", &values.join(", "));
    }
    values.iter().fold(code.to_owned(), |code, value| code.replacen("<>", value, 1))
}

/// Every action has a `span` and a `state`, which would hide the module's function of that name.
pub fn qualify_calls(code: &str, function: &str) -> String {
    let all = Vec::from_iter(rust::lexemes(code));
    let before = |at: usize| at.checked_sub(1).map_or("", |it| all[it].2);
    let declares = |at: usize| all[at].2 == function && ["let", "mut", "fn"].contains(&before(at));
    // A local one takes over after the statement that declares it.
    let end = (0..all.len()).find(|&at| declares(at)).map_or(code.len(), |at| match before(at) {
        "fn" => 0,
        _ => all[at].0 + rust::extent(&code[all[at].0..], &[";"]),
    });
    let mut code = code.to_owned();
    for at in (0..all.len()).rev().filter(|&at| all[at].2 == function && all[at].0 < end) {
        if all.get(at + 1).is_some_and(|it| it.2 == "(") && ![".", "::"].contains(&before(at)) {
            code.insert_str(all[at].0, "self::");
        }
    }
    code
}

/// Whether the code indexes a variable `input`, or calls its method, without having declared one.
pub fn reads_input(code: &str) -> bool {
    let texts = Vec::from_iter(rust::lexemes(code).map(|it| it.2));
    let is_variable =
        |at: usize| texts[at] == "input" && !matches!(texts[..at].last(), Some(&("." | "::")));
    let first = (0..texts.len()).find(|&at| is_variable(at));
    first.is_some_and(|at| matches!(texts.get(at + 1), Some(&("[" | "."))))
}

/// A fallible action gives lalrpop `ParseError::User { error }`, and gives foresee the `error` alone.
pub fn unwrap_errors(mut code: String, action: &Action) -> Read<String> {
    const BUILT_IN: [&str; 5] =
        ["InvalidToken", "UnrecognizedEof", "UnrecognizedEOF", "UnrecognizedToken", "ExtraToken"];
    loop {
        let all = Vec::from_iter(rust::lexemes(&code));
        let texts = Vec::from_iter(all.iter().map(|it| it.2));
        let is_variant = |it: &[&str]| {
            it[..2] == ["ParseError", "::"]
                && it[3] == "{"
                && (it[2] == "User" || BUILT_IN.contains(&it[2]))
        };
        let Some(at) = texts.windows(4).position(is_variant) else {
            let import = "use lalrpop_util::ParseError;";
            let without = remove(&code, code.find(import).map_or(0..0, |at| at..at + import.len()));
            return Ok(if rust::words(&without).contains("ParseError") { code } else { without });
        };
        let opening = all[at + 3].0;
        let field = match texts[at + 2..] {
            ["User", _, "error", ":", _, ..] => Some(all[at + 6].0),
            ["User", _, "error", ..] => Some(all[at + 4].0),
            _ => None,
        };
        let (Some(field), Some(length)) = (field, rust::bracketed(&code[opening..])) else {
            let message = format!("an action cannot fail with `ParseError::{}`", texts[at + 2]);
            return Err(Diagnostic::error(action.location, message).help(
                "write `ParseError::User { error: … }`, with the grammar's own type of error",
            ));
        };
        let mut first = at;
        if first >= 2 && texts[first - 2].ends_with("lalrpop_util") {
            first -= if first >= 3 && texts[first - 3] == "::" { 3 } else { 2 };
        }
        let end = opening + length;
        let value = code[field..end - 1]
            .trim_end_matches([' ', ','])
            .trim_end_matches(['\n', '\r', ',', ' ']);
        // A comment may end its last line.
        let ending = if rust::extent(value, &[]) < value.len() { "\n" } else { "" };
        let value = match code[end..].trim_start().starts_with('.') {
            true => format!("({value}{ending})"),
            false => format!("{value}{ending}"),
        };
        let start = all[first].0;
        code.replace_range(start..end, &value);
    }
}

/// The code without the statement that pushes `value` onto a parameter, and the index of that
/// parameter. This is how a lalrpop grammar collects the errors that it recovers from.
pub fn without_push(code: &str, value: &str, parameters: &[Parameter]) -> Option<(String, usize)> {
    let all = Vec::from_iter(rust::lexemes(code));
    let texts = Vec::from_iter(all.iter().map(|it| it.2));
    (0..all.len()).find_map(|at| {
        let parameter = parameters.iter().position(|it| it.name == texts[at])?;
        let rest = &texts[at + 1..];
        let rest = rest.strip_prefix(&[".", "borrow_mut", "(", ")"]).unwrap_or(rest);
        let rest = rest.strip_prefix(&[".", "push", "(", value])?;
        let rest = rest.strip_prefix(&[".", "error"]).unwrap_or(rest).strip_prefix(&[")"])?;
        let is_statement = matches!(texts[..at].last(), None | Some(&("{" | ";" | "}")))
            && matches!(rest.first(), None | Some(&(";" | "}")));
        let last = all[all.len() - rest.strip_prefix(&[";"]).unwrap_or(rest).len() - 1];
        is_statement.then(|| (remove(code, all[at].0..last.0 + last.2.len()), parameter))
    })
}

/// Without those bytes and the blanks after them.
fn remove(code: &str, bytes: std::ops::Range<usize>) -> String {
    format!("{}{}", &code[..bytes.start], code[bytes.end..].trim_start())
}

/// The block that binds these patterns to these values, and then runs the code.
pub fn block(bindings: &[(String, String)], code: &str) -> String {
    // What hides `span` or `state` comes last, and all at once.
    let hides =
        |it: &&(String, String)| rust::words(&it.0).iter().any(|it| it == "span" || it == "state");
    let (late, early): (Vec<_>, Vec<_>) = bindings.iter().partition(hides);
    let (patterns, values): (Vec<_>, Vec<_>) = late.into_iter().cloned().unzip();
    let late = (!patterns.is_empty())
        .then(|| (super::file::tuple(&patterns), super::file::tuple(&values)));
    let mut lines = Vec::from_iter(
        early.into_iter().chain(&late).map(|(pattern, value)| format!("let {pattern} = {value};")),
    );
    let is_block = code.starts_with('{') && rust::bracketed(code) == Some(code.len());
    if is_block && lines.is_empty() {
        return code.to_owned();
    }
    let code = if is_block { code[1..code.len() - 1].trim() } else { code };
    lines.extend((!code.is_empty()).then(|| code.to_owned()));
    let line = lines.join(" ");
    let is_short =
        line.len() <= 60 || lines.len() == 1 && (line.len() <= 80 || line.contains('\n'));
    let ends_in_code = rust::extent(code, &[]) == code.len()
        && rust::first(code).is_none_or(|it| it.0 != Lexeme::Comment);
    match line.as_str() {
        "" => "{}".to_owned(),
        _ if is_short && ends_in_code && (lines.len() == 1 || !line.contains('\n')) => {
            format!("{{ {line} }}")
        }
        _ => format!("{{\n        {}\n    }}", lines.join("\n        ")),
    }
}

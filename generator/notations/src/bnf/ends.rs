//! The `;`, `.` or `,` that ends each rule, where it is no terminal.

use super::layout::Statement;
use super::reading::{Notation, Reading};
use super::spelling::{self, Piece, is_bar, is_blank};

/// Removes the marks, and tells whether there were any.
pub fn strip(statements: &mut [Statement], reading: &mut Reading) -> bool {
    strip_commas(statements, reading);
    let are_ended = strip_marks(statements, reading);
    for line in statements.iter().filter_map(|it| it.joined).filter(|_| !are_ended) {
        reading.warn(
            line,
            "this line is read as more of the rule above it",
            "indent it if it is, or start it with `#`",
        );
    }
    are_ended
}

fn strip_marks(statements: &mut [Statement], reading: &mut Reading) -> bool {
    let Some(mark) = statements.iter().find_map(|it| last_mark(it.body)) else {
        return false;
    };
    let ended: Vec<_> = statements
        .iter()
        .filter(|it| last_mark(it.body).is_some_and(|last| last.text == mark.text))
        .collect();
    let is_weak = statements.iter().all(Statement::has_weak_arrow);
    let inside: Vec<_> = ended.iter().map(|it| without_mark(it.body)).collect();
    let character = mark.first().unwrap_or(';');
    let is_terminal = inside.iter().any(|body| { *body }.take_past_bare(&[character]).is_some());
    let stands_alone = ended.iter().zip(&inside).any(|(whole, body)| {
        let last = body.text.rsplit(is_bar).next().unwrap_or_default().trim();
        last.is_empty()
            || spelling::is_empty_word(last)
            || spelling::is_likely_empty(last)
            || whole.body.text[body.text.len()..].contains('\n')
    });
    let is_quoted = |word: &str| {
        word.strip_prefix(['"', '\'']).is_some_and(|it| it.starts_with(char::is_alphanumeric))
    };
    let has_quotes = inside.iter().any(|body| body.text.split(is_blank).any(is_quoted));
    // A rule may lack it where the first has it, or where terminals have quotes.
    let may_lack = is_weak && last_mark(statements[0].body).is_some()
        || has_quotes && !is_terminal && (is_weak || ended.len() > 1);
    let is_usual =
        ended.len() == statements.len() || may_lack && 2 * ended.len() >= statements.len();
    let has_heads = ended.iter().any(|it| it.rule != ended[0].rule);
    let is_end = match reading.options.notation {
        Some(Notation::Ebnf) => true,
        Some(_) => is_weak && is_usual,
        None => is_usual && (is_weak || !is_terminal && (stands_alone || has_quotes || has_heads)),
    };
    if is_end {
        let is_guess = !is_weak && reading.options.notation.is_none();
        let remedy = if is_guess { " (--notation bnf makes it a terminal)" } else { "" };
        reading.remark(format!("`{}` as the end of a rule{remedy}", mark.text));
        for statement in statements {
            if last_mark(statement.body).is_some_and(|last| last.text == mark.text) {
                statement.body = without_mark(statement.body);
            }
        }
        return true;
    }
    // As a terminal it would end the other alternatives too.
    let is_only_last = |body: &Piece| {
        body.text.contains(is_bar)
            && !body.text.split(is_bar).any(|it| it.trim_end().ends_with(character))
    };
    let is_doubtful = if is_usual {
        inside.iter().any(is_only_last) || !is_terminal
    } else {
        !is_terminal
            && ended.len() > 1
            && ended.len() + 1 == statements.len()
            && inside.iter().any(is_only_last)
    };
    if is_doubtful && reading.options.notation.is_none() {
        reading.warn(
            mark.location(),
            format!("`{}` is read as a terminal, though it could end the rule", mark.text),
            "pass `--notation ebnf` if it ends the rule, or `--notation bnf` if it is a terminal",
        );
    }
    false
}

/// Rules may be listed as a set is, with a comma after each but the last.
fn strip_commas(statements: &mut [Statement], reading: &mut Reading) {
    let has_comma = |it: &Statement| {
        it.body
            .text
            .strip_suffix(',')
            .is_some_and(|it| it.ends_with(|c| !is_blank(c) && !is_bar(c)))
    };
    let [most @ .., _] = &*statements else { return };
    if !most.is_empty()
        && most.iter().all(has_comma)
        && reading.options.notation != Some(Notation::Bnf)
    {
        reading.remark("`,` between the rules");
        let listed = statements.iter_mut().filter(|it| has_comma(it));
        listed.for_each(|it| it.body = without_mark(it.body));
    }
}

fn last_mark(mut body: Piece<'_>) -> Option<Piece<'_>> {
    let rest = body.text.strip_suffix([';', '.']).filter(|rest| !rest.ends_with('.'))?;
    body.take(rest.len());
    Some(body)
}

fn without_mark(mut body: Piece<'_>) -> Piece<'_> {
    body.take(body.text[..body.text.len() - 1].trim_end_matches(is_blank).len())
}

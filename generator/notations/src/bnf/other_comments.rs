//! Warns of comments in another language's style: `S -> a S b % nested pairs`.
//!
//! `%`, `;` and `--` are common terminals, so they never start a comment after a symbol. The words after
//! one are probably meant as a comment if a wide gap sets them off, or if the rules use them nowhere else.

use super::compact::KEYWORDS;
use super::heads::Heads;
use super::layout::Statement;
use super::reading::Reading;
use super::spelling::{self, Piece, is_bar, is_in_name};
use crate::diagnostic::{Diagnostic, Edit};
use std::collections::HashSet;

const MARKS: [&str; 4] = ["--", "%", ";", "#"];

/// A line of a rule's body, cut at a mark that a word follows.
struct Split<'a> {
    before: &'a str,
    mark: Piece<'a>,
    after: Piece<'a>,
}

pub fn warn(heads: &Heads, statements: &[Statement], reading: &mut Reading) {
    let (mut symbols, mut splits) = (HashSet::new(), Vec::new());
    for Statement { body, .. } in statements {
        for line in spelling::filled_lines(body.text) {
            let split = split(Piece { start: body.start + line.start, ..line });
            symbols.extend(words(split.as_ref().map_or(line.text, |it| it.before)));
            splits.extend(split.filter(|it| it.mark.start > body.start));
        }
    }
    let is_unknown = |word: &str| {
        word.chars().nth(1).is_some() && !symbols.contains(word) && heads.find(word).is_none()
    };
    splits.retain(|it| it.is_set_off() || it.reads_as_prose(&is_unknown));
    let Some(Split { mark, .. }) = splits.first() else { return };
    let edits = splits.iter().map(|it| {
        let comment = format!("/* {} */", it.after.text.replace("*/", "* /"));
        Edit::replace(it.mark.location().to(it.after.location()), comment)
    });
    let warning =
        Diagnostic::warning(mark.location(), format!("`{}` starts no comment", mark.text))
            .here("this and the words after it are read as symbols")
            .help(format!("start a comment with `//`; for a terminal, write '{}'", mark.text));
    reading.report(warning.fix("Make comments of such words", edits));
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_name(c)).filter(|word| word.starts_with(char::is_alphabetic))
}

/// At the last such mark, since one before it is more likely a terminal.
fn split(line: Piece<'_>) -> Option<Split<'_>> {
    let (mut rest, mut found) = (line, None);
    while let Some(first) = rest.take_past_bare(&['-', '%', ';', '#']) {
        let mut after = line;
        let before = after.take(first.start - line.start).text;
        let Some(mark) = MARKS.into_iter().find(|it| after.text.starts_with(it)) else { continue };
        let mark = after.take(mark.len());
        after.take_until(|c| !mark.text.contains(c));
        rest = after;
        after.skip_blanks();
        let is_apart =
            mark.text == ";" || before.chars().next_back().is_none_or(spelling::is_blank);
        let is_empty_word = mark.text == "%" && rest.text.starts_with("empty");
        if is_apart && !is_empty_word && after.text.starts_with(char::is_alphabetic) {
            found = Some(Split { before, mark, after });
        }
    }
    found
}

impl Split<'_> {
    fn is_set_off(&self) -> bool {
        let has_gap = self.before.ends_with("  ") || self.before.ends_with('\t');
        has_gap
            && !self.before.trim_end().ends_with(is_bar)
            && self.after.text.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3
    }

    fn reads_as_prose(&self, is_unknown: &dyn Fn(&str) -> bool) -> bool {
        let all = Vec::from_iter(words(self.after.text));
        let is_keyword = |word: &str| KEYWORDS.contains(&word.to_lowercase().as_str());
        let unknown = all.iter().filter(|it| is_unknown(it) && !is_keyword(it)).count();
        let starts_alternative = self.before.trim_end().ends_with(is_bar);
        if starts_alternative || self.after.text.contains(|c| is_bar(c) || c == '"') {
            return false;
        }
        match (self.mark.text, &all[..]) {
            // `comments` has judged these.
            ("#", _) => false,
            (_, [only]) => {
                let is_word = only.len() > 3 && only.chars().skip(1).all(char::is_lowercase);
                unknown == 1 && is_word && *only == self.after.text
            }
            // `; end loop` is a part of a statement.
            (";", [first, ..]) => !is_keyword(first) && 2 * unknown >= all.len().max(3),
            // As an operator, `%` or `--` has one operand after it.
            _ => unknown > 0,
        }
    }
}

//! The text of ISO 14977 in, its syntax rules out.
//!
//! It has both of the standard's sets of marks: `[ ] { } | ;` and `(/ /) (: :) / ! .`. A comma may be
//! left out, as Wirth does, and the file notes that.

use crate::bnf::spelling::{self, Attribute};
use crate::cursor::{Cursor, Read, too_many_rules};
use crate::diagnostic::{Diagnostic, Location};
use crate::expr::{Expr, Kind};
use crate::limits::{MAX_COUNT, MAX_RULES};
use crate::syntax::Name;

const BRACKETS: [(&str, [&str; 2]); 5] = [
    ("(/", ["/)", "]"]),
    ("(:", [":)", "}"]),
    ("[", ["]", "/)"]),
    ("{", ["}", ":)"]),
    ("(", [")", ")"]),
];

/// After an error, it holds what was read before it.
#[derive(Default)]
pub struct File {
    /// A name has one space between its words, and a special sequence is a name that starts with `?`.
    pub rules: Vec<(Name, Vec<Expr>)>,
    /// Each with the offset of what it stands before.
    pub attributes: Vec<(usize, Attribute, Location)>,
    pub comments: Vec<Location>,
    /// `(/`, `(:`, a special sequence, or a comment in a comment.
    pub has_own_marks: bool,
    pub has_quotes: bool,
    pub has_bars: bool,
    /// `/` or `!` between alternatives.
    pub has_other_bars: bool,
    pub lacks_commas: bool,
}

pub fn parse(text: &str, file: &mut File) -> Read<()> {
    let mut parser = Parser { cursor: Cursor::new(text, 0, skip), file };
    let outcome = parser.rules();
    file.comments = parser.cursor.comments;
    file.has_own_marks |= file.comments.iter().any(
        |it| matches!(*it, Location::Bytes { start, end } if text[start + 2..end].contains("(*")),
    );
    outcome
}

fn skip(cursor: &mut Cursor) {
    loop {
        cursor.at += cursor.run(spelling::is_blank).len();
        if cursor.sees("#![") {
            cursor.comment(cursor.run(|c| c != '\n').len());
        } else if let Some(length) = comment_length(cursor.rest()) {
            cursor.comment(length);
        } else {
            return;
        }
    }
}

/// The bytes of the comment that the text starts with, if it closes. Comments nest, and a terminal in
/// one, such as `"*)"`, neither opens nor closes.
fn comment_length(text: &str) -> Option<usize> {
    let (mut rest, mut depth) = (text.strip_prefix("(*")?.as_bytes(), 1);
    while depth > 0 {
        rest = match rest {
            [open @ (b'"' | b'\''), b'(', b'*', close, after @ ..]
            | [open @ (b'"' | b'\''), b'*', b')', close, after @ ..]
                if open == close =>
            {
                after
            }
            [b'(', b'*', after @ ..] => {
                depth += 1;
                after
            }
            [b'*', b')', after @ ..] => {
                depth -= 1;
                after
            }
            _ => rest.get(1..)?,
        };
    }
    Some(text.len() - rest.len())
}

struct Parser<'a, 'b> {
    cursor: Cursor<'a>,
    file: &'b mut File,
}

impl Parser<'_, '_> {
    fn rules(&mut self) -> Read<()> {
        while !self.cursor.rest().is_empty() {
            self.refuse_open_comment()?;
            let name = self.name().ok_or_else(|| self.cursor.expected("the name of a rule"))?;
            if self.file.rules.len() == MAX_RULES {
                return Err(too_many_rules(name.location));
            }
            self.cursor.expect("=").map_err(|it| it.help("a rule is `name = definition ;`"))?;
            let alternatives = self.alternatives()?;
            if !self.cursor.eat(";") && !self.cursor.eat(".") {
                let error = self.cursor.expected("`,`, `|` or the `;` that ends the rule");
                return Err(error.also(name.location, "in this rule"));
            }
            self.file.rules.push((name, alternatives));
        }
        Ok(())
    }

    fn refuse_open_comment(&self) -> Read<()> {
        if !self.cursor.sees("(*") {
            return Ok(());
        }
        Err(Diagnostic::error(self.cursor.ahead(2), "this comment is never closed")
            .note("comments nest, so each `(*` inside it needs a `*)` too"))
    }

    /// A name may have several words, on any number of lines.
    fn name(&mut self) -> Option<Name> {
        let (start, mut words) = (self.cursor.at, Vec::new());
        let is_plain = |c: char| c.is_alphanumeric() || c == '_' || spelling::is_accent(c);
        let mut rest = Some(self.cursor.rest()).filter(|it| it.starts_with(char::is_alphabetic))?;
        let mut end = rest;
        while rest.starts_with(is_plain) {
            let mut characters = rest.char_indices();
            let stop = characters.find(|&(at, c)| {
                !(is_plain(c) || c == '-' && rest[at + 1..].starts_with(is_plain))
            });
            let word;
            (word, end) = rest.split_at(stop.map_or(rest.len(), |(at, _)| at));
            words.push(word);
            rest = end.trim_start();
        }
        self.cursor.take(self.cursor.rest().len() - end.len());
        Some(Name { text: words.join(" "), location: self.cursor.since(start) })
    }

    fn alternatives(&mut self) -> Read<Vec<Expr>> {
        let mut alternatives = vec![self.sequence()?];
        loop {
            if self.cursor.eat("|") {
                self.file.has_bars = true;
            } else if !self.cursor.sees("/)") && (self.cursor.eat("/") || self.cursor.eat("!")) {
                self.file.has_other_bars = true;
            } else {
                return Ok(alternatives);
            }
            alternatives.push(self.sequence()?);
        }
    }

    fn attributes(&mut self) {
        let mut found = Vec::new();
        while let Some((attribute, length)) = spelling::attribute(self.cursor.rest()) {
            found.push((attribute, self.cursor.ahead(length)));
            self.cursor.take(length);
        }
        self.file.attributes.extend(found.into_iter().map(|it| (self.cursor.at, it.0, it.1)));
    }

    fn sequence(&mut self) -> Read<Expr> {
        self.attributes();
        let (start, mut parts) = (self.cursor.at, Vec::new());
        loop {
            self.attributes();
            self.term(&mut parts)?;
            if !self.cursor.eat(",") {
                let rest = self.cursor.rest();
                let goes_on =
                    rest.starts_with(|c: char| c.is_alphanumeric() || "\"'([{".contains(c));
                if !goes_on && spelling::attribute(rest).is_none() {
                    return Ok(Kind::sequence(parts).at(self.cursor.since(start)));
                }
                self.file.lacks_commas = true;
            }
        }
    }

    fn term(&mut self, parts: &mut Vec<Expr>) -> Read<()> {
        let start = self.cursor.at;
        let (count, item) = self.factor()?;
        let counted = |count, item: Expr| match count {
            0 => Kind::Sequence(Vec::new()).at(item.location),
            1 => item,
            _ => Kind::repeat(item.clone(), count, Some(count)).at(item.location),
        };
        let is_empty = |it: &Expr| it.in_sequence().is_empty();
        if !self.cursor.eat("-") {
            match item.parts() {
                _ if is_empty(&item) => {}
                [] if count <= 16 => parts.extend(std::iter::repeat_n(item, count as usize)),
                _ => parts.push(counted(count, item)),
            }
            return Ok(());
        }
        let (all, without) = (counted(count, item), self.factor()?);
        let without = counted(without.0, without.1);
        let kind = Kind::Except(Box::new([all, without]));
        parts.push(kind.at(self.cursor.since(start)));
        Ok(())
    }

    /// The count of `3 * x`, or 1, and what is counted.
    fn factor(&mut self) -> Read<(u32, Expr)> {
        let (digits, mut count) =
            (self.cursor.run(|c| c.is_ascii_digit() || c == ' ').trim_end(), 1);
        if !digits.is_empty() {
            let number = digits.replace(' ', "").parse().ok().filter(|&it| it <= MAX_COUNT as u32);
            let message = format!("a count is at most {MAX_COUNT}");
            count = number.ok_or(Diagnostic::error(self.cursor.ahead(digits.len()), message))?;
            self.cursor.take(digits.len());
            self.cursor.expect("*").map_err(|it| it.help("a terminal stands in quotes"))?;
        }
        let start = self.cursor.at;
        Ok((count, self.primary()?.at(self.cursor.since(start))))
    }

    /// Where nothing else stands, it is the empty sequence.
    fn primary(&mut self) -> Read<Kind> {
        self.refuse_open_comment()?;
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        if let Some((open, closers)) = BRACKETS.into_iter().find(|it| rest.starts_with(it.0)) {
            self.cursor.at += open.len() - 1;
            self.cursor.open()?;
            let inside = Kind::choice(self.alternatives()?);
            let close = closers.into_iter().find(|it| self.cursor.sees(it)).unwrap_or(closers[0]);
            self.cursor.close(close)?;
            self.file.has_own_marks |= open.len() + close.len() > 2;
            let location = self.cursor.since(start);
            return Ok(match open {
                "(" => inside,
                "[" | "(/" => Kind::repeat(inside.at(location), 0, Some(1)),
                _ => Kind::repeat(inside.at(location), 0, None),
            });
        }
        let Some(quote) = rest.chars().next().filter(|it| "\"'?".contains(*it)) else {
            return Ok(self.name().map_or(Kind::Sequence(Vec::new()), |it| Kind::Name(it.text)));
        };
        let end = rest[1..].find(|c| c == quote || c == '\n' && quote != '?');
        let Some(end) = end.filter(|&end| rest[end + 1..].starts_with(quote)) else {
            let error =
                Diagnostic::error(self.cursor.ahead(1), format!("this `{quote}` is not closed"));
            return Err(error.note("ISO EBNF has no escapes, and a terminal ends on its line"));
        };
        self.cursor.take(end + 2);
        if quote == '?' {
            self.file.has_own_marks |= rest[1..=end].contains(char::is_alphabetic);
            return Ok(Kind::Name(rest[..end + 2].to_owned()));
        }
        self.file.has_quotes = true;
        Ok(Kind::characters(&Vec::from_iter(rest[1..=end].chars().map(u32::from))))
    }
}

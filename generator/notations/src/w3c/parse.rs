//! The text of W3C EBNF in, its productions out: section 6 of XML 1.0, and what other specifications add.
//!
//! A production starts wherever a name stands before `::=`, so lines mean nothing, but for headings.

use crate::bnf::spelling;
use crate::cursor::{Cursor, Read, offset, too_many_rules};
use crate::diagnostic::{Diagnostic, Location};
use crate::expr::{Expr, Kind, Set};
use crate::limits::MAX_RULES;
use crate::syntax::Name;
use std::collections::HashSet;

pub struct Production {
    pub name: Name,
    /// A reference to another specification is a name that starts with `[`.
    pub body: Expr,
    /// Whether it stands below `@terminals` or the like.
    pub is_terminal: bool,
    pub spacing: Spacing,
}

/// What a `/* ws: … */` comment says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Implicit,
    /// No white space is skipped inside the production.
    Explicit,
    /// The production says what is skipped.
    Definition,
}

/// After an error, it holds what was read before it.
#[derive(Default)]
pub struct File<'a> {
    pub productions: Vec<Production>,
    pub comments: Vec<Location>,
    pub headings: Vec<&'a str>,
    /// What stands between the brackets of each class.
    pub classes: Vec<(&'a str, Location)>,
    pub has_codes: bool,
    pub has_quotes: bool,
    pub has_question_marks: bool,
    pub has_terminal_section: bool,
    /// `[ WFC: … ]` and the like.
    pub has_constraints: bool,
    /// A mark stands where a course would mean a terminal, as in `E + T` or `( E )`.
    pub has_bare_marks: bool,
}

pub fn parse<'a>(text: &'a str, file: &mut File<'a>) -> Read<()> {
    let heads = text.split("::=").take(text.matches("::=").count());
    let defined = heads.filter_map(|it| it.split_whitespace().next_back()).collect();
    let mut parser = Parser {
        text,
        cursor: Cursor::new(text, 0, skip),
        file,
        defined,
        is_numbered: false,
        pass: None,
    };
    let outcome = parser.productions();
    let Parser { cursor, pass, .. } = parser;
    file_comments(text, cursor.comments, file);
    if !file.productions.is_empty() {
        file.productions.extend(pass);
    }
    outcome
}

/// A comment speaks of the production that it follows.
fn file_comments(text: &str, comments: Vec<Location>, file: &mut File) {
    for &comment in &comments {
        let Location::Bytes { start, end } = comment else { continue };
        let words: String = text[start..end].split_whitespace().collect();
        let above = file.productions.partition_point(|it| offset(it.name.location) < start);
        let Some(production) = file.productions[..above].last_mut() else { continue };
        if words.starts_with("/*ws:explicit") {
            production.spacing = Spacing::Explicit;
        } else if words.starts_with("/*ws:definition") {
            production.spacing = Spacing::Definition;
        }
        file.has_constraints |= words.starts_with("/*xgc:") || words.starts_with("/*xgs:");
    }
    file.comments = comments;
}

fn skip(cursor: &mut Cursor) {
    loop {
        cursor.at += cursor.run(spelling::is_blank).len();
        let rest = cursor.rest();
        let block = |close: &str| rest[2..].find(close).map(|end| end + 4);
        let length = match rest.as_bytes() {
            [b'/', b'*', ..] => block("*/"),
            [b'(', b'*', ..] => block("*)"),
            [b'#', b'x' | b'[', ..] => None,
            [b'/', b'/', ..] | [b'#', b' ' | b'\t' | b'\n' | b'#' | b'!', ..] | [b'#'] => {
                Some(cursor.run(|c| c != '\n').len())
            }
            _ => None,
        };
        let Some(length) = length else { return };
        cursor.comment(length);
    }
}

/// The name that the text starts with, or nothing. A `-` or a `.` is a part of it only inside.
fn name(text: &str) -> &str {
    let is_plain = |c: char| c.is_alphanumeric() || c == '_' || spelling::is_accent(c);
    let mut characters = text.char_indices();
    let end = characters.find(|&(at, c)| {
        !(is_plain(c) || "-.".contains(c) && text[at + 1..].starts_with(is_plain))
    });
    let is_name = text.trim_start_matches('_').starts_with(char::is_alphabetic)
        && !text.starts_with("_unparsed_");
    if is_name { &text[..end.map_or(text.len(), |(at, _)| at)] } else { "" }
}

fn starts_definition(text: &str) -> bool {
    let name = name(text);
    !name.is_empty() && text[name.len()..].trim_start().starts_with("::=")
}

/// What stands in the square brackets that the text starts with, if they close on their line.
fn in_brackets(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('[')?;
    let end = inside.find([']', '\n'])?;
    inside[end..].starts_with(']').then_some(&inside[..end])
}

fn is_constraint(inside: &str) -> bool {
    let kind = inside.split_once(':').map(|it| it.0.trim());
    kind.is_some_and(|kind| ["wfc", "vc", "nsc"].iter().any(|it| it.eq_ignore_ascii_case(kind)))
}

struct Parser<'a, 'b> {
    text: &'a str,
    cursor: Cursor<'a>,
    file: &'b mut File<'a>,
    /// The word before each `::=`.
    defined: HashSet<&'a str>,
    /// Whether some production has had a number.
    is_numbered: bool,
    /// `@pass`, as a production that says what is skipped. It goes last, since the first is the start.
    pass: Option<Production>,
}

impl<'a> Parser<'a, '_> {
    fn productions(&mut self) -> Read<()> {
        while !self.cursor.rest().is_empty() {
            if self.cursor.eat("@terminals") || self.cursor.eat("<?TOKENS?>") {
                self.file.has_terminal_section = true;
            } else if self.cursor.sees("@pass") && self.pass.is_none() {
                let location = self.cursor.ahead("@pass".len());
                let name = Name { text: self.cursor.take("@pass".len()).to_owned(), location };
                let (body, spacing) = (self.choice()?, Spacing::Definition);
                self.pass = Some(Production { name, body, is_terminal: true, spacing });
            } else if let Some(heading) = self.heading() {
                let words = heading.to_lowercase();
                self.file.has_terminal_section |= words.contains("terminal")
                    && !words.contains("nonterminal")
                    && !words.contains("non-terminal")
                    && !self.file.productions.is_empty();
                self.file.headings.push(heading);
                self.cursor.take(heading.len());
            } else {
                self.production()?;
            }
        }
        Ok(())
    }

    fn production(&mut self) -> Read<()> {
        if let Some(length) = self.number() {
            self.is_numbered = true;
            self.cursor.take(length);
        }
        let text = name(self.cursor.rest());
        if text.is_empty() {
            let error = self.cursor.expected("an expression, or the next production");
            return Err(match self.cursor.rest().as_bytes() {
                [b'{', ..] => error.help("W3C EBNF repeats with `( … )*`"),
                [b'&' | b'^' | b'/' | b'\\' | b'.' | b'<', ..] => {
                    error.note("W3C EBNF has no such operator, though some tools add one")
                }
                _ => error,
            });
        }
        let name = Name { text: text.to_owned(), location: self.cursor.ahead(text.len()) };
        if self.file.productions.len() == MAX_RULES {
            return Err(too_many_rules(name.location));
        }
        self.cursor.take(text.len());
        self.cursor.expect("::=").map_err(|it| it.help("a production is `name ::= expression`"))?;
        let (body, is_terminal) = (self.choice()?, self.file.has_terminal_section);
        self.file.productions.push(Production {
            name,
            body,
            is_terminal,
            spacing: Spacing::Implicit,
        });
        self.cursor.eat(";");
        Ok(())
    }

    /// The blanks between the last thing and the cursor.
    fn blanks_before(&self) -> &'a str {
        let before = &self.text[..self.cursor.at];
        &before[before.trim_end().len()..]
    }

    /// The bytes of the `[12a]` before a production, which could also be a class that ends the last.
    fn number(&self) -> Option<usize> {
        let rest = self.cursor.rest();
        let inside = in_brackets(rest).filter(|it| it.starts_with(|c: char| c.is_ascii_digit()))?;
        let after = &rest[inside.len() + 2..];
        let (next, blanks) = (after.trim_start(), self.blanks_before());
        let signs = [
            self.is_numbered || self.file.productions.is_empty(),
            blanks.contains('\n') || blanks.len() == self.cursor.at,
            !after[..after.len() - next.len()].contains('\n'),
        ];
        let is_number = inside.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
            && signs.into_iter().filter(|&it| it).count() > 1;
        (is_number && starts_definition(next)).then_some(inside.len() + 2)
    }

    /// A line of words at the margin that stands apart, as a pasted specification has between productions.
    fn heading(&self) -> Option<&'a str> {
        let (rest, blanks) = (self.cursor.rest(), self.blanks_before());
        let is_first = blanks.len() == self.cursor.at;
        if !is_first && !blanks.ends_with('\n') || starts_definition(rest) {
            return None;
        }
        let line = self.cursor.run(|c| c != '\n');
        let after = &rest[line.len()..];
        let after = &after[..after.len() - after.trim_start().len()];
        let is_apart = [blanks, after].iter().any(|it| it.matches('\n').count() > 1);
        let is_words = line.starts_with(char::is_alphanumeric)
            && line.chars().all(|c| c.is_alphanumeric() || " \t,.:;-/()".contains(c))
            && !line.trim_end().ends_with(';');
        let goes_on = self.text[..self.cursor.at].trim_end().ends_with(['|', '=', '(', '-']);
        // Rules' names with nothing between them and the production above are more of it.
        let is_tight = !is_first && blanks.matches('\n').count() == 1;
        let is_defined = |word| self.defined.contains(word);
        let is_more = || is_tight && !self.is_numbered && line.split_whitespace().any(is_defined);
        (is_words && !goes_on && (is_apart || is_first) && !is_more()).then(|| line.trim_end())
    }

    fn choice(&mut self) -> Read<Expr> {
        let (start, mut alternatives) = (self.cursor.at, Vec::new());
        while alternatives.is_empty() || self.cursor.eat("|") {
            let (start, mut parts) = (self.cursor.at, Vec::new());
            while let Some(part) = self.difference()? {
                parts.push(part);
            }
            let place = parts.first().zip(parts.last()).map(|(a, z)| a.location.to(z.location));
            alternatives.push(Kind::sequence(parts).at(place.unwrap_or(self.cursor.since(start))));
        }
        Ok(match &alternatives[..] {
            [_] => alternatives.remove(0),
            _ => Kind::Choice(alternatives).at(self.cursor.since(start)),
        })
    }

    fn difference(&mut self) -> Read<Option<Expr>> {
        let start = self.cursor.at;
        let (Some(all), mut others) = (self.repetition()?, Vec::new()) else { return Ok(None) };
        while self.cursor.eat("-") {
            self.file.has_bare_marks |= all.name().is_some();
            let other = self.repetition()?;
            others.push(other.ok_or_else(|| self.cursor.expected("an expression after `-`"))?);
        }
        if others.is_empty() {
            return Ok(Some(all));
        }
        let location = self.cursor.since(start);
        Ok(Some(Kind::Except(Box::new([all, Kind::choice(others).at(location)])).at(location)))
    }

    fn repetition(&mut self) -> Read<Option<Expr>> {
        while let Some(note) = in_brackets(self.cursor.rest()).filter(|it| is_constraint(it)) {
            self.file.has_constraints = true;
            self.cursor.comments.push(self.cursor.ahead(note.len() + 2));
            self.cursor.take(note.len() + 2);
        }
        let (start, is_group) = (self.cursor.at, self.cursor.sees("("));
        let Some(item) = self.primary()? else { return Ok(None) };
        let item = item.at(self.cursor.since(start));
        let (mut least, mut most) = (1, Some(1));
        while let [mark @ (b'?' | b'*' | b'+'), ..] = self.cursor.rest().as_bytes() {
            self.file.has_bare_marks |= !self.blanks_before().is_empty() && !is_group;
            self.file.has_question_marks |= *mark == b'?';
            least &= u32::from(*mark == b'+');
            most = most.filter(|_| *mark == b'?');
            self.cursor.take(1);
        }
        Ok(Some(if (least, most) == (1, Some(1)) {
            self.file.has_bare_marks |= is_group && item.name().is_some();
            item
        } else {
            Kind::repeat(item, least, most).at(self.cursor.since(start))
        }))
    }

    /// `None` where the expression ends.
    fn primary(&mut self) -> Read<Option<Kind>> {
        let rest = self.cursor.rest();
        if starts_definition(rest) || self.number().is_some() || self.heading().is_some() {
            return Ok(None);
        }
        let unclosed = |what| {
            Diagnostic::error(
                self.cursor.ahead(1),
                format!("this {what} is not closed on its line"),
            )
        };
        let (kind, length) = match rest.as_bytes() {
            [b'(', ..] => {
                self.cursor.open()?;
                let inside = self.choice()?;
                self.cursor.close(")")?;
                return Ok(Some(inside.kind));
            }
            [quote @ (b'"' | b'\''), ..] => {
                let end = rest[1..].find([char::from(*quote), '\n']);
                let end = end.filter(|&end| rest.as_bytes()[end + 1] == *quote);
                let end = end.ok_or_else(|| unclosed("string").note("W3C EBNF has no escapes"))?;
                self.file.has_quotes = true;
                (Kind::characters(&Vec::from_iter(rest[1..=end].chars().map(u32::from))), end + 2)
            }
            [b'[', ..] => {
                let inside = in_brackets(rest).ok_or_else(|| unclosed("class"))?;
                let length = inside.len() + 2;
                if inside.starts_with("http://") || inside.starts_with("https://") {
                    // A pasted link has the short name of its specification after it.
                    let length = length + name(&rest[length..]).len();
                    (Kind::Name(rest[..length].to_owned()), length)
                } else {
                    self.file.classes.push((inside, self.cursor.ahead(length)));
                    (Kind::Set(class(inside, self.cursor.ahead(length))?), length)
                }
            }
            [b'#', b'x', ..] => {
                let (code, after) = code(rest).ok_or_else(|| no_character(self.cursor.ahead(2)))?;
                self.file.has_codes = true;
                let length = rest.len() - after.len();
                char::from_u32(code).ok_or_else(|| no_character(self.cursor.ahead(length)))?;
                (Kind::characters(&[code]), length)
            }
            [b'$', ..] if self.file.has_terminal_section => (Kind::End, 1),
            _ => match name(rest) {
                "" => return Ok(None),
                name => (Kind::Name(name.to_owned()), name.len()),
            },
        };
        self.cursor.take(length);
        Ok(Some(kind))
    }
}

fn no_character(location: Location) -> Diagnostic {
    Diagnostic::error(location, "this is no character")
        .help("write it like `#x41`, up to `#x10FFFF` and outside `#xD800` to `#xDFFF`")
}

/// The number of the `#x41` that the text starts with, and the rest.
fn code(text: &str) -> Option<(u32, &str)> {
    let digits = text.strip_prefix("#x")?;
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    let digits = Some(&digits[..digits.len() - rest.len()]).filter(|it| !it.is_empty())?;
    Some((u32::from_str_radix(digits, 16).unwrap_or(u32::MAX), rest))
}

/// A class has no escapes. Its `-` is a character where it comes first or last.
fn class(inside: &str, location: Location) -> Read<Set> {
    fn character(text: &str) -> Option<(u32, &str)> {
        let mut characters = text.chars();
        code(text).or_else(|| Some((characters.next()?.into(), characters.as_str())))
    }
    let negated = inside.strip_prefix('^').filter(|it| !it.is_empty());
    let mut set = Set { is_negated: negated.is_some(), ..Set::default() };
    let mut rest = negated.unwrap_or(inside);
    while let Some((first, after)) = character(rest) {
        let (last, after) = after.strip_prefix('-').and_then(character).unwrap_or((first, after));
        if first.max(last) > char::MAX.into() {
            return Err(no_character(location));
        } else if first > last {
            let range = &rest[..rest.len() - after.len()];
            let error = Diagnostic::error(location, format!("the range `{range}` runs backwards"));
            return Err(error.help("for the character `-`, write it first or last, or as `#x2D`"));
        }
        set.ranges.push((first, last));
        rest = after;
    }
    if set.members().is_empty() {
        return Err(Diagnostic::error(location, "this class holds no character")
            .help("for the character `]`, write `#x5D`"));
    }
    Ok(set)
}

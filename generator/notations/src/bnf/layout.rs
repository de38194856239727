//! Finds where each rule starts and ends, among titles, numbers and lines that go on.

use super::arrows::{Opening, WEAK_ARROWS, opening};
use super::asides;
use super::heads::Heads;
use super::reading::{Notation, Reading};
use super::spelling::{self, Piece, bracketed_length, compact_length, is_bar, is_blank};
use crate::diagnostic::{Diagnostic, Location};
use std::collections::HashMap;
use std::ops::Range;

const MOST_TITLES: usize = 8;

/// Alternatives of one rule, with bars between them, on any number of lines.
pub struct Statement<'a> {
    pub rule: usize,
    pub arrow: &'static str,
    pub body: Piece<'a>,
    /// A line at the margin that was joined to it, as is right only if a mark ends each rule.
    pub joined: Option<Location>,
}

impl Statement<'_> {
    pub fn has_weak_arrow(&self) -> bool {
        WEAK_ARROWS.contains(&self.arrow)
    }
}

/// What only frames the rules, such as their numbers, becomes blanks in the text.
pub fn read<'a>(text: &'a mut String, reading: &mut Reading) -> (Heads, Vec<Statement<'a>>) {
    blank_backticks(text, reading);
    blank_braces(text, reading);
    blank_long_arrows(text);
    blank_numbers(text, reading);
    blank_probabilities(text, reading);
    asides::blank(text, reading);
    let lines: Vec<_> = spelling::filled_lines(text).collect();
    let is_ended = lines.last().is_some_and(|line| line.text.ends_with([';', '.']));
    let mut reader = Reader {
        arrow: usual_arrow(&lines),
        is_ended,
        reading,
        heads: Heads::default(),
        found: Vec::new(),
        indent: 0,
        titles: Vec::new(),
        joined: HashMap::new(),
    };
    let mut rest = &lines[..];
    while let Some(&line) = rest.split_off_first() {
        // A head may have a line to itself, above its arrow.
        let both = rest.first().map(|next| Piece { text: &text[line.start..next.end()], ..line });
        let is_head = |both: &Piece| {
            opening(*both, is_ended)
                .is_some_and(|it| it.head.end() == line.end() && it.body.start > rest[0].start)
        };
        let whole = both.filter(is_head).inspect(|_| rest = &rest[1..]).unwrap_or(line);
        let before = text[..line.start].chars().rev();
        reader.line(whole, before.take_while(|&c| !spelling::is_line_end(c)).count(), text);
    }
    reader.read_titles();
    let Reader { heads, found, joined, .. } = reader;
    let statements = found.into_iter().map(|(rule, arrow, Range { start, end })| Statement {
        rule,
        arrow,
        body: Piece { text: &text[start..end], start }.trim(),
        joined: joined.get(&start).copied(),
    });
    (heads, statements.collect())
}

struct Reader<'a, 'b, 'c> {
    /// The weak arrow that most rules have, if they have one.
    arrow: Option<&'static str>,
    /// Whether the last line ends in a mark that could end a rule.
    is_ended: bool,
    reading: &'b mut Reading<'c>,
    heads: Heads,
    found: Vec<(usize, &'static str, Range<usize>)>,
    /// That of the line on which the last rule starts.
    indent: usize,
    titles: Vec<Piece<'a>>,
    /// As [`Statement::joined`], by where the body starts.
    joined: HashMap<usize, Location>,
}

impl<'a> Reader<'a, '_, '_> {
    fn line(&mut self, line: Piece<'a>, indent: usize, text: &str) {
        let has_bar = line.first().is_some_and(is_bar);
        let is_indented = !self.found.is_empty() && indent > self.indent;
        let opening =
            opening(line, self.is_ended).filter(|it| !has_bar && self.starts_rule(it, is_indented));
        if let Some(opening) = opening {
            self.indent = indent;
            return self.rules(opening);
        }
        let lower = line.text.to_lowercase();
        let names_start = !is_indented
            && ["start symbol", "start variable", "start:", "start :", "start ="]
                .iter()
                .any(|it| lower.starts_with(it));
        let Some((rule, arrow, body)) = self.found.last_mut().filter(|_| !names_start) else {
            return self.titles.push(line);
        };
        let above = text[body.clone()].trim_matches(is_blank);
        let is_open = self.is_ended && !above.ends_with([';', '.']);
        if line.text.starts_with(*arrow) && !WEAK_ARROWS.contains(arrow) {
            let more = (*rule, *arrow, line.start + arrow.len()..line.end());
            return self.found.push(more);
        } else if has_bar && above.is_empty() {
            self.reading.warn(
                line.location(),
                "nothing stands before this bar, so the rule derives ε",
                "write `ε` after the arrow, or move the first alternative there",
            );
        } else if !has_bar && !above.ends_with(is_bar) {
            if !is_open && !is_indented
                || spelling::find_arrow(line.text).is_some() && !self.is_ended
            {
                return self.reading.report(stray(line));
            } else if self.is_ended && !is_indented {
                self.joined.entry(body.start).or_insert(line.location());
            } else if !is_open && !above.is_empty() {
                self.reading.remark("indented lines joined to the alternative above them");
                if text[body.clone()].trim_start_matches([' ', '\t']).starts_with('\n')
                    && !above.contains(['\n', '|'])
                {
                    self.reading.warn(
                        line.location(),
                        "this line is read as more of the alternative above it",
                        "start it with `|` if it is an alternative of its own",
                    );
                }
            }
        }
        if above.strip_suffix(" \\").is_some_and(|it| !it.trim_end().ends_with(is_bar)) {
            self.reading.warn(
                Piece { text: "\\", start: body.end - 1 }.location(),
                "this `\\` is read as a terminal, and joins no lines",
                "remove it, since an indented line goes on without it; for a terminal, write '\\'",
            );
        }
        body.end = line.end();
    }

    fn starts_rule(&self, Opening { head, arrow, body }: &Opening, is_indented: bool) -> bool {
        if !WEAK_ARROWS.contains(arrow) {
            return true;
        }
        // `G = (V, T, P, S)`, `V = {S}`, `Start: S` and `Rules:` are titles.
        let (first, is_list) = (body.trim().first(), body.text.contains(','));
        let is_tuple = match self.found[..] {
            [] => is_list || first == Some('{'),
            _ => is_list && matches!(first, Some('(' | '{')),
        };
        let is_symbol = spelling::is_capital(head.text) || head.text.starts_with('<');
        self.arrow == Some(arrow)
            || !is_indented
                && match *arrow {
                    "=" => !is_tuple && !head.text.eq_ignore_ascii_case("start"),
                    ":" => is_symbol && !is_tuple && !body.text.is_empty(),
                    _ => true,
                }
    }

    /// The rule, and any that follow it on its line after `;`, `.` or `,`.
    fn rules(&mut self, first: Opening<'a>) {
        let mut next = Some(first);
        while let Some(Opening { head, arrow, body }) = next.take() {
            if let Some(error) = fault(head, self.reading) {
                return self.reading.report(error);
            }
            if WEAK_ARROWS.contains(&arrow) {
                self.reading.remark(format!("`{arrow}` as the arrow"));
            }
            let (mut rest, mut end) = (body, body.end());
            while let Some(mark) = rest.take_past_bare(&[';', '.', ',']) {
                let is_parted = self.is_ended && mark.text != "," || !WEAK_ARROWS.contains(&arrow);
                let after = opening({ rest }.take_until(|c| ";.,".contains(c)).trim(), false);
                next = after.filter(|it| is_parted && it.arrow == arrow).map(|it| {
                    rest.take(it.body.start - rest.start);
                    Opening { body: rest, ..it }
                });
                if next.is_some() {
                    end = if self.is_ended && mark.text != "," { mark.end() } else { mark.start };
                    self.reading.remark("several rules on a line");
                    break;
                }
            }
            self.found.push((self.heads.add(head), arrow, body.start..end));
        }
    }

    /// The lines above the first rule. One that looks like a rule is an error.
    fn read_titles(&mut self) {
        let are_titles = !self.found.is_empty() && self.titles.len() <= MOST_TITLES;
        for line in std::mem::take(&mut self.titles) {
            let words: Vec<_> = line
                .text
                .split(|c| is_blank(c) || ":=".contains(c))
                .filter(|it| !it.is_empty())
                .collect();
            let first = words.first().copied().unwrap_or_default();
            let start =
                words.last().and_then(|word| self.heads.find(word.trim_end_matches(['.', ';'])));
            let has_prose =
                words.iter().skip(1).any(|it| it.len() > 2 && it.chars().all(char::is_alphabetic));
            let is_symbol =
                spelling::is_capital(first) && words.len() > 1 || first.starts_with('<');
            let is_rule = (is_symbol && !has_prose && !line.text.contains([',', '{']))
                || self.heads.find(first).is_some() && !has_prose
                || line.text.contains(is_bar)
                || spelling::find_arrow(line.text).is_some();
            let names_start = words.len() == 1 && !line.text.contains([':', '='])
                || line.text.to_lowercase().contains("start");
            // The last part of `G = (V, T, P, S)`.
            let in_tuple = line.text.strip_suffix(')').filter(|it| it.matches(',').count() > 2);
            let in_tuple = in_tuple.and_then(|it| self.heads.find(it.rsplit(',').next()?.trim()));
            if let Some(start) = start.filter(|_| names_start).or(in_tuple) {
                self.heads.start = start;
                self.reading.remark(format!("`{}` as the start", self.heads.names[start].text));
            } else if is_rule || !are_titles {
                self.reading.report(stray(line));
            } else {
                warn_of_other_notation(line, self.reading);
                self.reading.remark_title(line.text);
            }
        }
    }
}

/// A browser saves `Json.g4` as `Json.g4.txt`, and the first lines of such a file pass for titles.
fn warn_of_other_notation(title: Piece, reading: &mut Reading) {
    let (notation, extension) = match title.text.split_whitespace().collect::<Vec<_>>()[..] {
        ["grammar", name] | ["parser" | "lexer", "grammar", name] if name.ends_with(';') => {
            ("ANTLR", "g4")
        }
        ["pub", _, "=" | "->", ..] => ("foresee", "foresee"),
        _ => return,
    };
    reading.warn(
        title.location(),
        format!("this looks like {notation}'s notation, but the file is read as a course grammar"),
        format!("call such a file NAME.{extension}"),
    );
}

fn usual_arrow(lines: &[Piece]) -> Option<&'static str> {
    let arrow = |line: &Piece| {
        let leading = || WEAK_ARROWS.into_iter().find(|it| line.text.starts_with(it));
        opening(*line, true).map(|it| it.arrow).or_else(leading)
    };
    let arrows: Vec<_> = lines.iter().filter_map(arrow).collect();
    let count = |arrow: &&str| arrows.iter().filter(|it| *it == arrow).count();
    let usual = WEAK_ARROWS.into_iter().rev().max_by_key(count);
    usual.filter(|_| arrows.iter().all(|it| WEAK_ARROWS.contains(it)))
}

/// Markdown's backticks around a whole line.
fn blank_backticks(text: &mut String, reading: &mut Reading) {
    let is_code = |line: &Piece| {
        let inside = line.text.strip_prefix('`').and_then(|it| it.strip_suffix('`'));
        let is_rule = |it: &str| it.starts_with(is_bar) || spelling::find_arrow(it).is_some();
        inside.is_some_and(|it| !it.contains('`') && is_rule(it))
    };
    let lines = spelling::filled_lines(text).filter(is_code);
    for at in Vec::from_iter(lines.flat_map(|line| [line.start, line.end() - 1])) {
        reading.remark("the backticks around its lines left out");
        spelling::blank(text, at..at + 1);
    }
}

/// `P = { S -> a S, S -> b }`, on any number of lines.
fn blank_braces(text: &mut String, reading: &mut Reading) {
    let opens = |line: Piece| {
        let (name, rest) = line.text.split_once('{')?;
        let name = name.trim_end().strip_suffix(['=', ':'])?.trim_end();
        let inside = line.end() - rest.len();
        let arrow = spelling::find_arrow(text)?.checked_sub(inside)?;
        let head = text[inside..][..arrow].trim_matches(is_blank);
        let is_name = |it: &str| it.chars().all(spelling::is_in_name);
        (is_name(name) && is_name(head)).then_some(line.start..inside)
    };
    let end = text.trim_end_matches(|c| is_blank(c) || c == '.').strip_suffix('}').map(str::len);
    let start =
        end.and_then(|_| spelling::filled_lines(text).take(MOST_TITLES + 1).find_map(opens));
    if let Some((start, end)) = start.zip(end) {
        reading.remark("the rules in braces");
        [start, end..text.len()].into_iter().for_each(|it| spelling::blank(text, it));
    }
}

/// `::==` is also `::=` before a terminal, so every rule has to have it.
fn blank_long_arrows(text: &mut String) {
    if text.matches("::== ").count() == text.matches("::=").count() {
        *text = text.replace("::== ", "::=  ");
    }
}

/// `1. S -> a`, `(2) | b`, `P3: S -> c`, `• S -> d`, and `S -> e  (5)` where every rule has one.
fn blank_numbers(text: &mut String, reading: &mut Reading) {
    let lines: Vec<_> = spelling::filled_lines(text).collect();
    let mut numbers: Vec<_> = lines.iter().filter_map(|&line| label(line)).collect();
    let rules = lines
        .iter()
        .filter(|line| opening(**line, false).is_some() || line.first().is_some_and(is_bar));
    let trailing = rules.enumerate().map(|(index, line)| {
        let rest =
            [index, index + 1].iter().find_map(|it| line.text.strip_suffix(&format!("({it})")))?;
        rest.ends_with(is_blank).then(|| line.start + rest.len()..line.end())
    });
    numbers.extend(
        trailing.collect::<Option<Vec<_>>>().filter(|all| all.len() > 1).into_iter().flatten(),
    );
    for number in numbers {
        reading.remark("numbered rules");
        spelling::blank(text, number);
    }
}

/// `S -> NP VP [0.8] | VP [0.2]`, where every rule has them.
fn blank_probabilities(text: &mut String, reading: &mut Reading) {
    let rules = spelling::filled_lines(text).filter(|it| spelling::find_arrow(it.text).is_some());
    let ends = rules.flat_map(|line| {
        let bars = line.text.match_indices(is_bar).map(|(at, _)| at).chain([line.text.len()]);
        bars.map(move |end| {
            let alternative = line.text[..end].trim_end();
            let (before, number) = alternative.strip_suffix(']')?.rsplit_once('[')?;
            let is_share = number.parse().is_ok_and(|it: f64| (0.0..=1.0).contains(&it));
            let range = line.start + before.len()..line.start + alternative.len();
            is_share.then_some((range, number.contains('.')))
        })
    });
    let all = ends.collect::<Option<Vec<_>>>().filter(|all| all.iter().any(|it| it.1));
    for (range, _) in all.into_iter().flatten() {
        reading.remark("probabilities left out");
        spelling::blank(text, range);
    }
}

fn label(line: Piece) -> Option<Range<usize>> {
    let word = { line }.take_until(is_blank).text;
    let digits = word.trim_start_matches(['(', '[']);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_number = after.len() < digits.len();
    let name =
        digits.strip_suffix([':', '.', ')']).filter(|it| it.chars().all(char::is_alphanumeric));
    let length = match after.strip_prefix(['.', ')', ']', ':']) {
        Some(rest) if is_number => word.len() - rest.len(),
        _ if is_number && after.len() < 3 || name.is_some() || ["-", "*", "•"].contains(&word) => {
            word.len()
        }
        _ => return None,
    };
    let mut rest = line;
    rest.take(length);
    let rest = rest.trim();
    let is_rule =
        opening(rest, false).is_some_and(|it| is_number || !WEAK_ARROWS.contains(&it.arrow));
    let goes_on =
        is_number && rest.first().is_some_and(is_bar) && rest.text.matches(is_bar).count() == 1;
    (is_rule || goes_on).then(|| line.start..line.start + length)
}

/// Why the line is no rule.
fn stray(mut line: Piece) -> Diagnostic {
    match spelling::find_arrow(line.text) {
        _ if line.first().is_some_and(is_bar) => Diagnostic::error(
            line.location(),
            "this line continues a rule, but none comes before it",
        ),
        Some(0) => Diagnostic::error(line.location(), "a rule needs a head before its arrow"),
        Some(at) => {
            let head = line.take(at).trim();
            Diagnostic::error(head.location(), format!("`{}` is more than one symbol", head.text))
                .note("a rule of a context-free grammar has one symbol before its arrow")
        }
        None => Diagnostic::error(line.location(), "this line has no arrow").help(
            "a rule looks like `S -> a S b | ε`, a line that continues one is indented or starts \
             with `|`, and a comment starts with `#`",
        ),
    }
}

fn fault(head: Piece, reading: &Reading) -> Option<Diagnostic> {
    let (text, error) = (head.text, |message: String| Diagnostic::error(head.location(), message));
    let is_compact = reading.options.notation == Some(Notation::Compact);
    if spelling::is_empty_word(text) || reading.options.empty.as_deref() == Some(text) {
        Some(error(format!("`{text}` is the empty string, and cannot head a rule")))
    } else if { head }.take_quoted().is_some() {
        Some(error("quotes make a terminal, which cannot head a rule".to_owned()))
    } else if is_compact
        && bracketed_length(text, text.len()).unwrap_or(compact_length(text)) < text.len()
    {
        let error = error(format!("in compact notation, `{text}` is more than one symbol"));
        Some(
            error
                .help(format!("drop the flag and put spaces between symbols, or write `<{text}>`")),
        )
    } else {
        None
    }
}

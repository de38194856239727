//! The text of a pattern in, a regular expression out: one that a DFA can match, that is not too
//! large, and that matches some text but not the empty one.

use crate::diagnostic::Diagnostic;
use crate::lower::Pattern;
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The most ranges of characters in a pattern, with its counted repetitions written out.
const MOST_RANGES: usize = 250_000;

const USE_FINISH: &str = "`#[finish(function)]` lets a Rust function find the end of a token";

/// Inclusive ranges, in order. There is at least one.
pub type CharSet = Vec<(char, char)>;

/// Its depth is within the nesting limit of `regex_syntax`.
#[derive(Clone, Debug)]
pub enum Regex {
    Set(CharSet),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { item: Box<Regex>, least: u32, most: Option<u32>, is_lazy: bool },
}

impl Regex {
    fn size(&self) -> usize {
        match self {
            Self::Set(set) => set.len(),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().map(Self::size).fold(0, usize::saturating_add).max(1)
            }
            Self::Repeat { item, least, most, .. } => {
                item.size().saturating_mul(most.unwrap_or(*least).max(1) as usize)
            }
        }
    }

    fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { item, least, .. } => *least == 0 || item.matches_empty(),
        }
    }
}

/// `name` is the pattern as messages name it.
pub fn read(pattern: &Pattern, name: &str, ignore_case: bool) -> Result<Regex, Diagnostic> {
    let error = |message: String| Diagnostic::error(pattern.location, message);
    let regex = if pattern.is_regex {
        let hir = regex_syntax::parse(&pattern.text).map_err(|fault| invalid(pattern, &fault))?;
        convert(&hir).map_err(|(message, help)| error(message.to_owned()).help(help))?
    } else {
        literal(&pattern.text, ignore_case)
    };
    if regex.matches_empty() {
        let help = if pattern.is_regex {
            "a token takes at least one character: write `+` for `*`, and `?` in the rules that use it"
        } else {
            "a rule writes the empty input as `()`"
        };
        return Err(error(format!("{name} matches the empty string")).help(help));
    }
    if regex.size() > MOST_RANGES {
        return Err(error(format!("{name} is too large"))
            .note(format!(
                "with its repetitions written out it has {} ranges of characters, and the limit is {MOST_RANGES}",
                regex.size()
            ))
            .help("repeat with `+` or `*`, and check the length in a `=>?` action"));
    }
    Ok(regex)
}

fn invalid(pattern: &Pattern, fault: &regex_syntax::Error) -> Diagnostic {
    let error = |reason: &dyn std::fmt::Display| {
        Diagnostic::error(pattern.location, format!("invalid regular expression: {reason}"))
    };
    let (diagnostic, span) = match fault {
        regex_syntax::Error::Parse(fault) if *fault.kind() == ErrorKind::UnsupportedLookAround => {
            let diagnostic = Diagnostic::error(pattern.location, "a token cannot look around");
            (diagnostic.help(USE_FINISH), fault.span())
        }
        regex_syntax::Error::Parse(fault) => (error(fault.kind()), fault.span()),
        regex_syntax::Error::Translate(fault) => (error(fault.kind()), fault.span()),
        other => return error(other),
    };
    let culprit = pattern.text.get(span.start.offset..span.end.offset).unwrap_or_default();
    let place = pattern.text.char_indices().take_while(|&(at, _)| at <= span.start.offset).count();
    match culprit.chars().count() {
        1..=30 if !culprit.contains(char::is_control) => {
            diagnostic.here(format!("at `{culprit}`, character {place} of the pattern"))
        }
        _ => diagnostic.here(format!("at character {place} of the pattern")),
    }
}

/// The error is a message and its help.
fn convert(hir: &Hir) -> Result<Regex, (&'static str, &'static str)> {
    let all = |parts: &[Hir]| parts.iter().map(convert).collect::<Result<Vec<_>, _>>();
    Ok(match hir.kind() {
        HirKind::Empty => Regex::Sequence(Vec::new()),
        HirKind::Literal(text) => literal(&String::from_utf8_lossy(&text.0), false),
        HirKind::Class(class) => {
            let set = match class {
                Class::Unicode(class) => ranges(class),
                Class::Bytes(class) => class.to_unicode_class().iter().flat_map(ranges).collect(),
            };
            if set.is_empty() {
                return Err(("a class in this pattern holds no character", "remove that part"));
            }
            Regex::Set(set)
        }
        HirKind::Look(_) => {
            return Err((
                "a token cannot have an anchor or a word boundary",
                r"remove it: a token starts where the last one ended, and the longest match wins; for the characters themselves, write `\^` and `\$`",
            ));
        }
        HirKind::Repetition(repetition) => Regex::Repeat {
            item: Box::new(convert(&repetition.sub)?),
            least: repetition.min,
            most: repetition.max,
            is_lazy: !repetition.greedy,
        },
        HirKind::Capture(capture) => convert(&capture.sub)?,
        HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
        HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
    })
}

fn ranges(class: &ClassUnicode) -> CharSet {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

fn literal(text: &str, ignore_case: bool) -> Regex {
    let set = |c: char| if ignore_case { cases(c) } else { vec![(c, c)] };
    Regex::Sequence(text.chars().map(set).map(Regex::Set).collect())
}

/// Simple case folding that never crosses the edge of ASCII: the Kelvin sign spells no keyword.
fn cases(c: char) -> CharSet {
    if c.is_ascii_alphabetic() {
        return [c.to_ascii_uppercase(), c.to_ascii_lowercase()].map(|c| (c, c)).to_vec();
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    ranges(&class).into_iter().filter(|(first, _)| first.is_ascii() == c.is_ascii()).collect()
}

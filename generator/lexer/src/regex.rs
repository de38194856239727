//! The text of a pattern in, a regular expression out: one that a DFA can match, that is not too
//! large, and that matches some text but not the empty one.

use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use crate::lower::{Pattern, Patterns};
use crate::spelling;
use regex_syntax::ast::{self, Ast, ErrorKind, GroupKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

/// The most ranges of characters in a pattern, with its counted repetitions written out.
pub const MOST_RANGES: usize = 250_000;

const USE_FINISH: &str = "`#[finish(function)]` lets a Rust function find the end of a token";

/// Inclusive ranges, in order. In a DFA there is at least one.
pub type CharSet = Vec<(char, char)>;

/// Its depth is within the nesting limit of `regex_syntax`.
#[derive(Clone, Debug)]
pub enum Regex {
    Set(CharSet),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        item: Box<Regex>,
        least: u32,
        most: Option<u32>,
        is_lazy: bool,
    },
    /// The fragment with this index, which refers to itself.
    Call(usize),
    /// `\z`
    End,
}

impl Regex {
    pub fn size(&self) -> usize {
        match self {
            Self::Set(set) => set.len().max(1),
            Self::Call(_) | Self::End => 1,
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().map(Self::size).fold(0, usize::saturating_add).max(1)
            }
            Self::Repeat { item, least, most, .. } => {
                item.size().saturating_mul(most.unwrap_or(*least).max(1) as usize)
            }
        }
    }

    fn has(&self, test: fn(&Self) -> bool) -> bool {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(|it| it.has(test)),
            Self::Repeat { item, .. } => item.has(test),
            leaf => test(leaf),
        }
    }

    pub fn has_call(&self) -> bool {
        self.has(|leaf| matches!(leaf, Self::Call(_)))
    }

    pub fn has_end(&self) -> bool {
        self.has(|leaf| matches!(leaf, Self::End))
    }

    pub fn is_irregular(&self) -> bool {
        self.has(|leaf| matches!(leaf, Self::Call(_) | Self::End))
    }

    /// Without the paths through an empty class, if any others are left.
    pub fn pruned(self) -> Option<Self> {
        Some(match self {
            Self::Set(set) if set.is_empty() => return None,
            Self::Sequence(parts) => {
                let mut kept = Vec::new();
                for part in parts {
                    kept.push(part.pruned()?);
                }
                Self::Sequence(kept)
            }
            Self::Choice(parts) => {
                let parts = parts.into_iter().filter_map(Self::pruned).collect_vec();
                (!parts.is_empty()).then_some(Self::Choice(parts))?
            }
            Self::Repeat { item, least, most, is_lazy } => match item.pruned() {
                Some(item) => Self::Repeat { item: Box::new(item), least, most, is_lazy },
                None => (least == 0).then_some(Self::Sequence(Vec::new()))?,
            },
            leaf => leaf,
        })
    }

    pub fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) | Self::Call(_) | Self::End => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { item, least, .. } => *least == 0 || item.matches_empty(),
        }
    }
}

/// Checks that it can be a token, and gives `None` if it is meant to match nothing. `name` is the pattern as messages name it.
pub fn check(regex: Regex, pattern: &Pattern, name: &str) -> Result<Option<Regex>, Diagnostic> {
    let error = |message: String| Diagnostic::error(pattern.location, message);
    let has_empty_class = regex.has(|leaf| matches!(leaf, Regex::Set(set) if set.is_empty()));
    if has_empty_class && !pattern.allow_unused {
        let error = error("a class in this pattern holds no character".to_owned());
        return Err(error.help("remove that part"));
    }
    if regex.matches_empty() && pattern.switches.is_empty() {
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
    Ok(if has_empty_class { regex.pruned() } else { Some(regex) })
}

/// Why a text is no pattern.
pub struct Fault {
    message: String,
    help: Option<&'static str>,
    place: Option<std::ops::Range<usize>>,
}

impl Fault {
    fn new(message: &str, help: &'static str) -> Self {
        Self { message: message.to_owned(), help: Some(help), place: None }
    }

    pub fn anchor() -> Self {
        Self::new(
            "a token cannot have an anchor or a word boundary",
            r"remove it: a token starts where the last one ended, and the longest match wins; for the characters themselves, write `\^` and `\$`, and for the end of input `\z`",
        )
    }

    fn of_syntax(fault: &regex_syntax::Error) -> Self {
        let invalid = |reason: &dyn std::fmt::Display| Self {
            message: format!("invalid regular expression: {reason}"),
            help: None,
            place: None,
        };
        let (fault, span) = match fault {
            regex_syntax::Error::Parse(it) if *it.kind() == ErrorKind::UnsupportedLookAround => {
                (Self::new("a token cannot look around", USE_FINISH), it.span())
            }
            regex_syntax::Error::Translate(it)
                if *it.kind() == regex_syntax::hir::ErrorKind::UnicodeNotAllowed =>
            {
                let help =
                    "this part is over bytes; inside `(?u:…)` it matches characters in UTF-8";
                (Self { help: Some(help), ..invalid(it.kind()) }, it.span())
            }
            regex_syntax::Error::Parse(it) => (invalid(it.kind()), it.span()),
            regex_syntax::Error::Translate(it) => (invalid(it.kind()), it.span()),
            other => return invalid(other),
        };
        Self { place: Some(span.start.offset..span.end.offset), ..fault }
    }

    /// `text` is the pattern as written, if its offsets are those of the text that was parsed.
    pub fn diagnostic(self, location: Location, text: Option<&str>) -> Diagnostic {
        let error =
            self.help.into_iter().fold(Diagnostic::error(location, self.message), Diagnostic::help);
        let Some((text, range)) = text.zip(self.place) else { return error };
        let place = text.char_indices().take_while(|&(at, _)| at <= range.start).count();
        let culprit = text.get(range).unwrap_or_default();
        match culprit.chars().count() {
            1..=30 if !culprit.contains(char::is_control) => {
                error.here(format!("at `{culprit}`, character {place} of the pattern"))
            }
            _ => error.here(format!("at character {place} of the pattern")),
        }
    }
}

/// The tree of a pattern. Its groups capture nothing, so that a capture can stand for a call.
pub fn parse(text: &str) -> Result<Ast, Fault> {
    let mut tree =
        ast::parse::Parser::new().parse(text).map_err(|it| Fault::of_syntax(&it.into()))?;
    each_group(&mut tree, 0, &mut |group, _| {
        if group.is_capturing() {
            group.kind =
                GroupKind::NonCapturing(ast::Flags { span: group.span, items: Vec::new() });
        }
    });
    Ok(tree)
}

/// Visits the groups from the inside out, each with its depth. Gives the depth of the tree as it was.
pub fn each_group(
    tree: &mut Ast,
    depth: usize,
    visit: &mut dyn FnMut(&mut ast::Group, usize),
) -> usize {
    let parts = match tree {
        Ast::Group(group) => {
            let deepest = each_group(&mut group.ast, depth + 1, visit);
            visit(group, depth + 1);
            return deepest;
        }
        Ast::Repetition(repetition) => return each_group(&mut repetition.ast, depth + 1, visit),
        Ast::Alternation(alternation) => &mut alternation.asts,
        Ast::Concat(concat) => &mut concat.asts,
        _ => return depth,
    };
    let mut deepest = depth;
    for part in parts {
        deepest = deepest.max(each_group(part, depth + 1, visit));
    }
    deepest
}

/// The tree of a [`Regex::Call`]: a capture with the fragment's index, around a letter that keeps a
/// repetition of it from being simplified.
pub fn call(fragment: usize) -> Ast {
    let span = ast::Span::splat(ast::Position::new(0, 1, 1));
    let letter = Ast::literal(ast::Literal { span, kind: ast::LiteralKind::Verbatim, c: 'a' });
    Ast::group(ast::Group {
        span,
        kind: GroupKind::CaptureIndex(fragment as u32),
        ast: Box::new(letter),
    })
}

/// What the tree means, with its flags applied and its classes worked out.
pub fn translate(tree: &Ast, text: &str, patterns: &Patterns) -> Result<Regex, Fault> {
    let is_bytes = patterns.bytes.is_some();
    let mut translator = TranslatorBuilder::new().unicode(!is_bytes).utf8(!is_bytes).build();
    let hir = translator.translate(text, tree).map_err(|it| Fault::of_syntax(&it.into()))?;
    convert(&hir, is_bytes)
}

/// A group that matches what the literal does.
pub fn quote(text: &str, patterns: &Patterns) -> String {
    let range = |&(first, last): &(char, char)| match patterns.bytes {
        Some(_) => format!(r"\x{:02X}-\x{:02X}", first as u32, last as u32),
        None => format!(r"\x{{{:X}}}-\x{{{:X}}}", first as u32, last as u32),
    };
    let class = |set: &CharSet| format!("[{}]", set.iter().map(range).collect_vec().concat());
    let flags = if patterns.bytes.is_some() { "-u" } else { "u" };
    format!("(?{flags}:{})", letters(text, patterns).iter().map(class).collect_vec().concat())
}

fn convert(hir: &Hir, is_bytes: bool) -> Result<Regex, Fault> {
    let all = |parts: &[Hir]| {
        let mut converted = Vec::new();
        for part in parts {
            converted.push(convert(part, is_bytes)?);
        }
        Ok(converted)
    };
    Ok(match hir.kind() {
        HirKind::Empty => Regex::Sequence(Vec::new()),
        HirKind::Literal(text) if is_bytes => exactly(text.0.iter().map(|&byte| byte.into())),
        HirKind::Literal(text) => exactly(String::from_utf8_lossy(&text.0).chars()),
        HirKind::Class(Class::Unicode(class)) if is_bytes && !class.is_ascii() => encoded(class),
        HirKind::Class(Class::Unicode(class)) => Regex::Set(ranges(class)),
        HirKind::Class(Class::Bytes(class)) => {
            Regex::Set(class.iter().map(|it| (it.start().into(), it.end().into())).collect_vec())
        }
        HirKind::Look(Look::End) => Regex::End,
        HirKind::Look(_) => return Err(Fault::anchor()),
        HirKind::Repetition(repetition) => Regex::Repeat {
            item: Box::new(convert(&repetition.sub, is_bytes)?),
            least: repetition.min,
            most: repetition.max,
            is_lazy: !repetition.greedy,
        },
        HirKind::Capture(call) => Regex::Call(call.index as usize),
        HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
        HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
    })
}

fn ranges(class: &ClassUnicode) -> CharSet {
    class.iter().map(|range| (range.start(), range.end())).collect_vec()
}

/// The UTF-8 of any character of the class.
fn encoded(class: &ClassUnicode) -> Regex {
    let byte = |range: &Utf8Range| Regex::Set(vec![(range.start.into(), range.end.into())]);
    let sequences = class.iter().concat_map(|it| Utf8Sequences::new(it.start(), it.end()));
    Regex::Choice(
        sequences
            .map(|it| Regex::Sequence(it.as_slice().iter().map(byte).collect_vec()))
            .collect_vec(),
    )
}

fn exactly(letters: impl Iterator<Item = char>) -> Regex {
    Regex::Sequence(letters.map(|c| Regex::Set(vec![(c, c)])).collect_vec())
}

pub fn literal(text: &str, patterns: &Patterns) -> Regex {
    Regex::Sequence(letters(text, patterns).into_iter().map(Regex::Set).collect_vec())
}

/// What may stand at each place of a literal.
fn letters(text: &str, Patterns { ignore_case, bytes, .. }: &Patterns) -> Vec<CharSet> {
    let set = |c: char| {
        if *ignore_case && (bytes.is_none() || c.is_ascii()) { cases(c) } else { vec![(c, c)] }
    };
    match bytes {
        Some(_) => {
            spelling::bytes::of_text(text).into_iter().map(|byte| set(byte.into())).collect_vec()
        }
        None => text.chars().map(set).collect_vec(),
    }
}

/// Simple case folding that never crosses the edge of ASCII: the Kelvin sign spells no keyword.
fn cases(c: char) -> CharSet {
    if c.is_ascii_alphabetic() {
        let (upper, lower) = (c.to_ascii_uppercase(), c.to_ascii_lowercase());
        return vec![(upper, upper), (lower, lower)];
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    ranges(&class).into_iter().filter(|(first, _)| first.is_ascii() == c.is_ascii()).collect_vec()
}

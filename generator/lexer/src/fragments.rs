//! Patterns that name others as `(?&NAME)` in, regular expressions out.
//!
//! A fragment stands in a group of its own, under the flags of the place that names it, but for `x`.
//! One that refers to itself stays a call, and has only its own flags.

use super::regex::{self, Fault, MOST_RANGES, Regex};
use super::walk::{self, Bodies};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Location};
use crate::graph;
use crate::hash::Map;
use crate::lower::{Fragment, Patterns};
use crate::spelling::closest;
use regex_syntax::ast::{ErrorKind, parse::Parser};
use std::ops::Range;

/// The most bytes that fragments add to one pattern.
const MOST_BYTES: usize = 1_000_000;

pub struct Fragments<'a> {
    patterns: &'a Patterns,
    by_name: Map<&'a str, usize>,
    /// The text of each that is named and sound, with those in it written out, and its size.
    written_out: Vec<Option<(String, usize)>>,
    pub bodies: Bodies,
}

impl<'a> Fragments<'a> {
    pub fn read(patterns: &'a Patterns, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let all = &patterns.fragments;
        let mut fragments = Self {
            patterns,
            by_name: Map::default(),
            written_out: Vec::new(),
            bodies: Bodies::default(),
        };
        for (index, fragment) in all.iter().enumerate() {
            fragments.by_name.entry(&fragment.name).or_insert(index);
            fragments.written_out.push(None);
        }
        let named = |text: &str, is_regex: bool| -> Vec<usize> {
            let places = if is_regex { references(text).1 } else { Vec::new() };
            places.into_iter().filter_map(|it| fragments.find(text, it)).collect_vec()
        };
        let edges = all.iter().map(|it| named(&it.text, it.is_regex)).collect_vec();
        let tokens = patterns.modes.iter().flat_map(|mode| &mode.patterns);
        let mut is_used = vec![false; all.len()];
        let mut pending = tokens.flat_map(|it| named(&it.text, it.is_regex)).collect_vec();
        pending.push_all((0..all.len()).filter(|&it| all[it].allow_unused && !all[it].is_token));
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_used[index], true) {
                pending.extend(&edges[index]);
            }
        }
        for members in graph::components(&edges) {
            let (index, fragment) = (members[0], &all[members[0]]);
            if members.len() > 1 || edges[index].contains(&index) {
                fragments.read_cycle(&members, diagnostics);
            } else if is_used[index] || !fragment.is_token {
                let mut faults = Vec::new();
                fragments.written_out[index] = fragments.write_out(fragment, &mut faults);
                // A token's faults are reported when it is read as one.
                diagnostics.push_all(faults.into_iter().filter(|_| !fragment.is_token));
                if !is_used[index] && fragments.written_out[index].is_some() {
                    diagnostics.push(unused(fragment));
                }
            }
        }
        fragments
    }

    fn read_cycle(&mut self, members: &[usize], diagnostics: &mut Vec<Diagnostic>) {
        let all = &self.patterns.fragments;
        if !self.patterns.may_recurse {
            return diagnostics.push(circular(all, members));
        }
        members.iter().for_each(|&it| self.written_out[it] = Some((regex::call(it), 1)));
        for &index in members {
            let parsed = self.parse(&all[index].text, all[index].location, diagnostics);
            match parsed {
                Some((_, body)) if body.size() <= MOST_RANGES => {
                    _ = self.bodies.insert(index, body)
                }
                Some(_) => diagnostics
                    .push(Diagnostic::error(all[index].location, "this pattern is too large")),
                None => {}
            }
        }
        let is_read = members.iter().all(|member| self.bodies.contains_key(member));
        let endless = is_read.then(|| walk::left_recursive(members, &self.bodies)).flatten();
        diagnostics.push_all(endless.map(|index| left_recursive(&all[index])));
        if !is_read || endless.is_some() {
            members.iter().for_each(|&member| self.written_out[member] = None);
        }
    }

    fn find(&self, text: &str, reference: Range<usize>) -> Option<usize> {
        self.by_name.get(name(text, reference)).copied()
    }

    fn write_out(&self, it: &Fragment, faults: &mut Vec<Diagnostic>) -> Option<(String, usize)> {
        if !it.is_regex {
            return Some((regex::quote(&it.text, self.patterns), it.text.len()));
        }
        let (text, regex) = self.parse(&it.text, it.location, faults)?;
        // Under `x`, the text may end in a comment, which only a line break closes.
        let closing = if text.contains('#') { "(?x)\n)" } else { ")" };
        Some((format!("(?-x:{text}{closing}"), regex.size()))
    }

    /// A pattern with its fragments written out, as text and as read. It is `None`, and nothing is
    /// reported, if one of them has been.
    pub fn parse(
        &self,
        text: &str,
        location: Location,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(String, Regex)> {
        let mut report = |fault: Fault, has_places| {
            diagnostics.push(fault.diagnostic(location, Some(text).filter(|_| has_places)));
        };
        let (masked, places) = references(text);
        let plain = regex::parse(&masked, self.patterns).map_err(|it| report(it, true)).ok()?;
        if plain.has_call() {
            report(Fault::anchor(), false);
            return None;
        } else if places.is_empty() {
            return Some((masked, plain));
        }
        let (mut whole, mut copied, mut size) = (String::new(), 0, 0_usize);
        for place in places {
            let Some(index) = self.find(text, place.clone()) else {
                diagnostics.push(self.unknown(name(text, place), location));
                return None;
            };
            let (piece, piece_size) = self.written_out[index].as_ref()?;
            whole.extend([&text[copied..place.start], piece]);
            (copied, size) = (place.end, size.saturating_add(*piece_size));
            if size > MOST_RANGES || whole.len() > text.len() + MOST_BYTES {
                let message = "this pattern is too large with its fragments written out";
                diagnostics.push(Diagnostic::error(location, message).note(format!(
                    "they may add {MOST_BYTES} bytes, and {MOST_RANGES} ranges of characters"
                )));
                return None;
            }
        }
        whole += &text[copied..];
        let regex = regex::parse(&whole, self.patterns);
        Some((whole, regex.map_err(|it| diagnostics.push(it.diagnostic(location, None))).ok()?))
    }

    fn unknown(&self, name: &str, location: Location) -> Diagnostic {
        let known = self.patterns.fragments.iter().map(|it| it.name.as_str());
        Diagnostic::error(location, format!("unknown fragment `{name}`")).help(
            match closest(name, known) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => format!("declare it as `fragment {name} = r\"…\";`"),
            },
        )
    }
}

/// The text with each `(?&NAME)` as a plain group of the same length, and where those are. The parser of
/// patterns finds them, so that none is seen in a class, in a comment or after a backslash.
fn references(text: &str) -> (String, Vec<Range<usize>>) {
    let (mut masked, mut places) = (text.to_owned(), Vec::new());
    while masked.contains("(?&")
        && let Err(error) = Parser::new().parse(&masked)
        && *error.kind() == ErrorKind::FlagUnrecognized
        && let at = error.span().start.offset
        && masked[..at].ends_with("(?")
        && let Some((name, _)) = masked[at..].strip_prefix('&').and_then(|it| it.split_once(')'))
        && !name.is_empty()
        && name.chars().all(|c| c == '_' || c.is_alphanumeric())
    {
        let length = name.len();
        places.push(at - 2..at + length + 2);
        masked.replace_range(at..=at + length, &format!(":{}", "a".repeat(length)));
    }
    (masked, places)
}

fn name(text: &str, reference: Range<usize>) -> &str {
    &text[reference.start + 3..reference.end - 1]
}

fn circular(all: &[Fragment], members: &[usize]) -> Diagnostic {
    let first = &all[members[0]];
    let message = format!("the pattern of `{}` refers to itself", first.name);
    let through = |error: Diagnostic, &other: &usize| {
        error.also(all[other].location, format!("through `{}`", all[other].name))
    };
    (members[1..].iter().take(5).fold(Diagnostic::error(first.location, message), through))
        .help("repeat with `*` or `+`; a token that nests needs `#[finish(function)]`, or the slower `#![recursive_patterns]`")
}

fn left_recursive(Fragment { name, location, .. }: &Fragment) -> Diagnostic {
    let message = format!("the pattern of `{name}` refers to itself before it reads anything");
    Diagnostic::error(*location, message).help("write that part with `*` or `+`")
}

fn unused(fragment: &Fragment) -> Diagnostic {
    let Fragment { name, location, .. } = fragment;
    Diagnostic::warning(*location, format!("the fragment `{name}` is never used"))
        .help(format!("write `(?&{name})` in a pattern, or remove it"))
}

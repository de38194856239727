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
use regex_syntax::ast::{Ast, ErrorKind, parse::Parser};
use std::ops::Range;

/// The most bytes that fragments add to one pattern.
const MOST_BYTES: usize = 1_000_000;
/// The deepest that a pattern nests with its fragments in it, so that walks of it may recurse.
const MOST_DEPTH: usize = 250;

/// A pattern's tree, with the tree of each fragment that it names in that place.
struct Expanded {
    tree: Ast,
    depth: usize,
    /// Those of its text and of its fragments' texts.
    bytes: usize,
    /// As [`Regex::size`] counts.
    size: usize,
}

pub struct Fragments<'a> {
    patterns: &'a Patterns,
    by_name: Map<&'a str, usize>,
    /// Each that is named and sound.
    expanded: Vec<Option<Expanded>>,
    pub bodies: Bodies,
}

impl<'a> Fragments<'a> {
    pub fn read(patterns: &'a Patterns, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let all = &patterns.fragments;
        let mut fragments = Self {
            patterns,
            by_name: Map::default(),
            expanded: Vec::new(),
            bodies: Bodies::default(),
        };
        for (index, fragment) in all.iter().enumerate() {
            fragments.by_name.entry(&fragment.name).or_insert(index);
            fragments.expanded.push(None);
        }
        let named = |text: &str, is_regex: bool| -> Vec<usize> {
            let places = if is_regex { references(text).1 } else { Vec::new() };
            places.into_iter().filter_map(|it| fragments.find(text, it)).collect_vec()
        };
        let edges = all.iter().map(|it| named(&it.text, it.is_regex)).collect_vec();
        let tokens = patterns.modes.iter().concat_map(|mode| &mode.patterns);
        let mut is_used = vec![false; all.len()];
        let mut pending = tokens.concat_map(|it| named(&it.text, it.is_regex)).collect_vec();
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
                fragments.expanded[index] = fragments.expand_fragment(fragment, &mut faults);
                // A token's faults are reported when it is read as one.
                diagnostics.push_all(faults.into_iter().filter(|_| !fragment.is_token));
                if !is_used[index] && fragments.expanded[index].is_some() {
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
        for &it in members {
            self.expanded[it] =
                Some(Expanded { tree: regex::call(it), depth: 1, bytes: 1, size: 1 });
        }
        for &index in members {
            let parsed = self.parse(&all[index].text, all[index].location, diagnostics);
            match parsed {
                Some(body) if body.size() <= MOST_RANGES => _ = self.bodies.insert(index, body),
                Some(_) => diagnostics
                    .push(Diagnostic::error(all[index].location, "this pattern is too large")),
                None => {}
            }
        }
        let is_read = members.iter().all(|member| self.bodies.contains_key(member));
        let endless = is_read.then(|| walk::left_recursive(members, &self.bodies)).flatten();
        diagnostics.push_all(endless.map(|index| left_recursive(&all[index])));
        if !is_read || endless.is_some() {
            members.iter().for_each(|&member| self.expanded[member] = None);
        }
    }

    fn find(&self, text: &str, reference: Range<usize>) -> Option<usize> {
        self.by_name.get(name(text, reference)).copied()
    }

    fn expand_fragment(&self, it: &Fragment, faults: &mut Vec<Diagnostic>) -> Option<Expanded> {
        if it.is_regex {
            return Some(self.expand(&it.text, it.location, faults)?.0);
        }
        let text = regex::quote(&it.text, self.patterns);
        let tree = regex::parse(&text).ok()?;
        Some(Expanded { tree, depth: 2, bytes: text.len(), size: it.text.len() })
    }

    /// A pattern with its fragments in it. It is `None`, and nothing is reported, if one of them has been.
    pub fn parse(
        &self,
        text: &str,
        location: Location,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Regex> {
        Some(self.expand(text, location, diagnostics)?.1)
    }

    fn expand(
        &self,
        text: &str,
        location: Location,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(Expanded, Regex)> {
        let (masked, places) = references(text);
        let own = regex::parse(&masked).and_then(|tree| {
            let regex = regex::translate(&tree, &masked, self.patterns)?;
            // A `$` means the same as `\z`, but is mostly a habit from searching.
            if regex.has_end() && !text.contains(r"\z") {
                Err(Fault::anchor())
            } else {
                Ok((tree, regex))
            }
        });
        let (mut tree, mut regex) =
            own.map_err(|fault| diagnostics.push(fault.diagnostic(location, Some(text)))).ok()?;
        let (mut named, mut bytes, mut size) = (Map::default(), 0, 0_usize);
        for place in &places {
            let Some(index) = self.find(text, place.clone()) else {
                diagnostics.push(self.unknown(name(text, place.clone()), location));
                return None;
            };
            let fragment = self.expanded[index].as_ref()?;
            named.insert(place.start, index);
            (bytes, size) = (bytes + fragment.bytes, size.saturating_add(fragment.size));
            if size > MOST_RANGES || bytes > MOST_BYTES {
                diagnostics.push(too_large(location));
                return None;
            }
        }
        let mut depth = 0;
        let own_depth = regex::each_group(&mut tree, 0, &mut |group, above| {
            let index = named.get(&group.span.start.offset);
            if let Some(fragment) = index.and_then(|&index| self.expanded[index].as_ref()) {
                *group.ast = fragment.tree.clone();
                depth = depth.max(above + fragment.depth);
            }
        });
        if depth > MOST_DEPTH {
            diagnostics.push(too_large(location));
            return None;
        } else if !places.is_empty() {
            let whole = regex::translate(&tree, &masked, self.patterns);
            regex =
                whole.map_err(|fault| diagnostics.push(fault.diagnostic(location, None))).ok()?;
        }
        let (depth, bytes) = (depth.max(own_depth), bytes + text.len());
        Some((Expanded { tree, depth, bytes, size: regex.size() }, regex))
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

fn too_large(location: Location) -> Diagnostic {
    Diagnostic::error(location, "this pattern is too large with its fragments written out").note(format!(
        "they may add {MOST_BYTES} bytes and {MOST_RANGES} ranges of characters, and nest {MOST_DEPTH} deep"
    ))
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

//! The regular expressions of a lalrpop file: matching short texts, and removing the empty match.
//!
//! The converter matches them against literals, and against arguments in the conditions of macros. It
//! follows sets of offsets through the parsed expression, so the command needs no regex engine.

use super::file::Read;
use foresee_generator::diagnostic::{Diagnostic, Location};
use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};
use std::collections::BTreeSet;

pub fn parse(pattern: &str, location: Location) -> Read<Hir> {
    regex_syntax::parse(pattern).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.rsplit("error: ").next().unwrap_or_default();
        Diagnostic::error(location, format!("this is no regular expression: {cause}"))
    })
}

/// As a raw string.
pub fn quote(pattern: &str) -> String {
    let mut hashes = String::new();
    while pattern.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{pattern}\"{hashes}")
}

/// Whether it matches the whole text.
pub fn matches_all(hir: &Hir, text: &str) -> bool {
    ends(hir, text, BTreeSet::from([0])).contains(&text.len())
}

/// Whether it matches anywhere in the text.
pub fn is_found(hir: &Hir, text: &str) -> bool {
    !ends(hir, text, (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect()).is_empty()
}

/// Where the matches end that begin at these offsets.
fn ends(hir: &Hir, text: &str, starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let step = |length: &dyn Fn(usize) -> Option<usize>| {
        starts.iter().filter_map(|&at| Some(at + length(at)?)).collect()
    };
    match hir.kind() {
        HirKind::Empty => starts,
        HirKind::Literal(it) => {
            step(&|at| text.as_bytes()[at..].starts_with(&it.0).then_some(it.0.len()))
        }
        HirKind::Class(class) => step(&|at| {
            let c = text.get(at..)?.chars().next()?;
            let is_member = match class {
                Class::Unicode(all) => all.iter().any(|it| (it.start()..=it.end()).contains(&c)),
                Class::Bytes(all) => {
                    all.iter().any(|it| (it.start().into()..=it.end().into()).contains(&c))
                }
            };
            is_member.then_some(c.len_utf8())
        }),
        HirKind::Look(look) => step(&|at| holds(*look, text, at).then_some(0)),
        HirKind::Capture(it) => ends(&it.sub, text, starts),
        HirKind::Concat(all) => all.iter().fold(starts, |starts, it| ends(it, text, starts)),
        HirKind::Alternation(all) => {
            all.iter().flat_map(|it| ends(it, text, starts.clone())).collect()
        }
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            // Rounds past the length of the text can only be empty ones.
            let rounds = (*min as usize).min(text.len() + 1);
            let mut newest = (0..rounds).fold(starts, |starts, _| ends(sub, text, starts));
            let mut all = newest.clone();
            for _ in *min..max.unwrap_or(u32::MAX) {
                if newest.is_empty() {
                    break;
                }
                newest = ends(sub, text, newest).into_iter().filter(|&at| all.insert(at)).collect();
            }
            all
        }
    }
}

fn holds(look: Look, text: &str, at: usize) -> bool {
    let (before, after) = text.split_at_checked(at).unwrap_or_default();
    let is_word = regex_syntax::is_word_character;
    let (was_word, is_word) = (before.ends_with(is_word), after.starts_with(is_word));
    match look {
        Look::Start => before.is_empty(),
        Look::End => after.is_empty(),
        Look::StartLF | Look::StartCRLF => before.is_empty() || before.ends_with('\n'),
        Look::EndLF | Look::EndCRLF => after.is_empty() || after.starts_with('\n'),
        Look::WordAscii | Look::WordUnicode => was_word != is_word,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => was_word == is_word,
        Look::WordStartAscii | Look::WordStartUnicode => !was_word && is_word,
        Look::WordEndAscii | Look::WordEndUnicode => was_word && !is_word,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !was_word,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is_word,
    }
}

pub fn can_be_empty(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

/// A pattern for the same texts but the empty one.
pub fn without_empty(pattern: &str, hir: &Hir) -> String {
    if let HirKind::Repetition(Repetition { min: 0, max: None, sub, .. }) = hir.kind()
        && let Some(item) = pattern.strip_suffix('*').filter(|_| !can_be_empty(sub))
    {
        return format!("{item}+");
    }
    nonempty(hir).to_string()
}

fn nonempty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !can_be_empty(hir) => hir.clone(),
        HirKind::Capture(it) => nonempty(&it.sub),
        HirKind::Alternation(all) => Hir::alternation(all.iter().map(nonempty).collect()),
        HirKind::Concat(all) => {
            let from = |at: usize| Hir::concat([&[nonempty(&all[at])], &all[at + 1..]].concat());
            Hir::alternation((0..all.len()).map(from).collect())
        }
        HirKind::Repetition(it) if it.max != Some(0) => {
            let rest = Repetition { min: 0, max: it.max.map(|most| most - 1), ..it.clone() };
            Hir::concat(vec![nonempty(&it.sub), Hir::repetition(rest)])
        }
        _ => Hir::fail(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_loses_the_empty_text_and_no_other() {
        let texts = ["", "a", "b", "aa", "ab", "ba", "bb", "aab", "abb", "aba", "aaa"];
        for (pattern, count) in
            [("a*", 4), ("a*b?", 7), ("(a|b*)", 4), ("(a?b?){2}", 10), ("(a*)*", 4)]
        {
            let old = parse(pattern, Location::Whole).unwrap();
            let new = parse(&without_empty(pattern, &old), Location::Whole).unwrap();
            let matched = |hir| Vec::from_iter(texts.into_iter().filter(|it| matches_all(hir, it)));
            assert_eq!(matched(&old).len(), count, "{pattern}");
            assert_eq!(matched(&old)[1..], matched(&new), "{pattern}");
        }
    }
}

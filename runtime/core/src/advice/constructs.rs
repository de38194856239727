//! Puts what can come next in a person's words: "an expression", for the thirty tokens that start one.
//!
//! In: the chart at an error, and exactly the tokens that fit. Out: a list in which each of those tokens
//! stands itself or is covered by a construct. None is ever dropped.

use super::chart::{Chart, UNKNOWN};
use crate::error::LONGEST_LIST;
use crate::outline::{NAMED, NULLABLE, Symbol};
use crate::tables::Tables;
use alloc::vec;
use alloc::vec::Vec;

/// A rule's own name is said only in place of so many tokens.
const LEAST_COVERED: usize = 3;
const LEAST_OPERATORS: usize = 4;

/// The list, and whether a `#[name]` is in it. Without `is_long`, only those names replace tokens.
pub fn summary<'t>(
    tables: &Tables<'t>,
    chart: &Chart<'t>,
    expected: &[u16],
    is_long: bool,
) -> (Vec<&'t str>, bool) {
    let (outline, mut left, mut words) = (chart.outline, expected.to_vec(), Vec::new());
    for (rule, first) in starting(chart, expected, &|rule| outline.has(rule, NAMED)) {
        keep(&mut left, &first, false);
        add(&mut words, outline.noun(rule));
    }
    let has_name = !words.is_empty();
    let is_long = is_long && (!has_name || words.len() + left.len() > LONGEST_LIST);
    // Where each token is a character, punctuation is no operator.
    let has_words = tables.names.iter().skip(3).any(|name| !name.starts_with(['`', 'r']))
        || !tables.identifiers.is_empty();
    let is_operator = |&kind: &u16| {
        let is_sign = |text: &str| {
            !matches!(text, "," | ";" | ":" | "{")
                && text.bytes().all(|it| it.is_ascii_punctuation())
        };
        let plain = tables.adjacent.iter().find(|it| it.0 == kind).map_or(kind, |it| it.1);
        has_words && tables.literal(plain).is_some_and(is_sign) && !tables.closes(plain)
    };
    let mut operators = 0;
    if is_long {
        let has_noun = |rule| !outline.noun(rule).is_empty() && !outline.has(rule, NULLABLE);
        let mut constructs = starting(chart, expected, &has_noun);
        constructs.retain(|(_, first)| {
            first.iter().any(|&kind| tables.literal(kind).is_none())
                || 2 * first.iter().filter(|kind| is_operator(kind)).count() < first.len()
        });
        // A greedy set cover.
        loop {
            let covered = |first: &[u16]| first.iter().filter(|kind| left.contains(kind)).count();
            let best = constructs.iter().rev().max_by_key(|it| covered(&it.1));
            let Some((rule, first)) = best.filter(|it| covered(&it.1) >= LEAST_COVERED) else {
                break;
            };
            keep(&mut left, first, false);
            add(&mut words, outline.noun(*rule));
        }
        if words.len() + left.len() > LONGEST_LIST {
            operators = left.iter().filter(|kind| is_operator(kind)).count();
        }
    }
    let is_grouped = operators >= LEAST_OPERATORS;
    for kind in left.iter().filter(|kind| !is_grouped || !is_operator(kind)) {
        add(&mut words, tables.names[usize::from(*kind)]);
    }
    if is_grouped {
        add(&mut words, "an operator");
    }
    (words, has_name)
}

/// Keeps the kinds that are among the others, or those that are not.
fn keep(kinds: &mut Vec<u16>, others: &[u16], are_among: bool) {
    kinds.retain(|kind| others.contains(kind) == are_among);
}

fn add<'t>(words: &mut Vec<&'t str>, word: &'t str) {
    if !words.contains(&word) {
        words.push(word);
    }
}

/// The outermost of the chosen rules that can start here, each with the expected tokens that start it.
fn starting(
    chart: &Chart,
    expected: &[u16],
    is_chosen: &dyn Fn(u32) -> bool,
) -> Vec<(u32, Vec<u16>)> {
    let mut found = Vec::new();
    chart.leading(chart.kernel().map(|item| item.at).collect(), &mut |symbol| {
        let Symbol::Rule(rule) = symbol else { return false };
        if is_chosen(rule) {
            let mut first = first_tokens(chart, chart.outline.productions(rule).collect());
            let all = first.len();
            keep(&mut first, expected, true);
            // The chart may hold items that do not apply.
            if !first.is_empty() && 2 * first.len() >= all {
                found.push((rule, first));
                return false;
            }
        }
        true
    });
    found
}

fn first_tokens(chart: &Chart, places: Vec<u32>) -> Vec<u16> {
    let mut kinds = Vec::new();
    chart.leading(places, &mut |symbol| {
        if let Symbol::Token(kind) = symbol
            && !kinds.contains(&kind)
        {
            kinds.push(kind);
        }
        true
    });
    kinds
}

/// The noun, without its article, of the construct that has just ended and that this kind would follow.
pub fn ended<'t>(chart: &Chart<'t>, kind: u16) -> Option<&'t str> {
    let outline = chart.outline;
    let has_ended = |rule| chart.kernel().any(|item| outline.symbol(item.at) == Symbol::End(rule));
    let (mut sure, mut possible) = (Vec::new(), Vec::new());
    for item in chart.kernel().filter(|item| outline.symbol(item.at) == Symbol::Token(kind)) {
        // Looks back over what was left empty, and into groups and repetitions.
        let (mut places, mut next) = (vec![item.at], 0);
        while let Some(&after) = places.get(next).filter(|_| next < 64) {
            next += 1;
            match after.checked_sub(1).map(|at| outline.symbol(at)) {
                Some(Symbol::Help(_)) => places.push(after - 1),
                Some(Symbol::Rule(rule)) if !has_ended(rule) => {
                    places.extend(outline.has(rule, NULLABLE).then_some(after - 1));
                }
                Some(Symbol::Rule(rule)) if outline.noun(rule).is_empty() => {
                    for end in chart.kernel() {
                        if outline.symbol(end.at) == Symbol::End(rule) && !places.contains(&end.at)
                        {
                            places.push(end.at);
                        }
                    }
                }
                Some(Symbol::Rule(rule)) => {
                    let nouns = if item.origin == UNKNOWN { &mut possible } else { &mut sure };
                    add(nouns, outline.noun(rule));
                }
                _ => {}
            }
        }
    }
    let nouns = if sure.is_empty() { possible } else { sure };
    let noun = match nouns[..] {
        [only] => only,
        _ => nouns.into_iter().find(|&noun| noun == "an expression")?,
    };
    ["a ", "an ", "the "].into_iter().find_map(|article| noun.strip_prefix(article))
}

/// The `#[help]` of an element that could stand here. One that starts with the missing kind comes first,
/// and then one in a construct that has begun. Also tells whether it starts with that kind.
pub fn help<'t>(
    chart: &Chart<'t>,
    expected: &[u16],
    missing: Option<u16>,
) -> Option<(&'t str, bool)> {
    let rated = chart.items.iter().rev().filter_map(|item| {
        let Symbol::Help(text) = chart.outline.symbol(item.at) else { return None };
        let first = first_tokens(chart, vec![item.at]);
        let is_missing = missing.is_some_and(|kind| first.contains(&kind));
        let applies = first.is_empty() || first.iter().any(|kind| expected.contains(kind));
        applies
            .then_some(((is_missing, item.origin != chart.position, item.origin != UNKNOWN), text))
    });
    rated
        .max_by_key(|it| it.0)
        .map(|((is_missing, ..), text)| (chart.outline.texts[text as usize], is_missing))
}

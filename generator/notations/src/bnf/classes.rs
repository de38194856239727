//! Classes such as `[a-z]` in a course grammar, where each member is a terminal.

use std::ops::RangeInclusive;

const LONGEST: usize = 200;
/// A class with more members than this is cut down to printable ASCII.
const MOST_MEMBERS: usize = 256;

/// The bytes of a first class that cannot be taken for an option.
pub fn certain_length(text: &str) -> Option<usize> {
    if text.starts_with('#') {
        return code(text).map(|(_, rest)| text.len() - rest.len());
    }
    let class = &text[..length(text)?];
    let ranges = ranges(class);
    let is_range = |it: &RangeInclusive<char>| {
        let kind = |c: &char| (c.is_lowercase(), c.is_uppercase(), c.is_numeric());
        it.start() < it.end() && it.start().is_alphanumeric() && kind(it.start()) == kind(it.end())
    };
    let letters = ranges.iter().filter(|it| it.start() == it.end() && it.start().is_alphabetic());
    let has_range = ranges.iter().any(is_range) && letters.count() < 3 && !class.contains(' ');
    // `[eE]`
    let has_both_cases = |c: &u8| c.is_ascii_alphabetic() && class.as_bytes().contains(&(c ^ 32));
    let is_any_case = class.as_bytes()[1..class.len() - 1].iter().all(has_both_cases);
    (is_any_case
        || class.starts_with("[^") && !class.starts_with("[^ ")
        || class.contains("#x")
        || has_range)
        .then_some(class.len())
}

/// The bytes of the square brackets that `text` starts with, if they close on their line.
pub fn length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[')?.char_indices().take(LONGEST);
    let (end, _) = inside.take_while(|&(_, c)| c != '\n').find(|&(_, c)| c == ']')?;
    (end > 0).then_some(end + 2)
}

/// The characters that are no white space, and whether some were left out.
pub fn members(class: &str) -> (Vec<char>, bool) {
    let (ranges, is_negated) = (ranges(class), class.starts_with("[^"));
    let mut all: Vec<_> = ranges.iter().cloned().flatten().take(MOST_MEMBERS + 1).collect();
    let is_cut = is_negated || all.len() > MOST_MEMBERS;
    if is_cut {
        all =
            ('!'..='~').filter(|c| ranges.iter().any(|it| it.contains(c)) != is_negated).collect();
    }
    all.sort_unstable();
    all.dedup();
    all.retain(|c| !c.is_whitespace());
    (all, is_cut)
}

fn ranges(class: &str) -> Vec<RangeInclusive<char>> {
    let inside = class.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    let mut rest = inside.map_or(class, |it| it.strip_prefix('^').unwrap_or(it));
    let mut ranges = Vec::new();
    while let Some((low, after)) = character(rest) {
        let (high, after) = after.strip_prefix('-').and_then(character).unwrap_or((low, after));
        ranges.push(low..=high);
        rest = after;
    }
    ranges
}

fn character(text: &str) -> Option<(char, &str)> {
    let mut characters = text.chars();
    code(text).or_else(|| Some((characters.next()?, characters.as_str())))
}

fn code(text: &str) -> Option<(char, &str)> {
    let digits = text.strip_prefix("#x")?;
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    let number = u32::from_str_radix(&digits[..digits.len() - rest.len()], 16).ok()?;
    Some((char::from_u32(number)?, rest))
}

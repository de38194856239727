//! The items of a grammar in another notation, by the layout of its text alone. This serves where the
//! notation's reader has stopped at an error.

use super::text::Text;
use std::ops::Range;

/// An item starts with a name, on a line that is indented no further than any such line above it.
pub fn all(text: &Text) -> Vec<Range<usize>> {
    let (mut starts, mut least) = (Vec::new(), usize::MAX);
    for (start, line) in text.lines() {
        let indent = line.len() - line.trim_start().len();
        if indent <= least && past_number(line).starts_with(|c: char| c.is_alphabetic() || c == '<')
        {
            least = indent;
            starts.push(start);
        }
    }
    starts.push(text.string.len());
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The item before the one with this byte, then that one.
pub fn up_to(text: &Text, at: usize) -> Vec<Range<usize>> {
    let all = all(text);
    let next = all.partition_point(|it| it.start <= at);
    all[next.saturating_sub(2)..next].to_vec()
}

/// The bytes of the name that an item defines, if a sign such as `:` or `->` follows it.
pub fn head(text: &str, item: Range<usize>) -> Option<Range<usize>> {
    let rest = past_number(&text[item.clone()]);
    let rest = rest.strip_prefix("fragment ").map_or(rest, str::trim_start);
    let length = match rest.starts_with('<') {
        true => rest.lines().next()?.find('>')? + 1,
        false => name(rest).len(),
    };
    let after = rest[length..].trim_start();
    let start = item.end - rest.len();
    let has_sign = [":", "=", "->", "→"].iter().any(|sign| after.starts_with(sign));
    (has_sign && length > 0).then_some(start..start + length)
}

/// The name that a text starts with. It may be empty.
pub fn name(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c));
    text[..end.unwrap_or(text.len())].trim_end_matches(['-', '.'])
}

/// Past the blanks, and past the number of a W3C production, such as `[4a]`.
fn past_number(line: &str) -> &str {
    let line = line.trim_start();
    let is_number = |it: &str| {
        it.starts_with(|c: char| c.is_ascii_digit()) && it.chars().all(char::is_alphanumeric)
    };
    let numbered = line.strip_prefix('[').and_then(|it| it.split_once(']'));
    numbered.filter(|it| is_number(it.0)).map_or(line, |it| it.1.trim_start())
}

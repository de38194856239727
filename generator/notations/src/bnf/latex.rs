//! A grammar that is typeset in LaTeX in, the same in plain text out. Everything keeps its place.

use super::reading::Reading;
use super::spelling::{self, is_bar};
use std::ops::Range;

const ARROWS: [(&str, &str); 6] = [
    (r"\to", "->"),
    (r"\rightarrow", "->"),
    (r"\longrightarrow", "->"),
    (r"\Coloneqq", "::="),
    (r"\Rightarrow", "=>"),
    (r"\Longrightarrow", "=>"),
];
const BARS: [&str; 3] = [r"\mid", r"\vert", r"\textbar"];
const SPACES: [&str; 11] =
    [r"\,", r"\;", r"\:", r"\!", r"\ ", r"\\", r"\[", r"\]", r"\quad", r"\qquad", r"\nonumber"];
const FONTS: [&str; 11] = [
    r"\text", r"\texttt", r"\textbf", r"\textit", r"\textsf", r"\emph", r"\mathtt", r"\mathbf",
    r"\mathit", r"\mathrm", r"\mathsf",
];

/// A file is LaTeX if it spells its arrows or its bars only so.
pub fn plain(text: &str, reading: &mut Reading) -> String {
    let all = commands(text);
    let has = |wanted: &dyn Fn(&str) -> bool| all.iter().any(|it| wanted(&text[it.clone()]));
    let has_arrows =
        has(&|name| ARROWS.iter().any(|it| it.0 == name)) && spelling::find_arrow(text).is_none();
    let has_bars = has(&|name| BARS.contains(&name)) && !text.contains(is_bar);
    let mut plain = text.to_owned();
    if !has_arrows && !has_bars {
        return plain;
    }
    reading.remark("LaTeX's commands");
    for line in spelling::filled_lines(text) {
        let is_formula = line.text.starts_with('$') || line.text.contains(r"$\");
        for (at, mark) in line.text.match_indices(['$', '&']) {
            let (before, after) = (&line.text[..at], &line.text[at + 1..]);
            let is_sign = |it: &str| {
                it.starts_with(is_bar)
                    || it.starts_with("::=")
                    || ARROWS.iter().map(|it| it.0).chain(BARS).any(|sign| it.starts_with(sign))
            };
            let last = before.trim_end().rsplit([' ', '&']).next().unwrap_or_default();
            let aligns = last.is_empty() || is_sign(last) || is_sign(after.trim_start());
            if !before.ends_with(['\\', '\'', '"']) && if mark == "$" { is_formula } else { aligns }
            {
                spelling::blank(&mut plain, line.start + at..line.start + at + 1);
            }
        }
    }
    for Range { start, mut end } in all {
        let (name, rest) = (&text[start..end], &text[end..]);
        let argument = |rest: &str| {
            let mut inside = rest.strip_prefix('{')?.char_indices().take(80);
            let closes = |&(at, c): &(usize, char)| c == '}' && !rest[..=at].ends_with('\\');
            inside.find(closes).map(|(at, _)| at + 1)
        };
        let put = match name {
            _ if SPACES.contains(&name) => "",
            _ if BARS.contains(&name) || name == r"\|" => "|",
            r"\{" | r"\}" | r"\$" | r"\#" | r"\&" | r"\%" => &name[1..],
            r"\begin" | r"\end" => {
                while let Some(close) = argument(&text[end..]) {
                    end += close + 1;
                }
                ""
            }
            r"\langle" => {
                end += rest.len() - rest.trim_start_matches(' ').len();
                spelling::blank(&mut plain, start..end);
                plain.replace_range(end - 1..end, "<");
                continue;
            }
            r"\rangle" => {
                let first = text[..start].trim_end_matches(' ').len();
                spelling::blank(&mut plain, first..end);
                plain.replace_range(first..=first, ">");
                continue;
            }
            _ => match (ARROWS.iter().find(|it| it.0 == name), argument(rest)) {
                (Some((_, arrow)), _) => arrow,
                (_, Some(close)) if FONTS.contains(&name) => {
                    spelling::blank(&mut plain, end + close..end + close + 1);
                    end += 1;
                    ""
                }
                _ => continue,
            },
        };
        spelling::blank(&mut plain, start..end);
        plain.replace_range(start..start + put.len(), put);
    }
    plain
}

/// The place of each backslash with its word or its one mark, unless quotes stand around them.
fn commands(text: &str) -> Vec<Range<usize>> {
    let (mut all, mut from) = (Vec::new(), 0);
    while let Some(start) = text[from..].find('\\').map(|at| from + at) {
        let rest = &text[start + 1..];
        let word = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
        from = start + 1 + word.max(rest.starts_with(|c: char| c.is_ascii()).into());
        let is_quoted =
            |quote: char| text[..start].ends_with(quote) && text[from..].starts_with(quote);
        all.extend((!is_quoted('\'') && !is_quoted('"')).then_some(start..from));
    }
    all
}

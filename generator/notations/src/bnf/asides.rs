//! Lines among the rules that are no part of them become blanks: prose, derivations, and results such
//! as `FIRST(S) = {a}`. The note lists each by its number.

use super::arrows::{Opening, WEAK_ARROWS, opening};
use super::reading::Reading;
use super::spelling::{self, Piece, is_bar, is_blank};
use std::collections::HashSet;

const STEPS: [&str; 3] = ["=>", "⇒", "⟹"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aside {
    Prose,
    Derivation,
}

struct Line<'a> {
    piece: Piece<'a>,
    opening: Option<Opening<'a>>,
    number: usize,
    indent: usize,
    follows_blank: bool,
}

impl Line<'_> {
    fn has_bar(&self) -> bool {
        self.piece.first().is_some_and(is_bar)
    }

    fn steps(&self) -> usize {
        STEPS.iter().map(|it| self.piece.text.matches(it).count()).sum()
    }

    fn is_ended(&self) -> bool {
        self.piece.text.ends_with([';', '.'])
    }
}

/// What the lines that are surely rules say about the file.
struct Rules<'a> {
    arrow: &'static str,
    heads: HashSet<&'a str>,
    symbols: HashSet<&'a str>,
    characters: HashSet<char>,
    /// Whether most rules end in `;` or `.`.
    are_ended: bool,
}

pub fn blank(text: &mut String, reading: &mut Reading) {
    let lines = lines(text);
    let mut ranges = Vec::new();
    for line in lines.iter().filter(|it| it.piece.text == "%%") {
        reading.remark("`%%` skipped");
        ranges.push(line.piece.start..line.piece.end());
    }
    let lines = Vec::from_iter(lines.into_iter().filter(|it| it.piece.text != "%%"));
    let Some(rules) = Rules::new(&lines) else { return };
    let (mut asides, mut last, mut seen) = (Vec::new(), None, HashSet::new());
    // The last line of a rule, and the indent of that rule's first.
    let mut above: Option<(&Line, usize)> = None;
    for line in &lines {
        let is_derivation = rules.is_derivation(line, above, &seen, reading)
            || last == Some(Aside::Derivation)
                && STEPS.iter().any(|it| line.piece.text.starts_with(it));
        let is_prose = above.is_some_and(|above| rules.is_prose(line, above, last.is_some()));
        last = is_derivation.then_some(Aside::Derivation).or(is_prose.then_some(Aside::Prose));
        match (last, line.opening.filter(|it| rules.is_usual(it))) {
            (Some(aside), _) => {
                asides.push((aside, line.number));
                ranges.push(line.piece.start..line.piece.end());
            }
            (None, Some(opening)) => {
                let follows_prose = asides.last().is_some_and(|it: &(_, usize)| {
                    it.0 == Aside::Prose && above.is_some_and(|above| above.0.number < it.1)
                });
                if !seen.insert(opening.head.text) && follows_prose {
                    reading.warn(
                        opening.head.location(),
                        format!("this adds alternatives to the `{}` above", opening.head.text),
                        "give a second grammar a file of its own",
                    );
                }
                above = Some((line, line.indent));
            }
            (None, None) => above = above.map(|(_, indent)| (line, indent)),
        }
    }
    for (aside, name) in [(Aside::Prose, "prose"), (Aside::Derivation, "a derivation")] {
        let numbers = asides.iter().filter(|it| it.0 == aside).map(|it| it.1);
        reading.remark_skipped(&numbers.collect::<Vec<_>>(), name);
    }
    ranges.into_iter().for_each(|range| spelling::blank(text, range));
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut number, mut end) = (1, 0);
    let lines = spelling::filled_lines(text).map(|piece| {
        let gap = &text[std::mem::replace(&mut end, piece.end())..piece.start];
        let breaks = gap.matches('\n').count();
        number += breaks;
        let indent = gap.chars().rev().take_while(|&c| !spelling::is_line_end(c)).count();
        Line { piece, opening: opening(piece, false), number, indent, follows_blank: breaks > 1 }
    });
    lines.collect()
}

impl<'a> Rules<'a> {
    fn new(lines: &[Line<'a>]) -> Option<Self> {
        let arrows = || lines.iter().filter_map(|it| it.opening).map(|it| it.arrow);
        let strong = arrows().find(|it| !WEAK_ARROWS.contains(it));
        let count = |arrow: &&str| arrows().filter(|it| it == arrow).count();
        let mut rules = Self {
            arrow: strong.or(WEAK_ARROWS.into_iter().max_by_key(count))?,
            heads: HashSet::new(),
            symbols: HashSet::new(),
            characters: HashSet::new(),
            are_ended: false,
        };
        let (mut openings, mut ends) = (0, 0);
        for line in lines {
            let opening = line.opening.filter(|it| rules.is_usual(it));
            rules.heads.extend(opening.map(|it| it.head.text));
            openings += usize::from(opening.is_some());
            if opening.is_some() || line.has_bar() || line.piece.text.len() == 1 {
                rules.symbols.extend(line.piece.text.split(|c| is_blank(c) || is_bar(c)));
                rules.symbols.extend(line.piece.text.split(|c| !spelling::is_in_name(c)));
                rules.characters.extend(line.piece.text.chars());
                ends += usize::from(line.is_ended());
            }
        }
        rules.are_ended = 2 * ends >= openings;
        Some(rules)
    }

    fn is_usual(&self, opening: &Opening) -> bool {
        opening.arrow == self.arrow || !WEAK_ARROWS.contains(&opening.arrow)
    }

    /// `seen` holds the heads of the rules above.
    fn is_derivation(
        &self,
        line: &Line,
        above: Option<(&Line, usize)>,
        seen: &HashSet<&str>,
        reading: &mut Reading,
    ) -> bool {
        let steps = line.steps();
        if steps == 0 || line.has_bar() || spelling::find_arrow(line.piece.text).is_some() {
            return false;
        }
        let is_step = |arrow: &str| STEPS.iter().any(|it| arrow.ends_with(it));
        let is_apart = line.follows_blank || above.is_none_or(|it| line.indent <= it.1);
        let is_open = self.are_ended && above.is_some_and(|it| !it.0.is_ended());
        let Some(Opening { head, body, .. }) = line.opening.filter(|it| is_step(it.arrow)) else {
            // `a T b => a d b`, or `Leftmost: S => a`.
            let is_rule = line.opening.is_some_and(|it| it.arrow == self.arrow);
            let is_quoted = line.piece.text.contains(['"', '|']) || line.piece.text.contains("'=>");
            return is_apart && !is_open && !is_rule && !is_quoted && !is_step(self.arrow);
        };
        let is_long = steps > 1 || body.text.starts_with(['*', '+', '^', '∗', '_']);
        if is_step(self.arrow) {
            return steps > 1 && line.follows_blank && seen.contains(head.text);
        } else if !self.heads.contains(head.text) || body.text.contains(is_bar) {
            return false;
        } else if !is_long && !line.follows_blank {
            reading.warn(
                line.piece.location(),
                "this line is read as a production, though it could be a derivation",
                format!("write `{}` if it is a production, or start it with `#`", self.arrow),
            );
        }
        is_long || line.follows_blank
    }

    fn is_prose(&self, line: &Line, (above, indent): (&Line, usize), follows_aside: bool) -> bool {
        let (text, is_indented) = (line.piece.text, line.indent > indent);
        let names_start = text.get(..5).is_some_and(|it| it.eq_ignore_ascii_case("start"));
        if line.has_bar() || names_start || spelling::find_arrow(text).is_some() {
            return false;
        } else if let Some(Opening { head, arrow, .. }) = line.opening {
            let is_named = self.symbols.contains(head.text)
                || spelling::is_capital(head.text)
                    && head.text.chars().all(|c| self.characters.contains(&c));
            let is_foreign = !WEAK_ARROWS.contains(&self.arrow) || head.text.contains('(');
            return ["=", ":"].contains(&arrow)
                && is_foreign
                && !is_named
                && !head.text.starts_with('<')
                && (!is_indented || follows_aside || line.follows_blank);
        }
        let is_open = above.piece.text.ends_with(|c| is_bar(c) || c == ',')
            || above.opening.is_some_and(|it| it.body.text.is_empty()) && !line.follows_blank
            || self.are_ended && !above.is_ended();
        // A rule whose name has several words, a head above its arrow, or the end of a rule.
        let is_rule = self.arrow == "=" && text.contains('=')
            || WEAK_ARROWS.iter().any(|it| text.starts_with(it))
            || text.ends_with(';')
            || text.ends_with(" .")
            || text.contains(is_bar);
        let words = Vec::from_iter(text.split_whitespace());
        let is_foreign = |word: &&&str| {
            let word = word.trim_end_matches([',', '.', ':', '!', '?']);
            word.len() > 1 && word.chars().all(char::is_alphabetic) && !self.symbols.contains(word)
        };
        let foreign = words.iter().filter(is_foreign).count();
        let starts_with_head = words.first().is_some_and(|it| self.heads.contains(it));
        let is_sentence = foreign > 2 && text.ends_with(['.', '?', '!', ':']);
        let is_wordy = foreign > 1 && 2 * foreign >= words.len() && !starts_with_head;
        let is_capitalised = text.starts_with(char::is_uppercase);
        !is_rule
            && if follows_aside {
                is_indented || is_sentence || is_wordy
            } else if is_indented {
                !is_open && is_capitalised && (is_sentence || is_wordy && line.follows_blank)
            } else {
                !is_open && (is_sentence || is_wordy)
            }
    }
}

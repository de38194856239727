//! Finds the lexer rules that can be literals, which are quicker to match and read better in messages.
//!
//! Of two matches of one length ANTLR takes the earlier rule, where foresee takes the literal. So a
//! rule that an earlier one may beat stays a regular expression.

use super::file::LexerRule;
use crate::expr::{Expr, Kind};
use crate::hash::{Map, Set};
use crate::regex::{cases, has_cases};

/// The places in a literal are the bits of a `u128`.
const LONGEST: usize = 127;
/// For one question about one rule. Past it, the answer is the safe one.
const MOST_STEPS: usize = 5_000;

pub struct Literals {
    pub ignore_case: bool,
    /// One for each rule.
    pub texts: Vec<Option<String>>,
}

#[derive(Default)]
struct Spelling {
    text: String,
    has_exact_letter: bool,
    has_either_letter: bool,
}

pub fn find(rules: &[LexerRule]) -> Literals {
    let bodies = rules.iter().map(|rule| (rule.name.text.as_str(), &rule.body)).collect();
    let mut walker = Walker { bodies, steps: 0 };
    let spell = |rule: &LexerRule| {
        let mut spelling = Spelling::default();
        walker.steps = 0;
        walker.spell(&rule.body, &mut spelling).filter(|()| !rule.is_fragment)?;
        (1..=LONGEST).contains(&spelling.text.len()).then_some(spelling)
    };
    let spellings: Vec<_> = rules.iter().map(spell).collect();
    let count =
        |test: fn(&Spelling) -> bool| spellings.iter().flatten().filter(|it| test(it)).count();
    let ignore_case = count(|it| it.has_either_letter) > count(|it| it.has_exact_letter);

    let (mut texts, mut seen, mut patterns) = (Vec::new(), Set::default(), Vec::new());
    for (rule, spelling) in rules.iter().zip(spellings) {
        let mode = rule.mode.as_ref().map(|mode| mode.text.as_str());
        let fits =
            |it: &Spelling| if ignore_case { !it.has_exact_letter } else { !it.has_either_letter };
        let text = spelling.filter(fits).map(|it| it.text).filter(|text| {
            let either = |c: char| if ignore_case { cases(c) } else { [c, c] };
            let word: Vec<_> = text.chars().map(either).collect();
            let is_beaten = patterns.iter().any(|&(other_mode, body)| {
                walker.steps = 0;
                other_mode == mode && walker.ends(body, &word, 1) >> word.len() & 1 == 1
            });
            seen.insert((mode, word)) && !is_beaten
        });
        patterns.extend((text.is_none() && !rule.is_fragment).then_some((mode, &rule.body)));
        texts.push(text);
    }
    Literals { ignore_case, texts }
}

struct Walker<'a> {
    bodies: Map<&'a str, &'a Expr>,
    steps: usize,
}

impl Walker<'_> {
    /// Adds the one text that it matches, if it matches one. `[sS]` is an `s` in either case.
    fn spell(&mut self, expr: &Expr, spelling: &mut Spelling) -> Option<()> {
        self.steps += 1;
        let (text, any_case) = match &expr.kind {
            _ if self.steps > MOST_STEPS => return None,
            Kind::Name(name) => return self.spell(self.bodies.get(name.as_str())?, spelling),
            Kind::Sequence(parts) => {
                return parts.iter().try_for_each(|it| self.spell(it, spelling));
            }
            Kind::Text { text, any_case } => (text.clone(), *any_case),
            _ => match characters(expr)?[..] {
                [only] => (only.to_string(), false),
                [upper, lower] if cases(upper) == [lower, upper] => (lower.to_string(), true),
                _ => return None,
            },
        };
        let has_letter = text.chars().any(has_cases);
        spelling.has_exact_letter |= has_letter && !any_case;
        spelling.has_either_letter |= has_letter && any_case;
        spelling.text += &text;
        Some(())
    }

    /// The places in the word where a match from one of `starts` may end. It errs towards too many.
    fn ends(&mut self, expr: &Expr, word: &[[char; 2]], starts: u128) -> u128 {
        self.steps += 1;
        let step = |starts: u128, test: &dyn Fn(char) -> bool| {
            let fits = |&at: &usize| starts >> at & 1 == 1 && word[at].into_iter().any(test);
            (0..word.len()).filter(fits).fold(0, |ends, at| ends | 2 << at)
        };
        match &expr.kind {
            _ if starts == 0 => 0,
            _ if self.steps > MOST_STEPS => u128::MAX,
            Kind::Text { text, any_case } => text.chars().fold(starts, |starts, wanted| {
                step(starts, &|c| c == wanted || (*any_case && cases(wanted).contains(&c)))
            }),
            Kind::Set(set) if set.properties.is_empty() => step(starts, &|c| {
                set.ranges.iter().any(|&(first, last)| (first..=last).contains(&c.into()))
                    != set.is_negated
            }),
            Kind::Set(_) | Kind::Any => step(starts, &|_| true),
            Kind::Name(name) => match self.bodies.get(name.as_str()) {
                Some(body) => self.ends(body, word, starts),
                None => 0,
            },
            Kind::Sequence(parts) => {
                parts.iter().fold(starts, |at, part| self.ends(part, word, at))
            }
            Kind::Choice(parts) => {
                parts.iter().fold(0, |all, it| all | self.ends(it, word, starts))
            }
            Kind::Repeat { item, least, most, .. } => {
                let mut ends = self.ends(item, word, starts);
                let mut fresh = if most.is_none() { ends } else { 0 };
                while fresh != 0 {
                    fresh = self.ends(item, word, fresh) & !ends;
                    ends |= fresh;
                }
                if *least == 0 { ends | starts } else { ends }
            }
            _ => starts,
        }
    }
}

/// The characters of a choice among single ones, in order.
fn characters(expr: &Expr) -> Option<Vec<char>> {
    let mut all = Vec::new();
    for part in expr.in_choice() {
        match &part.kind {
            Kind::Text { text, any_case } => {
                let c = text.parse().ok()?;
                all.extend(if *any_case { cases(c) } else { [c, c] });
            }
            Kind::Set(set) if !set.is_negated && set.properties.is_empty() => {
                for &(first, last) in &set.ranges {
                    all.push(char::from_u32(first).filter(|_| first == last)?);
                }
            }
            _ => return None,
        }
    }
    all.sort_unstable();
    all.dedup();
    Some(all)
}

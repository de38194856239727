//! Random token patterns, and their longest matches by brute force.

use foresee_tests::Random;
use std::collections::BTreeSet;
use std::fmt::{self, Write};

/// Characters of each width, and one that no pattern names.
const CHARACTERS: [char; 7] = ['a', 'b', 'c', 'é', '€', '😀', '?'];

fn character(random: &mut Random, among: usize) -> char {
    CHARACTERS[random.below(among).min(random.below(among))]
}

/// A text with runs and repeats in it, so that loops and fallbacks go far.
pub fn text(random: &mut Random) -> String {
    let mut text = String::new();
    for _ in 0..random.below(6) {
        let piece: String = (0..=random.below(3)).map(|_| character(random, 7)).collect();
        text += &piece.repeat([1, 1, 1, 2, 3, 18][random.below(6)]);
    }
    text
}

pub enum Regex {
    Set { members: Vec<char>, is_negated: bool },
    Sequence(Box<Regex>, Box<Regex>),
    Choice(Box<Regex>, Box<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

impl Regex {
    fn random(random: &mut Random, depth: usize) -> Self {
        let shape = if depth == 0 { 0 } else { random.below(8) };
        let mut part = || Box::new(Self::random(random, depth - 1));
        match shape {
            0 => Self::Set {
                members: (0..=random.below(2)).map(|_| character(random, 6)).collect(),
                is_negated: random.below(4) == 0,
            },
            1..=3 => Self::Sequence(part(), part()),
            4 => Self::Choice(part(), part()),
            _ => {
                let counts = [(0, None), (1, None), (2, None), (0, Some(1)), (1, Some(3))];
                let (item, (least, most)) = (part(), counts[random.below(counts.len())]);
                Self::Repeat(item, least, most)
            }
        }
    }

    /// The ends of all matches that begin at one of `starts`.
    fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Set { members, is_negated } => {
                let step = |&at: &usize| {
                    let c = text[at..].chars().next()?;
                    (members.contains(&c) != *is_negated).then_some(at + c.len_utf8())
                };
                starts.iter().filter_map(step).collect()
            }
            Self::Sequence(first, second) => second.ends(text, &first.ends(text, starts)),
            Self::Choice(first, second) => &first.ends(text, starts) | &second.ends(text, starts),
            Self::Repeat(item, least, most) => {
                let mut newest = (0..*least).fold(starts.clone(), |at, _| item.ends(text, &at));
                let (mut all, mut count) = (newest.clone(), *least);
                while !newest.is_empty() && Some(count) != *most {
                    newest = &item.ends(text, &newest) - &all;
                    all.extend(&newest);
                    count += 1;
                }
                all
            }
        }
    }

    fn longest(&self, text: &str, start: usize) -> Option<usize> {
        self.ends(text, &BTreeSet::from([start])).pop_last()
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Set { members, is_negated } => {
                write!(f, "[{}{}]", if *is_negated { "^" } else { "" }, String::from_iter(members))
            }
            Self::Sequence(first, second) => write!(f, "{first}{second}"),
            Self::Choice(first, second) => write!(f, "({first}|{second})"),
            Self::Repeat(item, least, None) => write!(f, "({item}){{{least},}}"),
            Self::Repeat(item, least, Some(most)) => write!(f, "({item}){{{least},{most}}}"),
        }
    }
}

/// The regular expressions are declared first, as `R0`, `R1`…, and then the literals, as `L0`….
pub struct Patterns {
    regexes: Vec<Regex>,
    literals: BTreeSet<String>,
}

impl Patterns {
    pub fn random(random: &mut Random) -> Self {
        let (count, mut regexes) = (1 + random.below(3), Vec::new());
        while regexes.len() < count {
            let regex = Regex::random(random, 3);
            if regex.longest("", 0).is_none()
                && !regexes.iter().any(|it| format!("{it}") == format!("{regex}"))
            {
                regexes.push(regex);
            }
        }
        let count = random.below(5);
        let mut literal = || (0..=random.below(4)).map(|_| character(random, 5)).collect();
        Self { regexes, literals: (0..count).map(|_| literal()).collect() }
    }

    pub fn grammar(&self) -> String {
        let mut grammar = String::from("#![tree] pub nothing = ();\n");
        for (index, regex) in self.regexes.iter().enumerate() {
            writeln!(grammar, "#[allow(unused)] token R{index} = r\"{regex}\";").unwrap();
        }
        for (index, literal) in self.literals.iter().enumerate() {
            writeln!(grammar, "#[allow(unused)] token L{index} = \"{literal}\";").unwrap();
        }
        grammar
    }

    /// The name and the end of the token at `start`.
    pub fn winner(&self, text: &str, start: usize) -> Option<(String, usize)> {
        let literals = self
            .literals
            .iter()
            .enumerate()
            .filter(|(_, literal)| text[start..].starts_with(*literal));
        let literals =
            literals.map(|(index, literal)| (format!("L{index}"), start + literal.len()));
        let regexes = (self.regexes.iter().enumerate())
            .filter_map(|(index, regex)| Some((format!("R{index}"), regex.longest(text, start)?)));
        literals.chain(regexes).min_by_key(|&(_, end)| std::cmp::Reverse(end))
    }
}

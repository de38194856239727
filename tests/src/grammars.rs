//! Small random grammars. Rules are `r0`, `r1` and so on, `r0` is the entry point, and the tokens are
//! `a`, `b` and `c`.

use crate::Random;

pub const TOKENS: [char; 3] = ['a', 'b', 'c'];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cfg {
    /// The alternatives of each rule.
    pub rules: Vec<Vec<Vec<Element>>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Element {
    Token(char),
    Rule(usize),
    /// The alternatives are all one token, or all one rule with perhaps a token before it.
    Group(Vec<Vec<Element>>),
    Optional(Box<Element>),
    Repeat {
        item: Box<Element>,
        separator: Option<char>,
        at_least_one: bool,
    },
}

impl Cfg {
    /// Two to four rules of tokens and rules alone, empty alternatives included. Every rule is
    /// reachable and derives some text.
    pub fn random(random: &mut Random) -> Self {
        Self::draw(random, atom)
    }

    /// The same, with groups, options and repetition.
    pub fn random_extended(random: &mut Random) -> Self {
        Self::draw(random, extended)
    }

    /// One of either sort.
    pub fn from_seed(seed: u64) -> Self {
        let mut random = Random::new(seed);
        if random.below(2) == 0 {
            Self::random(&mut random)
        } else {
            Self::random_extended(&mut random)
        }
    }

    /// One of either sort, with most calls in `(` and `)`, alternatives that differ only at their end,
    /// and now and then a bracket on its own.
    pub fn with_brackets(seed: u64) -> Self {
        let (mut grammar, mut random) = (Self::from_seed(seed), Random::new(seed));
        for rule in &mut grammar.rules {
            for elements in &mut *rule {
                let wrap = |element: Element| match (&element, random.below(24)) {
                    (Element::Token(_), 0) => vec![Element::Token('(')],
                    (Element::Token(_), 1) => vec![Element::Token(')')],
                    (Element::Token(_), _) | (_, 0..8) => vec![element],
                    _ => vec![Element::Token('('), element, Element::Token(')')],
                };
                *elements = std::mem::take(elements).into_iter().flat_map(wrap).collect();
            }
            let mut twin = rule[random.below(rule.len())].clone();
            twin.push(Element::Token(token(&mut random)));
            rule.insert(random.below(rule.len() + 1), twin);
        }
        grammar
    }

    /// For an even seed, [`Cfg::from_seed`]. For an odd one, two copies of that grammar's first rule, which
    /// only the second token after them tells apart. With one token of lookahead, their markers are delayed.
    pub fn with_twins(seed: u64) -> Self {
        let mut grammar = Self::from_seed(seed);
        if seed % 2 == 1 {
            let (count, first) = (grammar.rules.len(), grammar.rules[0].clone());
            grammar.rules.extend([first.clone(), first]);
            let twin =
                |rule, last| vec![Element::Rule(rule), Element::Token('('), Element::Token(last)];
            grammar.rules[0] = vec![twin(count, 'a'), twin(count + 1, 'b')];
        }
        grammar
    }

    /// The text of a random derivation, unless that takes more than this many steps.
    pub fn sentence(&self, random: &mut Random, steps: usize) -> Option<String> {
        let (plain, mut text, mut pending) = (self.plain(), String::new(), vec![Element::Rule(0)]);
        for _ in 0..steps {
            match pending.pop() {
                Some(Element::Token(token)) => text.push(token),
                Some(call) => {
                    let rule = &plain.rules[call.rule()?];
                    pending.extend(rule[random.below(rule.len())].iter().rev().cloned());
                }
                None => return Some(text),
            }
        }
        None
    }

    fn draw(random: &mut Random, element: fn(&mut Random, usize) -> Element) -> Self {
        loop {
            let count = 2 + random.below(3);
            let alternative = |random: &mut Random| {
                (0..[0, 1, 1, 2, 2, 2, 3, 3][random.below(8)])
                    .map(|_| element(random, count))
                    .collect()
            };
            let rules = (0..count)
                .map(|_| (0..=random.below(3)).map(|_| alternative(random)).collect())
                .collect();
            let grammar = Self { rules };
            if grammar.plain().is_reduced() {
                return grammar;
            }
        }
    }

    /// The same derivations by tokens and rules alone. The rules that this adds come last.
    pub fn plain(&self) -> Self {
        let mut plain = self.clone();
        for (at, rule) in self.rules.iter().enumerate() {
            plain.rules[at] = plain.flatten_all(rule);
        }
        plain
    }

    fn flatten_all(&mut self, alternatives: &[Vec<Element>]) -> Vec<Vec<Element>> {
        alternatives
            .iter()
            .map(|elements| elements.iter().map(|element| self.flatten(element)).collect())
            .collect()
    }

    fn flatten(&mut self, element: &Element) -> Element {
        let alternatives = match element {
            Element::Token(_) | Element::Rule(_) => return element.clone(),
            Element::Group(alternatives) => self.flatten_all(alternatives),
            Element::Optional(inner) => vec![vec![self.flatten(inner)], Vec::new()],
            Element::Repeat { item, separator, at_least_one: false } => {
                let some = Element::Repeat {
                    item: item.clone(),
                    separator: *separator,
                    at_least_one: true,
                };
                vec![vec![self.flatten(&some)], Vec::new()]
            }
            Element::Repeat { item, separator, at_least_one: true } => {
                let item = self.flatten(item);
                let more = [
                    Some(item.clone()),
                    separator.map(Element::Token),
                    Some(Element::Rule(self.rules.len())),
                ];
                vec![vec![item], more.into_iter().flatten().collect()]
            }
        };
        self.rules.push(alternatives);
        Element::Rule(self.rules.len() - 1)
    }

    fn is_reduced(&self) -> bool {
        let count = self.rules.len();
        let (mut productive, mut reached) = (vec![false; count], vec![false; count]);
        reached[0] = true;
        for _ in 0..count {
            for (at, rule) in self.rules.iter().enumerate() {
                let callees = |elements: &[Element]| {
                    elements.iter().filter_map(Element::rule).collect::<Vec<_>>()
                };
                productive[at] = rule
                    .iter()
                    .any(|elements| callees(elements).iter().all(|&callee| productive[callee]));
                for callee in rule.iter().flat_map(|elements| callees(elements)) {
                    reached[callee] |= reached[at];
                }
            }
        }
        productive.iter().chain(&reached).all(|&holds| holds)
    }

    /// The grammar in foresee's language, with no types or actions. Blanks are skipped.
    pub fn source(&self) -> String {
        self.source_with("", |_, _, elements| {
            if elements.is_empty() { "()".to_owned() } else { spell_all(elements) }
        })
    }

    /// The same, with this type on each rule and each alternative spelled by the caller.
    pub fn source_with(
        &self,
        ty: &str,
        alternative: impl Fn(usize, usize, &[Element]) -> String,
    ) -> String {
        let rule = |(rule, alternatives): (usize, &Vec<Vec<Element>>)| {
            let spelled: Vec<_> = alternatives
                .iter()
                .enumerate()
                .map(|(index, elements)| alternative(rule, index, elements))
                .collect();
            format!("r{rule}{ty} = {};\n", spelled.join(" | "))
        };
        format!("skip \" \";\npub {}", self.rules.iter().enumerate().map(rule).collect::<String>())
    }
}

impl Element {
    pub fn rule(&self) -> Option<usize> {
        if let Self::Rule(rule) = self { Some(*rule) } else { None }
    }

    pub fn spell(&self) -> String {
        match self {
            Self::Token(token) => format!("\"{token}\""),
            Self::Rule(rule) => format!("r{rule}"),
            Self::Group(alternatives) => {
                format!(
                    "({})",
                    alternatives
                        .iter()
                        .map(|elements| spell_all(elements))
                        .collect::<Vec<_>>()
                        .join(" | ")
                )
            }
            Self::Optional(inner) => format!("{}?", inner.spell()),
            Self::Repeat { item, separator, at_least_one } => {
                let (item, sign) = (item.spell(), if *at_least_one { '+' } else { '*' });
                separator.map_or(format!("{item}{sign}"), |separator| {
                    format!("{item} {sign}{sign} \"{separator}\"")
                })
            }
        }
    }
}

fn spell_all(elements: &[Element]) -> String {
    elements.iter().map(Element::spell).collect::<Vec<_>>().join(" ")
}

fn token(random: &mut Random) -> char {
    TOKENS[random.below(TOKENS.len())]
}

fn atom(random: &mut Random, rules: usize) -> Element {
    if random.below(5) < 3 {
        Element::Token(token(random))
    } else {
        Element::Rule(random.below(rules))
    }
}

fn extended(random: &mut Random, rules: usize) -> Element {
    let call = |random: &mut Random| {
        let before = (random.below(2) == 0).then(|| Element::Token(token(random)));
        before.into_iter().chain([Element::Rule(random.below(rules))]).collect()
    };
    let item = match random.below(10) {
        0 => Element::Group((0..2).map(|_| vec![Element::Token(token(random))]).collect()),
        1 => Element::Group((0..=random.below(2)).map(|_| call(random)).collect()),
        _ => atom(random, rules),
    };
    match random.below(12) {
        0 => Element::Optional(item.into()),
        suffix @ 1..=2 => {
            let separator = (suffix == 2).then(|| token(random));
            Element::Repeat { item: item.into(), separator, at_least_one: random.below(2) == 0 }
        }
        _ => item,
    }
}

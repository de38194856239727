//! The first parse of an ordered grammar, by trying every way in order.

use crate::Random;
use crate::grammars::{self, Cfg};
use foresee::Node;
use std::collections::HashMap;

/// A [`Cfg`] that may also have `#[prefer]`, lazy suffixes, `&x`, `!x`, `EOF` and `ANY`.
#[derive(Clone, Debug)]
pub struct Ordered {
    rules: Vec<Vec<Alternative>>,
}

#[derive(Clone, Debug)]
struct Alternative {
    is_preferred: bool,
    /// Whether a predicate refuses it before `b`.
    has_predicate: bool,
    elements: Vec<Element>,
}

#[derive(Clone, Debug)]
enum Element {
    Token(char),
    Adjacent(char),
    Any,
    End,
    Rule(usize),
    Group(Vec<Alternative>),
    Ahead(Box<Element>, bool),
    Optional { item: Box<Element>, is_lazy: bool },
    Repeat { item: Box<Element>, separator: Option<char>, at_least_one: bool, is_lazy: bool },
}

/// Left recursion other than a rule that starts with itself, whose parses have no defined order.
#[derive(Debug)]
pub struct Unordered;

/// Where each parse ends, with its outline, the first parse first.
type Parses = Vec<(usize, Vec<String>)>;

impl Ordered {
    pub fn new(grammar: &Cfg) -> Self {
        Self::decorated(grammar, &mut |_| false)
    }

    pub fn random(grammar: &Cfg, random: &mut Random) -> Self {
        Self::decorated(grammar, &mut |odds| random.below(odds) == 0)
    }

    /// One with `~` and `ANY`, and perhaps predicates, but no `&x` or `!x`.
    pub fn with_readings(grammar: &Cfg, random: &mut Random, has_predicates: bool) -> Self {
        let mut ordered = Self::new(grammar);
        for alternative in ordered.rules.iter_mut().flatten() {
            let starts_with_call = matches!(alternative.elements[..], [Element::Rule(_), ..]);
            alternative.is_preferred = random.below(10) == 0;
            alternative.has_predicate = has_predicates && !starts_with_call && random.below(4) == 0;
            for element in &mut alternative.elements {
                match (&element, random.below(8)) {
                    (Element::Token(_), 0) => *element = Element::Any,
                    (Element::Token(token), 1) => *element = Element::Adjacent(*token),
                    _ => {}
                }
            }
        }
        ordered
    }

    /// [`Cfg::from_seed`], with more in it unless the seed [is plain](Self::is_plain).
    pub fn from_seed(seed: u64) -> Self {
        let (grammar, random) = (&Cfg::from_seed(seed), &mut Random::new(seed));
        if Self::is_plain(seed) { Self::new(grammar) } else { Self::random(grammar, random) }
    }

    fn decorated(grammar: &Cfg, one_in: &mut dyn FnMut(usize) -> bool) -> Self {
        Self { rules: grammar.rules.iter().map(|rule| alternatives(rule, one_in)).collect() }
    }

    pub fn is_plain(seed: u64) -> bool {
        seed.is_multiple_of(2)
    }

    pub fn source(&self) -> String {
        self.source_with(|_| String::new())
    }

    /// The same, with an action for each alternative of the rule with this number.
    pub fn source_with(&self, action: impl Fn(usize) -> String) -> String {
        let rule = |(at, rule): (usize, &Vec<_>)| {
            format!("r{at} = {};\n", spell_choice(rule, &action(at)))
        };
        let rules: String = self.rules.iter().enumerate().map(rule).collect();
        format!("#![allow(unused)] skip \" \"; token \"a\"; token \"b\"; token \"c\";\npub {rules}")
    }

    /// `r0(a r1() b)`, or `None` if the text is no sentence.
    pub fn first_parse(&self, text: &str) -> Result<Option<String>, Unordered> {
        self.first_parse_as(text, &text.replace(' ', ""), false)
    }

    /// The same where `a` may also be read as `c`. Reading it as itself comes first, from the left.
    pub fn first_reading(&self, text: &str) -> Result<Option<String>, Unordered> {
        let mut readings = vec![String::new()];
        for token in text.chars().filter(|&it| it != ' ') {
            let own = if token == 'a' { vec!['a', 'c'] } else { vec![token] };
            let longer = |before: &String| own.iter().map(|it| format!("{before}{it}")).collect();
            readings = readings.iter().flat_map::<Vec<_>, _>(longer).collect();
        }
        let mut parses = readings.iter().map(|reading| self.first_parse_as(text, reading, true));
        parses.find(|it| !matches!(it, Ok(None))).unwrap_or(Ok(None))
    }

    fn first_parse_as(
        &self,
        text: &str,
        reading: &str,
        has_keyword: bool,
    ) -> Result<Option<String>, Unordered> {
        let tokens = text.char_indices().filter(|it| it.1 != ' ');
        let mut search = Search {
            grammar: self,
            text: reading.as_bytes(),
            spelled: tokens.map(|(at, token)| (token, !text[..at].ends_with(' '))).collect(),
            has_keyword,
            open: Vec::new(),
            known: HashMap::new(),
        };
        let whole = search.rule(0, 0)?.into_iter().find(|(end, _)| *end == reading.len());
        Ok(whole.map(|(_, parts)| parts.concat()))
    }
}

/// A parser's tree, as [`Ordered::first_parse`] writes one. `number` gives the rule of a kind of node.
pub fn outline<T: Copy, R: Copy>(node: Node<T, R>, number: &dyn Fn(R) -> u32) -> String {
    let parts = node.elements().filter_map(|element| match element {
        foresee::Element::Node(inner) => Some(outline(inner, number)),
        foresee::Element::Token(token) => Some(token.text().to_owned()).filter(|it| it != " "),
        _ => unreachable!(),
    });
    format!("r{}({})", number(node.kind()), parts.collect::<Vec<_>>().join(" "))
}

fn alternatives(
    all: &[Vec<grammars::Element>],
    one_in: &mut dyn FnMut(usize) -> bool,
) -> Vec<Alternative> {
    let alternative = |elements: &Vec<grammars::Element>| {
        let mut elements: Vec<_> = elements.iter().map(|it| element(it, one_in)).collect();
        if !elements.is_empty() && one_in(6) {
            let at = if one_in(2) { 0 } else { elements.len() - 1 };
            elements[at] = Element::Ahead(elements[at].clone().into(), one_in(2));
        }
        elements.extend(one_in(20).then_some(Element::End));
        Alternative { is_preferred: one_in(6), has_predicate: false, elements }
    };
    all.iter().map(alternative).collect()
}

fn element(plain: &grammars::Element, one_in: &mut dyn FnMut(usize) -> bool) -> Element {
    match plain {
        grammars::Element::Token(_) if one_in(12) => Element::Any,
        grammars::Element::Token(token) => Element::Token(*token),
        grammars::Element::Rule(rule) => Element::Rule(*rule),
        grammars::Element::Group(inner) => Element::Group(alternatives(inner, one_in)),
        grammars::Element::Optional(item) => {
            Element::Optional { item: element(item, one_in).into(), is_lazy: one_in(2) }
        }
        &grammars::Element::Repeat { ref item, separator, at_least_one } => Element::Repeat {
            item: element(item, one_in).into(),
            separator,
            at_least_one,
            is_lazy: one_in(2),
        },
    }
}

fn spell_choice(alternatives: &[Alternative], action: &str) -> String {
    let spell_one = |Alternative { is_preferred, has_predicate, elements }: &Alternative| {
        let elements: Vec<_> = elements.iter().map(spell).collect();
        let attribute = if *is_preferred { "#[prefer] " } else { "" };
        let predicate = if *has_predicate { "#[when(next != \"b\")] " } else { "" };
        format!(
            "{attribute}{predicate}{}{action}",
            if elements.is_empty() { "()".to_owned() } else { elements.join(" ") }
        )
    };
    alternatives.iter().map(spell_one).collect::<Vec<_>>().join(" | ")
}

fn spell(element: &Element) -> String {
    let lazy = |is_lazy: &bool| if *is_lazy { "?" } else { "" };
    match element {
        Element::Token(token) => format!("\"{token}\""),
        Element::Adjacent(token) => format!("~\"{token}\""),
        Element::Any => "ANY".to_owned(),
        Element::End => "EOF".to_owned(),
        Element::Rule(rule) => format!("r{rule}"),
        Element::Group(alternatives) => format!("({})", spell_choice(alternatives, "")),
        Element::Ahead(item, is_wanted) => {
            format!("{}{}", if *is_wanted { '&' } else { '!' }, spell(item))
        }
        Element::Optional { item, is_lazy } => format!("{}?{}", spell(item), lazy(is_lazy)),
        Element::Repeat { item, separator, at_least_one, is_lazy } => {
            let (item, sign, lazy) =
                (spell(item), if *at_least_one { '+' } else { '*' }, lazy(is_lazy));
            separator.map_or(format!("{item}{sign}{lazy}"), |it| {
                format!("{item} {sign}{sign}{lazy} \"{it}\"")
            })
        }
    }
}

struct Search<'a> {
    grammar: &'a Ordered,
    /// What each token is read as.
    text: &'a [u8],
    /// Each token as it is written, and whether no blank stands before it.
    spelled: Vec<(char, bool)>,
    /// Whether `a` is a keyword, which `ANY` reads as a name.
    has_keyword: bool,
    /// The rules that are being tried, each with its start.
    open: Vec<(usize, usize)>,
    known: HashMap<(usize, usize), Parses>,
}

impl Search<'_> {
    /// A rule that starts with itself is a start, and then steps.
    fn rule(&mut self, rule: usize, at: usize) -> Result<Parses, Unordered> {
        if self.open.contains(&(rule, at)) {
            return Err(Unordered);
        } else if let Some(parses) = self.known.get(&(rule, at)) {
            return Ok(parses.clone());
        }
        self.open.push((rule, at));
        let is_step = |it: &&Alternative| matches!(it.elements[..], [Element::Rule(first), ..] if first == rule);
        let (steps, starts): (Vec<_>, Vec<_>) =
            in_order(&self.grammar.rules[rule]).partition(is_step);
        let (mut all, mut seen) = (Parses::new(), Vec::new());
        let is_before_b = self.text.get(at) == Some(&b'b');
        for start in starts.into_iter().filter(|it| !(it.has_predicate && is_before_b)) {
            for (end, parts) in self.sequence(&start.elements, (at, Vec::new()))? {
                all.extend(self.steps(rule, &steps, end, &parts, &mut seen)?);
            }
        }
        self.open.pop();
        Ok(self.known.entry((rule, at)).or_insert(firsts(all)).clone())
    }

    fn steps(
        &mut self,
        rule: usize,
        steps: &[&Alternative],
        at: usize,
        parts: &[String],
        seen: &mut Vec<usize>,
    ) -> Result<Parses, Unordered> {
        if !is_new(at, seen) {
            return Ok(Parses::new());
        }
        let (node, mut all) = (vec![format!("r{rule}({})", parts.join(" "))], Parses::new());
        for step in steps {
            for (end, parts) in self.sequence(&step.elements[1..], (at, node.clone()))? {
                all.extend(self.steps(rule, steps, end, &parts, seen)?);
            }
        }
        all.push((at, node));
        Ok(firsts(all))
    }

    fn sequence(
        &mut self,
        elements: &[Element],
        start: (usize, Vec<String>),
    ) -> Result<Parses, Unordered> {
        let mut all = vec![start];
        for element in elements {
            let mut longer = Parses::new();
            for (at, before) in all {
                let ways = self.element(element, at)?.into_iter();
                longer.extend(ways.map(|(end, parts)| (end, [&before[..], &parts].concat())));
            }
            all = firsts(longer);
        }
        Ok(all)
    }

    fn element(&mut self, element: &Element, at: usize) -> Result<Parses, Unordered> {
        let nothing = |holds: bool| Parses::from_iter(holds.then(|| (at, Vec::new())));
        let or_nothing = |some: Parses, is_lazy: bool| {
            if is_lazy { [nothing(true), some].concat() } else { [some, nothing(true)].concat() }
        };
        Ok(match element {
            Element::Token(token) | Element::Adjacent(token)
                if self.text.get(at) != Some(&(*token as u8)) =>
            {
                Vec::new()
            }
            Element::Adjacent(_) if !self.spelled[at].1 => Vec::new(),
            Element::Any if self.has_keyword && self.text.get(at) == Some(&b'a') => Vec::new(),
            Element::Token(_) | Element::Adjacent(_) | Element::Any => {
                Vec::from_iter(self.spelled.get(at).map(|it| (at + 1, vec![it.0.to_string()])))
            }
            Element::End => nothing(at == self.text.len()),
            Element::Rule(rule) => self.rule(*rule, at)?,
            Element::Group(alternatives) => {
                let each =
                    in_order(alternatives).map(|it| self.sequence(&it.elements, (at, Vec::new())));
                each.collect::<Result<Vec<_>, _>>()?.concat()
            }
            Element::Ahead(item, is_wanted) => {
                nothing(self.element(item, at)?.is_empty() != *is_wanted)
            }
            Element::Optional { item, is_lazy } => or_nothing(self.element(item, at)?, *is_lazy),
            &Element::Repeat { ref item, separator, at_least_one, is_lazy } => {
                let round = Vec::from_iter(
                    separator.map(Element::Token).into_iter().chain([(**item).clone()]),
                );
                let (mut some, mut seen) = (Parses::new(), Vec::new());
                for first in self.element(item, at)? {
                    some.extend(self.rounds(&round, first, is_lazy, &mut seen)?);
                }
                if at_least_one { some } else { or_nothing(some, is_lazy) }
            }
        })
    }

    fn rounds(
        &mut self,
        round: &[Element],
        so_far: (usize, Vec<String>),
        is_lazy: bool,
        seen: &mut Vec<usize>,
    ) -> Result<Parses, Unordered> {
        if !is_new(so_far.0, seen) {
            return Ok(Parses::new());
        }
        let mut all = Parses::new();
        for longer in self.sequence(round, so_far.clone())? {
            all.extend(self.rounds(round, longer, is_lazy, seen)?);
        }
        all.insert(if is_lazy { 0 } else { all.len() }, so_far);
        Ok(firsts(all))
    }
}

fn in_order(alternatives: &[Alternative]) -> impl Iterator<Item = &Alternative> {
    let those =
        |is_preferred| alternatives.iter().filter(move |it| it.is_preferred == is_preferred);
    those(true).chain(those(false))
}

/// Notes a place. A loop that came to one again would find the same ends, in exponential time.
fn is_new(at: usize, seen: &mut Vec<usize>) -> bool {
    !seen.contains(&at) && {
        seen.push(at);
        true
    }
}

/// What follows cannot tell two parses with one end apart, so the later can never be the first.
fn firsts(mut all: Parses) -> Parses {
    let mut ends = Vec::new();
    all.retain(|&(end, _)| is_new(end, &mut ends));
    all
}

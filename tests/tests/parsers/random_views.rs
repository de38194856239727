//! What views find, against what the derivation of a sentence put there, on seeded random grammars.

use foresee::__private::views;
use foresee::{Element, Node};
use foresee_generator::lower::{Grammar, KindId, TokenId};
use foresee_generator::{pipeline, syntax};
use foresee_tests::{Random, effort};
use foresee_workbench::interpreter::Interpreter;
use std::collections::BTreeMap;

const RULES: usize = 4;

enum Part {
    Literal(char),
    Token(char),
    Rule(usize),
    Group(Vec<Vec<Part>>),
    Optional(Box<Part>),
    Repeat(Box<Part>, Option<char>),
    Label(char, Box<Part>),
}

/// The odd ones are inline.
struct Rules(Vec<Vec<Vec<Part>>>);

struct Maker {
    random: Random,
    literals: std::ops::RangeFrom<char>,
}

impl Maker {
    fn letter(&mut self, of: &str) -> char {
        of.as_bytes()[self.random.below(of.len())].into()
    }

    /// A literal in front keeps most choices free of ambiguity.
    fn choice(&mut self, depth: usize, is_rule: bool) -> Vec<Vec<Part>> {
        let sequence = |maker: &mut Self| {
            let has_front = is_rule || maker.random.below(4) > 0;
            let front = has_front.then(|| Part::Literal(maker.literals.next().unwrap()));
            let count = maker.random.below(3) + usize::from(!has_front);
            front.into_iter().chain((0..count).map(|_| maker.element(depth))).collect()
        };
        (0..=self.random.below(2)).map(|_| sequence(self)).collect()
    }

    fn element(&mut self, depth: usize) -> Part {
        let primary = match self.random.below(if depth == 0 { 4 } else { 6 }) {
            0 => Part::Literal(self.literals.next().unwrap()),
            1 | 2 => Part::Token(self.letter("ABC")),
            3 => Part::Rule(self.random.below(RULES)),
            _ => Part::Group(self.choice(depth - 1, false)),
        };
        let suffixed = match self.random.below(8) {
            0 => Part::Optional(primary.into()),
            1 => Part::Repeat(primary.into(), None),
            2 => Part::Repeat(primary.into(), Some(self.letter("CS"))),
            _ => primary,
        };
        if self.random.below(3) == 0 {
            Part::Label(self.letter("xyz"), suffixed.into())
        } else {
            suffixed
        }
    }
}

fn spell_choice(choice: &[Vec<Part>]) -> String {
    let sequence = |parts: &Vec<Part>| parts.iter().map(spell).collect::<Vec<_>>().join(" ");
    choice.iter().map(sequence).collect::<Vec<_>>().join(" | ")
}

fn spell(part: &Part) -> String {
    match part {
        Part::Literal(text) => format!("\"{text}\""),
        Part::Token(name) => name.to_string(),
        Part::Rule(rule) => format!("r{rule}"),
        Part::Group(choice) => format!("({})", spell_choice(choice)),
        Part::Optional(item) => format!("{}?", spell(item)),
        Part::Repeat(item, None) => format!("{}*", spell(item)),
        Part::Repeat(item, Some(separator)) => format!("{} ** {separator}", spell(item)),
        Part::Label(label, item) => format!("{label}:{}", spell(item)),
    }
}

struct Child {
    /// What its method is named after; empty if it has none.
    method: String,
    /// Whether a label around it would take it.
    is_free: bool,
    children: Vec<Child>,
}

impl Rules {
    fn source(&self) -> String {
        let rules = self.0.iter().enumerate().map(|(id, choice)| {
            format!("{} r{id} = {};\n", ["pub", "#[inline]"][id % 2], spell_choice(choice))
        });
        let tokens = "ABCS".chars().map(|name| format!("token {name} = \"{name}\";"));
        ["#![views(v)]".to_owned()].into_iter().chain(tokens).chain(rules).collect()
    }

    fn choose(
        &self,
        choice: &[Vec<Part>],
        random: &mut Random,
        text: &mut String,
    ) -> Option<Vec<Child>> {
        let is_literal = |part: &Part| match part {
            Part::Label(_, item) => matches!(**item, Part::Literal(_)),
            _ => matches!(part, Part::Literal(_)),
        };
        let (parts, mut all) = (&choice[random.below(choice.len())], Vec::new());
        for part in parts {
            let is_punctuation = is_literal(part) && !parts.iter().all(is_literal);
            let children = self.derive(part, random, text)?.into_iter();
            all.extend(children.map(|it| Child { is_free: it.is_free && !is_punctuation, ..it }));
        }
        Some(all)
    }

    /// `None` once the text is too long.
    fn derive(&self, part: &Part, random: &mut Random, text: &mut String) -> Option<Vec<Child>> {
        let one = |method, is_free, children| vec![Child { method, is_free, children }];
        let mut all = Vec::new();
        match part {
            _ if text.len() > 200 => return None,
            &Part::Literal(letter) | &Part::Token(letter) => {
                text.push(letter);
                all = one(Some(letter).filter(char::is_ascii).into_iter().collect(), true, all);
            }
            Part::Rule(rule) if rule % 2 == 1 => all = self.choose(&self.0[*rule], random, text)?,
            Part::Rule(rule) => {
                all = one(format!("r{rule}"), true, self.choose(&self.0[*rule], random, text)?)
            }
            Part::Group(choice) => all = self.choose(choice, random, text)?,
            Part::Optional(_) if random.below(2) == 0 => {}
            Part::Optional(item) => all = self.derive(item, random, text)?,
            Part::Repeat(item, separator) => {
                for round in 0..random.below(3) {
                    if let Some(separator) = separator.filter(|_| round > 0) {
                        text.push(separator);
                        all.extend(one(separator.to_string(), false, Vec::new()));
                    }
                    all.extend(self.derive(item, random, text)?);
                }
            }
            Part::Label(label, item) => {
                all = self.derive(item, random, text)?;
                for child in all.iter_mut().filter(|it| it.is_free) {
                    (child.method, child.is_free) = (label.to_string(), false);
                }
            }
        }
        Some(all)
    }
}

/// Gives the number of children that it has compared.
fn compare(
    grammar: &Grammar,
    node: Node<TokenId, Option<KindId>>,
    expected: &[Child],
    context: &str,
) -> usize {
    let (mut wanted, mut found) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
    let mut count = expected.len();
    assert_eq!(node.elements().count(), count, "{context}");
    for (element, child) in node.elements().zip(expected).filter(|(_, it)| !it.method.is_empty()) {
        wanted.entry(&child.method).or_default().push(format!("{element:?}"));
        if let Element::Node(inner) = element {
            count += compare(grammar, inner, &child.children, context);
        }
    }
    for method in &grammar.views[node.kind().unwrap().index()].children {
        let number = method.tag.number();
        let name = match number.checked_sub(grammar.tokens.len()) {
            Some(label) => &grammar.labels[label],
            None if number > 0 => &grammar.tokens[number].written,
            None => &grammar[method.kinds[0]].name,
        };
        let has_its_type = |element: &Element<_, Option<KindId>>| match element {
            Element::Node(inner) => method.kinds.contains(&inner.kind().unwrap()),
            _ => method.has_tokens,
        };
        let all = views::elements(node, number as u16).filter(has_its_type);
        let all: Vec<_> = all.map(|element| format!("{element:?}")).collect();
        assert!(method.is_many || all.len() <= 1, "{name} in {context}");
        assert!(all.is_empty() || found.insert(name, all).is_none(), "{name} in {context}");
    }
    assert_eq!(found, wanted, "{context}");
    count
}

#[test]
fn each_method_gives_the_children_that_its_elements_derived() {
    let mut compared = 0;
    for seed in 0..effort(100) as u64 {
        let mut maker = Maker { random: Random::new(seed), literals: '一'.. };
        let rules = Rules((0..RULES).map(|_| maker.choice(2, true)).collect());
        let (source, mut diagnostics) = (rules.source(), Vec::new());
        let written = syntax::parse(source.parse().unwrap(), &mut diagnostics);
        let pipeline::Compiled { grammar, parser, lexer, .. } =
            pipeline::compile(&written, &mut diagnostics);
        let Some((parser, lexer)) = parser.zip(lexer) else { continue };
        let interpreter = Interpreter::new(&grammar, &parser, &lexer).unwrap();
        for _ in 0..20 {
            let mut text = String::new();
            let Some(expected) = rules.choose(&rules.0[0], &mut maker.random, &mut text) else {
                continue;
            };
            let (tree, errors) = interpreter.parse(0, &text).unwrap();
            assert!(errors.is_empty(), "{source}{text}");
            compared += compare(&grammar, tree.root(), &expected, &format!("{source}{text}"));
        }
    }
    assert!(compared > 1500, "only {compared} children");
}

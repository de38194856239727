//! Alternatives as text, broken into lines where they are long.

use foresee_generator::lower::snake_case;
use foresee_generator::syntax::{
    Alternative, Element, ElementKind, Grammar, Prefer, PreferKind, written_pattern,
};
use std::collections::{HashMap, HashSet};
use unicode_ident::{is_xid_continue, is_xid_start};

pub const WIDTH: usize = 100;

/// The new names of the rules whose own cannot stand in a `.foresee` file.
pub struct Names<'a>(HashMap<&'a str, String>);

impl<'a> Names<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let is_word = |it: &str| it.starts_with(is_xid_start) && it.chars().all(is_xid_continue);
        let tokens = grammar.tokens.iter().flat_map(|token| &token.name);
        let all =
            grammar.rules.iter().map(|rule| &rule.name).chain(tokens).map(|it| it.text.as_str());
        let mut taken: HashSet<_> = all.clone().chain(["error"]).map(str::to_owned).collect();
        let mut renamed = HashMap::new();
        for name in all.filter(|&name| !is_word(name) || name == "error" || name == "mut") {
            let joined =
                name.trim_matches(['<', '>']).replace(['-', ' '], "_").replace('\'', "_prime");
            let mut word = if is_word(&joined) { joined } else { snake_case(name) };
            while !taken.insert(word.clone()) {
                word.push('_');
            }
            renamed.insert(name, word);
        }
        Self(renamed)
    }

    pub fn of<'b>(&'b self, name: &'b str) -> &'b str {
        self.0.get(name).map_or(name, String::as_str)
    }

    pub fn flat(&self, alternative: &Alternative) -> String {
        let elements = alternative.elements.iter().map(|it| self.element(it, None));
        attributes(alternative) + &elements.collect::<Vec<_>>().join(" ")
    }

    /// Goes on with the last line of `text`, and starts further ones at `indent`.
    pub fn fill(&self, alternative: &Alternative, indent: usize, text: &mut String) {
        *text += &attributes(alternative);
        for (index, element) in alternative.elements.iter().enumerate() {
            let mut word = self.element(element, None);
            let width = word.chars().count() + 1;
            let column = text.rsplit('\n').next().unwrap_or_default().chars().count();
            if index > 0 && column + width < WIDTH {
                text.push(' ');
            } else if index > 0 {
                *text += &new_line(indent);
            }
            if indent + width > WIDTH {
                word = self.element(element, Some(indent));
            }
            *text += &word;
        }
    }

    /// With an indent, a group has a line for each alternative.
    fn element(&self, element: &Element, indent: Option<usize>) -> String {
        let inner = |item: &Element| self.element(item, indent);
        let text = match (&element.kind, indent) {
            (ElementKind::Name(name), _) => self.of(name).to_owned(),
            (ElementKind::Literal(text), _) => written_pattern(text, false),
            (ElementKind::Group(all), None) => {
                format!("({})", all.iter().map(|it| self.flat(it)).collect::<Vec<_>>().join(" | "))
            }
            (ElementKind::Group(all), Some(indent)) => {
                let mut text = "(".to_owned();
                let bar = if all.len() > 1 { "| " } else { "" };
                for alternative in all {
                    text += &(new_line(indent + 4) + bar);
                    self.fill(alternative, indent + 4 + bar.len(), &mut text);
                }
                text + &new_line(indent) + ")"
            }
            (ElementKind::Ahead { item, is_wanted }, _) => {
                format!("{}{}", if *is_wanted { '&' } else { '!' }, inner(item))
            }
            (ElementKind::Optional(item), _) => inner(item) + "?",
            (ElementKind::Repeat { item, separator: None, at_least_one, count }, _) => {
                let mark = if *at_least_one { "+" } else { "*" };
                inner(item) + &count.map_or(mark.to_owned(), |count| count.to_string())
            }
            _ => element.written(&[]),
        };
        let label = element.label.iter().map(|label| format!("{}:", label.name));
        let is_lazy = element.prefer.is_some_and(|it| it.kind == PreferKind::Lazy);
        preference(element.prefer)
            + &label.collect::<String>()
            + &text
            + if is_lazy { "?" } else { "" }
    }
}

fn attributes(alternative: &Alternative) -> String {
    let node = alternative.node.iter().map(|name| format!("#[node({})] ", name.text));
    let operator = alternative.operator.map(|it| format!("#[{}({})] ", it.fixity.name(), it.level));
    // Without the `()`, an attribute of the first element would be that of the alternative.
    let first = alternative.elements.first().and_then(|it| it.prefer?.attribute());
    let gap = first.map(|_| "() ".to_owned());
    node.chain(operator).chain([preference(alternative.prefer)]).chain(gap).collect()
}

fn preference(prefer: Option<Prefer>) -> String {
    prefer.and_then(Prefer::attribute).map(|it| format!("{it} ")).unwrap_or_default()
}

fn new_line(indent: usize) -> String {
    format!("\n{}", " ".repeat(indent))
}

//! The railroad diagram of a rule as it is written.

use foresee_generator::diagnostic::escape_controls;
use foresee_generator::syntax::{Alternative, Element, ElementKind, Rule};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};
use std::collections::HashMap;

type Track = Box<dyn Node>;

/// In pixels. A longer alternative goes on in a new row.
const WIDEST_ROW: i64 = 520;

pub struct Diagrams<'a> {
    /// The anchor of each rule on the page.
    pub anchors: HashMap<&'a str, String>,
}

impl Diagrams<'_> {
    pub fn svg(&self, rule: &Rule) -> String {
        let tracks: Vec<Track> =
            vec![Box::new(SimpleStart), self.choice(&rule.alternatives), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(tracks));
        // Its own size, which the style sheet scales down where there is less room.
        let width = diagram.width();
        diagram.attr("style".to_owned()).or_insert(format!("width: {:.2}rem", width as f64 / 16.0));
        diagram.to_string()
    }

    fn choice(&self, alternatives: &[Alternative]) -> Track {
        match alternatives {
            [only] => self.alternative(only),
            _ => Box::new(Choice::new(
                alternatives.iter().map(|each| self.alternative(each)).collect(),
            )),
        }
    }

    fn alternative(&self, alternative: &Alternative) -> Track {
        let elements = alternative.elements.iter().map(|element| self.element(element));
        let remark = remark(alternative).map(|text| Box::new(Comment::new(text)) as Track);
        let (mut rows, mut width) = (vec![Vec::new()], 0);
        for track in elements.chain(remark) {
            if width > 0 && width + track.width() > WIDEST_ROW {
                rows.push(Vec::new());
                width = 0;
            }
            width += track.width() + 10;
            rows.last_mut().expect("there is always a row").push(track);
        }
        match rows.len() {
            1 => Box::new(Sequence::new(rows.remove(0))),
            _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
        }
    }

    fn element(&self, element: &Element) -> Track {
        match &element.kind {
            ElementKind::Literal(text) => Box::new(Terminal::new(escape_controls(text))),
            ElementKind::Regex(pattern) => {
                Box::new(Terminal::new(format!("r\"{}\"", escape_controls(pattern))))
            }
            ElementKind::Name(name) => self.name(name),
            ElementKind::Apply { template, arguments } => {
                let arguments = arguments.iter().map(|argument| self.element(argument));
                Box::new(LabeledBox::new(
                    Sequence::new(arguments.collect()),
                    Comment::new(format!("{}<…>", template.text)),
                ))
            }
            ElementKind::Group(alternatives) => self.choice(alternatives),
            ElementKind::Empty | ElementKind::Unreadable => Box::new(Empty),
            ElementKind::Error => Box::new(Comment::new("error".to_owned())),
            ElementKind::Adjacent(token) => Box::new(Sequence::new(vec![
                Box::new(Comment::new("no space".to_owned())),
                self.element(token),
            ])),
            ElementKind::Ahead { item, is_wanted } => {
                let label = if *is_wanted { "only before" } else { "not before" };
                Box::new(LabeledBox::new(self.element(item), Comment::new(label.to_owned())))
            }
            ElementKind::Optional(inner) => Box::new(Optional::new(self.element(inner))),
            ElementKind::Repeat { item, separator, at_least_one, count } => {
                let back: Track = match (separator, count) {
                    (Some(separator), _) => self.element(separator),
                    (None, Some(count)) => Box::new(Comment::new(count.to_string())),
                    (None, None) => Box::new(Empty),
                };
                let repeat = Repeat::new(self.element(item), back);
                if *at_least_one { Box::new(repeat) } else { Box::new(Optional::new(repeat)) }
            }
        }
    }

    fn name(&self, name: &str) -> Track {
        match self.anchors.get(name) {
            Some(anchor) => {
                Box::new(Link::new(NonTerminal::new(name.to_owned()), format!("#{anchor}")))
            }
            None => Box::new(Terminal::new(name.to_owned())),
        }
    }
}

fn remark(alternative: &Alternative) -> Option<String> {
    let operator = alternative.operator.map(|it| format!("{} {}", it.fixity.name(), it.level));
    let predicate = alternative.predicate.as_ref().map(|_| "when".to_owned());
    let words: Vec<_> = operator
        .into_iter()
        .chain(alternative.prefer.map(|_| "prefer".to_owned()))
        .chain(predicate)
        .collect();
    (!words.is_empty()).then(|| words.join(", "))
}

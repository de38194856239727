//! Parts of a grammar as text, without actions.

use super::{Alternative, Count, Element, ElementKind, Fixity, Prefer, PreferKind};
use crate::collect::{CollectVec, PushAll};

/// The text to show for a template's parameter, by its name.
pub type Arguments<'a> = &'a [(&'a str, String)];

impl Fixity {
    pub const ALL: [Self; 5] =
        [Self::Left, Self::Right, Self::Nonassoc, Self::Prefix, Self::Postfix];

    /// The name of its attribute.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }
}

impl Prefer {
    /// How it is written, unless that is as a suffix.
    pub fn attribute(self) -> Option<&'static str> {
        match self.kind {
            PreferKind::Plain => Some("#[prefer]"),
            PreferKind::Always => Some("#[prefer(always)]"),
            PreferKind::Lazy => None,
        }
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self { least, most: None } => write!(f, "{{{least},}}"),
            Self { least, most: Some(most) } if most == least => write!(f, "{{{least}}}"),
            Self { least, most: Some(most) } => write!(f, "{{{least},{most}}}"),
        }
    }
}

impl Alternative {
    /// Its elements alone, without their labels.
    pub fn written(&self, arguments: Arguments) -> String {
        self.spelt(arguments, false)
    }

    fn spelt(&self, arguments: Arguments, has_labels: bool) -> String {
        let elements = self.elements.iter().map(|element| element.spelt(arguments, has_labels));
        if self.elements.is_empty() { "()".to_owned() } else { joined(elements, " ") }
    }

    pub fn written_with_attributes(&self, has_labels: bool) -> String {
        let mut parts = Vec::new();
        parts.push_all(self.node.as_ref().map(|name| format!("#[node({})]", name.text)));
        parts.push_all(self.operator.map(|op| format!("#[{}({})]", op.fixity.name(), op.level)));
        parts.push_all(self.prefer.and_then(Prefer::attribute).map(str::to_owned));
        parts.push_all(self.predicate.as_ref().map(|_| "#[when(…)]".to_owned()));
        for element in &self.elements {
            parts.push_all(element.prefer.and_then(Prefer::attribute).map(str::to_owned));
            parts.push(element.spelt(&[], has_labels));
        }
        parts.push_all(self.elements.is_empty().then(|| "()".to_owned()));
        parts.join(" ")
    }
}

impl Element {
    pub fn written(&self, arguments: Arguments) -> String {
        self.spelt(arguments, false)
    }

    fn spelt(&self, arguments: Arguments, has_labels: bool) -> String {
        let inner = |item: &Self| item.spelt(arguments, has_labels);
        let lazy = if self.prefer.is_some_and(|it| it.kind == PreferKind::Lazy) { "?" } else { "" };
        let text = match &self.kind {
            ElementKind::Literal(text) => written_pattern(text, false),
            ElementKind::Regex(text) => written_pattern(text, true),
            ElementKind::Name(name) => {
                let argument = arguments.iter().find(|(parameter, _)| parameter == name);
                argument.map_or(name, |(_, text)| text).clone()
            }
            ElementKind::Apply { template, arguments: given } => {
                let given = given.iter().map(inner);
                format!("{}<{}>", template.text, joined(given, ", "))
            }
            ElementKind::Group(alternatives) => {
                format!(
                    "({})",
                    joined(alternatives.iter().map(|a| a.spelt(arguments, has_labels)), " | ")
                )
            }
            ElementKind::Empty => "()".to_owned(),
            ElementKind::Error => "error".to_owned(),
            ElementKind::Unreadable => "…".to_owned(),
            ElementKind::Adjacent(token) => format!("~ {}", inner(token)),
            ElementKind::Ahead { item, is_wanted } => {
                format!("{}{}", if *is_wanted { '&' } else { '!' }, inner(item))
            }
            ElementKind::Optional(item) => format!("{}?{lazy}", inner(item)),
            ElementKind::Repeat { item, count: Some(count), .. } => {
                format!("{}{count}{lazy}", inner(item))
            }
            ElementKind::Repeat { item, separator, at_least_one, count: None } => {
                let (item, mark) = (inner(item), if *at_least_one { '+' } else { '*' });
                match separator {
                    Some(separator) => {
                        format!("{item} {mark}{mark}{lazy} {}", inner(separator))
                    }
                    None => format!("{item}{mark}{lazy}"),
                }
            }
        };
        match &self.label {
            Some(label) if has_labels => format!("{}:{text}", label.name),
            _ => text,
        }
    }
}

fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect_vec().join(between)
}

/// A literal or a regular expression, as Rust spells it.
pub fn written_pattern(text: &str, is_regex: bool) -> String {
    if !is_regex {
        return crate::spelling::bytes::spelling(text)
            .map_or_else(|| format!("{text:?}"), |it| format!("b\"{it}\""));
    }
    let hashes_after = |rest: &str| rest.len() - rest.trim_start_matches('#').len();
    let fence = text.split('"').skip(1).map(|rest| hashes_after(rest) + 1).max().unwrap_or(0);
    format!("r{0}\"{text}\"{0}", "#".repeat(fence))
}

/// The text, cut to a length that suits a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

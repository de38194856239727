//! JFLAP's files. Each character is a symbol, and in a grammar the capitals are the variables.

use super::heads::Heads;
use super::reading::Reading;
use super::recogniser;
use super::spelling::{self, Piece};
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{Element, ElementKind, Rule};
use roxmltree::Document;
pub use roxmltree::Node;

pub fn is_xml(text: &str) -> bool {
    let text = text.trim_start();
    let after_root = text.strip_prefix("<structure>").map(str::trim_start);
    text.starts_with("<?xml")
        || text.starts_with("<!--")
        || after_root.is_some_and(|it| it.starts_with('<'))
}

/// The document, if JFLAP calls its type `wanted`.
pub fn document<'a>(text: &'a str, wanted: &str) -> Result<Document<'a>, Diagnostic> {
    // The XML reader recurses, and JFLAP nests four deep.
    let mut depth = 0usize;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        let is_empty = tag.split('>').next().is_some_and(|tag| tag.ends_with('/'));
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!is_empty)
        };
        if depth > 64 {
            return Err(Diagnostic::error(
                Location::Whole,
                "this XML is nested too deeply for a JFLAP file",
            ));
        }
    }
    let document = Document::parse(text).map_err(|error| {
        Diagnostic::error(Location::Whole, format!("this is not valid XML: {error}"))
    })?;
    let root = document.root_element();
    let place = child(root, "type").map_or(Location::Whole, location);
    let error = |message: String| Diagnostic::error(place, message);
    match field(root, "type").trim() {
        kind if kind == wanted => Ok(document),
        "" => Err(error("this XML is no JFLAP file, as it has no `<type>`".to_owned())),
        "pda" => Err(error("this is an automaton, not a grammar".to_owned())
            .help("`foresee pda to-grammar` makes a grammar of it")),
        "grammar" => Err(error("this is a grammar, not an automaton".to_owned())
            .help("`foresee pda from` makes an automaton of it")),
        kind => Err(error(format!(
            "this JFLAP file holds a `{kind}`, and only `grammar` and `pda` are read"
        ))),
    }
}

pub fn child<'a, 'b>(node: Node<'a, 'b>, name: &str) -> Option<Node<'a, 'b>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// The text of a child, which is empty if there is none.
pub fn field<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    child(node, name).and_then(|child| child.text()).unwrap_or_default()
}

/// The characters of a child, without blanks and signs for the empty string.
pub fn symbols<'a>(node: Node<'a, '_>, name: &str) -> impl Iterator<Item = &'a str> {
    let characters = field(node, name).split_inclusive(|_| true);
    characters.filter(|it| !it.starts_with(spelling::is_blank) && !spelling::is_empty_word(it))
}

pub fn location(node: Node) -> Location {
    Location::Bytes { start: node.range().start, end: node.range().end }
}

pub(super) fn rules(text: &str, reading: &mut Reading) -> Result<Vec<Rule>, Diagnostic> {
    reading.kind = Some("a JFLAP grammar");
    let document = document(text, "grammar")?;
    let (mut heads, mut productions) = (Heads::default(), Vec::new());
    for production in document.descendants().filter(|node| node.has_tag_name("production")) {
        let [head] = symbols(production, "left").collect::<Vec<_>>()[..] else {
            return Err(Diagnostic::error(location(production), "the left side is not one symbol")
                .note("a rule of a context-free grammar has one symbol before its arrow"));
        };
        productions
            .push((heads.add(Piece { text: head, start: production.range().start }), production));
    }
    let mut rules: Vec<_> = heads.names.iter().cloned().map(recogniser::rule).collect();
    for (rule, production) in productions {
        let place = location(child(production, "right").unwrap_or(production));
        let mut elements = Vec::new();
        for symbol in
            symbols(production, "right").filter(|it| reading.options.empty.as_deref() != Some(it))
        {
            let name = Element::new(ElementKind::Name(symbol.to_owned()), place);
            if heads.find(symbol).is_none() && spelling::is_capital(symbol) {
                let message =
                    format!("the variable `{symbol}` has no production, so it derives nothing");
                reading.warn(place, message, "give it one, or write a terminal in lower case");
                let index = heads.add(Piece { text: symbol, start: production.range().start });
                rules.push(recogniser::rule(heads.names[index].clone()));
                rules[index].alternatives.push(recogniser::alternative(vec![name.clone()], place));
            }
            let is_rule = heads.find(symbol).is_some();
            elements.push(if is_rule {
                name
            } else {
                Element::new(ElementKind::Literal(symbol.to_owned()), place)
            });
        }
        rules[rule].alternatives.push(recogniser::alternative(elements, place));
    }
    Ok(rules)
}

//! `#![characters]`: makes a token of each class of characters that the rules never tell apart, and
//! spells every literal and class in those.

use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::hash::Map;
use crate::limits::MAX_TOKENS;
use crate::sorted;
use crate::syntax::{self, Alternative, Element, ElementKind, each_element};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The tokens that each character of a pattern may be, by its text and whether that is a regular
/// expression.
type Spellings = Map<(String, bool), Vec<Vec<ElementKind>>>;

/// `ANY` also matches the characters that no rule mentions.
const ANY: &str = "(?s:(?:.))";

pub fn cut(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) -> syntax::Grammar {
    let (mut grammar, mut rows) = (written.clone(), Map::default());
    let mut parts: Vec<ClassUnicode> = Vec::new();
    let has_own_any = written.rules.iter().any(|rule| rule.name.text == "ANY");
    for rule in &written.rules {
        each_element(&rule.alternatives, &mut |element| {
            let is_call = has_own_any && matches!(element.kind, ElementKind::Name(_));
            let is_new = |key: &_| !is_call && !rows.contains_key(key);
            let Some(key) = key(element).filter(is_new) else { return };
            let row = classes(&key.0, key.1, written.settings.ignore_case).unwrap_or_else(|| {
                let message = "with `#![characters]`, a pattern is a row of characters and classes";
                let error = Diagnostic::error(element.location, message);
                diagnostics.push(error.help("write choices and repetition in the rule"));
                Vec::new()
            });
            row.iter().for_each(|class| refine(&mut parts, class));
            rows.insert(key, row);
        });
    }
    if let Some(token) = written.tokens.first() {
        let error =
            Diagnostic::error(token.location, "`#![characters]` leaves no tokens to declare");
        diagnostics.push(error.help("write it as a rule"));
    }
    sorted::sort_by_key(&mut parts, |part| part.ranges()[0].start());
    let tokens = |class: &ClassUnicode| {
        parts.iter().filter(|part| holds(class, part)).map(token).collect_vec()
    };
    let spellings =
        rows.iter().map(|(key, row)| (key.clone(), row.iter().map(tokens).collect_vec())).collect();
    grammar.rules.iter_mut().for_each(|rule| spell_all(&mut rule.alternatives, &spellings));
    grammar.settings.ignore_case = false;
    grammar
}

fn key(element: &Element) -> Option<(String, bool)> {
    match &element.kind {
        ElementKind::Literal(text) => Some((text.clone(), false)),
        ElementKind::Regex(text) => Some((text.clone(), true)),
        ElementKind::Name(name) if name == "ANY" => Some((ANY.to_owned(), true)),
        _ => None,
    }
}

fn classes(text: &str, is_regex: bool, ignore_case: bool) -> Option<Vec<ClassUnicode>> {
    let flags = if ignore_case { "(?i)" } else { "" };
    let regex =
        if is_regex { text.to_owned() } else { flags.to_owned() + &regex_syntax::escape(text) };
    let hir = regex_syntax::parse(&regex).ok()?;
    let parts =
        if let HirKind::Concat(parts) = hir.kind() { parts } else { std::slice::from_ref(&hir) };
    let one = |c| ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    let mut row = Vec::new();
    for part in parts.iter().map(Hir::kind) {
        match part {
            HirKind::Literal(text) => row.push_all(str::from_utf8(&text.0).ok()?.chars().map(one)),
            HirKind::Class(Class::Unicode(class)) => row.push(class.clone()),
            HirKind::Class(Class::Bytes(class)) => row.push(class.to_unicode_class()?),
            _ => return None,
        }
    }
    row.iter().all(|class| !class.ranges().is_empty()).then_some(row)
}

/// Splits disjoint parts until the class is a union of some.
fn refine(parts: &mut Vec<ClassUnicode>, class: &ClassUnicode) {
    let mut rest = class.clone();
    for index in 0..parts.len().min(MAX_TOKENS) {
        let mut inside = parts[index].clone();
        inside.intersect(&rest);
        rest.difference(&inside);
        if !inside.ranges().is_empty() && inside != parts[index] {
            parts[index].difference(&inside);
            parts.push(inside);
        }
    }
    parts.push_all(Some(rest).filter(|rest| !rest.ranges().is_empty()));
}

fn holds(class: &ClassUnicode, part: &ClassUnicode) -> bool {
    let c = part.ranges()[0].start();
    class.iter().any(|range| (range.start()..=range.end()).contains(&c))
}

fn token(part: &ClassUnicode) -> ElementKind {
    let show = |c: char| match c {
        '!'..='~' => regex_syntax::escape(&c.to_string()),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    };
    let range = |it: &ClassUnicodeRange| match (it.start(), it.end()) {
        (first, last) if first == last => show(first),
        (first, last) => format!("{}-{}", show(first), show(last)),
    };
    match part.ranges() {
        [only] if only.start() == only.end() => ElementKind::Literal(only.start().to_string()),
        ranges => {
            ElementKind::Regex(format!("[{}]", ranges.iter().map(range).collect_vec().concat()))
        }
    }
}

fn spell_all(alternatives: &mut [Alternative], spellings: &Spellings) {
    for it in alternatives.iter_mut().concat_map(|it| &mut it.elements) {
        spell(it, spellings);
    }
}

fn spell(element: &mut Element, spellings: &Spellings) {
    if let Some(key) = key(element).filter(|key| spellings.contains_key(key)) {
        let location = element.location;
        let row = |kinds: Vec<ElementKind>| {
            let elements = kinds.into_iter().map(|kind| Element::new(kind, location));
            Alternative::new(elements.collect_vec(), location)
        };
        let choice = |tokens: &Vec<ElementKind>| match &tokens[..] {
            [only] => only.clone(),
            _ => ElementKind::Group(tokens.iter().map(|it| row(vec![it.clone()])).collect_vec()),
        };
        element.kind = match &spellings[&key][..] {
            [] => ElementKind::Unreadable,
            [only] => choice(only),
            several => ElementKind::Group(vec![row(several.iter().map(choice).collect_vec())]),
        };
        return;
    }
    match &mut element.kind {
        ElementKind::Group(alternatives) => spell_all(alternatives, spellings),
        ElementKind::Apply { arguments, .. } => {
            arguments.iter_mut().for_each(|it| spell(it, spellings))
        }
        ElementKind::Adjacent(item)
        | ElementKind::Optional(item)
        | ElementKind::Ahead { item, .. } => spell(item, spellings),
        ElementKind::Repeat { item, separator, .. } => {
            spell(item, spellings);
            separator.iter_mut().for_each(|it| spell(it, spellings));
        }
        _ => {}
    }
}

//! Words, whose kinds are settled, as alternatives.

use super::classes;
use super::heads::Heads;
use super::reading::Reading;
use super::recogniser;
use super::spelling::{self, Attribute};
use super::words::{Body, Kind, Word};
use crate::diagnostic::{Diagnostic, Location};
use crate::limits::MAX_GROUPS;
use crate::syntax::{Alternative, Element, ElementKind, Prefer, Rule};

/// The most times that `n * x` repeats a symbol, and the most characters in a range.
const MOST_COPIES: usize = 256;

pub fn rules(heads: &Heads, bodies: &[Body], reading: &mut Reading) -> Vec<Rule> {
    let mut rules: Vec<_> = heads.names.iter().cloned().map(recogniser::rule).collect();
    for Body { rule, words, end } in bodies {
        match (Parser { heads, rest: words, end: *end, reading }).whole() {
            Ok(alternatives) => rules[*rule].alternatives.extend(alternatives),
            Err(error) => reading.report(error),
        }
    }
    rules
}

struct Parser<'a, 'b, 'c> {
    heads: &'a Heads,
    rest: &'a [Word<'a>],
    end: usize,
    reading: &'b mut Reading<'c>,
}

impl<'a> Parser<'a, '_, '_> {
    fn whole(&mut self) -> Result<Vec<Alternative>, Diagnostic> {
        let alternatives = self.alternatives(0)?;
        self.rest
            .first()
            .map_or(Ok(alternatives), |it| Err(misplaced(it, "closes nothing that is open")))
    }

    fn take(&mut self, fits: impl Fn(&Word) -> bool) -> Option<&'a Word<'a>> {
        self.rest.first().filter(|word| fits(word))?;
        self.rest.split_off_first()
    }

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = vec![self.alternative(depth)?];
        while let Some(bar) = self.take(|word| word.kind == Kind::Bar) {
            match self.rest {
                [next, ..] if next.kind == Kind::Bar && bar.touches(next) => self.reading.warn(
                    bar.piece.location().to(next.piece.location()),
                    "`||` is two bars, with an empty alternative between them",
                    "for a terminal, write '||'",
                ),
                _ => {
                    let between = self.ellipsis(alternatives.last());
                    alternatives.extend(between.into_iter().flatten());
                }
            }
            alternatives.push(self.alternative(depth)?);
        }
        Ok(alternatives)
    }

    /// Takes the dots of `0 | … | 9` and their bar, and gives what they leave out.
    fn ellipsis(&mut self, first: Option<&Alternative>) -> Option<Vec<Alternative>> {
        let bar = self.rest.iter().take(4).position(|it| it.kind == Kind::Bar)?;
        let (dots, [_, last, ..]) = self.rest.split_at(bar) else { return None };
        let text: String = dots.iter().map(|it| it.piece.text).collect();
        let ([first], "..." | "…" | "..") = (&first?.elements[..], &*text) else { return None };
        let all = range(first, &self.symbol(last))?;
        self.reading.remark(format!("`{text}` as the characters between its neighbours"));
        self.rest = &self.rest[bar + 1..];
        Some(choices(&all[1..all.len() - 1], dots[0].piece.location()))
    }

    fn alternative(&mut self, depth: usize) -> Result<Alternative, Diagnostic> {
        let mut attributes = Vec::new();
        while let [word @ Word { kind: Kind::Attribute(attribute), .. }, rest @ ..] = self.rest {
            if depth > 0 && matches!(attribute, Attribute::Operator(..)) {
                return Err(misplaced(word, "cannot stand inside brackets"));
            }
            attributes.push((*attribute, word.piece.location()));
            self.rest = rest;
        }
        let (all, mut elements, mut empty) = (self.rest, Vec::new(), None);
        while let Some(word) = self.take(|word| !matches!(word.kind, Kind::Bar | Kind::Close)) {
            match word.kind {
                Kind::Empty if word.piece.text == "()" => {}
                Kind::Empty => empty = Some(word.piece),
                Kind::Attribute(Attribute::Prefer(kind)) => {
                    let wrong = || misplaced(word, "has to start its alternative");
                    let next = self.take(|it| it.kind != Kind::Bar).ok_or_else(wrong)?;
                    self.term(next, depth, &mut elements)?;
                    let last = elements.last_mut().filter(|it| {
                        matches!(it.kind, ElementKind::Optional(_) | ElementKind::Repeat { .. })
                    });
                    last.ok_or_else(wrong)?.prefer =
                        Some(Prefer { kind, location: word.piece.location() });
                }
                Kind::Infix if word.piece.text == "," => {}
                _ => self.term(word, depth, &mut elements)?,
            }
        }
        let own = &all[..all.len() - self.rest.len()];
        let is_short = |at: usize| own.get(at).is_some_and(|it| it.piece.text.chars().count() == 1);
        for (at, dots) in
            own.iter().enumerate().filter(|it| it.1.is_bare("...") || it.1.is_bare("…"))
        {
            if own.len() == 1 || at > 0 && is_short(at - 1) && is_short(at + 1) && own.len() == 3 {
                self.reading.warn(
                    dots.piece.location(),
                    format!(
                        "`{}` is read as a terminal, and stands for nothing else",
                        dots.piece.text
                    ),
                    "write a range as `0 | ... | 9`, and quotes around a terminal",
                );
            }
        }
        if let Some(word) = empty.filter(|_| !elements.is_empty()) {
            self.reading.warn(
                word.location(),
                format!("`{}` is the empty string, so it adds nothing here", word.text),
                format!("for a terminal, write {}", spelling::quote(word.text)),
            );
        }
        let start = all.first().map_or(self.end, |word| word.piece.start);
        let end = all[..all.len() - self.rest.len()].last().map_or(start, |word| word.piece.end());
        let alternative = recogniser::alternative(elements, Location::Bytes { start, end });
        Ok(recogniser::with_attributes(alternative, attributes))
    }

    fn term(
        &mut self,
        word: &Word,
        depth: usize,
        elements: &mut Vec<Element>,
    ) -> Result<(), Diagnostic> {
        let mut term = self.primary(word, depth)?;
        if let Some(infix) = self.take(|it| it.kind == Kind::Infix && it.piece.text != ",") {
            let next =
                self.take(|_| true).ok_or_else(|| misplaced(infix, "needs a symbol after it"))?;
            let (other, place) = (self.primary(next, depth)?, term.location);
            let place = place.to(other.location);
            let characters = match infix.piece.text {
                "*" => {
                    let count =
                        word.piece.text.parse().ok().filter(|&it| {
                            it <= MOST_COPIES && size(&other) * it <= 16 * MOST_COPIES
                        });
                    let count = count.ok_or_else(|| misplaced(word, "is too many repetitions"))?;
                    elements.extend(std::iter::repeat_n(other, count));
                    return Ok(());
                }
                "-" => difference(&term, &other).ok_or_else(|| {
                    misplaced(
                        infix,
                        "can only take characters from a list or a class of characters",
                    )
                    .note("a context-free grammar has no other exceptions")
                })?,
                _ => range(&term, &other)
                    .ok_or_else(|| misplaced(infix, "needs two characters, the lower first"))?,
            };
            term = Element::new(ElementKind::Group(choices(&characters, place)), place);
        }
        if let Some(suffix) = self.take(|word| word.kind == Kind::Suffix) {
            let place = term.location.to(suffix.piece.location());
            term = Element::new(repeated(term, suffix.piece.text), place);
        }
        elements.push(term);
        Ok(())
    }

    fn primary(&mut self, word: &Word, depth: usize) -> Result<Element, Diagnostic> {
        let (text, location) = (word.piece.text, word.piece.location());
        match &word.kind {
            Kind::Open if depth >= MAX_GROUPS / 2 => Err(misplaced(word, "is nested too deeply")),
            Kind::Open => {
                let alternatives = self.alternatives(depth + 1)?;
                let close = self.take(|it| it.piece.text == spelling::closer(text));
                let place = location
                    .to(close.ok_or_else(|| misplaced(word, "is never closed"))?.piece.location());
                let group = match &alternatives[..] {
                    [Alternative { elements, prefer: None, .. }]
                        if elements.len() == 1 && size(&elements[0]) == 1 =>
                    {
                        elements[0].clone()
                    }
                    _ => Element::new(ElementKind::Group(alternatives), place),
                };
                // `{ x }+` and ISO's `{ x }-` ask for one at least, and `{ x }*` says nothing new.
                let is_last = self
                    .rest
                    .get(1)
                    .is_none_or(|it| matches!(it.kind, Kind::Bar | Kind::Close | Kind::Infix));
                let mark = self.take(|it| {
                    text == "{"
                        && (it.kind == Kind::Suffix
                            || it.kind == Kind::Infix && it.piece.text == "-" && is_last)
                });
                Ok(match text {
                    "(" => group,
                    "[" => Element::new(repeated(group, "?"), place),
                    _ => Element::new(repeated(group, mark.map_or("*", |it| it.piece.text)), place),
                })
            }
            Kind::Class => {
                let (members, is_cut) = classes::members(text);
                if is_cut {
                    let help = "list the other characters that the input may hold";
                    self.reading.warn(
                        location,
                        "this class is read as its printable ASCII characters",
                        help,
                    );
                }
                if members.is_empty() {
                    return Err(misplaced(
                        word,
                        "holds nothing that an input can have, as white space is ignored",
                    ));
                }
                Ok(Element::new(ElementKind::Group(choices(&members, location)), location))
            }
            Kind::Quoted(text) if text.starts_with(spelling::is_blank) => {
                let message = "no input can hold this terminal, as white space is ignored";
                self.reading.report(Diagnostic::warning(location, message));
                Ok(self.symbol(word))
            }
            Kind::Bare | Kind::Quoted(_) => Ok(self.symbol(word)),
            Kind::Attribute(_) => Err(misplaced(word, "has to start its alternative")),
            _ => Err(misplaced(word, "needs a symbol before it")),
        }
    }

    fn symbol(&self, word: &Word) -> Element {
        let name = spelling::normalize(word.piece.text);
        let kind = match &word.kind {
            Kind::Quoted(text) => ElementKind::Literal(text.clone()),
            _ if self.heads.find(&name).is_some() => ElementKind::Name(name),
            _ => ElementKind::Literal(name),
        };
        Element::new(kind, word.piece.location())
    }
}

fn misplaced(word: &Word, fault: &str) -> Diagnostic {
    let text = word.piece.text;
    Diagnostic::error(word.piece.location(), format!("`{text}` {fault}"))
        .help(format!("for a terminal, write {}", spelling::quote(text)))
}

fn repeated(item: Element, suffix: &str) -> ElementKind {
    let item = Box::new(item);
    match suffix {
        "?" => ElementKind::Optional(item),
        _ => {
            ElementKind::Repeat { item, separator: None, count: None, at_least_one: suffix != "*" }
        }
    }
}

fn size(element: &Element) -> usize {
    match &element.kind {
        ElementKind::Group(alternatives) => {
            1 + alternatives.iter().flat_map(|it| &it.elements).map(size).sum::<usize>()
        }
        ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => 1 + size(item),
        _ => 1,
    }
}

fn choices(characters: &[char], location: Location) -> Vec<Alternative> {
    let literal = |c: &char| Element::new(ElementKind::Literal(c.to_string()), location);
    characters.iter().map(|c| recogniser::alternative(vec![literal(c)], location)).collect()
}

/// The characters that an element matches, if it matches nothing else.
fn characters(element: &Element) -> Option<Vec<char>> {
    match &element.kind {
        ElementKind::Literal(text) => text.parse().ok().map(|c| vec![c]),
        ElementKind::Group(alternatives) => {
            let one = |it: &Alternative| {
                characters(it.elements.first().filter(|_| it.elements.len() == 1)?)
            };
            Some(alternatives.iter().map(one).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

fn range(first: &Element, last: &Element) -> Option<Vec<char>> {
    let (&[first], &[last]) = (&characters(first)?[..], &characters(last)?[..]) else {
        return None;
    };
    let all: Vec<_> = (first..=last).take(MOST_COPIES + 1).collect();
    (first.is_alphanumeric() && (2..=MOST_COPIES).contains(&all.len())).then_some(all)
}

fn difference(all: &Element, without: &Element) -> Option<Vec<char>> {
    let (mut all, without) = (characters(all)?, characters(without)?);
    all.retain(|c| !without.contains(c));
    (!all.is_empty()).then_some(all)
}

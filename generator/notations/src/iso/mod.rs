//! ISO EBNF (ISO/IEC 14977) in, the grammar as written out.
//!
//! The standard leaves open what stands between terminals. A grammar that spells out white space, or
//! whose exceptions take words apart, is over characters. In any other each terminal is a token, and
//! white space is skipped, as in a course grammar.

pub mod overlap;
mod parse;

use crate::attempt::{Attempt, Evidence};
use crate::bnf::reading::{Options, Reading, listed};
use crate::bnf::spelling::Attribute;
use crate::bnf::{recogniser, settings};
use crate::cursor::{Read, no_rules, offset};
use crate::diagnostic::{Diagnostic, Location, has_errors};
use crate::difference::Subtractor;
use crate::empty::Emptiness;
use crate::expr::{Expr, Kind};
use crate::rules::{self, Rules};
use crate::syntax::{Alternative, Element, ElementKind, Grammar, Name, Prefer};
use parse::File;
use std::collections::{BTreeMap, HashMap};

/// The special sequences with which the standard defines itself.
const CONTROLS: [(&str, char); 5] = [
    ("horizontal tabulation", '\t'),
    ("line feed", '\n'),
    ("vertical tabulation", '\u{B}'),
    ("form feed", '\u{C}'),
    ("carriage return", '\r'),
];

/// With `is_named`, the user has said that the text is ISO EBNF over characters.
pub fn read(text: &str, is_named: bool) -> Attempt {
    let (options, mut file) = (Options::default(), File::default());
    let mut reading = Reading::new(&options);
    let outcome = parse::parse(text, &mut file);
    let has_quotes = file.has_quotes;
    let mut evidence = match () {
        () if is_named => Evidence::Certain,
        () if file.has_bars && file.has_other_bars && !file.has_own_marks => Evidence::Against,
        () if file.has_own_marks && (file.has_quotes || outcome.is_ok()) => Evidence::Strong,
        // A course file reads `"\\"` as one backslash.
        () if file.has_quotes && !file.lacks_commas && !text.contains(r#""\\""#) => Evidence::Clear,
        () => Evidence::Against,
    };
    let outcome = outcome.and_then(|()| match evidence {
        Evidence::Against => Err(Diagnostic::error(Location::Whole, "this is not ISO EBNF")),
        _ => build(text, file, evidence, &mut reading),
    });
    let grammar = outcome.map_err(|error| reading.report(error)).ok();
    let grammar = grammar.filter(|_| !has_errors(&reading.diagnostics));
    // After an error, a file with quoted terminals and a mark such as `(/` is still ISO, and is refused.
    // A file with no such mark goes to the course reader.
    match evidence {
        Evidence::Strong if grammar.is_none() && has_quotes => evidence = Evidence::Certain,
        Evidence::Clear if grammar.is_none() => evidence = Evidence::None,
        _ => {}
    }
    let grammar = grammar.map(|it| Grammar { reading: reading.summary(), ..it });
    Attempt { grammar, diagnostics: reading.diagnostics, evidence, bracketed_word: None }
}

fn build(text: &str, file: File, evidence: Evidence, reading: &mut Reading) -> Read<Grammar> {
    let (mut rules, undefined) = resolve(file.rules, evidence)?;
    let mut grammar = crate::ordered_grammar();
    let wants_characters =
        settings::apply(text, true, &mut grammar.settings, &mut reading.diagnostics);
    warn_of_escapes(&rules, reading);
    take_empty_texts(&mut rules)?;
    let is_over_characters = evidence == Evidence::Certain
        || wants_characters
        || rules.all.iter().any(|(_, body)| {
            body.holds(|it| matches!(&it.kind, Kind::Text { text, .. } if text.trim() != text))
        })
        || !subtract_terminals(&mut rules);
    if let Some((name, location)) = undefined.first()
        && (is_over_characters || evidence == Evidence::Clear)
    {
        return Err(rules::unknown_rule(name, *location, rules.bodies().map(|it| it.0)));
    }
    if is_over_characters {
        reading.kind = Some("ISO EBNF over characters");
        rules.subtract();
        if evidence == Evidence::Clear {
            reading.diagnostics.extend(rules.gaps_from([0]));
        }
        rules.declare_characters(&mut grammar)?;
    } else {
        reading.kind = Some("ISO EBNF");
        reading.remark("white space skipped between terminals");
        if !undefined.is_empty() {
            let names = Vec::from_iter(undefined.iter().take(8).map(|it| format!("`{}`", it.0)));
            reading.remark(format!("{} as terminals, since no rule defines them", listed(&names)));
        }
        let written = rules.all.len();
        rules.declare(&mut grammar)?;
        grammar.rules[..written].iter_mut().for_each(|rule| rule.allow_unused = false);
        let Grammar { settings: given, rules, gaps, .. } = grammar;
        grammar = Grammar { gaps, ..recogniser::grammar(rules) };
        grammar.settings.lookahead = given.lookahead;
        grammar.settings.lookahead_location = given.lookahead_location;
        grammar.settings.ignore_case = given.ignore_case;
    }
    let mut attributes = Attributes::new();
    file.attributes
        .into_iter()
        .for_each(|it| attributes.entry(it.0).or_default().push((it.1, it.2)));
    grammar.rules.iter_mut().for_each(|rule| attach(&mut rule.alternatives, &mut attributes));
    if let Some(&(_, location)) = attributes.values().flatten().next() {
        let message = "an attribute has to start an alternative, or stand before `[` or `{`";
        return Err(Diagnostic::error(location, message));
    }
    Ok(Grammar { comments: file.comments, ..grammar })
}

/// Joins the rules of one name, and spells each name as its first rule does: blanks in a name mean
/// nothing. Also gives the words that no rule defines, which become terminals.
fn resolve(
    written: Vec<(Name, Vec<Expr>)>,
    evidence: Evidence,
) -> Read<(Rules, Vec<(String, Location)>)> {
    let (mut indexes, mut joined) = (HashMap::new(), Vec::new());
    for (name, mut alternatives) in written {
        let index = *indexes.entry(name.text.replace(' ', "")).or_insert(joined.len());
        if index == joined.len() {
            joined.push((name, Vec::new()));
        }
        joined[index].1.append(&mut alternatives);
    }
    if joined.is_empty() {
        return Err(no_rules("a rule looks like `number = digit, { digit } ;`"));
    }
    let names = Vec::from_iter(joined.iter().map(|it| it.0.text.clone()));
    let find = |text: &str| indexes.get(&text.replace(' ', "")).map(|&it| names[it].clone());
    let (mut rules, mut undefined, mut error) = (Rules::default(), Vec::new(), None);
    for (name, mut alternatives) in joined {
        let mut body = match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Kind::Choice(alternatives).at(name.location),
        };
        body.change(&mut |part| {
            let (Kind::Name(text), location) = (&part.kind, part.location) else { return };
            let rule = |text: &str| Some(Kind::Name(find(text)?).at(location));
            let words: Option<Vec<_>> = text.split(' ').map(rule).collect();
            let operands = text.split_once('-').and_then(|(a, b)| Some([rule(a)?, rule(b)?]));
            part.kind = match (find(text), words, operands) {
                _ if text.starts_with('?') => special(text, location, &mut rules),
                (Some(name), None, _) => Kind::Name(name),
                (Some(name), ..) if name == *text || !text.contains(' ') => Kind::Name(name),
                // Wirth's rules have no commas.
                (_, Some(words), _) if evidence != Evidence::Clear => Kind::sequence(words),
                (None, None, Some(operands)) => Kind::Except(Box::new(operands)),
                _ if text.contains(' ') => {
                    let known = names.iter().map(String::as_str);
                    error.get_or_insert_with(|| rules::unknown_rule(text, location, known));
                    return;
                }
                _ => {
                    if undefined.len() < 100 && undefined.iter().all(|(it, _)| it != text) {
                        undefined.push((text.clone(), location));
                    }
                    Kind::Text { text: text.clone(), any_case: false }
                }
            };
        });
        rules.all.push((name, body));
    }
    error.map_or(Ok((rules, undefined)), Err)
}

/// The standard gives `? … ?` no meaning. One that names a single character is that character.
fn special(text: &str, location: Location, rules: &mut Rules) -> Kind {
    let words =
        text.trim_matches('?').split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let name = words.strip_prefix("iso 6429 character ").unwrap_or(&words);
    let control = CONTROLS.into_iter().find(|it| it.0 == name).map(|it| it.1);
    let code = name.strip_prefix("u+").and_then(|it| u32::from_str_radix(it, 16).ok());
    match control.or(code.and_then(char::from_u32)) {
        Some(character) => Kind::characters(&[character.into()]),
        None => rules.gap(
            Diagnostic::error(location, "a special sequence cannot be parsed")
                .help("write what it says as a rule, or name one character: `? U+000A ?`"),
        ),
    }
}

/// An exception with nothing in it, as in `{ x }-`, takes the empty text away, even from recursive rules.
fn take_empty_texts(rules: &mut Rules) -> Read<()> {
    let written = rules.all.clone();
    let mut emptiness = Emptiness::new(written.iter().map(|it| (it.0.text.as_str(), &it.1)));
    let mut outcome = Ok(());
    let mut take = |part: &mut Expr| {
        let Kind::Except(operands) = &part.kind else { return };
        if operands[1].in_sequence().is_empty() {
            match emptiness.remove(&operands[0], 0) {
                Ok(rest) => rest.into_iter().for_each(|rest| part.kind = rest.kind),
                Err(error) => outcome = Err(error),
            }
        }
    };
    rules.all.iter_mut().for_each(|(_, body)| body.change(&mut take));
    outcome
}

/// Works out the exceptions if each leaves a list of single characters, and tells whether they did.
fn subtract_terminals(rules: &mut Rules) -> bool {
    let mut changed = rules.all.clone();
    let (mut subtractor, mut are_lists) = (Subtractor::new(rules.bodies()), true);
    let mut subtract = |part: &mut Expr| {
        let Kind::Except(operands) = &part.kind else { return };
        let ranges = match subtractor.subtract(&operands[0], &operands[1]).map(|it| it.kind) {
            Ok(Kind::Set(set)) => set.ranges,
            Ok(Kind::Text { text, .. }) => text.chars().map(|c| (c.into(), c.into())).collect(),
            _ => return are_lists = false,
        };
        let codes = ranges.into_iter().flat_map(|(first, last)| first..=last);
        part.kind =
            Kind::choice(codes.map(|it| Kind::characters(&[it]).at(part.location)).collect());
    };
    changed.iter_mut().for_each(|(_, body)| body.change(&mut subtract));
    if are_lists {
        rules.all = changed;
    }
    are_lists
}

fn warn_of_escapes(rules: &Rules, reading: &mut Reading) {
    let mut question = |part: &Expr| {
        if let Kind::Text { text, .. } = &part.kind
            && [r"\n", r"\r", r"\t", r"\r\n"].contains(&text.as_str())
        {
            reading.warn(
                part.location,
                format!("`{text}` is read as it stands, since ISO EBNF has no escapes"),
                r"a line feed is `? U+000A ?`; to keep the backslash with no warning, write '\', 'n'",
            );
        }
    };
    rules.all.iter().for_each(|(_, body)| body.visit(&mut question));
}

/// By the offset of what they stand before.
type Attributes = BTreeMap<usize, Vec<(Attribute, Location)>>;

fn attach(alternatives: &mut [Alternative], attributes: &mut Attributes) {
    fn inside(element: &mut Element, attributes: &mut Attributes) {
        match &mut element.kind {
            ElementKind::Group(alternatives) => attach(alternatives, attributes),
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => {
                let start = offset(element.location);
                if let Some(&[(Attribute::Prefer(kind), location)]) =
                    attributes.get(&start).map(Vec::as_slice)
                {
                    attributes.remove(&start);
                    element.prefer = Some(Prefer { kind, location });
                }
                inside(item, attributes);
            }
            _ => {}
        }
    }
    for alternative in alternatives {
        if let Some(own) = attributes.remove(&offset(alternative.location)) {
            *alternative = recogniser::with_attributes(alternative.clone(), own);
        }
        alternative.elements.iter_mut().for_each(|it| inside(it, attributes));
    }
}

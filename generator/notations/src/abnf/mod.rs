//! ABNF in, the grammar as written out: RFC 5234, with the `%s` and `%i` of RFC 7405.

mod parse;

use super::cursor::Read;
use super::empty::Emptiness;
use super::expr::{Expr, Kind};
use super::{elements, regex};
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;
use crate::syntax::{ElementKind, Grammar, Name};
use parse::{Definition, parse};

const CORE_RULES: &str = r#"
    ALPHA = %x41-5A / %x61-7A  BIT = "0" / "1"  CHAR = %x01-7F  CR = %x0D  CRLF = CR LF
    CTL = %x00-1F / %x7F  DIGIT = %x30-39  DQUOTE = %x22  HTAB = %x09  LF = %x0A  SP = %x20
    HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"  LWSP = *(WSP / CRLF WSP)
    OCTET = %x00-FF  VCHAR = %x21-7E  WSP = SP / HTAB
"#;

pub fn read(
    text: &str,
    base: usize,
    grammar: &mut Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<Vec<Location>> {
    let (definitions, comments) = parse(text, base)?;
    if definitions.is_empty() {
        let error = Diagnostic::error(Location::Whole, "the grammar has no rules");
        return Err(error.help("a rule looks like `number = 1*DIGIT`"));
    }
    for alternative in definitions.iter().flat_map(|it| &it.alternatives) {
        alternative.visit(&mut |part| {
            if part.name().is_some_and(|name| name.starts_with('<')) {
                let error = Diagnostic::error(part.location, "a prose value cannot be parsed");
                diagnostics.push(
                    error.help("write what it says as ABNF, or copy the rule that it refers to"),
                );
            }
        });
    }
    let mut rules = Rules { core: parse(CORE_RULES, 0)?.0, ..Rules::default() };
    for definition in definitions {
        rules.define(definition)?;
    }
    rules.resolve();
    let mut emptiness =
        Emptiness::new(rules.all.iter().map(|(name, body)| (name.text.as_str(), body)));
    for (index, (name, body)) in rules.all.iter().enumerate() {
        let mut body = body.clone();
        mend_loops(&mut body, &mut emptiness, 0)?;
        let alternatives = body.in_choice().iter().map(|it| elements::alternative(it, &leaf));
        grammar.rules.push(elements::rule(name.clone(), alternatives.collect(), index == 0));
    }
    grammar.settings.characters = true;
    Ok(comments)
}

#[derive(Default)]
struct Rules {
    all: Vec<(Name, Expr)>,
    /// Case does not matter in a name, so these are in lower case.
    by_name: Map<String, usize>,
    core: Vec<Definition>,
}

impl Rules {
    fn define(&mut self, Definition { name, adds, alternatives }: Definition) -> Read<()> {
        let known = if adds {
            self.find(&name)
        } else {
            self.by_name.get(&name.text.to_lowercase()).copied()
        };
        match (known.map(|index| &mut self.all[index]), adds) {
            (Some((_, body)), true) => {
                body.kind = Kind::Choice([body.in_choice(), &alternatives].concat())
            }
            (None, false) => self.add(name, alternatives),
            (Some((first, _)), false) => {
                return Err(Diagnostic::error(
                    name.location,
                    format!("`{}` is defined twice", name.text),
                )
                .also(first.location, "first defined here")
                .help("`=/` adds alternatives to a rule"));
            }
            (None, true) => {
                let message = format!("`=/` adds to `{}`, which is not defined above", name.text);
                return Err(Diagnostic::error(name.location, message)
                    .help("copy its definition here, or write `=`"));
            }
        }
        Ok(())
    }

    fn add(&mut self, name: Name, alternatives: Vec<Expr>) {
        self.by_name.insert(name.text.to_lowercase(), self.all.len());
        let body = Kind::Choice(alternatives).at(name.location);
        self.all.push((name, body));
    }

    /// A core rule joins the grammar when it is first named, and takes the place of that mention.
    fn find(&mut self, Name { text, location }: &Name) -> Option<usize> {
        let key = text.to_lowercase();
        if !self.by_name.contains_key(&key) {
            let index = self.core.iter().position(|it| it.name.text.eq_ignore_ascii_case(text))?;
            let Definition { name, mut alternatives, .. } = self.core.swap_remove(index);
            alternatives.iter_mut().for_each(|it| it.change(&mut |part| part.location = *location));
            self.add(Name { location: *location, ..name }, alternatives);
        }
        Some(self.by_name[&key])
    }

    /// Spells each name as its definition does.
    fn resolve(&mut self) {
        let mut index = 0;
        while let Some((_, body)) = self.all.get(index) {
            let mut body = body.clone();
            body.change(&mut |part| {
                if let Kind::Name(text) = &mut part.kind
                    && let Some(found) =
                        self.find(&Name { text: text.clone(), location: part.location })
                {
                    text.clone_from(&self.all[found].0.text);
                }
            });
            self.all[index].1 = body;
            index += 1;
        }
    }
}

/// RFCs repeat what can be empty, as in `*(*WSP / x)`. The empty rounds add no text, so they go.
fn mend_loops(body: &mut Expr, emptiness: &mut Emptiness, depth: usize) -> Read<()> {
    let mut mend = |part: &mut Expr| {
        let Kind::Repeat { item, most, .. } = &part.kind else { return Ok(()) };
        if *most != Some(1) && emptiness.can_be_empty(item) {
            part.kind = match emptiness.remove(item, depth)? {
                Some(mut item) => {
                    mend_loops(&mut item, emptiness, depth + 4)?;
                    Kind::repeat(item, 0, *most)
                }
                None => Kind::Sequence(Vec::new()),
            };
        }
        Ok(())
    };
    let mut outcome = Ok(());
    body.change(&mut |part| outcome = outcome.clone().and_then(|()| mend(part)));
    outcome
}

fn leaf(expr: &Expr) -> ElementKind {
    match &expr.kind {
        Kind::Text { text, any_case } if !any_case || !text.chars().any(regex::has_cases) => {
            ElementKind::Literal(text.clone())
        }
        _ => ElementKind::Regex(regex::write(expr)),
    }
}

//! ABNF in, the grammar as written out: RFC 5234, with the `%s` and `%i` of RFC 7405 and the `#` lists
//! of RFC 9110.

mod parse;

use super::cursor::{Read, no_rules};
use super::expr::{Expr, Kind};
use super::rules::Rules;
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;
use crate::syntax::{Grammar, Name};
use parse::{Definition, parse};

const CORE_RULES: &str = r#"
    ALPHA = %x41-5A / %x61-7A  BIT = "0" / "1"  CHAR = %x01-7F  CR = %x0D  CRLF = CR LF
    CTL = %x00-1F / %x7F  DIGIT = %x30-39  DQUOTE = %x22  HTAB = %x09  LF = %x0A  SP = %x20
    HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"  LWSP = *(WSP / CRLF WSP)
    OCTET = %x00-FF  VCHAR = %x21-7E  WSP = SP / HTAB
"#;

pub fn read(text: &str, base: usize, grammar: &mut Grammar) -> Read<Vec<Location>> {
    let (definitions, comments) = parse(text, base)?;
    if definitions.is_empty() {
        return Err(no_rules("a rule looks like `number = 1*DIGIT`"));
    }
    let mut defined = Definitions { core: parse(CORE_RULES, 0)?.0, ..Definitions::default() };
    for definition in definitions {
        defined.define(definition)?;
    }
    // Classes stay apart, since joining them would rename the tokens that programs already use.
    grammar.settings.characters = true;
    defined.resolve().declare(grammar)?;
    grammar.names_ignore_case = true;
    Ok(comments)
}

#[derive(Default)]
struct Definitions {
    all: Vec<(Name, Expr)>,
    /// Case does not matter in a name, so these are in lower case.
    by_name: Map<String, usize>,
    core: Vec<Definition>,
}

impl Definitions {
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

    /// Spells each name as its definition does, and makes a gap of each prose value.
    fn resolve(mut self) -> Rules {
        let (mut rules, mut index) = (Rules::default(), 0);
        while let Some((name, body)) = self.all.get(index) {
            let (own, mut body) = (name.text.clone(), self.core_in_prose(name, body));
            body.change(&mut |part| {
                let (Kind::Name(text), location) = (&part.kind, part.location) else { return };
                // Section 2.1 lets a rule's name stand in angle brackets.
                let name = Name { text: text.trim_matches(['<', '>']).to_owned(), location };
                let is_prose = text.starts_with('<');
                match self.find(&name).map(|found| &self.all[found].0.text) {
                    Some(name) if !is_prose || *name != own => part.kind = Kind::Name(name.clone()),
                    _ if is_prose => part.kind = rules.gap(prose(location)),
                    _ => {}
                }
            });
            self.all[index].1 = body;
            index += 1;
        }
        Rules { all: self.all, ..rules }
    }

    /// The body, or the core rule's own for `ALPHA = <ALPHA, see [RFC5234]>`.
    fn core_in_prose(&self, name: &Name, body: &Expr) -> Expr {
        let names_core = |it: &str| it.starts_with('<') && it.contains("5234");
        let core = self.core.iter().find(|it| it.name.text.eq_ignore_ascii_case(&name.text));
        match (core, body.in_choice()) {
            (Some(core), [only]) if only.name().is_some_and(names_core) => {
                let mut body = Kind::Choice(core.alternatives.clone()).at(only.location);
                body.change(&mut |part| part.location = only.location);
                body
            }
            _ => body.clone(),
        }
    }
}

fn prose(location: Location) -> Diagnostic {
    Diagnostic::error(location, "a prose value cannot be parsed")
        .help("write what it says as ABNF, or copy the rule that it refers to")
}

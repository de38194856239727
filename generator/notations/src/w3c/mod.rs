//! W3C EBNF in, the grammar as written out.
//!
//! The notation is over characters, and so is the parser of a grammar such as XML's. Other
//! specifications set some productions apart as terminals, with white space between them. `terminals`
//! tells which those are, and `tokens` declares them.

mod adjacency;
mod parse;
mod terminals;
mod tokens;

use crate::attempt::{Attempt, Evidence};
use crate::bnf::reading::{Options, Reading, listed};
use crate::bnf::{classes, settings};
use crate::cursor::{Read, no_rules, offset};
use crate::diagnostic::{Diagnostic, Location, has_errors};
use crate::expr::{Expr, Kind};
use crate::rules::{self, Rules};
use crate::syntax::{Grammar, Name};
use parse::{File, Production, Spacing};
use std::collections::{HashMap, HashSet};

/// The productions of XML 1.0 and its namespaces that other specifications use and do not repeat.
const XML_PRODUCTIONS: &str = r"
    Char ::= [#x9#xA#xD#x20-#xD7FF#xE000-#xFFFD#x10000-#x10FFFF]
    S ::= [#x20#x9#xD#xA]+
    NameStartChar ::= [:A-Z_a-z#xC0-#xD6#xD8-#xF6#xF8-#x2FF#x370-#x37D#x37F-#x1FFF#x200C-#x200D]
        | [#x2070-#x218F#x2C00-#x2FEF#x3001-#xD7FF#xF900-#xFDCF#xFDF0-#xFFFD#x10000-#xEFFFF]
    NameChar ::= NameStartChar | [-.0-9#xB7#x300-#x36F#x203F-#x2040]
    Name ::= NameStartChar NameChar*
    NCName ::= (NameStartChar - ':') (NameChar - ':')*
    QName ::= NCName (':' NCName)?
    PITarget ::= Name - ([Xx] [Mm] [Ll])
    CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
";

/// With `is_named`, the user has said that the text is W3C EBNF.
pub fn read(text: &str, is_named: bool) -> Attempt {
    let (options, mut file) = (Options::default(), File::default());
    let mut reading = Reading::new(&options);
    let outcome = parse::parse(text, &mut file);
    let word = bracketed_word(text, &file).filter(|_| outcome.is_ok());
    let evidence = match outcome {
        _ if is_named => Evidence::Certain,
        Ok(()) => evidence(&file, word.is_some()),
        Err(_) => evidence(&file, false).max(evidence_unread(text)),
    };
    let is_against = outcome.is_ok() && evidence == Evidence::Against;
    let (outcome, evidence) = match doubtful_brackets(&file).filter(|_| is_against) {
        Some(doubt) => (Err(doubt), Evidence::Strong),
        None => (outcome, evidence),
    };
    let mut grammar = crate::ordered_grammar();
    let outcome = outcome.and_then(|()| match evidence {
        Evidence::Against => Err(Diagnostic::error(Location::Whole, "this is not W3C EBNF")),
        _ => build(text, file, evidence, &mut grammar, &mut reading),
    });
    outcome.unwrap_or_else(|error| reading.report(error));
    grammar.reading = reading.summary();
    let diagnostics = reading.diagnostics;
    let grammar = Some(grammar).filter(|_| !has_errors(&diagnostics));
    let bracketed_word = word.filter(|_| evidence <= Evidence::Clear);
    Attempt { grammar, diagnostics, evidence, bracketed_word }
}

fn build(
    text: &str,
    mut file: File,
    evidence: Evidence,
    grammar: &mut Grammar,
    reading: &mut Reading,
) -> Read<()> {
    if file.productions.is_empty() {
        return Err(no_rules("a production looks like `number ::= [0-9]+`"));
    }
    let wants_characters =
        settings::apply(text, true, &mut grammar.settings, &mut reading.diagnostics);
    grammar.comments = std::mem::take(&mut file.comments);
    let mut rules = Rules::default();
    resolve(&mut file, &mut rules, evidence, reading)?;
    if has_errors(&reading.diagnostics) {
        return Ok(());
    }
    warn_of_escapes(&file, reading);
    rules.all = file.productions.iter().map(|it| (it.name.clone(), it.body.clone())).collect();
    let terminals = terminals::find(&file, &rules).filter(|_| !wants_characters);
    rules.subtract();
    if let Some(terminals) = terminals {
        reading.kind = Some("W3C EBNF over tokens");
        tokens::declare(text, &file, rules, &terminals, grammar, reading)?;
    } else {
        reading.kind = Some("W3C EBNF over characters");
        if evidence == Evidence::Weak {
            reading.remark("no white space skipped (--notation ebnf skips it)");
        }
        // `E ::= E - T` may be a course grammar. Reporting the failed subtraction now, and not only when
        // an entry point reaches it, lets `detect` fall back on the course reader.
        if evidence < Evidence::Strong {
            reading.diagnostics.extend(rules.gaps_from([0]));
        }
        rules.declare_characters(grammar)?;
    }
    if let [first, ..] = &file.headings[..] {
        reading.remark(match file.headings.len() - 1 {
            0 => format!("`{first}` as a heading"),
            more => format!("`{first}` and {more} more lines as headings"),
        });
    }
    if file.has_constraints {
        reading.remark("no check of the constraints that its notes name");
    }
    Ok(())
}

/// What a look at the text finds, where an error has left some of it unread.
fn evidence_unread(text: &str) -> Evidence {
    let has = |marks: &[&str]| text.contains("::=") && marks.iter().any(|it| text.contains(it));
    if has(&["@terminals", "<?TOKENS?>", "/* ws:", "[WFC:", "[ WFC:"]) {
        Evidence::Certain
    } else if has(&["[#x", " #x"]) {
        Evidence::Strong
    } else {
        Evidence::Against
    }
}

/// With `are_words`, its classes could all be optional parts.
fn evidence(file: &File, are_words: bool) -> Evidence {
    let bodies = || file.productions.iter().map(|it| &it.body);
    let has = |test: fn(&Kind) -> bool| bodies().any(|body| body.holds(|part| test(&part.kind)));
    if file.has_terminal_section && file.headings.is_empty()
        || file.has_constraints
        || file.productions.iter().any(|it| it.spacing != Spacing::Implicit)
        || has(|it| matches!(it, Kind::Name(name) if name.starts_with('[')))
    {
        return Evidence::Certain;
    }
    let classes = || file.classes.iter().map(|it| it.0);
    if file.productions.is_empty() && file.classes.is_empty() && !file.has_codes
        || optional_part(file).is_some()
        || file.has_bare_marks && !file.has_quotes && !file.has_codes && !classes().any(is_coded)
    {
        Evidence::Against
    } else if file.has_codes || classes().any(is_coded) {
        Evidence::Strong
    } else if classes().any(|it| it.contains([' ', '\t', '"', '\'', '<']))
        || !are_words && classes().any(|it| !it.is_ascii())
        || !file.classes.is_empty()
            && !are_words
            && !classes().any(|it| it.trim_matches('-').contains('-'))
        || has(|it| matches!(it, Kind::Text { text, .. } if text.trim() != text))
        || subtracts_from_rule(file)
    {
        Evidence::Clear
    } else if !file.classes.is_empty() {
        Evidence::Weak
    } else if file.has_quotes {
        Evidence::None
    } else {
        Evidence::Against
    }
}

fn is_coded(inside: &str) -> bool {
    inside.contains("#x") || inside.starts_with('^') && !inside.starts_with("^ ")
}

/// The first square brackets that look more like a course's optional part than like a class.
fn optional_part<'a>(file: &File<'a>) -> Option<(&'a str, Location)> {
    let names: HashSet<_> = file.productions.iter().map(|it| it.name.text.as_str()).collect();
    let is_option = |inside: &str| {
        let is_word = !file.has_question_marks && inside.chars().all(char::is_alphabetic);
        let repeats = inside.char_indices().take(64).any(|(at, c)| inside[..at].contains(c));
        let has_terminal = ['"', '\''].into_iter().any(|it| inside.matches(it).count() > 1);
        let mut words = inside.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
        has_terminal
            || is_word && repeats
            || inside.starts_with(' ') && inside.ends_with(' ') && inside.len() > 2
            || words.any(|word| names.contains(word))
    };
    file.classes.iter().copied().find(|it| !is_coded(it.0) && is_option(it.0))
}

/// The first class, if each is a word such as `[e]` or `[id]`, which to a course is an optional part.
/// `[eE]`, `[abc]+` and the whole of a production are classes to anyone.
fn bracketed_word(text: &str, file: &File) -> Option<Name> {
    let names: HashSet<_> = file.productions.iter().map(|it| it.name.text.as_str()).collect();
    let whole = file.productions.iter().filter(|it| matches!(it.body.kind, Kind::Set(_)));
    let whole: HashSet<_> = whole.map(|it| offset(it.body.location)).collect();
    let is_word = |&(inside, location): &(&str, Location)| {
        let rest = &text[offset(location)..];
        inside.starts_with(char::is_alphabetic)
            && inside.chars().all(|c| c.is_alphanumeric() || c == '_')
            && classes::certain_length(rest).is_none()
            && !rest[inside.len() + 2..].starts_with(['?', '*', '+'])
            && (names.contains(inside) || !whole.contains(&offset(location)))
    };
    let settles_it = |part: &Expr| {
        matches!(part.kind, Kind::Except(_)) || part.name().is_some_and(|it| !names.contains(it))
    };
    let is_open = file.classes.iter().all(is_word)
        && !file.productions.iter().any(|it| it.body.holds(settles_it));
    let &(inside, location) = file.classes.first().filter(|_| is_open)?;
    Some(Name { text: format!("[{inside}]"), location })
}

/// `#x41 [e]` has a mark of W3C's, and with a rule `e` also one of a course's.
fn doubtful_brackets(file: &File) -> Option<Diagnostic> {
    let (inside, location) = optional_part(file)?;
    let has_codes = file.has_codes || file.classes.iter().any(|it| is_coded(it.0));
    (has_codes && !inside.contains(' ')).then(|| {
        Diagnostic::error(location, "this may be a class of characters or an optional part")
            .help("for a class, add a line `#![notation(w3c)]`; for an option, write `( … )?`")
    })
}

/// As `Char - '!'` does.
fn subtracts_from_rule(file: &File) -> bool {
    let names_rule = |it: &Expr| it.holds(|part| part.name().is_some());
    let subtracts = |it: &Expr| matches!(it.kind, Kind::Except(_)) && names_rule(it);
    file.productions.iter().any(|it| it.body.holds(subtracts))
}

/// Sees that each name has one production, and adds those that are taken from XML.
fn resolve(
    file: &mut File,
    rules: &mut Rules,
    evidence: Evidence,
    reading: &mut Reading,
) -> Read<()> {
    let mut xml = File::default();
    parse::parse(XML_PRODUCTIONS, &mut xml)?;
    let mut take_from_xml = |name: &str, location: Location| {
        let index = xml.productions.iter().position(|it| it.name.text == name)?;
        let mut body = xml.productions.swap_remove(index).body;
        body.change(&mut |part| part.location = location);
        Some(body)
    };
    let mut places = HashMap::new();
    for Production { name, .. } in &file.productions {
        if let Some(first) = places.insert(name.text.clone(), name.location) {
            let error =
                Diagnostic::error(name.location, format!("`{}` is defined twice", name.text));
            reading.report(error.also(first, "first defined here").help("join the two with `|`"));
        }
    }
    // A bare `Name` in a small grammar is more likely a slip, or a token that is left open.
    let is_specification =
        evidence >= Evidence::Strong && places.len() > 8 || subtracts_from_rule(file);
    let (own, mut taken, mut unknown) = (file.productions.len(), Vec::new(), HashSet::new());
    let mut index = 0;
    while let Some(production) = file.productions.get_mut(index) {
        let link = production.body.name().filter(|it| it.starts_with('[') && it.contains("xml"));
        let linked =
            link.and_then(|_| take_from_xml(&production.name.text, production.body.location));
        let may_take = is_specification || linked.is_some() || index >= own;
        if let Some(body) = linked {
            taken.push(format!("`{}`", production.name.text));
            (production.body, production.is_terminal) = (body, true);
        }
        let mut added = Vec::new();
        let mut look_up = |Expr { kind, location }: &mut Expr| {
            let (Kind::Name(name), location) = (&*kind, *location) else { return };
            if places.contains_key(name) {
            } else if name.starts_with('[') {
                let error = Diagnostic::error(location, "this is defined in another specification");
                *kind = rules.gap(error.help("copy its production here"));
            } else if name == "EOF" {
                *kind = Kind::End;
            } else if let Some(body) = may_take.then(|| take_from_xml(name, location)).flatten() {
                taken.extend((index < own).then(|| format!("`{name}`")));
                places.insert(name.clone(), location);
                let name = Name { text: name.clone(), location };
                added.push(Production {
                    name,
                    body,
                    is_terminal: true,
                    spacing: Spacing::Implicit,
                });
            } else if unknown.len() < 50 && unknown.insert(name.clone()) {
                let mut known: Vec<_> = places.keys().map(String::as_str).collect();
                known.sort_unstable();
                reading.report(rules::unknown_rule(name, location, known.into_iter()));
            }
        };
        production.body.change(&mut look_up);
        file.productions.append(&mut added);
        index += 1;
    }
    if !taken.is_empty() {
        reading.remark(format!("XML's {}", listed(&taken)));
    }
    Ok(())
}

/// `[ \t\n]` is a habit from regular expressions. Here it holds a backslash and two letters.
fn warn_of_escapes(file: &File, reading: &mut Reading) {
    let help = "W3C EBNF has no escapes: a tab is `#x9`, a line feed `#xA`, and a backslash `#x5C`";
    for &(inside, location) in &file.classes {
        let escapes = [r"\n", r"\r", r"\t", r"\s", r"\d", r"\w", r"\u", r"\x"];
        if let Some(escape) = escapes.into_iter().find(|it| inside.contains(it)) {
            reading.warn(location, format!("`{escape}` is a backslash and a letter"), help);
        }
        let mut triples = inside.chars().zip(inside.chars().skip(1)).zip(inside.chars().skip(2));
        let is_range = |&((low, dash), high): &((char, char), char)| {
            matches!(dash, '‐'..='—' | '−')
                && low.is_ascii_alphanumeric()
                && (high.is_ascii_alphanumeric() || high == '#')
        };
        if let Some(((_, dash), _)) = triples.find(is_range) {
            let message = format!("`{dash}` is a member of this class, and makes no range");
            reading.warn(location, message, "write `-` for a range, or the dash as a `#x` code");
        }
    }
    let mut question = |part: &Expr| {
        let is_any = |it: &Expr, texts: &[&str]| matches!(&it.kind, Kind::Text { text, .. } if texts.contains(&text.as_str()));
        let all = part.in_choice();
        let escape = all.iter().find(|it| is_any(it, &[r"\n", r"\r", r"\t"]));
        if let Some(escape) = escape.filter(|_| all.iter().any(|it| is_any(it, &[" "]))) {
            reading.warn(escape.location, "this is a backslash and a letter", help);
        }
    };
    file.productions.iter().for_each(|it| it.body.visit(&mut question));
}

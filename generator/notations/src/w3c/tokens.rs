//! Productions and which of them are terminals in; tokens, fragments, skipped text and rules out.
//!
//! A terminal that a rule names is a token, and any other is a fragment. What specifications say in
//! prose about white space, comments and the case of keywords is added here, and told in the note.

use super::adjacency;
use super::parse::{File, Spacing};
use super::terminals::{BLANKS, Shapes, Terminals};
use crate::bnf::reading::Reading;
use crate::cursor::{Read, offset};
use crate::diagnostic::{Diagnostic, Location};
use crate::empty::Emptiness;
use crate::expr::{Expr, Kind, Set};
use crate::rules::{Rules, reached};
use crate::syntax::{Fragment, Grammar, Name, Pattern, TokenDecl};
use crate::{graph, regex};
use std::collections::{HashMap, HashSet};

pub fn declare(
    text: &str,
    file: &File,
    mut rules: Rules,
    terminals: &Terminals,
    grammar: &mut Grammar,
    reading: &mut Reading,
) -> Read<()> {
    let is_terminal = &terminals.is_terminal;
    let outer = Vec::from_iter((0..is_terminal.len()).filter(|&it| !is_terminal[it]));
    let roots = || outer.iter().chain(&terminals.skipped).copied();
    // A gap inside a token is reported now, since later stages follow only rules from an entry point.
    reading.diagnostics.extend(rules.gaps_from(roots()));
    keep_delimiters_whole(file, &mut rules);
    if !terminals.is_longest_match {
        terminals.skipped.iter().for_each(|&it| bound_nesting(it, &mut rules, reading));
    }
    let calls = rules.calls();
    let is_terminal = |rule: usize| is_terminal.get(rule).is_none_or(|&it| it);
    let is_needed = reached(&calls, roots());
    let is_token = HashSet::<usize>::from_iter(outer.iter().flat_map(|&it| &calls[it]).copied());
    let needed = Vec::from_iter((0..calls.len()).filter(|&it| is_terminal(it) && is_needed[it]));

    // A token reads something, so one that can be empty is optional wherever it is named.
    let mut emptiness = Emptiness::new(rules.bodies());
    let mut taken: HashSet<_> = rules.bodies().map(|(name, _)| name.to_owned()).collect();
    let (mut uses, mut patterns) = (HashMap::new(), Vec::new());
    for &rule in &needed {
        let (Name { text, location }, body) = &rules.all[rule];
        let mut name = text.replace(|c: char| !c.is_alphanumeric(), "_");
        while name != *text && !taken.insert(name.clone()) {
            name.push('_');
        }
        let mut mention = Kind::Name(name.clone());
        let mut pattern = Some(body.clone());
        if matches!(body.kind, Kind::End) {
            (mention, pattern) = (Kind::End, None);
        } else if is_token.contains(&rule) && emptiness.can_be_empty(body) {
            pattern = emptiness.remove(body, 0)?;
            mention = match pattern {
                Some(_) => Kind::repeat(mention.at(*location), 0, Some(1)),
                None => Kind::Sequence(Vec::new()),
            };
        }
        uses.insert(text.as_str(), mention);
        patterns.extend(pattern.map(|it| (rule, Name { text: name, location: *location }, it)));
    }
    let with_uses = |expr: &Expr| {
        let mut expr = expr.clone();
        expr.change(&mut |part| {
            if let Some(mention) = part.name().and_then(|name| uses.get(name)) {
                let location = part.location;
                part.kind = mention.clone();
                part.parts_mut().iter_mut().for_each(|it| it.location = location);
            }
        });
        expr
    };
    let written = |it: &Expr| Name { text: regex::write(&with_uses(it)), location: it.location };
    for (rule, name, pattern) in patterns {
        if pattern.holds(|it| matches!(it.kind, Kind::NotAhead(_))) {
            let message = "`-` cannot take a rule that calls itself as an operand";
            return Err(Diagnostic::error(pattern.location, message));
        } else if is_token.contains(&rule) {
            let (location, pattern) = (name.location, Pattern::Regex(written(&pattern)));
            let rules_before = outer.partition_point(|&it| it < rule);
            let token = TokenDecl::new(Some(name), pattern, location);
            grammar.tokens.push(TokenDecl { rules_before, ..token });
        } else {
            let text = written(&pattern);
            grammar.fragments.push(Fragment { name, text, is_regex: true, allow_unused: true });
        }
    }
    for skipped in skipped(file, &rules, terminals, reading) {
        let Some(pattern) = emptiness.remove(&skipped, 0)? else { continue };
        let token = TokenDecl::new(None, Pattern::Regex(written(&pattern)), skipped.location);
        let rules_before = outer.len();
        grammar.tokens.push(TokenDecl { skip: true, allow_unused: true, rules_before, ..token });
    }
    // A contextual lexer has no patterns that nest.
    let nests = graph::cycles(&calls).iter().any(|cycle| needed.binary_search(&cycle[0]).is_ok());
    grammar.settings.recursive_patterns = nests;
    grammar.settings.contextual =
        (!terminals.is_longest_match && !nests).then_some(Location::Whole);
    if nests && !terminals.is_longest_match {
        reading.remark("the longest match of all tokens winning everywhere, since one nests");
    }

    let bodies = outer.iter().map(|&it| (rules.all[it].0.clone(), with_uses(&rules.all[it].1)));
    let mut parser = Rules { all: bodies.collect(), gaps: Vec::new() };
    if terminals.is_rdf {
        fold_keywords(text, &mut parser, grammar, reading);
    }
    let is_explicit = outer.iter().map(|&it| file.productions[it].spacing == Spacing::Explicit);
    adjacency::apply(&mut parser, &is_explicit.collect::<Vec<_>>());
    parser.declare(grammar)
}

/// What may stand between tokens.
fn skipped(file: &File, rules: &Rules, terminals: &Terminals, reading: &mut Reading) -> Vec<Expr> {
    let (mut all, mut is_told) = (Vec::new(), false);
    for production in terminals.skipped.iter().map(|&it| &file.productions[it]) {
        is_told |= production.spacing == Spacing::Definition;
        reading.remark(format!("`{}` skipped", production.name.text));
        all.push(Kind::Name(production.name.text.clone()).at(production.name.location));
    }
    if is_told {
        return all;
    }
    // A blank that a rule asks for, as N-Triples does for the end of a line, is not skipped.
    let (shapes, mut is_wanted) = (Shapes::new(rules), [false; 4]);
    let is_used = reached(&rules.calls(), [0]);
    let outer = (0..file.productions.len()).filter(|&it| is_used[it] && !terminals.is_terminal[it]);
    for production in
        outer.map(|it| &file.productions[it]).filter(|it| it.spacing != Spacing::Explicit)
    {
        production.body.visit(&mut |part| {
            let blanks = shapes.of(part).blanks.filter(|_| part.parts().is_empty());
            is_wanted.iter_mut().zip(blanks.unwrap_or_default()).for_each(|(all, it)| *all |= it);
        });
    }
    let location = file.productions[0].name.location;
    let row = |characters: &[char], is_negated, least| {
        let ranges = characters.iter().map(|&c| (c.into(), c.into())).collect();
        let set = Kind::Set(Set { ranges, is_negated, ..Set::default() });
        Kind::repeat(set.at(location), least, None).at(location)
    };
    let blanks = Vec::from_iter((0..4).filter(|&it| !is_wanted[it]).map(|it| BLANKS[it]));
    if !blanks.is_empty() {
        all.push(row(&blanks, false, 1));
        reading.remark(match blanks.len() {
            4 => "white space skipped",
            _ => "the white space skipped that no rule asks for",
        });
    }
    if terminals.is_rdf {
        let parts = [Kind::characters(&['#'.into()]).at(location), row(&BLANKS[2..], true, 0)];
        all.push(Kind::Sequence(parts.into()).at(location));
        reading.remark("`#` comments skipped");
    }
    all
}

/// XPath's comment is `"(:" (CommentContents | Comment)* ":)"`, whose contents hold neither delimiter.
/// Read to the letter, two contents in a row can hold one between them, and the longest match would run
/// on to the end of the last comment. So contents never follow contents.
fn keep_delimiters_whole(file: &File, rules: &mut Rules) {
    let subtracts = file.productions.iter().filter(|it| match &it.body.kind {
        Kind::Except(operands) => matches!(operands[0].kind, Kind::Repeat { most: None, .. }),
        _ => false,
    });
    let subtracts: HashSet<_> = subtracts.map(|it| it.name.text.as_str()).collect();
    for (name, body) in &mut rules.all {
        body.change(&mut |part| {
            let Kind::Repeat { item, least: 0, most: None, .. } = &part.kind else { return };
            let [contents, nested] = item.in_choice() else { return };
            let orders = [(contents, nested), (nested, contents)];
            let Some((contents, nested)) = orders.into_iter().find(|(contents, nested)| {
                contents.name().is_some_and(|it| subtracts.contains(it))
                    && nested.name() == Some(&name.text)
            }) else {
                return;
            };
            let location = part.location;
            let contents = Kind::repeat(contents.clone(), 0, Some(1)).at(location);
            let round = Kind::Sequence(vec![nested.clone(), contents.clone()]).at(location);
            part.kind = Kind::Sequence(vec![contents, Kind::repeat(round, 0, None).at(location)]);
        });
    }
}

/// Writes out a comment that holds itself, with a copy for each level.
fn bound_nesting(skipped: usize, rules: &mut Rules, reading: &mut Reading) {
    const LEVELS: usize = 8;
    let calls = rules.calls();
    let is_reached = reached(&calls, [skipped]);
    let nests = |&rule: &usize| calls[rule].iter().filter(|&&it| it == rule).count() == 1;
    for rule in (0..calls.len()).filter(|&it| is_reached[it]).filter(nests) {
        let (name, body) = rules.all[rule].clone();
        let at_level = |level| format!("_{}_level_{level}", name.text);
        for level in 1..=LEVELS {
            let mut body = body.clone();
            body.change(&mut |part| match part.name() {
                Some(inner) if inner != name.text => {}
                Some(_) if level < LEVELS => part.kind = Kind::Name(at_level(level + 1)),
                Some(_) => part.kind = Kind::Choice(Vec::new()),
                None => {}
            });
            match level {
                1 => rules.all[rule].1 = body,
                _ => rules.all.push((Name { text: at_level(level), ..name }, body)),
            }
        }
        reading.remark(format!("`{}` nested at most {LEVELS} deep", name.text));
    }
}

/// SPARQL's keywords match in any case, but for `a`. In Turtle and its kin, those in double quotes do.
/// Any white space may stand for the blank of `'INSERT DATA'`.
fn fold_keywords(source: &str, rules: &mut Rules, grammar: &mut Grammar, reading: &mut Reading) {
    let is_select = |it: &Expr| matches!(&it.kind, Kind::Text { text, .. } if text == "SELECT");
    let is_sparql = rules.all.iter().any(|(_, body)| body.holds(is_select));
    grammar.settings.ignore_case |= is_sparql;
    let mut change = |part: &mut Expr| {
        let (Kind::Text { text, any_case }, location) = (&mut part.kind, part.location) else {
            return;
        };
        if text == "a" {
            // A class keeps its case.
            part.kind = Kind::Set(Set::range('a'.into(), 'a'.into()));
        } else if !text.starts_with(|c: char| c.is_ascii_uppercase()) {
        } else if is_sparql {
            reading.remark("keywords in any case");
            let word = |it: &str| Kind::Text { text: it.to_owned(), any_case: false }.at(location);
            part.kind = Kind::sequence(text.split_whitespace().map(word).collect());
        } else if source[offset(location)..].starts_with('"') {
            reading.remark("keywords in double quotes in any case");
            *any_case = true;
        }
    };
    rules.all.iter_mut().for_each(|(_, body)| body.change(&mut change));
}

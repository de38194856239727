//! The grammar as written in, diagnostics about its names out.
//!
//! Each name must be declared, and get as many arguments as it has parameters. If all names are known, a
//! rule that no entry point reaches is a warning, and so is a token that no rule uses. Templates are
//! checked as written, so a mistake is reported once and not for each instance.

use super::declarations::Declarations;
use super::mistakes::{duplicate, unknown};
use super::terms::Capture;
use super::tokens::Tokens;
use super::{Role, TokenId};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::{Map, Set};
use crate::syntax::{self, Element, ElementKind, Name, Switch, each_element};

/// Only so many unknown names are compared with all the known ones.
const MOST_SUGGESTIONS: usize = 100;

pub fn check(
    written: &syntax::Grammar,
    declarations: &Declarations,
    tokens: &Tokens,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut checker = Checker {
        written,
        declarations,
        tokens,
        diagnostics,
        used: Set::default(),
        has_unknown: false,
    };
    let mut callees = Vec::new();
    for rule in &declarations.rules {
        checker.distinct(rule.parameters.iter().cloned());
        let mut named = Vec::new();
        each_element(&rule.alternatives, &mut |element| {
            named.push_all(checker.element(rule, element))
        });
        callees.push(named);
    }
    let is_whole = !written.incomplete
        && !checker.has_unknown
        && declarations.rules.len() == written.rules.len();
    if is_whole && declarations.rules.iter().any(|rule| rule.visibility.is_some()) {
        checker.unused_rules(&callees);
        checker.unused_tokens();
    }
}

struct Checker<'a> {
    written: &'a syntax::Grammar,
    declarations: &'a Declarations<'a>,
    tokens: &'a Tokens<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
    used: Set<TokenId>,
    has_unknown: bool,
}

impl Checker<'_> {
    /// Reports each name that is in the list twice.
    fn distinct(&mut self, names: impl Iterator<Item = Name>) {
        let mut seen = crate::hash::Map::default();
        for Name { text, location } in names {
            self.diagnostics.push_all(
                seen.insert(text.clone(), location).map(|first| duplicate(&text, location, first)),
            );
        }
    }

    /// Checks the element's name and marks its token as used. Gives the rule that it names, if any.
    fn element(&mut self, rule: &syntax::Rule, element: &Element) -> Option<usize> {
        let (name, location, given) = match &element.kind {
            ElementKind::Name(name) => (name, element.location, 0),
            ElementKind::Apply { template, arguments } => {
                (&template.text, template.location, arguments.len())
            }
            other => {
                self.used.extend(self.tokens.find(other));
                return None;
            }
        };
        let is_parameter = rule.parameters.iter().any(|it| it.text == *name);
        let callee = self
            .declarations
            .by_name
            .get(name.as_str())
            .filter(|_| !is_parameter)
            .map(|node| node.index());
        let wanted = match (callee, self.tokens.by_name.get(name)) {
            _ if is_parameter => 0,
            (callee, _)
                if given > 0
                    && Capture::named(name).is_some()
                    && callee
                        .is_none_or(|it| self.declarations.rules[it].parameters.is_empty()) =>
            {
                self.arity(name, location, 1, given);
                return None;
            }
            (Some(callee), _) => self.declarations.rules[callee].parameters.len(),
            (None, Some(&token)) => {
                self.used.insert(token);
                if self.tokens.all[token.index()].role == Role::Skipped {
                    let error = Diagnostic::error(
                        location,
                        format!("`{name}` is skipped text, which no rule ever sees"),
                    );
                    self.diagnostics
                        .push(error.help("declare it with `token` to use it in a rule"));
                }
                0
            }
            (None, None) if name == "EOF" => 0,
            (None, None) if name == "ANY" => {
                self.used.extend((0..self.tokens.all.len()).map(TokenId::new));
                0
            }
            (None, None) if self.written.fragments.iter().any(|it| it.name.text == *name) => {
                let message = format!("`{name}` is a fragment, which is no token");
                let help = format!("declare it with `token`, or write `r\"(?&{name})\"`");
                self.diagnostics.push(Diagnostic::error(location, message).help(help));
                self.has_unknown = true;
                0
            }
            (None, None) => {
                let rules =
                    self.declarations.rules.iter().map(|it| &it.name).chain(&rule.parameters);
                let most = if self.diagnostics.len() < MOST_SUGGESTIONS { usize::MAX } else { 0 };
                let known = rules.map(|it| it.text.as_str()).chain(self.tokens.names()).take(most);
                let what = if given == 0 { "rule or token" } else { "template" };
                self.diagnostics.push_all(unknown(
                    self.written,
                    what,
                    &Name { text: name.clone(), location },
                    known,
                ));
                self.has_unknown = true;
                return None;
            }
        };
        self.arity(name, location, wanted, given);
        callee
    }

    fn arity(&mut self, name: &str, location: Location, wanted: usize, given: usize) {
        let message = match wanted {
            _ if wanted == given => return,
            0 => format!("`{name}` is no template, so it takes no arguments"),
            1 => format!("the template `{name}` takes 1 argument, not {given}"),
            _ => format!("the template `{name}` takes {wanted} arguments, not {given}"),
        };
        self.diagnostics.push(Diagnostic::error(location, message));
    }

    fn unused_rules(&mut self, callees: &[Vec<usize>]) {
        let rules = &self.declarations.rules;
        let mut is_used = vec![false; rules.len()];
        let mut pending = (0..rules.len())
            .filter(|&at| rules[at].visibility.is_some() || rules[at].allow_unused)
            .collect_vec();
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_used[rule], true) {
                pending.extend(&callees[rule]);
            }
        }
        for (rule, _) in
            rules.iter().zip(is_used).filter(|(it, is_used)| !is_used && !it.is_imported)
        {
            self.unused("rule", &rule.name.text, rule.name.location);
        }
    }

    /// Also reports a lexer mode that no token enters.
    fn unused_tokens(&mut self) {
        self.used.extend(self.written.reserved.iter().filter_map(|it| self.tokens.find(&it.kind)));
        for declaration in self.written.tokens.iter().filter(|it| !it.skip && !it.may_be_unused()) {
            if let Some(token) =
                self.tokens.declared_by(declaration).filter(|&token| self.used.insert(token))
            {
                self.unused("token", &self.tokens.all[token.index()].written, declaration.location);
            }
        }
        if let Some(indentation) = &self.written.settings.indentation
            && !self.used.contains(&self.tokens.by_name["NEWLINE"])
        {
            let warning = Diagnostic::warning(indentation.location, "no rule uses `NEWLINE`");
            self.diagnostics.push(warning.note(
                "`#![indentation]` ends every line with that token, so no line can be parsed",
            ));
        }
        for mode in self.written.modes.iter().filter(|mode| mode.text != "main") {
            let enters = |it: &Switch| matches!(it, Switch::Push(name) | Switch::Replace(name) if name.text == mode.text);
            let tokens = self.written.tokens.iter();
            if !tokens.clone().concat_map(|it| &it.switches).any(enters)
                && !tokens.clone().all(|it| it.may_be_unused())
            {
                let error = Diagnostic::error(
                    mode.location,
                    format!("no token enters the mode `{}`", mode.text),
                );
                self.diagnostics.push(
                    error.help(format!(
                        "put `#[push({})]` before the token that starts it",
                        mode.text
                    )),
                );
            }
        }
    }

    fn unused(&mut self, what: &str, name: &str, location: Location) {
        let warning = Diagnostic::warning(location, format!("the {what} `{name}` is never used"));
        let help = "remove it, or put `#[allow(unused)]` before it";
        self.diagnostics.push(if self.written.policy.lacks_allow {
            warning
        } else {
            warning.help(help)
        });
    }
}

/// Gives the error of each gap that an entry point reaches. A gap is a rule that a standard leaves to prose.
pub fn check_gaps(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let (mut bodies, mut reached, mut pending) = (Map::default(), Set::default(), Vec::new());
    for rule in written.rules.iter().filter(|_| !written.gaps.is_empty()) {
        bodies.insert(rule.name.text.as_str(), &rule.alternatives[..]);
        pending.push_all(rule.visibility.as_ref().map(|_| rule.name.text.as_str()));
    }
    while let Some(name) = pending.pop() {
        let Some(body) = bodies.get(name).filter(|_| reached.insert(name)) else { continue };
        syntax::each_element(body, &mut |element| {
            if let ElementKind::Name(name) = &element.kind {
                pending.push(name);
            }
        });
    }
    for (rule, error) in &written.gaps {
        diagnostics.push_all(reached.contains(rule.as_str()).then(|| error.clone()));
    }
}

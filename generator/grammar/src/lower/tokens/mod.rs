//! Numbers the tokens in the order of first mention, and sorts their patterns into modes.

mod fragments;
mod layers;

use super::mistakes::{duplicate, unknown};
use super::names::{self, Unique};
use super::{
    Contextual, Fragment, Indentation, Lexicon, LineEnds, Mode, OutsideLexer, OutsideToken,
    Pattern, Patterns, Role, Switch, Token, TokenId,
};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Location, escape_controls};
use crate::hash::{Map, Set};
use crate::limits::MAX_TOKENS;
use crate::syntax::{self, Element, ElementKind, Name, TokenDecl, each_element, written_pattern};

/// A pattern's text, in lower case if case is ignored, and whether it is a regular expression.
type Spelling = (String, bool);

pub struct Tokens<'a> {
    written: &'a syntax::Grammar,
    pub all: Vec<Token>,
    pub by_name: Map<String, TokenId>,
    by_spelling: Map<Spelling, TokenId>,
    /// The declarations with each spelling, skipped text apart.
    declarations: Map<Spelling, Vec<&'a TokenDecl>>,
    /// Each name with the modes that have declared it.
    declared: Map<(&'a str, usize), Location>,
    /// The names that stand in rules.
    used: Set<String>,
    adjacent: Map<TokenId, TokenId>,
    error: Option<TokenId>,
    any: Option<TokenId>,
    variants: Unique,
    modes: Vec<Mode>,
    /// The patterns that stand only in rules.
    inline: Vec<Pattern>,
    pub outside: Vec<OutsideToken>,
    indentation: Option<Indentation>,
    line_ends: Option<LineEnds>,
    contextual: Option<Contextual>,
    fragments: Vec<Fragment>,
}

impl<'a> Tokens<'a> {
    pub fn collect(written: &'a syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut tokens = Self::new(written);
        for rule in &written.rules {
            each_element(&rule.alternatives, &mut |element| {
                if let ElementKind::Name(name) = &element.kind {
                    tokens.used.insert(name.clone());
                }
            });
        }
        let mut declarations = written.tokens.iter().peekable();
        for index in 0..=written.rules.len() {
            while let Some(declaration) = declarations.next_if(|it| it.rules_before <= index) {
                tokens.declare(declaration, diagnostics);
            }
            let alternatives = written.rules.get(index).map_or(&[][..], |rule| &rule.alternatives);
            each_element(alternatives, &mut |element| tokens.mention(element, diagnostics));
        }
        tokens.read_reserved(diagnostics);
        tokens.read_soft_keywords(diagnostics);
        tokens.read_line_ends(diagnostics);
        tokens.fragments = fragments::collect(written, diagnostics);
        tokens.read_indentation(diagnostics);
        if let Some(extra) = tokens.all.get(MAX_TOKENS) {
            diagnostics.push(Diagnostic::error(
                extra.location,
                format!("a grammar has at most {MAX_TOKENS} tokens"),
            ));
        }
        tokens
    }

    fn new(written: &'a syntax::Grammar) -> Self {
        let mut tokens = Self {
            written,
            all: Vec::new(),
            by_name: Map::default(),
            by_spelling: Map::default(),
            declarations: Map::default(),
            declared: Map::default(),
            used: Set::default(),
            adjacent: Map::default(),
            error: None,
            any: None,
            variants: Unique::default(),
            modes: Vec::new(),
            inline: Vec::new(),
            outside: Vec::new(),
            indentation: None,
            line_ends: None,
            contextual: None,
            fragments: Vec::new(),
        };
        for name in ["main"].into_iter().chain(written.modes.iter().map(|mode| mode.text.as_str()))
        {
            if tokens.mode(name).is_none() {
                tokens.modes.push(Mode { name: name.to_owned(), patterns: Vec::new() });
            }
        }
        tokens.add("$", "end of input", "Eof", Role::BuiltIn, Location::Whole);
        tokens.add("skip", "skipped text", "Skipped", Role::Skipped, Location::Whole);
        tokens.add("invalid text", "invalid text", "Invalid", Role::BuiltIn, Location::Whole);
        if let Some(indentation) = &written.settings.indentation {
            let layout = [
                ("NEWLINE", "end of line"),
                ("INDENT", "an indented block"),
                ("DEDENT", "end of block"),
            ];
            for (name, display) in layout {
                let id = tokens.add(
                    name,
                    display,
                    &names::variant(name),
                    Role::Ordinary,
                    indentation.location,
                );
                tokens.by_name.insert(name.to_owned(), id);
                tokens.declared.extend(
                    (0..tokens.modes.len()).map(|mode| ((name, mode), indentation.location)),
                );
            }
        }
        for declaration in written.tokens.iter().filter(|it| !it.skip) {
            if let Some((text, is_regex)) = pattern_of(declaration) {
                let spelling = tokens.spelling(&text.text, is_regex);
                tokens.declarations.entry(spelling).or_default().push(declaration);
            }
        }
        tokens
    }

    fn add(
        &mut self,
        written: &str,
        display: &str,
        variant: &str,
        role: Role,
        location: Location,
    ) -> TokenId {
        self.all.push(Token {
            written: written.to_owned(),
            display: escape_controls(display),
            literal: None,
            variant: self.variants.take(variant),
            role,
            reads_as: Vec::new(),
            value: None,
            docs: Vec::new(),
            location,
        });
        TokenId::new(self.all.len() - 1)
    }

    fn spelling(&self, text: &str, is_regex: bool) -> Spelling {
        let folds = self.written.settings.ignore_case && !is_regex;
        let fold = if self.is_bytes() { str::to_ascii_lowercase } else { str::to_lowercase };
        (if folds { fold(text) } else { text.to_owned() }, is_regex)
    }

    pub fn is_bytes(&self) -> bool {
        self.written.settings.bytes.is_some()
    }

    fn mode(&self, name: &str) -> Option<usize> {
        self.modes.iter().position(|mode| mode.name == name)
    }

    /// The token that a name, a literal or a regular expression stands for.
    pub fn find(&self, element: &ElementKind) -> Option<TokenId> {
        match element {
            ElementKind::Name(name) => self.by_name.get(name).copied(),
            ElementKind::Literal(text) => {
                self.by_spelling.get(&self.spelling(text, false)).copied()
            }
            ElementKind::Regex(text) => self.by_spelling.get(&self.spelling(text, true)).copied(),
            _ => None,
        }
    }

    pub fn declared_by(&self, declaration: &TokenDecl) -> Option<TokenId> {
        match (&declaration.name, pattern_of(declaration)) {
            (Some(name), _) => self.by_name.get(&name.text).copied(),
            (None, _) if declaration.skip => Some(TokenId::SKIPPED),
            (None, pattern) => pattern.and_then(|(text, is_regex)| {
                self.by_spelling.get(&self.spelling(&text.text, is_regex)).copied()
            }),
        }
    }

    fn unnamed(&mut self, text: &str, is_regex: bool, location: Location) -> TokenId {
        let written = written_pattern(text, is_regex);
        let variant = if is_regex { "Pattern".to_owned() } else { names::literal_variant(text) };
        let id = self.add(&written, &written, &variant, Role::Ordinary, location);
        self.by_spelling.insert(self.spelling(text, is_regex), id);
        self.note_literal(id, text, is_regex);
        id
    }

    fn note_literal(&mut self, id: TokenId, text: &str, is_regex: bool) {
        if !is_regex {
            let token = &mut self.all[id.index()];
            token.display = format!(
                "`{}`",
                crate::spelling::bytes::spelling(text).unwrap_or_else(|| escape_controls(text))
            );
            token.literal = Some(text.to_owned());
        }
    }

    /// The token of a declaration, which an earlier rule may have mentioned by its pattern.
    fn number(&mut self, declaration: &TokenDecl) -> TokenId {
        if let Some(known) = self.declared_by(declaration) {
            return known;
        }
        let pattern = pattern_of(declaration);
        let Some(Name { text: name, location }) = &declaration.name else {
            return pattern.map_or(TokenId::INVALID, |(text, is_regex)| {
                self.unnamed(&text.text, is_regex, text.location)
            });
        };
        let role = if declaration.skip { Role::Skipped } else { Role::Ordinary };
        let id = self.add(name, name, &names::variant(name), role, *location);
        self.by_name.insert(name.clone(), id);
        if let Some((text, is_regex)) = pattern.filter(|_| !declaration.skip) {
            self.note_literal(id, &text.text, is_regex);
            let spelling = self.spelling(&text.text, is_regex);
            if self.declarations[&spelling].iter().all(|other| other.name.is_some()) {
                self.by_spelling.entry(spelling).or_insert(id);
            }
        }
        id
    }

    fn declare(&mut self, declaration: &'a TokenDecl, diagnostics: &mut Vec<Diagnostic>) {
        let mode = declaration.mode.as_ref().and_then(|mode| self.mode(&mode.text)).unwrap_or(0);
        let token = self.number(declaration);
        if let Some(Name { text: name, location }) = &declaration.name {
            let changes_role = declaration.skip != (self.all[token.index()].role == Role::Skipped);
            let first = self.declared.insert((name, mode), *location).filter(|_| !declaration.also);
            if let Some(first) = first.or(changes_role.then(|| self.all[token.index()].location)) {
                return diagnostics.push(duplicate(name, *location, first));
            }
        }
        if token != TokenId::SKIPPED {
            let token = &mut self.all[token.index()];
            token.docs.push_all(declaration.docs.iter().cloned());
            declaration.display.iter().for_each(|display| token.display.clone_from(display));
        } else if let Some(name) = &declaration.display {
            // All skipped text without a name of its own is of one kind.
            let shown = &mut self.all[token.index()].display;
            if shown == "skipped text" {
                shown.clone_from(name);
            } else if !shown.contains(name) {
                *shown += &format!(" or {name}");
            }
        }
        let (text, is_regex) = match &declaration.pattern {
            syntax::Pattern::Outside { pattern, value, .. } => {
                if let Some(first) = self
                    .outside
                    .iter()
                    .find(|it| it.token == token && (it.value.is_some() || value.is_some()))
                {
                    let first = &self.all[first.token.index()];
                    return diagnostics.push(duplicate(
                        &first.written,
                        declaration.location,
                        first.location,
                    ));
                }
                return self.outside.push(OutsideToken {
                    token,
                    pattern: pattern.clone(),
                    value: value.clone(),
                });
            }
            syntax::Pattern::Literal(text) => (text, false),
            syntax::Pattern::Regex(text) => (text, true),
        };
        let mut entered = |name: &Name| {
            let mode = self.mode(&name.text);
            let modes = self.modes.iter().map(|mode| mode.name.as_str());
            diagnostics.push_all(
                mode.is_none().then(|| unknown(self.written, "mode", name, modes)).flatten(),
            );
            mode
        };
        let switches = declaration.switches.iter().filter_map(|switch| match switch {
            syntax::Switch::Push(name) => entered(name).map(Switch::Push),
            syntax::Switch::Replace(name) => entered(name).map(Switch::Replace),
            syntax::Switch::Pop(_) => Some(Switch::Pop),
        });
        let is_used = declaration.name.as_ref().is_some_and(|name| self.used.contains(&name.text));
        let pattern = Pattern {
            switches: switches.collect_vec(),
            more: declaration.more,
            allow_unused: declaration.allow_unused || declaration.is_imported && !is_used,
            finish: declaration.finish.clone(),
            ..Pattern::new(token, text.text.clone(), is_regex, text.location)
        };
        self.modes[mode].patterns.push(pattern);
    }

    fn mention(&mut self, element: &Element, diagnostics: &mut Vec<Diagnostic>) {
        let (text, is_regex) = match &element.kind {
            ElementKind::Literal(text) => (text, false),
            ElementKind::Regex(text) => (text, true),
            _ => return,
        };
        let (location, written) = (element.location, || written_pattern(text, is_regex));
        if let Some(declarations) = self.declarations.get(&self.spelling(text, is_regex)) {
            let chosen =
                *declarations.iter().find(|it| it.name.is_none()).unwrap_or(&declarations[0]);
            let name = |it: &'a TokenDecl| it.name.as_ref().map(|name| name.text.as_str());
            let rival = declarations.iter().find(|it| {
                name(it) != name(chosen)
                    && it.mode.as_ref().map(|m| &m.text) != chosen.mode.as_ref().map(|m| &m.text)
            });
            if let (Some(one), Some(other)) = (name(chosen), rival.and_then(|rival| name(rival))) {
                let error = Diagnostic::error(
                    location,
                    format!("`{}` could be `{one}` or `{other}`", written()),
                );
                diagnostics.push(error.help("write the name of the token that you mean"));
            }
            self.number(chosen);
        } else if self.find(&element.kind).is_none() {
            let token = self.unnamed(text, is_regex, location);
            self.inline.push(Pattern::new(token, text.clone(), is_regex, location));
            if self.written.settings.lexer.is_some() && !self.written.incomplete {
                let error = Diagnostic::error(
                    location,
                    format!("the outside lexer has no token `{}`", written()),
                );
                let example = if is_regex { "NAME".to_owned() } else { written() };
                diagnostics.push(error.help(format!(
                    "declare it with its Rust pattern: `token {example} = Token::…;`"
                )));
            }
        }
    }

    /// The names of the named tokens, in their order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.all
            .iter()
            .map(|token| token.written.as_str())
            .filter(|name| self.by_name.contains_key(*name))
    }

    pub fn error_token(&mut self, location: Location) -> TokenId {
        let id = self
            .error
            .unwrap_or_else(|| self.add("error", "an error", "Error", Role::Error, location));
        *self.error.insert(id)
    }

    pub fn any_token(&mut self, location: Location) -> TokenId {
        let id =
            self.any.unwrap_or_else(|| self.add("ANY", "any token", "Any", Role::Any, location));
        *self.any.insert(id)
    }

    pub fn finish(mut self) -> (Vec<Token>, Lexicon) {
        self.link_adjacent_forms();
        for token in &mut self.all {
            let is_read = matches!(token.role, Role::Ordinary | Role::Adjacent(_));
            token.reads_as.push_all(self.any.filter(|_| is_read));
        }
        self.modes[0].patterns.append(&mut self.inline);
        let settings = &self.written.settings;
        let lexicon = match settings.lexer.clone() {
            Some(ty) => Lexicon::Outside(OutsideLexer { ty, tokens: self.outside }),
            None => Lexicon::Generated(Patterns {
                modes: self.modes,
                ignore_case: settings.ignore_case,
                indentation: self.indentation,
                line_ends: self.line_ends,
                contextual: self.contextual,
                bytes: settings.bytes,
                fragments: self.fragments,
                may_recurse: settings.recursive_patterns,
            }),
        };
        (self.all, lexicon)
    }
}

/// The text that rules may write in place of its name, and whether that is a regular expression.
fn pattern_of(declaration: &TokenDecl) -> Option<(&Name, bool)> {
    match &declaration.pattern {
        syntax::Pattern::Literal(text) => Some((text, false)),
        syntax::Pattern::Regex(text) => Some((text, true)),
        syntax::Pattern::Outside { literal, .. } => literal.as_ref().map(|text| (text, false)),
    }
}

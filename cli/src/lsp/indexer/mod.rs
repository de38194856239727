//! Grammars as written in, their outline out.

mod by_text;

use super::outline::{Kind, Mark, Mention, Outline, Symbol};
use super::paths::has_extension;
use super::reading::{FileRange, Purpose, Reading};
use super::workspace::Workspace;
use foresee_generator::diagnostic::Location;
use foresee_generator::notations::bnf::spelling::normalize;
use foresee_generator::syntax::{
    Alternative, Element, ElementKind, Grammar, Name, Pattern, Rule, Switch, TokenDecl,
    each_element, shortened, written_pattern,
};
use foresee_workbench::load::pieces::{PieceKind, pieces};
use proc_macro2::TokenStream;
use std::collections::HashMap;
use std::path::Path;

pub fn outline(workspace: &Workspace, key: &Path) -> Outline {
    let reading = Reading::new(workspace, key, Purpose::Index);
    let is_foreign = |grammar: &Grammar| grammar.is_textbook || grammar.has_foreign_names;
    let mut outline = Outline {
        files: reading.files.clone(),
        has_gaps: reading.has_gaps,
        is_own_notation: has_extension(key, "foresee")
            || reading.grammars.iter().any(|(it, _)| !is_foreign(it)),
        ..Outline::default()
    };
    let is_unread = reading.grammars.is_empty()
        && !reading.files.is_empty()
        && !["foresee", "rs", "pda"].iter().any(|it| has_extension(key, it));
    outline.has_gaps |= is_unread;
    for index in 0..reading.grammars.len().max(is_unread.into()) {
        let mut indexer =
            Indexer { reading: &reading, outline: &mut outline, index, known: HashMap::new() };
        if let Some((grammar, _)) = reading.grammars.get(index) {
            indexer.grammar(grammar);
        }
        if indexer.outline.has_gaps && !indexer.outline.is_own_notation {
            indexer.unread_items();
        }
    }
    // A reader may define a name where it is first used, as ABNF's core rules are. That is no definition.
    let order =
        |it: &Mention| (it.place.file, it.place.bytes.start, it.symbol, it.definition.is_some());
    outline.mentions.sort_by_key(order);
    outline.mentions.dedup_by(|one, other| one.symbol == other.symbol && one.place == other.place);
    outline
}

/// The names that cannot clash with each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    Elements,
    Fragments,
    Modes,
    Literals,
    ParametersOf(usize),
}

struct Indexer<'a> {
    reading: &'a Reading,
    outline: &'a mut Outline,
    index: usize,
    known: HashMap<(Space, String), usize>,
}

impl Indexer<'_> {
    fn grammar(&mut self, grammar: &Grammar) {
        for mode in &grammar.modes {
            let symbol =
                self.declare(Space::Modes, Kind::Mode, &mode.text, format!("mode {}", mode.text));
            let inside = grammar
                .tokens
                .iter()
                .filter(|it| it.mode.as_ref().is_some_and(|it| it.text == mode.text));
            self.define(
                symbol,
                mode.location,
                inside.map(|it| pattern_place(it).unwrap_or(it.location)),
            );
        }
        for fragment in &grammar.fragments {
            let (name, pattern) =
                (&fragment.name, written_pattern(&fragment.text.text, fragment.is_regex));
            let head = format!("fragment {} = {}", name.text, shortened(&pattern));
            let symbol = self.declare(Space::Fragments, Kind::Fragment, &name.text, head);
            self.define(symbol, name.location, [fragment.text.location]);
        }
        let rules: Vec<_> = grammar.rules.iter().map(|rule| self.rule(rule)).collect();
        grammar.tokens.iter().filter(|_| !grammar.is_textbook).for_each(|token| self.token(token));
        for (rule, symbol) in grammar.rules.iter().zip(rules) {
            each_element(&rule.alternatives, &mut |element| self.element(element, Some(symbol)));
            if let Some(original) = &rule.copy_of {
                self.refer(Space::Elements, &original.text, original.location);
            }
        }
        self.lexer_mentions(grammar);
        grammar.comments.iter().for_each(|&comment| self.mark(comment, Mark::Comment));
        if grammar.disambiguation.is_some() {
            self.yacc_mentions();
        } else if grammar.is_textbook || grammar.settings.characters {
            self.further_heads();
        }
    }

    fn rule(&mut self, rule: &Rule) -> usize {
        let parameters: Vec<_> = rule.parameters.iter().map(|it| it.text.as_str()).collect();
        let ty = rule.ty.as_ref().and_then(|ty| self.rust(ty));
        let head = [
            if rule.visibility.is_some() && self.outline.is_own_notation { "pub " } else { "" },
            &rule.name.text,
            &if parameters.is_empty() {
                String::new()
            } else {
                format!("<{}>", parameters.join(", "))
            },
            &ty.as_ref().map(|ty| format!(" -> {ty}")).unwrap_or_default(),
        ];
        let symbol = self.declare(Space::Elements, Kind::Rule, &rule.name.text, head.concat());
        let known = &mut self.outline.symbols[symbol];
        known.detail = known.detail.take().or(ty);
        known.docs.extend(rule.docs.iter().cloned());
        let attributes = [
            rule.display.as_ref().map(|it| format!("#[name({it:?})]")),
            rule.copy_of.as_ref().map(|it| format!("#[copy_of({})]", it.text)),
            rule.completes.then(|| "#[complete]".to_owned()),
        ];
        known.attributes.extend(attributes.into_iter().flatten());
        let end =
            |it: &Alternative| it.action.as_ref().map_or(it.location, |it| it.body.span().into());
        self.define(symbol, rule.name.location, rule.alternatives.iter().map(end));
        for Name { text, location } in &rule.parameters {
            let head = format!("{text}, a parameter of {}", rule.name.text);
            let parameter = self.declare(Space::ParametersOf(symbol), Kind::Parameter, text, head);
            self.outline.symbols[parameter].owner = Some(symbol);
            self.define(parameter, *location, []);
        }
        // In a type, a parameter stands for the type of its argument.
        for word in rule
            .ty
            .iter()
            .filter_map(extent)
            .flat_map(|it| self.words(it, false))
            .collect::<Vec<_>>()
        {
            let key = (Space::ParametersOf(symbol), self.outline.text(&word).to_owned());
            match self.known.get(&key) {
                Some(&parameter) => self.mention(parameter, word),
                None => self.outline.marks.push((word, Mark::Type)),
            }
        }
        symbol
    }

    fn token(&mut self, token: &TokenDecl) {
        let (literal, pattern) = match &token.pattern {
            Pattern::Literal(text) => (Some(text), written_pattern(&text.text, false)),
            Pattern::Regex(text) => (None, written_pattern(&text.text, true)),
            Pattern::Outside { literal, pattern, .. } => {
                (literal.as_ref(), self.rust(pattern).unwrap_or_default())
            }
        };
        let (keyword, pattern) = (if token.skip { "skip" } else { "token" }, shortened(&pattern));
        let symbol = match (&token.name, literal) {
            (Some(name), _) => {
                let head = format!("{keyword} {} = {pattern}", name.text);
                let symbol = self.declare(Space::Elements, Kind::Token, &name.text, head);
                self.define(symbol, name.location, pattern_place(token));
                if let Some(literal) = literal {
                    self.known.entry((Space::Literals, literal.text.clone())).or_insert(symbol);
                }
                symbol
            }
            (None, Some(literal)) => {
                let symbol = self.literal(&literal.text);
                self.define(symbol, literal.location, []);
                symbol
            }
            (None, None) => return,
        };
        let mode = token.mode.as_ref().and_then(|it| self.find(Space::Modes, &it.text));
        let known = &mut self.outline.symbols[symbol];
        (known.owner, known.detail) = (mode, Some(pattern));
        known.docs.extend(token.docs.iter().cloned());
    }

    fn lexer_mentions(&mut self, grammar: &Grammar) {
        let settings = &grammar.settings;
        let brackets = settings.indentation.iter().flat_map(|it| it.brackets.iter().flatten());
        let line_ends =
            settings.line_ends.iter().flat_map(|it| it.after.iter().chain([&it.ending]));
        for element in
            brackets.flat_map(|it| [&it.0, &it.1]).chain(line_ends).chain(&grammar.reserved)
        {
            self.element(element, None);
        }
        for soft in &grammar.soft_keywords {
            self.refer(Space::Elements, &soft.token.text, soft.token.location);
            for word in &soft.words {
                self.element(
                    &Element::new(ElementKind::Literal(word.text.clone()), word.location),
                    None,
                );
            }
        }
        for token in &grammar.tokens {
            for switch in &token.switches {
                if let Switch::Push(mode) | Switch::Replace(mode) = switch {
                    self.refer(Space::Modes, &mode.text, mode.location);
                }
            }
            if let Pattern::Regex(pattern) = &token.pattern {
                self.pattern(pattern.location, &pattern.text);
            }
        }
        for fragment in grammar.fragments.iter().filter(|it| it.is_regex) {
            self.pattern(fragment.text.location, &fragment.text.text);
        }
    }

    fn element(&mut self, element: &Element, rule: Option<usize>) {
        if let Some(label) = &element.label {
            self.mark(label.name.span().into(), Mark::Label);
        }
        let space = |this: &Self, name: &str| {
            let parameters =
                rule.map(Space::ParametersOf).filter(|&it| this.find(it, name).is_some());
            parameters.unwrap_or(Space::Elements)
        };
        match &element.kind {
            ElementKind::Name(name) => self.refer(space(self, name), name, element.location),
            ElementKind::Apply { template, .. } => {
                self.refer(Space::Elements, &template.text, template.location)
            }
            ElementKind::Literal(text) => {
                let symbol = self.literal(text);
                self.place(element.location).into_iter().for_each(|it| self.mention(symbol, it));
            }
            ElementKind::Regex(text) => {
                self.mark(element.location, Mark::Pattern);
                self.pattern(element.location, text);
            }
            // What is left of a broken alternative still names what it did.
            ElementKind::Unreadable => {
                for word in self.words(element.location, true) {
                    let name = self.outline.text(&word);
                    if let Some(symbol) = self.find(space(self, name), name) {
                        self.mention(symbol, word);
                    }
                }
            }
            _ => {}
        }
    }

    /// The names that a regular expression has as `(?&NAME)`, and ANTLR's source of one as plain words.
    fn pattern(&mut self, location: Location, regex: &str) {
        let Some(place) = self.place(location).filter(|_| regex.contains("(?&")) else { return };
        let mut names = self.words(location, true);
        for (at, opener) in self.outline.text(&place).match_indices("(?&") {
            let (start, rest) = (
                place.bytes.start + at + opener.len(),
                &self.outline.text(&place)[at + opener.len()..],
            );
            names.push(FileRange {
                file: place.file,
                bytes: start..start + rest.find(')').unwrap_or(0),
            });
        }
        for place in names {
            let name = self.outline.text(&place);
            if let Some(symbol) =
                self.find(Space::Fragments, name).or(self.find(Space::Elements, name))
            {
                self.mention(symbol, place);
            }
        }
    }

    fn find(&self, space: Space, name: &str) -> Option<usize> {
        self.known.get(&(space, name.to_owned())).copied()
    }

    /// Of several with one name, the first gives the kind and the head.
    fn declare(&mut self, space: Space, kind: Kind, name: &str, head: String) -> usize {
        *self.known.entry((space, name.to_owned())).or_insert_with(|| {
            let (name, grammar) = (name.to_owned(), self.index);
            self.outline.symbols.push(Symbol {
                kind,
                name,
                grammar,
                owner: None,
                head,
                attributes: Vec::new(),
                detail: None,
                docs: Vec::new(),
            });
            self.outline.symbols.len() - 1
        })
    }

    fn literal(&mut self, text: &str) -> usize {
        let written = written_pattern(text, false);
        let symbol = self.declare(Space::Literals, Kind::Literal, text, format!("token {written}"));
        let known = &mut self.outline.symbols[symbol];
        if known.kind == Kind::Literal {
            known.name = written;
        }
        symbol
    }

    /// The definition runs from its name to the last of its parts.
    fn define(&mut self, symbol: usize, name: Location, parts: impl IntoIterator<Item = Location>) {
        let Some(place) = self.place(name) else { return };
        let parts =
            parts.into_iter().filter_map(|it| self.place(it)).filter(|it| it.file == place.file);
        let end = parts.map(|it| it.bytes.end).fold(place.bytes.end, usize::max);
        let (is_name, definition) = (self.spells(symbol, &place), Some(place.bytes.start..end));
        if is_name || self.outline.symbols[symbol].kind == Kind::Literal {
            self.outline.mentions.push(Mention { symbol, place, definition, is_name });
        }
    }

    fn refer(&mut self, space: Space, name: &str, location: Location) {
        let kind = if space == Space::Modes { Kind::Mode } else { Kind::Undefined };
        let symbol = self.declare(space, kind, name, name.to_owned());
        self.place(location).into_iter().for_each(|place| self.mention(symbol, place));
    }

    /// Skips a name that the text at its place does not spell, as that of a rule which a reader has made up.
    fn mention(&mut self, symbol: usize, place: FileRange) {
        let (is_name, kind) = (self.spells(symbol, &place), self.outline.symbols[symbol].kind);
        let is_quoted = self.outline.text(&place).ends_with(['"', '\'']);
        if is_name || kind == Kind::Literal || (kind == Kind::Token && is_quoted) {
            self.outline.mentions.push(Mention { symbol, place, definition: None, is_name });
        }
    }

    fn spells(&self, symbol: usize, place: &FileRange) -> bool {
        let (symbol, text) = (&self.outline.symbols[symbol], self.outline.text(place));
        symbol.kind != Kind::Literal
            && normalize(text.trim_start_matches("r#")).eq_ignore_ascii_case(&symbol.name)
    }

    fn mark(&mut self, location: Location, mark: Mark) {
        self.outline.marks.extend(self.place(location).map(|place| (place, mark)));
    }

    fn place(&self, location: Location) -> Option<FileRange> {
        self.reading.find(location).filter(|it| !it.bytes.is_empty())
    }

    /// The user's Rust as they spaced it, on one line.
    fn rust(&self, tokens: &TokenStream) -> Option<String> {
        let place = self.place(extent(tokens)?)?;
        Some(self.outline.text(&place).split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// The words in a place. Among elements, those of labels, attributes and actions do not count.
    fn words(&self, location: Location, are_elements: bool) -> Vec<FileRange> {
        let Some(place) = self.place(location) else { return Vec::new() };
        let (all, mut depth, mut words) = (pieces(self.outline.text(&place)), 0, Vec::new());
        for (index, piece) in all.iter().enumerate() {
            depth += i32::from(matches!(piece.text, "{" | "["))
                - i32::from(matches!(piece.text, "}" | "]"));
            let is_element = depth <= 0 && all.get(index + 1).is_none_or(|it| it.text != ":");
            if piece.kind == PieceKind::Word && (is_element || !are_elements) {
                let start = place.bytes.start + piece.start;
                words.push(FileRange { file: place.file, bytes: start..start + piece.text.len() });
            }
        }
        words
    }
}

fn extent(tokens: &TokenStream) -> Option<Location> {
    tokens.clone().into_iter().map(|token| Location::from(token.span())).reduce(Location::to)
}

fn pattern_place(token: &TokenDecl) -> Option<Location> {
    match &token.pattern {
        Pattern::Literal(text) | Pattern::Regex(text) => Some(text.location),
        Pattern::Outside { pattern, .. } => extent(pattern),
    }
}

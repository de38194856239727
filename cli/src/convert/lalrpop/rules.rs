//! Rules in, their text out. Each alternative yields the value that it has in lalrpop.
//!
//! lalrpop passes through the symbols in angle brackets, and foresee those that are no literals. Where
//! the two differ, an alternative gets an action, and a group becomes a rule of its own.

use super::actions;
use super::file::{
    Action, Alternative, Binding, File, Kind, Read, Rule, Symbol, Terminal, flatten, selected,
    tuple,
};
use super::names::{Unique, snake};
use super::rust;
use super::tokens::Tokens;
use super::types::Types;
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::syntax::is_keyword;
use std::collections::{BTreeMap, BTreeSet};

/// What the text of one rule tells about that of others. Rules are written again until it stays the same.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Usage {
    /// The tokens whose values are used.
    pub tokens: BTreeSet<Terminal>,
    /// The same for the parameters of macros, each after its macro's name.
    arguments: BTreeSet<(String, String)>,
    /// The grammar's parameters that actions still mention.
    mentioned: BTreeSet<usize>,
    /// Those that recovered errors were pushed onto.
    error_lists: BTreeSet<usize>,
    pub has_locations: bool,
}

impl Usage {
    /// The indexes of the grammar's parameters that make up the state.
    pub fn state(&self, file: &File) -> Vec<usize> {
        let stays = |at: &usize| self.mentioned.contains(at) || !self.error_lists.contains(at);
        (0..file.parameters.len()).filter(stays).collect()
    }
}

pub struct Writer<'a> {
    file: &'a File,
    tokens: &'a Tokens<'a>,
    types: Types<'a>,
    names: Unique,
    /// Each rule with its new name.
    rules: BTreeMap<&'a str, (&'a Rule, String)>,
    nullable: BTreeSet<&'a str>,
    /// The names of the rules that were made of groups, by the rest of their text.
    parts: BTreeMap<String, String>,
    /// The text of those that the rule in hand has added.
    new_parts: String,
    /// The conditions of the alternative in hand.
    conditions: Vec<String>,
    pub usage: Usage,
    pub diagnostics: Vec<Diagnostic>,
}

/// What an alternative's action needs of each symbol.
struct Labels {
    names: Unique,
    /// The pattern that takes its value.
    values: Vec<Option<String>>,
    /// The variable that takes its span.
    spans: Vec<Option<String>>,
}

impl Labels {
    fn fresh(&mut self, symbol: &Symbol, suffix: &str) -> String {
        let named =
            flatten(std::slice::from_ref(symbol)).into_iter().find_map(|it| match &it.kind {
                Kind::Rule(name, _) | Kind::Parameter(name) => Some(name.as_str()),
                Kind::Terminal(Terminal::Name(name) | Terminal::Literal(name)) => Some(name),
                Kind::Terminal(Terminal::Regex(_)) => Some("text"),
                Kind::Start => Some("start"),
                Kind::End => Some("end"),
                Kind::Error => Some("error"),
                Kind::Group(_) | Kind::Repeat(..) => None,
            });
        let name = snake(named.unwrap_or_default(), "token") + suffix;
        self.names.take(&if is_keyword(&name) { name + "_" } else { name })
    }

    fn span(&mut self, symbols: &[Symbol], at: usize) -> String {
        let name = self.spans[at].take().unwrap_or_else(|| self.fresh(&symbols[at], "_span"));
        self.spans[at].insert(name).clone()
    }
}

impl<'a> Writer<'a> {
    pub fn new(file: &'a File, tokens: &'a Tokens<'a>, mut names: Unique, usage: Usage) -> Self {
        const BUILT_IN: [&str; 7] = ["error", "text", "span", "spanned", "pub", "mut", "use"];
        let mut rules = BTreeMap::new();
        // Entry points choose their names first.
        let (public, private): (Vec<_>, Vec<_>) =
            file.rules().partition(|it| it.visibility.is_some());
        for rule in public.into_iter().chain(private) {
            rules.entry(rule.name.as_str()).or_insert_with(|| {
                let name = snake(&rule.name, "rule");
                (rule, names.take(&if BUILT_IN.contains(&&*name) { name + "_" } else { name }))
            });
        }
        let mut nullable = BTreeSet::new();
        loop {
            let is_empty =
                |it: &Alternative| it.symbols.iter().all(|it| can_be_empty(it, &nullable));
            let found = file.rules().filter(|it| it.alternatives.iter().any(is_empty));
            let found = BTreeSet::from_iter(found.map(|it| it.name.as_str()));
            if std::mem::replace(&mut nullable, found).len() == nullable.len() {
                break;
            }
        }
        let (parts, new_parts, conditions, diagnostics) = Default::default();
        let types = Types::new(file, tokens);
        Self {
            file,
            tokens,
            types,
            names,
            rules,
            nullable,
            parts,
            new_parts,
            conditions,
            usage,
            diagnostics,
        }
    }

    /// With the rules that are made of its groups. After an error, which is kept, nothing.
    pub fn rule(&mut self, rule: &Rule) -> String {
        let text = self.definition(rule).map_err(|error| self.diagnostics.push(error));
        text.unwrap_or_default() + &std::mem::take(&mut self.new_parts)
    }

    fn definition(&mut self, rule: &Rule) -> Read<String> {
        if rule.alternatives.is_empty() {
            let error =
                Diagnostic::error(rule.location, format!("`{}` has no alternative", rule.name));
            return Err(error.help("remove it, and the alternatives that use it"));
        }
        let ty = self.types.rule(rule)?;
        let mut text: String = rule.conditions.iter().flat_map(|it| [it, "\n"]).collect();
        text.extend(rule.visibility.iter().flat_map(|it| [it, " "]));
        text += &(self.rules[rule.name.as_str()].1.clone() + &signature(&rule.parameters, &ty));
        for (at, alternative) in rule.alternatives.iter().enumerate() {
            self.conditions.clone_from(&alternative.conditions);
            let attributes = alternative.conditions.iter().chain(&alternative.operator);
            let mut body: String = attributes.flat_map(|it| [it, " "]).collect();
            body += &self.alternative(rule, alternative, ty != "()").unwrap_or_else(|error| {
                self.diagnostics.push(error);
                String::new()
            });
            body += if at + 1 == rule.alternatives.len() { ";" } else { "" };
            let comments = &alternative.comments;
            let is_short = text.len() + body.len() < 100 && !body.contains('\n');
            if rule.alternatives.len() == 1
                && comments.before.is_empty()
                && comments.after.is_none()
                && is_short
            {
                text = format!("{text} {body}");
            } else {
                let bar = if rule.alternatives.len() > 1 { "| " } else { "" };
                text = format!(
                    "{text}\n{}",
                    comments.around(&format!("{bar}{body}"), "    ", false).trim_end()
                );
            }
        }
        Ok(rule.comments.around(&text, "", true))
    }

    fn alternative(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        has_value: bool,
    ) -> Read<String> {
        let Alternative { symbols, action, location, .. } = alternative;
        match action {
            None if !has_value || self.passes_alike(symbols) => {
                self.sequence(rule, symbols, has_value)
            }
            None => {
                let code = if selected(symbols).len() == 1 { "<>" } else { "(<>)" }.to_owned();
                self.with_action(
                    rule,
                    symbols,
                    &Action { code, is_fallible: false, location: *location },
                )
            }
            Some(action) => self.with_action(rule, symbols, action),
        }
    }

    /// Whether foresee passes through the symbols that lalrpop does.
    fn passes_alike(&self, symbols: &[Symbol]) -> bool {
        let read = Vec::from_iter((0..symbols.len()).filter(|&at| !symbols[at].is_location()));
        let passes = |&at: &usize| match &symbols[at].kind {
            Kind::Terminal(it) => read.len() == 1 || !self.tokens.written[it].starts_with('"'),
            Kind::Group(parts) => parts.iter().any(|it| !it.is_location()),
            _ => true,
        };
        let is_unit =
            matches!(symbols, [Symbol { kind: Kind::Group(parts), .. }] if parts.is_empty());
        is_unit || Vec::from_iter(read.iter().copied().filter(passes)) == selected(symbols)
    }

    /// Without labels and locations.
    fn sequence(&mut self, rule: &Rule, symbols: &[Symbol], is_used: bool) -> Read<String> {
        let (passed, mut elements) = (selected(symbols), Vec::new());
        for (at, symbol) in symbols.iter().enumerate().filter(|it| !it.1.is_location()) {
            elements.push(self.element(
                rule,
                symbol,
                is_used && passed.binary_search(&at).is_ok(),
            )?);
        }
        Ok(if elements.is_empty() { "()".to_owned() } else { elements.join(" ") })
    }

    fn element(&mut self, rule: &Rule, symbol: &Symbol, is_used: bool) -> Read<String> {
        Ok(match &symbol.kind {
            Kind::Terminal(terminal) => {
                self.usage.tokens.extend(is_used.then(|| terminal.clone()));
                self.tokens.written[terminal].clone()
            }
            Kind::Parameter(name) => {
                self.usage.arguments.extend(is_used.then(|| (rule.name.clone(), name.clone())));
                name.clone()
            }
            Kind::Rule(name, arguments) => {
                let ((callee, new_name), mut written) =
                    (self.rules[name.as_str()].clone(), Vec::new());
                for (parameter, argument) in callee.parameters.iter().zip(arguments) {
                    let is_used = self.usage.arguments.contains(&(name.clone(), parameter.clone()));
                    written.push(self.element(rule, argument, is_used)?);
                }
                new_name + &angled(&written)
            }
            Kind::Repeat(item, suffix) => match self.element(rule, item, is_used)? {
                text if text.ends_with(['?', '*', '+']) => format!("({text}){suffix}"),
                text => format!("{text}{suffix}"),
            },
            Kind::Group(symbols) if is_used && !self.passes_alike(symbols) => {
                self.part(rule, symbols, symbol.location)?
            }
            Kind::Group(symbols) => match self.sequence(rule, symbols, is_used)? {
                text if text == "()" => text,
                text => format!("({text})"),
            },
            Kind::Start | Kind::End => {
                self.part(rule, std::slice::from_ref(symbol), symbol.location)?
            }
            Kind::Error if is_used => {
                return Err(Diagnostic::error(
                    symbol.location,
                    "the value of `!` has no counterpart",
                )
                .note("`parse_x_recover` returns the errors beside the value")
                .help(
                    "do without the value; for the skipped text, write `<start:@L> ! <end:@R>`",
                ));
            }
            Kind::Error => "error".to_owned(),
        })
    }

    /// Makes a rule of a group, unless an equal one has been made. Gives the element that calls it.
    fn part(&mut self, rule: &Rule, symbols: &[Symbol], location: Location) -> Read<String> {
        let inside = flatten(symbols);
        let is_inside = |name: &&String| {
            inside.iter().any(|it| matches!(&it.kind, Kind::Parameter(it) if it == *name))
        };
        let parameters = Vec::from_iter(rule.parameters.iter().filter(is_inside).cloned());
        let body = self.alternative(rule, &Alternative::of(symbols.to_vec(), location), true)?;
        let rest = format!("{} {body};\n", signature(&parameters, &self.types.sequence(symbols)?));
        let conditions: String =
            rule.conditions.iter().chain(&self.conditions).flat_map(|it| [it, "\n"]).collect();
        let name = self.parts.entry(format!("{conditions}{rest}")).or_insert_with(|| {
            let name = self.names.take(&format!("{}_part", self.rules[rule.name.as_str()].1));
            self.new_parts += &format!("{conditions}{name}{rest}");
            name
        });
        Ok(name.clone() + &angled(&parameters))
    }

    fn with_action(&mut self, rule: &Rule, symbols: &[Symbol], action: &Action) -> Read<String> {
        let (code, mut labels) = self.code(symbols, action)?;
        let (words, mut bindings) = (rust::words(&code), Vec::new());
        let bound =
            BTreeSet::from_iter(labels.values.iter().flatten().flat_map(|it| rust::words(it)));
        if self.file.token_type.is_none()
            && !bound.contains("input")
            && actions::reads_input(&action.code)
        {
            let error = Diagnostic::error(action.location, "an action has no variable `input`");
            return Err(error.help(
                "pass the text as a parameter, as in `grammar(text: &'input str);`, and use that",
            ));
        }
        for value in &mut labels.values {
            value.take_if(|it| !rust::words(it).iter().any(|it| it != "mut" && words.contains(it)));
        }
        let mut locations = Vec::new();
        for at in (0..symbols.len()).filter(|&at| symbols[at].is_location()) {
            if let Some(pattern) = labels.values[at].clone() {
                locations.push((pattern, self.offset(symbols, at, &mut labels)));
            }
        }
        let mut elements = Vec::new();
        for (at, symbol) in symbols.iter().enumerate().filter(|it| !it.1.is_location()) {
            let element = self.element(rule, symbol, labels.values[at].is_some())?;
            elements.push(match (labels.values[at].clone(), labels.spans[at].clone()) {
                (None, None) => element,
                (None, Some(span)) if matches!(symbol.kind, Kind::Error) => format!("{span}:error"),
                (None, Some(span)) => format!("{span}:span<{element}>"),
                (Some(pattern), None) if is_label(&pattern) => format!("{pattern}:{element}"),
                (Some(pattern), None) => {
                    let label = labels.fresh(symbol, "");
                    bindings.push((pattern, label.clone()));
                    format!("{label}:{element}")
                }
                (Some(pattern), Some(span)) => {
                    let label = labels.fresh(symbol, "");
                    // The span is needed before the value may hide anything.
                    bindings
                        .extend([(span, format!("{label}.1")), (pattern, format!("{label}.0"))]);
                    format!("{label}:spanned<{element}>")
                }
            });
        }
        bindings.extend(locations);
        for (at, parameter) in self.file.parameters.iter().enumerate() {
            if words.contains(&parameter.name) && !bound.contains(&parameter.name) {
                bindings.extend(self.parameter(at).map(|value| (parameter.name.clone(), value)));
            }
        }
        elements.extend(elements.is_empty().then(|| "()".to_owned()));
        elements.push(if action.is_fallible { "=>?" } else { "=>" }.to_owned());
        Ok(format!("{} {}", elements.join(" "), actions::block(&bindings, &code)))
    }

    /// The action's Rust, and a pattern for each value that it may use.
    fn code(&mut self, symbols: &[Symbol], action: &Action) -> Read<(String, Labels)> {
        let values = Vec::from_iter(symbols.iter().map(|it| match &it.binding {
            Binding::Pattern(pattern) => Some(pattern.clone()),
            _ => None,
        }));
        let parameters = &self.file.parameters;
        let texts = values.iter().flatten().chain(parameters.iter().map(|it| &it.name));
        let taken = texts.chain([&action.code]).flat_map(|it| rust::words(it));
        let names = Unique::of(taken.chain(["span", "state"].map(str::to_owned)));
        let are_named = values.iter().any(Option::is_some);
        let mut labels = Labels { names, values, spans: vec![None; symbols.len()] };
        let mut passed = Vec::new();
        for at in selected(symbols) {
            let pattern =
                labels.values[at].take().unwrap_or_else(|| labels.fresh(&symbols[at], ""));
            passed.push(rust::substitute(&pattern, &[("mut", String::new())]).trim().to_owned());
            labels.values[at] = Some(pattern);
        }
        let mut code = actions::fill(&action.code, &passed, are_named);
        for name in ["span", "state"] {
            let mut variables = passed.iter().chain(parameters.iter().map(|it| &it.name));
            if !variables.any(|it| rust::words(it).contains(name)) {
                code = actions::qualify_calls(&code, name);
            }
        }
        if action.is_fallible {
            code = actions::unwrap_errors(code, action)?;
        }
        for (symbol, value) in symbols.iter().zip(&labels.values) {
            if let (Kind::Error, Some(value)) = (&symbol.kind, value)
                && let Some((rest, list)) = actions::without_push(&code, value, parameters)
            {
                code = rest;
                self.usage.error_lists.insert(list);
                let message =
                    format!("the error is no longer pushed onto `{}`", parameters[list].name);
                let warning = Diagnostic::warning(action.location, message);
                self.diagnostics
                    .push(warning.note("`parse_x_recover` returns the errors beside the value"));
            }
        }
        Ok((code, labels))
    }

    /// The value of the `@L` or `@R` at that index.
    fn offset(&mut self, symbols: &[Symbol], at: usize, labels: &mut Labels) -> String {
        let is_read = |at: &usize| !symbols[*at].is_location();
        let (before, after) =
            ((0..at).rfind(is_read), Vec::from_iter((at..symbols.len()).filter(is_read)));
        let offset = match (before, &symbols[at].kind) {
            (None, _) => "span.start".to_owned(),
            _ if after.is_empty() => "span.end".to_owned(),
            (Some(before), Kind::End) => format!("{}.end", labels.span(symbols, before)),
            // The start of the first symbol that reads something.
            _ => {
                let count = after
                    .iter()
                    .take_while(|&&at| can_be_empty(&symbols[at], &self.nullable))
                    .count();
                let mut spans = Vec::from_iter(
                    after.iter().take(count + 1).map(|&at| labels.span(symbols, at)),
                );
                let last = format!("{}.start", spans.pop().unwrap_or_default());
                let tests = String::from_iter(
                    spans
                        .iter()
                        .map(|it| format!("if {it}.start < {it}.end {{ {it}.start }} else ")),
                );
                if tests.is_empty() { last } else { format!("{tests}{{ {last} }}") }
            }
        };
        self.usage.has_locations = true;
        match self.types.location() {
            "usize" => offset,
            other => format!("<{other}>::from({offset})"),
        }
    }

    /// How an action gets one of the grammar's parameters from the state, unless it is the state.
    fn parameter(&mut self, at: usize) -> Option<String> {
        self.usage.mentioned.insert(at);
        let (state, parameter) = (self.usage.state(self.file), &self.file.parameters[at]);
        let index = state.iter().position(|&it| it == at)?;
        match (state.len(), rust::mutable_referent(&parameter.ty).is_some()) {
            (1, true) => (parameter.name != "state").then(|| "&mut *state".to_owned()),
            (1, false) => Some("*state".to_owned()),
            (_, true) => Some(format!("&mut *state.{index}")),
            (_, false) => Some(format!("state.{index}")),
        }
    }
}

/// The type of the state that holds these parameters.
pub fn state_type(file: &File, state: &[usize]) -> String {
    let types = Vec::from_iter(state.iter().map(|&at| file.parameters[at].ty.clone()));
    let ty = tuple(&types);
    rust::mutable_referent(&ty).unwrap_or(&ty).to_owned()
}

fn can_be_empty(symbol: &Symbol, nullable: &BTreeSet<&str>) -> bool {
    let is_empty = |it| can_be_empty(it, nullable);
    match &symbol.kind {
        Kind::Terminal(_) | Kind::Parameter(_) | Kind::Error => false,
        // A wrong yes only costs a needless test in an action.
        Kind::Rule(name, arguments) => {
            nullable.contains(name.as_str()) || arguments.iter().any(is_empty)
        }
        Kind::Group(_) | Kind::Repeat(_, '+') => symbol.parts().iter().all(is_empty),
        Kind::Repeat(..) | Kind::Start | Kind::End => true,
    }
}

fn is_label(pattern: &str) -> bool {
    !pattern.starts_with('(') && !["span", "state"].contains(&pattern.trim_start_matches("mut "))
}

fn angled(parts: &[String]) -> String {
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}

/// What stands between the name of a rule and its alternatives.
fn signature(parameters: &[String], ty: &str) -> String {
    let arrow = if ty == "()" { String::new() } else { format!(" -> {ty}") };
    format!("{}{arrow} =", angled(parameters))
}

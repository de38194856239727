//! The tokens of a file: how rules write each, and their declarations.
//!
//! Of two matches of one length, lalrpop takes that of the earlier block of `match`, then the literal.
//! foresee takes the literal, then the earlier declaration. So declarations follow the blocks, and a
//! literal that would lose to a regular expression is an error.

use super::file::{Comments, Conversion, File, Kind, MatchEntry, Read, Terminal, flatten, tuple};
use super::names::{Unique, snake};
use super::regex;
use foresee_generator::diagnostic::{Diagnostic, Location};
use std::collections::{BTreeMap, BTreeSet};

const WHITE_SPACE: &str = r"\s+";

pub struct Tokens<'a> {
    file: &'a File,
    /// A name, a literal or a regular expression.
    pub written: BTreeMap<Terminal, String>,
    /// Those of a generated lexer.
    declarations: String,
}

impl<'a> Tokens<'a> {
    pub fn new(
        file: &'a File,
        names: &mut Unique,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Read<Self> {
        let mut tokens = Self { file, written: BTreeMap::new(), declarations: String::new() };
        let symbols =
            file.rules().flat_map(|it| &it.alternatives).flat_map(|it| flatten(&it.symbols));
        let mut seen = BTreeSet::new();
        let mentions = Vec::from_iter(symbols.filter_map(|symbol| match &symbol.kind {
            Kind::Terminal(terminal) if seen.insert(terminal) => Some((terminal, symbol.location)),
            _ => None,
        }));
        if file.token_type.is_some() {
            tokens.name_conversions(names);
        } else {
            tokens.generate(&mentions, names, diagnostics)?;
        }
        let Some((unknown, location)) =
            mentions.iter().find(|it| !tokens.written.contains_key(it.0))
        else {
            return Ok(tokens);
        };
        Err(match unknown {
            Terminal::Name(name) => {
                Diagnostic::error(*location, format!("there is no rule or token `{name}`"))
            }
            _ => Diagnostic::error(*location, "this token is not declared")
                .help("add it to the `match` or to the `enum`"),
        })
    }

    fn name_conversions(&mut self, names: &mut Unique) {
        for Conversion { terminal, values, .. } in &self.file.conversions {
            self.written.entry(terminal.clone()).or_insert_with(|| match terminal {
                // A token with a value is rarely spelt as its name, and messages would quote that.
                Terminal::Literal(text)
                    if !text.is_empty()
                        && (values.is_empty() || !text.contains(char::is_alphabetic)) =>
                {
                    format!("{text:?}")
                }
                _ => name(terminal, names),
            });
        }
    }

    fn generate(
        &mut self,
        mentions: &[(&Terminal, Location)],
        names: &mut Unique,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Read<()> {
        let tiers = &self.file.tiers;
        let entries = || tiers.iter().flatten();
        // Each pattern, with the number of its block from 1.
        let mut patterns = Vec::new();
        let white_space = Terminal::Regex(WHITE_SPACE.to_owned());
        if entries().all(|it| it.pattern.is_none() || it.terminal.is_some()) {
            self.declarations = format!("skip {};\n", regex::quote(WHITE_SPACE));
            patterns.push((0, &white_space, Location::Whole));
        }
        let is_undeclared = |terminal: &Terminal| {
            !matches!(terminal, Terminal::Name(_))
                && entries().all(|it| it.terminal.as_ref() != Some(terminal))
        };
        let implied = [vec![MatchEntry {
            comments: Comments::default(),
            pattern: None,
            terminal: None,
            location: Location::Whole,
        }]];
        let tiers = if tiers.is_empty() { &implied[..] } else { tiers };
        for (tier, entry) in
            (1..).zip(tiers).flat_map(|(at, all)| all.iter().map(move |it| (at, it)))
        {
            let mut lines = Vec::new();
            if let Some(pattern) = &entry.pattern {
                patterns.push((tier, pattern, entry.location));
                let text = written(pattern, entry.location, entry.terminal.is_some(), diagnostics)?;
                lines.push(self.declare(entry, text, names));
            }
            for &(terminal, location) in
                mentions.iter().filter(|it| entry.pattern.is_none() && is_undeclared(it.0))
            {
                patterns.push((tier, terminal, location));
                let text = written(terminal, location, true, diagnostics)?;
                // What only rules mention comes after all that is declared.
                if tier < tiers.len() && matches!(terminal, Terminal::Regex(_)) {
                    lines.push(format!("token {text};"));
                }
                self.written.insert(terminal.clone(), text);
            }
            self.declarations += &entry.comments.around(&lines.join("\n"), "", false);
        }
        check_literals(&patterns, diagnostics)
    }

    fn declare(&mut self, entry: &MatchEntry, pattern: String, names: &mut Unique) -> String {
        let Some(terminal) = &entry.terminal else { return format!("skip {pattern};") };
        if let Some(name) = self.written.get(terminal) {
            return format!("#[also] token {name} = {pattern};");
        }
        let count =
            self.file.tiers.iter().flatten().filter(|it| it.terminal == entry.terminal).count();
        if entry.pattern == entry.terminal && count == 1 {
            self.written.insert(terminal.clone(), pattern.clone());
            return format!("token {pattern};");
        }
        let name = name(terminal, names);
        self.written.insert(terminal.clone(), name.clone());
        format!("{}token {name} = {pattern};", shown_as(terminal, &name))
    }

    /// To lalrpop, an outside token that has no `<Type>` is its own value. Only those in `used` need one.
    pub fn declarations(&self, used: &BTreeSet<Terminal>) -> String {
        let declare =
            |Conversion { comments, conditions, terminal, pattern, values }: &Conversion| {
                let (name, ty) = (&self.written[terminal], self.ty(terminal));
                let variables = Vec::from_iter(values.iter().map(|it| it.0.clone()));
                let rest = match (values.is_empty(), used.contains(terminal)) {
                    (true, false) => format!("= {pattern}"),
                    (true, true) => format!("-> {ty} = token @ {pattern} => {{ token }}"),
                    (false, _) => format!("-> {ty} = {pattern} => {{ {} }}", tuple(&variables)),
                };
                let conditions: String = conditions.iter().flat_map(|it| [it, " "]).collect();
                comments.around(
                    &format!("{conditions}{}token {name} {rest};", shown_as(terminal, name)),
                    "",
                    false,
                )
            };
        self.declarations.clone() + &String::from_iter(self.file.conversions.iter().map(declare))
    }

    pub fn ty(&self, terminal: &Terminal) -> String {
        let Some((token_type, _)) = &self.file.token_type else { return "&'input str".to_owned() };
        match self
            .file
            .conversions
            .iter()
            .find(|it| it.terminal == *terminal && !it.values.is_empty())
        {
            Some(it) => tuple(&Vec::from_iter(it.values.iter().map(|value| value.1.clone()))),
            None => token_type.clone(),
        }
    }
}

fn name(terminal: &Terminal, names: &mut Unique) -> String {
    let (Terminal::Literal(text) | Terminal::Regex(text) | Terminal::Name(text)) = terminal;
    names.take(&snake(text, "token").to_uppercase())
}

/// Messages go on calling a token what its string says.
fn shown_as(terminal: &Terminal, name: &str) -> String {
    match terminal {
        Terminal::Literal(text) if !text.is_empty() && text != name && !name.starts_with('"') => {
            format!("#[name({text:?})] ")
        }
        _ => String::new(),
    }
}

fn written(
    pattern: &Terminal,
    location: Location,
    is_token: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<String> {
    let empty = || Diagnostic::error(location, "a token cannot be empty").help("write `()`");
    let text = match pattern {
        Terminal::Regex(text) => text,
        Terminal::Literal(text) | Terminal::Name(text) => {
            return if text.is_empty() { Err(empty()) } else { Ok(format!("{text:?}")) };
        }
    };
    let hir = regex::parse(text, location)?;
    if !hir.properties().look_set().is_empty() {
        let error = Diagnostic::error(location, "a token cannot hold an anchor or `\\b`");
        return Err(error.help("remove it: the longest match wins"));
    }
    if !regex::can_be_empty(&hir) {
        return Ok(regex::quote(text));
    }
    if hir.properties().maximum_len() == Some(0) {
        return Err(empty());
    }
    if is_token {
        let warning = Diagnostic::warning(location, "this token no longer matches the empty text");
        diagnostics.push(warning.help("if it may be missing, put a `?` after it"));
    }
    Ok(regex::quote(&regex::without_empty(text, &hir)))
}

fn check_literals(
    patterns: &[(usize, &Terminal, Location)],
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<()> {
    for &(tier, pattern, winner) in patterns {
        let Terminal::Regex(pattern) = pattern else { continue };
        let hir = regex::parse(pattern, winner)?;
        for &(_, literal, location) in patterns.iter().filter(|it| it.0 > tier) {
            if matches!(literal, Terminal::Literal(text) if regex::matches_all(&hir, text)) {
                let error = Diagnostic::error(
                    location,
                    "lalrpop never finds this token, but foresee would",
                );
                diagnostics.push(match tier {
                    0 => error.note("lalrpop skips white space first").help(
                        "remove it, or say in a `match` what is skipped, as in `r\"[ \\t]+\" => { }`",
                    ),
                    _ => error
                        .also(winner, "this takes its text")
                        .help("remove it, or list it in the first block of the `match`"),
                });
            }
        }
    }
    Ok(())
}

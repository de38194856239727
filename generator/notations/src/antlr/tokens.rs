//! ANTLR's lexer rules in, tokens and fragments out.

use super::commands::{self, Effect, Fate};
use super::file::{File, LexerRule, ParserRule, Role};
use super::parse::is_token_name;
use super::{characters, literals};
use crate::cursor::{Read, offset};
use crate::diagnostic::{Diagnostic, Location};
use crate::empty::Emptiness;
use crate::expr::{Expr, Kind};
use crate::hash::{Map, Set};
use crate::regex;
use crate::syntax::{self, Fragment, Name, Pattern, TokenDecl};

/// The token of each literal that a parser rule may hold.
pub type Spellings = Map<String, Spelling>;

pub struct Spelling {
    pub name: String,
    /// The literal that stands for that token and no other, if one does.
    pub literal: Option<String>,
}

pub fn declare(
    file: &mut File,
    grammar: &mut syntax::Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<Spellings> {
    let mut taken = Set::from_iter(file.lexer_rules.iter().map(|rule| rule.name.text.clone()));
    let (aliases, implied) = imply_rules(file, &mut taken);
    commands::name_numbers(file, implied)?;
    for rule in &mut file.lexer_rules {
        if rule.any_case.or(file.options.any_case()) == Some(true) {
            characters::ignore_case(&mut rule.body);
        }
    }
    let rules = &file.lexer_rules;
    let effects = rules.iter().map(|rule| commands::effect(rule, &file.channels));
    let effects = effects.collect::<Read<Vec<_>>>()?;
    let wanted = wanted_tokens(file, &aliases, &effects);
    let literals::Literals { ignore_case, texts } = literals::find(rules);
    grammar.settings.ignore_case = ignore_case;
    let fold = |text: &str| if ignore_case { text.to_lowercase() } else { text.to_owned() };
    let mut uses = Map::default();
    texts.iter().flatten().for_each(|text| *uses.entry(fold(text)).or_insert(0) += 1);

    let mut emptiness = Emptiness::new(rules.iter().map(|it| (it.name.text.as_str(), &it.body)));
    let plan = Plan::new(rules, &effects, &wanted, &emptiness, &mut taken)?;
    let mut by_literal = Map::default();
    let retyped = Set::from_iter(effects.iter().flat_map(|it| &it.kind).map(|it| it.text.clone()));
    for (index, ((rule, effect), text)) in rules.iter().zip(effects).zip(texts).enumerate() {
        let (name, location) = (&rule.name.text, rule.name.location);
        let is_above =
            |it: &ParserRule| index >= implied && offset(it.name.location) < offset(location);
        let rules_before = file.parser_rules.partition_point(is_above);
        if let Some(piece) = plan.fragments.get(name.as_str()) {
            let name = Name { text: piece.clone(), location };
            let text = plan.regex(&rule.body);
            grammar.fragments.push(Fragment { name, text, is_regex: true, allow_unused: true });
        }
        if rule.is_fragment {
            continue;
        }
        let is_plain = effect.fate == Fate::Token && effect.kind.is_none();
        if let Some(text) = text.as_ref().filter(|it| is_plain && uses[&fold(it)] == 1) {
            by_literal.insert(name.as_str(), text.clone());
            if index < implied && !retyped.contains(name) {
                continue;
            }
        }
        // An empty token would come again and again, unless it changes the mode.
        let pattern = match text {
            Some(text) => Pattern::Literal(Name { text, location: rule.body.location }),
            None if !effect.switches.is_empty() => Pattern::Regex(plan.regex(&rule.body)),
            None => Pattern::Regex(
                plan.regex(&emptiness.remove(&rule.body, 0)?.unwrap_or_else(|| nothing(location))),
            ),
        };
        let name = match effect.fate {
            Fate::Token => effect.kind.or(Some(rule.name.clone())),
            _ => Some(rule.name.clone()).filter(|_| !plan.is_wanted.contains(name.as_str())),
        };
        grammar.tokens.push(TokenDecl {
            skip: effect.fate != Fate::Token,
            more: effect.fate == Fate::More,
            mode: rule.mode.as_ref().map(commands::mode),
            switches: effect.switches,
            rules_before,
            allow_unused: true,
            ..TokenDecl::new(name, pattern, location)
        });
    }
    grammar.settings.recursive_patterns = true;
    let unmade: Vec<_> =
        wanted.iter().filter(|it| !by_literal.contains_key(it.text.as_str())).collect();
    complete(file, &unmade, grammar, diagnostics);
    let spelling = |(text, name): (String, String)| {
        (text, Spelling { literal: by_literal.get(name.as_str()).cloned(), name })
    };
    Ok(aliases.into_iter().map(spelling).collect())
}

fn nothing(location: Location) -> Expr {
    Kind::Choice(Vec::new()).at(location)
}

/// Gives each literal of the parser rules a lexer rule: one that is just that literal, or else a new
/// one before all others. Returns the rule's name for each, and how many are new.
fn imply_rules(file: &mut File, taken: &mut Set<String>) -> (Map<String, String>, usize) {
    let (mut aliases, mut implied) = (Map::default(), Vec::new());
    // A parser grammar cannot imply a rule, so there any rule with that text is better than none.
    let (named, others) = file.lexer_rules.iter().partition::<Vec<_>, _>(|it| it.names_literal);
    let others = others.into_iter().filter(|_| file.role == Role::Parser);
    for rule in named.into_iter().chain(others).filter(|it| !it.is_fragment) {
        if let Kind::Text { text, .. } = &rule.body.kind {
            aliases.entry(text.clone()).or_insert_with(|| rule.name.text.clone());
        }
    }
    for alternative in file.parser_rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.body.visit(&mut |part| {
            let Kind::Text { text, .. } = &part.kind else { return };
            aliases.entry(text.clone()).or_insert_with(|| {
                let name = unique(format!("T__{}", implied.len()), taken);
                implied.push(LexerRule {
                    name: Name { text: name.clone(), location: part.location },
                    is_fragment: false,
                    names_literal: true,
                    any_case: None,
                    mode: None,
                    body: part.clone(),
                    commands: Vec::new(),
                });
                name
            });
        });
    }
    let count = implied.len();
    file.lexer_rules.splice(..0, implied);
    (aliases, count)
}

fn unique(mut name: String, taken: &mut Set<String>) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// Each mention of a token that the parser is to see.
fn wanted_tokens(file: &File, aliases: &Map<String, String>, effects: &[Effect]) -> Vec<Name> {
    let mut wanted = file.bare_tokens.clone();
    wanted.extend(effects.iter().filter_map(|effect| effect.kind.clone()));
    for alternative in file.parser_rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.body.visit(&mut |part| {
            let text = match &part.kind {
                Kind::Name(name) if is_token_name(name) => name,
                Kind::Text { text, .. } => &aliases[text],
                _ => return,
            };
            wanted.push(Name { text: text.clone(), location: part.location });
        });
    }
    wanted
}

/// Which rules become fragments, and under what names.
struct Plan<'a> {
    is_wanted: Set<&'a str>,
    fragments: Map<&'a str, String>,
}

impl<'a> Plan<'a> {
    fn new(
        rules: &'a [LexerRule],
        effects: &[Effect],
        wanted: &'a [Name],
        emptiness: &Emptiness,
        taken: &mut Set<String>,
    ) -> Read<Self> {
        let kinds =
            Set::from_iter(effects.iter().flat_map(|it| &it.kind).map(|it| it.text.as_str()));
        if let Some(end) = wanted.iter().find(|it| it.text == "EOF") {
            let error =
                Diagnostic::error(end.location, "a token cannot stand for the end of input");
            return Err(error.help("give it a name of its own, and skip all text after it"));
        }
        let mut named = Set::default();
        rules.iter().for_each(|rule| rule.body.visit(&mut |part| named.extend(part.name())));
        let is_wanted = Set::from_iter(wanted.iter().map(|it| it.text.as_str()));
        let mut fragments = Map::default();
        for (rule, effect) in rules.iter().zip(effects) {
            let name = rule.name.text.as_str();
            let loses_name =
                (rule.is_fragment || effect.fate != Fate::Token) && is_wanted.contains(name);
            let is_changed =
                effect.kind.is_some() || kinds.contains(name) || emptiness.can_be_empty(&rule.body);
            if rule.is_fragment && !loses_name {
                fragments.insert(name, name.to_owned());
            } else if named.contains(name) && (loses_name || is_changed) {
                fragments.insert(name, unique(format!("{name}_TEXT"), taken));
            }
        }
        Ok(Self { is_wanted, fragments })
    }

    fn regex(&self, body: &Expr) -> Name {
        let mut body = body.clone();
        body.change(&mut |part| {
            if let Some(fragment) = part.name().and_then(|name| self.fragments.get(name)) {
                part.kind = Kind::Name(fragment.clone());
            }
        });
        Name { text: regex::write(&body), location: body.location }
    }
}

/// Marks the further patterns of a token, lists the modes, and declares the tokens that no rule makes.
fn complete(
    file: &File,
    wanted: &[&Name],
    grammar: &mut syntax::Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let (mut in_modes, mut made) = (Set::default(), Set::default());
    for token in &mut grammar.tokens {
        let Some(name) = &token.name else { continue };
        token.also = !in_modes.insert((name.text.clone(), token.mode.clone().map(|it| it.text)));
        made.insert(name.text.clone());
    }
    for mode in file.lexer_rules.iter().filter_map(|rule| rule.mode.as_ref()).map(commands::mode) {
        if grammar.modes.iter().all(|it| it.text != mode.text) {
            grammar.modes.push(mode);
        }
    }
    let names = file.lexer_rules.iter().map(|rule| &rule.name).chain(&file.bare_tokens);
    let declared = Set::from_iter(names.map(|name| name.text.as_str()));
    for &name in wanted.iter().filter(|it| made.insert(it.text.clone())) {
        if !declared.contains(name.text.as_str()) {
            let warning =
                Diagnostic::warning(name.location, format!("no lexer rule makes `{}`", name.text));
            diagnostics.push(warning.note("so no text matches it, as in ANTLR"));
        }
        let pattern =
            Pattern::Regex(Name { text: regex::NOTHING.to_owned(), location: name.location });
        grammar.tokens.push(TokenDecl {
            rules_before: file.parser_rules.len(),
            allow_unused: true,
            ..TokenDecl::new(Some(name.clone()), pattern, name.location)
        });
    }
}

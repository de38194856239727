//! What the `-> …` of a lexer rule does.

use super::file::{Command, File, LexerRule, Role};
use crate::cursor::Read;
use crate::diagnostic::Diagnostic;
use crate::hash::Set;
use crate::spelling::closest;
use crate::syntax::{Name, Switch};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Fate {
    #[default]
    Token,
    /// Skipped, or sent to a channel that the parser does not read.
    Skipped,
    /// The start of the next token.
    More,
}

#[derive(Default)]
pub struct Effect {
    pub fate: Fate,
    /// `type(…)`
    pub kind: Option<Name>,
    pub switches: Vec<Switch>,
}

/// Puts names in the place of the numbers in `type(1)`, `mode(1)` and `pushMode(1)`. The first
/// `implied` lexer rules were made for literals.
pub fn name_numbers(file: &mut File, implied: usize) -> Read<()> {
    let rules = &file.lexer_rules[if file.role == Role::Parser { implied } else { 0 }..];
    let has_number = |rule: &&LexerRule| {
        !rule.is_fragment
            && rule.commands.iter().all(|it| !["type", "more"].contains(&&*it.name.text))
    };
    let declared = &file.bare_tokens[file.bare_tokens.len() - file.numbered_tokens.unwrap_or(0)..];
    let tokens =
        distinct(declared.iter().chain(rules.iter().filter(has_number).map(|it| &it.name)));
    let modes = distinct(rules.iter().flat_map(|it| &it.mode));
    let commands =
        file.lexer_rules.iter_mut().filter(|it| !it.is_fragment).flat_map(|it| &mut it.commands);
    for Command { name, argument } in commands {
        let Some(argument) = argument else { continue };
        let (what, names, number) = match (name.text.as_str(), argument.text.parse::<usize>()) {
            ("type", Ok(number)) => ("token", &tokens, number),
            ("mode" | "pushMode", Ok(number @ 1..)) => ("mode", &modes, number),
            _ => continue,
        };
        let message = match number.checked_sub(1).and_then(|at| names.get(at)) {
            _ if file.numbered_tokens.is_none() => {
                format!("the number of a {what} depends on other files here")
            }
            None => format!("no {what} has the number {number}"),
            Some(found) => {
                argument.text.clone_from(found);
                continue;
            }
        };
        return Err(Diagnostic::error(argument.location, message).help("write its name"));
    }
    Ok(())
}

fn distinct<'a>(names: impl Iterator<Item = &'a Name>) -> Vec<String> {
    let mut seen = Set::default();
    names.filter(|it| seen.insert(&it.text)).map(|it| it.text.clone()).collect()
}

pub fn effect(rule: &LexerRule, channels: &[Name]) -> Read<Effect> {
    let (mut effect, mut is_hidden) = (Effect::default(), false);
    for Command { name, argument } in rule.commands.iter().filter(|_| !rule.is_fragment) {
        match (name.text.as_str(), argument) {
            ("skip", None) => effect.fate = Fate::Skipped,
            ("more", None) => effect.fate = Fate::More,
            ("type", Some(kind)) => (effect.fate, effect.kind) = (Fate::Token, Some(kind.clone())),
            ("channel", Some(channel)) => is_hidden = hides(channel, channels)?,
            ("mode", Some(name)) => effect.switches.push(Switch::Replace(mode(name))),
            ("pushMode", Some(name)) => effect.switches.push(Switch::Push(mode(name))),
            ("popMode", None) => effect.switches.push(Switch::Pop(name.location)),
            _ => return Err(unknown(name)),
        }
    }
    if is_hidden && effect.fate == Fate::More {
        let error = Diagnostic::error(rule.name.location, "`more` cannot choose a channel");
        return Err(error.help("put `channel(…)` on the rule that ends the token"));
    } else if is_hidden {
        effect.fate = Fate::Skipped;
    }
    effect.kind.take_if(|_| effect.fate != Fate::Token);
    Ok(effect)
}

/// Also for `Skip` and the like, which ANTLR makes target-language code of, and its interpreter ignores.
fn unknown(command: &Name) -> Diagnostic {
    let error = Diagnostic::error(command.location, "this is no lexer command");
    let known = ["skip", "more", "popMode", "type", "channel", "mode", "pushMode"];
    match closest(&command.text, known.into_iter()).filter(|it| *it != command.text) {
        Some(similar) => error.respell(similar),
        None => error.help("those are `skip`, `more`, `popMode`, `type(…)`, `channel(…)`, `mode(…)` and `pushMode(…)`"),
    }
}

fn hides(channel: &Name, declared: &[Name]) -> Read<bool> {
    match channel.text.as_str() {
        "0" | "DEFAULT_TOKEN_CHANNEL" => Ok(false),
        "HIDDEN" => Ok(true),
        name if name.parse::<u32>().is_ok() || declared.iter().any(|it| it.text == name) => {
            Ok(true)
        }
        name => Err(Diagnostic::error(channel.location, format!("unknown channel `{name}`"))
            .help(format!("declare it as `channels {{ {name} }}`, or write `HIDDEN`"))),
    }
}

/// A mode by its name in foresee.
pub fn mode(name: &Name) -> Name {
    let text = match name.text.as_str() {
        "DEFAULT_MODE" | "0" => "main",
        "main" => "main_",
        other => other,
    };
    Name { text: text.to_owned(), location: name.location }
}

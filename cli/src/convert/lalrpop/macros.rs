//! Replaces each macro that has conditions by its instances, and likewise each macro that passes a
//! parameter on to such a one. The other macros stay, and become templates.

use super::file::{
    Binding, Comments, File, Guard, Item, Kind, Read, Rule, Symbol, Terminal, edit, flatten,
};
use super::names::Unique;
use super::regex;
use foresee_generator::diagnostic::Diagnostic;
use std::collections::{BTreeMap, BTreeSet};

const MAX_INSTANCES: usize = 5000;
/// The symbols in the arguments of one instance.
const MAX_ARGUMENTS: usize = 100;

pub fn expand(file: &mut File) -> Read<()> {
    let expanded = to_expand(file);
    let mut expansion = Expansion {
        macros: file.rules().filter(|it| expanded.contains(&it.name)).cloned().collect(),
        names: Unique::of(file.rules().map(|it| it.name.clone())),
        known: BTreeMap::new(),
        pending: Vec::new(),
    };
    for item in &mut file.items {
        match item {
            Item::Rule(rule) if !expanded.contains(&rule.name) => expansion.rule(rule)?,
            _ => {}
        }
    }
    let mut instances = vec![Vec::new(); expansion.macros.len()];
    while let Some((origin, mut instance)) = expansion.pending.pop() {
        expansion.rule(&mut instance)?;
        instances[origin].push(instance);
    }
    let mut instances = instances.into_iter();
    for item in std::mem::take(&mut file.items) {
        match item {
            Item::Rule(rule) if expanded.contains(&rule.name) => {
                let mut own = instances.next().unwrap_or_default();
                own.sort_by(|one, other| one.name.cmp(&other.name));
                match own.first_mut() {
                    Some(first) => first.comments = rule.comments,
                    None => file.items.push(Item::Text(rule.comments, String::new())),
                }
                file.items.extend(own.into_iter().map(Item::Rule));
            }
            other => file.items.push(other),
        }
    }
    Ok(())
}

fn to_expand(file: &File) -> BTreeSet<String> {
    let mut expanded = BTreeSet::new();
    loop {
        let passes_on = |symbol: &&Symbol| {
            matches!(&symbol.kind, Kind::Rule(name, _) if expanded.contains(name))
                && flatten(symbol.parts()).iter().any(|it| matches!(it.kind, Kind::Parameter(_)))
        };
        let found = file.rules().filter(|rule| {
            let mut all = rule.alternatives.iter();
            all.any(|it| it.guard.is_some() || flatten(&it.symbols).iter().any(passes_on))
        });
        let found = BTreeSet::from_iter(found.map(|it| it.name.clone()));
        if found == expanded {
            return found;
        }
        expanded = found;
    }
}

struct Expansion {
    macros: Vec<Rule>,
    names: Unique,
    /// The name of each instance, by its spelling.
    known: BTreeMap<String, String>,
    /// Instances that may still use macros, each with the index of its own.
    pending: Vec<(usize, Rule)>,
}

impl Expansion {
    fn rule(&mut self, rule: &mut Rule) -> Read<()> {
        let mut all = rule.alternatives.iter_mut();
        all.try_for_each(|it| edit(&mut it.symbols, &mut |symbol| self.symbol(symbol)))
    }

    fn symbol(&mut self, symbol: &mut Symbol) -> Read<()> {
        let Kind::Rule(name, arguments) = &symbol.kind else { return Ok(()) };
        if self.macros.iter().all(|it| it.name != *name) {
            return Ok(());
        }
        let key = spelling(&Symbol { binding: Binding::None, ..symbol.clone() });
        if !self.known.contains_key(&key) {
            if self.known.len() == MAX_INSTANCES || flatten(arguments).len() > MAX_ARGUMENTS {
                let message = format!("`{name}` has too many instances, or ever larger ones");
                return Err(Diagnostic::error(symbol.location, message));
            }
            let wanted: String = key.chars().take(60).collect();
            let new = self.names.take(&wanted);
            for (at, rule) in self.macros.iter().enumerate().filter(|it| it.1.name == *name) {
                self.pending.push((at, Rule { name: new.clone(), ..instance(rule, arguments)? }));
            }
            self.known.insert(key.clone(), new);
        }
        symbol.kind = Kind::Rule(self.known[&key].clone(), Vec::new());
        Ok(())
    }
}

fn instance(rule: &Rule, arguments: &[Symbol]) -> Read<Rule> {
    let bound = BTreeMap::from_iter(rule.parameters.iter().cloned().zip(arguments.iter().cloned()));
    let mut alternatives = Vec::new();
    for mut alternative in rule.alternatives.iter().cloned() {
        if let Some(guard) = alternative.guard.take()
            && !holds(&guard, &bound[&guard.parameter])?
        {
            continue;
        }
        edit(&mut alternative.symbols, &mut |symbol| {
            if let Kind::Parameter(name) = &symbol.kind {
                let Symbol { kind, location, .. } = bound[name].clone();
                (symbol.kind, symbol.location) = (kind, location);
            }
            Ok(())
        })?;
        alternatives.push(alternative);
    }
    Ok(Rule {
        comments: Comments { before: vec![String::new()], after: None },
        parameters: Vec::new(),
        arguments: Vec::from_iter(bound),
        alternatives,
        ..rule.clone()
    })
}

fn holds(guard: &Guard, argument: &Symbol) -> Read<bool> {
    let Kind::Terminal(Terminal::Literal(text)) = &argument.kind else {
        let error = Diagnostic::error(argument.location, "this argument must be a string");
        return Err(error.also(guard.location, "it is tested here"));
    };
    let is_like = match guard.is_regex {
        true => regex::is_found(&regex::parse(&guard.text, guard.location)?, text),
        false => guard.text == *text,
    };
    Ok(is_like == guard.is_wanted)
}

/// Equal for equal symbols. Its words make a name.
fn spelling(symbol: &Symbol) -> String {
    let parts = Vec::from_iter(symbol.parts().iter().map(spelling)).join(" ");
    let text = match &symbol.kind {
        Kind::Terminal(Terminal::Literal(text)) => format!("{text:?}"),
        Kind::Terminal(Terminal::Regex(text)) => format!("r{text:?}"),
        Kind::Terminal(Terminal::Name(name)) | Kind::Parameter(name) | Kind::Rule(name, _) => {
            format!("{name}<{parts}>")
        }
        Kind::Group(_) => format!("({parts})"),
        Kind::Repeat(_, suffix) => format!("{parts}{suffix}"),
        Kind::Start => "@L".to_owned(),
        Kind::End => "@R".to_owned(),
        Kind::Error => "!".to_owned(),
    };
    if symbol.binding == Binding::None { text } else { format!("[{text}]") }
}

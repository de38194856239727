//! The type of each rule and symbol, as text. A rule that declares none has that of its first
//! alternative without an action, as in lalrpop.

use super::file::{File, Kind, Read, Rule, Symbol, selected, tuple};
use super::rust;
use super::tokens::Tokens;
use foresee_generator::diagnostic::{Diagnostic, Location};
use std::collections::BTreeMap;

const MAX_LENGTH: usize = 10_000;
/// Rules that refer to each other can be tried in very many orders.
const MAX_STEPS: usize = 1_000_000;
/// Rules in a row that each take their type from the next. Each is a few frames of the stack.
const MAX_DEPTH: usize = 500;

pub struct Types<'a> {
    file: &'a File,
    tokens: &'a Tokens<'a>,
    rules: BTreeMap<&'a str, &'a Rule>,
    /// `None` while it is being worked out.
    known: BTreeMap<&'a str, Option<String>>,
    steps: usize,
    depth: usize,
}

impl<'a> Types<'a> {
    pub fn new(file: &'a File, tokens: &'a Tokens<'a>) -> Self {
        let rules = file.rules().map(|it| (it.name.as_str(), it)).collect();
        Self { file, tokens, rules, known: BTreeMap::new(), steps: 0, depth: 0 }
    }

    pub fn location(&self) -> &'a str {
        self.file.location_type.as_ref().map_or("usize", |it| &it.0)
    }

    /// In the type of a macro, a parameter stands for the type of its argument.
    pub fn rule(&mut self, rule: &Rule) -> Read<String> {
        if let Some(ty) = &rule.ty {
            return self.substitute(
                ty,
                rule.arguments.iter().map(|(name, it)| (name, it)),
                rule.location,
            );
        }
        let mut plain = rule.alternatives.iter().filter(|it| it.action.is_none());
        plain.find_map(|it| self.sequence(&it.symbols).ok()).ok_or_else(|| {
            Diagnostic::error(
                rule.location,
                format!("the type of `{}` cannot be inferred", rule.name),
            )
            .help("write it after the name, as in `Name: Type = …`")
        })
    }

    pub fn sequence(&mut self, symbols: &[Symbol]) -> Read<String> {
        let types = selected(symbols).into_iter().map(|at| self.symbol(&symbols[at]));
        Ok(tuple(&types.collect::<Read<Vec<_>>>()?))
    }

    fn symbol(&mut self, symbol: &Symbol) -> Read<String> {
        Ok(match &symbol.kind {
            Kind::Terminal(terminal) => self.tokens.ty(terminal),
            Kind::Parameter(name) => name.clone(),
            Kind::Group(symbols) => self.sequence(symbols)?,
            Kind::Repeat(item, '?') => format!("Option<{}>", self.symbol(item)?),
            Kind::Repeat(item, _) => format!("Vec<{}>", self.symbol(item)?),
            Kind::Start | Kind::End => self.location().to_owned(),
            Kind::Error => "foresee::Span".to_owned(),
            Kind::Rule(name, arguments) => {
                let rule = self.rules[name.as_str()];
                let ty = self.remembered(rule)?;
                self.substitute(&ty, rule.parameters.iter().zip(arguments), symbol.location)?
            }
        })
    }

    fn remembered(&mut self, rule: &'a Rule) -> Read<String> {
        match self.known.get(rule.name.as_str()) {
            Some(Some(ty)) => return Ok(ty.clone()),
            None if self.steps < MAX_STEPS && self.depth < MAX_DEPTH => self.steps += 1,
            _ => {
                let message = format!("the type of `{}` depends on itself", rule.name);
                return Err(Diagnostic::error(rule.location, message));
            }
        }
        self.known.insert(&rule.name, None);
        self.depth += 1;
        let ty = self.rule(rule);
        self.depth -= 1;
        match &ty {
            Ok(ty) => self.known.insert(&rule.name, Some(ty.clone())),
            Err(_) => self.known.remove(rule.name.as_str()),
        };
        ty
    }

    fn substitute<'s>(
        &mut self,
        ty: &str,
        arguments: impl Iterator<Item = (&'s String, &'s Symbol)>,
        location: Location,
    ) -> Read<String> {
        let words = rust::words(ty);
        let mentioned = arguments.filter(|it| words.contains(it.0));
        let types = mentioned.map(|(name, argument)| Ok((name.as_str(), self.symbol(argument)?)));
        let ty = rust::substitute(ty, &types.collect::<Read<Vec<_>>>()?);
        if ty.len() > MAX_LENGTH {
            return Err(Diagnostic::error(location, "the type of this is too large"));
        }
        Ok(ty)
    }
}

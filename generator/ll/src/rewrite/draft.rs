//! The productions while they are being rewritten.

use super::parser::{Rewrite, RewriteKind};
use crate::analysis::productions::{
    Alternative, Preference, Productions, Role, Rule, Slot, called, size,
};
use crate::collect;
use crate::collect::CollectVec;
use crate::hash::Map;
use crate::lower::{Grammar, NodeId, RuleId, Symbol};
use crate::sorted::SortedSet;
use std::rc::Rc;

#[derive(Clone)]
pub struct Draft<'g> {
    pub grammar: &'g Grammar,
    pub productions: Productions,
    pub rewrites: SortedSet<Rewrite>,
    /// The size of all the alternatives made so far.
    pub growth: usize,
    /// Each rule's alternatives before any conflict in it was worked on. Unfolding uses these, so
    /// that going round a loop leads to the same alternatives again.
    definitions: Vec<Rc<[Alternative]>>,
    /// For a copy made for one context, the rule that it copies; else the rule itself.
    originals: Vec<RuleId>,
    helpers: Map<Shape, RuleId>,
    first_shared: Option<RuleId>,
}

/// All that a helper's behaviour depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    alternatives: Vec<(Vec<Symbol>, Vec<Preference>)>,
    inherited: Vec<Slot>,
    value: Slot,
    counted: bool,
}

impl<'g> Draft<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let productions = Productions::new(grammar);
        Self {
            grammar,
            rewrites: SortedSet::default(),
            growth: 0,
            definitions: productions
                .rules
                .iter()
                .map(|rule| rule.alternatives[..].into())
                .collect_vec(),
            originals: (0..productions.rules.len()).map(RuleId::new).collect_vec(),
            helpers: Map::default(),
            first_shared: None,
            productions,
        }
    }

    pub fn definition(&self, rule: RuleId) -> Rc<[Alternative]> {
        Rc::clone(&self.definitions[rule.index()])
    }

    /// Gives a rule new alternatives, which unfolding will use too.
    pub fn define(&mut self, rule: RuleId, alternatives: Vec<Alternative>) {
        self.growth += size(&alternatives);
        self.definitions[rule.index()] = alternatives[..].into();
        self.productions[rule].alternatives = alternatives;
    }

    /// The symbol, with a copy of a rule taken back to the rule itself.
    pub fn uncopied(&self, symbol: Symbol) -> Symbol {
        match symbol {
            Symbol::Rule(rule) => Symbol::Rule(self.originals[rule.index()]),
            _ => symbol,
        }
    }

    /// What symbols are compared by: the same for a rule's copies, and for helpers that are equal.
    pub fn original(&self, symbol: Symbol) -> Symbol {
        match self.uncopied(symbol) {
            Symbol::Rule(rule) => {
                Symbol::Rule(self.grammar.rules.get(rule.index()).map_or(rule, |it| it.identity))
            }
            other => other,
        }
    }

    /// An empty rule that finishes the work of `rule`, from these slots.
    pub fn part_of(&self, rule: RuleId, suffix: &str, inherited: Vec<Slot>) -> Rule {
        let Rule { owner, value, .. } = self.productions[rule];
        let name = format!("{}_{suffix}", self.grammar[owner].name);
        Rule {
            alternatives: Vec::new(),
            name,
            owner,
            counted: false,
            inherited,
            value,
            role: Role::Plain,
        }
    }

    pub fn add(&mut self, rule: Rule) -> RuleId {
        let id = RuleId::new(self.productions.rules.len());
        self.growth += size(&rule.alternatives);
        self.definitions.push(rule.alternatives[..].into());
        self.originals.push(id);
        self.productions.rules.push(rule);
        id
    }

    pub fn copy(&mut self, rule: RuleId) -> RuleId {
        let copy = self.add(self.productions[rule].clone());
        self.definitions[copy.index()] = self.definition(rule);
        self.originals[copy.index()] = self.originals[rule.index()];
        copy
    }

    /// Adds a helper, unless an equal one exists. This is what folds an unfolded loop up again.
    pub fn share(&mut self, mut rule: Rule) -> RuleId {
        for symbol in rule.alternatives.iter_mut().concat_map(|each| &mut each.symbols) {
            *symbol = self.uncopied(*symbol);
        }
        let parts = |each: &Alternative| {
            (
                each.symbols.iter().map(|&it| self.original(it)).collect_vec(),
                each.preferences.clone(),
            )
        };
        let shape = Shape {
            alternatives: rule.alternatives.iter().map(parts).collect_vec(),
            inherited: rule.inherited.clone(),
            value: rule.value,
            counted: rule.counted,
        };
        if let Some(&known) = self.helpers.get(&shape) {
            return known;
        }
        let id = self.add(rule);
        self.helpers.insert(shape, id);
        self.first_shared.get_or_insert(id);
        id
    }

    /// Whether `share` made the rule, and it is entered by a jump.
    pub fn is_shared(&self, rule: RuleId) -> bool {
        self.first_shared.is_some_and(|first| rule >= first)
            && self.originals[rule.index()] == rule
            && !self.productions[rule].counted
    }

    pub fn note(&mut self, rule: RuleId, kind: RewriteKind) {
        self.rewrites.insert(Rewrite { rule: self.owner(rule), kind });
    }

    pub fn owner(&self, rule: RuleId) -> NodeId {
        self.productions[rule].owner
    }

    /// The slots of `rule` after these symbols of one of its alternatives.
    pub fn slots_after(&self, rule: RuleId, symbols: &[Symbol]) -> Vec<Slot> {
        let mut slots = self.productions[rule].inherited.clone();
        for effect in symbols.iter().filter_map(|&symbol| self.effect(symbol)) {
            let end = slots.len() - effect.kept;
            collect::replace(&mut slots, end - effect.taken.len()..end, [effect.given]);
        }
        slots
    }

    /// `None` for a guard, which leaves the slots alone.
    pub fn effect(&self, symbol: Symbol) -> Option<Effect<'_>> {
        Some(match symbol {
            Symbol::Token(token) => {
                Effect { taken: &[], kept: 0, given: self.grammar[token].value }
            }
            Symbol::Marker(marker, above) => {
                let marker = &self.grammar[marker];
                Effect { taken: &marker.inputs, kept: above.slots.into(), given: marker.output }
            }
            _ => {
                let rule = &self.productions[called(symbol)?];
                Effect { taken: &rule.inherited, kept: 0, given: rule.value }
            }
        })
    }
}

/// A symbol replaces the slots `taken`, which lie under `kept` others, with the slot `given`.
pub struct Effect<'a> {
    pub taken: &'a [Slot],
    pub kept: usize,
    pub given: Slot,
}

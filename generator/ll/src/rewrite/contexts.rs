//! Tells a real conflict from one that only arises because FOLLOW merges a rule's callers: the gap
//! between LL(k) and strong LL(k). For the second kind, the rule is copied for each context.
//!
//! Only the lookahead that collides is looked at. A context is then just the set of offsets in it from
//! which what follows can read on to its end.

use super::draft::Draft;
use super::parser::RewriteKind;
use crate::analysis::budget::Budget;
use crate::analysis::follow::resumption;
use crate::analysis::productions::{Position, Role, called};
use crate::collect::{CollectVec, PushAll};
use crate::decide::{Conflict, Facts};
use crate::hash::Map;
use crate::lower::{RuleId, Symbol, TokenId};
use crate::sorted::{self, SortedMap};

/// A bit for each offset in the lookahead, its end included.
type Offsets = u64;

pub struct Contexts<'a> {
    reader: Reader<'a>,
    rule: RuleId,
    /// Where each rival alternative can end.
    rivals: Vec<Offsets>,
    /// The rules whose context matters, with the offsets at which they can end.
    open_ends: SortedMap<RuleId, Offsets>,
    /// The different contexts of each of those. A rule with operators has one, the union of them all.
    contexts: SortedMap<RuleId, Vec<Offsets>>,
}

pub struct Split {
    /// How many versions each rule is to have.
    versions: SortedMap<RuleId, usize>,
    /// The position after a call, the version of the rule that it is in, and the version to call.
    calls: Vec<(Position, usize, usize)>,
}

impl<'a> Contexts<'a> {
    pub fn new(facts: Facts<'a>, rule: RuleId, conflict: &'a Conflict, budget: &'a Budget) -> Self {
        let mut reader =
            Reader { facts, lookahead: &conflict.lookahead, ends: Map::default(), budget };
        let alternatives = &facts.productions[rule].alternatives;
        let rivals = conflict
            .alternatives
            .iter()
            .map(|&rival| reader.read(&alternatives[rival].symbols, 1))
            .collect_vec();
        let mut contexts = Self {
            reader,
            rule,
            rivals,
            open_ends: SortedMap::default(),
            contexts: SortedMap::default(),
        };
        contexts.find_open_ends();
        contexts.find_contexts();
        contexts
    }

    fn find_open_ends(&mut self) {
        let Facts { productions, follow, .. } = self.reader.facts;
        let mut pending = vec![(self.rule, self.rivals.iter().fold(0, |all, ends| all | ends))];
        while let Some((rule, ends)) = pending.pop() {
            let new = ends & !self.reader.end() & !self.open_ends.get(&rule).unwrap_or(&0);
            if new != 0 {
                *self.open_ends.get_or_default(rule) |= new;
                for &call in follow.calls(rule) {
                    let at = resumption(productions, call);
                    pending.push((at.rule, self.reader.read(productions.rest(at), new)));
                }
            }
        }
    }

    fn find_contexts(&mut self) {
        let Facts { productions, follow, .. } = self.reader.facts;
        let rules = self.open_ends.keys().collect_vec();
        self.contexts = rules.iter().map(|&rule| (rule, Vec::new())).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) && !self.reader.budget.is_spent() {
            for &rule in &rules {
                let mut found = self.contexts[&rule].clone();
                follow.calls(rule).iter().for_each(|&call| found.push_all(self.contexts_at(call)));
                sorted::sort(&mut found);
                found.dedup();
                if productions[rule].role != Role::Plain {
                    found = found
                        .into_iter()
                        .reduce(|all, context| all | context)
                        .into_iter()
                        .collect_vec();
                }
                changed |= self.contexts.insert(rule, found.clone()) != Some(found);
            }
        }
    }

    /// The context that a call gives, for each context of the rule that it is in.
    fn contexts_at(&mut self, call: Position) -> Vec<Offsets> {
        let productions = self.reader.facts.productions;
        let callee = called(productions.alternative(call).symbols[call.index - 1]);
        let open_ends = callee.and_then(|callee| self.open_ends.get(&callee).copied()).unwrap_or(0);
        let at = resumption(productions, call);
        let mut contexts = Vec::new();
        for outer in self.contexts.get(&at.rule).map_or(&[0][..], Vec::as_slice) {
            let goals = outer | self.reader.end();
            let reads_on =
                |offset: &Offsets| self.reader.read(productions.rest(at), *offset) & goals != 0;
            contexts.push(offsets(open_ends).map(|offset| 1 << offset).filter(reads_on).sum());
        }
        contexts
    }

    /// Whether what follows a call can read all of the lookahead.
    pub fn collides_after(&mut self, call: Position) -> bool {
        self.contexts_at(call).iter().any(|context| context & 1 == 1)
    }

    /// The copies that remove the conflict, unless it is real in some context.
    pub fn split(&mut self) -> Option<Split> {
        let own = self.contexts.get(&self.rule).filter(|own| own.len() > 1)?;
        let collides = |context: &Offsets| {
            self.rivals.iter().filter(|&ends| ends & (context | self.reader.end()) != 0).count() > 1
        };
        if own.iter().any(collides) {
            return None;
        }
        let mut split = Split { versions: SortedMap::default(), calls: Vec::new() };
        for (rule, contexts) in
            self.contexts.clone().into_iter().filter(|(_, contexts)| contexts.len() > 1)
        {
            split.versions.insert(rule, contexts.len());
            for &call in self.reader.facts.follow.calls(rule) {
                for (caller, context) in self.contexts_at(call).iter().enumerate() {
                    split.calls.push((call, caller, contexts.binary_search(context).ok()?));
                }
            }
        }
        Some(split)
    }
}

impl Split {
    /// The rules that it copies or changes.
    pub fn rules(&self) -> Vec<RuleId> {
        self.versions.keys().chain(self.calls.iter().map(|(call, ..)| call.rule)).collect_vec()
    }

    pub fn apply(&self, draft: &mut Draft) {
        let mut copies = SortedMap::default();
        for &(rule, count) in self.versions.iter() {
            copies.extend((1..count).map(|version| ((rule, version), draft.copy(rule))));
            draft.note(rule, RewriteKind::SplitByContext);
        }
        let version =
            |rule: RuleId, number: usize| copies.get(&(rule, number)).copied().unwrap_or(rule);
        for &(call, caller, callee) in &self.calls {
            let alternative =
                &mut draft.productions[version(call.rule, caller)].alternatives[call.alternative];
            if let Symbol::Rule(rule) = &mut alternative.symbols[call.index - 1] {
                *rule = version(*rule, callee);
            }
        }
    }
}

fn offsets(set: Offsets) -> impl Iterator<Item = usize> {
    (0..(Offsets::BITS - set.leading_zeros()) as usize).filter(move |offset| set >> offset & 1 == 1)
}

/// Reads parts of the lookahead.
struct Reader<'a> {
    facts: Facts<'a>,
    lookahead: &'a [TokenId],
    /// Where a rule can end if it starts at an offset.
    ends: Map<(RuleId, usize), Offsets>,
    budget: &'a Budget,
}

impl Reader<'_> {
    /// The end of the lookahead. Whatever gets there stays there.
    fn end(&self) -> Offsets {
        1 << self.lookahead.len()
    }

    /// Where the symbols can end if they start at any of these offsets.
    fn read(&mut self, symbols: &[Symbol], starts: Offsets) -> Offsets {
        // A stack in place of recursion. It is finite because no rule is left recursive.
        let mut unknown: Vec<(RuleId, usize)> = Vec::new();
        loop {
            let ends = match unknown.last() {
                None => self.try_read(symbols, starts),
                Some(&(rule, offset)) => self.facts.productions[rule]
                    .alternatives
                    .iter()
                    .try_fold(0, |all, each| Ok(all | self.try_read(&each.symbols, 1 << offset)?)),
            };
            match ends {
                Err(needed) => unknown.push(needed),
                Ok(ends) => match unknown.pop() {
                    Some(solved) => _ = self.ends.insert(solved, ends),
                    None => return ends,
                },
            }
        }
    }

    fn try_read(&self, symbols: &[Symbol], mut at: Offsets) -> Result<Offsets, (RuleId, usize)> {
        let Facts { productions, first, .. } = self.facts;
        self.budget.spend(1);
        for &symbol in symbols {
            let mut next = at & self.end();
            if next == at {
                break;
            }
            for offset in offsets(at & !self.end()) {
                let kind = self.lookahead[offset];
                next |= match (symbol, called(symbol)) {
                    (Symbol::Token(token), _) => {
                        Offsets::from(productions.accepted[token.index()].contains(&kind))
                            << (offset + 1)
                    }
                    (_, Some(rule)) if first.of_rule(rule).contains(kind) => {
                        *self.ends.get(&(rule, offset)).ok_or((rule, offset))?
                    }
                    _ => Offsets::from(first.can_skip(symbol)) << offset,
                };
            }
            at = next;
        }
        Ok(at)
    }
}

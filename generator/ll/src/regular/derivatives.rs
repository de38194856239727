//! Productions in; for a set of forms and a kind of token, what is left to read after that token out.
//!
//! Markers are dropped, and rules that are written alike become one symbol, so that equal languages often
//! have equal forms. Guards are taken to hold, so a derivative may hold too much but never too little.

use super::brackets::{balanced_rules, sign};
use super::forms::{Diagram, EMPTY, Forms, IF_GUARDED, NEVER, NONE, Node, Operation, SURELY};
use crate::analysis::follow::resumption;
use crate::analysis::productions::{Alternative, Position, Role, called};
use crate::analysis::token_set::TokenSet;
use crate::collect::{CollectVec, PushAll};
use crate::decide::Facts;
use crate::hash::Map;
use crate::lower::{RuleId, Symbol, TokenId};

/// What happened on the way to a token: a guard was passed, or the token was read in its first or in a
/// later reading.
const GUARDED: u32 = 1;
const FIRST_READING: u32 = 2;
const LATER_READING: u32 = 4;

/// Whether all forms that were reached with these events are really reached, and rank alike.
pub fn is_exact(events: u32) -> bool {
    events == 0 || events == FIRST_READING || events == LATER_READING
}

/// A symbol of a form.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Atom {
    Token(TokenId),
    Rule(RuleId),
    /// Whatever may follow the rule, up to the end of input.
    After(RuleId),
    /// The balanced text between two brackets.
    Inside(Forms),
    /// Reads nothing, and may fail.
    Guard(Symbol),
    /// Stands for a loop's call of itself while loops are compared.
    Itself,
}

pub struct Derivatives<'a> {
    pub facts: Facts<'a>,
    pub brackets: &'a [i8],
    pub diagram: Diagram,
    /// First the tokens, then each rule, then what follows each rule, then the rest.
    atoms: Vec<Atom>,
    starts: Vec<TokenSet>,
    later_atoms: Map<Atom, usize>,
    /// For each rule: its alternatives, and the atom that stands for a call of it.
    bodies: Vec<Forms>,
    calls: Vec<usize>,
    is_balanced: Vec<bool>,
    /// For each rule, once asked for: what is left of each caller, and whether all of that is certain to run.
    returns: Vec<Vec<(Forms, RuleId, bool)>>,
    contexts: Map<(RuleId, TokenId, (Forms, u32)), Forms>,
    offers: Map<Forms, TokenSet>,
    /// The symbols that the atom of each inside was made from.
    insides: Map<usize, Vec<Symbol>>,
}

impl<'a> Derivatives<'a> {
    pub fn new(facts: Facts<'a>, brackets: &'a [i8]) -> Self {
        let Facts { productions, first, follow } = facts;
        let (tokens, count) = (productions.accepted.len(), productions.rules.len());
        let mut this = Self {
            facts,
            brackets,
            diagram: Diagram::new(),
            atoms: Vec::new(),
            starts: Vec::new(),
            later_atoms: Map::default(),
            bodies: vec![NONE; count],
            calls: (tokens..tokens + count).collect_vec(),
            is_balanced: balanced_rules(productions, brackets),
            returns: vec![Vec::new(); count],
            contexts: Map::default(),
            offers: Map::default(),
            insides: Map::default(),
        };
        for (id, kinds) in productions.accepted.iter().enumerate() {
            let mut starts = TokenSet::default();
            kinds.iter().for_each(|&kind| starts.insert(kind));
            this.add(Atom::Token(TokenId::new(id)), starts, NEVER);
        }
        for rule in (0..count).map(RuleId::new) {
            let nullable = if first.is_nullable(rule) { IF_GUARDED } else { NEVER };
            this.add(Atom::Rule(rule), first.of_rule(rule).clone(), nullable);
        }
        for rule in (0..count).map(RuleId::new) {
            this.add(Atom::After(rule), follow.of_rule(rule).clone(), NEVER);
        }
        let order = this.callees_first();
        // What makes a rule empty is not left recursive, so this settles in a few passes.
        while order.iter().filter(|&&rule| this.finds_surely_nullable(rule)).count() > 0 {}
        let mut known = Map::default();
        for rule in order {
            this.define(rule, &mut known);
        }
        this
    }

    fn add(&mut self, atom: Atom, starts: TokenSet, nullable: u8) -> usize {
        self.atoms.push(atom);
        self.starts.push(starts);
        self.diagram.nullable.push(nullable);
        self.diagram.is_star.push(false);
        self.atoms.len() - 1
    }

    fn atom(&mut self, atom: Atom) -> usize {
        if let Some(&known) = self.later_atoms.get(&atom) {
            return known;
        }
        let (starts, nullable) = match atom {
            Atom::Inside(forms) => (self.offers(forms), self.nullable(forms)),
            _ => (TokenSet::default(), IF_GUARDED),
        };
        let id = self.add(atom, starts, nullable);
        self.later_atoms.insert(atom, id);
        id
    }

    /// The reachable rules in postorder.
    fn callees_first(&self) -> Vec<RuleId> {
        let productions = self.facts.productions;
        let (mut order, mut seen) = (Vec::new(), vec![false; productions.rules.len()]);
        let mut pending = productions.roots.iter().map(|&root| (root, false)).collect_vec();
        while let Some((rule, is_done)) = pending.pop() {
            if is_done {
                order.push(rule);
            } else if !std::mem::replace(&mut seen[rule.index()], true) {
                pending.push((rule, true));
                for alternative in &productions[rule].alternatives {
                    let callees = alternative.symbols.iter().copied().filter_map(called);
                    pending.push_all(callees.map(|callee| (callee, false)));
                }
            }
        }
        order
    }

    /// `#[prefer(always)]` may shut out any of the rule's alternatives.
    pub fn commits(&self, rule: RuleId) -> bool {
        let productions = self.facts.productions;
        let mut preferences =
            productions[rule].alternatives.iter().concat_map(|it| &it.preferences);
        preferences.any(|it| productions.firm[it.id.index()])
    }

    /// Marks a rule that can be empty with no guard in the way, and tells whether that is news.
    fn finds_surely_nullable(&mut self, rule: RuleId) -> bool {
        let is_sure = |symbol: &Symbol| match *symbol {
            Symbol::Rule(callee) => self.diagram.nullable[self.calls[callee.index()]] == SURELY,
            _ => matches!(symbol, Symbol::Marker(..)),
        };
        let (atom, all) = (self.calls[rule.index()], &self.facts.productions[rule].alternatives);
        let is_news = self.diagram.nullable[atom] == IF_GUARDED
            && !self.commits(rule)
            && all.iter().any(|it| it.symbols.iter().all(is_sure));
        self.diagram.nullable[atom] += u8::from(is_news);
        is_news
    }

    fn define(&mut self, rule: RuleId, known: &mut Map<Forms, usize>) {
        let (own, body) = (self.calls[rule.index()], self.body(rule));
        self.bodies[rule.index()] = body;
        let node = self.diagram.nodes[body.0 as usize];
        if self.facts.productions[rule].role != Role::Plain {
            self.diagram.is_star[own] = self.facts.productions[rule].role == Role::OperatorLoop;
        } else if node.tail == EMPTY && node.others == NONE {
            self.calls[rule.index()] = node.head;
        } else if node.nullable == SURELY && self.is_loop(rule, own) {
            self.diagram.is_star[own] = true;
            self.calls[rule.index()] = self.atom(Atom::Itself);
            let shape = self.body(rule);
            self.calls[rule.index()] = *known.entry(shape).or_insert(own);
            known.entry(body).or_insert(own);
        } else {
            self.calls[rule.index()] = *known.entry(body).or_insert(own);
        }
    }

    /// Whether each alternative is empty or ends in a call of the rule, and one does.
    fn is_loop(&self, rule: RuleId, own: usize) -> bool {
        let goes_round = |it: &&Alternative| match it.symbols.last() {
            Some(Symbol::Rule(last)) => self.calls[last.index()] == own,
            _ => false,
        };
        let all = &self.facts.productions[rule].alternatives;
        let rounds = all.iter().filter(goes_round).count();
        rounds > 0 && rounds + all.iter().filter(|it| it.symbols.is_empty()).count() == all.len()
    }

    fn body(&mut self, rule: RuleId) -> Forms {
        let alternatives = self.facts.productions[rule].alternatives.iter();
        let all = alternatives.map(|it| self.sequence(&it.symbols)).collect_vec();
        let body = self.diagram.union_all(&all);
        if self.commits(rule) { self.guarded(Symbol::Rule(rule), body) } else { body }
    }

    fn guarded(&mut self, guard: Symbol, forms: Forms) -> Forms {
        let guard = self.atom(Atom::Guard(guard));
        self.diagram.prefixed(guard, forms)
    }

    /// The one form of these symbols.
    pub fn sequence(&mut self, symbols: &[Symbol]) -> Forms {
        // For each closing bracket that waits for its opening one: the form from it on, and whether that
        // is balanced up to the next that waits.
        let (mut form, mut is_balanced, mut waiting) = (EMPTY, true, Vec::new());
        for (at, &symbol) in symbols.iter().enumerate().rev() {
            match symbol {
                Symbol::Token(token) => {
                    let sign = sign(self.facts.productions, self.brackets, token);
                    if sign == Some(1)
                        && let Some((rest, is_rest_balanced, end)) = waiting.pop()
                    {
                        if is_balanced {
                            let inside = self.atom(Atom::Inside(form));
                            self.insides
                                .entry(inside)
                                .or_insert_with(|| symbols[at + 1..end].to_vec());
                            form = self.diagram.prefixed(inside, EMPTY);
                        }
                        form = self.diagram.concatenation(form, rest);
                        is_balanced &= is_rest_balanced;
                    }
                    form = self.diagram.prefixed(token.index(), form);
                    is_balanced &= sign.is_some();
                    if sign == Some(-1) {
                        waiting.push((form, is_balanced, at));
                        (form, is_balanced) = (EMPTY, true);
                    }
                }
                Symbol::Rule(rule) | Symbol::Operand(rule, _) => {
                    form = self.diagram.prefixed(self.calls[rule.index()], form);
                    is_balanced &= self.is_balanced[rule.index()];
                    if symbol != Symbol::Rule(rule) {
                        form = self.guarded(symbol, form);
                    }
                }
                // A level matters only in an operand, which is guarded as a whole.
                Symbol::Marker(..) | Symbol::Level(_) | Symbol::Seal(_) => {}
                _ => form = self.guarded(symbol, form),
            }
        }
        while let Some((rest, ..)) = waiting.pop() {
            form = self.diagram.concatenation(form, rest);
        }
        form
    }

    /// The form of whatever may follow the rule.
    pub fn after(&mut self, rule: RuleId) -> Forms {
        let atom = self.facts.productions.accepted.len() + self.bodies.len() + rule.index();
        self.diagram.prefixed(atom, EMPTY)
    }

    pub fn is_rule(&self, atom: usize) -> bool {
        matches!(self.atoms.get(atom), Some(Atom::Rule(_)))
    }

    pub fn nullable(&self, forms: Forms) -> u8 {
        self.diagram.nodes[forms.0 as usize].nullable
    }

    /// The kinds of token that the forms can start with.
    pub fn offers(&mut self, forms: Forms) -> TokenSet {
        if let Some(known) = self.offers.get(&forms) {
            return known.clone();
        }
        let (mut offers, mut fronts, mut done) = (TokenSet::default(), vec![forms.0], 0);
        while let Some(&(mut left)) = fronts.get(done) {
            done += 1;
            while left > EMPTY.0 {
                let Node { head, tail, others, .. } = self.diagram.nodes[left as usize];
                offers.add_all(&self.starts[head]);
                if self.diagram.nullable[head] != NEVER && !fronts.contains(&tail.0) {
                    fronts.push(tail.0);
                }
                left = others.0;
            }
        }
        self.diagram.steps += done;
        self.offers.insert(forms, offers.clone());
        offers
    }

    /// What is left after a token of this kind, and the events on the way.
    pub fn derive(&mut self, forms: Forms, kind: TokenId) -> (Forms, u32) {
        if forms.0 <= EMPTY.0 {
            return (NONE, 0);
        }
        let packed = match self.diagram.enter(Operation::Derivative, forms.0, kind.0) {
            Ok(known) => known,
            Err(key) => {
                let (result, events) = self.derive_each(forms, kind);
                self.diagram.leave(key, result.0 << 3 | events)
            }
        };
        (Forms(packed >> 3), packed & 7)
    }

    fn derive_each(&mut self, mut left: Forms, kind: TokenId) -> (Forms, u32) {
        let (mut result, mut events, mut heads) = (NONE, 0, 0);
        while left.0 > EMPTY.0 {
            let Node { head, tail, others, .. } = self.diagram.nodes[left.0 as usize];
            if self.starts[head].contains(kind) {
                let (rest, more) = self.derive_atom(head, kind);
                let rest = self.diagram.concatenation(rest, tail);
                (result, events) = (self.diagram.union(result, rest), events | more);
            }
            let nullable = self.diagram.nullable[head];
            if nullable != NEVER {
                let (rest, more) = self.derive(tail, kind);
                let guard = if nullable == IF_GUARDED && rest.0 != NONE.0 { GUARDED } else { 0 };
                (result, events) = (self.diagram.union(result, rest), events | more | guard);
            }
            (left, heads) = (others, heads + 1);
        }
        self.diagram.steps += heads / 8;
        (result, events)
    }

    fn derive_atom(&mut self, atom: usize, kind: TokenId) -> (Forms, u32) {
        match self.atoms[atom] {
            Atom::Token(token) if self.facts.productions.is_later_reading(kind, token) => {
                (EMPTY, LATER_READING)
            }
            Atom::Token(_) => (EMPTY, FIRST_READING),
            Atom::Rule(rule) => self.derive(self.bodies[rule.index()], kind),
            Atom::Inside(forms) => self.derive(forms, kind),
            Atom::After(rule) => (self.derive_context(rule, kind, (NONE, 0)), 0),
            Atom::Guard(_) | Atom::Itself => (NONE, 0),
        }
    }

    /// What is left where the rule ends and one of its callers reads the token.
    ///
    /// `inside` is what is left where the rule reads the token itself. If something optional in a caller
    /// would read only what `inside` can, the rule can read that instead and leave the caller at the same
    /// place, as with the dangling `else`. Such forms are left out.
    pub fn derive_context(&mut self, rule: RuleId, kind: TokenId, inside: (Forms, u32)) -> Forms {
        let key = (rule, kind, inside);
        if let Some(&known) = self.contexts.get(&key) {
            return known;
        }
        // A rule is visited a second time if some path to it has a guard.
        let (mut visits, mut found) = (vec![0_u8; self.bodies.len()], Vec::new());
        let mut pending = vec![(rule, inside.0 != NONE)];
        while let Some((ended, is_sure)) = pending.pop() {
            let visit = 2 - u8::from(is_sure);
            if visits[ended.index()] >= visit || !self.facts.follow.of_rule(ended).contains(kind) {
                continue;
            }
            visits[ended.index()] = visit;
            let count = self.count_returns(ended);
            self.diagram.steps += 1 + count / 3;
            for at in 0..count {
                let (mut left, caller, is_certain) = self.returns[ended.index()][at];
                let mut is_sure = is_sure && is_certain;
                while left.0 > EMPTY.0 {
                    let Node { head, tail, .. } = self.diagram.nodes[left.0 as usize];
                    let nullable = self.diagram.nullable[head];
                    is_sure &= nullable == SURELY;
                    if self.starts[head].contains(kind) {
                        let rest = self.derive_beside(head, kind, is_sure.then_some(inside));
                        let after = self.after(caller);
                        let tail = self.diagram.concatenation(tail, after);
                        found.push(self.diagram.concatenation(rest, tail));
                    }
                    left = if nullable == NEVER { NONE } else { tail };
                }
                if left.0 == EMPTY.0 {
                    pending.push((caller, is_sure));
                }
            }
        }
        let result = self.diagram.union_all(&found);
        self.contexts.insert(key, result);
        result
    }

    /// The derivative of an optional atom, without what `inside` and then that atom can read.
    fn derive_beside(&mut self, atom: usize, kind: TokenId, inside: Option<(Forms, u32)>) -> Forms {
        let (rest, events) = self.derive_atom(atom, kind);
        let Some((inside, more)) = inside else { return rest };
        let productions = self.facts.productions;
        let is_plain =
            matches!(self.atoms[atom], Atom::Rule(it) if productions[it].role == Role::Plain);
        if !is_plain || !is_exact(events | more) {
            return rest;
        }
        let again = self.diagram.prefixed(atom, EMPTY);
        let (longer, rest) =
            (self.diagram.concatenation(inside, again), self.diagram.difference(rest, inside));
        self.diagram.difference(rest, longer)
    }

    fn count_returns(&mut self, rule: RuleId) -> usize {
        let Facts { productions, follow, .. } = self.facts;
        if self.returns[rule.index()].is_empty() {
            let rest = |&call: &Position| {
                let at = resumption(productions, call);
                (self.sequence(productions.rest(at)), at.rule, at == call)
            };
            self.returns[rule.index()] = follow.calls(rule).iter().map(rest).collect_vec();
        }
        self.returns[rule.index()].len()
    }

    /// The symbols of one of these insides.
    pub fn symbols_of(&self, insides: Forms) -> Vec<Symbol> {
        self.insides.get(&self.diagram.nodes[insides.0 as usize].head).cloned().unwrap_or_default()
    }

    /// If each form starts with the inside of a bracket: those insides, what comes after them, and
    /// whether that is the same after each.
    pub fn jump(&mut self, forms: Forms) -> Option<Jump> {
        let (mut jump, mut left) = (Jump { insides: NONE, rest: NONE, is_uniform: true }, forms);
        while left != NONE {
            let Node { head, tail, others, .. } = self.diagram.nodes[left.0 as usize];
            let Some(Atom::Inside(_)) = self.atoms.get(head) else { return None };
            let inside = self.diagram.prefixed(head, EMPTY);
            jump.is_uniform &= jump.rest == NONE || jump.rest == tail;
            jump.insides = self.diagram.union(jump.insides, inside);
            jump.rest = self.diagram.union(jump.rest, tail);
            left = others;
        }
        Some(jump)
    }
}

/// A pass over the inside of a bracket, up to its closing token.
pub struct Jump {
    pub insides: Forms,
    pub rest: Forms,
    pub is_uniform: bool,
}

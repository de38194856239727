//! The rewritten rules and their decisions in, the runtime's `Tables` out.

use super::insides::{Insides, insides};
use super::{Arena, messages};
use crate::analysis::brackets;
use crate::analysis::shortest::shortest_alternatives;
use crate::collect::{CollectVec, PushAll};
use crate::decide::Decision;
use crate::lexer::Lexer;
use crate::lower::{Grammar, Marker, Role, RuleId, Symbol, TokenId};
use crate::rewrite::Parser;
use crate::sorted;
use foresee_core::machine;
use foresee_core::tables::{Choice, LookaheadDfa, Op, Rule, Tables};
use foresee_ll::regular;

/// A larger LL(1) table is left out, and the lookahead trees decide alone.
const MOST_CELLS: usize = 200_000;

/// What the tables are for, besides finding the first error. They hold no more than that needs.
#[derive(Clone, Copy)]
pub struct Uses {
    /// Running actions. Without it, no token or marker leaves a value.
    pub values: bool,
    pub trees: bool,
}

/// Whoever runs or prints the tables adds `names`, which are static, and `search`, which is in a crate
/// that the generator does without.
pub fn tables<'t>(
    grammar: &Grammar,
    parser: &Parser,
    lexer: &Lexer,
    uses: Uses,
    arena: &'t Arena,
) -> Tables<'t> {
    let error = grammar.error_token();
    let has_markers = uses.values || uses.trees;
    let builder = Builder {
        grammar,
        parser,
        arena,
        uses,
        has_markers,
        has_rows: has_markers || parser.searches(),
        error,
        insides: insides(grammar, parser),
    };
    let (mut rules, mut dfas) = (Vec::new(), Vec::new());
    for (rule, shortest) in parser.rules.iter().zip(shortest(grammar, parser)) {
        let dfa = rule.dfa.as_ref().map_or(0, |dfa| dfa_number(dfa, &mut dfas, arena));
        rules.push(builder.rule(RuleId::new(rules.len()), shortest).dfa(dfa));
    }
    let (mut markers, mut tags, mut roots) = (Vec::new(), Vec::new(), Vec::new());
    for marker in grammar.markers.iter().filter(|_| has_markers) {
        markers.push(builder.marker(marker));
        if grammar.settings.views.is_some() {
            tags.push(arena.keep(marker.tags.iter().map(|tag| tag.0).collect_vec()));
        }
    }
    for entry in grammar.entries.iter().filter(|_| uses.trees) {
        let kinds = (1..).zip(&grammar.kinds).filter(|it| it.1.node == grammar[entry.rule].owner);
        roots.push(arena.keep(kinds.map(|(number, _)| number).collect_vec()));
    }
    let (mut readings, mut adjacent, mut pairs, mut any) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for (kind, token) in (0..).zip(&grammar.tokens) {
        for &other in &token.reads_as {
            readings.push((kind, number(other)));
        }
        match token.role {
            Role::Adjacent(plain) => adjacent.push((kind, number(plain))),
            Role::Any if any == 0 => any = kind,
            _ => {}
        }
    }
    sorted::sort(&mut readings);
    for (opening, closing) in brackets::pairs(grammar) {
        pairs.push((number(opening), number(closing)));
    }
    let outline = messages::outline(grammar, arena);
    Tables {
        rules: arena.keep(rules),
        entries: arena.keep(parser.entries.iter().map(|entry| Op::Call(entry.0)).collect_vec()),
        markers: arena.keep(markers),
        tags: arena.keep(tags),
        roots: arena.keep(roots),
        readings: arena.keep(readings),
        second_readings: arena.keep(second_readings(grammar, parser)),
        adjacent: arena.keep(adjacent),
        pairs: arena.keep(pairs),
        spellings: messages::spellings(grammar, arena),
        identifiers: arena.keep(messages::identifiers(lexer)),
        outline,
        long_lists: outline.map(|_| foresee_core::advice::long_lists as _),
        forking: (!grammar.predicates.is_empty()
            || parser.rules.iter().any(|it| may_fork(&it.decision)))
        .then_some(foresee_core::recognizer::forking),
        any,
        replay: needs_replay(grammar, parser).then_some(machine::replay),
        first_tie: grammar.first_tie().map_or(u16::MAX, number),
        error: error.map_or(0, number),
        lookahead: parser.lookahead,
        max_depth: grammar.settings.max_depth,
        has_predicates: !grammar.predicates.is_empty(),
        brackets: if dfas.is_empty() { &[] } else { arena.keep(parser.brackets.clone()) },
        dfas: arena.keep(dfas),
        ..Tables::PLAIN
    }
}

/// A token's adjacent form is the same reading as its plain one. `ANY` counts as a second reading of the
/// tokens that have another.
fn second_readings(grammar: &Grammar, parser: &Parser) -> Vec<(u16, u16)> {
    let mut pairs = Vec::new();
    if !parser.searches() {
        return pairs;
    }
    for (kind, token) in (0..).zip(&grammar.tokens) {
        let (first, before) = (grammar.public_kind(TokenId::new(kind.into())), pairs.len());
        let mut has_another = false;
        for &other in token.reads_as.iter().filter(|&&it| grammar.public_kind(it) != first) {
            has_another |= grammar[other].role != Role::Any;
            pairs.push((kind, number(other)));
        }
        pairs.truncate(if has_another { usize::MAX } else { before });
    }
    sorted::sort(&mut pairs);
    pairs
}

struct Builder<'a, 't> {
    grammar: &'a Grammar,
    parser: &'a Parser,
    arena: &'t Arena,
    uses: Uses,
    has_markers: bool,
    /// Only tables that run on valid input have rows.
    has_rows: bool,
    error: Option<TokenId>,
    insides: Insides,
}

impl<'t> Builder<'_, 't> {
    fn rule(&self, id: RuleId, shortest: usize) -> Rule<'t> {
        let (arena, rule) = (self.arena, &self.parser[id]);
        let mut alternatives = Vec::new();
        for (index, symbols) in rule.alternatives.iter().enumerate() {
            let mut ops = Vec::new();
            for at in 0..symbols.len() {
                ops.push_all(self.op(symbols, at));
                if let Some(&(inside, close)) = self.insides.get(&(id, index, at)) {
                    ops.push(Op::Inside(inside, number(close)));
                }
            }
            alternatives.push(arena.keep(ops));
        }
        let choice = self.choice(&rule.decision);
        Rule {
            name: arena.text(&rule.name),
            choice,
            alternatives: arena.keep(alternatives),
            row: self.row(&choice),
            shortest,
            inherits: if self.has_markers { rule.inherited.len() } else { 0 },
            is_counted: rule.counted,
            dfa: 0,
            catches: self.error.is_some_and(|error| {
                looks_for(&rule.decision, error)
                    || rule.alternatives.iter().any(|it| it.contains(&Symbol::Token(error)))
            }),
        }
    }

    fn row(&self, choice: &Choice) -> &'t [u8] {
        let columns = self.grammar.tokens.len();
        if !self.has_rows
            || self.parser.rules.len() * columns > MOST_CELLS
            || !matches!(choice, Choice::Peek(0, ..))
        {
            return &[];
        }
        let mut row = vec![0; columns];
        choice.fill_row(&mut row);
        self.arena.keep(row)
    }

    fn op(&self, symbols: &[Symbol], at: usize) -> Option<Op> {
        Some(match symbols[at] {
            Symbol::Token(token) if self.uses.values && self.grammar[token].value.is_some() => {
                Op::Keep(number(token))
            }
            Symbol::Token(token) => Op::Expect(number(token)),
            Symbol::Rule(rule) if at + 1 == symbols.len() && !self.parser[rule].counted => {
                Op::Jump(rule.0)
            }
            Symbol::Rule(rule) | Symbol::Ahead(rule, _) => Op::Call(rule.0),
            Symbol::Operand(rule, least) => Op::Operand(rule.0, least),
            Symbol::Marker(..) if !self.has_markers => return None,
            Symbol::Marker(marker, above) => {
                let inputs = self.grammar[marker].inputs.len() as u16;
                let values = if self.uses.values { above.values } else { 0 };
                if above.slots == 0 {
                    Op::Reduce(marker.0, inputs)
                } else {
                    Op::Delayed(marker.0, inputs, above.slots, values)
                }
            }
            Symbol::Predicate(predicate) => Op::Require(predicate.0),
            Symbol::Level(level) => Op::Level(level),
            Symbol::Seal(group) => Op::Seal(group),
            Symbol::Unsealed(group) => Op::Unsealed(group),
        })
    }

    fn choice(&self, decision: &Decision) -> Choice<'t> {
        let arena = self.arena;
        let child = |decision| arena.one(self.choice(decision));
        match decision {
            Decision::Take(alternative) => Choice::Take(*alternative),
            Decision::Fail => Choice::Fail,
            Decision::Search(alternatives) => {
                Choice::Search(arena.keep(alternatives.iter().map(|&it| it as u16).collect_vec()))
            }
            Decision::Ahead(rule, is_wanted) => Choice::Ahead(rule.0, *is_wanted),
            Decision::Peek { depth, branches, otherwise } => {
                let branches = branches.iter().map(|(kinds, then)| {
                    (arena.keep(kinds.iter().copied().map(number).collect_vec()), self.choice(then))
                });
                Choice::Peek(*depth, arena.keep(branches.collect_vec()), child(otherwise))
            }
            Decision::Test { predicate, holds, otherwise } => {
                Choice::Test(predicate.0, child(holds), child(otherwise))
            }
        }
    }

    /// As `Tables::markers` has it.
    fn marker(&self, marker: &Marker) -> u32 {
        let node = self.grammar.kind_of(marker).map_or(0, |kind| kind.0 + 1);
        2 * node + u32::from(self.uses.values && marker.output.is_some())
    }
}

/// Adds the automaton unless an equal one is there, and gives its number from 1.
fn dfa_number<'t>(
    dfa: &regular::LookaheadDfa,
    all: &mut Vec<LookaheadDfa<'t>>,
    arena: &'t Arena,
) -> u16 {
    let regular::LookaheadDfa { ref classes, width, ref cells, states, first_jump, .. } = *dfa;
    let is_equal = |it: &LookaheadDfa| {
        (it.width, it.first_jump, it.cells, it.classes) == (width, first_jump, cells, classes)
    };
    let index = all.iter().position(is_equal).unwrap_or_else(|| {
        let (classes, cells) = (arena.keep(classes.clone()), arena.keep(cells.clone()));
        all.push(LookaheadDfa { classes, width, cells, states, first_jump });
        all.len() - 1
    });
    u16::try_from(index + 1).unwrap_or(0)
}

fn number(token: TokenId) -> u16 {
    token.0 as u16
}

/// For each rule, the alternative that ends it in the fewest tokens. Guards and `error` count as many.
fn shortest(grammar: &Grammar, parser: &Parser) -> Vec<usize> {
    let weight = |symbol| match symbol {
        Symbol::Token(token) if grammar[token].role == Role::Error => 1000,
        Symbol::Token(_) => 1,
        Symbol::Predicate(_) => 100,
        _ => 0,
    };
    let rules: Vec<Vec<&[Symbol]>> = parser
        .rules
        .iter()
        .map(|rule| rule.alternatives.iter().map(Vec::as_slice).collect_vec())
        .collect_vec();
    shortest_alternatives(&rules, &weight)
        .into_iter()
        .map(|(_, alternative)| alternative)
        .collect_vec()
}

/// Whether it takes more than the next token.
fn may_fork(decision: &Decision) -> bool {
    match decision {
        Decision::Take(_) | Decision::Fail => false,
        Decision::Peek { depth: 0, .. } => !decision
            .children()
            .into_iter()
            .all(|it| matches!(it, Decision::Take(_) | Decision::Fail)),
        _ => true,
    }
}

fn looks_for(decision: &Decision, token: TokenId) -> bool {
    matches!(decision, Decision::Peek { branches, .. } if branches.iter().any(|(kinds, _)| kinds.contains(&token)))
        || decision.children().into_iter().any(|child| looks_for(child, token))
}

/// Whether a parse can fail where the recognizer alone sees nothing wrong: at a predicate, or at a
/// searched `&x` or `!x`.
fn needs_replay(grammar: &Grammar, parser: &Parser) -> bool {
    !grammar.predicates.is_empty()
        || parser.rules.iter().any(|rule| matches!(rule.decision, Decision::Ahead(..)))
}

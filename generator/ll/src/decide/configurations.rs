//! Configurations and a token in; the configurations after that token out.
//!
//! A configuration is an alternative with a stack of what is left to read, and a step is the closure and move
//! of ALL(*). FIRST_k is never built: bit sets say which next tokens collide, and only those are stepped over.

use super::{Decision, Facts, test_ahead};
use crate::analysis::budget::Budget;
use crate::analysis::follow::resumption;
use crate::analysis::productions::{Alternative, Position, Productions, called, reads};
use crate::analysis::token_set::TokenSet;
use crate::collect::{CollectVec, PushAll};
use crate::hash::{Map, Set};
use crate::lower::{PredicateId, PreferId, RuleId, Searching, Symbol, TokenId};

/// A rule with more alternatives, such as a list of keywords, gets an index.
const FEW_ALTERNATIVES: usize = 24;

/// One reading of the lookahead so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Configuration {
    /// The alternative of the decision that it began with.
    pub alternative: usize,
    pub stack: Stack,
    pub marks: Marks,
}

/// What is left to read. Equal stacks have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stack(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Frame {
    At(Position, Stack),
    /// Whatever may follow this rule.
    After(RuleId),
}

/// What a configuration met that can settle a conflict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marks {
    /// A bit for each token that it read as another kind, the first token highest.
    pub later_readings: u32,
    /// Those of the bits for an adjacent token that it read without `~`. With `#![ordered]` that has no say.
    pub loose: u32,
    /// What it read the first such token as.
    pub reading: Option<TokenId>,
    /// The predicate that it met before the first token and before any action.
    pub guard: Option<PredicateId>,
    /// Whether such a predicate has held.
    pub has_true_predicate: bool,
    pub favour: Favour,
    /// The rest of a `&x` or `!x` that the tokens so far leave open, as an index into `tests`.
    pending: Option<u32>,
    /// Whether it met a `&x` or `!x` that lookahead does not follow.
    pub is_unsure: bool,
    /// Whether it may be less than its stack says: it guessed at a caller, or met a guard or a level.
    is_approximate: bool,
}

impl Marks {
    pub fn is_waiting(&self) -> bool {
        self.pending.is_some()
    }
}

impl Configuration {
    /// Whether it can certainly go on with all that the other can.
    pub fn covers(&self, other: &Self) -> bool {
        let Marks { pending, is_unsure, is_approximate, guard, .. } = self.marks;
        self.stack == other.stack
            && !(is_approximate || other.marks.is_approximate || is_unsure)
            && pending.is_none()
            && guard.is_none()
    }
}

/// How a configuration stands to `#[prefer]` as it reads the first token, from the worst to the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Favour {
    /// It ended something preferred that was open at the decision.
    Left(PreferId),
    #[default]
    Neutral,
    /// It entered something preferred after the deciding rule had ended.
    EnteredLater(PreferId),
    Entered(PreferId),
}

/// A configuration on its way to the next token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Walk {
    marks: Marks,
    acted: bool,
    returned: bool,
}

pub struct Simulator<'a> {
    facts: Facts<'a>,
    frames: Vec<Frame>,
    ids: Map<Frame, Stack>,
    when_empty: Map<RuleId, WhenEmpty>,
    /// For a rule, a position after which only a call of it is left.
    last_calls: Map<RuleId, Position>,
    limit: usize,
    /// The nodes of the trees of `&x` and `!x`, and the root for each that has one.
    tests: Vec<Decision>,
    roots: Map<Symbol, Option<u32>>,
    /// Whether anything will ask [`Configuration::covers`]. If not, no configuration is marked, so more are equal.
    marks_approximate: bool,
    /// Whether what a configuration meets on its first token can change its place in a search.
    pub may_reorder: bool,
    openings: Map<RuleId, Openings>,
}

/// Of a rule with many alternatives: those that start with each kind of token, and all others.
type Openings = (Map<TokenId, Vec<usize>>, Vec<usize>);

/// What may happen as a rule matches nothing.
#[derive(Clone, Copy, Default)]
struct WhenEmpty {
    acts: bool,
    asks: bool,
    looks_ahead: bool,
}

impl<'a> Simulator<'a> {
    pub fn new(facts: Facts<'a>, limit: usize) -> Self {
        let (frames, ids, when_empty, last_calls, tests, roots, openings) = Default::default();
        let Productions { searching, has_readings, is_adjacent, has_predicates, firm, .. } =
            facts.productions;
        let has_adjacent = is_adjacent.contains(&true);
        let marks_approximate =
            *searching != Searching::No || has_readings.contains(&true) || has_adjacent;
        let leans = *searching != Searching::Ordered && (!firm.is_empty() || has_adjacent);
        let may_reorder = *has_predicates || leans;
        Self {
            facts,
            frames,
            ids,
            when_empty,
            last_calls,
            limit,
            tests,
            roots,
            marks_approximate,
            may_reorder,
            openings,
        }
    }

    /// One configuration for each alternative.
    pub fn start(&mut self, rule: RuleId) -> Vec<Configuration> {
        let after = self.intern(Frame::After(rule));
        let count = self.facts.productions[rule].alternatives.len();
        let config = |alternative| {
            let stack = self.intern(Frame::At(Position { rule, alternative, index: 0 }, after));
            Configuration { alternative, stack, marks: Marks::default() }
        };
        (0..count).map(config).collect_vec()
    }

    fn intern(&mut self, frame: Frame) -> Stack {
        *self.ids.entry(frame).or_insert_with(|| {
            self.frames.push(frame);
            Stack(self.frames.len() as u32 - 1)
        })
    }

    /// The stack that reads on from `at`. Symbols that neither read nor test are passed, so that more
    /// stacks are equal.
    fn push(&mut self, mut at: Position, below: Stack) -> Stack {
        let matters = |&symbol: &Symbol| {
            reads(symbol) || matches!(symbol, Symbol::Ahead(..) | Symbol::Predicate(_))
        };
        match self.facts.productions.rest(at).iter().position(matters) {
            Some(passed) => {
                at.index += passed;
                self.intern(Frame::At(at, below))
            }
            None => below,
        }
    }

    /// The same where no `#[prefer]` can be left any more. Alternatives that have only the same call left,
    /// as the operands of an operator rule have, then give one stack.
    fn push_past_first(&mut self, at: Position, below: Stack) -> Stack {
        let rest = self.facts.productions.rest(at);
        let is_marker = |symbol: &Symbol| matches!(symbol, Symbol::Marker(..));
        let at = match rest.split_last() {
            Some((&Symbol::Rule(last), before)) if before.iter().all(is_marker) => {
                *self.last_calls.entry(last).or_insert(at)
            }
            _ => at,
        };
        self.push(at, below)
    }

    /// Adds the tokens that the stack can read next.
    pub fn add_next(&self, mut stack: Stack, set: &mut TokenSet) {
        let Facts { productions, first, follow } = self.facts;
        loop {
            match self.frames[stack.0 as usize] {
                Frame::After(rule) => return set.add_all(follow.of_rule(rule)),
                Frame::At(at, below)
                    if first.add_sequence(productions, productions.rest(at), set) =>
                {
                    stack = below
                }
                Frame::At(..) => return,
            }
        }
    }

    /// The configurations after reading `kind`, the token at `depth`; sorted. Incomplete if the budget runs out.
    pub fn step(
        &mut self,
        configs: &[Configuration],
        kind: TokenId,
        depth: usize,
        budget: &Budget,
    ) -> Vec<Configuration> {
        let mut stepped = Vec::new();
        let mut returns = Set::default();
        for config in configs {
            let mut walk = Walk { marks: config.marks, acted: false, returned: false };
            if walk.marks.pending.take().is_some_and(|test| !self.test(test, kind, &mut walk.marks))
            {
                continue;
            }
            // `true` lets a walk go on below its frame. A called rule is walked with `false`, as its
            // caller passes over it if it can be empty.
            let mut pending = vec![(self.frames[config.stack.0 as usize], walk, true)];
            while let Some((frame, walk, may_end)) = pending.pop() {
                budget.spend(1);
                if budget.is_spent() {
                    return stepped;
                }
                match frame {
                    Frame::After(rule) => {
                        let Facts { productions, follow, .. } = self.facts;
                        if follow.of_rule(rule).contains(kind)
                            && returns.insert((config.alternative, rule, walk))
                        {
                            let mut walk = Walk { returned: true, ..walk };
                            walk.marks.is_approximate = self.marks_approximate;
                            for &call in follow.calls(rule) {
                                let at = resumption(productions, call);
                                let below = self.intern(Frame::After(at.rule));
                                pending.push((Frame::At(at, below), walk, true));
                            }
                        }
                    }
                    Frame::At(at, below) => {
                        let mut scan =
                            TokenScan { kind, depth, pending: &mut pending, found: None };
                        if let Some(walk) =
                            self.walk(at, below, walk, &mut scan).filter(|_| may_end)
                        {
                            scan.pending.push((self.frames[below.0 as usize], walk, true));
                        }
                        stepped.push_all(scan.found.map(|(stack, marks)| Configuration {
                            stack,
                            marks,
                            ..*config
                        }));
                    }
                }
            }
        }
        stepped.sort_unstable();
        stepped.dedup();
        stepped
    }

    /// Walks the rest of one alternative. Returns the walk if it gets to the end without reading.
    fn walk(
        &mut self,
        start: Position,
        below: Stack,
        mut walk: Walk,
        scan: &mut TokenScan,
    ) -> Option<Walk> {
        let Facts { productions, first, .. } = self.facts;
        let alternative = productions.alternative(start);
        let is_first = scan.depth == 0;
        for index in start.index..=alternative.symbols.len() {
            if is_first && start.index > 0 {
                note_leaving(alternative, index, &mut walk.marks);
            }
            let Some(&symbol) = alternative.symbols.get(index) else { break };
            let after = Position { index: index + 1, ..start };
            match symbol {
                Symbol::Token(token) => {
                    if productions.accepted[token.index()].contains(&scan.kind) {
                        let is_loose = productions.is_loose(scan.kind, token);
                        if is_loose || productions.is_later_reading(scan.kind, token) {
                            walk.marks.later_readings |= 1 << (31 - scan.depth);
                            walk.marks.loose |= u32::from(is_loose) << (31 - scan.depth);
                            walk.marks.reading.get_or_insert(token);
                        }
                        scan.found = Some((self.push_past_first(after, below), walk.marks));
                    }
                    return None;
                }
                Symbol::Rule(rule) | Symbol::Operand(rule, _) => {
                    walk.marks.is_approximate |=
                        self.marks_approximate && symbol != Symbol::Rule(rule);
                    let empty = first.is_nullable(rule).then(|| self.when_empty(rule));
                    // Whether it can be passed over then depends on the way through it.
                    let is_walked = empty.is_some_and(|it| it.looks_ahead);
                    if is_walked || first.of_rule(rule).contains(scan.kind) {
                        let caller = if is_walked {
                            self.push(after, below)
                        } else {
                            self.push_past_first(after, below)
                        };
                        for alternative in self.worth_entering(rule, scan.kind) {
                            let each = &productions[rule].alternatives[alternative];
                            let walk = if is_first { entering(each, walk) } else { walk };
                            scan.pending.push((
                                Frame::At(Position { rule, alternative, index: 0 }, caller),
                                walk,
                                is_walked,
                            ));
                        }
                    }
                    let empty = empty.filter(|_| !is_walked)?;
                    walk.acted |= is_first && empty.acts;
                    walk.marks.is_approximate |= self.marks_approximate && empty.asks;
                }
                Symbol::Marker(marker, _) => {
                    walk.acted |= is_first && productions.acts[marker.index()]
                }
                Symbol::Predicate(predicate)
                    if is_first && !walk.acted && walk.marks.guard.is_none() =>
                {
                    walk.marks.guard = Some(predicate);
                }
                Symbol::Ahead(rule, is_wanted) => match self.root(rule, is_wanted) {
                    Some(test) if self.test(test, scan.kind, &mut walk.marks) => {}
                    Some(_) => return None,
                    None => walk.marks.is_unsure = true,
                },
                _ => walk.marks.is_approximate |= self.marks_approximate,
            }
        }
        Some(walk)
    }

    /// The alternatives of a rule, without most of those that cannot start with this kind.
    fn worth_entering(&mut self, rule: RuleId, kind: TokenId) -> Vec<usize> {
        let productions = self.facts.productions;
        let alternatives = &productions[rule].alternatives;
        if alternatives.len() <= FEW_ALTERNATIVES {
            return (0..alternatives.len()).collect_vec();
        }
        let (by_kind, others) = self.openings.entry(rule).or_insert_with(|| {
            let (mut by_kind, mut others) = (Map::<_, Vec<_>>::default(), Vec::new());
            for (index, each) in alternatives.iter().enumerate() {
                let [Symbol::Token(token), ..] = each.symbols[..] else {
                    others.push(index);
                    continue;
                };
                for &kind in &productions.accepted[token.index()] {
                    by_kind.entry(kind).or_default().push(index);
                }
            }
            (by_kind, others)
        });
        [by_kind.get(&kind).map_or(&[][..], Vec::as_slice), others].concat()
    }

    fn root(&mut self, rule: RuleId, is_wanted: bool) -> Option<u32> {
        *self.roots.entry(Symbol::Ahead(rule, is_wanted)).or_insert_with(|| {
            self.tests.push(test_ahead(self.facts, rule, is_wanted, self.limit)?);
            Some(self.tests.len() as u32 - 1)
        })
    }

    /// Shows a token to a `&x` or `!x`, and tells whether that may still hold.
    fn test(&mut self, test: u32, kind: TokenId, marks: &mut Marks) -> bool {
        match self.tests[test as usize].after(kind) {
            Decision::Fail => return false,
            Decision::Take(_) => {}
            _ if marks.pending.is_some() => marks.is_unsure = true,
            rest => {
                let known = self.tests.iter().position(|known| known == rest);
                marks.pending = Some(known.unwrap_or(self.tests.len()) as u32);
                self.tests.push_all(known.is_none().then(|| rest.clone()));
            }
        }
        true
    }

    fn when_empty(&mut self, rule: RuleId) -> WhenEmpty {
        let Facts { productions, first, .. } = self.facts;
        *self.when_empty.entry(rule).or_insert_with(|| {
            let (mut pending, mut seen, mut found) =
                (vec![rule], Set::default(), WhenEmpty::default());
            while let Some(rule) = pending.pop() {
                let alternatives = productions[rule].alternatives.iter();
                let empty = alternatives.filter(|each| first.can_skip_all(&each.symbols));
                for &symbol in empty.concat_map(|each| &each.symbols) {
                    match symbol {
                        Symbol::Marker(marker, _) => found.acts |= productions.acts[marker.index()],
                        Symbol::Predicate(_) => found.asks = true,
                        Symbol::Ahead(..) => found.looks_ahead = true,
                        _ => pending.push_all(called(symbol).filter(|&callee| seen.insert(callee))),
                    }
                }
            }
            found
        })
    }
}

/// The token being read, and what reading it has led to.
struct TokenScan<'p> {
    kind: TokenId,
    depth: usize,
    pending: &'p mut Vec<(Frame, Walk, bool)>,
    found: Option<(Stack, Marks)>,
}

fn entering(alternative: &Alternative, mut walk: Walk) -> Walk {
    if let (Some(preference), Favour::Neutral) =
        (alternative.preferences.first(), walk.marks.favour)
    {
        let favour = if walk.returned { Favour::EnteredLater } else { Favour::Entered };
        walk.marks.favour = favour(preference.id);
    }
    walk
}

fn note_leaving(alternative: &Alternative, index: usize, marks: &mut Marks) {
    for preference in &alternative.preferences {
        if preference.followed_by == Some(alternative.symbols.len() - index) {
            marks.favour = Favour::Left(preference.id);
        }
    }
}

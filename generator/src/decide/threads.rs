//! All the ways to go on from a decision, followed one token at a time.
//!
//! FIRST_k is never built. Bit sets say which next tokens collide, and only those are stepped over.

use super::Facts;
use crate::analysis::budget::Budget;
use crate::analysis::follow::resumption;
use crate::analysis::productions::{Alternative, Position, called, reads};
use crate::analysis::token_set::TokenSet;
use crate::hash::{Map, Set};
use crate::lower::{PredicateId, PreferId, RuleId, Symbol, TokenId};

/// One way to read the lookahead so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread {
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

/// What a thread met that can settle a conflict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marks {
    /// A bit for each token that it read as another kind, the first token highest.
    pub reread: u32,
    /// The predicate that it met before the first token and before any action.
    pub guard: Option<PredicateId>,
    pub leaning: Leaning,
}

/// How a thread stands to `#[prefer]` as it reads the first token, from the worst to the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Leaning {
    /// It ended something preferred that was open at the decision.
    Left(PreferId),
    #[default]
    Neutral,
    /// It entered something preferred after the deciding rule had ended.
    EnteredLater(PreferId),
    Entered(PreferId),
}

/// A thread on its way to the next token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Walk {
    marks: Marks,
    acted: bool,
    returned: bool,
}

pub struct Threads<'a> {
    facts: Facts<'a>,
    frames: Vec<Frame>,
    ids: Map<Frame, Stack>,
    acts_when_empty: Map<RuleId, bool>,
}

impl<'a> Threads<'a> {
    pub fn new(facts: Facts<'a>) -> Self {
        Self { facts, frames: Vec::new(), ids: Map::default(), acts_when_empty: Map::default() }
    }

    /// One thread for each alternative.
    pub fn start(&mut self, rule: RuleId) -> Vec<Thread> {
        let after = self.intern(Frame::After(rule));
        let count = self.facts.productions[rule].alternatives.len();
        let thread = |alternative| {
            let stack = self.intern(Frame::At(Position { rule, alternative, index: 0 }, after));
            Thread { alternative, stack, marks: Marks::default() }
        };
        (0..count).map(thread).collect()
    }

    fn intern(&mut self, frame: Frame) -> Stack {
        *self.ids.entry(frame).or_insert_with(|| {
            self.frames.push(frame);
            Stack(self.frames.len() as u32 - 1)
        })
    }

    /// The stack that reads on from `at`. Symbols that read nothing are passed, so that more stacks
    /// are equal.
    fn push(&mut self, mut at: Position, below: Stack) -> Stack {
        match self.facts.productions.rest(at).iter().position(|&symbol| reads(symbol)) {
            Some(passed) => {
                at.index += passed;
                self.intern(Frame::At(at, below))
            }
            None => below,
        }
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

    /// The threads after reading `kind`, the token at `depth`; sorted. Incomplete if the budget runs out.
    pub fn step(
        &mut self,
        threads: &[Thread],
        kind: TokenId,
        depth: usize,
        budget: &Budget,
    ) -> Vec<Thread> {
        let mut stepped = Vec::new();
        let mut returns = Set::default();
        for thread in threads {
            let walk = Walk { marks: thread.marks, acted: false, returned: false };
            // `true` lets a walk go on below its frame. A called rule is walked with `false`, as its
            // caller passes over it if it can be empty.
            let mut pending = vec![(self.frames[thread.stack.0 as usize], walk, true)];
            while let Some((frame, walk, may_end)) = pending.pop() {
                budget.spend(1);
                if budget.is_spent() {
                    return stepped;
                }
                match frame {
                    Frame::After(rule) => {
                        let Facts { productions, follow, .. } = self.facts;
                        if follow.of_rule(rule).contains(kind)
                            && returns.insert((thread.alternative, rule, walk))
                        {
                            for &call in follow.calls(rule) {
                                let at = resumption(productions, call);
                                let below = self.intern(Frame::After(at.rule));
                                pending.push((
                                    Frame::At(at, below),
                                    Walk { returned: true, ..walk },
                                    true,
                                ));
                            }
                        }
                    }
                    Frame::At(at, below) => {
                        let mut reader = Reader { kind, depth, pending: &mut pending, found: None };
                        if let Some(walk) =
                            self.walk(at, below, walk, &mut reader).filter(|_| may_end)
                        {
                            reader.pending.push((self.frames[below.0 as usize], walk, true));
                        }
                        stepped.extend(reader.found.map(|(stack, marks)| Thread {
                            stack,
                            marks,
                            ..*thread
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
        reader: &mut Reader,
    ) -> Option<Walk> {
        let Facts { productions, first, .. } = self.facts;
        let alternative = productions.alternative(start);
        let is_first = reader.depth == 0;
        for index in start.index..=alternative.symbols.len() {
            if is_first && start.index > 0 {
                note_leaving(alternative, index, &mut walk.marks);
            }
            let Some(&symbol) = alternative.symbols.get(index) else { break };
            let after = Position { index: index + 1, ..start };
            match symbol {
                Symbol::Token(token) => {
                    if productions.accepted[token.index()].contains(&reader.kind) {
                        walk.marks.reread |= u32::from(token != reader.kind) << (31 - reader.depth);
                        reader.found = Some((self.push(after, below), walk.marks));
                    }
                    return None;
                }
                Symbol::Rule(rule) | Symbol::Operand(rule, _) => {
                    if first.of_rule(rule).contains(reader.kind) {
                        let caller = self.push(after, below);
                        for (alternative, each) in productions[rule].alternatives.iter().enumerate()
                        {
                            let walk = if is_first { entering(each, walk) } else { walk };
                            reader.pending.push((
                                Frame::At(Position { rule, alternative, index: 0 }, caller),
                                walk,
                                false,
                            ));
                        }
                    }
                    if !first.is_nullable(rule) {
                        return None;
                    }
                    walk.acted |= is_first && self.acts_when_empty(rule);
                }
                Symbol::Marker(marker, _) => {
                    walk.acted |= is_first && productions.acts[marker.index()]
                }
                Symbol::Predicate(predicate) if is_first && !walk.acted => {
                    walk.marks.guard.get_or_insert(predicate);
                }
                _ => {}
            }
        }
        Some(walk)
    }

    /// Whether an action can run as the rule matches nothing.
    fn acts_when_empty(&mut self, rule: RuleId) -> bool {
        let Facts { productions, first, .. } = self.facts;
        *self.acts_when_empty.entry(rule).or_insert_with(|| {
            let (mut pending, mut seen) = (vec![rule], Set::default());
            while let Some(rule) = pending.pop() {
                let empty = productions[rule].alternatives.iter().filter(|each| first.can_skip_all(&each.symbols));
                for &symbol in empty.flat_map(|each| &each.symbols) {
                    if matches!(symbol, Symbol::Marker(marker, _) if productions.acts[marker.index()]) {
                        return true;
                    }
                    pending.extend(called(symbol).filter(|&callee| seen.insert(callee)));
                }
            }
            false
        })
    }
}

/// The token being read, and what reading it has led to.
struct Reader<'p> {
    kind: TokenId,
    depth: usize,
    pending: &'p mut Vec<(Frame, Walk, bool)>,
    found: Option<(Stack, Marks)>,
}

fn entering(alternative: &Alternative, mut walk: Walk) -> Walk {
    if let (Some(preference), Leaning::Neutral) =
        (alternative.preferences.first(), walk.marks.leaning)
    {
        let leaning = if walk.returned { Leaning::EnteredLater } else { Leaning::Entered };
        walk.marks.leaning = leaning(preference.id);
    }
    walk
}

fn note_leaving(alternative: &Alternative, index: usize, marks: &mut Marks) {
    for preference in &alternative.preferences {
        if preference.followed_by == Some(alternative.symbols.len() - index) {
            marks.leaning = Leaning::Left(preference.id);
        }
    }
}

//! The productions that analysis reads and rewriting changes.

use crate::collect;
use crate::collect::{CollectVec, PushAll};
use crate::lower::{self, Build, NodeId, PreferId, RuleId, Searching, Symbol, TokenId, TypeId};
use crate::syntax::PreferKind;

pub use crate::lower::reads;

/// The lowered rules keep their ids here. Rewriting adds rules, and never changes what one derives.
#[derive(Clone, Debug)]
pub struct Productions {
    pub rules: Vec<Rule>,
    /// For each entry point, a rule `entry EOF`.
    pub roots: Vec<RuleId>,
    /// For each token of the grammar, the kinds from the lexer that it accepts, itself first.
    pub accepted: Vec<Vec<TokenId>>,
    /// For each marker, whether it runs an action.
    pub acts: Vec<bool>,
    /// For each `#[prefer]`, whether it is `#[prefer(always)]`.
    pub firm: Vec<bool>,
    /// For each kind, whether it is a soft keyword or a tie.
    pub has_readings: Vec<bool>,
    pub is_adjacent: Vec<bool>,
    /// For each token, what it is apart from `~`; for a tie, its winner.
    pub plain: Vec<TokenId>,
    pub is_literal: Vec<bool>,
    pub has_predicates: bool,
    pub searching: Searching,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub alternatives: Vec<Alternative>,
    pub name: String,
    pub owner: NodeId,
    pub counted: bool,
    /// The slots that it starts on, the lowest first.
    pub inherited: Vec<Slot>,
    pub value: Slot,
    pub role: Role,
}

/// What a slot holds.
pub type Slot = Option<TypeId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// A rule with operators. Each of its alternatives ends in this loop.
    Operands(RuleId),
    /// That loop. Its last alternative is empty.
    OperatorLoop,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub symbols: Vec<Symbol>,
    pub preferences: Vec<Preference>,
    /// The alternative that it came from, then each that was unfolded at its start.
    pub origins: Vec<Origin>,
    /// Whether it stands for several that were factored, of which `origins` names only the first.
    pub is_merged: bool,
}

impl Alternative {
    pub fn plain(symbols: Vec<Symbol>, origin: Origin) -> Self {
        Self { symbols, preferences: Vec::new(), origins: vec![origin], is_merged: false }
    }

    /// This alternative with more symbols at its end.
    pub fn then(mut self, more: &[Symbol]) -> Self {
        self.symbols.extend_from_slice(more);
        for preference in &mut self.preferences {
            preference.followed_by = preference.followed_by.map(|count| count + more.len());
        }
        self
    }

    /// This alternative with `inner` in place of the symbol at `index`, before which nothing is read.
    pub fn unfolded(&self, index: usize, inner: &Self) -> Self {
        let after = &self.symbols[index + 1..];
        let mut whole = inner.clone().then(after);
        collect::replace(&mut whole.symbols, 0..0, self.symbols[..index].iter().copied());
        whole.is_merged |= self.is_merged;
        collect::replace(&mut whole.origins, 0..0, self.origins.iter().copied());
        for preference in &self.preferences {
            let followed_by = preference.followed_by.filter(|&count| count <= after.len());
            whole.add_preference(Preference { followed_by, ..*preference });
        }
        whole
    }

    pub fn add_preference(&mut self, preference: Preference) {
        if !self.preferences.contains(&preference) {
            self.preferences.push(preference);
        }
    }
}

/// Says that an alternative starts inside something marked `#[prefer]`, or is one that took it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Preference {
    pub id: PreferId,
    /// How many symbols come after the preferred thing; `None` where its end is not between two of them.
    pub followed_by: Option<usize>,
}

/// What to show the user for an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    /// A production of the lowered grammar.
    Production(RuleId, usize),
    /// The end of a left-recursive chain of that lowered rule.
    End(RuleId),
}

impl Origin {
    pub fn rule(self) -> RuleId {
        match self {
            Self::Production(rule, _) | Self::End(rule) => rule,
        }
    }
}

/// The place before the symbol with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub rule: RuleId,
    pub alternative: usize,
    pub index: usize,
}

/// The rule that a symbol calls.
pub fn called(symbol: Symbol) -> Option<RuleId> {
    match symbol {
        Symbol::Rule(rule) | Symbol::Operand(rule, _) => Some(rule),
        _ => None,
    }
}

/// The rule that a symbol calls or looks ahead for.
pub fn named(symbol: Symbol) -> Option<RuleId> {
    if let Symbol::Ahead(rule, _) = symbol { Some(rule) } else { called(symbol) }
}

/// The number of symbols and alternatives.
pub fn size(alternatives: &[Alternative]) -> usize {
    alternatives.iter().map(|each| each.symbols.len() + 1).sum()
}

/// The first origins in which alternatives differ: the choice, as written, that they stand for.
pub fn parting(alternatives: &[&Alternative]) -> Vec<Origin> {
    let origins_at = |depth: usize| {
        let at_depth = |each: &&Alternative| each.origins[depth.min(each.origins.len() - 1)];
        alternatives.iter().map(at_depth).collect_vec()
    };
    let deepest = alternatives.iter().map(|each| each.origins.len()).max().unwrap_or(0);
    let differ = |origins: &Vec<Origin>| origins.iter().any(|&origin| origin != origins[0]);
    (0..deepest).map(origins_at).find(differ).unwrap_or_else(|| origins_at(0))
}

impl Productions {
    pub fn new(grammar: &lower::Grammar) -> Self {
        let mut rules = Vec::new();
        for (id, rule) in grammar.rules.iter().enumerate() {
            let alternative = |(index, production): (usize, &lower::Production)| Alternative {
                symbols: production.symbols.clone(),
                preferences: production
                    .prefer
                    .map(|id| Preference { id, followed_by: Some(0) })
                    .into_iter()
                    .collect_vec(),
                origins: vec![Origin::Production(RuleId::new(id), index)],
                is_merged: false,
            };
            rules.push(Rule {
                alternatives: rule.productions.iter().enumerate().map(alternative).collect_vec(),
                name: rule.name.clone(),
                owner: rule.owner,
                counted: rule.node.is_some(),
                inherited: vec![rule.value; rule.inherited],
                value: rule.value,
                role: Role::Plain,
            });
        }
        let mut roots = Vec::new();
        for entry in &grammar.entries {
            let symbols = vec![Symbol::Rule(entry.rule), Symbol::Token(TokenId::EOF)];
            let whole = Alternative::plain(symbols, Origin::End(entry.rule));
            roots.push(RuleId::new(rules.len()));
            rules.push(Rule { alternatives: vec![whole], ..rules[entry.rule.index()].clone() });
        }
        let mut accepted = (0..grammar.tokens.len()).map(|id| vec![TokenId::new(id)]).collect_vec();
        for (id, token) in grammar.tokens.iter().enumerate() {
            token.reads_as.iter().for_each(|other| accepted[other.index()].push(TokenId::new(id)));
        }
        let acts = grammar
            .markers
            .iter()
            .map(|marker| matches!(marker.build, Build::Action(_)))
            .collect_vec();
        let firm = grammar.prefers.iter().map(|it| it.kind == PreferKind::Always).collect_vec();
        let has_readings = |(id, token): (usize, &lower::Token)| {
            let first = grammar.public_kind(TokenId::new(id));
            let is_other = |&it: &TokenId| {
                grammar[it].role != lower::Role::Any && grammar.public_kind(it) != first
            };
            token.reads_as.iter().any(is_other)
        };
        let has_readings = grammar.tokens.iter().enumerate().map(has_readings).collect_vec();
        let is_adjacent = |token: &lower::Token| matches!(token.role, lower::Role::Adjacent(_));
        let is_adjacent = grammar.tokens.iter().map(is_adjacent).collect_vec();
        let plain =
            (0..grammar.tokens.len()).map(|id| grammar.public_kind(TokenId::new(id))).collect_vec();
        let is_literal = grammar.tokens.iter().map(|token| token.literal.is_some()).collect_vec();
        let (searching, has_predicates) =
            (grammar.settings.searching, !grammar.predicates.is_empty());
        Self {
            rules,
            roots,
            accepted,
            acts,
            firm,
            has_readings,
            is_adjacent,
            plain,
            is_literal,
            has_predicates,
            searching,
        }
    }

    /// Whether a parse that reads this kind as that token comes after one that reads it as it ranks first.
    /// `ANY` reads a soft keyword as a name.
    pub fn is_later_reading(&self, kind: TokenId, token: TokenId) -> bool {
        self.has_readings[kind.index()] && self.plain[token.index()] != self.plain[kind.index()]
    }

    /// Whether the token could have had a `~`, in a grammar where `~x` comes before `x`.
    pub fn is_loose(&self, kind: TokenId, token: TokenId) -> bool {
        self.is_adjacent[kind.index()]
            && !self.is_adjacent[token.index()]
            && self.searching != Searching::Ordered
    }

    /// Whether the rule is the one that `EOF` looks ahead for.
    pub fn is_end(&self, rule: RuleId) -> bool {
        let starts_with_end =
            |it: &Alternative| it.symbols.first() == Some(&Symbol::Token(TokenId::EOF));
        self[rule].alternatives.iter().all(starts_with_end)
    }

    pub fn alternative(&self, at: Position) -> &Alternative {
        &self[at.rule].alternatives[at.alternative]
    }

    /// The symbols from a position to the end of its alternative.
    pub fn rest(&self, at: Position) -> &[Symbol] {
        &self.alternative(at).symbols[at.index..]
    }

    /// The rules that a root leads to, in ascending order.
    pub fn reachable(&self) -> Vec<RuleId> {
        self.reachable_by(named)
    }

    /// The same, without those that are only looked ahead for.
    pub fn parsed(&self) -> Vec<RuleId> {
        self.reachable_by(called)
    }

    fn reachable_by(&self, edge: fn(Symbol) -> Option<RuleId>) -> Vec<RuleId> {
        let mut pending = self.roots.clone();
        let mut seen = vec![false; self.rules.len()];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut seen[rule.index()], true) {
                for alternative in &self[rule].alternatives {
                    pending.push_all(alternative.symbols.iter().copied().filter_map(edge));
                }
            }
        }
        (0..seen.len()).filter(|&rule| seen[rule]).map(RuleId::new).collect_vec()
    }

    pub fn size(&self) -> usize {
        self.rules.iter().map(|rule| size(&rule.alternatives)).sum()
    }
}

impl std::ops::Index<RuleId> for Productions {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }
}

impl std::ops::IndexMut<RuleId> for Productions {
    fn index_mut(&mut self, id: RuleId) -> &mut Rule {
        &mut self.rules[id.0 as usize]
    }
}

/// For unit tests, here and in later stages. They are inline, so that no other build compiles them.
#[doc(hidden)]
impl Productions {
    /// One string a rule, such as `"a B | "`. Capitals are rules, in order from `A`, the entry point.
    /// Any other character is the token with its code.
    #[inline]
    pub fn sketch(rules: &[&str]) -> Self {
        let symbol = |c: char| match c {
            'A'..='Z' => Symbol::Rule(RuleId(c as u32 - 'A' as u32)),
            '$' => Symbol::Token(TokenId::EOF),
            _ => Symbol::Token(TokenId(c as u32)),
        };
        let alternative = |text: &str| {
            let symbols = text.chars().filter(|&c| c != ' ').map(symbol).collect();
            Alternative::plain(symbols, Origin::End(RuleId(0)))
        };
        let rule = |text: &&str| Rule {
            alternatives: text.split('|').map(alternative).collect(),
            name: String::new(),
            owner: NodeId(0),
            counted: true,
            inherited: Vec::new(),
            value: None,
            role: Role::Plain,
        };
        Self {
            rules: rules.iter().chain(&["A $"]).map(rule).collect(),
            roots: vec![RuleId::new(rules.len())],
            accepted: (0..128).map(|id| vec![TokenId(id)]).collect(),
            acts: Vec::new(),
            firm: Vec::new(),
            has_readings: vec![false; 128],
            is_adjacent: vec![false; 128],
            plain: (0..128).map(TokenId).collect(),
            is_literal: vec![true; 128],
            has_predicates: false,
            searching: Searching::No,
        }
    }

    /// The textbook's expression grammar with its left recursion removed: E, E', T, T', F.
    #[inline]
    pub fn expressions() -> Self {
        Self::sketch(&["C B", "+ C B |", "E D", "* E D |", "( A ) | i"])
    }

    #[inline]
    pub fn spell(tokens: &[TokenId]) -> String {
        tokens.iter().map(|token| if token.0 == 0 { '$' } else { token.0 as u8 as char }).collect()
    }
}

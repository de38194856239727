//! What stands between brackets, so that a search can pass over it.
//!
//! If all the paths of a search want the same thing inside a bracket, the text there cannot tell them
//! apart. If that thing is always balanced, counting brackets finds its end.

use crate::analysis::brackets::pairs;
use crate::analysis::productions::called;
use crate::collect::CollectVec;
use crate::graph;
use crate::hash::Map;
use crate::lower::{Grammar, RuleId, Symbol, TokenId};
use crate::rewrite::{Parser, RewriteKind, Rule};

/// After this many passes over the rules, a pair is given up.
const MOST_ROUNDS: usize = 64;

/// By rule, alternative and the index of an opening token: a number that insides which match the same
/// texts share, from 1, and the closing token. The inside goes up to the first of those.
pub type Insides = Map<(RuleId, usize, usize), (u32, TokenId)>;

pub fn insides(grammar: &Grammar, parser: &Parser) -> Insides {
    let mut insides = Insides::default();
    if !parser.searches() {
        return insides;
    }
    let (twins, mut numbers) = (twins(parser), Map::default());
    for balance in pairs(grammar).into_iter().filter_map(|it| Balance::new(grammar, parser, it)) {
        for (id, rule) in parser.rules.iter().enumerate() {
            for (alternative, symbols) in rule.alternatives.iter().enumerate() {
                for at in 0..symbols.len() {
                    let Some(inside) = balance.inside(&symbols[at..]) else { continue };
                    let next = numbers.len() as u32 + 1;
                    let number = *numbers.entry(shape(inside, &twins)).or_insert(next);
                    insides.insert((RuleId::new(id), alternative, at), (number, balance.close));
                }
            }
        }
    }
    insides
}

/// The symbols that decide what matches.
fn shape(symbols: &[Symbol], twins: &[RuleId]) -> Vec<Symbol> {
    let shape = |&symbol: &Symbol| match symbol {
        Symbol::Marker(..) => None,
        Symbol::Rule(rule) => Some(Symbol::Rule(twins[rule.index()])),
        _ => Some(symbol),
    };
    symbols.iter().filter_map(shape).collect_vec()
}

/// For each rule, the first that is written the same way. Each written rule has helpers of its own.
fn twins(parser: &Parser) -> Vec<RuleId> {
    // A preference may lose texts that its twin takes.
    let preferred = parser.rewrites.iter().filter(|it| it.kind == RewriteKind::Preferred);
    let preferred = preferred.map(|it| it.rule).collect_vec();
    let is_single = |rule: &Rule| rule.counted || preferred.contains(&rule.owner);
    let callees = |rule: &Rule| {
        let symbols = rule.alternatives.iter().flattened().filter(|_| !is_single(rule));
        symbols.copied().filter_map(called).map(RuleId::index).collect_vec()
    };
    let mut twins = (0..parser.rules.len()).map(RuleId::new).collect_vec();
    let mut known = Map::default();
    for group in graph::components(&parser.rules.iter().map(callees).collect_vec()) {
        if let [id] = group[..]
            && !is_single(&parser.rules[id])
        {
            // All loops call themselves by one name.
            twins[id] = RuleId::new(parser.rules.len());
            let shapes = parser.rules[id].alternatives.iter().map(|it| shape(it, &twins));
            twins[id] = *known.entry(shapes.collect_vec()).or_insert(RuleId::new(id));
        }
    }
    twins
}

/// What the texts of a rule do to the number of open brackets of one pair.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    Unknown,
    /// Each changes it by `net`, and none takes it below `least` on the way.
    Regular {
        net: i32,
        least: i32,
    },
    Irregular,
}

const BALANCED: Effect = Effect::Regular { net: 0, least: 0 };

impl Effect {
    fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Regular { net, least }, Self::Regular { net: more, least: lower }) => {
                let (sum, lower) = (net.checked_add(more), net.checked_add(lower));
                let regular = |(net, lower)| Self::Regular { net, least: least.min(lower) };
                sum.zip(lower).map_or(Self::Irregular, regular)
            }
            (Self::Irregular, _) | (_, Self::Irregular) => Self::Irregular,
            _ => Self::Unknown,
        }
    }

    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unknown, known) | (known, Self::Unknown) => known,
            (Self::Regular { net, least }, Self::Regular { net: same, least: lower })
                if net == same =>
            {
                Self::Regular { net, least: least.min(lower) }
            }
            _ => Self::Irregular,
        }
    }
}

/// Factoring moves closing tokens into helpers, so single alternatives need not be balanced.
struct Balance {
    open: TokenId,
    close: TokenId,
    /// The tokens that either may stand for, such as `ANY`.
    others: Vec<TokenId>,
    rules: Vec<Effect>,
}

impl Balance {
    fn new(grammar: &Grammar, parser: &Parser, (open, close): (TokenId, TokenId)) -> Option<Self> {
        if grammar.tokens.iter().concat_map(|it| &it.reads_as).any(|&it| it == open || it == close)
        {
            return None;
        }
        let others = [&grammar[open].reads_as[..], &grammar[close].reads_as].concat();
        let mut balance =
            Self { open, close, others, rules: vec![Effect::Unknown; parser.rules.len()] };
        for _ in 0..MOST_ROUNDS {
            let mut has_changed = false;
            for (id, rule) in parser.rules.iter().enumerate().rev() {
                let effects = rule.alternatives.iter().map(|symbols| balance.of(symbols));
                let effect = effects.fold(balance.rules[id], Effect::or);
                has_changed |= std::mem::replace(&mut balance.rules[id], effect) != effect;
            }
            if !has_changed {
                return Some(balance);
            }
        }
        None
    }

    fn of(&self, symbols: &[Symbol]) -> Effect {
        let effect = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) if token == self.open => Effect::Regular { net: 1, least: 0 },
            Symbol::Token(token) if token == self.close => Effect::Regular { net: -1, least: -1 },
            Symbol::Token(token) if self.others.contains(&token) => Effect::Irregular,
            Symbol::Rule(rule) | Symbol::Operand(rule, _) => self.rules[rule.index()],
            _ => BALANCED,
        };
        symbols.iter().map(effect).fold(BALANCED, Effect::then)
    }

    /// The inside of the bracket that these symbols start with, if that is worth passing over.
    fn inside<'a>(&self, symbols: &'a [Symbol]) -> Option<&'a [Symbol]> {
        let rest = symbols.strip_prefix(&[Symbol::Token(self.open)])?;
        let inside = &rest[..rest.iter().position(|&it| it == Symbol::Token(self.close))?];
        let has_call = inside.iter().any(|&it| called(it).is_some());
        (has_call && self.of(inside) == BALANCED).then_some(inside)
    }
}

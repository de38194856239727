//! A contextual grammar and its DFA in, the numbers of the runtime's `Contexts` out, which documents them.

use super::{Lexer, adjacent_forms, bits};
use crate::analysis::first::First;
use crate::analysis::follow;
use crate::analysis::productions::Productions;
use crate::analysis::token_set::{TokenSet, gather};
use crate::collect::{CollectVec, PushAll};
use crate::hash::Map;
use crate::lower::{Contextual, Grammar, Patterns, Role, TokenId};
use crate::sorted;

/// No text is this token, so in sets it stands for any reserved word.
const RESERVED: TokenId = TokenId::INVALID;

#[derive(Clone, Debug, Default)]
pub struct Contexts {
    pub sets: Vec<u64>,
    pub words: usize,
    pub readings: Vec<u32>,
    pub allowed: Vec<u32>,
    pub sure: Vec<u32>,
    pub reaches: Vec<u32>,
    pub compact: u32,
    pub shares_text: Vec<u8>,
    pub layout: Vec<u16>,
    pub line_ends: Vec<(u16, u16, bool)>,
    pub adjacent: Vec<(u16, u16)>,
}

/// `None` if the longest match of all is always the right one.
pub(super) fn build(
    grammar: &Grammar,
    patterns: &Patterns,
    contextual: &Contextual,
    lexer: &Lexer,
) -> Option<Contexts> {
    let kinds = || (0..grammar.tokens.len()).map(TokenId::new);
    let readings = kinds().map(|kind| readings(grammar, contextual, kind)).collect_vec();
    let (reaches, rivals) = overlaps(lexer, &readings);
    let line_ends = line_ends(grammar, patterns);
    let glued = glued(grammar, lexer, &reaches);
    if rivals.iter().all(Vec::is_empty) && line_ends.is_empty() && !glued.contains(&true) {
        return None;
    }
    let (layout, compact) = (patterns.layout(), compact(lexer, &readings, grammar));
    let followers = followers(grammar, &layout, &|token| grammar.plain(token));
    let (mut contexts, mut offsets) = (Contexts::default(), Map::default());
    let mut store = |set: &TokenSet| {
        *offsets.entry(bits(set.tokens(), grammar)).or_insert_with_key(|words| {
            contexts.sets.extend_from_slice(words);
            (contexts.sets.len() - words.len()) as u32
        })
    };
    let (mut sure_by_allowed, mut has_contest) = (Map::default(), !line_ends.is_empty());
    for kind in kinds() {
        let mut allowed = set([TokenId::SKIPPED, RESERVED]);
        for reading in [kind].iter().chain(&grammar[kind].reads_as) {
            allowed.add_all(&followers[reading.index()]);
        }
        let offset = store(&allowed);
        contexts.allowed.push(offset);
        if glued[kind.index()] {
            contexts.sure.push(store(&TokenSet::default()));
            has_contest = true;
            continue;
        }
        contexts.sure.push(*sure_by_allowed.entry(offset).or_insert_with(|| {
            let is_sure = |kind: &TokenId| {
                let (own, rivals) = (&readings[kind.index()], &rivals[kind.index()]);
                let is_contested = rivals.iter().any(|&it| allowed.contains(it));
                has_contest |= is_contested;
                !is_contested && (rivals.is_empty() || own.meets(&allowed) || own.meets(&compact))
            };
            store(&set(kinds().filter(|&kind| kind != TokenId::INVALID).filter(is_sure)))
        }));
    }
    contexts.readings = readings.iter().map(&mut store).collect_vec();
    contexts.reaches = [TokenSet::default()].iter().chain(&reaches).map(&mut store).collect_vec();
    contexts.compact = store(&compact);
    has_contest.then(|| Contexts {
        words: grammar.tokens.len().div_ceil(64),
        shares_text: lexer.outcomes.iter().map(|it| it.shares_text.into()).collect_vec(),
        layout: layout.into_iter().map(number).collect_vec(),
        line_ends,
        adjacent: adjacent_forms(grammar)
            .iter()
            .map(|it| (number(it.0), number(it.1)))
            .collect_vec(),
        ..contexts
    })
}

/// For each kind, whether a `~x` may follow it whose text can start as skipped text does.
fn glued(grammar: &Grammar, lexer: &Lexer, reaches: &[TokenSet]) -> Vec<bool> {
    let mut contested = TokenSet::default();
    let mut forms = adjacent_forms(grammar);
    if !forms.is_empty() {
        let entered = lexer.dfa.targets().into_iter().flattened().map(|state| &reaches[state]);
        for it in entered.filter(|it| it.contains(TokenId::SKIPPED)) {
            contested.add_all(it);
        }
        forms.retain(|&(plain, _)| contested.contains(plain));
    }
    if forms.is_empty() {
        return vec![false; grammar.tokens.len()];
    }
    let (forms, followers) = (set(forms.iter().map(|it| it.1)), followers(grammar, &[], &|it| it));
    let is_glued = |kind: TokenId| {
        [kind].iter().chain(&grammar[kind].reads_as).any(|it| followers[it.index()].meets(&forms))
    };
    (0..grammar.tokens.len()).map(TokenId::new).map(is_glued).collect_vec()
}

fn number(token: TokenId) -> u16 {
    token.0 as u16
}

fn line_ends(grammar: &Grammar, patterns: &Patterns) -> Vec<(u16, u16, bool)> {
    let Some((line_ends, first)) = patterns.line_ends.as_ref().zip(grammar.first_tie()) else {
        return Vec::new();
    };
    let mut all = Vec::new();
    for (tie, token) in grammar.tokens.iter().enumerate().skip(first.index()) {
        let mut readings = token.reads_as.clone();
        readings.retain(|&it| it < first && grammar[it].role != Role::Any);
        // An adjacent form ranks as its token does.
        let rank =
            |&it: &TokenId| token.reads_as.iter().position(|&own| own == grammar.public_kind(it));
        sorted::sort_by_key(&mut readings, rank);
        let ends = |reading| line_ends.after.contains(&grammar.public_kind(reading));
        let own = readings.iter().map(|&it| (tie as u16, number(it), ends(it))).collect_vec();
        if own.iter().any(|it| it.2 != own[0].2) {
            all.push_all(own);
        }
    }
    all
}

fn set(tokens: impl IntoIterator<Item = TokenId>) -> TokenSet {
    let mut set = TokenSet::default();
    for token in tokens {
        set.insert(token);
    }
    set
}

fn readings(grammar: &Grammar, contextual: &Contextual, kind: TokenId) -> TokenSet {
    let own = match grammar[kind].role {
        Role::Skipped => Some(TokenId::SKIPPED),
        Role::Tie => None,
        _ => Some(kind),
    };
    let reserved = contextual.reserved.contains(&kind).then_some(RESERVED);
    set(own.into_iter().chain(reserved).chain(grammar[kind].reads_as.iter().copied()))
}

/// For each state, the readings of all that it leads to. For each kind, its rivals: the other tokens that
/// match its text or the start of it. What is allowed everywhere has none.
fn overlaps(lexer: &Lexer, readings: &[TokenSet]) -> (Vec<TokenSet>, Vec<Vec<TokenId>>) {
    let Lexer { dfa, outcomes, .. } = lexer;
    let mut shorter = vec![TokenSet::default(); dfa.states.len()];
    for (set, state) in shorter.iter_mut().zip(&dfa.states) {
        for outcome in &outcomes[state.accepts.unwrap_or(outcomes.len())..] {
            set.add_all(&readings[outcome.pattern.token.index()]);
            if !outcome.shares_text {
                break;
            }
        }
    }
    let mut reaches = shorter.clone();
    gather(&mut reaches, &dfa.targets());
    gather(&mut shorter, &dfa.sources());
    let mut rivals = vec![TokenSet::default(); readings.len()];
    for (set, state) in shorter.iter().zip(&dfa.states) {
        state
            .accepts
            .iter()
            .for_each(|&it| rivals[outcomes[it].pattern.token.index()].add_all(set));
    }
    let others = |(rivals, own): (&TokenSet, &TokenSet)| {
        let is_always_allowed = own.contains(TokenId::SKIPPED) || own.contains(RESERVED);
        let is_other = |&it: &TokenId| !is_always_allowed && !own.contains(it) && it != RESERVED;
        rivals.tokens().into_iter().filter(is_other).collect_vec()
    };
    (reaches, rivals.iter().zip(readings).map(others).collect_vec())
}

/// All but the tokens that take any number of blanks and may end there.
fn compact(lexer: &Lexer, readings: &[TokenSet], grammar: &Grammar) -> TokenSet {
    let mut running_on = TokenSet::default();
    for (index, state) in lexer.dfa.states.iter().enumerate() {
        if let Some(outcome) = state.accepts.filter(|_| lexer.dfa.step(index, ' ') == Some(index)) {
            running_on.add_all(&readings[lexer.outcomes[outcome].pattern.token.index()]);
        }
    }
    set((0..grammar.tokens.len()).map(TokenId::new).filter(|&it| !running_on.contains(it)))
}

/// For each token, those that the lexer may have to read right after it. For the end of input, those
/// that start a text. Each is given as `shown` has it.
fn followers(
    grammar: &Grammar,
    layout: &[TokenId],
    shown: &dyn Fn(TokenId) -> TokenId,
) -> Vec<TokenSet> {
    let mut productions = Productions::new(grammar);
    for accepted in &mut productions.accepted {
        *accepted = vec![shown(accepted[0])];
    }
    let first = First::new(&productions);
    let mut sets = follow::of_tokens(&productions, &first);
    productions.roots.iter().for_each(|&root| sets[0].add_all(first.of_rule(root)));
    // The token after a line break is read before the layout tokens that come first are known.
    let through = |set: &TokenSet| {
        layout.iter().filter(|&&it| set.contains(it)).map(|it| it.index()).collect_vec()
    };
    let edges: Vec<Vec<_>> = sets.iter().map(through).collect_vec();
    gather(&mut sets, &edges);
    sets
}

//! Finds the change to the tokens that gets a parse past an error. It needs no help from the grammar's author.
//!
//! In: a [`Stream`] whose next token does not fit. Out: an [`Edit`] after which it fits, or is passed.
//!
//! Of the small edits at the error or before it, that which lets the parse go furthest wins (Burke and
//! Fisher). Failing that, tokens are left out up to one that fits somewhere along the shortest way to end
//! the input, and that much is inserted (Röhrich). A budget keeps the time linear over a whole text.

mod ending;
mod layout;
mod likely;
mod mix_ups;
mod overrun;
mod ranking;
pub mod recorded;
mod recurring;
pub(crate) mod spelling;
mod stream;
#[cfg(test)]
mod tests;
mod tokens;
mod vocabulary;

pub use ending::{completion, completion_at_end};
pub use likely::stray_comma;
pub use stream::{Edit, Origin, Piece, Stream};
pub use tokens::{Bracket, TokenBuffer};

use crate::recognizer::ConfigSet;
use crate::token::Kind;
use crate::tuning::{
    INDEPENDENT_DISTANCE, LEAST_PROGRESS, LONGEST_COMPLETION, LONGEST_REMOVAL, MOST_PLACES,
    MOST_TIES, NEAR_HORIZON, REPEAT_DISTANCE, REPEATS, TRIAL_RESERVE, TRIALS_A_TOKEN, WINDOW,
    WINNING_MARGIN,
};
use alloc::vec::Vec;
use ranking::{FLAWLESS, Ranking};

pub struct Repair {
    pub edit: Edit,
    /// Whether it is probably what the writer meant, so that a message may suggest it.
    pub is_probable: bool,
}

#[derive(Default)]
pub struct Repairer {
    /// The tokens that edits have read on trial.
    spent: isize,
    last_insertion: RepeatedInsertion,
}

#[derive(Default)]
struct RepeatedInsertion {
    kind: u16,
    /// How often in a row it has been the repair.
    count: usize,
    /// The number of the token at the last of those errors.
    error: usize,
}

impl Repairer {
    /// Whether the last edit was one of a run of equal insertions, each for a slip of its own.
    #[must_use]
    pub fn is_repeating(&self) -> bool {
        self.last_insertion.count >= REPEATS
    }

    /// Makes that insertion again, if it gets past the stream's next token.
    pub fn repeat(&mut self, stream: &mut Stream) -> Option<Repair> {
        let (error, is_repeating, last) =
            (stream.next, self.is_repeating(), &mut self.last_insertion);
        if !is_repeating
            || error.abs_diff(last.error) > REPEAT_DISTANCE
            || !stream.insert(last.kind)
        {
            return None;
        }
        last.error = error;
        let edit = Edit { from: error, to: error, kinds: Vec::from([last.kind]) };
        Some(Repair { edit, is_probable: stream.is_punctuation(last.kind) })
    }

    /// An edit that gets past the stream's next token, or at least makes it fit.
    pub fn repair(&mut self, stream: &mut Stream) -> Repair {
        let error = stream.next;
        let repair = self.small_repair(stream).unwrap_or_else(|| Repair {
            edit: ending::skip_and_complete(stream),
            is_probable: false,
        });
        let (Edit { from, to, kinds }, last) = (&repair.edit, &self.last_insertion);
        debug_assert!(stream.editable() <= *from && *from <= error && from <= to);
        self.last_insertion = match kinds[..] {
            [kind] if from == to => {
                let count = if kind == last.kind { last.count + 1 } else { 1 };
                RepeatedInsertion { kind, count, error }
            }
            _ => RepeatedInsertion::default(),
        };
        repair
    }

    /// The best of the small edits, if one gets on and the budget lasts. The stream stays as it is.
    pub fn small_repair(&mut self, stream: &mut Stream) -> Option<Repair> {
        let error = stream.next;
        let credit = TRIAL_RESERVE + TRIALS_A_TOKEN.saturating_mul(error as isize) - self.spent;
        if credit <= 0 {
            return None;
        }
        // A stretch of invalid text is one mistake.
        let invalid = (error..).take_while(|&at| stream.tokens.kind(at) == u16::INVALID).count();
        let width = invalid.max(1);
        let places = if invalid == 0 { earlier_places(stream) } else { Vec::new() };
        let mut ranking = Ranking::new(stream, credit, error + width + LEAST_PROGRESS - 2);
        // A text with few errors can afford more for each.
        let is_thorough = credit > TRIAL_RESERVE / 2;
        // Where brackets match, an edit that is wrong fails soon. Predicates may refuse it at any distance.
        if !ranking.stream.tables.has_predicates && ranking.stream.tokens.is_balanced_from(error) {
            ranking.horizon = NEAR_HORIZON;
        }
        likely::enter_all(&mut ranking, &places[..if is_thorough { places.len() } else { 0 }]);
        let mut likely = ranking.best.clone();
        ranking.is_likely = likely.is_some();
        let is_local = ranking.horizon == NEAR_HORIZON && !moves_a_bracket(&mut ranking);
        if ranking.reach != FLAWLESS || !is_local {
            ranking.horizon = WINDOW;
        }
        let is_respelt = likely.as_ref().is_some_and(|it| it.from < it.to && !it.kinds.is_empty());
        let is_enough = likely.is_some()
            && if is_thorough {
                (is_respelt || is_local && ranking.reach != FLAWLESS)
                    && ranking.reach >= error + INDEPENDENT_DISTANCE
            } else {
                ranking.reach >= error + WINNING_MARGIN && !moves_a_bracket(&mut ranking)
            };
        if !is_enough {
            let prefix = ranking.stream.prefix();
            enter_edits(&mut ranking, prefix, error, width);
            enter_completions(&mut ranking, prefix, error);
            // Where there is time, one edit comes before many equal ones.
            if invalid == 0 && is_thorough {
                look_back(&mut ranking, &places, true);
            }
            if let Some(kind) = recurring::insertion(&mut ranking) {
                self.last_insertion = RepeatedInsertion { kind, count: REPEATS, error };
                ranking.best = Some(Edit { from: error, to: error, kinds: Vec::from([kind]) });
                likely = ranking.best.clone().filter(|_| ranking.stream.is_punctuation(kind));
            } else if invalid == 0 && !is_thorough {
                look_back(&mut ranking, &places, false);
            }
        }
        if let Some(edit) = recurring::comma(&mut ranking) {
            (ranking.best, likely) = (Some(edit.clone()), Some(edit));
        }
        let is_probable = (ranking.best == likely || stands_out(&mut ranking))
            && !closes_another_construct(&mut ranking);
        self.spent += credit - ranking.credit;
        ranking.best.map(|edit| Repair { edit, is_probable })
    }
}

/// The places before the error at which edits are tried, the nearest first.
fn earlier_places(stream: &mut Stream) -> Vec<usize> {
    let (mut place, editable, mut places) = (stream.next, stream.editable(), Vec::new());
    while places.len() < MOST_PLACES && place > editable {
        let opener = stream.tokens.opener_of(place).filter(|_| places.len() >= LEAST_PROGRESS);
        place = opener.filter(|&opener| opener >= editable).unwrap_or(place - 1);
        places.push(place);
    }
    places
}

/// Whether the best edit gets well past the error, and few other tokens would do as well as its own.
fn stands_out(ranking: &mut Ranking) -> bool {
    let Some(Edit { from, to, kinds }) = ranking.best.clone() else { return false };
    if ranking.reach <= ranking.error + LEAST_PROGRESS {
        return false;
    }
    let [kind] = kinds[..] else { return true };
    let (prefix, stream) = (ranking.stream.prefix_before(from), &mut *ranking.stream);
    let may_end = stream.vocabulary.semicolon.is_some_and(|it| stream.recognizer.fits(prefix, it));
    // Where no statement can end, `=` is far likelier than `+=` and its like.
    if stream.is_punctuation(kind) || (stream.vocabulary.equals == Some(kind) && !may_end) {
        return true;
    }
    let (insertions, reach) = (ranking.insertions(prefix), ranking.reach);
    let mut ties = insertions
        .into_iter()
        .filter(|&(other, after)| other != kind && ranking.reach_from(after, to) >= reach);
    ties.nth(MOST_TIES - 1).is_none()
}

/// Whether the best edit closes a bracket on an earlier line, though the text ends inside a later construct.
fn closes_another_construct(ranking: &mut Ranking) -> bool {
    let Some(Edit { from, to, kinds }) = ranking.best.clone() else { return false };
    let (error, prefix, stream) = (ranking.error, ranking.stream.prefix(), &mut *ranking.stream);
    let [kind] = kinds[..] else { return false };
    if stream.tokens.kind(error) != u16::EOF || stream.recognizer.fits(prefix, kind) {
        return false;
    }
    let before = stream.prefix_before(from);
    stream.recognizer.read(before, kind).is_some_and(|it| ranking.reach_from(it, to) == error)
}

/// Goes on with the ranking at places before the error.
fn look_back(ranking: &mut Ranking, places: &[usize], is_thorough: bool) {
    let mut by_lines = if is_thorough { overrun::end_item(ranking) } else { None };
    if by_lines.is_none() && (ranking.reach != FLAWLESS || moves_a_bracket(ranking)) {
        by_lines = by_layout(ranking);
    }
    if by_lines.is_some() {
        (ranking.best, ranking.reach) = (by_lines, FLAWLESS);
        return;
    }
    let error = ranking.error;
    let is_doubtful = is_thorough || ranking.reach < error + 4 * INDEPENDENT_DISTANCE;
    for &place in places {
        if ranking.is_over() {
            break;
        }
        let prefix = ranking.stream.prefix_before(place);
        // This finds a token that starts an outer construct, and closes all up to there.
        enter_completions(ranking, prefix, place);
        if is_doubtful {
            enter_edits(ranking, prefix, place, 1);
        }
    }
    // A line that gets under way after a `;` is a statement, even if it has a slip of its own.
    let semicolon = ranking.stream.vocabulary.semicolon;
    let ends_here =
        |it: &Edit| (it.from, it.to) == (error, error) && it.kinds == semicolon.as_slice();
    if ranking.best.as_ref().is_some_and(ends_here) && ranking.stream.tokens.indent(error).is_some()
    {
        return;
    }
    let prefix = ranking.stream.prefix();
    for to in error + 2..=error + LONGEST_REMOVAL {
        if ranking.is_over() || ranking.stream.tokens.kind(to - 1) == u16::EOF {
            break;
        }
        // To leave tokens out always gets past them, so that alone counts for nothing.
        let reach = ranking.reach_from(prefix, to);
        if ranking.reach >= to + LEAST_PROGRESS || reach >= to + INDEPENDENT_DISTANCE {
            ranking.enter(prefix, error, to, &[]);
        }
    }
}

/// Enters each way to insert one token here, or to leave out or replace `width` of them.
fn enter_edits(ranking: &mut Ranking, prefix: ConfigSet, at: usize, width: usize) {
    if ranking.is_over() {
        return;
    }
    let (found, insertions) = (ranking.stream.tokens.kind(at), ranking.insertions(prefix));
    // Where only a predicate refuses the token, it may stand for itself.
    if at == ranking.error && found != u16::EOF {
        ranking.enter_kind(prefix, at, at + 1, found);
    }
    for &(kind, after) in &insertions {
        ranking.enter(after, at, at, &[kind]);
    }
    if found != u16::EOF {
        ranking.enter(prefix, at, at + width, &[]);
        for &(kind, after) in &insertions {
            ranking.enter(after, at, at + width, &[kind]);
        }
    }
}

fn enter_completions(ranking: &mut Ranking, prefix: ConfigSet, at: usize) {
    if ranking.is_over() {
        return;
    }
    let (kinds, states) = completion(ranking.stream, prefix, LONGEST_COMPLETION);
    ranking.credit -= kinds.len() as isize;
    for (length, &state) in states.iter().enumerate().skip(1) {
        ranking.enter(state, at, at, &kinds[..length]);
    }
}

fn moves_a_bracket(ranking: &mut Ranking) -> bool {
    ranking
        .best
        .as_ref()
        .is_some_and(|it| ranking.stream.moves_a_bracket(it.from..it.to, &it.kinds))
}

/// The first guess from indentation that does as well as any edit.
fn by_layout(ranking: &mut Ranking) -> Option<Edit> {
    let (guesses, work) = layout::guesses(ranking.stream);
    ranking.credit -= (work / 4) as isize;
    let is_at_end = ranking.stream.tokens.kind(ranking.error) == u16::EOF;
    let mut winner = None;
    for edit in guesses {
        if ranking.credit <= 0 {
            break;
        }
        let before = ranking.stream.prefix_before(edit.from);
        let recognizer = &mut ranking.stream.recognizer;
        let after =
            edit.kinds.iter().try_fold(before, |prefix, &kind| recognizer.read(prefix, kind));
        let Some(reach) = after.map(|after| ranking.reach_from(after, edit.to)) else { continue };
        let closes = edit
            .kinds
            .first()
            .is_some_and(|&kind| matches!(ranking.stream.tokens.bracket(kind), Bracket::Closes(_)));
        // At the end of input, several brackets may be open. Each is closed in a round of its own.
        if reach == FLAWLESS || (is_at_end && closes && reach == ranking.error) {
            return Some(edit);
        } else if reach > ranking.reach || (reach == ranking.reach && winner.is_none()) {
            (winner, ranking.reach) = (Some(edit), reach);
        }
    }
    // What follows may still do better.
    ranking.best = winner.or(ranking.best.take());
    None
}

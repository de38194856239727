//! Recovery that needs no help from the grammar's author.
//!
//! It looks for the small edit, at the error or before it, that lets the parse go furthest (Burke and
//! Fisher). Failing that, it leaves tokens out up to one that fits somewhere along the shortest way to
//! end the input, and inserts that much (Röhrich).

use super::ranking::{CONVINCING, FLAWLESS, MOST_KINDS, Ranking};
use super::stream::{Edit, Stream};
use super::text::Bracket;
use super::{layout, overrun};
use crate::recognizer::ConfigSet;
use crate::token::Kind;
use alloc::vec::Vec;

/// An edit has to get this far past the error.
const LEAST_PROGRESS: usize = 3;
/// The places before the error that are tried. All between two brackets counts as one.
const MOST_PLACES: usize = 16;
const LONGEST_REMOVAL: usize = 4;
const LONGEST_COMPLETION: usize = 32;
/// The tokens that edits may try in reserve, and for each token of the text.
const FREE_CREDIT: isize = 400_000;
const CREDIT_A_TOKEN: isize = 12;
/// A kind that has been missing so often in a row, at such short distances, is tried before all else.
const HABIT: usize = 3;
const HABIT_DISTANCE: usize = 64;

#[derive(Default)]
pub struct Repairer {
    /// The tokens that edits have tried.
    spent: isize,
    /// The kind that was last inserted, how often in a row, and before which token.
    habit: (u16, usize, usize),
}

impl Repairer {
    /// Whether the last edit was one of a run of equal insertions, each for a slip of its own.
    pub fn has_habit(&self) -> bool {
        self.habit.1 >= HABIT
    }

    /// Makes that insertion again, if it gets past the stream's next token.
    pub fn repeat(&mut self, stream: &mut Stream) -> bool {
        let (error, (kind, _, last)) = (stream.next, self.habit);
        let is_mended =
            self.has_habit() && error.abs_diff(last) <= HABIT_DISTANCE && stream.insert(kind);
        if is_mended {
            self.habit.2 = error;
        }
        is_mended
    }

    /// An edit that gets past the stream's next token, or at least makes it fit.
    pub fn repair(&mut self, stream: &mut Stream) -> Edit {
        let error = stream.next;
        let edit = self.best_edit(stream).unwrap_or_else(|| skip_and_complete(stream));
        let (kind, count, _) = self.habit;
        self.habit = match edit.kinds[..] {
            [only] if edit.to == edit.from && only == kind => (kind, count + 1, error),
            [only] if edit.to == edit.from => (only, 1, error),
            _ => (0, 0, 0),
        };
        edit
    }

    fn best_edit(&mut self, stream: &mut Stream) -> Option<Edit> {
        let error = stream.next;
        let credit = FREE_CREDIT + CREDIT_A_TOKEN.saturating_mul(error as isize) - self.spent;
        if credit <= 0 {
            return None;
        }
        // A stretch of invalid text is one mistake.
        let invalid = (error..).take_while(|&at| stream.text.kind(at) == u16::INVALID).count();
        let width = invalid.max(1);
        let mut ranking = Ranking::new(stream, credit, error + width + LEAST_PROGRESS - 2);
        let prefix = ranking.stream.prefix();
        enter_edits(&mut ranking, prefix, error, width);
        enter_completions(&mut ranking, prefix, error);
        // A text with few errors can afford more for each. There one edit comes before many equal ones.
        let is_thorough = ranking.credit > FREE_CREDIT / 2;
        if invalid == 0 && is_thorough {
            look_back(&mut ranking, true);
        }
        if let Some(kind) = recurring_insertion(&mut ranking) {
            self.habit = (kind, HABIT, error);
            ranking.best = Some(Edit { from: error, to: error, kinds: Vec::from([kind]) });
        } else if invalid == 0 && !is_thorough {
            look_back(&mut ranking, false);
        }
        self.spent += credit - ranking.credit;
        ranking.best
    }
}

/// Goes on with the ranking at places before the error.
fn look_back(ranking: &mut Ranking, is_thorough: bool) {
    let mut by_lines = if is_thorough { overrun::end_item(ranking) } else { None };
    if by_lines.is_none() && (ranking.reach != FLAWLESS || moves_a_bracket(ranking)) {
        by_lines = by_layout(ranking);
    }
    if by_lines.is_some() {
        (ranking.best, ranking.reach) = (by_lines, FLAWLESS);
        return;
    }
    let (error, editable) = (ranking.error, ranking.stream.editable());
    let (mut place, is_doubtful) = (error, is_thorough || ranking.reach < error + 4 * CONVINCING);
    for count in 0..MOST_PLACES {
        if place == editable || ranking.is_over() {
            break;
        }
        let opener = ranking.stream.text.opener_of(place).filter(|_| count >= LEAST_PROGRESS);
        place = opener.filter(|&opener| opener >= editable).unwrap_or(place - 1);
        let prefix = ranking.stream.prefix_before(place);
        // This finds a token that starts an outer construct, and closes all up to there.
        enter_completions(ranking, prefix, place);
        if is_doubtful {
            enter_edits(ranking, prefix, place, 1);
        }
    }
    let prefix = ranking.stream.prefix();
    for to in error + 2..=error + LONGEST_REMOVAL {
        if ranking.stream.text.kind(to - 1) != u16::EOF && ranking.reach >= to + LEAST_PROGRESS {
            ranking.enter(prefix, error, to, &[]);
        }
    }
}

/// Enters each way to insert one token here, or to leave out or replace `width` of them.
fn enter_edits(ranking: &mut Ranking, prefix: ConfigSet, at: usize, width: usize) {
    let (found, insertions) = (ranking.stream.text.kind(at), ranking.insertions(prefix));
    // Where only a predicate refuses the token, it may stand for itself.
    if at == ranking.error
        && found != u16::EOF
        && let Some(after) = ranking.stream.recognizer.read(prefix, found)
    {
        ranking.enter(after, at, at + 1, &[found]);
    }
    insertions.iter().for_each(|&(kind, after)| ranking.enter(after, at, at, &[kind]));
    if found != u16::EOF {
        ranking.enter(prefix, at, at + width, &[]);
        insertions.iter().for_each(|&(kind, after)| ranking.enter(after, at, at + width, &[kind]));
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
    let (Some(edit), text) = (&ranking.best, &mut ranking.stream.text) else { return false };
    let removed = (edit.from < edit.to).then(|| text.kind(edit.from));
    edit.kinds.iter().chain(&removed).any(|&kind| text.bracket(kind) != Bracket::No)
}

/// The first guess from indentation that does as well as any edit.
fn by_layout(ranking: &mut Ranking) -> Option<Edit> {
    let (guesses, work) = layout::guesses(ranking.stream);
    ranking.credit -= (work / 4) as isize;
    let is_at_end = ranking.stream.text.kind(ranking.error) == u16::EOF;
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
            .is_some_and(|&kind| matches!(ranking.stream.text.bracket(kind), Bracket::Closes(_)));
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

/// A kind that is missing again and again from here on, as commas may be.
fn recurring_insertion(ranking: &mut Ranking) -> Option<u16> {
    let (error, stream) = (ranking.error, &mut *ranking.stream);
    if ranking.reach >= error + CONVINCING {
        return None;
    }
    let prefix = stream.prefix();
    stream.recognizer.expected(prefix).into_iter().take(MOST_KINDS).find(|&kind| {
        let (mut prefix, mut next) = (prefix, error);
        while next < error + CONVINCING && stream.text.bracket(kind) == Bracket::No {
            ranking.credit -= 1;
            let Some(after) = after_inserting(stream, prefix, kind, next) else { return false };
            if stream.text.kind(next) == u16::EOF {
                return true;
            }
            let read;
            (prefix, read) = stream.read_text(after, next + 1, error + CONVINCING);
            next += 1 + read;
            if stream.text.kind(next - 1) == u16::EOF {
                return true;
            }
        }
        next > error
    })
}

/// The state after a kind and then the token with this number.
fn after_inserting(
    stream: &mut Stream,
    prefix: ConfigSet,
    kind: u16,
    number: usize,
) -> Option<ConfigSet> {
    let prefix = stream.recognizer.read(prefix, kind).filter(|_| kind != u16::EOF)?;
    let (after, read) = stream.read_text(prefix, number, number + 1);
    (read == 1).then_some(after)
}

/// As much as fits of a short way to end the input, and the states before, between and after its kinds.
pub fn completion(
    stream: &mut Stream,
    prefix: ConfigSet,
    most: usize,
) -> (Vec<u16>, Vec<ConfigSet>) {
    let (mut kinds, mut states) = (stream.recognizer.completion(prefix, most), Vec::from([prefix]));
    for &kind in &kinds {
        let Some(after) = stream.recognizer.read(states[states.len() - 1], kind) else { break };
        states.push(after);
    }
    kinds.truncate(states.len() - 1);
    (kinds, states)
}

/// All that is open at the end of input, with this number.
pub fn completion_at_end(stream: &mut Stream, prefix: ConfigSet, end: usize) -> Vec<u16> {
    completion(stream, prefix, LONGEST_COMPLETION * (end + LONGEST_COMPLETION)).0
}

fn skip_and_complete(stream: &mut Stream) -> Edit {
    let (from, prefix) = (stream.next, stream.prefix());
    let (mut kinds, states) = completion(stream, prefix, LONGEST_COMPLETION);
    let (mut misfits, mut to) = (Vec::from([u16::INVALID]), from);
    loop {
        let kind = stream.text.kind(to);
        if kind == u16::EOF {
            return Edit { from, to, kinds: completion_at_end(stream, prefix, to) };
        } else if let Err(place) = misfits.binary_search(&kind) {
            // Two tokens have to fit, since in garbage one often does.
            let least = if stream.text.kind(to + 1) == u16::EOF { 1 } else { 2 };
            let (trial, mut furthest) = (stream.recognizer.begin_trial(), 0);
            let length = states.iter().position(|&state| {
                furthest = stream.read_text(state, to, to + 2).1.max(furthest);
                furthest >= least
            });
            stream.recognizer.end_trial(trial, false);
            if let Some(length) = length {
                kinds.truncate(length);
                return Edit { from, to, kinds };
            } else if furthest == 0 {
                misfits.insert(place, kind);
            }
        }
        to = stream.text.closer_of(to).unwrap_or(to) + 1;
    }
}

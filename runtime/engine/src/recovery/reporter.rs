//! Makes the errors of syntax, each with its advice. A slip that is made again and again is worked out
//! once, and its errors share their words.

use crate::advice::{Scene, Site};
use crate::diagnosis::{Misfit, expected, syntax_error};
use crate::error::{Detail, Error, Wording};
use crate::recognizer::ConfigSet;
use crate::repair::{Repair, Stream};
use crate::source::Source;
use crate::tuning::{CONTEXT, MOST_END_SCANS, MOST_ERROR_STATES, SHORT_CONTEXT, THOROUGH_ERRORS};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A state at which there has been an error. The stream keeps its prefix, at the same index.
struct ErrorState<'h> {
    expected: Vec<u16>,
    /// The last such error, and what it said if it was not the first of its like.
    last: Option<Likeness<'h>>,
    wording: Option<Wording>,
}

/// Two errors at one state say the same if these are equal.
#[derive(PartialEq)]
struct Likeness<'h> {
    kind: u16,
    /// The token, with the gap before it and a byte on each side.
    text: &'h [u8],
    /// How many tokens the repair removes, and the one that it inserts.
    repair: Option<(usize, Option<u16>)>,
}

pub struct Reporter<'h> {
    source: Source<'h>,
    entry: usize,
    states: Vec<ErrorState<'h>>,
    /// How many states have been new, and how many errors have been worked out.
    new_states: usize,
    errors: usize,
    /// Whether the rest of the text is inside a token that never ends, so that no later error counts.
    pub is_done: bool,
}

impl<'h> Reporter<'h> {
    pub fn new(source: Source<'h>, entry: usize) -> Self {
        Self { source, entry, states: Vec::new(), new_states: 0, errors: 0, is_done: false }
    }

    /// The error at the token with this number, whose piece would have this index, after this prefix.
    pub fn report(
        &mut self,
        stream: &mut Stream<'_, 'h>,
        (number, index): (usize, usize),
        prefix: ConfigSet,
        repair: Option<&Repair>,
    ) -> Error<()> {
        let (at, likeness) = (self.state(stream, prefix), likeness(stream, number, repair));
        let (state, tokens) = (&mut self.states[at], &mut stream.tokens);
        let is_again = likeness.is_some() && state.last == likeness;
        state.last = likeness;
        state.wording.take_if(|_| !is_again);
        let start = tokens.at(number).start;
        if let Some(error) = state.wording.as_ref().and_then(|wording| wording.at(start)) {
            return error;
        }
        let numbers = number.saturating_sub(2).max(tokens.first())..=number;
        let recent = Vec::from_iter(numbers.map(|number| tokens.at(number)));
        let misfit = Misfit { prefix, number, recent: &recent, flaw: tokens.flaw(number) };
        let may_scan = self.errors < MOST_END_SCANS || tokens.source.len() - start < 256;
        let runs_out =
            |start, each: &mut dyn FnMut(u16, bool)| may_scan && tokens.host.runs_out(start, each);
        let (error, fault) = syntax_error(
            &mut stream.recognizer,
            self.source,
            state.expected.clone(),
            misfit,
            &runs_out,
        );
        self.is_done |= fault.open_token.is_some_and(|open| open.takes_rest);
        self.errors += 1;
        let context = if self.errors <= THOROUGH_ERRORS { CONTEXT } else { SHORT_CONTEXT };
        let site = Site { entry: self.entry, number, index, context };
        let advice = Scene::new(stream, site, &fault, repair).diagnostic(error.listing());
        let error = error.with_detail(Detail::Advice(Box::new(advice)));
        state.wording = if is_again { error.wording() } else { None };
        error
    }

    /// The index of the state that equals this prefix.
    fn state(&mut self, stream: &mut Stream, prefix: ConfigSet) -> usize {
        let Stream { recognizer, error_states, .. } = stream;
        if let Some(known) = error_states.iter().position(|&it| recognizer.is_same(it, prefix)) {
            return known;
        }
        let state =
            ErrorState { expected: expected(recognizer, prefix), last: None, wording: None };
        let oldest = self.new_states % MOST_ERROR_STATES;
        self.new_states += 1;
        if oldest < self.states.len() {
            (self.states[oldest], error_states[oldest]) = (state, prefix);
        } else {
            self.states.push(state);
            error_states.push(prefix);
        }
        debug_assert_eq!(self.states.len(), error_states.len());
        oldest
    }
}

/// `None` if the advice may speak of other places than the error's own.
fn likeness<'h>(
    stream: &mut Stream<'_, 'h>,
    number: usize,
    repair: Option<&Repair>,
) -> Option<Likeness<'h>> {
    let repair = match repair.filter(|repair| repair.is_probable).map(|repair| &repair.edit) {
        None => None,
        Some(edit) if edit.from < number || edit.to > number + 1 || edit.kinds.len() > 1 => {
            return None;
        }
        Some(edit) if edit.kinds.iter().any(|&kind| stream.tables.closes(kind)) => return None,
        Some(edit) => Some((edit.to - number, edit.kinds.first().copied())),
    };
    let tokens = &mut stream.tokens;
    let token = tokens.at(number);
    let from = match repair {
        Some(_) if number > tokens.first() => tokens.at(number - 1).end,
        _ => token.start,
    };
    let margin = usize::from(repair.is_some_and(|(removed, _)| removed > 0));
    let text = tokens.source.get(from.checked_sub(margin)?..token.end + margin)?;
    (token.end < tokens.source.len()).then_some(Likeness { kind: token.kind, text, repair })
}

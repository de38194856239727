//! Words the errors of syntax. A slip that is made again and again is worked out once, and its errors
//! share their words.

use crate::diagnosis::{expected, syntax_error};
use crate::error::{Error, Wording};
use crate::recognizer::ConfigSet;
use crate::repair::Stream;
use crate::source::Source;
use crate::token::Token;
use crate::tuning::MOST_ERROR_STATES;
use alloc::vec::Vec;

/// A state at which there has been an error. The stream keeps its prefix, as a landmark.
struct State {
    expected: Vec<u16>,
    /// The token of the last such error, and what that said if it was not the first.
    found: Option<Token<u16>>,
    wording: Option<Wording>,
}

#[derive(Default)]
pub struct Reporter {
    states: Vec<State>,
    /// How many states have been new.
    count: usize,
}

impl Reporter {
    /// The error at the stream's next token, after this prefix.
    pub fn report(&mut self, whole: Source, stream: &mut Stream, prefix: ConfigSet) -> Error<()> {
        let state = self.state(stream, prefix);
        let Stream { tables, tokens: text, recognizer, next, .. } = stream;
        let (token, source) = (text.at(*next), text.source);
        let spelling = |token: Token<u16>| (token.kind, source.get(token.span().range()));
        let is_again = state.found.replace(token).map(spelling) == Some(spelling(token));
        state.wording.take_if(|_| !is_again);
        if let Some(error) = state.wording.as_ref().and_then(|wording| wording.at(token.start)) {
            return error;
        }
        let found = (*next, token, text.flaw(*next));
        let error = syntax_error(tables, recognizer, whole, prefix, &state.expected, found);
        state.wording = if is_again { error.wording() } else { None };
        error
    }

    fn state(&mut self, stream: &mut Stream, prefix: ConfigSet) -> &mut State {
        let Stream { recognizer, landmarks, .. } = stream;
        if let Some(known) = landmarks.iter().position(|&it| recognizer.is_same(it, prefix)) {
            return &mut self.states[known];
        }
        let state = State { expected: expected(recognizer, prefix), found: None, wording: None };
        let oldest = self.count % MOST_ERROR_STATES;
        self.count += 1;
        if oldest < self.states.len() {
            (self.states[oldest], landmarks[oldest]) = (state, prefix);
        } else {
            self.states.push(state);
            landmarks.push(prefix);
        }
        &mut self.states[oldest]
    }
}

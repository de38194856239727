//! Runs a failed parse again without its actions, to find what an error needs and a fast parse does not keep.

use super::control::{Control, Driver, Reduction};
use super::spans::Spans;
use crate::Span;
use crate::answers::Answers;
use crate::stop::Stop;
use crate::tables::Tables;
use crate::token::Token;
use alloc::collections::VecDeque;

/// Runs the parse again with the predicates' recorded `outcomes`, and notes each in `answers`. Gives the number
/// of the last token that it saw before a syntax error, or `usize::MAX`. `Tables::replay` points here.
pub fn replay<'t>(
    tables: &'t Tables<'t>,
    entry: usize,
    next: &mut dyn FnMut() -> Token<u16>,
    outcomes: &[bool],
    answers: &mut Answers,
) -> usize {
    let note = &mut |token, predicate, holds| _ = answers.note(token, predicate, holds);
    let mut replay = Replay { next, ahead: VecDeque::new(), read: 0, outcomes, note, sought: None };
    match replay.run(tables, entry) {
        Stop::Syntax => replay.read + replay.ahead.len().saturating_sub(1),
        _ => usize::MAX,
    }
}

/// The span of the last marker, once this many have run.
pub fn span_of_marker<'t>(
    tables: &'t Tables<'t>,
    entry: usize,
    next: &mut dyn FnMut() -> Token<u16>,
    outcomes: &[bool],
    markers: usize,
) -> Span {
    let (note, sought) = (&mut |_, _, _| {}, Some(Sought { markers, ..Sought::default() }));
    let mut replay = Replay { next, ahead: VecDeque::new(), read: 0, outcomes, note, sought };
    replay.run(tables, entry);
    replay.sought.unwrap_or_default().last
}

struct Replay<'a> {
    next: &'a mut dyn FnMut() -> Token<u16>,
    ahead: VecDeque<Token<u16>>,
    read: usize,
    outcomes: &'a [bool],
    note: &'a mut dyn FnMut(usize, u32, bool),
    sought: Option<Sought>,
}

#[derive(Default)]
struct Sought {
    /// How many markers are still to run.
    markers: usize,
    spans: Spans,
    last: Span,
}

impl Replay<'_> {
    fn run(&mut self, tables: &Tables, entry: usize) -> Stop {
        Control::new(tables, entry).run(tables, self)
    }
}

impl Driver<'_> for Replay<'_> {
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        while self.ahead.len() <= distance {
            self.ahead.push_back((self.next)());
        }
        Ok(self.ahead[distance].kind)
    }

    fn shift(&mut self, _: u16, _: bool, _: &Tables) {
        if let (Some(token), Some(sought)) = (self.ahead.pop_front(), &mut self.sought) {
            sought.spans.shift(token.span());
        }
        self.read += 1;
    }

    fn reduce(&mut self, reduction: Reduction, _: &Tables) -> Result<(), Stop> {
        let Some(sought) = &mut self.sought else { return Ok(()) };
        if self.ahead.is_empty() {
            self.ahead.push_back((self.next)());
        }
        sought.last = sought.spans.reduce(reduction, self.ahead[0].start);
        sought.markers -= 1;
        if sought.markers == 0 { Err(Stop::Action) } else { Ok(()) }
    }

    fn test(&mut self, predicate: u32) -> Result<bool, Stop> {
        let &holds = self.outcomes.split_off_first().ok_or(Stop::Paused)?;
        (self.note)(self.read, predicate, holds);
        Ok(holds)
    }

    fn read(&self) -> usize {
        self.read
    }

    /// These are not noted: the actions before that token had not run.
    fn test_ahead(&mut self, _: u32, _: usize) -> bool {
        self.outcomes.split_off_first() == Some(&true)
    }
}

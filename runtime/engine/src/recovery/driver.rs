//! The driver for input that may be broken. It shows the machine only tokens that are known to fit, so
//! no decision is ever wrong.

use super::poisoned::PoisonedNames;
use super::stream::{Origin, Piece, Stream};
use crate::Span;
use crate::machine::{Driver, Frame, Reduction, Stop, replace};
use crate::tables::{Op, Tables};
use crate::tree::Builder;
use alloc::vec::Vec;

/// So far ahead of the machine, predicates are believed where an edit depends on them.
const NEAR: usize = 48;
/// A slip in a declaration may spoil so many names after it.
const SPOILT_NAMES: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// A tree. Actions run only for the state that predicates read.
    Tree,
    /// A value, through `error` alternatives.
    Value,
}

#[derive(Clone, Copy)]
pub struct Slot {
    start: usize,
    has_value: bool,
    /// Something in it is missing. No action sees it.
    pub is_broken: bool,
    /// The marker that made it, or 0.
    marker: u32,
}

/// The machine before a call that is still open, and that may take an `error` alternative.
#[derive(Clone, Copy)]
pub struct Checkpoint<'t> {
    pub top: Frame<'t>,
    pub frames: usize,
    slots: usize,
    /// The number of the first token that it had not passed.
    pub unread: usize,
    last_end: usize,
}

pub struct RecoveringDriver<'t, 'h> {
    tables: &'t Tables<'t>,
    pub goal: Goal,
    runs_actions: bool,
    pub stream: Stream<'t, 'h>,
    /// The machine sees the pieces before this index.
    pub visible: usize,
    /// The highest number of a token that it has looked at.
    pub furthest: usize,
    last_end: usize,
    pub builder: Builder,
    /// Empty unless actions run.
    pub slots: Vec<Slot>,
    pub checkpoints: Vec<Checkpoint<'t>>,
    /// How many new things predicates have said.
    pub news: usize,
    /// The span of the action that failed last.
    pub failed: Span,
    /// Whether the last piece was a token of the text.
    pub follows_text: bool,
    /// If actions run: the number of the token at the last edit that the machine has passed.
    pub last_edit: Option<usize>,
    /// Whether a predicate has spoken against an edit ahead. The machine pauses until that is taken back.
    pub objects: bool,
    /// Whether nothing of the text has been read since an `error` element.
    follows_error: bool,
    /// For a tree: the last two names that were read.
    last_names: [Option<&'h [u8]>; 2],
    names_to_doubt: usize,
    doubts: PoisonedNames<'h>,
}

impl<'t, 'h> RecoveringDriver<'t, 'h> {
    pub fn new(tables: &'t Tables<'t>, goal: Goal, stream: Stream<'t, 'h>) -> Self {
        Self {
            tables,
            goal,
            runs_actions: goal == Goal::Value || tables.has_predicates,
            stream,
            visible: 0,
            furthest: 0,
            last_end: 0,
            builder: Builder::default(),
            slots: Vec::new(),
            checkpoints: Vec::new(),
            news: 0,
            failed: Span::default(),
            follows_text: false,
            last_edit: None,
            objects: false,
            follows_error: false,
            last_names: [None; 2],
            names_to_doubt: 0,
            doubts: PoisonedNames::default(),
        }
    }

    /// The span of the first token that the machine has not passed.
    pub fn next_span(&mut self) -> Span {
        self.stream.text.at(self.stream.unread).span()
    }

    /// Drops all that was made since the checkpoint with this index, and gives it.
    pub fn go_back(&mut self, index: usize) -> Checkpoint<'t> {
        let checkpoint = self.checkpoints[index];
        self.checkpoints.truncate(index);
        let values = self.slots.drain(checkpoint.slots..).filter(|slot| slot.has_value).count();
        self.stream.text.host.discard(values, 0);
        (self.last_end, self.stream.unread) = (checkpoint.last_end, checkpoint.unread);
        checkpoint
    }

    /// Reads a token that is not there.
    pub fn skip_token(&mut self, kind: u16, keeps_value: bool) {
        let piece =
            Piece { number: self.stream.unread, covered: 0, kind, origin: Origin::Inserted };
        self.take(piece, kind, keeps_value);
    }

    /// Puts a broken slot in the place of a rule that is not parsed.
    pub fn skip_rule(&mut self, inherited: usize) {
        let reduction =
            Reduction { marker: 0, inputs: inherited + 1, slots_above: 0, values_above: 0 };
        self.follows_error = false;
        self.skip_token(0, false);
        if self.goal == Goal::Tree {
            self.builder.merge(reduction);
        }
        if self.runs_actions {
            self.break_slots(reduction);
        }
    }

    /// What the predicate says of the piece with this index, and that piece's number if it is believed.
    fn ask(&mut self, index: usize, predicate: u32) -> (bool, Option<usize>) {
        let Piece { number, origin, .. } = self.stream.piece(index);
        if origin != Origin::Text {
            return (self.stream.best_answer(index, predicate).unwrap_or(true), None);
        }
        let next = self.stream.text.at(number).span();
        let holds = self.stream.text.host.test(predicate, next);
        let Some(was_wrong) = self.doubts.find(self.stream.text.spelling(number)) else {
            return (holds, Some(number));
        };
        let best = self.stream.best_answer(index, predicate);
        *was_wrong = best.map_or(*was_wrong, |best| best != holds);
        (holds != *was_wrong, None)
    }

    /// Stops trusting predicates about the last names that the machine has read, and the next token.
    pub fn doubt_names(&mut self) {
        if self.goal == Goal::Tree {
            let next = self.name(self.stream.unread);
            self.last_names
                .into_iter()
                .chain([next])
                .flatten()
                .for_each(|name| self.doubts.add(name));
        }
    }

    /// The text of a token, unless every token of its kind has that.
    fn name(&mut self, number: usize) -> Option<&'h [u8]> {
        let is_literal =
            self.tables.names[usize::from(self.stream.text.kind(number))].starts_with('`');
        (!is_literal).then(|| self.stream.text.spelling(number))
    }

    #[inline]
    fn take(&mut self, piece: Piece, wanted: u16, keeps_value: bool) {
        self.follows_text = piece.origin != Origin::Inserted;
        if self.runs_actions {
            self.push_slot(piece, wanted, keeps_value);
        }
        match self.goal {
            Goal::Tree if self.follows_text => {
                let kind = self.tables.as_chosen(self.stream.text.at(piece.number), wanted).kind;
                self.stream.text.place(piece.number, kind, &mut self.builder);
            }
            Goal::Tree => self.builder.hole(),
            Goal::Value => {}
        }
    }

    fn push_slot(&mut self, piece: Piece, wanted: u16, keeps_value: bool) {
        let is_error = self.goal == Goal::Value && wanted != 0 && wanted == self.tables.error;
        let is_missing = piece.origin == Origin::Inserted && !is_error;
        let text = &mut self.stream.text;
        let span = match piece.covered as usize {
            _ if !is_error => text.at(piece.number).span(),
            0 => Span { start: self.last_end, end: self.last_end },
            count => Span {
                start: text.at(piece.number - count).start,
                end: text.at(piece.number - 1).end,
            },
        };
        if !is_missing {
            (self.last_end, self.follows_error) = (span.end, is_error);
        }
        let has_value = keeps_value && !is_missing && text.host.push_token(wanted, span);
        // The `;` of `error ";"` may be missing, and the alternative still counts.
        let is_broken = piece.origin == Origin::Overruled
            || has_value != keeps_value
            || (is_missing && !self.follows_error);
        self.slots.push(Slot { start: span.start, has_value, is_broken, marker: 0 });
        if !is_missing && let Some(name) = self.name(piece.number) {
            self.last_names = [self.last_names[1], Some(name)];
            if self.goal == Goal::Tree && self.names_to_doubt > 0 {
                self.names_to_doubt -= 1;
                self.doubts.add(name);
            }
        }
    }

    fn run_action(&mut self, mut reduction: Reduction) -> Result<(), Stop> {
        let inputs = reduction.range(self.slots.len());
        while self.checkpoints.pop_if(|checkpoint| checkpoint.slots > inputs.start).is_some() {}
        if self.slots[inputs.clone()].iter().any(|slot| slot.is_broken) {
            self.break_slots(reduction);
            return Ok(());
        }
        reduction.values_above = values(&self.slots[inputs.end..]);
        let start = match self.slots.get(inputs.start) {
            Some(slot) => slot.start,
            None => self.next_span().start,
        };
        let span = Span::of_match(start, self.last_end);
        let succeeded = self.stream.text.host.reduce(reduction, span);
        let has_value = succeeded && self.tables.leaves_value(reduction.marker);
        replace(
            &mut self.slots,
            inputs,
            Slot { start, has_value, is_broken: !succeeded, marker: reduction.marker },
        );
        self.failed = span;
        if succeeded { Ok(()) } else { Err(Stop::Action) }
    }

    fn break_slots(&mut self, reduction: Reduction) {
        let inputs = reduction.range(self.slots.len());
        let (count, above) =
            (values(&self.slots[inputs.clone()]), values(&self.slots[inputs.end..]));
        self.stream.text.host.discard(count, above);
        let (Slot { start, marker: before, .. }, marker) =
            (self.slots[inputs.start], reduction.marker);
        // A broken list spoils none of its later items.
        if marker != before && self.tables.node_of(marker).is_some() {
            self.doubt_names();
        }
        replace(&mut self.slots, inputs, Slot { start, has_value: false, is_broken: true, marker });
    }
}

fn values(slots: &[Slot]) -> usize {
    slots.iter().filter(|slot| slot.has_value).count()
}

impl<'t> Driver<'t> for RecoveringDriver<'t, '_> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        let (index, stream) = (self.stream.read + distance, &self.stream);
        if index < self.visible {
            let piece = stream.piece(index);
            self.furthest = self.furthest.max(piece.number);
            Ok(piece.kind)
        } else if self.visible == stream.end() && stream.is_complete() {
            Ok(0)
        } else {
            Err(Stop::Paused)
        }
    }

    #[inline]
    fn shift(&mut self, wanted: u16, keeps_value: bool, _: &Tables) {
        if self.runs_actions
            && let Piece { number, origin, .. } = self.stream.piece(self.stream.read)
            && (origin != Origin::Text || number != self.stream.unread)
        {
            self.doubt_names();
            self.last_edit = (origin != Origin::Overruled).then_some(number);
            self.names_to_doubt = SPOILT_NAMES;
        }
        let piece = self.stream.pass();
        self.take(piece, wanted, keeps_value);
    }

    #[inline]
    fn reduce(&mut self, reduction: Reduction, tables: &Tables) -> Result<(), Stop> {
        if self.goal == Goal::Tree {
            self.builder.reduce(reduction, tables);
        }
        if self.runs_actions { self.run_action(reduction) } else { Ok(()) }
    }

    fn test(&mut self, predicate: u32) -> Result<bool, Stop> {
        self.peek(0)?;
        let (holds, number) = self.ask(self.stream.read, predicate);
        let answers = &mut self.stream.recognizer.answers;
        self.news +=
            usize::from(number.is_some_and(|number| answers.note(number, predicate, holds)));
        Ok(holds)
    }

    fn read(&self) -> usize {
        self.stream.read
    }

    /// The actions before that token have not run, so the answer is noted only where an edit, which was
    /// chosen without it, is near.
    fn test_ahead(&mut self, predicate: u32, distance: usize) -> bool {
        let index = (self.stream.read + distance).min(self.stream.end() - 1);
        let (holds, number) = self.ask(index, predicate);
        if let Some(number) = number
            && self.goal == Goal::Tree
            && distance < NEAR
            && self.stream.is_edited_before(index + NEAR / 2)
            && self.stream.recognizer.answers.note(number, predicate, holds)
            && self.stream.best_answer(index, predicate) == Some(!holds)
        {
            (self.objects, self.visible) = (true, self.stream.read);
        }
        holds
    }

    #[inline]
    fn chose(&mut self, top: Frame<'t>, frames: usize, rule: u32, _: usize) {
        if self.goal == Goal::Value && self.tables.rules[rule as usize].catches {
            let (slots, unread, last_end) = (self.slots.len(), self.stream.unread, self.last_end);
            self.checkpoints.push(Checkpoint { top, frames, slots, unread, last_end });
        }
    }

    #[inline]
    fn returned(&mut self, frames: usize) {
        let has_ended = |checkpoint: &mut Checkpoint| {
            checkpoint.frames + usize::from(!matches!(checkpoint.top.rest, [Op::Jump(_)])) > frames
        };
        while self.checkpoints.pop_if(has_ended).is_some() {}
    }
}

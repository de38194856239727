//! The machine's driver for input that may be broken. It shows the machine only tokens that are known to
//! fit, so no decision is ever wrong. It passes the machine's moves on to the tree and to the actions.

use super::actions::ActionRunner;
use super::placing::place_piece;
use super::poisoned::PoisonedNames;
use crate::machine::{Driver, Frame, Reduction, Stop};
use crate::repair::{Origin, Piece, Stream};
use crate::tables::Tables;
use crate::tree::Builder;
use crate::tuning::PREDICATE_DISTANCE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// A tree. Actions run only for the state that predicates read.
    Tree,
    /// A value, through `error` alternatives.
    Value,
}

pub struct RecoveringDriver<'t, 'h> {
    pub goal: Goal,
    pub stream: Stream<'t, 'h>,
    /// The machine sees the pieces before this index.
    pub visible: usize,
    /// The highest number of a token that it has looked at.
    pub furthest: usize,
    /// Whether the last piece was a token of the text.
    pub follows_text: bool,
    pub builder: Builder,
    runs_actions: bool,
    pub actions: ActionRunner<'t>,
    /// How many answers of predicates the recognizer has learnt.
    pub answers: usize,
    /// If actions run: the number of the token at the last edit that the machine has passed.
    pub last_edit: Option<usize>,
    /// Whether a predicate has spoken against an edit ahead. The machine pauses until that is taken back.
    pub refuses_edit: bool,
    /// Only a tree has any.
    poisoned: PoisonedNames<'h>,
}

impl<'t, 'h> RecoveringDriver<'t, 'h> {
    pub fn new(goal: Goal, stream: Stream<'t, 'h>) -> Self {
        Self {
            goal,
            runs_actions: goal == Goal::Value || stream.tables.has_predicates,
            stream,
            visible: 0,
            furthest: 0,
            follows_text: false,
            builder: Builder::default(),
            actions: ActionRunner::default(),
            answers: 0,
            last_edit: None,
            refuses_edit: false,
            poisoned: PoisonedNames::default(),
        }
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
        self.actions.follows_error = false;
        self.skip_token(0, false);
        if self.goal == Goal::Tree {
            self.builder.merge(reduction);
        }
        if self.runs_actions && self.actions.break_slots(&mut self.stream, reduction) {
            self.poison_names();
        }
    }

    /// What the predicate says of the piece with this index, and that piece's number if it is believed.
    fn ask(&mut self, index: usize, predicate: u32) -> (bool, Option<usize>) {
        let Piece { number, origin, .. } = self.stream.piece(index);
        if origin != Origin::Text {
            return (self.stream.best_answer(index, predicate).unwrap_or(true), None);
        }
        let next = self.stream.tokens.at(number).span();
        let holds = self.stream.tokens.host.test(predicate, next);
        let Some(was_wrong) = self.poisoned.find(self.stream.tokens.spelling(number)) else {
            return (holds, Some(number));
        };
        let best = self.stream.best_answer(index, predicate);
        *was_wrong = best.map_or(*was_wrong, |best| best != holds);
        (holds != *was_wrong, None)
    }

    /// Stops trusting predicates about the last names that the machine has read, and the next token.
    pub fn poison_names(&mut self) {
        if self.goal == Goal::Tree {
            let next = self.name(self.stream.unread);
            self.poisoned.poison_around(next);
        }
    }

    /// The text of a token, unless every token of its kind has that.
    fn name(&mut self, number: usize) -> Option<&'h [u8]> {
        let is_literal =
            self.stream.tables.names[usize::from(self.stream.tokens.kind(number))].starts_with('`');
        (!is_literal).then(|| self.stream.tokens.spelling(number))
    }

    #[inline]
    fn take(&mut self, piece: Piece, wanted: u16, keeps_value: bool) {
        self.follows_text = piece.origin != Origin::Inserted;
        if self.runs_actions {
            let is_error =
                self.goal == Goal::Value && wanted != 0 && wanted == self.stream.tables.error;
            self.actions.shift(&mut self.stream, piece, (wanted, keeps_value), is_error);
            if self.follows_text
                && let Some(name) = self.name(piece.number)
            {
                self.poisoned.read(name);
            }
        }
        if self.goal == Goal::Tree {
            place_piece(&mut self.stream, piece, wanted, &mut self.builder);
        }
    }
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
            self.poison_names();
            self.last_edit = (origin != Origin::Overruled).then_some(number);
            if self.goal == Goal::Tree {
                self.poisoned.poison_next();
            }
        }
        let piece = self.stream.pass();
        self.take(piece, wanted, keeps_value);
    }

    #[inline]
    fn reduce(&mut self, reduction: Reduction, tables: &Tables) -> Result<(), Stop> {
        if self.goal == Goal::Tree {
            self.builder.reduce(reduction, tables);
        }
        if self.runs_actions && self.actions.reduce(&mut self.stream, reduction)? {
            self.poison_names();
        }
        Ok(())
    }

    fn test(&mut self, predicate: u32) -> Result<bool, Stop> {
        self.peek(0)?;
        let (holds, number) = self.ask(self.stream.read, predicate);
        let answers = &mut self.stream.recognizer.answers;
        self.answers +=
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
            && distance < PREDICATE_DISTANCE
            && self.stream.is_edited_before(index + PREDICATE_DISTANCE / 2)
            && self.stream.recognizer.answers.note(number, predicate, holds)
            && self.stream.best_answer(index, predicate) == Some(!holds)
        {
            (self.refuses_edit, self.visible) = (true, self.stream.read);
        }
        holds
    }

    #[inline]
    fn chose(&mut self, top: Frame<'t>, frames: usize, rule: u32, _: usize) {
        if self.goal == Goal::Value && self.stream.tables.rules[rule as usize].catches {
            self.actions.open_checkpoint(top, frames, self.stream.unread);
        }
    }

    #[inline]
    fn returned(&mut self, frames: usize) {
        self.actions.close_checkpoints(frames);
    }
}

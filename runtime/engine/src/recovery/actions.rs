//! Runs a grammar's actions over input that may be broken.
//!
//! It keeps a slot for each of the machine's, and knows which are broken. No action sees a broken slot, and
//! the host's stack holds exactly the values of the slots that have one.

use crate::Span;
use crate::machine::{Frame, Reduction, Stop, replace};
use crate::repair::{Origin, Piece, Stream};
use crate::tables::Op;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Slot {
    start: usize,
    /// Where the token before it ends.
    end_before: usize,
    has_value: bool,
    /// Something in it is missing.
    is_broken: bool,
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

#[derive(Default)]
pub struct ActionRunner<'t> {
    slots: Vec<Slot>,
    /// The outermost first.
    pub checkpoints: Vec<Checkpoint<'t>>,
    /// Where the last token of the text that was read ends.
    last_end: usize,
    /// The span of the action that failed last.
    pub failed: Span,
    /// Whether nothing of the text has been read since an `error` element.
    pub follows_error: bool,
}

impl<'t> ActionRunner<'t> {
    /// Whether the lowest slot stands for text with nothing missing.
    pub fn is_whole(&self) -> bool {
        self.slots.first().is_some_and(|slot| !slot.is_broken)
    }

    /// Pushes the slot of a piece that was read for `wanted`, which may be the `error` element.
    pub fn shift(
        &mut self,
        stream: &mut Stream,
        piece: Piece,
        (wanted, keeps_value): (u16, bool),
        is_error: bool,
    ) {
        let is_missing = piece.origin == Origin::Inserted && !is_error;
        let tokens = &mut stream.tokens;
        let span = match piece.covered as usize {
            _ if !is_error => tokens.at(piece.number).span(),
            0 => Span { start: self.last_end, end: self.last_end },
            count => Span {
                start: tokens.at(piece.number - count).start,
                end: tokens.at(piece.number - 1).end,
            },
        };
        let end_before = self.last_end;
        if !is_missing {
            (self.last_end, self.follows_error) = (span.end, is_error);
        }
        let has_value = keeps_value && !is_missing && tokens.host.push_token(wanted, span);
        // The `;` of `error ";"` may be missing, and the alternative still counts.
        let is_broken = piece.origin == Origin::Overruled
            || has_value != keeps_value
            || (is_missing && !self.follows_error);
        self.slots.push(Slot { start: span.start, end_before, has_value, is_broken, marker: 0 });
    }

    /// Runs the marker, unless an input is broken. Tells whether it has broken a node.
    pub fn reduce(&mut self, stream: &mut Stream, mut reduction: Reduction) -> Result<bool, Stop> {
        let inputs = reduction.range(self.slots.len());
        while self.checkpoints.pop_if(|checkpoint| checkpoint.slots > inputs.start).is_some() {}
        if self.slots[inputs.clone()].iter().any(|slot| slot.is_broken) {
            return Ok(self.break_slots(stream, reduction));
        }
        reduction.values_above = values(&self.slots[inputs.end..]);
        let start = match self.slots.get(inputs.start) {
            Some(slot) => slot.start,
            None => stream.unread_span().start,
        };
        let [end_before, end] = [inputs.start, inputs.end]
            .map(|at| self.slots.get(at).map_or(self.last_end, |slot| slot.end_before));
        let (span, marker) = (Span::of_match(start, end), reduction.marker);
        let succeeded = stream.tokens.host.reduce(reduction, span);
        let has_value = succeeded && stream.tables.leaves_value(marker);
        replace(
            &mut self.slots,
            inputs,
            Slot { start, end_before, has_value, is_broken: !succeeded, marker },
        );
        self.failed = span;
        if stream.tokens.host.is_too_deep() {
            return Err(Stop::TooDeep);
        }
        if succeeded { Ok(false) } else { Err(Stop::Action) }
    }

    /// Replaces the marker's inputs with a broken slot. Tells whether that has broken a node.
    pub fn break_slots(&mut self, stream: &mut Stream, reduction: Reduction) -> bool {
        let inputs = reduction.range(self.slots.len());
        let (count, above) =
            (values(&self.slots[inputs.clone()]), values(&self.slots[inputs.end..]));
        stream.tokens.host.discard(count, above);
        let (Slot { start, end_before, marker: before, .. }, marker) =
            (self.slots[inputs.start], reduction.marker);
        replace(
            &mut self.slots,
            inputs,
            Slot { start, end_before, has_value: false, is_broken: true, marker },
        );
        // A broken list spoils none of its later items.
        marker != before && stream.tables.node_of(marker).is_some()
    }

    /// Notes the call at the start of `top`, over so many frames and before the token `unread`.
    pub fn open_checkpoint(&mut self, top: Frame<'t>, frames: usize, unread: usize) {
        let (slots, last_end) = (self.slots.len(), self.last_end);
        debug_assert!(self.checkpoints.last().is_none_or(|outer| outer.unread <= unread));
        self.checkpoints.push(Checkpoint { top, frames, slots, unread, last_end });
    }

    /// Forgets the calls that have returned, now that so many frames are left.
    #[inline]
    pub fn close_checkpoints(&mut self, frames: usize) {
        let has_ended = |checkpoint: &mut Checkpoint| {
            checkpoint.frames + usize::from(!matches!(checkpoint.top.rest, [Op::Jump(_)])) > frames
        };
        while self.checkpoints.pop_if(has_ended).is_some() {}
    }

    /// Drops all that was made since the checkpoint with this index, and gives it.
    pub fn go_back(&mut self, stream: &mut Stream, index: usize) -> Checkpoint<'t> {
        let checkpoint = self.checkpoints[index];
        self.checkpoints.truncate(index);
        stream.tokens.host.discard(values(&self.slots[checkpoint.slots..]), 0);
        self.slots.truncate(checkpoint.slots);
        (self.last_end, stream.unread) = (checkpoint.last_end, checkpoint.unread);
        checkpoint
    }
}

fn values(slots: &[Slot]) -> usize {
    slots.iter().filter(|slot| slot.has_value).count()
}

//! The tokens on their way from the text to the machine. The recognizer lets in only those that fit, and
//! edits get it past those that do not.
//!
//! A *piece* is a token as the machine will see it: one of the text, or one that an edit has inserted. At all
//! times, the pieces are the start of some valid input, as far as the recognizer can tell, and those from
//! `floor` on are the tokens of the text just before `next`.

use super::tokens::{Bracket, TokenBuffer};
use super::vocabulary::Vocabulary;
use crate::Span;
use crate::recognizer::{ConfigSet, Recognizer, Terminal};
use crate::tables::Tables;
use crate::token::Kind;
use crate::tuning::{BATCH, HISTORY, MOST_KINDS};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Text,
    /// From the text, and predicates say of it whatever lets the parse go on.
    Overruled,
    Inserted,
}

#[derive(Clone, Copy)]
pub struct Piece {
    /// Its number in the text, or that of the next token there.
    pub number: usize,
    /// For one that is inserted: how many tokens before `number` it stands for.
    pub covered: u32,
    pub kind: u16,
    pub origin: Origin,
}

impl Piece {
    fn terminal(self) -> Terminal {
        let Self { kind, number, .. } = self;
        if self.origin == Origin::Text { Terminal { kind, number } } else { kind.into() }
    }
}

/// Puts some kinds in the place of the tokens with the numbers `from..to`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub from: usize,
    pub to: usize,
    pub kinds: Vec<u16>,
}

/// Pieces are counted by index, and the text's tokens by number.
pub struct Stream<'t, 'h> {
    pub tables: &'t Tables<'t>,
    pub(crate) vocabulary: Vocabulary<'t>,
    pub tokens: TokenBuffer<'h>,
    pub recognizer: Recognizer<'t>,
    /// Those that fit, from a little before the first snapshot on.
    pieces: VecDeque<Piece>,
    /// The index of the first of them.
    first: usize,
    /// The prefix before some of the indices, and last after all pieces.
    snapshots: VecDeque<(usize, ConfigSet)>,
    /// The number of the next token to let in.
    pub next: usize,
    /// The index of the machine's next piece.
    pub read: usize,
    /// The number of the first token that the machine has not passed.
    pub unread: usize,
    /// No edit may come before this index. The pieces from there on are consecutive tokens of the text.
    pub floor: usize,
    /// No edit comes after this index.
    last_edit: usize,
    /// The states at earlier errors, which the garbage collector has to keep.
    pub error_states: Vec<ConfigSet>,
    terminals: Vec<Terminal>,
}

impl<'t, 'h> Stream<'t, 'h> {
    /// `snapshots` has the state before the buffer's first token, and may have that after each [`BATCH`] of
    /// tokens from there, which are then let in unread.
    pub fn new(
        tables: &'t Tables<'t>,
        mut tokens: TokenBuffer<'h>,
        recognizer: Recognizer<'t>,
        snapshots: &[ConfigSet],
    ) -> Self {
        let first = tokens.first();
        let next = first + BATCH * (snapshots.len() - 1);
        let as_piece =
            |number| Piece { number, covered: 0, kind: tokens.kind(number), origin: Origin::Text };
        Self {
            tables,
            vocabulary: Vocabulary::new(tables),
            pieces: (first..next).map(as_piece).collect(),
            tokens,
            recognizer,
            first,
            snapshots: (first..).step_by(BATCH).zip(snapshots.iter().copied()).collect(),
            next,
            read: first,
            unread: first,
            floor: first,
            last_edit: 0,
            error_states: Vec::new(),
            terminals: Vec::new(),
        }
    }

    /// The index of the first piece that is still kept.
    #[must_use]
    pub fn first(&self) -> usize {
        self.first
    }

    /// The span of the first token that the machine has not passed.
    pub fn unread_span(&mut self) -> Span {
        self.tokens.at(self.unread).span()
    }

    /// Whether the kind ends or parts things. People forget such tokens more often than others.
    #[must_use]
    pub fn is_punctuation(&self, kind: u16) -> bool {
        self.vocabulary.semicolon == Some(kind) || self.vocabulary.punctuation.contains(&kind)
    }

    /// Whether this token is a sign that `#![line_ends]` has added, with no text.
    pub fn is_added_sign(&mut self, number: usize) -> bool {
        let token = self.tokens.at(number);
        token.start == token.end && self.tables.literal(token.kind).is_some()
    }

    /// Whether there is a bracket among these kinds, or first among the tokens with these numbers.
    pub fn moves_a_bracket(&mut self, mut removed: core::ops::Range<usize>, kinds: &[u16]) -> bool {
        let removed = removed.next().map(|number| self.tokens.kind(number));
        kinds.iter().chain(&removed).any(|&kind| self.tokens.bracket(kind) != Bracket::No)
    }

    /// The kinds that could be put after the prefix: punctuation, then `=`, then those that are no literal,
    /// and then the rest.
    pub fn insertable(&mut self, prefix: ConfigSet) -> Vec<u16> {
        let (expected, mut kinds) = (self.recognizer.expected(prefix), Vec::new());
        let Vocabulary { semicolon, equals, punctuation, .. } = &self.vocabulary;
        let first = punctuation.iter().chain(semicolon).chain(equals);
        let open = expected.iter().filter(|&&kind| self.tables.literal(kind).is_none());
        for &kind in first.filter(|kind| expected.contains(kind)).chain(open).chain(&expected) {
            if kind != u16::EOF && kinds.len() < MOST_KINDS && !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        kinds
    }

    #[inline]
    pub fn end(&self) -> usize {
        self.first + self.pieces.len()
    }

    #[inline]
    pub fn piece(&self, index: usize) -> Piece {
        self.pieces[index - self.first]
    }

    /// The state after all pieces.
    pub fn prefix(&self) -> ConfigSet {
        self.snapshots[self.snapshots.len() - 1].1
    }

    pub fn is_complete(&self) -> bool {
        self.pieces.back().is_some_and(|last| last.kind == u16::EOF)
    }

    /// The number of the first token that an edit may touch.
    pub fn editable(&self) -> usize {
        self.next - (self.end() - self.floor)
    }

    /// The index of the piece for a token that an edit may touch.
    pub fn index_of(&self, number: usize) -> usize {
        self.end() - (self.next - number)
    }

    /// Whether the machine would pass an edit on its way to this index.
    pub fn is_edited_before(&self, index: usize) -> bool {
        let is_as_written = |at: usize| {
            let Piece { number, origin, .. } = self.piece(at);
            origin == Origin::Text && number == self.unread + (at - self.read)
        };
        self.last_edit > self.read && !(self.read..index.min(self.end())).all(is_as_written)
    }

    /// The machine passes its next piece.
    #[inline]
    pub fn pass(&mut self) -> Piece {
        let piece = self.piece(self.read);
        debug_assert!(self.unread <= piece.number, "the machine goes back in the text");
        self.read += 1;
        self.unread = piece.number + usize::from(piece.origin != Origin::Inserted);
        piece
    }

    /// Lets in some more tokens. Tells whether all of them fitted.
    pub fn extend(&mut self) -> bool {
        let snapshots = self.snapshots.iter_mut().map(|(_, prefix)| prefix);
        self.recognizer.collect_garbage(snapshots.chain(&mut self.error_states));
        // Errors often come close together, so the batches start small.
        self.extend_to(self.next + (self.end() - self.floor).clamp(4, BATCH))
    }

    /// The same, with the tokens before this number.
    pub fn extend_to(&mut self, number: usize) -> bool {
        let (prefix, read) = self.read_text(self.prefix(), self.next, number);
        let as_piece = |&Terminal { kind, number }: &Terminal| Piece {
            number,
            covered: 0,
            kind,
            origin: Origin::Text,
        };
        self.pieces.extend(self.terminals[..read].iter().map(as_piece));
        self.next += read;
        self.add_snapshot(prefix);
        read == self.terminals.len()
    }

    /// Reads the tokens with these numbers, up to the end of input. Gives how many of them fit.
    pub fn read_text(&mut self, prefix: ConfigSet, from: usize, to: usize) -> (ConfigSet, usize) {
        self.terminals.clear();
        for number in from..to {
            let kind = self.tokens.kind(number);
            self.terminals.push(Terminal { kind, number });
            if kind == u16::EOF {
                break;
            }
        }
        self.recognizer.read_all(prefix, &self.terminals)
    }

    /// The state before a piece that the machine has not passed.
    pub fn prefix_at(&mut self, index: usize) -> ConfigSet {
        let snapshot = self.snapshots.partition_point(|&(at, _)| at <= index) - 1;
        let (from, prefix) = self.snapshots[snapshot];
        self.load(from, index);
        self.recognizer.read_all(prefix, &self.terminals).0
    }

    /// The state before a token that an edit may touch.
    pub fn prefix_before(&mut self, number: usize) -> ConfigSet {
        self.prefix_at(self.index_of(number))
    }

    /// Makes an edit, and takes back the pieces after it. Those of its kinds that do not fit are dropped.
    pub fn apply(&mut self, Edit { from, to, kinds }: &Edit) {
        debug_assert!(self.editable() <= *from && *from <= self.next && from <= to);
        let (index, mut prefix) = (self.index_of(*from), self.prefix());
        if *from < self.next {
            prefix = self.prefix_at(index);
            self.pieces.truncate(index - self.first);
            self.snapshots.truncate(self.snapshots.partition_point(|&(at, _)| at <= index));
        }
        let mut piece = Piece { number: *to, covered: 0, kind: 0, origin: Origin::Inserted };
        piece.covered = u32::try_from(to - from).unwrap_or(u32::MAX);
        if *to == from + 1 && kinds[..] == [self.tokens.kind(*from)] {
            (piece.number, piece.origin) = (*from, Origin::Overruled);
        }
        for &kind in kinds {
            let Some(longer) = self.recognizer.read(prefix, kind) else { break };
            self.pieces.push_back(Piece { kind, ..piece });
            prefix = longer;
        }
        self.add_snapshot(prefix);
        (self.next, self.floor, self.last_edit) = (*to, self.end(), self.end());
        debug_assert!(self.is_consistent());
    }

    /// Lets in a kind and then the next token, if both fit and the input goes on.
    pub fn insert(&mut self, kind: u16) -> bool {
        let inserted = Piece { number: self.next, covered: 0, kind, origin: Origin::Inserted };
        let next = Piece { kind: self.tokens.kind(self.next), origin: Origin::Text, ..inserted };
        let (prefix, read) =
            self.recognizer.read_all(self.prefix(), &[inserted.terminal(), next.terminal()]);
        if read < 2 || next.kind == u16::EOF {
            return false;
        }
        self.pieces.push_back(inserted);
        (self.next, self.floor, self.last_edit) = (self.next + 1, self.end(), self.end());
        self.pieces.push_back(next);
        self.add_snapshot(prefix);
        true
    }

    /// Takes back all that the machine has not passed, and goes on from this state of it.
    pub fn restart(&mut self, prefix: ConfigSet) {
        self.pieces.truncate(self.read - self.first);
        self.snapshots.clear();
        self.snapshots.push_back((self.read, prefix));
        (self.floor, self.next) = (self.read, self.unread);
    }

    /// Keeps those pieces, if they fit this state of the machine.
    pub fn rebase(&mut self, prefix: ConfigSet) -> bool {
        self.load(self.read, self.end());
        let (after, read) = self.recognizer.read_all(prefix, &self.terminals);
        if read == self.terminals.len() {
            self.snapshots.clear();
            self.snapshots.push_back((self.read, prefix));
            self.add_snapshot_at(self.read + read, after);
            self.floor = self.floor.max(self.read);
        }
        read == self.terminals.len()
    }

    /// Forgets most of the pieces that the machine has passed.
    pub fn trim(&mut self) {
        let passed = self.snapshots.partition_point(|&(at, _)| at <= self.read);
        drop_first(&mut self.snapshots, passed.saturating_sub(1));
        let first = self.snapshots[0].0.min(self.read).saturating_sub(HISTORY).max(self.first);
        drop_first(&mut self.pieces, first - self.first);
        self.first = first;
        debug_assert!(self.is_consistent());
    }

    /// What the other methods rely on, as far as that is quick to test.
    fn is_consistent(&self) -> bool {
        let (first_snapshot, last_snapshot) =
            (self.snapshots[0].0, self.snapshots[self.snapshots.len() - 1].0);
        let is_as_written = |index: usize| {
            let Piece { number, origin, .. } = self.piece(index);
            origin == Origin::Text && number + (self.end() - index) == self.next
        };
        self.first <= first_snapshot
            && first_snapshot <= self.read
            && self.read.max(self.floor) <= self.end()
            && last_snapshot == self.end()
            && (self.floor.max(self.first)..self.end()).rev().take(BATCH).all(is_as_written)
    }

    /// What a predicate had better say of this piece, if it matters.
    pub fn best_answer(&mut self, index: usize, predicate: u32) -> Option<bool> {
        let trial = self.recognizer.begin_trial();
        let prefix = self.prefix_at(index);
        self.load(index, self.end().min(index + 2 * BATCH));
        self.terminals[0].number = Terminal::SUPPOSED;
        let [if_true, if_false] = [true, false].map(|holds| {
            self.recognizer.answers.note(Terminal::SUPPOSED, predicate, holds);
            let (_, read) = self.recognizer.read_all(prefix, &self.terminals);
            self.recognizer.answers.forget_last();
            read
        });
        self.recognizer.end_trial(trial, false);
        (if_true != if_false).then_some(if_true > if_false)
    }

    fn load(&mut self, from: usize, to: usize) {
        self.terminals.clear();
        let pieces = self.pieces.range(from - self.first..to - self.first);
        self.terminals.extend(pieces.map(|piece| piece.terminal()));
    }

    fn add_snapshot(&mut self, prefix: ConfigSet) {
        self.add_snapshot_at(self.end(), prefix);
    }

    fn add_snapshot_at(&mut self, index: usize, prefix: ConfigSet) {
        match self.snapshots.back_mut() {
            Some(last) if last.0 == index => last.1 = prefix,
            _ => self.snapshots.push_back((index, prefix)),
        }
    }
}

/// `drain` would be much more code for each user to compile.
fn drop_first<T>(items: &mut VecDeque<T>, count: usize) {
    for _ in 0..count {
        items.pop_front();
    }
}

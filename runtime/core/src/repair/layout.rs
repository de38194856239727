//! Finds where a bracket went missing, by the first place at which indentation and nesting disagree.
//! These are only guesses, which still have to parse.

use super::stream::{Edit, Origin, Stream};
use super::tokens::Bracket;
use crate::token::Kind;
use crate::tuning::{LAYOUT_DISTANCE, MOST_LAYOUT_GUESSES};
use alloc::vec;
use alloc::vec::Vec;

struct Open {
    pair: u16,
    kind: u16,
    /// That of its line.
    indent: usize,
    /// Whether a closing bracket has been guessed for it.
    is_suspect: bool,
}

#[derive(Default)]
struct Walk {
    open: Vec<Open>,
    /// The lines so far that no later one is left of, each with its indent and the first token after it.
    lines: Vec<(usize, Option<usize>)>,
    /// For brackets that have stayed open, the earliest first.
    unclosed: Vec<Edit>,
    /// For brackets that close one from further out, the latest last.
    unopened: Vec<Edit>,
    is_indented: bool,
}

/// The guesses for an error at the stream's next token, and the number of pieces that were looked at.
pub fn guesses(stream: &mut Stream) -> (Vec<Edit>, usize) {
    let from = stream.floor.saturating_sub(LAYOUT_DISTANCE).max(stream.read);
    let mut walk = Walk::default();
    for index in from..=stream.end() {
        let piece = (index < stream.end()).then(|| stream.piece(index));
        let number = piece.map_or(stream.next, |piece| piece.number);
        let found = stream.tokens.kind(number);
        let bracket = stream.tokens.bracket(piece.map_or(found, |piece| piece.kind));
        if piece.is_none_or(|piece| piece.origin != Origin::Inserted) {
            let is_outermost = index == from || found == u16::EOF;
            let indent = stream.tokens.indent(number).or(is_outermost.then_some(0));
            if let Some(indent) = indent {
                walk.line(number, indent, bracket);
            }
        }
        // Layout tokens come of the indentation, and cannot disagree with it.
        let piece = piece.filter(|piece| {
            stream.tables.literal(piece.kind).is_some() || !stream.tokens.is_blank(number)
        });
        if let Some(piece) = piece {
            let is_brace =
                piece.origin == Origin::Text && stream.tables.literal(piece.kind) == Some("{");
            let heading = is_brace.then(|| stream.tokens.heading_of(number)).flatten();
            walk.nest(piece.kind, bracket, heading.and_then(|it| stream.tokens.indent(it)));
        }
    }
    let editable = stream.editable();
    let is_allowed = |edit: &Edit| walk.is_indented && edit.from >= editable;
    let unclosed = walk.unclosed.into_iter().filter(is_allowed).take(MOST_LAYOUT_GUESSES);
    let unopened = walk.unopened.into_iter().rev().filter(is_allowed).take(MOST_LAYOUT_GUESSES);
    (unclosed.chain(unopened).collect(), stream.end() - from)
}

impl Walk {
    /// A line starts with this token.
    fn line(&mut self, number: usize, indent: usize, bracket: Bracket) {
        self.is_indented |= indent > 0;
        if let Some(line) = self.lines.last_mut() {
            line.1 = Some(number);
        }
        while self.lines.pop_if(|line| line.0 > indent).is_some() {}
        let peer = self.lines.pop_if(|line| line.0 == indent).and_then(|line| line.1);
        self.lines.push((indent, None));

        let innermost = self.open.last_mut();
        let closes = innermost.as_ref().filter(|open| bracket == Bracket::Closes(open.pair));
        if let Some(open) = closes.filter(|open| indent > open.indent) {
            self.unopened.push(Edit { from: number, to: number + 1, kinds: Vec::new() });
            self.unopened.extend(peer.map(|at| Edit { from: at, to: at, kinds: vec![open.kind] }));
        } else if let (least, Some(open)) = (indent + usize::from(closes.is_some()), innermost)
            && least <= open.indent
            // A line such as `else` keeps its bracket open, so a later one that is further left counts too.
            && (!core::mem::replace(&mut open.is_suspect, true) || peer != Some(number))
        {
            self.unclosed.push(Edit { from: number, to: number, kinds: vec![open.pair] });
        }
    }

    /// `heading` is the indent of an earlier line that the bracket belongs to.
    fn nest(&mut self, kind: u16, bracket: Bracket, heading: Option<usize>) {
        match bracket {
            Bracket::Opens(pair) => {
                let indent = heading.or(self.lines.last().map(|line| line.0)).unwrap_or(0);
                self.open.push(Open { pair, kind, indent, is_suspect: false });
            }
            Bracket::Closes(_) => {
                self.open.pop();
                if self.open.is_empty() {
                    self.unclosed.clear();
                }
            }
            Bracket::No => {}
        }
    }
}

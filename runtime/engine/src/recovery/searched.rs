//! The tree of a broken text, for a grammar that searches and has no predicates.
//!
//! The machine would search a stretch at a time, and keep all rivals at each pause. One search of the
//! repaired tokens gives the same tree several times as fast.

use super::placing::place_piece;
use crate::repair::{Origin, Piece, Stream};
use crate::search::{Parse, Position};
use crate::token::Kind;
use crate::tree::{Builder, searched};
use alloc::vec::Vec;

/// [`build`], which only a grammar that searches links.
pub type BuildTree = fn(&mut Stream, usize) -> Option<Builder>;

/// The tree of the stream's pieces and all the text after them, if that is valid and keeps to the limits.
/// If not, the stream stays as it is.
pub fn build(stream: &mut Stream, entry: usize) -> Option<Builder> {
    let (tables, mut positions) = (stream.tables, Vec::new());
    loop {
        let kind = piece(stream, positions.len()).kind;
        positions.push(Position::new(kind));
        if kind == u16::EOF {
            break;
        }
    }
    let count = positions.len();
    let mut parse = Parse::of(tables, entry, positions)?;
    if !parse.is_within(tables.max_depth) {
        return None;
    }
    let (mut builder, mut index) = (Builder::with_room(2 * count, 4 * count), 0);
    searched::follow(tables, &mut parse, &mut builder, |builder, wanted| {
        let piece = piece(stream, index);
        place_piece(stream, piece, wanted, builder);
        index += 1;
    });
    Some(builder)
}

#[inline]
fn piece(stream: &mut Stream, index: usize) -> Piece {
    let Some(beyond) = index.checked_sub(stream.end()) else { return stream.piece(index) };
    let number = stream.next + beyond;
    Piece { number, covered: 0, kind: stream.tokens.kind(number), origin: Origin::Text }
}

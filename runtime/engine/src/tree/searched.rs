//! The tree of valid tokens, for a grammar that searches: built from the scripts of the first parse.

use super::builder::Builder;
use crate::machine::Reduction;
use crate::search::{Depth, Parse, Position, TreeStep};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::{Kind, Lexer, Token};
use alloc::vec::Vec;

/// A token, or skipped text.
#[derive(Clone, Copy)]
struct Piece {
    start: u32,
    kind: u16,
    is_skipped: bool,
}

/// For grammars without predicates. `None` if the text is not valid, or passes a limit.
#[inline(never)]
pub fn build<'t, 'input>(
    tables: &'t Tables<'t>,
    entry: usize,
    lexer: &mut impl Lexer<'input>,
) -> Option<Builder> {
    let room = (lexer.source().bytes().len() / 4).min(1 << 24);
    let (mut pieces, mut positions) = (Vec::with_capacity(room), Vec::with_capacity(room));
    loop {
        let piece = |Token { kind, start, .. }, is_skipped| Piece {
            start: start as u32,
            kind: Kind::index(kind),
            is_skipped,
        };
        let token = piece(lexer.next_token(|skipped| pieces.push(piece(skipped, true))), false);
        pieces.push(token);
        positions.push(Position::new(token.kind));
        if token.kind == u16::EOF {
            return of_valid_text(tables, Parse::of(tables, entry, positions)?, &pieces);
        }
    }
}

fn of_valid_text(tables: &Tables, mut parse: Parse, pieces: &[Piece]) -> Option<Builder> {
    let mut builder = Builder::with_room(pieces.len(), 2 * pieces.len());
    let mut pieces = pieces.iter();
    let mut next_token = |builder: &mut Builder| loop {
        match pieces.next() {
            Some(piece) if piece.is_skipped => builder.leaf(piece.kind, piece.start as usize),
            token => return token.copied(),
        }
    };
    let mut next = next_token(&mut builder);
    let is_within = follow(tables, &mut parse, &mut builder, |builder, wanted| {
        if let Some(Piece { start, kind, .. }) = next {
            builder.token(tables.as_chosen(Token { kind, start: start as usize, end: 0 }, wanted));
            next = next_token(builder);
        }
    });
    is_within.then_some(builder)
}

/// Carries out the scripts. `shift` adds the next token, which is read for the given kind. Tells whether the
/// parse keeps to `max_depth`.
#[inline]
pub fn follow(
    tables: &Tables,
    parse: &mut Parse,
    builder: &mut Builder,
    mut shift: impl FnMut(&mut Builder, u16),
) -> bool {
    let ((scripts, path), mut depth) = (parse.scripts(), Depth::new(tables.max_depth));
    for script in path.iter().rev().map(|&id| scripts.get(id)) {
        if !depth.follow(script) {
            return false;
        }
        for &step in scripts.steps(script) {
            match step {
                TreeStep::Join { inputs, chain } => {
                    builder.join_top(inputs as usize, scripts.chain(chain))
                }
                TreeStep::Tag { marker, inputs } => {
                    builder.tag_top(&tables.tags[marker as usize][..inputs as usize]);
                }
                TreeStep::Delayed { marker, inputs, slots_above } => {
                    let on_top = Reduction::on_top(marker, inputs.into());
                    builder.reduce(Reduction { slots_above: slots_above.into(), ..on_top }, tables);
                }
            }
        }
        if let Some(wanted) = script.token {
            shift(builder, wanted);
        }
    }
    true
}

//! Puts the text in the tree as the machine passes it. Each token and each piece of skipped text goes in
//! once and in order, so the tree holds every byte.

use crate::repair::{Origin, Piece, Stream, TokenBuffer};
use crate::token::{Kind, Token};
use crate::tree::Builder;

/// Places a piece that was read for `wanted`.
#[inline]
pub fn place_piece(stream: &mut Stream, piece: Piece, wanted: u16, builder: &mut Builder) {
    if piece.origin == Origin::Inserted {
        return builder.hole();
    }
    let kind = stream.tables.as_chosen(stream.tokens.at(piece.number), wanted).kind;
    place(&mut stream.tokens, piece.number, kind, builder);
}

/// Places the text up to the token with this number, and that token as `kind`. The tokens that were left
/// out of the parse become an invalid node.
#[inline]
fn place(tokens: &mut TokenBuffer, number: usize, kind: u16, builder: &mut Builder) {
    debug_assert!(tokens.passed() <= number, "a token is placed twice");
    if tokens.passed() < number {
        place_left_out(tokens, number, builder);
    }
    let token = tokens.at(number);
    builder.skipped_before(token.start, &mut tokens.skipped);
    builder.token(Token { kind, ..token });
    if token.kind != u16::EOF {
        tokens.pass();
    }
}

/// Leaves out all that is not in the tree yet.
pub fn place_rest(tokens: &mut TokenBuffer, builder: &mut Builder) {
    place_left_out(tokens, usize::MAX, builder);
    place(tokens, tokens.passed(), u16::EOF, builder);
}

/// Skipped text at the ends of the node stays outside it.
fn place_left_out(tokens: &mut TokenBuffer, number: usize, builder: &mut Builder) {
    let mut first = None;
    while tokens.passed() < number
        && let token = tokens.at(tokens.passed())
        && token.kind != u16::EOF
    {
        builder.skipped_before(token.start, &mut tokens.skipped);
        first.get_or_insert(builder.position());
        builder.leaf(token.kind, token.start);
        tokens.pass();
    }
    if let Some(first) = first {
        builder.invalid(first..builder.position());
    }
}

//! The tokens ahead of a careful parse, which recovery may edit.

use crate::Span;
use crate::machine::Host;
use crate::token::{Flaw, Kind, Token};
use crate::tree::Builder;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub struct Piece {
    pub token: Token<u16>,
    /// How many tokens of the text come before it.
    pub number: usize,
    /// Whether recovery made it up.
    pub is_inserted: bool,
}

impl Piece {
    pub fn is_end(self) -> bool {
        self.token.kind == u16::EOF
    }
}

pub struct Stream<'h> {
    pub host: &'h mut dyn Host,
    pub ahead: VecDeque<Piece>,
    lexed: usize,
    /// Why each invalid token ahead is one, under its number.
    flaws: VecDeque<(usize, Flaw)>,
    /// For a tree: all that has been lexed and is not in it yet.
    unplaced: Option<VecDeque<Unplaced>>,
    /// How many of the tokens that the parser sees are in the tree.
    placed: usize,
}

/// Small, since recovery may leave out nearly all of a text.
#[derive(Clone, Copy)]
struct Unplaced {
    start: u32,
    kind: u16,
    is_skipped: bool,
}

impl Unplaced {
    fn new(token: Token<u16>, is_skipped: bool) -> Self {
        Self { start: token.start as u32, kind: token.kind, is_skipped }
    }
}

impl<'h> Stream<'h> {
    pub fn new(host: &'h mut dyn Host, for_tree: bool) -> Self {
        Self {
            host,
            ahead: VecDeque::new(),
            lexed: 0,
            placed: 0,
            flaws: VecDeque::new(),
            unplaced: for_tree.then(VecDeque::new),
        }
    }

    pub fn at(&mut self, offset: usize) -> Piece {
        while self.ahead.len() <= offset {
            let unplaced = &mut self.unplaced;
            let token = self.host.next_token(&mut |skipped| {
                unplaced.iter_mut().for_each(|all| all.push_back(Unplaced::new(skipped, true)))
            });
            unplaced.iter_mut().for_each(|all| all.push_back(Unplaced::new(token, false)));
            if token.kind == u16::INVALID {
                let oldest = self.ahead.front().map_or(self.lexed, |piece| piece.number);
                while self.flaws.front().is_some_and(|(number, _)| *number < oldest) {
                    self.flaws.pop_front();
                }
                self.flaws.push_back((self.lexed, self.host.flaw()));
            }
            self.ahead.push_back(Piece { token, number: self.lexed, is_inserted: false });
            self.lexed += usize::from(token.kind != u16::EOF);
        }
        self.ahead[offset]
    }

    /// The kinds of the next `count` tokens.
    pub fn kinds(&mut self, count: usize) -> Vec<u16> {
        (0..count).map(|offset| self.at(offset).token.kind).collect()
    }

    pub fn flaw(&self, piece: Piece) -> Option<Flaw> {
        self.flaws
            .iter()
            .find(|(number, _)| *number == piece.number && !piece.is_inserted)
            .map(|(_, flaw)| flaw.clone())
    }

    /// Makes up a token. It has no text unless it is given a span.
    pub fn insert(&mut self, offset: usize, kind: u16, span: Option<Span>) {
        let next = self.at(offset);
        let Span { start, end } =
            span.unwrap_or(Span { start: next.token.start, end: next.token.start });
        self.ahead.insert(
            offset,
            Piece { token: Token { kind, start, end }, number: next.number, is_inserted: true },
        );
    }

    /// Leaves a token out, unless it is the end of input.
    pub fn remove(&mut self, offset: usize) {
        if !self.at(offset).is_end() {
            self.ahead.remove(offset);
        }
    }

    /// Puts all text up to this token in the tree, and the token itself. What was left out of the parse
    /// becomes an invalid node.
    pub fn place(&mut self, piece: Piece, builder: &mut Builder) {
        // Where that node starts and ends. Skipped text at its ends stays outside it.
        let mut left_out: Option<(usize, usize)> = None;
        while let Some(Unplaced { start, kind, is_skipped }) =
            self.unplaced.as_mut().and_then(VecDeque::pop_front)
        {
            if !is_skipped {
                self.placed += 1;
                if self.placed > piece.number {
                    break;
                }
                left_out = Some((
                    left_out.map_or(builder.position(), |(first, _)| first),
                    builder.position() + 1,
                ));
            }
            builder.leaf(kind, start as usize);
        }
        left_out.into_iter().for_each(|(first, end)| builder.invalid(first..end));
        builder.token(piece.token);
    }
}

//! The tokens of the text by number, lexed as they are asked for, with their brackets matched.

use crate::machine::Host;
use crate::source::Source;
use crate::tables::Tables;
use crate::token::{Flaw, Kind, Token};
use crate::tree::{Builder, Skipped, brief};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// How far recovery looks ahead of an error, and back from it, in tokens.
pub const SIGHT: usize = 32_768;
/// A closing bracket may end so many open ones of other kinds.
const MOST_UNCLOSED: usize = 2;

/// What a kind of token is to a pair, which is named by its closing kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    No,
    Opens(u16),
    Closes(u16),
}

#[derive(Clone, Copy)]
struct Lexed {
    start: usize,
    end: usize,
    kind: u16,
    /// How far away the other bracket of its pair is, or 0.
    partner: u32,
}

pub struct Text<'h> {
    pub host: &'h mut dyn Host,
    pub source: Source<'h>,
    tokens: VecDeque<Lexed>,
    /// The number of the first of them.
    first: usize,
    brackets: Vec<Bracket>,
    /// The number and the pair of each bracket that is open after the last token.
    open: Vec<(usize, u16)>,
    /// Why each invalid token is one, where there is more to say than that.
    flaws: VecDeque<(usize, Flaw)>,
    /// Only for a tree.
    skipped: Option<Skipped>,
}

impl<'h> Text<'h> {
    pub fn new(
        tables: &Tables,
        host: &'h mut dyn Host,
        source: Source<'h>,
        for_tree: bool,
    ) -> Self {
        let mut brackets = alloc::vec![Bracket::No; tables.names.len()];
        for &(opener, closer) in tables.pairs {
            brackets[usize::from(opener)] = Bracket::Opens(closer);
            brackets[usize::from(closer)] = Bracket::Closes(closer);
        }
        for &(form, plain) in tables.adjacent {
            brackets[usize::from(form)] = brackets[usize::from(plain)];
        }
        let (tokens, open, flaws) = Default::default();
        let skipped = for_tree.then(VecDeque::new);
        Self { host, source, tokens, first: 0, brackets, open, flaws, skipped }
    }

    /// Past the end of input, that is given again.
    #[inline]
    pub fn at(&mut self, number: usize) -> Token<u16> {
        let Lexed { kind, start, end, .. } = match self.tokens.get(number - self.first) {
            Some(&token) => token,
            None => self.lex_up_to(number),
        };
        Token { kind, start, end }
    }

    #[inline]
    pub fn kind(&mut self, number: usize) -> u16 {
        self.at(number).kind
    }

    pub fn spelling(&mut self, number: usize) -> &'h [u8] {
        self.source.bytes().get(self.at(number).span().range()).unwrap_or_default()
    }

    /// Whether there is a line break between this token and the one before.
    pub fn starts_line(&mut self, number: usize) -> bool {
        let gap = self.at(number - 1).end..self.at(number).start;
        self.source.bytes().get(gap).is_some_and(|gap| gap.contains(&b'\n'))
    }

    pub fn bracket(&self, kind: u16) -> Bracket {
        self.brackets[usize::from(kind)]
    }

    pub fn flaw(&mut self, number: usize) -> Option<Flaw> {
        let is_invalid = self.kind(number) == u16::INVALID;
        let found = self.flaws.binary_search_by_key(&number, |&(number, _)| number);
        is_invalid.then(|| found.map_or(Flaw::NoToken, |at| self.flaws[at].1.clone()))
    }

    /// The bracket that closes this token, if one in sight does.
    pub fn closer_of(&mut self, number: usize) -> Option<usize> {
        let kind = self.kind(number);
        let Bracket::Opens(_) = self.bracket(kind) else { return None };
        self.lex_while_open(number, number + SIGHT);
        self.partner(number).map(|distance| number + distance)
    }

    /// The bracket that this token closes.
    pub fn opener_of(&mut self, number: usize) -> Option<usize> {
        let kind = self.kind(number);
        let Bracket::Closes(_) = self.bracket(kind) else { return None };
        self.partner(number).map(|distance| number - distance)
    }

    /// The pair of the last bracket before this token that the text never closes.
    pub fn left_open(&mut self, number: usize) -> Option<u16> {
        let &(outermost, _) = self.open.first()?;
        self.lex_while_open(outermost, number + SIGHT);
        let before = self.open.partition_point(|&(opener, _)| opener < number);
        self.open[..before].last().filter(|_| self.has_ended()).map(|&(_, pair)| pair)
    }

    /// Puts the text up to this token in the tree, and the token as `kind`. Those that were left out of the
    /// parse become an invalid node.
    #[inline]
    pub fn place(&mut self, number: usize, kind: u16, builder: &mut Builder) {
        if self.first < number {
            self.place_left_out(number, builder);
        }
        let token = self.at(number);
        self.place_skipped(token.start, builder);
        builder.token(Token { kind, ..token });
        if token.kind != u16::EOF {
            self.forget_first();
        }
    }

    /// Leaves out all that is not in the tree yet.
    pub fn place_rest(&mut self, builder: &mut Builder) {
        self.place_left_out(usize::MAX, builder);
        self.place(self.first, u16::EOF, builder);
    }

    /// Skipped text at the ends of the node stays outside it.
    fn place_left_out(&mut self, number: usize, builder: &mut Builder) {
        let mut first = None;
        while self.first < number
            && let token = self.at(self.first)
            && token.kind != u16::EOF
        {
            self.place_skipped(token.start, builder);
            first.get_or_insert(builder.position());
            builder.leaf(token.kind, token.start);
            self.forget_first();
        }
        while self.flaws.front().is_some_and(|&(flawed, _)| flawed < number) {
            self.flaws.pop_front();
        }
        first.into_iter().for_each(|first| builder.invalid(first..builder.position()));
    }

    #[inline]
    fn place_skipped(&mut self, before: usize, builder: &mut Builder) {
        self.skipped.iter_mut().for_each(|skipped| builder.skipped_before(before, skipped));
    }

    #[inline]
    fn forget_first(&mut self) {
        self.tokens.pop_front();
        self.first += 1;
    }

    fn partner(&self, number: usize) -> Option<usize> {
        let token = self.tokens.get(number - self.first)?;
        Some(token.partner as usize).filter(|&distance| distance > 0)
    }

    fn has_ended(&self) -> bool {
        self.tokens.back().is_some_and(|last| last.kind == u16::EOF)
    }

    fn lex_while_open(&mut self, opener: usize, limit: usize) {
        let Ok(depth) = self.open.binary_search_by_key(&opener, |&(number, _)| number) else {
            return;
        };
        while self.open.len() > depth && self.first + self.tokens.len() < limit && !self.has_ended()
        {
            self.lex();
        }
    }

    fn lex_up_to(&mut self, number: usize) -> Lexed {
        while self.first + self.tokens.len() <= number && !self.has_ended() {
            self.lex();
        }
        self.tokens[self.tokens.len() - 1]
    }

    #[inline]
    fn lex(&mut self) {
        let (number, all) = (self.first + self.tokens.len(), &mut self.skipped);
        let Token { kind, start, end } = self.host.next_token(&mut |skipped| {
            all.iter_mut().for_each(|all| all.push_back(brief(skipped)));
        });
        let mut partner = 0;
        match self.bracket(kind) {
            Bracket::Opens(pair) => self.open.push((number, pair)),
            Bracket::Closes(pair) => partner = self.close(number, pair).unwrap_or(0),
            Bracket::No if kind == u16::INVALID => {
                let flaw = Some(self.host.flaw()).filter(|flaw| *flaw != Flaw::NoToken);
                self.flaws.extend(flaw.map(|flaw| (number, flaw)));
            }
            Bracket::No => {}
        }
        self.tokens.push_back(Lexed { start, end, kind, partner });
    }

    /// Gives the distance to the bracket that it closes.
    fn close(&mut self, number: usize, pair: u16) -> Option<u32> {
        let above = self.open.iter().rev().take(MOST_UNCLOSED + 1).position(|it| it.1 == pair)?;
        let depth = self.open.len() - 1 - above;
        let (opener, _) = self.open[depth];
        self.open.truncate(depth);
        let distance = u32::try_from(number - opener).ok()?;
        if let Some(at) = opener.checked_sub(self.first) {
            self.tokens[at].partner = distance;
        }
        Some(distance)
    }
}

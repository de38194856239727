//! The tokens of the text by number, lexed as they are asked for, with their brackets matched.

use crate::machine::Host;
use crate::tables::Tables;
use crate::token::{Flaw, Kind, Token};
use crate::tuning::{HISTORY, LONGEST_LINE, MOST_UNCLOSED, WINDOW};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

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

pub struct TokenBuffer<'h> {
    pub host: &'h mut dyn Host,
    pub source: &'h [u8],
    tokens: VecDeque<Lexed>,
    /// The number of the first of them.
    first: usize,
    /// The tokens before this number are in the tree. The last [`HISTORY`] of them are still kept.
    passed: usize,
    brackets: Vec<Bracket>,
    /// The number and the pair of each bracket that is open after the last token.
    open: Vec<(usize, u16)>,
    /// The number of the last closing bracket that did not match the innermost open one.
    last_mismatch: Option<usize>,
    /// Why each invalid token is one, where there is more to say than that.
    flaws: VecDeque<(usize, Flaw)>,
    /// The start and the kind of each piece of skipped text that is not in the tree yet.
    pub skipped: VecDeque<(u32, u16)>,
    pub keeps_skipped: bool,
}

impl<'h> TokenBuffer<'h> {
    /// `first` is the number of the token that the host gives next.
    pub fn new(tables: &Tables, host: &'h mut dyn Host, source: &'h [u8], first: usize) -> Self {
        let mut brackets = alloc::vec![Bracket::No; tables.names.len()];
        for &(opener, closer) in tables.pairs {
            brackets[usize::from(opener)] = Bracket::Opens(closer);
            brackets[usize::from(closer)] = Bracket::Closes(closer);
        }
        for &(form, plain) in tables.adjacent {
            brackets[usize::from(form)] = brackets[usize::from(plain)];
        }
        let (tokens, open, last_mismatch, flaws, skipped, keeps_skipped) = Default::default();
        let passed = first;
        Self {
            host,
            source,
            tokens,
            first,
            passed,
            brackets,
            open,
            last_mismatch,
            flaws,
            skipped,
            keeps_skipped,
        }
    }

    /// The number of the first token that is still kept.
    #[must_use]
    pub fn first(&self) -> usize {
        self.first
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
        self.source.get(self.at(number).span().range()).unwrap_or_default()
    }

    /// The width of the blanks before this token, if it is the first on its line. A layout token never is.
    pub fn indent(&mut self, number: usize) -> Option<usize> {
        let before = self.source.get(..self.at(number).start)?;
        let blanks = before.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let (rest, blanks) = before.split_at(before.len() - blanks);
        let is_first = matches!(rest, [] | [.., b'\n']) && !self.is_blank(number);
        let wider =
            |width: usize, &byte: &u8| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 };
        is_first.then(|| blanks.iter().fold(0, wider))
    }

    /// The first token on the line of this one. All between two brackets counts as on the line of the first.
    fn line_start(&mut self, mut number: usize) -> Option<usize> {
        for _ in 0..LONGEST_LINE {
            number = self.opener_of(number).filter(|&it| it >= self.first).unwrap_or(number);
            if self.indent(number).is_some() {
                return Some(number);
            }
            number = number.checked_sub(1).filter(|&it| it >= self.first)?;
        }
        None
    }

    /// For a bracket that ends a heading of several lines: the first token of that heading, under which the
    /// bracket should close. Such a bracket's own line is indented no less than the next one.
    pub fn heading_of(&mut self, opener: usize) -> Option<usize> {
        let (inside, mut line) = (self.indent(opener + 1)?, self.line_start(opener)?);
        while self.indent(line)? >= inside {
            let last = line.checked_sub(1).filter(|&it| it >= self.first)?;
            if matches!(self.spelling(last), b";" | b"{" | b"}") {
                return None;
            }
            line = self.line_start(last)?;
        }
        let own = self.line_start(opener)?;
        (line < own && !matches!(self.spelling(own - 1), b":")).then_some(line)
    }

    /// Whether there is nothing to see of it, as of a line's end, an indent or the end of input.
    pub fn is_blank(&mut self, number: usize) -> bool {
        self.spelling(number).iter().all(u8::is_ascii_whitespace)
    }

    #[must_use]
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
        self.lex_while_open(number, number + WINDOW);
        self.partner(number).map(|distance| number + distance)
    }

    /// The bracket that this token closes.
    pub fn opener_of(&mut self, number: usize) -> Option<usize> {
        let kind = self.kind(number);
        let Bracket::Closes(_) = self.bracket(kind) else { return None };
        self.partner(number).map(|distance| number - distance)
    }

    /// Whether all brackets match, as far as can be seen from this token.
    pub fn is_balanced_from(&mut self, number: usize) -> bool {
        self.at(number + WINDOW);
        self.last_mismatch.is_none_or(|at| at < number)
            && (self.open.is_empty() || !self.has_ended())
    }

    /// The pair of the last bracket before this token that the text never closes.
    pub fn left_open(&mut self, number: usize) -> Option<u16> {
        let &(outermost, _) = self.open.first()?;
        self.lex_while_open(outermost, number + WINDOW);
        let before = self.open.partition_point(|&(opener, _)| opener < number);
        self.open[..before].last().filter(|_| self.has_ended()).map(|&(_, pair)| pair)
    }

    /// The number of the first token that is not in the tree.
    #[inline]
    #[must_use]
    pub fn passed(&self) -> usize {
        self.passed
    }

    /// That token is now in the tree.
    #[inline]
    pub fn pass(&mut self) {
        self.passed += 1;
        if self.passed - self.first > HISTORY {
            self.tokens.pop_front();
            self.first += 1;
            if self.flaws.front().is_some_and(|&(flawed, _)| flawed < self.first) {
                self.flaws.pop_front();
            }
        }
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
        let number = self.first + self.tokens.len();
        let Token { kind, start, end } = self.host.next_token(&mut |skipped| {
            if self.keeps_skipped {
                self.skipped.push_back((skipped.start as u32, skipped.kind));
            }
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
        if self.open.last().is_none_or(|innermost| innermost.1 != pair) {
            self.last_mismatch = Some(number);
        }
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

//! Turns line breaks and indentation into NEWLINE, INDENT and DEDENT.
//!
//! Line breaks reach it as skipped text. So it reads one token ahead, and queues that token behind
//! the layout tokens and the skipped text that come before it.

use super::contextual::{Expectation, Layer};
use super::scanner::Modal;
use super::unclosed;
use crate::source::Text;
use crate::token::{Flaw, Kind, Lexer, Token};
use alloc::vec::Vec;
use core::ops::Range;

const NO_SUCH_LEVEL: &str = "this line's indentation matches no enclosing block";
const MIXED: &str = "this line's indentation mixes tabs and spaces differently from its block";

#[derive(Debug)]
pub struct Indentation<'t, K> {
    pub newline: K,
    pub indent: K,
    pub dedent: K,
    /// Opening and closing tokens, between which line breaks mean nothing.
    pub brackets: &'t [(K, K)],
}

pub struct Indented<'input, S: Lexer<'input, Kind: 'static>> {
    scanner: S,
    kinds: &'input Indentation<'input, S::Kind>,
    /// The blanks that start the lines of each open block. Each begins with those of the one before.
    blocks: Vec<&'input [u8]>,
    /// The last indentation that was refused. The lines that repeat it are the same mistake.
    refused: Option<&'input [u8]>,
    open_brackets: usize,
    /// The same, before the token that was read last.
    brackets_before: usize,
    /// Where brackets that are never closed are taken to end, the last first. Only repair asks for any.
    bracket_ends: Vec<usize>,
    /// Whether a token has been read since the last NEWLINE.
    in_line: bool,
    /// The skipped text before the token that was read last.
    gap: Vec<Token<S::Kind>>,
    /// What is yet to be handed out, from the index `next`, and whether each is skipped.
    queue: Vec<(Token<S::Kind>, bool)>,
    next: usize,
    /// Why the first invalid token in the queue is one, if its indentation is the reason.
    refusal: Option<&'static str>,
    flaw: Flaw,
}

impl<'input, S: Lexer<'input, Kind: 'static> + Modal> Indented<'input, S> {
    pub fn new(scanner: S, kinds: &'input Indentation<'input, S::Kind>) -> Self {
        Self {
            scanner,
            kinds,
            blocks: Vec::new(),
            refused: None,
            open_brackets: 0,
            brackets_before: 0,
            bracket_ends: Vec::new(),
            in_line: false,
            gap: Vec::new(),
            queue: Vec::new(),
            next: 0,
            refusal: None,
            flaw: Flaw::NoToken,
        }
    }

    /// Reads the scanner's next token. Gives it if no layout token can come first, as for most. Otherwise it
    /// is queued, with what has not gone to `skipped` yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, skipped: &mut impl FnMut(Token<S::Kind>)) -> Option<Token<S::Kind>> {
        let is_in_pushed_mode = self.scanner.is_in_pushed_mode();
        let is_suspended = self.open_brackets > 0 || is_in_pushed_mode;
        let (text, gap) = (self.scanner.source().bytes(), &mut self.gap);
        let mut is_plain = (is_suspended || self.in_line) && self.bracket_ends.is_empty();
        let token = self.scanner.next_token(|piece| {
            is_plain &=
                is_suspended || text[piece.start..piece.end].iter().all(|&byte| byte != b'\n');
            if is_plain { skipped(piece) } else { gap.push(piece) }
        });
        is_plain &= is_suspended || token.kind != S::Kind::EOF;
        if !is_plain {
            self.refill(token, is_in_pushed_mode);
        }
        self.in_line = token.kind != S::Kind::EOF;
        self.brackets_before = self.open_brackets;
        if self.kinds.brackets.iter().any(|&(open, _)| open == token.kind) {
            self.open_brackets += 1;
        } else if self.kinds.brackets.iter().any(|&(_, close)| close == token.kind) {
            self.open_brackets = self.open_brackets.saturating_sub(1);
        }
        is_plain.then_some(token)
    }

    /// Queues the token, and all that comes before it.
    #[inline(never)]
    fn refill(&mut self, token: Token<S::Kind>, is_in_pushed_mode: bool) {
        self.queue.clear();
        self.next = 0;
        while self.bracket_ends.pop_if(|end| *end <= token.start).is_some() {
            self.open_brackets = self.open_brackets.saturating_sub(1);
        }
        if self.open_brackets == 0 && !is_in_pushed_mode {
            self.lay_out(token);
        }
        self.queue_gap(token.start);
        self.queue.push((token, false));
        self.gap.clear();
    }

    /// Queues the layout tokens before `token`. A dedent stands right after the NEWLINE, so that the
    /// span of a block holds no blank lines at its end, and an indent right before the token.
    fn lay_out(&mut self, token: Token<S::Kind>) {
        let source = self.scanner.source();
        let is_last = token.kind == S::Kind::EOF;
        let mut breaks = self.gap.iter().filter_map(|piece| line_breaks(source, piece));
        let (first, last) = (breaks.next(), breaks.next_back());
        let line_start = last
            .or(first.clone())
            .map_or(source.erased().mark_length(), |(_, line_start)| line_start);
        let mut line_end = token.start;
        if self.in_line {
            let at_end = is_last.then_some(token.start..token.start);
            let Some(newline) = first.map(|(newline, _)| newline).or(at_end) else { return };
            line_end = newline.end;
            self.queue_layout(self.kinds.newline, newline);
        }

        let line =
            source.bytes().get(line_start..token.start).filter(|_| !is_last).unwrap_or_default();
        let blanks = &line[..line.iter().take_while(|byte| b" \t".contains(byte)).count()];
        // A line between two levels stays in the deeper block.
        while self.blocks.last().is_some_and(|&block| block != blanks)
            && self.blocks.iter().nth_back(1).copied().unwrap_or_default().starts_with(blanks)
        {
            self.blocks.pop();
            self.queue_layout(self.kinds.dedent, line_end..line_end);
        }
        let block = self.blocks.last().copied().unwrap_or_default();
        if blanks.len() > block.len() && blanks.starts_with(block) {
            self.blocks.push(blanks);
            self.queue_layout(self.kinds.indent, token.start..token.start);
        } else if blanks != block && self.refused.replace(blanks) != Some(blanks) {
            self.refusal = Some(if block.starts_with(blanks) { NO_SUCH_LEVEL } else { MIXED });
            self.queue_layout(S::Kind::INVALID, token.start..token.start);
        }
    }

    /// Queues a token, which takes its bytes out of the skipped text.
    fn queue_layout(&mut self, kind: S::Kind, Range { start, end }: Range<usize>) {
        self.queue_gap(start);
        self.queue.push((Token { kind, start, end }, false));
    }

    /// Queues the skipped text from the end of the queue up to `end`.
    fn queue_gap(&mut self, end: usize) {
        let start = self.queue.last().map_or(0, |(last, _)| last.end);
        let first = self.gap.partition_point(|piece| piece.end <= start);
        for piece in &self.gap[first..] {
            let (start, end) = (piece.start.max(start), piece.end.min(end));
            if start >= end {
                break;
            }
            self.queue.push((Token { kind: piece.kind, start, end }, true));
        }
    }
}

/// The first line break in the white space at the ends of a piece of skipped text, and the start of the
/// line after the last one. A break inside a comment does not count, nor one after a lone backslash.
fn line_breaks<K>(
    source: &(impl Text + ?Sized),
    piece: &Token<K>,
) -> Option<(Range<usize>, usize)> {
    let text = source.part(piece.start..piece.end);
    let (text, (leading, mut trailing)) = (text.bytes(), text.margins());
    let find = |part: &[u8]| part.iter().position(|&byte| byte == b'\n');
    let rfind = |part: &[u8]| part.iter().rposition(|&byte| byte == b'\n');
    if text.get(leading..trailing) == Some(b"\\") {
        trailing += find(&text[trailing..])? + 1;
    }
    let (head, tail) = (&text[..leading], &text[trailing..]);
    let first = find(head).or_else(|| Some(trailing + find(tail)?))?;
    let last = rfind(tail).map(|at| trailing + at).or_else(|| rfind(head))?;
    let start = first - usize::from(text[..first].ends_with(b"\r"));
    Some((piece.start + start..piece.start + first + 1, piece.start + last + 1))
}

impl<'input, S: Lexer<'input, Kind: 'static> + Modal> Lexer<'input> for Indented<'input, S> {
    type Kind = S::Kind;
    type Text = S::Text;

    #[inline]
    fn source(&self) -> &'input S::Text {
        self.scanner.source()
    }

    fn restart(&self) -> Self {
        Self::new(self.scanner.restart(), self.kinds)
    }

    fn next_token(&mut self, mut skipped: impl FnMut(Token<S::Kind>)) -> Token<S::Kind> {
        let direct = if self.next == self.queue.len() { self.read(&mut skipped) } else { None };
        let token = direct.unwrap_or_else(|| {
            loop {
                let (piece, is_skipped) = self.queue[self.next];
                self.next += 1;
                if !is_skipped {
                    break piece;
                }
                skipped(piece);
            }
        });
        if token.kind == S::Kind::INVALID {
            let refusal = self.refusal.take().map(|message| Flaw::Refused(message.into()));
            self.flaw = refusal.unwrap_or_else(|| self.scanner.flaw());
        }
        token
    }

    fn flaw(&self) -> Flaw {
        self.flaw.clone()
    }

    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        self.scanner.runs_out(start, each)
    }

    fn closing_brackets(&self) -> Option<Self> {
        let bracket_ends = unclosed::ends(&self.scanner, self.kinds.brackets);
        (!bracket_ends.is_empty()).then(|| Self { bracket_ends, ..self.restart() })
    }
}

impl<'input, S: Layer<'input, Kind: 'static> + Modal> Layer<'input> for Indented<'input, S> {
    #[inline]
    fn expectation(&mut self) -> &mut Expectation<'input> {
        self.scanner.expectation()
    }

    /// The layout before the token stands, since it does not depend on what the token is.
    fn retract(&mut self, token: Token<S::Kind>) {
        self.open_brackets = self.brackets_before;
        self.scanner.retract(token);
    }
}

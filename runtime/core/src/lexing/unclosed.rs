//! Guesses where the brackets end that a text never closes, for `#![indentation]`.
//!
//! Line breaks mean nothing inside brackets, so one that stays open takes all layout from the rest of the
//! text, and no edit of tokens can mend that. This runs only on a text that has failed to parse.

use crate::source::Text;
use crate::token::{Kind, Lexer, Token};
use alloc::vec::Vec;

/// For each such bracket, the start of the first token that is outside it. The last comes first.
pub fn ends<'input, L: Lexer<'input>>(lexer: &L, brackets: &[(L::Kind, L::Kind)]) -> Vec<usize> {
    let (never_closed, _) = walk(lexer.restart(), brackets, &[]);
    let (_, mut ends) = walk(lexer.restart(), brackets, &never_closed);
    ends.reverse();
    ends
}

/// Gives the starts of the brackets that are still open at the end of the text, and the offsets at which
/// others are taken to end. Those that start at an offset in `never_closed` end with their statement.
fn walk<'input, L: Lexer<'input>>(
    mut lexer: L,
    brackets: &[(L::Kind, L::Kind)],
    never_closed: &[usize],
) -> (Vec<usize>, Vec<usize>) {
    let text = lexer.source().bytes();
    let (mut starts, mut closers, mut ends) = (Vec::new(), Vec::new(), Vec::new());
    let (mut statement_indent, mut last_end) = (0, 0);
    loop {
        let Token { kind, start, end } = lexer.next_token(|_| {});
        let line_break = text[last_end..start].iter().rposition(|&byte| byte == b'\n');
        let indent = line_break.map(|at| start - (last_end + at + 1));
        // The statement is over at a line that is not indented under it, or where a block starts.
        let is_over = kind == L::Kind::EOF
            || indent.is_some_and(|it| it <= statement_indent || text[..last_end].ends_with(b":"));
        while is_over && starts.last().is_some_and(|it| never_closed.binary_search(it).is_ok()) {
            starts.pop();
            closers.pop();
            ends.push(start);
        }
        if let Some(indent) = indent.filter(|_| starts.is_empty()) {
            statement_indent = indent;
        }
        if kind == L::Kind::EOF {
            return (starts, ends);
        } else if let Some(&(_, closer)) = brackets.iter().find(|pair| pair.0 == kind) {
            starts.push(start);
            closers.push(closer);
        } else if brackets.iter().any(|pair| pair.1 == kind) {
            // In `[f(x]`, the `]` ends both.
            if matches!(closers[..], [.., outer, inner] if inner != kind && outer == kind) {
                closers.pop();
                ends.push(start);
            }
            closers.pop();
            starts.truncate(closers.len());
        }
        last_end = end;
    }
}

//! Finds a slip that has let a top-level item run on through those after it.
//!
//! In C, a prototype without its `;` starts an old-style definition, which takes every declaration up to
//! the next function. An edit there would mend the text too, and leave all those in the wrong node.

use super::ranking::Ranking;
use super::stream::{Edit, Stream};
use super::tokens::Bracket;
use crate::recognizer::ConfigSet;
use crate::token::Kind;
use crate::tuning::{BATCH, MOST_ITEM_LINES, MOST_ITEM_PLACES};
use alloc::vec::Vec;

/// An edit that ends the item of the error on one of its first lines, and does as well as any other.
pub fn end_item(ranking: &mut Ranking) -> Option<Edit> {
    let mut lines = outer_lines(ranking.stream)?;
    let is_between_items = |&line: &usize| {
        ranking.credit -= BATCH as isize;
        let prefix = ranking.stream.prefix_before(line);
        line == 0 || ranking.stream.recognizer.fits(prefix, u16::EOF)
    };
    lines.truncate(1 + lines.iter().position(is_between_items)?);
    let start = lines.pop()?;
    lines.into_iter().rev().take(MOST_ITEM_LINES).find_map(|end| {
        let mut places = (start..=end).rev().take(MOST_ITEM_PLACES);
        let (edit, after) = places.find_map(|at| ending_edit(ranking, at, end))?;
        (ranking.reach_from(after, end) >= ranking.reach).then_some(edit)
    })
}

/// The first tokens of the lines outside brackets, from the error back as far as edits may go. `None` if
/// the error is inside a bracket.
fn outer_lines(stream: &mut Stream) -> Option<Vec<usize>> {
    let (editable, mut at, text) = (stream.editable(), stream.next, &mut stream.tokens);
    let mut lines = Vec::new();
    while at > editable {
        let kind = text.kind(at - 1);
        at = match text.bracket(kind) {
            Bracket::Opens(_) => return None,
            _ => text.opener_of(at - 1).unwrap_or(at - 1),
        };
        if at == editable || (at > editable && text.indent(at).is_some()) {
            lines.push(at);
        }
    }
    Some(lines)
}

/// An edit of one token here with which the input could end before the token `end`, and the state there.
fn ending_edit(ranking: &mut Ranking, at: usize, end: usize) -> Option<(Edit, ConfigSet)> {
    let prefix = ranking.stream.prefix_before(at);
    let insertions = ranking.insertions(prefix);
    let with_kind = |to| insertions.iter().map(move |&(kind, after)| (Some(kind), after, to));
    let edits = with_kind(at).chain([(None, prefix, at + 1)]).chain(with_kind(at + 1));
    edits.filter(|&(.., to)| to <= end).find_map(|(kind, before, to)| {
        let (after, read) = ranking.stream.read_text(before, to, end);
        ranking.credit -= 1 + read as isize;
        let ends = to + read == end && ranking.stream.recognizer.fits(after, u16::EOF);
        ends.then(|| (Edit { from: at, to, kinds: Vec::from_iter(kind) }, after))
    })
}

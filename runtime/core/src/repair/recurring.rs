//! Finds a token that is missing many times in a row. No one edit then gets far, so ranking alone would not
//! choose its insertion.

use super::ranking::{FLAWLESS, Ranking};
use super::stream::{Edit, Stream};
use super::tokens::Bracket;
use crate::recognizer::ConfigSet;
use crate::token::Kind;
use crate::tuning::INDEPENDENT_DISTANCE;
use alloc::vec::Vec;

/// A kind that is missing again and again from here on, as commas may be.
pub fn insertion(ranking: &mut Ranking) -> Option<u16> {
    let (error, stream) = (ranking.error, &mut *ranking.stream);
    if ranking.reach >= error + INDEPENDENT_DISTANCE {
        return None;
    }
    let prefix = stream.prefix();
    let starts_line = stream.tokens.indent(error).is_some();
    let semicolon = stream.vocabulary.semicolon.filter(|_| starts_line);
    semicolon.into_iter().chain(stream.insertable(prefix)).find(|&kind| {
        let (mut prefix, mut next) = (prefix, error);
        // A small grammar may pair `;` with the keyword that starts a statement.
        let may_recur = stream.tokens.bracket(kind) == Bracket::No || semicolon == Some(kind);
        while next < error + INDEPENDENT_DISTANCE && may_recur {
            ranking.credit -= 1;
            let Some(after) = after_inserting(stream, prefix, kind, next) else { return false };
            if stream.tokens.kind(next) == u16::EOF {
                return true;
            }
            let read;
            (prefix, read) = stream.read_text(after, next + 1, error + INDEPENDENT_DISTANCE);
            next += 1 + read;
            if stream.tokens.kind(next - 1) == u16::EOF {
                return true;
            }
        }
        next > error
    })
}

/// With `#![line_ends]`: a `,` for the end of this line, if a later line of the list lacks one too.
pub fn comma(ranking: &mut Ranking) -> Option<Edit> {
    let (error, comma) = (ranking.error, ranking.stream.vocabulary.comma?);
    // To leave the later lines out mends a short list too.
    let is_small = ranking.best.as_ref().is_some_and(|it| it.to <= it.from + 1);
    let is_mended = is_small && ranking.reach >= error + INDEPENDENT_DISTANCE;
    if is_mended || !ranking.stream.is_added_sign(error) {
        return None;
    }
    let prefix = ranking.stream.prefix();
    let after = ranking.stream.recognizer.read(prefix, comma)?;
    let reach = ranking.reach_from(after, error + 1);
    (reach != FLAWLESS && reach > error + 1 && ranking.stream.is_added_sign(reach)).then(|| Edit {
        from: error,
        to: error + 1,
        kinds: Vec::from([comma]),
    })
}

/// The state after a kind and then the token with this number.
fn after_inserting(
    stream: &mut Stream,
    prefix: ConfigSet,
    kind: u16,
    number: usize,
) -> Option<ConfigSet> {
    let prefix = stream.recognizer.read(prefix, kind).filter(|_| kind != u16::EOF)?;
    let (after, read) = stream.read_text(prefix, number, number + 1);
    (read == 1).then_some(after)
}

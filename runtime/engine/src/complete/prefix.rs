//! Tokens in; the recognizer's state after them, with each error repaired, out.
//!
//! The table machine is several times as fast as the recognizer, and right on valid input. So it reads all
//! but the last tokens before the end or the first error, and the recognizer goes on from its stack. In a
//! grammar that searches, the recognizer reads them all.

use crate::machine::{Control, Driver, Hosted, NoValues, Stop};
use crate::recognizer::{ConfigSet, Recognizer};
use crate::repair::recorded::Recorded;
use crate::repair::{Edit, Repairer, Stream, TokenBuffer};
use crate::tables::Tables;
use crate::token::Token;
use crate::tuning::BATCH;
use alloc::vec::Vec;

/// The tokens that are left to the recognizer before an error, where a repair may be made.
const MARGIN: usize = 256;
/// So near the cursor, too little text follows an error to rank repairs by.
const NEAR: usize = 8;

/// Shows the machine some tokens, and pauses it at the first that it lacks and at any predicate.
struct Reader<'a> {
    tokens: &'a [Token<u16>],
    read: usize,
}

impl Driver<'_> for Reader<'_> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        self.tokens.get(self.read + distance).map(|token| token.kind).ok_or(Stop::Paused)
    }

    #[inline]
    fn shift(&mut self, _: u16, _: bool, _: &Tables) {
        self.read += 1;
    }

    fn read(&self) -> usize {
        self.read
    }

    #[inline]
    fn spares_frames(&self) -> bool {
        true
    }
}

#[inline]
pub fn after<'t>(
    tables: &'t Tables<'t>,
    entry: usize,
    text: &[u8],
    tokens: &[Token<u16>],
) -> (Recognizer<'t>, ConfigSet) {
    // A search that has to pause keeps all its paths, and is then slower than the recognizer.
    let mut limit = if tables.search.is_none() { tokens.len().saturating_sub(MARGIN) } else { 0 };
    let mut may_try_again = true;
    loop {
        let mut control = Control::new(tables, entry);
        let mut reader = Reader { tokens: &tokens[..limit], read: 0 };
        if limit == 0 || control.run(tables, &mut reader) == Stop::Paused {
            let mut recognizer = Recognizer::new(tables);
            let start = recognizer.resume(&control.frames, control.top, control.seal);
            return repaired(tables, (recognizer, start), text, &tokens[reader.read..]);
        }
        limit = if may_try_again { reader.read.saturating_sub(MARGIN) } else { 0 };
        may_try_again = false;
    }
}

fn repaired<'t>(
    tables: &'t Tables<'t>,
    (recognizer, start): (Recognizer<'t>, ConfigSet),
    text: &[u8],
    tokens: &[Token<u16>],
) -> (Recognizer<'t>, ConfigSet) {
    let mut host = Hosted::new(Recorded::new(text, 0, tokens), NoValues);
    let buffer = TokenBuffer::new(tables, &mut host, text, 0);
    let mut stream = Stream::new(tables, buffer, recognizer, &[start]);
    let (mut repairer, end) = (Repairer::default(), tokens.len());
    let mut last_error = None;
    while stream.next < end && !stream.recognizer.is_exhausted() {
        // The end of input is never read: the text goes on at the cursor.
        let fits = if stream.next + BATCH < end { stream.extend() } else { stream.extend_to(end) };
        if fits {
            continue;
        }
        let error = stream.next;
        let edit = if last_error.is_some_and(|last| error <= last) {
            Edit { from: error, to: error + 1, kinds: Vec::new() }
        } else if let Some(edit) = near_the_end(&mut stream, end) {
            edit
        } else if repairer.repeat(&mut stream).is_some() {
            continue;
        } else {
            let mut edit = repairer.repair(&mut stream).edit;
            // What it inserts there would only end the input.
            edit.kinds.truncate(if edit.to < end { usize::MAX } else { 0 });
            edit
        };
        last_error = last_error.max(Some(error));
        stream.apply(&edit);
    }
    let prefix = stream.prefix();
    (stream.recognizer, prefix)
}

/// An insertion, a deletion or a replacement at the error, after which all the rest fits.
fn near_the_end(stream: &mut Stream, end: usize) -> Option<Edit> {
    let (from, prefix) = (stream.next, stream.prefix());
    if from + NEAR < end {
        return None;
    }
    let kinds = stream.insertable(prefix);
    let with_each = |to| kinds.iter().map(move |&kind| (to, Some(kind)));
    let mut edits = with_each(from).chain([(from + 1, None)]).chain(with_each(from + 1));
    let (to, kind) = edits.find(|&(to, kind)| {
        let edited = kind.map_or(Some(prefix), |kind| stream.recognizer.read(prefix, kind));
        edited.is_some_and(|prefix| stream.read_text(prefix, to, end).1 == end - to)
    })?;
    Some(Edit { from, to, kinds: Vec::from_iter(kind) })
}

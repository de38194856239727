//! Tokens in; the recognizer's state after them, with each error repaired, out.
//!
//! Only the last tokens before the end or the first error need what a repair keeps at hand. The others are
//! read by the table machine, which is several times as fast as the recognizer and right on valid input. But
//! a search that has to pause keeps all its paths, so in a grammar that searches the recognizer reads them.

use crate::machine::{Control, Driver, Hosted, NoValues, Stop};
use crate::recognizer::{ConfigSet, Recognizer, Terminal};
use crate::repair::recorded::Recorded;
use crate::repair::{Edit, Repairer, Stream, TokenBuffer};
use crate::tables::Tables;
use crate::token::Token;
use crate::tuning::BATCH;
use alloc::vec::Vec;

/// The tokens that are left to the recognizer before an error, where a repair may be made.
const MARGIN: usize = 256;
const MARGINS_BEFORE_ERROR: usize = 8;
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
    let mut recognizer = Recognizer::new(tables);
    let (start, read) = match tables.search {
        Some(_) => skim(&mut recognizer, entry, tokens),
        None => skim_by_machine(tables, &mut recognizer, entry, tokens),
    };
    repaired(tables, (recognizer, start), text, &tokens[read..])
}

/// The state at least [`MARGIN`] tokens before the end or the first error, and how many come before it.
#[inline]
fn skim_by_machine<'t>(
    tables: &'t Tables<'t>,
    recognizer: &mut Recognizer<'t>,
    entry: usize,
    tokens: &[Token<u16>],
) -> (ConfigSet, usize) {
    let mut limit = tokens.len().saturating_sub(MARGIN);
    for _ in 0..2 {
        let mut control = Control::new(tables, entry);
        let mut reader = Reader { tokens: &tokens[..limit], read: 0 };
        if limit > 0 && control.run(tables, &mut reader) == Stop::Paused {
            return (recognizer.resume(&control.frames, control.top, control.seal), reader.read);
        }
        limit = reader.read.saturating_sub(MARGIN);
    }
    (recognizer.start(entry), 0)
}

/// The same, by the recognizer. It keeps a longer margin, since that costs it nothing on valid text.
fn skim(recognizer: &mut Recognizer, entry: usize, tokens: &[Token<u16>]) -> (ConfigSet, usize) {
    let (mut states, mut batch) = (Vec::from([recognizer.start(entry)]), Vec::new());
    let mut read = 0;
    while let Some(next) = tokens.get(read..read + MARGIN) {
        batch.clear();
        for token in next {
            batch.push(Terminal::from(token.kind));
        }
        let (after, count) = recognizer.read_all(states[states.len() - 1], &batch);
        if count < MARGIN {
            return (states[0], read - MARGIN * (states.len() - 1));
        } else if states.len() > MARGINS_BEFORE_ERROR {
            states.remove(0);
        }
        states.push(after);
        recognizer.collect_garbage(&mut states);
        read += MARGIN;
    }
    let back = usize::from(read > 0);
    (states[states.len() - 1 - back], read - MARGIN * back)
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

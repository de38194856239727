//! The tokens so far, and which can come after them. A recognizer reads them only once that is asked.

use crate::recognizer::{ConfigSet, Recognizer};
use crate::tables::Tables;
use alloc::vec::Vec;

/// After an error the recognizer passes over tokens that do not fit. It is trusted again once this many
/// in a row have.
const PROBATION: usize = 3;

pub(super) struct History<'t> {
    pub tables: &'t Tables<'t>,
    pub entry: usize,
    reader: Option<Reader<'t>>,
    unread: Vec<u16>,
}

struct Reader<'t> {
    recognizer: Recognizer<'t>,
    /// Without the last token, and with it.
    before: ConfigSet,
    prefix: ConfigSet,
    probation: usize,
}

impl<'t> Reader<'t> {
    fn read(&mut self, kind: u16) -> bool {
        let Some(longer) = self.recognizer.read(self.prefix, kind) else { return false };
        (self.before, self.prefix) = (self.prefix, longer);
        self.recognizer.collect_garbage([&mut self.before, &mut self.prefix]);
        true
    }
}

impl<'t> History<'t> {
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        Self { tables, entry, reader: None, unread: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, kind: u16) {
        self.unread.push(kind);
    }

    /// While the recognizer is not trusted, any token fits.
    pub fn push_if_fits(&mut self, kind: u16) -> bool {
        if let Some(reader) = self.caught_up() {
            return reader.read(kind);
        }
        self.push(kind);
        true
    }

    /// Whether a kind can come next, if that is known.
    pub fn fits(&mut self) -> Option<impl FnMut(u16) -> bool> {
        self.caught_up().map(|reader| |kind| reader.recognizer.fits(reader.prefix, kind))
    }

    /// Whether this kind is known to fit in the place of the last token.
    pub fn fitted(&mut self, kind: u16) -> bool {
        self.caught_up().is_some_and(|reader| reader.recognizer.fits(reader.before, kind))
    }

    /// The reader after all tokens so far, if it can be trusted.
    fn caught_up(&mut self) -> Option<&mut Reader<'t>> {
        let reader = self.reader.get_or_insert_with(|| {
            let mut recognizer = Recognizer::new(self.tables);
            let prefix = recognizer.start(self.entry);
            Reader { recognizer, before: prefix, prefix, probation: 0 }
        });
        for kind in self.unread.drain(..) {
            let fits = reader.read(kind);
            reader.probation = if fits { reader.probation.saturating_sub(1) } else { PROBATION };
        }
        Some(reader).filter(|it| it.probation == 0)
    }
}

//! The tokens so far, and which can come after them. A recognizer reads them only once that is asked.

use super::lazy_dfa::LazyDfa;
use crate::tables::Tables;
use alloc::vec::Vec;

/// After an error the recognizer passes over tokens that do not fit. It is trusted again once this many
/// in a row have.
const PROBATION: usize = 3;

pub(super) struct History<'t> {
    pub tables: &'t Tables<'t>,
    pub entry: usize,
    reader: Option<LazyDfa<'t>>,
    unread: Vec<u16>,
    /// How many more tokens have to fit before the reader is trusted.
    probation: usize,
}

impl<'t> History<'t> {
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        Self { tables, entry, reader: None, unread: Vec::new(), probation: 0 }
    }

    #[inline]
    pub fn push(&mut self, kind: u16) {
        crate::list::push(&mut self.unread, kind);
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
        self.caught_up().map(|reader| |kind| reader.fits(kind))
    }

    /// Whether this kind is known to fit in the place of the last token.
    pub fn fitted(&mut self, kind: u16) -> bool {
        self.caught_up().is_some_and(|reader| reader.fitted(kind))
    }

    /// The reader after all tokens so far, if it can be trusted.
    fn caught_up(&mut self) -> Option<&mut LazyDfa<'t>> {
        let reader = self.reader.get_or_insert_with(|| LazyDfa::new(self.tables, self.entry));
        for &kind in &self.unread {
            let fits = reader.read(kind);
            self.probation = if fits { self.probation.saturating_sub(1) } else { PROBATION };
        }
        self.unread.clear();
        Some(reader).filter(|_| self.probation == 0)
    }
}

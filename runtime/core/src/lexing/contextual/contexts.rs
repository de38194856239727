//! What is known of a contextual grammar's tokens before any text is read.
//!
//! The generator's `lexer/src/contexts.rs` computes these tables, and the `Chooser` reads them. The
//! *readings* of a kind of token are the grammar's tokens that it may stand for.

/// The kind of skipped text. It is in every set of allowed tokens, and among the readings of skipped text.
pub(super) const SKIPPED: u16 = 1;
/// The kind of invalid text, which in sets stands for any reserved word. It is in every set of allowed
/// tokens, and among the readings of a reserved word.
pub(super) const RESERVED: u16 = 2;

/// Each `u32` is the offset of a set of tokens in `sets`.
#[derive(Clone, Copy, Debug)]
pub struct Contexts<'t> {
    /// All sets, one after another, with a bit for each kind.
    pub sets: &'t [u64],
    /// The length of each set, in `u64`s.
    pub words: usize,
    /// For each kind, the tokens that it may stand for.
    pub readings: &'t [u32],
    /// For each kind, the tokens that may follow it somewhere. Those of the end of input start a text.
    pub allowed: &'t [u32],
    /// For each kind, those after it whose longest match none of the allowed tokens can contest. It is
    /// empty where a `~x` may follow that looks like skipped text.
    pub sure: &'t [u32],
    /// For each state of the automaton, the readings of all that it leads to.
    pub reaches: &'t [u32],
    /// The tokens that do not run on over blanks, which best name what an error has found.
    pub compact: u32,
    /// For each of the lexicon's outcomes, 1 if the next one matches the same text.
    pub shares_text: &'t [u8],
    /// The tokens that line breaks stand for.
    pub layout: &'t [u16],
    /// Each tie of which only some readings end a line, with each reading in turn and whether it does.
    pub line_ends: &'t [(u16, u16, bool)],
    /// Each token that a rule puts after `~`, and its kind there.
    pub adjacent: &'t [(u16, u16)],
}

impl<'t> Contexts<'t> {
    #[inline]
    pub(super) fn set(&self, offset: u32) -> &'t [u64] {
        &self.sets[offset as usize..][..self.words]
    }

    /// The set at this index of `readings`, `allowed`, `sure` or `reaches`.
    #[inline]
    pub(super) fn of(&self, table: &[u32], index: u16) -> &'t [u64] {
        self.set(table[usize::from(index)])
    }
}

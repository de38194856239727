//! Ends the text where a `#[partial]` rule does, so that the parser sees a whole one.

use crate::recognizer::{ConfigSet, Recognizer};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::{Flaw, Kind, Lexer, Token};

#[derive(Debug)]
pub struct Partial<L> {
    pub inner: L,
    /// Where the text ends.
    end: usize,
    /// How many tokens there are before that, since the last may be empty, and how many are left.
    count: usize,
    left: usize,
}

impl<'input, L: Lexer<'input>> Partial<L> {
    pub fn new(inner: L) -> Self {
        Self { end: inner.source().bytes().len(), inner, count: usize::MAX, left: usize::MAX }
    }

    /// Keeps the tokens that continue this entry point, and gives the text after them. If they do not
    /// complete it, all tokens stay, and the parser finds the error.
    pub fn cut(&mut self, tables: &Tables, entry: usize) -> &'input L::Text {
        if let Some((count, end)) = extent(self.inner.restart(), tables, entry) {
            (self.end, self.count, self.left) = (end, count, count);
        }
        let source = self.inner.source();
        source.part(self.end..source.bytes().len())
    }
}

/// The number of the tokens that continue the entry point and the end of the last, if they complete it.
fn extent<'t, 'input, L: Lexer<'input>>(
    mut lexer: L,
    tables: &'t Tables<'t>,
    entry: usize,
) -> Option<(usize, usize)> {
    let mut recognizer = Recognizer::new(tables);
    let (mut prefix, mut count, mut end, mut witness) = (recognizer.start(entry), 0, 0, 1);
    // The rest may be one long token, so it is not even lexed unless one could fit.
    while any_fits(&mut recognizer, prefix, tables, &mut witness)
        && let token = lexer.next_token(|_| {})
        && token.kind != L::Kind::EOF
        && let Some(longer) = recognizer.read(prefix, token.kind.index())
    {
        (prefix, count, end) = (longer, count + 1, token.end);
        recognizer.collect_garbage([&mut prefix]);
    }
    recognizer.fits(prefix, u16::EOF).then_some((count, end))
}

/// `witness` is the kind that fitted last time, which is the likeliest to fit again.
fn any_fits(
    recognizer: &mut Recognizer,
    prefix: ConfigSet,
    tables: &Tables,
    witness: &mut u16,
) -> bool {
    if !recognizer.fits(prefix, u16::EOF) {
        return true;
    }
    let kinds = [*witness].into_iter().chain(1..tables.first_tie.min(tables.names.len() as u16));
    let mut kinds = kinds.filter(|&kind| tables.is_in_text(kind));
    kinds.find(|&kind| recognizer.fits(prefix, kind)).map(|kind| *witness = kind).is_some()
}

impl<'input, L: Lexer<'input>> Lexer<'input> for Partial<L> {
    type Kind = L::Kind;
    type Text = L::Text;

    #[inline]
    fn source(&self) -> &'input L::Text {
        self.inner.source().part(0..self.end)
    }

    fn restart(&self) -> Self {
        Self { inner: self.inner.restart(), left: self.count, ..*self }
    }

    #[inline]
    fn next_token(&mut self, skipped: impl FnMut(Token<L::Kind>)) -> Token<L::Kind> {
        let Some(left) = self.left.checked_sub(1) else {
            return Token { kind: L::Kind::EOF, start: self.end, end: self.end };
        };
        self.left = left;
        self.inner.next_token(skipped)
    }

    fn flaw(&self) -> Flaw {
        self.inner.flaw()
    }

    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        self.inner.runs_out(start, each)
    }
}

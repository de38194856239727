//! Ends the tokens where a `#[partial]` rule does, so that the parser sees a whole text.

use crate::recognizer::{Prefix, Recognizer};
use crate::source::Text;
use crate::tables::Tables;
use crate::token::{Flaw, Kind, Lexer, Token};

#[derive(Debug)]
pub struct Partial<L> {
    pub inner: L,
    /// How many tokens there are before the end of input, and how many of those are left.
    count: usize,
    left: usize,
}

impl<'input, L: Lexer<'input>> Partial<L> {
    pub fn new(inner: L) -> Self {
        Self { inner, count: usize::MAX, left: usize::MAX }
    }

    /// Keeps the tokens that continue this entry point, and gives the text after them. If they do not
    /// complete it, all tokens stay, and the parser finds the error.
    pub fn cut(&mut self, tables: &'static Tables, entry: usize) -> &'input L::Text {
        let (mut lexer, mut recognizer) = (self.inner.restart(), Recognizer::new(tables));
        let (mut prefix, mut count, mut end, mut witness) = (recognizer.start(entry), 0, 0, 0);
        loop {
            let is_complete = recognizer.fits(prefix, u16::EOF);
            // The rest may be one long token, so it is not even lexed unless one could fit.
            let may_go_on = !is_complete || any_fits(&mut recognizer, prefix, tables, &mut witness);
            let token = may_go_on.then(|| lexer.next_token(|_| {}));
            let token = token.filter(|token| token.kind != L::Kind::EOF);
            let longer = token.and_then(|token| recognizer.read(prefix, token.kind.index()));
            let Some((token, longer)) = token.zip(longer) else {
                if is_complete && !recognizer.is_exhausted() {
                    (self.count, self.left) = (count, count);
                } else {
                    end = usize::MAX;
                }
                let source = self.inner.source();
                return source.part(end..source.bytes().len());
            };
            (prefix, count, end) = (longer, count + 1, token.end);
            recognizer.tidy([&mut prefix]);
        }
    }
}

/// `witness` is the kind that fitted last time, which is the likeliest to fit again.
fn any_fits(
    recognizer: &mut Recognizer,
    prefix: Prefix,
    tables: &Tables,
    witness: &mut u16,
) -> bool {
    let kinds = [*witness].into_iter().chain(0..tables.first_tie.min(tables.names.len() as u16));
    let mut kinds = kinds.filter(|&kind| kind != u16::EOF && tables.is_in_text(kind));
    kinds.find(|&kind| recognizer.fits(prefix, kind)).map(|kind| *witness = kind).is_some()
}

impl<'input, L: Lexer<'input>> Lexer<'input> for Partial<L> {
    type Kind = L::Kind;
    type Text = L::Text;

    #[inline]
    fn source(&self) -> &'input L::Text {
        self.inner.source()
    }

    fn restart(&self) -> Self {
        Self { inner: self.inner.restart(), count: self.count, left: self.count }
    }

    #[inline]
    fn next_token(&mut self, skipped: impl FnMut(Token<L::Kind>)) -> Token<L::Kind> {
        let Some(left) = self.left.checked_sub(1) else {
            let end = self.source().bytes().len();
            return Token { kind: L::Kind::EOF, start: end, end };
        };
        self.left = left;
        self.inner.next_token(skipped)
    }

    fn flaw(&self) -> Flaw {
        self.inner.flaw()
    }
}

//! Works the first error of a recovery out again, so that it is exactly a plain parse's.

use crate::advice::from_evidence;
use crate::diagnosis::{TokenSource, first_error, reconsider};
use crate::error::{Detail, Error};
use crate::machine::Host;
use crate::recognizer::Recognizer;
use crate::source::Source;
use crate::token::{Flaw, Kind, Token};
use alloc::boxed::Box;

/// The recognizer knows what predicates have said. The error is no later than the token `last`.
pub fn as_plain_parse(
    recognizer: Recognizer,
    entry: usize,
    source: Source,
    host: &mut dyn Host,
    last: usize,
) -> Option<Error<()>> {
    host.restart();
    let (error, mut evidence) = first_error(recognizer, entry, source, &mut Tokens(host), last)?;
    if host.close_brackets() {
        reconsider(&mut evidence, source, &mut Tokens(host));
    }
    let advice = evidence.map(|evidence| Box::new(from_evidence(&evidence, error.listing())));
    Some(error.with_detail(advice.map_or(Detail::None, Detail::Advice)))
}

struct Tokens<'a>(&'a mut dyn Host);

impl TokenSource for Tokens<'_> {
    fn next(&mut self) -> (Token<u16>, Option<Flaw>) {
        let token = self.0.next_token(&mut |_| {});
        (token, (token.kind == u16::INVALID).then(|| self.0.flaw()))
    }

    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        self.0.runs_out(start, each)
    }
}

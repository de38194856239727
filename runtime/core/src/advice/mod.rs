//! Says what a person would of a syntax error.
//!
//! In: the tokens up to the error, what is expected there, and the repair that gets furthest. Out: a
//! [`Diagnostic`]. A message that lists a few tokens stays as it is, unless the grammar names a rule there.
//!
//! Recovery asks for advice as it goes. A plain parse only keeps [`Evidence`], and all this runs when the
//! error is asked for a diagnostic, or for a message that would be a long list.

mod chart;
mod constructs;
mod fix;
mod scene;
mod slip;

pub use scene::{Scene, Site};

use crate::Diagnostic;
use crate::error::{Detail, Error, Evidence, LONGEST_LIST, LongLists};
use crate::machine::{Hosted, NoValues};
use crate::outline::NAMED;
use crate::recognizer::{ConfigSet, Recognizer};
use crate::repair::recorded::Recorded;
use crate::repair::{Repairer, Stream, TokenBuffer};
use crate::tuning::CONTEXT;
use alloc::string::String;
use core::any::Any;
use core::fmt::Display;

impl<E> Error<E> {
    /// The error with its explanation: related places, a help and a fix.
    ///
    /// For an error of `parse_x`, each call searches for the fix again, so keep the result.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub list = "[" r"[0-9]+" ** "," "]"; }
    ///
    /// let mut text = String::from("[1, 2");
    /// let fix = parse_list(&text).unwrap_err().diagnostic().fix.unwrap();
    /// text.replace_range(fix.span.range(), &fix.text);
    /// assert_eq!(text, "[1, 2]");
    /// ```
    #[must_use]
    pub fn diagnostic(&self) -> Diagnostic
    where
        E: Display,
    {
        match self.detail() {
            (Detail::None, _) => Diagnostic::new(self.message(), self.span()),
            (Detail::Advice(advice), distance) => Diagnostic::clone(advice).moved(distance),
            (Detail::Evidence(evidence), _) => from_evidence(evidence, self.listing()),
        }
    }
}

/// `listing` is the message with every expected token.
#[must_use]
pub fn from_evidence(evidence: &Evidence, listing: String) -> Diagnostic {
    examine(evidence, &mut |scene| scene.diagnostic(listing.clone())).moved(evidence.offset)
}

/// What `Tables::long_lists` holds.
#[must_use]
pub fn long_lists() -> &'static dyn Any {
    static LONG_LISTS: LongLists = LongLists { reorder, reword };
    &LONG_LISTS
}

/// A long list starts with the token that leads to the end soonest.
fn reorder(recognizer: &mut Recognizer, prefix: ConfigSet, expected: &mut [u16]) {
    if expected.len() > LONGEST_LIST
        && let Some(&soonest) = recognizer.completion(prefix, LONGEST_LIST).first()
        && let Some(at) = expected.iter().position(|&kind| kind == soonest)
    {
        expected[..=at].rotate_right(1);
    }
}

fn reword(evidence: &Evidence) -> Option<String> {
    let outline = evidence.tables.outline?;
    let has_names = (0..outline.nouns.len() as u32).any(|rule| outline.has(rule, NAMED));
    (evidence.fault.is_long || has_names)
        .then(|| examine(evidence, &mut |scene| scene.message()))?
}

/// Goes back to the error, and repairs it.
fn examine<T>(evidence: &Evidence, then: &mut dyn FnMut(&mut Scene) -> T) -> T {
    let Evidence { tables, ref text, offset, number, .. } = *evidence;
    let mut host = Hosted::new(Recorded::new(text, offset, &evidence.tokens), NoValues);
    let tokens = TokenBuffer::new(tables, &mut host, text, evidence.first);
    let mut stream = Stream::new(tables, tokens, evidence.recognizer.clone(), &evidence.snapshots);
    // A token that only a predicate or a lookahead refuses may seem to fit.
    let is_stuck = stream.extend_to(number) && !stream.extend_to(number + 1);
    let repair = is_stuck.then(|| Repairer::default().small_repair(&mut stream)).flatten();
    let site =
        Site { entry: evidence.entry, number, index: number.min(stream.end()), context: CONTEXT };
    let mut fault = evidence.fault.clone();
    if let Some(open) = &mut fault.open_token {
        open.start -= offset;
    }
    then(&mut Scene::new(&mut stream, site, &fault, repair.as_ref()))
}

//! What the table machine asks of a search, which lies in another crate. `F` is the type of a frame.

use crate::stop::Stop;

/// A call that needs a search.
#[derive(Clone, Copy)]
pub struct Decision<'a, F> {
    pub rule: u32,
    /// The call alone, with the least operator level to take in it.
    pub call: F,
    pub seal: u32,
    /// Its callers. The lowest `kept` are as they were at the last decision.
    pub frames: &'a [F],
    pub kept: usize,
}

/// The tokens that the machine has yet to read.
pub trait Lookahead {
    /// The kind of the token this far after the next one.
    ///
    /// # Errors
    ///
    /// [`Stop::Paused`], if that has not come yet.
    fn peek(&mut self, distance: usize) -> Result<u16, Stop>;

    /// How many tokens have been read.
    fn read(&self) -> usize;

    /// What the predicate says now of a token that has been peeked at.
    fn test_ahead(&mut self, predicate: u32, distance: usize) -> bool;
}

/// Settles the decisions that no fixed lookahead does.
pub trait Searcher<F> {
    /// The first alternative that can lead to a parse, or else one that gets furthest. It has to be asked
    /// at every searched decision of a parse, in order.
    ///
    /// # Errors
    ///
    /// A `&x` or `!x` does not hold, a limit is passed, or the tokens pause.
    fn choose(&mut self, decision: Decision<F>, ahead: &mut dyn Lookahead) -> Result<usize, Stop>;
}

//! What an error keeps, so that advice can be worked out when it is asked for.

use super::message::Message;
use crate::recognizer::{ConfigSet, Recognizer};
use crate::tables::Tables;
use crate::token::Token;
use alloc::string::String;
use alloc::vec::Vec;

/// The code that only a grammar with an outline needs.
pub struct LongLists {
    /// Puts the kinds that are expected after a prefix in their order.
    pub(crate) reorder: fn(&mut Recognizer, ConfigSet, &mut [u16]),
    /// The message, unless it is to stay a list.
    pub(crate) reword: fn(&Evidence) -> Option<String>,
}

impl LongLists {
    pub(crate) fn of(tables: &Tables) -> Option<&'static Self> {
        tables.long_lists?().downcast_ref()
    }
}

/// What is wrong at a token.
#[derive(Clone)]
pub struct Fault {
    pub(crate) expected: Vec<u16>,
    pub(crate) message: Message,
    /// Whether the error's list of expected tokens is too long to be its message.
    pub is_long: bool,
    /// Whether the token is a non-associative operator after another, which the message says.
    pub is_chained: bool,
    pub open_token: Option<OpenToken>,
    /// Whether the token is a string or the like that breaks off, and not just the start of a literal.
    pub(crate) is_broken_token: bool,
}

/// A string, a comment or the like that never ends.
#[derive(Clone, Copy)]
pub struct OpenToken {
    pub start: usize,
    pub kind: u16,
    /// Whether all the rest of the text is inside it.
    pub takes_rest: bool,
}

/// The stretch of the text around an error in which a repair may be found. Its size has a bound, however
/// long the text is.
#[derive(Clone)]
pub struct Evidence<'t> {
    pub(crate) tables: &'t Tables<'t>,
    pub(crate) entry: usize,
    pub(crate) recognizer: Recognizer<'t>,
    pub(crate) tokens: Vec<Token<u16>>,
    /// The number of the first of them, and of the one that does not fit.
    pub(crate) first: usize,
    pub(crate) number: usize,
    /// The state before each batch of them, up to the error.
    pub(crate) snapshots: Vec<ConfigSet>,
    /// Their text, and where that starts.
    pub(crate) text: Vec<u8>,
    pub(crate) offset: usize,
    pub fault: Fault,
}

//! The numbers that steer repair and recovery. None bears on whether a text is valid, on the place of its
//! first error or on what is expected there. They trade the quality of repairs against time and memory.
//!
//! After a change, run the benchmark of messages that docs/errors.md describes. Distances are in tokens.

// How much of the text is kept at hand.

/// How far repair looks ahead of an error, and back from it.
pub const WINDOW: usize = 32_768;
/// What is kept of the tokens that the parser has passed, for messages to speak of.
pub const HISTORY: usize = 4096;
/// The tokens that the recognizer is given at a time. It then seldom has to guess at a lookahead token.
pub const BATCH: usize = 32;

// Which edits are tried.

/// The places before the error at which edits are tried. All between two brackets counts as one.
pub const MOST_PLACES: usize = 16;
/// The same for misspelt keywords, which are cheaper to look for.
pub const MOST_WORDS: usize = 64;
/// A word that stands again within this distance is probably a name, and no misspelt keyword.
pub const NAME_DISTANCE: usize = 256;
/// The kinds that are tried at one place.
pub const MOST_KINDS: usize = 128;
/// The most tokens that one edit removes, and that it inserts to close what is open.
pub const LONGEST_REMOVAL: usize = 4;
pub const LONGEST_COMPLETION: usize = 32;
/// A closing bracket may end so many open ones of other kinds.
pub const MOST_UNCLOSED: usize = 2;
/// How far before the editable tokens indentation is compared with nesting, and the guesses that gives.
pub const LAYOUT_DISTANCE: usize = 2048;
pub const MOST_LAYOUT_GUESSES: usize = 12;
/// How far back the start of a line is looked for.
pub const LONGEST_LINE: usize = 128;
/// An item that has run on may be ended after so many of its lines, by an edit among so many tokens.
pub const MOST_ITEM_LINES: usize = 2;
pub const MOST_ITEM_PLACES: usize = 32;

// How edits are ranked.

/// An edit has to get this far past the error.
pub const LEAST_PROGRESS: usize = 3;
/// An error this far after another has a cause of its own.
pub const INDEPENDENT_DISTANCE: usize = 24;
/// To beat an edit that reaches such an error, a later candidate has to get this far past it.
pub const WINNING_MARGIN: usize = 8;
/// The states after two edits are compared this far after the error, and then at each fourfold distance.
pub const FIRST_COMPARISON: usize = 8;
/// Where all brackets match, a likely edit that gets this far is not followed further.
pub const NEAR_HORIZON: usize = 128;
/// If so many other tokens would do as well as the inserted one, a message does not suggest it.
pub const MOST_TIES: usize = 3;
/// A kind that was inserted so often in a row, at such short distances, is tried before all else.
pub const REPEATS: usize = 3;
pub const REPEAT_DISTANCE: usize = 64;

// How much a message looks at.

/// The tokens before an error that are read again, to find which constructs are open there.
pub const CONTEXT: usize = 64;
/// The same where a `#[help]` may apply.
pub const HELP_CONTEXT: usize = 2048;
/// The same after so many errors in one text.
pub const SHORT_CONTEXT: usize = 8;
pub const THOROUGH_ERRORS: usize = 1000;

// The budgets, which keep the time linear in the text.

/// The tokens that edits may read on trial: a reserve, and more for each token of the text. Once half
/// the reserve is gone, fewer edits are tried.
pub const TRIAL_RESERVE: isize = 400_000;
pub const TRIALS_A_TOKEN: isize = 12;
/// The tokens that may be taken back because a predicate has refused them, likewise.
pub const RESTART_RESERVE: usize = 4_000_000;
pub const RESTARTS_A_TOKEN: usize = 1024;
/// No more edits are made at the end of input once they and their tokens are so many.
pub const MOST_EDITS_AT_END: usize = 128;
/// A parse that gives up takes so many steps to close what is open, and then skips helper rules.
pub const MOST_STEPS_AT_END: usize = 500_000;
/// For so many errors, the lexer is asked whether a token runs on to the end of the text, however far.
pub const MOST_END_SCANS: usize = 64;
/// The states whose expected tokens are remembered, for errors that come again.
pub const MOST_ERROR_STATES: usize = 8;

// How recovery keeps the machine and the recognizer in step.

/// The tokens that the machine is given at a time, at least.
pub const ROUND: usize = 256;
/// In a grammar that searches, the recognizer may repair the whole text before the machine starts. It stops
/// at so many threads, and more for each token: such a text nests deeply, and the machine may refuse it.
pub const THREADS_IN_RESERVE: usize = 1 << 16;
pub const THREADS_A_TOKEN: usize = 8;
/// After a restart, the recognizer leads by this, and by so many times the tokens since.
pub const LEAST_LEAD: usize = 256;
pub const LEAD_A_TOKEN: usize = 16;
/// So far ahead of the machine, predicates are believed where an edit depends on them.
pub const PREDICATE_DISTANCE: usize = 48;
/// A slip in a declaration poisons so many names after it. So many poisoned names are remembered.
pub const NAMES_AFTER_SLIP: usize = 2;
pub const MOST_POISONED_NAMES: usize = 64;
/// The innermost open constructs whose `error` alternatives are tried.
pub const MOST_LANDINGS: usize = 16;
/// So many tokens have to fit where an outer construct seems to start.
pub const OUTER_TOKENS: usize = 3;

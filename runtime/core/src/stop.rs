//! Why the table machine, or a search for it, does not go on.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Accepted,
    Syntax,
    TooDeep,
    /// An action failed. The machine stands after it.
    Action,
    /// The driver cannot answer yet. The machine stands before the step that asked.
    Paused,
    /// A decision needs a search. The machine stands before its call.
    Search,
    /// A search has passed its limit of work.
    Exhausted,
}

//! Colours for a terminal. There are none until the program asks for them.

use std::sync::atomic::{AtomicBool, Ordering};

static RESULTS_HAVE_COLOUR: AtomicBool = AtomicBool::new(false);
static MESSAGES_HAVE_COLOUR: AtomicBool = AtomicBool::new(false);

pub fn set_colours(for_results: bool, for_messages: bool) {
    RESULTS_HAVE_COLOUR.store(for_results, Ordering::Relaxed);
    MESSAGES_HAVE_COLOUR.store(for_messages, Ordering::Relaxed);
}

pub fn messages_have_colour() -> bool {
    MESSAGES_HAVE_COLOUR.load(Ordering::Relaxed)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Strong,
    Good,
    Bad,
    Warning,
}

impl Style {
    /// The text as standard output should show it.
    pub fn paint(self, text: &str) -> String {
        self.paint_if(self != Self::Plain && RESULTS_HAVE_COLOUR.load(Ordering::Relaxed), text)
    }

    pub fn paint_if(self, colour: bool, text: &str) -> String {
        let code = match self {
            Self::Plain => "0",
            Self::Strong => "1",
            Self::Good => "1;32",
            Self::Bad => "1;31",
            Self::Warning => "1;33",
        };
        if colour { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() }
    }
}

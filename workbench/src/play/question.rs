//! What the page holds: a grammar or an automaton, the flags, and an input.

use crate::pda;
use foresee_generator::notations::bnf::spelling;
use serde_json::{Value, json};

/// Each field is as it is typed or chosen. An empty one leaves the choice to the reader.
#[derive(Default)]
pub struct Question {
    /// What a download is called, without its extension.
    pub name: String,
    pub text: String,
    pub input: String,
    /// One of `--notation`, or the extension of a file.
    pub notation: String,
    pub empty: String,
    pub lookahead: String,
    pub start: String,
    /// The tab that is open.
    pub view: String,
}

impl Question {
    pub fn from_json(value: &Value) -> Self {
        let field = |name: &str| value[name].as_str().unwrap_or_default().to_owned();
        let [name, text, input, notation, empty, lookahead, start, view] =
            ["name", "text", "input", "notation", "empty", "lookahead", "start", "view"].map(field);
        Self { name, text, input, notation, empty, lookahead, start, view }
    }

    pub fn to_json(&self) -> Value {
        let Self { name, text, input, notation, empty, lookahead, start, .. } = self;
        json!({"name": name, "text": text, "input": input, "notation": notation, "empty": empty, "lookahead": lookahead, "start": start})
    }

    /// The extension under which the command would read the text the same way.
    pub fn extension(&self) -> &'static str {
        let known =
            ["foresee", "rs", "g4", "abnf", "pda"].into_iter().find(|&it| it == self.notation);
        known.unwrap_or_else(|| if self.notation.is_empty() { self.detect() } else { "bnf" })
    }

    fn detect(&self) -> &'static str {
        let lines = || spelling::filled_lines(&self.text).map(|line| line.text);
        let starts =
            |words: &[&str]| lines().any(|line| words.iter().any(|word| line.starts_with(word)));
        let is_header = |line: &str| {
            let name = line.trim_start_matches("parser ").strip_prefix("grammar ");
            name.and_then(|it| it.split_once(';'))
                .is_some_and(|(it, _)| it.trim().chars().all(spelling::is_in_name))
        };
        if pda::read::is_automaton(&self.text) {
            "pda"
        } else if self.text.contains("grammar! {") {
            "rs"
        } else if lines().any(is_header) {
            "g4"
        } else if starts(&["pub ", "pub(", "skip r", "skip \"", "import \""]) {
            "foresee"
        } else {
            "bnf"
        }
    }
}

//! What the page holds: a grammar or an automaton, the flags, and an input.

use crate::pda;
use foresee_generator::notations::bnf::{Notation, Options, jflap, spelling};
use foresee_generator::notations::yacc;
use serde_json::{Value, json};

/// Each field is as it is typed or chosen. An empty one leaves the choice to the reader.
#[derive(Default, PartialEq, Eq)]
pub struct Question {
    /// What a download is called, without its extension.
    pub name: String,
    pub text: String,
    pub input: String,
    /// One of `--notation`, or the extension of a file.
    pub notation: String,
    pub empty: String,
    pub bar: String,
    pub lookahead: String,
    pub start: String,
    /// The tab that is open.
    pub view: String,
}

/// The extensions that tell a notation. Any other file is a course file.
pub const EXTENSIONS: [&str; 5] = ["foresee", "rs", "g4", "abnf", "pda"];

impl Question {
    pub fn from_json(value: &Value) -> Self {
        let field = |name: &str| value[name].as_str().unwrap_or_default().to_owned();
        let [name, text, input, notation, empty, bar, lookahead, start, view] =
            ["name", "text", "input", "notation", "empty", "bar", "lookahead", "start", "view"]
                .map(field);
        Self { name, text, input, notation, empty, bar, lookahead, start, view }
    }

    pub fn to_json(&self) -> Value {
        let Self { name, text, input, notation, empty, bar, lookahead, start, .. } = self;
        json!({"name": name, "text": text, "input": input, "notation": notation, "empty": empty, "bar": bar, "lookahead": lookahead, "start": start})
    }

    /// The extension under which the command would read the text the same way.
    pub fn extension(&self) -> &'static str {
        let known = EXTENSIONS.into_iter().find(|&it| it == self.notation);
        known.unwrap_or_else(|| if self.notation.is_empty() { self.detect() } else { "bnf" })
    }

    pub fn options(&self) -> Options {
        let given = |text: &str| Some(text.trim().to_owned()).filter(|it| !it.is_empty());
        Options {
            notation: Notation::named(&self.notation),
            empty: given(&self.empty),
            bar: given(&self.bar),
        }
    }

    /// What makes the command read a download as the page does: the lines to put above the text, and
    /// the flags for what no such line can say.
    pub fn download(&self) -> (String, String) {
        let (mut header, mut flags, extension) = (String::new(), Vec::new(), self.extension());
        let is_course = extension == "bnf";
        let takes_lines = (is_course || extension == "pda")
            && !yacc::is_yacc(&self.text)
            && !jflap::is_xml(&self.text);
        for (name, value, applies) in [
            ("notation", &self.notation, is_course),
            ("empty", &self.empty, is_course || extension == "pda"),
            ("bar", &self.bar, is_course),
            ("lookahead", &self.lookahead, extension != "pda"),
            ("start", &self.start, extension != "pda"),
        ] {
            match value.trim() {
                value if value.is_empty() || !applies => {}
                value if takes_lines && name != "start" => {
                    header += &format!("#![{name}({value})]\n")
                }
                value if value.chars().all(char::is_alphanumeric) => {
                    flags.push(format!("--{name} {value}"))
                }
                value => flags.push(format!("--{name} {value:?}")),
            }
        }
        (header, flags.join(" "))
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

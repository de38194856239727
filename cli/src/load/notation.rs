//! The flags that overrule what is detected in a course file.

use clap::builder::PossibleValuesParser;
use foresee_generator::notations::bnf::{Notation, Options};

#[derive(Clone, clap::Args)]
pub struct NotationArgs {
    /// How to read a BNF or EBNF file, in place of what is detected
    #[arg(long, value_parser = PossibleValuesParser::new(Notation::NAMES))]
    notation: Option<String>,
    /// Short for --notation compact, in which each character is a symbol: S→aSb|ε
    #[arg(long, conflicts_with = "notation")]
    compact: bool,
    /// The symbol that stands for the empty string, beside ε
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    empty: Option<String>,
    /// The symbol that parts alternatives, as / does in some courses
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true, value_parser = symbol)]
    bar: Option<String>,
}

impl NotationArgs {
    pub fn name(&self) -> Option<&str> {
        self.notation.as_deref().or(self.compact.then_some("compact"))
    }

    pub fn options(&self) -> Options {
        Options {
            notation: self.name().and_then(Notation::named),
            empty: self.empty.clone(),
            bar: self.bar.clone(),
        }
    }
}

fn symbol(text: &str) -> Result<String, &'static str> {
    let is_symbol = !text.is_empty() && !text.contains(char::is_whitespace);
    is_symbol.then(|| text.to_owned()).ok_or("expected a symbol with no blanks in it, such as /")
}

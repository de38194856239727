//! Inputs, rules and alternatives as the user would name them.

use crate::analysis::productions::Origin;
use crate::collect;
use crate::collect::CollectVec;
use crate::decide::examples::Derivation;
use crate::diagnostic::{Diagnostic, Label, Location};
use crate::lower::{Grammar, Symbol, TokenId};

/// An input is cut to this many tokens on each side of what it is to show.
const MOST_TOKENS: usize = 40;

/// A token as it would stand in an input.
pub fn token(grammar: &Grammar, token: TokenId) -> &str {
    let token = &grammar[token];
    let is_legible = |text: &&str| !text.chars().any(|c| c.is_whitespace() || c.is_control());
    token.literal.as_deref().filter(is_legible).unwrap_or(&token.written)
}

pub fn tokens(grammar: &Grammar, tokens: &[TokenId]) -> String {
    let mut words = tokens.iter().map(|&each| token(grammar, each)).collect_vec();
    if words.len() > 2 * MOST_TOKENS {
        let middle = MOST_TOKENS..words.len() - MOST_TOKENS;
        collect::replace(&mut words, middle, ["…"]);
    }
    words.join(" ")
}

/// The input, with `•` at the decision and `«…»` around the `shared` tokens after it.
pub fn input(grammar: &Grammar, example: &Derivation, shared: usize) -> String {
    let all = example.tokens();
    let (before, rest) = all.split_at(example.decision_at.min(all.len()));
    let (marked, after) = rest.split_at(shared.min(rest.len()));
    let marked =
        if marked.is_empty() { String::new() } else { format!("«{}»", tokens(grammar, marked)) };
    let mut parts = vec![tokens(grammar, before), "•".to_owned(), marked, tokens(grammar, after)];
    parts.retain(|part| !part.is_empty());
    if all.is_empty() { "(empty)".to_owned() } else { parts.join(" ") }
}

pub fn ordinal(index: usize) -> String {
    const WORDS: [&str; 9] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    let number = index + 1;
    let suffix = if (11..=13).contains(&(number % 100)) {
        "th"
    } else {
        ["th", "st", "nd", "rd"].get(number % 10).unwrap_or(&"th")
    };
    WORDS.get(index).map_or_else(|| format!("{number}{suffix}"), |&word| word.to_owned())
}

/// An origin, as something that the user wrote.
pub struct Written<'g> {
    /// The written rule that it stands in.
    pub rule: &'g str,
    pub location: Location,
    /// For a sentence about it: "the second alternative", "`x?`".
    pub phrase: String,
    /// Whether it is a whole alternative of that rule.
    pub is_alternative: bool,
}

pub fn written(grammar: &Grammar, origin: Origin) -> Written<'_> {
    let rule = &grammar[origin.rule()];
    let (mut location, mut phrase) = (rule.location, format!("`{}`", rule.written));
    let mut is_alternative = false;
    if let Origin::Production(_, index) = origin {
        location = rule.productions[index].location;
        is_alternative = rule.node.is_some();
        let is_group = rule.inherited == 0 && rule.productions.len() > 1 && phrase.ends_with(")`");
        if is_alternative {
            phrase = format!("the {} alternative", ordinal(index));
        } else if is_group {
            phrase = format!("the {} alternative of {phrase}", ordinal(index));
        }
    }
    Written { rule: &grammar[rule.owner].name, location, phrase, is_alternative }
}

/// Gives the diagnostic these labels, the first as its primary place.
pub fn labelled(
    mut diagnostic: Diagnostic,
    labels: impl IntoIterator<Item = (Location, String)>,
) -> Diagnostic {
    let labels = labels.into_iter().map(|(location, text)| Label { location, text }).collect_vec();
    if !labels.is_empty() {
        diagnostic.labels = labels;
    }
    diagnostic
}

/// Says why a predicate in one of the examples does not make the choice.
pub fn note_predicates<'a>(
    diagnostic: Diagnostic,
    examples: impl IntoIterator<Item = &'a Derivation>,
) -> Diagnostic {
    let mut symbols = examples.into_iter().concat_map(Derivation::after_decision);
    if !symbols.any(|symbol| matches!(symbol, Symbol::Predicate(_))) {
        return diagnostic;
    }
    diagnostic.note("a #[when] cannot make this choice, as a token or an action comes before it, and no action is delayed past a predicate")
}

//! Inputs, rules and alternatives as the user would name them.

use crate::analysis::productions::{Origin, called};
use crate::decide::examples::Derivation;
use crate::diagnostic::{Diagnostic, Label, Location};
use crate::lower::{Grammar, RuleId, Symbol, TokenId};

/// An input is cut to this many tokens on each side of what it is to show.
const MOST_TOKENS: usize = 40;

/// A token as it would stand in an input.
pub fn token(grammar: &Grammar, token: TokenId) -> &str {
    let token = &grammar[token];
    let is_legible = |text: &&str| !text.chars().any(|c| c.is_whitespace() || c.is_control());
    token.literal.as_deref().filter(is_legible).unwrap_or(&token.written)
}

pub fn tokens(grammar: &Grammar, tokens: &[TokenId]) -> String {
    let mut words: Vec<_> = tokens.iter().map(|&each| token(grammar, each)).collect();
    if words.len() > 2 * MOST_TOKENS {
        words.splice(MOST_TOKENS..words.len() - MOST_TOKENS, ["…"]);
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

/// Equal helpers may have taken each other's place, so the example has to tell which use is meant.
pub fn written<'g>(
    grammar: &'g Grammar,
    origin: Origin,
    example: Option<&Derivation>,
) -> Written<'g> {
    let rule = &grammar[origin.rule()];
    let (mut owner, mut location, mut phrase) =
        (rule.owner, rule.location, format!("`{}`", rule.written));
    let mut is_alternative = false;
    if let Origin::Production(_, index) = origin {
        location = rule.productions[index].location;
        is_alternative = rule.node.is_some();
        if is_alternative {
            phrase = format!("the {} alternative", ordinal(index));
        }
    }
    if rule.node.is_none() {
        let holds = |user: RuleId, index: usize| {
            uses(grammar, &grammar[user].productions[index].symbols, origin.rule())
        };
        let closed =
            example.into_iter().flat_map(Derivation::after_decision).filter_map(|symbol| {
                match symbol {
                    Symbol::Marker(marker, _) => grammar[*marker].node,
                    _ => None,
                }
            });
        if let Some((node, user, index)) =
            closed.into_iter().find(|&(_, user, index)| holds(user, index))
            && (node != owner || (0..index).any(|earlier| holds(user, earlier)))
        {
            (owner, location) = (node, grammar[user].productions[index].location);
        }
    }
    Written { rule: &grammar[owner].name, location, phrase, is_alternative }
}

/// Whether the symbols call the helper, perhaps through other helpers.
fn uses(grammar: &Grammar, symbols: &[Symbol], helper: RuleId) -> bool {
    let mut found: Vec<_> = symbols.iter().copied().filter_map(called).collect();
    let mut visited = 0;
    while let Some(rule) = found.get(visited).map(|&rule| &grammar[rule]) {
        visited += 1;
        let inner =
            rule.productions.iter().filter(|_| rule.node.is_none()).flat_map(|each| &each.symbols);
        for callee in inner.copied().filter_map(called) {
            found.extend(Some(callee).filter(|callee| !found.contains(callee)));
        }
    }
    found.iter().any(|&rule| grammar[rule].identity == grammar[helper].identity)
}

/// Gives the diagnostic these labels, the first as its primary place.
pub fn labelled(
    mut diagnostic: Diagnostic,
    labels: impl IntoIterator<Item = (Location, String)>,
) -> Diagnostic {
    let labels: Vec<_> =
        labels.into_iter().map(|(location, text)| Label { location, text }).collect();
    if !labels.is_empty() {
        diagnostic.labels = labels;
    }
    diagnostic
}

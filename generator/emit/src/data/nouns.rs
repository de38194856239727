//! The words by which a message calls each rule: "an expression", "a statement".
//!
//! A rule's `#[name]` is taken as it is. Otherwise the noun is the head of the rule's own name, so that
//! `formalParameterList` and `param_no_default` are both "a parameter".

use crate::analysis::first::First;
use crate::analysis::productions::called;
use crate::collect::CollectVec;
use crate::graph::{components, membership};
use crate::hash::Map;
use crate::lower::{Grammar, RuleId, Symbol, snake_case};

const EXPRESSION: &str = "an expression";
/// What follows one of these in a name only qualifies it.
const QUALIFIERS: &[&str] = &["no", "not", "without", "with", "of", "to", "in", "for", "maybe"];
/// At the end of a name, these say how often a thing comes, and not what it is.
const SUFFIXES: &[&str] =
    &["list", "seq", "sequence", "opt", "tail", "rest", "prime", "raw", "rule"];
/// The first ending that a word has counts.
const PLURALS: &[(&str, &str)] = &[
    ("sses", "ss"),
    ("xes", "x"),
    ("ches", "ch"),
    ("ies", "y"),
    ("ss", "ss"),
    ("us", "us"),
    ("is", "is"),
    ("ias", "ias"),
    ("s", ""),
];
const SHORT_FORMS: &[(&str, &str)] = &[
    ("arg", "argument"),
    ("attr", "attribute"),
    ("cmd", "command"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("elem", "element"),
    ("exp", "expression"),
    ("expr", "expression"),
    ("func", "function"),
    ("id", "identifier"),
    ("ident", "identifier"),
    ("lit", "literal"),
    ("op", "operator"),
    ("param", "parameter"),
    ("pat", "pattern"),
    ("spec", "specifier"),
    ("stat", "statement"),
    ("stmt", "statement"),
    ("ty", "type"),
    ("val", "value"),
    ("var", "variable"),
];

/// For each rule its noun, or nothing if it has none: a helper, an instance of a template, or the `E` of a
/// textbook.
pub fn nouns(grammar: &Grammar, first: &First) -> Vec<String> {
    let phrases = grammar.nodes.iter().map(|node| words(&node.name)).collect_vec();
    let mut heads: Map<String, usize> = Map::default();
    for head in phrases.iter().filter_map(|words| words.last()) {
        *heads.entry(head.clone()).or_default() += 1;
    }
    let mut nouns = vec![String::new(); grammar.rules.len()];
    for (noun, rule) in nouns.iter_mut().zip(&grammar.rules) {
        let Some(node) = rule.node.filter(|&node| rule.name == grammar[node].name) else {
            continue;
        };
        let words = &phrases[node.index()];
        // A head that other rules have too is the word that people use.
        if let Some(head) = words.last() {
            let is_enough = words.len() > 2 || heads[head] > 1;
            *noun = with_article(&if is_enough { head.clone() } else { words.join(" ") });
        }
    }
    name_levels_of_expressions(grammar, first, &mut nouns);
    for (noun, rule) in nouns.iter_mut().zip(&grammar.rules) {
        if let Some(name) = rule.node.and_then(|node| grammar[node].display.as_ref()) {
            noun.clone_from(name);
        }
    }
    nouns
}

fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for word in snake_case(name).split('_') {
        let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
        if !words.is_empty() && QUALIFIERS.contains(&word) {
            break;
        } else if !word.is_empty() {
            words.push(word.to_owned());
        }
    }
    while words.len() > 1 && words.pop_if(|last| SUFFIXES.contains(&last.as_str())).is_some() {}
    if let Some(head) = words.last_mut() {
        let ending = PLURALS
            .iter()
            .find_map(|(plural, one)| Some([head.strip_suffix(plural)?, one].concat()));
        if let Some(singular) = ending {
            *head = singular;
        }
    }
    for word in &mut words {
        if let Some((_, long)) = SHORT_FORMS.iter().find(|it| it.0 == word) {
            (*long).clone_into(word);
        }
    }
    if words.last().is_some_and(|head| head.len() < 3) { Vec::new() } else { words }
}

fn with_article(noun: &str) -> String {
    let has_vowel_sound = noun.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["una", "uni", "us", "ur"].iter().any(|start| noun.starts_with(start));
    format!("{} {noun}", if has_vowel_sound { "an" } else { "a" })
}

/// `term` and `factor` are expressions too. Such a rule is one that an expression can be alone, that can
/// hold an expression, and that starts in much the same ways.
fn name_levels_of_expressions(grammar: &Grammar, first: &First, nouns: &mut [String]) {
    let called = |&symbol: &Symbol| called(symbol).map(RuleId::index);
    let mut calls = vec![Vec::new(); nouns.len()];
    for (calls, rule) in calls.iter_mut().zip(&grammar.rules) {
        *calls =
            rule.productions.iter().concat_map(|it| &it.symbols).filter_map(called).collect_vec();
    }
    let group = membership(&components(&calls), nouns.len());
    let starts = |rule: usize| first.of_rule(RuleId::new(rule)).count();
    let mut pending = (0..nouns.len()).filter(|&rule| nouns[rule] == EXPRESSION).collect_vec();
    while let Some(outer) = pending.pop() {
        for production in &grammar.rules[outer].productions {
            let mut solid = production.symbols.iter().filter(|&&symbol| !first.can_skip(symbol));
            if let (Some(inner), None) = (solid.next().and_then(called), solid.next())
                && nouns[inner] != EXPRESSION
                && group[inner] == group[outer]
                && 2 * starts(inner) >= starts(outer)
            {
                EXPRESSION.clone_into(&mut nouns[inner]);
                pending.push(inner);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_gives_its_words_up_to_the_head() {
        let names =
            ["formalParameterList", "stmt_no_short_if", "args", "class", "expr2", "E'", "alias"];
        let phrases = names.map(|name| super::words(name).join(" "));
        assert_eq!(
            phrases,
            ["formal parameter", "statement", "argument", "class", "expression", "", "alias"]
        );
    }
}

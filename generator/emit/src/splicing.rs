//! Where each action stands.
//!
//! An action is a function in the user's scope, where nothing generated can reach it. The exception is
//! a short expression like `a + b` or `Value::Array(items)`, made only of its labels and of names that
//! the grammar's types spell. It means the same wherever those types do, so it stands in its rule.

use super::tokens::{self, ident, is_punct, text_of};
use crate::collect::CollectVec;
use crate::hash::Set;
use crate::lower::{Action, Build, Grammar, Marker, Symbol};
use crate::syntax::{Words, collect_words, is_keyword};
use heck::ToSnakeCase;
use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

/// The most tokens that an action may have and still be spliced in.
const LONGEST: usize = 40;

#[derive(Clone, Default)]
pub struct Placed {
    /// The name of its function. Without one, it is spliced in.
    pub function: Option<Ident>,
    pub uses_state: bool,
}

/// For each action. `type_words` are the names that mean in the private block what they mean outside.
pub fn place(grammar: &Grammar, type_words: &Words) -> Vec<Placed> {
    let (mut all, mut taken) = (vec![Placed::default(); grammar.actions.len()], Set::default());
    for marker in &grammar.markers {
        let Build::Action(id) = marker.build else { continue };
        let action = &grammar[id];
        let uses_state = grammar.settings.state.is_some() && mentions(action, "state");
        let function = (uses_state || !is_closed(action, type_words)).then(|| {
            let stem = function_stem(grammar, marker);
            ident(&tokens::free_name(&stem, "_", &mut |name| taken.insert(name.to_owned())))
        });
        all[id.index()] = Placed { function, uses_state };
    }
    all
}

fn mentions(action: &Action, word: &str) -> bool {
    let mut words = Words::default();
    collect_words(action.code.body.stream(), &mut words);
    words.contains(word)
}

/// `on_expr_plus`: the rule, and the first token or else the first other rule of the alternative.
fn function_stem(grammar: &Grammar, marker: &Marker) -> String {
    let Some((node, rule, index)) = marker.node else { return "on_group".to_owned() };
    let symbols = &grammar[rule].productions[index].symbols;
    let token = symbols.iter().find_map(|symbol| match *symbol {
        Symbol::Token(token) => Some(grammar[token].variant.trim_start_matches("Kw")),
        _ => None,
    });
    let other_rule = symbols.iter().find_map(|symbol| match *symbol {
        Symbol::Rule(other) if other != rule => {
            Some(grammar[grammar[other].node?].variant.as_str())
        }
        _ => None,
    });
    let has_siblings = grammar[rule].productions.len() > 1;
    let mark = token.or(other_rule).filter(|_| has_siblings).unwrap_or_default();
    format!("on {} {mark}", grammar[node].variant).to_snake_case()
}

fn is_closed(action: &Action, type_words: &Words) -> bool {
    let labels = action.labels.iter().map(|(label, _)| text_of(&label.name)).collect_vec();
    let is_known = |name: &str| labels.iter().any(|it| it == name) || type_words.contains(name);
    let (body, mut budget) = (action.code.body.stream(), LONGEST);
    !action.code.fallible
        && !action.uses_span
        && action.code.lints.is_empty()
        && !labels.iter().any(|label| label.starts_with(char::is_uppercase))
        && is_one_expression(&body)
        && has_only(body, &is_known, &mut budget)
}

fn is_one_expression(body: &TokenStream) -> bool {
    let tokens = body.clone().into_iter().collect_vec();
    let ends_statement = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), ';' | '#'),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            at == 0 || tokens.get(at + 1).is_some_and(|next| next.to_string() != "else")
        }
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::Parenthesis
                && tokens.len() == 1
                && !group.stream().into_iter().any(|inner| is_punct(Some(&inner), ','))
        }
        _ => false,
    };
    !tokens.is_empty() && !tokens.iter().enumerate().any(ends_statement)
}

/// Whether the tokens are few, look up only known names, call no macro, and do not leave the action.
fn has_only(tokens: TokenStream, is_known: &dyn Fn(&str) -> bool, budget: &mut usize) -> bool {
    const PLAIN: &[&str] = &["as", "crate", "else", "false", "if", "mut", "super", "true"];
    let tokens = tokens.into_iter().collect_vec();
    let Some(rest) = budget.checked_sub(tokens.len()) else { return false };
    *budget = rest;
    let back = |at: usize, steps| tokens.get(at.wrapping_sub(steps));
    let is_joint = |token: Option<&TokenTree>| matches!(token, Some(TokenTree::Punct(it)) if it.spacing() == Spacing::Joint);
    tokens.iter().enumerate().all(|(at, token)| match token {
        TokenTree::Ident(name) => {
            let word = name.to_string();
            let is_field = is_punct(tokens.get(at + 1), ':')
                && !is_joint(tokens.get(at + 1))
                && (at == 0 || is_punct(back(at, 1), ','));
            if is_keyword(&word) {
                PLAIN.contains(&word.as_str())
            } else {
                is_member(&tokens, at) || is_field || is_known(&text_of(name))
            }
        }
        TokenTree::Group(group) => {
            !is_punct(back(at, 1), '!') && has_only(group.stream(), is_known, budget)
        }
        TokenTree::Punct(punct) => punct.as_char() != '?',
        TokenTree::Literal(_) => true,
    })
}

/// Whether the word at `at` comes after a `.` or a `::`, so that no scope is searched for it.
fn is_member(tokens: &[TokenTree], at: usize) -> bool {
    let back = |steps, mark| is_punct(tokens.get(at.wrapping_sub(steps)), mark);
    (back(1, '.') && !back(2, '.')) || (back(1, ':') && back(2, ':'))
}

/// A spliced action with other names for some labels. `None` if one is not used, or may be more than
/// a plain use: a field in braces, or a closure's parameter. Each token keeps its place, by
/// which a file finds the action's text.
pub fn renamed(body: TokenStream, renamings: &[(&Ident, &Ident)]) -> Option<TokenStream> {
    fn rename(
        tokens: TokenStream,
        renamings: &[(&Ident, &Ident)],
        used: &mut [bool],
    ) -> TokenStream {
        let tokens = tokens.into_iter().collect_vec();
        let replace = |(at, token): (usize, &TokenTree)| match token {
            TokenTree::Ident(name)
                if !is_member(&tokens, at) && !is_punct(tokens.get(at + 1), ':') =>
            {
                let found = renamings.iter().position(|(label, _)| text_of(label) == text_of(name));
                let mut new =
                    found.inspect(|&at| used[at] = true).map_or(name, |at| renamings[at].1).clone();
                new.set_span(name.span());
                new.into()
            }
            TokenTree::Group(group) => {
                let mut new =
                    Group::new(group.delimiter(), rename(group.stream(), renamings, used));
                new.set_span(group.span());
                new.into()
            }
            _ => token.clone(),
        };
        tokens.iter().enumerate().map(replace).collect_tokens()
    }
    if renamings.is_empty() {
        return Some(body);
    }
    let is_doubtful = tokens::any(body.clone(), &|_, token| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => is_punct(Some(token), '|'),
    });
    let mut used = vec![false; renamings.len()];
    Some(rename(body, renamings, &mut used)).filter(|_| !is_doubtful && !used.contains(&false))
}

//! What a grammar derives, by brute force.

use crate::grammars::{Cfg, Element, TOKENS};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Token(char),
    /// A rule of [`Cfg::plain`], its alternative, and a child for each element.
    Node(usize, usize, Rc<[Tree]>),
}

/// Sentences, one character a token, each with its trees. Two stand for any number above one.
pub type Sentences = BTreeMap<String, Vec<Tree>>;

/// Every sentence of at most this many tokens.
pub fn sentences(grammar: &Cfg, longest: usize) -> Sentences {
    let plain = grammar.plain();
    let mut derived = vec![vec![Sentences::new(); longest + 1]; plain.rules.len()];
    for length in 0..=longest {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (rule, alternatives) in plain.rules.iter().enumerate() {
                for (alternative, elements) in alternatives.iter().enumerate() {
                    for (text, children) in matches(elements, length, &derived) {
                        let tree = Tree::Node(rule, alternative, children.into());
                        let trees = derived[rule][length].entry(text).or_default();
                        if trees.len() < 2 && !trees.contains(&tree) {
                            trees.push(tree);
                            grew = true;
                        }
                    }
                }
            }
        }
    }
    derived.swap_remove(0).into_iter().flatten().collect()
}

/// Each way known so far in which the elements derive a text of this length.
fn matches(
    elements: &[Element],
    length: usize,
    derived: &[Vec<Sentences>],
) -> Vec<(String, Vec<Tree>)> {
    let Some((last, before)) = elements.split_last() else {
        return Vec::from_iter((length == 0).then(Default::default));
    };
    let mut found = Vec::new();
    for own in 0..=length {
        let endings: Vec<(String, Tree)> = match last {
            Element::Token(token) if own == 1 => vec![(token.to_string(), Tree::Token(*token))],
            Element::Rule(rule) => {
                let texts = derived[*rule][own].iter();
                texts
                    .flat_map(|(text, trees)| trees.iter().map(|tree| (text.clone(), tree.clone())))
                    .collect()
            }
            _ => Vec::new(),
        };
        if endings.is_empty() {
            continue;
        }
        for (start, trees) in matches(before, length - own, derived) {
            found.extend(endings.iter().map(|(end, tree)| {
                (format!("{start}{end}"), [&trees[..], std::slice::from_ref(tree)].concat())
            }));
        }
    }
    found
}

/// Every text of at most this many tokens.
pub fn inputs(longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut visited = 0;
    while all[visited].len() < longest {
        let longer = TOKENS.map(|token| format!("{}{token}", all[visited]));
        all.extend(longer);
        visited += 1;
    }
    all
}

impl Tree {
    /// `r0(a r1() b)`, without the rules that [`Cfg::plain`] added to `grammar`.
    pub fn outline(&self, grammar: &Cfg) -> String {
        match self {
            Self::Token(token) => token.to_string(),
            Self::Node(rule, _, children) => {
                let parts: Vec<_> = children
                    .iter()
                    .map(|child| child.outline(grammar))
                    .filter(|part| !part.is_empty())
                    .collect();
                if *rule < grammar.rules.len() {
                    format!("r{rule}({})", parts.join(" "))
                } else {
                    parts.join(" ")
                }
            }
        }
    }
}

/// Whether some sentence starts with the text. Every rule must derive something.
pub fn is_viable(plain: &Cfg, text: &str) -> bool {
    let text: Vec<_> = text.chars().collect();
    // For each rule and start, where it can end. One past the text stands for any place beyond it.
    let beyond = text.len() + 1;
    let mut ends = vec![vec![0u32; beyond + 1]; plain.rules.len()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (rule, alternatives) in plain.rules.iter().enumerate() {
            for (start, elements) in
                (0..=beyond).flat_map(|start| alternatives.iter().map(move |it| (start, it)))
            {
                let reached = elements.iter().fold(1 << start, |places: u32, element| {
                    let after = |at: usize| match element {
                        Element::Rule(inner) => ends[*inner][at],
                        _ if at >= text.len() => 1 << beyond,
                        token => u32::from(*token == Element::Token(text[at])) << (at + 1),
                    };
                    (0..=beyond)
                        .filter(|at| places >> at & 1 == 1)
                        .fold(0, |all, at| all | after(at))
                });
                grew |= reached & !ends[rule][start] != 0;
                ends[rule][start] |= reached;
            }
        }
    }
    ends[0][0] >> text.len() != 0
}

/// What a parser has to say of a text: its tree, or the offset of its error and the sorted names of
/// what is expected there.
pub type Verdict = Result<Tree, (usize, Vec<String>)>;

/// The verdict on every text of at most this many tokens that has no error before its last one.
pub fn verdicts(grammar: &Cfg, longest: usize) -> Vec<(String, Verdict)> {
    let (plain, sentences) = (grammar.plain(), sentences(grammar, longest));
    let (mut all, mut viable) = (Vec::new(), vec![String::new()]);
    while let Some(text) = viable.pop() {
        let (fitting, others): (Vec<_>, Vec<_>) =
            TOKENS.into_iter().partition(|token| is_viable(&plain, &format!("{text}{token}")));
        let mut expected: Vec<_> = fitting.iter().map(|token| format!("`{token}`")).collect();
        expected.extend(sentences.contains_key(&text).then(|| "end of input".to_owned()));
        let error = Err((text.len(), expected));
        if text.len() < longest {
            viable.extend(fitting.iter().map(|token| format!("{text}{token}")));
            // What follows the error can mislead a decision that looks ahead.
            all.extend(others.iter().flat_map(|token| {
                ["", "a", "cb"].map(|rest| (format!("{text}{token}{rest}"), error.clone()))
            }));
        }
        let tree = sentences.get(&text).map(|trees| Ok(trees[0].clone()));
        all.push((text, tree.unwrap_or(error)));
    }
    all
}

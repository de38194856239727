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

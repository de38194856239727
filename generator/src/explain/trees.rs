//! The two parse trees of an ambiguous input, drawn as outlines.

use super::words;
use crate::decide::examples::Derivation;
use crate::lower::{Grammar, RuleId, Symbol, TokenId};
use std::ops::Range;

/// Of larger trees, only the nodes that differ and those above them are drawn.
const MOST_NODES: usize = 12;
const MOST_LINES: usize = 40;

/// One use of a written alternative.
pub struct Node {
    pub rule: RuleId,
    pub alternative: usize,
    /// The tokens of each element, and whether the element is just a token.
    elements: Vec<(Range<usize>, bool)>,
    children: Vec<usize>,
}

/// Its nodes, each after its children.
pub struct Tree {
    tokens: Vec<TokenId>,
    nodes: Vec<Node>,
}

struct Slot {
    tokens: Range<usize>,
    is_token: bool,
    nodes: Vec<usize>,
}

impl Tree {
    pub fn new(grammar: &Grammar, derivation: &Derivation) -> Self {
        let (mut slots, mut nodes, mut read) = (Vec::<Slot>::new(), Vec::new(), 0);
        for &symbol in &derivation.symbols {
            match symbol {
                Symbol::Token(token) if token != TokenId::EOF => {
                    slots.push(Slot { tokens: read..read + 1, is_token: true, nodes: Vec::new() });
                    read += 1;
                }
                Symbol::Marker(marker, above) => {
                    let end = slots.len() - usize::from(above.slots);
                    let at = end - grammar[marker].inputs.len();
                    let start_of =
                        |slot: Option<&Slot>| slot.map_or(read, |slot| slot.tokens.start);
                    let tokens = start_of(slots.get(at))..start_of(slots.get(end));
                    let inputs: Vec<_> = slots.drain(at..end).collect();
                    let mut children: Vec<_> =
                        inputs.iter().flat_map(|slot| &slot.nodes).copied().collect();
                    if let Some((_, rule, alternative)) = grammar[marker].node {
                        let elements =
                            inputs.into_iter().map(|slot| (slot.tokens, slot.is_token)).collect();
                        nodes.push(Node { rule, alternative, elements, children });
                        children = vec![nodes.len() - 1];
                    }
                    slots.insert(at, Slot { tokens, is_token: false, nodes: children });
                }
                _ => {}
            }
        }
        Self { tokens: derivation.tokens(), nodes }
    }

    /// Its nodes that the other tree lacks.
    pub fn own_nodes<'t>(&'t self, other: &'t Self) -> impl Iterator<Item = &'t Node> {
        self.nodes.iter().filter(|node| !other.has(node))
    }

    fn has(&self, node: &Node) -> bool {
        self.nodes.iter().any(|own| {
            (own.rule, own.alternative, &own.elements)
                == (node.rule, node.alternative, &node.elements)
        })
    }

    /// Both outlines. Where they would look the same, each line says which alternative it is.
    pub fn outlines(grammar: &Grammar, [one, other]: &[Self; 2]) -> [String; 2] {
        let draw = |numbered| {
            [one.outline(grammar, other, numbered), other.outline(grammar, one, numbered)]
        };
        Some(draw(false)).filter(|[one, other]| one != other).unwrap_or_else(|| draw(true))
    }

    fn outline(&self, grammar: &Grammar, other: &Self, numbered: bool) -> String {
        let mut is_drawn = Vec::new();
        for node in &self.nodes {
            is_drawn.push(
                self.nodes.len() <= MOST_NODES
                    || !other.has(node)
                    || node.children.iter().any(|&child| is_drawn[child]),
            );
        }
        let mut lines = Vec::new();
        let mut pending =
            Vec::from_iter(self.nodes.last().map(|root| (root, String::new(), String::new())));
        while let Some((node, branch, indent)) = pending.pop() {
            if lines.len() == MOST_LINES {
                lines.push("…".to_owned());
                break;
            }
            let number = if numbered {
                format!("   ({} alternative)", words::ordinal(node.alternative))
            } else {
                String::new()
            };
            lines.push(format!("{branch}{}{number}", self.line(grammar, node)));
            for (from_last, &child) in
                node.children.iter().rev().filter(|&&child| is_drawn[child]).enumerate()
            {
                let (branch, below) =
                    if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                pending.push((
                    &self.nodes[child],
                    format!("{indent}{branch}"),
                    format!("{indent}{below}"),
                ));
            }
        }
        lines.join("\n")
    }

    /// `rule = if ⟨a⟩ then ⟨b c⟩`, with the tokens of each element that is more than a token in brackets.
    fn line(&self, grammar: &Grammar, node: &Node) -> String {
        let element = |(range, is_token): &(Range<usize>, bool)| {
            let text = words::tokens(grammar, &self.tokens[range.clone()]);
            if *is_token { text } else { format!("⟨{text}⟩") }
        };
        let elements: Vec<_> = node.elements.iter().map(element).collect();
        format!(
            "{} = {}",
            grammar[node.rule].written,
            if elements.is_empty() { "()".to_owned() } else { elements.join(" ") }
        )
    }
}

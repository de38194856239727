//! The two parse trees of an ambiguous input, drawn as outlines.

use super::words;
use crate::collect::CollectVec;
use crate::decide::examples::Derivation;
use crate::lower::{Grammar, RuleId, Symbol, TokenId};
use std::ops::Range;

/// Of larger trees, only the nodes that differ are drawn, and of a chain of rules only its ends.
const MOST_NODES: usize = 12;
const MOST_LINES: usize = 16;

/// One use of a written alternative.
pub struct Node {
    pub rule: RuleId,
    pub alternative: usize,
    pub tokens: Range<usize>,
    /// Whether it is closed after the decision.
    is_late: bool,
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
        let early = derivation.symbols.len() - derivation.after_decision().len();
        for (index, &symbol) in derivation.symbols.iter().enumerate() {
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
                    let inputs = slots.drain(at..end).collect_vec();
                    let mut children =
                        inputs.iter().concat_map(|slot| &slot.nodes).copied().collect_vec();
                    if let Some((_, rule, alternative)) = grammar[marker].node {
                        let elements = inputs
                            .into_iter()
                            .map(|slot| (slot.tokens, slot.is_token))
                            .collect_vec();
                        let (tokens, is_late) = (tokens.clone(), index >= early);
                        nodes.push(Node { rule, alternative, tokens, is_late, elements, children });
                        children = vec![nodes.len() - 1];
                    }
                    slots.insert(at, Slot { tokens, is_token: false, nodes: children });
                }
                _ => {}
            }
        }
        Self { tokens: derivation.tokens(), nodes }
    }

    /// The nodes that start no later than the decision, at token `at`, and are closed after it. Inner
    /// ones come first.
    pub fn open_at(&self, at: usize) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(move |node| node.is_late && node.tokens.start <= at)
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

    /// All of it, for a page.
    #[cfg(feature = "files")]
    pub fn drawing(&self, grammar: &Grammar) -> crate::diagnostic::Drawing {
        let token = |at: usize| (words::tokens(grammar, &self.tokens[at..=at]), None);
        let rule = |node: usize| (grammar[self.nodes[node].rule].written.clone(), Some(node));
        let (mut all, mut drawing) =
            (self.nodes.len().checked_sub(1).map(rule).into_iter().collect_vec(), Vec::new());
        while let Some((label, node)) = all.get(drawing.len()).cloned() {
            let first = all.len();
            if let Some(node) = node.map(|node| &self.nodes[node]) {
                let mut at = node.tokens.start;
                for &child in &node.children {
                    all.extend(
                        (at..self.nodes[child].tokens.start).map(token).chain([rule(child)]),
                    );
                    at = self.nodes[child].tokens.end;
                }
                all.extend((at..node.tokens.end).map(token));
                all.extend((all.len() == first).then(|| ("ε".to_owned(), None)));
            }
            drawing.push((label, (first..all.len()).collect()));
        }
        drawing
    }

    fn outline(&self, grammar: &Grammar, other: &Self, numbered: bool) -> String {
        let is_small = self.nodes.len().max(other.nodes.len()) <= MOST_NODES;
        let mut is_drawn = Vec::new();
        for node in &self.nodes {
            is_drawn
                .push(is_small || !other.has(node) || node.children.iter().any(|&it| is_drawn[it]));
        }
        let drawn = |node: &Node| -> Vec<_> {
            let children = node.children.iter().filter(|&&child| is_drawn[child]);
            children.map(|&child| &self.nodes[child]).collect_vec()
        };
        let mut root = self.nodes.last();
        while let Some(node) = root.filter(|&node| !is_small && other.has(node))
            && let [only] = drawn(node)[..]
            && other.has(only)
        {
            root = Some(only);
        }
        let mut lines = Vec::new();
        let mut pending =
            root.map(|root| (root, String::new(), String::new())).into_iter().collect_vec();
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
            for (from_last, mut child) in drawn(node).into_iter().rev().enumerate() {
                let (branch, below) =
                    if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                let mut gap = "";
                // The first of a chain is where the trees part, if its parent is in both.
                while !is_small
                    && !other.has(node)
                    && let [only] = drawn(child)[..]
                    && (child.elements.len(), &child.tokens) == (1, &only.tokens)
                {
                    (child, gap) = (only, "… ");
                }
                pending.push((child, format!("{indent}{branch}{gap}"), format!("{indent}{below}")));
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
        let elements = node.elements.iter().map(element).collect_vec();
        format!(
            "{} = {}",
            grammar[node.rule].written,
            if elements.is_empty() { "()".to_owned() } else { elements.join(" ") }
        )
    }
}

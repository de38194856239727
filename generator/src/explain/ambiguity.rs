//! An input with two parse trees, and the fix that fits it.

use super::trees::Tree;
use super::words::{self, Written};
use crate::analysis::productions::{called, reads};
use crate::diagnostic::Diagnostic;
use crate::lower::{Grammar, RuleId, Symbol, TokenId};
use crate::settle::Witness;
use crate::sorted::SortedSet;

impl Witness {
    pub fn explain(&self, grammar: &Grammar) -> Diagnostic {
        let written = self
            .sides
            .each_ref()
            .map(|side| words::written(grammar, side.origin, Some(&side.derivation)));
        let message = format!("`{}` is ambiguous: this input has two parse trees", written[0].rule);
        let example = &self.sides[0].derivation;
        let next = &grammar
            [example.tokens().get(example.decision_at).copied().unwrap_or(TokenId::EOF)]
        .display;
        let is_dangling = self.sides[0].can_end != self.sides[1].can_end;
        let label = |at: usize| {
            let Written { location, phrase, is_alternative, .. } = &written[at];
            let subject = if *is_alternative { "this" } else { phrase };
            let text = match (is_dangling, self.sides[at].can_end) {
                (true, true) => format!("in tree {}, {subject} ends before {next}", at + 1),
                (true, false) => format!("in tree {}, {subject} takes {next}", at + 1),
                (false, _) => format!("tree {} takes {subject}", at + 1),
            };
            (*location, text)
        };
        let diagnostic = self.show(
            grammar,
            words::labelled(Diagnostic::error(written[0].location, message), [0, 1].map(label)),
        );
        let taker = &written[usize::from(self.sides[0].can_end)];
        diagnostic.help(self.operator_help(grammar).unwrap_or_else(|| {
            if is_dangling {
                format!("to give {next} to the nearest `{}`, put #[prefer] before {}", taker.rule, taker.phrase)
            } else {
                "change one of the two so that they match different input, or put #[prefer] before the one that should win".to_owned()
            }
        }))
    }

    /// Adds the input and both trees.
    pub fn show(&self, grammar: &Grammar, diagnostic: Diagnostic) -> Diagnostic {
        let [one, other] = Tree::outlines(grammar, &self.trees(grammar));
        diagnostic
            .footer("input", words::input(grammar, &self.sides[0].derivation, 0))
            .footer("tree 1", one)
            .footer("tree 2", other)
    }

    fn trees(&self, grammar: &Grammar) -> [Tree; 2] {
        self.derivations().map(|derivation| Tree::new(grammar, derivation))
    }

    /// Where the trees differ in how operators group.
    fn operator_help(&self, grammar: &Grammar) -> Option<String> {
        let [one, other] = self.trees(grammar);
        let used: SortedSet<_> = one
            .own_nodes(&other)
            .chain(other.own_nodes(&one))
            .map(|node| (node.rule, node.alternative))
            .collect();
        let shapes: Vec<_> =
            used.iter().map(|&(rule, index)| Shape::of(grammar, rule, index)).collect();
        let competes = |shape: &&Shape| {
            let kin = || shapes.iter().filter(|other| other.rule == shape.rule);
            (shape.opens_left() || shape.opens_right())
                && kin().any(Shape::opens_left)
                && kin().any(Shape::opens_right)
        };
        let bare: Vec<_> =
            shapes.iter().filter(competes).filter(|shape| !shape.has_attribute).collect();
        if let Some(pair) =
            bare.iter().find(|shape| shape.opens_left() && shape.opens_right() && shape.length == 2)
        {
            let name = &grammar[pair.rule].written;
            return Some(format!(
                "choose a branching direction: `#[left(1)] {name} {name}` branches to the left, and `#[right(1)] {name} {name}` to the right"
            ));
        }
        if !bare.is_empty() {
            let examples: Vec<_> = bare
                .iter()
                .enumerate()
                .map(|(at, shape)| format!("\n#[{}({})] {}", shape.fixity(), at + 1, shape.written))
                .collect();
            return Some(format!(
                "give each operator a precedence attribute: left, right, nonassoc, prefix or postfix, where a higher number binds tighter{}",
                examples.concat()
            ));
        }
        let apart = shapes.iter().find(|shape| {
            (2..=3).contains(&shape.length)
                && shape.ends[0].is_some()
                && shape.ends[0] == shape.ends[1]
                && !shape.opens_left()
        })?;
        let operand = &grammar[apart.ends[0]?];
        let help = format!(
            "if `{}` is an operator, move it into `{}` and give it a precedence attribute such as #[left(1)]",
            apart.written, operand.written
        );
        operand.node.map(|_| help)
    }
}

/// An alternative, as far as it could be an operator.
pub struct Shape<'g> {
    rule: RuleId,
    /// The rules that it starts and ends with.
    ends: [Option<RuleId>; 2],
    length: usize,
    has_attribute: bool,
    pub written: &'g str,
}

impl<'g> Shape<'g> {
    pub fn of(grammar: &'g Grammar, rule: RuleId, index: usize) -> Self {
        let production = &grammar[rule].productions[index];
        let elements: Vec<Symbol> =
            production.symbols.iter().copied().filter(|&symbol| reads(symbol)).collect();
        let ends = [elements.first(), elements.last()].map(|end| end.copied().and_then(called));
        Self {
            rule,
            ends,
            length: elements.len(),
            has_attribute: production.operator.is_some(),
            written: &production.written,
        }
    }

    pub fn opens_left(&self) -> bool {
        self.ends[0] == Some(self.rule)
    }

    fn opens_right(&self) -> bool {
        self.ends[1] == Some(self.rule)
    }

    pub fn fixity(&self) -> &'static str {
        match (self.opens_left(), self.opens_right()) {
            (true, true) => "left",
            (true, false) => "postfix",
            (false, _) => "prefix",
        }
    }
}

//! Help for an ambiguity whose two trees differ in how operators group.

use super::trees::Tree;
use crate::analysis::productions::{called, reads};
use crate::collect::CollectVec;
use crate::lower::{Grammar, RuleId, Symbol};

pub fn help(grammar: &Grammar, [one, other]: &[Tree; 2]) -> Option<String> {
    let shapes = |tree: &Tree, other: &Tree| -> Vec<_> {
        tree.own_nodes(other)
            .map(|node| Shape::of(grammar, node.rule, node.alternative))
            .collect_vec()
    };
    let (ours, theirs) = (shapes(one, other), shapes(other, one));
    // An operator that is in one tree alone is not what the trees disagree about.
    let shared = ours.iter().filter(|shape| theirs.contains(shape)).collect_vec();
    let competes = |shape: &&&Shape| {
        let kin = || shared.iter().filter(|other| other.rule == shape.rule);
        shape.is_bare_operator()
            && kin().any(|it| it.opens_left())
            && kin().any(|it| it.opens_right())
    };
    if let Some(shape) = shared.iter().find(competes) {
        return Some(precedence(grammar, shape));
    }
    let apart = shared.iter().find(|shape| {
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

/// Names every operator of the rule, since one that is left without a precedence is refused next.
fn precedence(grammar: &Grammar, shape: &Shape) -> String {
    let rule = &grammar[shape.rule];
    let all = (0..rule.productions.len()).map(|index| Shape::of(grammar, shape.rule, index));
    let bare = all.filter(Shape::is_bare_operator).collect_vec();
    if bare.len() == 1 && shape.opens_left() && shape.opens_right() && shape.length == 2 {
        let name = &rule.written;
        return format!(
            "choose a branching direction: `#[left(1)] {name} {name}` branches to the left, and `#[right(1)] {name} {name}` to the right"
        );
    }
    let taken =
        rule.productions.iter().filter_map(|it| Some(it.operator?.level)).max().unwrap_or(0);
    let lines = bare.iter().zip(taken + 1..);
    let lines =
        lines.map(|(shape, level)| format!("\n#[{}({level})] {}", shape.fixity(), shape.written));
    format!(
        "give each operator a precedence attribute: left, right, nonassoc, prefix or postfix, where a higher number binds tighter{}",
        lines.collect_vec().concat()
    )
}

/// An alternative, as far as it could be an operator.
#[derive(PartialEq)]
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
            production.symbols.iter().copied().filter(|&symbol| reads(symbol)).collect_vec();
        let end = |symbol: Option<&Symbol>| called(*symbol?);
        let ends = [end(elements.first()), end(elements.last())];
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

    fn is_bare_operator(&self) -> bool {
        (self.opens_left() || self.opens_right()) && self.length > 1 && !self.has_attribute
    }

    pub fn fixity(&self) -> &'static str {
        match (self.opens_left(), self.opens_right()) {
            (true, true) => "left",
            (true, false) => "postfix",
            (false, _) => "prefix",
        }
    }
}

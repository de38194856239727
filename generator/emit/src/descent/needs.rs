//! What later code needs of each slot, so that nothing is bound that nobody reads.

use super::layout::{Layout, callees};
use crate::collect;
use crate::collect::CollectVec;
use crate::context::Context;
use crate::graph;
use crate::lower::{Build, Marker, RuleId, Symbol};
use crate::syntax::Label;
use crate::values;

#[derive(Clone, Copy, Default)]
pub struct Need<'a> {
    pub value: bool,
    /// The offset at which its text starts.
    pub start: bool,
    /// The label under which its value reaches an action.
    pub label: Option<&'a Label>,
    /// Whether a loop goes on to build its own value in the same variable.
    pub grows: bool,
}

pub struct Needs<'a> {
    cx: &'a Context<'a>,
    layout: &'a Layout,
    inherited: Vec<Vec<Need<'a>>>,
}

impl<'a> Needs<'a> {
    pub fn new(cx: &'a Context<'a>, layout: &'a Layout) -> Self {
        let inherited = layout
            .rules
            .iter()
            .map(|rule| vec![Need::default(); rule.inherited.len()])
            .collect_vec();
        let mut needs = Self { cx, layout, inherited };
        let inheriting = |rule| {
            callees(rule)
                .filter(|&callee| !layout[callee].inherited.is_empty())
                .map(RuleId::index)
                .collect_vec()
        };
        for members in graph::components(&layout.rules.iter().map(inheriting).collect_vec()) {
            while members.iter().filter(|&&member| needs.update(RuleId::new(member))).count() > 0 {}
        }
        needs
    }

    /// What a rule needs of the slots that it starts on.
    pub fn of_inherited(&self, rule: RuleId) -> &[Need<'a>] {
        &self.inherited[rule.index()]
    }

    /// What is needed of the slot that each symbol leaves.
    pub fn of_symbols(&self, rule: RuleId, symbols: &[Symbol]) -> Vec<Need<'a>> {
        self.backwards(rule, symbols).1
    }

    /// Whether the rule's value can be built up in the variable of its lowest slot.
    pub fn accumulates(&self, rule: RuleId) -> bool {
        self.of_inherited(rule).first().is_some_and(|need| need.value)
            && self.layout[rule].inherited[0] == self.layout[rule].value
    }

    /// Tells whether the rule turned out to need more.
    fn update(&mut self, rule: RuleId) -> bool {
        let mut grew = false;
        for index in self.layout[rule]
            .decision
            .taken()
            .into_iter()
            .filter(|_| !self.layout[rule].inherited.is_empty())
        {
            let (found, _) = self.backwards(rule, &self.layout[rule].alternatives[index]);
            for (known, found) in self.inherited[rule.index()].iter_mut().zip(found) {
                grew |= (found.value && !known.value) || (found.start && !known.start);
                known.value |= found.value;
                known.start |= found.start;
            }
        }
        grew
    }

    /// The needs of the inherited slots, and those of each symbol's slot. The start of the slot that a
    /// rule leaves is its caller's business.
    fn backwards(&self, rule: RuleId, symbols: &[Symbol]) -> (Vec<Need<'a>>, Vec<Need<'a>>) {
        let mut slots = vec![Need { value: self.layout[rule].value.is_some(), ..Need::default() }];
        let mut left_by = vec![Need::default(); symbols.len()];
        for (&symbol, left) in symbols.iter().zip(&mut left_by).rev() {
            match symbol {
                Symbol::Token(_) => *left = slots.pop().unwrap_or_default(),
                Symbol::Rule(callee) | Symbol::Operand(callee, _) => {
                    *left = slots.pop().unwrap_or_default();
                    let lowest = slots.len();
                    slots.extend(self.of_inherited(callee));
                    if let Some(lowest) = slots.get_mut(lowest) {
                        lowest.start |= left.start;
                        lowest.grows = self.accumulates(callee);
                        lowest.label = left.label.filter(|_| lowest.grows);
                    }
                }
                Symbol::Marker(marker, above) => {
                    let (marker, at) =
                        (&self.cx.grammar[marker], slots.len() - 1 - usize::from(above.slots));
                    *left = slots[at];
                    let needs_span =
                        self.builds(marker, *left) && values::needs_span(self.cx, marker);
                    left.start |= needs_span;
                    // A delayed node ends before the slot above it.
                    slots.iter_mut().skip(at + 1).take(1).for_each(|it| it.start |= needs_span);
                    collect::replace(
                        &mut slots,
                        at..at + 1,
                        (0..marker.inputs.len()).map(|input| self.of_input(marker, input, *left)),
                    );
                    // With no input, this is the slot above, whose start a delayed marker shares.
                    slots.iter_mut().skip(at).take(1).for_each(|lowest| lowest.start |= left.start);
                }
                _ => {}
            }
        }
        (slots, left_by)
    }

    /// Whether a marker has anything to do, given what is needed of its slot.
    pub fn builds(&self, marker: &Marker, need: Need) -> bool {
        need.value || matches!(marker.build, Build::Action(_))
    }

    fn of_input(&self, marker: &'a Marker, input: usize, output: Need<'a>) -> Need<'a> {
        let label = match &marker.build {
            Build::Action(action) => self.cx.grammar[*action]
                .labels
                .iter()
                .find(|(_, at)| *at == Some(input))
                .map(|(label, _)| label),
            Build::Pass(passed) if passed.len() == 1 => output.label,
            Build::Push if input == 0 => output.label,
            _ => None,
        };
        let is_used = self.builds(marker, output) && values::uses_input(self.cx, marker, input);
        let grows = output.grows && matches!(marker.build, Build::Pass(_));
        Need { grows, value: is_used && marker.inputs[input].is_some(), start: false, label }
    }
}

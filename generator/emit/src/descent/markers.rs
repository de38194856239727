//! The code for a marker: an action, or the building of an option, a list or a tuple.

use super::needs::Need;
use super::scope::{Block, Local};
use super::writer::{Slot, Value, Writer};
use crate::collect;
use crate::collect::CollectVec;
use crate::lower::{Above, Action, Build, MarkerId};
use crate::template::quote;
use crate::tokens::text_of;
use crate::values::{self, Surroundings};
use crate::{Form, actions, splicing};
use proc_macro2::TokenStream;

impl<'a> Writer<'a> {
    pub fn marker(
        &mut self,
        id: MarkerId,
        above: Above,
        need: Need<'a>,
        slots: &mut Vec<Slot<'a>>,
        block: &mut Block,
    ) {
        let marker = &self.cx.grammar[id];
        let end = slots.len() - usize::from(above.slots);
        let inputs = end - marker.inputs.len()..end;
        let builds = self.outline.needs.builds(marker, need);
        if (builds || need.start) && !self.can_nest(id, &slots[inputs.clone()]) {
            self.settle(slots, block);
        }
        let start = match slots.get(inputs.start) {
            Some(lowest) => lowest.start,
            None => self.start(need, block),
        };
        let value = if builds {
            let bounds = (start, slots.get(end).and_then(|above| above.start));
            self.build(id, &slots[inputs.clone()], bounds, need, block)
        } else {
            Value::Absent
        };
        collect::replace(slots, inputs, [Slot { value, start }]);
    }

    /// Whether the marker can take the pending expression as it is.
    fn can_nest(&self, id: MarkerId, inputs: &[Slot]) -> bool {
        let marker = &self.cx.grammar[id];
        let is_pending = |(_, slot): &(usize, &Slot)| matches!(slot.value, Value::Pending(_));
        let Some((at, Slot { value: Value::Pending(pending), .. })) =
            inputs.iter().enumerate().find(is_pending)
        else {
            return false;
        };
        match &marker.build {
            Build::Pass(passed) => {
                passed.len() == 1
                    && (!pending.needs_type || self.cx.is_same_type(pending.ty, marker.output))
            }
            Build::Some => true,
            Build::Push => at > 0,
            _ => false,
        }
    }

    fn build(
        &mut self,
        id: MarkerId,
        inputs: &[Slot<'a>],
        (start, above): (Option<Local>, Option<Local>),
        need: Need<'a>,
        block: &mut Block,
    ) -> Value<'a> {
        let (cx, marker) = (self.cx, &self.cx.grammar[id]);
        match (&marker.build, inputs) {
            (Build::Pass(passed), _)
                if passed.len() == 1
                    && cx.is_same_type(marker.inputs[passed[0]], marker.output) =>
            {
                return inputs[passed[0]].value.clone();
            }
            (Build::Push, [Slot { value: list @ Value::Bound(local, _), .. }, .., item]) => {
                let (name, item) = (self.scope.mutated(*local), self.expression(&item.value));
                let module = cx.runtime(if cx.grammar.ast.is_some() { "nodes" } else { "list" });
                block.push(quote!(#module::push(&mut #name, #item);));
                return list.clone();
            }
            _ => {}
        }
        let action = values::action(cx, marker);
        if let Some(action) = values::spliced(cx, marker) {
            let expression = self.with_labels(action, inputs, block);
            return self.produce(self.pending(expression, marker.output, true), need, block);
        }
        let (gaps, start) = (start.zip(above).filter(|_| cx.delays_spans), self.offset(start));
        let (mut span, text) = (quote!(self.span_from(#start)), quote!(self.text_from(#start)));
        if let Some((before, after)) = gaps {
            let (nodes, gaps) = (cx.runtime("nodes"), self.names(&[before, after]));
            span = quote!(#nodes::between(#(#gaps),*));
        }
        if let Some(cost) = values::stack_cost(cx, marker) {
            let (local, input) = (self.scope.fresh("span"), cx.runtime("Input"));
            block.bind(local, None, &span);
            span = self.names(&[local]).into_iter().collect();
            block.call(quote!(#input::nest(&mut self.input, &mut self.nesting, #span, #cost)?));
        }
        let inputs = inputs.iter().map(|slot| self.expression(&slot.value)).collect_vec();
        let mut expression =
            values::build(cx, id, &inputs, &Surroundings { span, text, state: quote!(self.state) });
        if values::is_fallible(cx, marker) {
            // It may borrow the parser itself.
            if action.is_some_and(|action| action.uses_span) || cx.grammar.settings.state.is_some()
            {
                let result = self.scope.fresh("result");
                block.bind(result, None, &expression);
                expression = self.names(&[result]).into_iter().collect();
            }
            expression = quote!(self.check(#start, #expression)?);
        }
        let makes_node =
            cx.grammar.recipe(marker).is_some_and(|it| it.value.made_struct().is_some());
        let needs_type = action.is_none() && !makes_node;
        self.produce(self.pending(expression, marker.output, needs_type), need, block)
    }

    /// An action's expression with variables in place of its labels: `left + b`. In a macro's output,
    /// rustc's messages had better keep the user's names.
    fn with_variables(&self, action: &Action, inputs: &[Slot]) -> Option<TokenStream> {
        let mut renamings = Vec::new();
        for (label, input) in &action.labels {
            let Value::Bound(local, _) = inputs[(*input)?].value else { return None };
            if label.mutable.is_some() || self.cx.outer.form == Form::Macro {
                return None;
            }
            renamings.push((&label.name, self.scope.name(local)));
        }
        renamings.retain(|(label, variable)| label != variable);
        splicing::renamed(action.code.body.stream(), &renamings)
    }

    /// An action's expression, once each label names its value.
    fn with_labels(
        &mut self,
        action: &'a Action,
        inputs: &[Slot<'a>],
        block: &mut Block,
    ) -> TokenStream {
        if let Some(expression) = self.with_variables(action, inputs) {
            return expression;
        }
        let (mut patterns, mut bound) = (Vec::new(), Vec::new());
        for (label, input) in &action.labels {
            let value = input.map_or(&Value::Absent, |input| &inputs[input].value);
            let has_its_name =
                matches!(value, Value::Bound(_, Some(known)) if std::ptr::eq(*known, label));
            let (pattern, value) = (actions::pattern(label), self.expression(value));
            if has_its_name && label.mutable.is_none() {
                continue;
            }
            if has_its_name || self.scope.is_free(&text_of(&label.name)) {
                self.scope.declare(label.name.clone());
                block.push(quote!(let #pattern = #value;));
            } else {
                patterns.push(pattern);
                bound.push(value);
            }
        }
        // A label that would hide something gets a block of its own.
        crate::tokens::with_bindings(&patterns, &bound, action.code.body.stream())
    }
}

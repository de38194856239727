//! The code for a whole rule: its choice as `match` or `if`, and its jumps as `loop` or `while`.

use super::arms::{self, Arm, Guard};
use super::needs::Need;
use super::scope::{Block, Code, Local};
use super::sequence::Entered;
use super::writer::{Destination, Round, RoundState, Slot, Value, Writer};
use crate::context::number;
use crate::decide::Decision;
use crate::hash::Map;
use crate::lower::{RuleId, Symbol, TokenId};
use crate::template::quote;
use proc_macro2::TokenStream;

/// Says that a choice is the whole body of a loop, and is to be written with it.
pub struct AsLoop;

impl<'a> Writer<'a> {
    /// Writes a rule's code into the block, and gives its value.
    pub fn write_out(
        &mut self,
        rule: RuleId,
        mut slots: Vec<Slot<'a>>,
        level: Option<Local>,
        need: Need<'a>,
        block: &mut Block,
    ) -> Value<'a> {
        let layout = self.outline.layout;
        let ty = layout[rule].value;
        if let (Decision::Take(only), false) = (&layout[rule].decision, layout.is_header(rule)) {
            let destination = Destination { level, ..Destination::default() };
            return match self
                .sequence(rule, *only, slots, destination, Entered::default(), block)
                .unwrap_or_default()
            {
                Value::Pending(pending) => self.produce(pending, need, block),
                value => self.kept(value, need, block),
            };
        }
        let lowest = slots
            .first()
            .map(|slot| slot.value.clone())
            .filter(|_| self.outline.needs.accumulates(rule));
        let store = if let Some(Value::Bound(local, _)) = lowest { Some(local) } else { None };
        let round = layout.cycle_of(rule).filter(|_| layout.is_header(rule)).map(|cycle| {
            self.separate_starts(rule, &mut slots, block);
            Round { cycle, state: RoundState::Variables(self.arguments(rule, &slots)) }
        });
        let destination = Destination { store, round: round.as_ref(), level };
        let code = self.choice(rule, slots, destination, round.as_ref().map(|_| AsLoop)).bare();
        if ty.is_some() && store.is_none() {
            return self.produce(self.pending(code, ty, true), need, block);
        }
        block.push(code);
        self.kept(lowest.unwrap_or_default(), need, block)
    }

    /// The value if it is needed. Otherwise it is dropped here.
    fn kept(&self, value: Value<'a>, need: Need, block: &mut Block) -> Value<'a> {
        if need.value || matches!(value, Value::Absent) {
            return value;
        }
        let unused = self.expression(&value);
        block.push(quote!(let _ = #unused;));
        Value::Absent
    }

    /// Gives each slot but the lowest its own variable for its start, since a round of the loop may change it.
    fn separate_starts(&mut self, rule: RuleId, slots: &mut [Slot], block: &mut Block) {
        for (slot, need) in slots.iter_mut().zip(self.outline.needs.of_inherited(rule)).skip(1) {
            if let Some(shared) = slot.start.filter(|_| need.start) {
                let own = self.scope.fresh("start");
                block.bind(own, None, &self.names(&[shared])[0]);
                slot.start = Some(own);
            }
        }
    }

    pub fn choice(
        &mut self,
        rule: RuleId,
        slots: Vec<Slot<'a>>,
        destination: Destination,
        as_loop: Option<AsLoop>,
    ) -> Code {
        let decision = &self.outline.layout[rule].decision;
        let code = match (decision, arms::flatten(decision)) {
            (Decision::Take(only), _) => {
                self.alternative(rule, *only, slots, destination, Entered::default())
            }
            (_, Some(arms)) => match &arms[..] {
                [
                    Arm { kinds, guard: None, alternative: Some(yes) },
                    Arm { alternative: Some(no), .. },
                ] if self.level(rule, *yes, destination).is_none() => {
                    return Code::expression(self.by_condition(
                        rule,
                        (kinds, *yes, *no),
                        &slots,
                        destination,
                        as_loop,
                    ));
                }
                arms => Code::expression(self.by_next_token(rule, arms, &slots, destination)),
            },
            (_, None) => Code::expression(self.by_number(rule, &slots, destination)),
        };
        if as_loop.is_none() {
            return code;
        }
        let body = code.braced();
        Code::expression(quote!(loop #body))
    }

    /// An `if` or a `while` that takes the alternative `yes` on these kinds, and `no` on any other.
    fn by_condition(
        &mut self,
        rule: RuleId,
        (kinds, yes, no): (&[TokenId], usize, usize),
        slots: &[Slot<'a>],
        destination: Destination,
        as_loop: Option<AsLoop>,
    ) -> TokenStream {
        let has_eaten = self.can_eat(rule, yes, kinds);
        let yes = self.alternative(
            rule,
            yes,
            slots.to_vec(),
            destination,
            Entered { kinds, has_eaten, ..Entered::default() },
        );
        let no = self.alternative(rule, no, slots.to_vec(), destination, Entered::default());
        let pattern = self.outline.pattern(kinds);
        let (is, is_not) = match kinds {
            [_] if has_eaten => (quote!(self.eat(#pattern)), quote!(!self.eat(#pattern))),
            [_] => (quote!(self.at(#pattern)), quote!(!self.at(#pattern))),
            _ => (
                quote!(let #pattern = self.peek()),
                quote!(!::core::matches!(self.peek(), #pattern)),
            ),
        };
        let (if_yes, if_no) = (yes.braced(), no.braced());
        let choice = match as_loop {
            Some(AsLoop) if no.is_bare_break => return quote!(while #is #if_yes),
            Some(AsLoop) if yes.is_bare_break => return quote!(while #is_not #if_no),
            None if has_eaten && yes.is_empty() && no.is_empty() => quote!(#is;),
            _ if no.is_empty() => quote!(if #is #if_yes),
            _ if yes.is_empty() => quote!(if #is_not #if_no),
            _ => quote!(if #is #if_yes else #if_no),
        };
        if as_loop.is_some() { quote!(loop { #choice }) } else { choice }
    }

    /// A `match` on the kind of the next token.
    fn by_next_token(
        &mut self,
        rule: RuleId,
        arms: &[Arm],
        slots: &[Slot<'a>],
        destination: Destination,
    ) -> TokenStream {
        // A level can be a guard if an operator that fails it falls through to the end of the loop.
        let end_of_loop = self.outline.layout[rule].alternatives.len() - 1;
        let falls_to_end = arms.iter().all(|arm| {
            arm.guard.is_none() && arm.kinds.is_empty() == (arm.alternative == Some(end_of_loop))
        });
        let mut written = Vec::<(Vec<TokenId>, Option<TokenStream>, TokenStream)>::new();
        let mut by_body = Map::<String, usize>::default();
        for Arm { kinds, guard, alternative } in arms {
            let level = alternative
                .and_then(|index| self.level(rule, index, destination))
                .filter(|_| falls_to_end);
            let entered = Entered { kinds, has_eaten: false, has_checked_level: level.is_some() };
            let body = match alternative {
                Some(index) => {
                    self.alternative(rule, *index, slots.to_vec(), destination, entered).arm()
                }
                None => self.fail(),
            };
            let guard = guard
                .map(|guard| self.condition(guard))
                .or(level)
                .map(|condition| quote!(if #condition));
            // Guarded arms come first, so a later one may join an earlier one that has no guard.
            if guard.is_none() && !kinds.is_empty() {
                let first = *by_body.entry(body.to_string()).or_insert(written.len());
                if let Some((joined, ..)) = written.get_mut(first) {
                    joined.extend(kinds);
                    continue;
                }
            }
            written.push((kinds.clone(), guard, body));
        }
        let arms = written.iter().map(|(kinds, guard, body)| {
            let pattern = self.outline.pattern(kinds);
            quote!(#pattern #guard => #body)
        });
        quote!(match self.peek() { #(#arms,)* })
    }

    /// A `match` on the number of the alternative, which a method of its own predicts.
    fn by_number(
        &mut self,
        rule: RuleId,
        slots: &[Slot<'a>],
        destination: Destination,
    ) -> TokenStream {
        let mut taken = self.outline.layout[rule].decision.taken();
        taken.sort_unstable();
        taken.dedup();
        let mut written = TokenStream::new();
        for &index in &taken {
            let (body, number) = (
                self.alternative(rule, index, slots.to_vec(), destination, Entered::default())
                    .arm(),
                number(index),
            );
            written.extend(if taken.last() == Some(&index) {
                quote!(_ => #body,)
            } else {
                quote!(#number => #body,)
            });
        }
        let predict = self.outline.prediction(rule);
        quote!(match self.#predict()? { #written })
    }

    /// The test that an operator binds tightly enough, if the alternative needs one.
    fn level(&self, rule: RuleId, index: usize, destination: Destination) -> Option<TokenStream> {
        let Some(&Symbol::Level(level)) = self.outline.layout[rule].alternatives[index].first()
        else {
            return None;
        };
        let (least, level) = (self.scope.name(destination.level?), number(level as usize));
        Some(quote!(#least <= #level))
    }

    fn condition(&self, guard: Guard) -> TokenStream {
        match guard {
            Guard::Later(depth, kinds) => {
                let (depth, pattern) = (number(depth), self.outline.pattern(kinds));
                match kinds {
                    [_] => quote!(self.peek_at(#depth) == #pattern),
                    _ => quote!(::core::matches!(self.peek_at(#depth), #pattern)),
                }
            }
            Guard::Holds(predicate) => {
                let test = self.outline.predicate(predicate);
                quote!(self.#test())
            }
        }
    }
}

//! The code for one alternative: its tokens, calls and guards, one after the other.

use super::jumps::jump;
use super::needs::Need;
use super::scope::{Block, Code, Local};
use super::writer::{Destination, Pending, RoundState, Slot, Value, Writer};
use crate::collect::CollectVec;
use crate::context::number;
use crate::lower::{Role, RuleId, Symbol, TokenId};
use crate::scanner;
use crate::template::quote;
use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::ToTokens;

/// A helper nested deeper than this becomes a method, however few its calls.
const DEEPEST: usize = 5;

/// What the choice of an alternative has already done.
#[derive(Clone, Copy, Default)]
pub struct Entered<'k> {
    /// The next token is one of these. Empty if nothing is known.
    pub kinds: &'k [TokenId],
    /// It read the first token.
    pub has_eaten: bool,
    pub has_checked_level: bool,
}

impl<'a> Writer<'a> {
    pub fn alternative(
        &mut self,
        rule: RuleId,
        index: usize,
        slots: Vec<Slot<'a>>,
        destination: Destination,
        entered: Entered,
    ) -> Code {
        let mut block = self.scope.open();
        let last = self.sequence(rule, index, slots, destination, entered, &mut block);
        self.leave(last, destination, block)
    }

    /// Gives the rule's value, or `None` where the code goes on in the loop that it stands in.
    pub fn sequence(
        &mut self,
        rule: RuleId,
        index: usize,
        mut slots: Vec<Slot<'a>>,
        destination: Destination,
        mut entered: Entered,
        block: &mut Block,
    ) -> Option<Value<'a>> {
        let layout = self.outline.layout;
        let symbols = &layout[rule].alternatives[index];
        for (at, (&symbol, need)) in
            symbols.iter().zip(self.outline.needs.of_symbols(rule, symbols)).enumerate()
        {
            let jumped_to = jump(&layout.rules, symbols).filter(|_| at + 1 == symbols.len());
            if let (Some(target), Some(round)) = (jumped_to, destination.round)
                && layout.cycle_of(target) == Some(round.cycle)
            {
                self.go_round(target, &round.state, slots, destination, block);
                return None;
            }
            if !matches!(symbol, Symbol::Marker(..)) {
                self.settle(&mut slots, block);
            }
            match symbol {
                Symbol::Marker(marker, above) => {
                    self.marker(marker, above, need, &mut slots, block)
                }
                Symbol::Token(token) => {
                    slots.push(self.token(token, need, std::mem::take(&mut entered), block))
                }
                Symbol::Rule(callee) | Symbol::Operand(callee, _) => {
                    let inherited = slots.split_off(slots.len() - layout[callee].inherited.len());
                    let start = match inherited.first() {
                        Some(lowest) => lowest.start,
                        None => self.start(need, block),
                    };
                    let least = if let Symbol::Operand(_, least) = symbol { least } else { 0 };
                    let value = self.call(
                        callee,
                        inherited,
                        (least, jumped_to.and(destination.level)),
                        need,
                        block,
                    );
                    slots.push(Slot { value, start });
                    entered = Entered::default();
                }
                Symbol::Level(level) => {
                    if let Some(least) = destination.level.filter(|_| !entered.has_checked_level) {
                        let ended = self
                            .alternative(
                                rule,
                                layout[rule].alternatives.len() - 1,
                                slots.clone(),
                                destination,
                                entered,
                            )
                            .braced();
                        let (least, level) = (self.scope.name(least), number(level as usize));
                        block.push(quote!(if #level < #least #ended));
                    }
                }
                guard => block.push(self.guard(guard)),
            }
        }
        Some(slots.pop().unwrap_or_default().value)
    }

    fn guard(&self, guard: Symbol) -> TokenStream {
        match guard {
            Symbol::Predicate(predicate) => {
                let (test, fail) = (self.outline.predicate(predicate), self.fail());
                quote!(if !self.#test() { #fail; })
            }
            Symbol::Ahead(test, _) => {
                let test = self.outline.prediction(test);
                quote!(self.#test()?;)
            }
            Symbol::Seal(group) => {
                let group = number(group as usize);
                quote!(self.forbid_chain(#group);)
            }
            Symbol::Unsealed(group) => {
                let group = number(group as usize);
                quote!(self.refuse_chain(#group)?;)
            }
            _ => TokenStream::new(),
        }
    }

    /// Whether choosing an alternative by these kinds can read its first token at the same time.
    pub fn can_eat(&self, rule: RuleId, index: usize, kinds: &[TokenId]) -> bool {
        let symbols = &self.outline.layout[rule].alternatives[index];
        matches!((symbols.first(), kinds), (Some(Symbol::Token(token)), [kind]) if token == kind)
            && self
                .outline
                .needs
                .of_symbols(rule, symbols)
                .first()
                .is_some_and(|need| !need.value && !need.start)
    }

    fn token(
        &mut self,
        token: TokenId,
        need: Need<'a>,
        entered: Entered,
        block: &mut Block,
    ) -> Slot<'a> {
        if entered.has_eaten {
            return Slot::default();
        }
        let (cx, kind) = (self.cx, self.cx.kind(token));
        let accepts =
            |&found: &TokenId| found == token || cx.grammar[found].reads_as.contains(&token);
        let is_known = !entered.kinds.is_empty() && entered.kinds.iter().all(accepts);
        let fail = self.fail();
        let outside_value = |start: &TokenStream| {
            scanner::token_value(cx, token, &quote!(&self.input.lexer), start, &fail)
        };
        let is_outside = need.value && outside_value(&quote!()).is_some();
        let start = self.start(Need { start: need.start || is_outside, ..need }, block);
        let value = if need.value && cx.grammar[token].role == Role::Error {
            Some(quote!(self.recovery_only()?))
        } else if need.value && !is_outside {
            Some(if is_known { quote!(self.take()) } else { quote!(self.expect_text(#kind)?) })
        } else {
            block.call(if is_known { quote!(self.bump()) } else { quote!(self.expect(#kind)?) });
            outside_value(&self.offset(start)).filter(|_| is_outside)
        };
        let value = value.map(|value| {
            self.produce(self.pending(value, cx.grammar[token].value, false), need, block)
        });
        Slot { value: value.unwrap_or_default(), start }
    }

    /// `level` is the least operator level to take: a number, unless there is a variable.
    fn call(
        &mut self,
        callee: RuleId,
        slots: Vec<Slot<'a>>,
        level: (u32, Option<Local>),
        need: Need<'a>,
        block: &mut Block,
    ) -> Value<'a> {
        let layout = self.outline.layout;
        if layout.is_written_out(callee) && self.nesting < DEEPEST {
            self.nesting += 1;
            let value = self.write_out(callee, slots, level.1, need, block);
            self.nesting -= 1;
            return value;
        }
        let least = match level {
            (_, Some(variable)) => self.names(&[variable]).into_iter().collect(),
            (least, None) => number(least as usize).into_token_stream(),
        };
        let (method, arguments) =
            self.outline.call(callee, self.names(&self.arguments(callee, &slots)), &least);
        let mut pending =
            self.pending(quote!(self.#method(#(#arguments),*)?), layout[callee].value, false);
        let name = self.cx.grammar[layout[callee].owner].variant.to_snake_case();
        if layout[callee].counted && name.starts_with(|c: char| c.is_ascii_lowercase()) {
            pending = Pending { stem: name, ..pending };
        }
        self.produce(pending, need, block)
    }

    /// Ends a round of the loop with a jump to one of its rules.
    fn go_round(
        &mut self,
        target: RuleId,
        state: &RoundState,
        mut slots: Vec<Slot<'a>>,
        destination: Destination,
        block: &mut Block,
    ) {
        let needs = self.outline.needs.of_inherited(target);
        let is_header = self.outline.layout.is_header(target);
        if let (
            true,
            RoundState::Variables(variables),
            [Slot { value: Value::Pending(pending), .. }],
        ) = (is_header, state, &slots[..])
            && let Some(&variable) = variables.last().filter(|_| needs[0].value)
        {
            let (variable, value) = (self.scope.mutated(variable), &pending.expression);
            return block.push(quote!(#variable = #value;));
        }
        self.settle(&mut slots, block);
        let arguments = self.arguments(target, &slots);
        match state {
            RoundState::Machine(state) => {
                let (state, next) = (
                    self.scope.mutated(*state),
                    self.outline.state(target, &self.names(&arguments)),
                );
                block.push(quote!(#state = #next;));
            }
            RoundState::Variables(variables) if is_header => {
                let changed = variables
                    .iter()
                    .copied()
                    .zip(arguments)
                    .filter(|(variable, value)| variable != value);
                let (variables, values): (Vec<_>, Vec<_>) = changed.unzip();
                let variables = variables
                    .into_iter()
                    .map(|variable| self.scope.mutated(variable))
                    .collect_vec();
                match (&variables[..], &self.names(&values)[..]) {
                    ([], _) => {}
                    ([variable], [value]) => block.push(quote!(#variable = #value;)),
                    (variables, values) => block.push(quote!((#(#variables),*) = (#(#values),*);)),
                }
            }
            RoundState::Variables(_) => {
                let Code { statements, last, .. } = self.choice(target, slots, destination, None);
                block.push(quote!(#statements #last));
            }
        }
    }

    /// Closes a block that gave this value, sending the value where it has to go.
    fn leave(
        &mut self,
        value: Option<Value<'a>>,
        destination: Destination,
        mut block: Block,
    ) -> Code {
        let Some(value) = value else { return self.scope.close(block, None) };
        let mut result = (!matches!(value, Value::Absent)).then(|| self.expression(&value));
        if let Some(store) = destination.store {
            let is_there = matches!(value, Value::Bound(local, _) if local == store);
            if let Some(result) = result.take().filter(|_| !is_there) {
                let store = self.scope.mutated(store);
                block.push(quote!(#store = #result;));
            }
        }
        if destination.round.is_none() {
            return self.scope.close(block, result);
        }
        let is_bare_break = block.is_empty() && result.is_none();
        Code { is_bare_break, ..self.scope.close(block, Some(quote!(break #result))) }
    }
}

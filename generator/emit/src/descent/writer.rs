//! What the parts of the method writer share: its state, and the slots as it sees them.

use super::needs::Need;
use super::outline::Outline;
use super::scope::{Block, Local, Scope};
use crate::collect::{CollectVec, PushAll};
use crate::context::Context;
use crate::lower::{RuleId, Type, TypeId};
use crate::syntax::Label;
use crate::template::quote;
use crate::tokens::text_of;
use proc_macro2::TokenStream;
use quote::ToTokens;

/// Writes one method.
pub struct Writer<'a> {
    pub cx: &'a Context<'a>,
    pub outline: &'a Outline<'a>,
    pub scope: Scope<'a>,
    /// How many helpers are being written out, one inside the other.
    pub nesting: usize,
}

#[derive(Clone, Default)]
pub struct Slot<'a> {
    pub value: Value<'a>,
    pub start: Option<Local>,
}

#[derive(Clone, Default)]
pub enum Value<'a> {
    /// It holds none, or nothing needs it.
    #[default]
    Absent,
    /// With the label that the variable was declared by, if it was.
    Bound(Local, Option<&'a Label>),
    /// An expression that has yet to be put in a statement. At most one slot has one, and no other
    /// code may be written before it is.
    Pending(Pending<'a>),
}

#[derive(Clone)]
pub struct Pending<'a> {
    pub expression: TokenStream,
    pub ty: Option<TypeId>,
    /// Whether its type has to be spelled out, to guide inference and to blame the right place.
    pub needs_type: bool,
    pub label: Option<&'a Label>,
    /// What to call it if it has no label.
    pub stem: String,
}

/// Where the code for a rule stands, and where its value goes.
#[derive(Clone, Copy, Default)]
pub struct Destination<'p> {
    /// The variable to leave the value in. Without one, the code is an expression.
    pub store: Option<Local>,
    /// The loop whose body this code ends.
    pub round: Option<&'p Round>,
    /// The least operator level to take. Without one, every level is taken.
    pub level: Option<Local>,
}

pub struct Round {
    pub cycle: usize,
    pub state: RoundState,
}

/// What carries the slots from one round of a loop to the next.
pub enum RoundState {
    /// A variable for each of the header's parameters.
    Variables(Vec<Local>),
    /// One variable, of the machine's enum.
    Machine(Local),
}

impl<'a> Writer<'a> {
    pub fn expression(&self, value: &Value) -> TokenStream {
        match value {
            Value::Absent => quote!(()),
            Value::Bound(local, _) => self.scope.name(*local).to_token_stream(),
            Value::Pending(pending) => pending.expression.clone(),
        }
    }

    /// Binds the pending value, if there is one.
    pub fn settle(&mut self, slots: &mut [Slot<'a>], block: &mut Block) {
        for slot in slots {
            let Value::Pending(pending) = &slot.value else { continue };
            let label = pending.label.filter(|label| self.can_bind(label));
            let local = match label {
                Some(label) => self.scope.declare(label.name.clone()),
                None => self.scope.fresh(&pending.stem),
            };
            block.bind(
                local,
                pending.needs_type.then(|| self.cx.ty(pending.ty)),
                &pending.expression,
            );
            slot.value = Value::Bound(local, label);
        }
    }

    pub fn can_bind(&self, label: &Label) -> bool {
        let name = text_of(&label.name);
        name.starts_with(char::is_lowercase) && self.scope.is_free(&name)
    }

    /// The value of an expression, which is run at once if nothing needs it.
    pub fn produce(&self, pending: Pending<'a>, need: Need<'a>, block: &mut Block) -> Value<'a> {
        if need.value {
            let stem =
                if need.grows { self.stem(pending.ty, "left").to_owned() } else { pending.stem };
            return Value::Pending(Pending { label: need.label, stem, ..pending });
        }
        let Pending { expression, ty, needs_type, .. } = pending;
        let annotation = self.cx.ty(ty);
        match (ty, needs_type) {
            (None, false) => block.call(expression),
            (None, true) => block.push(quote!(let () = #expression;)),
            (Some(_), false) => block.push(quote!(let _ = #expression;)),
            (Some(_), true) => block.push(quote!(let _: #annotation = #expression;)),
        }
        Value::Absent
    }

    pub fn pending(
        &self,
        expression: TokenStream,
        ty: Option<TypeId>,
        needs_type: bool,
    ) -> Pending<'a> {
        Pending { expression, ty, needs_type, label: None, stem: self.stem(ty, "value").to_owned() }
    }

    /// A name for a variable of this type.
    pub fn stem(&self, ty: Option<TypeId>, otherwise: &'static str) -> &'static str {
        match ty.map(|ty| &self.cx.grammar[ty]) {
            Some(Type::Vec(_)) => "items",
            Some(Type::Text) => "text",
            _ => otherwise,
        }
    }

    /// Notes where the next token starts, if that is needed.
    pub fn start(&mut self, need: Need, block: &mut Block) -> Option<Local> {
        need.start.then(|| {
            let start = self.scope.fresh("start");
            let position =
                if self.cx.delays_spans { quote!(self.gap()) } else { quote!(self.offset()) };
            block.bind(start, None, &position);
            start
        })
    }

    /// The offset that such a variable has noted.
    pub fn offset(&self, start: Option<Local>) -> TokenStream {
        let (start, member) = (start.map(|it| self.scope.name(it)), quote!(.end));
        let member = self.cx.delays_spans.then_some(member);
        quote!(#start #member)
    }

    /// The variables that a rule takes from its slots: of each, its start and its value as needed.
    pub fn arguments(&self, rule: RuleId, slots: &[Slot]) -> Vec<Local> {
        let mut arguments = Vec::new();
        for (need, slot) in self.outline.needs.of_inherited(rule).iter().zip(slots) {
            arguments.push_all(slot.start.filter(|_| need.start));
            if let (true, Value::Bound(local, _)) = (need.value, &slot.value) {
                arguments.push(*local);
            }
        }
        arguments
    }

    /// Declares those variables. Gives the slots that hold them, and each variable with its type.
    pub fn parameters(&mut self, rule: RuleId) -> (Vec<Slot<'a>>, Vec<(Local, TokenStream)>) {
        let (mut slots, mut parameters) = (Vec::new(), Vec::new());
        for (need, &ty) in
            self.outline.needs.of_inherited(rule).iter().zip(&self.outline.layout[rule].inherited)
        {
            let start = need.start.then(|| self.scope.fresh("start"));
            let value = need.value.then(|| self.scope.fresh(self.stem(ty, "left")));
            parameters.push_all(start.map(|start| {
                (start, self.cx.runtime(if self.cx.delays_spans { "Span" } else { "usize" }))
            }));
            parameters.push_all(value.map(|value| (value, self.cx.ty(ty))));
            slots.push(Slot {
                start,
                value: value.map_or(Value::Absent, |value| Value::Bound(value, None)),
            });
        }
        (slots, parameters)
    }

    pub fn names(&self, locals: &[Local]) -> Vec<TokenStream> {
        locals.iter().map(|&local| self.scope.name(local).to_token_stream()).collect_vec()
    }

    pub fn fail(&self) -> TokenStream {
        let (err, failure) = (self.cx.runtime("Err"), self.cx.runtime("Failure"));
        quote!(return #err(#failure))
    }
}

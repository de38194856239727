//! The methods of a parser: their names, how they are called, and which have yet to be written.

use super::layout::Layout;
use super::needs::Needs;
use crate::collect::{CollectVec, PushAll};
use crate::context::{Context, ident};
use crate::lower::{PredicateId, RuleId, TokenId, snake_case};
use crate::sorted::{SortedMap, SortedSet};
use crate::template::quote;
use crate::tokens::free_name;
use proc_macro2::{Ident, TokenStream};
use std::cell::RefCell;

/// The methods that the runtime's `cursor!` gives a parser.
const CURSOR: &str = "at bump check eat enter expect expect_text forbid_chain gap leave next_text offset peek \
    peek_at recovery_only refuse_chain remember span_from take text_from";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    Rule(RuleId),
    /// The cycle with this index, as a state machine.
    Machine(usize),
    /// The rule's lookahead tree.
    Prediction(RuleId),
    Predicate(PredicateId),
    Search,
}

pub struct Outline<'a> {
    cx: &'a Context<'a>,
    pub layout: &'a Layout,
    pub needs: Needs<'a>,
    names: RefCell<Names>,
}

#[derive(Default)]
struct Names {
    of_method: SortedMap<Method, String>,
    taken: crate::hash::Set<String>,
    asked_for: SortedSet<Method>,
    unwritten: Vec<Method>,
}

impl<'a> Outline<'a> {
    pub fn new(cx: &'a Context<'a>, layout: &'a Layout) -> Self {
        let names =
            Names { taken: CURSOR.split(' ').map(str::to_owned).collect(), ..Names::default() };
        let outline =
            Self { cx, layout, needs: Needs::new(cx, layout), names: RefCell::new(names) };
        // Written rules get the first choice of names.
        for rule in (0..layout.rules.len()).map(RuleId::new).filter(|&rule| layout[rule].counted) {
            outline.name(Method::Rule(rule));
        }
        outline
    }

    pub fn name(&self, method: Method) -> String {
        let Names { of_method, taken, .. } = &mut *self.names.borrow_mut();
        let name = of_method.get_or_insert_with(method, || {
            let of_rule = |rule: RuleId| snake_case(&self.layout[rule].name);
            let stem = match method {
                Method::Rule(rule) => of_rule(rule),
                Method::Machine(cycle) => {
                    format!("{}_loop", of_rule(self.layout.cycles[cycle].members[0]))
                }
                Method::Prediction(rule) => format!("predict_{}", of_rule(rule)),
                Method::Predicate(predicate) => format!("when{}", predicate.index() + 1),
                Method::Search => "search".to_owned(),
            };
            free_name(&stem, "_", &mut |name| taken.insert(ident(name).to_string()))
        });
        name.clone()
    }

    /// Its name, for a call. That puts it on the list of methods to write.
    fn ask_for(&self, method: Method) -> Ident {
        let name = ident(&self.name(method));
        let Names { asked_for, unwritten, .. } = &mut *self.names.borrow_mut();
        unwritten.push_all(asked_for.insert(method).then_some(method));
        name
    }

    pub fn next_unwritten(&self) -> Option<Method> {
        self.names.borrow_mut().unwritten.pop()
    }

    /// The method to call for a rule, and all of its arguments. `least` is the least operator level to take.
    pub fn call(
        &self,
        rule: RuleId,
        mut arguments: Vec<TokenStream>,
        least: &TokenStream,
    ) -> (Ident, Vec<TokenStream>) {
        let machine = self.layout.machine_of(rule);
        if machine.is_some() {
            arguments = vec![self.state(rule, &arguments)];
        }
        arguments.push_all(self.layout.takes_level(rule).then(|| least.clone()));
        let method = self.ask_for(machine.map_or(Method::Rule(rule), Method::Machine));
        (method, arguments)
    }

    pub fn predicate(&self, predicate: PredicateId) -> Ident {
        self.ask_for(Method::Predicate(predicate))
    }

    pub fn search(&self) -> Ident {
        self.ask_for(Method::Search)
    }

    pub fn prediction(&self, rule: RuleId) -> Ident {
        self.ask_for(Method::Prediction(rule))
    }

    /// The enum of a machine's states.
    pub fn state_type(&self, cycle: usize) -> Ident {
        self.cx.item(&format!("State{}", cycle + 1))
    }

    /// The variant for a rule of a machine, with these fields.
    pub fn variant(&self, rule: RuleId, fields: &[TokenStream]) -> TokenStream {
        let members =
            self.layout.cycle_of(rule).map_or(&[][..], |cycle| &self.layout.cycles[cycle].members);
        let name = ident(&format!(
            "Step{}",
            members.iter().take_while(|&&member| member != rule).count() + 1
        ));
        if fields.is_empty() { quote!(#name) } else { quote!(#name(#(#fields),*)) }
    }

    /// The same, by its whole path.
    pub fn state(&self, rule: RuleId, fields: &[TokenStream]) -> TokenStream {
        let (ty, variant) = (
            self.layout.cycle_of(rule).map(|cycle| self.state_type(cycle)),
            self.variant(rule, fields),
        );
        quote!(#ty::#variant)
    }

    /// A pattern for any of these kinds; for none, `_`.
    pub fn pattern(&self, kinds: &[TokenId]) -> TokenStream {
        let kinds = kinds.iter().map(|&kind| self.cx.kind(kind)).collect_vec();
        if kinds.is_empty() { quote!(_) } else { quote!(#(#kinds)|*) }
    }
}

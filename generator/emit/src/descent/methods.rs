//! Whole methods, each with its comment and signature.

use super::needs::Need;
use super::outline::{Method, Outline};
use super::scope::{Local, Scope};
use super::writer::{Destination, Round, RoundState, Slot, Value, Writer};
use crate::collect::{CollectVec, PushAll};
use crate::context::Context;
use crate::decide::Decision;
use crate::explain;
use crate::lower::{PredicateId, RuleId, Symbol, TypeId};
use crate::template::quote;
use crate::tokens::{code_span, ident, number};
use crate::values;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

/// The longest rule that is shown on one line.
const LINE: usize = 80;

/// A method, and the item that it needs beside the `impl` block, if any.
pub fn write(cx: &Context, outline: &Outline, method: Method) -> (TokenStream, TokenStream) {
    let mut writer = Writer { cx, outline, scope: Scope::new(cx), nesting: 0 };
    let name = ident(&outline.name(method));
    let mut item = TokenStream::new();
    let (comment, rest) = match method {
        Method::Rule(rule) => (writer.comment(rule), writer.rule(rule)),
        Method::Machine(cycle) => {
            item = writer.state_enum(cycle);
            let owner = &cx.grammar[outline.layout[outline.layout.cycles[cycle].members[0]].owner];
            (
                format!("A loop in {} that has several states.", code_span(&owner.name)),
                writer.machine(cycle),
            )
        }
        Method::Prediction(rule) => {
            let (parsed, decision) = (cx.runtime("Parsed"), &outline.layout[rule].decision);
            let body = if matches!(decision, Decision::Search(_) | Decision::Ahead(..)) {
                let search = outline.search();
                quote!(self.#search())
            } else {
                let (ok, tree) = (cx.runtime("Ok"), writer.tree(decision));
                quote!(#ok(#tree))
            };
            let comment = if outline.layout[rule].alternatives.len() == 1 {
                "Fails unless the tokens ahead pass a `&x`, a `!x` or an `EOF`.".to_owned()
            } else {
                format!(
                    "The number of the alternative of {} to take.",
                    code_span(&outline.layout[rule].name)
                )
            };
            let example = explain::searched_input(cx.grammar, &outline.layout[rule]);
            let example =
                example.map(|it| format!("\nIt takes a search at the `•` of {}.", code_span(&it)));
            (
                comment + &example.unwrap_or_default(),
                quote!((&mut self) -> #parsed<usize> { #body }),
            )
        }
        Method::Predicate(predicate) => {
            ("Whether a `#[when]` holds.".to_owned(), writer.predicate(predicate))
        }
        Method::Search => {
            let comment =
                "Reads ahead, with no action run, to the first alternative that leads to a parse.";
            (comment.to_owned(), writer.search())
        }
    };
    let comment = cx.comment(&comment);
    let inline =
        matches!(method, Method::Rule(rule) if outline.layout.inlining.rules.contains(&rule))
            .then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
    (quote!(#comment #inline fn #name #rest), item)
}

impl Writer<'_> {
    /// The rule as written, or for a helper, as it was rewritten.
    fn comment(&self, id: RuleId) -> String {
        let (rule, node) =
            (&self.outline.layout[id], &self.cx.grammar[self.outline.layout[id].owner]);
        if rule.counted && rule.name == node.name {
            return definition(&node.name, &node.alternatives);
        } else if self.outline.layout.inlining.lists.contains(&id) {
            return format!("A list in {}.", code_span(&node.name));
        }
        let spell = |symbols: &Vec<Symbol>| {
            crate::rewrite::spell(self.cx.grammar, &self.outline.layout.rules, symbols)
        };
        let alternatives = rule.alternatives.iter().map(spell).collect_vec();
        format!("Made from {}:\n{}", code_span(&node.name), definition(&rule.name, &alternatives))
    }

    fn rule(&mut self, id: RuleId) -> TokenStream {
        let rule = &self.outline.layout[id];
        let (slots, mut parameters) = self.parameters(id);
        let level = self.level_parameter(id, &mut parameters);
        let mut block = self.scope.open();
        if rule.counted {
            block.push(quote!(self.enter()?;));
        }
        let need = Need { value: rule.value.is_some(), ..Need::default() };
        let mut result =
            [Slot { value: self.write_out(id, slots, level, need, &mut block), start: None }];
        if let Value::Pending(pending) = &mut result[0].value {
            pending.needs_type |= rule.counted && !self.cx.is_same_type(pending.ty, rule.value);
        }
        self.settle(&mut result, &mut block);
        let (value, ok) = (self.expression(&result[0].value), self.cx.runtime("Ok"));
        let last = if rule.counted { quote!(self.leave(#value)) } else { quote!(#ok(#value)) };
        let body = self.scope.close(block, Some(last)).braced();
        self.signature(&parameters, rule.value, &body)
    }

    fn level_parameter(
        &mut self,
        rule: RuleId,
        parameters: &mut Vec<(Local, TokenStream)>,
    ) -> Option<Local> {
        let level = self.outline.layout.takes_level(rule).then(|| self.scope.fresh("min_level"));
        parameters.push_all(level.map(|level| (level, quote!(u32))));
        level
    }

    fn signature(
        &self,
        parameters: &[(Local, TokenStream)],
        value: Option<TypeId>,
        body: &TokenStream,
    ) -> TokenStream {
        let (patterns, types): (Vec<_>, Vec<_>) =
            parameters.iter().map(|(local, ty)| (self.scope.pattern(*local), ty)).unzip();
        let (parsed, value) = (self.cx.runtime("Parsed"), self.cx.ty(value));
        quote!((&mut self #(, #patterns: #types)*) -> #parsed<#value> #body)
    }

    fn machine(&mut self, cycle: usize) -> TokenStream {
        let members = &self.outline.layout.cycles[cycle].members;
        let state = self.scope.fresh("step");
        let mut parameters = vec![(state, self.state_type(cycle))];
        let level = self.level_parameter(members[0], &mut parameters);
        let round = Round { cycle, state: RoundState::Machine(state) };
        let mut arms = TokenStream::new();
        for &member in members {
            let fields_scope = self.scope.open();
            let (slots, fields) = self.parameters(member);
            let body = self
                .choice(
                    member,
                    slots,
                    Destination { store: None, round: Some(&round), level },
                    None,
                )
                .bare();
            let fields = fields.iter().map(|&(field, _)| self.scope.pattern(field)).collect_vec();
            let pattern = self.outline.state(member, &fields);
            arms.extend(quote!(#pattern => #body,));
            self.scope.close(fields_scope, None);
        }
        let (value, result) = (self.outline.layout[members[0]].value, self.scope.fresh("value"));
        let (state, result, ty, ok) = (
            self.scope.name(state),
            self.scope.name(result),
            self.cx.ty(value),
            self.cx.runtime("Ok"),
        );
        let body = quote!({ let #result: #ty = loop { match #state { #arms } }; #ok(#result) });
        self.signature(&parameters, value, &body)
    }

    /// It is generic over its fields, so that it needs none of the parameters of their types.
    fn state_enum(&mut self, cycle: usize) -> TokenStream {
        let (mut variants, mut all) = (Vec::new(), Vec::new());
        for &member in &self.outline.layout.cycles[cycle].members {
            let first = all.len();
            let count = self.field_types(member).len();
            all.push_all(
                (first..first + count).map(|at| ident(&format!("T{at}")).into_token_stream()),
            );
            let (comment, variant) = (
                self.cx.comment(&self.comment(member)),
                self.outline.variant(member, &all[first..]),
            );
            variants.push(quote!(#comment #variant));
        }
        let ty = self.applied(cycle, &all);
        quote!(enum #ty { #(#variants),* })
    }

    fn state_type(&mut self, cycle: usize) -> TokenStream {
        let members = &self.outline.layout.cycles[cycle].members;
        let types = members.iter().flat_map(|&member| self.field_types(member)).collect_vec();
        self.applied(cycle, &types)
    }

    fn field_types(&mut self, member: RuleId) -> Vec<TokenStream> {
        let fields_scope = self.scope.open();
        let types = self.parameters(member).1.into_iter().map(|(_, ty)| ty).collect_vec();
        self.scope.close(fields_scope, None);
        types
    }

    fn applied(&self, cycle: usize, arguments: &[TokenStream]) -> TokenStream {
        let name = self.outline.state_type(cycle);
        if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) }
    }

    fn tree(&self, decision: &Decision) -> TokenStream {
        match decision {
            Decision::Take(alternative) => TokenTree::from(number(*alternative)).into(),
            Decision::Fail => self.fail(),
            Decision::Search(_) | Decision::Ahead(..) => {
                let search = self.outline.search();
                quote!(self.#search()?)
            }
            Decision::Peek { depth, branches, otherwise } => {
                let patterns = branches.iter().map(|(kinds, _)| self.outline.pattern(kinds));
                let (children, otherwise) =
                    (branches.iter().map(|(_, child)| self.tree(child)), self.tree(otherwise));
                let peek = if *depth == 0 {
                    quote!(peek())
                } else {
                    let depth = number(*depth);
                    quote!(peek_at(#depth))
                };
                quote!(match self.#peek { #(#patterns => #children,)* _ => #otherwise })
            }
            Decision::Test { predicate, holds, otherwise } => {
                let (test, holds, otherwise) =
                    (self.outline.predicate(*predicate), self.tree(holds), self.tree(otherwise));
                quote!(if self.#test() { #holds } else { #otherwise })
            }
        }
    }

    fn search(&self) -> TokenStream {
        let (cx, count) = (self.cx, self.cx.grammar.predicates.len());
        let (parsed, input) = (cx.runtime("Parsed"), cx.runtime("Input"));
        let test = if count == 0 {
            quote!(|_, _| true)
        } else {
            let (asked, next) = (cx.local("predicate"), cx.local("next"));
            let tests = (0..count).map(|id| {
                values::test(cx, PredicateId::new(id), &quote!(self.state), &quote!(#next))
            });
            let numbers = (0..count).map(number);
            quote!(|#asked, #next| match #asked { #(#numbers => #tests,)* _ => false })
        };
        quote!((&mut self) -> #parsed<usize> { #input::search(&mut self.input, &mut #test) })
    }

    fn predicate(&self, predicate: PredicateId) -> TokenStream {
        let test = values::test(self.cx, predicate, &quote!(self.state), &quote!(self.next_text()));
        let holds = self.cx.local("holds");
        quote!((&mut self) -> bool { let #holds = #test; self.remember(#holds) })
    }
}

fn definition(name: &str, alternatives: &[String]) -> String {
    let line = format!("{name} = {}", alternatives.join(" | ")).replace('\n', "\\n");
    if line.len() <= LINE || alternatives.len() == 1 {
        return line;
    }
    alternatives.iter().fold(format!("{name} ="), |text, alternative| {
        format!("{text}\n  | {}", alternative.replace('\n', "\\n"))
    })
}

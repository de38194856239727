//! `TABLES`. The table back end names everything in them, for a reader; a descent parser keeps them short.

use super::insides::{Insides, insides};
use super::pairs::pairs;
use super::rows;
use crate::collect::CollectVec;
use crate::context::{Context, ident, number};
use crate::decide::Decision;
use crate::lower::{RuleId, Symbol, TokenId, snake_case};
use crate::syntax::Backend;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

pub fn tables(cx: &Context) -> TokenStream {
    let (grammar, parser) = (cx.grammar, cx.parser);
    let is_main = grammar.settings.backend == Backend::Table;
    let has_markers = cx.has_table_semantics() || grammar.settings.tree;
    let speller = Speller {
        cx,
        has_markers,
        is_run: has_markers || parser.searches(),
        names: is_main.then(|| rule_names(cx)),
        error: grammar.error_token(),
        insides: insides(grammar, parser),
    };
    let rules = rows::shortest(grammar, parser)
        .into_iter()
        .enumerate()
        .map(|(id, shortest)| speller.rule(RuleId::new(id), shortest));
    let markers = grammar
        .markers
        .iter()
        .filter(|_| has_markers)
        .map(|marker| number(rows::marker(grammar, marker) as usize));
    let tags = grammar.markers.iter().filter(|_| grammar.settings.views.is_some());
    let tags = tags.map(|marker| numbers(marker.tags.iter().map(|tag| tag.0)));
    let entries = parser.entries.iter().map(|&entry| speller.rule_id(entry));
    let names = grammar.tokens.iter().map(|token| &token.display);
    let readings = rows::readings(grammar).into_iter().map(|(found, wanted)| {
        let (found, wanted) = (speller.token(found), speller.token(wanted));
        quote!((#found, #wanted))
    });
    let error = speller.error.map_or_else(|| quote!(0), |token| speller.token(token));
    let [lookahead, max_depth] = [parser.lookahead, grammar.settings.max_depth].map(number);
    let rare = speller.rare_fields();
    let has_predicates = !grammar.predicates.is_empty();
    let numbering = speller.names.as_ref().map(|names| {
        let (kind, numbers) = (cx.kind_type(), (0..names.len()).map(number));
        quote!(type T = #kind; #(const #names: u32 = #numbers;)*)
    });
    let (runtime, machine, name, kinds) =
        (cx.runtime_crate, cx.runtime("machine"), cx.item("TABLES"), kinds(cx));
    let summary = cx.comment(if is_main {
        "The parser."
    } else {
        "The same parser as tables, which work out what to say after an error."
    });
    quote! {
        #summary
        static #name: #machine::Tables = {
            use #runtime::__private::machine::prelude::*;
            #numbering
            Tables {
                rules: &[#(#rules),*],
                entries: &[#(Call(#entries)),*],
                markers: &[#(#markers),*],
                tags: &[#(#tags),*],
                names: &[#(#names),*],
                readings: &[#(#readings),*],
                error: #error,
                lookahead: #lookahead,
                max_depth: #max_depth,
                has_predicates: #has_predicates,
                #rare
                ..Tables::PLAIN
            }
        };
        #kinds
    }
}

fn numbers(all: impl Iterator<Item = u16>) -> TokenStream {
    let all = all.map(|it| number(it.into()));
    quote!(&[#(#all),*])
}

/// What a tree calls each number.
fn kinds(cx: &Context) -> Option<TokenStream> {
    let grammar = cx.grammar;
    let tokens = (0..grammar.tokens.len())
        .map(|id| ident(&grammar[grammar.public_kind(TokenId::new(id))].variant));
    let rules = grammar.kinds.iter().map(|kind| ident(&kind.variant));
    let roots = rows::roots(grammar).into_iter().map(|kinds| numbers(kinds.into_iter()));
    grammar.settings.tree.then(|| {
        let (name, kinds) = (cx.item("KINDS"), cx.runtime("Kinds"));
        quote! {
            static #name: #kinds<TokenKind, RuleKind> =
                #kinds { tokens: &[#(TokenKind::#tokens),*], rules: &[RuleKind::Invalid, #(RuleKind::#rules),*], roots: &[#(#roots),*] };
        }
    })
}

fn rule_names(cx: &Context) -> Vec<Ident> {
    let mut taken = crate::hash::Set::from_iter(["T".to_owned()]);
    let name = |(id, rule): (usize, &crate::rewrite::Rule)| {
        let mut name = snake_case(&rule.name).to_uppercase();
        if !name.is_ascii() {
            name = format!("RULE_{id}");
        }
        while !taken.insert(name.clone()) {
            name = format!("{name}_{id}");
        }
        ident(&name)
    };
    cx.parser.rules.iter().enumerate().map(name).collect_vec()
}

struct Speller<'a> {
    cx: &'a Context<'a>,
    /// Without them the tables only recognise.
    has_markers: bool,
    /// Whether they run on valid input too.
    is_run: bool,
    /// The constant for each rule, where the tables are written for a reader.
    names: Option<Vec<Ident>>,
    error: Option<TokenId>,
    insides: Insides,
}

impl Speller<'_> {
    /// The fields that most grammars leave as they are in `Tables::PLAIN`.
    fn rare_fields(&self) -> TokenStream {
        let Context { grammar, parser, .. } = self.cx;
        let recovers = grammar.settings.tree || self.error.is_some();
        let pairs = if recovers { pairs(grammar) } else { Vec::new() };
        let mut fields = TokenStream::new();
        for (name, list) in [("pairs", pairs), ("adjacent", rows::adjacent(grammar))] {
            let name = (!list.is_empty()).then(|| ident(name));
            let list = list.into_iter().map(|(one, other)| [self.token(one), self.token(other)]);
            let list = list.map(|[one, other]| quote!((#one, #other)));
            fields.extend(name.map(|name| quote!(#name: &[#(#list),*],)));
        }
        fields.extend(rows::any(grammar).map(|any| self.token(any)).map(|any| quote!(any: #any,)));
        fields
            .extend(grammar.first_tie().map(|it| self.token(it)).map(|it| quote!(first_tie: #it,)));
        let (some, machine) = (self.cx.runtime("Some"), self.cx.runtime("machine"));
        if rows::needs_replay(grammar, parser) {
            fields.extend(quote!(replay: #some(#machine::replay),));
        }
        if parser.searches() {
            fields.extend(quote!(search: #some(#machine::Search::boxed),));
        }
        fields
    }

    fn token(&self, token: TokenId) -> TokenStream {
        let variant = self.names.as_ref().map(|_| ident(&self.cx.grammar[token].variant));
        variant.map_or_else(
            || number(token.index()).into_token_stream(),
            |variant| quote!(T::#variant as u16),
        )
    }

    fn rule_id(&self, rule: RuleId) -> TokenStream {
        self.names.as_ref().map_or_else(
            || number(rule.index()).into_token_stream(),
            |names| names[rule.index()].to_token_stream(),
        )
    }

    fn rule(&self, id: RuleId, shortest: usize) -> TokenStream {
        let (cx, rule) = (self.cx, &self.cx.parser[id]);
        let alternatives = rule.alternatives.iter().enumerate().map(|(index, symbols)| {
            let label = self.names.as_ref().map(|_| {
                let text = crate::rewrite::spell(cx.grammar, &cx.parser.rules, symbols);
                cx.comment(&format!("{index}: {}", text.replace('\n', "\\n")))
            });
            let ops = (0..symbols.len()).flat_map(|at| {
                let inside = self.insides.get(&(id, index, at)).map(|&(inside, close)| {
                    let (inside, close) = (number(inside as usize), self.token(close));
                    quote!(Inside(#inside, #close))
                });
                self.op(symbols, at).into_iter().chain(inside)
            });
            quote!(#label &[#(#ops),*])
        });
        let (name, choice) = (&rule.name, self.choice(&rule.decision));
        let constructor = ident(if rule.counted { "written" } else { "helper" });
        let mut spelled = quote!(Rule::#constructor(#name, #choice, &[#(#alternatives),*]));
        if shortest > 0 {
            let shortest = number(shortest);
            spelled.extend(quote!(.shortest(#shortest)));
        }
        if self.has_markers && !rule.inherited.is_empty() {
            let slots = number(rule.inherited.len());
            spelled.extend(quote!(.inherits(#slots)));
        }
        if rows::catches(self.error, cx.parser, id) {
            spelled.extend(quote!(.catches()));
        }
        let row = if self.is_run { rows::row(cx.grammar, cx.parser, rule) } else { Vec::new() };
        if !row.is_empty() {
            let cells = row.into_iter().map(|cell| number(cell.into()));
            spelled.extend(quote!(.row(&[#(#cells),*])));
        }
        spelled
    }

    fn op(&self, symbols: &[Symbol], index: usize) -> Option<TokenStream> {
        let plain = |name: &str, value: u32| {
            let (name, value) = (ident(name), number(value as usize));
            quote!(#name(#value))
        };
        Some(match symbols[index] {
            Symbol::Token(token) => {
                let keeps = self.has_markers && self.cx.grammar[token].value.is_some();
                let (op, token) = (ident(if keeps { "Keep" } else { "Expect" }), self.token(token));
                quote!(#op(#token))
            }
            Symbol::Rule(rule) => {
                let (op, rule) = (
                    ident(if rows::is_jump(self.cx.parser, symbols, index) {
                        "Jump"
                    } else {
                        "Call"
                    }),
                    self.rule_id(rule),
                );
                quote!(#op(#rule))
            }
            Symbol::Ahead(test, _) => {
                let test = self.rule_id(test);
                quote!(Call(#test))
            }
            Symbol::Operand(rule, least) => {
                let (rule, least) = (self.rule_id(rule), number(least as usize));
                quote!(Operand(#rule, #least))
            }
            Symbol::Marker(..) if !self.has_markers => return None,
            Symbol::Marker(marker, above) => {
                let [marker, inputs, slots, values] = [
                    marker.index(),
                    self.cx.grammar[marker].inputs.len(),
                    above.slots.into(),
                    above.values.into(),
                ]
                .map(number);
                if above.slots == 0 {
                    quote!(Reduce(#marker, #inputs))
                } else {
                    quote!(Delayed(#marker, #inputs, #slots, #values))
                }
            }
            Symbol::Predicate(predicate) => plain("Require", predicate.0),
            Symbol::Level(level) => plain("Level", level),
            Symbol::Seal(group) => plain("Seal", group),
            Symbol::Unsealed(group) => plain("Unsealed", group),
        })
    }

    fn choice(&self, decision: &Decision) -> TokenStream {
        match decision {
            Decision::Take(alternative) => {
                let alternative = number(*alternative);
                quote!(Take(#alternative))
            }
            Decision::Fail => quote!(Fail),
            Decision::Search(alternatives) => {
                let alternatives = alternatives.iter().copied().map(number);
                quote!(Search(&[#(#alternatives),*]))
            }
            Decision::Ahead(rule, is_wanted) => {
                let rule = self.rule_id(*rule);
                quote!(Ahead(#rule, #is_wanted))
            }
            Decision::Peek { depth, branches, otherwise } => {
                let branches = branches.iter().map(|(kinds, child)| {
                    let (kinds, child) =
                        (kinds.iter().map(|&kind| self.token(kind)), self.choice(child));
                    quote!((&[#(#kinds),*], #child))
                });
                let (depth, otherwise) = (number(*depth), self.choice(otherwise));
                quote!(Peek(#depth, &[#(#branches),*], &#otherwise))
            }
            Decision::Test { predicate, holds, otherwise } => {
                let (predicate, holds, otherwise) =
                    (number(predicate.index()), self.choice(holds), self.choice(otherwise));
                quote!(Test(#predicate, &#holds, &#otherwise))
            }
        }
    }
}

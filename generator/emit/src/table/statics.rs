//! Prints the parser's tables as the static `TABLES`.
//!
//! In a file, every rule and token has a constant. Where the tables are the parser, a comment also says
//! what each cell and alternative means. A macro's output has the numbers alone, which compile faster.

use super::constants::{Constants, is_explained};
use crate::collect::CollectVec;
use crate::context::{Context, ident, number};
use crate::data::{self, Arena, Uses};
use crate::lexer::Lexer;
use crate::lower::TokenId;
use crate::outer::Form;
use crate::rewrite::spell;
use crate::syntax::Backend;
use crate::template::quote;
use crate::tokens;
use foresee_core::tables::{Choice, LookaheadDfa, Op, Rule, Tables};
use proc_macro2::{Literal, TokenStream};

const LEGEND: &str =
    "The parser, as an LL table. Each `_ROW` is the row of a rule. Its cells say, for the next
token, which alternative to `Take`. In an alternative, `Reduce(m, n)` runs arm `m` of `reduce`
on the last `n` things read. `Expect` reads a token, and `Keep` keeps its value too. `Call`
parses a rule, and `Jump` does so as the last step. A `helper` is a rule that the generator
made. It starts on the last `inherits` things read. `shortest` is the alternative that ends a
rule soonest, and `row` is the same row as an array with a cell for each token.";

pub fn tables(cx: &Context, lexer: &Lexer) -> TokenStream {
    let (grammar, arena) = (cx.grammar, Arena::default());
    let uses = Uses { values: cx.has_table_semantics(), trees: grammar.settings.tree };
    let tables = data::tables(grammar, cx.parser, lexer, uses, &arena);
    let mut printer = Printer { cx, constants: Constants::new(cx), rows: TokenStream::new() };
    let rules = tables.rules.iter().enumerate().map(|(id, it)| printer.rule(id, it)).collect_vec();
    let (entries, others) = (printer.ops(tables.entries), printer.other_fields(&tables));
    let names = grammar.tokens.iter().map(|token| &token.display);
    let (lookahead, max_depth) = (number(tables.lookahead), number(tables.max_depth));
    let (constants, rows) = (printer.constants.definitions(), printer.rows);
    let (runtime, machine, name, kinds) =
        (cx.runtime_crate, cx.runtime("machine"), cx.item("TABLES"), kinds(cx));
    let summary = cx.comment(if grammar.settings.backend == Backend::Table {
        LEGEND
    } else {
        "The same parser as an LL table, which works out what to say after an error."
    });
    quote! {
        #summary
        static #name: #machine::Tables<'static> = {
            use #runtime::__private::machine::prelude::*;
            #constants
            #rows
            Tables {
                rules: &[#(#rules),*],
                names: &[#(#names),*],
                entries: #entries,
                lookahead: #lookahead,
                max_depth: #max_depth,
                #others
                ..Tables::PLAIN
            }
        };
        #kinds
    }
}

/// What a tree calls each number.
fn kinds(cx: &Context) -> Option<TokenStream> {
    let grammar = cx.grammar;
    let tokens = (0..grammar.tokens.len())
        .map(|id| ident(&grammar[grammar.public_kind(TokenId::new(id))].variant));
    let rules = grammar.kinds.iter().map(|kind| ident(&kind.variant));
    grammar.settings.tree.then(|| {
        let (name, kinds) = (cx.item("KINDS"), cx.runtime("Kinds"));
        quote! {
            static #name: #kinds<TokenKind, RuleKind> =
                #kinds::new(&[#(TokenKind::#tokens),*], &[RuleKind::Invalid, #(RuleKind::#rules),*]);
        }
    })
}

fn dfa(dfa: &LookaheadDfa) -> TokenStream {
    let (classes, cells) = (Literal::byte_string(dfa.classes), Literal::byte_string(dfa.cells));
    let (width, states, jump) =
        (number(dfa.width), number(dfa.states.into()), number(dfa.first_jump.into()));
    quote! {
        LookaheadDfa { classes: #classes, width: #width, cells: #cells, states: #states, first_jump: #jump }
    }
}

/// The value as `Debug` prints it, with each list as a slice.
fn printed(value: &dyn std::fmt::Debug) -> TokenStream {
    tokens::parse(&format!("{value:?}").replace('[', "&["))
}

struct Printer<'a> {
    cx: &'a Context<'a>,
    constants: Constants<'a>,
    /// In an explained table: a constant for each rule that has a choice to make.
    rows: TokenStream,
}

impl Printer<'_> {
    /// Those that differ from `Tables::PLAIN`.
    fn other_fields(&mut self, tables: &Tables) -> TokenStream {
        let mut fields = TokenStream::new();
        let mut add = |name: &str, is_needed: bool, value: TokenStream| {
            if is_needed {
                let name = ident(name);
                fields.extend(quote!(#name: #value,));
            }
        };
        let markers = tables.markers.iter().map(|&marker| number(marker as usize));
        add("markers", !tables.markers.is_empty(), quote!(&[#(#markers),*]));
        for (name, lists) in [("tags", tables.tags), ("roots", tables.roots)] {
            add(name, !lists.is_empty(), printed(&lists));
        }
        for (name, pairs) in [
            ("readings", tables.readings),
            ("second_readings", tables.second_readings),
            ("adjacent", tables.adjacent),
            ("pairs", tables.pairs),
        ] {
            let mut list = TokenStream::new();
            for &(one, other) in pairs {
                let (one, other) = (self.constants.token(one), self.constants.token(other));
                list.extend(quote!((#one, #other),));
            }
            add(name, !pairs.is_empty(), quote!(&[#list]));
        }
        let plain = &Tables::PLAIN;
        for (name, token, none) in [
            ("any", tables.any, plain.any),
            ("first_tie", tables.first_tie, plain.first_tie),
            ("error", tables.error, plain.error),
        ] {
            if token != none {
                add(name, true, self.constants.token(token));
            }
        }
        let (some, machine) = (self.cx.runtime("Some"), self.cx.runtime("machine"));
        let spellings =
            tables.spellings.iter().map(|&(kind, text)| (self.constants.token(kind), text));
        let spellings = spellings.map(|(kind, text)| quote!((#kind, #text)));
        add("spellings", !tables.spellings.is_empty(), quote!(&[#(#spellings),*]));
        let identifiers = tables.identifiers.iter().map(|&kind| self.constants.token(kind));
        add("identifiers", !tables.identifiers.is_empty(), quote!(&[#(#identifiers),*]));
        if let Some(outline) = tables.outline {
            let (symbols, starts, nouns) =
                (printed(&outline.symbols), printed(&outline.starts), printed(&outline.nouns));
            let (texts, comment) = (
                outline.texts,
                self.cx.comment("The rules as written, for the words of messages."),
            );
            let fields = quote!(#comment symbols: #symbols, starts: #starts, nouns: #nouns, texts: &[#(#texts),*]);
            add("outline", true, quote!(#some(&#machine::Outline { #fields })));
            add("long_lists", true, quote!(#some(#machine::long_lists)));
        }
        add("forking", tables.forking.is_some(), quote!(#some(#machine::forking)));
        add("has_predicates", tables.has_predicates, quote!(true));
        add("replay", tables.replay.is_some(), quote!(#some(#machine::replay)));
        add("search", self.cx.parser.searches(), quote!(#some(#machine::Search::boxed)));
        let shelf = self.cx.item("SHELF");
        let definition = quote!(static #shelf: #machine::Shelf = #machine::Shelf::new(););
        add("shelf", self.cx.parser.searches(), quote!(#some({ #definition &#shelf })));
        let dfas = tables.dfas.iter().map(dfa);
        let comment = self.cx.comment("These settle most inputs before a search is needed.");
        add("dfas", !tables.dfas.is_empty(), quote!(&[#comment #(#dfas),*]));
        add("brackets", !tables.brackets.is_empty(), printed(&tables.brackets));
        fields
    }

    fn rule(&mut self, id: usize, rule: &Rule) -> TokenStream {
        let mut alternatives = TokenStream::new();
        for (index, ops) in rule.alternatives.iter().enumerate() {
            let (comment, ops) = (self.production(id, index), self.ops(ops));
            alternatives.extend(quote!(#comment #ops,));
        }
        let (mut choice, mut cells) = (self.choice(id, &rule.choice), None);
        if is_explained(self.cx) && !matches!(rule.choice, Choice::Take(_)) {
            let (row, columns) = (self.constants.row(id), number(rule.row.len()));
            self.rows.extend(quote!(const #row: Choice<'static> = #choice;));
            (choice, cells) =
                (quote!(#row), Some(quote!(&const { Choice::cells::<#columns>(&#row) })));
        }
        let (name, constructor) =
            (rule.name, ident(if rule.is_counted { "written" } else { "helper" }));
        let mut printed_rule = quote!(Rule::#constructor(#name, #choice, &[#alternatives]));
        for (method, value) in
            [("shortest", rule.shortest), ("inherits", rule.inherits), ("dfa", rule.dfa.into())]
        {
            if value > 0 {
                let (method, value) = (ident(method), number(value));
                printed_rule.extend(quote!(.#method(#value)));
            }
        }
        if rule.catches {
            printed_rule.extend(quote!(.catches()));
        }
        if !rule.row.is_empty() {
            let cells = cells.unwrap_or_else(|| printed(&rule.row));
            printed_rule.extend(quote!(.row(#cells)));
        }
        printed_rule
    }

    /// In an explained table, a comment such as `1: list = item "," list`.
    fn production(&self, rule: usize, alternative: usize) -> TokenStream {
        let Context { grammar, parser, .. } = self.cx;
        if !is_explained(self.cx) {
            return TokenStream::new();
        }
        let rule = &parser.rules[rule];
        let body = spell(grammar, &parser.rules, &rule.alternatives[alternative]);
        self.cx.comment(&format!("{alternative}: {} = {body}", rule.name).replace('\n', "\\n"))
    }

    fn ops(&mut self, ops: &[Op]) -> TokenStream {
        if self.cx.outer.form != Form::File {
            return printed(&ops);
        }
        let ops = ops.iter().map(|&op| self.op(op));
        quote!(&[#(#ops),*])
    }

    fn op(&mut self, op: Op) -> TokenStream {
        let constants = &mut self.constants;
        let (name, arguments) = match op {
            Op::Expect(token) => ("Expect", constants.token(token)),
            Op::Keep(token) => ("Keep", constants.token(token)),
            Op::Call(rule) => ("Call", constants.rule(rule)),
            Op::Jump(rule) => ("Jump", constants.rule(rule)),
            Op::Operand(rule, least) => {
                let (rule, least) = (constants.rule(rule), number(least as usize));
                ("Operand", quote!(#rule, #least))
            }
            _ => return printed(&op),
        };
        let name = ident(name);
        quote!(#name(#arguments))
    }

    fn choice(&mut self, rule: usize, choice: &Choice) -> TokenStream {
        match *choice {
            Choice::Ahead(test, is_wanted) => {
                let test = self.constants.rule(test);
                quote!(Ahead(#test, #is_wanted))
            }
            Choice::Peek(depth, branches, otherwise) => {
                let mut cells = TokenStream::new();
                for (kinds, then) in branches {
                    let comment = self.taken(rule, then);
                    let kinds = kinds.iter().map(|&kind| self.constants.token(kind)).collect_vec();
                    let then = self.choice(rule, then);
                    cells.extend(quote!(#comment (&[#(#kinds),*], #then),));
                }
                let (depth, comment) = (number(depth), self.taken(rule, otherwise));
                let otherwise = self.choice(rule, otherwise);
                quote!(Peek(#depth, &[#cells], #comment &#otherwise))
            }
            Choice::Test(predicate, holds, otherwise) => {
                let (holds, otherwise) = (self.choice(rule, holds), self.choice(rule, otherwise));
                let predicate = number(predicate as usize);
                quote!(Test(#predicate, &#holds, &#otherwise))
            }
            _ => printed(choice),
        }
    }

    /// The production that a cell means.
    fn taken(&self, rule: usize, cell: &Choice) -> Option<TokenStream> {
        let Choice::Take(alternative) = *cell else { return None };
        Some(self.production(rule, alternative))
    }
}

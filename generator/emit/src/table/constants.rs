//! How printed tables refer to rules and tokens: in a file by constants, in a macro by numbers.

use crate::context::{Context, ident, number};
use crate::hash::Set;
use crate::lower::snake_case;
use crate::outer::Form;
use crate::syntax::Backend;
use crate::template::quote;
use crate::tokens::free_name;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

/// Whether the tables are the parser, in a file that people read.
pub fn is_explained(cx: &Context) -> bool {
    cx.outer.form == Form::File && cx.grammar.settings.backend == Backend::Table
}

pub struct Constants<'a> {
    cx: &'a Context<'a>,
    /// The names of the constants so far.
    taken: Set<String>,
    /// Each is named when it is first used, so that none is dead code.
    rules: Vec<Option<Ident>>,
    tokens: Vec<Option<Ident>>,
}

impl<'a> Constants<'a> {
    pub fn new(cx: &'a Context<'a>) -> Self {
        let (rules, tokens) =
            (vec![None; cx.parser.rules.len()], vec![None; cx.grammar.tokens.len()]);
        Self { cx, taken: Set::default(), rules, tokens }
    }

    pub fn rule(&mut self, rule: u32) -> TokenStream {
        let id = rule as usize;
        if self.cx.outer.form == Form::File && self.rules[id].is_none() {
            self.rules[id] = Some(self.name(&self.cx.parser.rules[id].name, "RULE"));
        }
        reference(&self.rules, id)
    }

    pub fn token(&mut self, kind: u16) -> TokenStream {
        let id = usize::from(kind);
        if self.cx.outer.form == Form::File && self.tokens[id].is_none() {
            self.tokens[id] = Some(self.name(&self.cx.grammar.tokens[id].variant, "TOKEN"));
        }
        reference(&self.tokens, id)
    }

    /// A name for the rule's row.
    pub fn row(&mut self, rule: usize) -> Ident {
        self.name(&format!("{}_row", self.cx.parser.rules[rule].name), "ROW")
    }

    /// The name in upper case. Where that is taken, or is not ASCII, `what` says what it stands for.
    fn name(&mut self, written: &str, what: &str) -> Ident {
        let mut stem = snake_case(written).to_uppercase();
        if !stem.is_ascii() {
            what.clone_into(&mut stem);
        } else if self.taken.contains(&stem) {
            stem = format!("{stem}_{what}");
        }
        ident(&free_name(&stem, "_", &mut |name| self.taken.insert(name.to_owned())))
    }

    /// The `const` items of the rules and tokens that were referred to, so call it last.
    pub fn definitions(&self) -> TokenStream {
        let (cx, mut all) = (self.cx, TokenStream::new());
        let mut heading = is_explained(cx).then(|| cx.comment("Rules, by their place in `rules`."));
        for (id, name) in self.rules.iter().enumerate() {
            let Some(name) = name else { continue };
            let (heading, id) = (heading.take(), number(id));
            all.extend(quote!(#heading const #name: u32 = #id;));
        }
        heading = is_explained(cx).then(|| cx.comment("Tokens: the columns of the table."));
        for (token, name) in cx.grammar.tokens.iter().zip(&self.tokens) {
            let Some(name) = name else { continue };
            let (heading, kind, variant) = (heading.take(), cx.kind_type(), ident(&token.variant));
            all.extend(quote!(#heading const #name: u16 = #kind::#variant as u16;));
        }
        all
    }
}

fn reference(names: &[Option<Ident>], id: usize) -> TokenStream {
    names[id].as_ref().map_or_else(|| number(id).into_token_stream(), Ident::to_token_stream)
}

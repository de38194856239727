//! `#[allow(…)]` and its kin. They are for rustc, and `unused` is for the generator's warnings too.

use super::Reader;
use super::attributes::{Attribute, take_all};
use super::cursor::Cursor;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

#[derive(Clone, Default)]
pub(super) struct Lints {
    /// Whole attributes, the outermost first.
    pub attributes: Vec<TokenStream>,
    pub allow_unused: bool,
}

impl Reader<'_> {
    /// The lints in force here, with these attributes over them.
    pub(super) fn claim_lints(&mut self, attributes: &mut Vec<Attribute>) -> Lints {
        let mut lints = self.lints.clone();
        for mut attribute in take_all(attributes, &["allow", "expect", "warn", "deny", "forbid"]) {
            let list = attribute.parentheses().and_then(|it| attribute.rest.end().map(|()| it));
            let Ok(list) = list.map_err(|error| self.report(error)) else { continue };
            // One attribute reaches many actions, and not all of them can be expected to meet it.
            let level =
                if attribute.name.text == "expect" { "allow" } else { &attribute.name.text };
            let mut names = Cursor::inside(&list);
            while !names.is_done() {
                let name = names.take_until(",");
                if ["unused", "dead_code", "warnings"].iter().any(|word| name.at_word(word)) {
                    lints.allow_unused = level == "allow";
                }
                names.advance(1);
            }
            let level = Ident::new(level, list.span());
            lints.attributes.push(quote!(#[#level #list]));
        }
        lints
    }

    /// For a fragment or a soft keyword. What a file brings in need not all be used.
    pub(super) fn claim_allow_unused(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        self.claim_lints(attributes).allow_unused || self.files.is_in_import()
    }
}

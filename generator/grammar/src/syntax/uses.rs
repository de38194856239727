//! `use` items. Those of all files come to one scope, where Rust takes each import only once.

use super::attributes::Attribute;
use super::boundaries::at_item;
use super::cursor::{Cursor, Read};
use super::{Reader, rust};
use crate::collect::{CollectVec, PushAll};
use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

impl Reader<'_> {
    /// Its attributes are Rust's.
    pub(super) fn use_item(
        &mut self,
        cursor: &mut Cursor,
        attributes: &mut Vec<Attribute>,
        visibility: Option<TokenStream>,
    ) -> Read<()> {
        let is_on = !self.host.decides_uses() || self.is_on(attributes);
        let conditions =
            attributes.iter().filter(|it| it.name.text == "cfg").map(Attribute::tokens);
        let conditions = conditions.collect_tokens().to_string();
        let mut attributes =
            std::mem::take(attributes).iter().map(Attribute::tokens).collect_tokens();
        let start = cursor.position();
        cursor.advance(1);
        while !cursor.is_done() && !cursor.at(";") && !at_item(cursor) {
            cursor.advance(1);
        }
        if !cursor.eat(";") {
            return self.semicolon(cursor);
        }
        if self.files.is_in_import() {
            // The rule that needs it may be overridden.
            attributes.extend(quote!(#[allow(unused_imports)]));
        }
        attributes.extend(visibility.unwrap_or_default());
        let (item, mut all) = (cursor.taken_since(start), Vec::new());
        let tree = item[1..item.len() - 1].iter().collect_tokens();
        paths(&TokenStream::new(), Cursor::new(tree), &mut all);
        let count = all.len();
        all.retain(|path| {
            is_on && self.used_paths.insert(format!("{conditions} {}", rust::spelling(path)))
        });
        if is_on && all.len() == count {
            let item = rust::detached(item);
            self.grammar.uses.push(quote!(#attributes #item));
        } else {
            self.grammar.uses.push_all(all.iter().map(|path| quote!(#attributes use #path;)));
        }
        Ok(())
    }
}

/// Each path of a tree: `a::{self, b as c}` is `a` and `a::b as c`.
fn paths(prefix: &TokenStream, mut tree: Cursor, all: &mut Vec<TokenStream>) {
    let mut path = prefix.clone().into_iter().collect_vec();
    if tree.at_word("self") && !tree.has(1, "::") {
        path.truncate(path.len().saturating_sub(2));
        tree.advance(1);
    }
    while let Some(token) = tree.peek(0).cloned() {
        if let Some(mut inside) = tree.enter(Delimiter::Brace) {
            while !inside.is_done() {
                paths(&path.iter().collect_tokens(), inside.take_until(","), all);
                inside.advance(1);
            }
            return;
        }
        path.push(token);
        tree.advance(1);
    }
    all.push(rust::detached(&path));
}

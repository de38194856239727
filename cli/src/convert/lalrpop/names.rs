//! New names that clash with no others.

use heck::ToSnakeCase;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct Unique(BTreeSet<String>);

impl Unique {
    pub fn of(taken: impl IntoIterator<Item = String>) -> Self {
        Self(taken.into_iter().collect())
    }

    /// That name, with a number from 2 if it is taken.
    pub fn take(&mut self, wanted: &str) -> String {
        let gap = if wanted.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{gap}{number}");
        }
        name
    }
}

/// The words of any text as an identifier in snake case, or `otherwise` if they make none.
pub fn snake(text: &str, otherwise: &str) -> String {
    let mut name = text.to_snake_case();
    name.retain(unicode_ident::is_xid_continue);
    if name.starts_with(unicode_ident::is_xid_start) { name } else { format!("{otherwise}{name}") }
}

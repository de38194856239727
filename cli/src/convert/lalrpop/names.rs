//! New names that clash with no others.

use heck::ToSnakeCase;
use std::collections::BTreeMap;

/// Each name that is taken, with the last number that was put after it.
#[derive(Clone, Default)]
pub struct Unique(BTreeMap<String, usize>);

impl Unique {
    pub fn of(taken: impl IntoIterator<Item = String>) -> Self {
        Self(taken.into_iter().map(|name| (name, 1)).collect())
    }

    /// That name, with a number from 2 if it is taken.
    pub fn take(&mut self, wanted: &str) -> String {
        let gap = if wanted.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let (mut name, mut number) = (wanted.to_owned(), self.0.get(wanted).map_or(1, |it| *it));
        while self.0.contains_key(&name) {
            number += 1;
            name = format!("{wanted}{gap}{number}");
        }
        self.0.extend([(name.clone(), 1), (wanted.to_owned(), number)]);
        name
    }
}

/// The words of any text as an identifier in snake case, or `otherwise` if they make none.
pub fn snake(text: &str, otherwise: &str) -> String {
    let mut name = text.to_snake_case();
    name.retain(unicode_ident::is_xid_continue);
    if name.starts_with(unicode_ident::is_xid_start) { name } else { format!("{otherwise}{name}") }
}

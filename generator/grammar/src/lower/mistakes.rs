//! The two mistakes that can be made with any kind of name.

use crate::diagnostic::{Diagnostic, Location};
use crate::spelling::closest;
use crate::syntax::{self, Name};

pub fn duplicate(name: &str, again: Location, first: Location) -> Diagnostic {
    Diagnostic::error(again, format!("`{name}` is defined twice")).also(first, "first defined here")
}

/// `None` if the name may have been declared in text that could not be read.
pub fn unknown<'a>(
    written: &syntax::Grammar,
    what: &str,
    name: &Name,
    known: impl Iterator<Item = &'a str>,
) -> Option<Diagnostic> {
    let error = Diagnostic::error(name.location, format!("unknown {what} `{}`", name.text));
    if let Some(off) = written.turned_off.iter().find(|it| it.text == name.text) {
        let error = error.also(off.location, "a `#[cfg]` turns this off");
        return Some(error.help("put the same `#[cfg]` before what uses it"));
    }
    (!written.may_have(&name.text)).then(|| match closest(&name.text, known) {
        Some(similar) => error.respell(similar),
        None => error,
    })
}

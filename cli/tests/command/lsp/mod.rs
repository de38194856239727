//! `foresee lsp`, driven over its standard input and output as an editor drives it.

mod attributes;
mod broken;
mod diagnostics;
mod editor;
mod limits;
mod names;
mod notations;
mod protocol;
mod uris;

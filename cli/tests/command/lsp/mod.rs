//! `foresee lsp`, driven over its standard input and output as an editor drives it.

mod broken;
mod diagnostics;
mod editor;
mod names;
mod protocol;

//! The `grammar!` macro. Use it through the `foresee` crate.

mod host;
mod places;
mod render;

use foresee_emit::pipeline;
use foresee_grammar::syntax;
use host::Host;
use proc_macro2::{TokenStream, TokenTree};
use std::path::PathBuf;

/// The path of the runtime, a `;`, and the grammar. `foresee::grammar!` supplies the first two. Where
/// the macro calls itself, what it has learnt of `#[cfg]` comes first.
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter().peekable();
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut host = Host::new(&root, &mut tokens);
    let is_path =
        |token: &TokenTree| !matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    let runtime = tokens.by_ref().take_while(is_path).collect();
    let grammar: TokenStream = tokens.collect();

    let (origin, mut diagnostics) = (syntax::Origin::Crate(&root), Vec::new());
    let written = syntax::parse_in(grammar.clone(), origin, &mut host, &mut diagnostics);
    if let Some(calls) = host.ask_rustc(&runtime, &grammar) {
        return calls.into();
    }
    let mut code = pipeline::compile(&written, &mut diagnostics).emit(&runtime);
    code.extend(host.imports.iter().map(host::Import::watch));
    code.extend(diagnostics.iter().map(|diagnostic| render::render(diagnostic, &host.imports)));
    code.into()
}

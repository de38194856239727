//! The `grammar!` macro. Use it through the `foresee` crate.

mod render;

use foresee_generator::{pipeline, syntax};
use proc_macro2::{TokenStream, TokenTree};

/// The path of the runtime, a `;`, and the grammar. `foresee::grammar!` supplies the first two.
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let is_path =
        |token: &TokenTree| !matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    let runtime = tokens.by_ref().take_while(is_path).collect();

    let mut diagnostics = Vec::new();
    let written = syntax::parse(tokens.collect(), &mut diagnostics);
    let mut code = pipeline::compile(&written, &mut diagnostics).emit(&runtime);
    code.extend(diagnostics.iter().map(render::render));
    code.into()
}

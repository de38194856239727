//! The `allow`s of generated code, which has to be quiet under clippy's pedantic group.
//!
//! In a file, each item gets those that its own shape calls for. A macro's output gets them all.

#[cfg(feature = "files")]
mod needed;
#[cfg(feature = "files")]
mod shapes;

use super::outer::Form;
use crate::template::quote;
use proc_macro2::TokenStream;

/// Items that hold none of the user's code but short expressions, each after its `allow`.
pub fn items(form: Form, items: TokenStream) -> TokenStream {
    match form {
        #[cfg(feature = "files")]
        Form::File => needed::items(items),
        _ => items,
    }
}

/// The `allow` for a function's signature, which the user did not write. It leaves the body to clippy.
/// It names the `others` too.
pub fn signature(form: Form, function: &TokenStream, others: Option<TokenStream>) -> TokenStream {
    match (form, function) {
        #[cfg(feature = "files")]
        (Form::File, function) => needed::signature(function, others),
        _ => others.map(|others| quote!(#[allow(#others)])).unwrap_or_default(),
    }
}

/// What a macro's output has in place of [`signature`], once for all functions.
pub fn all_signatures(form: Form) -> Option<TokenStream> {
    (form == Form::Macro).then(|| {
        quote!(#[allow(
            unused_lifetimes, clippy::boxed_local, clippy::elidable_lifetime_names,
            clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters,
            clippy::fn_params_excessive_bools, clippy::large_types_passed_by_value,
            clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::option_option,
            clippy::ptr_arg, clippy::ref_option, clippy::result_large_err,
            clippy::semicolon_if_nothing_returned, clippy::too_many_arguments,
            clippy::trivially_copy_pass_by_ref, clippy::type_complexity,
            clippy::unnecessary_box_returns, clippy::unnecessary_wraps, clippy::vec_box
        )])
    })
}

/// What it has in place of [`items`], within an `allow`.
pub fn all_groups(form: Form) -> Option<TokenStream> {
    (form == Form::Macro).then(|| quote!(clippy::all, clippy::pedantic, clippy::nursery,))
}

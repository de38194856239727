//! That with which generated code means the same, whatever the user has in scope.

/// `Output<fn(&'input ()) -> T>` is `T`, with `'input` for each lifetime that `T` elides.
pub type Output<F> = <F as Function>::Output;

pub trait Function {
    type Output;
}

impl<A, R> Function for fn(A) -> R {
    type Output = R;
}

/// Makes names fit for variables. A constant of the user's would be taken for a pattern, but a function
/// hides it, and a variable may hide a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __variables {
    ($($name:ident),*) => {$(
        #[allow(dead_code, non_snake_case)]
        fn $name() {}
    )*};
}

/// Gives a descent parser the methods of its `Input`.
///
/// `self.input.bump()` would call a `bump(&self)` that a trait of the user's gives to every type.
/// `self.bump()` cannot, since `self` already has the very type that the method takes. The generator
/// keeps rules from having these names.
#[doc(hidden)]
#[macro_export]
macro_rules! __cursor {
    ($kind:ty, $text:ty, $error:ty) => {
        $crate::__cursor! {
            @forward
            fn peek() -> $kind;
            fn peek_at(__distance: ::core::primitive::usize) -> $kind;
            fn at(__kind: $kind) -> ::core::primitive::bool;
            fn bump() -> ();
            fn eat(__kind: $kind) -> ::core::primitive::bool;
            fn expect(__kind: $kind) -> $crate::__private::Parsed<()>;
            fn take() -> $text;
            fn expect_text(__kind: $kind) -> $crate::__private::Parsed<$text>;
            fn recovery_only() -> $crate::__private::Parsed<$crate::Span>;
            fn next_text() -> $text;
            fn offset() -> ::core::primitive::usize;
            fn gap() -> $crate::Span;
            fn span_from(__start: ::core::primitive::usize) -> $crate::Span;
            fn text_from(__start: ::core::primitive::usize) -> $text;
            fn enter() -> $crate::__private::Parsed<()>;
            fn leave<__Value>(__value: __Value) -> $crate::__private::Parsed<__Value>;
            fn forbid_chain(__group: ::core::primitive::u32) -> ();
            fn refuse_chain(__group: ::core::primitive::u32) -> $crate::__private::Parsed<()>;
            fn remember(__holds: ::core::primitive::bool) -> ::core::primitive::bool;
            fn check<__Value>(
                __start: ::core::primitive::usize,
                __result: ::core::result::Result<__Value, $error>
            ) -> $crate::__private::Parsed<__Value>;
        }
    };
    (@forward $(fn $name:ident $(<$generic:ident>)? ($($parameter:ident: $ty:ty),*) -> $returns:ty;)*) => {$(
        #[allow(dead_code)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name $(<$generic>)? (&mut self $(, $parameter: $ty)*) -> $returns {
            $crate::__private::Input::$name(&mut self.input $(, $parameter)*)
        }
    )*};
}

/// The `Cause` for this type of error. The traits that pick it are in scope here alone.
#[doc(hidden)]
#[macro_export]
macro_rules! __cause_of {
    ($error:ty) => {
        |__error: &$error| {
            #[allow(unused_imports)]
            use $crate::__private::cause::{IsError as _, IsOther as _};
            (&$crate::__private::cause::Probe(__error)).probed_cause()
        }
    };
}

/// What `Kind` asks of an enum whose discriminants are the numbers of the tokens.
#[doc(hidden)]
#[macro_export]
macro_rules! __kind_by_variant {
    () => {
        const EOF: Self = Self::Eof;
        const INVALID: Self = Self::Invalid;

        #[inline]
        fn index(self) -> ::core::primitive::u16 {
            self as ::core::primitive::u16
        }
    };
}

/// What the top of the stack holds, which is of this variant.
#[doc(hidden)]
#[macro_export]
macro_rules! __pop {
    ($stack:ident, $variant:path) => {
        match $crate::__private::Vec::pop($stack) {
            $crate::__private::Some($variant(__value)) => __value,
            __other => $crate::__private::machine::misplaced(__other),
        }
    };
}

/// The same for a token's text. [`__pop`] would copy that out, and then call the drop of what is left.
#[doc(hidden)]
#[macro_export]
macro_rules! __pop_text {
    ($stack:ident, $variant:path) => {
        match $stack[..] {
            [.., $variant(__text)] => {
                let _ = ::core::mem::ManuallyDrop::new($crate::__private::Vec::pop($stack));
                __text
            }
            _ => $crate::__private::machine::mismatch(),
        }
    };
}

/// Adds the item to the list of this variant on top of the stack.
#[doc(hidden)]
#[macro_export]
macro_rules! __append {
    ($stack:ident, $variant:path, $item:expr) => {
        match &mut $stack[..] {
            [.., $variant(__list)] => $crate::__private::list::push(__list, $item),
            _ => $crate::__private::machine::misplaced($item),
        }
    };
}

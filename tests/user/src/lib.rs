//! A crate as a user writes it. `.ci/steps/install.sh` builds it outside the checkout, where `ll` is
//! the runtime under another name.

#![no_std]
#![deny(warnings, missing_docs)]
#![forbid(unsafe_code)]

extern crate alloc;

/// From the build script.
pub mod greeting {
    ll::include_grammar!("greeting");
}

/// From the macro, by recursive descent.
pub mod sum {
    ll::grammar! {
        skip " ";
        pub sum -> u32 =
            | #[left(1)] a:sum "+" b:sum => { a + b }
            | digits:r"[0-9]+" =>? { Ok(digits.parse()?) };
    }
}

/// From the macro, by tables.
pub mod words {
    ll::grammar! {
        #![backend(table)]
        import "src/words.foresee";
        pub words -> usize = all:WORD* => { all.len() };
    }
}

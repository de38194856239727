//! The `grammar!` macro. Use it through the `foresee` crate.

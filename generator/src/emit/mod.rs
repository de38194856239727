//! A parser and its DFA in, Rust tokens out.

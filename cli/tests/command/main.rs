//! The `foresee` command, run as a user runs it.

mod bad_input;
mod call;
mod classroom;
mod course;
mod docs;
mod files;
mod foreign;
mod generator;
mod imports;
mod lalrpop;
mod lsp;
mod notations;
mod play;
mod report;
mod standards;
mod stored;
mod tokens;
mod yacc;

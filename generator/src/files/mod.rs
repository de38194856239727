//! The ends of the pipeline that only files need: bytes to a grammar, and code and diagnostics to text.

mod aliases;
mod ast;
mod decode;
mod format;
mod load;
mod options;
mod packing;
mod read;
mod render;
mod sources;
mod stale;
mod start;
mod verbatim;
mod write;

pub use ast::add_ast;
pub use decode::{read_bytes, read_definition, read_marked_text, read_text};
pub use format::{check_rust, format_file, format_methods, format_traced, runtime_path};
pub use load::{Fault, Loader, name_of};
pub use options::CfgOptions;
pub use read::{grammars_in_rust, tokens, tokens_at};
pub use render::{render, render_in};
pub use sources::{SourceFile, Sources};
pub use stale::staleness;
pub use start::start_from;
pub use write::write_if_changed;

/// Runs the work on a stack that holds the deepest Rust that the limits allow. Spans are local to a
/// thread, so all work on one grammar has to be inside.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(128 << 20).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

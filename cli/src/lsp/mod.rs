//! `foresee lsp`: a language server over the one pipeline.
//!
//! One thread takes all events in order and owns all state. It answers requests from an `outline`, which
//! needs only the reader. The whole pipeline runs in `checks`, on other threads, and no request waits
//! for it. Spans are local to a thread, which also keeps every text that it has read, so each reading has
//! a thread of its own and leaves only plain data.

mod attributes;
mod checks;
mod client;
mod colours;
mod completion;
mod facts;
mod findings;
mod hover;
mod importers;
mod indexer;
mod items;
mod navigation;
mod outline;
mod paths;
mod reading;
mod rename;
mod requests;
mod server;
mod text;
mod transport;
pub mod uri;
mod workspace;

pub use workspace::Options;

use server::{Event, Server};
use std::io::{self, BufRead, Write};
use std::ops::ControlFlow;
use std::sync::mpsc;

/// Serves until `exit` or the end of the input, and tells whether `shutdown` came before that.
pub fn serve(
    mut input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    options: Options,
) -> io::Result<bool> {
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(options, output, sender.clone());
    std::thread::Builder::new().spawn(move || {
        while let Some(message) = transport::read(&mut input) {
            if sender.send(Event::Message(message)).is_err() {
                return;
            }
        }
        let _ = sender.send(Event::End);
    })?;
    while let Ok(first) = events.recv() {
        for event in [first].into_iter().chain(events.try_iter()) {
            if let ControlFlow::Break(is_orderly) = server.take(event)? {
                return Ok(is_orderly);
            }
        }
        // No edit waits now, so what is published is of the latest text.
        server.catch_up()?;
    }
    Ok(false)
}

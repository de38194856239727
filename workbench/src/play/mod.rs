//! The workbench's answers. The page in `workbench/page` asks for them as a grammar is typed, of a
//! thread of `foresee play` or of a worker that runs this crate as WebAssembly.

mod messages;
mod prepared;
pub mod question;
mod session;

pub use session::{Session, answer};

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../page/", $name)))),*] };
}

/// The name and the text of each file that `foresee play` serves.
pub const FILES: &[(&str, &str)] = files! {
    "index.html" "report.css" "play.css" "play.js" "stepper.js"
    "drafts.js" "editor.js" "engine.js" "examples.js" "history.js" "question.js" "results.js"
};

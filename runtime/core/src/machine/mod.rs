//! The table machine. It is the whole parser of the table back end, and both back ends use it for
//! recovery and trees, so the two cannot disagree there.

mod control;
mod host;
mod replay;
mod slots;
mod spans;
mod values;
mod window;

pub use crate::stop::Stop;
pub use crate::tables::Frame;
pub use control::{Control, Driver, Reduction};
pub use host::{Host, Hosted, NoValues};
pub use host::{Semantics, mismatch, misplaced, text_of};
pub use replay::replay;
pub use slots::replace;
pub use values::parse;
pub use window::Window;

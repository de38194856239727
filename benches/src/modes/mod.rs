//! Each mode prints its figures and adds its verdicts to the targets.

mod builds;
pub mod generated;
mod generation;
#[cfg(feature = "java")]
pub mod java;
mod linearity;
mod memory;
mod size;
mod throughput;
mod tokens;
#[cfg(feature = "toml")]
mod toml;

use crate::Outcome;
use crate::report::Targets;

type Mode = fn(&mut Targets) -> Outcome;

pub const MODES: &[(&str, Mode)] = &[
    ("json", throughput::json),
    #[cfg(feature = "lua")]
    ("lua", throughput::lua),
    #[cfg(feature = "toml")]
    ("toml", toml::measure),
    #[cfg(feature = "java")]
    ("java", java::throughput),
    #[cfg(feature = "java")]
    ("searches", java::growth),
    #[cfg(feature = "java")]
    ("diagnostics", java::diagnostics),
    #[cfg(feature = "java")]
    ("java-builds", java::builds),
    ("asts", generated::asts),
    #[cfg(feature = "lua")]
    ("tools", generated::tools),
    ("tokens", tokens::measure),
    ("memory", memory::measure),
    ("linearity", linearity::measure),
    ("size", size::measure),
    ("builds", builds::measure),
    ("expansion", generation::expansion),
    ("scale", generation::scale),
    ("lines", generation::lines),
];

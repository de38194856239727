//! What the reader has to ask of whoever calls it: the macro, a build script or the command.

use crate::diagnostic::{Diagnostic, Location};
use proc_macro2::TokenStream;
use std::path::Path;
use std::rc::Rc;

pub trait Host {
    /// `None` if there is no telling.
    fn is_set(&mut self, option: &CfgOption) -> Option<bool>;

    /// Whether it decides a `#[cfg]` before a `use` too. Otherwise that is left to rustc.
    fn decides_uses(&self) -> bool {
        false
    }

    /// Whether it wants all that is written, to find names in: no `#[cfg]` turns anything off, and an
    /// `override` or an `extend` stays a rule of its own.
    fn keeps_all(&self) -> bool {
        false
    }

    /// An imported file, which is asked for only once.
    fn read(&mut self, path: &Path, named_at: Location) -> Result<FileTokens, Diagnostic>;
}

/// What a `#[cfg]` asks about: `unix`, or `feature = "extra"`.
#[derive(Clone, Debug)]
pub struct CfgOption {
    pub name: String,
    pub value: Option<String>,
    pub tokens: TokenStream,
}

/// As rustc's `--cfg` spells it.
impl std::fmt::Display for CfgOption {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.name)?;
        self.value.iter().try_for_each(|value| write!(f, "={value:?}"))
    }
}

pub struct FileTokens {
    pub tokens: TokenStream,
    /// One for each token, where spans do not tell: a macro cannot make a span in another file.
    pub places: Rc<[TokenLocation]>,
}

#[derive(Clone)]
pub struct TokenLocation {
    pub location: Location,
    /// For a group, those of its tokens and then that of its closing bracket.
    pub inside: Rc<[TokenLocation]>,
}

/// Sets no option, and has no files.
pub(super) struct Alone;

impl Host for Alone {
    fn is_set(&mut self, _: &CfgOption) -> Option<bool> {
        Some(false)
    }

    fn read(&mut self, _: &Path, named_at: Location) -> Result<FileTokens, Diagnostic> {
        Err(Diagnostic::error(named_at, "no file can be imported here"))
    }
}

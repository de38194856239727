//! Why a build failed.

use std::fmt;
use std::path::Path;

/// Why a parser was not generated. It prints as diagnostics, ready to show.
///
/// ```
/// let builder = foresee_generator::Builder::new();
/// let error = builder.check_file("missing.foresee", "missing.rs").unwrap_err();
/// assert!(error.to_string().starts_with("error: cannot read missing.foresee"));
/// ```
pub struct BuildError(pub(super) String);

impl BuildError {
    pub(super) fn cannot(verb: &str, path: &Path, cause: &dyn fmt::Display) -> Self {
        Self(format!("error: cannot {verb} {}: {cause}", path.display()))
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

/// The same text, so that `unwrap` and `?` in `main` show it readably.
impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for BuildError {}

//! What a build script calls.

mod manifest;

use crate::diagnostic::{Diagnostic, Location, has_errors};
use crate::limits::MAX_LOOKAHEAD;
use crate::syntax::Lookahead;
use crate::syntax::{self, Backend};
use crate::{files, pipeline};
use std::path::{Path, PathBuf};
use std::{env, fmt, fs, process};

/// Generates the parser of one grammar file, for `foresee::include_grammar!` to include by the file's
/// name without its extension. On an error it prints the diagnostics and fails the build.
pub fn build(grammar: impl AsRef<Path>) {
    if let Err(error) = Builder::new().build_file(grammar) {
        eprintln!("{error}");
        process::exit(1);
    }
}

/// [`build`] with options. Each overrides the setting in the grammar.
///
/// ```no_run
/// use foresee_generator::{Backend, Builder};
///
/// Builder::new().backend(Backend::Table).lookahead(2).build_dir("grammars")?;
/// # Ok::<(), foresee_generator::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    backend: Option<Backend>,
    lookahead: Option<Lookahead>,
    out_dir: Option<PathBuf>,
}

/// Why a parser was not generated. It prints as diagnostics, ready to show.
pub struct BuildError(String);

impl Builder {
    /// A builder that follows each grammar's own settings, and writes to Cargo's `OUT_DIR`.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of parser to generate.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// The most tokens that a decision may use.
    pub fn lookahead(self, tokens: usize) -> Self {
        Self { lookahead: Some(Lookahead::Tokens(tokens)), ..self }
    }

    /// Searches where no fixed lookahead decides, as `#![lookahead(any)]` does.
    pub fn lookahead_any(self) -> Self {
        Self { lookahead: Some(Lookahead::Any), ..self }
    }

    /// The folder to write to. It is made if it is missing.
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(folder.into()), ..self }
    }

    /// Generates `NAME.rs` from `NAME.foresee`, and gives its path. The file is written only if it changes.
    ///
    /// # Errors
    ///
    /// The grammar is refused, or a file cannot be read or written. No output is then touched.
    pub fn build_file(&self, grammar: impl AsRef<Path>) -> Result<PathBuf, BuildError> {
        let grammar = grammar.as_ref();
        tell_cargo("rerun-if-changed", &grammar.display());
        self.build_as(grammar, Path::new(grammar.file_name().unwrap_or_default()))
    }

    /// Does the same for every `.foresee` file in a folder and below it. `sql/select.foresee` is then
    /// `include_grammar!("sql/select")`.
    ///
    /// # Errors
    ///
    /// Those of all the files, or that there is none.
    pub fn build_dir(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, BuildError> {
        let (folder, mut grammars) = (folder.as_ref(), Vec::new());
        tell_cargo("rerun-if-changed", &folder.display());
        find_grammars(folder, &mut grammars)
            .map_err(|error| BuildError::cannot("read", folder, &error))?;
        if grammars.is_empty() {
            return Err(BuildError(format!("error: {} holds no .foresee file", folder.display())));
        }
        grammars.sort();
        let (mut built, mut errors) = (Vec::new(), Vec::new());
        for grammar in &grammars {
            match self.build_as(grammar, grammar.strip_prefix(folder).unwrap_or(grammar)) {
                Ok(output) => built.push(output),
                Err(BuildError(error)) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(built) } else { Err(BuildError(errors.join("\n"))) }
    }

    fn build_as(&self, grammar: &Path, name: &Path) -> Result<PathBuf, BuildError> {
        if let Some(Lookahead::Tokens(tokens)) = self.lookahead
            && !(1..=MAX_LOOKAHEAD).contains(&tokens)
        {
            return Err(BuildError(format!(
                "error: the lookahead must be from 1 to {MAX_LOOKAHEAD}"
            )));
        }
        let no_folder = || {
            BuildError(
                "error: OUT_DIR is not set\nhelp: outside a build script, call `out_dir`"
                    .to_owned(),
            )
        };
        let folder = self
            .out_dir
            .clone()
            .or_else(|| env::var_os("OUT_DIR").map(PathBuf::from))
            .ok_or_else(no_folder)?;
        let output = folder.join(name).with_extension("rs");
        if fs::canonicalize(&output)
            .is_ok_and(|output| fs::canonicalize(grammar).is_ok_and(|grammar| grammar == output))
        {
            return Err(BuildError::cannot("write", &output, &"it is the grammar"));
        }
        let text = files::read_definition(grammar)
            .map_err(|error| BuildError::cannot("read", grammar, &error))?;
        let code = files::on_large_stack(|| self.generate(&grammar.display().to_string(), &text));
        let code = code.map_err(|error| BuildError::cannot("process", grammar, &error))??;
        let written = output
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| files::write_if_changed(&output, &code));
        written.map_err(|error| BuildError::cannot("write", &output, &error))?;
        Ok(output)
    }

    fn generate(&self, name: &str, text: &str) -> Result<String, BuildError> {
        let mut diagnostics = Vec::new();
        let code = files::tokens(text).and_then(|tokens| {
            let mut written = syntax::parse(tokens, &mut diagnostics);
            written.settings.overrule(self.backend, self.lookahead);
            let compiled = pipeline::compile(&written, &mut diagnostics);
            let runtime = files::runtime_path(&manifest::runtime_name());
            let runtime = runtime.ok_or_else(|| {
                Diagnostic::error(
                    Location::Whole,
                    "the runtime's name in Cargo.toml is no Rust name",
                )
            })?;
            if has_errors(&diagnostics) {
                Ok(String::new())
            } else {
                files::format_file(&compiled, &runtime)
            }
        });
        let code = code.map_err(|error| diagnostics.push(error)).unwrap_or_default();
        let rendered = files::render(&diagnostics, name, text, false);
        if has_errors(&diagnostics) {
            return Err(BuildError(rendered));
        }
        rendered
            .lines()
            .for_each(|line| tell_cargo("warning", &line.trim_start_matches("warning: ")));
        Ok(code)
    }
}

fn find_grammars(folder: &Path, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            find_grammars(&entry.path(), found)?;
        } else if entry.path().extension().is_some_and(|extension| extension == "foresee") {
            found.push(entry.path());
        }
    }
    Ok(())
}

fn tell_cargo(key: &str, value: &dyn fmt::Display) {
    // Cargo sets both for a build script, and for nothing else.
    if env::var_os("OUT_DIR").is_some() && env::var_os("TARGET").is_some() {
        println!("cargo:{key}={value}");
    }
}

impl BuildError {
    fn cannot(verb: &str, path: &Path, cause: &dyn fmt::Display) -> Self {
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

//! What a build script calls.

mod cargo;
mod error;
mod manifest;
mod output;

pub use error::BuildError;

use crate::diagnostic::{Diagnostic, Location, has_errors};
use crate::files::{self, CfgOptions, Loader};
use crate::limits::MAX_LOOKAHEAD;
use crate::notations::Notation;
use crate::pipeline;
use crate::syntax::{Backend, Lookahead};
use std::path::{Path, PathBuf};
use std::{env, fs, process};

/// Generates the parser of one grammar file, for `foresee::include_grammar!` to include by the file's
/// name without its extension. On an error it prints the diagnostics and fails the build.
///
/// ```no_run
/// // In the `main` of build.rs. The crate then has `foresee::include_grammar!("json");`.
/// foresee_generator::build("src/json.foresee");
/// ```
pub fn build(grammar: impl AsRef<Path>) {
    if let Err(error) = Builder::new().build_file(grammar) {
        eprintln!("{error}");
        process::exit(1);
    }
}

/// Generates parsers as [`build`] does, but takes options and returns a `Result`. An option overrides
/// the same setting in the grammar.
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
    cfg: Vec<String>,
    start: Option<String>,
    ast: Option<String>,
}

/// Gives the code of a grammar. With `true`, each line of the user's Rust says where it is from.
type Format<'a> = &'a dyn Fn(bool) -> Result<String, Diagnostic>;

/// What is learnt of a grammar, even if it is refused.
#[derive(Default)]
struct Findings {
    /// The other files that it is made of, canonical.
    parts: Vec<PathBuf>,
    has_entry: bool,
    /// Rendered.
    warnings: String,
}

impl Builder {
    /// A builder that follows each grammar's own settings, and writes to Cargo's `OUT_DIR`.
    ///
    /// ```no_run
    /// foresee_generator::Builder::new().build_file("src/json.foresee")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of parser to generate.
    ///
    /// ```no_run
    /// use foresee_generator::{Backend, Builder};
    ///
    /// Builder::new().backend(Backend::Table).build_file("src/json.foresee")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// How many tokens the parser may look ahead to choose an alternative, as `#![lookahead(N)]` says.
    ///
    /// ```no_run
    /// foresee_generator::Builder::new().lookahead(7).build_file("src/query.foresee")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn lookahead(self, tokens: usize) -> Self {
        Self { lookahead: Some(Lookahead::Tokens(tokens)), ..self }
    }

    /// Where no fixed lookahead picks an alternative, the parser tries the alternatives against the
    /// input, as with `#![lookahead(any)]`.
    ///
    /// ```no_run
    /// foresee_generator::Builder::new().lookahead_any().build_file("src/query.foresee")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn lookahead_any(self) -> Self {
        Self { lookahead: Some(Lookahead::Any), ..self }
    }

    /// Sets an option for `#[cfg]` in addition to those from Cargo, such as one that the build script
    /// sets itself. It is spelt as for rustc's `--cfg`: `name` or `name="value"`.
    ///
    /// ```no_run
    /// println!("cargo::rustc-cfg=extended");
    /// foresee_generator::Builder::new().cfg("extended").build_file("src/query.foresee")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn cfg(mut self, option: impl Into<String>) -> Self {
        self.cfg.push(option.into());
        self
    }

    /// Makes this rule the only entry point.
    ///
    /// ```no_run
    /// // Generates `parse_host`, whichever rule comes first in the file.
    /// foresee_generator::Builder::new().start("host").build_file("uri.abnf")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn start(self, rule: impl Into<String>) -> Self {
        Self { start: Some(rule.into()), ..self }
    }

    /// Generates an AST, as `#![ast(…)]` does with these arguments. It is how an ANTLR or ABNF file gets
    /// one. Such a file's views are in the module `ast`, or in `views` if the AST takes that name.
    ///
    /// ```no_run
    /// foresee_generator::Builder::new().ast("ast, owned, derive(Eq, Hash)").build_file("Calc.g4")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn ast(self, arguments: impl Into<String>) -> Self {
        Self { ast: Some(arguments.into()), ..self }
    }

    /// The folder to write to. It is made if it is missing.
    ///
    /// ```no_run
    /// // Writes src/generated/json.rs.
    /// foresee_generator::Builder::new().out_dir("src/generated").build_file("json.foresee")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(folder.into()), ..self }
    }

    /// Generates `NAME.rs` from a grammar file such as `NAME.foresee`, and returns its path. The grammar
    /// can also be ANTLR, ABNF, yacc or EBNF. The output is written only if its content changes.
    ///
    /// ```no_run
    /// let output = foresee_generator::Builder::new().build_file("src/json.foresee")?;
    /// assert!(output.ends_with("json.rs"));
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The grammar is refused, a file cannot be read or written, or this process has written another
    /// grammar's parser to that file. No output is then touched.
    pub fn build_file(&self, grammar: impl AsRef<Path>) -> Result<PathBuf, BuildError> {
        let grammar = grammar.as_ref();
        self.build_file_as(grammar, grammar.file_stem().unwrap_or_default())
    }

    /// [`build_file`](Self::build_file) with another name for the output, for `include_grammar!("name")`.
    /// The name may include folders.
    ///
    /// ```no_run
    /// // For `foresee::include_grammar!("old_json")`.
    /// foresee_generator::Builder::new().build_file_as("old/json.foresee", "old_json")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`build_file`](Self::build_file).
    pub fn build_file_as(
        &self,
        grammar: impl AsRef<Path>,
        name: impl AsRef<Path>,
    ) -> Result<PathBuf, BuildError> {
        let mut findings = Findings::default();
        let output = self.build(grammar.as_ref(), name.as_ref(), &mut findings);
        cargo::warn(&findings.warnings);
        output
    }

    /// Calls [`build_file`](Self::build_file) for every `.foresee` file in a folder and its subfolders.
    /// `sql/select.foresee` is then `include_grammar!("sql/select")`. A file that another imports need
    /// not be a complete grammar.
    ///
    /// It builds `.g4`, `.abnf` and `.ebnf` files too. If the folder also has `.foresee` files, errors in
    /// those others are only warnings. So are errors in `.ebnf` files beside `.g4` or `.abnf` files.
    ///
    /// ```no_run
    /// foresee_generator::Builder::new().build_dir("grammars")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The errors of all the files together. It is also an error if the folder has no grammar.
    pub fn build_dir(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, BuildError> {
        let (folder, mut grammars) = (folder.as_ref(), Vec::new());
        cargo::watch(folder);
        find_grammars(folder, &mut grammars)
            .map_err(|error| BuildError::cannot("read", folder, &error))?;
        if grammars.is_empty() {
            return Err(BuildError(format!(
                "error: {} holds no .foresee file, and no .g4, .abnf or .ebnf file",
                folder.display()
            )));
        }
        grammars.sort();
        let (found, best) = (grammars.clone(), grammars.iter().map(|it| rank(it)).min());
        // A converted grammar takes the place of its original.
        grammars.retain(|it| {
            let is_namesake = |other: &&PathBuf| other.with_extension("") == it.with_extension("");
            found.iter().filter(is_namesake).all(|other| rank(other) >= rank(it))
        });
        let build = |grammar: &PathBuf| {
            let name = grammar.strip_prefix(folder).unwrap_or(grammar).with_extension("");
            let mut findings = Findings::default();
            (self.build(grammar, &name, &mut findings), findings)
        };
        let all: Vec<_> = grammars.iter().map(build).collect();
        let (mut built, mut errors) = (Vec::new(), Vec::new());
        for (grammar, (result, own)) in grammars.iter().zip(&all) {
            let path = fs::canonicalize(grammar).unwrap_or_default();
            let is_part = |(result, whole): &(Result<_, _>, Findings)| {
                whole.parts.contains(&path) && (result.is_ok() || whole.has_entry && !own.has_entry)
            };
            match result {
                // The whole has its warnings, but for what may be there only for the whole to use.
                Ok(output) if all.iter().any(is_part) => built.push(output.clone()),
                Ok(output) => {
                    cargo::warn(&own.warnings);
                    built.push(output.clone());
                }
                Err(_) if all.iter().any(is_part) => {}
                Err(BuildError(error)) if Some(rank(grammar)) > best => cargo::warn(error),
                Err(BuildError(error)) => errors.push(error.as_str()),
            }
        }
        if errors.is_empty() { Ok(built) } else { Err(BuildError(errors.join("\n"))) }
    }

    /// Checks that `file` holds the parser of `grammar`, as `foresee emit` or this builder would write it.
    /// It writes nothing. Call it in a test, so that a checked-in parser cannot go stale.
    ///
    /// ```no_run
    /// foresee_generator::Builder::new().check_file("src/json.foresee", "src/json.rs")?;
    /// # Ok::<(), foresee_generator::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The file is missing or differs, the grammar is refused, or a file cannot be read.
    pub fn check_file(
        &self,
        grammar: impl AsRef<Path>,
        file: impl AsRef<Path>,
    ) -> Result<(), BuildError> {
        let (grammar, file) = (grammar.as_ref(), file.as_ref());
        let (runtime, _) = manifest::runtime_name(&crate_root());
        let staleness = |code: &str| {
            files::staleness(file, code).map_err(|error| BuildError::cannot("read", file, &error))
        };
        // The command writes the plain form, and a builder the traced one.
        let cause = self.generate(grammar, &runtime, &mut Findings::default(), |format| {
            Ok(match staleness(&format(false)?) {
                Ok(Some(cause)) => staleness(&format(true)?).map(|traced| traced.and(Some(cause))),
                settled => settled,
            })
        })??;
        cause.map_or(Ok(()), |cause| {
            Err(BuildError(format!(
                "error: {cause}\nhelp: write it again with `foresee emit {} -o {}` and the same options",
                grammar.display(),
                file.display()
            )))
        })
    }

    fn build(
        &self,
        grammar: &Path,
        name: &Path,
        findings: &mut Findings,
    ) -> Result<PathBuf, BuildError> {
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            BuildError(
                "error: OUT_DIR is not set\nhelp: outside a build script, call `out_dir`".into(),
            )
        })?;
        let mut output = folder.join(name).into_os_string();
        output.push(".rs");
        let (runtime, mut inputs) = manifest::runtime_name(&crate_root());
        let code = self.generate(grammar, &runtime, findings, |format| format(true));
        inputs.push(grammar.to_owned());
        inputs.extend_from_slice(&findings.parts);
        inputs.iter().for_each(|input| cargo::watch(input));
        output::write(output.as_ref(), &code?, grammar)?;
        cargo::watch_output(output.as_ref(), &inputs);
        Ok(output.into())
    }

    fn checked_options(&self) -> Result<CfgOptions, BuildError> {
        if let Some(Lookahead::Tokens(tokens)) = self.lookahead
            && !(1..=MAX_LOOKAHEAD).contains(&tokens)
        {
            return Err(BuildError(format!(
                "error: the lookahead must be from 1 to {MAX_LOOKAHEAD}"
            )));
        }
        let mut options = CfgOptions::default();
        options.asks_cargo = cargo::is_build_script();
        for option in &self.cfg {
            options
                .set(option)
                .map_err(|cause| BuildError(format!("error: cfg `{option}`: {cause}")))?;
        }
        Ok(options)
    }

    /// Compiles the grammar, and gives what `finish` makes of its code.
    fn generate<T: Send>(
        &self,
        grammar: &Path,
        runtime: &str,
        findings: &mut Findings,
        finish: impl FnOnce(Format) -> Result<T, Diagnostic> + Send,
    ) -> Result<T, BuildError> {
        files::on_large_stack(|| self.generate_here(grammar, runtime, findings, finish))
            .map_err(|error| BuildError::cannot("process", grammar, &error))?
    }

    fn generate_here<T>(
        &self,
        grammar: &Path,
        runtime: &str,
        findings: &mut Findings,
        finish: impl FnOnce(Format) -> Result<T, Diagnostic>,
    ) -> Result<T, BuildError> {
        let options = self.checked_options()?;
        let text = files::read_definition(grammar)
            .map_err(|error| BuildError::cannot("read", grammar, &error))?;
        let (mut loader, mut diagnostics) = (Loader::new(&options), Vec::new());
        let written = loader.load(grammar, &text, &mut diagnostics);
        findings.parts =
            loader.named.drain(..).map(|it| fs::canonicalize(&it).unwrap_or(it)).collect();
        let compiled = written.map(|mut written| {
            findings.has_entry = written.rules.iter().any(|rule| rule.visibility.is_some());
            let started =
                self.start.iter().try_for_each(|rule| files::start_from(&mut written, rule));
            diagnostics
                .extend(started.err().map(|message| Diagnostic::error(Location::Whole, message)));
            diagnostics
                .extend(self.ast.iter().filter_map(|it| files::add_ast(&mut written, it).err()));
            written.settings.overrule(self.backend, self.lookahead);
            pipeline::compile(&written, &mut diagnostics)
        });
        let code = compiled.filter(|_| !has_errors(&diagnostics)).and_then(|compiled| {
            let runtime = files::runtime_path(runtime).ok_or_else(|| {
                Diagnostic::error(
                    Location::Whole,
                    "the runtime's name in Cargo.toml is no Rust name",
                )
            });
            let code = runtime.and_then(|runtime| {
                finish(&|is_traced| {
                    files::format_traced(&compiled, &runtime, is_traced.then_some(&loader.sources))
                })
            });
            code.map_err(|error| diagnostics.push(error)).ok()
        });
        let rendered = files::render_in(&diagnostics, &loader.sources, false);
        let Some(code) = code else { return Err(BuildError(rendered)) };
        findings.warnings = rendered;
        Ok(code)
    }
}

fn crate_root() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// How surely a file in a folder is there to be built, the surest least. An `.ebnf` file is often only
/// a manual's. `None` if it is no grammar.
fn rank(path: &Path) -> Option<u8> {
    match path.extension()? {
        extension if extension == "foresee" => Some(0),
        _ if Notation::of(path).is_some() => Some(1),
        extension => extension.eq_ignore_ascii_case("ebnf").then_some(2),
    }
}

fn find_grammars(folder: &Path, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            find_grammars(&entry.path(), found)?;
        } else if rank(&entry.path()).is_some() {
            found.push(entry.path());
        }
    }
    Ok(())
}

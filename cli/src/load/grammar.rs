//! GRAMMAR, in any of its forms.

use super::{CfgArgs, NotationArgs, Source, Subject};
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::notations::Notation;
use foresee_generator::notations::bnf;
use foresee_generator::{files, syntax};
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::load::mend;
use foresee_workbench::pda::{self, automaton::Automaton};
use std::path::{Path, PathBuf};

/// A file, its grammar, and diagnostics that are not yet reported.
pub type Read<G = syntax::Grammar> = (Source, G, Vec<Diagnostic>);

#[derive(clap::Args)]
pub struct GrammarArgs {
    /// A .foresee, .g4 or .abnf file, a .rs file that holds a grammar!, a .bnf file, or - for BNF on standard input
    #[arg(value_name = "GRAMMAR")]
    pub(super) path: PathBuf,
    #[command(flatten)]
    pub(super) notation: NotationArgs,
    /// In a .rs file with several, the grammar with this number from 1, or with a rule of this name
    #[arg(long = "grammar", value_name = "WHICH")]
    pub(super) which: Option<String>,
    #[command(flatten)]
    pub(super) cfg: CfgArgs,
}

impl GrammarArgs {
    /// The grammar as written, for a textbook command. Conflicts do not matter to it.
    pub fn subject(&self, start: Option<&str>) -> Outcome<Subject> {
        let (source, mut written, mut diagnostics) = self.read()?;
        // Which gaps are errors depends on the start, which ABNF takes in any case.
        let is_early = written.names_ignore_case || !written.gaps.is_empty();
        if let Some(name) = start.filter(|_| is_early) {
            files::start_from(&mut written, name).map_err(Failure::Unable)?;
        }
        let start = start.filter(|_| !is_early);
        let mut subject = Subject::from_written(&written, &mut diagnostics);
        super::report(&source, &diagnostics)?;
        start.map_or(Ok(()), |name| subject.start_from(name))?;
        Ok(subject)
    }

    pub fn read(&self) -> Outcome<Read> {
        self.read_from(self.source()?)
    }

    /// The text of the file, if the flags fit its kind.
    pub fn source(&self) -> Outcome<Source> {
        self.check_flags()?;
        super::read_definition(&self.path)
    }

    pub fn is_lalrpop(&self) -> bool {
        self.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("lalrpop"))
    }

    /// Reads what the file was converted to.
    pub fn read_converted(&self, text: String) -> Outcome<Read> {
        let path = self.path.with_extension("foresee");
        self.read_as(&path, Source::new(&files::name_of(&path), &text))
    }

    /// The automaton, if the file holds one and not a grammar.
    pub(super) fn automaton_in(&self, source: &Source) -> Outcome<Option<Automaton>> {
        let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
        if ["rs", "foresee", "bnf", "ebnf", "y", "lalrpop"].iter().any(|it| extension == *it)
            || Notation::of(&self.path).is_some()
        {
            return Ok(None);
        }
        let (empty, mut diagnostics) = (self.notation.options().empty, Vec::new());
        let automaton = pda::read::read(&source.text, empty.as_deref(), &mut diagnostics);
        // Where the file's name does not say, the text does: no grammar reads as an automaton.
        let has_moves = automaton.as_ref().is_some_and(|it| !it.moves.is_empty());
        if extension != "pda" && !has_moves && !pda::read::is_automaton(&source.text) {
            return Ok(None);
        }
        super::tell_reading(source, automaton.as_ref().and_then(|it| it.reading.as_deref()));
        super::report(source, &diagnostics)?;
        automaton.map(Some).ok_or(Failure::Reported)
    }

    pub(super) fn check_flags(&self) -> Outcome {
        let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
        let (is_rust, is_bnf) = (extension == "rs", extension != "rs" && extension != "foresee");
        let is_bnf = is_bnf && Notation::of(&self.path).is_none() && !self.is_lalrpop();
        for (is_misplaced, message) in [
            (
                extension == "pda",
                "this is an automaton, not a grammar; `foresee pda to-grammar` makes one of it",
            ),
            (
                self.notation.options() != bnf::Options::default() && !is_bnf,
                "--notation, --compact, --empty and --bar are only for BNF",
            ),
            (self.which.is_some() && !is_rust, "--grammar is only for a .rs file"),
        ] {
            if is_misplaced {
                return Err(Failure::Unable(message.to_owned()));
            }
        }
        Ok(())
    }

    pub(super) fn read_from(&self, source: Source) -> Outcome<Read> {
        self.read_as(&self.path, source)
    }

    fn read_as(&self, path: &Path, source: Source) -> Outcome<Read> {
        match self.try_read_as(path, source)? {
            (source, Some(written), diagnostics) => Ok((source, written, diagnostics)),
            (source, None, diagnostics) => {
                super::report(&source, &diagnostics).and(Err(Failure::Reported))
            }
        }
    }

    /// There is no grammar after an error that leaves nothing of it.
    pub(super) fn try_read_as(
        &self,
        path: &Path,
        mut source: Source,
    ) -> Outcome<Read<Option<syntax::Grammar>>> {
        let is_rust = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("rs"));
        let mut diagnostics = Vec::new();
        let options = self.cfg.options()?;
        let mut loader = files::Loader::new(&options);
        (loader.notation, loader.tokenize) = (self.notation.options(), mend::if_faulty);
        let written = if is_rust {
            let all = loader.load_rust(path, &source.text);
            let (written, found) =
                self.pick(&source, all.map_err(|error| source.reject(error))?)?;
            diagnostics = found;
            Some(written)
        } else {
            loader.load(path, &source.text, &mut diagnostics)
        };
        source.files = Some(loader.sources);
        super::tell_reading(&source, written.as_ref().and_then(|it| it.reading.as_deref()));
        Ok((source, written, diagnostics))
    }

    pub fn write_output(&self, path: &Path, text: &str) -> Outcome {
        if path == Path::new("-") {
            return crate::console::print(text);
        }
        if path
            .canonicalize()
            .is_ok_and(|output| self.path.canonicalize().is_ok_and(|grammar| grammar == output))
        {
            return Err(Failure::Unable(format!(
                "the output would overwrite the grammar {}",
                path.display()
            )));
        }
        files::write_if_changed(path, text)
            .map_err(|error| Failure::Unable(format!("cannot write {}: {error}", path.display())))
    }

    fn pick<T>(
        &self,
        source: &Source,
        mut all: Vec<(syntax::Grammar, T)>,
    ) -> Outcome<(syntax::Grammar, T)> {
        if all.is_empty() {
            return Err(
                source.reject(Diagnostic::error(Location::Whole, "the file holds no `grammar!`"))
            );
        }
        let is_meant = |&index: &usize| {
            self.which.as_ref().is_none_or(|which| {
                *which == (index + 1).to_string()
                    || all[index].0.rules.iter().any(|rule| rule.name.text == *which)
            })
        };
        if let [only] = Vec::from_iter((0..all.len()).filter(is_meant))[..] {
            return Ok(all.swap_remove(only));
        }
        let list = all.iter().enumerate().map(|(index, (grammar, _))| {
            let entry = grammar.rules.iter().find(|rule| rule.visibility.is_some());
            format!(
                "\n  --grammar {}{}",
                index + 1,
                entry
                    .map(|rule| format!("   the one with `{}`", rule.name.text))
                    .unwrap_or_default()
            )
        });
        Err(Failure::Unable(format!(
            "say which grammar of {} you mean:{}",
            source.name,
            list.collect::<String>()
        )))
    }
}

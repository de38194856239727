//! A document in, what `foresee check` says of it out, in the protocol's terms.

use super::importers;
use super::reading::{FileRange, MOST_LEFT_OUT, Purpose, Reading, scopes};
use super::workspace::Workspace;
use foresee_generator::diagnostic::{Diagnostic, Edit, Location, has_errors};
use foresee_generator::notations::bnf::jflap;
use foresee_generator::pipeline::{self, Compiled};
use foresee_workbench::load::late_diagnostics;
use gen_lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Message, Range, TextEdit};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

const MOST_DIAGNOSTICS: usize = 500;

/// By the key of the file.
pub type Edits = BTreeMap<PathBuf, Vec<TextEdit>>;

#[derive(Default)]
pub struct Report {
    pub findings: BTreeMap<PathBuf, Vec<Finding>>,
    /// The files that it depends on.
    pub needs: BTreeSet<PathBuf>,
    /// For a part, the grammar in which it was checked.
    pub whole: Option<PathBuf>,
    /// Whether it is a part that nothing imports, which an edit to any file may change.
    pub is_orphan: bool,
    /// By the number of the grammar in its file and the name of the rule, if that grammar is taken.
    pub lookaheads: HashMap<(usize, String), Lookahead>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    Tokens(usize),
    Searched,
}

#[derive(PartialEq)]
pub struct Finding {
    pub diagnostic: gen_lsp_types::Diagnostic,
    /// Each with its title.
    pub fixes: Vec<(String, Edits)>,
}

impl Report {
    pub fn new(workspace: &Workspace, key: &Path) -> Self {
        if let Some((workspace, original)) = workspace.with_version_as_file(key) {
            return Self::new(&workspace, &original).for_version(&original, key);
        }
        let (mut report, own) = (Self::default(), Reading::new(workspace, key, Purpose::Build));
        let mut readings = Vec::new();
        if own.is_part() {
            let importers = importers::of(workspace, key);
            readings.extend(importers.iter().map(|it| Reading::new(workspace, it, Purpose::Build)));
            report.needs.extend(importers);
            readings.retain(|it| it.needs.iter().any(|it| it == key));
            if readings.iter().any(|it| !it.is_part()) {
                readings.retain(|it| !it.is_part());
            }
            report.whole = readings.first().and_then(|it| it.needs.first().cloned());
            report.is_orphan = readings.is_empty();
        }
        if readings.is_empty() {
            readings.push(own);
        }
        // The lookaheads of the first are those that stay.
        readings.iter().rev().for_each(|reading| report.check(workspace, reading));
        report
    }

    /// What is found in another version of a file says nothing of the files as they are.
    fn for_version(mut self, original: &Path, key: &Path) -> Self {
        let mut own = self.findings.remove(original).unwrap_or_default();
        own.iter_mut().for_each(|it| it.fixes.clear());
        Self { findings: [(key.to_owned(), own)].into(), whole: None, ..self }
    }

    /// For a check that has ended in a panic.
    pub fn of_failure(key: &Path) -> Self {
        let message = "foresee has failed on this grammar, which is a bug in foresee".to_owned();
        let diagnostic = plain(Range::default(), DiagnosticSeverity::Error, message);
        let findings = [(key.to_owned(), vec![Finding { diagnostic, fixes: Vec::new() }])].into();
        Self { findings, is_orphan: true, ..Self::default() }
    }

    fn check(&mut self, workspace: &Workspace, reading: &Reading) {
        self.needs.extend(reading.needs.iter().cloned());
        let scopes = reading.files.first().map(scopes).unwrap_or_default();
        let start = |index: usize| scopes.get(index).map_or(0, |it| it.start);
        let translator = Translator { workspace, reading, start: 0 };
        self.add(&translator, reading.diagnostics.clone());
        if let Some(error) = reading.diagnostics.iter().find(|it| it.is_error())
            && Reading::new(workspace, &reading.files[0].key, Purpose::Index).has_too_many_gaps
        {
            let message = format!(
                "more than {MOST_LEFT_OUT} rules have errors, and the server reads past only \
                 {MOST_LEFT_OUT}\nuntil there are fewer, names are found only within each file, and \
                 hover shows no FIRST or FOLLOW"
            );
            self.tell_limit(translator.locate(error.labels[0].location), message);
        }
        for (index, (written, found)) in reading.grammars.iter().enumerate() {
            let mut found = found.clone();
            let compiled = pipeline::compile(written, &mut found);
            if !has_errors(&found) {
                found.extend(late_diagnostics(written, &compiled));
            }
            self.add(&Translator { workspace, reading, start: start(index) }, found);
            self.lookaheads.extend(lookaheads(&compiled).map(|(name, it)| ((index, name), it)));
        }
    }

    fn add(&mut self, translator: &Translator, mut diagnostics: Vec<Diagnostic>) {
        let left_out = diagnostics.len().saturating_sub(MOST_DIAGNOSTICS);
        if left_out > 0 {
            diagnostics.sort_by_key(|it| !it.is_error());
            let message = format!(
                "the server shows {MOST_DIAGNOSTICS} diagnostics for a grammar, and leaves out \
                 {left_out} more\nhelp: run `foresee check`"
            );
            self.tell_limit(translator.locate(Location::Whole), message);
            diagnostics.truncate(MOST_DIAGNOSTICS);
        }
        for (key, finding) in diagnostics.iter().map(|it| translator.finding(it)) {
            self.findings.entry(key.to_owned()).or_default().push(finding);
        }
    }

    fn tell_limit(&mut self, (key, range): (&Path, Range), message: String) {
        let diagnostic = plain(range, DiagnosticSeverity::Information, message);
        let finding = Finding { diagnostic, fixes: Vec::new() };
        self.findings.entry(key.to_owned()).or_default().push(finding);
    }
}

fn plain(range: Range, severity: DiagnosticSeverity, message: String) -> gen_lsp_types::Diagnostic {
    gen_lsp_types::Diagnostic {
        range,
        severity: Some(severity),
        source: Some("foresee".to_owned()),
        message: Message::String(message),
        ..Default::default()
    }
}

fn lookaheads(
    Compiled { grammar, parser, .. }: &Compiled,
) -> impl Iterator<Item = (String, Lookahead)> {
    let mut all = vec![Lookahead::Tokens(1); parser.as_ref().map_or(0, |_| grammar.nodes.len())];
    for rule in parser.iter().flat_map(|it| &it.rules) {
        let needed = match rule.decision.searches() {
            true => Lookahead::Searched,
            false => Lookahead::Tokens(rule.decision.lookahead()),
        };
        all[rule.owner.index()] = needed.max(all[rule.owner.index()]);
    }
    grammar.nodes.iter().map(|node| node.name.clone()).zip(all)
}

struct Translator<'a> {
    workspace: &'a Workspace,
    reading: &'a Reading,
    /// Where the grammar starts in its file.
    start: usize,
}

impl Translator<'_> {
    fn locate(&self, location: Location) -> (&Path, Range) {
        let whole = FileRange { file: 0, bytes: self.start..self.start };
        let FileRange { file, bytes } = self.reading.find(location).unwrap_or(whole);
        let file = &self.reading.files[file];
        (&file.key, file.text.range(&bytes))
    }

    fn finding(&self, found: &Diagnostic) -> (&Path, Finding) {
        let (key, range) = self.locate(found.labels[0].location);
        let mut lines = vec![found.message.clone(), found.labels[0].text.clone()];
        for note in &found.notes {
            let gap = if note.text.contains('\n') { '\n' } else { ' ' };
            lines.push(format!("{}:{gap}{}", note.heading, note.text));
        }
        lines.retain(|line| !line.is_empty());
        let related = found.labels[1..].iter().filter_map(|label| {
            let (key, range) = self.locate(label.location);
            let message = if label.text.is_empty() { "and here" } else { &label.text }.to_owned();
            let location = gen_lsp_types::Location::new(self.workspace.uri(key)?, range);
            Some(DiagnosticRelatedInformation { location, message })
        });
        let severity =
            if found.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning };
        let diagnostic = gen_lsp_types::Diagnostic {
            related_information: Some(related.collect()).filter(|it: &Vec<_>| !it.is_empty()),
            ..plain(range, severity, lines.join("\n"))
        };
        let is_editable = !jflap::is_xml(&self.reading.files[0].text.string);
        let fixes = found
            .fixes
            .iter()
            .filter(|_| is_editable)
            .map(|fix| (fix.title.clone(), self.edits(&fix.edits)));
        (key, Finding { diagnostic, fixes: fixes.collect() })
    }

    fn edits(&self, edits: &[Edit]) -> Edits {
        let mut all = Edits::new();
        for edit in edits {
            let (key, mut range) = self.locate(edit.location);
            [range.start, range.end] = edit.ends([range.start, range.end]);
            let line_end = self.workspace.documents.get(key).map_or("\n", |it| it.text.line_end);
            all.entry(key.to_owned())
                .or_default()
                .push(TextEdit::new(range, edit.text.replace('\n', line_end)));
        }
        all
    }
}

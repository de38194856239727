//! Runs the pipeline on each open document in the background, and knows which results still hold.

use super::findings::{Finding, Lookahead, Report};
use super::workspace::Workspace;
use foresee_generator::{files, interrupt};
use gen_lsp_types::{PublishDiagnosticsParams, Uri};
use std::collections::{BTreeMap, HashMap};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Those that are told to stop count until they have.
const MOST_THREADS: usize = 6;

#[derive(Default)]
pub struct Checks {
    by_document: BTreeMap<PathBuf, Check>,
    /// The files whose diagnostics are to be sent.
    unsent: BTreeMap<PathBuf, Uri>,
    /// The URI under which the client shows the diagnostics of each file that has any.
    shown: BTreeMap<PathBuf, Uri>,
    threads: usize,
}

#[derive(Default)]
struct Check {
    state: State,
    /// The last that was made. It holds only in the state `Done`.
    report: Report,
    /// Of the last report that had any.
    lookaheads: HashMap<(usize, String), Lookahead>,
}

#[derive(Default)]
enum State {
    #[default]
    Due,
    Running(Run),
    Done,
}

/// Dropping it tells the thread to stop.
struct Run {
    stop: Arc<AtomicBool>,
    /// The files that have changed since it started.
    changed: Vec<PathBuf>,
}

impl Drop for Run {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

pub struct Finished {
    key: PathBuf,
    stop: Arc<AtomicBool>,
    report: Report,
}

impl Checks {
    pub fn open(&mut self, key: &Path) {
        self.by_document.entry(key.to_owned()).or_default();
    }

    pub fn close(&mut self, workspace: &Workspace, key: &Path) {
        if let Some(check) = self.by_document.remove(key) {
            self.resend(workspace, key, &check.report);
        }
    }

    pub fn note_change(&mut self, file: &Path) {
        for (key, check) in &mut self.by_document {
            if key == file || check.report.is_orphan || check.report.needs.contains(file) {
                check.state = State::Due;
            } else if let State::Running(run) = &mut check.state {
                run.changed.push(file.to_owned());
            }
        }
    }

    pub fn start(
        &mut self,
        workspace: &Workspace,
        tell: impl Fn(Finished) + Clone + Send + 'static,
    ) {
        let due = self.by_document.iter_mut().filter(|(_, it)| matches!(it.state, State::Due));
        for (key, check) in due.take(MOST_THREADS - self.threads) {
            let run = Run { stop: Arc::default(), changed: Vec::new() };
            let (workspace, key, stop, tell) =
                (workspace.clone(), key.clone(), run.stop.clone(), tell.clone());
            let work = move || {
                let report = isolated(|| {
                    interrupt::heed(Arc::clone(&stop));
                    Report::new(&workspace, &key)
                });
                tell(Finished {
                    report: report.unwrap_or_else(|| Report::of_failure(&key)),
                    key,
                    stop,
                });
            };
            if std::thread::Builder::new().spawn(work).is_ok() {
                check.state = State::Running(run);
                self.threads += 1;
            }
        }
    }

    pub fn finish(&mut self, workspace: &Workspace, Finished { key, stop, report }: Finished) {
        self.threads -= 1;
        let Some(check) = self.by_document.get_mut(&key) else { return };
        let State::Running(run) = &check.state else { return };
        if !Arc::ptr_eq(&run.stop, &stop) {
            return;
        }
        if run.changed.iter().any(|file| report.is_orphan || report.needs.contains(file)) {
            check.state = State::Due;
            return;
        }
        check.state = State::Done;
        check.lookaheads.extend(report.lookaheads.clone());
        let files = Vec::from_iter(report.findings.keys().cloned());
        let old = std::mem::replace(&mut check.report, report);
        self.resend(workspace, &key, &old);
        self.unsent
            .extend(files.into_iter().filter_map(|it| Some((it.clone(), workspace.uri(&it)?))));
    }

    fn resend(&mut self, workspace: &Workspace, key: &Path, report: &Report) {
        for file in report.findings.keys().map(PathBuf::as_path).chain([key]) {
            self.unsent.extend(workspace.uri(file).map(|uri| (file.to_owned(), uri)));
        }
    }

    /// An open document waits for its own check.
    pub fn take_news(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let mut news = Vec::new();
        for (key, uri) in std::mem::take(&mut self.unsent) {
            if self.by_document.get(&key).is_none_or(|it| matches!(it.state, State::Done)) {
                let diagnostics: Vec<_> =
                    self.findings(&key).iter().map(|it| it.diagnostic.clone()).collect();
                // A file has several URIs, as through a link, and a client may keep them apart.
                if let Some(old) = self.shown.remove(&key).filter(|old| *old != uri) {
                    news.push(PublishDiagnosticsParams::new(old, None, Vec::new()));
                }
                if !diagnostics.is_empty() {
                    self.shown.insert(key.clone(), uri.clone());
                }
                news.push(PublishDiagnosticsParams::new(uri, workspace.version(&key), diagnostics));
            }
        }
        news
    }

    /// Those that hold, from every grammar that the file is part of.
    pub fn findings(&self, key: &Path) -> Vec<&Finding> {
        let done = self.by_document.values().filter(|it| matches!(it.state, State::Done));
        let mut all = Vec::new();
        for finding in done.filter_map(|it| it.report.findings.get(key)).flatten() {
            if !all.contains(&finding) {
                all.push(finding);
            }
        }
        all
    }

    /// Those that a report depends on.
    pub fn closed_files(&self, workspace: &Workspace) -> Vec<PathBuf> {
        let needs = self.by_document.values().flat_map(|it| &it.report.needs);
        needs.filter(|&key| !workspace.documents.contains_key(key)).cloned().collect()
    }

    /// The file to read for a document: itself, unless it is a part of another grammar.
    pub fn whole<'a>(&'a self, key: &'a Path) -> &'a Path {
        self.by_document.get(key).and_then(|it| it.report.whole.as_deref()).unwrap_or(key)
    }

    /// What a rule needed when its grammar was last taken, and whether that still holds.
    pub fn lookahead(&self, key: &Path, rule: &(usize, String)) -> Option<(Lookahead, bool)> {
        let check = self.by_document.get(key)?;
        let holds =
            matches!(check.state, State::Done) && check.report.lookaheads.contains_key(rule);
        Some((*check.lookaheads.get(rule)?, holds))
    }
}

/// Does work that reads grammars on a thread of its own. `None` if it has panicked or was interrupted.
pub fn isolated<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(|| files::on_large_stack(work))).ok()?.ok()
}

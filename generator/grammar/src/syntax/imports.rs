//! `import`, which reads a file's items in its place, and `override` and `extend`, which wait until
//! the end of their own file.

use super::cursor::{Cursor, Read};
use super::{Name, Reader, Rule, rust};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::hash::Map;
use crate::limits::MAX_IMPORT_DEPTH;
use std::path::{Path, PathBuf};

/// Where the tokens of a grammar come from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    File(&'a Path),
    /// A macro in the crate with this root.
    Crate(&'a Path),
}

pub(super) struct Files {
    all: Vec<File>,
    /// Those that are being read, the grammar's own first.
    open: Vec<usize>,
    /// For each rule, the file that defined it, and whether that was by `override`.
    homes: Map<String, (usize, bool)>,
    changes: Vec<(Change, Rule, usize)>,
}

struct File {
    /// Canonical; empty for a macro.
    path: PathBuf,
    folder: PathBuf,
    name: String,
    /// All that it imports, directly or not.
    imports: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Override,
    Extend,
}

impl File {
    fn new(origin: Origin) -> Self {
        let (path, folder) = match origin {
            Origin::File(path) => (path, path.parent().unwrap_or(path)),
            Origin::Crate(root) => (Path::new(""), root),
        };
        Self {
            path: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            folder: folder.to_owned(),
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            imports: Vec::new(),
        }
    }
}

impl Files {
    pub fn new(origin: Origin) -> Self {
        Self {
            all: vec![File::new(origin)],
            open: vec![0],
            homes: Map::default(),
            changes: Vec::new(),
        }
    }

    fn current(&self) -> usize {
        self.open[self.open.len() - 1]
    }

    pub fn is_in_import(&self) -> bool {
        self.open.len() > 1
    }
}

impl Reader<'_> {
    pub(super) fn import(&mut self, cursor: &mut Cursor, is_on: bool) -> Read<()> {
        cursor.advance(1);
        let form = |error: Diagnostic| error.help("write it like `import \"tokens.foresee\";`");
        let path = cursor.string("the path of a file").map_err(form)?;
        if let Some(Err(error)) = is_on.then(|| self.bring_in(&path)) {
            self.grammar.lacks_file = true;
            self.give_up(error);
        }
        self.semicolon(cursor)
    }

    fn bring_in(&mut self, Name { text, location }: &Name) -> Read<()> {
        let (Files { all, open, .. }, importer) = (&self.files, self.files.current());
        let path = all[importer].folder.join(text);
        let (file, error) =
            (File::new(Origin::File(&path)), |text| Diagnostic::error(*location, text));
        if path.extension().is_none_or(|it| !it.eq_ignore_ascii_case("foresee")) {
            return Err(error("only a `.foresee` file can be imported".to_owned())
                .help("`foresee convert` makes one from another notation"));
        }
        let index = all.iter().position(|known| known.path == file.path).unwrap_or(all.len());
        if let Some(first) = open.iter().position(|&it| it == index) {
            let chain = open[first..].iter().chain([&index]).map(|&it| all[it].name.as_str());
            return Err(error(format!("{} imports itself", file.name))
                .footer("cycle", chain.collect_vec().join(" → "))
                .help("remove one of these imports: a rule sees those of every file without it"));
        }
        if open.len() > MAX_IMPORT_DEPTH {
            return Err(error(format!("imports are nested more than {MAX_IMPORT_DEPTH} deep")));
        }
        if index == all.len() {
            self.files.all.push(file);
            let tokens = self.host.read(&path, *location)?;
            rust::check_nesting(tokens.tokens.clone())?;
            self.files.open.push(index);
            self.file(&mut Cursor::of_file(tokens));
            self.files.open.pop();
        }
        for reached in [index].into_iter().chain(self.files.all[index].imports.clone()) {
            let imports = &mut self.files.all[importer].imports;
            imports.push_all(Some(reached).filter(|it| !imports.contains(it)));
        }
        Ok(())
    }

    pub(super) fn define(&mut self, mut rule: Rule, change: Option<Change>) {
        let file = self.files.current();
        rule.is_imported = self.files.is_in_import();
        match change.filter(|_| !self.host.keeps_all()) {
            Some(change) => self.files.changes.push((change, rule, file)),
            None => {
                self.files.homes.entry(rule.name.text.clone()).or_insert((file, false));
                self.grammar.rules.push(rule);
            }
        }
    }

    /// A change whose rule is still to come waits for the end of the importing file.
    pub(super) fn apply_changes(&mut self) {
        let current = self.files.current();
        let mut changes = std::mem::take(&mut self.files.changes);
        // So that nothing which a file adds is lost to its own `override`.
        crate::sorted::sort_by_key(&mut changes, |(change, ..)| *change == Change::Extend);
        for (change, rule, file) in changes {
            let Name { text, location } = &rule.name;
            let is_due = file == current || !self.files.open.contains(&file);
            match self.grammar.rules.iter().position(|it| it.name.text == *text) {
                Some(index) if is_due => {
                    let done = match change {
                        Change::Override => self.replace(index, rule, file),
                        Change::Extend => extend(&mut self.grammar.rules[index], rule),
                    };
                    done.unwrap_or_else(|error| self.give_up(error));
                }
                _ if self.files.is_in_import() => self.files.changes.push((change, rule, file)),
                _ if self.grammar.may_have(text) => {}
                _ => {
                    let verb = if change == Change::Extend { "extend" } else { "override" };
                    let known = self.grammar.rules.iter().map(|it| it.name.text.as_str());
                    let message = format!("there is no rule `{text}` to {verb}");
                    let error = Diagnostic::error(*location, message);
                    let error = match crate::spelling::closest(text, known) {
                        Some(similar) => error.respell(similar),
                        None => error
                            .help(format!("import the file that defines it, or remove `{verb}`")),
                    };
                    self.grammar.unread_names.insert(text.clone());
                    self.give_up(error);
                }
            }
        }
    }

    /// The new rule takes over the visibility, the type and the docs that it does not give.
    fn replace(&mut self, index: usize, new: Rule, file: usize) -> Read<()> {
        let (old, Name { text, location }) = (&mut self.grammar.rules[index], &new.name);
        let (home, is_override) = self.files.homes[text];
        if is_override && !self.files.all[file].imports.contains(&home) {
            return Err(Diagnostic::error(*location, format!("`{text}` is overridden twice"))
                .also(old.name.location, "also here")
                .help("keep one, or let the file of the one that should win import the other"));
        }
        if home == file {
            return Err(Diagnostic::error(*location, "only an imported rule can be overridden")
                .also(old.name.location, "this file defines it")
                .help("keep one of the two"));
        }
        same_parameters(old, &new)?;
        self.files.homes.insert(text.clone(), (file, true));
        *old = Rule {
            visibility: new.visibility.or(old.visibility.take()),
            is_partial: new.is_partial || old.is_partial,
            display: new.display.or(old.display.take()),
            completes: new.completes || old.completes,
            ty: new.ty.or(old.ty.take()),
            docs: if new.docs.is_empty() { std::mem::take(&mut old.docs) } else { new.docs },
            ..new
        };
        Ok(())
    }
}

fn extend(old: &mut Rule, mut new: Rule) -> Read<()> {
    same_parameters(old, &new)?;
    let spelling = |rule: &Rule| rule.ty.as_ref().map(rust::spelling);
    if new.ty.is_some() && spelling(old) != spelling(&new) {
        return Err(Diagnostic::error(new.name.location, "`extend` cannot change a rule's type")
            .also(old.name.location, "this has another")
            .help("leave the type out"));
    }
    old.alternatives.append(&mut new.alternatives);
    old.docs.append(&mut new.docs);
    old.attributes.append(&mut new.attributes);
    old.visibility = new.visibility.or(old.visibility.take());
    old.display = new.display.or(old.display.take());
    old.inline = old.inline.or(new.inline);
    old.copy_of = old.copy_of.take().or(new.copy_of);
    old.is_partial |= new.is_partial;
    old.completes |= new.completes;
    old.allow_unused |= new.allow_unused;
    Ok(())
}

fn same_parameters(old: &Rule, new: &Rule) -> Read<()> {
    let names = |rule: &Rule| rule.parameters.iter().map(|it| it.text.clone()).collect_vec();
    if names(old) == names(new) {
        return Ok(());
    }
    let message = format!("`{}` must keep its parameters, and their names", new.name.text);
    Err(Diagnostic::error(new.name.location, message).also(old.name.location, "as they are here"))
}

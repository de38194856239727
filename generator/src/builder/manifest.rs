//! The name under which the crate that is being built depends on the runtime. Cargo does not tell a
//! build script.

use std::fs;
use std::path::{Path, PathBuf};
use toml::de::{DeTable, DeValue};

const RUNTIME: &str = "foresee";

/// The name for the crate in this folder, and the manifests that it rests on.
pub fn runtime_name(folder: &Path) -> (String, Vec<PathBuf>) {
    let manifests = |folder: &Path| {
        let path = folder.join("Cargo.toml");
        fs::read_to_string(&path).ok().map(|text| (path, text))
    };
    let Some((path, text)) = manifests(folder) else { return (RUNTIME.to_owned(), Vec::new()) };
    let own = parse(&text);
    let start = string(&own, &["package", "workspace"]).map_or(folder.into(), |it| folder.join(it));
    let mut above = start.ancestors().filter_map(manifests);
    let (root, text) = above.find(|(_, text)| parse(text).get("workspace").is_some()).unzip();
    let name = find(&own, &parse(&text.unwrap_or_default())).unwrap_or(RUNTIME).to_owned();
    (name, [path].into_iter().chain(root).collect())
}

/// Cargo has read it already, so it has no error.
fn parse(text: &str) -> DeValue<'_> {
    DeValue::Table(DeTable::parse(text).map(|table| table.into_inner()).unwrap_or_default())
}

fn string<'a>(value: &'a DeValue, keys: &[&str]) -> Option<&'a str> {
    keys.iter().try_fold(value, |value, &key| Some(value.get(key)?.get_ref()))?.as_str()
}

/// Those of the table under this key.
fn entries<'a>(value: &'a DeValue, key: &str) -> Vec<(&'a str, &'a DeValue<'a>)> {
    let table = value.get(key).and_then(|it| it.get_ref().as_table()).into_iter().flatten();
    table.map(|(key, value)| (key.get_ref().as_ref(), value.get_ref())).collect()
}

fn find<'a>(own: &'a DeValue, root: &DeValue) -> Option<&'a str> {
    let targets = entries(own, "target").into_iter().map(|(_, target)| target);
    let scopes: Vec<_> = [own].into_iter().chain(targets).collect();
    let mut all = ["dependencies", "dev-dependencies", "dev_dependencies"]
        .into_iter()
        .flat_map(|kind| scopes.iter().flat_map(move |scope| entries(scope, kind)));
    let is_runtime = |&(name, dependency): &(&str, &DeValue)| {
        let package = match dependency.get("workspace") {
            Some(_) => string(root, &["workspace", "dependencies", name, "package"]),
            None => string(dependency, &["package"]),
        };
        package.unwrap_or(name) == RUNTIME
    };
    all.find(is_runtime).map(|(name, _)| name)
}

#[cfg(test)]
mod tests {
    use super::{find, parse};

    const ROOT: &str = "[workspace.dependencies]\nshared = { package = 'foresee' }";

    fn name(manifest: &str) -> Option<String> {
        find(&parse(manifest), &parse(ROOT)).map(str::to_owned)
    }

    #[test]
    fn every_way_to_rename_is_found() {
        for manifest in [
            "[dependencies]\nll = { version = \"0.1\", package = \"foresee\" }",
            "[dependencies]\nll = {\n  version = \"0.1\",\n  package = \"foresee\",\n}",
            "[dependencies]\nll = { features = [\n\"macros\",\n], package = \"foresee\" }",
            "[dependencies.\"ll\"]\npackage = 'foresee'",
            "dependencies.ll.package = \"foresee\"",
            "[target.'cfg(unix)'.dependencies]\nll.package = \"foresee\"",
            "[dev-dependencies]\nll.package = \"foresee\"",
            "[dependencies]\nforesee.package = 'other'\nll.package = 'foresee'",
        ] {
            assert_eq!(name(manifest).as_deref(), Some("ll"), "{manifest}");
        }
        assert_eq!(name("[dependencies.shared]\nworkspace = true").as_deref(), Some("shared"));
    }

    #[test]
    fn nothing_else_is_taken_for_it() {
        for other in [
            "# ll = { package = \"foresee\" }",
            "[package.metadata.x]\npackage = \"foresee\"",
            "[workspace.dependencies]\nll = { package = \"foresee\" }",
            "[build-dependencies]\nll = { package = \"foresee\" }",
            "[dev-dependencies]\nearlier = { package = \"foresee\" }",
        ] {
            let manifest = format!("{other}\n[dependencies]\nforesee = \"0.1\"");
            assert_eq!(name(&manifest).as_deref(), Some("foresee"), "{other}");
        }
    }
}

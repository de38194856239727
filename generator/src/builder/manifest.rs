//! The name under which the crate that is being built depends on the runtime.
//!
//! Cargo does not tell a build script. A renamed dependency has `package = "foresee"`, which is simple
//! enough to find without a TOML parser in every user's build.

use std::path::PathBuf;
use std::{env, fs};

pub fn runtime_name() -> String {
    let folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut manifests =
        folder.ancestors().filter_map(|folder| fs::read_to_string(folder.join("Cargo.toml")).ok());
    let own = manifests.next().unwrap_or_default();
    let inherits = |name: &String| {
        own.lines().any(|line| {
            line.contains("workspace") && key(line).trim_end_matches(".workspace") == name
        })
    };
    let name = renamed(&own)
        .or_else(|| manifests.filter_map(|workspace| renamed(&workspace)).find(inherits));
    name.unwrap_or_else(|| "foresee".to_owned())
}

fn key(line: &str) -> &str {
    line.split('=').next().unwrap_or_default().trim()
}

fn renamed(manifest: &str) -> Option<String> {
    let mut table = "";
    for line in manifest.lines().map(|line| line.split('#').next().unwrap_or_default().trim()) {
        if line.starts_with('[') {
            table = line.trim_matches(['[', ']']);
        } else if line.replace([' ', '\t'], "").replace('\'', "\"").contains("package=\"foresee\"")
            && !table.contains("build-dependencies")
        {
            let name = if key(line) == "package" {
                table.rsplit('.').next()?
            } else {
                key(line).trim_end_matches(".package")
            };
            return Some(name.trim_matches(['"', '\'']).to_owned());
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::renamed;

    #[test]
    fn every_way_to_rename_is_found() {
        for manifest in [
            "[dependencies]\nll = { version = \"0.1\", package = \"foresee\" }",
            "[dependencies.ll]\npackage = 'foresee'",
            "[dependencies]\nll.package = \"foresee\"",
        ] {
            assert_eq!(renamed(manifest).as_deref(), Some("ll"));
        }
        assert_eq!(
            renamed("[dependencies]\nforesee = \"0.1\" # ll = { package = \"foresee\" }"),
            None
        );
    }
}

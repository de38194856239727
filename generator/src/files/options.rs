//! The options that `#[cfg]` asks about, outside a macro.

use crate::syntax::CfgOption;
use std::{env, process};

/// rustc sets these for some builds of a crate, all of which share the run of its build script.
const UNTOLD: &[&str] = &["clippy", "doc", "docsrs", "doctest", "proc_macro", "rustfmt", "test"];

#[derive(Clone, Debug, Default)]
pub struct CfgOptions {
    given: Vec<(String, Option<String>)>,
    /// Whether Cargo's variables count, as they do in a build script.
    pub asks_cargo: bool,
}

impl CfgOptions {
    /// Sets an option that is spelt as for rustc's `--cfg`.
    pub fn set(&mut self, spelling: &str) -> Result<(), String> {
        let (name, value) =
            spelling.split_once('=').map_or((spelling, None), |it| (it.0, Some(it.1)));
        let value = value.map(|it| syn::parse_str::<syn::LitStr>(it).map(|it| it.value()));
        let (Ok(name), Ok(value)) = (syn::parse_str::<syn::Ident>(name), value.transpose()) else {
            return Err(
                "expected `name` or `name=\"value\"`; in a shell, write 'feature=\"x\"'".into()
            );
        };
        self.given.push((crate::syntax::Name::from(&name).text, value));
        Ok(())
    }

    /// Whether they are the user's word alone, which rustc may not share.
    pub(super) fn are_given(&self) -> bool {
        !self.asks_cargo && !self.given.is_empty()
    }

    pub(super) fn is_set(&self, option: &CfgOption) -> Option<bool> {
        let is_given = self.given.iter().any(|it| (&it.0, &it.1) == (&option.name, &option.value));
        // It has one value, so to give one is to deny the others.
        let is_denied = option.name == "panic" && self.given.iter().any(|it| it.0 == "panic");
        if is_given || is_denied || !self.asks_cargo { Some(is_given) } else { ask_cargo(option) }
    }
}

fn ask_cargo(CfgOption { name, value, .. }: &CfgOption) -> Option<bool> {
    let variable = |kind: &str, name: &str| {
        env::var(format!("CARGO_{kind}_{}", name.to_uppercase().replace('-', "_"))).ok()
    };
    match (variable("CFG", name), name.as_str(), value) {
        // Cargo asks rustc for these without the profile's flags, so it reports only the defaults.
        (Some(strategy), "panic", Some(_)) if strategy == "unwind" => None,
        (None, "panic", Some(_)) | (_, "overflow_checks" | "ub_checks", None) => None,
        (Some(all), _, Some(value)) => Some(all.split(',').any(|it| it == value)),
        (Some(all), _, None) => {
            Some(all.is_empty() && !name.starts_with("target_") && name != "feature")
        }
        (None, "feature", Some(feature)) => Some(variable("FEATURE", feature).is_some()),
        (None, "debug_assertions", None) => tells_debug_assertions().then_some(false),
        (None, name, _) => (!UNTOLD.contains(&name)).then_some(false),
    }
}

/// Cargo does from 1.93 on.
fn tells_debug_assertions() -> bool {
    let minor = || {
        let output = process::Command::new(env::var_os("CARGO")?).arg("--version").output().ok()?;
        String::from_utf8(output.stdout).ok()?.split('.').nth(1)?.parse::<u32>().ok()
    };
    minor().is_some_and(|minor| minor >= 93)
}

#[cfg(test)]
mod tests {
    use super::{CfgOption, CfgOptions};

    #[test]
    fn a_build_script_knows_the_panic_strategy_only_if_it_is_given() {
        let answers = |options: &CfgOptions| {
            ["abort", "unwind"].map(|value| {
                let (name, value) = ("panic".to_owned(), Some(value.to_owned()));
                options.is_set(&CfgOption { name, value, tokens: Default::default() })
            })
        };
        let mut options = CfgOptions { asks_cargo: true, ..CfgOptions::default() };
        assert_eq!(answers(&options), [None, None]);
        options.set("panic=\"abort\"").unwrap();
        assert_eq!(answers(&options), [Some(true), Some(false)]);
    }
}

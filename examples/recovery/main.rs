//! Prints every error of a broken file, its lossless tree, and the settings that survive.
//!
//! `cargo run --example recovery -- FILE…`

use foresee_examples::{for_each_file, utf8};
use std::process::ExitCode;

foresee::grammar! {
    #![tree]
    skip r"\s+";
    skip COMMENT = r"#.*";
    #[name("a name")]   token NAME = r"[a-z]+";
    #[name("a number")] token NUMBER = r"[0-9]+";
    #[name("a string")] token STRING = r#""[^"\n]*""#;

    pub file -> Vec<String> = settings:setting* => { settings.concat() };

    // The tree needs no `error` alternative. Only `parse_file_recover` takes it.
    setting -> Vec<String> =
        | name:NAME "=" value:text<value> ";" => { vec![format!("{name} is {value}")] }
        | group:NAME "{" inner:file "}"       => { inner.iter().map(|it| format!("{group}.{it}")).collect() }
        | error ";"                           => { Vec::new() };

    value = NUMBER | STRING | "[" value ** "," "]";
}

fn describe(name: &str, text: &str) -> String {
    let (tree, errors) = parse_file_tree(text);
    let reports = errors.iter().map(|error| format!("{}\n", error.diagnostic().report(name, text)));
    let settings = parse_file_recover(text).0.unwrap_or_default();
    reports.chain([tree.to_string()]).chain(settings).collect::<Vec<_>>().join("\n")
}

fn main() -> ExitCode {
    for_each_file(include_str!("broken.conf"), |name, bytes| Ok(describe(name, utf8(name, bytes)?)))
}

#[test]
fn the_sample_has_three_errors_and_two_whole_settings() {
    let shown = describe("sample", include_str!("broken.conf"));
    let places: Vec<_> =
        shown.lines().filter_map(|line| line.strip_prefix(" --> sample:")).collect();
    assert_eq!(places, ["3:13", "4:11", "5:27"]);
    assert!(shown.ends_with("\nname is \"demo\"\nlimits.depth is 8"), "{shown}");
}

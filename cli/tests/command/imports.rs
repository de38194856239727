//! Grammars of several files, and `--cfg`.

use crate::call::{Answer, foresee};
use std::fs;
use std::path::Path;

/// Runs the call on the first of the files, which stands where the call has `@`.
fn on(name: &str, call: &str, files: &[(&str, &str)]) -> Answer {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("imports").join(name);
    for (file, text) in files {
        fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
        fs::write(folder.join(file), text).unwrap();
    }
    foresee(&call.replace('@', &format!("'{}'", folder.join(files[0].0).display())))
}

#[test]
fn a_mistake_is_shown_in_its_own_file() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("pub s = t;", "\nt = tt;", &["`tt`", "base.foresee:2:5"]),
        ("pub s = t;", "\n\nt = (\"a\";", &["never closed", "base.foresee:3:5"]),
        (
            "pub s = t; t = \"b\";",
            "t = \"a\";",
            &["twice", "`override`", "main.foresee:2:12", "base.foresee:1:1"],
        ),
        (
            "pub s = t; extend t = \"a\";",
            "t = \"a\";",
            &["ambiguous", "main.foresee:", "base.foresee:"],
        ),
        (
            "pub s = t;",
            "import \"../main.foresee\";",
            &["main.foresee → base.foresee → main.foresee"],
        ),
        (
            "pub s = t;",
            "import \"gone.foresee\";",
            &["cannot read", "gone.foresee", "base.foresee:1:8"],
        ),
        ("pub s = t;", "import \"t.g4\";", &["only a `.foresee` file"]),
        (
            "pub s = term; extend trem = \"b\";",
            "term = \"a\";",
            &["no rule `trem` to extend", "`term`?"],
        ),
        ("pub s = t; override s = t;", "t = \"a\";", &["only an imported rule"]),
        ("pub s = t; override t = \"b\"; override t = \"c\";", "t = \"a\";", &["overridden twice"]),
        ("pub s = t; extend t -> u8 = \"b\";", "t = \"a\";", &["cannot change a rule's type"]),
        ("pub s = t<\"a\">; extend t<y> = y y;", "t<x> = x;", &["keep its parameters"]),
        ("pub s = t;", "#[cfg(x)] t = \"a\";", &["unknown", "turns this off", "base.foresee:1:11"]),
        (
            "pub s = t;",
            "t = #[cfg(x)] \"a\";",
            &["turns off every alternative", "base.foresee:1:1"],
        ),
        ("pub s = #[node(A)] t;", "t = #[node(A)] \"a\";", &["alternatives of two rules"]),
        ("pub s = t;", "t = #[node(Invalid)] \"a\";", &["what recovery skips"]),
        (
            "pub s = t;",
            "t = (a:\"a\")*;",
            &["label cannot stand inside a group", "base.foresee:1:6"],
        ),
        ("pub s = t;", "#[inline] pub t = \"a\";", &["cannot be `#[inline]`"]),
        ("pub s = t;", "t = #[cfg(either(x))] \"a\";", &["expected `all`, `any` or `not`"]),
    ];
    for (number, (main, base, parts)) in cases.iter().enumerate() {
        let main = format!("import \"lib/base.foresee\";\n{main}");
        let files = [("main.foresee", &*main), ("lib/base.foresee", base)];
        let answer = on(&number.to_string(), "check @", &files).says(1, parts);
        assert_eq!(answer.stderr.matches("error: ").count(), 1, "{}", answer.stderr);
    }
}

#[test]
fn a_file_comes_in_once_and_its_changes_add_up() {
    let files = [
        (
            "main.foresee",
            r#"extend x = "m"; import "a.foresee"; import "./b.foresee"; override y = "z";"#,
        ),
        ("a.foresee", r#"import "base.foresee"; extend x = "a"; override y = "q";"#),
        ("b.foresee", r#"import "base.foresee"; extend x = "b";"#),
        (
            "base.foresee",
            r#"#![ignore_case] pub s = x* y; x = "x"; y = "y"; spare = "s"; token T = "t";"#,
        ),
    ];
    assert_eq!(on("diamond", "parse @ --text xAbmz", &files).says(0, &[]).stderr, "");
    on("diamond", "parse @ --text xq", &files).says(1, &["1:2"]);
}

#[test]
fn the_command_starts_from_the_files_own_entry_point() {
    let files = [
        ("main.foresee", r#"import "base.foresee"; pub own = "o";"#),
        ("base.foresee", r#"pub other = "x";"#),
    ];
    on("entries", "parse @ --text o", &files).says(0, &[]);
    on("entries", "parse @ --text x --start other", &files).says(0, &[]);
    on("entries", "convert @ --start own", &files).says(2, &["`other`", "imported"]);
}

#[test]
fn a_macro_imports_from_the_root_of_its_crate() {
    let files = [
        ("src/lib.rs", r#"foresee::grammar! { import "g/base.foresee"; pub s = t; }"#),
        ("g/base.foresee", r#"t = "a";"#),
        ("Cargo.toml", ""),
    ];
    on("crate", "parse @ --text a", &files).says(0, &[]);
}

#[test]
fn options_are_spelt_as_for_rustc() {
    let text =
        r#"#[cfg(unix)] use a::B; pub s = "a" | #[cfg(all(feature = "extra", not(unix)))] "b";"#;
    let run = |call| on("cfg", call, &[("g.foresee", text)]);
    run("parse @ --text b").says(1, &["expected `a`"]);
    run(r#"parse @ --text b --cfg feature="extra""#).says(0, &[]);
    run(r#"parse @ --text b --cfg feature="extra" --cfg unix"#).says(1, &["expected `a`"]);
    run("check @ --cfg feature=extra").says(2, &[r#"name="value""#]);
    assert!(run("emit @").text().contains("#[cfg(unix)]\nuse a::B;"));
    assert!(!run("emit @ --cfg windows").text().contains("a::B"));
}

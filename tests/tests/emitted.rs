//! The code that build scripts and `foresee emit` write.

use foresee_generator::{Backend, Builder};
use std::fs;
use std::path::{Path, PathBuf};

const CALCULATOR: &str = r#"
skip r"\s+";
token NUMBER = r"[0-9]+";

pub sum -> f64 = a:sum "+" b:term => { a + b } | term;
term -> f64 = a:term "*" b:power => { a * b } | power;
power -> f64 =
    | #[prefix(1)] "-" a:power         => { -a }
    | #[right(2)]  a:power "^" b:power => { a.powf(b) }
    | "max" "(" all:sum ++ "," ")"     => { all.into_iter().fold(f64::MIN, f64::max) }
    | digits:NUMBER                    =>? { Ok(digits.parse()?) };
"#;

fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("emitted").join(name);
    let _ = fs::remove_dir_all(&folder);
    for (file, bytes) in files {
        fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
        fs::write(folder.join(file), bytes).unwrap();
    }
    folder
}

fn emit(name: &str, grammar: &[u8], backend: Backend) -> String {
    let folder = folder(name, &[("g.foresee", grammar)]);
    fs::read_to_string(
        Builder::new()
            .backend(backend)
            .out_dir(&folder)
            .build_file(folder.join("g.foresee"))
            .unwrap(),
    )
    .unwrap()
}

#[test]
fn descent() {
    insta::assert_snapshot!(emit("descent", CALCULATOR.as_bytes(), Backend::Descent));
}

#[test]
fn table() {
    insta::assert_snapshot!(emit("table", CALCULATOR.as_bytes(), Backend::Table));
}

#[test]
fn a_searched_decision() {
    let grammar = br#"#![lookahead(any)] skip " "; token NAME = r"[a-z]+";
        pub condition = value "=" value | "(" condition ")" | "not" condition;
        value = NAME | "(" value ")";"#;
    let code = emit("searched", grammar, Backend::Descent);
    let methods = code.split("\n\n").filter(|it| it.contains("condition(&mut self)"));
    insta::assert_snapshot!(methods.collect::<Vec<_>>().join("\n\n"));
}

#[test]
fn only_the_innermost_of_a_chain_of_rules_is_inlined() {
    let grammar = br#"pub outer = "a" | "[" outer* "]" | "(" middle middle ")";
        middle = "b" | "[" middle* "]" | "(" inner inner ")";
        inner = "c" | "[" inner* "]";"#;
    let code = emit("inlined", grammar, Backend::Descent);
    let is_inlined = |rule| code.contains(&format!("inline(always))]\n        fn {rule}("));
    assert_eq!(["outer", "middle", "inner"].map(is_inlined), [false, false, true]);
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let text = format!("{CALCULATOR} pub word = r\"(?x) a\n b\";");
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let plain = emit("plain", text.as_bytes(), Backend::Descent);
    assert_eq!(emit("marked", marked.as_bytes(), Backend::Descent), plain);
    assert_eq!(emit("utf16", &utf16, Backend::Descent), plain);
}

#[test]
fn a_folder_builds_ebnf_unless_another_grammar_has_its_name() {
    let build = |name, files: &[(&str, &[u8])]| {
        let folder = folder(name, files);
        let outputs = Builder::new().out_dir(folder.join("out")).build_dir(folder.join("in"))?;
        Ok::<_, foresee_generator::BuildError>(Vec::from_iter(
            outputs.iter().map(|it| fs::read_to_string(it).unwrap().contains("fn parse_digit(")),
        ))
    };
    let (ebnf, broken) = (&b"digit = \"0\" | \"1\" ;"[..], &b"s = s ;"[..]);
    assert_eq!(build("ebnf", &[("in/a.ebnf", ebnf)]).unwrap(), [true]);
    assert!(build("broken-ebnf", &[("in/a.ebnf", ebnf), ("in/b.ebnf", broken)]).is_err());
    let mixed = [("in/a.abnf", &b"s = \"x\"\n"[..]), ("in/a.ebnf", ebnf), ("in/b.ebnf", broken)];
    assert_eq!(build("mixed-ebnf", &mixed).unwrap(), [false]);
}

#[test]
fn output_is_written_only_when_it_changes_and_never_after_an_error() {
    let folder = folder(
        "again",
        &[("in/a.foresee", b"pub a = \"a\";"), ("in/sub/b.foresee", b"pub b = \"b\";")],
    );
    let build = || Builder::new().out_dir(folder.join("out")).build_dir(folder.join("in"));
    let outputs = build().unwrap();
    assert_eq!(outputs, [folder.join("out/a.rs"), folder.join("out/sub/b.rs")]);

    let long_ago = std::time::SystemTime::UNIX_EPOCH;
    outputs.iter().for_each(|output| {
        fs::File::options().write(true).open(output).unwrap().set_modified(long_ago).unwrap()
    });
    let is_untouched =
        |output: &PathBuf| fs::metadata(output).unwrap().modified().unwrap() == long_ago;
    fs::write(folder.join("in/a.foresee"), "pub a = \"c\";").unwrap();
    build().unwrap();
    assert!(!is_untouched(&outputs[0]) && is_untouched(&outputs[1]));

    fs::write(folder.join("in/a.foresee"), b"pub a = \"caf\xE9\";").unwrap();
    fs::write(folder.join("in/sub/b.foresee"), "pub b = c;").unwrap();
    let error = build().unwrap_err().to_string();
    assert!(
        error.contains("0xE9, which is not UTF-8") && error.contains("b.foresee:1:9"),
        "{error}"
    );
    assert!(is_untouched(&outputs[1]));
}

#[test]
fn options_overrule_the_grammar() {
    let folder = folder("options", &[("g.foresee", b"#![lookahead(1)] pub s = a \"a\" | b \"a\" \"b\"; a = => { log(span) }; b = => { log(span) };")]);
    let builder = Builder::new().out_dir(&folder);
    assert!(
        builder
            .build_file(folder.join("g.foresee"))
            .unwrap_err()
            .to_string()
            .contains("needs 2 tokens")
    );
    assert!(builder.clone().lookahead(0).build_file(folder.join("g.foresee")).is_err());
    assert!(builder.lookahead(2).build_file(folder.join("g.foresee")).is_ok());
}

#[test]
fn two_grammars_never_share_an_output() {
    let folder =
        folder("twins", &[("a/g.foresee", b"pub a = \"a\";"), ("b/g.foresee", b"pub b = \"b\";")]);
    let (builder, [a, b]) =
        (Builder::new().out_dir(&folder), ["a", "b"].map(|it| folder.join(it).join("g.foresee")));
    let output = builder.build_file(&a).unwrap();
    let error = builder.build_file(&b).unwrap_err().to_string();
    assert!([&a, &b].iter().all(|it| error.contains(it.to_str().unwrap())), "{error}");
    assert!(fs::read_to_string(output).unwrap().contains("fn parse_a"));
    assert_eq!(builder.build_file_as(&b, "b/g.v2").unwrap(), folder.join("b/g.v2.rs"));
}

#[test]
fn a_file_of_another_name_is_read_by_what_it_holds() {
    let folder =
        folder("names", &[("own.grammar", b"pub own = \"a\";"), ("course.txt", b"S -> a S | b")]);
    for (file, function) in [("own.grammar", "fn parse_own"), ("course.txt", "fn parse_s")] {
        let output = Builder::new().out_dir(&folder).build_file(folder.join(file)).unwrap();
        assert!(fs::read_to_string(output).unwrap().contains(function));
    }
}

#[test]
fn a_checked_in_parser_is_compared_with_its_grammar() {
    let folder = folder("checked", &[("g.foresee", CALCULATOR.as_bytes())]);
    let (grammar, file) = (folder.join("g.foresee"), folder.join("g.rs"));
    let builder = Builder::new().out_dir(&folder);
    let fault = |builder: &Builder| builder.check_file(&grammar, &file).unwrap_err().to_string();
    assert!(fault(&builder).contains("g.rs is missing") && !file.exists());

    builder.build_file(&grammar).unwrap();
    builder.check_file(&grammar, &file).unwrap();
    assert!(fault(&builder.clone().backend(Backend::Table)).contains("differs from line"));

    let code = fs::read_to_string(&file).unwrap();
    fs::write(&grammar, CALCULATOR.replace("a + b", "a - b")).unwrap();
    assert!(fault(&builder).contains("foresee emit"));
    assert_eq!(fs::read_to_string(&file).unwrap(), code);
}

//! What a bad grammar is told: by rustc through the macro, and as the command and build scripts print it.

mod advice;

use foresee_generator::{files, pipeline, syntax};

#[test]
#[ignore = "trybuild compiles every dependency again, so .ci/steps/refusals.sh runs it"]
fn the_macro_points_at_each_mistake() {
    trybuild::TestCases::new().compile_fail("tests/refusals/*.rs");
}

fn rendered(text: &str) -> String {
    let mut diagnostics = Vec::new();
    let checked = files::tokens(text).and_then(|tokens| {
        let compiled =
            pipeline::compile(&syntax::parse(tokens, &mut diagnostics), &mut diagnostics);
        files::check_rust(&compiled.grammar)
    });
    diagnostics.extend(checked.err());
    files::render(&diagnostics, "g.foresee", text, false)
}

/// Each grammar must draw a diagnostic, and the snapshot has them all.
macro_rules! snapshots {
    ($($name:ident: [$($grammar:literal),* $(,)?];)*) => {$(
        #[test]
        fn $name() {
            let all = [$($grammar),*].map(rendered);
            assert!(all.iter().all(|each| !each.is_empty()), "{all:#?}");
            insta::assert_snapshot!(all.join("\n"));
        }
    )*};
}

snapshots! {
    conflicts: [
        r#"pub e = e "+" e | "-" e | "x";"#,
        r#"pub s = s s | "x";"#,
        r#"pub s = "if" s ("else" s)? | "x";"#,
        "#![lookahead(1)]\npub s = a \"x\" \"y\" | b \"x\" \"z\";\na = \"w\" => { log(span) };\nb = \"w\" => { log(span) };",
        "pub a = b | \"x\";\nb = a;",
        "pub a = maybe a \"x\" | \"y\";\nmaybe = \"z\"?;",
        "pub r = r (\"c\" | \"b\") | q* \"a\";\nq = q \"d\" | r ++ \"b\" | \"a\";",
    ];
    preferences: [
        r#"pub s = #[prefer] "a" | "b";"#,
        r#"pub s = #[prefer] "a" | "a";"#,
        "pub s = #[prefer] a | b;\na = \"a\" a \"b\" | \"x\";\nb = \"a\" b \"c\" | \"y\";",
    ];
    operators: [
        r#"pub e = #[left(1)] "-" e | #[prefix(2)] e "!" | "x";"#,
        r#"pub e = #[left(1)] e "+" e | #[right(1)] e "^" e | "x";"#,
        r#"pub e = #[left(1)] e "+" e | e "." | "x";"#,
    ];
    habits: [
        "pub s = 'x';",
        "pub s = 'if';",
        r#"pub s : "a";"#,
        r#"pub s ::= "a";"#,
        r#"pub s = "a" / "b";"#,
        "pub s = t\nt = \"a\";",
        r#"pub s -> "a";"#,
        r#"token N = "\d+";"#,
        r#"pub s = ["a"] {"b"};"#,
        r#"pub s = "a" => 1;"#,
        r#"s = "a";"#,
        r#"pub s -> u8 = "a" => { 1 + };"#,
    ];
    misused_features: [
        "grow<x> = x | \"a\" grow<(x x)>;\npub s = grow<\"b\">;",
        "list<x> = x*;\npub s = list | list<\"a\", \"b\"> | s<\"c\">;",
        r#"pub s = "a" ~ t; t = "b";"#,
        r#"token N = "n"; soft "a" as N; pub s = "a" N;"#,
        r#"#[push(strng)] token "'"; mode string { #[pop] token "'"; } pub s = "'";"#,
        r#"#![indentation] pub s = "a";"#,
        r#"#![lexer(Tok)] pub s = "+";"#,
        r#"#![lexer(Tok)] #![ignore_case] token A = Tok::A; pub s = A;"#,
        r#"skip BLANK = " "; pub s = BLANK;"#,
        r#"pub s -> &'input str = ("a" | ());"#,
        r#"#![tree] pub s = "a"; pub s_tree = "b";"#,
        r#"pub s = "a" #[when(true)] "x";"#,
        "pub s = a yes | b \"x\";\nyes = #[when(true)] \"x\";\na = \"a\" => { };\nb = \"a\" => { };",
    ];
}

#[test]
fn a_count_that_looks_like_an_action_draws_a_warning() {
    let shown = rendered(r#"pub bit = "zero" { 0 } | "one" { 1 };"#);
    assert!(shown.starts_with("warning: `{ 0 }` is a count here: is `=>` missing?"), "{shown}");
    for meant in [r#"pub s = "a"{4} | "b"{8};"#, r#"pub s = ("one"{1});"#, r#"pub s = "ab"{2};"#] {
        assert_eq!(rendered(meant), "");
    }
}

#[test]
fn a_colon_before_a_type_is_one_error() {
    let shown = rendered(r#"pub s: u8 = "a" => { 1 };"#);
    assert!(shown.matches("error").count() == 1 && shown.contains("`-> u8`"), "{shown}");
}

#[test]
fn an_operator_in_a_template_is_accepted_or_has_a_help_that_works() {
    let check = |template: &str, operator: &str| {
        rendered(&format!(r#"{template} pub e = #[left(1)] {operator} | "n";"#))
    };
    assert_eq!(check("bin<O> = e O e;", r#"bin<"*">"#), "");
    assert_eq!(check("sp<X> = X;", r#"sp<e> "*" sp<e>"#), "");
    let shown = check(r#"sp<X> = X " "?;"#, r#"sp<e> "*" sp<e>"#);
    assert!(shown.contains(r#"write `#[left(1)] e "*" e`"#), "{shown}");
    for endless in ["a = a;", r#"a = e "*" e | e "/" e;"#] {
        assert!(check(endless, "a").contains("needs `e` at both ends"), "{endless}");
    }
    assert_eq!(rendered(r#"pub e = #[left(1)] e "*" e | "n";"#), "");
    let inside = r#"bin<O> = #[left(1)] e O e; pub e = bin<"*"> | bin<"/"> | "n";"#;
    assert_eq!(rendered(inside), "");
    assert!(rendered(&inside.replace(r#"<"/">"#, r#"<"/"> "!""#)).contains("move the attribute"));
}

#[test]
fn words_for_messages_are_checked() {
    for (grammar, message) in [
        (r#"#[name("")] pub s = "a";"#, "`name` needs some words"),
        (r#"#[help("x")] pub s = "a";"#, "before an element"),
        (r#"pub s = "a" #[help("x")] ();"#, "`help` cannot stand here"),
        (r#"pub s = #[help("x")] #[help("y")] "a";"#, "`help`"),
    ] {
        let shown = rendered(grammar);
        assert!(shown.starts_with("error") && shown.contains(message), "{shown}");
    }
}

#[test]
fn just_past_a_limit_is_a_clear_error() {
    let rules = |count: usize| {
        (0..count).map(|at| format!("r{at} = r{};\n", at + 1)).collect::<String>()
            + &format!("r{count} = \"a\";")
    };
    let tokens =
        |count: usize| (0..count).map(|at| format!("\"k{at}\"")).collect::<Vec<_>>().join("\n|");
    for (grammar, message) in [
        (
            format!("pub s = {}\"a\"{};", "(".repeat(100_000), ")".repeat(100_000)),
            "nested more than 128 deep",
        ),
        (format!("pub s = {}\"a\"{};", "(".repeat(65), ")".repeat(65)), "nested more than 64 deep"),
        (format!("pub s = {};", "\"a\"\n".repeat(10_001)), "at most 10000 elements"),
        (format!("pub s = \"a\" => {{ {}true }};", "!".repeat(4001)), "more than 4000 tokens"),
        (format!("pub {}", rules(20_000)), "at most 20000 rules"),
        (format!("pub s = {};", tokens(10_000)), "at most 10000 tokens"),
        (r#"#![lookahead(33)] pub s = "a";"#.to_owned(), "from 1 to 32"),
        (r#"pub s = r"\pL{1,1000}";"#.to_owned(), "too large"),
    ] {
        let shown = rendered(&grammar);
        assert!(shown.contains(message), "{shown:.500}");
    }
}

#[test]
fn one_step_of_rewriting_keeps_to_the_budget() {
    let shown =
        rendered(r#"pub s = s s s s "a" "b" s ")" | "$" "z" ">" s s "c" "d" "e" s ")" | "(";"#);
    assert!(shown.starts_with("error: ") && shown.contains("`s`"), "{shown}");
}

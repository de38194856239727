//! What is published, when, and the fixes for it.

use super::editor::{Editor, strings};
use crate::call::foresee;
use serde_json::{Value, json};

const DANGLING: &str =
    "pub stmt =\r\n    | \"if\" stmt\r\n    | \"if\" stmt \"else\" stmt\r\n    | \"x\";\r\n";
const NONE: [&str; 0] = [];

#[test]
fn they_are_those_of_check_in_every_notation() {
    let mut editor = Editor::start("as-check");
    for (name, text) in [
        ("a.foresee", DANGLING),
        ("b.foresee", "pub a = \"a\";\nunused = \"b\";\ntoken T = \"t\";"),
        ("c.foresee", "pub a -> u8 = \"a\" => { let };"),
        ("d.foresee", "pub a = b | \"x;\nb = (c;\nc = d;"),
        ("e.rs", "fn main() {}\nforesee::grammar! { pub a = b; }"),
        ("f.bnf", "E -> E + E | x"),
        ("g.g4", "grammar g;\na : b ;\n"),
        ("h.abnf", "a = \"x\" b\r\n"),
    ] {
        editor.save(name, text);
        editor.set(name, text);
        let mut shown = Vec::new();
        for it in editor.diagnostics(name) {
            let level = if it["severity"] == 1 { "error" } else { "warning" };
            shown.push(format!(
                "{level}: {}",
                it["message"].as_str().unwrap().lines().next().unwrap()
            ));
        }
        let printed = foresee(&format!("check '{}'", editor.folder.join(name).display())).stderr;
        let printed =
            printed.lines().filter(|it| it.starts_with("error") || it.starts_with("warning"));
        assert_eq!(shown, Vec::from_iter(printed), "{name}");
        assert!(!shown.is_empty(), "{name}");
    }
    editor.set("plain.rs", "fn main() { \"");
    assert_eq!(editor.complaints("plain.rs"), NONE);
}

#[test]
fn a_conflict_has_its_example_and_its_other_place() {
    let mut editor = Editor::start("conflict");
    editor.set("a.foresee", DANGLING);
    let [found] = &editor.diagnostics("a.foresee")[..] else { panic!() };
    assert!(found["message"].as_str().unwrap().contains("if if x"), "{found}");
    let related = json!([found["relatedInformation"][0]["location"]]);
    assert!(editor.places(&related)[0].contains("\"if\" stmt"));
    editor.close("a.foresee");
    assert!(editor.diagnostics("a.foresee").is_empty());
}

#[test]
fn the_first_fix_leaves_a_grammar_that_is_taken() {
    let mut editor = Editor::start("fixes");
    let unbounded = "pub s = a \"x\" | b \"y\";\r\na = \"(\" a \")\" | \"n\";\r\nb = \"(\" b \")\" | \"n\";\r\n";
    for (name, text, added) in [
        ("prefer.foresee", DANGLING, "#[prefer]"),
        ("spelling.foresee", "pub a = \"😀\" numbr;\r\nnumber = \"1\";", "\"😀\" number;"),
        ("any.foresee", unbounded, "#![lookahead(any)]\r\n"),
        ("end.foresee", "pub a = (b)\r\n/// B.\r\nb = \"b\";", "(b);\r\n"),
        ("sign.foresee", "pub a ::= \"a\";", "a = "),
        ("quotes.foresee", "pub a = 'if';", "\"if\""),
        ("any.bnf", "S -> A x | B y\nA -> ( A ) | n\nB -> ( B ) | n", "#![lookahead(any)]\n"),
        (
            "prefer.y",
            "%glr-parser\n%expect 1\n%token IF ELSE X\n%%\ns : IF s | IF s ELSE s | X ;",
            "#[prefer]",
        ),
        ("prefer.ebnf", "s = 'if' s ['else' s] | 'x';", "#[prefer] ["),
        ("first.ebnf", "s = 'if' s t | 'x';\nt = ['else' s];", "() #[prefer] ["),
        (
            "any.rs",
            &format!("use x;\r\nforesee::grammar! {{\r\n{unbounded}}}"),
            "#![lookahead(any)]",
        ),
    ] {
        editor.set(name, text);
        let mut params = editor.about(name);
        params["range"] = editor.diagnostics(name)[0]["range"].take();
        params["context"] = json!({"diagnostics": [], "only": ["refactor"]});
        assert_eq!(editor.ask("textDocument/codeAction", params.clone()), json!([]));
        params["context"]["only"] = Value::Null;
        let actions = editor.ask("textDocument/codeAction", params);
        assert_eq!(strings(&actions, "kind")[0], "quickfix");
        editor.apply(&actions[0]["edit"]);
        assert!(editor.text(name).contains(added), "{}", editor.text(name));
        assert_eq!(editor.complaints(name), NONE, "{}", editor.text(name));
    }
}

#[test]
fn a_client_that_takes_only_commands_gets_no_fixes() {
    let mut editor = Editor::spawn("no-literals", "").initialize(json!({}));
    assert_eq!(editor.offer["codeActionProvider"], false);
    editor.set("a.foresee", DANGLING);
    let mut params = editor.about("a.foresee");
    params["range"] = editor.diagnostics("a.foresee")[0]["range"].take();
    params["context"] = json!({"diagnostics": []});
    assert_eq!(editor.ask("textDocument/codeAction", params), json!([]));
}

#[test]
fn they_cross_imports_and_follow_unsaved_texts() {
    let watches = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut editor = Editor::spawn("imports", "").initialize(watches);
    assert_eq!(editor.wait(|_| true)["method"], "client/registerCapability");
    editor.save("parts/b.foresee", "b = \"b\" typo;");
    editor.set("a.foresee", "import \"parts/../parts/b.foresee\";\npub a = b;");
    assert_eq!(editor.complaints("a.foresee"), NONE);
    assert_eq!(editor.complaints("parts/b.foresee"), ["typo: unknown rule or token `typo`"]);

    editor.save("parts/b.foresee", "b = \"b\";");
    let changes = json!([{"uri": editor.uri("parts/b.foresee"), "type": 2}]);
    editor.tell("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    assert_eq!(editor.complaints("parts/b.foresee"), NONE);
    assert_eq!(editor.complaints("a.foresee"), NONE);

    // A part is judged within its grammar, so it needs no entry point.
    editor.set("parts/b.foresee", "renamed = \"b\";");
    assert_eq!(editor.complaints("parts/b.foresee"), NONE);
    while editor.complaints("a.foresee") != ["b: unknown rule or token `b`"] {}
    editor.close("parts/b.foresee");
    while editor.complaints("a.foresee") != NONE {}
}

#[test]
fn the_flags_reach_the_reader() {
    let mut editor = Editor::spawn("flags", "--cfg unix").initialize(json!({}));
    editor.set("a.foresee", "pub a = #[cfg(unix)] b | #[cfg(windows)] c;");
    assert_eq!(editor.complaints("a.foresee"), ["b: unknown rule or token `b`"]);
}

#[test]
fn a_request_passes_a_slow_check_whose_result_is_never_published_once_it_is_stale() {
    let mut editor = Editor::start("stale");
    let rule = |at| {
        format!(
            "r{at} = \"(\" r{at} \")\" | \"[\" r{at} \"]\" | \"n\" | \"k{at}\" r{};\n",
            (at + 1) % 60
        )
    };
    let choice = Vec::from_iter((0..60).map(|at| format!("r{at} \"e{at}\""))).join(" | ");
    editor
        .set("a.foresee", &format!("pub s = {choice};\n{}", String::from_iter((0..60).map(rule))));
    assert_eq!(editor.find("definition", "a.foresee", "¦r0"), ["a.foresee:2 r0"]);
    assert!(editor.unread.is_empty(), "the request has waited for the check");
    for round in 0..20 {
        editor.set("a.foresee", &format!("pub s = wrong{round};"));
    }
    editor.symbols("a.foresee");
    let sent_before = editor.unread.len();
    assert_eq!(editor.complaints("a.foresee"), ["wrong19: unknown rule or token `wrong19`"]);
    editor.ask("shutdown", Value::Null);
    assert!(
        editor.unread.len() <= sent_before
            && editor.unread.iter().all(|it| it["params"]["version"] != 1)
    );
}

#[test]
fn tokens_that_hide_each_other_are_a_warning_as_in_check() {
    let mut editor = Editor::start("overlap");
    let text = r#"token A = r"[a-z]+"; token B = r"[a-z0-9]+"; pub s = A "=" B;"#;
    editor.set("a.foresee", text);
    let complaints = editor.complaints("a.foresee").concat();
    assert!(complaints.contains("overlap"), "{complaints}");
}

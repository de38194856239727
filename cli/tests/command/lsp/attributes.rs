//! Attributes and settings under the cursor.

use super::editor::{Editor, strings};
use foresee_generator::syntax::ATTRIBUTES;

const A: &str = "a.foresee";

#[test]
fn each_has_a_hover_with_its_meaning() {
    let (mut editor, mut count) = (Editor::start("attributes"), 0);
    for (name, example, place) in ATTRIBUTES.iter().filter(|it| it.1.starts_with('#')) {
        editor.set(A, &format!("{example}\npub a = \"a\";"));
        let hover = editor.hover(A, &format!("[¦{name}"));
        assert!(hover.starts_with(&format!("```foresee\n{example}\n```")), "{name}: {hover}");
        assert!(hover.ends_with(&format!(". It stands {place}.")), "{name}: {hover}");
        count += 1;
    }
    assert_eq!(count, ATTRIBUTES.len() - 1, "only a doc comment is left out");
    editor.set("a.rs", "#[inline] fn f() {}\ngrammar! { #![ast(t)] pub a = \"a\"; /* #[pop] */ }");
    assert!(editor.hover("a.rs", "as¦t(").contains("a struct or an enum"));
    assert_eq!(editor.hover("a.rs", "¦inline") + &editor.hover("a.rs", "¦pop"), "");
}

#[test]
fn a_rule_shows_its_attributes_and_a_copy_follows_a_rename() {
    let mut editor = Editor::start("copies");
    let text = "#[complete] pub s = e #[help(\"add one\")] f;\n#[name(\"a sum\")] e = \"e\";\n\
                #[copy_of(e)] f = \"f\";";
    editor.set(A, text);
    assert_eq!(editor.complaints(A), [""; 0]);
    assert!(editor.hover(A, "pub ¦s").contains("#[complete]\npub s\n"));
    assert!(editor.hover(A, "= ¦e").contains("#[name(\"a sum\")]\ne\n"));
    assert_eq!(editor.find("definition", A, "copy_of(¦e"), ["a.foresee:2 e"]);
    editor.rename(A, "= ¦e", "sum").unwrap();
    assert!(editor.text(A).contains("#[copy_of(sum)]"));
    editor.set("b.foresee", "#![ast(ast, owned, derive(Eq))]\npub s = name:\"a\" s?;");
    assert_eq!(editor.complaints("b.foresee"), [""; 0]);
}

#[test]
fn a_course_file_has_settings_of_its_own() {
    let mut editor = Editor::start("course-settings");
    editor.set("a.bnf", "#![notation(bnf)]\n#![bar(/)]\nS -> #[prefer] a S / b\n");
    assert!(editor.hover("a.bnf", "[¦bar").contains("separates alternatives"));
    let mut labels = |around| strings(&editor.ask_at("completion", "a.bnf", around), "label");
    assert_eq!(
        labels("#![¦bar"),
        ["lookahead", "ignore_case", "characters", "notation", "empty", "bar"]
    );
    assert_eq!(labels("notation(¦"), ["bnf", "compact", "ebnf", "w3c", "iso"]);
    assert_eq!(labels("#[¦prefer"), ["left", "right", "nonassoc", "prefix", "postfix", "prefer"]);
}

#[test]
fn each_attribute_and_setting_in_the_reference_has_a_hover() {
    let mut editor = Editor::start("reference");
    let reference = include_str!("../../../../docs/grammar.md");
    let rows = reference.lines().filter(|it| it.starts_with("| `#"));
    let forms = rows.flat_map(|row| row.split(" | ").next().unwrap().split('`').skip(1).step_by(2));
    let mut count = 0;
    for (opening, rest) in forms.filter_map(|it| it.split_once('[')) {
        let name = rest.split(['(', ']']).next().unwrap();
        editor.set(A, &format!("{opening}[{name}]\npub a = \"a\";"));
        assert!(
            name == "doc" || editor.hover(A, &format!("[¦{name}")).contains(". It stands"),
            "{name}"
        );
        count += 1;
    }
    assert!(count >= 30, "{count}");
}

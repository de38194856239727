//! Buffers as they are between two keys.

use super::editor::{Editor, position};
use serde_json::json;
use std::path::Path;

/// Types each line between two rules, a character at a time.
fn type_between(
    name: &str,
    (above, below): (&str, &str),
    lines: &[&str],
    mut look: impl FnMut(&mut Editor, &str),
) {
    let mut editor = Editor::start(&format!("typing-{name}"));
    for line in lines {
        for (end, _) in line.char_indices().skip(1) {
            let text = format!("{above}{}\n{below}", &line[..end]);
            editor.set(name, &text);
            let symbols = editor.symbols(name);
            assert!(
                ["first", "after", "last"].iter().all(|it| symbols.contains(&(*it).to_owned())),
                "{text}"
            );
            for rule in ["after", "last"] {
                assert_eq!(
                    editor.find("definition", name, &format!(" ¦{rule}")).len(),
                    1,
                    "{text}"
                );
            }
            look(&mut editor, &text);
        }
    }
}

const LINES: &[&str] = &[
    r#"    pub new -> Vec<&'input str> = x:list<first, "+"> (a | "\"")* => { f('x', "}", [1]) } | y ** ",";"#,
    r##"    #[name("é😀")] token NEW = r#"\d+"[(]"#; /* c */ "##,
    r#"    mode inner { #[pop] token END = "'"; } "#,
    r#"    soft "a" as B; import "b"#,
];

#[test]
fn a_half_typed_item_takes_nothing_from_its_neighbours() {
    let (above, below) = (
        "    pub first = after \"(\";\n",
        "    /// Next.\n    after = \"a\" last;\n    last = \"z\";\n",
    );
    for (name, above, below) in [
        ("a.foresee", above.to_owned(), below.to_owned()),
        ("a.rs", format!("foresee::grammar! {{\n{above}"), format!("{below}}}\nfn main() {{}}")),
    ] {
        type_between(name, (&above, &below), LINES, |editor, text| {
            let hover = editor.hover(name, "= ¦after");
            assert!(
                hover.contains("Next.") && hover.contains("FIRST: `\"a\"`\n- FOLLOW: `\"(\"`"),
                "{text}{hover}"
            );
        });
    }
}

#[test]
fn so_it_is_in_other_notations() {
    let ignore = |_: &mut Editor, _: &str| {};
    let antlr = ("grammar a;\nfirst : after ;\n", "after : 'a' last ;\nlast : 'z' ;\n");
    type_between("a.g4", antlr, &["new : x=first ('+' | 'b')* # Name ;"], ignore);
    let abnf = ("first = after\n", "after = \"a\" last\nlast = \"z\"\n");
    type_between("a.abnf", abnf, &["new = 1*(first / \"+\") [%x20] "], ignore);
    let course = ("first -> after\n", "after -> a last\nlast -> z\n");
    type_between("a.bnf", course, &["new -> first '+' | b "], ignore);
}

#[test]
fn an_open_quote_or_bracket_is_one_error_in_its_own_place() {
    let mut editor = Editor::start("open");
    for (line, complaint) in [
        ("new = \"x", "\": this literal is never closed, or has an escape that Rust lacks"),
        ("new = (first | after", "(: this `(` is never closed"),
        ("new = first => { let x = 1;", "{: this `{` is never closed"),
        ("new = first);", "): this `)` closes nothing that is open"),
        ("#[inl", "[: this `[` is never closed"),
        ("new", "after: expected `=`, found `after`"),
        ("new -> Type", "after: expected `=`, found `after`"),
    ] {
        editor.set("a.foresee", &format!("pub first = after;\n{line}\nafter = \"a\" typo;\n"));
        assert_eq!(
            editor.complaints("a.foresee"),
            [complaint, "typo: unknown rule or token `typo`"]
        );
    }
    editor.set("a.foresee", "pub first = after;\nnew = (after \"x\nafter = \"a\";\n");
    editor.rename("a.foresee", "¦after", "next").unwrap();
    assert!(!editor.text("a.foresee").contains("after"));
}

#[test]
fn any_mix_of_marks_on_a_line_leaves_the_other_rules() {
    let marks = r##"new|=|->|;|(|)|[|]|{|}|<|>|=>|#|!|"|'|r#|r"|b'|\|`|é|😀|1e|0x|/*|*/|//|pub|token|mode| | "##;
    let marks: Vec<_> = marks.split('|').chain(["|"]).collect();
    let (mut editor, mut random) = (Editor::start("marks"), fastrand::Rng::with_seed(1));
    let mut lost = Vec::new();
    for _ in 0..400 {
        let line: String =
            (0..random.usize(1..8)).flat_map(|_| random.choice(&marks)).copied().collect();
        editor.set(
            "a.foresee",
            &format!("pub first = after;\n{line}\nafter = \"a\" last;\nlast = \"z\";\n"),
        );
        let symbols = editor.symbols("a.foresee");
        if !["first", "after", "last"].iter().all(|it| symbols.contains(&(*it).to_owned())) {
            lost.push(line);
        }
    }
    assert!(lost.is_empty(), "{lost:?}");
}

/// `FORESEE_EFFORT=N` tries N times as many, and from 200 on every one.
#[test]
fn prefixes_of_the_examples_get_answers() {
    let effort: usize = std::env::var("FORESEE_EFFORT").map_or(1, |it| it.parse().unwrap());
    let (mut editor, mut random) = (Editor::start("prefixes"), fastrand::Rng::with_seed(1));
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let folders = examples.read_dir().unwrap().flatten().map(|it| it.path());
    let folders = folders.flat_map(|it| [it.join("src"), it]);
    let mut paths: Vec<_> =
        folders.flat_map(|it| it.read_dir()).flatten().flatten().map(|it| it.path()).collect();
    paths.sort();
    let is_grammar = |path: &Path, text: &str| {
        text.contains("grammar! {")
            || path.extension().is_some_and(|it| it == "foresee" || it == "g4")
    };
    let grammars = paths.iter().filter_map(|path| {
        Some((path, std::fs::read_to_string(path).ok().filter(|it| is_grammar(path, it))?))
    });
    assert!(grammars.clone().count() >= 12);
    for (path, whole) in grammars {
        let name = path.file_name().unwrap().to_string_lossy();
        for end in (0..=whole.len()).filter(|&end| whole.is_char_boundary(end)) {
            if random.usize(..200) >= effort {
                continue;
            }
            editor.set(&name, &whole[..end]);
            let mut params = editor.about(&name);
            params["context"] = json!({"includeDeclaration": true, "triggerKind": 1});
            params["position"] = position(&whole, end);
            for method in ["completion", "references", "semanticTokens/full"] {
                editor.ask(&format!("textDocument/{method}"), params.clone());
            }
            let symbols = editor.ask("textDocument/documentSymbol", params.clone());
            if let Some(last) = symbols.as_array().unwrap().last() {
                params["position"] = last["selectionRange"]["start"].clone();
                assert!(editor.ask("textDocument/hover", params).is_object());
            }
            let complaints = editor.complaints(&name);
            assert!(
                complaints.iter().all(|it| !it.contains("a bug in foresee")),
                "{path:?} up to {end}"
            );
        }
    }
}

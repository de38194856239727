//! At each limit, the answer is whole or says that it is not.

use super::editor::{Editor, strings};
use serde_json::json;

const BASE: &str = "base.foresee";

/// Gives their names.
fn save_importers(editor: &mut Editor) -> Vec<String> {
    editor.save(BASE, "word = \"w\";");
    let names: Vec<_> = (0..10).map(|at| format!("d{at}/target/g.foresee")).collect();
    for name in &names {
        editor.save(name, "import \"../../base.foresee\";\npub s = word;");
    }
    editor.set(BASE, "word = \"w\";");
    names
}

#[test]
fn a_rename_reaches_every_importer_in_a_large_workspace() {
    let mut editor = Editor::start("large");
    // Links are quicker to make than files.
    for folder in 0..30 {
        editor.save(&format!("d{folder}/0"), "");
        let folder = editor.folder.join(format!("d{folder}"));
        for at in 1..1000 {
            std::fs::hard_link(folder.join("0"), folder.join(at.to_string())).unwrap();
        }
    }
    let mut names = save_importers(&mut editor);
    editor.diagnostics(BASE);
    // The server is not told of this one.
    names.push("late/g.foresee".to_owned());
    editor.save("late/g.foresee", "import \"../base.foresee\";\npub s = word;");
    editor.rename(BASE, "¦word", "term").unwrap();
    assert!(names.iter().all(|name| editor.text(name).ends_with("s = term;")));
    let _ = std::fs::remove_dir_all(&editor.folder);
}

#[test]
fn a_rename_is_refused_if_the_search_for_importers_is_cut_short() {
    let mut editor = Editor::spawn("cut-short", "");
    let options = json!({"maxFiles": 25});
    editor.ask(
        "initialize",
        json!({"rootUri": editor.uri(""), "capabilities": {}, "initializationOptions": options}),
    );
    save_importers(&mut editor);
    assert!(editor.rename(BASE, "¦word", "term").unwrap_err().contains("more than 25 files"));
    editor.set("a.bnf", "S -> a S | b");
    editor.rename("a.bnf", "¦S", "T").unwrap();
}

#[test]
fn diagnostics_that_are_left_out_are_counted() {
    let mut editor = Editor::start("many");
    for (count, notes) in [(500, 0), (503, 1)] {
        let unused: String = (0..count).map(|at| format!("r{at} = \"a\";\n")).collect();
        editor.set("a.foresee", &format!("pub s = \"a\";\n{unused}"));
        let all = editor.diagnostics("a.foresee");
        assert_eq!(all.len(), 500 + notes);
        let found = strings(&all.into_iter().filter(|it| it["severity"] == 3).collect(), "message");
        assert_eq!(found.len(), notes);
        assert!(found.iter().all(|it| it.contains("shows 500") && it.contains("3 more")));
    }
}

#[test]
fn names_outlast_any_number_of_broken_rules() {
    let mut editor = Editor::start("many-broken");
    for (count, notes) in [(8, 0), (9, 1), (40, 1)] {
        let broken: String = (0..count).map(|at| format!("r{at} : last ) ;\n")).collect();
        editor.set("G.g4", &format!("grammar G;\nfirst : last ;\n{broken}last : 'z' ;\n"));
        let complaints = editor.complaints("G.g4");
        let found = complaints.iter().filter(|it| it.contains("more than 8 rules"));
        assert_eq!(found.count(), notes, "{complaints:?}");
        assert_eq!(editor.symbols("G.g4").len(), count + 2);
        assert_eq!(
            editor.find("definition", "G.g4", "¦last"),
            [format!("G.g4:{} last", count + 3)]
        );
        assert!(editor.rename("G.g4", "¦last", "end").is_err());
    }
    let tokens: String = (0..20).map(|at| format!("T{at} : 't{at}' ;\n")).collect();
    editor.set("Alone.g4", &format!("lexer grammar Alone;\n{tokens}"));
    assert_eq!(editor.complaints("Alone.g4"), ["Alone: the grammar has no parser rule"]);
    assert_eq!(editor.symbols("Alone.g4").len(), 20);
}

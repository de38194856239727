//! The ways in which editors name a file.

use super::editor::{Editor, strings};
use foresee_cli::lsp::uri::Platform::{Unix, Windows};
use serde_json::json;

const NONE: [&str; 0] = [];

#[test]
fn paths_and_uris_convert_on_each_platform() {
    for (platform, uri, path) in [
        (Unix, "file:///w/[id]/é a.g4", "/w/[id]/é a.g4"),
        (Unix, "FILE://localhost/%5bid%5D/%C3%A9%23", "/[id]/é#"),
        (Unix, "file:/w/100%/%+1%é%2", "/w/100%/%+1%é%2"),
        (Unix, "git:/w/T.g4?{\"path\":\"/w/T.g4\"}#1", "/w/T.g4"),
        (Windows, "file:///c%3A/w/a.g4", "c:/w/a.g4"),
        (Windows, "file://C:/w", "C:/w"),
        (Windows, "file://srv/share/a", "//srv/share/a"),
        (Windows, "file:////srv/share/a", "//srv/share/a"),
    ] {
        assert_eq!(platform.path(uri), path.as_bytes(), "{uri}");
    }
    for (platform, path, uri) in [
        (Unix, r"/w/a\b é?", "file:///w/a%5Cb%20%C3%A9%3F"),
        (Windows, r"C:\w\a", "file:///C:/w/a"),
        (Windows, r"\\?\C:\w\a", "file:///C:/w/a"),
        (Windows, r"\\?\UNC\srv\share", "file://srv/share"),
        (Windows, r"\\srv\share\a b", "file://srv/share/a%20b"),
    ] {
        assert_eq!(platform.uri(path.as_bytes()), uri);
    }
    let bytes = Vec::from_iter([b'/', b'a'].into_iter().chain(1..=255));
    assert_eq!(Unix.path(&Unix.uri(&bytes)), bytes);
}

#[test]
fn a_uri_need_not_be_escaped() {
    let mut editor = Editor::start("raw");
    for folder in ["[id]", "é", "a b", "100%", "{x}^"] {
        editor.save(&format!("{folder}/b.foresee"), "b = \"b\";");
        let uri = format!("{}{folder}/a.foresee", editor.uri(""));
        let found = editor.open_uri(&uri, "foresee", "import \"b.foresee\"; pub a = b c;");
        assert_eq!(found, ["unknown rule or token `c`"], "{uri}");
        let symbols =
            editor.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": uri}}));
        assert_eq!(strings(&symbols, "name"), ["a"]);
    }
}

#[test]
fn another_version_of_a_file_is_read_in_its_place_and_changes_nothing() {
    let mut editor = Editor::start("versions");
    assert_eq!(editor.open_uri("git:/T.g4?x", "plaintext", "grammar T;\ns : 'a' s? ;\n"), NONE);
    let lexer = "lexer grammar L;\nN : [0-9]+ ;\n";
    let parser = "parser grammar P;\noptions { tokenVocab = L; }\ns : N EOF ;\n";
    editor.save("L.g4", lexer);
    editor.save("P.g4", parser);
    let git = |name| editor.uri(name).replacen("file://", "git:", 1) + "?{\"ref\":\"~\"}";
    let (old_lexer, old_parser) = (git("L.g4"), git("P.g4"));
    assert_eq!(editor.open_uri(&old_lexer, "", lexer), NONE);
    let found = editor.open_uri(&old_parser, "", &parser.replace("EOF", "typo"));
    assert_eq!(found, ["unknown rule or token `typo`"]);
    let about = json!({"textDocument": {"uri": old_parser}});
    assert_eq!(strings(&editor.ask("textDocument/documentSymbol", about), "name"), ["s"]);
    editor.set("P.g4", parser);
    assert_eq!(editor.complaints("P.g4"), NONE);
    let mut params = editor.at("P.g4", ": ¦N");
    params["newName"] = "NUM".into();
    let edit = editor.ask("textDocument/rename", params);
    let mut edited = Vec::from_iter(edit["changes"].as_object().unwrap().keys().cloned());
    edited.sort();
    assert_eq!(edited, [editor.uri("L.g4"), editor.uri("P.g4")]);
}

#[cfg(unix)]
#[test]
fn behind_a_link_files_keep_the_editors_names_and_errors_clear() {
    let mut editor = Editor::spawn("link", "");
    editor.save("real/parts/b.foresee", "b = typo;");
    let top = editor.folder.clone();
    std::os::unix::fs::symlink(top.join("real"), top.join("link")).unwrap();
    let real = editor.uri("real/parts/b.foresee");
    editor.folder = top.join("link");
    let mut editor = editor.initialize(json!({}));
    editor.set("a.foresee", "import \"parts/b.foresee\";\npub a = b;");
    assert_eq!(editor.complaints("parts/b.foresee"), ["typo: unknown rule or token `typo`"]);
    assert_eq!(editor.find("definition", "a.foresee", "= ¦b"), ["parts/b.foresee:1 b"]);
    // Even if it is corrected under its other name.
    assert_eq!(editor.open_uri(&real, "foresee", "b = \"b\";"), NONE);
    assert_eq!(editor.complaints("parts/b.foresee"), NONE);
}

//! The life of a session, malformed messages, and positions.

use super::editor::{Editor, position};
use serde_json::{Value, json};

#[test]
fn a_session_has_its_order() {
    let mut editor = Editor::spawn("order", "--stdio");
    assert_eq!(editor.respond("shutdown", Value::Null)["error"]["code"], -32002);
    editor.set("early.foresee", "pub a = b;");
    let mut editor = editor.initialize(json!({}));
    assert_eq!(editor.respond("initialize", json!({"capabilities": {}}))["error"]["code"], -32600);
    assert_eq!(editor.ask_at("hover", "early.foresee", "¦a"), Value::Null);
    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.respond("textDocument/hover", Value::Null)["error"]["code"], -32600);
    assert!(editor.unread.is_empty());
    editor.tell("exit", Value::Null);
    assert_eq!(editor.status(), Some(0));

    let mut editor = Editor::start("order");
    editor.tell("exit", Value::Null);
    assert_eq!(editor.status(), Some(1));
}

#[test]
fn a_malformed_message_gets_its_error_and_the_server_lives_on() {
    let mut editor = Editor::start("malformed");
    for (body, id, code) in [
        (&b"{\"jsonrpc\": "[..], Value::Null, -32700),
        (b"\"\xFF\"", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (br#"{"jsonrpc": "2.0", "id": "x"}"#, json!("x"), -32600),
        (br#"{"jsonrpc": "2.0", "id": 7, "method": 1}"#, json!(7), -32600),
        (br#"{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (br#"{"jsonrpc": "2.0", "id": 8, "method": "$/unheard"}"#, json!(8), -32601),
        (
            br#"{"jsonrpc": "2.0", "id": 9, "method": "textDocument/hover", "params": 1}"#,
            json!(9),
            -32602,
        ),
    ] {
        editor.send(body);
        let response = editor.wait(|_| true);
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&id), &json!(code)));
    }
    for bytes in ["Content-Length: many\r\n\r\n{}", "Content-Length: 3\r\n\r\n{\"too\": \"long\"}"]
    {
        editor.write(bytes);
        assert_eq!(editor.wait(|_| true)["error"]["code"], -32700);
    }
    editor.tell("unheard", json!({}));
    editor.tell("$/cancelRequest", json!({"id": 1}));
    editor.send(r#"{"jsonrpc": "2.0", "id": 99, "result": null}"#);
    editor.tell("textDocument/didOpen", json!({}));
    assert_eq!(editor.wait(|_| true)["method"], "window/logMessage");
    editor.set("a.foresee", "pub a = \"x\";");
    assert_eq!(editor.symbols("a.foresee"), ["a"]);
}

#[test]
fn columns_count_what_was_agreed_under_every_line_end() {
    for (offered, agreed, column) in [
        (Value::Null, "utf-16", 14),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 17),
        (json!(["utf-32"]), "utf-32", 13),
    ] {
        let mut editor = Editor::spawn("columns", "")
            .initialize(json!({"general": {"positionEncodings": offered}}));
        assert_eq!(editor.offer["positionEncoding"], agreed);
        for line_end in ["\n", "\r\n", "\r"] {
            editor
                .set("a.foresee", &["// 😀", "pub a = \"é😀\" b c;", "b = \"b\";"].join(line_end));
            let range = &editor.diagnostics("a.foresee")[0]["range"];
            assert_eq!(range["start"], json!({"line": 1, "character": column + 2}));
            let mut params = editor.about("a.foresee");
            params["position"] = json!({"line": 1, "character": column});
            let found = editor.ask("textDocument/definition", params);
            assert_eq!(found[0]["range"]["end"], json!({"line": 2, "character": 1}));
        }
    }
}

#[test]
fn a_byte_order_mark_and_an_odd_file_name_do_no_harm() {
    let (mut editor, name) = (Editor::start("mark"), "é [1] 100%.foresee");
    editor.set(name, "\u{FEFF}pub a = b c;\nb = \"b\";");
    assert_eq!(editor.complaints(name), ["c: unknown rule or token `c`"]);
    assert_eq!(
        editor.find("references", name, "¦b c"),
        [format!("{name}:1 b"), format!("{name}:2 b")]
    );
}

#[test]
fn a_buffer_needs_no_file() {
    let mut editor = Editor::start("untitled");
    let document =
        json!({"uri": "untitled:One", "languageId": "foresee", "version": 1, "text": "pub a = b;"});
    editor.tell("textDocument/didOpen", json!({"textDocument": document}));
    let published = editor.wait(|it| it["params"]["uri"] == "untitled:One");
    assert_eq!(published["params"]["diagnostics"][0]["range"]["start"]["character"], 8);
}

#[test]
fn ranged_changes_apply_in_order() {
    let (mut editor, mut random) = (Editor::start("changes"), fastrand::Rng::with_seed(1));
    let mut text = "pub a = \"😀\";\r\n".to_owned();
    editor.set("a.foresee", &text);
    for _ in 0..40 {
        let mut changes = Vec::new();
        for _ in 0..3 {
            let is_place = |&at: &usize| text.is_char_boundary(at) && !text[..at].ends_with('\r');
            let places: Vec<_> = (0..=text.len()).filter(is_place).collect();
            let first = random.usize(..places.len());
            let (start, end) =
                (places[first], places[(first + random.usize(..3)).min(places.len() - 1)]);
            let new = random.choice(["", "\r\n", "\n", " b ", "c = \"é😀\";"]).unwrap();
            changes.push(json!({"range": {"start": position(&text, start), "end": position(&text, end)}, "text": new}));
            text.replace_range(start..end, new);
        }
        editor.change("a.foresee", &text, changes.into());
        editor.set("b.foresee", &text);
        let [one, other] = ["a.foresee", "b.foresee"]
            .map(|name| editor.ask("textDocument/semanticTokens/full", editor.about(name)));
        assert_eq!(one, other, "{text:?}");
    }
}

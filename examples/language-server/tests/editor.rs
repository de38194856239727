//! Drives the server over its standard input and output, as an editor would.

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

const URI: &str = "file:///w/[é]/a.tiny";

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
}

impl Editor {
    /// Also gives the diagnostics of the text.
    fn open(text: &str) -> (Self, Value) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tiny-language-server"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Self { output: BufReader::new(server.stdout.take().unwrap()), server };
        let started = editor.ask("initialize", json!({"capabilities": {}})).unwrap();
        assert_eq!(started["capabilities"]["foldingRangeProvider"], true);
        editor.send(Notification::new("initialized".into(), json!({})));
        let document = json!({"uri": URI, "languageId": "tiny", "version": 1, "text": text});
        let diagnostics = editor.tell("didOpen", json!({"textDocument": document}));
        (editor, diagnostics)
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// Gives the diagnostics that follow.
    fn tell(&mut self, event: &str, params: Value) -> Value {
        self.send(Notification::new(format!("textDocument/{event}"), params));
        let Ok(Some(Message::Notification(it))) = Message::read(&mut self.output) else { panic!() };
        assert_eq!(it.params["uri"], URI);
        it.params["diagnostics"].clone()
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.into(), params));
        let Ok(Some(Message::Response(it))) = Message::read(&mut self.output) else { panic!() };
        it.response_result.map_err(|error| error.code)
    }

    fn list(&mut self, method: &str, mut params: Value) -> Vec<Value> {
        params["textDocument"] = json!({"uri": URI});
        self.ask(&format!("textDocument/{method}"), params).unwrap().as_array().unwrap().clone()
    }

    fn close(mut self) {
        assert_eq!(self.tell("didClose", json!({"textDocument": {"uri": URI}})), json!([]));
        self.ask("shutdown", Value::Null).unwrap();
        self.send(Notification::new("exit".into(), Value::Null));
        assert!(self.server.wait().unwrap().success());
    }
}

fn joined(all: &[Value], key: &str) -> String {
    all.iter().map(|it| it[key].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn an_error_has_a_quick_fix_that_clears_it() {
    let (mut editor, diagnostics) = Editor::open("// 😀\r\nprint f(1, g(2);\r\n");
    let [error] = &diagnostics.as_array().unwrap()[..] else { panic!("{diagnostics}") };
    assert_eq!(error["range"]["start"], json!({"line": 1, "character": 15}));
    let asked = json!({"range": error["range"], "context": {"diagnostics": [error]}});
    let edit = editor.list("codeAction", asked)[0]["edit"]["changes"][URI][0].clone();
    assert_eq!(
        (&edit["newText"], &edit["range"]["start"]),
        (&json!(")"), &error["range"]["start"])
    );
    let document = json!({"uri": URI, "version": 2});
    let change =
        json!({"textDocument": document, "contentChanges": [{"text": "print f(1, g(2));"}]});
    assert_eq!(editor.tell("didChange", change), json!([]));
    editor.close();
}

#[test]
fn a_broken_file_has_an_outline_and_folds() {
    let text = include_str!("../../interpreter/sample.tiny").replace("a % b;", "a %");
    let (mut editor, diagnostics) = Editor::open(&text);
    assert_ne!(diagnostics, json!([]));
    let outline = editor.list("documentSymbol", json!({}));
    assert_eq!(joined(&outline, "name"), "fibonacci gcd n");
    assert_eq!(joined(outline[1]["children"].as_array().unwrap(), "name"), "rest");
    let folds = editor.list("foldingRange", json!({}));
    let lines: Value = folds.iter().map(|it| json!([it["startLine"], it["endLine"]])).collect();
    assert_eq!(lines, json!([[1, 3], [6, 12], [7, 10], [16, 18]]));
    editor.close();
}

#[test]
fn completion_offers_what_fits_after_earlier_errors() {
    let text = "let top = ;\nfn area(w, h) {\n  let s = w\n  return s * wi;\n}\nif top {} el";
    let (mut editor, _) = Editor::open(text);
    let mut at = |line: u32, character: u32| {
        editor.list("completion", json!({"position": {"line": line, "character": character}}))
    };
    let operands = at(3, 15);
    assert_eq!(joined(&operands, "label"), "area h s w");
    assert_eq!(operands[0]["textEdit"]["range"]["start"]["character"], 13);
    assert_eq!(joined(&at(5, 12), "label"), "area else fn if let print return top while");
    assert_eq!(at(1, 3), [] as [Value; 0]);
    editor.close();
}

#[test]
fn a_bad_request_gets_an_error_and_the_server_goes_on() {
    let (mut editor, _) = Editor::open("");
    assert_eq!(editor.ask("textDocument/hover", json!({})), Err(-32601));
    assert_eq!(editor.ask("textDocument/completion", json!({})), Err(-32602));
    let other = json!({"textDocument": {"uri": "file:///other"}});
    assert_eq!(editor.ask("textDocument/foldingRange", other), Ok(Value::Null));
    editor.close();
}

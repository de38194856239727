#![no_main]

use serde_json::json;
use std::io::Cursor;

const EXTENSIONS: [&str; 5] = ["foresee", "bnf", "g4", "abnf", "rs"];

// Between NULs: the text of an open file, and then messages.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split('\0');
    let file = parts.next().unwrap_or_default();
    let uri = format!("untitled:a.{}", EXTENSIONS[file.len() % 16 % EXTENSIONS.len()]);
    let document = json!({"uri": uri, "languageId": "", "version": 1, "text": file});
    let opening = [
        json!({"jsonrpc": "2.0", "id": 0, "method": "initialize", "params": {"capabilities": {}}}),
        json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": document}}),
    ];
    let last = json!({"jsonrpc": "2.0", "id": "last", "method": "shutdown"});
    let bodies = opening.iter().map(ToString::to_string);
    let bodies = bodies.chain(parts.map(|it| it.replace("URI", &uri))).chain([last.to_string()]);
    let framed: String =
        bodies.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect();
    let mut output = Vec::new();
    foresee_cli::lsp::serve(Cursor::new(framed), &mut output, Default::default()).unwrap();
    let lives_on = String::from_utf8(output).unwrap().contains(r#""id":"last""#);
    assert!(lives_on || text.contains("exit"));
});

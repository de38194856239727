//! A client for the tests. It counts columns in UTF-16, with code of its own.

use crate::call::command;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    pub folder: PathBuf,
    /// The text and the version of each open file, by its name.
    buffers: HashMap<String, (String, i64)>,
    /// What has come from the server and answers nothing.
    pub unread: Vec<Value>,
    pub offer: Value,
    last_id: i64,
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

impl Editor {
    /// A server that is not yet initialized, and an empty folder of this name.
    pub fn spawn(name: &str, flags: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lsp").join(name);
        let _ = std::fs::remove_dir_all(&folder);
        std::fs::create_dir_all(&folder).unwrap();
        let mut server = command(&format!("lsp {flags}"))
            .stderr(std::process::Stdio::inherit())
            .spawn()
            .unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0
                && output.read_line(&mut header).unwrap() > 0
            {
                let mut body =
                    vec![
                        0;
                        header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap()
                    ];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Self {
            server,
            messages,
            folder,
            buffers: HashMap::new(),
            unread: Vec::new(),
            offer: Value::Null,
            last_id: 0,
        }
    }

    pub fn start(name: &str) -> Self {
        let text_document = json!({
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
            "hover": {"contentFormat": ["markdown"]},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        });
        Self::spawn(name, "").initialize(json!({"textDocument": text_document}))
    }

    pub fn initialize(mut self, capabilities: Value) -> Self {
        let params =
            json!({"processId": null, "rootUri": self.uri(""), "capabilities": capabilities});
        self.offer = self.ask("initialize", params)["capabilities"].take();
        self.tell("initialized", json!({}));
        self
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn send(&mut self, body: impl AsRef<[u8]>) {
        let body = body.as_ref();
        self.write([format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Takes the first message that passes the test.
    #[track_caller]
    pub fn wait(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        let mut index = self.unread.iter().position(&is_it);
        while index.is_none() {
            let message = self.messages.recv_timeout(Duration::from_secs(120));
            let message =
                message.unwrap_or_else(|error| panic!("{error}, after {:?}", self.unread));
            index = is_it(&message).then_some(self.unread.len());
            self.unread.push(message);
        }
        self.unread.remove(index.unwrap())
    }

    #[track_caller]
    pub fn respond(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        self.send(
            json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
        );
        self.wait(|it| it["id"] == id && it.get("method").is_none())
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.respond(method, params.clone());
        response.get("result").unwrap_or_else(|| panic!("{method} {params}: {response}")).clone()
    }

    pub fn status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.folder.join(name).display().to_string().replace('\\', "/");
        let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._~/:".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        format!("file:///{}", path.trim_start_matches('/').bytes().map(encode).collect::<String>())
    }

    fn name(&self, uri: &str) -> String {
        let open = self.buffers.keys().find(|name| self.uri(name) == uri).cloned();
        open.unwrap_or_else(|| uri.strip_prefix(&self.uri("")).unwrap().to_owned())
    }

    pub fn save(&self, name: &str, text: &str) {
        let path = self.folder.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        let saved = || std::fs::read_to_string(self.folder.join(name)).unwrap();
        self.buffers.get(name).map_or_else(saved, |it| it.0.clone())
    }

    /// Opens the file with this text, or replaces all of it.
    pub fn set(&mut self, name: &str, text: &str) {
        if self.buffers.contains_key(name) {
            return self.change(name, text, json!([{"text": text}]));
        }
        self.buffers.insert(name.to_owned(), (text.to_owned(), 1));
        let document =
            json!({"uri": self.uri(name), "languageId": "foresee", "version": 1, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Opens a document under just this URI, and gives its diagnostics.
    #[track_caller]
    pub fn open_uri(&mut self, uri: &str, language: &str, text: &str) -> Vec<String> {
        let document = json!({"uri": uri, "languageId": language, "version": 1, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
        let published = self.wait(|it| it["params"]["uri"] == uri && it["params"]["version"] == 1);
        let messages = strings(&published["params"]["diagnostics"], "message");
        messages.iter().map(|it| it.lines().next().unwrap().to_owned()).collect()
    }

    /// `text` is what the changes lead to.
    pub fn change(&mut self, name: &str, text: &str, changes: Value) {
        let version = self.buffers[name].1 + 1;
        self.buffers.insert(name.to_owned(), (text.to_owned(), version));
        let document = json!({"uri": self.uri(name), "version": version});
        self.tell(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.tell("textDocument/didClose", self.about(name));
    }

    pub fn about(&self, name: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}})
    }

    /// The parameters for a place, which is given as the text around a `¦`.
    #[track_caller]
    pub fn at(&self, name: &str, around: &str) -> Value {
        let text = self.text(name);
        let offset = text.find(&around.replace('¦', "")).unwrap() + around.find('¦').unwrap();
        let mut params = self.about(name);
        params["position"] = position(&text, offset);
        params
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, name: &str, around: &str) -> Value {
        let mut params = self.at(name, around);
        params["context"] = json!({"includeDeclaration": true, "triggerKind": 1});
        self.ask(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn hover(&mut self, name: &str, around: &str) -> String {
        self.ask_at("hover", name, around)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// The next that are published for the present version.
    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(name), json!(self.buffers.get(name).map(|it| it.1)));
        let mut message =
            self.wait(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        serde_json::from_value(message["params"]["diagnostics"].take()).unwrap()
    }

    /// Each as the text that it marks, then its first line.
    #[track_caller]
    pub fn complaints(&mut self, name: &str) -> Vec<String> {
        let (all, text) = (self.diagnostics(name), self.text(name));
        let line = |it: &Value| it["message"].as_str().unwrap().lines().next().unwrap().to_owned();
        all.iter()
            .map(|it| format!("{}: {}", &text[bytes(&text, &it["range"])], line(it)))
            .collect()
    }

    /// Each as `file:line text`, counting from 1.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let show = |it: &Value| {
            let name = self.name(it["uri"].as_str().unwrap());
            let (text, line) = (self.text(&name), it["range"]["start"]["line"].as_u64().unwrap());
            format!("{name}:{} {}", line + 1, &text[bytes(&text, &it["range"])])
        };
        locations.as_array().into_iter().flatten().map(show).collect()
    }

    #[track_caller]
    pub fn find(&mut self, method: &str, name: &str, around: &str) -> Vec<String> {
        let found = self.ask_at(method, name, around);
        self.places(&found)
    }

    pub fn symbols(&mut self, name: &str) -> Vec<String> {
        strings(&self.ask("textDocument/documentSymbol", self.about(name)), "name")
    }

    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let name = self.name(uri);
            let (old, mut new) = (self.text(&name), self.text(&name));
            let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
            edits.sort_by_key(|it| bytes(&old, &it["range"]).start);
            for edit in edits.iter().rev() {
                new.replace_range(bytes(&old, &edit["range"]), edit["newText"].as_str().unwrap());
            }
            self.set(&name, &new);
        }
    }

    /// Applies it, or gives the reason for its refusal.
    #[track_caller]
    pub fn rename(&mut self, name: &str, around: &str, new_name: &str) -> Result<(), String> {
        let mut params = self.at(name, around);
        params["newName"] = new_name.into();
        let response = self.respond("textDocument/rename", params);
        if let Some(error) = response.get("error") {
            assert_eq!(error["code"], -32803);
            return Err(error["message"].as_str().unwrap().to_owned());
        }
        self.apply(&response["result"]);
        Ok(())
    }
}

pub fn strings(all: &Value, key: &str) -> Vec<String> {
    all.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap().to_owned()).collect()
}

pub fn position(text: &str, offset: usize) -> Value {
    let lines: Vec<_> = text[..offset].split('\n').collect();
    json!({"line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count()})
}

pub fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |at: &Value| {
        let lines = text.split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
        let start: usize = lines.map(str::len).sum();
        let units: Vec<_> =
            text[start..].encode_utf16().take(at["character"].as_u64().unwrap() as usize).collect();
        let before = String::from_utf16(&units).unwrap();
        assert!(!before.contains(['\r', '\n']), "{at} is past the end of its line");
        start + before.len()
    };
    offset(&range["start"])..offset(&range["end"])
}

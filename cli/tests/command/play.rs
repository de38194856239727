//! The workbench's server. `.ci/steps/report.sh` uses its page in a browser.

use crate::call::{command, scratch};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

struct Server {
    child: Child,
    host: String,
}

impl Server {
    fn start(arguments: &str) -> Self {
        let mut child = command(&format!("play {arguments} --port 0 --no-open")).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let port: u16 = line.trim_end().strip_prefix("http://127.0.0.1:").unwrap().parse().unwrap();
        Self { child, host: format!("127.0.0.1:{port}") }
    }

    /// `head` is the request line and the headers, with `HOST` for the server's own.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let head = head.replace("HOST", &self.host).replace('\n', "\r\n");
        write!(
            stream,
            "{head}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn post(&self, question: &Value) -> (u16, String) {
        self.send("POST /answer HTTP/1.1\nHost: HOST\nOrigin: http://HOST", &question.to_string())
    }

    fn ask(&self, text: &str, input: &str) -> Value {
        let (status, body) = self.post(&json!({"text": text, "input": input, "view": "Code"}));
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

fn view<'a>(answer: &'a Value, title: &str) -> &'a str {
    let views = answer["views"].as_array().unwrap();
    views.iter().find(|view| view[0] == title).unwrap()[1].as_str().unwrap()
}

#[test]
fn only_its_own_page_is_served() {
    let server = Server::start(&scratch("given.bnf", "S -> '</script>' given"));
    let (status, page) = server.send("GET / HTTP/1.1\nHost: HOST", "");
    assert!(status == 200 && page.contains(r"\u003c/script>' given") && !page.contains("://"));
    for (head, status) in [
        ("GET / HTTP/1.1\nHost: example.test", 403),
        ("GET / HTTP/1.1\nHost: 127.0.0.1:1", 403),
        ("GET / HTTP/1.0", 403),
        ("POST /answer HTTP/1.1\nHost: HOST\nOrigin: http://example.test", 403),
        ("POST /answer HTTP/1.1\nHost: HOST\nOrigin: null", 403),
        ("POST /answer HTTP/1.1\nHost: HOST", 400),
        ("GET /balanced.bnf HTTP/1.1\nHost: HOST", 404),
    ] {
        assert_eq!(server.send(head, "").0, status, "{head}");
    }
}

#[test]
fn an_answer_has_every_view() {
    let answer = Server::start("").ask("E -> E + T | T\nT -> id", "id + id");
    assert!(view(&answer, "Parse").contains("E(T(id) E'(+ T(id) E'(ε)))"));
    assert!(view(&answer, "Tree").contains("E(E(T(id)) + T(id))"));
    assert!(
        view(&answer, "Sets").contains("FOLLOW(T)") && view(&answer, "Table").contains("clash")
    );
    assert!(view(&answer, "Rewritten").contains("<var>E'</var>"));
    let rows: Vec<_> = view(&answer, "Code").split("data-mark=\"row-").skip(1).collect();
    assert!(rows.len() == 3 && rows[1].contains("&quot;E_tail&quot;"), "{rows:?}");
}

#[test]
fn places_are_counted_as_a_browser_counts() {
    let answer = Server::start("").ask("S → 𝜀 | a B", "");
    assert_eq!(answer["diagnostics"][0]["places"], json!([[11, 12]]));
}

#[test]
fn the_page_reads_no_file() {
    let path = scratch("imported.foresee", r#"word = "kept";"#);
    let text = format!("import {:?};\npub s = word;", path.trim_matches('\''));
    let answer = Server::start("").ask(&text, "kept").to_string();
    assert!(
        answer.contains("the workbench reads no files") && !answer.contains("kept"),
        "{answer}"
    );
}

#[test]
fn too_much_gets_a_message() {
    let server = Server::start("");
    assert_eq!(server.post(&json!({"text": "a".repeat(2 << 20)})).0, 413);
    let answer = server.ask("S -> a S | ε", &"a".repeat(50_000));
    assert!(
        view(&answer, "Parse").contains("too large") && view(&answer, "Sets").contains("FIRST")
    );
    assert!(view(&server.ask("S -> a", "b"), "Parse").contains("no input symbol `b`"));
}

#[test]
fn an_automaton_without_moves_has_room_for_its_start_arrow() {
    let question = json!({"text": "start p\naccept final p\n", "notation": "pda"});
    let answer = foresee_cli::play::answer(&question).to_string();
    assert!(answer.contains("<path d=\\\"M2 "), "{answer}");
}

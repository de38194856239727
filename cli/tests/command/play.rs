//! The workbench's server. `.ci/steps/pages.sh` uses its page in a browser.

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
        let mut command = command(&format!("play {arguments} --port 0 --no-open"));
        let mut child = command.env("XDG_STATE_HOME", env!("CARGO_TARGET_TMPDIR")).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let port: u16 = line.trim_end().strip_prefix("http://127.0.0.1:").unwrap().parse().unwrap();
        Self { child, host: format!("127.0.0.1:{port}") }
    }

    /// `head` is the request line and the headers, with `HOST` for the server's own.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let response = self.exchange(head, body);
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn exchange(&self, head: &str, body: &str) -> String {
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
        response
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
        ("POST /drafts/list HTTP/1.1\nHost: HOST\nOrigin: http://example.test", 403),
        ("POST /answer HTTP/1.1\nHost: HOST\nTransfer-Encoding: chunked", 411),
        ("POST /answer HTTP/1.1\nHost: HOST\nContent-Length: 0", 400),
        ("no request", 400),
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
fn the_standalone_programs_are_those_of_the_command() {
    let question = json!({"text": "S -> '<' S | b", "view": "Standalone"});
    let path = scratch("shown.bnf", "S -> '<' S | b");
    let program = crate::call::foresee(&format!("emit {path} --standalone python")).text();
    let escaped = foresee_workbench::report::html::escape(&program);
    assert!(view(&foresee_workbench::play::answer(&question), "Standalone").contains(&escaped));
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
    assert!(
        answer["inputVerdict"] == "" && answer["inputErrors"].to_string().contains("too deeply")
    );
    let answer = server.ask("S -> S a | ε", &"a".repeat(50_000));
    assert!(answer["inputVerdict"].as_str().unwrap().contains("accepted"));
    assert!(view(&server.ask("S -> a", "b"), "Parse").contains("no input symbol `b`"));
}

#[test]
fn an_automaton_without_moves_has_room_for_its_start_arrow() {
    let question = json!({"text": "start p\naccept final p\n", "notation": "pda"});
    let answer = foresee_workbench::play::answer(&question).to_string();
    assert!(answer.contains("<path d=\\\"M2 "), "{answer}");
}

#[test]
fn open_connections_do_not_wait_for_each_other() {
    let server = Server::start("--text first");
    let streams = Vec::from_iter((0..12).map(|_| TcpStream::connect(&server.host).unwrap()));
    for mut stream in streams.iter().rev().chain(&streams) {
        stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
        write!(stream, "HEAD / HTTP/1.1\r\nHost: {}\r\n\r\n", server.host).unwrap();
        let lines = BufReader::new(stream).lines().map(Result::unwrap);
        assert_eq!(Vec::from_iter(lines.take_while(|it| !it.is_empty()))[0], "HTTP/1.1 200 OK");
    }
    assert!(server.send("GET / HTTP/1.1\nHost: HOST", "").1.contains(r#""input":"first""#));
}

#[test]
fn drafts_outlive_the_server_and_belong_to_one_browser() {
    let (first, second) = (Server::start(""), Server::start(""));
    let response = first.exchange("POST /drafts/list HTTP/1.1\nHost: HOST", "{}");
    let cookie = response.split("Set-Cookie: ").nth(1).unwrap().split(';').next().unwrap();
    let head =
        |action| format!("POST /drafts/{action} HTTP/1.1\nHost: HOST\nCookie: a=b; {cookie}");
    let draft = |id: &str, time: u32| json!({"id": id, "time": time}).to_string();
    let id = "0123456789abcdef".repeat(2);
    for (draft, status) in [(draft(&id, 2), 200), (draft(&id, 1), 200), (draft("a/b", 3), 400)] {
        assert_eq!(first.send(&head("save"), &draft).0, status);
    }
    assert_eq!(second.send(&head("list"), "{}").1, format!("[{}]", draft(&id, 2)));
    assert_eq!(second.send("POST /drafts/list HTTP/1.1\nHost: HOST", "{}").1, "[]");
}

#[test]
fn a_session_answers_as_a_new_one_would() {
    let questions = [
        json!({"text": "S -> a S | b", "input": "a b", "view": "Code"}),
        json!({"text": "S -> a S | b", "input": "a a"}),
        json!({"text": "S -> a S | b", "input": "a a", "lookahead": "2"}),
        json!({"text": "pub s = missing;"}),
        json!({"text": "pub s = \"a\" | \"a\";", "input": "a"}),
    ];
    let expected = questions.each_ref().map(foresee_workbench::play::answer);
    let mut session = foresee_workbench::play::Session::default();
    assert_eq!(questions.each_ref().map(|it| session.answer(it)), expected);
}

#[test]
fn the_place_of_an_input_error_is_given() {
    for (text, input, place) in [
        ("S -> a S | b", "a ? b", [2, 3]),
        ("S -> S S | a | b c", "a b a", [4, 5]),
        ("S -> S S | a | b c", "a b ", [3, 3]),
        ("skip \" \"; pub s = \"𝜀\" \"a\";\npub t = s;", "𝜀 𝜀", [3, 5]),
    ] {
        let answer = foresee_workbench::play::answer(&json!({"text": text, "input": input}));
        assert_eq!(answer["inputErrors"][0]["places"][0], json!(place), "{text}");
    }
}

#[test]
fn the_page_offers_every_notation() {
    use foresee_generator::notations::bnf::Notation;
    use foresee_workbench::play::{FILES, question::EXTENSIONS};
    let page = FILES[0].1;
    for name in Notation::NAMES.into_iter().chain(EXTENSIONS) {
        assert!(page.contains(&format!("<option>{name}</option>")), "{name}");
    }
}

#[test]
fn the_page_is_told_what_the_name_of_a_file_says() {
    for (name, notation) in [("digits.ebnf", "w3c"), ("digits.bnf", "")] {
        let server = Server::start(&scratch(name, "n ::= [0-9]+"));
        let (_, page) = server.send("GET / HTTP/1.1\nHost: HOST", "");
        assert!(page.contains(&format!(r#""notation":"{notation}""#)), "{name}");
    }
}

//! Messages to and from bytes. lsp-server's own reader stops at a malformed message; this one goes on.

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

/// The protocol's error for a message.
pub struct Refusal {
    pub code: ErrorCode,
    pub reason: String,
}

pub type Answer<T> = Result<T, Refusal>;

/// A message, or why it is none, with its id if that could be read.
pub type Incoming = Result<Message, (Option<RequestId>, Refusal)>;

impl Refusal {
    pub fn new(code: ErrorCode, reason: impl ToString) -> Self {
        Self { code, reason: reason.to_string() }
    }

    /// For a request that is well formed.
    pub fn failed(reason: impl ToString) -> Self {
        Self::new(ErrorCode::RequestFailed, reason)
    }
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // After a message with a wrong length, the rest of its body stands before the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else {
        let reason = "the header has no valid Content-Length";
        return Some(Err((None, Refusal::new(ErrorCode::ParseError, reason))));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(decode(&body))
}

fn decode(body: &[u8]) -> Incoming {
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| (None, Refusal::new(ErrorCode::ParseError, error)))?;
    let id = serde_json::from_value::<RequestId>(value["id"].clone()).ok();
    let has = |key| value.get(key).is_some();
    let message = match (has("method"), has("id")) {
        _ if value["jsonrpc"] != "2.0" => {
            Err("a message is an object whose `jsonrpc` is \"2.0\"".into())
        }
        (true, true) => {
            serde_json::from_value(value).map(Message::Request).map_err(|it| it.to_string())
        }
        (true, false) => {
            serde_json::from_value(value).map(Message::Notification).map_err(|it| it.to_string())
        }
        // Nothing waits for a response, and even a faulty one must not be answered.
        (false, true) if has("result") || has("error") => {
            Ok(lsp_server::Response::new_ok(id.clone().unwrap_or(0.into()), ()).into())
        }
        (false, _) => Err("the message has no method".into()),
    };
    message.map_err(|reason: String| (id, Refusal::new(ErrorCode::InvalidRequest, reason)))
}

pub fn send(mut output: &mut dyn Write, message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut output)
}

/// lsp-server has no response with a null id.
pub fn refuse(output: &mut dyn Write, id: Option<RequestId>, refusal: Refusal) -> io::Result<()> {
    let error = json!({"code": refusal.code as i32, "message": refusal.reason});
    let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

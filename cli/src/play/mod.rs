//! The workbench: a page on 127.0.0.1 that asks for the views of a grammar as it is typed.

mod workers;

pub use foresee_workbench::play::{answer, question};

use crate::report::{self, html};
use foresee_workbench::play::{PAGE, SCRIPT, STYLE, examples};
use question::Question;
use serde_json::json;
use std::io::{Cursor, Read};
use std::sync::Arc;
use tiny_http::{Header, Method, Request, Response, Server};
use workers::Workers;

/// Bytes of grammar and input together.
const LARGEST_QUESTION: usize = 1 << 20;

pub struct Workbench {
    port: u16,
    page: String,
    workers: Workers,
}

impl Workbench {
    /// `given` is what the page opens with.
    pub fn new(port: u16, given: Option<&Question>) -> Self {
        let start = json!({"given": given.map(Question::to_json), "examples": examples::all()});
        let page = PAGE.replace("<!-- start -->", &html::data("start", &start));
        Self { port, page, workers: Workers::default() }
    }

    /// Runs until the process is ended.
    pub fn serve(self, server: &Server) {
        let bench = Arc::new(self);
        for request in server.incoming_requests() {
            let bench = Arc::clone(&bench);
            // With no thread to be had, the request is dropped, which answers it with an error.
            let _ = std::thread::Builder::new().spawn(move || bench.handle(request));
        }
    }

    fn handle(&self, mut request: Request) {
        if request.body_length().is_some_and(|length| length > 64 * LARGEST_QUESTION) {
            // The library would make room for all of the body in order to drop it.
            return std::mem::forget(request.upgrade("none", too_large()));
        }
        let response = self.respond(&mut request);
        // The page may have gone on to a newer question.
        let _ = request.respond(response);
    }

    fn respond(&self, request: &mut Request) -> Response<Cursor<Vec<u8>>> {
        if !self.is_from_own_page(request) {
            return response(403, "text/plain", "Only the workbench's own page may ask.");
        }
        match (request.method(), request.url().split('?').next().unwrap_or_default()) {
            (Method::Get, "/") => response(200, "text/html", &self.page),
            (Method::Get, "/page.css") => {
                response(200, "text/css", &[report::STYLE, STYLE].concat())
            }
            (Method::Get, "/play/play.js") => response(200, "text/javascript", SCRIPT),
            (Method::Get, "/report/stepper.js") => {
                response(200, "text/javascript", report::STEPPER)
            }
            (Method::Post, "/answer") => {
                let mut body = Vec::new();
                let _ =
                    request.as_reader().take(LARGEST_QUESTION as u64 + 1).read_to_end(&mut body);
                if body.len() > LARGEST_QUESTION {
                    return too_large();
                }
                match serde_json::from_slice(&body) {
                    Ok(question) => match self.workers.ask(&question) {
                        Ok(answer) => response(200, "application/json", &answer),
                        Err(reason) => response(503, "text/plain", &reason),
                    },
                    Err(error) => response(400, "text/plain", &format!("This is no JSON: {error}")),
                }
            }
            _ => response(404, "text/plain", "There is no such page."),
        }
    }

    /// Another site can send its visitors' requests here, or point a name of its own at this address.
    fn is_from_own_page(&self, request: &Request) -> bool {
        let values = |name| {
            request
                .headers()
                .iter()
                .filter(move |it| it.field.equiv(name))
                .map(|it| it.value.as_str())
        };
        let is_own = |host: &str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
        };
        values("Host").count() == 1
            && values("Host").all(is_own)
            && values("Origin").all(|origin| origin.strip_prefix("http://").is_some_and(is_own))
    }
}

fn too_large() -> Response<Cursor<Vec<u8>>> {
    response(
        413,
        "text/plain",
        "This is too large for the workbench, which takes 1 MiB. The command takes more.",
    )
}

fn response(status: u16, kind: &str, body: &str) -> Response<Cursor<Vec<u8>>> {
    let policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'";
    let headers = [
        ("Content-Type", &*format!("{kind}; charset=utf-8")),
        ("Content-Security-Policy", policy),
        ("X-Content-Type-Options", "nosniff"),
        ("Cache-Control", "no-store"),
    ]
    .map(|(name, value)| Header::from_bytes(name, value));
    let response =
        Response::from_data(body).with_status_code(status).with_chunked_threshold(usize::MAX);
    headers.into_iter().flatten().fold(response, Response::with_header)
}

//! The server of `foresee play`: the workbench's page on 127.0.0.1, and the answers to its questions.

mod drafts;
mod http;
mod workers;

pub use foresee_workbench::play::{answer, question};

use foresee_workbench::play::FILES;
use foresee_workbench::report::html;
use http::{Request, Response};
use question::Question;
use serde_json::{Value, json};
use std::io;
use std::net::TcpListener;
use workers::Workers;

/// Bytes of grammar and input together.
const LARGEST_QUESTION: usize = 1 << 20;

pub struct Workbench {
    port: u16,
    /// An element that tells the page what to open with, and that it has a server.
    start: String,
    workers: Workers,
}

impl Workbench {
    /// The page opens with the given text if that `is_file`, and with the other fields in any case.
    pub fn new(port: u16, is_file: bool, given: &Question) -> Self {
        let start = html::data("start", &json!({"isFile": is_file, "given": given.to_json()}));
        Self { port, start, workers: Workers::default() }
    }

    pub fn serve(self, listener: &TcpListener) -> ! {
        http::serve(listener, move |request| self.respond(request))
    }

    fn respond(&self, request: &Request) -> Response {
        if !self.is_from_own_page(request) {
            return Response::text(403, "Only the workbench's own page may ask.");
        }
        let response = match request.method.as_str() {
            "GET" | "HEAD" => self.file(&request.path),
            "POST" => match serde_json::from_slice(&request.body) {
                Ok(body) => self.act(request, body),
                Err(error) => Some(Response::text(400, format!("This is no JSON: {error}"))),
            },
            _ => None,
        };
        response.unwrap_or_else(|| Response::text(404, "There is no such page."))
    }

    fn file(&self, path: &str) -> Option<Response> {
        let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
        let &(name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
        Some(match name.rsplit('.').next() {
            Some("html") => {
                Response::new(200, "text/html", text.replace("<!-- start -->", &self.start))
            }
            Some("css") => Response::new(200, "text/css", text),
            _ => Response::new(200, "text/javascript", text),
        })
    }

    fn act(&self, request: &Request, body: Value) -> Option<Response> {
        let worker = body["worker"].to_string();
        let size = ["text", "input"].map(|name| body[name].as_str().map_or(0, str::len));
        let cannot_keep = |error: io::Error| Response::text(500, error.to_string());
        Some(match request.path.as_str() {
            "/answer" if size[0] + size[1] > LARGEST_QUESTION => Response::too_large(),
            "/answer" => match self.workers.ask(&worker, body) {
                Ok(answer) => Response::new(200, "application/json", answer),
                Err(reason) => Response::text(503, reason),
            },
            "/stop" => {
                self.workers.stop(&worker);
                Response::text(200, "")
            }
            "/drafts/list" => drafts::list(request).unwrap_or_else(cannot_keep),
            "/drafts/save" => drafts::save(request, &body).unwrap_or_else(cannot_keep),
            _ => return None,
        })
    }

    /// Another site can send its visitors' requests here, or point a name of its own at this address.
    fn is_from_own_page(&self, request: &Request) -> bool {
        let is_own = |host: &str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
        };
        request.headers("Host").count() == 1
            && request.headers("Host").all(is_own)
            && request.headers("Origin").all(|it| it.strip_prefix("http://").is_some_and(is_own))
    }
}

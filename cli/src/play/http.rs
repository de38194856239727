//! As much of HTTP/1.1 as a browser needs of a local server. Each connection has a thread of its own, so
//! none waits for another.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;

const MOST_CONNECTIONS: usize = 256;
/// A browser sends the cookies of every other program on this host too.
const LARGEST_HEAD: u64 = 128 << 10;
const LARGEST_BODY: u64 = 8 << 20;
const IDLE_TIME: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Request {
    pub method: String,
    /// Without the query.
    pub path: String,
    pub body: Vec<u8>,
    headers: Vec<(String, String)>,
    keeps_alive: bool,
}

impl Request {
    pub fn headers(&self, name: &str) -> impl Iterator<Item = &str> {
        self.headers
            .iter()
            .filter(move |it| it.0.eq_ignore_ascii_case(name))
            .map(|it| it.1.as_str())
    }
}

pub struct Response {
    status: u16,
    headers: String,
    body: String,
}

impl Response {
    pub fn new(status: u16, media_type: &str, body: impl Into<String>) -> Self {
        let policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'";
        Self { status, headers: String::new(), body: body.into() }
            .header("Content-Type", &format!("{media_type}; charset=utf-8"))
            .header("Content-Security-Policy", policy)
            .header("X-Content-Type-Options", "nosniff")
            .header("Cache-Control", "no-store")
    }

    pub fn text(status: u16, body: impl Into<String>) -> Self {
        Self::new(status, "text/plain", body)
    }

    pub fn too_large() -> Self {
        Self::text(
            413,
            "This is too large for the workbench, which takes 1 MiB. The command takes more.",
        )
    }

    pub fn header(mut self, name: &str, value: &str) -> Self {
        self.headers += &format!("{name}: {value}\r\n");
        self
    }

    fn write(&self, request: &Request, mut stream: &TcpStream) -> io::Result<()> {
        let Self { status, headers, body } = self;
        let reason = if *status == 200 { "OK" } else { "Error" };
        let connection = if request.keeps_alive { "keep-alive" } else { "close" };
        let message = format!(
            "HTTP/1.1 {status} {reason}\r\n{headers}Connection: {connection}\r\nContent-Length: {}\r\n\r\n{}",
            body.len(),
            if request.method == "HEAD" { "" } else { body },
        );
        stream.write_all(message.as_bytes())
    }
}

/// Runs until the process is ended.
pub fn serve(
    listener: &TcpListener,
    respond: impl Fn(&Request) -> Response + Send + Sync + 'static,
) -> ! {
    let respond = Arc::new(respond);
    loop {
        match listener.accept() {
            Ok((stream, _)) if Arc::strong_count(&respond) <= MOST_CONNECTIONS => {
                let respond = Arc::clone(&respond);
                // With no thread to be had, the connection is dropped, which closes it.
                let _ = std::thread::Builder::new().spawn(move || converse(&stream, &*respond));
            }
            Ok(_) => {}
            // The process may be out of file descriptors for a moment.
            Err(_) => std::thread::sleep(Duration::from_millis(50)),
        }
    }
}

fn converse(stream: &TcpStream, respond: &dyn Fn(&Request) -> Response) -> io::Result<()> {
    stream.set_read_timeout(Some(IDLE_TIME))?;
    stream.set_write_timeout(Some(IDLE_TIME))?;
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream);
    loop {
        let (response, request) = match read_request(&mut reader)? {
            Ok(request) => (respond(&request), request),
            Err(refusal) => (refusal, Request::default()),
        };
        response.write(&request, stream)?;
        if !request.keeps_alive {
            // To close with bytes unread would reset the connection, and lose the response.
            stream.shutdown(Shutdown::Write)?;
            return io::copy(&mut reader.take(8 * LARGEST_BODY), &mut io::sink()).map(drop);
        }
    }
}

fn read_request(reader: &mut BufReader<&TcpStream>) -> io::Result<Result<Request, Response>> {
    let mut request = match read_head(reader)? {
        Ok(request) => request,
        refusal => return Ok(refusal),
    };
    if request.headers("Transfer-Encoding").next().is_some() {
        return Ok(Err(Response::text(411, "A request must have a Content-Length.")));
    }
    let length = match Vec::from_iter(request.headers("Content-Length").map(str::parse))[..] {
        [] => 0,
        [Ok(length @ ..=LARGEST_BODY)] => length,
        [Ok(_)] => return Ok(Err(Response::too_large())),
        _ => return Ok(Err(Response::text(400, "The Content-Length is not one number."))),
    };
    if request.headers("Expect").any(|it| it.eq_ignore_ascii_case("100-continue")) {
        reader.get_mut().write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
    }
    if reader.take(length).read_to_end(&mut request.body)? as u64 != length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(Ok(request))
}

fn read_head(reader: &mut impl BufRead) -> io::Result<Result<Request, Response>> {
    let (mut head, mut reader) = (Vec::new(), reader.take(LARGEST_HEAD));
    while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
        if reader.read_until(b'\n', &mut head)? == 0 {
            return match reader.limit() {
                0 => Ok(Err(Response::text(431, "The headers are too large."))),
                _ => Err(io::ErrorKind::UnexpectedEof.into()),
            };
        }
    }
    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut parsed = httparse::Request::new(&mut headers);
    if !parsed.parse(&head).is_ok_and(|status| status.is_complete()) {
        return Ok(Err(Response::text(400, "This is no HTTP request.")));
    }
    let headers = parsed.headers.iter();
    let mut request = Request {
        method: parsed.method.unwrap_or_default().to_owned(),
        path: parsed.path.and_then(|it| it.split('?').next()).unwrap_or_default().to_owned(),
        headers: headers
            .map(|it| (it.name.into(), String::from_utf8_lossy(it.value).into()))
            .collect(),
        ..Request::default()
    };
    request.keeps_alive = parsed.version == Some(1)
        && !request.headers("Connection").any(|it| it.eq_ignore_ascii_case("close"));
    Ok(Ok(request))
}

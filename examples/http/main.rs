//! Reads the head of an HTTP/1.1 request, and leaves its body: `cargo run --example http -- FILE…`

use foresee_examples::for_each_file;
use std::process::ExitCode;

#[derive(Debug, PartialEq)]
struct Head<'a> {
    method: &'a [u8],
    target: &'a [u8],
    minor_version: u8,
    fields: Vec<(&'a [u8], &'a [u8])>,
}

foresee::grammar! {
    #![bytes]
    #![contextual]

    #[name("a name")]
    token NAME = r"[-!#$%&'*+.^_`|~0-9A-Za-z]+";
    #[name("a target")]
    token TARGET = r"[!-~]+";
    #[name("a version")]
    token VERSION = r"HTTP/1\.[0-9]";
    fragment VISIBLE = r"[!-~\x80-\xFF]";
    #[name("a value")]
    token VALUE = r"(?&VISIBLE)([ \t]*(?&VISIBLE))*";
    #[name("a blank")]
    token BLANKS = r"[ \t]+";

    /// A request line and header fields, as RFC 9112 defines them.
    #[partial]
    pub head -> Head<'input> =
        method:NAME " " target:TARGET " " version:VERSION "\r\n" fields:field* "\r\n" => {
            Head { method, target, minor_version: version[7] - b'0', fields }
        };

    field -> (&'input [u8], &'input [u8]) =
        | name:NAME ":" BLANKS? value:VALUE BLANKS? "\r\n" => { (name, value) }
        | name:NAME ":" BLANKS? "\r\n"                     => { (name, b"") };
}

const SAMPLE: &str =
    "POST /notes?id=7 HTTP/1.1\r\nHost: example.org\r\nContent-Length: 5\r\n\r\nhello";

fn main() -> ExitCode {
    for_each_file(SAMPLE, |name, bytes| {
        let (head, body) = parse_head_partial(bytes)
            .map_err(|error| error.report_bytes(name, bytes).to_string())?;
        let (method, target) = (head.method.escape_ascii(), head.target.escape_ascii());
        let mut lines =
            vec![format!("{name}: {method} of {target}, in HTTP/1.{}", head.minor_version)];
        for (name, value) in head.fields {
            lines.push(format!("  {} = {}", name.escape_ascii(), value.escape_ascii()));
        }
        lines.push(format!("  and {} bytes after the head", body.len()));
        Ok(lines.join("\n"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_body_is_left_as_it_is() {
        let request = b"PUT /a:b HTTP/1.0\r\nA: caf\xE9 \xFF \r\nB:\r\n\r\n\r\n\x00\xFF";
        let fields: Vec<(&[u8], &[u8])> = vec![(b"A", b"caf\xE9 \xFF"), (b"B", b"")];
        let head = Head { method: b"PUT", target: b"/a:b", minor_version: 0, fields };
        assert_eq!(parse_head_partial(request).unwrap(), (head, &b"\r\n\x00\xFF"[..]));
    }

    #[test]
    fn a_head_that_is_cut_short_says_so() {
        let head = SAMPLE.strip_suffix("hello").unwrap().as_bytes();
        let error = parse_head_partial(&head[..head.len() - 2]).unwrap_err();
        assert!(matches!(error.kind(), foresee::ErrorKind::UnexpectedEnd));
        assert!((0..head.len()).all(|end| parse_head_partial(&head[..end]).is_err()));
    }

    #[test]
    fn says_where_and_what_is_wrong() {
        let error = parse_head_partial(b"GET / HTTP/1.1\r\nHost : a\r\n\r\n").unwrap_err();
        assert_eq!(error.to_string(), "2:5: expected `:`, found ` `");
    }
}

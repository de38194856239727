//! URIs to and from paths. Editors differ in what they escape, so no URI is refused: a character that
//! RFC 3986 forbids, or a `%` that starts no escape, stands for itself.

use gen_lsp_types::Uri;
use std::path::{Path, PathBuf};

/// How paths are written. It is a value so that each kind can be tested on any machine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Platform {
    Unix,
    Windows,
}

const HOST: Platform = if cfg!(windows) { Platform::Windows } else { Platform::Unix };

/// `None` unless it is a `file:` URI.
pub(super) fn file_of(uri: &Uri) -> Option<PathBuf> {
    let (scheme, _) = uri.0.split_once(':')?;
    scheme.eq_ignore_ascii_case("file").then(|| path_in(uri))
}

/// The path in a URI of any scheme.
pub(super) fn path_in(uri: &Uri) -> PathBuf {
    let bytes = HOST.path(&uri.0);
    #[cfg(unix)]
    let path = <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes);
    #[cfg(not(unix))]
    let path = String::from_utf8_lossy(&bytes).into_owned();
    path.into()
}

/// `None` for a relative path, which only a buffer with no file has.
pub(super) fn of_file(path: &Path) -> Option<Uri> {
    path.is_absolute().then(|| Uri(HOST.uri(path.as_os_str().as_encoded_bytes())))
}

impl Platform {
    /// The path in a URI, with `/` between its parts.
    pub fn path(self, uri: &str) -> Vec<u8> {
        let rest = uri.split_once(':').map_or(uri, |(_, rest)| rest);
        let rest = rest.split(['?', '#']).next().unwrap_or_default();
        let (host, path) = match rest.strip_prefix("//") {
            Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
            None => ("", rest),
        };
        let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
        let path = unescape(if is_local { path } else { rest });
        match (self, &path[..]) {
            (Self::Windows, [b'/', b'/', drive, b':', ..]) if drive.is_ascii_alphabetic() => {
                path[2..].to_vec()
            }
            (Self::Windows, [b'/', drive, b':', ..]) if drive.is_ascii_alphabetic() => {
                path[1..].to_vec()
            }
            _ => path,
        }
    }

    /// The `file:` URI of an absolute path.
    pub fn uri(self, path: &[u8]) -> String {
        let mut path = path.to_vec();
        if self == Self::Windows {
            path.iter_mut().filter(|it| **it == b'\\').for_each(|it| *it = b'/');
            let local = |path: &[u8]| [&b"/"[..], path].concat();
            path = match (path.strip_prefix(b"//?/"), path.strip_prefix(b"//")) {
                (Some(long), _) => {
                    long.strip_prefix(b"UNC/").map_or_else(|| local(long), Vec::from)
                }
                (None, Some(shared)) => shared.to_vec(),
                (None, None) => local(&path),
            };
        }
        let mut uri = String::from("file://");
        for byte in path {
            match byte.is_ascii_alphanumeric() || b"-._~/:".contains(&byte) {
                true => uri.push(byte.into()),
                false => uri.push_str(&format!("%{byte:02X}")),
            }
        }
        uri
    }
}

fn unescape(text: &str) -> Vec<u8> {
    let digit = |at: usize| char::from(*text.as_bytes().get(at)?).to_digit(16);
    let (mut bytes, mut at) = (Vec::new(), 0);
    while let Some(&byte) = text.as_bytes().get(at) {
        let (byte, length) = match (byte, digit(at + 1), digit(at + 2)) {
            (b'%', Some(high), Some(low)) => ((high * 16 + low) as u8, 3),
            _ => (byte, 1),
        };
        bytes.push(byte);
        at += length;
    }
    bytes
}

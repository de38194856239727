//! URIs to and from paths.

use lsp_types::Uri;
use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

/// `None` unless it is a `file:` URI.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host =
        uri.authority().map(|it| it.as_str()).filter(|&it| !it.is_empty() && it != "localhost");
    Some(match host {
        Some(host) => format!("//{host}{path}").into(),
        None if cfg!(windows) => path.trim_start_matches('/').into(),
        None => path.as_ref().into(),
    })
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let mut path = path.to_str()?.to_owned();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    let mut uri = String::from("file://");
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._~/:".contains(&byte) {
            uri.push(byte.into());
        } else {
            write!(uri, "%{byte:02X}").ok()?;
        }
    }
    uri.parse().ok()
}

/// The one path that stands for all ways to name a file, even if it is not yet saved.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let mut known = PathBuf::new();
        for part in path.components() {
            match part {
                Component::ParentDir => _ = known.pop(),
                part => known.push(part),
            }
            known = known.canonicalize().unwrap_or(known);
        }
        known
    })
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

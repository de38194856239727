//! A copy on disk of what was typed in the page.
//!
//! A browser's own storage belongs to one port, so it is out of reach after a restart on another. A cookie
//! is sent to every port, so a random one names the folder that holds this browser's drafts.

use super::http::{Request, Response};
use foresee_generator::files;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs, io};

const COOKIE: &str = "foresee-browser=";

/// Every draft of this browser, as a JSON array.
pub fn list(request: &Request) -> io::Result<Response> {
    let browser = browser_of(request).map_or_else(new_browser, |it| Ok(it.to_owned()))?;
    let paths = fs::read_dir(folder(&browser)?).into_iter().flatten().flatten().map(|it| it.path());
    let drafts: Value = paths.filter_map(|path| read(&path)).collect();
    let cookie =
        format!("{COOKIE}{browser}; Path=/drafts; Max-Age=34560000; HttpOnly; SameSite=Strict");
    Ok(Response::new(200, "application/json", drafts.to_string()).header("Set-Cookie", &cookie))
}

/// Keeps the draft, unless a later version of it is here already.
pub fn save(request: &Request, draft: &Value) -> io::Result<Response> {
    static SAVING: Mutex<()> = Mutex::new(());
    let id = draft["id"].as_str().filter(|it| is_id(it));
    let Some((browser, id)) = browser_of(request).zip(id) else {
        return Ok(Response::text(400, "A draft needs an id, and its browser a cookie."));
    };
    let folder = folder(browser)?;
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder)?;
    let (path, _lock) = (folder.join(format!("{id}.json")), SAVING.lock());
    if read(&path).is_none_or(|kept| kept["time"].as_f64() <= draft["time"].as_f64()) {
        files::write_if_changed(&path, &draft.to_string())?;
    }
    Ok(Response::text(200, ""))
}

fn read(path: &Path) -> Option<Value> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

/// 128 bits in hexadecimal, which are safe as the name of a file.
fn is_id(text: &str) -> bool {
    text.len() == 32 && text.bytes().all(|it| it.is_ascii_hexdigit())
}

fn browser_of(request: &Request) -> Option<&str> {
    let cookies = request.headers("Cookie").flat_map(|it| it.split(';'));
    cookies.filter_map(|it| it.trim().strip_prefix(COOKIE)).find(|it| is_id(it))
}

fn new_browser() -> io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

fn folder(browser: &str) -> io::Result<PathBuf> {
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let state = named("XDG_STATE_HOME")
        .or_else(|| named("LOCALAPPDATA"))
        .or_else(|| Some(named("HOME")?.join(".local/state")));
    let state = state.ok_or_else(|| io::Error::other("there is no home folder"))?;
    Ok(state.join("foresee/drafts").join(browser))
}

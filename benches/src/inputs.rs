//! The texts that the parsers are measured on.

use crate::Outcome;
use crate::tools::root;
use fastrand::Rng;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The folder that holds `large/` and `conformance/`.
fn json_folder() -> PathBuf {
    env::var_os("JSON_DATA").map_or_else(|| root().join("../shared/json"), PathBuf::from)
}

/// A file's text, read lossily.
pub fn read(path: &Path) -> Outcome<String> {
    let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

pub const JSON_NAMES: [&str; 3] = ["canada", "citm_catalog", "strings"];
/// So many of those are real files. Only they count in a ratio.
pub const REAL_JSON: usize = 2;

/// The JSON file that has this one of [`JSON_NAMES`].
pub fn json(name: &str) -> Outcome<String> {
    if name == "strings" {
        return Ok(strings(2_000_000));
    }
    let text = read(&json_folder().join(format!("large/{name}.json")));
    Ok(text.map_err(|error| format!("{error}; JSON_DATA names the folder that holds large/"))?)
}

/// The files of JSONTestSuite, valid and invalid.
pub fn conformance_files() -> Outcome<Vec<PathBuf>> {
    let folder = json_folder().join("conformance");
    let entries =
        fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let paths = entries.flatten().map(|entry| entry.path());
    Ok(paths.filter(|path| path.extension().is_some_and(|extension| extension == "json")).collect())
}

/// About `size` bytes of JSON that is mostly long strings, of characters that take one to four
/// bytes, with an escape after one word in twenty.
pub fn strings(size: usize) -> String {
    let scripts =
        ['a'..='z', 'à'..='ö', 'α'..='ω', 'а'..='я', 'ぁ'..='ん', '一'..='龥', '😀'..='🙏'];
    let escapes = [r"\n", r#"\""#, r"\\", r"\u00e9", r"\ud83e\udd80"];
    let mut random = Rng::with_seed(1);
    let (mut records, mut length) = (Vec::new(), 0);
    while length < size {
        let mut text = String::new();
        for _ in 0..random.u32(20..200) {
            let script = &scripts[random.usize(..scripts.len())];
            text.extend((0..random.u32(2..10)).map(|_| random.char(script.clone())));
            text +=
                if random.u32(..20) == 0 { escapes[random.usize(..escapes.len())] } else { " " };
        }
        let record = format!(r#"{{"id": {}, "text": "{text}"}}"#, records.len());
        length += record.len();
        records.push(record);
    }
    format!("[{}]", records.join(",\n"))
}

/// Every Lua file of five Debian packages, which are fetched the first time.
#[cfg(feature = "lua")]
pub fn lua_files() -> Outcome<Vec<String>> {
    let mut fetch = std::process::Command::new("bash");
    fetch.arg(root().join(".ci/debian-lua.sh")).arg(crate::tools::scratch("debian-lua")?);
    let paths = String::from_utf8(crate::tools::run(&mut fetch)?.stdout)?;
    let code = |file: String| foresee_backends::lua::without_shebang(&file).to_owned();
    paths.lines().map(|path| read(Path::new(path)).map(code)).collect()
}

/// The sources of `java.lang`, `java.time` and `java.util` from Debian, which are fetched the first time.
#[cfg(feature = "java")]
pub fn java_files() -> Outcome<Vec<String>> {
    let mut fetch = std::process::Command::new("bash");
    fetch.arg(root().join("benches/debian-java.sh")).arg(crate::tools::scratch("debian-java")?);
    let paths = String::from_utf8(crate::tools::run(&mut fetch)?.stdout)?;
    paths.lines().map(|path| read(Path::new(path))).collect()
}

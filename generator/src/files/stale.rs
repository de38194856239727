//! Whether a checked-in parser is what would be written today.

use std::path::Path;
use std::{fs, io};

/// What is wrong with the file, unless it holds the code. Git may have changed its line ends.
///
/// # Errors
///
/// The file is there, but cannot be read.
pub fn staleness(path: &Path, code: &str) -> io::Result<Option<String>> {
    let name = path.display();
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Ok(Some(format!("{name} is missing")));
        }
        read => read?,
    };
    let found = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    let same = found.split('\n').zip(code.split('\n')).take_while(|(one, other)| one == other);
    Ok((found != code).then(|| {
        format!("{name} is not what the grammar gives: it differs from line {}", same.count() + 1)
    }))
}

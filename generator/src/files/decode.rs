//! Bytes to text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MOST_MIB_OF_DEFINITION: u64 = 4;
const MARK: char = '\u{FEFF}';

/// How the files start in which a grammar is often handed out.
const DOCUMENTS: [(&[u8], &str); 4] = [
    (b"%PDF-", "a PDF file"),
    (b"{\\rtf", "a document in Rich Text Format"),
    (b"PK\x03\x04", "a ZIP archive, as a .docx or .odt document is"),
    (b"\xD0\xCF\x11\xE0", "a Microsoft Office document"),
];

/// A grammar or an automaton. Every line end becomes `\n`, so that a pattern of several lines means the
/// same however it was saved.
pub fn read_definition(path: &Path) -> Result<String, String> {
    let bytes = read_bytes(path, MOST_MIB_OF_DEFINITION)?;
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(format!("it is {kind}\nhelp: copy the grammar into a plain text file"));
    }
    let text = decode(bytes)?;
    Ok(text.trim_start_matches(MARK).replace("\r\n", "\n").replace('\r', "\n"))
}

/// A file, or for `-` standard input.
pub fn read_bytes(path: &Path, most_mib: u64) -> Result<Vec<u8>, String> {
    let (mut bytes, most) = (Vec::new(), most_mib << 20);
    let mut fill = |reader: &mut dyn Read| reader.take(most + 1).read_to_end(&mut bytes);
    let read = if path == Path::new("-") {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    if read.map_err(|error| error.to_string())? as u64 > most {
        return Err(format!("it is larger than {most_mib} MiB"));
    }
    Ok(bytes)
}

/// The same, as text.
pub fn read_text(path: &Path, most_mib: u64) -> Result<String, String> {
    let mut text = read_marked_text(path, most_mib)?;
    // A parser skips one mark, so of several none is dropped here.
    if text.strip_prefix(MARK).is_some_and(|rest| !rest.starts_with(MARK)) {
        text.remove(0);
    }
    Ok(text)
}

/// The same, with its byte-order mark if it has one.
pub fn read_marked_text(path: &Path, most_mib: u64) -> Result<String, String> {
    decode(read_bytes(path, most_mib)?)
}

/// UTF-8, or UTF-16 with its mark. An error says what the bytes seem to be.
fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let text =
            char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>().ok();
        text.filter(|_| odd.is_empty())
            .ok_or_else(|| refusal("it has the mark of UTF-16, but is cut off or damaged"))
    };
    match &bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(refusal("it is UTF-32")),
        [0xFF, 0xFE, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(u16::from_be_bytes),
        [1..=255, 0, _, 0, ..] | [0, 1..=255, 0, ..] => {
            Err(refusal("it looks like UTF-16 without a byte-order mark"))
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => Ok(text),
            Err(error) => {
                let (before, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
                let (line, byte) = (before.split(|&byte| byte == b'\n').count(), rest[0]);
                Err(refusal(&format!(
                    "line {line} has the byte 0x{byte:02X}, which is not UTF-8; it may be Latin-1 or another legacy encoding"
                )))
            }
        },
    }
}

fn refusal(cause: &str) -> String {
    format!("{cause}\nhelp: save the file as UTF-8")
}

//! Measures grammars that need searches beside other parsers of their languages, and prints Markdown.
//! docs/performance.md gives the method.

#[path = "../../src/contender.rs"]
mod contender;
#[cfg(feature = "graphql")]
mod graphql;
#[allow(dead_code)]
#[path = "../../src/heap.rs"]
mod heap;
#[cfg(feature = "kotlin")]
mod kotlin;
#[cfg(feature = "python")]
mod python;

use contender::{Contender, race};
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

struct Language {
    /// A file or a folder, and the extension of the files to take from it.
    texts: PathBuf,
    extension: &'static str,
    /// Whether both parsers accept a text. Only such texts are timed.
    is_valid: fn(&str) -> bool,
    /// The peer comes first.
    contenders: &'static [Contender],
}

fn main() -> Outcome {
    let rounds = env::var("ROUNDS").ok().and_then(|it| it.parse().ok()).unwrap_or(5).max(1);
    let languages = [
        #[cfg(feature = "python")]
        python::language(),
        #[cfg(feature = "graphql")]
        graphql::language()?,
        #[cfg(feature = "kotlin")]
        kotlin::language(),
    ];
    println!("| files | parser | MB/s | over the peer | peak MB |\n|---|---|--:|--:|--:|");
    languages.iter().try_for_each(|language| measure(language, rounds))
}

fn measure(language: &Language, rounds: usize) -> Outcome {
    let mut texts = Vec::new();
    read(&language.texts, language.extension, &mut texts)
        .map_err(|error| format!("{}: {error}", language.texts.display()))?;
    let all = texts.len();
    texts.retain(|text| (language.is_valid)(text));
    if texts.is_empty() {
        Err(format!("{}: both parsers accept no file", language.texts.display()))?;
    }
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let files = format!("{} of {all} .{}, {megabytes:.2} MB", texts.len(), language.extension);
    let seconds = race(language.contenders, &texts, rounds);
    for (contender, own) in language.contenders.iter().zip(&seconds) {
        let peak = texts.iter().map(|text| heap::usage(contender, text).peak_bytes).max();
        println!(
            "| {files} | {} | {:.1} | {:.2}x | {:.1} |",
            contender.name,
            megabytes / own,
            seconds[0] / own,
            peak.unwrap_or(0) as f64 / 1e6
        );
    }
    Ok(())
}

/// Files that are not UTF-8 are left out.
fn read(path: &Path, extension: &str, texts: &mut Vec<String>) -> std::io::Result<()> {
    if fs::metadata(path)?.is_dir() {
        let mut paths =
            fs::read_dir(path)?.map(|it| Ok(it?.path())).collect::<std::io::Result<Vec<_>>>()?;
        paths.sort();
        for inner in paths.iter().filter(|it| !it.is_symlink()) {
            read(inner, extension, texts)?;
        }
    } else if path.extension().is_some_and(|it| it == extension) {
        texts.extend(String::from_utf8(fs::read(path)?).ok());
    }
    Ok(())
}

//! `messages GRAMMAR FOLDER FILE...` makes one slip in each file, and judges the first error's diagnostic.
//!
//! GRAMMAR is read with `#![ordered]`. The broken files go to FOLDER, with `reports.txt` and `misses.txt`.
//! Java files are also given to javac's parser. The variable `SLIPS` asks for more slips in each file.

mod javac;
mod slip;

use foresee_generator::files::{self, CfgOptions, Loader};
use foresee_generator::pipeline;
use foresee_workbench::interpreter::Interpreter;
use slip::{KINDS, Slip};
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

const COLUMNS: [&str; 6] = [
    "slips",
    "named on its line",
    "fix is valid",
    "list cut short",
    "one error",
    "javac: named on its line",
];

/// A slip that broke its file, and for each column whether it counts there.
struct Trial {
    slip: Slip,
    path: PathBuf,
    counts: [bool; 6],
}

fn main() -> Outcome {
    files::on_large_stack(|| run(&env::args().skip(1).collect::<Vec<_>>()))?
}

fn run(arguments: &[String]) -> Outcome {
    let [grammar, folder, paths @ ..] = arguments else {
        Err("usage: messages GRAMMAR FOLDER FILE...")?
    };
    let (options, mut diagnostics) = (CfgOptions::default(), Vec::new());
    let text = format!("#![ordered]\n{}", fs::read_to_string(grammar)?);
    let written = Loader::new(&options).load(grammar.as_ref(), &text, &mut diagnostics);
    let compiled =
        pipeline::compile(&written.ok_or("the grammar cannot be read")?, &mut diagnostics);
    let (parser, lexer) =
        compiled.parser.as_ref().zip(compiled.lexer.as_ref()).ok_or("the grammar is refused")?;
    let interpreter =
        Interpreter::new(&compiled.grammar, parser, lexer).map_err(|it| it.to_string())?;
    let parse = |text: &str| interpreter.parse(0, text).map(|it| it.1).map_err(|it| it.to_string());

    let per_file: usize = env::var("SLIPS").map_or(Ok(1), |count| count.parse())?;
    let (folder, mut random) = (Path::new(folder), fastrand::Rng::with_seed(1));
    let (mut trials, mut reports, mut misses, mut valid_files) =
        (Vec::new(), String::new(), String::new(), 0);
    fs::create_dir_all(folder)?;
    for path in paths {
        let text = String::from_utf8_lossy(&fs::read(path)?).into_owned();
        let (tree, errors) = interpreter.parse(0, &text).map_err(|it| it.to_string())?;
        if !errors.is_empty() {
            continue;
        }
        valid_files += 1;
        let literals = tree.tokens().filter(|token| {
            let kind = &compiled.grammar[token.kind()];
            kind.literal.is_some() && kind.reads_as.is_empty()
        });
        let literals: Vec<_> = literals.map(|token| token.span().range()).collect();
        for round in 0..per_file {
            let Some((slip, broken)) =
                Slip::make(&text, &literals, (valid_files + round) % KINDS.len(), &mut random)
            else {
                continue;
            };
            let errors = parse(&broken)?;
            let Some(diagnostic) = errors.first().map(foresee::Error::diagnostic) else { continue };
            let place = diagnostic.fix.as_ref().map_or(diagnostic.span, |fix| fix.span);
            // The help says what to put there, where the message may only list it among others.
            let is_named = diagnostic
                .help
                .as_ref()
                .is_some_and(|help| help.contains(&format!("`{}`", slip.token)));
            let mut mended = broken.clone();
            diagnostic.fix.iter().for_each(|fix| mended.replace_range(fix.span.range(), &fix.text));
            let counts = [
                true,
                is_named && slip::line_of(&broken, place.start) == slip.line,
                parse(&mended)?.is_empty(),
                diagnostic.message.contains(" more, found"),
                errors.len() == 1,
                false,
            ];
            let extension = Path::new(path).extension().unwrap_or_default();
            let path = folder.join(format!("Slip{}", trials.len())).with_extension(extension);
            fs::write(&path, &broken)?;
            let report = format!(
                "`{}` on line {}: {} error(s), the fix is {}\n{}\n\n",
                slip.token,
                slip.line,
                errors.len(),
                if counts[2] { "valid" } else { "not valid" },
                diagnostic.report(path.display(), &broken)
            );
            reports += &report;
            misses += if counts[1] && counts[2] && counts[4] { "" } else { &report };
            trials.push(Trial { slip, path, counts });
        }
    }
    fs::write(folder.join("reports.txt"), reports)?;
    fs::write(folder.join("misses.txt"), misses)?;
    let is_java = trials.iter().all(|it| it.path.extension().is_some_and(|it| it == "java"));
    if is_java {
        let first_errors = javac::first_errors(trials.iter().map(|it| it.path.as_path()))?;
        for Trial { slip, path, counts } in &mut trials {
            let error = first_errors.get(path);
            counts[5] = error.is_some_and(|(line, message)| {
                *line == slip.line && javac::names(message, &slip.token)
            });
        }
    }
    println!("{valid_files} of {} files are valid by the grammar.\n", paths.len());
    print_table(&trials, COLUMNS.len() - usize::from(!is_java));
    Ok(())
}

fn print_table(trials: &[Trial], columns: usize) {
    println!("| slip | {} |\n|---|{}", COLUMNS[..columns].join(" | "), "--:|".repeat(columns));
    let kinds = KINDS.iter().enumerate().map(|(kind, it)| (it.0, Some(kind)));
    for (name, kind) in kinds.chain([("all", None)]) {
        let chosen = trials.iter().filter(|it| kind.is_none_or(|kind| it.slip.kind == kind));
        let count = |column: usize| chosen.clone().filter(|it| it.counts[column]).count();
        let shares =
            (1..columns).map(|it| format!(" {:.1}% |", 100.0 * count(it) as f64 / count(0) as f64));
        if count(0) > 0 {
            println!("| {name} | {} |{}", count(0), shares.collect::<String>());
        }
    }
}

//! Runs every `console` block of the command's pages. In a block, a line `…` stands for any lines.

use crate::call::{piped, textbook};

/// The output of `cat FILE`, or of calls of the command joined by pipes.
fn run(line: &str) -> String {
    if let Some(file) = line.strip_prefix("cat ") {
        return std::fs::read_to_string(textbook().join(file)).unwrap();
    }
    let (mut stdout, mut stderr) = (String::new(), String::new());
    for call in line.split(" | ") {
        let answer = piped(stdout, call.strip_prefix("foresee ").unwrap());
        stdout = answer.stdout;
        stderr += &answer.stderr;
    }
    stdout + &stderr
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([gap, rest @ ..], _) if gap.trim() == "…" => {
            (0..=printed.len()).any(|skip| matches(rest, &printed[skip..]))
        }
        ([first, shown @ ..], [line, printed @ ..]) => first == line && matches(shown, printed),
        _ => shown == printed,
    }
}

#[test]
fn the_pages_show_what_the_command_prints() {
    for page in [
        "../runtime/src/guide/conflicts.md",
        "classroom.md",
        "command.md",
        "conflicts.md",
        "course-files.md",
        "ebnf.md",
        "tutorial.md",
        "yacc.md",
    ] {
        let text = std::fs::read_to_string(textbook().join("../../../docs").join(page)).unwrap();
        let text = text.replace("\r\n", "\n");
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
        let calls: Vec<Vec<_>> = blocks
            .flat_map(|block| block.split("\n$ ").skip(1))
            .map(|call| call.lines().collect())
            .collect();
        assert!(!calls.is_empty(), "{page}");
        for call in calls {
            let printed = run(call[0]);
            assert!(
                matches(&call[1..], &Vec::from_iter(printed.lines())),
                "{page}: `{}` prints\n{printed}",
                call[0]
            );
        }
    }
}

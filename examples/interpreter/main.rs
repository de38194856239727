//! Runs programs of a small language on a generated AST: `cargo run --example interpreter -- FILE…`

mod machine;

use foresee_examples::{for_each_file, utf8};
use std::process::ExitCode;

foresee::grammar! {
    #![ast(ast)]
    import "interpreter/tiny.foresee";
}

/// What the program prints, or its error with the line.
fn run(name: &str, text: &str) -> Result<String, String> {
    let program = parse_program(text).map_err(|error| error.diagnostic().report(name, text))?;
    machine::run(&program).map_err(|error| error.report(name, text))
}

fn main() -> ExitCode {
    for_each_file(include_str!("sample.tiny"), |name, bytes| run(name, utf8(name, bytes)?))
}

#[cfg(test)]
mod tests {
    use super::run;

    #[test]
    fn programs_print_their_results() {
        assert_eq!(run("", include_str!("sample.tiny")).unwrap(), "5\n8\n13\n8\n");
        let text = "print f(-2 * (3 - 1)); fn f(x) { if x == 4 { return 1; } else { print x; } }";
        assert_eq!(run("", text).unwrap(), "-4\n0\n");
    }

    #[test]
    fn errors_show_their_place() {
        for (text, message, place) in [
            ("print 1 / (2 - 2);", "division by zero", "1:7"),
            ("let a = 1; fn f() { return a; } f();", "no variable `a`", "1:28"),
            ("if 0 { g(); }", "no function `g`", "1:8"),
            ("fn f(a) {} f();", "wrong number of arguments", "1:12"),
            ("fn f() {} fn f() {}", "defined twice", "1:11"),
            ("fn f() { return f(); } f();", "too deep", "1:17"),
            ("print 99999999999999999999;", "too large", "1:7"),
        ] {
            let report = run("a.tiny", text).unwrap_err();
            assert!(report.contains(message) && report.contains(place), "{report}");
        }
    }
}

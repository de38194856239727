//! Patterns that are refused.

use crate::build;
use foresee_generator::diagnostic::Location;
use foresee_generator::{pipeline, syntax};

/// Each error with its labels, for a grammar with these declarations.
fn errors(declarations: &str) -> Vec<String> {
    let errors = build(&format!("{declarations} pub s = ();")).err().unwrap_or_default();
    let show = |error: foresee_generator::diagnostic::Diagnostic| {
        let labels = error.labels.into_iter().map(|label| label.text).filter(|it| !it.is_empty());
        Vec::from_iter([error.message].into_iter().chain(labels)).join(" | ")
    };
    errors.into_iter().map(show).collect()
}

fn error(regex: &str) -> String {
    errors(&format!("token T = r\"{regex}\";")).concat()
}

#[test]
fn what_a_dfa_cannot_match_is_named() {
    assert_eq!(
        error("a(b"),
        "invalid regular expression: unclosed group | at `(`, character 2 of the pattern"
    );
    assert!(
        error(r"é\p{Nope}").ends_with(r"not found | at `\p{Nope}`, character 2 of the pattern")
    );
    assert!(
        error(r"(?-u)\xFF")
            .starts_with("invalid regular expression: pattern can match invalid UTF-8")
    );
    assert!(error("a(?!b)").starts_with("a token cannot look around"));
    assert!(error("^a").starts_with("a token cannot have an anchor"));
    assert!(error(r"a\b").starts_with("a token cannot have an anchor"));
    assert!(error("a|b[c&&d]").starts_with("a class in this pattern holds no character"));
    assert_eq!(error("a|b*"), "`T` matches the empty string");
    assert_eq!(error(r"(?-u:\w)+"), "");
}

#[test]
fn all_bad_patterns_are_reported_in_one_run() {
    let found = errors(r#"skip r" *"; token A = r"["; token B = r"b+"; token C = r"bb";"#);
    assert_eq!(found.len(), 3, "{found:?}");
    assert_eq!(found[0], "this `skip` matches the empty string");
}

#[test]
fn a_token_that_never_wins_is_shown_its_winners() {
    let takes = "can never win | another pattern takes every text that this matches";
    assert_eq!(
        errors(r#"token NAME = r"\w+"; token NUMBER = r"[0-9]{2,}";"#),
        [format!("`NUMBER` {takes} | `NAME` takes \"00\"")]
    );
    assert_eq!(
        errors(r#"token SIGN = r"[xy]"; token X = "x"; token Y = "y";"#),
        [format!("`SIGN` {takes} | `X` takes \"x\" | `Y` takes \"y\"")]
    );
    // Only surrogates lie between the two classes, and no text holds one.
    let halves = r#"token A = r"[\x00-\x{D7FF}]"; token B = r"[\x{E000}-\x{10FFFF}]";"#;
    assert_eq!(errors(&format!(r#"{halves} token C = r"(?s).";"#)).len(), 1);
}

#[test]
fn a_token_cannot_take_the_line_breaks_of_indentation() {
    let found = errors(r#"#![indentation] token END = r"\n|;";"#);
    assert_eq!(found, ["`END` matches a line break | this turns line breaks into `NEWLINE`"]);
}

#[test]
fn size_has_limits_far_above_real_use() {
    assert_eq!(error(r"\pL{1,1000}"), "`T` is too large");
    assert_eq!(error("((a{1000}){1000}){4000000000}"), "`T` is too large");
    for explosive in ["[ab]*a[ab]{30}", "a{70000}", "(a?b?){20000}c"] {
        assert!(error(explosive).starts_with("the lexer is too large"), "{explosive}");
    }
    assert!(error(&format!("{}a{}", "(".repeat(9999), ")".repeat(9999))).contains("nested"));
    assert_eq!(error(r"\w{1,255}"), "");
    assert_eq!(error(".{1,1000}"), "");
}

/// Each error and warning of the whole pipeline.
fn messages(grammar: &str) -> Vec<String> {
    let mut diagnostics = Vec::new();
    let written = syntax::parse(grammar.parse().unwrap(), &mut diagnostics);
    pipeline::compile(&written, &mut diagnostics);
    assert!(diagnostics.iter().all(|it| !matches!(it.labels[0].location, Location::Whole)));
    diagnostics.into_iter().map(|it| it.message).collect()
}

#[test]
fn misused_features_are_named() {
    let cases = [
        (r#"pub s = r"(?&A)";"#, "unknown fragment `A`"),
        (r#"fragment A = r"a(?&A)?"; pub s = r"(?&A)";"#, "the pattern of `A` refers to itself"),
        (
            r#"fragment A = r"a(?&B)"; fragment B = r"b|(?&A)"; pub s = r"(?&B)";"#,
            "the pattern of `A` refers to itself",
        ),
        (r#"fragment A = r"a("; pub s = r"(?&A)";"#, "invalid regular expression: unclosed group"),
        (r#"fragment A = "a"; pub s = "b";"#, "the fragment `A` is never used"),
        (r#"fragment A = "a"; fragment A = "b"; pub s = r"(?&A)";"#, "`A` is defined twice"),
        (r#"fragment A = "a"; pub s = A r"(?&A)";"#, "`A` is a fragment, which is no token"),
        (r#"pub s = "a"{3,1};"#, "nothing is repeated at least 3 and at most 1 times"),
        (r#"pub s = "a"{1025};"#, "expected a count from 0 to 1024, found `1025`"),
        (
            r#"pub s = "a"{99999999999999999999999};"#,
            "expected a count from 0 to 1024, found `99999999999999999999999`",
        ),
        (r#"pub s = b"a";"#, "a byte string needs `#![bytes]`"),
        (r#"#![bytes] pub s = r"\pL";"#, "invalid regular expression: Unicode not allowed here"),
        (r#"#[partial] t = "a"; pub s = t;"#, "`partial` cannot stand here"),
        (
            r#"#[partial] pub s = "a"; pub s_partial = "b";"#,
            "two entry points need a function `parse_s_partial`",
        ),
        (r#"#![line_ends(";" after "++")] pub s = ";";"#, r#"no rule has the token `"++"`"#),
        (r#"#![line_ends(";" after N)] pub s = ";";"#, "the grammar has no token `N`"),
        (
            r#"#![line_ends(";" after "a")] #![indentation] pub s = "a" ";";"#,
            "`#![line_ends]` cannot be used with `#![indentation]`",
        ),
        (
            r#"#![contextual] #![lexer(u8)] token A = 1; pub s = A;"#,
            "`#![contextual]` cannot be used with an outside lexer",
        ),
        (r#"#![contextual] pub s = r"a\z";"#, r"`\z` cannot be used with `#![contextual]`"),
        (r#"#![contextual] reserved "a"; pub s = r"[a]";"#, r#"`r"[a]"` can never win"#),
        (
            r#"#![contextual] #[finish(f)] token "<"; token L = r"[<>]"; pub s = "<" | L "1";"#,
            r#"`#![contextual]` cannot choose between `"<"` and `L`, because of `#[finish]`"#,
        ),
    ];
    for (grammar, message) in cases {
        assert_eq!(messages(grammar), [message], "{grammar}");
    }
}

#[test]
fn fragments_that_double_stop_at_the_limit() {
    let double = |it| format!("fragment F{} = r\"(?&F{it})(?&F{it})\";", it + 1);
    let all: String = (0..40).map(double).collect();
    let found = messages(&format!(r#"fragment F0 = r"\pL"; {all} pub s = r"(?&F40)";"#));
    assert_eq!(found, ["this pattern is too large with its fragments written out"]);
}

#[test]
fn a_token_in_the_wrong_mode_is_found() {
    let tokens = r#"#[push(m)] token "a"; mode m { #[pop] token "("; #[switch(n)] token "b"; }
        mode n { #[pop] token ")"; }"#;
    let found = |rules| messages(&format!("{tokens} pub e = {rules} | \"a\" \"b\" \")\";"));
    assert_eq!(found(r#""(" | "a" "(""#), [r#"`"("` can never be lexed"#]);
    assert_eq!(found(r#""a" "(" | "a" "b" "(""#), [r#"`"a" "b" "("` can never be lexed"#]);
    assert_eq!(found(r#""a" "(" e"#), [""; 0]);
}

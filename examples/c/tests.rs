use crate::grammar;

/// The text after `typedef int T;`.
fn check(code: &str) -> Result<(), String> {
    let checked = grammar::check(&format!("typedef int T;\n{code}"));
    checked.map(|_| ()).map_err(|error| error.to_string())
}

#[test]
fn the_sample_has_five_declarations_and_a_file_needs_one() {
    assert_eq!(grammar::check(include_str!("sample.c")).unwrap(), 5);
    assert!(grammar::check("#pragma once\n").is_err());
}

#[test]
fn digraphs_are_brackets() {
    assert_eq!(check("%:pragma x\nchar *a<:1:>=<%\"<%\"}; int b[2:>;"), Ok(()));
}

#[test]
fn a_typedef_name_lasts_as_long_as_its_scope() {
    for valid in [
        "void f(void) { T T; T = 1; } T x;",
        "void f(void) { { unsigned T = sizeof T; } T x; }",
        "int f(int T, int a[T]) { return T; } T x;",
        "int (*f(int T))(int U) { return T; }",
        "void f(int (T), T x);",
        "void f(void) { for (int T = 0; T; T++) ; T x; }",
        "void f(int c) { if (sizeof(enum { T })) c = T; T x; }",
        "void f(int c) { if (c) { typedef int U; U u; } else { int U; U = 1; } }",
        "void f(void) { T: goto T; }",
        "struct s { T T; unsigned T : 1; const T : 2; }; T x;",
        "typedef T A, B[sizeof(A)]; int typedef C; C c;",
        "int f(a, b) T a; char *b; { return (T)-a + (a) - *b + (T){ 1 }; }",
    ] {
        assert_eq!(check(valid), Ok(()), "{valid}");
    }
}

#[test]
fn an_error_is_at_the_first_token_that_cannot_be() {
    for (invalid, place) in [
        ("void f(void) { int T; T x; }", "2:25"),
        ("void f(void) { { typedef int U; } U x; }", "2:37"),
        ("int x = T + 1;", "2:9"),
        ("int f(void) { return 1 + 2 = 3; }", "2:28"),
        ("int f(void) { if (1) else; }", "2:22"),
        ("int x { }", "2:5"),
        ("int x # y\n;", "2:7"),
    ] {
        assert_eq!(check(invalid).unwrap_err().split(": ").next(), Some(place), "{invalid}");
    }
}

use super::grammar::parse_expr;

#[test]
fn operators_bind_as_declared() {
    for (text, value) in [
        ("10 - 2 - 3", 5.0),
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * 3", 9.0),
        ("8 / 4 * 2", 4.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -2", 0.25),
        ("2 ^ -1 * 4", 2.0),
        ("-3! + 2 ^ 3!", 58.0),
        ("1 + 1 < 3", 1.0),
        ("1 ? 2 : 0 ? 3 : 4", 2.0),
        ("1 ? 0 ? 2 : 3 : 4", 3.0),
    ] {
        assert_eq!(parse_expr(text).unwrap(), value, "{text}");
    }
}

#[test]
fn names_are_constants_or_functions() {
    assert_eq!(parse_expr("max(ln(e), sqrt(16), pi)").unwrap(), 4.0);
}

#[test]
fn comparisons_do_not_chain() {
    assert_eq!(parse_expr("1 < 2 < 3").unwrap_err().column(), 7);
    assert_eq!(parse_expr("(1 < 2) < 3").unwrap(), 1.0);
}

#[test]
fn an_action_fails_at_its_own_text() {
    let text = "1 + (2 - 5)! * 2";
    let error = parse_expr(text).unwrap_err();
    assert_eq!(&text[error.span().range()], "(2 - 5)!");
    assert_eq!(error.to_string(), "1:5: `!` takes a whole number from 0 to 170, not -3");
}

#[test]
fn a_long_sum_takes_no_stack() {
    assert_eq!(parse_expr(&("1+".repeat(1_000_000) + "0")).unwrap(), 1e6);
}

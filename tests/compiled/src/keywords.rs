//! The table of keywords is made by constant evaluation, which has a limit of steps.

foresee::include_grammar!("keywords");

#[test]
fn thousands_of_like_keywords_are_told_from_names() {
    for number in 0..3000 {
        assert_eq!(parse_is_keyword(&format!("reg_{number:04}_ctl")).unwrap(), number < 2500);
    }
}

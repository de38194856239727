use super::grammar::parse_script;
use super::run;

const SAMPLE: &str = include_str!("sample.script");

fn output(text: &str) -> String {
    run("test", text).unwrap_or_else(|message| panic!("{message}"))
}

fn error_line(text: &str) -> Option<usize> {
    parse_script(text).err().map(|error| error.line())
}

#[test]
fn runs_the_sample_however_its_lines_end() {
    let expected = "3 bottles for $7.00\n2 bottles for $5.00\n1 bottle for $3.00\nNone left.\n";
    for text in [SAMPLE, SAMPLE.trim_end(), &SAMPLE.replace('\n', "\r\n")] {
        assert_eq!(output(text), expected);
    }
}

#[test]
fn indentation_says_which_if_has_the_else() {
    assert_eq!(output("if 1:\n  if 0:\n    print 1\n  else:\n    print 2"), "2\n");
    assert_eq!(output("if 1:\n  if 0:\n    print 1\nelse:\n    print 2"), "");
}

#[test]
fn blank_lines_and_comments_do_not_close_a_block() {
    assert_eq!(output("if 0:\n  print 1\n\n# note\n     \n  print 2\nprint 3"), "3\n");
}

#[test]
fn wrong_indentation_is_an_error() {
    assert_eq!(error_line("if 1:\nprint 1"), Some(2));
    assert_eq!(error_line("print 1\n  print 2"), Some(2));
    assert_eq!(error_line("if 1:\n    print 1\n  print 2"), Some(3));
}

#[test]
fn strings_nest() {
    assert_eq!(output(r#"print "a ${ "b ${ 1 + 2 } #}" } $ \"\${""#), "a b 3 #} $ \"${\n");
}

#[test]
fn only_soft_keywords_are_names_too() {
    assert_eq!(output("print = 1\nmatch print:\n  case print:\n    print print"), "1\n");
    assert_eq!(error_line("while = 1"), Some(1));
}

#[test]
fn a_fault_shows_its_expression() {
    let message = run("test", "x = 0\nprint 1 + 2 % x").unwrap_err();
    assert_eq!(message, "test:2: the result is not a 64-bit integer, in `2 % x`");
}

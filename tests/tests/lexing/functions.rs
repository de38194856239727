//! Tokens that a function finishes.

use crate::{build, spelled};
use foresee_workbench::interpreter::lexing::{NeedsRust, Tokenizer};

fn long_bracket(opening: &str, rest: &str) -> Result<usize, String> {
    let closing = opening.trim_start_matches('-').replace('[', "]");
    rest.find(&closing).map(|at| at + closing.len()).ok_or_else(|| format!("no {closing} follows"))
}

/// `3:abc`, with nothing checked.
fn counted(opening: &str, _: &str) -> Result<usize, &'static str> {
    opening.trim_end_matches(':').parse().map_err(|_| "too long")
}

foresee_tests::both_backends! {
    grammar {
        #![tree]
        skip r"\s+";
        #[finish(long_bracket)] skip COMMENT = r"--\[=*\[";
        #[finish(long_bracket)] token LONG = r"\[=*\[";
        #[finish(counted)] token COUNTED = r"[0-9]+:";
        pub items -> Vec<&'input str> = (LONG | COUNTED | "[")*;
    }

    #[test]
    fn the_function_finds_the_end() {
        let text = "[=[a]]b]=] --[[ c ]] [ 3:a b0:";
        assert_eq!(parse_items(text).unwrap(), ["[=[a]]b]=]", "[", "3:a b", "0:"]);
        assert_eq!(spelled!(parse_items_tree, "--[[c]][[]]"), "Comment:--[[c]] Long:[[]]");
    }

    #[test]
    fn its_failure_is_one_error_at_the_opening() {
        assert_eq!(parse_items("[\n --[=[ ]]").unwrap_err().to_string(), "2:2: no ]=] follows");
        let openers = "[[ ".repeat(300_000);
        let (tree, errors) = parse_items_tree(&openers);
        assert_eq!((tree.tokens().count(), errors.len()), (1, 1));
    }

    #[test]
    fn a_bad_length_is_an_error() {
        let error = |text| parse_items(text).unwrap_err().to_string();
        let ends = "1:1: the function that finishes this token ends it";
        assert_eq!(error("1:é"), format!("{ends} inside a character"));
        assert_eq!(error("2:a"), format!("{ends} past the end of the text"));
        assert_eq!(error(format!("{}:", usize::MAX).leak()), format!("{ends} past the end of the text"));
    }
}

#[test]
fn the_command_declines_only_the_texts_that_need_the_function() {
    let (grammar, lexer) = build(r#"#[finish(a::f)] skip "<"; skip " "; pub s = "x"*;"#).unwrap();
    let tokenizer = Tokenizer::of(&grammar, &lexer).unwrap();
    assert!(tokenizer.lexer("x x").is_ok());
    let needs = NeedsRust::Finish { function: "a::f".to_owned(), at: 2 };
    assert_eq!(tokenizer.lexer("x <>").err(), Some(needs));
}

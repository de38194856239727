//! What an error says, and where.

use foresee::ErrorKind;
use std::error::Error as _;

foresee_tests::both_backends! {
    grammar {
        skip r"\s+";
        #[name("a string")]
        token STRING = r#""[^"\n]*""#;
        token NUMBER = r"[0-9]+";
        pub value = STRING | byte | "[" value ** "," "]" | "{" "}";
        byte -> u8 = "+"? digits:NUMBER =>? { Ok(digits.parse()?) };
        pub letter = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j";
        pub word = "<" letter* ">";
    }

    fn message(text: &str) -> String {
        parse_value(text).unwrap_err().to_string()
    }

    fn excerpt(text: &str) -> Vec<String> {
        let report = parse_value(text).unwrap_err().report("in.txt", text).to_string();
        report.lines().skip(3).map(|line| line.split_once("| ").unwrap().1.to_owned()).collect()
    }

    #[test]
    fn one_line_names_the_place_and_what_would_fit() {
        assert_eq!(message("\r\n\n[\"é\" }"), "3:6: expected `,` or `]`, found `}`");
        assert_eq!(message("\u{FEFF}1 2"), "1:3: expected end of input, found `2`");
        let error = parse_value("[ ").unwrap_err();
        assert_eq!(error.expected(), ["a string", "NUMBER", "`[`", "`]`", "`{`", "`+`"]);
        assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd) && error.span().range() == (2..2));
    }

    #[test]
    fn a_long_list_gives_way_to_words_in_the_message_only() {
        let error = parse_letter("1").unwrap_err();
        assert_eq!(error.to_string(), "1:1: expected a letter, found `1`");
        assert_eq!(error.expected().len(), 10);
        assert_eq!(parse_word("<a").unwrap_err().expected()[..2], ["`>`", "`a`"]);
    }

    #[test]
    fn text_that_is_no_token_is_called_so() {
        assert_eq!(message("[1 \u{7}]"), r"1:4: expected `,` or `]`, found the invalid token `\u{7}`");
        assert_eq!(message("[1, \"ab\n]"), "1:5: unterminated token: `\"ab` starts a string and does not finish it");
        assert!(matches!(parse_value("\"").unwrap_err().kind(), ErrorKind::InvalidToken));
    }

    #[test]
    fn the_error_of_an_action_has_its_span_and_is_the_source() {
        fn is_sendable(_: &(impl std::error::Error + Send + Sync + 'static)) {}
        let error = parse_value("[1, + 256 ]").unwrap_err();
        is_sendable(&error);
        assert_eq!((error.span().range(), error.to_string()), (4..9, "1:5: number too large to fit in target type".to_owned()));
        assert!(matches!(error.kind(), ErrorKind::Action(inner) if inner.is::<std::num::ParseIntError>()));
        assert!(error.source().unwrap().is::<std::num::ParseIntError>() && error.expected().is_empty());
    }

    #[test]
    fn a_report_puts_the_caret_under_the_token() {
        let text = "[1,\r\n 2 33]\r\n";
        let report = parse_value(text).unwrap_err().report("in.txt", text).to_string();
        assert_eq!(report, "error: expected `,` or `]`, found `33`\n --> in.txt:2:4\n  |\n2 |  2 33]\n  |    ^^");
        assert_eq!(excerpt("\t[\"日e\u{301}\" \"本\""), ["    [\"日e\u{301}\" \"本\"", "           ^^^^"]);
        assert_eq!(excerpt("[\"\u{1b}\" 1"), [r#"["\u{1b}" 1"#, "          ^"]);
        assert_eq!(excerpt("[1"), ["[1", "  ^"]);
    }

    #[test]
    fn a_report_shows_both_ends_of_a_span_of_several_lines() {
        let text = "\n".repeat(7) + "[+ \n\n  256]";
        let report = parse_value(&text).unwrap_err().report("in.txt", &text).to_string();
        assert!(report.ends_with("  --> in.txt:8:2\n   |\n 8 | [+ \n   |  ^^\n...\n10 |   256]\n   |   ^^^"), "{report}");
        assert_eq!(excerpt("[+\n256]"), ["[+", " ^", "256]", "^^^"]);
        assert_eq!(excerpt("[\"\u{1FAF8}\" 1")[1], "      ^");
    }

    #[test]
    fn the_message_has_no_position() {
        assert_eq!(parse_value("[1 2").unwrap_err().message(), "expected `,` or `]`, found `2`");
        assert_eq!(parse_value("256").unwrap_err().message(), "number too large to fit in target type");
    }

    #[test]
    fn a_report_trims_a_long_line_and_survives_the_wrong_text() {
        let text = format!("[{0}}}{0}", "1,".repeat(5000));
        let [line, carets] = &excerpt(&text)[..] else { panic!() };
        assert!(line.starts_with('…') && line.ends_with('…') && line.len() < 140);
        assert_eq!(line.chars().nth(carets.len() - 1), Some('}'));
        assert_eq!(parse_value(&text).unwrap_err().report("x", "é").to_string().lines().count(), 2);
    }
}

mod names {
    foresee_tests::both_backends! {
        grammar {
            #[name("a name")]
            token NAME = r"[a-z]+";
            #[name("a namespace keyword")]
            token NAMESPACE = "namespace";
            soft "namespace" as NAME;
            skip " ";
            pub item = NAMESPACE NAME | NAME "=" | "!" (~"(" ")" | "(") | "?" ~"(";
            pub nothing = "=" error;
        }

        #[test]
        fn a_soft_keyword_is_named_and_a_touching_token_only_without_its_plain_form() {
            assert_eq!(parse_item("").unwrap_err().expected(), ["a name", "a namespace keyword", "`!`", "`?`"]);
            assert_eq!(parse_item("namespace").unwrap_err().expected(), ["a name", "`=`"]);
            assert_eq!(parse_item("!").unwrap_err().expected(), ["`(`"]);
            assert_eq!(parse_item("?").unwrap_err().expected().len(), 1);
        }

        #[test]
        fn a_message_reads_well_where_nothing_fits() {
            assert_eq!(parse_nothing("=%").unwrap_err().message(), "unexpected invalid token `%`");
        }
    }
}

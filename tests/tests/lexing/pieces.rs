//! Lazy patterns, fragments and counted repetition.

mod patterns {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip " ";
            fragment DIGITS = r"(?x) [0-9]+ # of any number";
            fragment DOT = ".";
            fragment LETTER = r"a|b";
            token COMMENT = r"/\*(?s:.)*?\*/";
            token STRING = r"'(\\.|.)*?'";
            token TAG = r"<.+?>+";
            token NUMBER = r"(?&DIGITS)((?&DOT)(?&DIGITS))?";
            token WORD = r"(?i)(?&LETTER){2}[(?&)]?";
            token SIZE = r"(?&NUMBER)px";
            pub all = (COMMENT | STRING | TAG | NUMBER | WORD | SIZE | "*/" | "x")*;
        }

        #[test]
        fn a_lazy_repetition_stops_where_the_rest_first_matches() {
            assert_eq!(spelled!(parse_all_tree, "/*/ **/ x */"), "Comment:/*/ **/ KwX:x StarSlash:*/");
            assert_eq!(spelled!(parse_all_tree, r"'\'' ''"), r"String:\'\\\'\' String:\'\'");
            assert_eq!(spelled!(parse_all_tree, "<>a>><b>"), "Tag:<>a>> Tag:<b>");
            assert!(parse_all("/* x").unwrap_err().to_string().contains("unterminated"));
        }

        #[test]
        fn a_fragment_is_a_group_under_the_flags_around_it() {
            assert_eq!(spelled!(parse_all_tree, "1.5 1x5 2.5px"), "Number:1.5 Number:1 KwX:x Number:5 Size:2.5px");
            assert_eq!(spelled!(parse_all_tree, "aB& ba"), "Word:aB& Word:ba");
        }
    }
}

mod counts {
    foresee_tests::both_backends! {
        grammar {
            token D = r"[0-9]";
            pub four -> Vec<&'input str> = D{4};
            pub some -> (Vec<&'input str>, Vec<&'input str>) = D{1,3} "." D{2,};
            pub nested -> Vec<Vec<&'input str>> = rows:("-" D{,2}){2} "x"{0} => { rows };
            pub most -> usize = digits:D{0,256} => { digits.len() };
        }

        #[test]
        fn a_count_is_a_list_of_that_length() {
            for length in 0..6 {
                let digits = "7".repeat(length);
                assert_eq!(parse_four(&digits).ok(), (length == 4).then(|| vec!["7"; 4]));
                assert_eq!(parse_some(&format!("{digits}.00")).is_ok(), (1..=3).contains(&length));
                assert_eq!(parse_some(&format!("0.{digits}")).is_ok(), length >= 2);
            }
            assert_eq!(parse_some("12.345").unwrap(), (vec!["1", "2"], vec!["3", "4", "5"]));
            assert_eq!(parse_most(&"7".repeat(256)).unwrap(), 256);
            assert_eq!(parse_most(&"7".repeat(257)).unwrap_err().span().start, 256);
            assert_eq!(parse_some("1234.5").unwrap_err().to_string(), "1:4: expected `.`, found `4`");
        }

        #[test]
        fn counts_nest() {
            assert_eq!(parse_nested("--12").unwrap(), [vec![], vec!["1", "2"]]);
        }
    }
}

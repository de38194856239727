//! `#[partial]`.

mod expressions {
    fn never(_: &str, _: &str) -> Result<usize, &'static str> {
        panic!("the rest is not lexed where nothing can follow")
    }

    foresee_tests::both_backends! {
        grammar {
            #![state(usize)]
            skip " ";
            token NUMBER = r"[0-9]+";
            #[finish(never)] token BODY = "%";
            #[partial]
            pub sum -> u8 =
                | #[left(1)] a:sum "+" b:sum => { a + b }
                | "(" sum ")"
                | digits:NUMBER =>? { *state += 1; Ok(digits.parse()?) };
            #[partial] pub list -> Vec<&'input str> = NUMBER*;
            #[partial] pub head = NUMBER ";";
            pub body = BODY;
        }

        #[test]
        fn the_rest_starts_right_after_the_last_token() {
            let mut actions = 0;
            assert_eq!(parse_sum_partial("1 + (2) ) ¿", &mut actions).unwrap(), (3, " ) ¿"));
            assert_eq!(actions, 2);
            assert_eq!(parse_sum_partial("1¿", &mut 0).unwrap(), (1, "¿"));
            assert_eq!(parse_sum_partial(" 1 ", &mut 0).unwrap(), (1, " "));
            assert_eq!(parse_list_partial(" +", &mut 0).unwrap(), (vec![], " +"));
            assert_eq!(parse_head_partial("1;%", &mut 0).unwrap(), ((), "%"));
        }

        #[test]
        fn what_has_been_begun_must_be_complete() {
            let error = |text| parse_sum_partial(text, &mut 0).unwrap_err().to_string();
            assert_eq!(error("1 + )"), "1:5: expected NUMBER or `(`, found `)`");
            assert_eq!(error("(1"), "1:3: expected `+` or `)`, found end of input");
            assert_eq!(error("256 )"), "1:1: number too large to fit in target type");
        }

        #[test]
        fn the_whole_function_stays_as_it_is() {
            assert!(parse_sum("1 )", &mut 0).is_err());
        }
    }
}

mod outside {
    foresee_tests::both_backends! {
        grammar {
            #![bytes]
            #![lexer(u8)]
            token DIGIT -> u8 = digit @ b'0'..=b'9' => { digit - b'0' };
            #[partial] pub digits -> Vec<u8> = DIGIT+;
        }

        #[test]
        fn an_outside_lexer_can_be_cut_too() {
            let text = b"12\xFF3";
            let tokens = text.iter().zip(0..).map(|(&byte, at)| (Ok::<_, &str>(byte), at..at + 1));
            assert_eq!(parse_digits_partial(text, tokens).unwrap(), (vec![1, 2], &b"\xFF3"[..]));
        }
    }
}

mod inside_another {
    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            #![lookahead(any)]
            #![line_ends(";" after NAME, ")")]
            #![tree]
            skip r"\s+";
            token NAME = r"[a-z]+";
            token REGEX = r"/[^/]+/";
            #[partial] pub line -> &'input str = text<e> ";";
            #[partial] pub e -> String =
                | #[left(1)] a:e "/" b:e      => { format!("({a} over {b})") }
                | "(" NAME ** "," ")" "=>" e:atom => { format!("function {e}") }
                | atom;
            atom -> String = "(" e ")" | "(" error ")" => { "?".into() } | text:(NAME | REGEX) => { text.into() };
        }

        #[test]
        fn a_template_calls_the_rule_for_each_hole() {
            let (mut rest, mut filled) = ("{a / b / /}/}, \"{(a) => /b/ }{((a)) }/", String::new());
            while let Some((plain, hole)) = rest.split_once('{') {
                let (value, after) = parse_e_partial(hole).unwrap();
                filled = filled + plain + &value;
                rest = after.trim_start().strip_prefix('}').unwrap();
            }
            assert_eq!(filled + rest, "((a over b) over /}/), \"function /b/a/");
        }

        #[test]
        fn a_line_end_is_taken_only_if_the_rule_asks_for_it() {
            assert_eq!(parse_e_partial("a\n/ b").unwrap(), ("a".into(), "\n/ b"));
            assert_eq!(parse_line_partial("a /\nb \nc").unwrap(), ("a /\nb", " \nc"));
        }

        #[test]
        fn errors_and_trees_are_those_of_the_whole_function() {
            assert_eq!(parse_e_partial("(a b) }").unwrap_err().span().range(), 3..4);
            assert_eq!(parse_line_recover("(a b)").0, Some("(a b)"));
            assert_eq!(parse_line_tree("a\n}").1.len(), 1);
        }
    }
}

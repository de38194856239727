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

//! Converted lalrpop grammars give the values that their originals describe.

#[derive(Debug, PartialEq)]
pub enum Tok<'a> {
    Plus,
    Minus,
    Semicolon,
    Name(&'a str),
    Ratio { over: u8, under: u8 },
}

mod values {
    foresee_tests::both_backends! {
        grammar { import "tests/parsers/lalrpop/values.foresee"; }

        #[test]
        fn levels_group_as_in_lalrpop() {
            let state = &mut (&mut Vec::new(), 1);
            assert_eq!(parse_sum("9 - 2 + -2 ^ 2 ^ 3 - 1", state), Ok(262));
            assert_eq!(parse_test("not not a & b & c", state).unwrap(), "!!((a&b)&c)");
            assert!(parse_test("a & not b", state).is_err());
        }

        #[test]
        fn actions_see_parameters_and_can_fail() {
            let state = &mut (&mut Vec::new(), 10);
            assert_eq!(parse_sum("1 + 2", state), Ok(30));
            let error = parse_sum("1 + 99999999999", state).unwrap_err();
            assert_eq!(error.into_kind(), foresee::ErrorKind::Action("too large at 4".to_owned()));
        }

        #[test]
        fn conditions_choose_alternatives() {
            let state = &mut (&mut Vec::new(), 1);
            assert_eq!(parse_lists("[a, ?,]; [_, b]", state), Ok((vec!["a", "?"], vec!["_", "b"])));
            assert!(parse_lists("[_]; []", state).is_err() && parse_lists("[]; [?]", state).is_err());
        }

        #[test]
        fn locations_leave_out_the_blanks_around() {
            let mut log = Vec::new();
            let state = &mut (&mut log, 1);
            assert_eq!(parse_binding("Let  a = b ;", state).unwrap(), "false a b");
            assert_eq!(parse_binding("var mut a=b;", state).unwrap(), "true a b");
            assert_eq!(parse_binding_recover(" a b ;", state).0.unwrap(), "");
            assert_eq!(log, [(5, 10), (4, 11), (1, 4)]);
        }
    }
}

mod tokens {
    use super::Tok;

    foresee_tests::both_backends! {
        grammar { import "tests/parsers/lalrpop/tokens.foresee"; }

        #[test]
        fn a_token_is_its_payload_or_else_itself() {
            let ratio = Tok::Ratio { over: 1, under: 2 };
            let tokens = [Tok::Name("a"), Tok::Minus, ratio, Tok::Semicolon, Tok::Plus, Tok::Semicolon];
            let tokens = tokens.into_iter().zip(0..).map(|(it, at)| (Ok::<_, &str>(it), at..at + 1));
            let (lines, errors) = parse_lines_recover::<u32>("a-r;+;", tokens);
            assert_eq!((lines.unwrap(), errors.len()), (vec![Some(("a", Tok::Minus, 1)), None], 1));
            assert!(parse_lines::<u32>("", std::iter::empty::<(Result<Tok, &str>, _)>()).is_err());
        }
    }
}

//! `error` alternatives.

use foresee_tests::Random;

foresee_tests::both_backends! {
    grammar {
        skip r"\s+";
        token NAME = r"[a-z]";
        token NUMBER = r"[0-9]+";

        pub program -> String = all:statement* => { all.join(" ") };
        statement -> String =
            | name:NAME "=" value:sum ";" =>? { if name == "z" { Err("z is taken".into()) } else { Ok(format!("{name}={value}")) } }
            | name:NAME "!" ";"           => { format!("{name}!") }
            | "{" inner:program "}"       => { format!("{{{inner}}}") }
            | skipped:error ";"           => { format!("?{:?}", skipped.range()) };
        sum -> String = a:sum "+" b:term => { format!("{a}+{b}") } | term;
        term -> String =
            | digits:NUMBER =>? { Ok(digits.parse::<u8>()?.to_string()) }
            | "(" sum ")"
            | "(" error ")" => { "(?)".to_owned() };

        pub bare -> u8 = "<" NUMBER ">" => { 1 };
    }

    fn recovered(text: &str) -> (Option<String>, Vec<usize>) {
        let (value, errors) = parse_program_recover(text);
        assert_eq!(errors.first().map(ToString::to_string), parse_program(text).err().map(|error| error.to_string()), "{text}");
        (value, errors.iter().map(|error| error.span().start).collect())
    }

    #[test]
    fn an_error_alternative_stands_for_what_was_skipped() {
        for (text, value, errors) in [
            ("a=1; b!;", "a=1 b!", &[][..]),
            ("a=1; b = 2 3; c=4;", "a=1 ?5..12 c=4", &[11]),
            ("a b; = ; c!;", "?0..3 ?5..6 c!", &[2, 5]),
            ("a=1+(2 3)+4;", "a=1+(?)+4", &[7]),
            ("a=(1+; b=(2);", "?0..5 b=2", &[5]),
            ("{ a=; b!; } c!;", "{?2..4 b!} c!", &[4]),
            ("a!; ;", "a! ?3..3", &[4]),
            ("a!; b=", "a! ?4..6", &[6]),
            ("a=1; # ; b!;", "a=1 ?5..6 b!", &[5]),
        ] {
            assert_eq!(recovered(text), (Some(value.to_owned()), errors.to_vec()), "{text}");
        }
    }

    #[test]
    fn a_failed_action_is_caught_too() {
        assert_eq!(recovered("a=999+1; z=1; b=(999);"), (Some("?0..7 ?9..12 b=(?)".to_owned()), vec![2, 9, 17]));
    }

    #[test]
    fn with_no_alternative_to_take_there_is_no_value() {
        let (value, errors) = parse_bare_recover("<1 1>");
        assert_eq!((value, errors.len()), (None, 1));
        assert_eq!(parse_bare_recover("<1>").0, Some(1));
    }

    #[test]
    fn only_recovery_takes_such_an_alternative() {
        assert_eq!(parse_program(";").unwrap_err().expected(), ["NAME", "`{`", "end of input"]);
    }

    #[test]
    fn any_text_ends_with_a_value_or_an_error() {
        let (pieces, mut random) = (["a", "z", "=", "1", "999 ", "+", ";", ";", "!", "(", ")", "{", "}", "#"], Random::new(1));
        for _ in 0..5000 {
            let text: String = (0..random.below(20)).map(|_| pieces[random.below(pieces.len())]).collect();
            let (value, errors) = parse_program_recover(&text);
            assert_eq!(errors.is_empty(), parse_program(&text).is_ok(), "{text}");
            assert!(value.is_some() || !errors.is_empty(), "{text}");
        }
    }
}

mod brackets {
    foresee_tests::both_backends! {
        grammar {
            skip " ";
            token NAME = r"[a-z]";
            pub file -> String = all:function* => { all.join(" ") };
            function -> String = "fn" name:NAME body:block => { format!("{name}{body}") };
            block -> String = "{" all:statement* "}" => { format!("({})", all.concat()) };
            statement -> String =
                | name:NAME "=" NAME ";" => { name.to_owned() }
                | "if" NAME body:block   => { body }
                | error ";"              => { "?".to_owned() };
        }

        #[test]
        fn an_error_alternative_keeps_brackets_in_pairs() {
            for (text, value) in [
                ("fn f { a = if b { c = y; } d = z; } fn g { e = w; }", "f(?) g(e)"),
                ("fn f { a = { b; } ; c = d; } fn g { e = w; }", "f(?c) g(e)"),
                ("fn f { if a { b = } c = d; } fn g { e = w; }", "f((?)c) g(e)"),
                ("fn f { a = b; fn g { e = w; } fn h { }", "f(a?) g(e) h()"),
            ] {
                let (found, errors) = parse_file_recover(text);
                assert_eq!((found.as_deref(), errors.len()), (Some(value), 1), "{text}");
            }
        }
    }
}

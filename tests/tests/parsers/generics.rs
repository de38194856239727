//! Ordinary Rust in the types of a grammar: elided lifetimes, generics, `dyn` and `impl`.

mod elided {
    use std::borrow::Cow;

    #[derive(Debug, PartialEq)]
    struct Name<'a>(&'a str);

    foresee_tests::both_backends! {
        grammar {
            #![error(&str)]
            skip " ";
            token N = r"[a-z]+";
            pub(super) all -> (&str, Name<'_>, Vec<Cow<'_, str>>) = word name ("," cow)*;
            word -> &str = N;
            name -> Name<'_> = text:N =>? { if text == "no" { Err(text) } else { Ok(Name(text)) } };
            cow -> Cow<'_, str> = text:N => { text.into() };
            pub(super) function -> fn(&str) -> &str = "trim" => { str::trim };
            sink<T> -> fn(value: T) = "<" T ">" => { drop };
            pub(super) sinks -> Vec<fn(&'input str)> = sink<N>*;
        }

        #[test]
        fn an_elided_lifetime_is_that_of_the_text() {
            assert_eq!(parse_all("a b, c").unwrap(), ("a", Name("b"), vec!["c".into()]));
            assert_eq!(parse_all("a no").unwrap_err().into_kind(), foresee::ErrorKind::Action("no"));
        }

        #[test]
        fn a_function_keeps_its_own_lifetimes_and_takes_a_templates_type() {
            let trim = parse_function(&String::from("trim")).unwrap();
            assert_eq!(trim(" a "), "a");
            assert_eq!(parse_sinks("<a> <b>").unwrap().len(), 2);
        }
    }
}

mod borrowing_state {
    struct Log<'a>(&'a mut Vec<usize>);

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            #![state(Log<'_>)]
            pub(super) words = (word | error " ")*;
            word = #[when(state.0.len() < 9)] text:r"[a-z]+ " => { state.0.push(text.len()) };
        }

        #[test]
        fn the_text_may_die_before_the_state() {
            let mut lengths = Vec::new();
            let mut log = Log(&mut lengths);
            parse_words(&String::from("a bc "), &mut log).unwrap();
            assert!(parse_words_tree(&String::from("def "), &mut log).1.is_empty());
            assert_eq!(log.0, &[2, 3, 4]);
        }
    }
}

mod dyn_state {
    use std::fmt::Write;

    foresee_tests::both_backends! {
        grammar {
            #![state(dyn Write + Send)]
            pub(super) echo = letter*;
            letter = #[when(size_of_val(state) > 0)] text:r"[a-z]" =>? { Ok(write!(state, "{text}.")?) };
        }

        #[test]
        fn a_state_may_be_an_object_with_several_bounds() {
            let mut out = String::new();
            parse_echo("ab", &mut out).unwrap();
            assert_eq!(out, "a.b.");
        }
    }
}

mod impl_state {
    use std::fmt::Write;

    foresee_tests::both_backends! {
        grammar {
            #![state((impl Write + Send, impl Iterator<Item = impl ToString>))]
            pub(super) echo = letter*;
            letter = text:r"[a-z]" =>? {
                Ok(write!(state.0, "{text}{}", state.1.next().unwrap().to_string())?)
            };
        }

        #[test]
        fn a_state_may_leave_types_to_the_caller() {
            let mut state = (String::new(), 1..);
            parse_echo("ab", &mut state).unwrap();
            assert_eq!(state.0, "a1b2");
        }
    }
}

mod parameters {
    use std::str::FromStr;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            #![generics(T: FromStr<Err: std::fmt::Debug> + Copy + std::ops::Add<Output = T>, const N: usize)]
            #![error(T::Err)]
            skip " ";
            pub(super) row -> [T; N] = total:sum => { [total; N] };
            sum -> T = #[left(1)] a:sum "+" b:sum => { a + b } | digits:r"[0-9]+" =>? { digits.parse() };
            pub(super) count -> usize = all:sum ** "," => { all.len() + size_of::<T>() };
        }

        #[test]
        fn types_and_constants_reach_every_action() {
            assert_eq!(parse_row::<f32, 2>("1 + 2").unwrap(), [3.0; 2]);
            assert_eq!(parse_count::<u64, 0>("1, 2").unwrap(), 10);
            assert!(matches!(parse_row::<u8, 1>("300").unwrap_err().kind(), foresee::ErrorKind::Action(_)));
            assert!(parse_row_tree::<u8, 1>("1").1.is_empty());
        }
    }
}

mod arena {
    struct Node<'arena, 'text>(&'text str, Option<&'arena Node<'arena, 'text>>);

    struct Leak<'arena>(std::marker::PhantomData<&'arena ()>);

    impl<'arena> Leak<'arena> {
        fn alloc<T>(&self, value: T) -> &'arena T {
            Box::leak(Box::new(value))
        }
    }

    enum Token<'text, T> {
        Word(&'text str),
        Other(T),
    }

    foresee_tests::both_backends! {
        grammar {
            #![generics('arena, T: Copy + Into<char>)]
            #![lexer(Token<'_, T>)]
            #![state(Leak<'arena>)]
            token WORD -> &str = Token::Word(word) => { word };
            token OTHER -> T = Token::Other(other) => { other };
            pub(super) second -> (&str, char) = first:chain other:OTHER => { (first.1.unwrap().0, other.into()) };
            chain -> &'arena Node<'arena, '_> = word:WORD rest:chain? => { state.alloc(Node(word, rest)) };
        }

        #[test]
        fn a_rule_may_borrow_what_its_entry_point_does_not_mention() {
            let tokens = [Token::Word("a"), Token::Word("b"), Token::Other(b'!')];
            let tokens = tokens.into_iter().zip(0..).map(|(token, at)| (Ok::<_, u8>(token), at..at + 1));
            let mut arena = Leak(std::marker::PhantomData);
            assert_eq!(parse_second("ab!", tokens, &mut arena).unwrap(), ("b", '!'));
        }
    }
}

mod comparable {
    foresee_tests::both_backends! {
        grammar {
            #![error(std::convert::Infallible)]
            pub(super) one -> u8 = "a" => { 1 };
        }

        #[test]
        fn a_result_can_be_compared_where_its_error_can() {
            assert_eq!(parse_one("a"), Ok(1));
        }
    }
}

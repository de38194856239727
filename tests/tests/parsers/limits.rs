//! Deep and long input, on a stack of 2 MiB.

use foresee::{Error, ErrorKind};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn is_too_deep(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::TooDeep) && error.to_string().ends_with("nested too deeply")
}

foresee_tests::both_backends! {
    grammar {
        #![tree]
        pub nested -> usize = "[" inner:nested? "]" => { inner.unwrap_or(0) + 1 };
        pub right -> usize = "a" rest:right => { rest + 1 } | => { 0 };
        pub sum -> usize = #[left(1)] a:sum "+" b:sum => { a + b } | #[prefix(2)] "-" sum | #[right(3)] sum "^" sum => { 0 } | "a" => { 1 };
        pub chain -> usize = inner:field => { inner + 1 } | "a" => { 0 };
        field -> usize = chain "." "a";
        pub flat -> usize = all:"a" ++ "," => { all.len() };
    }

    #[test]
    fn nesting_past_the_limit_is_an_error() {
        on_small_stack(|| {
            assert_eq!(parse_nested(&("[".repeat(1000) + &"]".repeat(1000))).unwrap(), 1000);
            assert_eq!(parse_right(&"a".repeat(1000)).unwrap(), 1000);
            let deep = "[".repeat(1_000_000);
            assert!(is_too_deep(&parse_nested(&deep).unwrap_err()));
            assert!(is_too_deep(&parse_right(&"a".repeat(1_000_000)).unwrap_err()));
            assert!(is_too_deep(&parse_sum(&"-".repeat(1_000_000)).unwrap_err()));
            assert!(is_too_deep(&parse_sum(&"a^".repeat(1_000_000)).unwrap_err()));
            let (tree, errors) = parse_nested_tree(&deep);
            assert!(matches!(&errors[..], [only] if is_too_deep(only)));
            assert_eq!((tree.tokens().count(), tree.root().kind()), (1_000_000, RuleKind::Nested));
        });
    }

    #[test]
    fn lists_and_left_recursion_have_no_limit() {
        on_small_stack(|| {
            assert_eq!(parse_sum(&("a+".repeat(1_000_000) + "a")).unwrap(), 1_000_001);
            assert_eq!(parse_flat(&("a,".repeat(1_000_000) + "a")).unwrap(), 1_000_001);
            let chain = "a".to_owned() + &".a".repeat(1_000_000);
            assert_eq!(parse_chain(&chain).unwrap(), 1_000_000);
            let (tree, errors) = parse_chain_tree(&chain[..200_001]);
            assert!(errors.is_empty() && tree.to_string().len() < 100_000_000);
        });
    }
}

/// A grammar of its own, since each value of a table parser takes the room of the largest.
mod heavy {
    use super::{is_too_deep, on_small_stack};

    foresee_tests::both_backends! {
        grammar {
            pub heavy -> [u8; 4096] = "[" mut inner:heavy "]" => { inner[0] = 1; inner } | "a" => { [0; 4096] };
        }

        #[test]
        fn large_values_do_not_overflow_the_stack() {
            on_small_stack(|| assert!(is_too_deep(&parse_heavy(&"[".repeat(1_000_000)).unwrap_err())));
        }
    }
}

mod moved {
    use super::is_too_deep;

    foresee_tests::both_backends! {
        grammar {
            #![max_depth(4)]
            pub outer = "(" inner* ")";
            inner = outer | "a";
        }

        #[test]
        fn the_limit_counts_open_rules_as_written() {
            assert!(parse_outer("(a(aa)(a))").is_ok());
            let error = parse_outer("((()))").unwrap_err();
            assert!(is_too_deep(&error) && error.column() == 3);
        }
    }
}

mod parses_inside_parses {
    use super::on_small_stack;

    foresee::grammar! {
        #![max_depth(1000000)]
        pub nested -> usize =
            | "[" inner:nested "]" => { inner + 1 }
            | "a" => { 0 }
            | text:r"<.*>" =>? { Ok(parse_nested(&text[1..text.len() - 1]).map_err(|error| error.message())?) };
    }

    fn wrapped(parses: usize, depth: usize) -> String {
        ("[".repeat(depth) + "<").repeat(parses)
            + "a"
            + &(">".to_owned() + &"]".repeat(depth)).repeat(parses)
    }

    #[test]
    fn share_one_budget_of_stack() {
        on_small_stack(|| {
            assert_eq!(parse_nested(&wrapped(3, 50)).unwrap(), 150);
            for (parses, depth) in [(200, 1200), (20_000, 0)] {
                assert_eq!(
                    parse_nested(&wrapped(parses, depth)).unwrap_err().message(),
                    "nested too deeply"
                );
            }
            assert_eq!(parse_nested(&wrapped(1, 1000)).unwrap(), 1000);
        });
    }
}

mod forks {
    foresee_tests::both_backends! {
        grammar {
            #![tree]
            pub e = #[when(next == "m")] "(" e ")" | "(" e ")" | "1";
        }

        #[test]
        fn ways_that_fork_at_every_token_share_their_work() {
            let text = ")".to_owned() + &"(".repeat(500);
            assert_eq!(parse_e_tree(&text).1[0].span().start, 0);
            assert_eq!(parse_e(&text[1..]).unwrap_err().span().start, 500);
        }
    }
}

//! Generated code keeps clear of the user's names.

mod shadowed {
    #![allow(dead_code, non_upper_case_globals)]

    struct Result;
    struct Vec;
    struct Option;
    struct Box;
    struct Error;
    struct Span;
    struct Input;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    #[derive(Debug, PartialEq)]
    struct Parser(usize);
    const TABLES: usize = 100;

    fn number(text: &str) -> usize {
        text.len()
    }

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip " ";
            pub(super) type -> Parser = p:match input:number? value:token* source:skip => {
                Parser(p + input.unwrap_or(0) + value.len() + source + TABLES)
            };
            match -> usize = stack:"m" lexer:self => { number(stack) + number(lexer) };
            self -> &'input str = "self";
            number -> usize = start:r"[0-9]+" => { number(start) };
            token = "t" | error "!";
            skip -> usize = items:";"+ => { items.len() };
        }

        #[test]
        fn the_users_names_keep_their_meaning() {
            assert_eq!(parse_type("m self 123 t t ;").unwrap(), Parser(111));
            assert_eq!(parse_type_tree("m self;").0.root().kind(), RuleKind::Type);
        }
    }
}

#[test]
fn a_grammar_in_a_function_sees_its_local_types() {
    #[derive(Debug, PartialEq)]
    struct Local(usize);
    {
        foresee::grammar! { pub(self) count -> Local = all:"a"* => { Local(all.len()) }; }
        assert_eq!(parse_count("aa").unwrap(), Local(2));
    }
    {
        foresee::grammar! { #![backend(table)] pub(self) count -> Local = all:"a"* => { Local(all.len()) }; }
        assert_eq!(parse_count("aaa").unwrap(), Local(3));
    }
}

#[test]
fn a_macro_can_write_a_grammar() {
    macro_rules! constant {
        ($name:ident, $ty:ty, $text:literal, $value:expr) => {
            foresee::grammar! { pub $name -> $ty = $text => { $value * 2 }; }
        };
    }
    constant!(four, u8, "four", 1 + 1);
    assert_eq!(parse_four("four").unwrap(), 4);
}

/// tests/compiled tries every name of the output. These are the ways in that it leaves out.
mod indirect {
    #![allow(dead_code)]

    mod lexer {
        pub enum TokenKind {}
    }

    trait Position {
        fn index(&self) -> u16;
    }

    impl Position for u16 {
        fn index(&self) -> u16 {
            self + 100
        }
    }

    struct Parser(u16);

    macro_rules! hidden_type {
        () => {
            Parser
        };
    }

    fn left(n: u16) -> u16 {
        n * 2
    }

    foresee_tests::both_backends! {
        grammar {
            pub(super) all -> hidden_type!() = n:sum => { Parser(n) };
            sum -> u16 = a:sum "+" b:position => { a + left(b) } | position;
            position -> u16 = n:one => { n.index() };
            one -> u16 = "1" => { 1 };
        }

        #[allow(unused_imports)]
        use super::lexer::*;

        #[test]
        fn a_trait_a_glob_and_a_macro_in_a_type_keep_their_meaning() {
            assert_eq!(parse_all("1+1").unwrap().0, 303);
        }
    }
}

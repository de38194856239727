//! A grammar file means the same to the macro and to a build script, in both back ends.

macro_rules! each_path {
    ($file:literal, $descent:literal, $table:literal, $($item:item)*) => {
        foresee_tests::both_backends! { grammar { import $file; } $($item)* }
        mod descent_file {
            #[allow(unused_imports)]
            use super::*;
            foresee::include_grammar!($descent);
            $($item)*
        }
        mod table_file {
            #[allow(unused_imports)]
            use super::*;
            foresee::include_grammar!($table);
            $($item)*
        }
    };
}

mod ordinary {
    use std::ops::Range;

    #[derive(Clone, Copy)]
    pub enum Tok {
        Op(char),
        Number(u8),
    }

    macro_rules! same {
        ($ty:ty) => {
            $ty
        };
    }

    /// A character each; `z` is 35.
    fn tokens(text: &str) -> impl Iterator<Item = (Result<Tok, u8>, Range<usize>)> {
        let token = |c: char| c.to_digit(36).map_or(Tok::Op(c), |n| Tok::Number(n as u8));
        text.char_indices().map(move |(at, c)| (Ok(token(c)), at..at + c.len_utf8()))
    }

    macro_rules! run {
        ($parse:ident, $text:literal) => {
            $parse($text, tokens($text), &mut Vec::new())
        };
    }

    each_path! {
        "grammars/ordinary.foresee", "descent/ordinary", "table/ordinary",

        #[test]
        fn actions_keep_their_spelling() {
            assert_eq!(run!(parse_spelt, "+").unwrap(), "a+b::c<d>");
            assert_eq!(&*run!(parse_lines, "+").unwrap(), "one\n    two // no comment");
            assert!(run!(parse_nothing, "+").is_ok());
        }

        #[test]
        fn any_type_is_taken() {
            assert_eq!(run!(parse_boxed, "+").unwrap()(" a "), "a");
            assert_eq!(run!(parse_array, "1z").unwrap(), [1, 34]);
            assert_eq!(run!(parse_by_macro, "+").unwrap().unwrap(), "12 3");
        }

        #[test]
        fn guards_and_attributes_before_bars_count() {
            assert_eq!(run!(parse_sum, "7−2+3").unwrap(), 8);
            assert_eq!(run!(parse_sum, "7*2").unwrap_err().column(), 2);
            assert_eq!(run!(parse_sum, "1+1+1+1").unwrap_err().column(), 7);
        }
    }

    #[test]
    fn a_file_keeps_comments_and_says_where_each_line_is_from() {
        let code = include_str!(concat!(env!("OUT_DIR"), "/descent/ordinary.rs"));
        for (text, line) in [
            ("/* not io */", 6),
            ("Tok::Op(c) if c == '+'", 10),
            ("n /* as it is */", 12),
            ("stringify!(a+b::c<d>)", 15),
            ("let unused = 0; // A comment, with a } in it.", 18),
            ("/* only this */", 24),
            ("let mut text = String::new();", 28),
            (".map(|()| text)", 28),
            (" + b // Spliced in, with its comment.", 38),
        ] {
            let found =
                code.lines().find(|it| it.contains(text)).unwrap_or_else(|| panic!("{text}"));
            assert!(found.ends_with(&format!(" // grammars/ordinary.foresee:{line}")), "{found}");
            assert!(found.trim().len() < 130, "{found}");
        }
    }
}

mod types {
    #[derive(Debug, PartialEq)]
    pub struct Name<'a>(&'a str);

    each_path! {
        "grammars/types.foresee", "descent/types", "table/types",

        #[test]
        fn values_borrow_the_text_and_the_state_does_not() {
            let mut out = String::new();
            let (word, name, sink, number) = parse_all::<u32>("a b <c> 1", &mut out).unwrap();
            sink(word);
            assert_eq!((word, name, number, &*out), ("a", Name("b"), 1, "b"));
        }
    }
}

mod dialect {
    each_path! {
        "grammars/dialect.foresee", "descent/dialect", "table/dialect",

        #[test]
        fn imported_rules_are_overridden_and_extended() {
            assert_eq!(parse_expr("1 + max 2 3 * -1 + 50").unwrap(), 500);
            let (tree, _) = parse_expr_tree("1 * 2");
            assert_eq!(ast::Expr::cast(tree.root()).unwrap().b().unwrap().node().text(), "2");
        }

        #[test]
        fn what_is_turned_off_is_no_keyword() {
            let words = ["on", "off", "both", "os", "never", "which", "word"];
            assert_eq!(words.map(|word| parse_word(word).unwrap()), [1, 0, 2, 3, 0, 5, 0]);
        }
    }
}

//! Parsers beside a constant, a type and a method for each of their own identifiers.

macro_rules! cases {
    ($($module:ident: $name:literal,)*) => {$(
        mod $module {
            #[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic)]
            mod own {
                include!(concat!(env!("OUT_DIR"), "/own_lexer_", $name, ".rs"));
            }

            #[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic)]
            mod outside {
                include!(concat!(env!("OUT_DIR"), "/outside_lexer_", $name, ".rs"));
            }

            #[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic)]
            mod layers {
                include!(concat!(env!("OUT_DIR"), "/layers_", $name, ".rs"));
            }

            #[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic)]
            mod indented {
                include!(concat!(env!("OUT_DIR"), "/indented_", $name, ".rs"));
            }

            #[test]
            fn actions_over_any_layer_of_the_lexer_get_the_users_values() {
                let parsed = layers::parse_all_partial::<u8>(b"12=345\n<1 2\n!+a\nend?");
                assert_eq!(parsed.unwrap(), (3 + 2 + 100, &b"?"[..]));
                assert_eq!(indented::parse_all("IF a:\n b = -c\n d(x) ^ y").unwrap(), 3);
            }

            #[test]
            fn actions_and_predicates_get_the_users_values() {
                let text = "set 1 + 1; two len; at abc; list 11 << 1, 1 < 22, len 'abc'; [x]!; [[x]]?; #";
                assert_eq!(own::parse_all(text, &mut 0), Ok(2 + 6 + (4 + 1 + 3) + 100 + 200));
                assert_eq!(own::parse_all_recover("x!; +; x?;", &mut 0).0, Some(299));
                assert_eq!(own::parse_all_tree("set 1 + 1; two;", &mut 0).1, []);
            }

            #[test]
            fn token_patterns_get_the_users_values() {
                let text = "4 + 5 --";
                let tokens = text.char_indices().map(|(at, c)| (Ok::<_, u8>(c), at..at + 1));
                assert_eq!(outside::parse_all(text, tokens).unwrap(), 8);
            }
        }
    )*};
}

cases! {
    descent_macro: "descent_macro",
    descent_file: "descent_file",
    table_macro: "table_macro",
    table_file: "table_file",
}

/// The same files with nothing beside them, for clippy to read.
mod plain {
    macro_rules! mine {
        () => {
            crate::sum([])
        };
    }

    macro_rules! files {
        ($($module:ident: $path:literal,)*) => {$(
            mod $module {
                foresee::include_grammar!($path);
            }
        )*};
    }

    files! {
        own_descent: "descent/own_lexer",
        own_table: "table/own_lexer",
        outside_descent: "descent/outside_lexer",
        outside_table: "table/outside_lexer",
        layers_descent: "descent/layers",
        layers_table: "table/layers",
        indented_descent: "descent/indented",
        indented_table: "table/indented",
    }
}

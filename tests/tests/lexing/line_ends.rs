//! `#![line_ends]`.

mod statements {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![line_ends(";" after NAME, ")", "}")]
            #![tree]
            skip r"\s+";
            skip r"//.*|/\*(?s:.)*?\*/";
            token NAME = r"[a-z]+";
            soft "show" as NAME;
            pub file -> Vec<&'input str> = (text<statement> ";")*;
            statement = "{" file "}" | "show" "!" | NAME ++ "+" ("(" ")")?;
        }

        #[test]
        fn a_line_ends_only_after_the_listed_tokens() {
            assert_eq!(parse_file("a +\n b\n\nc() // d\r\n{\ne;}").unwrap(), ["a +\n b", "c()", "{\ne;}"]);
            assert_eq!(parse_file("a /*\n*/ show\nb /**/ + c;\n").unwrap(), ["a", "show", "b /**/ + c"]);
            assert_eq!(parse_file("a\n+ b").unwrap_err().span().range(), 2..3);
        }

        #[test]
        fn the_ending_is_empty_and_follows_its_token() {
            assert_eq!(spelled!(parse_file_tree, "a //\nb"), "Name:a Semi: Name:b Semi:");
            let error = parse_file("{ a }\n").unwrap_err();
            assert_eq!(error.span().range(), 4..5);
        }
    }
}

mod with_contexts {
    foresee_tests::both_backends! {
        grammar {
            #![line_ends(";" after NAME, REGEX)]
            #![contextual]
            skip r"\s+";
            skip r"/\*(?s:.)*?\*/";
            token NAME = r"[a-z]+";
            token REGEX = r"/[^/]+/g?";
            pub file -> Vec<Vec<&'input str>> = ((NAME | REGEX) ++ "/" ";")*;
        }

        #[test]
        fn the_ending_is_part_of_the_place() {
            assert_eq!(parse_file("a / b / c\n/ d /").unwrap(), [&["a", "b", "c"][..], &["/ d /"]]);
            assert_eq!(parse_file("a /*\n*/g").unwrap(), [["a"], ["g"]]);
        }
    }
}

mod with_ties {
    foresee_tests::both_backends! {
        grammar {
            #![line_ends(";" after NAME)]
            #![contextual]
            skip r"\s+";
            token NAME = r"[a-z]+";
            pub file -> Vec<&'input str> = (text<statement> ";")*;
            statement = "print" NAME? | NAME "=" NAME | "@" (~ "print" "!" | NAME);
        }

        #[test]
        fn a_word_ends_a_line_only_where_it_is_a_name() {
            let all = parse_file("print\na\nprint print\nb = print\nprint;").unwrap();
            assert_eq!(all, ["print\na", "print print", "b = print", "print"]);
            assert!(parse_file("print").is_err() && parse_file("@print\n!;@ print").is_ok());
        }
    }
}

//! Modes, soft keywords and adjacent tokens.

mod modes {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip r"\s+";
            token NAME = r"[a-z]+";
            #[push(string)] token OPEN = "\"";
            #[push(main)] token "{";
            #[pop] token "}";
            mode string {
                token TEXT = r#"[^"$]+"#;
                #[push(main)] token HOLE = "${";
                #[pop] token CLOSE = "\"";
            }
            pub value -> String =
                | name:NAME "(" inner:value ")" => { format!("{name}<{inner}>") }
                | name:NAME                     => { name.to_uppercase() }
                | "{" value "}"
                | OPEN parts:part* CLOSE        => { parts.concat() };
            part -> String =
                | text:TEXT => { text.to_owned() }
                | HOLE inner:value "}" => { inner }
                | HOLE error "}" => { "?".to_owned() };
        }

        #[test]
        fn interpolation_nests() {
            assert_eq!(parse_value(r#""a ${ f("b ${ {c} }") } } d""#).unwrap(), "a f<b C> } d");
            assert_eq!(spelled!(parse_value_tree, r#"" ${ x }""#), r#"Open:\" Text:  Hole:${ Name:x RBrace:} Close:\""#);
        }

        #[test]
        fn unbalanced_switches_are_syntax_errors() {
            assert_eq!(parse_value("x } }").unwrap_err().span().range(), 2..3);
            assert_eq!(parse_value("\"a ${ x").unwrap_err().span().range(), 7..7);
        }

        #[test]
        fn recovery_stays_in_the_right_mode() {
            let (value, errors) = parse_value_recover(r#""a ${ ) } b ${c}""#);
            assert_eq!((value.as_deref(), errors.len()), (Some("a ? b C"), 1));
        }
    }
}

mod words {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip r"\s+";
            skip COMMENT = "/**/";
            token NAME = r"\w+";
            soft "show" as NAME;
            pub ty = NAME ("<" ty ">")?;
            pub statement -> String =
                | "show" name:NAME        => { format!("shown {name}") }
                | a:NAME ">" ~ ">" b:NAME => { format!("{a} shifted {b}") }
                | a:NAME ">" b:NAME       => { format!("{a} above {b}") }
                | "$" name:~ NAME         => { format!("variable {name}") };
        }

        #[test]
        fn a_soft_keyword_is_a_name_elsewhere() {
            assert_eq!(parse_statement("show show").unwrap(), "shown show");
            assert_eq!(parse_statement("show > show").unwrap(), "show above show");
            assert_eq!(parse_statement("$show").unwrap(), "variable show");
        }

        #[test]
        fn adjacent_tokens_have_nothing_between_them() {
            assert!(parse_ty("Vec<Vec<u8>>").is_ok() && parse_ty("Vec<Vec<u8> >").is_ok());
            assert_eq!(parse_statement("a>>b").unwrap(), "a shifted b");
            assert_eq!(parse_statement("a > > b").unwrap_err().span().range(), 4..5);
            assert!(parse_statement("a >/**/> b").is_err() && parse_statement("$ x").is_err());
            assert_eq!(spelled!(parse_statement_tree, "a>>b"), "Name:a Gt:> Gt:> Name:b");
        }
    }
}

//! Longest match, invalid text and case.

mod plain {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip r"\s+";
            skip COMMENT = r"/\*([^*]|\*+[^*/])*\*+/";
            token HEX = r"[a-f]+";
            token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
            token NUMBER = r"[0-9]+(\.[0-9]+)?";
            token STRING = r#""([^"\\\n]|\\["n]|\\u[0-9]{4})*""#;
            pub count -> usize =
                all:(HEX | NAME | NUMBER | STRING | "if" | "face" | ".." | "/" | "*")* => { all.len() };
        }

        #[test]
        fn the_longest_match_wins_then_a_literal_then_the_earlier() {
            assert_eq!(spelled!(parse_count_tree, "1..2.5"), "Number:1 DotDot:.. Number:2.5");
            assert_eq!(
                spelled!(parse_count_tree, "if iffy If face fad fade_ 名前"),
                "KwIf:if Name:iffy Name:If KwFace:face Hex:fad Name:fade_ Name:名前"
            );
            assert_eq!(spelled!(parse_count_tree, "/*/*/ /*/"), "Comment:/*/*/ Slash:/ Star:* Slash:/");
        }

        #[test]
        fn only_a_leading_byte_order_mark_is_skipped() {
            assert_eq!(parse_count("\u{FEFF}").unwrap(), 0);
            assert_eq!(spelled!(parse_count_tree, "\u{FEFF}if"), "KwIf:if");
            assert_eq!(parse_count("\u{FEFF}\u{FEFF}").unwrap_err().span().range(), 3..6);
        }

        #[test]
        fn a_broken_string_is_one_mistake_at_its_opening_quote() {
            for (text, broken) in [
                ("x \"open 1\r\n2", "\"open 1\r"),
                ("x \"open", "\"open"),
                (r#"x "a\q\"b" "c""#, r#""a\q\"b""#),
                (r#"x "\u12" "c""#, r#""\u12""#),
            ] {
                let (tree, errors) = parse_count_tree(text);
                let invalid = tree.tokens().filter(|token| token.kind() == TokenKind::Invalid);
                assert_eq!(invalid.map(|token| token.text()).collect::<Vec<_>>(), [broken]);
                assert_eq!((errors.len(), errors[0].span().start), (1, 2), "{text}");
                assert_eq!(parse_count(text).unwrap_err().span().start, 2);
            }
        }

        /// Read afresh from each opener, these would take hours.
        #[test]
        fn openers_that_never_close_are_not_read_again() {
            assert_eq!(parse_count(&"/* ".repeat(150_000)).unwrap(), 300_000);
            let (tree, _) = parse_count_tree("\"\\".repeat(150_000).leak());
            assert_eq!(tree.tokens().count(), 1);
        }
    }
}

mod any_case {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            #![ignore_case]
            skip r" +";
            token NAME = r"\w+";
            token LOWER = r"#[a-z]";
            pub words = (NAME | LOWER | "ask" | "SELECT" | "état" | "@go")*;
        }

        #[test]
        fn literals_match_in_any_case() {
            assert_eq!(spelled!(parse_words_tree, "aSk select Selects"), "KwAsk:aSk KwSelect:select Name:Selects");
            let kinds = |text| Vec::from_iter(parse_words_tree(text).0.tokens().map(|it| it.kind()));
            assert_eq!(kinds("ÉTAT@GO"), kinds("état@go"));
            assert_ne!(kinds("état"), [TokenKind::Name]);
            assert_eq!(kinds("as\u{212A}"), [TokenKind::Name]);
            assert!(parse_words("#a").is_ok() && parse_words("#A").is_err());
        }
    }
}

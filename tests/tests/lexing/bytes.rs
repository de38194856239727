//! `#![bytes]`.

mod frames {
    fn counted(opening: &[u8], rest: &[u8]) -> Result<usize, &'static str> {
        Some(usize::from(opening[1])).filter(|&it| it <= rest.len()).ok_or("the frame is cut off")
    }

    foresee_tests::both_backends! {
        grammar {
            #![bytes]
            #![ignore_case]
            #![views(ast)]
            skip b"\x00";
            fragment HIGH = br"[\x80-\xFF]";
            fragment MARK = b"\xFE";
            #[finish(counted)]
            token FRAME = br"(?s)\x01.";
            token QUOTED = br"'[^']*'";
            token RUN = br"#(?&HIGH)*";
            token GREEK = r"(?u:\p{Greek})+(?&MARK)?";
            pub all -> Vec<&'input [u8]> = item*;
            item -> &'input [u8] =
                | FRAME | QUOTED | RUN | GREEK | "é" | "go" | b"\xFF\xFE"
                | #[when(next == b"?")] r"[?!]"
                | "<" error ">" => { b"error" };
        }

        #[test]
        fn every_byte_is_ordinary_input() {
            for byte in 0..=u8::MAX {
                let (framed, quoted, run) = ([1, 1, byte], [b'\'', byte, b'\''], [b'#', byte]);
                assert_eq!(parse_all(&framed).unwrap(), [framed]);
                assert_eq!(parse_all(&quoted).ok(), (byte != b'\'').then(|| vec![&quoted[..]]));
                assert_eq!(parse_all(&run).is_ok_and(|all| all == [run]), byte >= 0x80, "{byte}");
            }
            assert_eq!(parse_all(b"#").unwrap(), [b"#"]);
            assert!(parse_all(b"'\xFF").is_err());
        }

        #[test]
        fn text_is_its_utf8() {
            let all = parse_all(b"\xC3\xA9\0GO\xFF\xFE\xCE\xB1\xFE?").unwrap();
            assert_eq!(all, [&b"\xC3\xA9"[..], b"GO", b"\xFF\xFE", b"\xCE\xB1\xFE", b"?"]);
            assert!(parse_all("É".as_bytes()).is_err() && parse_all(b"!").is_err());
            assert!(parse_all("\u{FEFF}go".as_bytes()).is_err());
        }

        #[test]
        fn errors_show_bytes_and_count_them() {
            let text = b"'\xC3\xA9\xE9'\xFD";
            let error = parse_all(text).unwrap_err();
            assert_eq!((error.column(), error.span().range()), (6, 5..6));
            assert!(error.expected().contains(&r"`\xFF\xFE`"));
            let report = error.report_bytes("in", text).to_string();
            assert!(report.ends_with("1 | 'é\\xE9'\\xFD\n  |        ^^^^"), "{report}");
            assert!(error.to_string().ends_with(r"found the invalid token `\xFD`"));
            assert_eq!(parse_all(b"\x01\x09").unwrap_err().to_string(), "1:1: the frame is cut off");
        }

        #[test]
        fn trees_and_recovery_keep_every_byte() {
            let text = b"#\xFF<\xFD\x80>\0go";
            let (value, errors) = parse_all_recover(text);
            assert_eq!((value.unwrap(), errors.len()), (vec![&b"#\xFF"[..], b"error", b"go"], 1));
            let (tree, _) = parse_all_tree(text);
            assert_eq!(tree.tokens().flat_map(|it| it.text().to_vec()).collect::<Vec<_>>(), text);
            assert!(tree.to_string().contains(r##"Run 0..2 b"#\xff""##));
            let first = ast::All::cast(tree.root()).unwrap().item().next().unwrap();
            assert_eq!(first.node().text(), b"#\xFF");
        }
    }
}

mod layers {
    foresee_tests::both_backends! {
        grammar {
            #![bytes]
            #![indentation]
            #![lookahead(any)]
            token WORD = br"[a-z\x80-\xFF]+";
            pub block -> usize = lines:line* => { lines.iter().sum() };
            line -> usize =
                | nested NEWLINE                               => { 1 }
                | other ":" NEWLINE INDENT inner:block DEDENT  => { 10 * inner };
            nested = WORD | "(" nested ")";
            other = WORD | "(" other ")";
        }

        #[test]
        fn indentation_and_searches_work_over_bytes() {
            assert_eq!(parse_block(b"((\xFF)):\n  \xA0\n  (b)\n\x85").unwrap(), 21);
        }
    }
}

//! NEWLINE, INDENT and DEDENT, however the grammar skips its blanks.

macro_rules! with_skips {
    ($name:ident: $($skips:tt)*) => {
        mod $name {
            use crate::spelled;
            use foresee_tests::Random;

            foresee_tests::both_backends! {
                grammar {
                    #![tree]
                    #![indentation]
                    $($skips)*
                    skip r"\\\r?\n";
                    skip r"<[^>]*>";
                    token NAME = r"[a-z]+";
                    pub file -> String = items:item* => { items.join(" ") };
                    item -> String =
                        | name:NAME NAME* ("(" NAME* ")")? NEWLINE      => { name.to_owned() }
                        | name:NAME ":" NEWLINE INDENT body:file DEDENT => { format!("{name}[{body}]") };
                    pub block -> &'input str = NAME ":" NEWLINE body:text<(INDENT item+ DEDENT)> item* => { body };
                }

                #[test]
                fn blocks_follow_the_lines_that_have_tokens() {
                    let text = "\n  # first\na:\n  b(x\ny\n      z)\n\n# note\n  c: # why\n  \td \\\nx <\n> y\n \ne";
                    for text in [text.to_owned(), text.replace('\n', "\r\n"), format!("\u{FEFF}{text}\n  ")] {
                        assert_eq!(parse_file(&text).unwrap(), "a[b c[d]] e", "{text:?}");
                    }
                    assert_eq!(parse_file("a:\n b:\n  c # end").unwrap(), "a[b[c]]");
                    assert_eq!(parse_file("").unwrap(), "");
                    assert_eq!(parse_file(" \n# only\n").unwrap(), "");
                }

                #[test]
                fn layout_tokens_have_their_places() {
                    assert_eq!(
                        spelled!(parse_file_tree, "a:\r\n b\n\nc"),
                        r"Name:a Colon:: Newline:\r\n Indent: Name:b Newline:\n Dedent: Name:c Newline:"
                    );
                    assert_eq!(parse_block("a:\n\n  b\n  c\n\n# d\nd").unwrap(), "b\n  c\n");
                }

                #[test]
                fn inconsistent_indentation_is_one_error() {
                    let errors = |text| Vec::from_iter(parse_file_tree(text).1.iter().map(ToString::to_string));
                    let no_level = "3:3: this line's indentation matches no enclosing block";
                    assert_eq!(errors("a:\n    b\n  c\n  d\n    e\nf"), [no_level]);
                    assert_eq!(parse_file("a:\n    b\n  c").unwrap_err().to_string(), no_level);
                    assert_eq!(
                        errors("a:\n\tb\n        c\n\td"),
                        ["3:9: this line's indentation mixes tabs and spaces differently from its block"]
                    );
                    assert_eq!(parse_file(" a").unwrap_err().span().range(), 1..1);
                    assert_eq!(parse_file("a(\nb\n").unwrap_err().span().range(), 5..5);
                }

                #[test]
                fn any_text_keeps_its_bytes_and_closes_its_blocks() {
                    let pieces = ["a", ":", "\n", "\n", "\r\n", " ", "  ", "\t", "# c", "\\", "<\n>", "?", "\u{2003}"];
                    let mut random = Random::new(5);
                    for _ in 0..2000 {
                        let text: String = (0..random.below(30)).map(|_| pieces[random.below(pieces.len())]).collect();
                        let tokens = spelled!(parse_file_tree, text.as_str());
                        assert_eq!(tokens.matches("Indent").count(), tokens.matches("Dedent").count(), "{text:?}");
                    }
                }
            }
        }
    };
}

with_skips!(blanks: skip r"[ \t]+"; skip r"#[^\r\n]*";);
with_skips!(white_space_and_comments_at_once: skip r"(\s|#.*)+";);

//! `#![contextual]` and `reserved`.

mod comments {
    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            pub line -> Option<&'input str> = "a" "=" "b" comment?;
            comment -> &'input str = "#" text<r"[^\n]"*>;
        }

        #[test]
        fn a_literal_is_plain_text_elsewhere() {
            assert_eq!(parse_line("a=b# x bad#=").unwrap(), Some(" x bad#="));
            assert_eq!(parse_line("a=a").unwrap_err().to_string(), "1:3: expected `b`, found `a`");
        }
    }
}

mod slashes {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            #![tree]
            skip " ";
            token NAME = r"[a-z]+";
            token REGEX = r"/[^/]+/";
            reserved "if", "goto";
            pub program -> Vec<String> = statement*;
            statement -> String =
                | "if" "(" e ")" inner:statement => { format!("if {inner}") }
                | "print" e ";"
                | "let" "(" NAME ")" ";" => { "let".to_owned() }
                | "(" ")" e ";"
                | text:REGEX ";"         => { text.to_owned() }
                | error ";"              => { "?".to_owned() };
            e -> String =
                | #[left(1)] a:e "/" b:e => { format!("({a} over {b})") }
                | "(" e ")"
                | text:(NAME | REGEX)    => { text.to_owned() };
        }

        #[test]
        fn the_whole_stack_decides() {
            assert_eq!(parse_program("print a / b / c;").unwrap(), ["((a over b) over c)"]);
            assert_eq!(parse_program("if ((a) / b / c) / b /;").unwrap(), ["if / b /"]);
            assert_eq!(
                spelled!(parse_program_tree, "print (a)/ /b/;"),
                "KwPrint:print LParen:( Name:a RParen:) Slash:/ Regex:/b/ Semi:;"
            );
        }

        #[test]
        fn only_a_reserved_word_is_never_a_name() {
            assert_eq!(spelled!(parse_program_tree, "print print;"), "KwPrint:print Name:print Semi:;");
            assert_eq!(parse_program("print iffy; printlet;").unwrap(), ["iffy", "let"]);
            for word in ["if", "goto"] {
                let error = parse_program(&format!("print {word};")).unwrap_err().to_string();
                assert!(error.starts_with("1:7: ") && error.ends_with(&format!("found `{word}`")), "{error}");
            }
        }

        #[test]
        fn an_error_names_what_is_there() {
            let error = parse_program("let(/a b/);").unwrap_err();
            assert_eq!(error.to_string(), "1:5: expected NAME, found `/a b/`");
        }

        #[test]
        fn places_are_told_apart_again_after_an_error() {
            let text = "print a b; print (a) / b / c; if (a) /b/; print let;";
            let (value, errors) = parse_program_recover(text);
            assert_eq!(value.unwrap(), ["?", "((a over b) over c)", "if /b/", "let"]);
            assert_eq!((errors.len(), parse_program_tree(text).1.len()), (1, 1));
            assert!(spelled!(parse_program_tree, text).ends_with("KwPrint:print Name:let Semi:;"));
        }
    }
}

mod ties {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            #![tree]
            skip r" +";
            token INT = r"[0-9]+";
            token KEY = r"[a-z0-9]+";
            token TEXT = r"[^']+";
            pub item -> String =
                | key:KEY "=" value:INT => { format!("{key} is {value}") }
                | count:INT "*"         => { format!("{count} times") }
                | "$" key:~ KEY         => { format!("variable {key}") }
                | "'" text:TEXT "'"     => { text.to_owned() };
        }

        #[test]
        fn later_tokens_choose_among_those_that_tie() {
            assert_eq!(parse_item("12=12").unwrap(), "12 is 12");
            assert_eq!(parse_item("12 *").unwrap(), "12 times");
            assert_eq!(spelled!(parse_item_tree, "12=12"), "Key:12 Eq:= Int:12");
            assert_eq!(parse_item("12").unwrap_err().expected(), ["`=`", "`*`"]);
        }

        #[test]
        fn a_tie_can_be_adjacent() {
            assert_eq!(spelled!(parse_item_tree, "$1"), "Dollar:$ Key:1");
            assert_eq!(parse_item("$ 1").unwrap_err().span().range(), 2..3);
        }

        #[test]
        fn a_token_wins_a_tie_with_skipped_text() {
            assert_eq!(parse_item(" ' ' ").unwrap(), " ");
        }

        #[test]
        fn free_text_is_the_last_name_for_an_error() {
            assert_eq!(parse_item("a = b c d").unwrap_err().to_string(), "1:5: expected INT, found `b`");
        }
    }
}

mod ranks {
    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            skip " ";
            token INT = r"[0-9]+";
            token WORD = r"[a-z0-9]+";
            token HEX = r"0x[0-9]+";
            pub kinds -> Vec<char> = kind*;
            kind -> char =
                | WORD "!"?  => { 'w' }
                | INT        => { 'i' }
                | HEX        => { 'h' }
                | "true"     => { 't' }
                | "$" ~ WORD => { 'v' }
                | "$" ~ "0"  => { 'z' };
        }

        #[test]
        fn of_two_readings_that_parse_the_usual_winner_or_the_narrower_comes_first() {
            let kinds = parse_kinds("a 12 true 12! true! $0 $1 0x1 0x1!").unwrap();
            assert_eq!(String::from_iter(kinds), "witwwzvhw");
        }
    }
}

mod views {
    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            #![views(ast)]
            token INT = r"[0-9]+";
            token KEY = r"[a-z0-9]+";
            pub pair = left:KEY "=" INT ("," more:INT){2} ("." last:KEY){0,1};
        }

        #[test]
        fn a_tie_is_found_as_what_it_was_read_for() {
            let (tree, _) = parse_pair_tree("1=2,3,4.5");
            let pair = ast::Pair::cast(tree.root()).unwrap();
            let all = pair.left().into_iter().chain(pair.int()).chain(pair.more()).chain(pair.last());
            let shown: String = all.map(|it| format!("{:?}{}", it.kind(), it.text())).collect();
            assert_eq!(shown, "Key1Int2Int3Int4Key5");
        }
    }
}

mod layers {
    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            #![indentation]
            skip r" +";
            token NAME = r"[a-z]+";
            #[push(angle)] token "<<";
            mode angle { token INSIDE = r"[^>]+"; #[pop] token ">>"; }
            pub file -> Vec<String> = line*;
            line -> String =
                | "!" "(" NAME ")" "<<" text:INSIDE ">>" NEWLINE  => { text.to_owned() }
                | "(" NAME ")" "<" "<" name:NAME NEWLINE          => { name.to_owned() }
                | "[" group "]" NEWLINE INDENT body:file DEDENT   => { body.join("+") }
                | "?" group "<<" text:INSIDE ">>" NEWLINE         => { text.to_owned() };
            group = "(" NAME ")";
        }

        #[test]
        fn a_token_that_is_read_again_leaves_no_trace() {
            let text = "[(a)]\n  (b)<<c\n  ?(d)<< e>>\n(\nf) << g\n!(h)<<i>>";
            assert_eq!(parse_file(text).unwrap(), ["c+ e", "g", "i"]);
        }
    }
}

mod glued {
    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            skip r"#.*";
            skip " ";
            pub quoted -> Vec<&'input str> = one*;
            one -> &'input str = "'" text:~r"[^']+" ~"'" => { text };
        }

        #[test]
        fn skipped_text_does_not_compete_where_none_can_stand() {
            assert_eq!(parse_quoted("'#a' ' b'#'c'").unwrap(), ["#a", " b"]);
            assert_eq!(parse_quoted("'#a").unwrap_err().span().start, 3);
        }
    }
}

mod unclosed {
    foresee_tests::both_backends! {
        grammar {
            #![contextual]
            #![indentation]
            #![tree]
            skip r"\s+";
            token NAME = r"[a-z]+";
            pub file = item*;
            item = NAME (":" NEWLINE INDENT item+ DEDENT | "=" value NEWLINE | "<" NAME "<" NAME ">" ">" NEWLINE);
            value = NAME (">>" NAME)? | "(" value ** "," ")";
        }

        #[test]
        fn a_bracket_that_is_never_closed_ends_with_its_statement() {
            let (tree, errors) = parse_file_tree("f<g<h>>\na:\n  b = (c, d >> e\n  f = g\ni = j\n");
            assert_eq!(errors.len(), 1, "{errors:?}");
            assert_eq!(tree.tokens().filter(|it| it.kind() == TokenKind::Newline).count(), 5);
        }
    }
}

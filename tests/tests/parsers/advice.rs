//! Diagnostics: the words, the labels and the fix.

use foresee::{Diagnostic, Error};
use foresee_tests::Random;

fn mended(text: &str, diagnostic: &Diagnostic) -> String {
    let (mut text, fix) = (text.to_owned(), diagnostic.fix.as_ref().expect("a fix"));
    text.replace_range(fix.span.range(), &fix.text);
    text
}

const PROGRAM: &str = "\
public class Shape {
    int sides = 3;
    void grow(int by, int limit) {
        while (sides < limit) {
            sides = add(sides, by[0] * 2.5);
            if (done(\"yes\")) {
                return;
            } else {
                log(-sides); /* more */
            }
        }
    }
    void stop() {}
}
";

foresee_tests::both_backends! {
    grammar {
        #![tree]
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token NAME = r"[A-Za-z_]+";
        token NUMBER = r"[0-9]+(\.[0-9]+)?";
        #[name("a string")]
        token STRING = r#""[^"\n]*""#;
        pub file = class_decl*;
        class_decl = "public"? "class" NAME "{" member* "}";
        member = ("int" | "void") NAME (("=" expr)? ";" | "(" param ** "," ")" block);
        param = "int" NAME;
        block = "{" stmt* "}";
        stmt = block | expr ";" | "return" expr? ";" | "while" "(" expr ")" block
            | "if" "(" expr ")" block ("else" block)?;
        expr = sum (("=" | "<" | ">" | "==") sum)?;
        sum = sum ("+" | "-") term | term;
        term = term ("*" | "/") factor | factor;
        factor = ("-" | "!") factor | postfix;
        postfix = atom ("(" argument_list? ")" | "[" expr "]" | "." NAME)*;
        argument_list = expr ++ ",";
        atom = NAME | NUMBER | STRING | "true" | "false" | "null" | "(" expr ")";
    }

    /// A plain parse and a tree say the same.
    fn diagnostic(text: &str) -> Diagnostic {
        let (error, errors) = (parse_file(text).unwrap_err(), parse_file_tree(text).1);
        let diagnostic = error.diagnostic();
        assert_eq!(diagnostic.message, error.message());
        assert_eq!(errors.iter().map(Error::diagnostic).collect::<Vec<_>>(), std::slice::from_ref(&diagnostic), "{text}");
        assert_eq!(errors[0].is_incomplete(), error.is_incomplete());
        diagnostic
    }

    fn in_method(body: &str) -> String {
        format!("class A {{\n  void f() {{\n    {body}\n  }}\n}}\n")
    }

    fn report(text: &str) -> String {
        diagnostic(text).report("A.java", text)
    }

    #[test]
    fn a_bracket_is_no_fix_for_a_text_that_ends_in_a_later_construct() {
        let text = "class A {\n  int a;\nvoid";
        let (plain, errors) = (parse_file(text).unwrap_err(), parse_file_tree(text).1);
        assert_eq!((plain.diagnostic().fix, errors[0].diagnostic().fix), (None, None));
        let text = "class A {\n  void f() {\n    {\n      a;\n    while";
        assert_eq!(parse_file(text).unwrap_err().diagnostic().fix, None);
    }

    #[test]
    fn no_fix_takes_away_a_broken_string() {
        let text = in_method("f(a) \"not closed\n    ; g(b); g(c);");
        let plain = parse_file(&text).unwrap_err().diagnostic();
        assert_eq!(plain, parse_file_tree(&text).1[0].diagnostic());
        assert_eq!(plain.fix, None);
    }

    #[test]
    fn a_stray_comma_is_found_where_no_small_edit_gets_far() {
        let text = "class A { void f(int a, , int ? ? class class";
        let plain = parse_file(text).unwrap_err().diagnostic();
        assert_eq!(plain, parse_file_tree(text).1[0].diagnostic());
        assert_eq!(plain.help.unwrap(), "remove `,`");
    }

    #[test]
    fn the_token_that_repairs_the_text_is_named_with_its_bracket() {
        assert_eq!(report(&in_method("foo(1, bar(2);")), "\
error: expected `)` or `,` after this argument, found `;`
 --> A.java:3:18
  |
3 |     foo(1, bar(2);
  |        -         ^ help: insert `)`
  |        |
  |        this `(` is never closed");
    }

    #[test]
    fn a_missing_semicolon_is_shown_on_its_own_line() {
        let text = "class A {\n  int x = 1\n  int y;\n}";
        assert_eq!(parse_file(text).unwrap_err().line(), 3);
        assert_eq!(report(text), "\
error: expected `;` after this expression, found `int`
 --> A.java:2:12
  |
2 |   int x = 1
  |            ^ help: insert `;`
3 |   int y;
  |   --- unexpected token");
    }

    #[test]
    fn a_construct_stands_for_the_tokens_that_start_it() {
        for (body, message) in [
            ("x = ;", "expected an expression, found `;`"),
            ("x = 1 * ;", "expected an expression, found `;`"),
            ("f(1, );", "expected an expression, found `)`"),
            ("f(); == g();", "expected a statement or `}`, found `==`"),
            ("1 ?;", "expected `;` or an operator, found the invalid token `?`"),
        ] {
            assert_eq!(diagnostic(&in_method(body)).message, message);
        }
        assert_eq!(diagnostic(&in_method("x = ;")).fix, None);
        let text = in_method("f(1,);");
        assert_eq!(mended(&text, &diagnostic(&text)), in_method("f(1);"));
    }

    #[test]
    fn keywords_are_known_when_misspelt_or_used_as_names() {
        for (text, meant) in [("pubilc class A {}".into(), "public"), (in_method("whle (a) { b(); }"), "while")] {
            let diagnostic = diagnostic(&text);
            assert_eq!(diagnostic.help, Some(format!("did you mean `{meant}`?")));
            assert!(parse_file(&mended(&text, &diagnostic)).is_ok());
        }
        let help = diagnostic("class A { int class; }").help;
        assert_eq!(help.unwrap(), "`class` is a keyword, and cannot be used as a name");
    }

    #[test]
    fn a_sign_that_stands_for_another_is_replaced() {
        for (body, typed, right) in [
            ("f(a; b);", ";", "f(a, b);"),
            ("if (a === b) {}", "===", "if (a == b) {}"),
            ("a = 1,\n    return;", ",", "a = 1;\n    return;"),
        ] {
            let (text, right) = (in_method(body), in_method(right));
            let diagnostic = diagnostic(&text);
            assert_eq!((&text[diagnostic.span.range()], mended(&text, &diagnostic)), (typed, right));
        }
    }

    #[test]
    fn a_brace_closes_where_the_indentation_says() {
        let text = "class A {\r\n  void f() {\r\n    if (a) {\r\n      b();\r\n    c();\r\n  }\r\n  void g() {}\r\n}";
        let diagnostic = diagnostic(text);
        assert_eq!(mended(text, &diagnostic), text.replace("b();", "b();\r\n    }"));
        assert_eq!(diagnostic.labels[0].0.start, text.find("a) {").unwrap() + 3);
    }

    #[test]
    fn an_unterminated_token_is_one_error_from_its_opening() {
        let text = "class A { int a = b /* c \n d ) }";
        let found = diagnostic(text);
        assert_eq!(found.message, "unterminated token: `/* c ` starts a comment and does not finish it");
        assert_eq!(found.span.start, text.find('/').unwrap());
        let found = diagnostic("class A { int a = \"b\n; }");
        assert_eq!(found.labels[0].1, "a string starts here, and is never closed");
    }

    #[test]
    fn each_dropped_sign_is_put_back_on_its_line() {
        let (mut broken, mut on_its_line) = (0, 0);
        for (at, sign) in PROGRAM.match_indices([';', ',', ')', ']', '}']) {
            let text = [&PROGRAM[..at], &PROGRAM[at + 1..]].concat();
            let diagnostic = diagnostic(&text);
            assert!(parse_file(&mended(&text, &diagnostic)).is_ok(), "{text}");
            let fix = diagnostic.fix.unwrap();
            let between = &text[fix.span.start.min(at)..fix.span.start.max(at)];
            (broken, on_its_line) = (broken + 1, on_its_line + usize::from(fix.text == sign && !between.contains('\n')));
        }
        assert_eq!((broken, on_its_line), (20, 20));
    }

    #[test]
    fn a_slip_that_is_made_on_every_line_is_an_error_on_each() {
        let text = in_method(&"a = b(c, 1)\n".repeat(700));
        let mut fixed = text.clone();
        let errors = parse_file_tree(&text).1;
        errors.iter().rev().for_each(|error| fixed = mended(&fixed, &error.diagnostic()));
        assert_eq!((errors.len(), fixed), (700, text.replace("1)", "1);")));
    }

    #[test]
    fn every_start_of_a_valid_text_is_valid_or_incomplete() {
        let ends = (0..PROGRAM.len()).filter_map(|end| Some((end, parse_file(&PROGRAM[..end]).err()?)));
        assert!(ends.inspect(|(end, error)| assert!(error.is_incomplete(), "{}", &PROGRAM[..*end])).count() > 250);
        for text in ["class A }", "class A { 1", "class A { \"a", "class A { int a = \"b\n", "class A {} x"] {
            assert!(!parse_file(text).unwrap_err().is_incomplete(), "{text}");
        }
    }

    #[test]
    fn a_fix_far_into_a_long_text_has_the_right_place() {
        let text = in_method(&("a;".repeat(34_000) + "\n    f(1;"));
        let diagnostic = parse_file(&text).unwrap_err().diagnostic();
        assert_eq!(mended(&text, &diagnostic), text.replace("1;", "1);"));
    }

    #[test]
    fn any_broken_text_gives_diagnostics_that_fit_it() {
        let (words, mut random) = (Vec::from_iter(PROGRAM.split_inclusive([' ', '(', ')'])), Random::new(1));
        let mut fixes = 0;
        for _ in 0..150 {
            let mut words = words.clone();
            for _ in 0..3 {
                let at = random.below(words.len());
                words[at] = ["", "é", "\u{202E}", "\"", "}", words[random.below(words.len())]][random.below(6)];
            }
            let text = words.concat();
            for diagnostic in parse_file_tree(&text).1.iter().map(Error::diagnostic) {
                let spans = diagnostic.labels.iter().map(|it| it.0).chain(diagnostic.fix.as_ref().map(|it| it.span));
                assert!(spans.chain([diagnostic.span]).all(|span| text.get(span.range()).is_some()), "{text}");
                assert!(!diagnostic.report("", &text).contains('\u{202E}'));
                assert!(diagnostic.report("", "é").starts_with("error: "));
                fixes += usize::from(diagnostic.fix.is_some());
            }
        }
        assert!(fixes > 150, "{fixes}");
    }
}

mod annotated {
    foresee_tests::both_backends! {
        grammar {
            skip " ";
            #[name("a comment")]
            skip r"/\*[^*]*\*/";
            token N = r"[a-z]+";
            pub stmt =
                | "let" N #[help("a variable needs a value")] "=" value #[help("`let` ends with `;`")] ";"
                | "show" value #[help("`show` ends with `;`")] ";"
                | "go" (call | N "!")
                | error "?";
            #[name("a value")]
            value = N | "[" value* "]";
            #[name("a call")]
            call = N "(" ")";
        }

        #[test]
        fn a_named_rule_is_said_in_place_of_its_tokens_and_only_where_it_can_start() {
            let message = |text| parse_stmt(text).unwrap_err().message();
            assert_eq!(message("show ;"), "expected a value, found `;`");
            assert_eq!(message("show [ !"), "expected a value or `]`, found `!`");
            assert_eq!(message("go ;"), "expected a call, found `;`");
            assert_eq!(message("let ;"), "expected N, found `;`");
            assert_eq!(parse_stmt("show ;").unwrap_err().expected(), ["N", "`[`"]);
            assert_eq!(message("show /* a"), "unterminated token: `/* a` starts a comment and does not finish it");
        }

        #[test]
        fn a_help_belongs_to_its_own_element() {
            let help = |text: &str| {
                let diagnostic = parse_stmt(text).unwrap_err().diagnostic();
                assert_eq!(parse_stmt_recover(text).1[0].diagnostic(), diagnostic);
                diagnostic.help
            };
            let long = format!("[{}]", "a ".repeat(300));
            assert_eq!(help("let a;").unwrap(), "a variable needs a value");
            assert_eq!(help(&format!("let a = {long}")).unwrap(), "`let` ends with `;`");
            assert_eq!(help(&format!("show {long}")).unwrap(), "`show` ends with `;`");
            assert_eq!(help("show ;"), None);
        }
    }
}

mod statements {
    foresee_tests::both_backends! {
        grammar {
            skip r"\s+";
            token N = r"[a-z]+";
            pub program = stmt*;
            stmt =
                | "print" sum ";"
                | "select" N ++ "," #[help("name a table")] "from" N "."
                | "drop" N #[help("say what to drop")] "!" N ";"
                | "let" (N "=" N) ++ "," ";"
                | "show" N N? "from" N ";"
                | "do" stmt* "end";
            sum = N ++ "+";
        }

        fn diagnostic(text: &str) -> foresee::Diagnostic {
            parse_program(text).unwrap_err().diagnostic()
        }

        #[test]
        fn only_a_bracket_is_never_closed() {
            for text in ["print a $", "print a", "print a +", "select a"] {
                assert_eq!(diagnostic(text).labels, [], "{text}");
            }
            for text in ["do print a;", "do select a,"] {
                assert_eq!(diagnostic(text).labels, [((0..2).into(), "this `do` is never closed".into())], "{text}");
            }
        }

        #[test]
        fn a_slip_in_the_next_statement_does_not_hide_a_missing_semicolon() {
            for text in ["print a\nprint b +;", "print a\nprint b"] {
                assert_eq!(crate::advice::mended(text, &diagnostic(text)), text.replace("a\n", "a;\n"));
            }
        }

        #[test]
        fn a_slip_before_the_error_is_underlined_itself() {
            for (text, slip, help) in [
                ("let a = b,\nprint c;", ",", "replace `,` with `;`"),
                ("show a form t;", "form", "did you mean `from`?"),
                ("show a form t", "form", "did you mean `from`?"),
            ] {
                let found = diagnostic(text);
                assert_eq!((&text[found.span.range()], found.help.as_deref()), (slip, Some(help)));
            }
        }

        #[test]
        fn no_fix_takes_away_a_part_of_a_word() {
            assert_eq!(diagnostic("print a$;").help.unwrap(), "remove `$`");
            assert_eq!(diagnostic("print Port;").fix, None);
        }

        #[test]
        fn a_help_and_a_fix_point_the_same_way() {
            for (text, help, fix) in [
                ("select a form t.", "did you mean `from`?", Some("from")),
                ("select a b from t.", "insert `,`", Some(",")),
                ("select a t.", "name a table", Some(" from")),
                ("drop a;", "say what to drop", None),
            ] {
                let found = diagnostic(text);
                assert_eq!((found.help.as_deref(), found.fix.as_ref().map(|it| &*it.text)), (Some(help), fix), "{text}");
            }
        }
    }
}

mod layout {
    foresee_tests::both_backends! {
        grammar {
            #![tree]
            #![indentation]
            skip " ";
            token N = r"[a-z]+";
            pub lines = line*;
            line = "if" call ":" NEWLINE INDENT line+ DEDENT | call NEWLINE;
            call = N ("(" call ** "," ")")?;
        }

        #[test]
        fn a_bracket_that_hides_all_later_layout_is_one_error() {
            for (text, right) in [("a(b\nif c:\n  d\n", "a(b)\nif c:\n  d\n"), ("if a(b:\n  c\nd\n", "if a(b):\n  c\nd\n")] {
                let (error, errors) = (parse_lines(text).unwrap_err(), parse_lines_tree(text).1);
                assert_eq!(crate::advice::mended(text, &error.diagnostic()), right);
                assert_eq!((errors.len(), errors[0].span(), errors[0].diagnostic()), (1, error.span(), error.diagnostic()));
            }
        }

        #[test]
        fn a_block_that_has_not_begun_is_incomplete() {
            let is_incomplete = |text| parse_lines(text).unwrap_err().is_incomplete();
            assert_eq!(["if a:", "if a:\n", "if a:\n  if b:\n\n", "a(b,\n", "if a\n"].map(is_incomplete), [true, true, true, true, false]);
        }
    }
}

mod line_ends {
    foresee_tests::both_backends! {
        grammar {
            #![line_ends(";" after N, "]")]
            skip r"\s+";
            token N = r"[a-z]+";
            pub file = (N "=" "[" (N ("," N)* ","?)? "]" ";")*;
        }

        #[test]
        fn a_comma_is_missing_at_the_end_of_a_line() {
            for (text, right) in [("a = [b\nc]", "a = [b,\nc]"), ("a = [\nb\n]", "a = [\nb,\n]"), ("a = [b\nc\nd]", "a = [b,\nc\nd]"), ("a = [b\nc = []", "a = [b]\nc = []")] {
                assert_eq!(crate::advice::mended(text, &parse_file(text).unwrap_err().diagnostic()), right);
            }
        }
    }
}

mod predicates {
    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip " ";
            token N = r"[a-z]+";
            pub s = #[when(next != "b")] "b" "(" ")" | N;
        }

        #[test]
        fn the_first_error_of_a_tree_is_that_of_a_plain_parse() {
            let plain = parse_s("a b ( )").unwrap_err().to_string();
            assert!(plain.starts_with("1:3: "));
            assert_eq!(parse_s_tree("a b ( )").1[0].to_string(), plain);
        }
    }
}

mod members {
    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip r"\s+";
            token N = r"[a-z]+";
            pub file = stmt*;
            stmt = "class" N "{" (N "(" ")" block)* "}" | block | N ("." N | "(" ")")* ";";
            block = "{" stmt* "}";
        }

        #[test]
        fn a_few_stray_tokens_are_one_error() {
            let text = format!("class a {{\n  a.m() {{}}\n{}}}\n", "  m() {}\n".repeat(29));
            assert_eq!(parse_file_tree(&text).1.len(), 1);
        }
    }
}

mod loops {
    foresee_tests::both_backends! {
        grammar {
            #![ordered]
            #![characters]
            pub file = batch* ("\u{feff}" | "\u{202e}");
            batch = "x"+;
        }

        #[test]
        fn a_loop_in_a_loop_is_read_to_its_error_whose_tokens_are_escaped() {
            let error = parse_file(&"x".repeat(20_000)).unwrap_err();
            assert_eq!(error.message(), r"expected `\u{feff}`, `\u{202e}` or `x`, found end of input");
        }
    }
}

#[rustfmt::skip]
mod patterns {
    foresee_tests::both_backends! {
        grammar {
            pub word = r"(?x) a
b";
        }

        #[test]
        fn a_control_character_in_a_pattern_is_escaped() {
            assert_eq!(parse_word("").unwrap_err().expected(), [r#"r"(?x) a\nb""#]);
        }
    }
}

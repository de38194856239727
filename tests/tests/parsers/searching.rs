//! Decisions that no fixed lookahead settles, and `&x`, `!x`, `EOF`, `ANY` and lazy suffixes.

use crate::bracketed;
use foresee::ErrorKind;
use foresee_tests::both_backends;
use std::cell::RefCell;

mod unbounded {
    use super::*;

    both_backends! {
        grammar {
            #![lookahead(any)]
            #![tree]
            #![state(Vec<&'input str>)]
            skip " ";
            token N = r"[a-z]+";

            pub cond -> String = a:value "=" b:value => { format!("{a}={b}") } | "(" it:cond ")" => { format!("[{it}]") };
            value -> String = name:N => { state.push(name); name.to_owned() } | "(" it:value ")" => { format!("<{it}>") };

            pub decl -> usize = all:a* "class" => { all.len() } | all:b* "int" => { 100 + all.len() };
            a = "public" | "abstract";
            b = "public" | "volatile";

            pub e -> String =
                | "(" names:N ** "," ")" "=>" body:e => { format!("fn{names:?} {body}") }
                | "(" items:e ** "," ")"             => { format!("({})", items.join(" ")) }
                | name:N                             => { name.to_owned() };

            pub list -> bool = ("1" ",")* => { true } | "1" ("," "1")* => { false };

            pub stmt -> bool = x "[" x "]" "=" x => { true } | x => { false };
            x = #[left(1)] x "+" x | #[postfix(2)] x "[" x "]" | N;

            pub p -> u8 = #[prefer] "int" named => { 1 } | "int" unnamed => { 2 };
            named = "*" named | "(" named ")" | N;
            unnamed = "*" unnamed? | "(" unnamed ")" | "(" N ")";

            pub sql -> String =
                | #[left(2)] a:sql "between" b:sql "and" c:sql => { format!("({a} in {b}..{c})") }
                | #[prefer] #[left(1)] a:sql "and" b:sql       => { format!("({a} & {b})") }
                | name:N                                       => { name.to_owned() };
        }

        #[test]
        fn a_choice_may_depend_on_a_token_at_any_distance() {
            let state = &mut Vec::new();
            assert_eq!(parse_cond("(((((((a))))) = b))", state).unwrap(), "[[<<<<<a>>>>>=b]]");
            assert_eq!(*state, ["a", "b"], "each action runs once");
            let modifiers = "public ".repeat(9);
            let texts = ["class", "int"].map(|word| format!("{modifiers}{word}"));
            assert_eq!(texts.each_ref().map(|text| parse_decl(text, &mut Vec::new()).unwrap()), [9, 109]);
            assert_eq!(parse_e("((a, b, c, d) => (a, b, c, d))", state).unwrap(), r#"(fn["a", "b", "c", "d"] (a b c d))"#);
            assert_eq!(["1,1,1,1,", "1,1,1,1"].map(|text| parse_list(text, state).unwrap()), [true, false]);
            assert_eq!(["a+b[c][d[e]] = f", "a+b[c][d[e]]"].map(|text| parse_stmt(text, state).unwrap()), [true, false]);
        }

        #[test]
        fn a_preference_loses_no_sentence() {
            let state = &mut Vec::new();
            assert_eq!(["int *****", "int *****(a)"].map(|text| parse_p(text, state).unwrap()), [2, 1]);
            assert_eq!(parse_sql("a between b and c", state).unwrap(), "(a in b..c)");
            assert_eq!(parse_sql("a between b and c and d", state).unwrap(), "(a in (b & c)..d)");
        }

        #[test]
        fn an_error_is_exact_however_far_the_search_went() {
            let message = |text| parse_cond(text, &mut Vec::new()).unwrap_err().to_string();
            assert_eq!(message("(((((((a)))) b"), "1:14: expected `=` or `)`, found `b`");
            assert_eq!(message("((((((("), "1:8: expected N or `(`, found end of input");
        }

        #[test]
        fn a_slip_inside_a_search_is_mended_before_the_choice() {
            let (tree, errors) = parse_e_tree("(a, b, c d, e) => f", &mut Vec::new());
            assert_eq!(errors.len(), 1);
            assert_eq!(bracketed!(tree.root()), "E(( a , b , c d , e ) => E(f))");
        }

        #[test]
        fn a_search_keeps_to_the_depth_limit() {
            let text = "(".repeat(1_000_000);
            assert!(matches!(parse_cond(&text, &mut Vec::new()).unwrap_err().kind(), ErrorKind::TooDeep));
        }
    }
}

mod ordered {
    use super::*;

    both_backends! {
        grammar {
            #![ordered]
            #![tree]
            skip " ";

            pub not_peg = ("a" | "a" "b") "c";
            pub split -> (usize, usize) = a:"a"* b:"a"* "a" => { (a.len(), b.len()) };
            pub lazy_split -> (usize, usize) = a:"a"+? b:"a"* "a" => { (a.len(), b.len()) };
            pub second -> u8 = pair<("x" | "a")> => { 1 } | #[prefer] pair<("x" | "y")> => { 2 } | "y" "y" "y"* => { 3 };
            pair<T> = T T;
            pub s = "if" s | "if" s "else" s | "x";
            pub e = #[nonassoc(1)] e "==" e | #[left(2)] e "+" e | "fn" e | "x";
            pub soup = soup soup soup | soup soup | "a";
            pub either = soup "b" | soup "c";
        }

        #[test]
        fn the_first_parse_wins() {
            assert!(parse_not_peg("a b c").is_ok());
            assert_eq!((parse_split("aaaa").unwrap(), parse_lazy_split("aaaa").unwrap()), ((3, 0), (1, 2)));
            assert_eq!(["xa", "xx", "yy", "yyy"].map(|text| parse_second(text).unwrap()), [1, 2, 2, 3]);
            assert_eq!(bracketed!(parse_s_tree("if if x else x").0.root()), "S(if S(if S(x) else S(x)))");
        }

        #[test]
        fn a_search_never_regroups_against_precedence() {
            assert_eq!(parse_e("x == x + x == x").unwrap_err().column(), 12);
            assert_eq!(bracketed!(parse_e_tree("fn x + x").0.root()), "E(fn E(E(x) + E(x)))");
        }

        #[test]
        fn work_past_the_limit_is_an_error() {
            assert!(parse_either("aaaaaaaaaaaac").is_ok());
            let error = parse_either(&"a".repeat(100_000)).unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::TooAmbiguous | ErrorKind::TooDeep), "{error}");
        }
    }
}

mod predicates {
    use super::*;

    #[derive(Default)]
    pub struct Types<'a> {
        names: Vec<&'a str>,
        asked: RefCell<Vec<String>>,
    }

    impl Types<'_> {
        fn has(&self, name: &str) -> bool {
            self.asked.borrow_mut().push(name.to_owned());
            self.names.contains(&name)
        }
    }

    both_backends! {
        grammar {
            #![ordered]
            #![state(Types<'input>)]
            skip " ";
            token N = r"[a-z]+";

            pub(super) items -> String = all:item* => { all.concat() };
            item -> String =
                | "type" name:N ";"               => { state.names.push(name); "T".to_owned() }
                | N "*" N ";"                     => { "m".to_owned() }
                | ty "*"? N ";"                   => { "d".to_owned() }
                | "fn" head ";"                   => { "p".to_owned() }
                | "fn" head body:block            => { format!("f{body}") }
                | "if" then:block                 => { format!("i{then}") }
                | "if" a:block "else" b:block     => { format!("i{a}e{b}") };
            head = "(" head ")" | "(" "(" head ")" "," ")" | "[" "]";
            block -> String = "{" inner:items "}" => { format!("({inner})") };
            ty = #[when(state.has(next))] N;
        }

        #[test]
        fn an_alternative_whose_predicate_holds_comes_first() {
            assert_eq!(parse_items("a * b; type a; a * b; a b;", &mut Types::default()).unwrap(), "mTdd");
        }

        #[test]
        fn a_search_stops_as_soon_as_the_choice_is_known() {
            let mut types = Types::default();
            assert_eq!(parse_items("fn ((((([]))))) { type a; a * b; }", &mut types).unwrap(), "f(Td)");
            let mut direct = Types::default();
            parse_items("type a; a * b;", &mut direct).unwrap();
            assert_eq!(types.asked, direct.asked);
        }

        #[test]
        fn state_that_is_not_there_yet_loses_no_sentence() {
            let parsed = parse_items("if { type a; a b; } else { a * b; }", &mut Types::default());
            assert_eq!(parsed.unwrap(), "i(Td)e(d)");
            assert_eq!(parse_items("if { a b; } else { }", &mut Types::default()).unwrap_err().column(), 8);
        }
    }
}

mod without_a_setting {
    use super::*;

    both_backends! {
        grammar {
            #![tree]
            skip " ";
            token N = r"[a-z]+";
            soft "match" as N;

            pub s -> bool = "match" e ":" => { true } | e => { false };
            e = N | "(" e ++ "," ")" | e "(" e ++ "," ")";

            pub comment -> Vec<&'input str> = "<" (!("-" ">") ANY)* "-" ">";
            pub lines -> Vec<usize> = line*;
            line -> usize = words:N+ (";" | EOF) => { words.len() };
            pub lazy -> (Option<&'input str>, Option<&'input str>) = "-"?? "-"?;
            pub shift -> bool = "<" #[prefer(always)] more:"-"? ("-" | "=") ">" => { more.is_some() };
            pub stmt -> bool = &(e "=") e "=" e => { true } | !"(" e ("=" "=")? => { false };
            pub not_a_call = !(e "(" e ")" "-") ANY*;
        }

        #[test]
        fn a_soft_keyword_loses_no_sentence() {
            assert_eq!(["match(a, b)", "match(a, b):", "match"].map(|text| parse_s(text).unwrap()), [false, true, false]);
        }

        #[test]
        fn a_short_test_is_part_of_the_lookahead() {
            assert_eq!(parse_comment("< a - ( match - >").unwrap(), ["a", "-", "(", "match"]);
            assert_eq!(parse_comment("< - > - >").unwrap_err().to_string(), "1:7: expected end of input, found `-`");
            assert_eq!(parse_lines("a b; c").unwrap(), [2, 1]);
            assert_eq!(parse_lines("a (").unwrap_err().to_string(), "1:3: expected N, `;` or end of input, found `(`");
        }

        #[test]
        fn a_long_test_is_searched() {
            assert_eq!(["f(a, b)(c) = d", "f(a, b)(c)", "f(a) = ="].map(|text| parse_stmt(text).unwrap()), [true, false, false]);
            assert_eq!(parse_stmt("(a)").unwrap_err().column(), 4);
            assert!(parse_not_a_call("f(a)(b) > -").is_ok());
            assert_eq!(parse_not_a_call("f(a)(b) - >").unwrap_err().column(), 9);
            let (tree, errors) = parse_not_a_call_tree("f(a)(b) - >");
            assert_eq!((tree.root().text(), errors.len(), errors[0].column()), ("f(a)(b) - >", 1, 9));
        }

        #[test]
        fn a_lazy_suffix_stops_first_and_a_firm_preference_never_looks_on() {
            assert_eq!(parse_lazy("-").unwrap(), (None, Some("-")));
            assert_eq!(parse_lazy("--").unwrap(), (Some("-"), Some("-")));
            assert!(parse_shift("<-->").unwrap());
            assert_eq!(parse_shift("<->").unwrap_err().to_string(), "1:3: expected `-` or `=`, found `>`");
        }
    }
}

mod readings {
    use super::*;

    both_backends! {
        grammar {
            #![ordered]
            #![tree]
            #![lookahead(2)]
            skip " ";
            token N = r"[a-z]+";
            soft "k" as N;

            pub all -> String = items:item* => { items.into_iter().collect() };
            item -> char = a => { 'a' } | b => { 'b' } | "(" a ")" => { 'A' } | "(" b ")" => { 'B' };
            a = N+ ";";
            b = N+ "k" ";";
        }

        #[test]
        fn a_keyword_comes_before_a_name_at_any_distance() {
            for names in [1, 2, 3, 300] {
                let names = "x ".repeat(names);
                let text = format!("{names} k; {names} k x; ({names} k k;) k; ({names};) {names} k;");
                assert_eq!(parse_all(&text).unwrap(), "baBaAb");
                let tree = bracketed!(parse_all_tree(&text).0.root());
                assert_eq!(tree.replace(|it| !"AB".contains(it), ""), "ABABAAB");
            }
        }
    }
}

mod own_names {
    foresee::grammar! {
        token EOF = "$";
        pub text = ANY EOF;
        ANY = "any";
    }

    #[test]
    fn a_built_in_name_gives_way_to_the_users() {
        assert!(
            parse_text("any$").is_ok() && parse_text("any").is_err() && parse_text("$$").is_err()
        );
    }
}

//! Grammars that are not LL as written keep their values and trees.

use crate::bracketed;

mod statements {
    use super::bracketed;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip " ";
            token NAME = r"[a-z]";

            pub statement -> String =
                | targets:var ++ "," "=" value:expr => { format!("set {} to {value}", targets.join(" and ")) }
                | call:call                         => { format!("do {call}") }
                | "if" test:NAME then:statement #[prefer] other:("else" statement)? => { format!("if {test} [{then}] [{}]", other.unwrap_or_default()) };
            var -> String = name:NAME => { name.to_owned() } | owner:prefix "." name:NAME => { format!("({owner}.{name})") };
            call -> String = callee:prefix "(" ")" => { format!("{callee}()") };
            prefix -> String = var | call;

            pub expr -> String = target:place "=" value:expr => { format!("({target} := {value})") } | sum;
            place -> String = name:NAME => { name.to_uppercase() } | owner:primary "[" at:expr "]" => { format!("{owner}<{at}>") };
            sum -> String =
                | #[left(1)]   a:sum "+" b:sum => { format!("({a} + {b})") }
                | #[prefix(2)] "-" a:sum       => { format!("-{a}") }
                | primary;
            primary -> String =
                | name:NAME                     => { name.to_owned() }
                | owner:primary "[" at:expr "]" => { format!("{owner}[{at}]") }
                | "(" expr ")";

            pub lists -> usize = all:NAME* ";" => { all.len() } | NAME* "!" => { 0 };
        }

        #[test]
        fn an_assignment_and_a_call_share_a_left_recursive_chain() {
            assert_eq!(parse_statement("a.b().c, d = e").unwrap(), "set ((a.b)().c) and d to e");
            assert_eq!(parse_statement("a.b().c()").unwrap(), "do ((a.b)().c)()");
            assert_eq!(parse_statement("a() = b").unwrap_err().to_string(), "1:5: expected `.`, `(` or end of input, found `=`");
            assert_eq!(bracketed!(parse_statement_tree("a.b()").0.root()), "Statement(Call(Prefix(Var(Prefix(Var(a)) . b)) ( )))");
        }

        #[test]
        fn a_target_may_look_like_an_operand() {
            assert_eq!(parse_expr("a[b][c = d] = e = f[g] + -h").unwrap(), "(a[b]<(C := d)> := (E := (f[g] + -h)))");
            assert_eq!(parse_expr("a + b = c").unwrap_err().column(), 7);
        }

        #[test]
        fn else_goes_to_the_nearest_if() {
            assert_eq!(parse_statement("if a if b c() else d()").unwrap(), "if a [if b [do c()] [do d()]] []");
        }

        #[test]
        fn a_list_is_shared_with_its_twin_that_builds_nothing() {
            assert_eq!((parse_lists("a b c d e f g;").unwrap(), parse_lists("a b c d e f g!").unwrap()), (7, 0));
        }
    }
}

foresee_tests::both_backends! {
    grammar {
        #![tree]
        #![lookahead(2)]
        pub s -> Option<&'input str> = "a" inner "a" "a" | "b" inner "b" "a";
        inner -> Option<&'input str> = "b"?;
    }

    #[test]
    fn lookahead_is_full_and_not_only_strong() {
        assert_eq!(["aaa", "abaa", "bba", "bbba"].map(|text| parse_s(text).unwrap()), [None, Some("b"), None, Some("b")]);
        assert_eq!(parse_s("bb").unwrap_err().expected(), ["`a`", "`b`"]);
        assert_eq!(bracketed!(parse_s_tree("bba").0.root()), "S(b Inner() b a)");
    }
}

mod equal_lists {
    foresee_tests::both_backends! {
        grammar {
            #![lookahead(1)]
            skip " ";
            pub class = field* method*;
            field = "pub"* "var";
            method = "pub"* "fn";

            pub counts -> (Vec<usize>, Vec<usize>) = count<"var">* count<"fn">*;
            count<x> -> usize = all:"mut"* x => { all.len() };
        }

        #[test]
        fn equal_lists_of_different_rules_are_factored() {
            assert!(parse_class("pub pub var var pub pub pub fn fn").is_ok());
            assert_eq!(parse_class("fn pub var").unwrap_err().column(), 8);
            assert_eq!(parse_counts("mut mut var var mut fn").unwrap(), (vec![2, 0], vec![1]));
        }
    }
}

mod unused_twin {
    use std::cell::Cell;

    thread_local!(static ALIVE: Cell<(usize, usize)> = const { Cell::new((0, 0)) });

    /// Counts how many there are, and how many there have been at once.
    pub struct Item;

    impl Item {
        fn new() -> Self {
            let (now, most) = ALIVE.get();
            ALIVE.set((now + 1, most.max(now + 1)));
            Self
        }
    }

    impl Drop for Item {
        fn drop(&mut self) {
            let (now, most) = ALIVE.get();
            ALIVE.set((now - 1, most));
        }
    }

    foresee_tests::both_backends! {
        grammar {
            pub check = item*;
            pub collect -> Vec<Item> = item*;
            item -> Item = "x" => { Item::new() };
        }

        #[test]
        fn a_list_is_not_built_for_the_sake_of_another_entry_point() {
            ALIVE.set((0, 0));
            parse_check("xxxx").unwrap();
            assert_eq!(ALIVE.get(), (0, 1));
            assert_eq!(parse_collect("xxxx").unwrap().len(), 4);
        }
    }
}

mod copied_entry {
    foresee_tests::both_backends! {
        grammar {
            pub s = "c" s "c" | "a" list "b" | "x" list;
            list = list "b" | "a";
        }

        #[test]
        fn an_entry_point_that_is_split_by_context_keeps_the_end_of_input() {
            assert!(["aab", "aabb", "caabc", "cxabc"].into_iter().all(|text| parse_s(text).is_ok()));
        }
    }
}

mod ordered_factoring {
    foresee_tests::both_backends! {
        grammar {
            #![ordered]
            #![state(String)]
            skip " ";
            pub list -> u32 =
                | a:test "," b:list => { state.push(','); a + b }
                | a:test => { state.push('.'); a };
            test -> u32 =
                | a:product "?" b:test => { state.push('?'); if a == 0 { b } else { a } }
                | a:product => { state.push('t'); a }
                | "fn" test "*"* "2"* ":" b:test => { b };
            product -> u32 =
                | a:product "*" b:atom => { state.push('*'); a * b }
                | atom;
            atom -> u32 = "2" => { state.push('2'); 2 } | "(" a:list ")" => { a };
        }

        #[test]
        fn factoring_beside_a_search_keeps_values_and_the_order_of_actions() {
            let mut actions = String::new();
            assert_eq!(parse_list("2 * (2, 2) ? 2, fn 2 * 2 : 2", &mut actions).unwrap(), 10);
            assert_eq!(actions, "22t2t.,*2t?22*t2t.,");
        }
    }
}

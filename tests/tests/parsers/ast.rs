//! `#![ast]`: the shapes of the types, their values, visitors, and how deep a value may be.

mod expressions {
    use foresee::ErrorKind;

    foresee_tests::both_backends! {
        grammar {
            #![ast(ast)]
            #![max_depth(128)]
            skip " ";
            token NAME = r"[a-z]+";
            pub expr =
                | #[node(Binary)] #[left(1)] left:expr "+" right:expr
                | #[node(Binary)] #[left(2)] left:expr "*" right:expr
                | #[node(Call)] NAME "(" args:expr ** "," ")"
                | #[node(Number)] value:number
                | #[node(Many)] "[" many "]"
                | "(" expr ")"
                | "null";
            number -> u32 = digits:r"[0-9]+" =>? { Ok(digits.parse()?) };
            many -> Vec<ast::Expr<'_>> = all:expr* => { all.into_iter().rev().collect() };
        }

        use ast::Expr;

        #[test]
        fn fields_and_spans_are_those_of_the_text() {
            let Expr::Binary(add) = parse_expr("f(1, 2) + 3 * null").unwrap() else { panic!() };
            let (Expr::Call(call), Expr::Binary(product)) = (&add.left, &add.right) else { panic!() };
            assert_eq!((call.name, call.args.len(), call.span.range()), ("f", 2, 0..7));
            assert_eq!((add.op, product.op, add.right.span().range()), ("+", "*", 10..18));
            assert!(matches!(&product.left, Expr::Number(number) if number.value == 3));
            assert_eq!(product.right, Expr::Null((14..18).into()));
        }

        #[test]
        fn visitors_reach_every_node_also_through_a_typed_rule() {
            struct Double;
            impl ast::VisitMut for Double {
                fn visit_number_mut(&mut self, number: &mut ast::Number) {
                    number.value *= 2;
                }
            }
            struct Collect<'ast>(Vec<&'ast str>, Vec<u32>);
            impl<'ast> ast::Visit<'ast> for Collect<'ast> {
                fn visit_call(&mut self, call: &'ast ast::Call<'ast>) {
                    self.0.push(call.name);
                    ast::walk_call(self, call);
                }
                fn visit_number(&mut self, number: &'ast ast::Number) {
                    self.1.push(number.value);
                }
            }
            let mut expr = parse_expr("f(1, (g(2))) + [3 4]").unwrap();
            ast::VisitMut::visit_expr_mut(&mut Double, &mut expr);
            let mut seen = Collect(Vec::new(), Vec::new());
            ast::Visit::visit_expr(&mut seen, &expr);
            assert_eq!((seen.0, seen.1), (vec!["f", "g"], vec![2, 4, 8, 6]));
        }

        #[test]
        fn the_deepest_value_of_each_shape_fits_a_small_stack() {
            /// Stops at the first leaf, which is the deepest. Printing all with `{:#?}` takes cubic time.
            struct ToFirstLeaf;
            impl std::fmt::Write for ToFirstLeaf {
                fn write_str(&mut self, text: &str) -> std::fmt::Result {
                    if text == "Number" { Err(std::fmt::Error) } else { Ok(()) }
                }
            }
            let shapes: [fn(usize) -> String; 3] = [
                |n| "1".to_owned() + &"+1".repeat(n),
                |n| "f(".repeat(n) + "1" + &")".repeat(n),
                // No chain is long, but each starts on the last.
                |n| "(".repeat(n) + "1" + &("+1".repeat(10) + ")").repeat(n),
            ];
            for shape in shapes {
                let most = (0..).take_while(|&n| parse_expr(&shape(n)).is_ok()).count() - 1;
                let error = parse_expr(&shape(most + 1)).unwrap_err();
                assert!(matches!(error.kind(), ErrorKind::TooDeep) && most > 5, "{error}");
                let text = shape(most);
                let deepest = parse_expr(&text).unwrap();
                let check = move || {
                    assert!(deepest.clone() == deepest && format!("{deepest:?}").len() > most);
                    assert!(std::fmt::write(&mut ToFirstLeaf, format_args!("{deepest:#?}")).is_err());
                };
                // The default has 2 MiB for 2,048 levels.
                let thread = std::thread::Builder::new().stack_size(128 << 10);
                std::thread::scope(|scope| thread.spawn_scoped(scope, check).unwrap().join().unwrap());
            }
            assert!(parse_expr(&shapes[0](128)).is_ok() && parse_expr(&shapes[0](129)).is_err());
            assert!(parse_expr(&format!("f({}1)", "1+1,".repeat(5000))).is_ok());
            assert!(parse_expr(&shapes[0](100_000)).is_err());
        }
    }
}

mod arrays {
    foresee_tests::both_backends! {
        grammar {
            #![ast(ast)]
            token NAME = r"[a-z]";
            pub sum = #[left(1)] sum "+" sum | NAME;
        }

        #[test]
        fn the_deepest_value_with_operands_in_an_array_can_be_cloned() {
            let mut texts = (1..=21).rev().map(|hundreds| "a+".repeat(100 * hundreds) + "a");
            let text = texts.find(|it| parse_sum(it).is_ok()).unwrap();
            let deepest = parse_sum(&text).unwrap();
            let check = move || assert!(deepest.clone() == deepest);
            let thread = std::thread::Builder::new().stack_size(2 << 20);
            std::thread::scope(|scope| thread.spawn_scoped(scope, check).unwrap().join().unwrap());
        }
    }
}

mod shapes {
    /// It has the name of a generated type.
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Pair(usize);

    foresee_tests::both_backends! {
        grammar {
            #![ast(tree, owned, derive(Eq, std::hash::Hash, Clone))]
            #![views(views)]
            skip " ";
            token NAME = r"[a-z]+";
            token INT = r"[0-9]+";

            pub option = "pub"? "(" (NAME ("," NAME)*)? ")" ("as" alias:NAME)? op:("+" | "-") span:INT;
            pub sum = INT ++ ("+" | "-") ("[" "]")*;
            pub map = "{" (key:NAME "=" value:INT?)* ";" pairs:(NAME ":" INT)* "}" (a:INT "," b:NAME)?;
            pub choice = (x:NAME | "#" y:INT) (pair | INT | "!")* "if" pair ("else" pair)?;
            pub pair = NAME "." NAME length;
            length -> Pair = "<" all:NAME* ">" => { Pair(all.len()) };
            pub lists = list<INT> "&" words:list<NAME> text<(NAME unit)> spanned<NAME>;
            list<T> = "[" T ** "," "]";
            unit -> () = INT;
            pub nest = "(" nest? ")";
            pub statement = NAME ";" | error ";";
        }

        fn texts(all: &[String]) -> String {
            all.join(" ")
        }

        #[test]
        fn nothing_is_lost_but_skipped_text() {
            let tree::Option { r#pub, name, alias, op, span_, span } =
                parse_option(" pub (a, b) as c - 1 ").unwrap();
            assert_eq!((r#pub, texts(&name), alias), (true, "a b".into(), Some("c".into())));
            assert_eq!((&*op, &*span_, span.range()), ("-", "1", 1..20));
            let bare = parse_option("() + 2").unwrap();
            assert_eq!((bare.r#pub, bare.name.len(), bare.alias), (false, 0, None));
            let sum = parse_sum("1 + 2 - 3 [] []").unwrap();
            assert_eq!((texts(&sum.int), texts(&sum.op)), ("1 2 3".into(), "+ -".into()));
            assert_eq!(sum.bracket_count, 2);
        }

        #[test]
        fn labels_in_groups_are_fields_and_other_groups_are_types() {
            let map = parse_map("{ a = 1 b = ; c : 2 } 3, d").unwrap();
            assert_eq!((texts(&map.key), map.value), ("a b".into(), vec![Some("1".into()), None]));
            let [tree::MapPairs { name, int, span }] = &map.pairs[..] else { panic!() };
            assert_eq!((&**name, &**int, span.range()), ("c", "2", 14..19));
            assert_eq!((map.a, map.b), (Some("3".into()), Some("d".into())));
            assert_eq!(parse_map("{;}").unwrap().a, None);

            let choice = parse_choice("# 1 ! a.b<> 2 if c.d<e f> else g.h<>").unwrap();
            assert_eq!((choice.x, choice.y), (None, Some("1".into())));
            use tree::ChoiceItem::{Bang, Int, Pair as Two};
            assert!(matches!(choice.item[..], [Bang(_), Two(_), Int(_)]));
            assert_eq!((texts(&choice.pair.name), choice.pair.length), ("c d".into(), Pair(2)));
            assert_eq!(choice.else_pair.unwrap().name, ["g", "h"]);
        }

        #[test]
        fn templates_captures_and_recursion() {
            let lists = parse_lists("[1, 2] & [a] b 3 c").unwrap();
            let (tree::ListInt { int, .. }, tree::ListName { name, .. }) = (lists.list, lists.words);
            assert_eq!((texts(&int), texts(&name), &*lists.text), ("1 2".into(), "a".into(), "b 3"));
            assert_eq!(lists.name, ("c".into(), (17..18).into()));
            let inner: Box<tree::Nest> = parse_nest("(())").unwrap().nest.unwrap();
            assert_eq!(std::collections::HashSet::from([inner.clone(), inner]).len(), 1);
        }

        #[test]
        fn recovery_and_views_work_beside_it() {
            let (Some(tree::Statement::Error(broken)), errors) = parse_statement_recover("1 2;") else { panic!() };
            assert_eq!((broken.error.range(), broken.span.range(), errors.len()), (0..3, 0..4, 1));
            let (syntax, _) = parse_sum_tree("1 + 2");
            assert_eq!(views::Sum::cast(syntax.root()).unwrap().int().count(), 2);
        }
    }
}

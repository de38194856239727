//! What tools are built on: owned trees, visitors of views, and completion. Trees and completion are the
//! same code in both back ends, and random_grammars.rs checks them against brute force.

mod blocks {
    foresee_tests::both_backends! {
        grammar {
            #![views(ast)]
            #![indentation]
            skip " ";
            skip r"#.*";
            token NAME = r"[a-z]+";
            token STRING = r"'[^'\n]*'";
            soft "from" as NAME;

            #[complete] pub file = statement*;
            statement =
                | #[node(If)] "if" expr ":" NEWLINE INDENT statement+ DEDENT
                | #[node(Let)] "let" NAME "=" expr ("from" NAME)? NEWLINE;
            expr =
                | #[node(Add)] #[left(1)] expr "+" expr
                | #[node(Times)] #[left(2)] expr "*" expr
                | #[node(Path)] NAME (~"." NAME)*
                | #[node(Text)] STRING
                | brackets;
            #[inline] brackets = "(" expr ")";
        }

        /// The word, the tokens and the rules at the `|`.
        fn at_bar(text: &str) -> [String; 3] {
            let (offset, text) = (text.find('|').unwrap(), text.replace('|', ""));
            let found = complete_file(&text, offset);
            assert_eq!(found, complete_file(&text[..offset], usize::MAX));
            let name = |it: &TokenKind| it.literal().map_or(format!("{it:?}"), str::to_owned);
            let mut tokens: Vec<_> = found.tokens.iter().map(name).collect();
            tokens.sort();
            [text[found.span.range()].to_owned(), tokens.join(" "), format!("{:?}", found.rules)]
        }

        #[test]
        fn completion_gives_the_word_and_what_can_start_it() {
            assert_eq!(at_bar("|"), ["", "if let", "[File, Statement, If, Let]"]);
            assert_eq!(at_bar("let a = b\nle|t )"), ["le", "if let", "[Statement, If, Let]"]);
            assert_eq!(at_bar("if a:\n  |"), ["", "if let", "[Statement, If, Let]"]);
            let operand = "( Name String";
            assert_eq!(at_bar("let a = b + c|"), ["c", operand, "[Expr, Brackets, Times, Path, Text]"]);
            assert_eq!(at_bar("let a = b * 'c d|"), ["'c d", operand, "[Expr, Brackets, Path, Text]"]);
            assert_eq!(at_bar("let a = b fr|")[..2], ["fr", "* + Newline from"]);
            assert_eq!(at_bar("let a = b # let |")[1..], ["", "[]"]);
            assert_eq!(complete_file("é", 1).span.range(), 0..0);
        }

        #[test]
        fn errors_before_the_cursor_are_repaired() {
            let lines = "let a = b\n".repeat(200);
            for broken in ["", "let = b\n", "let a b c ? )\n", "if a\n  let b = c\n"] {
                for text in [format!("{broken}let a |"), format!("{lines}{broken}{lines}let a |")] {
                    assert_eq!(at_bar(&text)[1], "=", "{broken}");
                }
            }
            assert_eq!(at_bar("let a b + |")[1], "( Name String");
        }

        #[test]
        fn an_owned_tree_outlives_its_text() {
            fn keep<T: Send + Sync + Clone + Eq + 'static>(value: T) -> T {
                value
            }
            let text = String::from("let a = b + c\n");
            let (tree, _) = parse_file_tree(&text);
            let (id, outline) = (tree.node_at(10).id(), tree.to_string());
            let owned = keep(tree.into_owned());
            drop(text);
            assert!(owned == owned.clone() && owned != parse_file_tree("").0.into_owned());
            assert_eq!(owned.to_string(), outline);
            let count = |tree: &foresee::OwnedTree<_, _>| ast::Add::cast(tree.node(id)).unwrap().expr().count();
            let copy = owned.clone();
            std::thread::scope(|scope| {
                let threads = [(); 2].map(|()| scope.spawn(|| count(&copy)));
                assert_eq!(threads.map(|it| it.join().unwrap()), [2, 2]);
            });
        }

        #[test]
        fn a_tree_of_any_depth_can_be_walked() {
            let text = format!("let a = b{}\n", "+b".repeat(20_000));
            let (tree, _) = parse_file_tree(&text);
            let nodes: std::collections::HashSet<_> = tree.root().descendants().collect();
            assert_eq!((nodes.len(), tree.node_at(8).ancestors().count()), (40_003, 20_003));
            assert_eq!(tree.root().walk().count(), 2 * (nodes.len() + tree.tokens().count()));
        }

        #[test]
        fn the_visitor_of_views_calls_the_rule_and_then_its_alternative() {
            struct Log(Vec<String>);
            impl<'tree, 'input> ast::Visit<'tree, 'input> for Log {
                fn visit_statement(&mut self, view: ast::Statement<'tree, 'input>) {
                    self.0.push("statement".into());
                    ast::walk_statement(self, view);
                }
                fn visit_path(&mut self, view: ast::Path<'tree, 'input>) {
                    self.0.push(view.node().text().into());
                }
                fn visit_token(&mut self, token: ast::SyntaxToken<'tree, 'input>) {
                    self.0.extend(token.kind().literal().map(str::to_owned));
                }
            }
            let ((tree, _), mut log) = (parse_file_tree("if (a.b):\n let c = d *\n"), Log(Vec::new()));
            ast::Visit::visit_node(&mut log, tree.root());
            assert_eq!(log.0.join(" "), "statement if ( a.b ) : statement let = d *");
        }
    }
}

mod characters {
    foresee::grammar! {
        #![characters]
        #[complete] pub call = ("get" | "go") digit*;
        digit = r"[0-9]";
    }

    #[test]
    fn no_character_is_half_typed() {
        for (text, count, rules) in
            [("g", 2, &[][..]), ("ge", 1, &[]), ("go12", 1, &[RuleKind::Digit])]
        {
            let found = complete_call(text, text.len());
            assert_eq!(found.span.range(), text.len()..text.len());
            assert_eq!((found.tokens.len(), &found.rules[..]), (count, rules), "{text}");
        }
    }
}

mod words {
    foresee::grammar! {
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        skip r"\{[^}]*\}";
        token NAME = r"[a-z]+";
        #[complete] pub file = ("@import" NAME (("/" | "*") NAME)* ";")*;
    }

    #[test]
    fn nothing_can_start_in_a_block_comment() {
        for open in ["/*", "/* b", "/* b\n c ", "{", "{ b", "{ b\n c "] {
            let text = format!("@import a {open}");
            assert!(complete_file(&text, text.len()).tokens.is_empty(), "{text}");
        }
        for closed in ["/* b */", "{ b } ", "/ b ", "/"] {
            let text = format!("@import a {closed}");
            assert!(!complete_file(&text, text.len()).tokens.is_empty(), "{text}");
        }
    }

    #[test]
    fn a_word_starts_with_the_first_character_of_its_token() {
        for text in ["@", "@i", "@import"] {
            assert_eq!(complete_file(text, text.len()).span.range(), 0..text.len());
        }
        assert_eq!(complete_file("?", 1).span.range(), 1..1);
    }
}

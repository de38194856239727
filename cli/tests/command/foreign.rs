//! ANTLR and ABNF files. Each tree here that comes from a `.g4` is the one that ANTLR 4.13.2 gives.

use crate::call::{foresee, read_scratch, scratch};
use serde_json::Value;

fn outline(node: &Value) -> String {
    let Some(rule) = node["rule"].as_str() else {
        return node["text"].as_str().unwrap().to_owned();
    };
    let children =
        node["children"].as_array().unwrap().iter().map(|it| format!(" {}", outline(it)));
    // The names that `convert` changes.
    let rule = rule.replace('-', "_").replace('\'', "_prime");
    format!("({}{})", rule.trim_end_matches('_'), children.collect::<String>())
}

/// Asserts the tree of each text, or "error", from the file and from what `convert` makes of it.
#[track_caller]
pub fn parses(name: &str, grammar: &str, cases: &[(&str, &str)]) {
    let (path, converted) = (scratch(name, grammar), scratch(&format!("{name}.foresee"), ""));
    foresee(&format!("convert {path} -o {converted}")).text();
    for path in [&path, &converted] {
        for (text, wanted) in cases {
            let answer =
                foresee(&format!("parse {path} {} --json", scratch(&format!("{name}.in"), text)));
            let json: Value = serde_json::from_str(&answer.stdout).expect(&answer.stderr);
            assert_eq!(answer.status, i32::from(json["errors"] != Value::Array(Vec::new())));
            let found =
                if answer.status == 0 { outline(&json["tree"]) } else { "error".to_owned() };
            assert_eq!(found, *wanted, "{text:?}\n{}{}", answer.stderr, read_scratch(path));
        }
    }
}

#[test]
fn left_recursion_has_antlrs_precedence() {
    parses(
        "Levels.g4",
        "grammar Levels; s : e EOF ;
         e : e '<' N '>' | <assoc=right> e '^' e | '-' e | e '!' | e '<' e | e '>' e | '~' e | N ;
         N : [0-9] ;",
        &[
            ("1^2^3", "(s (e (e 1) ^ (e (e 2) ^ (e 3))))"),
            ("-1^2!", "(s (e (e - (e (e 1) ^ (e 2))) !))"),
            ("1<~2<3", "(s (e (e 1) < (e ~ (e (e 2) < (e 3)))))"),
            ("1<2>", "(s (e (e 1) < 2 >))"),
            ("1<2>3<4", "(s (e (e (e 1) < (e 2)) > (e (e 3) < (e 4))))"),
        ],
    );
}

#[test]
fn parentheses_keep_an_operand_from_being_one() {
    parses(
        "Whole.g4",
        "grammar Whole; s : e EOF ; e : e '*' (e) | e '/' e () | e '+' e | N ; N : [0-9] ;",
        &[
            ("1+2*3+4", "(s (e (e 1) + (e (e 2) * (e (e 3) + (e 4)))))"),
            ("1/2+3", "(s (e (e 1) / (e (e 2) + (e 3))))"),
        ],
    );
}

#[test]
fn wildcards_and_lazy_loops_are_over_tokens() {
    parses(
        "Wild.g4",
        "grammar Wild; s : (block | error)* EOF ; block : '{' .*? '}' ; error : ~('{' | ANY)+ ;
         ANY : '?' ; W : [a-z] ;",
        &[("{a?}b}{}", "(s (block { a ? }) (error b }) (block { }))"), ("a?", "error")],
    );
}

#[test]
fn the_earlier_lexer_rule_wins_and_a_literal_of_the_parser_before_all() {
    parses(
        "Ties.g4",
        "grammar Ties; s : (a | b | c)* EOF ; a : NAME ; b : IF | NONE | SPACE ; c : 'do' ;
         NAME : [a-z]* ; IF : 'if' ; SPACE : ' ' -> skip ;",
        &[("if do done", "(s (a if) (c do) (a done))")],
    );
}

#[test]
fn case_is_ignored_where_the_grammar_says() {
    parses(
        "Cases.g4",
        "grammar Cases; options { caseInsensitive = true; } s : (k | NAME | TAG)* EOF ; k : 'ask' ;
         NAME : [a-z]+ ; TAG options { caseInsensitive = false; } : '#' 'x' ; S : ' ' -> skip ;",
        &[("aSK Asks #x", "(s (k aSK) Asks #x)"), ("#X", "error"), ("as\u{212A}", "error")],
    );
    parses(
        "Letters.g4",
        "grammar Letters; s : (k | NAME)* EOF ; k : IF | GO ; IF : I F ; GO : 'go' ; DO : [dD] [oO] ;
         NAME : [a-zA-Z]+ ; fragment I : 'i' | 'I' ; fragment F : [Ff] ; S : ' ' -> skip ;",
        &[("iF go Go", "(s (k iF) (k go) Go)"), ("dO", "error")],
    );
}

#[test]
fn lexer_rules_nest_and_see_the_end() {
    parses(
        "Nest.g4",
        r"grammar Nest; s : .* EOF ; C : '/*' (C | .)*? '*/' ; L : '#' ~'\n'* ('\n' | EOF) ;
          R : '<' I '>' ; fragment I : '=' I '=' | '[' .*? ']' ; OTHER : [/*\p{Greek}\u{1F600}] ;",
        &[
            ("/*/**/*/*/", "(s /*/**/*/ * /)"),
            ("/*/**/", "(s /*/**/)"),
            ("/*λ😀#a\n#", "(s / * λ 😀 #a\n #)"),
            ("<==[]=>]==>", "(s <==[]=>]==>)"),
            ("<=[]>", "error"),
        ],
    );
}

#[test]
fn unicode_classes_have_antlrs_names() {
    parses(
        "Classes.g4",
        r"grammar Classes; s : (a | b | .)* EOF ; a : A ; b : B ; A : [\p{InThai}\p{Blk=Latin_1_Sup}] ;
          B : [\p{Inherited}\p{Script=Han}\p{General_Category=Other_Letter}] ; C : [\P{Block=Basic_Latin}] ;",
        &[("ก×漢\u{301}λ", "(s (a ก) (a ×) (b 漢) (b \u{301}) λ)"), ("x", "error")],
    );
}

#[test]
fn the_entry_points_are_the_rules_that_read_a_whole_text() {
    let entries = |rules: &str| {
        let path = scratch("Entries.g4", format!("grammar Entries; {rules}"));
        let text = foresee(&format!("convert {path}")).text();
        let names = text.lines().filter_map(|line| line.strip_prefix("pub ")?.split(' ').next());
        names.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(entries("t : 'a' ; s : t EOF ; u : s | t t EOF ;"), "s u");
    assert_eq!(entries("s : ('a' eol)+ end ; eol : ';' | EOF ; end : EOF ;"), "s");
}

#[test]
fn a_lazy_loop_in_a_token_that_may_be_empty_never_runs() {
    parses(
        "Idle.g4",
        "grammar Idle; s : (t | OTHER)* EOF ; t : T ; T : 'c'? .*? ; OTHER : . ;",
        &[("acb", "(s a (t c) b)")],
    );
}

#[test]
fn a_rule_whose_recursion_has_no_end_never_matches() {
    let grammar = "grammar Endless; s : (a | 'x' 'y' | NO_TEXT)* EOF ; a : 'x' b ; b : 'y' a+ ; NO_TEXT : 'n' ;";
    parses(
        "Endless.g4",
        grammar,
        &[("xyxy", "(s x y x y)"), ("xyn", "(s x y n)"), ("xn", "error")],
    );
    foresee(&format!("check {}", scratch("Endless.g4", grammar))).says(0, &["`a` derives nothing"]);
}

#[test]
fn an_import_brings_only_the_rules_that_are_not_overridden() {
    scratch("Coded.g4", "parser grammar Coded; s : t+ EOF ; t : {ok()}? A ; A : 'a' ;");
    scratch(
        "CodedLexer.g4",
        "lexer grammar CodedLexer; options { superClass = S; } B : 'b' {f();} ;",
    );
    let imports = "import Coded, CodedLexer; top : s EOF ; B : 'b' ;";
    parses(
        "Plain.g4",
        &format!("grammar Plain; {imports} t : A | B ;"),
        &[("ab", "(top (s (t a) (t b)))")],
    );
    foresee(&format!("check {}", scratch("Kept.g4", format!("grammar Kept; {imports}"))))
        .says(1, &["semantic predicate", "Coded.g4:1:40"]);
}

#[test]
fn a_parser_grammar_finds_its_lexer_with_its_commands_and_imports() {
    scratch("Words.g4", "lexer grammar Words; WORD : [a-z]+ ; NOTE : '%' ; OPEN : '@' ;");
    scratch(
        "TagLexer.g4",
        r#"lexer grammar TagLexer; import Words; channels { NOTES } tokens { TEXT }
           OPEN : '<' -> pushMode(TAG), pushMode(TAG) ; QUOTE : '"' -> more, mode(STRING) ;
           NOTE : '%' -> channel(NOTES) ; LINE : '!' -> pushMode(REST), skip ;
           mode TAG; CLOSE : '>' -> popMode ; KEY : [A-Z] -> type(WORD) ; DIGIT : [0-9] -> type(WORD) ;
           mode STRING; END : '"' -> type(TEXT), mode(DEFAULT_MODE) ; INSIDE : . -> more ;
           mode REST; DOTS : '.'* -> type(TEXT), popMode ;"#,
    );
    parses(
        "TagParser.g4",
        "parser grammar TagParser; options { tokenVocab = TagLexer; }
         s : (WORD | text | '<' WORD* '>' WORD '>')* EOF ; text : TEXT ;",
        &[
            ("a%<A1>B>\"x <\"b", "(s a < A 1 > B > (text \"x <\") b)"),
            ("!..a!b", "(s (text ..) a (text ) b)"),
            ("@", "error"),
        ],
    );
}

#[test]
fn target_code_is_refused_where_it_decides_and_else_named() {
    let check = |name: &str, rules: &str| {
        foresee(&format!(
            "check {}",
            scratch(&format!("{name}.g4"), format!("grammar {name};\n{rules}"))
        ))
    };
    check("Asks", "s : {ok(\"}\")}? 'a' ;")
        .says(1, &["semantic predicate", "Asks.g4:2:5", "#[when"]);
    check("Acts", "s : A ; A : 'a' {skip();} ;")
        .says(1, &["lexer action", "Acts.g4:2:17", "-> skip"]);
    check("Throws", "s : 'a' {throw x;} ;").says(1, &["may refuse the text"]);
    check("Sums", "s returns [int n] : t[1] {$n++;} ; t[int k] : 'a' ;")
        .says(0, &["left out, in 4 places"]);
    scratch("BaseLexer.g4", "lexer grammar BaseLexer;\noptions { superClass = B; } A : 'a' ;");
    check("Based", "options { tokenVocab = BaseLexer; } s : A ;")
        .says(1, &["superClass", "BaseLexer.g4:2:24"]);
}

#[test]
fn mistakes_have_their_place() {
    for (name, text, parts) in [
        ("a.g4", "grammar a; s : 'a'\nt : 'b' ;", ["needs a `;`", "a.g4:2:3"]),
        ("b.g4", "grammar b; s : A ; A : [z-a] ;", ["backwards", "b.g4:1:24"]),
        ("c.g4", "grammar c; import Absent; s : 'a' ;", ["Absent.g4", "c.g4:1:19"]),
        ("d.g4", "lexer grammar d; A : 'a' ;", ["no parser rule", "tokenVocab"]),
        ("e.g4", "grammar e; s : A ; A : 'a'? A 'b' | 'c' ;", ["refers to itself", "e.g4:1:24"]),
        ("f.g4", "grammar f; s : tt ;", ["unknown rule", "f.g4:1:16"]),
        ("h.g4", "grammar h; s : 'a' ; A : ' ' -> Channel(HIDDEN) ;", ["`channel`?", "h.g4:1:33"]),
        ("g.g4", "parser grammar g; s : A ; A : 'a' ;", ["cannot hold a lexer rule", "g.g4:1:27"]),
        ("a.abnf", "a = b\nb = <any text>", ["prose", "a.abnf:2:5"]),
        ("e.abnf", "a = <one> b\nb = a <two>", ["e.abnf:1:5", "e.abnf:2:7"]),
        ("b.abnf", "a = \"x\"\nA = \"y\"", ["defined twice", "=/"]),
        ("c.abnf", "a = %x5A-41", ["no character or range", "c.abnf:1:5"]),
        ("d.abnf", "a = (\"x\"", ["expected `)`", "d.abnf:1:9"]),
    ] {
        foresee(&format!("check {}", scratch(name, text))).says(1, &parts);
    }
}

#[test]
fn abnf_is_over_characters_as_an_rfc_prints_it() {
    parses(
        "pasted.abnf",
        "   key-list = Key *( \",\" key ) 0<prose>  ; a comment\n\
         \x20  key      = \"ab\" / %s\"Cd\"\n\n\
         Author                 Standards Track                 [Page 4]\n\x0C\n\
         RFC 9999               Keys                         March 2031\n\n\
         \x20           / 2*3digit [ %x2E ]\n   key =/ %d120.121 *( *%b1111010 ) 0*300\"!\"\n",
        &[
            ("aB,Cd", "(key_list (key a B) , (key C d))"),
            ("cd", "error"),
            ("12.,xyzz!", "(key_list (key (DIGIT 1) (DIGIT 2) .) , (key x y z z !))"),
            ("1234", "error"),
            ("ab, ab", "error"),
        ],
    );
    parses(
        "back.abnf",
        "a = *ALPHA \"b\" (\"c\" / \"cd\") \"e\"",
        &[("bbcde", "(a (ALPHA b) b c d e)")],
    );
}

#[test]
fn start_makes_any_rule_the_only_entry_point() {
    let path = scratch("start.foresee", "// Kept.\npub list = item+;\nitem = \"a\";\n");
    let json = foresee(&format!("parse {path} --text a --json --start item")).json();
    assert_eq!(outline(&json["tree"]), "(item a)");
    let code = foresee(&format!("emit {path} --start item")).text();
    assert!(code.contains("fn parse_item") && !code.contains("pub fn parse_list"));
    assert_eq!(
        foresee(&format!("convert {path} --start item")).text(),
        "// Kept.\n#[allow(unused)] list = item+;\npub item = \"a\";\n"
    );
    foresee(&format!("check {path} --start iten")).says(2, &["did you mean `item`?"]);
}

#[test]
fn convert_keeps_each_comment_with_its_item() {
    let grammar = "/* Licence. */\n\n// About.\ngrammar Notes;\n\n/** Above s. */\ns : A // After A.\n\
        // Above B.\n | B ;\nA\n // In A.\n : 'a' // Also in A.\n | 'aa' ;\nB : 'b' ; // After B.\n// Last.";
    let converted = foresee(&format!("convert {}", scratch("Notes.g4", grammar))).text();
    let (head, items) = converted.split_once("#![allow(unused)]\n\n").unwrap();
    assert!(head.starts_with("// Licence.\n\n// About.\n\n#!"), "{head}");
    assert_eq!(
        items,
        "// Above s.\npub s =\n    | A // After A.\n    // Above B.\n    | B;\n\n\
         // In A.\n// Also in A.\ntoken A = r\"a|aa\";\ntoken B = \"b\"; // After B.\n\n// Last.\n"
    );
}

#[test]
fn convert_takes_course_notation_and_macros() {
    parses("course.bnf", "# Sums.\nE -> E + n | n", &[("n + n", "(E (E n) + n)")]);
    let primes = scratch("primes.bnf", "# Sums.\nE -> n E'\nE' -> + E | ε");
    let text = foresee(&format!("convert {primes}")).text();
    assert!(text.starts_with("// Sums.\n") && text.contains("pub E = \"n\" E_prime;"), "{text}");
    let rust = scratch("inside.rs", "fn f() {}\nforesee::grammar! {\n// One.\npub a = \"a\";\n}");
    assert_eq!(foresee(&format!("convert {rust}")).text(), "// One.\npub a = \"a\";\n");
}

#[test]
fn only_a_bare_literal_names_its_lexer_rule() {
    for (rule, tree) in [
        ("A: 'a';", "(s (x a))"),
        ("A: 'a' -> popMode, mode(DEFAULT_MODE);", "(s (x a))"),
        ("A: ('a');", "(s (y a))"),
        ("A options { caseInsensitive = true; }: 'a';", "(s (y a))"),
        ("A: 'a' -> mode(DEFAULT_MODE), pushMode(DEFAULT_MODE);", "(s (y a))"),
    ] {
        let grammar = format!("grammar Alias; s: x EOF | y EOF; x: ID; y: 'a'; ID: [a-z]+; {rule}");
        parses("Alias.g4", &grammar, &[("a", tree)]);
    }
}

#[test]
fn tokens_and_modes_have_numbers() {
    scratch(
        "NumberLexer.g4",
        "lexer grammar NumberLexer; tokens { Z } A: 'a' -> pushMode(2); T: 't' -> type(1); B: 'b';
         mode X; C: 'c' -> type(3); mode Y; D: 'c' -> mode(1);",
    );
    let grammar =
        "parser grammar NumberParser; options { tokenVocab = NumberLexer; } s: Z A D B EOF;";
    parses("NumberParser.g4", grammar, &[("tacc", "(s t a c c)")]);
    let grammar = "grammar Implied; s: 'x' A EOF; B: 'b' -> type(1); A: 'a'; C: 'c' -> type(2);";
    parses("Implied.g4", grammar, &[("bc", "(s b c)")]);
    let path = scratch("Missing.g4", "grammar Missing; s: A; A: 'a'; B: 'b' -> type(2);");
    foresee(&format!("check {path}")).says(1, &["no token has the number 2"]);
}

#[test]
fn unicode_properties_are_antlrs_or_refused() {
    parses(
        "Properties.g4",
        r"grammar Properties; s: (g | p | c | k)* EOF; g: G; p: P; c: C; k: K;
          K: [\p{EmojiRK}]; C: [\p{Control}]; G: [\p{Graph}]; P: [\p{Print}];",
        &[("a \u{200b}#", "(s (g a) (p  ) (c \u{200b}) (k #))")],
    );
    let path = scratch("Bidi.g4", r"grammar Bidi; s: L; L: [\p{Bidi_Class=L}];");
    foresee(&format!("check {path}")).says(1, &["`Bidi_Class=L` is not known here", ":1:25"]);
}

#[test]
fn a_pest_file_is_refused_by_its_name() {
    let path = scratch("item.pest", "// Items.\nitem = { \"a\" | \"b\" }\n");
    for command in ["convert", "check", "sets"] {
        foresee(&format!("{command} {path}")).says(1, &["grammar for pest", "item.pest:2:1"]);
    }
}

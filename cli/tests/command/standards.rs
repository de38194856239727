//! W3C EBNF, ISO EBNF and ABNF mean what their standards say.

use crate::call::{foresee, scratch};
use crate::foreign::parses;

/// Asserts which texts the grammar accepts. `flags` follow the file.
#[track_caller]
fn judges(name: &str, grammar: &str, flags: &str, accepted: &[&str], refused: &[&str]) {
    let path = scratch(name, grammar);
    for (texts, status) in [(accepted, 0), (refused, 1)] {
        for text in texts {
            let input = scratch(&format!("{name}.in"), text);
            let answer = foresee(&format!("parse {path} {input} --json {flags}"));
            assert!(answer.stdout.starts_with('{'), "{}", answer.stderr);
            assert_eq!(answer.status, status, "{text:?}\n{}", answer.stdout);
        }
    }
}

#[test]
fn w3c_classes_and_codes_are_characters() {
    let grammar = r#"[1] s ::= "a"+ [eE] '\' [tn\"'] #x20 word [ WFC: a note ]
                     [2] word ::= ([a-z] | [#xC0-#x2FF])+ (Char - '!')?
                     [2a] Char ::= [^a-z#x0-#x20]"#;
    let accepted = [r"aaE\t é", r"ae\\ ab?"];
    judges("classes.ebnf", grammar, "", &accepted, &[r"a\t b", r"ae\tb", r"ae\t b!"]);
}

#[test]
fn w3c_subtraction_takes_whole_texts_away() {
    parses(
        "subtraction.ebnf",
        "s ::= '<' Target ' ' Data ']]>'
         Target ::= [a-z]+ - 'xml'
         Data ::= Char* - (Char* ']]>' Char*)
         Char ::= [#x20-#xD7FF]",
        &[
            ("<xm ]]]>", "(s < (Target x m)   (Data ]) ] ] >)"),
            ("<xml ]]>", "error"),
            ("<xmls a]]>]]>", "error"),
        ],
    );
    let whole = "doc ::= list - ([^#x0]* 'xx' [^#x0]*)\nlist ::= '(' (list | 'x')* ')'";
    judges("whole.ebnf", whole, "", &["(x(x))"], &["(x(xx))", "(x"]);
}

#[test]
fn rdf_grammars_have_their_comments_and_keywords() {
    let terminals = "@terminals\nIRIREF ::= '<' ([^<>]-[#x00-#x20])* '>'\nNAME ::= [a-z]+ ':'";
    parses(
        "turtle.ebnf",
        &format!("doc ::= (\"PREFIX\" NAME IRIREF | IRIREF 'a' 'true')*\n{terminals}"),
        &[
            ("prefix x: <#y> # z\n<s> a true", "(doc prefix x: <#y> <s> a true)"),
            ("<s> a TRUE", "error"),
            ("PREFIX x : <y>", "error"),
        ],
    );
    let sparql = format!("query ::= ('SELECT' | 'INSERT DATA') IRIREF 'a' NAME\n{terminals}");
    judges("sparql.ebnf", &sparql, "", &["insert\n Data <s> a x:"], &["SELECT <s> A x:"]);
}

#[test]
fn xpath_grammars_have_unreserved_keywords_and_nested_comments() {
    let grammar = r#"
        Expr ::= Operand ("div" Operand)*
        Operand ::= NCName | Element
        Element ::= "<" NCName ">" Part* "</>" /* ws: explicit */
        Part ::= "{" Expr "}" | Element
        Comment ::= "(:" (CommentContents | Comment)* ":)" /* ws: explicit */
        CommentContents ::= (Char+ - (Char* ('(:' | ':)') Char*))
        NCName ::= [http://www.w3.org/TR/REC-xml-names/#NT-NCName]Names
        Char ::= [http://www.w3.org/TR/REC-xml#NT-Char]"#;
    let accepted = ["div div div", "(: a (: b :) :) é (: c :)", "<a>{ b div c }<d></></>"];
    let refused = ["(: a :) b div (: c :)", "< a></>", "<a> {b}</>"];
    judges("xpath.ebnf", grammar, "", &accepted, &refused);
    parses(
        "xpath-converted.ebnf",
        grammar,
        &[("div div b", "(Expr (Operand div) div (Operand b))")],
    );
}

#[test]
fn iso_has_both_sets_of_marks() {
    parses(
        "marks.ebnf",
        "(* A (* nested *) comment, with \"*)\" in it. *)
         list = 'a', (/ 'b' /), (: long\n name :) ! 2 * 'z'.
         longname = ('c' / 'd' / 'e') - 'd'.",
        &[
            ("a b c e", "(list a b (longname c) (longname e))"),
            ("zz", "(list z z)"),
            ("a c b", "error"),
        ],
    );
    let words = r#"s = word - "if", ' ', '\', ? U+000A ?; word = { "i" | "f" }-; x = ? any ?;"#;
    judges("words.ebnf", words, "", &["fi \\\n"], &["if \\\n", " \\\n", "f i \\\n"]);
    let path = scratch("special.ebnf", words);
    foresee(&format!("check {path} --start x")).says(1, &["special sequence", "special.ebnf:1:"]);
    let advised = "s = 'i', s, #[prefer] [ 'e', s ] | 'a';";
    judges("advised.ebnf", advised, "", &["iiaea"], &["iae"]);
}

#[test]
fn abnf_lists_are_those_of_http() {
    let accepted = ["a", "a, b", ",a ,, b,"];
    judges("list.abnf", "tags = 1#tag\ntag = 1*ALPHA", "", &accepted, &["", ", ,", "a b", "a "]);
    judges(
        "counted.abnf",
        "s = 2#3DIGIT \";\" #\"x\"",
        "",
        &["1,,2;", "1,2,3;x"],
        &["1,;", "1,2,3,4;"],
    );
}

#[test]
fn lists_inside_lists_do_not_grow_without_bound() {
    let path = scratch("lists.abnf", format!("a = {}\"x\"{}", "1#(".repeat(30), ")".repeat(30)));
    foresee(&format!("check {path}")).says(1, &["too large"]);
}

#[test]
fn abnf_prose_counts_only_where_it_is_reached() {
    let grammar = "stamp = 4<DIGIT>\nlink = *[uri]\nuri = <URI, see [RFC3986]>\norderby = ALPHA\n\
                   ALPHA = <ALPHA, see [RFC5234]>";
    judges("prose.abnf", grammar, "", &["2024"], &["202"]);
    judges("prose.abnf", grammar, "--start orderBy", &["x"], &[]);
    let path = scratch("prose.abnf", grammar);
    for command in ["check", "sets", "convert"] {
        foresee(&format!("{command} {path} --start LINK")).says(1, &["prose", "prose.abnf:3:7"]);
    }
    parses("unreached.abnf", "a = \"1\"\nb = <prose>", &[("1", "(a 1)")]);
}

#[test]
fn a_byte_order_mark_is_skipped_unless_the_grammar_names_it() {
    judges("mark.abnf", "s = %xFEFF \"a\"", "", &["\u{FEFF}a"], &["a"]);
    judges("no-mark.abnf", "s = %x20-FFFF", "", &["\u{FEFF}a"], &[]);
}

#[test]
fn a_word_in_square_brackets_is_never_read_in_silence() {
    let verdicts = |name: &str, grammar: &str, flags: &str| {
        let lines = scratch("brackets.txt", "ab\naidb\naib\n");
        let answer = foresee(&format!("accepts {} {lines} {flags}", scratch(name, grammar)));
        let accepted = answer.stdout.lines().filter_map(|it| it.strip_prefix("accept  "));
        (Vec::from_iter(accepted).join(" "), answer.stderr)
    };
    let grammar = "s ::= 'a' [id] 'b'";
    for (name, flags, wanted, warning) in [
        ("word.bnf", "", "ab aidb", Some("`[id]` is read as optional")),
        ("word.ebnf", "", "aib", Some("`[id]` is read as a class")),
        ("word.bnf", "--notation w3c", "aib", None),
        ("word.ebnf", "--notation ebnf", "ab aidb", None),
    ] {
        let (accepted, stderr) = verdicts(name, grammar, flags);
        assert_eq!(accepted, wanted, "{name} {flags}");
        assert!(warning.map_or(!stderr.contains("warning"), |it| stderr.contains(it)), "{stderr}");
    }
    let (accepted, stderr) = verdicts("rule.ebnf", "s ::= 'a' [e] 'b'\ne ::= 'id'", "");
    assert_eq!(accepted, "ab aidb");
    assert!(stderr.contains("--notation w3c makes `[e]` a class"), "{stderr}");
    for class in ["[di]+", "[iI]", "v\nv ::= [di]"] {
        let (head, rules) = class.split_once('\n').unwrap_or((class, ""));
        let (accepted, stderr) =
            verdicts("class.bnf", &format!("s ::= 'a' {head} 'b'\n{rules}"), "");
        assert!(accepted.ends_with("aib") && !stderr.contains("warning"), "{class}: {stderr}");
    }
}

#[test]
fn iso_warns_where_a_token_hides_shorter_terminals() {
    let stderr = |grammar: &str, flags: &str| {
        foresee(&format!("sets {} {flags}", scratch("hides.ebnf", grammar))).says(0, &[]).stderr
    };
    for (grammar, row) in [
        (r#"s = "a", "b" | "ab", "c" ;"#, "`a b`"),
        (r#"s = "for" | l, { l } ; l = "f" | "o" | "r" ;"#, "`f o r`"),
        (r#"s = a, "bc" | "ab" ; a = "a", [ "x" ] ;"#, "`a bc`"),
    ] {
        let told = stderr(grammar, "");
        assert!(told.contains(row) && told.contains("--notation iso"), "{told}");
        assert!(!stderr(grammar, "--notation ebnf").contains("warning"));
    }
    assert!(!stderr(r#"s = "x", ( "<" | "=" | "<=" ), "x" ;"#, "").contains("warning"));
    assert!(stderr(r#"s = "a", "\\" ;"#, "").contains("--notation iso"));
}

#[test]
fn iso_terminals_may_ignore_case() {
    let grammar = scratch("any-case.ebnf", "#![ignore_case]\ns = \"a\", \"b\" ;");
    for command in ["parse", "trace", "derive"] {
        foresee(&format!("{command} {grammar} --text 'A b'")).says(0, &[]);
    }
    assert_eq!(foresee(&format!("accepts {grammar} --text 'A B'")).text(), "accept  A B\n");
}

#[test]
fn convert_keeps_the_lookahead_and_each_preference() {
    for (name, grammar, text) in [
        ("kept.bnf", "#![lookahead(any)]\nS -> a S a | b S b | a | b", "a b a"),
        ("kept.ebnf", r#"s = "i", s, #[prefer] [ "e", s ] | "x" ;"#, "i i x e x"),
        ("first.bnf", r#"s ::= () #[prefer] "a"* t   t ::= "a" | "b""#, "a b"),
    ] {
        let given = scratch(name, grammar.replace("   ", "\n"));
        let text_of_file = foresee(&format!("convert {given}")).text();
        assert!(!text_of_file.contains("// !["), "{text_of_file}");
        let converted = scratch("kept.foresee", text_of_file);
        let tree = |path: &str| foresee(&format!("parse {path} --text '{text}'")).text();
        assert_eq!(tree(&converted), tree(&given));
    }
}

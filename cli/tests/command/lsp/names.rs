//! Navigation, rename, hover, completion and colours.

use super::editor::{Editor, bytes, strings};
use serde_json::json;

const A: &str = "a.foresee";
const GRAMMAR: &str = r#"#![lookahead(2)]
fragment DIGIT = r"[0-9]";
/// Digits.
token NUMBER = r"(?&DIGIT)+";
#[push(text)] token OPEN = "`";
mode text {
    #[pop] token CLOSE = "'";
}
/// A list of terms.
pub sum -> Vec<u8> = first:term more:list<term>? => { todo!("term") }; // term
list<term> -> term = "," term;
term = NUMBER | OPEN CLOSE | #[cfg(never)] "(" term ")";
"#;

fn open(name: &str) -> Editor {
    let mut editor = Editor::start(name);
    editor.set(A, GRAMMAR);
    editor
}

#[test]
fn each_kind_of_name_leads_to_its_definition() {
    let mut editor = open("definition");
    for (around, found) in [
        ("first:term¦", "a.foresee:12 term"),
        ("more:¦list", "a.foresee:11 list"),
        ("\",\" te¦rm", "a.foresee:11 term"),
        ("= ¦NUMBER", "a.foresee:4 NUMBER"),
        ("(?&DI¦GIT", "a.foresee:2 DIGIT"),
        ("push(¦text", "a.foresee:6 text"),
    ] {
        assert_eq!(editor.find("definition", A, around), [found]);
    }
    assert!(editor.find("definition", A, "// ¦term").is_empty());
    assert_eq!(editor.find("references", A, "first:¦term").len(), 4);
    assert_eq!(
        editor.ask_at("documentHighlight", A, "list<¦term> ->").as_array().unwrap().len(),
        3
    );
    let mut params = editor.at(A, "¦NUMBER");
    params["context"] = json!({"includeDeclaration": false});
    let found = editor.ask("textDocument/references", params);
    assert_eq!(editor.places(&found), ["a.foresee:12 NUMBER"]);
}

#[test]
fn symbols_nest_in_modes_for_a_client_that_can_show_that() {
    let mut editor = open("symbols");
    let symbols = editor.ask("textDocument/documentSymbol", editor.about(A));
    assert_eq!(
        strings(&symbols, "name"),
        ["DIGIT", "NUMBER", "OPEN", "text", "sum", "list", "term"]
    );
    assert_eq!(strings(&symbols[3]["children"], "name"), ["CLOSE"]);
    assert!(GRAMMAR[bytes(GRAMMAR, &symbols[4]["range"])].ends_with("\"term\") }"));

    let mut plain = Editor::spawn("flat-symbols", "").initialize(json!({}));
    plain.set(A, GRAMMAR);
    assert_eq!(
        plain.ask("textDocument/documentSymbol", plain.about(A))[4]["containerName"],
        "text"
    );
}

#[test]
fn a_rename_takes_the_name_and_nothing_that_looks_like_it() {
    let mut editor = open("rename");
    editor.rename(A, "first:¦term", "atom").unwrap();
    editor.rename(A, "¦DIGIT", "D").unwrap();
    let renamed = GRAMMAR
        .replace("first:term more:list<term>", "first:atom more:list<atom>")
        .replace("\nterm =", "\natom =")
        .replace("\"(\" term", "\"(\" atom")
        .replace("DIGIT", "D");
    assert_eq!(editor.text(A), renamed);
    for name in ["sum", "NUMBER", "two words", "", "1", "error", "a; b", "a|b", "x //"] {
        assert!(editor.rename(A, "first:¦atom", name).is_err(), "{name}");
    }
    editor.set(A, "pub a = list<b> EOF;\nlist<x> = x b;\nb = \"b\";");
    assert!(editor.rename(A, "<¦b", "x").is_err(), "the parameter would hide it");
    assert!(editor.rename(A, "¦EOF", "END").is_err());
    assert!(editor.ask_at("prepareRename", A, "\"¦b").is_null());
    assert_eq!(editor.ask_at("prepareRename", A, "¦list")["start"]["character"], 8);
}

#[test]
fn a_rename_reaches_every_grammar_that_imports_the_file() {
    let mut editor = Editor::start("rename-imports");
    editor.save("base/words.foresee", "word = \"w\" | hook;");
    editor.save("middle.foresee", "import \"base/words.foresee\";\nextend word = \"v\";");
    editor.save("one.foresee", "import \"middle.foresee\";\npub one = word;\nhook = \"1\";");
    editor.save("Cargo.toml", "");
    editor.save(
        "src/two.rs",
        "grammar! { import \"base/words.foresee\"; pub two = word; hook = \"2\"; }",
    );
    editor.save("apart.foresee", "pub word = \"words\";");
    editor.set("one.foresee", &editor.text("one.foresee"));
    assert_eq!(editor.find("definition", "one.foresee", "= ¦word")[0], "middle.foresee:2 word");
    editor.rename("one.foresee", "= ¦word", "term").unwrap();
    let all = [
        "base/words.foresee:1 term",
        "middle.foresee:2 term",
        "one.foresee:2 term",
        "src/two.rs:1 term",
    ];
    assert_eq!(editor.find("references", "base/words.foresee", "¦term"), all);
    assert_eq!(editor.text("apart.foresee"), "pub word = \"words\";");
    assert!(editor.complaints("base/words.foresee").is_empty());
    assert!(editor.find("definition", "base/words.foresee", "¦hook")[0].ends_with(" hook"));
}

#[test]
fn other_notations_have_names_too() {
    let mut editor = Editor::start("notations");
    editor.save("L.g4", "lexer grammar L;\nN : D+ ;\nfragment D : [0-9] ;\nP : '+' ;\n");
    editor.set("P.g4", "parser grammar P;\noptions { tokenVocab = L; }\ns : N ('+' N)* EOF ;\n");
    assert_eq!(editor.find("definition", "P.g4", "¦'+'"), ["L.g4:4 P"]);
    editor.rename("P.g4", ": ¦N", "NUM").unwrap();
    assert!(editor.complaints("L.g4").is_empty());
    editor.rename("L.g4", "¦D+", "DIGIT").unwrap();
    assert!(editor.text("L.g4").contains("NUM : DIGIT+ ;\nfragment DIGIT"));
    assert!(editor.rename("P.g4", ": ¦NUM", "num").is_err());
    editor.save("Common.g4", "lexer grammar Common;\nID : [a-z]+ ;\n");
    editor.save("M.g4", "lexer grammar M;\nimport Common;\nTAG : '#' ID ;\n");
    editor.set("Q.g4", "parser grammar Q;\noptions { tokenVocab = M; }\ns : ID TAG ;\n");
    editor.rename("Q.g4", "¦ID", "NAME").unwrap();
    assert!(
        editor.text("M.g4").contains("'#' NAME") && editor.text("Common.g4").contains("NAME :")
    );

    for (name, text, around, new_name, renamed) in [
        (
            "a.bnf",
            "S -> A b\nA -> a A\nA -> ε",
            "¦A",
            "Rest",
            "S -> Rest b\nRest -> a Rest\nRest -> ε",
        ),
        ("b.bnf", "<s> ::= <t> x\n<t> ::= y", "<¦t>", "<u v>", "<s> ::= <u v> x\n<u v> ::= y"),
        (
            "c.abnf",
            "a = B-c DIGIT\nb-c = \"x\"\nb-c =/ \"y\"\n",
            "¦B",
            "d",
            "a = d DIGIT\nd = \"x\"\nd =/ \"y\"\n",
        ),
    ] {
        editor.set(name, text);
        editor.rename(name, around, new_name).unwrap();
        assert_eq!(editor.text(name), renamed);
    }
    assert!(editor.rename("a.bnf", "¦Rest", "b").is_err(), "`b` is a terminal");
    assert!(editor.rename("c.abnf", "¦DIGIT", "digit2").is_err());
    assert!(
        editor.hover("a.bnf", "¦Rest").contains("FIRST: `a`\n- FOLLOW: `b`\n- can be empty: yes")
    );
}

#[test]
fn a_hover_tells_what_a_rule_derives() {
    let mut editor = Editor::start("hover");
    let text = "pub s = pair \"a\" \"c\";\n/// Two or none.\npair -> Vec<u8> = (\"a\" \"`\")? => { vec![] };";
    editor.set(A, text);
    assert!(editor.complaints(A).is_empty());
    assert_eq!(
        editor.hover(A, "¦pair"),
        "```foresee\npair -> Vec<u8>\n```\n\nTwo or none.\n\n- FIRST: `\"a\"`\n- FOLLOW: `\"a\"`\n\
         - can be empty: yes\n- lookahead: 2 tokens\n- shortest sentence: ε"
    );
    assert!(editor.hover(A, "¦s =").ends_with(
        "`EOF`\n- can be empty: no\n- lookahead: 1 token\n- shortest sentence: `\"a\" \"c\"`"
    ));
    editor.set(A, &format!("{text}\nhalf = ("));
    assert!(editor.hover(A, "¦pair").contains("lookahead: 2 tokens, before the last edits"));
    editor.set(A, GRAMMAR);
    assert!(
        editor.hover(A, "= ¦NUMBER").ends_with("token NUMBER = r\"(?&DIGIT)+\"\n```\n\nDigits.")
    );
    assert!(editor.hover(A, "more:¦list").contains("shortest sentence: `\",\" NUMBER`"));
}

#[test]
fn completion_offers_what_can_stand_there() {
    let mut editor = Editor::start("completion");
    for (line, offered, left_out) in [
        ("new = ¦", "term NUMBER CLOSE list EOF", "DIGIT prefer token"),
        ("new = (NUMBER | te¦", "term", "token"),
        ("new<item> = x{2} ¦;", "item term", ""),
        ("new = term => { te¦ };", "", "term"),
        ("new = \"te¦", "", "term"),
        ("// te¦", "", "term token"),
        ("to¦", "token skip pub import", "term"),
        ("#[inline] ¦", "pub", "term"),
        ("extend ¦", "term", "NUMBER"),
        ("#![¦", "lookahead ordered views ast allow", "prefer term complete"),
        ("#[¦", "complete name help copy_of", "ast term"),
        ("#[copy_of(¦", "term sum", "NUMBER"),
        ("#![ast(¦", "", "owned term"),
        ("#![ast(ast, ¦", "owned derive", "Eq term"),
        ("#![ast(ast, derive(¦", "Eq", "owned"),
        ("#![ast(ast, derive(Eq, ¦", "Hash", "owned"),
        ("#![ast(ast, derive(Eq), ¦", "owned", "Hash"),
        ("new = NUMBER #[help(\"x\")] ¦", "term NUMBER", "pub help"),
        ("#![backend(¦)]", "table", "term"),
        ("new = term | #[pre¦] NUMBER;", "prefer left", "lookahead term"),
        ("#[push(¦", "text main", "term"),
        ("token NEW = r\"(?&¦\";", "DIGIT NUMBER", "term"),
        ("soft \"x\" as ¦", "NUMBER", "term"),
    ] {
        editor.set(
            A,
            &GRAMMAR.replace("/// A list", &format!("{}\n/// A list", line.replace('¦', ""))),
        );
        let labels = strings(&editor.ask_at("completion", A, &format!("{line}\n/// A")), "label");
        let has = |word: &str| labels.iter().any(|it| it == word);
        assert!(
            offered.split_whitespace().all(has) && !left_out.split_whitespace().any(has),
            "{line}: {labels:?}"
        );
    }
    editor.set("b.rs", "grammar! { pub a = \"a\"; }\nfn f() {}\ngrammar! { pub b = ; }");
    assert_eq!(strings(&editor.ask_at("completion", "b.rs", "b = ¦"), "label")[..2], ["b", "EOF"]);
    assert_eq!(editor.ask_at("completion", "b.rs", "fn ¦"), json!([]));
}

#[test]
fn semantic_tokens_colour_each_part() {
    let mut editor = Editor::start("colours");
    let text = "fn f() {}\r\ngrammar! { #![tree] /* 😀\r\n b */ token T = r\"t\"; pub token -> u8 = x:T \"é\" }";
    editor.set("a.rs", text);
    let data = editor.ask("textDocument/semanticTokens/full", editor.about("a.rs"))["data"].take();
    let types = &editor.offer["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut shown, mut line, mut column) = (Vec::new(), 0, 0);
    for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let [start, end] =
            [column, column + token[2]].map(|it| json!({"line": line, "character": it}));
        let piece = &text[bytes(text, &json!({"start": start, "end": end}))];
        shown.push(format!(
            "{piece}:{}{}",
            types[token[3]].as_str().unwrap(),
            "!".repeat(token[4])
        ));
    }
    assert_eq!(
        shown.join(" "),
        "tree:macro /* 😀:comment  b */:comment token:keyword T:enumMember! =:operator r\"t\":regexp pub:keyword \
         token:function! ->:operator u8:type =:operator x:variable T:enumMember \"é\":string"
    );
}

//! yacc, W3C EBNF and ISO EBNF.

use super::editor::Editor;

const YACC: &str = "%{\n#include <stdio.h>\n%}\n%union { int n; }\n%token <n> NUM\n%type <n> item\n\
    %left '+'\n%start list\n%%\nlist : item | list ',' item ;\n\
    item : item '+' item { int item = $1;\nitem += $3; $$ = item; } ;\nitem : NUM ;\n\
    %%\nint f(int item) {\nitem: return item; }\n";
const W3C: &str = "[1] list ::= item (#x2C item)*\n/* an\nitem is a word */\n\
    [2] item ::= [a-z]+ - 'no' [ VC: Known ]\n";
const ISO: &str = "(* a list *)\nlist = item, { ',', item } ;\nitem = 2 * 'a' | (/ 'b' /), 'c' ;\n";

#[test]
fn a_valid_file_has_no_diagnostics_with_or_without_a_name() {
    let mut editor = Editor::start("standards");
    for (name, language, text) in
        [("a.y", "yacc", YACC), ("w.ebnf", "ebnf", W3C), ("i.ebnf", "ebnf", ISO)]
    {
        editor.set(name, text);
        assert_eq!(editor.complaints(name), [""; 0], "{name}");
        assert_eq!(editor.symbols(name), ["list", "item"], "{name}");
        assert!(editor.hover(name, "¦item").contains("FIRST"), "{name}");
        let uri = format!("untitled:{}", name.replace('.', "-"));
        assert_eq!(editor.open_uri(&uri, language, text), [""; 0], "{name}");
    }
}

#[test]
fn a_rename_takes_declarations_and_leaves_code_and_comments() {
    let mut editor = Editor::start("standards-rename");
    for (name, text, kept) in [("a.y", YACC, 6), ("w.ebnf", W3C, 1), ("i.ebnf", ISO, 0)] {
        editor.set(name, text);
        editor.rename(name, "¦item", "part").unwrap();
        let renamed = editor.text(name);
        assert_eq!(renamed.matches("item").count(), kept, "{renamed}");
        assert_eq!(renamed.replace("part", "item"), text);
    }
    editor.rename("a.y", "%start ¦list", "all").unwrap();
    assert!(!editor.text("a.y").contains("list"));
}

#[test]
fn a_broken_rule_leaves_the_names() {
    let mut editor = Editor::start("standards-broken");
    for (name, text) in [
        ("a.y", YACC.replace("item : NUM", "item : NUM )")),
        ("w.ebnf", W3C.replace("[a-z]+", "([a-z]+")),
        ("i.ebnf", ISO.replace("'c'", "('c'")),
    ] {
        editor.set(name, &text);
        let symbols = editor.symbols(name);
        assert!(
            ["list", "item"].iter().all(|it| symbols.contains(&(*it).into())),
            "{name}: {symbols:?}"
        );
    }
}

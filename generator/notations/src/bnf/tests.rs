use super::{Notation, Options, read, spelling};
use crate::diagnostic::{Location, has_errors};
use crate::syntax::{Alternative, Element, ElementKind};

fn choice(alternatives: &[Alternative]) -> String {
    let sequence = |it: &Alternative| {
        let operator = it.operator.map(|it| format!("{}{} ", it.fixity.name(), it.level));
        let elements: Vec<_> = it.elements.iter().map(element).collect();
        operator.unwrap_or_default() + it.prefer.map_or("", |_| "prefer ") + &elements.join(" ")
    };
    alternatives.iter().map(sequence).collect::<Vec<_>>().join("|")
}

fn element(it: &Element) -> String {
    match &it.kind {
        ElementKind::Name(name) => name.clone(),
        ElementKind::Literal(text) => format!("«{text}»"),
        ElementKind::Group(alternatives) => format!("({})", choice(alternatives)),
        ElementKind::Optional(item) => element(item) + "?",
        ElementKind::Repeat { item, at_least_one: true, .. } => element(item) + "+",
        ElementKind::Repeat { item, .. } => element(item) + "*",
        ElementKind::Error => "error".to_owned(),
        _ => String::new(),
    }
}

/// The rules with each terminal in «», the messages with their help, and how it was read.
fn read_with(text: &str, options: &Options) -> (String, Vec<String>, Option<String>) {
    let mut diagnostics = Vec::new();
    let grammar = read(text, options, &mut diagnostics).unwrap_or_default();
    let rules =
        grammar.rules.iter().map(|it| format!("{}: {}", it.name.text, choice(&it.alternatives)));
    let messages = diagnostics
        .into_iter()
        .map(|it| it.notes.iter().fold(it.message, |all, note| format!("{all}; {}", note.text)));
    (rules.collect::<Vec<_>>().join("; "), messages.collect(), grammar.reading)
}

/// Asserts the rules of each text, that nothing is questioned, and whether a line tells the reading.
#[track_caller]
fn assert_read(is_told: bool, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, wanted)| {
        let (rules, messages, reading) = read_with(text, &Options::default());
        let is_right = rules == wanted && messages.is_empty() && reading.is_some() == is_told;
        (!is_right).then(|| format!("{text:?}\n  {rules} {messages:?} {reading:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn spellings_of_one_grammar_agree() {
    let texts = [
        "E' -> a E' | ε",
        "E’→a\u{A0}E′|ϵ",
        "# note\r\n\r\n\tE' --> a\tE'\r\n  | epsilon\r\n",
        "E' ⟶ a E' |",
        "E'::= 'a' E'\nE' ::= λ",
        "```bnf\nE' ::== a E' | 𝜺\n-----\n```",
        "E' -> ‘a’ E' |\n ''",
        "E' -> a E'\n   -> ε",
        "// it's a list\nE'\n  -> a E'\n(* or *)\n  | ε",
    ];
    assert_read(false, &texts.map(|text| (text, "E': «a» E'|")));
}

#[test]
fn honest_terminals_stay() {
    assert_read(
        false,
        &[
            (
                "<a b> ::= (<a b>)[q,Z,p] '|' \"'\" '<a b>' < x >\n[q,Z,p] → -> #",
                "<a b>: «(» <a b> «)» [q,Z,p] «|» «'» «<a b>» «<» «x» «>»; [q,Z,p]: «->» «#»",
            ),
            ("E -> E * t | [ E ] | { E }", "E: E «*» «t»|«[» E «]»|«{» E «}»"),
            ("S -> id := E ;\nE -> id", "S: «id» «:=» E «;»; E: «id»"),
            ("s -> 'x' e ;\ne -> 'y'", "s: «x» e «;»; e: «y»"),
            ("S -> a ; | b ;", "S: «a» «;»|«b» «;»"),
            ("E -> lambda x . E | x ∈ E | x", "E: «lambda» «x» «.» E|«x» «∈» E|«x»"),
            ("E -> E // E | E # E | num", "E: E «//» E|E «#» E|«num»"),
            ("E -> E / E | x", "E: E «/» E|«x»"),
            ("E -> NUMBER Else E | ID", "E: «NUMBER» «Else» E|«ID»"),
            ("R -> R '|' R | R * | ( R ) | a", "R: R «|» R|R «*»|«(» R «)»|«a»"),
            ("B -> ( | ) | [ | ]", "B: «(»|«)»|«[»|«]»"),
            ("S -> if | then | - | !", "S: «if»|«then»|«-»|«!»"),
            ("S -> a ,\nT -> b", "S: «a» «,»; T: «b»"),
            ("R ::== x\nS ::= y", "R: «=» «x»; S: «y»"),
            ("E -> E % num | -- id", "E: E «%» «num»|«--» «id»"),
            ("E -> E % E | E ; E | number", "E: E «%» E|E «;» E|«number»"),
            ("S -> loop S ; end loop\nS -> x", "S: «loop» S «;» «end» «loop»|«x»"),
            ("E -> number | E % number", "E: «number»|E «%» «number»"),
            ("S -> a '%' many things", "S: «a» «%» «many» «things»"),
            ("S\u{200E} -> a \u{202A}S | b", "S: «a» S|«b»"),
            ("S -> a $ S | $", "S: «a» «$» S|«$»"),
            ("S -> a eps\neps -> b", "S: «a» eps; eps: «b»"),
            ("C -> /* C */ | a", "C: «/*» C «*/»|«a»"),
            ("int -> int-literal #int", "int: «int-literal» «#int»"),
            ("S -> i S | #[prefer] i S e S | a", "S: «i» S|prefer «i» S «e» S|«a»"),
            ("E -> #[left(1)] E + E | a", "E: left1 E «+» E|«a»"),
        ],
    );
}

#[test]
fn the_empty_string_has_many_spellings() {
    for word in ["eps", "EPS", "Epsilon", "lambda", "%empty", r"\epsilon", "∈", "Λ", "<empty>"] {
        assert_read(
            true,
            &[
                (&format!("S -> a S | {word}"), "S: «a» S|"),
                (&format!("S->aS|{word}"), "S: «a» S|"),
            ],
        );
    }
    for word in ["#", "e", "@", "~", "^", "null"] {
        for text in [format!("S -> a S | {word}"), format!("S->aS|{word}")] {
            let (rules, warnings, _) = read_with(&text, &Options::default());
            assert_eq!(rules, format!("S: «a» S|«{word}»"));
            assert!(warnings[0].contains("--empty"));
            let given =
                read_with(&text, &Options { empty: Some(word.to_owned()), ..Options::default() });
            assert_eq!((given.0.as_str(), given.1.len()), ("S: «a» S|", 0));
        }
    }
}

#[test]
fn symbols_that_run_together_are_cut_at_names() {
    assert_read(
        true,
        &[
            ("E -> E+T | T\nT -> (E) | id", "E: E «+» T|T; T: «(» E «)»|«id»"),
            ("E -> TE'\nE' -> +TE' | ε\nT -> num", "E: T E'; E': «+» T E'|; T: «num»"),
            ("S -> aSb | ab", "S: «a» S «b»|«a» «b»"),
            ("S -> 0S1 | 01", "S: «0» S «1»|«0» «1»"),
            ("S -> AB\nA -> a A | a\nB -> b", "S: A B; A: «a» A|«a»; B: «b»"),
            ("S -> SS+ | SS* | a", "S: S S «+»|S S «*»|«a»"),
            ("S -> while(S)do | id:=NUM", "S: «while» «(» S «)» «do»|«id» «:=» «NUM»"),
            (
                "sum -> sum+term | term\nterm -> (sum) | xy",
                "sum: sum «+» term|term; term: «(» sum «)»|«xy»",
            ),
            ("E -> E EQ E | (E) | INT32", "E: E «EQ» E|«(» E «)»|«INT32»"),
            ("S -> aS_1b\nS_1 -> SS_1", "S: «a» S_1 «b»; S_1: S S_1"),
            ("E -> TE`\nE` -> +TE`\nT -> x", "E: T E`; E`: «+» T E`; T: «x»"),
            ("L -> id, L | id", "L: «id» «,» L|«id»"),
            ("S -> aA, A -> b", "S: «a» A; A: «b»"),
        ],
    );
    let compact = Options { notation: Some(Notation::Compact), ..Options::default() };
    let text = "S→aS1S'|epsilon\nS1→id\nS'→'|'";
    assert_eq!(read_with(text, &compact).0, "S: «a» S1 S'|; S1: «i» «d»; S': «|»");
    let plain = Options { notation: Some(Notation::Bnf), ..Options::default() };
    assert_eq!(read_with("S -> aS | ( a | b ) c", &plain).0, "S: «aS»|«(» «a»|«b» «)» «c»");
}

#[test]
fn ebnf_in_each_dialect() {
    assert_read(
        true,
        &[
            (r#"<list> ::= "x" { "," "x" } [ ";" ]"#, "<list>: «x» («,» «x»)* «;»?"),
            (r#"S ::= "a"+ "b"?"#, "S: «a»+ «b»?"),
            ("S ::= a ( b | c ) d", "S: «a» («b»|«c») «d»"),
            (r#"s = "a", { "b" } ;"#, "s: «a» «b»*"),
            (r#"s = "a" { "b" } ."#, "s: «a» «b»*"),
            ("a b = 2 * c, {'y'}-; (* note *)\nc = 'x', [a b];", "a b: c c «y»+; c: «x» a b?"),
            (
                "[1] n ::= [1-3] [eE]? #x41\n[2] m ::= [a-c] - 'b'",
                "n: («1»|«2»|«3») («E»|«e»)? («A»); m: («a»|«c»)",
            ),
            ("d = '0' .. '2' | '\\' .", "d: («0»|«1»|«2»)|«\\»"),
            (
                "<e> -> <f> {(+ | -) <f>}\n<f> -> ( <e> ) | id",
                "<e>: <f> ((«+»|«-») <f>)*; <f>: «(» <e> «)»|«id»",
            ),
            ("s ::= 'a' t*\nt ::= 'b' u ;\nu ::= 'c' ;", "s: «a» t*; t: «b» u; u: «c»"),
            ("S -> (x|y)*z", "S: («x»|«y»)* «z»"),
            ("list -> item+ end?\nitem -> x", "list: item+ «end»?; item: «x»"),
        ],
    );
    let ebnf = Options { notation: Some(Notation::Ebnf), ..Options::default() };
    assert_eq!(read_with("E -> x { + x } | ( E ) ;", &ebnf).0, "E: «x» («+» «x»)*|«(» E «)»");
}

#[test]
fn rules_are_found_in_any_layout() {
    let texts = [
        "S -> a S b .\nS -> .",
        "S -> a S b | ;",
        "S -> a S b | ε ;",
        "S -> aSb | eps.",
        "S -> a S b,\nS -> ε",
        "P = {S -> aSb, S -> ε}",
        "V = {S}\nP = {\n  S -> aSb,\n  S -> ε\n}",
        "S :: a S b | ε",
        "(a) S -> a S b | ε",
        "S -> a S b | ε // list",
        "S -> a S b | ε # list",
        "S -> a S b (* more *) | /* empty */",
        "S := a S b | ε",
        "S = a S b | ε",
        "S => a S b | ε",
        "S : a S b | ;",
        "S\n  : a S b\n  |\n  ;",
        "S = a S b; S = ;",
        "1. S -> a S b\n2. S -> ε",
        "(1) S -> a S b\n(2)   | ε",
        "S -> a S b  (1)\nS -> ε  (2)",
        "S -> a\n     S b\n   | ε",
        "Exercise 3: a grammar of pairs\n\nS -> a S b | ε",
        "G = ({S}, {a, b}, P, S)\nP:\nS -> a S b | ε",
    ];
    assert_read(true, &texts.map(|text| (text, "S: «a» S «b»|")));
    assert_read(
        true,
        &[
            ("Z -> S $\nS -> a S | ε", "Z: S; S: «a» S|"),
            ("Start symbol: B\nA -> a\nB -> A", "B: A; A: «a»"),
            ("A -> a\nB -> A\nStart symbol: B", "B: A; A: «a»"),
            ("D -> 0 | . . . | 2", "D: «0»|«1»|«2»"),
            ("D -> 0 | 1 | ... | 4", "D: «0»|«1»|«2»|«3»|«4»"),
        ],
    );
}

#[test]
fn jflap_grammars_have_a_symbol_a_character() {
    let text = "<?xml version=\"1.0\"?><structure><type>grammar</type>\
        <production><left>S</left><right>&lt;Sid</right></production>\
        <production><left>S</left><right/></production></structure>";
    assert_read(true, &[(text, "S: «<» S «i» «d»|")]);
}

#[test]
fn what_is_no_rule_is_skipped_and_told() {
    for (aside, told) in [
        ("\nEach a is paired with one b.", "line 4 skipped as prose"),
        ("Each a is paired with one b.", "line 3 skipped as prose"),
        ("   This is the whole grammar.", "line 3 skipped as prose"),
        ("FIRST(S) = {a, c}\nL = {a^n c b^n | n >= 0}", "lines 3 to 4 skipped as prose"),
        ("Input:\n  a c b", "lines 3 to 4 skipped as prose"),
        ("\nS => a S b => a T b\n  => a c b", "lines 4 to 5 skipped as a derivation"),
        ("S ⇒* a c b", "line 3 skipped as a derivation"),
        ("Leftmost: S => T => c", "line 3 skipped as a derivation"),
    ] {
        let text = format!("S -> a S b | T\nT -> c\n{aside}");
        let (rules, messages, reading) = read_with(&text, &Options::default());
        assert_eq!((&*rules, messages), ("S: «a» S «b»|T; T: «c»", Vec::new()), "{text}");
        assert_eq!(reading, Some(format!("with {told}")));
    }
}

#[test]
fn starts_end_markers_and_latex_are_read() {
    assert_read(
        true,
        &[
            ("S* -> S | ε\nS -> SS | (S) | ()", "S*: S|; S: S S|«(» S «)»|«(» «)»"),
            ("Start -> S\nS -> aSb | ab", "Start: S; S: «a» S «b»|«a» «b»"),
            ("%%\nS -> a S | b", "S: «a» S|«b»"),
            ("B\nA -> a\nB -> A", "B: A; A: «a»"),
            ("G = ({A, B}, {a}, P, B)\nA -> a\nB -> A", "B: A; A: «a»"),
            ("A -> a\nB -> A\nStart: B", "B: A; A: «a»"),
            ("S' -> S$$\nS -> aS | λ", "S': S; S: «a» S|"),
            ("S' -> S$^2\nS -> aS | λ", "S': S; S: «a» S|"),
            ("S' -> S $ $\nS -> a S | λ", "S': S; S: «a» S|"),
            (
                "x : a b* (c | d) op\nop : += | *= | /=",
                "x: «a» «b»* («c»|«d») op; op: «+=»|«*=»|«/=»",
            ),
            ("x -> 'a'+ [eE] 'b'?", "x: «a»+ («E»|«e») «b»?"),
            ("S -> a S [0.4] | b [0.6]", "S: «a» S|«b»"),
            (r"S \to a S \mid \epsilon", "S: «a» S|"),
            (r"$\langle e \rangle \rightarrow \{ \langle e \rangle \mid x$", "<e>: «{» <e>|«x»"),
            (
                "\\begin{align*}\nS &\\to aSb \\\\\n &\\mid \\texttt{id}\n\\end{align*}",
                "S: «a» S «b»|«id»",
            ),
        ],
    );
}

#[test]
fn any_symbol_may_part_alternatives() {
    for (bar, text, wanted) in [
        ("/", "E -> E+T/T\nT -> (E)/id/'/' // the atoms", "E: E «+» T|T; T: «(» E «)»|«id»|«/»"),
        ("/", "<a/b> -> c <a/b>\n  / ε", "<a/b>: «c» <a/b>|"),
        ("or", "S -> for S or word", "S: «for» S|«word»"),
        ("-", "S -> a S - b", "S: «a» S|«b»"),
    ] {
        let given = read_with(text, &Options { bar: Some(bar.to_owned()), ..Options::default() });
        assert_eq!((&*given.0, given.1), (wanted, Vec::new()));
        assert_eq!(read_with(&format!("#![bar({bar})]\n{text}"), &Options::default()).0, wanted);
    }
}

#[test]
fn likely_misreadings_are_warnings() {
    for (text, warning) in [
        ("S -> a A | b B | AB\nA -> a\nB -> b", "--notation compact"),
        ("S -> a S b | ab", "`ab` is read as one terminal"),
        ("S -> 0 S 1 | 01", "`01` is read as one terminal"),
        ("E -> id+id | id", "`id+id` is read as one terminal"),
        ("E -> T Ep\nEp -> +TEp | ε\nT -> x", "`+TEp` is read as one terminal"),
        ("D -> 0-9", "`0-9` is read as one terminal"),
        ("S -> a S | _", "--empty"),
        ("S -> a S | epslon", "--empty"),
        ("S -> a S  % more of them\nS -> b", "`%` starts no comment"),
        ("S -> a S | b -- base case", "`--` starts no comment"),
        ("S -> a S b % nested pairs\nS -> c", "`%` starts no comment"),
        ("S -> a S b | c ; base case", "`;` starts no comment"),
        ("S -> aSb; nested pairs\nS -> c", "`;` starts no comment"),
        ("S -> a S b %recursion\nS -> c", "`%` starts no comment"),
        ("S -> a S b\n  | c % S stops here", "`%` starts no comment"),
        ("S -> a S b\n  % the base\n  | c", "`%` starts no comment"),
        ("s : a s b ;; nested pairs\ns : c", "`;` starts no comment"),
        ("S -> a S b ¦ c", "--bar ¦"),
        ("<s> ::= a < t >\n<t> ::= b", "for the rule, write `<t>`"),
        ("S -> a S b \\\n  | c", "joins no lines"),
        ("grammar A;\ns: 'a' s? ;", "NAME.g4"),
        ("skip \" \";\npub s = \"a\" t \"c\";\nt = \"b\"", "NAME.foresee"),
        ("Expr -> a Ex\u{AD}pr | c", "U+00AD"),
        ("S -> a S | c\0", "U+0000"),
        ("s ::= ('a' | 'b' t\nt ::= 'c'", "`(` has no partner"),
        ("s = \"a\", t ; foo\nt = \"b\" ;", "no rule starts after it"),
        ("number = DIGIT %x2E DIGIT", "NAME.abnf"),
        ("number = ( \"-\" | %x30-39 ) [ \"a\" ]", "NAME.abnf"),
        ("L -> x { , x }", "--notation ebnf"),
        ("E -> E '+' E | ( E )", "--notation ebnf"),
        ("S -> id := x ;", "--notation ebnf"),
        ("E -> E + 'n' | 'n'", "--notation ebnf"),
        ("S -> a* b", "--notation ebnf"),
        ("S -> a S | b ;", "--notation ebnf"),
        ("E -> E+T/T\nT -> T*F/F\nF -> (E)/id", "--bar /"),
        ("S -> a A | b\nA -> c/ε", "--bar /"),
        ("#![bar(/)]\nS -> a / b | c", "`|` parts alternatives too"),
        ("#![lookahead(99)]\nS -> a", "sets nothing"),
        ("S -> a S b | c\nS => a c b", "could be a derivation"),
        ("S -> a S b | c   (this is the base case)", "could be a comment"),
        ("S -> a | T\nT -> b\nDone.", "more of the rule above"),
        ("S -> a\nAnother grammar follows here.\nS -> b", "adds alternatives to the `S` above"),
        ("S -> a T | b\nT -> c T | d\nU -> S | ε.", "`ε.` is read as one terminal"),
        ("S -> a^n b^n", "`a^n` is read as one terminal"),
        ("expr -> S + expr | S\nS -> aSb | x", "`aSb` is read as one terminal"),
        ("Expr -> Term + Factor\nFactor -> x", "`Term` heads no rule"),
        ("sum -> factor + factr\nfactor -> x", "change it to `factor`"),
        ("D -> 0 | 1 | ...", "stands for nothing else"),
        ("S -> A B\nA -> a\nB -> b\nAB -> B A", "as several it is not context-free"),
        ("S -> a S / b", "`/` is read as a terminal"),
        ("S -> a S | b // 2", "could start a comment"),
        ("S -> a eps | eps", "--empty"),
        ("S -> a B", "`B` heads no rule"),
        ("E -> E || a", "`||` is two bars"),
        ("E -> λ x . E | x", "`λ` is the empty string"),
        ("S ->\n| a", "nothing stands before this bar"),
        ("S:\n  a S\n  b", "more of the alternative above"),
        ("s ::= '\"' [^\"]* '\"'", "printable ASCII"),
    ] {
        let (rules, warnings, _) = read_with(text, &Options::default());
        assert!(!rules.is_empty() && warnings.concat().contains(warning), "{text}: {warnings:?}");
    }
}

#[test]
fn malformed_files_are_errors() {
    for (text, error) in [
        ("", "the grammar has no rules"),
        ("S a", "this line has no arrow"),
        ("S a A\nA -> b", "this line has no arrow"),
        ("| a", "this line continues a rule"),
        ("-> a", "a rule needs a head"),
        ("a B -> c", "`a B` is more than one symbol"),
        ("S -> a\na B -> c", "`a B` is more than one symbol"),
        ("S -> aSBC | aBC\nCB -> BC\nB -> b\nC -> c", "the grammar is not context-free"),
        ("S -> aSBc | abc\ncB -> Bc\nbB -> bb", "the grammar is not context-free"),
        ("#![notation(peg)]\nS -> a", "`peg` is no notation"),
        ("ε -> c", "`ε` is the empty string"),
        ("'a' -> c", "quotes make a terminal"),
        ("S -> 'a\nA -> 'b'", "this quote is never closed"),
        ("S -> A A->b", "this rule has a second arrow"),
        ("s = 'a' { 'b' ;", "`{` is never closed"),
        ("s = t - 'a' ;\nt = 'a' ;", "`-` can only take characters"),
        ("<?xml version=\"1.0\"?><structure>", "this is not valid XML"),
        ("<structure><type>fa</type></structure>", "this JFLAP file holds a `fa`"),
    ] {
        let (rules, errors, _) = read_with(text, &Options::default());
        assert!(rules.is_empty() && errors.concat().starts_with(error), "{text}: {errors:?}");
    }
}

#[test]
fn quoted_symbols_read_back() {
    for symbol in
        ["|", "'", "\"", "'\"", "\\", "a\n\\'", "ε", "->", "a b", "E’", "// a b", "eps", ";"]
    {
        let text = format!("S -> {}", spelling::quote(symbol));
        assert_read(false, &[(&text, &format!("S: «{symbol}»"))]);
    }
}

#[test]
fn any_mix_of_marks_is_read_or_refused_in_place() {
    let marks = "S|A'|ab|é|<x y>|1|2.|eps|ε|->|→|::=|=|:|;|.|,|∣|(|)|[|]|{|}|*|+|?|-|..|'|\"|‘|\\|#|#x41|[a-c]|[^|\
                 //|/*|*/|(*|*)|$|\\to|\\mid|\\text{|\\langle |\\rangle|&|=>|#[prefer]|%%|%prec|%left|<|>| | | |\n|\n  |\nA -> |\nA = ";
    let marks: Vec<_> = marks.split('|').chain(["|", " | "]).collect();
    let mut state = 1u64;
    let mut below = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % count
    };
    for _ in 0..5_000 {
        let mut text = ["S -> ", "s = ", "%%\ns : ", ""][below(4)].to_owned();
        text.extend((0..below(12)).map(|_| marks[below(marks.len())]));
        let notation = [None, None, Some(Notation::Ebnf), Some(Notation::Compact)][below(4)];
        let mut diagnostics = Vec::new();
        let grammar = read(&text, &Options { notation, ..Options::default() }, &mut diagnostics);
        assert_eq!(grammar.is_none(), has_errors(&diagnostics), "{text:?}");
        assert!(
            grammar.iter().flat_map(|it| &it.rules).all(|it| !it.alternatives.is_empty()),
            "{text:?}"
        );
        for label in diagnostics.iter().flat_map(|it| &it.labels) {
            if let Location::Bytes { start, end } = label.location {
                assert!(text.get(start..end).is_some(), "{text:?}");
            }
        }
    }
}

#[test]
fn the_fix_for_another_style_of_comment_makes_each_a_comment() {
    let (mut text, mut diagnostics) =
        ("S -> a S b % nested pairs\n  | c ; base case\n".to_owned(), Vec::new());
    read(&text, &Options::default(), &mut diagnostics);
    for edit in diagnostics[0].fixes[0].edits.iter().rev() {
        let Location::Bytes { start, end } = edit.location else { panic!("{text}") };
        text.replace_range(start..end, &edit.text);
    }
    assert_read(true, &[(&text, "S: «a» S «b»|«c»")]);
}

#[test]
fn backticks_around_a_line_are_no_symbols() {
    assert_read(true, &[("`S -> a S b`\n`| c`", "S: «a» S «b»|«c»")]);
}

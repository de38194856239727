//! Each notation has the sentences of its clean form.

use crate::reference::{grammars, spelled_language};
use fastrand::Rng;
use foresee_generator::files::{CfgOptions, Loader};
use foresee_generator::lower;
use foresee_workbench::textbook::grammar::{Grammar, Symbol};
use foresee_workbench::textbook::lowered;

/// How a file joins the parts of a grammar. `{n}`, `{head}` and `{body}` are filled into `rule`.
struct Style {
    before: &'static str,
    rule: &'static str,
    /// `None` gives each alternative a rule of its own.
    bar: Option<&'static str>,
    gap: &'static str,
    quote: &'static str,
    empty: &'static str,
    after: &'static str,
}

const PLAIN: Style = Style {
    before: "",
    rule: "{head} -> {body}\n",
    bar: Some(" | "),
    gap: " ",
    quote: "",
    empty: "ε",
    after: "",
};

const STYLES: [Style; 12] = [
    Style { empty: "eps", rule: "{head} => {body}\n", ..PLAIN },
    Style { empty: r"\epsilon", rule: "{head} := {body} // some words\n", ..PLAIN },
    Style { empty: "lambda", rule: "{head}→{body}\n", gap: "", bar: Some("|"), ..PLAIN },
    Style { rule: "{n}. {head} -> {body}\n", bar: None, before: "Exercise 4\n", ..PLAIN },
    Style { gap: "\n    ", bar: Some("\n  | "), ..PLAIN },
    Style { rule: "{head} -> {body} .\n", empty: "", bar: None, ..PLAIN },
    Style { rule: "{head} = {body} ; (* note *)\n", gap: ", ", quote: "\"", empty: "", ..PLAIN },
    Style { rule: "{head} = {body} .\n", quote: "\"", empty: "", ..PLAIN },
    Style { rule: "[{n}] {head} ::= {body} /* note */\n", quote: "'", empty: "''", ..PLAIN },
    Style { rule: "{head}\n  : {body}\n  ;\n", empty: "/* empty */", ..PLAIN },
    Style {
        before: "%token a b c\n%%\n",
        rule: "{head} : {body} { $$ = '}'; } ;\n",
        empty: "%empty",
        after: "%%\nint main() {}",
        ..PLAIN
    },
    Style {
        before: "<?xml version=\"1.0\"?><structure><type>grammar</type>",
        rule: "<production><left>{head}</left><right>{body}</right></production>",
        bar: None,
        gap: "",
        empty: "",
        after: "</structure>",
        ..PLAIN
    },
];

fn written(grammar: &Grammar, style: &Style) -> String {
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Rule(rule) => ["S", "A", "B", "C"][rule as usize].to_owned(),
        Symbol::Terminal(it) => [style.quote, ["a", "b", "c"][it as usize], style.quote].concat(),
    };
    let body = |body: &Vec<Symbol>| match body.is_empty() {
        true => style.empty.to_owned(),
        false => body.iter().map(symbol).collect::<Vec<_>>().join(style.gap),
    };
    let rules = grammar.rules.iter().enumerate().flat_map(|(index, rule)| {
        let bodies: Vec<_> = rule.alternatives.iter().map(body).collect();
        let bodies = style.bar.map_or(bodies.clone(), |bar| vec![bodies.join(bar)]);
        bodies.into_iter().map(move |body| (Symbol::of_rule(index), body))
    });
    let rules = (1..).zip(rules).map(|(n, (head, body))| {
        style
            .rule
            .replace("{n}", &n.to_string())
            .replace("{head}", &symbol(&head))
            .replace("{body}", &body)
    });
    [style.before, &rules.collect::<String>(), style.after].concat()
}

/// The grammar, unless a warning says that the text can be read two ways.
fn read(text: &str) -> Option<Grammar> {
    let mut diagnostics = Vec::new();
    let options = CfgOptions::default();
    let written = Loader::new(&options).load("course.bnf".as_ref(), text, &mut diagnostics);
    let written = written.unwrap_or_else(|| panic!("{text}\n{diagnostics:?}"));
    let is_doubtful =
        diagnostics.iter().flat_map(|it| &it.notes).any(|it| it.text.contains("--notation"));
    let lowered = || lowered::as_written(&lower::lower(&written, &mut diagnostics)).grammar;
    (!is_doubtful).then(|| Grammar::from_bnf(&written).unwrap_or_else(lowered))
}

#[test]
fn every_layout_has_the_sentences_of_the_plain_one() {
    for style in &STYLES {
        let mut compared = 0;
        for grammar in grammars(200) {
            // With no name in any alternative, nothing says that `ab` is two symbols.
            let mut bodies = grammar.productions().map(|(_, body)| body);
            if style.gap.is_empty()
                && !bodies.any(|it| it.len() > 1 && it.iter().any(|it| it.rule().is_some()))
            {
                continue;
            }
            let (plain, text) =
                (read(&written(&grammar, &PLAIN)).unwrap(), written(&grammar, style));
            if let Some(read) = read(&text) {
                assert_eq!(spelled_language(&read, 4), spelled_language(&plain, 4), "{text}");
                compared += 1;
            }
        }
        assert!(compared > 120, "{}: {compared}", style.rule);
    }
}

/// A random expression that is never empty, in ISO and in W3C EBNF. Its plain rules go to `rules`,
/// and the last of them is its own.
fn expression(random: &mut Rng, depth: usize, rules: &mut Vec<String>) -> [String; 2] {
    let name = |rules: &Vec<String>| format!("<r{}>", rules.len() - 1);
    let letter = random.choice(["'a'", "'b'", "'('"]).unwrap();
    if depth == 0 {
        rules.push(letter.to_owned());
        return [letter.to_owned(), letter.to_owned()];
    }
    let ([a, x], first) = (expression(random, depth - 1, rules), name(rules));
    let ([b, y], second) = (expression(random, 0, rules), name(rules));
    let own = format!("<r{}>", rules.len());
    let (plain, iso, w3c) = match random.u8(..4) {
        0 => (format!("{first} | {second}"), format!("({a} | {b})"), format!("({x} | {y})")),
        1 => (format!("{first} {second} | {second}"), format!("[{a}], {b}"), format!("({x})? {y}")),
        2 => (format!("{first} {own} | {second}"), format!("{{{a}}}, {b}"), format!("({x})* {y}")),
        _ => (format!("{first} {own} | {first}"), format!("{{{a}}}-"), format!("({x})+")),
    };
    rules.push(plain);
    [iso, w3c]
}

#[test]
fn ebnf_has_the_sentences_of_its_expansion() {
    for seed in 0..150 {
        let mut rules = Vec::new();
        let [iso, w3c] = expression(&mut Rng::with_seed(seed), 1 + seed as usize % 3, &mut rules);
        let plain: String =
            rules.iter().enumerate().rev().map(|(n, body)| format!("<r{n}> -> {body}\n")).collect();
        let wanted = spelled_language(&read(&plain).unwrap(), 4);
        for text in [
            format!("s = {iso};"),
            format!("s = {}.", iso.replace(',', "")),
            format!("s ::= {w3c}"),
        ] {
            // Without its comma, `{ x }-` would take away what follows.
            if !text.contains("}- ") || text.ends_with(';') {
                assert_eq!(spelled_language(&read(&text).expect(&text), 4), wanted, "{text}");
            }
        }
    }
}

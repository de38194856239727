use super::{read, spelling};

/// The rules with each terminal in «», or else the errors; and the warnings.
fn shown(text: &str, compact: bool) -> (String, Vec<String>) {
    let mut diagnostics = Vec::new();
    let bnf = read(text, compact, &mut diagnostics);
    let rules = bnf.iter().flat_map(|bnf| &bnf.rules).map(|rule| {
        let bodies = rule.alternatives.iter().map(|alternative| {
            let symbols = alternative.symbols.iter().map(|symbol| match symbol.rule {
                Some(_) => symbol.name.text.clone(),
                None => format!("«{}»", symbol.name.text),
            });
            symbols.collect::<Vec<_>>().join(" ")
        });
        format!("{}: {}", rule.name.text, bodies.collect::<Vec<_>>().join("|"))
    });
    (rules.collect::<Vec<_>>().join("; "), diagnostics.into_iter().map(|d| d.message).collect())
}

#[test]
fn spellings_of_one_grammar_agree() {
    for text in [
        "E' -> a E' | ε",
        "E’→a\u{A0}E′|ϵ",
        "# note\r\n\r\n\tE' --> a\tE'\r\n  | epsilon\r\n",
        "E' ⟶ a E' |",
        "E'::= 'a' E'\nE' ::= λ",
        "E' -> ‘a’ E' |\n ''",
    ] {
        assert_eq!(shown(text, false), ("E': «a» E'|".to_owned(), vec![]), "{text}");
    }
}

#[test]
fn brackets_and_quotes_hold_a_symbol_together() {
    let text = "<a b> ::= (<a b>)[q,Z,p] '|' \"'\" '<a b>' < x >\n[q,Z,p] → -> #";
    let rules = "<a b>: «(» <a b> «)» [q,Z,p] «|» «'» «<a b>» «<» «x» «>»; [q,Z,p]: «->» «#»";
    assert_eq!(shown(text, false), (rules.to_owned(), vec![]));
}

#[test]
fn compact_keeps_primes_and_digits_with_their_capital() {
    assert_eq!(shown("S→aS1S'|epsilon\nS1→b\nS'→'|'", true).0, "S: «a» S1 S'|; S1: «b»; S': «|»");
    assert_eq!(shown("S→0S1|ε", true).0, "S: «0» S «1»|");
}

#[test]
fn likely_misreadings_are_warnings() {
    for (text, warning) in [
        ("S -> aSbS | ε", "`aSbS` is read as one terminal"),
        ("S -> 0S1 | ε", "`0S1` is read as one terminal"),
        ("S -> a B", "`B` heads no rule"),
        ("E -> E || a", "`||` is two bars"),
        ("E -> λ x . E | x", "`λ` is the empty string"),
        ("S ->\n| a", "nothing stands before this bar"),
    ] {
        let (rules, warnings) = shown(text, false);
        assert!(!rules.is_empty() && warnings[0].starts_with(warning), "{text}: {warnings:?}");
    }
    assert_eq!(shown("E -> NUMBER Else E", false).1, [""; 0]);
}

#[test]
fn malformed_lines_are_errors() {
    for (text, error) in [
        ("", "the grammar has no rules"),
        ("S = a", "this line has no arrow"),
        ("| a", "this line continues a rule"),
        ("-> a", "a rule needs a head"),
        ("a B -> c", "`a B` is more than one symbol"),
        ("ε -> c", "`ε` is the empty string"),
        ("'a' -> c", "quotes make a terminal"),
        ("S -> 'a", "this quote is never closed"),
        ("S -> A A->b", "this rule has a second arrow"),
    ] {
        let (rules, errors) = shown(text, false);
        assert!(rules.is_empty() && errors[0].starts_with(error), "{text}: {errors:?}");
    }
}

#[test]
fn quoted_symbols_read_back() {
    for symbol in ["|", "'", "\"", "'\"", "\\", "a\n\\'", "ε", "->", "a b", "E’"] {
        let text = format!("S -> {}", spelling::quote(symbol));
        assert_eq!(shown(&text, false).0, format!("S: «{symbol}»"));
    }
}

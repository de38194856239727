//! Random contextual grammars whose tokens overlap, against brute force.

use foresee_generator::lower::TokenId;
use foresee_generator::{pipeline, syntax};
use foresee_tests::classes::is_ll;
use foresee_tests::grammars::{Cfg, TOKENS};
use foresee_tests::reference::{Sentences, is_viable, sentences};
use foresee_tests::{Random, effort};
use foresee_workbench::interpreter::Interpreter;
use std::collections::{BTreeSet, HashMap};

const LONGEST: usize = 5;

/// A pattern as a grammar writes it, and the texts that it matches.
type Pattern = (&'static str, fn(&str) -> bool);

const PATTERNS: [Pattern; 12] = [
    (r#""x""#, |it| it == "x"),
    (r#""y""#, |it| it == "y"),
    (r#""xx""#, |it| it == "xx"),
    (r#""xy""#, |it| it == "xy"),
    (r#""x y""#, |it| it == "x y"),
    (r#"r"x+""#, |it| it.chars().all(|c| c == 'x')),
    (r#"r"[xy]""#, |it| it == "x" || it == "y"),
    (r#"r"[xy]+""#, |it| !it.contains(' ')),
    (r#"r"x*y""#, |it| it.trim_start_matches('x') == "y"),
    (r#"r"yx*""#, |it| it.trim_end_matches('x') == "y"),
    (r#"r"y[x ]*y""#, |it| {
        it.len() > 1 && it.starts_with('y') && it[1..].trim_start_matches(['x', ' ']) == "y"
    }),
    (r#"r"[x ]+""#, |it| !it.contains('y')),
];

struct Reference {
    plain: Cfg,
    sentences: Sentences,
    patterns: [Pattern; 3],
    /// Whether the first token is reserved.
    reserves: bool,
    /// Whether a line that ends in the first token ends with the third.
    ends_lines: bool,
    viable: HashMap<String, bool>,
}

/// The ends of the tokens and each sentence that they can be read as, or the offset of the error.
type Verdict = Result<(Vec<usize>, BTreeSet<String>), usize>;

impl Reference {
    /// The order of the tokens in a tie, if each wins on some text.
    fn rank(&self, index: usize) -> (bool, usize) {
        (self.patterns[index].0.starts_with('r'), index)
    }

    fn wins_somewhere(&self, index: usize) -> bool {
        ["x", "y", "xx", "xy", "yx", "yy", "xxx", "xxy", "yxx", "yxy", "x y"].into_iter().any(
            |text| {
                let matches = (0..3).filter(|&it| self.patterns[it].1(text));
                matches.min_by_key(|&it| self.rank(it)) == Some(index)
            },
        )
    }

    /// Those of the prefixes that this token can continue, with it.
    fn after(&mut self, prefixes: &BTreeSet<String>, token: char) -> BTreeSet<String> {
        let is_viable = |it: &String| {
            *self.viable.entry(it.clone()).or_insert_with(|| is_viable(&self.plain, it))
        };
        prefixes.iter().map(|it| format!("{it}{token}")).filter(is_viable).collect()
    }

    fn read(&mut self, text: &str) -> Verdict {
        let (mut at, mut ends, mut prefixes) = (0, Vec::new(), BTreeSet::from([String::new()]));
        let mut may_end = false;
        loop {
            let line = text[at..].split('\n').next().unwrap();
            if line.is_empty() && std::mem::take(&mut may_end) {
                let end = ends[ends.len() - 1];
                prefixes = self.after(&prefixes, TOKENS[2]);
                ends.push(if prefixes.is_empty() { return Err(end) } else { end });
            }
            if at == text.len() {
                break;
            }
            let mut matches = Vec::new();
            for (index, (_, is_match)) in self.patterns.into_iter().enumerate() {
                let Some(length) = (1..=line.len()).rfind(|&end| is_match(&line[..end])) else {
                    continue;
                };
                let longer = self.after(&prefixes, TOKENS[index]);
                let is_reserved = self.reserves && index == 0;
                if is_reserved || !longer.is_empty() {
                    matches.push(((at + length, is_reserved), self.rank(index), longer));
                }
            }
            let Some(best) = matches.iter().map(|it| it.0).max() else {
                at = if text[at..].starts_with([' ', '\n']) { at + 1 } else { return Err(at) };
                continue;
            };
            matches.retain(|it| it.0 == best);
            may_end = self.ends_lines && matches.iter().map(|it| it.1).min().unwrap().1 == 0;
            prefixes = matches.into_iter().flat_map(|it| it.2).collect();
            at = if prefixes.is_empty() { return Err(at) } else { best.0 };
            ends.push(at);
        }
        prefixes.retain(|it| self.sentences.contains_key(it));
        if prefixes.is_empty() { Err(at) } else { Ok((ends, prefixes)) }
    }
}

fn source(
    grammar: &Cfg,
    settings: &str,
    Reference { patterns, reserves, .. }: &Reference,
) -> String {
    let mut source = grammar.source();
    let mut head = format!("#![contextual] #![lookahead(2)] #![allow(unused)] {settings}\n");
    for (token, (pattern, _)) in TOKENS.into_iter().zip(patterns) {
        let name = token.to_ascii_uppercase();
        source = source.replace(&format!("\"{token}\""), &name.to_string());
        head += &format!("token {name} = {pattern};\n");
    }
    head + if *reserves { "reserved A;\n" } else { "" } + &source
}

/// Gives the number of texts that were taken.
fn compare(grammar: &Cfg, settings: &str, random: &mut Random) -> usize {
    let mut pool = PATTERNS.to_vec();
    let mut reference = Reference {
        plain: grammar.plain(),
        sentences: Sentences::new(),
        patterns: [(); 3].map(|()| pool.swap_remove(random.below(pool.len()))),
        reserves: random.below(4) == 0,
        ends_lines: settings.contains("line_ends"),
        viable: HashMap::new(),
    };
    if reference.ends_lines && !(0..3).all(|index| reference.wins_somewhere(index)) {
        return 0;
    }
    let (source, mut diagnostics) = (source(grammar, settings, &reference), Vec::new());
    let written = syntax::parse(source.parse().unwrap(), &mut diagnostics);
    let compiled = pipeline::compile(&written, &mut diagnostics);
    let (Some(parser), Some(lexer)) = (&compiled.parser, &compiled.lexer) else { return 0 };
    let interpreter = Interpreter::new(&compiled.grammar, parser, lexer).unwrap();
    reference.sentences = sentences(grammar, LONGEST + usize::from(reference.ends_lines));
    let blank = if reference.ends_lines { '\n' } else { ' ' };
    let (mut texts, mut taken) = (vec![String::new()], 0);
    while let Some(text) = texts.pop() {
        let (tree, errors) = interpreter.parse(0, &text).unwrap();
        let context = format!("on {text:?}:\n{source}");
        assert_eq!(tree.tokens().map(|it| it.text()).collect::<String>(), text, "{context}");
        let verdict = reference.read(&text);
        assert_eq!(errors.first().map(|it| it.span().start), verdict.clone().err(), "{context}");
        if let Ok((ends, readings)) = &verdict {
            let tokens = tree.tokens().filter(|it| it.kind() != TokenId::SKIPPED);
            assert_eq!(&Vec::from_iter(tokens.clone().map(|it| it.span().end)), ends, "{context}");
            let names = tokens.map(|it| compiled.grammar[it.kind()].written.to_lowercase());
            assert!(readings.contains(&names.collect::<String>()), "{context}\n{tree:?}");
            taken += 1;
        }
        if text.len() < LONGEST {
            texts.extend(['x', 'y', blank].map(|more| format!("{text}{more}")));
        }
    }
    taken
}

#[test]
fn only_the_tokens_that_can_come_next_compete() {
    let mut random = Random::new(1);
    let grammars = (0..).map(Cfg::from_seed).filter(|it| is_ll(&it.plain(), 2)).take(effort(60));
    let taken: usize = grammars.map(|it| compare(&it, "", &mut random)).sum();
    assert!(taken > effort(500), "{taken}");
}

#[test]
fn so_it_is_where_decisions_are_searched() {
    let mut random = Random::new(2);
    let grammars = (0..).map(Cfg::from_seed).take(effort(25));
    let taken: usize = grammars.map(|it| compare(&it, "#![ordered]", &mut random)).sum();
    assert!(taken > effort(250), "{taken}");
}

#[test]
fn so_it_is_where_lines_end() {
    let mut random = Random::new(3);
    let grammars = (0..).map(Cfg::from_seed).filter(|it| is_ll(&it.plain(), 2)).take(effort(40));
    let settings = r#"#![line_ends(C after A)] skip "\n";"#;
    let taken: usize = grammars.map(|it| compare(&it, settings, &mut random)).sum();
    assert!(taken > effort(200), "{taken}");
}

/// Generated code reads most tokens by a shortcut, which the interpreter lacks.
mod generated {
    use super::*;

    macro_rules! case {
        ($($grammar:tt)*) => {
            const GRAMMAR: &str = stringify!($($grammar)*);
            foresee::grammar! { $($grammar)* }
        };
    }
    case! {
        #![contextual]
        #![tree]
        skip " ";
        token NAME = r"[xy]+";
        token RUN = r"x*/";
        token REGEX = r"/[^/]+/";
        reserved "yy";
        pub all = statement*;
        statement = "(" e ")" e | "x" e | "xy" RUN | "yy" "(" e ")" "/";
        e = #[left(1)] e "/" e | "(" e ")" | NAME | REGEX;
    }

    #[test]
    fn the_shortcut_changes_no_token() {
        let mut diagnostics = Vec::new();
        let written = syntax::parse(GRAMMAR.parse().unwrap(), &mut diagnostics);
        let pipeline::Compiled { grammar, parser, lexer } =
            pipeline::compile(&written, &mut diagnostics);
        let interpreter = Interpreter::new(&grammar, &parser.unwrap(), &lexer.unwrap()).unwrap();
        let pieces = ["x", "y", "xy", " ", "/", "(x)", "(", ")", "x x", "yy(y)/", &"x".repeat(70)];
        let (mut random, mut taken) = (Random::new(4), 0);
        for _ in 0..effort(1500) {
            let text: String =
                (0..random.below(7)).map(|_| pieces[random.below(pieces.len())]).collect();
            let (wanted, found) = (interpreter.parse(0, &text).unwrap(), parse_all_tree(&text));
            let names = wanted.0.tokens().map(|it| (grammar[it.kind()].variant.clone(), it.span()));
            let tokens = found.0.tokens().map(|it| (format!("{:?}", it.kind()), it.span()));
            assert_eq!(Vec::from_iter(tokens), Vec::from_iter(names), "{text:?}");
            assert_eq!(parse_all(&text).is_ok(), wanted.1.is_empty(), "{text:?}");
            taken += usize::from(wanted.1.is_empty() && !text.is_empty());
        }
        assert!(taken > effort(100), "{taken}");
    }
}

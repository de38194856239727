#![no_main]

use foresee_generator::{pipeline, syntax};
use foresee_tests::Random;
use foresee_tests::backtracking::{Ordered, outline};
use foresee_tests::grammars::Cfg;
use foresee_workbench::interpreter::Interpreter;
use std::cell::RefCell;
use std::collections::HashMap;

const LONGEST: usize = 48;

thread_local! {
    /// A grammar costs far more than a parse, so each is made once.
    static GRAMMARS: RefCell<HashMap<u64, Option<(Ordered, Interpreter)>>> = RefCell::default();
}

fn grammar(seed: u64) -> Option<(Ordered, Interpreter)> {
    let plain = Cfg::with_brackets(seed);
    let ordered = match seed % 2 {
        0 => Ordered::new(&plain),
        _ => Ordered::random(&plain, &mut Random::new(seed)),
    };
    let (k, rules) = (1 + seed % 3, ordered.source());
    let source = format!(r#"#![ordered] #![lookahead({k})] {rules} token "("; token ")";"#);
    let written = syntax::parse(source.parse().unwrap(), &mut Vec::new());
    let compiled = pipeline::compile(&written, &mut Vec::new());
    let interpreter = Interpreter::new(&compiled.grammar, &compiled.parser?, &compiled.lexer?);
    Some((ordered, interpreter.ok()?))
}

// Two bytes pick a random grammar, and each other one is a token.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [high, low, tokens @ ..] = bytes else { return };
    let seed = u64::from(high % 8) << 8 | u64::from(*low);
    let token = |&byte: &u8| char::from(b"abc()"[usize::from(byte) % 5]);
    let text: String = tokens.iter().take(LONGEST).map(token).collect();
    GRAMMARS.with_borrow_mut(|all| {
        let Some((ordered, interpreter)) = all.entry(seed).or_insert_with(|| grammar(seed)) else {
            return;
        };
        let (tree, errors) = interpreter.parse(0, &text).unwrap();
        if let Ok(first) = ordered.first_parse(&text) {
            let found = errors.is_empty().then(|| outline(tree.root(), &|kind| kind.unwrap().0));
            assert_eq!(found, first, "on {text:?}:\n{}", ordered.source());
        }
    });
});

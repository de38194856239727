//! Generated parsers that between them use most kinds of lexer and of decision.

use foresee::{Error, Span};

/// The name of its kind, and its place.
type Token = (String, Span);

/// A parser in both back ends.
pub struct Language {
    /// The error of `parse_x`, in each back end.
    pub parse: [fn(&str) -> Option<Error>; 2],
    /// The tokens and the errors of `parse_x_tree`.
    pub tree: fn(&str) -> (Vec<Token>, Vec<Error>),
    pub complete: fn(&str, usize) -> Offer,
    /// A text for each token that needs no mode, with spaces between them.
    words: &'static str,
}

/// What `complete_x` gives.
#[derive(Debug, PartialEq)]
pub struct Offer {
    pub span: Span,
    /// The name of each kind, and its text if it is a literal.
    pub tokens: Vec<(String, Option<&'static str>)>,
    pub rules: usize,
}

macro_rules! language {
    ({ $($grammar:tt)* }, $words:literal) => {{
        mod descent {
            foresee::grammar! { #![backend(descent)] $($grammar)* }
        }
        mod table {
            foresee::grammar! { #![backend(table)] $($grammar)* }
        }
        Language {
            parse: [|text| descent::parse_file(text).err(), |text| table::parse_file(text).err()],
            tree: |text| {
                let (tree, errors) = table::parse_file_tree(text);
                (tree.tokens().map(|it| (format!("{:?}", it.kind()), it.span())).collect(), errors)
            },
            complete: |text, offset| {
                let found = table::complete_file(text, offset);
                let tokens = found.tokens.iter().map(|it| (format!("{it:?}"), it.literal()));
                Offer { span: found.span, tokens: tokens.collect(), rules: found.rules.len() }
            },
            words: $words,
        }
    }};
}

/// They are picked by the letters `a` to `e`.
static LANGUAGES: [Language; 5] = [
    language!(
        { #![views(views)] import "../examples/interpreter/tiny.foresee"; #[complete] pub file = program; },
        "x 1 fn let if else while return print ( ) { } , ; = == < + - * / %"
    ),
    language!(
        { import "grammars/script.foresee"; },
        "x 1 print match case while if else : = == < + - * % ( ) , ."
    ),
    language!({ import "grammars/settings.foresee"; }, "x 1 \"s\" true false [ ] [[ ]] { } = . ,"),
    language!(
        { import "grammars/query.foresee"; },
        "é 1 's' ; begin end if then else set ← select as from where join on and or = ≠ < + * \
         between not - ( ) , → « » case when null true false"
    ),
    language!(
        { import "grammars/lines.foresee"; },
        "x 1 func for return ( ) { } , ; := : + >"
    ),
];

impl Language {
    /// The first byte picks a language, and the others are a text in it. A byte that is not UTF-8
    /// stands for one of the language's words, since a fuzzer is slow to spell those.
    pub fn with_text(bytes: &[u8]) -> Option<(&'static Self, String)> {
        let (&first, rest) = bytes.split_first()?;
        let language = &LANGUAGES[usize::from(first.wrapping_sub(b'a')) % LANGUAGES.len()];
        let (words, mut text) = (Vec::from_iter(language.words()), String::new());
        for chunk in rest.utf8_chunks() {
            text += chunk.valid();
            text.extend(
                chunk.invalid().iter().flat_map(|&it| [words[usize::from(it) % words.len()], " "]),
            );
        }
        Some((language, text))
    }

    pub fn words(&self) -> impl Iterator<Item = &'static str> {
        self.words.split(' ')
    }
}

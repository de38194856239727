//! The slips that are made.

use std::ops::Range;

/// The name of each kind of slip, and the tokens that it drops. With none, it misspells a keyword.
pub const KINDS: [(&str, &[&str]); 5] = [
    ("a `;` or a `:` is dropped", &[";"]),
    ("a `)` or `]` is dropped", &[")", "]"]),
    ("a `}` is dropped", &["}"]),
    ("a `,` is dropped", &[","]),
    ("two letters of a keyword are swapped", &[]),
];

pub struct Slip {
    /// Its index in [`KINDS`].
    pub kind: usize,
    /// The token as it should be.
    pub token: String,
    pub line: usize,
}

impl Slip {
    /// Spoils one of these tokens of the text, if any suits that kind of slip. Also gives the new text.
    pub fn make(
        text: &str,
        literals: &[Range<usize>],
        kind: usize,
        random: &mut fastrand::Rng,
    ) -> Option<(Self, String)> {
        let count = |sign| literals.iter().filter(|&it| &text[it.clone()] == sign).count();
        // Where statements need no `;`, as in Python, the `:` before a block is what people forget.
        let dropped =
            if kind == 0 && count(";") < count(":") / 4 + 1 { &[":"] } else { KINDS[kind].1 };
        let suits = |range: &&Range<usize>| match (&text[(*range).clone()], dropped) {
            (word, []) => word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphabetic()),
            (sign, _) => dropped.contains(&sign),
        };
        let range = random.choice(literals.iter().filter(suits).collect::<Vec<_>>())?.clone();
        let (token, mut typed) = (text[range.clone()].to_owned(), Vec::new());
        if dropped.is_empty() {
            typed.extend(token.chars());
            let at = random.usize(1..typed.len());
            typed.swap(at - 1, at);
        }
        let broken = [&text[..range.start], &String::from_iter(typed), &text[range.end..]].concat();
        Some((Self { kind, token, line: line_of(text, range.start) }, broken))
    }
}

pub fn line_of(text: &str, offset: usize) -> usize {
    1 + text[..offset].matches('\n').count()
}

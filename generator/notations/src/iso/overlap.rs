//! A grammar whose terminals are tokens in; a warning out, if the longest match hides a row of shorter ones.
//!
//! To the standard, `"a", "b"` and `"ab"` are the same text. Among tokens they differ. That matters only
//! where the shorter terminals can follow each other, which FIRST and FOLLOW tell.

use crate::diagnostic::Diagnostic;
use crate::syntax::Grammar;
use foresee_grammar::analysis::first::First;
use foresee_grammar::analysis::follow;
use foresee_grammar::analysis::productions::Productions;
use foresee_grammar::lower::{self, TokenId};
use std::collections::HashSet;

/// The most terminals that are compared with a part of another.
const MOST_STEPS: usize = 1_000_000;

pub fn warning(written: &Grammar) -> Option<Diagnostic> {
    let grammar = Some(lower::lower(written, &mut Vec::new())).filter(|it| it.sound)?;
    let productions = Productions::new(&grammar);
    let successors = follow::of_tokens(&productions, &First::new(&productions));
    let all = Vec::from_iter((0..grammar.tokens.len()).map(TokenId::new));
    let text = |token: TokenId| grammar[token].literal.as_deref().filter(|it| !it.is_empty());
    let mut steps = 0;
    for (long, whole) in all.iter().filter_map(|&it| Some((it, text(it)?))) {
        // Rows of terminals that spell a proper prefix, each with the terminals that can come next.
        let (mut pending, mut seen) = (vec![(Vec::new(), all.clone())], HashSet::new());
        while let Some((row, next)) = pending.pop() {
            steps += next.len() + row.len();
            if steps > MOST_STEPS {
                return None;
            }
            let rest = &whole[row.iter().map(|it: &&str| it.len()).sum()..];
            for (token, part) in next.into_iter().filter_map(|it| Some((it, text(it)?))) {
                let longer = || [&row[..], &[part]].concat();
                if !row.is_empty() && part.starts_with(rest) {
                    return Some(hidden(&grammar[long], whole, &longer()));
                } else if part.len() < rest.len()
                    && rest.starts_with(part)
                    && seen.insert((rest.len(), token))
                {
                    pending.push((longer(), successors[token.index()].tokens()));
                }
            }
        }
    }
    None
}

fn hidden(token: &lower::Token, text: &str, row: &[&str]) -> Diagnostic {
    let message =
        format!("`{text}` is one token, so an input needs blanks for `{}`", row.join(" "));
    Diagnostic::warning(token.location, crate::diagnostic::escape_controls(&message))
        .note("each terminal is read as a token, and the longest match wins")
        .help("pass `--notation iso` to read characters and skip nothing, or `--notation ebnf` to keep tokens")
}

//! Token patterns in, a DFA out.
//!
//! The DFA reads classes of characters, has a start state for each mode, and is minimal. Every state
//! leads to a match, no start state is one, and every pattern wins on some text unless it is allowed
//! not to.
//!
//! This crate is a part of `foresee`. Its items may change in any release.

mod alphabet;
mod contexts;
mod dfa;
mod fragments;
mod keywords;
mod minimize;
mod modes;
mod nfa;
mod regex;
mod shadowed;
#[cfg(feature = "files")]
mod spellings;
mod subsets;
mod tables;
mod ties;
mod walk;

pub use alphabet::Alphabet;
pub use contexts::Contexts;
pub use dfa::{Dfa, State};
pub use keywords::Keywords;
#[cfg(feature = "files")]
pub use spellings::{Spelling, spellings};
pub use tables::Tables;
pub use walk::{Instruction, Program};

use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::lower::{Grammar, Lexicon, LineEnds, Pattern, Patterns, Role, TokenId};
use foresee_grammar::{
    analysis, collect, diagnostic, graph, hash, limits, lower, sorted, spelling, syntax,
};
use fragments::Fragments;
use regex::Regex;

/// With an outside lexer, there is nothing in it.
#[derive(Clone, Debug, Default)]
pub struct Lexer {
    pub dfa: Dfa,
    /// What the states of the DFA accept.
    pub outcomes: Vec<Outcome>,
    /// For each mode, the literals that are not in the DFA.
    pub keywords: Vec<Keywords>,
    /// For a contextual grammar in which the longest match of all may be the wrong one.
    pub contexts: Option<Contexts>,
    /// The token that a first byte-order mark is, in a grammar over characters that names it. Else it is skipped.
    pub byte_order_mark: Option<TokenId>,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub pattern: Pattern,
    pub mode: usize,
    /// Whether its text may be a keyword of its mode. If so, it is [`Outcome::is_plain`].
    pub hosts_keywords: bool,
    /// If there are any, the match is only an opening, and these decide the token.
    pub walk: Vec<Program>,
    /// In a contextual grammar: whether the next outcome is for the same texts, where this is not allowed.
    pub shares_text: bool,
}

impl Outcome {
    /// Whether a match is a whole token, and switches no mode.
    pub fn is_plain(&self) -> bool {
        let Pattern { switches, finish, more, .. } = &self.pattern;
        switches.is_empty() && finish.is_none() && !more && self.walk.is_empty()
    }
}

/// A pattern that has been read. In a list, the earlier one wins a tie.
#[derive(Clone)]
struct Candidate {
    outcome: Outcome,
    regex: Regex,
    /// The line break of `#![indentation]`, which the user's own `skip` may well cover.
    is_implied: bool,
}

/// A contextual grammar gains a token for each tie.
pub fn build(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let Some(patterns) = &grammar.patterns().cloned() else { return Some(Lexer::default()) };
    let before = diagnostics.len();
    modes::report(grammar, patterns, diagnostics);
    let fragments = Fragments::read(patterns, diagnostics);
    let mut candidates = read(grammar, patterns, &fragments, diagnostics);
    candidates.retain(|it| suits_settings(grammar, patterns, it, diagnostics));
    let walked = walk::extract(&mut candidates, &fragments.bodies);
    let lexer = assemble(grammar, patterns, candidates, walked, diagnostics)
        .map_err(|too_large| diagnostics.push(too_large));
    lexer.ok().filter(|_| !has_errors(&diagnostics[before..]))
}

/// Each kind that a rule puts after `~`, and what the lexer calls it where it touches.
pub fn adjacent_forms(grammar: &Grammar) -> Vec<(TokenId, TokenId)> {
    let tokens = grammar.tokens.iter().enumerate();
    let form = |(id, token): (usize, &crate::lower::Token)| match token.role {
        Role::Adjacent(plain) => Some((plain, TokenId::new(id))),
        _ => None,
    };
    tokens.filter_map(form).collect_vec()
}

pub fn has_recursive_patterns(grammar: &Grammar) -> bool {
    grammar.patterns().is_some_and(|it| !Fragments::read(it, &mut Vec::new()).bodies.is_empty())
}

/// A set of tokens as the runtime holds it, with a bit for each.
pub fn bits(tokens: impl IntoIterator<Item = TokenId>, grammar: &Grammar) -> Vec<u64> {
    let mut words = vec![0; grammar.tokens.len().div_ceil(64)];
    for it in tokens {
        words[it.index() / 64] |= 1 << (it.index() % 64);
    }
    words
}

/// The token that `#![line_ends]` makes, and the set of the kinds that it may come after.
pub fn line_ends(grammar: &Grammar) -> Option<(TokenId, Vec<u64>)> {
    let LineEnds { ending, after } = grammar.patterns()?.line_ends.as_ref()?;
    let is_after = |kind: &TokenId| {
        after.contains(kind) || grammar[*kind].reads_as.iter().any(|it| after.contains(it))
    };
    Some((*ending, bits((0..grammar.tokens.len()).map(TokenId::new).filter(is_after), grammar)))
}

/// The patterns that are sound, literals first.
fn read(
    grammar: &Grammar,
    patterns: &Patterns,
    fragments: &Fragments,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Candidate> {
    let line_break = patterns.indentation.as_ref().map(|indentation| {
        Pattern::new(TokenId::SKIPPED, r"\r?\n[ \t]*".to_owned(), true, indentation.location)
    });
    let written = patterns.modes.iter().enumerate().concat_map(|(index, mode)| {
        mode.patterns.iter().map(move |pattern| (index, pattern.clone(), false))
    });
    let mut candidates = Vec::new();
    for (mode, pattern, is_implied) in written.chain(line_break.map(|pattern| (0, pattern, true))) {
        let regex = if pattern.is_regex {
            let parsed = fragments.parse(&pattern.text, pattern.location, diagnostics);
            let Some(regex) = parsed else { continue };
            regex
        } else {
            regex::literal(&pattern.text, patterns)
        };
        match regex::check(regex, &pattern, &describe(grammar, &pattern)) {
            Ok(regex) => {
                let outcome = Outcome {
                    pattern,
                    mode,
                    hosts_keywords: false,
                    walk: Vec::new(),
                    shares_text: false,
                };
                candidates.push_all(regex.map(|regex| Candidate { outcome, regex, is_implied }));
            }
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    sorted::sort_by_key(&mut candidates, |candidate| candidate.outcome.pattern.is_regex);
    candidates
}

/// What is matched outside the DFA knows of no contexts, and reads characters.
fn suits_settings(
    grammar: &Grammar,
    patterns: &Patterns,
    Candidate { outcome: Outcome { pattern, .. }, regex, .. }: &Candidate,
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let contextual = patterns.contextual.as_ref().map(|it| ("contextual", it.location));
    let Some((setting, location)) = contextual.or(patterns.bytes.map(|it| ("bytes", it))) else {
        return true;
    };
    let feature = match regex {
        _ if pattern.more && contextual.is_some() => "`#[more]`",
        _ if regex.has_call() => "a pattern that refers to itself",
        _ if regex.is_irregular() => r"`\z`",
        _ if regex.matches_empty() => "an empty token",
        _ => return true,
    };
    let message = format!("{feature} cannot be used with `#![{setting}]`");
    diagnostics.push(
        Diagnostic::error(pattern.location, message)
            .here(format!("in {}", describe(grammar, pattern)))
            .also(location, "the setting")
            .help("find the end of the token with `#[finish(function)]`"),
    );
    false
}

fn assemble(
    grammar: &mut Grammar,
    patterns: &Patterns,
    mut candidates: Vec<Candidate>,
    walked: Vec<Outcome>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Lexer, Diagnostic> {
    let keywords = match patterns.contextual {
        // A keyword may be the start of a longer word there, so it is more than a kind of name.
        Some(_) => vec![Keywords::default(); patterns.modes.len()],
        None => keywords::extract(grammar, patterns, &mut candidates)?,
    };
    let mut subsets = subsets::build(&candidates, patterns.modes.len())?;
    let (mut outcomes, wins) = match &patterns.contextual {
        Some(contextual) => ties::outcomes(grammar, contextual, &candidates, &mut subsets)?,
        None => {
            let mut wins = vec![false; candidates.len()];
            for it in subsets.dfa.states.iter().filter_map(|it| it.accepts) {
                wins[it] = true;
            }
            (candidates.iter().map(|candidate| candidate.outcome.clone()).collect_vec(), wins)
        }
    };
    walk::append(&mut outcomes, walked);
    shadowed::report(grammar, &candidates, &wins, &subsets, &keywords, diagnostics);
    let mark = grammar.tokens.iter().position(|it| it.literal.as_deref() == Some("\u{FEFF}"));
    let byte_order_mark = mark.filter(|_| grammar.settings.characters).map(TokenId::new);
    let mut lexer = Lexer {
        dfa: minimize::minimize(&subsets.dfa),
        outcomes,
        keywords,
        contexts: None,
        byte_order_mark,
    };
    let contextual = patterns.contextual.as_ref().filter(|_| grammar.sound);
    lexer.contexts = contextual.and_then(|it| contexts::build(grammar, patterns, it, &lexer));
    if let Lexicon::Generated(Patterns { contextual: Some(it), .. }) = &mut grammar.lexicon {
        it.has_contests = lexer.contexts.is_some();
    }
    diagnostics.push_all(shadowed::by_effects(grammar, &lexer.outcomes));
    diagnostics.push_all(shadowed::line_break(grammar, patterns, &lexer));
    Ok(lexer)
}

/// A pattern as a message names it.
fn describe(grammar: &Grammar, pattern: &Pattern) -> String {
    if pattern.token == TokenId::SKIPPED {
        "this `skip`".to_owned()
    } else {
        format!("`{}`", grammar[pattern.token].written)
    }
}

//! The bare words that are no terminals, and those that were probably meant as something else.

use super::bars;
use super::heads::Heads;
use super::reading::{Reading, listed};
use super::spelling::{self, Piece};
use super::words::{Body, Kind, Word};
use crate::diagnostic::Diagnostic;
use std::collections::{HashMap, HashSet};

pub fn settle(heads: &Heads, bodies: &mut [Body], reading: &mut Reading) {
    drop_end_marker(heads, bodies, reading);
    find_empty(heads, bodies, reading);
    bars::warn_of_slash(bodies, reading);
    bars::warn_of_look_alike(bodies, reading);
    warn_of_prose(heads, bodies, reading);
    warn_of_invisible(heads, bodies, reading);
    warn_of_abnf(bodies, reading);
    warn_of_spaced_name(heads, bodies, reading);
    warn_of_names(heads, bodies, reading);
    warn_of_joined(heads, bodies, reading);
}

fn is_terminal(heads: &Heads, word: &Word) -> bool {
    word.kind == Kind::Bare && heads.find(word.piece.text).is_none()
}

/// `Z -> S $` spells out the end of input, which follows the start anyway. For k tokens of lookahead,
/// courses write `$$` or `$^k`.
fn drop_end_marker(heads: &Heads, bodies: &mut [Body], reading: &mut Reading) {
    let words = bodies.iter().flat_map(|body| &body.words).filter(|it| it.kind == Kind::Bare);
    let is_called = words.clone().any(|it| heads.find(it.piece.text) == Some(heads.start));
    let is_dollar = |word: &Word| word.kind == Kind::Bare && word.piece.text.starts_with('$');
    let is_marker = |text: &str| {
        text.split('$').skip(1).all(|power| {
            let digits = power.strip_prefix('^').map(|it| it.trim_matches(['{', '}']));
            ["", "²", "³", "ᵏ"].contains(&power)
                || digits.is_some_and(|it| it == "k" || it.parse::<u8>().is_ok())
        })
    };
    let (mut markers, mut spelt, mut has_more) = (HashSet::new(), String::new(), false);
    for part in bodies.iter().filter(|body| body.rule == heads.start).flat_map(Body::parts) {
        let Some(first) = part.iter().position(is_dollar) else { return };
        spelt = part[first..].iter().map(|it| it.piece.text).collect();
        if !is_marker(&spelt) {
            return;
        }
        markers.extend(part[first..].iter().map(|it| it.piece.start));
        has_more |= first > 0;
    }
    let is_elsewhere =
        words.filter(|it| it.is_bare("$")).any(|it| !markers.contains(&it.piece.start));
    if has_more && !is_elsewhere && !is_called && heads.find("$").is_none() {
        reading.remark(format!("`{spelt}` as the end of input"));
        bodies.iter_mut().for_each(|it| it.words.retain(|it| !markers.contains(&it.piece.start)));
    }
}

fn find_empty(heads: &Heads, bodies: &mut [Body], reading: &mut Reading) {
    // The terminals that are a whole alternative somewhere, and those that stand beside another symbol.
    let (mut alone, mut accompanied) = (Vec::<Piece>::new(), HashSet::new());
    let is_edge = |word: &Word| {
        matches!(word.kind, Kind::Bar | Kind::Open | Kind::Close | Kind::Attribute(_))
    };
    for part in bodies.iter().flat_map(|body| body.words.split(is_edge)) {
        match part {
            [only] => alone.extend(is_terminal(heads, only).then_some(only.piece)),
            _ => accompanied
                .extend(part.iter().filter(|it| is_terminal(heads, it)).map(|it| it.piece.text)),
        }
    }
    let is_recursive = |body: &&Body| {
        body.words
            .iter()
            .any(|it| it.kind == Kind::Bare && heads.find(it.piece.text) == Some(body.rule))
    };
    let recursive: HashSet<_> = bodies.iter().filter(is_recursive).map(|it| it.rule).collect();
    let ends_recursion = |word: Piece| {
        recursive.contains(&bodies[bodies.partition_point(|it| it.end <= word.start)].rule)
    };
    let given = reading.options.empty.as_deref();
    let (mut empty, mut seen) = (Vec::from_iter(given), HashSet::new());
    alone.retain(|word| {
        given.is_none() && !spelling::is_empty_word(word.text) && seen.insert(word.text)
    });
    for word @ Piece { text, .. } in alone {
        let (is_likely, is_lonely) = (spelling::is_likely_empty(text), !accompanied.contains(text));
        let is_doubtful = spelling::is_doubtfully_empty(text)
            || spelling::is_remotely_empty(text) && ends_recursion(word);
        if is_likely && is_lonely {
            empty.push(text);
        } else if is_likely || is_lonely && is_doubtful {
            reading.warn(
                word.location(),
                format!("`{text}` is read as a terminal, though it could be the empty string"),
                format!(
                    "pass `--empty '{text}'` or write ε if it is; for a terminal, write '{text}'"
                ),
            );
        }
    }
    for word in
        bodies.iter_mut().flat_map(|body| &mut body.words).filter(|it| it.kind == Kind::Bare)
    {
        if spelling::is_empty_word(word.piece.text) {
            word.kind = Kind::Empty;
        } else if empty.contains(&word.piece.text) {
            reading.remark(format!("`{}` as the empty string", word.piece.text));
            word.kind = Kind::Empty;
        }
    }
}

/// `%x41` is a character in ABNF, which only a file's name can select.
fn warn_of_abnf(bodies: &[Body], reading: &mut Reading) {
    let is_code = |text: &str| {
        text.strip_prefix('x')
            .is_some_and(|it| it.bytes().take_while(u8::is_ascii_hexdigit).count() > 1)
    };
    let mut words = bodies
        .iter()
        .flat_map(|it| it.words.iter().zip(it.words.iter().skip(1).map(Some).chain([None])));
    let found = words.find(|(word, next)| {
        word.kind == Kind::Bare && word.piece.text.strip_prefix('%').is_some_and(is_code)
            || word.is_bare("%")
                && next.is_some_and(|it| word.touches(it) && is_code(it.piece.text))
    });
    if let Some((word, _)) = found {
        reading.warn(
            word.piece.location(),
            "this looks like ABNF, but the file is read as a course grammar",
            "call an ABNF file NAME.abnf, or choose `abnf` in the workbench",
        );
    }
}

/// `< digit >`, where `<digit>` has a rule.
fn warn_of_spaced_name(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    let found = bodies.iter().flat_map(|body| body.words.windows(3)).find_map(|words| {
        let [open, word, close] = words else { return None };
        let is_spaced = open.is_bare("<") && is_terminal(heads, word) && close.is_bare(">");
        let name = is_spaced.then(|| format!("<{}>", word.piece.text))?;
        heads.find(&name).map(|_| (name, open.piece.location().to(close.piece.location())))
    });
    if let Some((name, place)) = found {
        reading.warn(
            place,
            "this is read as three terminals",
            format!("for the rule, write `{name}`"),
        );
    }
}

/// A control character or a soft hyphen makes a symbol differ from one that looks the same.
fn warn_of_invisible(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    let words = bodies.iter().flat_map(|body| &body.words).filter(|it| it.kind == Kind::Bare);
    let mut symbols = (heads.names.iter().map(|it| (it.text.as_str(), it.location)))
        .chain(words.map(|it| (it.piece.text, it.piece.location())));
    let is_invisible = |c: &char| c.is_control() && !c.is_whitespace() || *c == '\u{AD}';
    if let Some((c, at)) = symbols.find_map(|it| Some((it.0.chars().find(is_invisible)?, it.1))) {
        let message = format!("this symbol holds the invisible character U+{:04X}", u32::from(c));
        reading.warn(at, message, "type the symbol again");
    }
}

/// Words after an alternative that read as a remark on it: `a S b  (the recursive case)`.
fn warn_of_prose(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    const LITTLE_WORDS: [&str; 12] =
        ["the", "this", "is", "are", "of", "where", "that", "which", "one", "or", "rule", "case"];
    let word_of = |it: &Word<'_>| it.piece.text.trim_matches(['(', ')', ',', '.']).to_lowercase();
    let mut uses = HashMap::<_, usize>::new();
    bodies
        .iter()
        .flat_map(|it| &it.words)
        .for_each(|it| *uses.entry(word_of(it)).or_default() += 1);
    let is_word = |it: &Word| {
        let word = word_of(it);
        is_terminal(heads, it) && word.len() > 1 && word.chars().all(char::is_alphabetic)
    };
    let is_prose = |row: &&[Word]| {
        row.len() > 2
            && row.iter().any(|it| LITTLE_WORDS.contains(&word_of(it).as_str()))
            && row.iter().filter(|it| uses[&word_of(it)] == 1).count() > 1
            && row.iter().all(|it| it.piece.text.contains(char::is_lowercase))
    };
    let mut rows = bodies.iter().flat_map(|it| it.words.split(|word| !is_word(word)));
    if let Some([first, .., last]) = rows.find(is_prose) {
        reading.warn(
            first.piece.location().to(last.piece.location()),
            "these words are read as terminals, though they could be a comment",
            "put `//` before a comment, and quotes around a terminal",
        );
    }
}

fn warn_of_names(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    let (has_capitals, mut seen, mut bare) = (heads.are_capitals(), HashSet::new(), Vec::new());
    // Where the rules are `Expr` and `Factor`, a `Term` is one that is missing.
    let is_capitalised =
        |it: &str| it.starts_with(char::is_uppercase) && it.contains(char::is_lowercase);
    let has_capitalised = 2 * heads.names.iter().filter(|it| is_capitalised(&it.text)).count()
        > heads.names.len().max(2);
    for word in bodies.iter().flat_map(|body| &body.words).filter(|it| is_terminal(heads, it)) {
        let text = spelling::normalize(word.piece.text);
        let in_angles = text.starts_with('<') && text.ends_with('>') && text.len() > 3;
        if !seen.insert(text.clone()) {
            continue;
        }
        let similar = (seen.len() < 500).then(|| misspelt(heads, &text)).flatten();
        let is_like_heads =
            has_capitals && spelling::is_capital(&text) || has_capitalised && is_capitalised(&text);
        if in_angles || is_like_heads || similar.is_some() {
            let remedy =
                similar.map_or("give it a rule".to_owned(), |it| format!("change it to `{it}`"));
            reading.warn(
                word.piece.location(),
                format!("`{text}` heads no rule, so it is a terminal"),
                format!("{remedy}, or write {}", spelling::quote(&text)),
            );
        } else if text.starts_with(char::is_alphabetic) {
            bare.push(format!("`{text}`"));
        }
    }
    // Where keywords have quotes, a bare word is a token that the grammar leaves open, or a slip.
    let is_keyword =
        |it: &Word| matches!(&it.kind, Kind::Quoted(text) if text.starts_with(char::is_alphabetic));
    let has_keywords = bodies.iter().flat_map(|body| &body.words).any(is_keyword);
    if has_keywords && reading.kind == Some("EBNF") && !bare.is_empty() {
        bare.iter_mut().skip(8).for_each(|it| "others".clone_into(it));
        reading.remark(format!("no rule for the terminals {}", listed(&bare[..bare.len().min(9)])));
    }
}

/// A head that is one slip away from a long word. A plural or a change of case is a name of its own.
fn misspelt<'a>(heads: &'a Heads, word: &str) -> Option<&'a str> {
    let letters: Vec<_> = word.chars().collect();
    let mut names = heads.names.iter().map(|it| it.text.as_str()).take(2000);
    names.find(|name| {
        (5..40).contains(&letters.len())
            && name.len().abs_diff(word.len()) < 2
            && name.chars().next() == letters.first().copied()
            && !name.starts_with(word)
            && word.strip_suffix('s') != Some(name)
            && crate::spelling::distance(&letters, &name.chars().collect::<Vec<_>>()) == 1
    })
}

/// A terminal that looks like several: `id+id`, `+TEp`, `0-9`, or `ab` beside `a` and `b`.
fn warn_of_joined(heads: &Heads, bodies: &[Body], reading: &mut Reading) {
    let names_flag = |it: &Diagnostic| it.notes.iter().any(|it| it.text.contains("--notation"));
    if reading.options.notation.is_some() || reading.diagnostics.iter().any(names_flag) {
        return;
    }
    let terminals = bodies.iter().flat_map(|it| &it.words).filter(|it| is_terminal(heads, it));
    let mut terminals = terminals.map(|it| it.piece);
    let singles: HashSet<char> = terminals.clone().filter_map(|it| it.text.parse().ok()).collect();
    // If many single letters are terminals, any keyword could be a row of them, so that proves nothing.
    let has_few = singles.iter().filter(|it| it.is_alphanumeric()).count() < 10;
    let is_joined = |Piece { text, .. }: &Piece| {
        let is_row = |c: char| c.is_alphanumeric() && singles.contains(&c) && has_few;
        let is_mixed = text.contains(char::is_alphanumeric)
            && (text.contains(|c| ",;()[]{}+*=^ε".contains(c)) || text.ends_with('.'))
            && (!text.contains('ε') || text.chars().all(|c| c.is_ascii() || c == 'ε'))
            && !text.starts_with('<');
        let is_range = matches!(text.as_bytes(), [_, b'-', _] | [_, b'.', b'.', _])
            && text.starts_with(char::is_alphanumeric);
        // `aSb` or `SS`, in a file whose other names are words.
        let is_head =
            |(at, _)| heads.find(&text[at..at + heads.compact_symbol(&text[at..])]).is_some();
        let is_word = text.len() > 3 && text.chars().skip(1).all(char::is_lowercase);
        let has_heads = text.contains(char::is_uppercase)
            && text.len() < 64
            && !is_word
            && text.match_indices(char::is_uppercase).all(is_head);
        text.chars().count() > 1
            && (is_mixed
                || has_heads
                || is_range
                || text.chars().all(is_row)
                || text.chars().all(|c| "abc".contains(c)))
    };
    if let Some(word) = terminals.find(is_joined) {
        reading.warn_of_one_terminal(word);
    }
}

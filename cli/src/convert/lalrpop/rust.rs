//! Rust text as lexemes, so that brackets, commas and words inside strings and comments do not count.

use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexeme {
    Space,
    Comment,
    Word,
    Lifetime,
    /// A string or a character.
    Quoted,
    /// A string or a comment that has no end.
    Unclosed,
    Mark,
}

fn is_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// The first lexeme of a text.
pub fn first(text: &str) -> Option<(Lexeme, &str)> {
    let run = |from: usize, test: fn(char) -> bool| {
        text[from..].find(|c| !test(c)).map_or(text.len(), |at| from + at)
    };
    let closed =
        |kind, end: Option<usize>| end.map_or((Lexeme::Unclosed, text.len()), |it| (kind, it));
    let raw = ["r", "br", "cr"].iter().find_map(|it| text.strip_prefix(it));
    let raw = raw.filter(|it| it.trim_start_matches('#').starts_with('"'));
    let (kind, length) = match (text.chars().next()?, raw) {
        (_, Some(rest)) => {
            let hashes = rest.find('"')?;
            let (closing, start) =
                (format!("\"{}", &rest[..hashes]), text.len() - rest.len() + hashes + 1);
            closed(
                Lexeme::Quoted,
                text[start..].find(&closing).map(|it| start + it + closing.len()),
            )
        }
        ('/', _) if text.starts_with("//") => {
            (Lexeme::Comment, text[..run(0, |c| c != '\n')].trim_end().len())
        }
        ('/', _) if text.starts_with("/*") => closed(Lexeme::Comment, comment_end(text)),
        ('"', _) => closed(Lexeme::Quoted, quote_end(text, b'"')),
        ('\'', _) if text[1..].starts_with('\\') || text.chars().nth(2) == Some('\'') => {
            closed(Lexeme::Quoted, quote_end(text, b'\''))
        }
        ('\'', _) => (Lexeme::Lifetime, run(1, is_word)),
        ('r', _) if text.starts_with("r#") => (Lexeme::Word, run(2, is_word)),
        ('-', _) if text.starts_with("->") => (Lexeme::Mark, 2),
        (':', _) if text.starts_with("::") => (Lexeme::Mark, 2),
        ('.', _) if text.starts_with("..") => (Lexeme::Mark, 2),
        (c, _) if c.is_whitespace() => (Lexeme::Space, run(0, char::is_whitespace)),
        (c, _) if is_word(c) => (Lexeme::Word, run(0, is_word)),
        (c, _) => (Lexeme::Mark, c.len_utf8()),
    };
    Some((kind, &text[..length]))
}

fn quote_end(text: &str, quote: u8) -> Option<usize> {
    let mut at = 1;
    while *text.as_bytes().get(at)? != quote {
        at += if text.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn comment_end(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// All but blanks and comments, each with its offset.
pub fn lexemes(text: &str) -> impl Iterator<Item = (usize, Lexeme, &str)> {
    let mut at = 0;
    let all = std::iter::from_fn(move || {
        let (kind, lexeme) = first(&text[at..])?;
        at += lexeme.len();
        Some((at - lexeme.len(), kind, lexeme))
    });
    all.filter(|it| !matches!(it.1, Lexeme::Space | Lexeme::Comment))
}

/// The length of the code that stands before one of `stops`, or before a bracket that it did not open.
pub fn extent(text: &str, stops: &[&str]) -> usize {
    let (mut end, mut depth) = (0, 0);
    for (at, kind, lexeme) in lexemes(text) {
        match lexeme {
            _ if kind == Lexeme::Unclosed || depth == 0 && stops.contains(&lexeme) => break,
            ")" | "]" | "}" if depth == 0 => break,
            ")" | "]" | "}" => depth -= 1,
            "(" | "[" | "{" => depth += 1,
            _ => {}
        }
        end = at + lexeme.len();
    }
    end
}

/// The length of the brackets that the text starts with, and of what they hold.
pub fn bracketed(text: &str) -> Option<usize> {
    let inside = 1 + extent(text.get(1..)?, &[]);
    lexemes(&text[inside..]).next().map(|(at, _, closing)| inside + at + closing.len())
}

/// The words that may be variables, also in a format string. A field or a method is none.
pub fn words(code: &str) -> BTreeSet<String> {
    let (mut words, mut before) = (BTreeSet::new(), "");
    for (_, kind, lexeme) in lexemes(code) {
        if kind == Lexeme::Word && before != "." {
            words.insert(lexeme.to_owned());
        } else if kind == Lexeme::Quoted {
            let holes = lexeme.split('{').skip(1).filter_map(|it| Some(it.split_once('}')?.0));
            words.extend(holes.flat_map(|it| it.split(|c| !is_word(c))).map(str::to_owned));
        }
        before = lexeme;
    }
    words
}

/// A type with each parameter of a macro replaced.
pub fn substitute(ty: &str, arguments: &[(&str, String)]) -> String {
    let (mut text, mut copied, mut before) = (String::new(), 0, "");
    for (at, _, lexeme) in lexemes(ty) {
        if let Some((_, argument)) = arguments.iter().find(|it| it.0 == lexeme && before != "::") {
            text = text + &ty[copied..at] + argument;
            copied = at + lexeme.len();
        }
        before = lexeme;
    }
    text + &ty[copied..]
}

/// What `&mut T` or `&'a mut T` refers to.
pub fn mutable_referent(ty: &str) -> Option<&str> {
    let mut rest = lexemes(ty.strip_prefix('&')?).skip_while(|it| it.1 == Lexeme::Lifetime);
    rest.next().filter(|it| it.2 == "mut").map(|(at, ..)| ty[1 + at + "mut".len()..].trim_start())
}

//! A yacc or Bison file. Its code is skipped, and each token's name is a terminal.

use super::heads::Heads;
use super::precedence::{self, Levels};
use super::reading::Reading;
use super::recogniser;
use super::spelling::{self, Piece};
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{Element, ElementKind, Fixity, Rule};
use std::collections::{HashMap, HashSet};

pub fn is_yacc(text: &str) -> bool {
    let starts = ["%%", "%{", "%token", "%left", "%right", "%nonassoc"];
    let is_declaration = |line: Piece| {
        starts.iter().any(|it| line.text.starts_with(it))
            && spelling::find_arrow(line.text).is_none()
    };
    spelling::lines(text).any(is_declaration) || text.contains("$$ =") || text.contains("{$$")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Name,
    Literal,
    Directive,
    Mark,
}

#[derive(Clone, Copy)]
struct Token<'a> {
    kind: Kind,
    piece: Piece<'a>,
}

impl<'a> Token<'a> {
    fn is(self, text: &str) -> bool {
        self.piece.text == text
    }

    fn is_symbol(self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Literal)
    }

    /// White space keeps its escape, since an input's own is ignored.
    fn text(self) -> &'a str {
        let text = self.piece.text;
        match if self.kind == Kind::Literal { &text[1..text.len() - 1] } else { text } {
            escaped @ (r"\\" | r"\'" | r#"\""#) => &escaped[1..],
            " " => r"\x20",
            text => text,
        }
    }
}

#[derive(Default)]
struct Declarations<'a> {
    start: Option<Token<'a>>,
    tokens: HashSet<&'a str>,
    /// The string that stands for a token, where the rules use it.
    aliases: HashMap<&'a str, &'a str>,
    levels: Levels<'a>,
}

impl<'a> Declarations<'a> {
    fn read(tokens: &[Token<'a>], rules: &[Token<'a>]) -> Self {
        let used: HashSet<_> = rules.iter().map(|token| token.piece.text).collect();
        let mut all = Self::default();
        let lines: Vec<_> = tokens.chunk_by(|_, next| next.kind != Kind::Directive).collect();
        for pair in
            lines.iter().filter(|line| line[0].is("%token")).flat_map(|line| line.windows(2))
        {
            if pair[0].kind == Kind::Name
                && pair[1].piece.text.starts_with('"')
                && used.contains(pair[1].piece.text)
            {
                all.aliases.insert(pair[0].text(), pair[1].text());
            }
        }
        for (level, line) in (1..).zip(lines) {
            let symbols = line.iter().copied().filter(|token| token.is_symbol());
            let fixity = match line[0].piece.text {
                "%left" => Some(Fixity::Left),
                "%right" => Some(Fixity::Right),
                "%nonassoc" | "%binary" => Some(Fixity::Nonassoc),
                "%precedence" => None,
                other => {
                    match other {
                        "%start" => all.start = symbols.clone().next(),
                        "%token" | "%term" => all.tokens.extend(symbols.map(Token::text)),
                        "%expect" => all.levels.expects_conflicts = true,
                        _ => {}
                    }
                    continue;
                }
            };
            for symbol in symbols {
                all.tokens.insert(symbol.text());
                all.levels.of_tokens.insert(all.terminal(symbol), (level, fixity));
            }
        }
        all
    }

    fn terminal(&self, token: Token<'a>) -> &'a str {
        self.aliases.get(token.piece.text).copied().unwrap_or(token.text())
    }
}

pub fn rules(text: &str, reading: &mut Reading) -> Result<Vec<Rule>, Diagnostic> {
    reading.kind = Some("yacc, without its actions");
    let tokens = declarations_first(tokens(Piece { text, start: 0 })?);
    let starts_rule = |at: &usize| {
        tokens[*at].kind == Kind::Name && tokens.get(at + 1).is_some_and(|it| it.is(":"))
    };
    let first = tokens.iter().position(|token| token.is("%%")).map(|at| at + 1);
    let first = first
        .filter(|&at| at < tokens.len())
        .or_else(|| (0..tokens.len()).find(starts_rule))
        .unwrap_or(tokens.len());
    let declared = Declarations::read(&tokens[..first], &tokens[first..]);
    let starts: Vec<_> = (first..tokens.len()).filter(starts_rule).chain([tokens.len()]).collect();
    if starts[0] > first {
        return Err(Diagnostic::error(
            tokens[first].piece.location(),
            "expected a rule, such as `list : item list | ;`",
        ));
    }
    let mut heads = Heads::default();
    let indexes: Vec<_> = starts.windows(2).map(|pair| heads.add(tokens[pair[0]].piece)).collect();
    let mut rules: Vec<_> = heads.names.iter().cloned().map(recogniser::rule).collect();
    let (mut stated, mut seen) = (vec![Vec::new(); rules.len()], HashSet::new());
    for (pair, rule) in starts.windows(2).zip(indexes) {
        // Each alternative starts with its colon or its bar.
        for part in tokens[pair[0] + 1..pair[1]].chunk_by(|_, next| !next.is("|")) {
            let (mut elements, mut level, mut rest) = (Vec::new(), None, &part[1..]);
            let mut attributes = Vec::new();
            while let Some(&token) = rest.split_off_first() {
                let (text, location) = (token.piece.text, token.piece.location());
                if let Some((attribute, _)) =
                    spelling::attribute(text).filter(|_| elements.is_empty())
                {
                    attributes.push((attribute, location));
                    continue;
                }
                let kind = match text {
                    ";" | "%empty" | "%%" | "%merge" | "%dprec" => continue,
                    "%prec" => {
                        level = rest.split_off_first().map(|&it| declared.terminal(it));
                        continue;
                    }
                    _ if !token.is_symbol() || token.text().is_empty() => {
                        return Err(Diagnostic::error(
                            location,
                            format!("`{text}` cannot stand in a yacc rule"),
                        ));
                    }
                    _ if heads.find(text).is_some() => ElementKind::Name(text.to_owned()),
                    _ if spelling::is_empty_word(text) && !declared.tokens.contains(text) => {
                        continue;
                    }
                    "error" => ElementKind::Error,
                    _ => {
                        let is_known = token.kind == Kind::Literal
                            || declared.tokens.is_empty()
                            || declared.tokens.contains(text);
                        if !is_known && seen.insert(text) {
                            let message = format!("`{text}` heads no rule, so it is a terminal");
                            reading.warn(
                                location,
                                message,
                                "give it a rule, or declare it with %token",
                            );
                        }
                        ElementKind::Literal(declared.terminal(token).to_owned())
                    }
                };
                elements.push(Element::new(kind, location));
            }
            let place =
                elements.first().zip(elements.last()).map(|(a, b)| a.location.to(b.location));
            let alternative =
                recogniser::alternative(elements, place.unwrap_or(part[0].piece.location()));
            rules[rule].alternatives.push(recogniser::with_attributes(alternative, attributes));
            stated[rule].push(level);
        }
    }
    rules
        .iter_mut()
        .zip(stated)
        .for_each(|(rule, stated)| precedence::apply(rule, &stated, &declared.levels));
    if let Some(start) = declared.start {
        let unknown = || {
            Diagnostic::error(
                start.piece.location(),
                format!("`{}` heads no rule", start.piece.text),
            )
        };
        rules[..=heads.find(start.piece.text).ok_or_else(unknown)?].rotate_right(1);
    }
    Ok(rules)
}

/// Bison also takes declarations between the rules, each up to a `;`.
fn declarations_first(mut tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    const DECLARATIONS: [&str; 12] = [
        "%code",
        "%union",
        "%token",
        "%type",
        "%nterm",
        "%left",
        "%right",
        "%nonassoc",
        "%precedence",
        "%start",
        "%printer",
        "%destructor",
    ];
    let Some(rules) = tokens.iter().position(|it| it.is("%%")) else { return tokens };
    let (mut rest, mut is_inside) = (tokens.split_off(rules), false);
    tokens.extend(rest.extract_if(.., |token| {
        let is_taken = is_inside || DECLARATIONS.contains(&token.piece.text);
        is_inside = is_taken && !token.is(";");
        is_taken
    }));
    tokens.append(&mut rest);
    tokens
}

/// All before the second `%%`, without code, comments, types and numbers.
fn tokens(mut rest: Piece<'_>) -> Result<Vec<Token<'_>>, Diagnostic> {
    let (mut tokens, mut is_in_rules) = (Vec::<Token>::new(), false);
    let is_in_name = |c: char| c.is_alphanumeric() || "_.-".contains(c) || spelling::is_accent(c);
    while let Some(first) = rest.first() {
        let text = rest.text;
        let word = |from: usize| {
            text[from..].find(|c| !is_in_name(c)).map_or(text.len(), |end| from + end)
        };
        let through = |close: &str| text.find(close).map(|at| at + close.len());
        let (kind, length) = match first {
            _ if spelling::is_blank(first) => (None, Some(first.len_utf8())),
            '/' if text.starts_with("/*") || text.starts_with("//") => (None, comment_length(text)),
            '#' if text.starts_with("#[") => (Some(Kind::Mark), through("]")),
            '#' => (None, through("\n").or(Some(text.len()))),
            '%' if text.starts_with("%%") && is_in_rules => break,
            '%' if text.starts_with("%%") => (Some(Kind::Directive), Some(2)),
            '%' if text.starts_with("%{") => (None, through("%}")),
            '%' => (Some(Kind::Directive), Some(word(1))),
            '{' => (None, code_length(text)),
            '<' => {
                (None, through(">").map(|at| text.len() - text[at..].trim_start_matches('>').len()))
            }
            '[' => (None, through("]")),
            '\'' | '"' => (Some(Kind::Literal), literal_length(text)),
            '0'..='9' => (None, Some(word(0))),
            _ if first.is_alphabetic() || first == '_' => (Some(Kind::Name), Some(word(0))),
            _ => (Some(Kind::Mark), Some(first.len_utf8())),
        };
        let Some(length) = length else {
            let place = Location::Bytes { start: rest.start, end: rest.start + 1 };
            return Err(Diagnostic::error(place, format!("this `{first}` is never closed")));
        };
        let piece = rest.take(length);
        is_in_rules |= piece.text == "%%";
        tokens.extend(kind.map(|kind| Token { kind, piece }));
    }
    Ok(tokens)
}

fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|end| end + 4),
        None => Some(text.find('\n').unwrap_or(text.len())),
    }
}

fn literal_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n');
    let (_, quote) = bytes.next()?;
    loop {
        match bytes.next()? {
            (at, byte) if byte == quote => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

/// The bytes of a block of C, whose strings and comments may hold braces.
fn code_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0usize);
    loop {
        at += text[at..].find(['{', '}', '"', '\'', '/'])?;
        at += match &text.as_bytes()[at..] {
            [b'}', ..] if depth == 1 => return Some(at + 1),
            [brace @ (b'{' | b'}'), ..] => {
                depth = if *brace == b'{' { depth + 1 } else { depth - 1 };
                1
            }
            [b'/', b'/' | b'*', ..] => comment_length(&text[at..])?,
            [b'/', ..] => 1,
            _ => literal_length(&text[at..]).unwrap_or(1),
        };
    }
}

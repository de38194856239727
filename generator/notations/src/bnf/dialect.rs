//! Whether brackets and suffixes are EBNF or terminals.
//!
//! A file that quotes its terminals means every bare mark. One that does not is EBNF only if some
//! mark makes no sense as a terminal, and even then `+` in `{ + T }` and the brackets of `( E )` are
//! terminals.

use super::classes;
use super::heads::Heads;
use super::layout::Statement;
use super::reading::{Notation, Reading};
use super::spelling::{self, Piece};
use super::words::{self, Body, Kind, Word};
use std::collections::HashSet;

pub fn words<'a>(
    heads: &Heads,
    statements: &[Statement<'a>],
    are_ended: bool,
    reading: &mut Reading,
) -> Vec<Body<'a>> {
    let options = reading.options;
    let read = |notation| {
        statements.iter().map(move |it| words::body(heads, it, notation, options.empty.as_deref()))
    };
    let is_iso = are_ended && statements.iter().all(|it| it.arrow == "=");
    let notation = options.notation.unwrap_or_else(|| {
        let bodies = read(Notation::Ebnf).collect::<Result<Vec<_>, _>>();
        let is_weak = statements.iter().all(Statement::has_weak_arrow);
        let is_ebnf = bodies.is_ok_and(|it| is_ebnf(heads, &it, is_iso, is_weak, reading));
        if is_ebnf { Notation::Ebnf } else { Notation::Bnf }
    });
    let mut bodies: Vec<_> =
        read(notation).filter_map(|it| it.map_err(|error| reading.report(error)).ok()).collect();
    if notation == Notation::Ebnf {
        reading.kind = Some("EBNF");
        let is_strict = is_iso || quotes_terminals(&bodies, reading);
        let has_classes = bodies.iter().flat_map(|it| &it.words).any(|it| it.kind == Kind::Class);
        for (body, statement) in bodies.iter_mut().zip(statements) {
            if has_classes {
                join_classes(heads, body, statement.body);
            }
            if is_strict { find_infixes(body) } else { find_terminals(heads, body, reading) }
        }
        let mut words = bodies.iter().flat_map(|it| &it.words);
        let has_quotes = words.clone().any(|it| matches!(it.kind, Kind::Quoted(_)));
        if let Some(mark) = words.find(|it| it.is_bare(";") && are_ended && has_quotes) {
            reading.warn(
                mark.piece.location(),
                "this `;` is read as a terminal, since no rule starts after it",
                "put what follows it in a comment; for a terminal, write ';'",
            );
        }
    }
    bodies
}

/// Whether quotes stand where none are needed, and no terminal that is a mark goes without.
fn quotes_terminals(bodies: &[Body], reading: &Reading) -> bool {
    let mut words = bodies.iter().flat_map(|body| &body.words);
    let is_needless =
        |it: &String| spelling::can_stand_bare(it) && reading.options.bar.as_ref() != Some(it);
    let is_mark = |word: &Word| {
        word.kind == Kind::Bare
            && !word.piece.text.contains(char::is_alphanumeric)
            && !is_infix(word)
            && !spelling::is_likely_empty(word.piece.text)
    };
    words.clone().any(|word| matches!(&word.kind, Kind::Quoted(text) if is_needless(text)))
        && !words.any(is_mark)
}

fn is_infix(word: &Word) -> bool {
    ["-", "..", "...", "…"].iter().any(|mark| word.is_bare(mark))
}

/// The places of each pair of brackets, or else of a bracket that has no partner.
fn pairs(words: &[Word]) -> Result<Vec<(usize, usize)>, usize> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, word) in words.iter().enumerate() {
        match word.kind {
            Kind::Open => open.push(at),
            Kind::Close => {
                let fits = |&it: &usize| spelling::closer(words[it].piece.text) == word.piece.text;
                pairs.push((open.pop().filter(fits).ok_or(at)?, at));
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(pairs), Err)
}

/// Whether the word is a suffix that clings to the word before it, and to no symbol after it.
fn is_attached(words: &[Word], at: usize) -> bool {
    let Some(word) = words.get(at).filter(|it| it.kind == Kind::Suffix && at > 0) else {
        return false;
    };
    let ends = |next: &Word| {
        !word.touches(next) || matches!(next.kind, Kind::Bar | Kind::Close | Kind::Infix)
    };
    let before = &words[at - 1];
    let is_operand = match before.kind {
        Kind::Bare => before.piece.text.contains(char::is_alphanumeric),
        _ => matches!(before.kind, Kind::Quoted(_) | Kind::Close | Kind::Class),
    };
    is_operand && before.touches(word) && words.get(at + 1).is_none_or(ends)
}

/// What speaks for EBNF in a file.
#[derive(Default)]
struct Signs<'a> {
    /// A mark that makes no sense as a terminal.
    is_certain: bool,
    /// The first that could be either.
    doubtful: Option<Piece<'a>>,
    /// Round brackets that would group nothing, or a suffix between two operands.
    has_terminal: bool,
}

fn is_ebnf(
    heads: &Heads,
    bodies: &[Body],
    is_iso: bool,
    is_weak: bool,
    reading: &mut Reading,
) -> bool {
    let mut signs = Signs::default();
    let is_quoted = quotes_terminals(bodies, reading);
    for body in bodies {
        let pairs = match pairs(&body.words) {
            Ok(pairs) => pairs,
            Err(at) if is_quoted && !is_weak => {
                let bracket = body.words[at].piece;
                reading.warn(
                    bracket.location(),
                    format!("`{}` has no partner, so the file is not read as EBNF", bracket.text),
                    "add the other bracket, or pass `--notation bnf` if all brackets are terminals",
                );
                return false;
            }
            Err(_) => return is_quoted,
        };
        pairs.into_iter().for_each(|pair| signs.brackets(heads, body, pair, is_quoted));
        (0..body.words.len()).for_each(|at| signs.word(heads, body, at));
    }
    let marks = bodies.iter().flat_map(|body| &body.words);
    let mut marks = marks
        .filter(|it| matches!(it.kind, Kind::Open | Kind::Suffix | Kind::Infix) || is_infix(it));
    let is_meant = is_iso && (is_quoted || !signs.has_terminal)
        || is_quoted
            && !signs.has_terminal
            && (is_weak || marks.clone().any(|it| it.kind != Kind::Infix && !it.is_bare("-")));
    if signs.is_certain || is_meant && marks.clone().next().is_some() {
        return true;
    }
    let doubtful = signs.doubtful.or_else(|| marks.next().filter(|_| is_quoted).map(|it| it.piece));
    if let Some(mark) = doubtful {
        reading.warn(
            mark.location(),
            format!("`{}` is not read as EBNF, though it could be", mark.text),
            "pass `--notation ebnf` if it groups or repeats, or `--notation bnf` if it is a terminal",
        );
    }
    false
}

impl<'a> Signs<'a> {
    fn brackets(
        &mut self,
        heads: &Heads,
        body: &Body<'a>,
        (open, close): (usize, usize),
        is_quoted: bool,
    ) {
        // A long look at each of many nested pairs would take quadratic time.
        let (words, inside) = (&body.words, &body.words[open + 1..close.min(open + 200)]);
        let is_edge = |at: Option<usize>| {
            at.and_then(|at| words.get(at)).is_none_or(|it| it.kind == Kind::Bar)
        };
        let is_whole = is_edge(open.checked_sub(1)) && is_edge(Some(close + 1));
        let parts: Vec<_> = inside.split(|word| word.kind == Kind::Bar).collect();
        let is_own = |word: &Word| heads.find(word.piece.text) == Some(body.rule);
        let is_recursive = inside.iter().any(is_own);
        if parts.iter().any(|part| part.is_empty()) {
            self.has_terminal |= parts.len() == 1;
        } else if parts.len() > 1 {
            // `S -> a ( S | b ) S` could also be two alternatives that count brackets.
            let is_between = !is_edge(open.checked_sub(1)) && !is_edge(Some(close + 1));
            self.is_certain |=
                is_attached(words, close + 1) || !is_whole && (is_between || !is_recursive);
            self.doubtful.get_or_insert(words[open].piece);
        } else if words[open].piece.text != "(" {
            if !is_recursive || !is_whole && inside.len() > 1 {
                self.doubtful.get_or_insert(words[open].piece);
            }
        } else if is_attached(words, close + 1) {
            self.is_certain |= inside.len() > 1 && !is_recursive;
            self.doubtful.get_or_insert(words[close + 1].piece);
        } else if words.get(close + 1).is_none_or(|it| it.kind != Kind::Suffix) {
            self.has_terminal |=
                !is_quoted || inside.len() == 1 && heads.find(inside[0].piece.text).is_some();
        }
    }

    fn word(&mut self, heads: &Heads, body: &Body<'a>, at: usize) {
        let (words, word) = (&body.words, &body.words[at]);
        self.is_certain |= word.kind == Kind::Class
            && !(at > 0 && words[at - 1].touches(word) && heads.are_capitals());
        if is_attached(words, at) && words[at - 1].kind != Kind::Close {
            let before = &words[at - 1];
            let is_other_rule = heads.find(before.piece.text).is_some_and(|rule| rule != body.rule);
            // `R -> F* | F` is how a course writes the grammar of regular expressions.
            let has_neighbour = [at.wrapping_sub(2), at + 1]
                .iter()
                .any(|&it| words.get(it).is_some_and(|it| it.kind != Kind::Bar));
            let is_clear = !spelling::is_capital(before.piece.text) || has_neighbour;
            self.is_certain |= before.kind != Kind::Bare || is_other_rule && is_clear;
            if is_other_rule
                || !before.piece.text.contains(char::is_uppercase)
                || !heads.are_capitals()
            {
                self.doubtful.get_or_insert(word.piece);
            }
        } else if word.kind == Kind::Suffix {
            let is_symbol = |at: usize| {
                words.get(at).is_some_and(|it| matches!(it.kind, Kind::Bare | Kind::Quoted(_)))
            };
            let follows_nothing = at == 0 || matches!(words[at - 1].kind, Kind::Bar | Kind::Open);
            self.has_terminal |=
                follows_nothing || is_symbol(at - 1) && is_symbol(at + 1) && word.piece.text != "?";
        }
    }
}

/// In a file that has classes, `[eE]` and `[+-]` are classes too.
fn join_classes<'a>(heads: &Heads, body: &mut Body<'a>, text: Piece<'a>) {
    let mut end = 0;
    body.words.retain_mut(|word| {
        let is_kept = word.piece.start >= end;
        let rest = word.piece.start.checked_sub(text.start).and_then(|at| text.text.get(at..));
        let class = rest.and_then(|rest| Some(&rest[..classes::length(rest)?])).filter(|class| {
            !class.contains([' ', '"', '\'', '<'])
                && heads.find(&class[1..class.len() - 1]).is_none()
        });
        if let Some(text) = class.filter(|_| is_kept && word.kind == Kind::Open) {
            *word = Word { kind: Kind::Class, piece: Piece { text, ..word.piece } };
            end = word.piece.end();
        }
        is_kept
    });
}

/// `"a" .. "z"`, `x - y` and `3 * x`.
fn find_infixes(body: &mut Body) {
    for at in 1..body.words.len() {
        let (before, word) = (&body.words[at - 1], &body.words[at]);
        let is_count = before.kind == Kind::Bare && before.piece.text.parse::<u32>().is_ok();
        if is_infix(word) && before.kind != Kind::Bar || is_count && word.piece.text == "*" {
            body.words[at].kind = Kind::Infix;
        }
    }
}

/// The marks that are terminals, in EBNF that has no quotes.
fn find_terminals(heads: &Heads, body: &mut Body, reading: &mut Reading) {
    let is_forced = reading.options.notation.is_some();
    let words = &mut body.words;
    let pairs = pairs(words).unwrap_or_default();
    let holds_choice = |inside: &[Word]| inside.iter().take(200).any(|it| it.kind == Kind::Bar);
    let choices = pairs.iter().filter(|&&(open, close)| holds_choice(&words[open..close]));
    let after_choices: HashSet<_> = choices.map(|(_, close)| close + 1).collect();
    for at in 0..words.len() {
        let ends_group = at > 0 && words[at - 1].kind == Kind::Close;
        let is_last = words.get(at + 1).is_none_or(|it| matches!(it.kind, Kind::Bar | Kind::Close));
        let has_operand =
            at > 0 && !matches!(words[at - 1].kind, Kind::Bar | Kind::Open | Kind::Suffix);
        let is_suffix = is_attached(words, at)
            || after_choices.contains(&at) && words[at - 1].touches(&words[at])
            || has_operand && is_last && (ends_group || is_forced);
        if words[at].kind == Kind::Infix || words[at].kind == Kind::Suffix && !is_suffix {
            words[at].kind = Kind::Bare;
        }
    }
    for (open, close) in pairs {
        let inside = &words[open + 1..close];
        let has_suffix = words.get(close + 1).is_some_and(|it| it.kind == Kind::Suffix);
        if words[open].piece.text != "(" || has_suffix || holds_choice(inside) {
            continue;
        }
        if is_forced && !matches!(inside, [only] if heads.find(only.piece.text).is_some()) {
            let place = words[open].piece.location().to(words[close].piece.location());
            reading.warn(place, "these brackets only group", "for terminals, write '(' and ')'");
        } else {
            reading.remark("round brackets as terminals where they hold no choice");
            (words[open].kind, words[close].kind) = (Kind::Bare, Kind::Bare);
        }
    }
}

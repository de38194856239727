//! Symbols with no blanks between them, as in `E -> E+T` and `S -> aSb`, are cut at the rules' names.

use super::heads::Heads;
use super::reading::{Notation, Reading, listed};
use super::spelling::{self, Piece, is_in_name};
use super::words::{Body, Kind, Word};
use std::collections::{BTreeSet, HashSet};

/// Terminals that courses write as words, and that could be taken for a row of letters.
pub const KEYWORDS: [&str; 22] = [
    "id", "if", "fi", "do", "od", "or", "in", "of", "op", "to", "num", "int", "and", "not", "end",
    "add", "var", "str", "cmp", "stmt", "else", "then",
];
/// The characters that are looked at for one name, so that a long word takes linear time.
const LONGEST_NAME: usize = 64;
const OPERATORS: [&str; 6] = [":=", "==", "<=", ">=", "!=", "&&"];

pub fn cut(heads: &Heads, bodies: &mut [Body], reading: &mut Reading) {
    if matches!(reading.options.notation, Some(Notation::Bnf | Notation::Compact)) {
        return;
    }
    let empty = reading.options.empty.as_deref();
    let mut cutter =
        Cutter { heads, has_capitals: heads.are_capitals(), empty, letters: HashSet::new() };
    let unknown: Vec<_> = bodies
        .iter()
        .flat_map(|body| &body.words)
        .filter(|it| cutter.may_cut(it))
        .map(|it| it.piece)
        .collect();
    let is_spaced = bodies
        .iter()
        .flat_map(Body::parts)
        .any(|part| part.windows(2).any(|it| !it[0].touches(&it[1])));
    let called = bodies.iter().flat_map(|body| {
        body.words
            .iter()
            .filter_map(|word| heads.find(word.piece.text))
            .filter(|&rule| rule != body.rule)
    });
    let called: HashSet<_> = called.chain([heads.start]).collect();

    let known: HashSet<_> = unknown.iter().map(|it| it.text).collect();
    // As `id,` where `id` is a terminal.
    let hides_terminal = |word: &str| {
        let names: Vec<_> = word.split([',', ';', '(', ')']).collect();
        let is_known = |it: &&str| it.chars().all(is_in_name) && known.contains(it);
        names.len() > 1
            && names.iter().any(is_known)
            && names.iter().all(|it| it.is_empty() || is_known(it))
    };
    let is_hiding = |word: &Piece| cutter.hides_head(*word) || hides_terminal(word.text);
    let hiding: Vec<_> = unknown.iter().copied().filter(is_hiding).collect();
    let is_certain = |word: &&Piece| {
        let mut rules = cutter.runs(**word).filter_map(|run| heads.find(run.text));
        !is_spaced || !could_be_name(word.text) || rules.any(|rule| !called.contains(&rule))
    };
    let certain: Vec<_> = hiding.iter().filter(is_certain).collect();
    if certain.is_empty() {
        let is_all_heads = |word: &&Piece| {
            let mut runs = cutter.runs(**word);
            let is_capitalised =
                word.text.len() > 3 && word.text.chars().skip(1).all(char::is_lowercase);
            !is_capitalised
                && runs.all(|run| {
                    !run.text.starts_with(char::is_uppercase) || heads.find(run.text).is_some()
                })
        };
        if let Some(word) = hiding.iter().find(is_all_heads) {
            reading.warn_of_one_terminal(*word);
        }
        return;
    }
    // A lone `(E)` among spaced symbols says nothing about `ab`.
    let cuts_all = cutter.has_capitals
        && (!is_spaced || certain.iter().any(|word| word.text.chars().all(is_in_name)));
    let certain: HashSet<_> = certain.iter().map(|word| word.start).collect();
    let runs: Vec<_> = unknown.iter().flat_map(|word| cutter.runs(*word)).collect();
    cutter.letters =
        runs.iter().filter(|run| run.text.len() == 1).filter_map(|run| run.first()).collect();
    let mut whole = BTreeSet::new();
    for body in bodies {
        for word in std::mem::take(&mut body.words) {
            if cutter.may_cut(&word) && (cuts_all || certain.contains(&word.piece.start)) {
                let symbols = cutter.symbols(word.piece, cuts_all);
                let is_long =
                    |it: &&Piece| it.text.chars().count() > 1 && heads.find(it.text).is_none();
                whole.extend(symbols.iter().filter(is_long).map(|it| format!("`{}`", it.text)));
                body.words
                    .extend(symbols.into_iter().map(|piece| Word { kind: Kind::Bare, piece }));
            } else {
                body.words.push(word);
            }
        }
    }
    reading.kind.get_or_insert("compact BNF");
    reading.remark("symbols cut at the rules' names");
    if !whole.is_empty() {
        let whole: Vec<_> = whole.into_iter().take(8).collect();
        reading.remark(format!("{} kept whole (--compact cuts every character)", listed(&whole)));
    }
}

/// `ID`, `Else` and `intLit` could be, but `aSb` and `+TE'` could not.
fn could_be_name(word: &str) -> bool {
    let has_row = word.split(|c: char| !c.is_lowercase()).any(|row| row.len() > 1);
    word.chars().all(char::is_alphabetic) && (has_row || !word.contains(char::is_lowercase))
}

struct Cutter<'a> {
    heads: &'a Heads,
    has_capitals: bool,
    empty: Option<&'a str>,
    /// The letters that are terminals by themselves somewhere.
    letters: HashSet<char>,
}

impl Cutter<'_> {
    fn may_cut(&self, Word { kind, piece: Piece { text, .. } }: &Word) -> bool {
        let is_bracketed = text.starts_with('<')
            && text.ends_with('>')
            && self.heads.find(&text[1..text.len() - 1]).is_none();
        let is_empty = spelling::is_likely_empty(text)
            || spelling::is_doubtfully_empty(text)
            || self.empty == Some(text);
        *kind == Kind::Bare
            && self.heads.find(text).is_none()
            && !is_bracketed
            && !is_empty
            && !["..", "..."].contains(text)
    }

    /// The word as names, rows of small letters and single marks.
    fn runs<'b>(&self, mut rest: Piece<'b>) -> impl Iterator<Item = Piece<'b>> {
        std::iter::from_fn(move || {
            let first = rest.first()?;
            let letters =
                rest.text.chars().take(LONGEST_NAME).take_while(|&c| is_in_name(c) || c == '`');
            let name = &rest.text[..letters.map(char::len_utf8).sum()];
            let is_token_name =
                name.len() > 1 && !name.contains(char::is_lowercase) && self.is_word(name);
            let length =
                if let Some(operator) = OPERATORS.iter().find(|it| rest.text.starts_with(**it)) {
                    operator.len()
                } else if name.is_empty() {
                    first.len_utf8()
                } else if is_token_name
                    || self.heads.find(name).is_some()
                    || !self.has_capitals && self.is_word(name)
                {
                    name.len()
                } else if first.is_lowercase()
                    && !spelling::is_empty_word(&rest.text[..first.len_utf8()])
                {
                    name.find(|c: char| !c.is_lowercase() && c != '_').unwrap_or(name.len())
                } else {
                    self.heads.compact_symbol(name)
                };
            Some(rest.take(length))
        })
    }

    /// Whether a name that heads no rule is one terminal, whatever capitals it holds.
    fn is_word(&self, name: &str) -> bool {
        let is_head = |(at, _)| {
            self.heads.find(&name[at..at + self.heads.compact_symbol(&name[at..])]).is_some()
        };
        let mut capitals = name.match_indices(char::is_uppercase);
        if !self.has_capitals || name.contains('_') && !capitals.clone().all(is_head) {
            return true;
        }
        let is_keyword = KEYWORDS.contains(&name.to_lowercase().as_str())
            || name.len() > 4
            || name.len() > 3 && name.ends_with(char::is_numeric);
        name.starts_with(char::is_uppercase)
            && name.chars().all(char::is_alphanumeric)
            && (!capitals.clone().any(is_head) || is_keyword && !capitals.all(is_head))
    }

    fn hides_head(&self, word: Piece) -> bool {
        let is_head = |run: Piece| self.heads.find(run.text).is_some();
        // `int-literal` and `#expr` are names of their own, even beside rules `int` and `expr`.
        let is_compound = word.text.chars().all(|c| is_in_name(c) || "-.#@".contains(c));
        if is_compound && !self.has_capitals {
            let mut names = self.runs(word).filter(|run| run.text.starts_with(is_in_name));
            return !word.text.starts_with(['#', '@'])
                && names.all(is_head)
                && self.runs(word).any(is_head);
        }
        self.runs(word).any(is_head)
    }

    fn symbols<'b>(&self, word: Piece<'b>, cuts_letters: bool) -> Vec<Piece<'b>> {
        let mut symbols = Vec::new();
        for mut run in self.runs(word) {
            if cuts_letters && self.is_row_of_letters(run.text) {
                symbols.extend(std::iter::from_fn(|| Some(run.take(run.first()?.len_utf8()))));
            } else {
                symbols.push(run);
            }
        }
        symbols
    }

    /// `ab`, `abba` and `xyz`, but not `id`, `num` or `while`.
    fn is_row_of_letters(&self, run: &str) -> bool {
        let is_letter = |c| ('a'..='e').contains(&c) || self.letters.contains(&c);
        run.chars().all(char::is_lowercase)
            && !KEYWORDS.contains(&run)
            && (run.chars().count() == 2
                || run.chars().all(is_letter)
                || !run.contains(['a', 'e', 'i', 'o', 'u']))
    }
}

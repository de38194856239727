//! A text with a half-written item in, one in which that item harms no other out.
//!
//! An open quote or bracket would swallow all that follows. The layout tells where its item ends: before
//! the next line that looks like an item and is not indented further. Every byte keeps its place.

use super::pieces::{Piece, PieceKind, pieces};
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::files::{Fault, tokens_at};
use foresee_generator::notations::bnf::spelling::closer;
use proc_macro2::TokenStream;
use std::ops::Range;

/// Stands for what is taken out. No rule takes it, so the reader leaves out that alternative.
const DAMAGE: u8 = b'@';

type Tokens = Result<(TokenStream, Vec<Fault>), Diagnostic>;

/// Mends only a text that is not made of Rust tokens, so a grammar means what it does in a build.
pub fn if_faulty(text: &str, base: usize, is_rust: bool) -> Tokens {
    tokens_at(text, base).map(|it| (it, Vec::new())).or_else(|_| always(text, base, is_rust))
}

/// Also ends an item that only lacks its `;`.
pub fn always(text: &str, base: usize, is_rust: bool) -> Tokens {
    let tokens = tokens_at(text, base);
    let (mended, mut faults) = mend(text, base, is_rust, tokens.is_ok());
    if mended != text
        && (tokens.is_ok() || !faults.is_empty())
        && let Ok(better) = tokens_at(&mended, base)
    {
        faults.iter_mut().for_each(|(_, item)| *item = base + item.start..base + item.end);
        return Ok((better, faults));
    }
    Ok((tokens?, Vec::new()))
}

/// In Rust, items stand only inside a `grammar!`. `is_valid` says that the text is made of Rust tokens,
/// so that each bracket has its match.
fn mend(text: &str, base: usize, is_rust: bool, is_valid: bool) -> (String, Vec<Fault>) {
    let mut mender = Mender {
        text,
        base,
        is_valid,
        bytes: text.as_bytes().to_vec(),
        open: Vec::new(),
        level: (!is_rust).then_some(0),
        item: None,
        fault: None,
        faults: Vec::new(),
    };
    let mut all = pieces(text);
    all.retain(|it| it.kind != PieceKind::Comment || (!is_valid && mender.error_in(it).is_some()));
    for index in 0..all.len() {
        mender.step(&all[..index], &all[index..]);
    }
    mender.end_item(all.last(), false);
    for opener in std::mem::take(&mut mender.open).iter().rev() {
        mender.blame(opener);
        mender.bytes.extend(["\n", closer(opener.text)].concat().bytes());
    }
    mender.faults.extend(mender.fault.map(|fault| (fault, 0..0)));
    (String::from_utf8_lossy(&mender.bytes).into_owned(), mender.faults)
}

struct Mender<'a> {
    text: &'a str,
    base: usize,
    is_valid: bool,
    bytes: Vec<u8>,
    open: Vec<Piece<'a>>,
    /// How many brackets stand around the items, while in a grammar.
    level: Option<usize>,
    item: Option<Item<'a>>,
    fault: Option<Diagnostic>,
    faults: Vec<Fault>,
}

/// An attribute before an item counts as one of its own.
#[derive(Clone, Copy)]
struct Item<'a> {
    first: Piece<'a>,
    /// That of the line on which it starts.
    indent: usize,
    is_attribute: bool,
}

impl<'a> Mender<'a> {
    fn step(&mut self, before: &[Piece<'a>], rest: &[Piece<'a>]) {
        let (piece, is_closer) = (rest[0], matches!(rest[0].text, ")" | "]" | "}"));
        let is_nested = self.level != Some(self.open.len());
        if let Some((item, indent)) = self.item.zip(piece.indent)
            && !(self.is_valid && is_nested)
            && if is_closer {
                indent < item.indent
            } else {
                indent <= item.indent && starts_item(rest)
            }
        {
            self.end_item(before.last(), true);
        }
        if self.item.is_none() && self.level.is_some() && !is_closer {
            let indent =
                piece.indent.or_else(|| before.iter().rev().take(256).find_map(|it| it.indent));
            let is_attribute = matches!(texts(rest), ["#", "[", _] | ["#", "!", "["]);
            self.item = Some(Item { first: piece, indent: indent.unwrap_or(0), is_attribute });
        }
        match piece.text {
            "(" | "[" | "{" => {
                self.open.push(piece);
                if matches!(before, [.., name, mark] if (name.text, mark.text) == ("grammar", "!"))
                {
                    self.level.get_or_insert(self.open.len());
                }
            }
            _ if is_closer => self.close(piece),
            ";" if !is_nested => self.end_item(Some(&piece), false),
            _ if !self.is_valid && self.may_be_faulty(&piece) => {
                self.take_out(&piece, piece.range());
                if self.item.is_some_and(|it| it.first.text == "mode") && piece.text.len() > 1 {
                    self.bytes[piece.start + 1] = b';';
                }
            }
            _ => {}
        }
    }

    fn close(&mut self, piece: Piece<'a>) {
        let level = self.level.unwrap_or(0);
        let is_amid_item =
            self.item.is_some_and(|it| it.first.indent.is_some()) && piece.indent.is_none();
        let outermost =
            if is_amid_item && !self.is_valid { level } else { level.saturating_sub(1) };
        let mut near = (outermost..self.open.len()).rev().take(16);
        let Some(index) = near.find(|&at| closer(self.open[at].text) == piece.text) else {
            return self.take_out(&piece, piece.range());
        };
        self.abandon(index + 1, piece.start);
        self.open.pop();
        let is_whole = |it: Item| it.is_attribute || (it.first.text == "mode" && piece.text == "}");
        if index < level || (index == level && self.item.is_some_and(is_whole)) {
            self.end_item(Some(&piece), false);
        }
        self.level = self.level.filter(|&level| level <= index);
    }

    /// Takes out the open brackets from this one on, with any Rust that they hold up to `end`.
    fn abandon(&mut self, first: usize, end: usize) {
        for opener in self.open.split_off(first.min(self.open.len())) {
            let holds_rust = opener.text != "(";
            self.take_out(&opener, if holds_rust { opener.start..end } else { opener.range() });
            if holds_rust {
                break;
            }
        }
    }

    /// `is_cut` says that another item follows with no `;` before it.
    fn end_item(&mut self, last: Option<&Piece>, is_cut: bool) {
        let (Some(item), Some(last)) = (self.item, last) else { return };
        let end = last.range().end;
        self.abandon(self.level.unwrap_or(0), end);
        self.item = None;
        let is_lone_pub = last.text == "pub" && last.start == item.first.start;
        if item.is_attribute && self.fault.is_some() {
            self.bytes[item.first.start..end].fill(b' ');
        } else if is_cut && self.bytes[end - 1] != b';' && !is_lone_pub {
            let line = self.text[end..].find('\n').unwrap_or(0);
            self.bytes[end..end + line].fill(b' ');
            self.bytes[end] = b';';
        }
        self.faults.extend(self.fault.take().map(|fault| (fault, item.first.start..end + 1)));
    }

    fn may_be_faulty(&self, piece: &Piece) -> bool {
        let is_plain = |byte: u8| byte.is_ascii_graphic() && !b"\"'\\`/#".contains(&byte);
        let is_number = piece.text.starts_with(|c: char| c.is_ascii_digit());
        (is_number || !piece.text.bytes().all(is_plain)) && self.error_in(piece).is_some()
    }

    fn error_in(&self, piece: &Piece) -> Option<Diagnostic> {
        tokens_at(piece.text, self.base + piece.start).err()
    }

    fn blame(&mut self, piece: &Piece) {
        self.fault = self.fault.take().or_else(|| self.error_in(piece));
    }

    fn take_out(&mut self, faulty: &Piece, bytes: Range<usize>) {
        self.blame(faulty);
        self.bytes[bytes].fill(b' ');
        self.bytes[faulty.start] = DAMAGE;
        if self.item.is_none() {
            self.bytes[faulty.start] = b' ';
            self.faults.extend(self.fault.take().map(|fault| (fault, faulty.range())));
        }
    }
}

fn texts<'a, const N: usize>(rest: &[Piece<'a>]) -> [&'a str; N] {
    std::array::from_fn(|index| rest.get(index).map_or("", |it| it.text))
}

/// Whether a line that starts with these pieces looks like the start of an item.
fn starts_item(mut rest: &[Piece]) -> bool {
    rest = &rest[..rest.len().min(256)];
    let past = |rest: &[Piece], mark| rest.iter().position(|it| it.text == mark).map(|at| at + 1);
    while texts(rest) == ["#", "["] {
        rest = &rest[past(rest, "]").unwrap_or(rest.len())..];
    }
    let [first, second, ..] = rest else { return false };
    match first.text {
        "#" => second.text == "!",
        _ if first.kind != PieceKind::Word => false,
        "pub" | "override" | "extend" | "token" | "skip" | "fragment" | "soft" | "reserved"
        | "import" | "mode" | "use"
            if second.kind != PieceKind::Mark || second.text == "(" =>
        {
            true
        }
        _ => {
            let name = if second.text == "<" { past(rest, ">").unwrap_or(1) } else { 1 };
            let sign = texts(&rest[name..]);
            sign == ["-", ">"] || (sign[0] == "=" && !matches!(sign[1], "=" | ">"))
        }
    }
}

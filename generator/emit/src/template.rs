//! `quote!`, with the syntax and the result of that in the crate `quote`.
//!
//! That one expands to a call for each token, which every user of the macro would have to compile. This
//! one keeps its template as text, and reads it when it runs.
//!
//! Repetitions do not nest, and a variable that repeats may stand only once in its repetition.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt};

macro_rules! template {
    () => {
        ::proc_macro2::TokenStream::new()
    };
    ($($token:tt)*) => {{
        #[allow(unused_imports)]
        use $crate::template::{Items, Single, Slice};
        let holes = &mut $crate::template::Holes::default();
        $crate::template::find_holes!(holes {@ $($token)*} {$($token)* @});
        holes.fill(stringify!($($token)*))
    }};
}

/// Takes the tokens twice, one place apart, so that it sees each with the one before it.
macro_rules! find_holes {
    ($holes:ident {$($before:tt)*} {$($token:tt)*}) => {
        $($crate::template::find_hole!($holes $before $token);)*
    };
}

macro_rules! find_hole {
    ($holes:ident # $variable:ident) => {
        $variable.add_to($holes)
    };
    ($holes:ident $before:tt ($($token:tt)*)) => {
        $crate::template::find_holes!($holes {@ $($token)*} {$($token)* @})
    };
    ($holes:ident $before:tt [$($token:tt)*]) => {
        $crate::template::find_holes!($holes {@ $($token)*} {$($token)* @})
    };
    ($holes:ident $before:tt {$($token:tt)*}) => {
        $crate::template::find_holes!($holes {@ $($token)*} {$($token)* @})
    };
    ($holes:ident $before:tt $token:tt) => {};
}

pub(crate) use {find_hole, find_holes, template as quote};

/// The values of a template's variables, in the order in which it names them.
#[derive(Default)]
pub struct Holes<'a>(Vec<Hole<'a>>);

enum Hole<'a> {
    One(&'a dyn ToTokens),
    /// One for each round of a repetition.
    Many(Vec<TokenStream>),
}

// The type of a variable decides which of these three has its `add_to`.

pub trait Single: ToTokens + Sized {
    fn add_to<'a>(&'a self, holes: &mut Holes<'a>) {
        holes.0.push(Hole::One(self));
    }
}

impl<T: ToTokens> Single for T {}

pub trait Items: Iterator<Item: ToTokens> + Sized {
    fn add_to(self, holes: &mut Holes) {
        let mut items = Vec::new();
        for item in self {
            items.push(item.into_token_stream());
        }
        holes.0.push(Hole::Many(items));
    }
}

impl<I: Iterator<Item: ToTokens>> Items for I {}

pub trait Slice {
    fn add_to(&self, holes: &mut Holes);
}

impl<T: ToTokens> Slice for [T] {
    fn add_to(&self, holes: &mut Holes) {
        self.iter().add_to(holes);
    }
}

impl Holes<'_> {
    pub fn fill(&self, template: &str) -> TokenStream {
        let mut reader = Reader { rest: template, holes: &self.0, round: 0 };
        let mut tokens = TokenStream::new();
        reader.sequence(&mut tokens);
        tokens
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    rest: &'a str,
    /// Those that `rest` names.
    holes: &'a [Hole<'a>],
    round: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn take_word(&mut self) -> &'a str {
        let (bytes, mut length) = (self.rest.as_bytes(), 0);
        while length < bytes.len() && is_in_word(bytes[length]) {
            length += 1;
        }
        self.take(length)
    }

    /// Reads to the end of the text, or past the bracket that closes this level.
    fn sequence(&mut self, out: &mut TokenStream) {
        loop {
            self.rest = self.rest.trim_ascii_start();
            match *self.rest.as_bytes() {
                [] => return,
                [b')' | b']' | b'}', ..] => break,
                [b'(', ..] => self.group(Delimiter::Parenthesis, out),
                [b'[', ..] => self.group(Delimiter::Bracket, out),
                [b'{', ..] => self.group(Delimiter::Brace, out),
                [b'#', ..] => self.after_hash(out),
                [b'0'..=b'9', ..] => out.append(literal(self.take_word())),
                [b'"', ..]
                | [b'b' | b'r', b'"', ..]
                | [b'r', b'#', ..]
                | [b'b', b'\'', ..]
                | [b'\'', b'\\', ..]
                | [b'\'', _, b'\'', ..] => out.append(literal(self.take(quoted_length(self.rest)))),
                [first, ..] if is_in_word(first) => {
                    out.append(Ident::new(self.take_word(), Span::call_site()));
                }
                [first, ..] => {
                    out.append(Punct::new(first.into(), spacing(self.rest.as_bytes())));
                    self.take(1);
                }
            }
        }
        self.take(1);
    }

    fn group(&mut self, delimiter: Delimiter, out: &mut TokenStream) {
        let mut inside = TokenStream::new();
        self.take(1);
        self.sequence(&mut inside);
        out.append(Group::new(delimiter, inside));
    }

    fn after_hash(&mut self, out: &mut TokenStream) {
        self.rest = self.rest[1..].trim_ascii_start();
        if self.rest.starts_with('(') {
            self.take(1);
            return self.repetition(out);
        } else if self.take_word().is_empty() {
            return out.append(Punct::new('#', Spacing::Alone));
        }
        match &self.holes[0] {
            Hole::One(value) => value.to_tokens(out),
            Hole::Many(items) => items.get(self.round).to_tokens(out),
        }
        self.holes = &self.holes[1..];
    }

    /// Reads `…)*` or `…),*`. There are as many rounds as its shortest list has items.
    fn repetition(&mut self, out: &mut TokenStream) {
        let body = *self;
        // A first reading finds its end and its variables. No list has an item for this round.
        self.round = usize::MAX;
        self.sequence(&mut TokenStream::new());
        let mut rounds = usize::MAX;
        for hole in &body.holes[..body.holes.len() - self.holes.len()] {
            if let Hole::Many(items) = hole {
                rounds = rounds.min(items.len());
            }
        }
        assert!(rounds < usize::MAX, "a repetition has a list");
        let (separator, rest) = self.rest.split_once('*').expect("a repetition ends in `*`");
        for round in 0..rounds {
            if round > 0 {
                Self { rest: separator, ..body }.sequence(out);
            }
            Self { round, ..body }.sequence(out);
        }
        self.rest = rest;
    }
}

fn is_in_word(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
}

/// That of the first mark: joint if it is a lifetime's, or one operator with the next.
fn spacing(text: &[u8]) -> Spacing {
    match text {
        [b'\'', ..] | [b'-' | b'=', b'>', ..] => Spacing::Joint,
        [mark @ (b':' | b'.' | b'&' | b'|' | b'<' | b'>'), next, ..] if next == mark => {
            Spacing::Joint
        }
        [mark, b'=', ..] if b"=!<>+-*/%^&|.".contains(mark) => Spacing::Joint,
        _ => Spacing::Alone,
    }
}

/// The length of the string or the character that the text starts with.
fn quoted_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let opening = bytes.iter().position(|it| b"\"'".contains(it)).expect("a literal has a quote");
    let is_raw = bytes[0] == b'r';
    let fence = if is_raw { &bytes[1..opening] } else { &[] };
    let mut at = opening + 1;
    while bytes[at] != bytes[opening] || !bytes[at + 1..].starts_with(fence) {
        at += if bytes[at] == b'\\' && !is_raw { 2 } else { 1 };
    }
    at + 1 + fence.len()
}

fn literal(text: &str) -> Literal {
    text.parse().expect("a template is made of tokens")
}

#[cfg(test)]
mod tests {
    macro_rules! compare {
        ($($token:tt)*) => {
            assert_eq!(super::quote!($($token)*).to_string(), quote::quote!($($token)*).to_string());
        };
    }

    #[test]
    fn it_gives_what_the_crate_does() {
        let (name, text, nothing) = (crate::tokens::ident("x"), "#name )*", None::<bool>);
        let (numbers, words, empty) = ([1_u8, 2, 3], vec!["a", "b"], Vec::<bool>::new());
        compare!();
        compare! {
            /// A "comment" with #name and \ in it.
            #[inline] #![allow(x)]
            fn #name<'a, T: A<u8>>(_: &'a #name, r: &&[u8; 0x10]) -> ::a::B<#name> {
                'up: loop { match *r { b'\'' | b'0'..=b'9' => a >>= 1, '}' => break 'up, _ => {} } }
                a.0 += !b || c <= -d && e != f(#text, "\"#name)", b"]", #nothing)?;
            }
        }
        compare!(#(#numbers),* #(#words)|* #(#empty,)* <#(#name::#words<_>),*> #name);
        compare!([#(#[doc = #words] (#numbers, #name))*] #(, #numbers)* * 2);
    }
}

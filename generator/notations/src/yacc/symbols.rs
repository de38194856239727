//! The symbols of a file: which words name the same one, and how an input spells each terminal.

use super::file::{END, ERROR, Precedence, Terminal};
use super::scan::{Kind, Token};
use crate::cursor::Read;
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_TOKENS;
use foresee_grammar::lower::TokenId;
use std::collections::{HashMap, HashSet};

/// Two words with one key are one symbol: `'A'`, `'\x41'` and `'\101'` are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Code(u32),
    Text(&'a str),
}

#[derive(Default)]
struct Entry<'a> {
    /// The first name or character that stands for it.
    word: Option<Token<'a>>,
    string: Option<Token<'a>>,
    precedence: Option<(Precedence, Token<'a>)>,
    code: Option<u32>,
    is_used: bool,
    is_used_as_string: bool,
}

pub struct Terminals<'a> {
    entries: Vec<Entry<'a>>,
    ids: HashMap<Key<'a>, TokenId>,
    by_code: HashMap<u32, TokenId>,
}

impl<'a> Terminals<'a> {
    pub fn new() -> Self {
        let built_in = [("YYEOF", END), ("error", ERROR), ("YYerror", ERROR)];
        Self {
            entries: vec![Entry::default(), Entry::default()],
            ids: built_in.into_iter().map(|(name, id)| (Key::Text(name), id)).collect(),
            by_code: HashMap::new(),
        }
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.ids.contains_key(&Key::Text(name))
    }

    /// Whether the file has declared any name as a token.
    pub fn are_declared(&self) -> bool {
        self.entries.iter().flat_map(|it| it.word).any(|it| it.kind == Kind::Name)
    }

    /// Makes the word a name for the end of input. This comes before any other mention of it.
    pub fn name_end(&mut self, word: Token<'a>) -> Read<()> {
        self.ids.insert(key(word)?, END);
        Ok(())
    }

    /// The terminal that the word stands for, which is new if there is none yet.
    pub fn intern(&mut self, word: Token<'a>) -> Read<TokenId> {
        let key = key(word)?;
        if let Some(&known) = self.ids.get(&key) {
            return Ok(known);
        } else if self.entries.len() > MAX_TOKENS {
            return Err(word.error(format!("a grammar has at most {MAX_TOKENS} tokens")));
        }
        let id = TokenId::new(self.entries.len());
        self.ids.insert(key, id);
        self.entries.push(match word.kind {
            Kind::String => Entry { string: Some(word), ..Entry::default() },
            _ => Entry { word: Some(word), ..Entry::default() },
        });
        if let Key::Code(code) = key {
            self.number(id, code, word)?;
        }
        Ok(id)
    }

    /// The same, for a word that stands in a rule.
    pub fn used(&mut self, word: Token<'a>) -> Read<TokenId> {
        let id = self.intern(word)?;
        let entry = &mut self.entries[id.index()];
        entry.is_used = true;
        entry.is_used_as_string |= word.kind == Kind::String;
        Ok(id)
    }

    /// As in Bison, a token has only its first string, and a string only its first token.
    pub fn alias(&mut self, id: TokenId, string: Token<'a>) {
        let entry = &mut self.entries[id.index()];
        if entry.string.is_none() && !self.ids.contains_key(&Key::Text(string.text)) {
            entry.string = Some(string);
            self.ids.insert(Key::Text(string.text), id);
        }
    }

    pub fn number(&mut self, id: TokenId, code: u32, at: Token) -> Read<()> {
        if *self.entries[id.index()].code.get_or_insert(code) != code {
            return Err(at.error("this token has another number already"));
        }
        let owner = *self.by_code.entry(code).or_insert(id);
        match self.entries[owner.index()].word.filter(|_| owner != id) {
            Some(other) => Err(at
                .error(format!("two tokens have the number {code}"))
                .also(other.location, "the other one")),
            None => Ok(()),
        }
    }

    pub fn rank(&mut self, id: TokenId, precedence: Precedence, at: Token<'a>) -> Read<()> {
        match self.entries[id.index()].precedence.replace((precedence, at)) {
            Some((_, first)) => Err(at
                .error(format!("`{}` is given a precedence twice", at.text))
                .also(first.location, "first given here")),
            None => Ok(()),
        }
    }

    pub fn precedence(&self, id: TokenId) -> Option<Precedence> {
        self.entries[id.index()].precedence.map(|(precedence, _)| precedence)
    }

    /// A token is spelt as its string if a rule uses that, and else as its name or character. Of two
    /// that would be spelt alike, the one in quotes keeps them.
    pub fn finish(self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Terminal> {
        let mut spellings = vec![String::new(); self.entries.len()];
        (spellings[0], spellings[1]) = ("$end".to_owned(), "error".to_owned());
        let mut wishes = Vec::new();
        for (id, entry) in self.entries.iter().enumerate().skip(2).filter(|(_, it)| it.is_used) {
            let string = entry.string.filter(|_| entry.is_used_as_string);
            wishes.extend(string.or(entry.word).map(|word| (id, word)));
        }
        wishes.sort_by_key(|(_, word)| word.kind as u8);
        let mut taken = HashSet::new();
        for (id, word) in wishes {
            let wish = bare(word);
            let mut spelling = wish.clone();
            let name = self.entries[id].word.filter(|it| it.kind == Kind::Name);
            if taken.contains(&spelling) || spelling.is_empty() {
                let quote = &word.text[..1];
                spelling = name.map_or(format!("{quote}{wish}{quote}"), bare);
                while taken.contains(&spelling) {
                    spelling.push('\'');
                }
                let message = format!("an input spells this token as `{spelling}`");
                let warning = Diagnostic::warning(word.location, message);
                diagnostics
                    .push(warning.note(format!("to Bison, it is another token than `{wish}`")));
            }
            taken.insert(spelling.clone());
            spellings[id] = spelling;
        }
        let terminal = |(entry, spelling): (&Entry, String)| Terminal {
            spelling,
            precedence: entry.precedence.map(|(precedence, _)| precedence),
        };
        self.entries.iter().zip(spellings).map(terminal).collect()
    }
}

fn inside<'a>(word: Token<'a>) -> &'a str {
    &word.text[1..word.text.len() - 1]
}

fn key(word: Token<'_>) -> Read<Key<'_>> {
    if word.kind != Kind::Character {
        return Ok(Key::Text(word.text));
    }
    let text = inside(word);
    match code(text) {
        Some(code) => Ok(Key::Code(code)),
        None if text.is_empty() => Err(word.error("a character literal cannot be empty")),
        None if text.starts_with('\\') => {
            Err(word.error("this is no escape of C for a character from 1 to 255"))
        }
        // Courses write `':='`.
        None => Ok(Key::Text(word.text)),
    }
}

/// The code of a text that is one character, or one escape of C.
fn code(text: &str) -> Option<u32> {
    let Some(escape) = text.strip_prefix('\\') else {
        return text.parse::<char>().ok().map(u32::from);
    };
    let number = |digits: &str, radix| {
        let code = u32::from_str_radix(digits, radix).ok();
        code.filter(|it| (1..256).contains(it) && !digits.starts_with('+'))
    };
    match (escape.split_at_checked(1)?, escape.len()) {
        (("x", digits), _) | (("u", digits), 5) | (("U", digits), 9) => number(digits, 16),
        (("\"" | "'" | "?" | "\\", ""), _) => Some(escape.as_bytes()[0].into()),
        ((letter, ""), _) if "abtnvfr".contains(letter) => Some(7 + "abtnvfr".find(letter)? as u32),
        (_, ..=3) => number(escape, 8),
        _ => None,
    }
}

/// Without quotes. White space at either end stays an escape, since an input's own is ignored.
fn bare(word: Token) -> String {
    if word.kind == Kind::Name {
        return word.text.to_owned();
    }
    let text = inside(word);
    let is_visible = |c: &char| !c.is_whitespace() && !c.is_control();
    let is_decoded = word.kind == Kind::Character || text.len() == 2;
    match code(text).filter(|_| is_decoded).and_then(char::from_u32).filter(is_visible) {
        Some(visible) => visible.to_string(),
        None if text.trim() == text => text.to_owned(),
        None => {
            let escaped = |c: char| match c.is_whitespace() {
                true => format!("\\x{:02x}", u32::from(c)),
                false => c.to_string(),
            };
            text.chars().map(escaped).collect()
        }
    }
}

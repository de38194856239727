//! By hand, with no tokens: lexing is fused into parsing, and strings and blanks go eight bytes a
//! step. It has no `unsafe`, no error messages and no depth limit.

use super::value::Value;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.value()?;
    parser.skip_blanks();
    (parser.at == text.len()).then_some(value)
}

const fn repeated(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Has a high bit set in the first byte of `word` that is below `limit`, and in none before it.
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(repeated(limit)) & !word & repeated(0x80)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    /// The next byte, or 0 at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn word(&self) -> Option<u64> {
        self.text.as_bytes().get(self.at..)?.first_chunk().copied().map(u64::from_le_bytes)
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        if self.peek() != byte {
            return false;
        }
        self.at += 1;
        true
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        while self.peek() <= b' ' && matches!(self.peek(), b' ' | b'\t' | b'\r' | b'\n') {
            self.at += 1;
            while let Some(word) = self.word() {
                let others = word ^ repeated(b' ');
                if others != 0 {
                    self.at += others.trailing_zeros() as usize / 8;
                    break;
                }
                self.at += 8;
            }
        }
    }

    #[inline(always)]
    fn punctuation(&mut self, byte: u8) -> bool {
        self.skip_blanks();
        self.eat(byte)
    }

    fn value(&mut self) -> Option<Value<'a>> {
        self.skip_blanks();
        match self.peek() {
            b'n' => self.keyword(b"null").then_some(Value::Null),
            b't' => self.keyword(b"true").then_some(Value::Bool(true)),
            b'f' => self.keyword(b"false").then_some(Value::Bool(false)),
            b'"' => self.string().map(Value::String),
            b'[' => self.list(b']', Self::value).map(Value::Array),
            b'{' => self.list(b'}', Self::member).map(Value::Object),
            _ => self.number().map(Value::Number),
        }
    }

    #[inline(always)]
    fn member(&mut self) -> Option<(&'a str, Value<'a>)> {
        self.skip_blanks();
        let key = self.string()?;
        self.punctuation(b':').then_some(())?;
        Some((key, self.value()?))
    }

    #[inline(always)]
    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.at += 1;
        let mut items = Vec::new();
        if self.punctuation(close) {
            return Some(items);
        }
        loop {
            items.push(item(self)?);
            if !self.punctuation(b',') {
                return self.eat(close).then_some(items);
            }
        }
    }

    #[inline(always)]
    fn keyword(&mut self, word: &[u8]) -> bool {
        self.at += word.len();
        self.text.as_bytes()[self.at - word.len()..].starts_with(word)
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        while self.peek().is_ascii_digit() {
            self.at += 1;
        }
        (self.at > start).then_some(())
    }

    #[inline(always)]
    fn number(&mut self) -> Option<f64> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _signed = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        self.text[start..self.at].parse().ok()
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        self.eat(b'"').then_some(())?;
        let start = self.at;
        loop {
            while let Some(word) = self.word() {
                let stops = below(word ^ repeated(b'"'), 1)
                    | below(word ^ repeated(b'\\'), 1)
                    | below(word, b' ');
                if stops != 0 {
                    self.at += stops.trailing_zeros() as usize / 8;
                    break;
                }
                self.at += 8;
            }
            let byte = self.peek();
            self.at += 1;
            match byte {
                b'"' => return Some(&self.text[start..self.at - 1]),
                b'\\' => self.escape()?,
                ..b' ' => return None,
                _ => {}
            }
        }
    }

    fn escape(&mut self) -> Option<()> {
        self.at += match &self.text.as_bytes()[self.at..] {
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 1,
            [b'u', rest @ ..] if rest.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 5,
            _ => return None,
        };
        Some(())
    }
}

//! The second pass: cuts bodies into alternatives and symbols, and warns of likely misreadings.

use super::heads::{Heads, Line, compact_length};
use super::spelling::{self, Piece, bracketed_length, is_bar, is_blank};
use super::{Alternative, Rule, Symbol};
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::Name;
use std::collections::HashSet;

pub fn read(
    heads: &Heads,
    lines: &[Line],
    compact: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Rule> {
    let rules =
        heads.names.iter().map(|name| Rule { name: name.clone(), alternatives: Vec::new() });
    let mut rules: Vec<_> = rules.collect();
    let mut reader = Reader { heads, compact, bare_terminals: Vec::new(), diagnostics };
    for line in lines {
        match reader.alternatives(line) {
            Ok(alternatives) => rules[line.rule].alternatives.extend(alternatives),
            Err(error) => reader.diagnostics.push(error),
        }
    }
    reader.question_terminals(&rules);
    rules
}

struct Reader<'a> {
    heads: &'a Heads,
    compact: bool,
    /// The terminals that were written with no quotes.
    bare_terminals: Vec<Name>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn alternatives(&mut self, line: &Line) -> Result<Vec<Alternative>, Diagnostic> {
        let mut rest = line.body;
        let mut alternatives = vec![self.alternative(&mut rest, line.arrow)?];
        while let Some(bar) = rest.first() {
            if rest.text.starts_with("||") {
                let message = "`||` is two bars, with an empty alternative between them";
                let warning = Diagnostic::warning({ rest }.take(2).location(), message);
                self.diagnostics.push(warning.help("for a terminal, write '||'"));
            }
            rest.take(bar.len_utf8());
            alternatives.push(self.alternative(&mut rest, line.arrow)?);
        }
        Ok(alternatives)
    }

    /// Reads up to a bar or the end of the line.
    fn alternative(&mut self, rest: &mut Piece, arrow: &str) -> Result<Alternative, Diagnostic> {
        rest.skip_blanks();
        let (start, mut end) = (rest.start, rest.start);
        let (mut symbols, mut empty) = (Vec::new(), None);
        while rest.first().is_some_and(|c| !is_bar(c)) {
            if let Some(quoted) = rest.take_quoted() {
                let (text, piece) = quoted?;
                if text.starts_with(is_blank) {
                    let message = "no input can hold this terminal, as white space is ignored";
                    self.diagnostics.push(Diagnostic::warning(piece.location(), message));
                }
                let name = Name { text, location: piece.location() };
                symbols.extend((!name.text.is_empty()).then_some(Symbol { name, rule: None }));
            } else {
                let at_arrow = rest.text.starts_with(arrow);
                let word = rest.take(self.symbol_length(rest.text));
                if at_arrow || word.text.contains(arrow) {
                    let error = Diagnostic::error(word.location(), "this rule has a second arrow");
                    return Err(error.help(format!(
                        "give each rule a line of its own; for a terminal, write '{arrow}'"
                    )));
                } else if spelling::is_empty_word(word.text) {
                    empty = Some(word);
                } else {
                    symbols.push(self.bare_symbol(word));
                }
            }
            end = rest.start;
            rest.skip_blanks();
        }
        if let Some(word) = empty.filter(|_| !symbols.is_empty()) {
            let message = format!("`{}` is the empty string, so it adds nothing here", word.text);
            let help = format!("for a terminal, write '{}'", word.text);
            self.diagnostics.push(Diagnostic::warning(word.location(), message).help(help));
        }
        Ok(Alternative { symbols, location: Location::Bytes { start, end } })
    }

    fn bare_symbol(&mut self, word: Piece) -> Symbol {
        let name = Name { text: spelling::normalize(word.text), location: word.location() };
        let rule = self.heads.find(word.text);
        if rule.is_none() {
            self.bare_terminals.push(name.clone());
        }
        Symbol { name, rule }
    }

    /// The bytes of the symbol that `text` starts with.
    fn symbol_length(&self, text: &str) -> usize {
        let ends_word = |c| is_blank(c) || is_bar(c);
        if self.compact {
            let spelled = text.strip_prefix("epsilon");
            if spelled.is_some_and(|after| after.chars().next().is_none_or(ends_word)) {
                return "epsilon".len();
            }
            return self.bracketed_head(text).unwrap_or_else(|| self.compact_symbol(text));
        }
        // No head is longer than this, so a long word is not scanned for each symbol in it.
        let word_end =
            text.char_indices().take(self.heads.longest + 1).find(|&(_, c)| ends_word(c));
        let word = &text[..word_end.map_or(text.len(), |(at, _)| at)];
        if word.len() <= 3 * self.heads.longest && self.heads.find(word).is_some() {
            return word.len();
        }
        // A name in brackets needs no space around it, as in `<digit><number>`.
        self.bracketed_head(text).unwrap_or_else(|| {
            let mut later = text.char_indices().skip(1);
            let end =
                later.find(|&(at, c)| ends_word(c) || self.bracketed_head(&text[at..]).is_some());
            end.map_or(text.len(), |(at, _)| at)
        })
    }

    fn bracketed_head(&self, text: &str) -> Option<usize> {
        let length = bracketed_length(text, self.heads.longest)?;
        self.heads.find(&text[..length]).map(|_| length)
    }

    /// Digits leave their capital only where it heads a rule without them, as in `S→0S1|ε`.
    fn compact_symbol(&self, text: &str) -> usize {
        let whole = &text[..compact_length(text)];
        let shortest = whole.trim_end_matches(char::is_numeric).len().max(1);
        let lengths = (shortest..=whole.len().min(3 * self.heads.longest)).rev();
        let mut lengths = lengths.filter(|&length| whole.is_char_boundary(length));
        lengths.find(|&length| self.heads.find(&whole[..length]).is_some()).unwrap_or(whole.len())
    }

    /// Warns of terminals that were probably meant as something else.
    fn question_terminals(&mut self, rules: &[Rule]) {
        let capital_heads = self.heads.names.iter().all(|head| is_capital(&head.text));
        let spaced = rules.iter().flat_map(|rule| &rule.alternatives).any(|a| a.symbols.len() > 1);
        let mut could_be_compact = capital_heads && !self.compact;
        let mut seen = HashSet::new();
        for Name { text, location } in &self.bare_terminals {
            let in_angles = text.starts_with('<') && text.ends_with('>') && text.len() > 3;
            let is_word = text.len() > 3 && text.chars().skip(1).all(char::is_lowercase);
            if could_be_compact && !(spaced && is_word) && self.hides_heads(text) {
                could_be_compact = false;
                let warning =
                    Diagnostic::warning(*location, format!("`{text}` is read as one terminal"));
                self.diagnostics.push(warning.note(
                    "put spaces between symbols, or pass --compact to make each character a symbol",
                ));
            } else if (in_angles || capital_heads && is_capital(text)) && seen.insert(text) {
                let message = format!("`{text}` heads no rule, so it is a terminal");
                let help = format!("give it a rule, or write {}", spelling::quote(text));
                self.diagnostics.push(Diagnostic::warning(*location, message).help(help));
            }
        }
    }

    /// Whether, read compactly, the word has capitals and all of them head rules.
    fn hides_heads(&self, word: &str) -> bool {
        let mut capitals =
            word.match_indices(char::is_uppercase).map(|(at, _)| &word[at..]).peekable();
        capitals.peek().is_some()
            && capitals.all(|rest| self.heads.find(&rest[..self.compact_symbol(rest)]).is_some())
    }
}

/// `S`, `E'` or `A1`.
fn is_capital(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && compact_length(word) == word.len()
}

//! Elements in; the words that describe them, and names for variants, out.
//!
//! A variant is named after the most telling word of its alternative. Those that then share a name add
//! the most telling word in which they differ.

use super::Planner;
use crate::collect::{CollectVec, PushAll};
use crate::lower::names::{Unique, variant};
use crate::lower::terms::{Term, Use};
use crate::lower::{Role, TokenId};
use heck::ToUpperCamelCase;

/// The most letters in a name like `ImportOrExport`.
const LONGEST_PAIR: usize = 26;

/// The most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Keyword,
    Operator,
    Bracket,
    Name,
    Separator,
    OwnRule,
}

#[derive(Clone)]
pub struct Word {
    /// In upper camel case.
    pub text: String,
    class: Class,
    is_optional: bool,
}

impl Word {
    fn new(text: &str, class: Class) -> Self {
        Self { text: text.to_owned(), class, is_optional: false }
    }

    pub fn is_keyword(&self) -> bool {
        self.class == Class::Keyword
    }
}

/// What is always there tells more than what may be, unless it is only punctuation.
fn best<'w>(words: &mut dyn Iterator<Item = &'w Word>) -> Option<&'w Word> {
    words.min_by_key(|it| (it.class >= Class::Separator, it.is_optional, it.class))
}

impl Planner<'_, '_> {
    /// The word for an element whose text is always the same, so that it needs no field.
    pub(super) fn keyword(&self, element: &Use) -> Option<Word> {
        let id = match *self.term(element.term) {
            Term::Token(id) if !self.reads_characters || self.grammar[id].literal.is_some() => id,
            Term::Token(_) | Term::Group(_) if self.reads_characters => {
                let text = self.spelling(element)?;
                let is_word = text.starts_with(char::is_alphabetic);
                let name = if is_word {
                    variant(&text)
                } else {
                    super::super::names::literal_variant(&text)
                };
                return Some(Word::new(
                    &name,
                    if is_word { Class::Keyword } else { Class::Operator },
                ));
            }
            _ => return None,
        };
        let id = self.grammar.plain(id);
        let token = &self.grammar[id];
        let layout = self.grammar.patterns().and_then(|it| it.indentation.as_ref());
        if layout.is_some_and(|it| [it.newline, it.indent, it.dedent].contains(&id)) {
            return Some(Word::new(&token.variant, Class::Separator));
        }
        let text = token.literal.as_deref().filter(|_| element.ty == Some(self.text))?;
        Some(match text {
            "(" => Word::new("Paren", Class::Bracket),
            "[" => Word::new("Bracket", Class::Bracket),
            "{" => Word::new("Brace", Class::Bracket),
            ")" | "]" | "}" | "," | ";" | ":" => Word::new(&token.variant, Class::Separator),
            _ if !text.starts_with(char::is_alphabetic) => {
                Word::new(&token.variant, Class::Operator)
            }
            _ if token.written.ends_with(['"', '#']) => Word::new(&variant(text), Class::Keyword),
            _ => Word::new(&token.variant, Class::Keyword),
        })
    }

    /// With `#![characters]`: the one text that the element matches, whatever its case.
    fn spelling(&self, element: &Use) -> Option<String> {
        match self.terms[element.term] {
            Term::Token(token) => match *self.grammar[token].written.as_bytes() {
                // A letter whose cases no rule tells apart.
                [b'r', b'"', b'[', upper, lower, b']', b'"']
                    if upper.is_ascii_uppercase() && lower == upper.to_ascii_lowercase() =>
                {
                    Some(char::from(lower).into())
                }
                _ => self.grammar[token].literal.as_deref().map(str::to_lowercase),
            },
            Term::Group(_) => {
                let mut texts = Vec::new();
                for alternative in element.inner.iter() {
                    let mut text = String::new();
                    for part in &alternative.sequence.elements {
                        text += &self.spelling(part)?;
                    }
                    texts.push(text);
                }
                texts.dedup();
                texts.pop().filter(|_| texts.is_empty())
            }
            _ => None,
        }
    }

    /// Keywords in a row are one word, and so are operators: `NotIn`.
    pub(super) fn words(&self, elements: &[Use]) -> Vec<Word> {
        let (mut all, mut joins) = (Vec::<Word>::new(), None);
        for element in elements {
            let keyword = self.keyword(element);
            let class = keyword.as_ref().map(|it| it.class).filter(|&it| it <= Class::Operator);
            match (keyword, all.last_mut()) {
                (Some(word), Some(last)) if class.is_some() && class == joins => {
                    last.text = format!("{}{}", last.text.trim_end_matches('_'), word.text);
                }
                (Some(word), _) => all.push(word),
                (None, _) => all.push_all(self.words_inside(element)),
            }
            joins = class;
        }
        all
    }

    fn words_inside(&self, element: &Use) -> Vec<Word> {
        let one = |text: &str, class| vec![Word::new(text, class)];
        let operand = || self.words(&element.operands()[..1]);
        match self.terms[element.term] {
            Term::Token(token) if self.grammar[token].written.ends_with(['"', '#']) => {
                one("Text", Class::Name)
            }
            Term::Group(_) if self.reads_characters && element.ty == Some(self.text) => {
                one("Text", Class::Name)
            }
            Term::Ahead(token, true) if self.terms[token] == Term::Token(TokenId::EOF) => {
                one("Eof", Class::Separator)
            }
            Term::Token(token) => {
                let shown = self.grammar.public_kind(token);
                let is_own = matches!(self.grammar[token].role, Role::Error | Role::Any);
                one(&self.grammar[if is_own { token } else { shown }].variant, Class::Name)
            }
            Term::Rule(rule) => one(
                &variant(&self.terms.instances[rule.index()].name),
                if rule.index() == self.owner { Class::OwnRule } else { Class::Name },
            ),
            Term::Empty | Term::Ahead(..) => Vec::new(),
            Term::Group(_) if element.inner.len() == 1 => {
                self.words(&element.inner[0].sequence.elements)
            }
            Term::Group(_) => {
                let first = self.words(&element.inner[0].sequence.elements);
                let class = best(&mut first.iter()).map_or(Class::Name, |it| it.class);
                one(&self.choice_word(element), class)
            }
            Term::Optional(..)
            | Term::Repeat { count: crate::syntax::Count { least: 0, .. }, .. } => {
                operand().into_iter().map(|it| Word { is_optional: true, ..it }).collect_vec()
            }
            Term::Repeat { .. } | Term::Capture(..) | Term::Labelled(..) => operand(),
        }
    }

    pub(super) fn best_word(&self, element: &Use) -> String {
        best_text(&self.words(std::slice::from_ref(element)))
    }

    /// `PlusOrMinus`, or for a longer choice `PlusOrOther`.
    pub(super) fn choice_word(&self, group: &Use) -> String {
        let word = |at: usize| best_text(&self.words(&group.inner[at].sequence.elements));
        let first = word(0).trim_end_matches('_').to_owned();
        let second = Some(word(1)).filter(|it| group.inner.len() == 2 && *it != first);
        let both = second.map(|it| format!("{first}Or{it}")).filter(|it| it.len() <= LONGEST_PAIR);
        both.unwrap_or_else(|| first + "OrOther")
    }

    /// The name of a field that holds one of several literals.
    pub(super) fn word_for_literals(&self, element: &Use) -> &'static str {
        match self.words(std::slice::from_ref(element)).first().map(|it| it.class) {
            Some(Class::Keyword) if !self.reads_characters => "keyword",
            Some(Class::Operator) if !self.reads_characters => "op",
            _ => "text",
        }
    }
}

fn best_text(words: &[Word]) -> String {
    best(&mut words.iter()).map_or("Empty", |it| &it.text).to_owned()
}

/// The struct in a variant: the enum's name, and the words of the variant that it lacks. If it lacks
/// none, as with `With` in `WithStmt`, that is `PlainWithStmt`.
pub fn struct_name(owner: &str, variant: &str) -> String {
    let (known, mut own) = (super::super::snake_case(owner), String::new());
    for word in super::super::snake_case(variant).split('_') {
        if !known.split('_').any(|it| it == word || it.strip_suffix('s') == Some(word)) {
            own = format!("{own}_{word}");
        }
    }
    let owner = owner.trim_end_matches('_');
    if own.is_empty() {
        format!("Plain{owner}")
    } else {
        format!("{owner}{}", own.to_upper_camel_case())
    }
}

/// What is known of a variant's name.
pub enum Name {
    /// By `#[node]`. Alternatives may share it.
    Given(String),
    /// After the one thing that it holds.
    Plain(String),
    From(Vec<Word>),
}

/// A name for each alternative. Only those that are given may be the same.
pub fn variant_names(all: Vec<Name>) -> Vec<String> {
    let (mut names, mut words, mut taken) = (Vec::new(), Vec::new(), Unique::default());
    for name in &all {
        let (text, own) = match name {
            Name::Given(text) | Name::Plain(text) => (text.clone(), Vec::new()),
            Name::From(words) => (best_text(words), words.clone()),
        };
        if let Name::Given(_) = name {
            taken.reserve(&text);
        }
        names.push(text);
        words.push(own);
    }
    let count = |words: &[Word], text: &str| words.iter().filter(|it| it.text == text).count();
    // A name of more than three words would say less than a number does.
    for _ in 0..2 {
        let before = names.clone();
        for (at, name) in names.iter_mut().enumerate() {
            let rivals = (0..all.len()).filter(|&it| it != at && before[it] == *name).collect_vec();
            let recurs = |at: usize| words[at].iter().any(|it| it.class == Class::OwnRule);
            let is_item = best(&mut words[at].iter()).is_some_and(|it| it.class == Class::Name);
            if is_item && recurs(at) && matches!(rivals[..], [only] if !recurs(only)) {
                // The second alternative of `list = item | list "," item`.
                "More".clone_into(name);
                continue;
            }
            let mut own = words[at].iter().filter(|word| {
                let here = count(&words[at], &word.text);
                !name.contains(&word.text)
                    && rivals.iter().any(|&it| count(&words[it], &word.text) < here)
            });
            if let Some(word) = best(&mut own) {
                *name = format!("{}{}", name.trim_end_matches('_'), word.text);
            }
        }
    }
    for is_turn_of_plain in [true, false] {
        for (name, known) in names.iter_mut().zip(&all) {
            if !matches!(known, Name::Given(_))
                && matches!(known, Name::Plain(_)) == is_turn_of_plain
            {
                *name = taken.take(name);
            }
        }
    }
    names
}

//! The tokens of a yacc file in, its symbols and productions out.
//!
//! Declarations may stand between rules, and each holds for the whole file. So the file is first cut
//! into statements, and those are then read by kind.

use super::file::{Expected, File, Nonterminal, Precedence, Production, Symbol, TableKind};
use super::scan::{Kind, Token};
use super::symbols::Terminals;
use crate::bnf::spelling;
use crate::cursor::{Read, no_rules, too_many_rules, with_typography_help};
use crate::diagnostic::{Diagnostic, Location};
use crate::limits::MAX_RULES;
use crate::syntax::{Fixity, Name, shortened};
use std::collections::HashMap;

/// These stand in rules, and so does an `%expect` that comes before the rule's `;`.
const IN_RULES: [&str; 5] = ["%prec", "%empty", "%dprec", "%merge", "%?"];

/// These have no bearing on what is parsed.
const FOR_THE_CODE: [&str; 28] = [
    "%code",
    "%debug",
    "%defines",
    "%destructor",
    "%error-verbose",
    "%file-prefix",
    "%fixed-output-files",
    "%header",
    "%ident",
    "%initial-action",
    "%language",
    "%lex-param",
    "%locations",
    "%name-prefix",
    "%no-lines",
    "%nondeterministic-parser",
    "%nterm",
    "%output",
    "%param",
    "%parse-param",
    "%printer",
    "%pure-parser",
    "%require",
    "%token-table",
    "%type",
    "%union",
    "%verbose",
    "%yacc",
];

/// A directive and its arguments, or a rule's name and all from its colon on.
type Statement<'a> = (Token<'a>, Vec<Token<'a>>);

pub fn file(tokens: &[Token], diagnostics: &mut Vec<Diagnostic>) -> Read<File> {
    let (declarations, rules) = statements(tokens)?;
    if rules.is_empty() {
        return Err(no_rules("a rule stands after `%%`, and looks like `list : list item | ;`"));
    }
    let mut reader = Reader {
        file: File::default(),
        terminals: Terminals::new(),
        heads: HashMap::new(),
        has_default_precedence: true,
        declares_tokens: false,
        diagnostics,
    };
    let starts = reader.declarations(&declarations)?;
    reader.declares_tokens = reader.terminals.are_declared();
    rules.iter().try_for_each(|(head, _)| reader.head(*head))?;
    for (head, body) in &rules {
        // Each alternative starts with its colon or its bar.
        for alternative in body.chunk_by(|_, next| next.text != "|") {
            reader.production(reader.heads[head.text], alternative)?;
        }
    }
    let Reader { mut file, terminals, heads, diagnostics, .. } = reader;
    for start in if starts.is_empty() { vec![rules[0].0] } else { starts } {
        let unknown = || start.error(format!("`{}` heads no rule", start.text));
        let start = *heads.get(start.text).ok_or_else(unknown)?;
        file.starts.extend((!file.starts.contains(&start)).then_some(start));
    }
    file.terminals = terminals.finish(diagnostics);
    Ok(file)
}

/// The declarations and the rules.
fn statements<'a>(tokens: &[Token<'a>]) -> Read<(Vec<Statement<'a>>, Vec<Statement<'a>>)> {
    #[derive(Clone, Copy, PartialEq)]
    enum Within {
        Nothing,
        Declaration,
        Rule,
        /// After a rule's `;`, where a `|` still goes on with it.
        EndedRule,
    }
    let (mut declarations, mut rules) = (Vec::<Statement>::new(), Vec::<Statement>::new());
    let mut within = Within::Nothing;
    for (at, &token) in tokens.iter().enumerate() {
        let is_head =
            token.kind == Kind::Name && tokens.get(at + 1).is_some_and(|it| it.text == ":");
        let is_for_rule = IN_RULES.contains(&token.text) || token.text.starts_with("%expect");
        within = match (token.kind, token.text, within) {
            _ if is_head => {
                rules.push((token, Vec::new()));
                Within::Rule
            }
            (Kind::Separator, ..) => Within::Nothing,
            (_, ";", Within::Rule | Within::EndedRule) => Within::EndedRule,
            (_, ";", _) => Within::Nothing,
            (Kind::Directive, ..) if within != Within::Rule || !is_for_rule => {
                declarations.push((token, Vec::new()));
                Within::Declaration
            }
            (_, _, Within::Rule) | (_, "|", Within::EndedRule) => {
                rules.last_mut().into_iter().for_each(|(_, body)| body.push(token));
                Within::Rule
            }
            (_, _, Within::Declaration) => {
                declarations.last_mut().into_iter().for_each(|(_, words)| words.push(token));
                Within::Declaration
            }
            _ => return Err(token.error("expected a rule, such as `list : item list | ;`")),
        };
    }
    Ok((declarations, rules))
}

struct Reader<'a, 'd> {
    file: File,
    terminals: Terminals<'a>,
    heads: HashMap<&'a str, usize>,
    has_default_precedence: bool,
    declares_tokens: bool,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl<'a> Reader<'a, '_> {
    /// Gives the words of `%start`.
    fn declarations(&mut self, all: &[Statement<'a>]) -> Read<Vec<Token<'a>>> {
        let is_for_tokens = |it: &Token| ["%token", "%term"].contains(&it.text);
        let of_symbols =
            all.iter().filter(|(it, _)| is_for_tokens(it) || associativity(*it).is_some());
        for pair in of_symbols.flat_map(|(_, words)| words.windows(2)) {
            if pair[0].kind == Kind::Name && number(pair[1]) == Some(0) {
                self.terminals.name_end(pair[0])?;
            }
        }
        for (_, words) in all.iter().filter(|(it, _)| is_for_tokens(it)) {
            self.tokens(words, None)?;
        }
        let mut starts = Vec::new();
        for (level, (directive, words)) in (1..).zip(all).filter(|(_, (it, _))| !is_for_tokens(it))
        {
            if let Some(associativity) = associativity(*directive) {
                self.tokens(words, Some(Precedence { level, associativity }))?;
                continue;
            }
            let value =
                |at: usize| words.get(at).map(|it| it.text.trim_matches(['"', '{', '}', ' ']));
            match &*directive.text.replace('_', "-") {
                "%start" => starts.extend(words),
                "%expect" | "%expect-rr" => {
                    expect(&mut self.file.expected, *directive, words.first())?
                }
                "%default-prec" => self.has_default_precedence = true,
                "%no-default-prec" => self.has_default_precedence = false,
                "%glr-parser" => self.file.is_glr = true,
                "%skeleton" => self.file.is_glr |= value(0).is_some_and(|it| it.contains("glr")),
                "%define" => match (value(0).unwrap_or_default(), value(1)) {
                    ("lr.type", Some("lalr")) => self.file.table = TableKind::Lalr,
                    ("lr.type", Some("ielr" | "canonical-lr")) => self.file.table = TableKind::Lr1,
                    ("lr.type", _) => {
                        return Err(words[0].error("`lr.type` is `lalr`, `ielr` or `canonical-lr`"));
                    }
                    (name, value)
                        if name.replace('_', "-").starts_with("lr.keep-unreachable-state") =>
                    {
                        self.file.keeps_unreachable_states = value != Some("false");
                    }
                    _ => {}
                },
                known if FOR_THE_CODE.contains(&known) => {}
                misplaced if IN_RULES.contains(&misplaced) => {
                    return Err(directive.error(format!("`{misplaced}` can only stand in a rule")));
                }
                _ => {
                    let message = format!("Bison has no directive `{}`", shortened(directive.text));
                    return Err(directive.error(message).help("correct it, or take it out"));
                }
            }
        }
        Ok(starts)
    }

    /// The words of `%token`, or with a precedence those of `%left` and its like, where a string is a
    /// symbol of its own and no alias.
    fn tokens(&mut self, words: &[Token<'a>], precedence: Option<Precedence>) -> Read<()> {
        let mut last = None;
        for &word in words {
            match (word.kind, last, number(word)) {
                (Kind::Tag, ..) => last = None,
                (_, Some(id), Some(code)) => self.terminals.number(id, code, word)?,
                (Kind::String, Some(id), _) if precedence.is_none() => {
                    self.terminals.alias(id, word);
                    last = None;
                }
                _ if word.is_symbol() => {
                    let id = self.terminals.intern(word)?;
                    precedence.map_or(Ok(()), |it| self.terminals.rank(id, it, word))?;
                    last = Some(id).filter(|_| word.kind != Kind::String);
                }
                _ => return Err(misplaced(word, "a declaration of tokens")),
            }
        }
        Ok(())
    }

    fn head(&mut self, word: Token<'a>) -> Read<()> {
        if self.terminals.has_name(word.text) {
            return Err(word.error(format!("`{}` is a token, so it cannot have a rule", word.text)));
        } else if !self.heads.contains_key(word.text) {
            if self.heads.len() == MAX_RULES {
                return Err(too_many_rules(word.location));
            }
            let id = self.nonterminal(word.text.to_owned(), word.location, false);
            self.heads.insert(word.text, id);
        }
        Ok(())
    }

    fn nonterminal(&mut self, text: String, location: Location, is_midrule: bool) -> usize {
        self.file.nonterminals.push(Nonterminal { name: Name { text, location }, is_midrule });
        self.file.nonterminals.len() - 1
    }

    fn production(&mut self, head: usize, words: &[Token<'a>]) -> Read<()> {
        let mut production = empty(head, words[0].location);
        let (mut action, mut stated, mut said_empty) = (None, None, None);
        let mut rest = words[1..].iter().copied();
        while let Some(word) = rest.next() {
            let is_empty_word = word.kind == Kind::Name
                && spelling::is_empty_word(word.text)
                && !self.heads.contains_key(word.text)
                && !self.terminals.has_name(word.text);
            if is_empty_word {
                continue;
            } else if word.is_symbol() || word.kind == Kind::Code {
                action.take().into_iter().for_each(|at| self.midrule(&mut production, at));
            }
            match (word.kind, &*word.text.replace('_', "-")) {
                (Kind::Code, _) => action = Some(word.location),
                (Kind::Tag, _) if rest.clone().next().is_some_and(|it| it.kind == Kind::Code) => {}
                _ if word.is_symbol() => {
                    production.body.push(self.symbol(word)?);
                    production.places.push(word.location);
                }
                (_, "%empty") => said_empty = Some(word),
                (_, "%prec") if stated.is_some() => {
                    return Err(word.error("an alternative has at most one `%prec`"));
                }
                (_, "%prec") => {
                    let is_token = |it: &Token| it.is_symbol() && !self.heads.contains_key(it.text);
                    let token = rest.next().filter(is_token);
                    let token =
                        token.ok_or_else(|| word.error("expected a token after `%prec`"))?;
                    stated = Some(self.terminals.intern(token)?);
                }
                (_, "%expect" | "%expect-rr") => {
                    expect(&mut production.expected, word, rest.next().as_ref())?;
                }
                (_, "%dprec" | "%merge") => {
                    let argument =
                        rest.next().filter(|it| matches!(it.kind, Kind::Number | Kind::Tag));
                    argument.ok_or_else(|| word.error("expected `%dprec N` or `%merge <name>`"))?;
                    self.file.dynamic_choice.get_or_insert(word.location);
                }
                (_, "%?") => {
                    let error =
                        word.error("a predicate's code decides what is parsed, and cannot run");
                    return Err(error.help("take it out, convert the file, and write a `#[when]`"));
                }
                _ => match spelling::attribute(word.text).filter(|_| production.body.is_empty()) {
                    Some((attribute, _)) => production.attributes.push((attribute, word.location)),
                    None => return Err(misplaced(word, "a yacc rule")),
                },
            }
        }
        if let [first, .., last] | [first @ last] = production.places[..] {
            production.location = first.to(last);
            if let Some(word) = said_empty {
                return Err(word.error("`%empty` stands in an alternative that is not empty"));
            }
        }
        let last = production.body.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(token) if self.has_default_precedence => Some(*token),
            _ => None,
        });
        let is_operator = |(it, _): &(_, _)| matches!(it, spelling::Attribute::Operator(..));
        if !production.attributes.iter().any(is_operator) {
            production.precedence = stated.or(last).and_then(|it| self.terminals.precedence(it));
        }
        self.file.productions.push(production);
        Ok(())
    }

    /// Bison makes an empty rule of an action that something follows, and that rule can be in conflict.
    fn midrule(&mut self, outer: &mut Production, location: Location) {
        let head = self.nonterminal("{…}".to_owned(), location, true);
        let expected = std::mem::take(&mut outer.expected);
        self.file.productions.push(Production { expected, ..empty(head, location) });
        outer.body.push(Symbol::Nonterminal(head));
        outer.places.push(location);
    }

    fn symbol(&mut self, word: Token<'a>) -> Read<Symbol> {
        if let Some(&head) = self.heads.get(word.text) {
            return Ok(Symbol::Nonterminal(head));
        } else if word.kind == Kind::Name
            && self.declares_tokens
            && !self.terminals.has_name(word.text)
        {
            let message = format!("`{}` heads no rule, so it is a terminal", word.text);
            let warning = Diagnostic::warning(word.location, message);
            self.diagnostics.push(warning.help("give it a rule, or declare it with %token"));
        }
        self.terminals.used(word).map(Symbol::Terminal)
    }
}

fn empty(head: usize, location: Location) -> Production {
    let (body, places, precedence, expected, attributes) = Default::default();
    Production { head, body, places, precedence, expected, attributes, location }
}

/// `None` if the directive gives no precedence.
fn associativity(directive: Token) -> Option<Option<Fixity>> {
    match directive.text {
        "%left" => Some(Some(Fixity::Left)),
        "%right" => Some(Some(Fixity::Right)),
        "%nonassoc" | "%binary" => Some(Some(Fixity::Nonassoc)),
        "%precedence" => Some(None),
        _ => None,
    }
}

fn number(word: Token) -> Option<u32> {
    match word.text.strip_prefix("0x").or(word.text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => word.text.parse().ok(),
    }
}

fn expect(expected: &mut Expected, directive: Token, word: Option<&Token>) -> Read<()> {
    let missing = || directive.error(format!("expected a number after `{}`", directive.text));
    let (count, word) = word.and_then(|&it| Some((number(it)?, it))).ok_or_else(missing)?;
    let slot = match directive.text {
        "%expect" => &mut expected.shift_reduce,
        _ => &mut expected.reduce_reduce,
    };
    *slot = Some((count as usize, directive.location.to(word.location)));
    Ok(())
}

fn misplaced(word: Token, place: &str) -> Diagnostic {
    let error = word.error(format!("`{}` cannot stand in {place}", shortened(word.text)));
    match word.kind {
        Kind::Mark if !word.text.is_ascii() => word.text.chars().fold(error, with_typography_help),
        Kind::Mark | Kind::Number => error.help("a terminal that is no name stands in quotes"),
        _ => error,
    }
}

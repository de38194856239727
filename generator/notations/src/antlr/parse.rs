//! The text of a `.g4` file in, what it says out.

use super::characters;
use super::file::{
    Alternative, Code, CodeKind, Command, File, LexerRule, Options, ParserRule, Role,
};
use crate::cursor::{Cursor, Read, too_many_rules};
use crate::diagnostic::{Diagnostic, Location};
use crate::expr::{Expr, Kind, Set};
use crate::limits::MAX_RULES;
use crate::syntax::Name;

/// `base` is the place of the text's first byte.
pub fn parse(text: &str, base: usize) -> Read<(File, Vec<Location>)> {
    let cursor = Cursor::new(text, base, skip);
    let mut parser = Parser { cursor, code: Vec::new(), rule: None, in_lexer: false };
    let file = parser.file()?;
    Ok((File { code: parser.code, ..file }, parser.cursor.comments))
}

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

pub fn misplaced(rule: &Name, fault: &str) -> Diagnostic {
    Diagnostic::error(rule.location, fault)
        .note("a name that starts with a capital letter is a token's")
}

fn skip(cursor: &mut Cursor) {
    loop {
        cursor.at += cursor.run(|c| c.is_whitespace() || c == '\u{FEFF}').len();
        if cursor.sees("//") {
            cursor.comment(cursor.run(|c| c != '\n').len());
        } else if let Some(rest) = cursor.rest().strip_prefix("/*") {
            // As in ANTLR, the end of the file closes it too.
            cursor.comment(rest.find("*/").map_or(rest.len() + 2, |end| end + 4));
        } else {
            return;
        }
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    code: Vec<Code>,
    /// The one that is being read.
    rule: Option<String>,
    in_lexer: bool,
}

impl<'a> Parser<'a> {
    fn word(&self) -> &'a str {
        self.cursor.run(unicode_ident::is_xid_continue)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.cursor.eat(word)
    }

    /// A name or a number.
    fn name(&mut self, what: &str) -> Read<Name> {
        let length = self.word().len();
        if length == 0 {
            return Err(self.cursor.expected(what));
        }
        Ok(Name { location: self.cursor.ahead(length), text: self.cursor.take(length).to_owned() })
    }

    fn identifier(&mut self, what: &str) -> Read<Name> {
        if !self.word().starts_with(unicode_ident::is_xid_start) {
            return Err(self.cursor.expected(what));
        }
        self.name(what)
    }

    /// Takes a word such as `options` and its `{`. Without the brace, the word is a plain name.
    fn opens(&mut self, word: &str) -> bool {
        self.word() == word
            && Cursor::new(&self.cursor.rest()[word.len()..], 0, skip).sees("{")
            && self.cursor.eat(word)
            && self.cursor.eat("{")
    }

    fn file(&mut self) -> Read<File> {
        let roles = [("lexer", Role::Lexer), ("parser", Role::Parser)];
        let role = roles.iter().find(|(word, _)| self.eat_word(word)).map(|&(_, role)| role);
        if !self.eat_word("grammar") {
            let error = self.cursor.expected("`grammar`");
            return Err(error.help("an ANTLR grammar starts with `grammar Name;`"));
        }
        let mut file = File {
            role: role.unwrap_or_default(),
            name: self.identifier("the name of the grammar")?,
            options: Options::default(),
            imports: Vec::new(),
            bare_tokens: Vec::new(),
            numbered_tokens: None,
            channels: Vec::new(),
            lexer_rules: Vec::new(),
            parser_rules: Vec::new(),
            code: Vec::new(),
        };
        self.cursor.expect(";")?;
        let mut mode = None;
        while !self.cursor.rest().is_empty() {
            self.item(&mut file, &mut mode)?;
            if file.lexer_rules.len() + file.parser_rules.len() > MAX_RULES {
                return Err(too_many_rules(file.name.location));
            }
        }
        if file.imports.is_empty() && file.options.get("tokenVocab").is_none() {
            let is_lexer = file.role == Role::Lexer;
            file.numbered_tokens = Some(if is_lexer { file.bare_tokens.len() } else { 0 });
        }
        Ok(file)
    }

    fn item(&mut self, file: &mut File, mode: &mut Option<Name>) -> Read<()> {
        if self.opens("options") {
            file.options.0.extend(self.options(";", "}")?.0);
        } else if self.opens("tokens") {
            file.bare_tokens.extend(self.names("}")?);
        } else if self.opens("channels") {
            file.channels.extend(self.names("}")?);
        } else if self.eat_word("import") {
            file.imports.extend(self.names(";")?);
        } else if self.cursor.sees("@") {
            self.named_action(file.role)?;
        } else if self.eat_word("mode") {
            *mode =
                Some(self.identifier("the name of a mode")?).filter(|it| it.text != "DEFAULT_MODE");
            self.cursor.expect(";")?;
        } else {
            let is_fragment = self.eat_word("fragment");
            ["public", "private", "protected"].iter().for_each(|word| _ = self.eat_word(word));
            let name = self.identifier("a rule")?;
            self.in_lexer = is_token_name(&name.text);
            self.rule = Some(name.text.clone());
            if name.text == "EOF" {
                return Err(Diagnostic::error(name.location, "`EOF` cannot name a rule"));
            } else if self.in_lexer {
                file.lexer_rules.push(self.lexer_rule(name, is_fragment, mode.clone())?);
            } else if is_fragment {
                return Err(misplaced(&name, "a parser rule cannot be a fragment"));
            } else {
                file.parser_rules.push(self.parser_rule(name)?);
            }
            self.rule = None;
        }
        Ok(())
    }

    fn names(&mut self, close: &str) -> Read<Vec<Name>> {
        let mut names = Vec::new();
        while !self.cursor.eat(close) {
            let name = self.identifier("a name")?;
            // An import may have an alias, which means nothing.
            let is_alias = close == ";" && self.cursor.eat("=");
            names.push(if is_alias { self.identifier("a name")? } else { name });
            if !self.cursor.eat(",") && !self.cursor.sees(close) {
                return Err(self.cursor.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(names)
    }

    fn options(&mut self, separator: &str, close: &str) -> Read<Options> {
        let mut options = Options::default();
        while !self.cursor.eat(close) {
            let key = self.name("the name of an option")?;
            if self.cursor.eat("=") {
                let start = self.cursor.at;
                let text = if self.cursor.sees("'") {
                    let codes = characters::literal(&mut self.cursor)?;
                    codes.into_iter().filter_map(char::from_u32).collect()
                } else if self.cursor.sees("{") {
                    self.bracketed('{', '}')?
                } else {
                    let mut path = self.name("a value")?.text;
                    while self.cursor.eat(".") {
                        path = self.name("a name")?.text;
                    }
                    path
                };
                options.0.push((key, Name { text, location: self.cursor.since(start) }));
            }
            if !self.cursor.sees(close) {
                self.cursor.expect(separator)?;
            }
        }
        Ok(options)
    }

    fn element_options(&mut self) -> Read<Options> {
        if self.cursor.eat("<") { self.options(",", ">") } else { Ok(Options::default()) }
    }

    /// The code in the brackets here. Those in its strings and comments do not count.
    fn bracketed(&mut self, open: char, close: char) -> Read<String> {
        let (text, mut at, mut depth) = (self.cursor.rest(), 0, 0);
        if !text.starts_with(open) {
            return Err(self.cursor.expected(&format!("`{open}`")));
        }
        while let Some(c) = text[at..].chars().next() {
            depth += i32::from(c == open) - i32::from(c == close);
            at += opaque(&text[at..]).unwrap_or(c.len_utf8());
            if depth == 0 {
                return Ok(self.cursor.take(at).to_owned());
            }
        }
        Err(Diagnostic::error(self.cursor.ahead(1), format!("this `{open}` is never closed")))
    }

    fn support(&mut self, open: char, close: char) -> Read<()> {
        let (location, text) = (self.cursor.ahead(1), self.bracketed(open, close)?);
        self.code.push(Code { kind: CodeKind::Support, text, location, rule: self.rule.clone() });
        Ok(())
    }

    fn named_action(&mut self, role: Role) -> Read<()> {
        let start = self.cursor.at;
        self.cursor.expect("@")?;
        let first = self.name("a name")?.text;
        if self.cursor.eat("::") {
            self.name("a name")?;
        }
        let kind = match first.as_str() {
            "init" | "after" => CodeKind::ParserAction,
            _ if first == "lexer" || role == Role::Lexer => CodeKind::LexerMembers,
            _ => CodeKind::Support,
        };
        let (location, text) = (self.cursor.since(start), self.bracketed('{', '}')?);
        self.code.push(Code { kind, text, location, rule: self.rule.clone() });
        Ok(())
    }

    fn lexer_rule(&mut self, name: Name, is_fragment: bool, mode: Option<Name>) -> Read<LexerRule> {
        let has_options = self.opens("options");
        let any_case = if has_options { self.options(";", "}")?.any_case() } else { None };
        self.cursor.expect(":")?;
        let mut ahead = Cursor::new(self.cursor.rest(), 0, skip);
        let is_one_literal = ahead.sees("'")
            && characters::literal(&mut ahead).is_ok()
            && (ahead.sees(";") || ahead.sees("->"));
        let (start, parts, mut commands) = (self.cursor.at, self.choice()?, Vec::new());
        let (has_one, arrow) = (parts.len() == 1, self.cursor.ahead(2));
        let body = characters::choice(parts).at(self.cursor.since(start));
        while self.cursor.eat(if commands.is_empty() { "->" } else { "," }) {
            let mut command = Command { name: self.name("a lexer command")?, argument: None };
            if self.cursor.eat("(") {
                command.argument = Some(self.name("a name")?);
                self.cursor.expect(")")?;
            }
            commands.push(command);
        }
        if !commands.is_empty() && (!has_one || self.cursor.sees("|")) {
            let error = Diagnostic::error(arrow, "a rule with commands has only one alternative");
            return Err(error.help("write `(a | b) -> …`, or make a rule of each"));
        }
        self.semicolon()?;
        let arguments = commands.iter().filter(|it| it.argument.is_some()).count();
        let names_literal = is_one_literal && !has_options && commands.len() <= 2 && arguments <= 1;
        Ok(LexerRule { name, is_fragment, names_literal, any_case, mode, body, commands })
    }

    fn parser_rule(&mut self, name: Name) -> Read<ParserRule> {
        while !self.cursor.eat(":") {
            if self.cursor.sees("[") || self.eat_word("returns") || self.eat_word("locals") {
                self.support('[', ']')?;
            } else if self.eat_word("throws") {
                while self.name("a name").map(|_| self.cursor.eat(","))? {}
            } else if self.opens("options") {
                self.options(";", "}")?;
            } else if self.cursor.sees("@") {
                self.named_action(Role::Parser)?;
            } else {
                return Err(self.cursor.expected("`:`"));
            }
        }
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.cursor.eat("|") {
            let leans_right =
                self.element_options()?.get("assoc").is_some_and(|it| it.text == "right");
            let body = self.sequence()?;
            let label = self.cursor.eat("#").then(|| self.identifier("a label")).transpose()?;
            alternatives.push(Alternative { body, label, leans_right });
        }
        self.semicolon()?;
        while self.eat_word("catch") {
            self.support('[', ']')?;
            self.support('{', '}')?;
        }
        if self.eat_word("finally") {
            self.support('{', '}')?;
        }
        Ok(ParserRule { name, alternatives })
    }

    fn semicolon(&mut self) -> Read<()> {
        let is_next_rule = self.cursor.sees(":");
        let help =
            |error: Diagnostic| error.help("the rule before this one needs a `;` at its end");
        self.cursor.expect(";").map_err(|error| if is_next_rule { help(error) } else { error })
    }

    fn choice(&mut self) -> Read<Vec<Expr>> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.cursor.eat("|") {
            self.element_options()?;
            parts.push(self.sequence()?);
        }
        Ok(parts)
    }

    fn sequence(&mut self) -> Read<Expr> {
        let (start, mut parts) = (self.cursor.at, Vec::new());
        loop {
            match self.cursor.rest().chars().next() {
                Some('{') => self.action()?,
                None | Some('|' | ';' | ')' | '#' | '-' | ':') => break,
                _ => parts.push(self.element()?),
            }
        }
        Ok(Kind::sequence(parts).at(self.cursor.since(start)))
    }

    fn action(&mut self) -> Read<()> {
        let (start, text) = (self.cursor.at, self.bracketed('{', '}')?);
        let kind = match (self.cursor.eat("?"), self.in_lexer) {
            (true, true) => CodeKind::LexerPredicate,
            (true, false) => CodeKind::ParserPredicate,
            (false, true) => CodeKind::LexerAction,
            (false, false) => CodeKind::ParserAction,
        };
        self.code.push(Code {
            kind,
            text,
            location: self.cursor.since(start),
            rule: self.rule.clone(),
        });
        self.element_options().map(drop)
    }

    fn element(&mut self) -> Read<Expr> {
        let (start, mut element) = (self.cursor.at, self.atom()?);
        let mut label = None;
        if let Kind::Name(text) = &element.kind
            && (self.cursor.eat("=") || self.cursor.eat("+="))
        {
            label = Some(Name { text: text.clone(), location: element.location });
            element = self.atom()?;
        }
        let suffixes = [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)];
        if let Some((_, least, most)) = suffixes.into_iter().find(|it| self.cursor.eat(it.0)) {
            let (item, is_lazy) = (Box::new(element), self.cursor.eat("?"));
            element = Kind::Repeat { item, least, most, is_lazy }.at(self.cursor.since(start));
        }
        Ok(match label.filter(|_| !self.in_lexer) {
            Some(label) => Kind::Labelled(label, Box::new(element)).at(self.cursor.since(start)),
            None => element,
        })
    }

    fn atom(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        let kind = match self.cursor.rest().chars().next() {
            Some('\'') => self.literal_or_range()?,
            Some('[') if self.in_lexer => Kind::Set(characters::set(&mut self.cursor)?),
            Some('.') if self.cursor.eat(".") => Kind::Any,
            Some('~') if self.cursor.eat("~") && !self.cursor.sees("~") => self.complement()?,
            Some('(') => self.group()?,
            _ => match self.identifier("an element")?.text {
                name if name == "EOF" => Kind::End,
                name => Kind::Name(name),
            },
        };
        let atom = kind.at(self.cursor.since(start));
        if !self.in_lexer
            && atom.name().is_some_and(|it| !is_token_name(it))
            && self.cursor.sees("[")
        {
            self.support('[', ']')?;
        }
        self.element_options()?;
        Ok(atom)
    }

    fn group(&mut self) -> Read<Kind> {
        self.cursor.open()?;
        if self.opens("options") {
            self.options(";", "}")?;
        }
        self.cursor.eat(":");
        let parts = self.choice()?;
        self.cursor.close(")")?;
        // The parentheses stay in a parser rule, where they keep an operand from being one.
        Ok(if self.in_lexer { characters::choice(parts) } else { Kind::Choice(parts) })
    }

    fn literal_or_range(&mut self) -> Read<Kind> {
        let (start, first) = (self.cursor.at, characters::literal(&mut self.cursor)?);
        if !self.cursor.eat("..") {
            return Ok(Kind::characters(&first));
        }
        if !self.cursor.sees("'") {
            return Err(self.cursor.expected("a literal"));
        }
        let fault = match (&first[..], &characters::literal(&mut self.cursor)?[..]) {
            _ if !self.in_lexer => "only a lexer rule can hold a range",
            (&[first], &[last]) if first <= last => return Ok(Kind::Set(Set::range(first, last))),
            ([_], [_]) => "this range runs backwards",
            _ => "each end of a range is one character",
        };
        Err(Diagnostic::error(self.cursor.since(start), fault))
    }

    fn complement(&mut self) -> Read<Kind> {
        let (inside, mut set) = (self.atom()?, Set { is_negated: true, ..Set::default() });
        for part in inside.in_choice() {
            match (&part.kind, self.in_lexer) {
                (Kind::Text { .. } | Kind::End, false) | (Kind::End, true) => {}
                (Kind::Name(name), false) if is_token_name(name) => {}
                (_, true) if characters::add_to(&mut set, part) => {}
                _ => {
                    let what = if self.in_lexer { "single characters and sets" } else { "tokens" };
                    return Err(Diagnostic::error(part.location, format!("`~` takes only {what}")));
                }
            }
        }
        Ok(if self.in_lexer { Kind::Set(set) } else { Kind::Other(Box::new(inside)) })
    }
}

/// The length of the string, comment or escape that code starts with.
fn opaque(code: &str) -> Option<usize> {
    let mut characters = code.char_indices();
    match (characters.next()?.1, code.get(..2)) {
        (_, Some("//")) => Some(code.find('\n').unwrap_or(code.len())),
        (_, Some("/*")) => Some(code[2..].find("*/").map_or(code.len(), |end| end + 4)),
        ('\\', Some(_)) => Some(2),
        (quote @ ('"' | '\''), _) => loop {
            match characters.next()? {
                (_, '\n') => return None,
                (_, '\\') => _ = characters.next(),
                (at, c) if c == quote => return Some(at + 1),
                _ => {}
            }
        },
        _ => None,
    }
}

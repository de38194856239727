//! One `.g4` file, as written.

use crate::diagnostic::Location;
use crate::expr::Expr;
use crate::syntax::Name;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Combined,
    Lexer,
    Parser,
}

pub struct File {
    pub role: Role,
    pub name: Name,
    pub options: Options,
    pub imports: Vec<Name>,
    /// The names in `tokens { … }`.
    pub bare_tokens: Vec<Name>,
    /// How many of those, the last ones, are the lexer's own and so have the first numbers. `None` if
    /// the numbers of tokens and modes also depend on other files.
    pub numbered_tokens: Option<usize>,
    pub channels: Vec<Name>,
    pub lexer_rules: Vec<LexerRule>,
    pub parser_rules: Vec<ParserRule>,
    pub code: Vec<Code>,
}

impl File {
    pub fn rule_names(&self) -> impl Iterator<Item = &Name> {
        let lexer_names = self.lexer_rules.iter().map(|rule| &rule.name);
        lexer_names.chain(self.parser_rules.iter().map(|rule| &rule.name))
    }
}

#[derive(Default)]
pub struct Options(pub Vec<(Name, Name)>);

impl Options {
    pub fn get(&self, key: &str) -> Option<&Name> {
        self.0.iter().find(|(name, _)| name.text == key).map(|(_, value)| value)
    }

    pub fn any_case(&self) -> Option<bool> {
        self.get("caseInsensitive").map(|value| value.text == "true")
    }
}

#[derive(Clone)]
pub struct LexerRule {
    pub name: Name,
    pub is_fragment: bool,
    /// Whether it has one of the few shapes for which ANTLR lets its literal stand for it in parser rules.
    pub names_literal: bool,
    pub any_case: Option<bool>,
    /// `None` is the default mode.
    pub mode: Option<Name>,
    pub body: Expr,
    pub commands: Vec<Command>,
}

#[derive(Clone)]
pub struct Command {
    pub name: Name,
    pub argument: Option<Name>,
}

pub struct ParserRule {
    pub name: Name,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub body: Expr,
    /// `# Label`
    pub label: Option<Name>,
    /// `<assoc=right>`
    pub leans_right: bool,
}

/// A piece of a target language.
pub struct Code {
    pub kind: CodeKind,
    pub text: String,
    pub location: Location,
    /// The rule that it stands in.
    pub rule: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CodeKind {
    LexerPredicate,
    ParserPredicate,
    LexerAction,
    ParserAction,
    LexerClass,
    /// `@members` of a lexer.
    LexerMembers,
    /// Other named actions, a parser's base class, arguments, results, locals and handlers.
    Support,
}

//! A lalrpop file as it is written. Rust stays text.

use foresee_generator::diagnostic::{Diagnostic, Location};

pub type Read<T> = Result<T, Diagnostic>;

#[derive(Default)]
pub struct File {
    /// The comments at the top.
    pub header: Comments,
    /// Such as `#![allow(…)]`.
    pub lints: Vec<String>,
    /// Each lifetime and type, with its bounds.
    pub generics: Vec<(String, Vec<String>)>,
    pub parameters: Vec<Parameter>,
    pub location_type: Option<(String, Location)>,
    pub error_type: Option<String>,
    /// The `enum` of an `extern` block.
    pub token_type: Option<(String, Location)>,
    pub conversions: Vec<Conversion>,
    /// The blocks of a `match`, of which the first wins a tie.
    pub tiers: Vec<Vec<MatchEntry>>,
    pub items: Vec<Item>,
}

impl File {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.items.iter().filter_map(|it| if let Item::Rule(rule) = it { Some(rule) } else { None })
    }
}

#[derive(Clone, Default)]
pub struct Comments {
    /// An empty one is a blank line.
    pub before: Vec<String>,
    /// At the end of the line.
    pub after: Option<String>,
}

impl Comments {
    /// The text on lines of its own, among the comments. Only a rule can have doc comments.
    pub fn around(&self, text: &str, indent: &str, keeps_docs: bool) -> String {
        let mut lines = String::new();
        for comment in &self.before {
            lines += &match comment.as_str() {
                "" => "\n".to_owned(),
                doc if keeps_docs && doc.starts_with("///") => format!("{indent}{doc}\n"),
                other => format!("{indent}{}\n", plain(other)),
            };
        }
        let line = Vec::from_iter(
            (!text.is_empty())
                .then(|| text.to_owned())
                .into_iter()
                .chain(self.after.as_deref().map(plain)),
        );
        if line.is_empty() { lines } else { format!("{lines}{indent}{}\n", line.join(" ")) }
    }
}

/// To lalrpop a doc comment is a comment like any other. To Rust it is an attribute.
fn plain(comment: &str) -> String {
    let (opening, rest) = comment.split_at(2);
    match rest.as_bytes() {
        [b'!', ..] => format!("{opening} {rest}"),
        [b'/', b'/', ..] | [b'*', b'*' | b'/', ..] => comment.to_owned(),
        [b'/', ..] if opening == "//" => format!("//{}", plain_start(&rest[1..])),
        [b'*', ..] if opening == "/*" => format!("/*{}", plain_start(&rest[1..])),
        _ => comment.to_owned(),
    }
}

fn plain_start(text: &str) -> String {
    if text.starts_with('!') { format!(" {text}") } else { text.to_owned() }
}

pub struct Parameter {
    pub name: String,
    pub ty: String,
}

pub enum Item {
    /// A `use`, or nothing but comments.
    Text(Comments, String),
    /// Where the `match` or the `enum` stands.
    Tokens,
    Rule(Rule),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminal {
    Literal(String),
    Regex(String),
    Name(String),
}

/// `"+" => Token::Plus`
pub struct Conversion {
    pub comments: Comments,
    pub conditions: Vec<String>,
    pub terminal: Terminal,
    /// With a variable for each `<Type>`.
    pub pattern: String,
    /// Those variables and their types.
    pub values: Vec<(String, String)>,
}

pub struct MatchEntry {
    pub comments: Comments,
    /// `None` for `_`.
    pub pattern: Option<Terminal>,
    /// What rules call it. `None` for skipped text.
    pub terminal: Option<Terminal>,
    pub location: Location,
}

#[derive(Clone)]
pub struct Rule {
    pub comments: Comments,
    /// Each `#[cfg(…)]`.
    pub conditions: Vec<String>,
    pub visibility: Option<String>,
    pub name: String,
    pub parameters: Vec<String>,
    pub ty: Option<String>,
    /// In an instance of a macro, what the parameters in `ty` stand for.
    pub arguments: Vec<(String, Symbol)>,
    pub alternatives: Vec<Alternative>,
    pub location: Location,
}

#[derive(Clone)]
pub struct Alternative {
    pub comments: Comments,
    pub conditions: Vec<String>,
    pub level: Option<u32>,
    pub side: Option<Side>,
    /// foresee's attribute, such as `#[left(1)]`.
    pub operator: Option<String>,
    pub symbols: Vec<Symbol>,
    pub guard: Option<Guard>,
    pub action: Option<Action>,
    pub location: Location,
}

impl Alternative {
    pub fn of(symbols: Vec<Symbol>, location: Location) -> Self {
        Self {
            comments: Comments::default(),
            conditions: Vec::new(),
            level: None,
            side: None,
            operator: None,
            symbols,
            guard: None,
            action: None,
            location,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

/// `if Parameter == "text"`, in a macro.
#[derive(Clone)]
pub struct Guard {
    pub parameter: String,
    pub is_regex: bool,
    pub is_wanted: bool,
    pub text: String,
    pub location: Location,
}

#[derive(Clone)]
pub struct Action {
    pub code: String,
    pub is_fallible: bool,
    pub location: Location,
}

#[derive(Clone)]
pub struct Symbol {
    pub kind: Kind,
    pub binding: Binding,
    pub location: Location,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Binding {
    None,
    /// `<X>`
    Chosen,
    /// `<mut x:X>` or `<(a, b):X>`, with what stands before the colon.
    Pattern(String),
}

#[derive(Clone)]
pub enum Kind {
    Terminal(Terminal),
    /// A rule, with arguments if it is a macro.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, char),
    /// `@L`
    Start,
    /// `@R`
    End,
    /// `!`
    Error,
}

impl Symbol {
    pub fn is_location(&self) -> bool {
        matches!(self.kind, Kind::Start | Kind::End)
    }

    pub fn parts(&self) -> &[Self] {
        match &self.kind {
            Kind::Rule(_, parts) | Kind::Group(parts) => parts,
            Kind::Repeat(item, _) => std::slice::from_ref(item),
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Rule(_, parts) | Kind::Group(parts) => parts,
            Kind::Repeat(item, _) => std::slice::from_mut(item),
            _ => &mut [],
        }
    }
}

/// These symbols and all inside them, in the order of the text.
pub fn flatten(symbols: &[Symbol]) -> Vec<&Symbol> {
    symbols.iter().flat_map(|it| [vec![it], flatten(it.parts())].concat()).collect()
}

/// Visits the same symbols, each after its parts.
pub fn edit(symbols: &mut [Symbol], visit: &mut dyn FnMut(&mut Symbol) -> Read<()>) -> Read<()> {
    symbols.iter_mut().try_for_each(|symbol| {
        edit(symbol.parts_mut(), visit)?;
        visit(symbol)
    })
}

/// The symbols that `<>` stands for: those in angle brackets, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let is_named = |it: &Symbol| matches!(it.binding, Binding::Pattern(_));
    let tests: [&dyn Fn(&Symbol) -> bool; 2] = [&is_named, &|it| it.binding == Binding::Chosen];
    let test = tests.into_iter().find(|test| symbols.iter().any(test));
    (0..symbols.len()).filter(|&at| test.is_none_or(|test| test(&symbols[at]))).collect()
}

/// One value or type as it is, and any other number as a tuple.
pub fn tuple(members: &[String]) -> String {
    if let [only] = members { only.clone() } else { format!("({})", members.join(", ")) }
}

//! The grammar as written, with the place of everything in it.

use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream};

/// The kind of parser to generate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Recursive descent: one method for each rule.
    #[default]
    Descent,
    /// Static tables, run by the runtime's driver on a heap stack.
    Table,
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub settings: Settings,
    /// Whole `use` items.
    pub uses: Vec<TokenStream>,
    /// Tokens and skipped text, of every mode, in the order written.
    pub tokens: Vec<TokenDecl>,
    pub modes: Vec<Name>,
    pub soft_keywords: Vec<SoftKeywords>,
    pub fragments: Vec<Fragment>,
    /// The tokens of every `reserved`.
    pub reserved: Vec<Element>,
    pub rules: Vec<Rule>,
    /// Whether it was BNF, whose symbols are not Rust names.
    pub is_textbook: bool,
    /// Whether its names follow another tool's custom.
    pub has_foreign_names: bool,
    pub policy: ReaderPolicy,
    /// Whether its notation takes a rule's name in any case.
    pub names_ignore_case: bool,
    /// The rules that stand for what another notation leaves to prose, each with the error that it is
    /// for an entry point to reach it.
    pub gaps: Vec<(String, Diagnostic)>,
    /// The comments of another notation, in order, with their marks.
    pub comments: Vec<Location>,
    /// How a course file was read, if not as plain BNF: `as EBNF, with …`.
    pub reading: Option<String>,
    /// Whether an error has left out something that was written.
    pub incomplete: bool,
    /// The names in text that was skipped after an error. They may have been declared there.
    pub unread_names: crate::hash::Set<String>,
    /// Whether an imported file could not be read, in which any name may be declared.
    pub lacks_file: bool,
    /// The rules and tokens that `#[cfg]` left out.
    pub turned_off: Vec<Name>,
    /// Set where the rules alone do not say which tree is meant, as in a yacc file.
    pub disambiguation: Option<std::rc::Rc<dyn Disambiguate>>,
}

/// What the reader of a notation asks of the later stages, which know no notation. The default is for foresee's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReaderPolicy {
    /// Whether functions get the names of rules in snake case, and not as written.
    pub snake_case_functions: bool,
    /// Whether the notation has no `#[allow(unused)]` for a help to offer.
    pub lacks_allow: bool,
    /// Whether a line `#![lookahead(k)]` may be added, even if no other setting may.
    pub takes_lookahead_line: bool,
}

/// How another tool settles the conflicts of a grammar. It depends on the entry points, and costs more
/// than reading does, so it waits until a parser is wanted.
pub trait Disambiguate: std::fmt::Debug {
    /// A grammar that derives only the trees which that tool builds. After an error it is `incomplete`.
    fn disambiguate(&self, written: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Grammar;
}

impl Grammar {
    /// The grammar to make a parser of, if that is not this one.
    pub fn disambiguated(&self, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        Some(self.disambiguation.as_ref()?.disambiguate(self, diagnostics))
    }

    pub fn has_tree(&self) -> bool {
        self.settings.has_tree() || self.rules.iter().any(|rule| rule.completes)
    }

    /// Whether the name may be declared in what could not be read.
    pub fn may_have(&self, name: &str) -> bool {
        self.lacks_file || self.unread_names.contains(name)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub backend: Option<Backend>,
    pub lookahead: Option<Lookahead>,
    /// Where that setting is written.
    pub lookahead_location: Option<Location>,
    pub ordered: bool,
    pub max_depth: Option<usize>,
    /// The bytes of stack that a descent parser may use.
    pub max_stack: Option<usize>,
    pub tree: bool,
    /// `#![views(name)]`, which implies `tree`: the name of the module, a Rust identifier.
    pub views: Option<Name>,
    pub ast: Option<AstSettings>,
    pub ignore_case: bool,
    /// `#![characters]`: each character is a token.
    pub characters: bool,
    pub error: Option<TokenStream>,
    pub state: Option<TokenStream>,
    pub generics: Vec<Generic>,
    /// `#![lexer(Type)]`: the tokens come from outside and have this type.
    pub lexer: Option<TokenStream>,
    pub indentation: Option<Indentation>,
    pub line_ends: Option<LineEnds>,
    pub contextual: Option<Location>,
    pub bytes: Option<Location>,
    /// Whether a pattern may refer to itself.
    pub recursive_patterns: bool,
}

/// `#![ast(name, owned, derive(Eq))]`
#[derive(Clone, Debug)]
pub struct AstSettings {
    /// Of the module: a Rust identifier.
    pub name: Name,
    pub is_owned: bool,
    /// The paths of those that the types do not have anyway.
    pub derives: Vec<TokenStream>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookahead {
    Tokens(usize),
    /// What no fixed number of tokens decides is searched.
    Any,
}

impl Settings {
    pub fn has_tree(&self) -> bool {
        self.tree || self.views.is_some()
    }

    /// Whether labels name the methods of views or the fields of an AST.
    pub fn has_named_children(&self) -> bool {
        self.views.is_some() || self.ast.is_some()
    }

    /// Puts the options of a build script or of the command, where there are any, over the grammar's own.
    pub fn overrule(&mut self, backend: Option<Backend>, lookahead: Option<Lookahead>) {
        self.backend = backend.or(self.backend);
        self.lookahead = lookahead.or(self.lookahead);
    }
}

/// A parameter that the state, the rules' types and the actions may use.
#[derive(Clone, Debug)]
pub struct Generic {
    pub kind: GenericKind,
    /// Without the `'` of a lifetime.
    pub name: Ident,
    /// As written, with its bounds.
    pub declaration: TokenStream,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenericKind {
    Lifetime,
    Type,
    Const,
}

impl Generic {
    /// The parameter as a type's argument.
    pub fn argument(&self) -> TokenStream {
        let mark = (self.kind == GenericKind::Lifetime).then(|| Punct::new('\'', Spacing::Joint));
        let name = &self.name;
        quote::quote!(#mark #name)
    }
}

/// `#![indentation]`, or with its brackets: `#![indentation("(" ")", "[" "]")]`.
#[derive(Clone, Debug)]
pub struct Indentation {
    pub location: Location,
    /// `None` stands for those of `()`, `[]` and `{}` that the grammar has.
    pub brackets: Option<Vec<(Element, Element)>>,
}

/// `#![line_ends(";" after NAME, ")")]`
#[derive(Clone, Debug)]
pub struct LineEnds {
    pub ending: Element,
    pub after: Vec<Element>,
}

/// `fragment DIGITS = r"[0-9]+";`
#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: Name,
    pub text: Name,
    pub is_regex: bool,
    pub allow_unused: bool,
}

/// A name, or the text of a literal.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub location: Location,
}

impl From<&Ident> for Name {
    fn from(ident: &Ident) -> Self {
        let text = ident.to_string().trim_start_matches("r#").to_owned();
        Self { text, location: ident.span().into() }
    }
}

/// `token NAME = …;`, `token "{";` or `skip …;`.
#[derive(Clone, Debug)]
pub struct TokenDecl {
    pub name: Option<Name>,
    pub pattern: Pattern,
    pub skip: bool,
    /// The `mode name { … }` block that holds it.
    pub mode: Option<Name>,
    /// `#[name("a number")]`
    pub display: Option<String>,
    /// In the order in which they happen.
    pub switches: Vec<Switch>,
    /// `#[more]`: the text is the start of the token that the next match ends.
    pub more: bool,
    /// `#[also]`: a further pattern for a token that this mode has already.
    pub also: bool,
    /// `#[finish(function)]`
    pub finish: Option<TokenStream>,
    pub docs: Vec<String>,
    pub allow_unused: bool,
    /// Whether it stands in an imported file, not all of which need be used.
    pub is_imported: bool,
    /// How many rules are written above it.
    pub rules_before: usize,
    pub location: Location,
}

impl TokenDecl {
    pub fn may_be_unused(&self) -> bool {
        self.allow_unused || self.is_imported
    }

    pub fn new(name: Option<Name>, pattern: Pattern, location: Location) -> Self {
        Self {
            name,
            pattern,
            skip: false,
            mode: None,
            display: None,
            switches: Vec::new(),
            more: false,
            also: false,
            finish: None,
            docs: Vec::new(),
            allow_unused: false,
            is_imported: false,
            rules_before: 0,
            location,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Literal(Name),
    Regex(Name),
    /// With an outside lexer: `token "+" = Tok::Plus;` or
    /// `token NUMBER -> f64 = Tok::Number(n) => { n };`.
    Outside {
        literal: Option<Name>,
        pattern: TokenStream,
        value: Option<(TokenStream, Group)>,
    },
}

#[derive(Clone, Debug)]
pub enum Switch {
    /// `#[push(mode)]`; the mode outside all blocks is `main`.
    Push(Name),
    /// `#[pop]`
    Pop(Location),
    /// `#[switch(mode)]`
    Replace(Name),
}

/// `soft "match", "case" as NAME;`
#[derive(Clone, Debug)]
pub struct SoftKeywords {
    pub words: Vec<Name>,
    pub token: Name,
    pub allow_unused: bool,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// From BNF, this need not be a Rust identifier.
    pub name: Name,
    /// `Some` makes an entry point.
    pub visibility: Option<TokenStream>,
    /// A template's parameters. In its type, each stands for the type of its argument's value.
    pub parameters: Vec<Name>,
    pub ty: Option<TokenStream>,
    pub alternatives: Vec<Alternative>,
    pub docs: Vec<String>,
    pub allow_unused: bool,
    /// `#[name("an expression")]`
    pub display: Option<String>,
    /// `#[inline]`: it has no node, and leaves its children to its parent.
    pub inline: Option<Location>,
    /// `#[copy_of(rule)]`: its nodes are of that rule's kind.
    pub copy_of: Option<Name>,
    /// `#[partial]`, on an entry point.
    pub is_partial: bool,
    /// `#[complete]`, on an entry point. It implies `#![tree]`.
    pub completes: bool,
    /// Rust's attributes for its entry points, such as `#[deprecated]`.
    pub attributes: Vec<TokenStream>,
    pub is_imported: bool,
}

impl Rule {
    pub fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self {
            name,
            visibility: None,
            parameters: Vec::new(),
            ty: None,
            alternatives,
            docs: Vec::new(),
            allow_unused: false,
            display: None,
            inline: None,
            copy_of: None,
            is_partial: false,
            completes: false,
            attributes: Vec::new(),
            is_imported: false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub action: Option<Action>,
    pub operator: Option<Operator>,
    pub prefer: Option<Prefer>,
    /// `#[when(condition)]`, which sees `state` and `next`, the text of the next token.
    pub predicate: Option<Group>,
    /// `#[node(Name)]`: a Rust identifier, which several alternatives of one rule may share.
    pub node: Option<Name>,
    pub docs: Vec<String>,
    /// The elements, without attributes or action.
    pub location: Location,
}

impl Alternative {
    /// Stands for one that has a syntax error.
    pub fn unreadable(location: Location) -> Self {
        Self::new(vec![Element::new(ElementKind::Unreadable, location)], location)
    }

    pub fn new(elements: Vec<Element>, location: Location) -> Self {
        Self {
            elements,
            action: None,
            operator: None,
            prefer: None,
            predicate: None,
            node: None,
            docs: Vec::new(),
            location,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Prefer {
    pub kind: PreferKind,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PreferKind {
    /// `#[prefer]`
    Plain,
    /// `#[prefer(always)]`: the next token alone decides.
    Always,
    /// The `?` after a suffix: stopping is preferred to going on.
    Lazy,
}

#[derive(Clone, Debug)]
pub struct Action {
    /// The braces and what they hold.
    pub body: Group,
    pub fallible: bool,
    /// The whole lint attributes of its file, its rule and its alternative, in that order.
    pub lints: Vec<TokenStream>,
}

#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: u32,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub label: Option<Label>,
    /// Only on `x?` and repetitions.
    pub prefer: Option<Prefer>,
    /// `#[help("text")]`
    pub help: Option<String>,
    pub kind: ElementKind,
    pub location: Location,
}

impl Element {
    pub fn new(kind: ElementKind, location: Location) -> Self {
        Self { label: None, prefer: None, help: None, kind, location }
    }
}

/// One that no action sees serves only views or an AST. It may then be a keyword, repeat, or stand in a group.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: Ident,
    /// The `mut`, if there is one.
    pub mutable: Option<Ident>,
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    Literal(String),
    Regex(String),
    /// A rule, a token or a template's parameter; failing those, the built-in `EOF` or `ANY`.
    Name(String),
    /// `list<x>`, and the built-in `text<x>`, `span<x>` and `spanned<x>`.
    Apply {
        template: Name,
        arguments: Vec<Element>,
    },
    Group(Vec<Alternative>),
    Empty,
    Error,
    /// Stands for an alternative that has a syntax error.
    Unreadable,
    /// `~ token`: the token, with no skipped text before it.
    Adjacent(Box<Element>),
    /// `&item` where it is wanted, and `!item` where it is not.
    Ahead {
        item: Box<Element>,
        is_wanted: bool,
    },
    Optional(Box<Element>),
    Repeat {
        item: Box<Element>,
        separator: Option<Box<Element>>,
        at_least_one: bool,
        /// `x{1,3}`, which has no separator, and whose least agrees with `at_least_one`.
        count: Option<Count>,
    },
}

/// How often an item is repeated. The least is no more than the most, and both are within `MAX_COUNT`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub least: usize,
    pub most: Option<usize>,
}

/// Visits every element, nested ones too, in the order written.
pub fn each_element<'a>(alternatives: &'a [Alternative], visit: &mut dyn FnMut(&'a Element)) {
    fn walk<'a>(element: &'a Element, visit: &mut dyn FnMut(&'a Element)) {
        visit(element);
        match &element.kind {
            ElementKind::Apply { arguments, .. } => arguments.iter().for_each(|it| walk(it, visit)),
            ElementKind::Group(alternatives) => each_element(alternatives, visit),
            ElementKind::Adjacent(inner)
            | ElementKind::Optional(inner)
            | ElementKind::Ahead { item: inner, .. } => walk(inner, visit),
            ElementKind::Repeat { item, separator, .. } => {
                walk(item, visit);
                separator.iter().for_each(|it| walk(it, visit));
            }
            _ => {}
        }
    }
    for it in alternatives.iter().concat_map(|it| &it.elements) {
        walk(it, visit);
    }
}

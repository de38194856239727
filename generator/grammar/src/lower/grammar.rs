//! Plain productions, and what their markers build.
//!
//! Think of a stack of slots. A token pushes one slot. A marker replaces the top few with one, and
//! may build a value or a tree node as it does. A rule starts on `inherited` slots and leaves one in
//! their place. Every slot knows where its text starts; only some hold a value.

use super::ids::*;
use super::lexicon::{Lexicon, Patterns};
use crate::collect::CollectVec;
use crate::diagnostic::Location;
use crate::hash::Map;
use crate::syntax::{self, Backend, Label, Operator, PreferKind};
use proc_macro2::{Group, TokenStream};

macro_rules! index_grammar {
    ($($field:ident[$id:ty] -> $item:ty;)*) => {$(
        impl std::ops::Index<$id> for Grammar {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    )*};
}

index_grammar! {
    tokens[TokenId] -> Token;
    rules[RuleId] -> Rule;
    markers[MarkerId] -> Marker;
    actions[ActionId] -> Action;
    predicates[PredicateId] -> Predicate;
    prefers[PreferId] -> Prefer;
    nodes[NodeId] -> Node;
    kinds[KindId] -> Kind;
    types[TypeId] -> Type;
}

impl MarkerId {
    /// Pushes a slot that holds nothing.
    pub const UNIT: Self = Self(0);
}

/// Every rule derives some text, and nothing that can be empty is repeated without a separator.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub settings: Settings,
    pub uses: Vec<TokenStream>,
    /// The three built-ins, then the user's in the order of first mention, then the internal ones.
    pub tokens: Vec<Token>,
    pub lexicon: Lexicon,
    pub rules: Vec<Rule>,
    pub entries: Vec<Entry>,
    pub markers: Vec<Marker>,
    pub actions: Vec<Action>,
    pub predicates: Vec<Predicate>,
    pub prefers: Vec<Prefer>,
    pub nodes: Vec<Node>,
    /// First those of `nodes`, at the same indexes.
    pub kinds: Vec<Kind>,
    /// One for each kind, if the grammar has views.
    pub views: Vec<View>,
    /// The labels, if it has.
    pub labels: Vec<String>,
    pub ast: Option<super::ast::Ast>,
    pub types: Vec<Type>,
    /// Where the alternative of a group that a marker ends is written, for rustc to blame.
    pub group_markers: Map<MarkerId, Location>,
    /// Whether it is all that was written, without an error. Nothing else here holds unless it is.
    pub sound: bool,
    /// Whether it is all that was written, and any error is about its language, such as a rule that
    /// derives nothing. It is then a true context-free grammar to study, if not one to parse with.
    pub is_whole: bool,
}

impl Grammar {
    /// `None` with an outside lexer.
    pub fn patterns(&self) -> Option<&Patterns> {
        match &self.lexicon {
            Lexicon::Generated(patterns) => Some(patterns),
            Lexicon::Outside(_) => None,
        }
    }

    /// The token without its `~`.
    pub fn plain(&self, token: TokenId) -> TokenId {
        if let Role::Adjacent(plain) = self[token].role { plain } else { token }
    }

    /// Those of `()`, `[]` and `{}` of which it has both tokens.
    pub fn usual_brackets(&self) -> Vec<(TokenId, TokenId)> {
        let find = |text| {
            let is_it =
                |it: &Token| it.role == Role::Ordinary && it.literal.as_deref() == Some(text);
            self.tokens.iter().position(is_it).map(TokenId::new)
        };
        let pairs = [("(", ")"), ("[", "]"), ("{", "}")].iter();
        pairs.filter_map(|&(open, close)| find(open).zip(find(close))).collect_vec()
    }

    /// The kind that users see for a token. An adjacent one shows as its plain form, and a tie that
    /// no rule has chosen from as its first reading.
    pub fn public_kind(&self, token: TokenId) -> TokenId {
        match self[token].role {
            Role::Adjacent(plain) => self.public_kind(plain),
            Role::Tie => self[token].reads_as[0],
            Role::Error | Role::Any => TokenId::INVALID,
            _ => token,
        }
    }

    /// All kinds from this one on are ties, adjacent or not.
    pub fn first_tie(&self) -> Option<TokenId> {
        self.tokens.iter().position(|it| it.role == Role::Tie).map(TokenId::new)
    }

    /// Whether a marker's value, or its error, depends on where the last token ends, so that it cannot
    /// be delayed. A node of an AST can: it takes its end from the slot above.
    pub fn needs_span(&self, marker: &Marker) -> bool {
        match marker.build {
            Build::Text | Build::Span | Build::Spanned => true,
            Build::Action(action) => self[action].uses_span || self[action].code.fallible,
            _ => false,
        }
    }

    /// How a marker builds a part of an AST, if it does.
    pub fn recipe(&self, marker: &Marker) -> Option<&super::ast::Recipe> {
        let Build::Ast(recipe, _) = marker.build else { return None };
        Some(&self.ast.as_ref()?.recipes[recipe])
    }

    /// The kind of tree node that a marker closes.
    pub fn kind_of(&self, marker: &Marker) -> Option<KindId> {
        marker.node.and_then(|(node, _, alternative)| self[node].kinds[alternative])
    }

    /// Whether it has a `&x`, a `!x` or an `EOF`.
    pub fn looks_ahead(&self) -> bool {
        let mut symbols =
            self.rules.iter().concat_map(|it| &it.productions).concat_map(|it| &it.symbols);
        symbols.any(|symbol| matches!(symbol, Symbol::Ahead(..)))
    }

    /// The token that stands for the `error` element, if the grammar uses it.
    pub fn error_token(&self) -> Option<TokenId> {
        self.tokens.iter().position(|token| token.role == Role::Error).map(TokenId::new)
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub backend: Backend,
    pub lookahead: usize,
    pub searching: Searching,
    pub max_depth: usize,
    /// `None` leaves it to the runtime, which knows the target.
    pub max_stack: Option<usize>,
    pub tree: bool,
    pub bytes: bool,
    pub characters: bool,
    /// The name of the module of views.
    pub views: Option<syntax::Name>,
    pub error: Option<TokenStream>,
    pub state: Option<TokenStream>,
    pub generics: Vec<syntax::Generic>,
}

/// What becomes of a decision that fixed lookahead leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Searching {
    /// It is refused, unless a `#[prefer]` commits it.
    No,
    /// `#![lookahead(any)]`: it is searched, unless it is found to be ambiguous.
    Any,
    /// `#![ordered]`: it is searched.
    Ordered,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// As a rule writes it: `"+"`, `NUMBER`, `~ ">"`, `error`.
    pub written: String,
    /// As a message prints it: `` `+` ``, `NUMBER`, `a number`, `end of input`.
    pub display: String,
    /// Its text, if it is a literal.
    pub literal: Option<String>,
    /// Its variant in `TokenKind`; no two are the same.
    pub variant: String,
    pub role: Role,
    /// The other tokens that it may stand for: a soft keyword for its name token, an adjacent token
    /// for its plain form. The list is transitive.
    pub reads_as: Vec<TokenId>,
    /// What its slot holds, wherever it stands: `None` if no marker ever uses its value.
    pub value: Option<TypeId>,
    pub docs: Vec<String>,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `Eof` and `Invalid`.
    BuiltIn,
    /// `Skipped`, and each named `skip`.
    Skipped,
    Ordinary,
    /// Internal: what the lexer calls that token where no skipped text comes before it.
    Adjacent(TokenId),
    /// Internal: the `error` element. No lexer yields it.
    Error,
    /// Internal: `ANY`. No lexer yields it, and all that one does yield stands for it.
    Any,
    /// Internal: what a contextual lexer calls a text that several tokens match. It reads as each, a
    /// literal first. No rule names it, and it comes after all other tokens but the adjacent ties.
    Tie,
}

impl Role {
    /// Internal tokens are no variant of the public `TokenKind`.
    pub fn is_internal(self) -> bool {
        matches!(self, Self::Adjacent(_) | Self::Error | Self::Any | Self::Tie)
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The user's name for it, or a readable one such as `value_list`; no two are the same.
    pub name: String,
    /// `Some` for a rule that the user wrote, or an instance of a template; `None` for a helper.
    pub node: Option<NodeId>,
    /// The written rule that it is, or stands in.
    pub owner: NodeId,
    /// The first of the helpers that equal it, any of which can take its place; else itself. Each
    /// written rule has helpers of its own, so that a conflict has one place and one context.
    pub identity: RuleId,
    /// As a rule would write it: `expr`, `list<expr>`, `value ** ","`.
    pub written: String,
    /// 1 for the loop of a repetition, which starts on the list so far, and 0 for all else.
    pub inherited: usize,
    /// What the slot that it leaves holds.
    pub value: Option<TypeId>,
    pub productions: Vec<Production>,
    pub location: Location,
}

/// With `{m}` for a marker, the forms are:
///
/// ```text
/// written   a b {m}                         the marker has a node
/// (a | b)   a {m} | b {m}
/// x?        x {Some} | {None}
/// x*        {NewList} L                     L = x {Push} L | ε
/// x+        {NewList} x {Push} L
/// x ++ s    {NewList} x {Push} M            M = s x {Push} M | ε
/// x ** s    {NewList} O                     O = x {Push} M | ε
/// x{1,3}    {NewList} x {Push} U2           U2 = x {Push} U1 | ε     U1 = x {Push} | ε
/// text<x>   x {Text}
/// ```
///
/// Equal markers of helpers share one id, and equal helpers one identity, so that prefixes can be factored.
/// A group of one token or one rule is that symbol itself, and `()` is no symbol at all.
#[derive(Clone, Debug)]
pub struct Production {
    /// Only tokens, rules, markers with nothing above them, `Ahead` and predicates. A predicate comes
    /// first, or second in a production that starts with its own rule.
    pub symbols: Vec<Symbol>,
    /// Checked: [`operator_symbols`](super::operator_symbols) finds its operands, and no level mixes
    /// `left`, `right` and `nonassoc`.
    pub operator: Option<Operator>,
    /// For `?`, `*` and `+`, this is on each production that takes one more item; if they are lazy,
    /// on those that stop.
    pub prefer: Option<PreferId>,
    /// Each `#[help]`, with the number of the tokens and rules before its element.
    pub helps: Vec<(usize, String)>,
    /// The alternative as written, without labels, attributes or action.
    pub written: String,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
    Marker(MarkerId, Above),
    /// Reads nothing, and is a syntax error unless the predicate holds.
    Predicate(PredicateId),
    /// Reads nothing, and is a syntax error unless the tokens ahead start (with `false`, do not start)
    /// with a text of this rule. In a finished parser, the rule's decision is that test.
    Ahead(RuleId, bool),
    /// From `rewrite`: an operand of an operator rule, in which only operators of this level or a
    /// higher one are taken. Levels count from 1, and a plain call takes them all.
    Operand(RuleId, u32),
    /// From `rewrite`: first in each operator of an operator loop. If the level is below the least
    /// that the open rule takes, the loop ends instead.
    Level(u32),
    /// From `rewrite`: notes that a non-associative operator of this group ends before the next token.
    Seal(u32),
    /// From `rewrite`: a syntax error if the last seal is of this group and no token was read since.
    Unsealed(u32),
}

/// Whether a symbol stands for text, and is no marker or guard.
pub fn reads(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Token(_) | Symbol::Rule(_) | Symbol::Operand(..))
}

/// The slots that a delayed marker leaves in place above those that it replaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Above {
    pub slots: u16,
    /// How many of them hold a value.
    pub values: u16,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Marker {
    /// What each slot that it replaces holds, the lowest first. To a marker that uses its value, a
    /// slot that holds nothing gives `()`.
    pub inputs: Vec<Option<TypeId>>,
    /// `None` for `()` and for a value that nothing uses.
    pub output: Option<TypeId>,
    pub build: Build,
    /// The written rule, its instance, and the alternative that it ends.
    pub node: Option<(NodeId, RuleId, usize)>,
    /// For views: one for each input, or none if all are 0.
    pub tags: Vec<Tag>,
}

/// Tells a view which element a child came from, so that one which is missing is never mistaken for
/// its neighbour. The runtime puts a marker's tags on the children in its inputs.
///
/// It is twice the number of a token or a label, or 0; plus 1 if no label further out may take the child.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag(pub u16);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Build {
    /// Drops its inputs. Every marker of a helper whose value is not used is one of these.
    Nothing,
    Action(ActionId),
    /// A recipe of the AST, with the input for each of its own.
    Ast(usize, Vec<usize>),
    /// These inputs: one as it is, several as a tuple.
    Pass(Vec<usize>),
    Some,
    None,
    NewList,
    /// Adds the last input to the first.
    Push,
    Text,
    Span,
    Spanned,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub code: syntax::Action,
    /// Each label, with the index of its input. A labelled `()` has no input.
    pub labels: Vec<(Label, Option<usize>)>,
    /// Whether the body mentions `span`, in a format string or not.
    pub uses_span: bool,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    /// The parentheses and what they hold.
    pub condition: Group,
}

#[derive(Clone, Debug)]
pub struct Prefer {
    pub kind: PreferKind,
    pub location: Location,
    pub allow_unused: bool,
}

/// A rule as the user wrote it. All instances of a template share one.
#[derive(Clone, Debug)]
pub struct Node {
    pub name: String,
    /// Its variant in `RuleKind`; no two are the same, and none is `Invalid`.
    pub variant: String,
    /// What `#[name]` calls it in messages.
    pub display: Option<String>,
    /// Each alternative as written, with its attributes, without labels or action.
    pub alternatives: Vec<String>,
    pub alternative_docs: Vec<Vec<String>>,
    pub docs: Vec<String>,
    pub allow_unused: bool,
    pub is_inline: bool,
    /// The kind of tree node that each alternative closes, if it closes one.
    pub kinds: Vec<Option<KindId>>,
    pub location: Location,
}

/// A kind of tree node: a rule, or those of its alternatives that `#[node]` gives one name.
#[derive(Clone, Debug)]
pub struct Kind {
    /// As the grammar writes it.
    pub name: String,
    /// In `RuleKind`; no two are the same, and none is `Invalid`.
    pub variant: String,
    pub node: NodeId,
    pub location: Location,
}

/// What a kind of node can hold.
#[derive(Clone, Debug, Default)]
pub struct View {
    /// In the order of first mention. For an enum, those of the alternatives that have no variant.
    pub children: Vec<Children>,
    /// For a rule whose view is an enum: the rules that are whole alternatives of it.
    pub single_rules: Vec<KindId>,
    /// For a rule: the kinds that `#[node]` gives its alternatives.
    pub named: Vec<KindId>,
    /// The alternatives of its rule that `children` are from.
    pub alternatives: Vec<usize>,
}

impl View {
    pub fn is_enum(&self) -> bool {
        !self.single_rules.is_empty() || !self.named.is_empty()
    }
}

/// The children that one method gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Children {
    /// With the number 0, they are the nodes of one kind that have no label.
    pub tag: Tag,
    /// A rule stands for its named alternatives too.
    pub kinds: Vec<KindId>,
    pub has_tokens: bool,
    pub is_many: bool,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub rule: RuleId,
    /// `parse_x`; the other functions add a suffix to it.
    pub function: String,
    pub is_partial: bool,
    /// Whether it has a function `complete_x`.
    pub completes: bool,
    pub visibility: TokenStream,
    /// The user's, such as `#[deprecated]`.
    pub attributes: Vec<TokenStream>,
}

/// Interned: types that are spelled the same have one id.
#[derive(Clone, Debug)]
pub enum Type {
    /// `&'input str`, or `&'input [u8]`
    Text,
    Span,
    /// The user's tokens, and the type that each parameter of a template in them stands for.
    Written(TokenStream, Vec<(String, TypeId)>),
    /// A definition of the AST.
    Ast(usize),
    /// `bool` or `usize`, in a field of the AST.
    Primitive(&'static str),
    Array(TypeId, usize),
    Option(TypeId),
    Vec(TypeId),
    /// With no members, `()`: only ever part of another type.
    Tuple(Vec<TypeId>),
}

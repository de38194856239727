//! The types that `#![ast]` generates, and how markers build their values.

use crate::diagnostic::Location;
use crate::lower::TypeId;
use crate::syntax::AstSettings;

#[derive(Clone, Debug)]
pub struct Ast {
    pub settings: AstSettings,
    /// First one for each instance of a rule, at its index. Those of typed rules have no body.
    pub definitions: Vec<Definition>,
    pub recipes: Vec<Recipe>,
    /// The type of a token's text.
    pub text: TypeId,
}

/// A struct or an enum. It has fields or variants, never both.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub shape: Shape,
    pub fields: Vec<Field>,
    pub variants: Vec<Variant>,
    /// The user's doc comment.
    pub docs: Vec<String>,
    /// What it stands for, as the grammar has it, an alternative to a line.
    pub written: Vec<String>,
    pub location: Location,
    /// The instance that it was first made for.
    pub owner: usize,
    pub has_lifetime: bool,
    /// For a struct that can contain itself: the most bytes of stack that printing or cloning it takes
    /// before the next such struct is reached. Otherwise 0.
    pub stack_cost: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The rule has a type of the user's.
    Absent,
    Struct,
    Enum,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub ty: TypeId,
    /// Whether the nodes in it that no `Vec` holds are in boxes.
    pub is_boxed: bool,
    pub written: String,
    pub(super) source: Source,
    /// The keyword before it, which tells it from another field of its name.
    pub(super) after: Option<String>,
    /// Whether it is neither `None`, `false` nor empty in any text.
    pub is_required: bool,
    pub(super) value: Value,
}

/// What a field is named after. Fields choose their names in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Label,
    Rule,
    Token,
    MadeUp,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    /// The index of a definition. Without one, the variant holds its span.
    pub payload: Option<usize>,
    pub is_boxed: bool,
    pub written: String,
}

/// How the value of a sequence is made from those of its elements.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recipe {
    /// The elements whose values it uses, each with what is done to that first.
    pub inputs: Vec<(usize, Conversion)>,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    None,
    IsSome,
    Count,
    /// An optional list becomes a list.
    OrEmpty,
    /// An optional tuple becomes a tuple. A member with `true` becomes an `Option`; any other can be empty.
    Distribute(Vec<bool>),
    /// A list of tuples of this length becomes a tuple of lists.
    Unzip(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// That of an element, or of a member of it.
    Input(usize, Option<usize>),
    /// `None`, `false`, 0 or an empty list, of this type.
    Empty(TypeId),
    Some(Box<Value>),
    /// One list of these, of which the one at the index is a list and the others are items.
    Join(Vec<Value>, usize),
    Array(Vec<Value>),
    /// With one member, that member.
    Tuple(Vec<Value>),
    /// A definition, and a value for each field.
    Struct(usize, Vec<Value>),
    /// A definition, its variant, and the payload if that is not the span.
    Variant(usize, usize, Option<Box<Value>>),
}

impl Value {
    /// The struct that it makes, if any.
    pub fn made_struct(&self) -> Option<usize> {
        match self {
            Self::Struct(definition, _) => Some(*definition),
            Self::Variant(_, _, Some(payload)) => payload.made_struct(),
            _ => None,
        }
    }

    pub fn needs_span(&self) -> bool {
        self.made_struct().is_some() || matches!(self, Self::Variant(_, _, None))
    }
}

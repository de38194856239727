//! Elements with their names resolved and their templates applied. Equal terms have one id.

use super::ast_model::Recipe;
use super::types::Types;
use super::{LabelId, NodeId, Predicate, PredicateId, Prefer, PreferId, RuleId, TokenId, TypeId};
use crate::collect::CollectVec;
use crate::diagnostic::Location;
use crate::hash::Map;
use crate::syntax;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TermId(pub usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    /// After an error, `INVALID` stands for whatever was meant.
    Token(TokenId),
    Rule(RuleId),
    Empty,
    Group(Vec<Sequence<TermId>>),
    Optional(TermId, Option<PreferId>),
    Repeat {
        item: TermId,
        separator: Option<TermId>,
        count: syntax::Count,
        prefer: Option<PreferId>,
    },
    Capture(Capture, TermId),
    /// Only in a grammar with views or an AST.
    Labelled(LabelId, TermId),
    /// `&x` or `!x`. `EOF` is the first of these, on the end of input.
    Ahead(TermId, bool),
}

impl Term {
    pub fn of_group(alternatives: &[Alternative]) -> Self {
        let plain = |Alternative { sequence, .. }: &Alternative| Sequence {
            elements: sequence.elements.iter().map(|it| it.term).collect_vec(),
            passed: sequence.passed.clone(),
            recipe: sequence.recipe,
            prefer: sequence.prefer,
            predicate: sequence.predicate,
        };
        Self::Group(alternatives.iter().map(plain).collect_vec())
    }
}

/// The built-in templates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Capture {
    Text,
    Span,
    Spanned,
}

impl Capture {
    pub fn named(name: &str) -> Option<Self> {
        [("text", Self::Text), ("span", Self::Span), ("spanned", Self::Spanned)]
            .into_iter()
            .find(|it| it.0 == name)
            .map(|it| it.1)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sequence<T> {
    pub elements: Vec<T>,
    /// The elements whose values it passes through if it has no action.
    pub passed: Vec<usize>,
    /// In an AST: what builds its value instead.
    pub recipe: Option<usize>,
    pub prefer: Option<PreferId>,
    pub predicate: Option<PredicateId>,
}

impl<T> Sequence<T> {
    /// Whether the element is a literal beside others, which a label on the whole passes over.
    pub fn is_punctuation(&self, at: usize) -> bool {
        !self.passed.is_empty() && self.passed.binary_search(&at).is_err()
    }
}

/// A term where it is written.
#[derive(Clone)]
pub struct Use {
    pub term: TermId,
    pub written: String,
    pub location: Location,
    pub ty: Option<TypeId>,
    /// What it is made of: the alternatives of a group, or one alternative of its operands.
    pub inner: std::rc::Rc<Vec<Alternative>>,
    pub depth: usize,
    pub help: Option<String>,
}

impl Use {
    /// The item of a suffix or a built-in template, then its separator if it has one.
    pub fn operands(&self) -> &[Use] {
        &self.inner[0].sequence.elements
    }
}

#[derive(Clone)]
pub struct Alternative {
    pub sequence: Sequence<Use>,
    pub written: String,
    pub location: Location,
}

impl Alternative {
    pub fn of_operands(elements: Vec<Use>, location: Location) -> Self {
        let sequence =
            Sequence { elements, passed: vec![0], recipe: None, prefer: None, predicate: None };
        Self { sequence, written: String::new(), location }
    }
}

/// A written rule, or a template with its arguments. Its index is its `RuleId`.
pub struct Instance<'a> {
    pub rule: &'a syntax::Rule,
    pub node: NodeId,
    pub name: String,
    pub written: String,
    pub ty: Option<TypeId>,
    pub alternatives: Vec<Alternative>,
    pub arguments: Vec<Use>,
}

#[derive(Default)]
pub struct Terms<'a> {
    pub all: Vec<Term>,
    pub instances: Vec<Instance<'a>>,
    pub predicates: Vec<Predicate>,
    pub prefers: Vec<Prefer>,
    pub labels: Vec<String>,
    pub types: Types,
    pub recipes: Vec<Recipe>,
    pub has_error: bool,
    ids: Map<Term, TermId>,
    recipe_ids: Map<Recipe, usize>,
}

impl Terms<'_> {
    pub fn intern(&mut self, term: Term) -> TermId {
        *self.ids.entry(term.clone()).or_insert_with(|| {
            self.all.push(term);
            TermId(self.all.len() - 1)
        })
    }

    pub fn recipe(&mut self, recipe: Recipe) -> usize {
        *self.recipe_ids.entry(recipe.clone()).or_insert_with(|| {
            self.recipes.push(recipe);
            self.recipes.len() - 1
        })
    }

    /// The elements whose values make that of a sequence without an action.
    pub fn used(&self, sequence: &Sequence<Use>) -> Vec<usize> {
        match sequence.recipe {
            Some(recipe) => self.recipes[recipe].inputs.iter().map(|it| it.0).collect_vec(),
            None => sequence.passed.clone(),
        }
    }

    pub fn unlabelled(&self, mut id: TermId) -> &Term {
        while let Term::Labelled(_, inner) = self[id] {
            id = inner;
        }
        &self[id]
    }
}

impl std::ops::Index<TermId> for Terms<'_> {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.all[id.0]
    }
}

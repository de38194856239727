//! `#![ast]`: terms in; a struct or an enum for each rule without a type, and terms that build them, out.
//!
//! Each element becomes the fields that it contributes (`elements`), each sequence a struct and each
//! choice an enum (`definitions`). A sequence then carries a [`Recipe`], which its marker runs as it
//! would an action. The terms match what they matched before, and equal terms still get equal values,
//! so the grammar is decided and rewritten as it is without an AST. `layout` then places the boxes.

mod definitions;
mod elements;
mod layout;
mod words;

pub use super::ast_model::*;

use super::names::Unique;
use super::terms::{Alternative, Term, TermId, Terms};
use super::{Grammar, Type, TypeId};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;
use crate::syntax;
use words::Word;

/// Whether the rule's type is generated. One that has actions and no type yields `()`, as it always does.
pub(super) fn has_node_type(rule: &syntax::Rule) -> bool {
    rule.ty.is_none() && rule.alternatives.iter().all(|it| it.action.is_none())
}

/// An alternative, with its elements as they have to be to give its fields.
struct Row {
    alternative: Alternative,
    inputs: Vec<(usize, Conversion)>,
    fields: Vec<Field>,
    words: Vec<Word>,
}

struct Planner<'p, 'a> {
    grammar: &'p Grammar,
    terms: &'p mut Terms<'a>,
    diagnostics: &'p mut Vec<Diagnostic>,
    definitions: Vec<Definition>,
    text: TypeId,
    /// `#![characters]`, in which a keyword is a row of tokens.
    reads_characters: bool,
    type_names: Unique,
    /// The definitions of groups and of alternatives, by what they are made for.
    made: Map<String, usize>,
    /// The instance in hand.
    owner: usize,
}

/// `grammar` has its tokens and kinds, and no productions yet.
pub(super) fn plan(
    written: &syntax::Grammar,
    grammar: &Grammar,
    terms: &mut Terms,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Ast> {
    let settings = written.settings.ast.clone()?;
    if let Some(views) = grammar.settings.views.as_ref().filter(|it| it.text == settings.name.text)
    {
        let message = format!("`#![ast]` and `#![views]` both name a module `{}`", views.text);
        let error = Diagnostic::error(settings.name.location, message);
        diagnostics.push(error.help("give one of them another name"));
    }
    let mut planner = Planner {
        grammar,
        text: terms.types.intern(Type::Text),
        terms,
        diagnostics,
        definitions: Vec::new(),
        reads_characters: written.settings.characters,
        type_names: Unique::default(),
        made: Map::default(),
        owner: 0,
    };
    planner.name_rules();
    for owner in 0..planner.terms.instances.len() {
        planner.owner = owner;
        planner.rule();
    }
    let Planner { definitions, text, .. } = planner;
    let mut ast = Ast { settings, definitions, recipes: terms.recipes.clone(), text };
    layout::arrange(&mut ast, &terms.types.all, &grammar.settings.generics, diagnostics);
    Some(ast)
}

impl Planner<'_, '_> {
    /// The names that `#[node]` gives come first, then those of rules, then those that are made up.
    fn name_rules(&mut self) {
        let instances = &self.terms.instances;
        self.type_names.reserve("Visit");
        self.type_names.reserve("VisitMut");
        for rule in instances.iter().map(|it| it.rule) {
            if has_node_type(rule) && rule.alternatives.len() > 1 && rule.parameters.is_empty() {
                let names = rule.alternatives.iter().concat_map(|it| &it.node);
                for name in names {
                    self.type_names.reserve(&name.text);
                }
            }
        }
        for instance in instances {
            let mut name = super::names::variant(&instance.name);
            if has_node_type(instance.rule) {
                if self.type_names.has(&name) {
                    name += "Rule";
                }
                name = self.type_names.take(&name);
            }
            self.definitions.push(definition(
                name,
                self.definitions.len(),
                instance.rule.name.location,
            ));
        }
    }

    fn rule(&mut self) {
        let (owner, rule) = (self.owner, self.terms.instances[self.owner].rule);
        if !has_node_type(rule) {
            let plain = rule.alternatives.iter().find(|it| it.action.is_none());
            if let Some(plain) = plain.filter(|_| rule.ty.is_none()) {
                let name = &rule.name.text;
                let message = format!("with `#![ast]`, `{name}` has actions and so needs a type");
                let error = Diagnostic::error(rule.name.location, message);
                self.diagnostics.push(error.also(plain.location, "this has no action").help(
                    "write `-> Type` or `-> ()`, or move the actions to a rule of their own",
                ));
            }
            return;
        }
        let alternatives = std::mem::take(&mut self.terms.instances[owner].alternatives);
        let rows = alternatives.iter().map(|it| self.row(it)).collect_vec();
        let head = &self.terms.instances[owner].written;
        let definition = &mut self.definitions[owner];
        definition.docs.clone_from(&rule.docs);
        definition.written =
            alternatives.iter().map(|it| format!("{head} = {}", it.written)).collect_vec();
        self.terms.instances[owner].alternatives = self.define(owner, rows, Some(rule));
    }

    /// The definition for this key, which is new the first time.
    fn definition_for(&mut self, key: String, stem: &str, location: Location) -> usize {
        *self.made.entry(key).or_insert_with(|| {
            let suffix = if self.type_names.has(stem) { "Node" } else { "" };
            let name = self.type_names.take(&format!("{stem}{suffix}"));
            self.definitions.push(definition(name, self.owner, location));
            self.definitions.len() - 1
        })
    }

    fn intern(&mut self, ty: Type) -> TypeId {
        self.terms.types.intern(ty)
    }

    fn type_of(&self, ty: TypeId) -> &Type {
        &self.terms.types.all[ty.index()]
    }

    fn term(&self, id: TermId) -> &Term {
        self.terms.unlabelled(id)
    }
}

fn definition(name: String, owner: usize, location: Location) -> Definition {
    let (fields, variants, docs, written) = Default::default();
    let (shape, has_lifetime, stack_cost) = (Shape::Absent, false, 0);
    Definition {
        name,
        shape,
        fields,
        variants,
        docs,
        written,
        location,
        owner,
        has_lifetime,
        stack_cost,
    }
}

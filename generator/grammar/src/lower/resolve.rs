//! Turns elements into terms, making an instance of each template that they apply.

use super::declarations::Declarations;
use super::elision::filled;
use super::names;
use super::terms::{Alternative, Capture, Instance, Sequence, Term, TermId, Terms, Use};
use super::tokens::Tokens;
use super::types::Types;
use super::{
    LabelId, NodeId, Predicate, PredicateId, Prefer, PreferId, Role, RuleId, TokenId, Type, TypeId,
};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::hash::Map;
use crate::limits::{MAX_EXPANDED_DEPTH, MAX_EXPANSION, MAX_TYPE_SIZE};
use crate::syntax::{self, Element, ElementKind, shortened};

impl<'a> Terms<'a> {
    pub fn resolve(
        declarations: &Declarations<'a>,
        tokens: &mut Tokens<'a>,
        settings: &syntax::Settings,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut resolver = Resolver {
            terms: Self::default(),
            declarations,
            tokens,
            diagnostics,
            instance_ids: Map::default(),
            predicate_ids: Map::default(),
            prefer_ids: Map::default(),
            label_ids: settings.has_named_children().then(Map::default),
            has_ast: settings.ast.is_some(),
            current: 0,
            expanded: 0,
        };
        resolver.terms.types.is_bytes = resolver.tokens.is_bytes();
        for (node, _) in
            declarations.rules.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty())
        {
            resolver.instance(NodeId::new(node), Vec::new());
        }
        while let Some(rule) =
            resolver.terms.instances.get(resolver.current).map(|instance| instance.rule)
        {
            let alternatives =
                rule.alternatives.iter().map(|it| resolver.alternative(it)).collect_vec();
            resolver.terms.instances[resolver.current].alternatives = alternatives;
            resolver.current += 1;
        }
        resolver.terms
    }
}

struct Resolver<'a, 'r> {
    terms: Terms<'a>,
    declarations: &'r Declarations<'a>,
    tokens: &'r mut Tokens<'a>,
    diagnostics: &'r mut Vec<Diagnostic>,
    instance_ids: Map<(NodeId, Vec<TermId>), RuleId>,
    predicate_ids: Map<String, PredicateId>,
    /// By the address of the attribute, which all instances of a template share.
    prefer_ids: Map<*const syntax::Prefer, PreferId>,
    has_ast: bool,
    /// `None` without views or an AST.
    label_ids: Option<Map<String, LabelId>>,
    /// The instance whose alternatives are being resolved.
    current: usize,
    /// The elements in instances of templates so far; past the limit once that has been reported.
    expanded: usize,
}

impl<'a> Resolver<'a, '_> {
    fn instance(&mut self, node: NodeId, arguments: Vec<Use>) -> RuleId {
        let key = (node, arguments.iter().map(|it| it.term).collect_vec());
        if let Some(&known) = self.instance_ids.get(&key) {
            return known;
        }
        let rule = self.declarations.rules[node.index()];
        let parameters = rule
            .parameters
            .iter()
            .zip(&arguments)
            .map(|(name, it)| (name.text.as_str(), it.ty))
            .collect_vec();
        let ty = match &rule.ty {
            Some(ty) => self.terms.types.written(&filled(ty), &parameters),
            None => (self.has_ast && super::ast::has_node_type(rule))
                .then(|| self.terms.types.intern(Type::Ast(self.terms.instances.len()))),
        };
        let (mut name, mut written) = (rule.name.text.clone(), rule.name.text.clone());
        if !arguments.is_empty() {
            syntax::each_element(&rule.alternatives, &mut |_| self.expanded += 1);
            written = shortened(&format!(
                "{name}<{}>",
                arguments.iter().map(|it| it.written.as_str()).collect_vec().join(", ")
            ));
            name = names::snake_case(&written);
        }
        let id = RuleId::new(self.terms.instances.len());
        self.terms.instances.push(Instance {
            rule,
            node,
            name,
            written,
            ty,
            alternatives: Vec::new(),
            arguments,
        });
        self.instance_ids.insert(key, id);
        id
    }

    /// The text of each parameter of the current instance.
    fn argument_texts(&self) -> Vec<(&'a str, String)> {
        let instance = &self.terms.instances[self.current];
        instance
            .rule
            .parameters
            .iter()
            .zip(&instance.arguments)
            .map(|(name, it)| (name.text.as_str(), it.written.clone()))
            .collect_vec()
    }

    fn alternative(&mut self, written: &syntax::Alternative) -> Alternative {
        let is_literal = |element: &Element| match &element.kind {
            ElementKind::Adjacent(inner) => matches!(inner.kind, ElementKind::Literal(_)),
            kind => matches!(kind, ElementKind::Literal(_)),
        };
        let elements = written.elements.iter().map(|it| self.element(it)).collect_vec();
        let looks_ahead = |element: &Use| matches!(self.terms[element.term], Term::Ahead(..));
        let is_alone = elements.iter().filter(|it| !looks_ahead(it)).count() == 1;
        let passes = |&at: &usize| {
            self.terms[elements[at].term] != Term::Empty
                && !looks_ahead(&elements[at])
                && (is_alone || !is_literal(&written.elements[at]))
        };
        let passed = (0..elements.len()).filter(passes).collect_vec();
        let predicate = written.predicate.as_ref().map(|condition| {
            *self.predicate_ids.entry(condition.to_string()).or_insert_with(|| {
                self.terms.predicates.push(Predicate { condition: condition.clone() });
                PredicateId::new(self.terms.predicates.len() - 1)
            })
        });
        let sequence = Sequence {
            elements,
            passed,
            recipe: None,
            prefer: self.prefer(written.prefer.as_ref()),
            predicate,
        };
        Alternative {
            sequence,
            written: written.written(&self.argument_texts()),
            location: written.location,
        }
    }

    fn prefer(&mut self, attribute: Option<&syntax::Prefer>) -> Option<PreferId> {
        let (written @ &syntax::Prefer { kind, location }, allow_unused) =
            (attribute?, self.terms.instances[self.current].rule.allow_unused);
        Some(*self.prefer_ids.entry(written).or_insert_with(|| {
            self.terms.prefers.push(Prefer { kind, location, allow_unused });
            PreferId::new(self.terms.prefers.len() - 1)
        }))
    }

    fn element(&mut self, element: &Element) -> Use {
        let plain = Use { help: element.help.clone(), ..self.unlabelled(element) };
        let has_slot = !matches!(self.terms[plain.term], Term::Empty | Term::Ahead(..));
        let (Some(label), Some(ids), true) = (&element.label, &mut self.label_ids, has_slot) else {
            return plain;
        };
        let label = *ids.entry(syntax::Name::from(&label.name).text).or_insert_with_key(|text| {
            self.terms.labels.push(text.clone());
            LabelId::new(self.terms.labels.len() - 1)
        });
        let inner = vec![Alternative::of_operands(vec![plain.clone()], plain.location)].into();
        Use {
            term: self.terms.intern(Term::Labelled(label, plain.term)),
            inner,
            depth: plain.depth + 1,
            ..plain
        }
    }

    fn unlabelled(&mut self, element: &Element) -> Use {
        let instance = &self.terms.instances[self.current];
        if let ElementKind::Name(name) = &element.kind
            && let Some(at) = instance.rule.parameters.iter().position(|it| it.text == *name)
        {
            return instance.arguments[at].clone();
        }
        let mut operands = Vec::new();
        let mut inner = Vec::new();
        let term = match &element.kind {
            ElementKind::Group(alternatives) => {
                inner = alternatives.iter().map(|it| self.alternative(it)).collect_vec();
                if let [
                    Alternative {
                        sequence: Sequence { elements, prefer: None, predicate: None, .. },
                        ..
                    },
                ] = &inner[..]
                    && let [only @ Use { help: None, .. }] = &elements[..]
                {
                    return only.clone();
                }
                Term::of_group(&inner)
            }
            _ => self.term(element, &mut operands),
        };
        let parts = inner.iter().concat_map(|it| &it.sequence.elements).chain(&operands);
        let depth = parts.map(|it| it.depth + 1).max().unwrap_or(0);
        let (written, location) =
            (shortened(&element.written(&self.argument_texts())), element.location);
        if !operands.is_empty() {
            inner.push(Alternative::of_operands(operands, location));
        }
        let ty = self.type_of(&term, &inner);
        Use {
            term: self.terms.intern(term),
            written,
            location,
            ty,
            inner: inner.into(),
            depth,
            help: None,
        }
    }

    /// Any element but a group. Those that it is made of go to `operands`.
    fn term(&mut self, element: &Element, operands: &mut Vec<Use>) -> Term {
        let mut operand = |resolver: &mut Self, element: &Element| {
            operands.push(resolver.element(element));
            operands[operands.len() - 1].term
        };
        match &element.kind {
            ElementKind::Name(name) if self.declarations.by_name.contains_key(name.as_str()) => {
                self.apply(name, element, &[])
            }
            ElementKind::Name(name) if name == "ANY" && !self.tokens.by_name.contains_key(name) => {
                Term::Token(self.tokens.any_token(element.location))
            }
            ElementKind::Name(name) if name == "EOF" && !self.tokens.by_name.contains_key(name) => {
                let (term, written) = (self.terms.intern(Term::Token(TokenId::EOF)), name.clone());
                let (location, inner) = (element.location, Vec::new().into());
                operands.push(Use {
                    term,
                    written,
                    location,
                    ty: None,
                    inner,
                    depth: 0,
                    help: None,
                });
                Term::Ahead(term, true)
            }
            ElementKind::Ahead { item, is_wanted } => Term::Ahead(operand(self, item), *is_wanted),
            ElementKind::Apply { template, arguments } => {
                arguments.iter().for_each(|it| _ = operand(self, it));
                self.apply(&template.text, element, operands)
            }
            ElementKind::Empty => Term::Empty,
            ElementKind::Error => {
                self.terms.has_error = true;
                Term::Token(self.tokens.error_token(element.location))
            }
            ElementKind::Adjacent(inner) => {
                let inner = self.element(inner).term;
                Term::Token(match self.terms[inner] {
                    Term::Token(token) if self.tokens.all[token.index()].role == Role::Ordinary => {
                        self.tokens.adjacent_form(token)
                    }
                    Term::Token(TokenId::INVALID) => TokenId::INVALID,
                    _ => {
                        let error =
                            Diagnostic::error(element.location, "only a token can follow `~`");
                        self.diagnostics.push(error.help(
                            "put `~` before the first token of this, inside its rule or group",
                        ));
                        TokenId::INVALID
                    }
                })
            }
            ElementKind::Optional(item) => {
                Term::Optional(operand(self, item), self.prefer(element.prefer.as_ref()))
            }
            ElementKind::Repeat { item, separator, at_least_one, count } => Term::Repeat {
                item: operand(self, item),
                separator: separator.as_ref().map(|it| operand(self, it)),
                count: count.unwrap_or(syntax::Count { least: (*at_least_one).into(), most: None }),
                prefer: self.prefer(element.prefer.as_ref()),
            },
            other => Term::Token(self.tokens.find(other).unwrap_or(TokenId::INVALID)),
        }
    }

    fn apply(&mut self, name: &str, element: &Element, arguments: &[Use]) -> Term {
        let node = self.declarations.by_name.get(name).copied();
        let Some(node) = node.filter(|node| {
            self.declarations.rules[node.index()].parameters.len() == arguments.len()
        }) else {
            return match (Capture::named(name), arguments) {
                (Some(capture), [only]) => Term::Capture(capture, only.term),
                _ => Term::Token(TokenId::INVALID),
            };
        };
        let is_too_large = |it: &Use| {
            it.depth > MAX_EXPANDED_DEPTH || self.terms.types.size(it.ty) > MAX_TYPE_SIZE
        };
        if arguments.is_empty()
            || (self.expanded <= MAX_EXPANSION && !arguments.iter().any(is_too_large))
        {
            return Term::Rule(self.instance(node, arguments.to_vec()));
        }
        if std::mem::replace(&mut self.expanded, usize::MAX / 2) < usize::MAX / 2 {
            let error = Diagnostic::error(
                element.location,
                format!("the template `{name}` expands without end"),
            )
            .here("each instance asks for a larger one here")
            .note(format!(
                "templates may expand to {MAX_EXPANSION} elements, nested {MAX_EXPANDED_DEPTH} deep"
            ));
            self.diagnostics
                .push(error.help("where a template uses itself, pass its parameters on unchanged"));
        }
        Term::Token(TokenId::INVALID)
    }

    /// The type of a term's value, if something uses it. A group has that of its first alternative.
    fn type_of(&mut self, term: &Term, inner: &[Alternative]) -> Option<TypeId> {
        let types = &mut self.terms.types;
        let first = inner.first().and_then(|it| passed_type(&it.sequence, types));
        let ty = match *term {
            Term::Token(token) => {
                let plain = match self.tokens.all[token.index()].role {
                    Role::Error => return Some(types.intern(Type::Span)),
                    Role::Adjacent(plain) => plain,
                    _ => token,
                };
                match self
                    .tokens
                    .outside
                    .iter()
                    .find(|it| it.token == plain)
                    .and_then(|it| it.value.as_ref())
                {
                    Some((ty, _)) => return types.written(&filled(ty), &[]),
                    None => Type::Text,
                }
            }
            Term::Rule(rule) => return self.terms.instances[rule.index()].ty,
            Term::Empty | Term::Group(_) | Term::Labelled(..) => return first,
            Term::Ahead(..) => return None,
            Term::Optional(..) => Type::Option(types.part(first)),
            Term::Repeat { .. } => Type::Vec(types.part(first)),
            Term::Capture(Capture::Text, _) => Type::Text,
            Term::Capture(Capture::Span, _) => Type::Span,
            Term::Capture(Capture::Spanned, _) => {
                Type::Tuple(vec![types.part(first), types.intern(Type::Span)])
            }
        };
        Some(types.intern(ty))
    }
}

fn passed_type(sequence: &Sequence<Use>, types: &mut Types) -> Option<TypeId> {
    match sequence.passed[..] {
        [] => None,
        [only] => sequence.elements[only].ty,
        ref several => {
            let members =
                several.iter().map(|&at| types.part(sequence.elements[at].ty)).collect_vec();
            Some(types.intern(Type::Tuple(members)))
        }
    }
}

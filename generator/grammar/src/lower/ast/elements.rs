//! An element in; the fields that it contributes, and the element as it has to be to give them, out.

use super::{Conversion, Field, Planner, Row, Source, Value};
use crate::collect::{CollectVec, PushAll};
use crate::lower::terms::{Alternative, Capture, Term, Use};
use crate::lower::{Role, Type, TypeId, snake_case};
use crate::syntax::Count;

/// The longest tuple for which Rust implements its traits.
const MOST_MEMBERS: usize = 12;

#[derive(Clone)]
pub struct Part {
    pub element: Use,
    /// After the conversion, the element's value is that of the only field, or a tuple of them all.
    pub fields: Vec<Field>,
    pub conversion: Conversion,
}

/// What stands around an element. It decides whether several fields stay apart or become a struct.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Around<'l> {
    Sequence,
    Optional,
    Repetition,
    /// A label, or with `""` anything else that takes one value.
    Label(&'l str),
}

impl Around<'_> {
    /// The user's labels are always fields of the struct that they stand in.
    fn keeps_apart(self, fields: &[Field]) -> bool {
        let are_labels =
            fields.len() <= MOST_MEMBERS && fields.iter().all(|it| it.source == Source::Label);
        match self {
            Self::Sequence => true,
            Self::Optional if fields.len() > 1 => {
                are_labels && fields.iter().any(|it| it.is_required)
            }
            Self::Repetition if fields.len() > 1 => are_labels,
            // In `("NOT"? "NULL")?`, an `Option<bool>` called `not` would be a riddle.
            Self::Optional | Self::Repetition => {
                are_labels || fields.iter().all(|it| it.is_required || it.source != Source::MadeUp)
            }
            Self::Label(_) => fields.len() <= 1,
        }
    }

    fn inside(self, suffix: Self) -> Self {
        if let Self::Label(_) = self { self } else { suffix }
    }
}

pub fn field(name: &str, source: Source, ty: TypeId, element: &Use) -> Field {
    let (name, written) = (name.to_owned(), element.written.clone());
    let (is_boxed, is_required) = (false, true);
    Field { name, ty, is_boxed, written, source, after: None, is_required, value: Value::Empty(ty) }
}

fn plain(element: &Use, fields: Vec<Field>) -> Part {
    Part { element: element.clone(), fields, conversion: Conversion::None }
}

impl Planner<'_, '_> {
    pub(super) fn part(&mut self, element: &Use, around: Around) -> Part {
        let one = |name: &str, source| {
            let fields = element.ty.map(|ty| field(name, source, ty, element));
            plain(element, fields.into_iter().collect_vec())
        };
        let term = self.terms[element.term].clone();
        if let Term::Labelled(label, _) = term {
            return self.labelled(element, &self.terms.labels[label.index()].clone());
        } else if self.keyword(element).is_some() {
            return plain(element, Vec::new());
        } else if self.is_row_of_characters(element) {
            return self.as_text(element);
        }
        match term {
            Term::Token(token) => match self.grammar[token].role {
                Role::Error => one("error", Source::MadeUp),
                _ if self.grammar[token].written.ends_with(['"', '#']) => {
                    one("text", Source::MadeUp)
                }
                _ => one(self.grammar[token].written.trim_start_matches(['~', ' ']), Source::Token),
            },
            Term::Rule(rule) => {
                one(&self.terms.instances[rule.index()].rule.name.text, Source::Rule)
            }
            Term::Empty | Term::Ahead(..) | Term::Labelled(..) => plain(element, Vec::new()),
            Term::Capture(Capture::Text, _) => one("text", Source::MadeUp),
            Term::Capture(Capture::Span, _) => {
                one(&(snake_case(&self.best_word(element)) + "_span"), Source::MadeUp)
            }
            Term::Capture(Capture::Spanned, _) => self.spanned(element, around),
            Term::Group(_) => self.group(element, around),
            Term::Optional(_, prefer) => {
                let item = self.operand(&element.operands()[0], around.inside(Around::Optional));
                self.optional(element, item, prefer)
            }
            Term::Repeat { .. } => self.repetition(element, around),
        }
    }

    fn as_text(&mut self, element: &Use) -> Part {
        let term = Term::Capture(Capture::Text, element.term);
        let text = self.rebuilt(element, term, vec![element.clone()], Some(self.text));
        plain(&text, vec![field("text", Source::MadeUp, self.text, element)])
    }

    /// With `#![characters]`, what names no rule is one piece of text. An optional keyword stays a `bool`.
    fn is_row_of_characters(&self, element: &Use) -> bool {
        fn has_name(planner: &Planner, element: &Use) -> bool {
            let mut parts = element.inner.iter().concat_map(|it| &it.sequence.elements);
            matches!(planner.terms[element.term], Term::Rule(_) | Term::Labelled(..))
                || parts.any(|it| has_name(planner, it))
        }
        let is_compound = match self.terms[element.term] {
            Term::Optional(..) => self.keyword(&element.operands()[0]).is_none(),
            Term::Group(_) => !self.is_choice_of_tokens(element, true),
            Term::Repeat { .. } => true,
            _ => false,
        };
        self.reads_characters && is_compound && !has_name(self, element)
    }

    /// As in views, the nearest label takes a value.
    fn labelled(&mut self, element: &Use, label: &str) -> Part {
        let inner = &element.operands()[0];
        let mut part = self.part(inner, Around::Label(label));
        if part.fields.is_empty() && matches!(self.terms[inner.term], Term::Token(_)) {
            part.fields.push_all(inner.ty.map(|ty| field(label, Source::Label, ty, inner)));
        } else if part.fields.is_empty() && matches!(self.terms[inner.term], Term::Group(_)) {
            part = self.as_text(inner);
        }
        if let Some(first) = part.fields.first_mut().filter(|it| it.source != Source::Label) {
            (first.name, first.source) = (label.to_owned(), Source::Label);
        }
        part.element.help.clone_from(&element.help);
        // Only views need the label from here on. Without it, more helpers are equal.
        if let (Some(_), &Term::Labelled(id, _)) =
            (&self.grammar.settings.views, &self.terms[element.term])
        {
            let (term, ty) = (Term::Labelled(id, part.element.term), part.element.ty);
            part.element = self.rebuilt(element, term, vec![part.element], ty);
        }
        part
    }

    /// The element with other operands.
    fn rebuilt(&mut self, old: &Use, term: Term, operands: Vec<Use>, ty: Option<TypeId>) -> Use {
        let inner = vec![Alternative::of_operands(operands, old.location)].into();
        Use { term: self.terms.intern(term), ty, inner, ..old.clone() }
    }

    /// The item of a suffix, which needs no conversion and has only as many fields as the suffix takes.
    fn operand(&mut self, element: &Use, around: Around) -> Part {
        let is_labelled = matches!(self.terms[element.term], Term::Labelled(..));
        let mut part = self.part(element, around);
        // `kw:"pub"` under a `?` is as good as a label on the whole.
        if is_labelled && self.keyword(element).is_some() {
            part.fields.iter_mut().for_each(|it| it.is_required = false);
        } else if part.conversion != Conversion::None || !around.keeps_apart(&part.fields) {
            let row = self.row_of(&only(element), vec![part]);
            return self.sequence(element, row, around);
        }
        part
    }

    fn spanned(&mut self, element: &Use, around: Around) -> Part {
        let inner = &element.operands()[0];
        let item = self.operand(inner, around.inside(Around::Label("")));
        let (value, span) = (self.terms.types.part(item.element.ty), self.intern(Type::Span));
        let ty = self.intern(Type::Tuple(vec![value, span]));
        let made_up = field(&self.best_word(inner), Source::MadeUp, ty, element);
        let field =
            item.fields.first().map_or(made_up, |it| field(&it.name, it.source, ty, element));
        let term = Term::Capture(Capture::Spanned, item.element.term);
        plain(&self.rebuilt(element, term, vec![item.element], Some(ty)), vec![field])
    }

    fn optional(&mut self, old: &Use, item: Part, prefer: Option<crate::lower::PreferId>) -> Part {
        let Part { element: inner, mut fields, .. } = item;
        let value = self.terms.types.part(inner.ty);
        let ty = self.intern(Type::Option(value));
        let conversion = if fields.is_empty() || self.keyword(&inner).is_some() {
            let (name, flag) = (self.best_word(&inner), self.intern(Type::Primitive("bool")));
            fields.resize(1, field(&name, Source::MadeUp, flag, old));
            fields[0].ty = flag;
            Conversion::IsSome
        } else if fields.len() > 1 {
            let wraps = fields.iter_mut().map(|it| self.make_optional(it));
            Conversion::Distribute(wraps.collect_vec())
        } else if fields[0].is_required && matches!(self.type_of(value), Type::Vec(_)) {
            Conversion::OrEmpty
        } else {
            fields[0].ty = ty;
            Conversion::None
        };
        for field in &mut fields {
            (field.is_required, field.written) = (false, old.written.clone());
        }
        let element = self.rebuilt(old, Term::Optional(inner.term, prefer), vec![inner], Some(ty));
        Part { element, fields, conversion }
    }

    /// Gives the field a type that can be empty. Tells whether that took an `Option`.
    pub(super) fn make_optional(&mut self, field: &mut Field) -> bool {
        let wraps =
            !matches!(self.type_of(field.ty), Type::Option(_) | Type::Vec(_) | Type::Primitive(_));
        if wraps {
            field.ty = self.intern(Type::Option(field.ty));
        }
        field.is_required = false;
        wraps
    }

    fn repetition(&mut self, old: &Use, around: Around) -> Part {
        let Term::Repeat { count, prefer, .. } = self.terms[old.term] else { unreachable!() };
        let operands = old.operands();
        let single = around.inside(Around::Label(""));
        let separator = operands.get(1).map(|it| self.operand(it, Around::Label("")));
        let Some(separator) = separator.filter(|it| !it.fields.is_empty()) else {
            let item = self.operand(&operands[0], around.inside(Around::Repetition));
            return self.list(old, item, operands.get(1), count);
        };
        // A separator that says something is kept: `x ++ s` is `x (s x)*`, with a list for each.
        let mut item = self.operand(&operands[0], single);
        let tuple = |planner: &mut Self, parts: Vec<Part>, passed: Vec<usize>| {
            let elements = parts.iter().map(|it| it.element.clone()).collect_vec();
            let mut alternative = only(old);
            (alternative.sequence.elements, alternative.sequence.passed) = (elements, passed);
            let row = planner.row_of(&alternative, parts);
            planner.sequence(old, row, Around::Sequence)
        };
        // While they are joined, the items have a name that the separators cannot have.
        let name = item.fields.first_mut().map(|it| std::mem::take(&mut it.name));
        let round = tuple(self, vec![separator, item.clone()], vec![1]);
        let rest = self.list(old, round, None, Count { least: 0, most: None });
        let mut all = tuple(self, vec![item, rest], vec![0, 1]);
        if let Some(name) = name {
            all.fields[0].name = name;
        }
        if count.least == 0 { self.optional(old, all, prefer) } else { all }
    }

    fn list(&mut self, old: &Use, item: Part, separator: Option<&Use>, count: Count) -> Part {
        let Term::Repeat { prefer, .. } = self.terms[old.term] else { unreachable!() };
        let Part { element: inner, mut fields, .. } = item;
        let value = self.terms.types.part(inner.ty);
        let ty = self.intern(Type::Vec(value));
        let mut conversion = Conversion::None;
        if fields.is_empty() {
            fields.push(field(&self.best_word(&inner), Source::MadeUp, value, old));
        } else if fields.len() > 1 {
            conversion = Conversion::Unzip(fields.len());
        }
        for field in &mut fields {
            field.ty = self.intern(Type::Vec(field.ty));
            (field.is_required, field.written) = (count.least > 0, old.written.clone());
        }
        if inner.ty.is_none() {
            (fields[0].ty, conversion) = (self.intern(Type::Primitive("usize")), Conversion::Count);
            fields[0].name += "Count";
        }
        let term = Term::Repeat {
            item: inner.term,
            separator: separator.map(|it| it.term),
            count,
            prefer,
        };
        let operands = [inner].into_iter().chain(separator.cloned()).collect_vec();
        Part { element: self.rebuilt(old, term, operands, Some(ty)), fields, conversion }
    }

    /// Whether each alternative is one literal, or with `takes_any` one token that yields its text.
    fn is_choice_of_tokens(&self, group: &Use, takes_any: bool) -> bool {
        let is_token = |it: &Use| match self.term(it.term) {
            Term::Token(_) => it.ty == Some(self.text) && (takes_any || self.keyword(it).is_some()),
            Term::Group(_) => it.inner.len() > 1 && self.is_choice_of_tokens(it, takes_any),
            _ => false,
        };
        let label = |it: &Use| match self.terms[it.term] {
            Term::Labelled(label, _) => Some(label),
            _ => None,
        };
        let first = group.inner.first().and_then(|it| it.sequence.elements.first()).and_then(label);
        let is_one = |it: &Alternative| matches!(&it.sequence.elements[..], [only] if is_token(only) && label(only) == first);
        group.inner.iter().all(is_one)
    }

    fn group(&mut self, group: &Use, around: Around) -> Part {
        let label = if let Around::Label(label) = around { label } else { "" };
        let own =
            group.inner[0].sequence.elements.first().and_then(|it| match self.terms[it.term] {
                Term::Labelled(label, _) => Some(&self.terms.labels[label.index()]),
                _ => None,
            });
        let takes_any = self.reads_characters || own.is_some() || !label.is_empty();
        if self.is_choice_of_tokens(group, takes_any) {
            let field = match own {
                Some(label) => field(label, Source::Label, self.text, group),
                None => field(self.word_for_literals(group), Source::MadeUp, self.text, group),
            };
            return plain(group, vec![field]);
        }
        let mut rows = group.inner.iter().map(|it| self.row(it)).collect_vec();
        if rows.len() == 1 {
            return self.sequence(group, rows.remove(0), around);
        }
        let is_labelled = |row: &Row| row.fields.iter().all(|it| it.source == Source::Label);
        if matches!(around, Around::Sequence | Around::Optional)
            && rows.iter().all(is_labelled)
            && let Ok((fields, values)) = self.union(&rows)
            && !fields.is_empty()
            && around.keeps_apart(&fields)
        {
            let values = values.into_iter().map(Value::Tuple);
            let built = rows.into_iter().zip(values).map(|(row, it)| self.built(row, it));
            let built = built.collect_vec();
            return self.regrouped(group, built, fields);
        }
        let word = self.choice_word(group);
        let stem = match around {
            _ if label.is_empty() && !word.ends_with("OrOther") => word,
            Around::Repetition => "Item".to_owned(),
            _ => "Kind".to_owned(),
        };
        self.own_type(group, rows, label, &stem)
    }

    /// A group of one alternative.
    fn sequence(&mut self, group: &Use, row: Row, around: Around) -> Part {
        if around.keeps_apart(&row.fields) {
            let fields = row.fields.clone();
            let value = Value::Tuple(fields.iter().map(|it| it.value.clone()).collect_vec());
            let built = vec![self.built(row, value)];
            return self.regrouped(group, built, fields);
        }
        let label = if let Around::Label(label) = around { label } else { "" };
        let stem = if around == Around::Optional { self.best_word(group) } else { "Item".into() };
        self.own_type(group, vec![row], label, &stem)
    }

    /// Gives the group a struct or an enum, named after its rule and its label, or else the stem.
    fn own_type(&mut self, group: &Use, rows: Vec<Row>, label: &str, stem: &str) -> Part {
        let owner = &self.definitions[self.owner].name;
        let name = match label {
            "" if rows.len() == 2 && !matches!(stem, "Item" | "Kind") => stem.to_owned(),
            "" => format!("{owner}{stem}"),
            _ => format!("{owner}{}", crate::lower::names::variant(label)),
        };
        let index = self.definition_for(format!("{} {label}", group.term.0), &name, group.location);
        self.definitions[index].written = vec![group.written.clone()];
        let (built, ty) = (self.define(index, rows, None), self.intern(Type::Ast(index)));
        let field = match label {
            "" => field(stem, Source::MadeUp, ty, group),
            _ => field(label, Source::Label, ty, group),
        };
        self.regrouped(group, built, vec![field])
    }

    fn regrouped(&mut self, old: &Use, alternatives: Vec<Alternative>, fields: Vec<Field>) -> Part {
        let ty = match &fields[..] {
            [] => None,
            [only] => Some(only.ty),
            _ => Some(self.intern(Type::Tuple(fields.iter().map(|it| it.ty).collect_vec()))),
        };
        let term = self.terms.intern(Term::of_group(&alternatives));
        plain(&Use { term, ty, inner: alternatives.into(), ..old.clone() }, fields)
    }
}

/// An alternative that is this element alone.
fn only(element: &Use) -> Alternative {
    let mut alternative = Alternative::of_operands(vec![element.clone()], element.location);
    alternative.written.clone_from(&element.written);
    alternative
}

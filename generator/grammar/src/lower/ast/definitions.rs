//! Alternatives in; the fields of a struct or the variants of an enum, and a recipe for each, out.

use super::elements::{Around, Part, field};
use super::words::{self, Word};
use super::{Field, Planner, Recipe, Row, Shape, Source, Value, Variant};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::lower::names::{Unique, member_name};
use crate::lower::terms::{Alternative, Sequence, Term};
use crate::lower::{Type, snake_case};
use crate::syntax;

/// Why alternatives cannot share a struct: the index of one, and the field whose type differs, if one does.
pub type Clash = (usize, Option<String>);

impl Planner<'_, '_> {
    pub(super) fn row(&mut self, written: &Alternative) -> Row {
        let parts = written.sequence.elements.iter().map(|it| self.part(it, Around::Sequence));
        let parts = parts.collect_vec();
        self.row_of(written, parts)
    }

    pub(super) fn row_of(&mut self, written: &Alternative, parts: Vec<Part>) -> Row {
        let (mut elements, mut inputs, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        let mut keyword = None;
        for (at, part) in parts.into_iter().enumerate() {
            let is_tuple = part.fields.len() > 1;
            inputs.push_all((!part.fields.is_empty()).then_some((at, part.conversion)));
            for (member, field) in part.fields.into_iter().enumerate() {
                let value = Value::Input(at, is_tuple.then_some(member));
                fields.push(Field {
                    value,
                    after: field.after.clone().or(keyword.take()),
                    ..field
                });
            }
            keyword = self.keyword(&part.element).filter(Word::is_keyword).map(|it| it.text);
            elements.push(part.element);
        }
        let sequence = Sequence { elements, ..written.sequence.clone() };
        let words = self.words(&written.sequence.elements);
        let alternative = Alternative { sequence, ..written.clone() };
        Row { alternative, inputs, fields: self.merged(fields), words }
    }

    /// Fields of one name become one: a list with items around it is a list, and equals are an array.
    fn merged(&mut self, mut rest: Vec<Field>) -> Vec<Field> {
        let mut all = Vec::new();
        while !rest.is_empty() {
            let first = rest[0].clone();
            let is_same = |it: &Field| it.name == first.name && it.source == first.source;
            let same = rest.iter().filter(|it| is_same(it)).collect_vec();
            let values = same.iter().map(|it| it.value.clone()).collect_vec();
            let written = same.iter().map(|it| it.written.as_str()).collect_vec().join(" … ");
            let list = (0..same.len()).find(|&at| match *self.type_of(same[at].ty) {
                Type::Vec(item) => same.iter().filter(|it| it.ty == item).count() + 1 == same.len(),
                _ => false,
            });
            let is_named = |it: &Field| it.source != Source::MadeUp || it.written == first.written;
            let are_equal = same.iter().all(|it| it.ty == first.ty && is_named(it));
            let (ty, value) = match list {
                Some(at) if same.len() > 1 => (same[at].ty, Value::Join(values, at)),
                _ if same.len() > 1 && are_equal => {
                    (self.intern(Type::Array(first.ty, same.len())), Value::Array(values))
                }
                _ => {
                    all.push(rest.remove(0));
                    continue;
                }
            };
            let is_required = same.iter().any(|it| it.is_required);
            rest.retain(|it| !is_same(it));
            all.push(Field { ty, value, written, is_required, ..first });
        }
        all
    }

    /// The row's alternative, building this value.
    pub(super) fn built(&mut self, row: Row, value: Value) -> Alternative {
        let Row { mut alternative, inputs, .. } = row;
        // What passes one value through stays as it is, and so equal to the same group in a typed rule.
        let passes = matches!(&value, Value::Tuple(members) if matches!(
            (&members[..], &inputs[..], &alternative.sequence.passed[..]),
            ([Value::Input(_, None)], [(at, super::Conversion::None)], [passed]) if at == passed
        ));
        alternative.sequence.recipe =
            (!passes).then(|| self.terms.recipe(Recipe { inputs, value }));
        alternative
    }

    /// Fills in a definition: a struct for one row, and an enum for several.
    pub(super) fn define(
        &mut self,
        index: usize,
        mut rows: Vec<Row>,
        rule: Option<&syntax::Rule>,
    ) -> Vec<Alternative> {
        if rows.len() == 1 || self.is_class(&rows) {
            let values = self.structure(index, &mut rows);
            return rows.into_iter().zip(values).map(|(row, it)| self.built(row, it)).collect_vec();
        }
        let given = |at: usize| rule.and_then(|it| it.alternatives[at].node.as_ref());
        let mut names = Vec::new();
        for (at, row) in rows.iter().enumerate() {
            let wrapped = self.wrapped(row).map(|it| self.definitions[it].name.clone());
            let label = row.fields.first().filter(|it| it.source == Source::Label);
            names.push(match (given(at), label) {
                (Some(name), _) => words::Name::Given(name.text.clone()),
                (_, Some(label)) if row.alternative.sequence.elements.len() == 1 => {
                    words::Name::Plain(crate::lower::names::variant(&label.name))
                }
                _ if row.words.len() == 1 && wrapped.is_some() => {
                    words::Name::Plain(row.words[0].text.clone())
                }
                _ => words::Name::From(row.words.clone()),
            });
        }
        let names = words::variant_names(names);
        let mut rest = rows.into_iter().enumerate().collect_vec();
        let (mut variants, mut built) = (Vec::new(), vec![None; names.len()]);
        while let Some(&(first, _)) = rest.first() {
            let (name, mut places, mut members) = (&names[first], Vec::new(), Vec::new());
            while let Some(at) = rest.iter().position(|it| names[it.0] == *name) {
                let (place, row) = rest.remove(at);
                places.push(place);
                members.push(row);
            }
            let written = members.iter().map(|it| it.alternative.written.clone()).collect_vec();
            let (payload, values) = match self.wrapped(&members[0]) {
                None if given(first).is_none() && members[0].fields.is_empty() => (None, None),
                Some(inner) if given(first).is_none() => {
                    (Some(inner), Some(vec![members[0].fields[0].value.clone()]))
                }
                _ => {
                    let payload = self.payload(index, name, given(first), &members[0]);
                    let Self { definitions, terms, .. } = self;
                    let head = rule.map(|_| format!("{} = ", terms.instances[index].written));
                    let line = |it| format!("{}{it}", head.as_deref().unwrap_or_default());
                    let docs = rule.iter().concat_map(|it| &it.alternatives[first].docs);
                    definitions[payload].written = written.iter().map(line).collect_vec();
                    definitions[payload].docs = docs.cloned().collect_vec();
                    (Some(payload), Some(self.structure(payload, &mut members)))
                }
            };
            for (member, (at, row)) in places.into_iter().zip(members).enumerate() {
                let held = values.as_ref().map(|all| Box::new(all[member].clone()));
                built[at] = Some(self.built(row, Value::Variant(index, variants.len(), held)));
            }
            let (name, written) = (name.clone(), written.join(" | "));
            variants.push(Variant { name, payload, is_boxed: false, written });
        }
        (self.definitions[index].shape, self.definitions[index].variants) = (Shape::Enum, variants);
        built.into_iter().flattened().collect_vec()
    }

    /// With `#![characters]`, a choice such as `%x41-5A / "_"` is one piece of text, and no enum.
    fn is_class(&self, rows: &[Row]) -> bool {
        let is_text = |row: &Row| {
            matches!(&row.alternative.sequence.elements[..], [only] if only.ty == Some(self.text))
                && row.fields.iter().all(|it| it.source == Source::MadeUp)
        };
        self.reads_characters
            && rows.iter().all(is_text)
            && rows.iter().any(|it| !it.fields.is_empty())
    }

    /// The struct in a variant. It has the name that `#[node]` gives, or that of its enum and its variant.
    fn payload(
        &mut self,
        parent: usize,
        variant: &str,
        given: Option<&syntax::Name>,
        row: &Row,
    ) -> usize {
        let stem = words::struct_name(&self.definitions[parent].name, variant);
        let key = format!("{parent}::{variant}");
        let index = self.definition_for(key, &stem, row.alternative.location);
        if let Some(name) = given.filter(|_| self.terms.instances[parent].arguments.is_empty()) {
            if matches!(&*name.text, "Visit" | "VisitMut") {
                let message = format!("`{}` is the name of the AST's visitor", name.text);
                let error = Diagnostic::error(name.location, message);
                self.diagnostics.push(error.help("give this another name"));
            } else if !self
                .definitions
                .iter()
                .any(|it| it.shape != Shape::Absent && it.name == name.text)
            {
                self.definitions[index].name.clone_from(&name.text);
            }
        }
        index
    }

    /// The node that is all there is to the row, and whose span is therefore the row's.
    fn wrapped(&self, row: &Row) -> Option<usize> {
        let reads = |term| !matches!(self.term(term), Term::Empty | Term::Ahead(..));
        let mut all = row.alternative.sequence.elements.iter().filter(|it| reads(it.term));
        let only = all.next().filter(|_| all.next().is_none())?;
        let &Type::Ast(index) = self.type_of(only.ty?) else { return None };
        let is_whole = match self.term(only.term) {
            Term::Group(rows) => rows.iter().all(|it| {
                let value = it.recipe.map(|recipe| &self.terms.recipes[recipe].value);
                matches!(value, Some(Value::Struct(..) | Value::Variant(..)))
            }),
            // A typed template may pass on the node of only a part of its text.
            Term::Rule(rule) => rule.index() == index,
            _ => false,
        };
        is_whole.then_some(index)
    }

    /// Fills in the struct that these rows share, and gives the value of each.
    fn structure(&mut self, index: usize, rows: &mut [Row]) -> Vec<Value> {
        if rows.len() > 1 {
            self.keep_operators(rows);
        }
        let (fields, values) = self.union(rows).unwrap_or_else(|(at, field)| {
            let name = &self.definitions[index].name;
            let (message, help) = match field {
                Some(field) => (
                    format!("the field `{field}` of `{name}` has another type here"),
                    "give the element another label, or the alternative another `#[node]`",
                ),
                None => (
                    format!("`{name}` cannot tell this alternative from an earlier one"),
                    "label the literal that differs, or give the alternative another `#[node]`",
                ),
            };
            let error = Diagnostic::error(rows[at].alternative.location, message);
            self.diagnostics.push(error.help(help));
            (Vec::new(), vec![Vec::new(); rows.len()])
        });
        (self.definitions[index].shape, self.definitions[index].fields) = (Shape::Struct, fields);
        values.into_iter().map(|it| Value::Struct(index, it)).collect_vec()
    }

    /// Where only literals tell alternatives apart, the first that is not in all of them becomes a field.
    fn keep_operators(&mut self, rows: &mut [Row]) {
        let is_choice = |it: &Field| it.source == Source::MadeUp && it.ty == self.text;
        let choice = rows.iter().concat_map(|it| &it.fields).find(|it| is_choice(it));
        let mut name = choice.map(|it| it.name.clone());
        if name.is_none() && self.union(rows).is_ok() {
            return;
        }
        for index in 0..rows.len() {
            let elements = &rows[index].alternative.sequence.elements;
            let has = |row: &Row, term| {
                row.alternative.sequence.elements.iter().any(|it| it.term == term)
            };
            let own = (0..elements.len()).find(|&at| {
                elements[at].ty == Some(self.text)
                    && rows[index].inputs.iter().all(|it| it.0 != at)
                    && !rows.iter().all(|row| has(row, elements[at].term))
            });
            let Some(at) = own else { continue };
            let name = name.get_or_insert_with(|| self.word_for_literals(&elements[at]).to_owned());
            let field = field(name, Source::MadeUp, self.text, &elements[at]);
            let row = &mut rows[index];
            if row.fields.iter().all(|it| it.name != field.name) {
                let place = row.inputs.iter().filter(|it| it.0 < at).count().min(row.fields.len());
                row.inputs.push((at, super::Conversion::None));
                row.fields.insert(place, Field { value: Value::Input(at, None), ..field });
            }
        }
    }

    /// The fields of all the rows, with their final names, and what each row gives each field.
    pub(super) fn union(&mut self, rows: &[Row]) -> Result<(Vec<Field>, Vec<Vec<Value>>), Clash> {
        let named = rows.iter().map(|it| named(&it.fields)).collect_vec();
        let find = |row: usize, name: &str| named[row].iter().find(|it| it.name == name);
        let mut all = Vec::<Field>::new();
        for field in named.iter().flattened() {
            match all.iter_mut().find(|it| it.name == field.name) {
                None => all.push(field.clone()),
                Some(known) => match *self.type_of(field.ty) {
                    Type::Option(inner) | Type::Vec(inner) if inner == known.ty => {
                        *known = field.clone();
                    }
                    _ => known.is_required &= field.is_required,
                },
            }
        }
        let mut values = vec![Vec::new(); rows.len()];
        for field in &mut all {
            if (0..rows.len()).any(|row| find(row, &field.name).is_none()) {
                self.make_optional(field);
            }
            for (row, values) in values.iter_mut().enumerate() {
                let own = find(row, &field.name).map(|it| (it.ty, it.value.clone()));
                values.push(match (own, self.type_of(field.ty)) {
                    (None, _) => Value::Empty(field.ty),
                    (Some((ty, value)), _) if ty == field.ty => value,
                    (Some((ty, value)), Type::Option(it)) if ty == *it => Value::Some(value.into()),
                    (Some((ty, value)), Type::Vec(it)) if ty == *it => {
                        Value::Join(vec![Value::Empty(field.ty), value], 0)
                    }
                    _ => return Err((row, Some(field.name.clone()))),
                });
            }
        }
        let shows = |one: usize, other: usize| {
            named[one].iter().filter(|it| it.is_required).any(|field| {
                find(other, &field.name)
                    .is_none_or(|it| it.ty != field.ty || it.written != field.written)
            })
        };
        let is_hidden = |&row: &usize| (0..row).any(|it| !shows(row, it) && !shows(it, row));
        (0..rows.len()).find(is_hidden).map_or(Ok((all, values)), |row| Err((row, None)))
    }
}

/// The fields with names that Rust takes, no two the same.
fn named(fields: &[Field]) -> Vec<Field> {
    let (mut all, mut taken) = (fields.to_vec(), Unique::default());
    for turn in [Source::Label, Source::Rule, Source::Token, Source::MadeUp] {
        for (at, field) in all.iter_mut().enumerate().filter(|it| it.1.source == turn) {
            let mut stem = member_name(&field.name);
            if stem == "span" {
                stem.push('_');
            }
            if taken.has(&stem) {
                let is_twin =
                    fields[..at].iter().any(|it| it.source == turn && it.name == field.name);
                let bare = stem.trim_end_matches('_');
                stem = match (&field.after, turn) {
                    (Some(keyword), _) if is_twin => format!("{}_{bare}", snake_case(keyword)),
                    (_, Source::Rule) if !is_twin => format!("{bare}_node"),
                    (_, Source::Token) if !is_twin => format!("{bare}_token"),
                    _ => stem,
                };
            }
            field.name = taken.take(&stem);
        }
    }
    all
}

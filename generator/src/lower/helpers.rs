//! One element as symbols, with helper rules for groups, options and repetition. `Production` lists
//! the forms.

use super::names::snake_case;
use super::productions::{Builder, Lowered};
use super::terms::{Alternative, Capture, Term, TermId, Use};
use super::{Build, NodeId, PreferId, Production, Rule, RuleId, Symbol, TypeId};
use crate::diagnostic::{Diagnostic, Location};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Helper {
    /// A group or an option, or any other term as one symbol.
    Whole(TermId),
    /// `L` or `M`: the rest of a list.
    Loop(List),
    /// `O`: a separated list that may be empty.
    Opening(List),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct List {
    item: TermId,
    separator: Option<TermId>,
    prefer: Option<PreferId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct HelperKey {
    pub helper: Helper,
    pub is_used: bool,
    /// `None` where all rules share it.
    owner: Option<RuleId>,
}

/// One round of a loop, which has to read something.
pub struct Repetition {
    pub round: Vec<Symbol>,
    pub item: String,
    pub location: Location,
}

impl Builder<'_> {
    /// Leaves one slot, or none for `()`.
    pub fn element(&mut self, element: &Use, is_used: bool) -> Lowered {
        let one = |symbol, slot| Lowered { symbols: vec![symbol], slots: vec![slot] };
        match self.terms[element.term] {
            Term::Empty => Lowered::default(),
            Term::Token(id) => {
                let token = &mut self.grammar.tokens[id.index()];
                token.value = token.value.or(element.ty.filter(|_| is_used));
                one(Symbol::Token(id), token.value)
            }
            Term::Rule(rule) => one(Symbol::Rule(rule), element.ty),
            Term::Group(_) | Term::Optional(..) => self.whole(element, is_used),
            Term::Repeat { item, separator, at_least_one, prefer } => {
                self.repetition(element, List { item, separator, prefer }, at_least_one, is_used)
            }
            Term::Capture(capture, _) => {
                let mut lowered =
                    self.element(&operands(element)[0], is_used && capture == Capture::Spanned);
                let build = match capture {
                    Capture::Text => Build::Text,
                    Capture::Span => Build::Span,
                    Capture::Spanned => Build::Spanned,
                };
                if is_used {
                    self.close(&mut lowered, build, element.ty, None);
                }
                lowered
            }
        }
    }

    fn key(&self, helper: Helper, is_used: bool) -> HelperKey {
        match &self.shared {
            Some(used) => {
                HelperKey { helper, is_used: is_used || used.contains(&helper), owner: None }
            }
            None => HelperKey { helper, is_used, owner: Some(self.owner) },
        }
    }

    /// The helper, and whether it is new and has yet to be given its productions.
    fn helper(&mut self, key: HelperKey, element: &Use, name: &str) -> (RuleId, bool) {
        if let Some(&known) = self.helpers.get(&key) {
            return (known, false);
        }
        let (id, owner): (_, NodeId) =
            (RuleId::new(self.grammar.rules.len()), self.grammar[self.owner].owner);
        self.grammar.rules.push(Rule {
            name: self.names.take(name),
            node: None,
            owner,
            written: element.written.clone(),
            inherited: usize::from(!matches!(key.helper, Helper::Whole(_))),
            value: element.ty.filter(|_| key.is_used),
            productions: Vec::new(),
            location: element.location,
        });
        self.helpers.insert(key, id);
        (id, true)
    }

    /// A word for the element, in the name of a helper.
    fn stem(&self, element: &Use) -> String {
        match &self.terms[element.term] {
            Term::Token(token) => {
                snake_case(&self.grammar[*token].variant).trim_start_matches("kw_").to_owned()
            }
            Term::Rule(rule) => self.grammar[*rule].name.clone(),
            Term::Empty | Term::Group(_) => format!("{}_group", self.grammar[self.owner].name),
            _ => self.stem(&operands(element)[0]),
        }
    }

    /// Ends the symbols with a marker that gives this type, or that builds nothing if there is none.
    fn built(&mut self, mut lowered: Lowered, build: Build, ty: Option<TypeId>) -> Lowered {
        self.close(&mut lowered, if ty.is_some() { build } else { Build::Nothing }, ty, None);
        lowered
    }

    /// The element as one call of a helper.
    fn whole(&mut self, element: &Use, is_used: bool) -> Lowered {
        let key = self.key(Helper::Whole(element.term), is_used);
        let (term, ty) = (&self.terms[element.term], element.ty.filter(|_| key.is_used));
        let suffix = match term {
            Term::Group(_) => "",
            Term::Optional(..) => "_opt",
            _ => "_item",
        };
        let (rule, is_new) = self.helper(key, element, &(self.stem(element) + suffix));
        if is_new {
            self.grammar.rules[rule.index()].productions = match *term {
                Term::Group(_) => {
                    element.inner.iter().map(|it| self.group_alternative(it, element, ty)).collect()
                }
                Term::Optional(_, prefer) => {
                    let item = &operands(element)[0];
                    let present = self.element(item, key.is_used);
                    let (present, absent) = (
                        self.built(present, Build::Some, ty),
                        self.built(Lowered::default(), Build::None, ty),
                    );
                    vec![
                        production(present.symbols, &item.written, prefer, element),
                        production(absent.symbols, "()", None, element),
                    ]
                }
                _ => {
                    let inner = self.element(element, key.is_used);
                    let passed = Build::Pass((0..inner.slots.len()).collect());
                    vec![production(
                        self.built(inner, passed, ty).symbols,
                        &element.written,
                        None,
                        element,
                    )]
                }
            };
        }
        Lowered { symbols: vec![Symbol::Rule(rule)], slots: vec![ty] }
    }

    fn group_alternative(
        &mut self,
        alternative: &Alternative,
        group: &Use,
        ty: Option<TypeId>,
    ) -> Production {
        let production = self.passing(alternative, ty, None);
        let sequence = &alternative.sequence;
        let yields_nothing = sequence.passed.len() <= 1
            && sequence.passed.iter().all(|&at| sequence.elements[at].ty.is_none());
        if ty.is_some() && yields_nothing {
            let error = Diagnostic::error(
                alternative.location,
                "the alternatives of this group yield different types",
            )
            .here("this yields `()`")
            .also(group.inner[0].location, "this yields a value");
            self.diagnostics.push(error.help("write `x?` for what is optional, or `text<(…)>` for the text that the group matches"));
        }
        if let Some(&Symbol::Marker(marker, _)) = production.symbols.last() {
            self.grammar.group_markers.entry(marker).or_insert(alternative.location);
        }
        production
    }

    fn repetition(
        &mut self,
        element: &Use,
        list: List,
        at_least_one: bool,
        is_used: bool,
    ) -> Lowered {
        let key = self.key(Helper::Loop(list), is_used);
        let (item, ty) = (&operands(element)[0], element.ty.filter(|_| key.is_used));
        // The item stands in two places, so it is one symbol: nesting must not double the grammar.
        let one_item = match self.terms[item.term] {
            Term::Repeat { .. } | Term::Capture(..) => self.whole(item, key.is_used),
            _ => self.element(item, key.is_used),
        };
        let stem = self.stem(item);
        let (rest, is_new) = self.helper(
            key,
            element,
            &format!("{stem}_{}", if list.separator.is_some() { "tail" } else { "list" }),
        );
        let push_and_go_on = |builder: &mut Self, separator: &Lowered| {
            let mut lowered = Lowered { symbols: Vec::new(), slots: vec![ty] };
            lowered.append(separator);
            lowered.append(&one_item);
            // `()` has no slot, and a list of it still grows by one.
            if one_item.slots.is_empty() {
                let unit = builder.built(Lowered::default(), Build::Nothing, None);
                lowered.append(&unit);
            }
            let mut symbols = builder.built(lowered, Build::Push, ty).symbols;
            symbols.push(Symbol::Rule(rest));
            symbols
        };
        let or_end = |symbols, written: &str| {
            vec![
                production(symbols, written, list.prefer, element),
                production(Vec::new(), "()", None, element),
            ]
        };
        if is_new {
            let separator = operands(element).get(1);
            let between = separator.map(|it| self.element(it, false)).unwrap_or_default();
            let round = [&between.symbols[..], &one_item.symbols].concat();
            self.repetitions.push(Repetition {
                round,
                item: item.written.clone(),
                location: element.location,
            });
            let written = separator
                .map_or(item.written.clone(), |it| format!("{} {}", it.written, item.written));
            self.grammar.rules[rest.index()].productions =
                or_end(push_and_go_on(self, &between), &written);
        }
        let mut lowered = self.built(Lowered::default(), Build::NewList, ty);
        if at_least_one {
            lowered.symbols.extend(push_and_go_on(self, &Lowered::default()));
        } else if list.separator.is_some() {
            let (opening, is_new) = self.helper(
                HelperKey { helper: Helper::Opening(list), ..key },
                element,
                &format!("{stem}_list"),
            );
            if is_new {
                self.grammar.rules[opening.index()].productions =
                    or_end(push_and_go_on(self, &Lowered::default()), &item.written);
            }
            lowered.symbols.push(Symbol::Rule(opening));
        } else {
            lowered.symbols.push(Symbol::Rule(rest));
        }
        lowered
    }
}

/// The item of a suffix or a built-in template, then its separator if it has one.
fn operands(element: &Use) -> &[Use] {
    &element.inner[0].sequence.elements
}

fn production(
    symbols: Vec<Symbol>,
    written: &str,
    prefer: Option<PreferId>,
    element: &Use,
) -> Production {
    Production {
        symbols,
        operator: None,
        prefer,
        written: written.to_owned(),
        location: element.location,
    }
}

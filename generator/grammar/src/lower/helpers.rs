//! Sequences and elements as symbols, with helper rules for groups, options and repetition.
//! `Production` lists the forms.

use super::draft::{Draft, Lowered, Repetition};
use super::names::snake_case;
use super::terms::{Alternative, Capture, Term, Terms, Use};
use super::usage::{Helper, List, Usage};
use super::{Build, NodeId, PreferId, Production, Rule, RuleId, Symbol, Tag, TypeId, reads};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::hash::Map;
use crate::syntax::{Count, PreferKind};

pub struct Builder<'a> {
    pub draft: Draft,
    /// The written rule that is being lowered.
    pub owner: RuleId,
    terms: &'a Terms<'a>,
    used: Usage,
    helpers: Map<(Helper, RuleId), RuleId>,
    identities: Map<(Helper, bool), RuleId>,
}

impl<'a> Builder<'a> {
    pub fn new(draft: Draft, terms: &'a Terms<'a>, used: Usage) -> Self {
        let (helpers, identities) = Default::default();
        Self { draft, owner: RuleId(0), terms, used, helpers, identities }
    }

    /// An alternative without an action. It builds nothing unless there is a type to give.
    pub fn passing(
        &mut self,
        alternative: &Alternative,
        ty: Option<TypeId>,
        node: Option<(NodeId, RuleId, usize)>,
    ) -> Production {
        let passed = self.terms.used(&alternative.sequence);
        let (mut lowered, slots) =
            self.sequence(alternative, &|at| ty.is_some() && passed.contains(&at));
        let inputs = passed.iter().filter_map(|&at| slots[at]).collect_vec();
        let build = match alternative.sequence.recipe {
            _ if ty.is_none() => Build::Nothing,
            Some(recipe) => Build::Ast(recipe, inputs),
            None => Build::Pass(inputs),
        };
        self.draft.close(&mut lowered, build, ty, node);
        self.production(lowered, alternative)
    }

    /// Also gives the slot of each element.
    pub fn sequence(
        &mut self,
        alternative: &Alternative,
        is_used: &dyn Fn(usize) -> bool,
    ) -> (Lowered, Vec<Option<usize>>) {
        let (mut all, mut slots) = (Lowered::default(), Vec::new());
        for (at, element) in alternative.sequence.elements.iter().enumerate() {
            let is_kept = alternative.sequence.is_punctuation(at);
            let lowered = self.element(element, is_used(at)).under(if is_kept {
                Tag::KEEP
            } else {
                Tag::default()
            });
            slots.push((!lowered.slots.is_empty()).then_some(all.slots.len()));
            if let Some(help) = &element.help {
                all.helps.push((all.symbols.iter().filter(|&&it| reads(it)).count(), help.clone()));
            }
            all.append(&lowered);
        }
        (all, slots)
    }

    pub fn production(
        &self,
        Lowered { mut symbols, helps, .. }: Lowered,
        alternative: &Alternative,
    ) -> Production {
        if let Some(predicate) = alternative.sequence.predicate {
            let is_left_recursive = symbols[0] == Symbol::Rule(self.owner)
                && matches!(symbols.last(), Some(&Symbol::Marker(last, _)) if self.draft.grammar[last].node.is_some());
            symbols.insert(usize::from(is_left_recursive), Symbol::Predicate(predicate));
        }
        let (written, location) = (alternative.written.clone(), alternative.location);
        Production {
            symbols,
            operator: None,
            prefer: alternative.sequence.prefer,
            helps,
            written,
            location,
        }
    }

    /// Leaves one slot, or none for `()`, `&x` and `!x`.
    fn element(&mut self, element: &Use, is_used: bool) -> Lowered {
        let one = |symbol, slot| Lowered::new(vec![symbol], vec![slot]);
        match self.terms[element.term] {
            Term::Empty => Lowered::default(),
            Term::Token(id) => one(Symbol::Token(id), self.draft.grammar[id].value)
                .under(Tag::of_token(&self.draft.grammar, id)),
            Term::Labelled(label, _) => self
                .element(&element.operands()[0], is_used)
                .under(Tag::of_label(&self.draft.grammar, label)),
            Term::Rule(rule) => one(Symbol::Rule(rule), element.ty),
            Term::Group(_) | Term::Optional(..) => self.whole(element),
            Term::Repeat { item, separator, count, prefer } => {
                self.repetition(element, List { item, separator, prefer }, count)
            }
            Term::Ahead(_, is_wanted) => {
                let mut symbols = self.whole(&element.operands()[0]).symbols;
                if let [Symbol::Rule(rule)] = symbols[..] {
                    symbols[0] = Symbol::Ahead(rule, is_wanted);
                }
                Lowered::new(symbols, Vec::new())
            }
            Term::Capture(capture, _) => {
                let mut lowered =
                    self.element(&element.operands()[0], is_used && capture == Capture::Spanned);
                let build = match capture {
                    Capture::Text => Build::Text,
                    Capture::Span => Build::Span,
                    Capture::Spanned => Build::Spanned,
                };
                if is_used {
                    self.draft.close(&mut lowered, build, element.ty, None);
                }
                lowered
            }
        }
    }

    /// The helper, and whether it is new and has yet to be given its productions.
    fn helper(&mut self, helper: Helper, element: &Use, name: String) -> (RuleId, bool) {
        let id = self.draft.next_rule();
        let known = *self.helpers.entry((helper, self.owner)).or_insert(id);
        if known == id {
            let is_used = self.used.is_used(helper, self.owner);
            self.draft.add(Rule {
                name,
                node: None,
                owner: self.draft.grammar[self.owner].owner,
                identity: *self.identities.entry((helper, is_used)).or_insert(id),
                written: element.written.clone(),
                inherited: usize::from(!matches!(helper, Helper::Whole(_))),
                value: element.ty.filter(|_| is_used),
                productions: Vec::new(),
                location: element.location,
            });
        }
        (known, known == id)
    }

    /// A word for the element, in the name of a helper.
    fn stem(&self, element: &Use) -> String {
        match &self.terms[element.term] {
            Term::Token(token) => {
                snake_case(&self.draft.grammar[*token].variant).trim_start_matches("kw_").to_owned()
            }
            Term::Rule(rule) => self.draft.grammar[*rule].name.clone(),
            Term::Empty | Term::Group(_) => {
                format!("{}_group", self.draft.grammar[self.owner].name)
            }
            _ => self.stem(&element.operands()[0]),
        }
    }

    /// The preference of a suffix, as that for going on and that for stopping.
    fn preferred(&self, prefer: Option<PreferId>) -> [Option<PreferId>; 2] {
        let is_lazy = prefer.is_some_and(|id| self.draft.grammar[id].kind == PreferKind::Lazy);
        if is_lazy { [None, prefer] } else { [prefer, None] }
    }

    /// Ends the symbols with a marker that gives this type, or that builds nothing if there is none.
    fn built(&mut self, mut lowered: Lowered, build: Build, ty: Option<TypeId>) -> Lowered {
        self.draft.close(&mut lowered, if ty.is_some() { build } else { Build::Nothing }, ty, None);
        lowered
    }

    /// The element as one call of a helper.
    fn whole(&mut self, element: &Use) -> Lowered {
        let key = Helper::Whole(element.term);
        let is_used = self.used.is_used(key, self.owner);
        let (term, ty) = (&self.terms[element.term], element.ty.filter(|_| is_used));
        let suffix = match term {
            Term::Group(_) => "",
            Term::Optional(..) => "_opt",
            _ => "_item",
        };
        let (rule, is_new) = self.helper(key, element, self.stem(element) + suffix);
        if is_new {
            self.draft.grammar.rules[rule.index()].productions = match *term {
                Term::Group(_) => element
                    .inner
                    .iter()
                    .map(|it| self.group_alternative(it, element, ty))
                    .collect_vec(),
                Term::Optional(_, prefer) => {
                    let item = &element.operands()[0];
                    let present = self.element(item, is_used);
                    let (present, absent) = (
                        self.built(present, Build::Some, ty),
                        self.built(Lowered::default(), Build::None, ty),
                    );
                    let [to_go_on, to_stop] = self.preferred(prefer);
                    vec![
                        production(present.symbols, &item.written, to_go_on, element),
                        production(absent.symbols, "()", to_stop, element),
                    ]
                }
                _ => {
                    let inner = self.element(element, is_used);
                    let passed = Build::Pass((0..inner.slots.len()).collect_vec());
                    vec![production(
                        self.built(inner, passed, ty).symbols,
                        &element.written,
                        None,
                        element,
                    )]
                }
            };
        }
        Lowered::new(vec![Symbol::Rule(rule)], vec![ty])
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
        if ty.is_some() && yields_nothing && sequence.recipe.is_none() {
            let error = Diagnostic::error(
                alternative.location,
                "the alternatives of this group yield different types",
            )
            .here("this yields `()`")
            .also(group.inner[0].location, "this yields a value");
            self.draft.diagnostics.push(error.help("write `x?` for what is optional, or `text<(…)>` for the text that the group matches"));
        }
        if let Some(&Symbol::Marker(marker, _)) = production.symbols.last() {
            self.draft.grammar.group_markers.entry(marker).or_insert(alternative.location);
        }
        production
    }

    fn repetition(&mut self, element: &Use, list: List, count: Count) -> Lowered {
        let key = Helper::Loop(list);
        let is_used = self.used.is_used(key, self.owner);
        let (item, ty) = (&element.operands()[0], element.ty.filter(|_| is_used));
        // The item stands in two places, so it is one symbol: nesting must not double the grammar.
        let one_item = match self.terms.unlabelled(item.term) {
            Term::Repeat { .. } | Term::Capture(..) => self.whole(item),
            _ => self.element(item, is_used),
        };
        let stem = self.stem(item);
        let push = |builder: &mut Self, separator: &Lowered, rest: Option<RuleId>| {
            let mut lowered = Lowered::new(Vec::new(), vec![ty]);
            lowered.append(separator);
            lowered.append(&one_item);
            // `()` has no slot, and a list of it still grows by one.
            if one_item.slots.is_empty() {
                let unit = builder.built(Lowered::default(), Build::Nothing, None);
                lowered.append(&unit);
            }
            let mut symbols = builder.built(lowered, Build::Push, ty).symbols;
            symbols.push_all(rest.map(Symbol::Rule));
            symbols
        };
        let [to_go_on, to_stop] = self.preferred(list.prefer);
        let or_end = |symbols, written: &str| {
            vec![
                production(symbols, written, to_go_on, element),
                production(Vec::new(), "()", to_stop, element),
            ]
        };
        if let Some(most) = count.most {
            let mut rest = None;
            for more in 1..=most - count.least {
                let name = format!("{stem}_up_to_{more}");
                let (rule, is_new) = self.helper(Helper::UpTo(list, more), element, name);
                if is_new {
                    self.draft.grammar.rules[rule.index()].productions =
                        or_end(push(self, &Lowered::default(), rest), &item.written);
                }
                rest = Some(rule);
            }
            let mut lowered = self.built(Lowered::default(), Build::NewList, ty);
            lowered.symbols.push_all(push(self, &Lowered::default(), None).repeat(count.least));
            lowered.symbols.push_all(rest.map(Symbol::Rule));
            return lowered;
        }
        let (rest, is_new) = self.helper(
            key,
            element,
            format!("{stem}_{}", if list.separator.is_some() { "tail" } else { "list" }),
        );
        if is_new {
            let separator = element.operands().get(1);
            let between =
                separator.map(|it| self.element(it, false).under(Tag::KEEP)).unwrap_or_default();
            let round = [&between.symbols[..], &one_item.symbols].concat();
            self.draft.repetitions.push(Repetition {
                round,
                item: item.written.clone(),
                location: element.location,
            });
            let written = separator
                .map_or(item.written.clone(), |it| format!("{} {}", it.written, item.written));
            self.draft.grammar.rules[rest.index()].productions =
                or_end(push(self, &between, Some(rest)), &written);
        }
        let mut lowered = self.built(Lowered::default(), Build::NewList, ty);
        if count.least > 0 {
            lowered.symbols.push_all(push(self, &Lowered::default(), None).repeat(count.least));
            lowered.symbols.push(Symbol::Rule(rest));
        } else if list.separator.is_some() {
            let (opening, is_new) =
                self.helper(Helper::Opening(list), element, format!("{stem}_list"));
            if is_new {
                self.draft.grammar.rules[opening.index()].productions =
                    or_end(push(self, &Lowered::default(), Some(rest)), &item.written);
            }
            lowered.symbols.push(Symbol::Rule(opening));
        } else {
            lowered.symbols.push(Symbol::Rule(rest));
        }
        lowered
    }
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
        helps: Vec::new(),
        written: written.to_owned(),
        location: element.location,
    }
}

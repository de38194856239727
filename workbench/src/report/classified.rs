//! A grammar with its class, and its sets and tables for the k that a page shows.
//!
//! That k is the one asked for. Otherwise it is the least for which the grammar is LL(k), or 1 if there
//! is none. The class comes from the same search as that of `foresee classify`.

use super::html;
use super::table::Analysis;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::show;
use crate::textbook::classify::Classes;
use crate::textbook::contexts::Contexts;
use crate::textbook::grammar::{Grammar, Production, Symbol, rules_in};
use crate::textbook::properties;
use crate::textbook::sets::Words;

#[derive(Clone, Copy)]
pub enum Class {
    /// The least k for which the grammar is LL(k), and the least for strong LL(k) if one was found.
    Ll {
        k: usize,
        strong: Option<usize>,
    },
    NotUpTo(usize),
    Never,
}

impl Class {
    /// `None` if the search is too much work.
    pub fn of(grammar: &Grammar, wanted: Option<usize>, budget: &Budget) -> Option<Self> {
        if !properties::left_recursive(&properties::trimmed(grammar)).is_empty() {
            return Some(Self::Never);
        }
        let highest = wanted.unwrap_or(0).max(Classes::DEFAULT_HIGHEST);
        let classes = Classes::new(grammar, highest, &budget.renewed()).ok()?;
        Some(match classes.least_ll() {
            Some(k) => Self::Ll { k, strong: classes.least_strong() },
            None if classes.fails_for_every_k() => Self::Never,
            None => Self::NotUpTo(highest),
        })
    }

    pub fn least_k(self) -> Option<usize> {
        if let Self::Ll { k, .. } = self { Some(k) } else { None }
    }

    pub fn tag(self) -> String {
        let (class, but) = self.words();
        html::tag("", &format!("as written: {class}{but}"))
    }

    /// `LL(2)` and `, but not strong`, so that words can stand between them.
    pub fn words(self) -> (String, &'static str) {
        match self {
            Self::Ll { k, strong } => {
                (format!("LL({k})"), if strong == Some(k) { "" } else { ", but not strong" })
            }
            Self::NotUpTo(k) => (format!("not LL(k) for any k up to {k}"), ""),
            Self::Never => ("not LL(k) for any k".to_owned(), ""),
        }
    }
}

pub struct Classified {
    pub class: Option<Class>,
    /// With the strong LL(k) table.
    pub strong: Analysis,
    /// Where that table has conflicts, though the grammar is LL(k).
    pub by_context: Option<ByContext>,
    /// The k that was asked for, if its sets are too large.
    missed: Option<usize>,
}

pub struct ByContext {
    /// Of the grammar that has a copy of each rule for each context.
    pub copies: Analysis,
    origins: Vec<(usize, Words)>,
}

impl Classified {
    /// Each part that a page can leave out, such as the tables by context, gets a fresh budget as large as
    /// `optional`.
    pub fn new(
        grammar: &Grammar,
        class: Option<Class>,
        wanted: Option<usize>,
        budget: &Budget,
        optional: &Budget,
    ) -> Outcome<Self> {
        let least = class.and_then(Class::least_k);
        let k = wanted.or(least).unwrap_or(1);
        let strong = Analysis::or_for_one_token(grammar, k, budget, optional)?;
        let needs_contexts = least.is_some_and(|it| it <= strong.k) && strong.conflict_count() > 0;
        let by_context = needs_contexts.then(|| ByContext::new(&strong, &optional.renewed()).ok());
        let missed = (strong.k != k).then_some(k);
        Ok(Self { class, strong, by_context: by_context.flatten(), missed })
    }

    /// The table that can drive a parser, if one has no conflict.
    pub fn deciding(&self) -> Option<&Analysis> {
        let analysis = self.by_context.as_ref().map_or(&self.strong, |it| &it.copies);
        (analysis.conflict_count() == 0).then_some(analysis)
    }

    /// The rule that a row of [`Classified::deciding`] belongs to.
    pub fn rule_of(&self, row: usize) -> usize {
        self.by_context.as_ref().and_then(|it| it.origins.get(row)).map_or(row, |origin| origin.0)
    }

    /// A paragraph that says so, if k is less than it should be.
    pub fn shortfall(&self) -> String {
        let told =
            |k| format!("<p>The sets for k = {k} are too large to show, so k is 1 here.</p>");
        self.missed.map(told).unwrap_or_default()
    }

    /// The tables and their conflicts. `outcome` tells what became of a rule that has one.
    pub fn tables(&self, outcome: impl Fn(usize) -> String, budget: &Budget) -> Outcome<String> {
        let strong = &self.strong;
        let conflicts = match self.by_context {
            Some(_) => {
                strong.conflicts_html(|_| "The tables by context settle it.".to_owned(), budget)
            }
            None => strong.conflicts_html(outcome, budget),
        };
        let by_context = self.by_context.as_ref().map(|it| it.html(&strong.grammar, budget));
        Ok(format!(
            "{}<p>{}</p>{}<div class=\"conflicts\">{}</div>{}",
            self.shortfall(),
            self.summary(),
            strong.table_html("clash", false, budget)?,
            conflicts?,
            by_context.transpose()?.unwrap_or_default(),
        ))
    }

    fn summary(&self) -> String {
        let (k, count) = (self.strong.k, self.strong.conflict_count());
        let table = if k == 1 { "LL(1) table".to_owned() } else { format!("strong LL({k}) table") };
        if count == 0 {
            return format!(
                "No cell of the {table} holds two alternatives, so the grammar is LL({k})."
            );
        }
        let reason = match self.class {
            Some(Class::Ll { strong: Some(least), .. }) if least <= k => {
                format!("No sentence meets them, so the grammar is LL({k}) all the same.")
            }
            Some(Class::Ll { k: least, .. }) if least <= k => format!(
                "The grammar is LL({k}) all the same: the rest of the stack tells the alternatives apart."
            ),
            Some(Class::Ll { k: least, .. }) => {
                format!("The grammar needs {least} tokens of lookahead.")
            }
            Some(class) => format!("The grammar is {}.", class.words().0),
            None => "The lookahead alone cannot choose there.".to_owned(),
        };
        format!("The {table} has {}, in red. {reason}", show::count(count, "conflicting cell"))
    }
}

impl ByContext {
    fn new(strong: &Analysis, budget: &Budget) -> Outcome<Self> {
        let Contexts { grammar, origins, .. } =
            Contexts::new(&strong.grammar, &strong.sets, budget)?;
        Ok(Self { copies: Analysis::new(&grammar, strong.k, budget)?, origins })
    }

    /// Each T(A, L) as Aho and Ullman print it, and then the parsing table that they make.
    fn html(&self, given: &Grammar, budget: &Budget) -> Outcome<String> {
        let Analysis { grammar, k, table, .. } = &self.copies;
        let name = |copy| html::symbol(grammar, Symbol::of_rule(copy));
        let mut tables = String::new();
        for (copy, (rule, context)) in self.origins.iter().enumerate() {
            let mut rows = String::new();
            for (lookahead, alternatives) in &table.rows[copy] {
                let alternative = alternatives[0];
                let inner = rules_in(grammar.body(Production { rule: copy, alternative }));
                let inner = inner.map(|it| {
                    format!("{} {{{}}}", name(it), html::set(given, &self.origins[it].1))
                });
                let row = format!(
                    "<tr><td>{}<td>{}<td>{}",
                    html::word(given, lookahead),
                    html::production(given, Production { rule: *rule, alternative }),
                    inner.collect::<Vec<_>>().join("; "),
                );
                budget.store(row.len())?;
                rows += &row;
            }
            tables += &format!(
                "<article class=\"context\"><h4>{} = T({}, {{{}}})</h4><table class=\"sets\"><thead>\
                 <tr><th>lookahead<th>production<th>contexts of its rules<tbody>{rows}</table></article>\n",
                name(copy),
                html::symbol(given, Symbol::of_rule(*rule)),
                html::set(given, context),
            );
        }
        Ok(format!(
            "<h3>The tables by context</h3><p>T(A, L) is the table of rule A where the lookaheads in L can follow it.</p>\
             <div class=\"conflicts\">{tables}</div>\
             <h3>The LL({k}) table</h3><p>It has a row for each of those tables, and no conflict.</p>{}",
            self.copies.table_html("clash", false, budget)?
        ))
    }
}

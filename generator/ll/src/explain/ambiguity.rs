//! A counterexample in; an error out, which shows its two parse trees and the fix that fits them.

use super::fixes::{self, Preferring, SettingFixes};
use super::marks::Mark;
use super::trees::Tree;
use super::{operators, words};
use crate::analysis::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::lower::{Grammar, RuleId, TokenId};
use crate::settle::{self, Counterexample, Plan, Trial};
use crate::sorted::SortedSet;
use crate::syntax;

pub struct Ambiguity<'a> {
    grammar: &'a Grammar,
    counterexample: &'a Counterexample,
    trees: [Tree; 2],
    marks: Vec<Mark<'a>>,
    /// The written alternatives of the nodes that only one of the trees has.
    differing: SortedSet<(RuleId, usize)>,
}

impl<'a> Ambiguity<'a> {
    pub fn new(grammar: &'a Grammar, counterexample: &'a Counterexample) -> Self {
        let [one, other] = &counterexample.sides;
        let trees = [Tree::new(grammar, &one.derivation), Tree::new(grammar, &other.derivation)];
        let marks = Mark::each(
            grammar,
            &[(&one.rival, Some(&one.derivation)), (&other.rival, Some(&other.derivation))],
        );
        let own = trees[0].own_nodes(&trees[1]).chain(trees[1].own_nodes(&trees[0]));
        let differing = own.map(|node| (node.rule, node.alternative)).collect();
        Self { grammar, counterexample, trees, marks, differing }
    }

    /// How much the trees disagree about: in tokens, then in alternatives.
    pub fn extent(&self) -> (usize, usize) {
        let [one, other] = &self.trees;
        (
            one.own_nodes(other).map(|node| node.tokens.len()).max().unwrap_or(0),
            self.differing.len(),
        )
    }

    /// Whether it says what `cause` has said, or, `loosely`, has all of that in it.
    pub fn repeats(&self, cause: &Self, loosely: bool) -> bool {
        let is_marked = |mark: &Mark| cause.marks.iter().any(|other| other.origin == mark.origin);
        self.marks.iter().all(is_marked)
            || (loosely && cause.differing.iter().all(|it| self.differing.contains(it)))
    }

    /// `trials` is for trying the help out.
    pub fn explain(&self, source: &syntax::Grammar, plan: &Plan, trials: &Budget) -> Diagnostic {
        let (marks, next) = (&self.marks, self.next());
        let message =
            format!("`{}` is ambiguous: this input has two parse trees", marks[0].written.rule);
        let label = |at: usize| {
            let (tree, subject) = (at + 1, marks[at].subject());
            let text = match (marks[at].ends, marks[1 - at].ends) {
                (true, false) => format!("in tree {tree}, {subject} ends before {next}"),
                (false, true) => format!("in tree {tree}, {subject} takes {next}"),
                _ => format!("tree {tree} takes {subject}"),
            };
            (marks[at].written.location, text)
        };
        let error = Diagnostic::error(marks[0].written.location, message);
        let error = self.show(words::labelled(error, [label(0), label(1)]));
        let error = words::note_predicates(error, self.counterexample.derivations());
        match operators::help(self.grammar, &self.trees) {
            Some(help) => error.help(help),
            None => self.choose(error, source, plan, trials),
        }
        .fix_by_adding(source, "#![ordered]")
    }

    /// Adds the input and both trees.
    pub fn show(&self, diagnostic: Diagnostic) -> Diagnostic {
        let [one, other] = Tree::outlines(self.grammar, &self.trees);
        #[cfg(feature = "files")]
        let diagnostic = Diagnostic {
            trees: self.trees.iter().map(|it| it.drawing(self.grammar)).collect(),
            ..diagnostic
        };
        diagnostic
            .footer(
                "input",
                words::input(self.grammar, &self.counterexample.sides[0].derivation, 0),
            )
            .footer("tree 1", one)
            .footer("tree 2", other)
    }

    /// The token after the decision.
    fn next(&self) -> &str {
        let example = &self.counterexample.sides[0].derivation;
        &self.grammar[example.tokens().get(example.decision_at).copied().unwrap_or(TokenId::EOF)]
            .display
    }

    /// Adds the help for choosing one of the trees. It names only a `#[prefer]` that would work.
    fn choose(
        &self,
        mut error: Diagnostic,
        source: &syntax::Grammar,
        plan: &Plan,
        trials: &Budget,
    ) -> Diagnostic {
        let is_dangling = self.marks[0].ends != self.marks[1].ends;
        let order = if is_dangling && self.marks[0].ends { [1, 0] } else { [0, 1] };
        let (mut helps, mut trials_made) = (Vec::new(), Vec::new());
        for at in order {
            let Mark { origin, written, ends } = &self.marks[at];
            let Some(Preferring { edits, edited }) =
                fixes::preferring(source, self.grammar, *origin)
            else {
                continue;
            };
            let is_taker = is_dangling && !ends;
            let trial = settle::try_preferring(&edited, plan, trials);
            trials_made.push(trial);
            if trial != Trial::Settles && !(trial == Trial::Unknown && is_taker) {
                continue;
            }
            let each = if edits.len() > 1 { "each " } else { "" };
            let mut advice = format!("put {}before {each}{}", edits[0].text, written.phrase);
            if written.rule != self.marks[0].written.rule {
                advice += &format!(" of `{}`", written.rule);
            }
            helps.push(if is_taker {
                format!("to give {} to the nearest `{}`, {advice}", self.next(), written.rule)
            } else {
                format!("to choose tree {}, {advice}", at + 1)
            });
            error = error.fix(format!("Prefer {} of `{}`", written.phrase, written.rule), edits);
            if is_taker {
                break;
            }
        }
        if !helps.is_empty() {
            return error.help(helps.join("; "));
        }
        error = error.help(if trials_made.contains(&Trial::Unknown) {
            "change one of the two so that they match different input; if each also has input of its own, #[prefer] can choose between them"
        } else if trials_made.contains(&Trial::Shadows) {
            "whichever should win, the other could never be chosen: remove one, make them match different input, or let a #[when] choose"
        } else {
            "change one of the two so that they match different input"
        });
        if fixes::has_settings(source) {
            error = error
                .help("or add #![ordered], which takes the parse with the earlier alternative");
        }
        error
    }
}

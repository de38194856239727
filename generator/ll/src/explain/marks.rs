//! The place to mark for an alternative in a conflict: the one that its example really uses.

use super::trees::{Node, Tree};
use super::words::{self, Written};
use crate::analysis::productions::{Origin, called, reads};
use crate::collect::{CollectVec, PushAll};
use crate::decide::examples::Derivation;
use crate::lower::{Grammar, RuleId, Symbol};
use crate::settle::WrittenAlternative;
use crate::sorted;

pub struct Mark<'g> {
    pub origin: Origin,
    pub written: Written<'g>,
    /// Whether it ends at the decision, and leaves the next token to what follows.
    pub ends: bool,
}

impl<'g> Mark<'g> {
    /// One for each of the rivals, where they part.
    pub fn each(
        grammar: &'g Grammar,
        rivals: &[(&WrittenAlternative, Option<&Derivation>)],
    ) -> Vec<Self> {
        let tree = |example| Tree::new(grammar, example);
        let trees = rivals.iter().map(|(_, example)| example.map(tree)).collect_vec();
        let mut readings = Vec::new();
        for (&(rival, example), tree) in rivals.iter().zip(&trees) {
            let at = example.map_or(0, |example| example.decision_at);
            let mut open = tree.iter().concat_map(|tree| tree.open_at(at)).collect_vec();
            sorted::sort_by_key(&mut open, |node| (node.tokens.start == at) != rival.is_at_start);
            readings.push(Reading { grammar, rival, at, open });
        }
        let paths = readings.iter().map(Reading::path).collect_vec();
        let mark = |(reading, path): (&Reading<'g, '_>, &Vec<Origin>)| {
            let is_own = |origin: &&Origin| !paths.iter().all(|other| other.contains(origin));
            reading.mark(*path.iter().find(is_own).unwrap_or(&path[path.len() - 1]))
        };
        readings.iter().zip(&paths).map(mark).collect_vec()
    }

    /// How a label beside the mark names it.
    pub fn subject(&self) -> &str {
        if self.written.is_alternative { "this" } else { &self.written.phrase }
    }

    /// What it does at the `•`.
    pub fn verb(&self) -> &'static str {
        if self.ends { "ends at" } else { "is taken at" }
    }
}

/// A rival, and the nodes of its example that are open at the decision, the likeliest first.
struct Reading<'g, 'a> {
    grammar: &'g Grammar,
    rival: &'a WrittenAlternative,
    at: usize,
    open: Vec<&'a Node>,
}

impl<'g> Reading<'g, '_> {
    fn has_node(&self, origin: Origin) -> bool {
        matches!(origin, Origin::Production(rule, _) if self.grammar[rule].node.is_some())
    }

    fn position(&self, origin: Origin) -> Option<usize> {
        self.open.iter().position(|node| Origin::Production(node.rule, node.alternative) == origin)
    }

    /// The path that the example bears out, and never an empty one.
    fn path(&self) -> Vec<Origin> {
        let is_borne_out =
            |&origin: &Origin| !self.has_node(origin) || self.position(origin).is_some();
        let own = &self.rival.paths[0];
        let has_nodes = |path: &[Origin]| path.iter().any(|&origin| self.has_node(origin));
        let paths = self.rival.paths.iter().filter(|path| has_nodes(path) == has_nodes(own));
        let rank = |path: &&Vec<Origin>| path.iter().find_map(|&origin| self.position(origin));
        if let Some(path) = paths.filter(|path| path.iter().all(is_borne_out)).min_by_key(rank) {
            return path.clone();
        }
        // Equal helpers are shared, and keep the origins of the first.
        let kept = own.iter().copied().filter(is_borne_out).collect_vec();
        let nearest =
            self.open.iter().find(|node| node.rule == own[0].rule()).or(self.open.first());
        match nearest {
            _ if !kept.is_empty() => kept,
            Some(node) => vec![Origin::Production(node.rule, node.alternative)],
            None => own.clone(),
        }
    }

    fn mark(&self, origin: Origin) -> Mark<'g> {
        let (grammar, mut written) = (self.grammar, words::written(self.grammar, origin));
        let Origin::Production(rule, index) = origin else {
            return Mark { origin, written, ends: true };
        };
        if self.has_node(origin) {
            let ends = self.position(origin).is_some_and(|it| self.open[it].tokens.end == self.at);
            return Mark { origin, written, ends };
        }
        // No node tells which of a group's alternatives, factored together, the example takes.
        if self.rival.paths.iter().flattened().any(|it| it.rule() == rule && *it != origin) {
            (written.location, written.phrase) =
                (grammar[rule].location, format!("`{}`", grammar[rule].written));
        }
        // The helper has the place of its first use, and the example may be of another.
        let symbols = |rule: RuleId, index: usize| &grammar[rule].productions[index].symbols[..];
        let users =
            self.open.iter().filter(|it| uses(grammar, symbols(it.rule, it.alternative), rule));
        let user = users.min_by_key(|node| {
            let first = symbols(node.rule, node.alternative).iter().copied().find(|&it| reads(it));
            node.tokens.start == self.at && !uses(grammar, first.as_slice(), rule)
        });
        if let Some(&&Node { rule: user, alternative, .. }) = user
            && (grammar[user].owner != grammar[rule].owner
                || (0..alternative).any(|earlier| uses(grammar, symbols(user, earlier), rule)))
        {
            written.rule = &grammar[grammar[user].owner].name;
            written.location = grammar[user].productions[alternative].location;
        }
        Mark { origin, written, ends: !symbols(rule, index).iter().any(|&symbol| reads(symbol)) }
    }
}

/// Whether the symbols call the helper, perhaps through other helpers.
fn uses(grammar: &Grammar, symbols: &[Symbol], helper: RuleId) -> bool {
    let mut found = symbols.iter().copied().filter_map(called).collect_vec();
    let mut visited = 0;
    while let Some(rule) = found.get(visited).map(|&rule| &grammar[rule]) {
        visited += 1;
        let inner = rule
            .productions
            .iter()
            .filter(|_| rule.node.is_none())
            .concat_map(|each| &each.symbols);
        for callee in inner.copied().filter_map(called) {
            found.push_all(Some(callee).filter(|callee| !found.contains(callee)));
        }
    }
    found.iter().any(|&rule| grammar[rule].identity == grammar[helper].identity)
}

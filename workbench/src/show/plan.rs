//! What the generator did to each written rule, in words.

use foresee_generator::decide::Decision;
use foresee_generator::explain;
use foresee_generator::lower::Grammar;
use foresee_generator::rewrite::{Parser, RewriteKind, Rule};

const BY_DFA: &str = "a lookahead DFA makes a decision, with no search";

/// For each written rule: its rewrites, then its lookahead if that is more than one token, then its searches.
pub fn remarks(grammar: &Grammar, parser: &Parser) -> Vec<Vec<String>> {
    let mut remarks = vec![Vec::new(); grammar.nodes.len()];
    let mut opened = vec![Vec::new(); grammar.nodes.len()];
    for rewrite in &parser.rewrites {
        let remark = match rewrite.kind {
            RewriteKind::Operators => "operators become one precedence-climbing loop",
            RewriteKind::LeftRecursion => "left recursion becomes a loop",
            RewriteKind::Factored => "shared prefixes are factored out",
            RewriteKind::SplitByContext => "copied for each context that needs its own lookahead",
            RewriteKind::Preferred => "#[prefer] settles a conflict",
            RewriteKind::Opened(other) => {
                opened[rewrite.rule.index()].push(format!("`{}`", grammar[other].name));
                continue;
            }
        };
        remarks[rewrite.rule.index()].push(remark.to_owned());
    }
    let mut searched = vec![Vec::new(); grammar.nodes.len()];
    for (rule, input) in searches(grammar, parser) {
        let remark = match (input, &rule.decision) {
            (Some(input), _) => format!("a decision is searched, as in: {input}"),
            (None, Decision::Ahead(..)) => "a `&x` or `!x` is searched".to_owned(),
            (None, _) => "a decision is searched".to_owned(),
        };
        let known = &mut searched[rule.owner.index()];
        known.extend(Some(remark).filter(|remark| !known.contains(remark)));
    }
    for rule in parser.rules.iter().filter(|rule| rule.decision.searches() && !rule.is_searched()) {
        let (known, remark) = (&mut searched[rule.owner.index()], BY_DFA.to_owned());
        known.extend(Some(remark).filter(|remark| !known.contains(remark)));
    }
    let mut lookaheads = vec![1; grammar.nodes.len()];
    for rule in parser.rules.iter().filter(|rule| !rule.decision.searches()) {
        let most = &mut lookaheads[rule.owner.index()];
        *most = rule.decision.lookahead().max(*most);
    }
    for ((remarks, opened), lookahead) in remarks.iter_mut().zip(opened).zip(lookaheads) {
        if !opened.is_empty() {
            remarks.push(format!("opens {} to reach a shared prefix", opened.join(", ")));
        }
        remarks.extend(
            (lookahead > 1).then(|| format!("a decision needs {lookahead} tokens of lookahead")),
        );
    }
    remarks.iter_mut().zip(searched).for_each(|(remarks, searched)| remarks.extend(searched));
    remarks
}

/// The rules whose decisions search, each with an input on which it does.
pub fn searches<'p>(grammar: &Grammar, parser: &'p Parser) -> Vec<(&'p Rule, Option<String>)> {
    let rules = parser.rules.iter().filter(|rule| rule.is_searched());
    rules.map(|rule| (rule, explain::searched_input(grammar, rule))).collect()
}

/// `LL(2) after rewriting`, or `taken, with 2 searched decisions`.
pub fn verdict(parser: &Parser) -> String {
    match parser.rules.iter().filter(|rule| rule.is_searched()).count() {
        0 if parser.searches() => {
            return "LL(*): a lookahead DFA makes each long decision".to_owned();
        }
        0 => {}
        1 => return "taken, with 1 searched decision".to_owned(),
        count => return format!("taken, with {count} searched decisions"),
    }
    let how = if parser.rewrites.is_empty() { "as written" } else { "after rewriting" };
    format!("LL({}) {how}", parser.lookahead)
}

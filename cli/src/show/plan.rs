//! What the generator did to each written rule, in words.

use foresee_generator::lower::Grammar;
use foresee_generator::rewrite::{Parser, RewriteKind};

/// For each written rule: its rewrites, then its lookahead if that is more than one token.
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
    let mut lookaheads = vec![1; grammar.nodes.len()];
    for rule in &parser.rules {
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
    remarks
}

/// `LL(2) after rewriting`.
pub fn verdict(parser: &Parser) -> String {
    let how = if parser.rewrites.is_empty() { "as written" } else { "after rewriting" };
    format!("LL({}) {how}", parser.lookahead)
}

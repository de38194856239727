//! The names in the module of views. What the user named comes first, and the rest gives way.

use crate::collect::CollectVec;
use crate::lower::{Children, Grammar, KindId, TokenId, Unique, member_name};
use crate::tokens::ident;
use proc_macro2::Ident;

pub struct Names {
    /// By kind.
    views: Vec<Ident>,
    /// By kind: for an enum, the view of its alternatives that have no variant of their own.
    others: Vec<Ident>,
    pub node: Ident,
    pub token: Ident,
    pub element: Ident,
    pub visit: Ident,
    /// The runtime's module that finds children.
    pub find: Ident,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let mut taken = Unique::default();
        taken.reserve("TokenKind");
        taken.reserve("RuleKind");
        let mut take = |name: &str| ident(&taken.take(name));
        let views = grammar.kinds.iter().map(|kind| take(&kind.variant)).collect_vec();
        let others =
            grammar.kinds.iter().map(|kind| take(&format!("{}Other", kind.variant))).collect_vec();
        let (node, token, element) =
            (take("SyntaxNode"), take("SyntaxToken"), take("SyntaxElement"));
        Self { views, others, node, token, element, visit: take("Visit"), find: take("find") }
    }

    pub fn view(&self, kind: KindId) -> &Ident {
        &self.views[kind.index()]
    }

    pub fn other(&self, kind: KindId) -> &Ident {
        &self.others[kind.index()]
    }
}

/// What a method is named after. They choose their names in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Label,
    Rule,
    Token,
}

/// Also gives the name as the grammar writes it.
pub fn source<'g>(grammar: &'g Grammar, children: &Children) -> (Source, &'g str) {
    let number = children.tag.number();
    // Labels were numbered after the tokens, before the lexer added its ties.
    match number.checked_sub(grammar.first_tie().map_or(grammar.tokens.len(), TokenId::index)) {
        Some(label) => (Source::Label, &grammar.labels[label]),
        None if number > 0 => (Source::Token, &grammar.tokens[number].written),
        None => (Source::Rule, &grammar[children.kinds[0]].name),
    }
}

/// One for each of the children.
pub fn methods(grammar: &Grammar, all: &[Children]) -> Vec<Ident> {
    let (mut taken, mut names) = (Unique::default(), vec![String::new(); all.len()]);
    for turn in [Source::Label, Source::Rule, Source::Token] {
        for (name, children) in names.iter_mut().zip(all) {
            let (source, written) = source(grammar, children);
            if source != turn {
                continue;
            }
            let mut stem = member_name(written);
            if taken.has(&stem) && turn != Source::Label {
                stem = stem.trim_end_matches('_').to_owned()
                    + if turn == Source::Rule { "_node" } else { "_token" };
            }
            *name = taken.take(&stem);
        }
    }
    names.iter().map(|name| ident(name)).collect_vec()
}

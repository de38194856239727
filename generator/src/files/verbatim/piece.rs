//! One stretch of the user's Rust, as tokens and as text.

use crate::syntax::spelling;
use proc_macro2::{Group, TokenStream, TokenTree};
use std::ops::Range;
use syn::parse::Parser;

#[derive(Clone)]
pub struct Piece {
    /// For a body that holds only comments, its braces.
    pub tokens: Vec<TokenTree>,
    pub text: String,
    /// The offset and the line at which the text starts.
    offset: usize,
    pub line: usize,
    /// The formatter drops the braces around one expression, so statements have to look like one.
    pub is_statements: bool,
    pub is_empty: bool,
    /// Labels that have another name where the piece is spliced in, in the order of the text.
    renamed: Vec<(Range<usize>, String)>,
}

impl Piece {
    pub fn of_body(body: &Group) -> Option<Self> {
        let (span, mut tokens) = (body.span(), Vec::from_iter(body.stream()));
        let whole = span.source_text()?;
        let inside = whole.get(1..whole.len().checked_sub(1)?)?;
        let (text, is_empty) = (inside.trim(), tokens.is_empty());
        let blanks = &inside[..inside.len() - inside.trim_start().len()];
        let statements = syn::Block::parse_within.parse2(body.stream()).unwrap_or_default();
        let is_statements = !matches!(
            statements[..],
            [syn::Stmt::Expr(_, None) | syn::Stmt::Macro(syn::StmtMacro { semi_token: None, .. })]
        );
        tokens.extend(is_empty.then(|| body.clone().into()));
        let offset = span.byte_range().start + 1 + blanks.len();
        let line = span.start().line + blanks.matches('\n').count();
        (!text.is_empty()).then(|| Self {
            tokens,
            text: text.to_owned(),
            offset,
            line,
            is_statements,
            is_empty,
            renamed: Vec::new(),
        })
    }

    pub fn of_tokens(tokens: Vec<TokenTree>) -> Option<Self> {
        let span = tokens.first()?.span().join(tokens.last()?.span())?;
        let (text, offset, line) =
            (span.source_text()?, span.byte_range().start, span.start().line);
        // A path that was taken out of a `use` is no stretch of the text.
        let spelt = spelling(&tokens.iter().cloned().collect());
        let is_whole = text.parse().is_ok_and(|all| spelling(&all) == spelt);
        is_whole.then_some(Self {
            tokens,
            text,
            offset,
            line,
            is_statements: false,
            is_empty: false,
            renamed: Vec::new(),
        })
    }

    /// What stands between `use` and `;`.
    pub fn of_use(item: &TokenStream) -> Option<Self> {
        let is_keyword = |it: &TokenTree| matches!(it, TokenTree::Ident(word) if word == "use");
        let mut tree: Vec<_> =
            item.clone().into_iter().skip_while(|it| !is_keyword(it)).skip(1).collect();
        tree.pop();
        Self::of_tokens(tree)
    }

    /// The piece as the code has it, if the code starts with it.
    pub fn at_start_of(&self, code: &[TokenTree]) -> Option<Self> {
        let mut renamed = Vec::new();
        self.compare(&self.tokens, code.get(..self.tokens.len())?, &mut renamed)
            .then(|| Self { renamed, ..self.clone() })
    }

    fn compare(
        &self,
        own: &[TokenTree],
        code: &[TokenTree],
        renamed: &mut Vec<(Range<usize>, String)>,
    ) -> bool {
        let is_same = |(own, other): (&TokenTree, &TokenTree)| {
            let (one, two) = (own.span(), other.span());
            one.join(two).is_some()
                && one.byte_range() == two.byte_range()
                && match (own, other) {
                    (TokenTree::Group(own), TokenTree::Group(other)) => {
                        let [own, other] = [own, other].map(|it| Vec::from_iter(it.stream()));
                        self.compare(&own, &other, renamed)
                    }
                    (TokenTree::Ident(old), TokenTree::Ident(new)) => {
                        renamed.extend((old != new).then(|| (self.place(own), new.to_string())));
                        true
                    }
                    _ => own.to_string() == other.to_string(),
                }
        };
        own.len() == code.len() && own.iter().zip(code).all(is_same)
    }

    fn place(&self, token: &TokenTree) -> Range<usize> {
        let Range { start, end } = token.span().byte_range();
        start.saturating_sub(self.offset)..end.saturating_sub(self.offset)
    }

    /// These bytes of the text, with the new names.
    pub fn slice(&self, range: Range<usize>) -> String {
        let (mut text, mut at) = (String::new(), range.start);
        for (place, name) in self.renamed.iter().filter(|it| range.contains(&it.0.start)) {
            text.extend([&self.text[at..place.start], name]);
            at = place.end;
        }
        text + &self.text[at..range.end]
    }

    /// The place in the text of each token, however deep, and whether it is a literal.
    pub fn places(&self) -> Vec<(Range<usize>, bool)> {
        let (mut places, mut open) = (Vec::new(), self.tokens.clone());
        while let Some(token) = open.pop().filter(|_| !self.is_empty) {
            places.push((self.place(&token), matches!(token, TokenTree::Literal(_))));
            if let TokenTree::Group(group) = token {
                open.extend(group.stream());
            }
        }
        places
    }
}

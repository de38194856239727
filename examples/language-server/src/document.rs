//! An open file, and what the editor can ask about it. The tree is whole even where the text is broken.

use foresee::{LineIndex, OwnedTree, Span};
use gen_lsp_types::{
    CodeAction, CodeActionKind, CompletionItem, CompletionItemKind, Diagnostic,
    DiagnosticRelatedInformation, DiagnosticSeverity, DocumentSymbol, FoldingRange, Location,
    Position, Range, SymbolKind, TextEdit, Uri, WorkspaceEdit,
};
use std::collections::BTreeMap;
use views::{Function, Let, SyntaxNode};

foresee::grammar! {
    #![views(views)]
    import "../interpreter/tiny.foresee";
    #[complete] pub file = item*;
}

pub struct Document {
    uri: Uri,
    tree: OwnedTree<TokenKind, RuleKind>,
    lines: LineIndex,
    errors: Vec<foresee::Diagnostic>,
}

impl Document {
    pub fn new(uri: Uri, text: &str) -> Self {
        let (tree, errors) = parse_file_tree(text);
        let errors = errors.iter().map(foresee::Error::diagnostic).collect();
        Self { uri, tree: tree.into_owned(), lines: LineIndex::new(text), errors }
    }

    fn range(&self, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|offset| self.lines.position(offset));
        Range::new(Position::new(start.0, start.1), Position::new(end.0, end.1))
    }

    fn offset(&self, position: Position) -> usize {
        self.lines.offset(position.line, position.character)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.errors.iter().map(|error| self.diagnostic(error)).collect()
    }

    fn diagnostic(&self, error: &foresee::Diagnostic) -> Diagnostic {
        let related = error.labels.iter().map(|(span, label)| DiagnosticRelatedInformation {
            location: Location::new(self.uri.clone(), self.range(*span)),
            message: label.clone(),
        });
        Diagnostic {
            range: self.range(error.span),
            severity: Some(DiagnosticSeverity::Error),
            message: error.message.clone().into(),
            related_information: Some(related.collect()),
            ..Diagnostic::default()
        }
    }

    /// The quick fix of each error that touches the range.
    pub fn fixes(&self, range: Range) -> Vec<CodeAction> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        let near = self.errors.iter().filter(|it| it.span.start <= end && start <= it.span.end);
        let action = |error: &foresee::Diagnostic| {
            let fix = error.fix.as_ref()?;
            let edit = TextEdit::new(self.range(fix.span), fix.text.clone());
            let changes = Some([(self.uri.clone(), vec![edit])].into());
            Some(CodeAction {
                title: error.help.clone().unwrap_or_else(|| "fix the syntax".to_owned()),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![self.diagnostic(error)]),
                edit: Some(WorkspaceEdit { changes, ..WorkspaceEdit::default() }),
                ..CodeAction::default()
            })
        };
        near.filter_map(action).collect()
    }

    /// The functions with their variables, and the variables outside them.
    pub fn outline(&self) -> Vec<DocumentSymbol> {
        let symbol = |node: SyntaxNode, name: views::SyntaxToken, kind, children| {
            let (whole, selected) = (self.range(node.span()), self.range(name.span()));
            DocumentSymbol::new(
                name.text().into(),
                None,
                kind,
                None,
                None,
                whole,
                selected,
                children,
            )
        };
        let variable = |it: Let| Some(symbol(it.node(), it.name()?, SymbolKind::Variable, None));
        let of_item = |item: SyntaxNode| {
            let variables = item.descendants().filter_map(Let::cast).filter_map(variable).collect();
            let function = item.children().find_map(Function::cast);
            match function.and_then(Function::name) {
                Some(name) => vec![symbol(item, name, SymbolKind::Function, Some(variables))],
                None => variables,
            }
        };
        self.tree.root().children().flat_map(of_item).collect()
    }

    /// Each block that has lines inside it. Its last line stays in sight.
    pub fn folds(&self) -> Vec<FoldingRange> {
        let blocks = self.tree.root().descendants().filter(|node| node.kind() == RuleKind::Block);
        let ranges = blocks.map(|block| self.range(block.span()));
        let fold = |Range { start, end }| FoldingRange {
            start_line: start.line,
            end_line: end.line - 1,
            ..FoldingRange::default()
        };
        ranges.filter(|range| range.start.line + 1 < range.end.line).map(fold).collect()
    }

    /// The keywords that fit, and the names that do: a function where a call can start, and so on.
    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let found = complete_file(self.tree.text(), self.offset(position));
        let literals = found.tokens.iter().filter_map(|token| token.literal());
        let keywords = literals.filter(|text| text.starts_with(char::is_alphabetic));
        let mut all: BTreeMap<_, _> =
            keywords.map(|it| (it, CompletionItemKind::Keyword)).collect();
        if found.rules.contains(&RuleKind::Call) {
            let functions = self.tree.root().descendants().filter_map(Function::cast);
            let names = functions.filter_map(Function::name);
            all.extend(names.map(|name| (name.text(), CompletionItemKind::Function)));
        }
        if found.rules.contains(&RuleKind::Variable) {
            all.extend(
                self.variables(found.span.start).map(|it| (it, CompletionItemKind::Variable)),
            );
        }
        let item = |(label, kind): (&str, _)| CompletionItem {
            label: label.to_owned(),
            kind: Some(kind),
            text_edit: Some(TextEdit::new(self.range(found.span), label.to_owned()).into()),
            ..CompletionItem::default()
        };
        all.into_iter().map(item).collect()
    }

    /// Those that are declared before the offset, in the function around it or else outside all functions.
    fn variables(&self, offset: usize) -> impl Iterator<Item = &str> {
        let function = self.tree.node_at(offset).ancestors().find_map(Function::cast);
        let declarations = self.tree.root().descendants().filter_map(Let::cast).filter(move |it| {
            it.node().span().end <= offset
                && it.node().ancestors().find_map(Function::cast) == function
        });
        let parameters = function.into_iter().flat_map(Function::parameters);
        parameters.chain(declarations.filter_map(Let::name)).map(|name| name.text())
    }
}

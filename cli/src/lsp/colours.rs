//! Semantic tokens: names by what the outline says they are, and the rest by how it looks.

use super::completion::{BUILT_IN, KEYWORDS};
use super::outline::{Kind, Mark, Outline};
use super::reading::scopes;
use foresee_generator::syntax::is_keyword;
use foresee_workbench::load::pieces::{PieceKind, pieces};
use gen_lsp_types::{
    SemanticToken, SemanticTokenModifiers, SemanticTokenTypes as Type, SemanticTokensLegend,
};

const TYPES: [Type; 13] = [
    Type::Function,
    Type::EnumMember,
    Type::Namespace,
    Type::Parameter,
    Type::Variable,
    Type::Type,
    Type::Keyword,
    Type::Macro,
    Type::String,
    Type::Regexp,
    Type::Number,
    Type::Comment,
    Type::Operator,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(String::from).into(),
        token_modifiers: vec![SemanticTokenModifiers::Declaration.into()],
    }
}

/// The index of a type, and the bits of the modifiers.
type Colour = (u8, u8);

/// No two overlap, and none spans lines.
pub fn tokens(outline: &Outline, file: usize) -> Vec<SemanticToken> {
    let text = &outline.files[file].text;
    let colours = of_bytes(outline, file);
    let (mut tokens, mut previous) = (Vec::new(), gen_lsp_types::Position::default());
    for (mut at, line) in text.lines() {
        for run in colours[at..at + line.trim_end().len()].chunk_by(PartialEq::eq) {
            let bytes = at..at + run.len();
            at = bytes.end;
            let Some((index, modifiers)) = run[0] else { continue };
            let gen_lsp_types::Range { start, end } = text.range(&bytes);
            tokens.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character
                    - if start.line == previous.line { previous.character } else { 0 },
                length: end.character - start.character,
                token_type: index.into(),
                token_modifiers_bitset: modifiers.into(),
            });
            previous = start;
        }
    }
    tokens
}

fn of_bytes(outline: &Outline, file: usize) -> Vec<Option<Colour>> {
    let text = &outline.files[file].text.string;
    let mut colours = vec![None; text.len()];
    let mut paint = |bytes: std::ops::Range<usize>, ty: Type, is_definition: bool| {
        let index =
            TYPES.iter().position(|it| *it == ty).map(|it| (it as u8, is_definition.into()));
        if text.get(bytes.clone()).is_some() {
            colours[bytes].fill(index);
        }
    };
    for scope in scopes(&outline.files[file]).into_iter().filter(|_| outline.is_own_notation) {
        for (bytes, ty) in by_looks(&text[scope.clone()]) {
            paint(scope.start + bytes.start..scope.start + bytes.end, ty, false);
        }
    }
    for (place, mark) in outline.marks.iter().filter(|(place, _)| place.file == file) {
        let ty = match mark {
            Mark::Comment => Type::Comment,
            Mark::Label => Type::Variable,
            Mark::Pattern => Type::Regexp,
            Mark::Type => Type::Type,
        };
        paint(place.bytes.clone(), ty, false);
    }
    // A name wins over what a reader has made up in its place.
    for is_name in [false, true] {
        for mention in outline.mentions_in(file).filter(|it| it.is_name == is_name) {
            let symbol = &outline.symbols[mention.symbol];
            let ty = match symbol.kind {
                _ if !is_name => Type::String,
                Kind::Rule => Type::Function,
                Kind::Mode => Type::Namespace,
                Kind::Parameter => Type::Parameter,
                Kind::Undefined if BUILT_IN.contains(&&*symbol.name) => Type::Keyword,
                Kind::Undefined if symbol.name.starts_with(char::is_lowercase) => Type::Function,
                _ => Type::EnumMember,
            };
            paint(mention.place.bytes.clone(), ty, mention.definition.is_some());
        }
    }
    colours
}

fn by_looks(text: &str) -> Vec<(std::ops::Range<usize>, Type)> {
    let (comments, all): (Vec<_>, Vec<_>) =
        pieces(text).into_iter().partition(|it| it.kind == PieceKind::Comment);
    let mut found: Vec<_> = comments.iter().map(|it| (it.range(), Type::Comment)).collect();
    let before = |index: usize, back: usize| index.checked_sub(back).map_or("", |at| all[at].text);
    for (index, piece) in all.iter().enumerate() {
        let opens_attribute = before(index, 1) == "["
            && (before(index, 2) == "#" || [before(index, 3), before(index, 2)] == ["#", "!"]);
        let starts_item = matches!(before(index, 1), ";" | "]" | "{" | "}" | "pub")
            || piece.indent.is_some()
            || index == 0;
        let ty = match piece.kind {
            PieceKind::Quoted if piece.text.trim_start_matches('b').starts_with('r') => {
                Type::Regexp
            }
            PieceKind::Quoted => Type::String,
            PieceKind::Word if opens_attribute => Type::Macro,
            PieceKind::Word if piece.text.starts_with(|c: char| c.is_ascii_digit()) => Type::Number,
            PieceKind::Word if is_keyword(piece.text) || piece.text == "error" => Type::Keyword,
            PieceKind::Word if starts_item && KEYWORDS.contains(&piece.text) => Type::Keyword,
            PieceKind::Mark if "=|*+?&~->".contains(piece.text) => Type::Operator,
            _ => continue,
        };
        found.push((piece.range(), ty));
    }
    found
}

//! What each attribute and setting means, for completion and hover. The reader has their names,
//! examples and places; the meanings are here so that the macro need not compile them.

use super::outline::Spot;
use super::reading::scopes;
use foresee_generator::syntax::ATTRIBUTES;
use foresee_workbench::load::pieces::{PieceKind, pieces};
use std::ops::Range;

/// The attributes that can also stand as settings.
const ALSO_SETTINGS: [&str; 6] = ["allow", "warn", "deny", "forbid", "expect", "cfg_attr"];
/// Rust's own attributes that the reader's table lacks, in the same form.
const FROM_RUST: [(&str, &str, &str); 5] = [
    ("forbid", "#[forbid(unsafe_code)]", "before a rule or one of its alternatives"),
    ("expect", "#[expect(unused)]", "before a rule or one of its alternatives"),
    ("cfg_attr", "#[cfg_attr(feature = \"name\", allow(unused))]", "wherever an attribute can"),
    ("deprecated", "#[deprecated]", "before a `pub` rule"),
    ("must_use", "#[must_use]", "before a `pub` rule"),
];

/// The settings that only a course file or an EBNF file has, each with an example.
const COURSE_SETTINGS: [(&str, &str); 3] =
    [("notation", "#![notation(ebnf)]"), ("empty", "#![empty(e)]"), ("bar", "#![bar(/)]")];
/// What such a file shares with foresee's own notation.
const SHARED: [&str; 9] = [
    "lookahead",
    "characters",
    "ignore_case",
    "prefer",
    "left",
    "right",
    "nonassoc",
    "prefix",
    "postfix",
];

pub struct Attribute {
    pub name: &'static str,
    pub example: String,
    /// What it does, and where it stands.
    pub docs: String,
}

/// The settings, which start with `#!`, or all others.
pub fn all(are_settings: bool, is_own_notation: bool) -> impl Iterator<Item = Attribute> {
    let shared = ATTRIBUTES
        .iter()
        .copied()
        .chain(FROM_RUST)
        .filter(move |it| is_own_notation || SHARED.contains(&it.0));
    let course = COURSE_SETTINGS.map(|(name, example)| (name, example, "on a line of its own"));
    let course = course.into_iter().filter(move |_| !is_own_notation);
    shared.chain(course).filter_map(move |(name, example, place)| {
        let (example, place) = match are_settings && ALSO_SETTINGS.contains(&name) {
            true => (example.replacen('#', "#!", 1), "at the top of the grammar"),
            false => (example.to_owned(), place),
        };
        let docs = format!("{} It stands {place}.", meaning(name)).trim_start().to_owned();
        let fits = example.starts_with(if are_settings { "#![" } else { "#[" });
        fits.then_some(Attribute { name, example, docs })
    })
}

/// The one whose name is under the cursor, and the bytes of that name.
pub fn at(&Spot { outline, file, offset }: &Spot) -> Option<(Attribute, Range<usize>)> {
    let file = &outline.files[file];
    let scope = scopes(file).into_iter().find(|it| it.contains(&offset))?;
    let (found, offset) = (pieces(&file.text.string[scope.clone()]), offset - scope.start);
    let index = found.iter().position(|it| {
        it.kind == PieceKind::Word && (it.start..=it.range().end).contains(&offset)
    })?;
    let before: Vec<_> = found[index.saturating_sub(3)..index].iter().map(|it| it.text).collect();
    let is_setting = match before[..] {
        ["#", "!", "["] => true,
        [.., "#", "["] => false,
        _ => return None,
    };
    let (name, start) = (found[index].text, scope.start + found[index].start);
    Some((
        all(is_setting, outline.is_own_notation).find(|it| it.name == name)?,
        start..start + name.len(),
    ))
}

fn meaning(name: &str) -> &'static str {
    match name {
        "allow" => "Turns a lint off, for the grammar's own warnings and for the actions.",
        "warn" => "Makes a lint a warning in the actions.",
        "deny" => "Makes a lint an error in the actions.",
        "forbid" => "Makes a lint an error in the actions, which no `allow` can undo.",
        "expect" => "Turns a lint off, as `allow` does.",
        "cfg_attr" => "Applies the other attributes only if the condition holds.",
        "deprecated" => "Marks the functions of this entry point as deprecated.",
        "must_use" => "Makes it a warning to ignore the result of this entry point's functions.",
        "cfg" => "Leaves this out of the grammar unless the condition holds.",
        "name" => "Error messages call the rule or the token by these words.",
        "help" => "Gives the help of an error at the place where this element could start.",
        "push" => "After this token, the lexer enters the mode.",
        "pop" => "After this token, the lexer returns to the mode that it came from.",
        "switch" => "After this token, the mode replaces the present one.",
        "more" => "Makes the text the start of the token that the next match ends.",
        "also" => "Gives a further pattern for a token.",
        "finish" => "Once the pattern has matched, the function finds the end of the token.",
        "left" => "An infix operator that groups to the left, at this level.",
        "right" => "An infix operator that groups to the right, at this level.",
        "nonassoc" => "An infix operator that cannot be chained, at this level.",
        "prefix" => "An operator before its operand, at this level.",
        "postfix" => "An operator after its operand, at this level.",
        "node" => "Names the alternative in trees, views and ASTs.",
        "inline" => "The rule has no node in the tree, and leaves its children to its parent.",
        "copy_of" => "In the tree, the nodes of this rule have the kind of the other rule.",
        "partial" => "Also generates a function that parses only the start of a text.",
        "complete" => {
            "Generates the tree, and `complete_x`, which tells what can come at an offset."
        }
        "when" => "The alternative is taken only if the condition holds.",
        "prefer" => "Settles a conflict in favour of this choice.",
        "backend" => "Generates recursive descent, which is the default, or tables.",
        "lookahead" => "The most tokens that a decision may use. With `any`, the rest is searched.",
        "ordered" => "Searches what lookahead leaves open. Of several parses, the first wins.",
        "max_depth" => "The most rules that may be open at once.",
        "max_stack" => "The most bytes of stack that a descent parser may use.",
        "tree" => "Also generates `parse_x_tree`, which gives a lossless tree.",
        "views" => "Also generates the tree, and a module of typed views of it.",
        "ast" => {
            "Generates a module with a struct or an enum for each rule that has no type, and builds \
             those. `owned` makes each text a `String`, and `derive(…)` adds derives."
        }
        "notation" => "Says how to read the file: as `bnf`, `compact`, `ebnf`, `w3c` or `iso`.",
        "empty" => "This symbol is the empty string, as well as `ε`.",
        "bar" => "This symbol separates alternatives, as well as `|`.",
        "ignore_case" => "Literals match in any case.",
        "characters" => "Each character is a token, and nothing is skipped.",
        "error" => "The type of the errors that `=>?` actions give.",
        "state" => "Each function takes a `&mut` of this type, which actions see as `state`.",
        "generics" => "Parameters that the state, the types and the actions may use.",
        "lexer" => "The tokens come from your own lexer.",
        "contextual" => "The lexer matches only the tokens that the parser can take next.",
        "bytes" => "The input is bytes, which need not be UTF-8.",
        "recursive_patterns" => "A pattern may refer to itself, once it has read something.",
        "line_ends" => "The end of a line counts as the first token, after any of the others.",
        "indentation" => {
            "Gives `NEWLINE`, `INDENT` and `DEDENT` tokens, except inside the brackets."
        }
        _ => "",
    }
}

//! Mistakes that come from other parser tools, each with the right spelling.

use super::cursor::{Cursor, Read};
use super::literal::{Quoted, Quotes};
use super::{Alternative, Count, ElementKind, Rule, rust, shortened, written_pattern};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Edit, Location};
use proc_macro2::{Delimiter, Group, TokenTree};

const COMMENT: &str = "a comment starts with `//`";

pub fn single_quotes(location: Location, text: &str) -> Diagnostic {
    let literal = written_pattern(text, false);
    Diagnostic::error(location, "a literal takes double quotes")
        .help(format!("write `{}`", shortened(&literal)))
        .fix("Use double quotes", [Edit::replace(location, literal)])
}

pub(super) fn suffix(
    location: Location,
    Quoted { quotes, text, suffix, .. }: &Quoted,
) -> Diagnostic {
    let literal = shortened(&written_pattern(text, *quotes == Quotes::Raw));
    Diagnostic::error(location, format!("Rust reads `{suffix}` as a suffix of the literal"))
        .help(format!("put a space between them: `{literal} {suffix}`"))
}

pub(super) fn slash(location: Location) -> Diagnostic {
    Diagnostic::error(location, "expected `|`, found `/`").help(
        "write alternatives as `a | b`; with #![ordered], the first that leads to a parse wins",
    )
}

/// The braces after a `=>`.
pub(super) fn block(cursor: &mut Cursor) -> Read<Group> {
    let block = cursor.eat_group(Delimiter::Brace);
    block.ok_or_else(|| cursor.expected("`{`").help("an action stands in braces: `=> { value }`"))
}

pub(super) fn at_item(cursor: &Cursor, error: Diagnostic) -> Diagnostic {
    error.help(match punctuation(cursor) {
        Some('#') => COMMENT,
        Some('%') => "declare a token as `token NAME = r\"…\";`, and an operator with `#[left(1)]`",
        Some('<') => "write a rule as `name = a b | c;`; textbook BNF belongs in a `.bnf` file",
        Some('|') => "the `;` before this has ended the rule: remove it",
        Some(';') => "remove the extra `;`",
        _ => "write a rule as `name = a b | c;`",
    })
}

pub(super) fn in_rule_head(name: &str, has_arrow: bool, error: Diagnostic) -> Diagnostic {
    error.help(match name {
        _ if has_arrow => {
            format!("write `{name} = …;`, or `{name} -> Type = …;` to give it a value")
        }
        "rule" | "fn" => "a rule needs no keyword: `name = a b | c;`".to_owned(),
        "grammar" => "a grammar needs no header: start with its tokens and rules".to_owned(),
        "token" | "skip" | "mode" | "soft" => format!("remove the `pub` before `{name}`"),
        _ => "write `name = …;` for a rule, `token NAME = r\"…\";` or `skip r\"…\";`".to_owned(),
    })
}

/// Reads the `:` of `name: Type =`, if that is what stands here.
pub(super) fn colon_before_type(cursor: &mut Cursor) -> Option<Diagnostic> {
    let (before, colon) = (cursor.position(), cursor.here());
    if cursor.at("::") || cursor.at(":=") || !cursor.eat(":") {
        return None;
    }
    let start = cursor.position();
    if rust::ty(cursor).is_err() || !cursor.at("=") || cursor.at("=>") {
        cursor.rewind(before);
        return None;
    }
    let ty = shortened(
        &cursor.taken_since(start).iter().map(ToString::to_string).collect_vec().concat(),
    );
    cursor.rewind(start);
    let error =
        Diagnostic::error(colon, format!("a rule's type follows an arrow: write `-> {ty}`"));
    Some(error.fix("Change to `->`", [Edit::replace(colon, " ->")]))
}

/// For `"one" { 1 }`, which is a count, and was probably meant as an action.
pub(super) fn count_for_action(rule: &Rule) -> Option<Diagnostic> {
    // The count that ends an alternative, and whether it repeats a word.
    let count = |alternative: &Alternative| match &alternative.elements.last()?.kind {
        ElementKind::Repeat { item, count: Some(Count { least, most }), .. }
            if *most == Some(*least) && alternative.action.is_none() =>
        {
            let is_word = |text: &str| text.len() > 1 && text.chars().all(char::is_alphabetic);
            Some((*least, matches!(&item.kind, ElementKind::Literal(text) if is_word(text))))
        }
        _ => None,
    };
    let wants_values = rule.ty.is_some()
        || (rule.alternatives.len() > 1 && rule.alternatives.iter().all(|it| count(it).is_some()));
    rule.alternatives.iter().find_map(|alternative| {
        let (times, is_word) = count(alternative)?;
        let is_suspect = if times > 1 { is_word && wants_values } else { is_word || wants_values };
        let place = alternative.elements.last().filter(|_| is_suspect)?.location;
        let warning = Diagnostic::warning(
            place,
            format!("`{{ {times} }}` is a count here: is `=>` missing?"),
        );
        let how_often = if times == 1 { "once".to_owned() } else { format!("{times} times") };
        Some(warning.here(format!("this repeats the element exactly {how_often}")).help(format!(
            "write an action as `=> {{ {times} }}`; to keep the count, write `(x{{{times}}})`"
        )))
    })
}

pub(super) fn after_pattern(error: Diagnostic) -> Diagnostic {
    error.help("a token is one literal or one regular expression, such as `r\"a|b+\"`")
}

pub(super) fn at_element(cursor: &Cursor) -> Diagnostic {
    let error = cursor.expected("a name, a literal or a group");
    error.help(match punctuation(cursor) {
        _ if cursor.group(0, Delimiter::Bracket).is_some() => {
            "write an optional part as `(a b)?`, and a set of characters as `r\"[a-z]\"`"
        }
        _ if cursor.group(0, Delimiter::Brace).is_some() => {
            "write an action as `=> { value }`, a repetition as `(a b)*` and a group as `(a b)`"
        }
        _ if cursor.has_literal(0) => "text to match stands in plain double quotes, as in `\"0\"`",
        Some(',') => "elements stand side by side, with nothing between them: `a b`",
        Some('<') => "write a rule's name without brackets, and a label as `label:name`",
        Some('=') => "write a label as `label:name`",
        Some('&' | '!') => "`&` or `!` starts an element; elsewhere it needs parentheses: `(!x)`",
        Some('$' | '@') => "`text<x>` gives the text of an element, and `span<x>` its place",
        Some('%') => "give an operator its precedence with `#[left(1)]`; `()` is the empty input",
        Some('.') => "write any character as `r\".\"`, and a range as `r\"[a-z]\"`",
        Some('#') => COMMENT,
        Some(':') => "write a label as `label:name`, and a definition as `name = …;`",
        Some(';' | '|') | None => return cursor.expected("a name, a literal or a group"),
        _ => "punctuation to match stands in double quotes, as in `\"+\"`",
    })
}

fn punctuation(cursor: &Cursor) -> Option<char> {
    match cursor.peek(0)? {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    }
}

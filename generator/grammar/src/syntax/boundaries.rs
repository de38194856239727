//! Where an item starts, and where a choice or an alternative ends.

use super::cursor::Cursor;
use proc_macro2::Delimiter;

/// What holds a choice, and how many groups and template arguments stand around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    Rule,
    Group(usize),
    Argument(usize),
}

impl Within {
    pub fn depth(self) -> usize {
        match self {
            Self::Rule => 0,
            Self::Group(depth) | Self::Argument(depth) => depth,
        }
    }

    fn ends_choice(self, cursor: &Cursor) -> bool {
        let ahead = after_attributes(cursor);
        cursor.peek(ahead).is_none()
            || match self {
                Self::Rule => cursor.has(ahead, ";") || at_item(cursor),
                Self::Group(_) => false,
                Self::Argument(_) => cursor.at(",") || cursor.at(">") || cursor.at(";"),
            }
    }

    pub fn ends_alternative(self, cursor: &Cursor) -> bool {
        at_bar(cursor) || self.ends_choice(cursor)
    }
}

fn after_attributes(cursor: &Cursor) -> usize {
    let mut ahead = 0;
    while cursor.has(ahead, "#") && cursor.group(ahead + 1, Delimiter::Bracket).is_some() {
        ahead += 2;
    }
    ahead
}

/// Whether a `|` comes next, perhaps after attributes, or the `/` that other tools have for it.
pub(super) fn at_bar(cursor: &Cursor) -> bool {
    let ahead = after_attributes(cursor);
    cursor.has(ahead, "|") || cursor.has(ahead, "/")
}

/// Whether a name, perhaps with parameters, stands before `=` or `->`.
pub(super) fn at_rule_head(cursor: &Cursor, mut ahead: usize) -> bool {
    if cursor.ident(ahead).is_none() {
        return false;
    }
    ahead += 1;
    if cursor.has(ahead, "<") {
        while cursor.ident(ahead + 1).is_some()
            && (cursor.has(ahead, "<") || cursor.has(ahead, ","))
        {
            ahead += 2;
            if cursor.has(ahead, "<") {
                return false;
            }
        }
        if !cursor.has(ahead, ">") {
            return false;
        }
        ahead += 1;
    }
    ["=", "->", "::="].iter().any(|sign| cursor.has(ahead, sign))
        && !cursor.has(ahead, "=>")
        && !cursor.has(ahead, "==")
}

/// Whether what follows can only be a new item, which shows that a `;` is missing before it.
pub(super) fn at_item(cursor: &Cursor) -> bool {
    let ahead = after_attributes(cursor);
    let Some(word) = cursor.ident(ahead) else { return false };
    let restricted = usize::from(cursor.group(ahead + 1, Delimiter::Parenthesis).is_some());
    at_rule_head(cursor, ahead)
        || match word.to_string().as_str() {
            "pub" => at_rule_head(cursor, ahead + 1 + restricted) || at_public_use(cursor),
            "token" | "skip" => at_rule_head(cursor, ahead + 1) || declares_literal(cursor, ahead),
            "fragment" => at_rule_head(cursor, ahead + 1) && !cursor.defines(word),
            "override" | "extend" if !cursor.defines(word) => at_rule_head(cursor, ahead + 1),
            "soft" | "reserved" | "import" => declares_literal(cursor, ahead),
            "mode" => cursor.group(ahead + 2, Delimiter::Brace).is_some(),
            "use" => cursor.has(ahead + 2, "::"),
            _ => false,
        }
}

pub(super) fn at_public_use(cursor: &Cursor) -> bool {
    let ahead = after_attributes(cursor);
    let next = ahead + 1 + usize::from(cursor.group(ahead + 1, Delimiter::Parenthesis).is_some());
    let is = |at, word: &str| cursor.ident(at).is_some_and(|it| it == word);
    is(ahead, "pub") && is(next, "use") && !at_rule_head(cursor, next)
}

/// `skip "a"` could also be two elements, so it counts only if no rule has the keyword's name.
fn declares_literal(cursor: &Cursor, ahead: usize) -> bool {
    cursor.has_literal(ahead + 1) && cursor.ident(ahead).is_some_and(|word| !cursor.defines(word))
}

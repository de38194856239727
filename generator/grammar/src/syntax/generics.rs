//! `#![generics('arena, T: Trait, const N: usize)]`.

use super::cursor::{Cursor, Read};
use super::rust::{extent, is_keyword};
use super::{Generic, GenericKind};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;

pub(super) fn read(cursor: &mut Cursor) -> Read<Vec<Generic>> {
    let mut all = Vec::<Generic>::new();
    while !cursor.is_done() {
        let new = parameter(cursor)?;
        let is_lifetime = |it: &Generic| it.kind == GenericKind::Lifetime;
        let same =
            all.iter().find(|it| it.name == new.name && is_lifetime(it) == is_lifetime(&new));
        if let Some(first) = same {
            let message = format!("`{}` is declared twice", new.argument());
            let error = Diagnostic::error(new.name.span(), message);
            return Err(error.also(first.name.span(), "first declared here"));
        }
        all.push(new);
        if !cursor.eat(",") && !cursor.is_done() {
            return Err(cursor.expected("`,`"));
        }
    }
    Ok(all)
}

fn parameter(cursor: &mut Cursor) -> Read<Generic> {
    let start = cursor.position();
    let kind = if cursor.eat("'") {
        GenericKind::Lifetime
    } else if cursor.at_word("const") {
        cursor.advance(1);
        GenericKind::Const
    } else {
        GenericKind::Type
    };
    let name = cursor.ident(0).filter(|&name| name != "_" && !is_keyword(&name.to_string()));
    let name = name.cloned().ok_or_else(|| cursor.expected("the name of a parameter"))?;
    cursor.advance(1);
    if cursor.eat(":") {
        let rest = (0..).map_while(|ahead| cursor.peek(ahead).cloned()).collect_vec();
        cursor.advance(extent(&rest, &[',', '=']));
    } else if kind == GenericKind::Const {
        return Err(cursor.expected("`:` and a type"));
    }
    if cursor.at("=") {
        return Err(Diagnostic::error(cursor.here(), "a function's parameter can have no default"));
    }
    Ok(Generic { kind, name, declaration: super::rust::detached(cursor.taken_since(start)) })
}

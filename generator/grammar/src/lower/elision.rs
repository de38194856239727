//! What the type of a value leaves unsaid: `&str` and `'_` mean `'input`. What no value can be is refused.

use super::Lexicon;
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{self, Pattern, extent};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

/// The type with `'input` for each elided lifetime. Those of `fn(&T) -> &U` and `Fn(&T)` have their own
/// meaning, and neither a macro's input nor an array's length is a type.
pub fn filled(ty: &TokenStream) -> TokenStream {
    let tokens = ty.clone().into_iter().collect_vec();
    let (mut all, mut at) = (TokenStream::new(), 0);
    while let Some(token) = tokens.get(at) {
        let (mark, next) = (mark(token), tokens.get(at + 1));
        let length = match (token, next) {
            _ if mark == ';' => tokens.len() - at,
            (_, Some(TokenTree::Group(_))) if mark == '!' => 2,
            (TokenTree::Ident(word), Some(TokenTree::Group(group)))
                if group.delimiter() == Delimiter::Parenthesis
                    && word != "mut"
                    && word != "const" =>
            {
                let after = &tokens[at + 2..];
                let returns = after.first().is_some_and(|token| self::mark(token) == '-');
                2 + if returns { extent(after, &[',', ';', '+']) } else { 0 }
            }
            (_, Some(TokenTree::Ident(name))) if mark == '\'' => {
                let name =
                    if name == "_" { Ident::new("input", name.span()) } else { name.clone() };
                token.to_tokens(&mut all);
                name.to_tokens(&mut all);
                at += 2;
                continue;
            }
            (TokenTree::Group(group), _) if group.delimiter() != Delimiter::Brace => {
                let mut inside = Group::new(group.delimiter(), filled(&group.stream()));
                inside.set_span(group.span());
                inside.to_tokens(&mut all);
                at += 1;
                continue;
            }
            _ => 1,
        };
        all.extend(tokens[at..at + length].iter().collect_tokens());
        if mark == '&' && !next.is_some_and(starts_lifetime) {
            all.extend(input_lifetime(token.span()).iter().collect_tokens());
        }
        at += length;
    }
    all
}

fn mark(token: &TokenTree) -> char {
    if let TokenTree::Punct(punct) = token { punct.as_char() } else { ' ' }
}

/// A macro's `$lifetime` comes in a group without brackets.
fn starts_lifetime(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().next().is_some_and(|first| mark(&first) == '\'')
        }
        _ => mark(token) == '\'',
    }
}

fn input_lifetime(place: Span) -> [TokenTree; 2] {
    let mut quote = Punct::new('\'', Spacing::Joint);
    quote.set_span(place);
    [quote.into(), Ident::new("input", place).into()]
}

pub fn fill_lexicon(lexicon: &mut Lexicon) {
    if let Lexicon::Outside(lexer) = lexicon {
        lexer.ty = filled(&lexer.ty);
        for (ty, _) in lexer.tokens.iter_mut().filter_map(|token| token.value.as_mut()) {
            *ty = filled(ty);
        }
    }
}

/// A value's type is spelled in many places. In each an `impl Trait` would be another type, and one
/// without a size another error.
pub fn refuse_types(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let of_tokens = written.tokens.iter().filter_map(|token| match &token.pattern {
        Pattern::Outside { value: Some((ty, _)), .. } => Some(ty),
        _ => None,
    });
    let of_rules = written.rules.iter().filter_map(|rule| rule.ty.as_ref());
    let of_settings = written.settings.error.iter().chain(&written.settings.lexer);
    for ty in of_settings.chain(of_tokens).chain(of_rules) {
        if let Some(location) = find_impl(ty) {
            let error = Diagnostic::error(location, "only the state's type can be an `impl Trait`");
            diagnostics.push(error.help(
                "name the type, or write `Box<dyn Trait + '_>` and put the value in `Box::new(…)`",
            ));
        } else if let Some((location, sized)) = without_size(ty) {
            let error = Diagnostic::error(location, "a value's type must have a size");
            diagnostics.push(error.help(format!("write {sized}")));
        }
    }
}

/// Its place, and what to write instead.
fn without_size(ty: &TokenStream) -> Option<(Location, &'static str)> {
    let tokens = ty.clone().into_iter().collect_vec();
    let sized = match &tokens[..] {
        [TokenTree::Ident(word)] if word == "str" => "`&str` or `String`",
        [TokenTree::Ident(word), _, ..] if word == "dyn" => "`Box<dyn …>`",
        [TokenTree::Group(group)]
            if group.delimiter() == Delimiter::Bracket
                && group.stream().into_iter().all(|token| mark(&token) != ';') =>
        {
            "`Vec<…>` or `&[…]`"
        }
        _ => return None,
    };
    Some((Location::from(tokens[0].span()).to(tokens[tokens.len() - 1].span().into()), sized))
}

fn find_impl(ty: &TokenStream) -> Option<Location> {
    let tokens = ty.clone().into_iter().collect_vec();
    tokens.iter().enumerate().find_map(|(at, token)| match token {
        TokenTree::Ident(word) if word == "impl" => {
            let last = &tokens[at + extent(&tokens[at..], &[',', ';']) - 1];
            Some(Location::from(word.span()).to(last.span().into()))
        }
        TokenTree::Group(group) => find_impl(&group.stream()),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_lifetimes_of_the_value_itself_are_filled() {
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        for (written, meant) in [
            (
                "&&mut (&str, Cow<'_, [&u8]>)",
                "&'input &'input mut (&'input str, Cow<'input, [&'input u8]>)",
            ),
            ("&'static (&str,)", "&'static (&'input str,)"),
            ("(fn(&str) -> &str, &u8)", "(fn(&str) -> &str, &'input u8)"),
            (
                "Box<dyn Fn(&str) -> Cow<'_, str> + '_>",
                "Box<dyn Fn(&str) -> Cow<'_, str> + 'input>",
            ),
            ("[&u8; A & B]", "[&'input u8; A & B]"),
            ("Array<{ A & B }, ty!(&x)>", "Array<{ A & B }, ty!(&x)>"),
        ] {
            let filled = super::filled(&written.parse().unwrap());
            assert_eq!(squeezed(&filled.to_string()), squeezed(meant));
        }
    }
}

//! The types of values, as Rust.

use super::tokens::{ident, is_punct, number};
use crate::collect::CollectVec;
use crate::lower::{Grammar, Lexicon, Type, TypeId};
use crate::syntax::extent;
use crate::template::quote;
use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

/// How a scope names a primitive type or an item of `foresee::__private`.
pub type Paths<'a> = &'a dyn Fn(&'static str) -> TokenStream;

pub fn spell(grammar: &Grammar, ty: Option<TypeId>, path: Paths) -> TokenStream {
    let Some(ty) = ty else { return quote!(()) };
    let generic = |name, argument| {
        let (name, argument) = (path(name), spell(grammar, Some(argument), path));
        quote!(#name<#argument>)
    };
    match &grammar[ty] {
        Type::Text => {
            let text = text(grammar, path);
            quote!(&'input #text)
        }
        Type::Span => path("Span"),
        Type::Written(tokens, arguments) if arguments.is_empty() => tokens.clone(),
        Type::Written(tokens, arguments) => substitute(tokens.clone(), &|name| {
            let (_, argument) = arguments.iter().find(|(parameter, _)| name == parameter)?;
            Some(spell(grammar, Some(*argument), path))
        }),
        Type::Ast(index) => {
            let spelled = grammar.ast.iter().map(|ast| {
                let (module, it) = (ident(&ast.settings.name.text), &ast.definitions[*index]);
                let (name, lifetime) = (ident(&it.name), it.has_lifetime.then(|| quote!(<'input>)));
                quote!(#module::#name #lifetime)
            });
            spelled.collect_tokens()
        }
        Type::Primitive(name) => path(name),
        Type::Array(item, count) => {
            let (item, count) = (spell(grammar, Some(*item), path), number(*count));
            quote!([#item; #count])
        }
        Type::Option(inner) => generic("Option", *inner),
        Type::Vec(item) => generic("Vec", *item),
        Type::Tuple(members) => {
            let members = members.iter().map(|&member| spell(grammar, Some(member), path));
            quote!((#(#members),*))
        }
    }
}

/// What the input, and the text of a token, refer to.
pub fn text(grammar: &Grammar, path: Paths) -> TokenStream {
    if !grammar.settings.bytes {
        return path("str");
    }
    let byte = path("u8");
    quote!([#byte])
}

/// The same, as a last argument of the runtime's types, unless it is their default.
pub fn text_argument(grammar: &Grammar, path: Paths) -> Option<TokenStream> {
    let text = grammar.settings.bytes.then(|| text(grammar, path))?;
    Some(quote!(, #text))
}

/// The type with each parameter replaced. A lifetime is none, nor is a later part of a path, nor the
/// `name` in `fn(name: T)` or in `Trait<name = T>`.
fn substitute(ty: TokenStream, argument: &dyn Fn(&Ident) -> Option<TokenStream>) -> TokenStream {
    let tokens = ty.into_iter().collect_vec();
    let is_path_mark = |at: usize| {
        matches!(tokens.get(at), Some(TokenTree::Punct(it)) if it.as_char() == ':' && it.spacing() == Spacing::Joint)
            && is_punct(tokens.get(at + 1), ':')
    };
    let replace = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(name) => {
            let is_other = is_punct(tokens.get(at.wrapping_sub(1)), '\'')
                || is_path_mark(at.wrapping_sub(2))
                || is_punct(tokens.get(at + 1), '=')
                || (is_punct(tokens.get(at + 1), ':') && !is_path_mark(at + 1));
            match argument(name).filter(|_| !is_other) {
                Some(ty) if is_path_mark(at + 1) => quote!(<#ty>),
                Some(ty) => ty,
                None => token.to_token_stream(),
            }
        }
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), substitute(group.stream(), argument));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        _ => token.to_token_stream(),
    };
    tokens.iter().enumerate().map(replace).collect_tokens()
}

/// The type with what `replace` makes of the bounds of each `impl Trait` in its place.
pub fn replace_impl(
    ty: TokenStream,
    replace: &mut dyn FnMut(TokenStream) -> TokenStream,
) -> TokenStream {
    let tokens = ty.into_iter().collect_vec();
    let (mut replaced, mut rest) = (TokenStream::new(), &tokens[..]);
    while let [token, after @ ..] = rest {
        rest = after;
        match token {
            TokenTree::Ident(word) if word == "impl" => {
                let bounds;
                (bounds, rest) = rest.split_at(extent(rest, &[',', ';']));
                let bounds = replace_impl(bounds.iter().collect_tokens(), replace);
                replaced.extend(replace(bounds));
            }
            TokenTree::Group(group) => {
                let inside = replace_impl(group.stream(), replace);
                Group::new(group.delimiter(), inside).to_tokens(&mut replaced);
            }
            _ => token.to_tokens(&mut replaced),
        }
    }
    replaced
}

/// Whether it has a name like `Name`, which may lack a lifetime, as `Name<'input>` cannot.
pub fn may_lack_lifetime(ty: TokenStream) -> bool {
    const PLAIN: &[&str] = &["Box", "Option", "Result", "Span", "String", "Vec"];
    let tokens = ty.into_iter().collect_vec();
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Ident(name) => {
            let name = name.to_string();
            name.starts_with(char::is_uppercase)
                && !PLAIN.contains(&name.as_str())
                && !(is_punct(tokens.get(at + 1), '<') && is_punct(tokens.get(at + 2), '\''))
        }
        TokenTree::Group(group) => may_lack_lifetime(group.stream()),
        _ => false,
    })
}

/// Every type that the user wrote, one after another.
pub fn written(grammar: &Grammar) -> TokenStream {
    let (error, state) = (&grammar.settings.error, &grammar.settings.state);
    let mut all = quote!(#error #state);
    for ty in &grammar.types {
        if let Type::Written(tokens, _) = ty {
            tokens.to_tokens(&mut all);
        }
    }
    if let Lexicon::Outside(lexer) = &grammar.lexicon {
        lexer.ty.to_tokens(&mut all);
        for (ty, _) in lexer.tokens.iter().filter_map(|token| token.value.as_ref()) {
            ty.to_tokens(&mut all);
        }
    }
    all
}

/// The type of the state, as it can stand after `&mut`.
pub fn state(grammar: &Grammar) -> Option<TokenStream> {
    let ty = grammar.settings.state.as_ref()?;
    Some(if has_bounds(ty) { quote!((#ty)) } else { ty.clone() })
}

/// Whether it has a `+` outside all brackets.
fn has_bounds(ty: &TokenStream) -> bool {
    let tokens = ty.clone().into_iter().collect_vec();
    extent(&tokens, &['+']) < tokens.len()
}

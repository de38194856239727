//! Which of clippy's lints may fire on generated tokens. Each test knows only the shapes that the
//! emitter writes, and errs towards allowing.

use super::shapes::{
    attributes_length, bound_names, braces, complexity, first_block, is_arrow, is_guard, is_word,
    only_if, split_items, split_list, starts_type, text, without_bound_names,
};
use crate::syntax::extent;
use crate::template::quote;
use crate::tokens::{ident, is_punct};
use foresee_grammar::spelling::distance;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;

#[derive(Default)]
struct Lints(BTreeSet<&'static str>);

pub fn items(items: TokenStream) -> TokenStream {
    let tokens: Vec<_> = items.into_iter().collect();
    let allowed = split_items(&tokens).into_iter().map(|item| {
        let (attributes, rest) = item.split_at(attributes_length(item));
        let mut lints = Lints::default();
        lints.item(rest, false);
        // They join an `allow` that the item already has.
        let (attributes, own) = match attributes {
            [before @ .., _, TokenTree::Group(last)] if last.to_string().starts_with("[allow") => {
                let list = last.stream().into_iter().find_map(|token| match token {
                    TokenTree::Group(list) => Some(list.stream()),
                    _ => None,
                });
                (before, list)
            }
            _ => (attributes, None),
        };
        let allowance = lints.attribute(own);
        quote!(#(#attributes)* #allowance #(#rest)*)
    });
    allowed.collect()
}

pub fn signature(function: &TokenStream, others: Option<TokenStream>) -> TokenStream {
    let (tokens, mut lints) = (Vec::from_iter(function.clone()), Lints::default());
    lints.signature(&tokens);
    lints.attribute(others)
}

impl Lints {
    fn add(&mut self, lint: &'static str, may_fire: bool) {
        self.0.extend(may_fire.then_some(lint));
    }

    fn attribute(&self, others: Option<TokenStream>) -> TokenStream {
        let names = self.0.iter().map(|name| ident(name)).map(|name| quote!(clippy::#name));
        let all: Vec<_> = others.into_iter().chain(names).collect();
        if all.is_empty() { quote!() } else { quote!(#[allow(#(#all),*)]) }
    }

    /// A trait's method has a signature that nobody can choose.
    fn item(&mut self, item: &[TokenTree], is_in_trait: bool) {
        let (whole, inside) = (text(item), item.last().and_then(braces).unwrap_or_default());
        self.add("inline_always", whole.contains("inline (always)"));
        let item = &item[attributes_length(item)..];
        if is_word(item.first(), "impl") {
            let is_trait = item.iter().any(|token| is_word(Some(token), "for"));
            split_items(&inside).into_iter().for_each(|member| self.item(member, is_trait));
            return;
        }
        if is_word(item.first(), "fn") {
            if !is_in_trait {
                self.signature(item);
            }
            self.names(item);
            // At least as many lines as the printer makes.
            let lines = whole.matches([';', '{', '}', '|']).count() + whole.len() / 120;
            self.add("too_many_lines", lines + whole.matches("=>").count() / 2 > 100);
        }
        self.types(item);
        self.code(item);
    }

    fn signature(&mut self, function: &[TokenTree]) {
        let Some((body, head)) = function.split_last() else { return };
        let name_at =
            head.iter().position(|token| is_word(Some(token), "fn")).map_or(0, |at| at + 1);
        let generics = &head[name_at + 1..];
        let length =
            if is_punct(generics.first(), '<') { extent(&generics[1..], &[]) + 2 } else { 0 };
        let (generics, rest) = generics.split_at(length);
        let Some((TokenTree::Group(parameters), returns)) = rest.split_first() else { return };
        let parameters = Vec::from_iter(parameters.stream());
        let types: Vec<_> = split_list(&parameters)
            .into_iter()
            .filter_map(|it| {
                Some(text(&it[it.iter().position(|it| is_punct(Some(it), ':'))? + 1..]))
            })
            .collect();
        let any = |test: &dyn Fn(&str) -> bool| types.iter().any(|ty| test(ty));
        let (name, generics, returns, body) =
            (head[name_at].to_string(), text(generics), text(returns), body.to_string());
        let is_entry = name.starts_with("parse_") && body.contains("source");
        let is_scalar =
            |ty: &str| ty.ends_with("Span") || ty.starts_with(['f', 'i', 'u']) && ty.len() <= 5;
        let is_owned = |ty: &str| !ty.starts_with('&') && !ty.starts_with("impl") && !is_scalar(ty);
        let is_shared = |ty: &str| {
            ty.starts_with('&') && !ty.contains("mut") && !ty.ends_with("str") && !ty.ends_with(']')
        };
        let borrows = |name: &str| any(&|ty| ty.starts_with('&') && ty.contains(name));
        let is_method = text(&parameters).contains("self");

        self.add("needless_pass_by_value", any(&is_owned) && !is_method);
        self.add("large_types_passed_by_value", any(&|ty| ty.starts_with('[')));
        self.add("boxed_local", any(&|ty| ty.starts_with("Box")));
        self.add("trivially_copy_pass_by_ref", any(&is_shared));
        self.add("ptr_arg", ["Vec <", "String", "PathBuf", "Cow <"].into_iter().any(borrows));
        self.add("ref_option", borrows("Option <"));
        self.add(
            "implicit_hasher",
            is_entry && (any(&|ty| ty.contains("Hash")) || returns.contains("Hash")),
        );
        self.add("must_use_candidate", is_entry && returns.starts_with("-> ("));
        self.add("too_many_arguments", types.len() + usize::from(is_method) > 7);
        self.add("fn_params_excessive_bools", types.iter().filter(|&ty| ty == "bool").count() > 3);
        self.add("extra_unused_type_parameters", generics.contains(char::is_uppercase));
        self.add("semicolon_if_nothing_returned", returns.is_empty() && !body.ends_with("; }"));
        self.add("unnecessary_box_returns", returns.starts_with("-> Box"));
        let wraps = ["Parsed <", "Result <", "Option <"]
            .iter()
            .any(|it| returns.split(['(', ',']).next().is_some_and(|head| head.contains(it)));
        let fails = body.contains('?') || body.contains("Err (") || is_entry;
        self.add(
            "unnecessary_wraps",
            wraps && !fails && (body.contains("Ok (") || body.contains("Some (")),
        );
        self.add(
            "result_large_err",
            !is_entry && returns.contains("Result <") && !returns.contains("ActionError"),
        );
        let is_conventional = ["from_", "into_", "to_"].iter().any(|it| name.starts_with(it));
        self.add("wrong_self_convention", is_method && (is_conventional || name == "new"));
        if generics.contains('\'') {
            let in_path = ["<'", ",'"].iter().any(|it| text(rest).replace(' ', "").contains(it));
            let is_one_input = types.iter().filter(|ty| ty.contains(['&', '\''])).count() == 1;
            self.add(
                if in_path { "elidable_lifetime_names" } else { "needless_lifetimes" },
                is_one_input || generics != "< 'input >",
            );
            self.add("elidable_lifetime_names", generics != "< 'input >");
        }
        self.types(rest);
    }

    /// Looks at the types after each `:` and `->`.
    fn types(&mut self, tokens: &[TokenTree]) {
        for (at, token) in tokens.iter().enumerate() {
            if let TokenTree::Group(group) = token {
                self.types(&Vec::from_iter(group.stream()));
            } else if starts_type(tokens, at) {
                let rest = &tokens[at + 1..];
                let ends = |it: &TokenTree| braces(it).is_some() || is_punct(Some(it), ';');
                let rest = &rest[..rest.iter().position(ends).unwrap_or(rest.len())];
                let ty = &rest[..extent(rest, &[',', ';', '='])];
                if is_punct(ty.first(), '&')
                    && !is_punct(ty.get(1), '\'')
                    && !is_word(ty.get(1), "mut")
                {
                    continue;
                }
                let spelled = text(ty).replace(":: core :: option :: ", "");
                self.add("option_option", spelled.contains("Option < Option <"));
                self.add("vec_box", spelled.contains("Vec < Box <"));
                self.add("type_complexity", complexity(ty, 1) > 250);
            }
        }
    }

    fn names(&mut self, function: &[TokenTree]) {
        let mut names = BTreeSet::new();
        bound_names(function, &mut names);
        self.add("many_single_char_names", names.iter().filter(|name| name.len() == 1).count() > 4);
        let stems = names.iter().map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
        let stems: BTreeSet<Vec<_>> =
            stems.filter(|it| it.len() > 3).map(|it| it.chars().collect()).collect();
        let is_similar = |a: &Vec<char>| stems.iter().any(|b| distance(a, b) == 1);
        self.add("similar_names", stems.iter().any(is_similar));
    }

    /// Looks at one level of statements, and then inside them.
    fn code(&mut self, tokens: &[TokenTree]) {
        for (at, token) in tokens.iter().enumerate() {
            let rest = &tokens[at + 1..];
            match token {
                TokenTree::Group(group) => self.code(&Vec::from_iter(group.stream())),
                TokenTree::Literal(literal) => {
                    let digits = literal.to_string();
                    self.add(
                        "unreadable_literal",
                        digits.len() > 5 && digits.parse::<u64>().is_ok(),
                    );
                }
                TokenTree::Ident(word) if word == "match" => self.arms(&first_block(rest).0),
                TokenTree::Ident(word) if word == "if" && !is_guard(rest) => self.branches(rest),
                TokenTree::Ident(word) if word == "let" => self.binding(rest),
                TokenTree::Ident(word) if word == "loop" => self.round(&first_block(rest).0),
                TokenTree::Ident(name)
                    if is_punct(rest.first(), '=')
                        && !is_punct(rest.get(1), '>')
                        && !is_punct(rest.get(1), '=') =>
                {
                    let value =
                        &rest[1..rest.iter().position(|it| is_punct(Some(it), ';')).unwrap_or(1)];
                    let is_operand = value.iter().any(|it| is_word(Some(it), &name.to_string()));
                    let has_operator = value.iter().any(|it| matches!(it, TokenTree::Punct(it) if "+-*/%&|^<>".contains(it.as_char())));
                    self.add("assign_op_pattern", is_operand && has_operator);
                    self.add("self_assignment", is_operand && value.len() == 1);
                }
                TokenTree::Punct(bar) if bar.as_char() == '|' => {
                    let is_tuple = |token: &TokenTree| token.to_string().starts_with("(Self");
                    self.add("unnested_or_patterns", rest.first().is_some_and(is_tuple));
                }
                _ => {}
            }
        }
    }

    /// The inside of a `loop`.
    fn round(&mut self, inside: &[TokenTree]) {
        let first = inside.split(|it| is_punct(Some(it), ';')).next().unwrap_or_default();
        let (arms, after) = first_block(first);
        let arrows: Vec<_> = (0..arms.len()).filter(|&at| is_arrow(&arms, at, '=')).collect();
        let ends_in_break = match arrows[..] {
            [arrow, last] => {
                !arms[..arrow].iter().any(|it| is_word(Some(it), "if"))
                    && text(&arms[last + 1..]).trim_end_matches([' ', ',']) == "break"
            }
            _ => {
                let tests_pattern = first.iter().take(2).any(|it| is_word(Some(it), "let"));
                tests_pattern && text(after).starts_with("else { break")
            }
        };
        self.add("while_let_loop", ends_in_break);
    }

    fn arms(&mut self, inside: &[TokenTree]) {
        let mut bodies = Vec::new();
        for at in (1..inside.len()).filter(|&at| is_arrow(inside, at, '=')) {
            let rest = &inside[at + 1..];
            let end = rest.iter().position(|it| is_punct(Some(it), ',')).unwrap_or(rest.len());
            let body = rest.first().and_then(braces).unwrap_or_else(|| rest[..end].to_vec());
            self.add("collapsible_match", only_if(&body) == Some(false));
            bodies.push((without_bound_names(&body), rest.first().and_then(braces).is_some()));
        }
        let distinct: BTreeSet<_> = bodies.iter().map(|(body, _)| body).collect();
        self.add("match_same_arms", distinct.len() < bodies.len());
        self.add("match_single_binding", bodies.len() == 1);
        if let [_, (last, true)] = &bodies[..] {
            self.add(if last.is_empty() { "single_match" } else { "single_match_else" }, true);
        }
    }

    /// `rest` follows an `if`.
    fn branches(&mut self, rest: &[TokenTree]) {
        let (then, after) = first_block(rest);
        if !is_word(after.first(), "else") {
            return self.add("collapsible_if", only_if(&then) == Some(false));
        }
        let otherwise = first_block(after).0;
        let last =
            then.rsplit(|it| is_punct(Some(it), ';')).find(|it| !it.is_empty()).unwrap_or_default();
        let (yes, no) = (text(&then), text(&otherwise));
        self.add("collapsible_else_if", only_if(&otherwise).is_some());
        self.add(
            "redundant_else",
            is_word(last.first(), "break")
                || is_word(last.first(), "return")
                || only_if(last) == Some(true) && text(last).contains("break"),
        );
        self.add("if_same_then_else", yes == no);
        self.add(
            "bool_to_int_with_if",
            matches!((yes.as_str(), no.as_str()), ("0", "1") | ("1", "0")),
        );
    }

    /// `rest` follows a `let`.
    fn binding(&mut self, rest: &[TokenTree]) {
        let Some(end) = rest.iter().position(|it| is_punct(Some(it), ';')) else { return };
        let (statement, name) = (text(&rest[..end]), text(&rest[..1]));
        self.add("let_and_return", text(&rest[end + 1..]) == name && !is_punct(rest.get(1), ':'));
        self.add("redundant_locals", statement == format!("{name} = {name}"));
        self.add("let_unit_value", statement.ends_with("= ()") && name != "()");
        self.add("no_effect_underscore_binding", name.starts_with('_') && name != "_");
    }
}

//! Blocks of statements, and the local variables of one method.

use crate::context::Context;
use crate::template::quote;
use crate::tokens::{free_name, text_of};
use proc_macro2::{Ident, TokenStream};

/// A variable in scope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Local(usize);

struct Variable {
    name: Ident,
    text: String,
    is_mutated: bool,
}

/// No variable hides another, or anything that an action spliced into the method may mean.
pub struct Scope<'a> {
    cx: &'a Context<'a>,
    variables: Vec<Variable>,
}

enum Statement {
    /// Whether it takes `mut` is known only once its block is complete.
    Let(Local, TokenStream),
    /// An expression of the type `()`, without its `;`.
    Call(TokenStream),
    Other(TokenStream),
}

pub struct Block {
    outer_variables: usize,
    statements: Vec<Statement>,
}

/// The inside of a block.
#[derive(Default)]
pub struct Code {
    pub statements: TokenStream,
    pub last: Option<TokenStream>,
    /// Whether `last` is all there is, and leaves a loop without a value.
    pub is_bare_break: bool,
    /// The expression of its one statement, if that is a call and all there is.
    pub only_call: Option<TokenStream>,
}

impl<'a> Scope<'a> {
    pub fn new(cx: &'a Context<'a>) -> Self {
        Self { cx, variables: Vec::new() }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.cx.type_words.contains(name)
            && self.variables.iter().all(|variable| variable.text != name)
    }

    /// A new variable with this name, numbered if need be.
    pub fn fresh(&mut self, stem: &str) -> Local {
        let name = free_name(stem, "", &mut |name| self.is_free(name));
        self.declare(self.cx.local(&name))
    }

    pub fn declare(&mut self, name: Ident) -> Local {
        self.variables.push(Variable { text: text_of(&name), name, is_mutated: false });
        Local(self.variables.len() - 1)
    }

    pub fn name(&self, local: Local) -> &Ident {
        &self.variables[local.0].name
    }

    /// Its name, for a statement that changes it.
    pub fn mutated(&mut self, local: Local) -> Ident {
        self.variables[local.0].is_mutated = true;
        self.name(local).clone()
    }

    /// `name` or `mut name`, going by its uses so far.
    pub fn pattern(&self, local: Local) -> TokenStream {
        let Variable { name, is_mutated, .. } = &self.variables[local.0];
        if *is_mutated { quote!(mut #name) } else { quote!(#name) }
    }

    pub fn open(&self) -> Block {
        Block { outer_variables: self.variables.len(), statements: Vec::new() }
    }

    pub fn close(&mut self, block: Block, last: Option<TokenStream>) -> Code {
        let only_call = match (&block.statements[..], &last) {
            ([Statement::Call(call)], None) => Some(call.clone()),
            _ => None,
        };
        let render = |statement| match statement {
            Statement::Let(local, rest) => {
                let pattern = self.pattern(local);
                quote!(let #pattern #rest;)
            }
            Statement::Call(call) => quote!(#call;),
            Statement::Other(tokens) => tokens,
        };
        let statements = block.statements.into_iter().map(render).collect();
        self.variables.truncate(block.outer_variables);
        Code { statements, last, is_bare_break: false, only_call }
    }
}

impl Block {
    pub fn push(&mut self, statement: TokenStream) {
        self.statements.push(Statement::Other(statement));
    }

    pub fn call(&mut self, call: TokenStream) {
        self.statements.push(Statement::Call(call));
    }

    pub fn bind(&mut self, local: Local, ty: Option<TokenStream>, value: &TokenStream) {
        let ty = ty.map(|ty| quote!(: #ty));
        self.statements.push(Statement::Let(local, quote!(#ty = #value)));
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }
}

impl Code {
    pub fn expression(last: TokenStream) -> Self {
        Self { last: Some(last), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty() && self.last.is_none()
    }

    pub fn braced(&self) -> TokenStream {
        let Self { statements, last, .. } = self;
        quote!({ #statements #last })
    }

    /// As the body of an arm.
    pub fn arm(&self) -> TokenStream {
        self.only_call.clone().unwrap_or_else(|| self.bare())
    }

    /// As one expression, with braces only if it needs them.
    pub fn bare(&self) -> TokenStream {
        self.last.clone().filter(|_| self.statements.is_empty()).unwrap_or_else(|| self.braced())
    }
}

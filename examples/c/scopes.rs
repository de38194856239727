//! Which names are types. C cannot be parsed without knowing: `T * x;` declares `x` or multiplies by it.

use std::collections::HashMap;

/// The names of one block or parameter list, each with whether it is a typedef name.
#[derive(Default)]
pub struct Scope<'a> {
    names: HashMap<&'a str, bool>,
    /// Whether the declaration that is being read is a `typedef`.
    declares_types: bool,
}

pub struct Declarator<'a> {
    pub name: &'a str,
    /// Those of the function that it declares, for its body.
    pub parameters: Option<Scope<'a>>,
}

impl<'a> Declarator<'a> {
    /// In `(*f(int a))(int b)`, the parameter of `f` is `a`: the list nearest to the name.
    pub fn taking(self, parameters: Scope<'a>) -> Self {
        Self { parameters: self.parameters.or(Some(parameters)), ..self }
    }
}

pub struct Scopes<'a> {
    innermost: Scope<'a>,
    outer: Vec<Scope<'a>>,
    /// What the next scope starts with: the parameters of a function, for its body.
    pub next_scope: Scope<'a>,
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        let built_in = ["__builtin_va_list", "__int128_t", "__uint128_t"];
        let names = HashMap::from(built_in.map(|name| (name, true)));
        let innermost = Scope { names, declares_types: false };
        Self { innermost, outer: Vec::new(), next_scope: Scope::default() }
    }
}

impl<'a> Scopes<'a> {
    pub fn is_type(&self, name: &str) -> bool {
        let mut scopes = [&self.innermost].into_iter().chain(self.outer.iter().rev());
        scopes.find_map(|scope| scope.names.get(name)) == Some(&true)
    }

    pub fn enter(&mut self) {
        let scope = std::mem::take(&mut self.next_scope);
        self.outer.push(std::mem::replace(&mut self.innermost, scope));
    }

    pub fn leave(&mut self) -> Scope<'a> {
        let outer = self.outer.pop().unwrap_or_default();
        std::mem::replace(&mut self.innermost, outer)
    }

    pub fn start_declaration(&mut self, is_typedef: bool) {
        self.innermost.declares_types = is_typedef;
    }

    pub fn declare(&mut self, declarator: Declarator<'a>) -> Option<Scope<'a>> {
        self.innermost.names.insert(declarator.name, self.innermost.declares_types);
        declarator.parameters
    }

    pub fn declare_ordinary(&mut self, name: &'a str) {
        self.innermost.names.insert(name, false);
    }
}

//! The types of values, interned.

use super::{Type, TypeId};
use crate::collect::CollectVec;
use crate::hash::Map;
use crate::syntax::spelling;
use proc_macro2::TokenStream;

#[derive(Default)]
pub struct Types {
    pub is_bytes: bool,
    pub all: Vec<Type>,
    /// How many parts each has once it is spelled out.
    sizes: Vec<usize>,
    ids: Map<(String, Vec<TypeId>), TypeId>,
}

impl Types {
    pub fn intern(&mut self, ty: Type) -> TypeId {
        let (head, parts) = match &ty {
            Type::Text if self.is_bytes => ("&'input[u8]".to_owned(), Vec::new()),
            Type::Text => ("&'inputstr".to_owned(), Vec::new()),
            Type::Span => (" span".to_owned(), Vec::new()),
            Type::Ast(index) => (format!(" ast {index}"), Vec::new()),
            Type::Primitive(name) => (format!(" {name}"), Vec::new()),
            Type::Array(item, count) => (format!(" array {count}"), vec![*item]),
            Type::Option(inner) => (" option".to_owned(), vec![*inner]),
            Type::Vec(item) => (" vec".to_owned(), vec![*item]),
            Type::Tuple(members) => ("()".to_owned(), members.clone()),
            Type::Written(tokens, arguments) => {
                let names =
                    arguments.iter().map(|(name, _)| format!(" {name}")).collect_vec().concat();
                (spelling(tokens) + &names, arguments.iter().map(|&(_, ty)| ty).collect_vec())
            }
        };
        // A parameter may stand many times in a template's type.
        let repeats = if let Type::Written(..) = ty { head.len() / 2 } else { 1 };
        let size = parts
            .iter()
            .map(|part| self.sizes[part.index()].saturating_mul(repeats))
            .fold(1, usize::saturating_add);
        *self.ids.entry((head, parts)).or_insert_with(|| {
            self.all.push(ty);
            self.sizes.push(size);
            TypeId::new(self.all.len() - 1)
        })
    }

    pub fn size(&self, ty: Option<TypeId>) -> usize {
        ty.map_or(0, |ty| self.sizes[ty.index()])
    }

    /// A type as part of another, where `()` too has to be spelled.
    pub fn part(&mut self, ty: Option<TypeId>) -> TypeId {
        ty.unwrap_or_else(|| self.intern(Type::Tuple(Vec::new())))
    }

    /// A type of the user's, in which each parameter stands for the type beside it.
    pub fn written(
        &mut self,
        tokens: &TokenStream,
        parameters: &[(&str, Option<TypeId>)],
    ) -> Option<TypeId> {
        let text = spelling(tokens);
        if let Some(&(_, ty)) = parameters.iter().find(|(name, _)| *name == text) {
            return ty;
        }
        let mut words = crate::syntax::Words::default();
        crate::syntax::collect_words(tokens.clone(), &mut words);
        let mentioned = parameters.iter().filter(|(name, _)| words.contains(*name));
        let arguments = mentioned.map(|&(name, ty)| (name.to_owned(), self.part(ty))).collect_vec();
        (text != "()").then(|| self.intern(Type::Written(tokens.clone(), arguments)))
    }
}

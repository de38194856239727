//! What `collect`, `extend`, `flat_map` and `flatten` do, by plain loops.
//!
//! For each type of iterator, those bring some fifteen functions of std that only an optimiser gains
//! from. Every user of the macro compiles them, and runs them unoptimised.

use proc_macro2::TokenStream;
use quote::ToTokens;
use std::ops::Range;

// A `for` would bring one more function for each type, `into_iter`.
#[allow(clippy::while_let_on_iterator)]
pub trait CollectVec: Iterator + Sized {
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        while let Some(item) = self.next() {
            all.push(item);
        }
        all
    }

    fn collect_tokens(mut self) -> TokenStream
    where
        Self::Item: ToTokens,
    {
        let mut all = TokenStream::new();
        while let Some(item) = self.next() {
            item.to_tokens(&mut all);
        }
        all
    }

    /// As `flat_map`.
    fn concat_map<U: IntoIterator, F: FnMut(Self::Item) -> U>(
        self,
        expand: F,
    ) -> ConcatMap<Self, F, U::IntoIter> {
        ConcatMap { outer: self, expand, inner: None }
    }

    /// As `flatten`.
    fn flattened(self) -> impl Iterator<Item = <Self::Item as IntoIterator>::Item>
    where
        Self::Item: IntoIterator,
    {
        self.concat_map(|list| list)
    }
}

impl<I: Iterator> CollectVec for I {}

pub struct ConcatMap<I, F, J> {
    outer: I,
    expand: F,
    inner: Option<J>,
}

impl<I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U> Iterator
    for ConcatMap<I, F, U::IntoIter>
{
    type Item = U::Item;

    fn next(&mut self) -> Option<U::Item> {
        loop {
            if let Some(inner) = &mut self.inner
                && let item @ Some(_) = inner.next()
            {
                return item;
            }
            let Some(list) = self.outer.next() else { break None };
            self.inner = Some((self.expand)(list).into_iter());
        }
    }
}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// As `Vec::splice`, which is larger still.
pub fn replace<T>(all: &mut Vec<T>, range: Range<usize>, items: impl IntoIterator<Item = T>) {
    let mut tail = all.split_off(range.end);
    all.truncate(range.start);
    all.push_all(items);
    all.append(&mut tail);
}

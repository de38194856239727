//! What the numbers in a tree mean.

/// The kind of token, and of node, for each number. They borrow nothing, so that a tree can outlive
/// tables that were made at run time.
#[derive(Debug)]
pub struct Kinds<T: 'static, R: 'static> {
    tokens: List<T>,
    rules: List<R>,
}

#[derive(Debug)]
enum List<T: 'static> {
    Static(&'static [T]),
    #[cfg(target_has_atomic = "ptr")]
    Shared(alloc::sync::Arc<[T]>),
}

impl<T, R> Kinds<T, R> {
    #[must_use]
    pub const fn new(tokens: &'static [T], rules: &'static [R]) -> Self {
        Self { tokens: List::Static(tokens), rules: List::Static(rules) }
    }

    #[cfg(target_has_atomic = "ptr")]
    #[must_use]
    pub fn shared(tokens: alloc::sync::Arc<[T]>, rules: alloc::sync::Arc<[R]>) -> Self {
        Self { tokens: List::Shared(tokens), rules: List::Shared(rules) }
    }

    #[inline]
    pub(crate) fn token(&self, number: u16) -> &T {
        self.tokens.get(number)
    }

    #[inline]
    pub(crate) fn rule(&self, number: u16) -> &R {
        self.rules.get(number)
    }
}

impl<T, R> Clone for Kinds<T, R> {
    fn clone(&self) -> Self {
        Self { tokens: self.tokens.share(), rules: self.rules.share() }
    }
}

impl<T> List<T> {
    fn share(&self) -> Self {
        match self {
            Self::Static(all) => Self::Static(all),
            #[cfg(target_has_atomic = "ptr")]
            Self::Shared(all) => Self::Shared(all.clone()),
        }
    }

    #[inline]
    fn get(&self, number: u16) -> &T {
        match self {
            Self::Static(all) => &all[usize::from(number)],
            #[cfg(target_has_atomic = "ptr")]
            Self::Shared(all) => &all[usize::from(number)],
        }
    }
}

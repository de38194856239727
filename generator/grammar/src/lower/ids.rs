//! Indexes into a grammar's vectors, of one type each.

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids!(TokenId, RuleId, MarkerId, ActionId, PredicateId, PreferId, NodeId, KindId, LabelId, TypeId);

impl TokenId {
    pub const EOF: Self = Self(0);
    pub const SKIPPED: Self = Self(1);
    pub const INVALID: Self = Self(2);
}

//! Names about which predicates may be wrong, since a slip has spoilt their declaration.
//!
//! In C, a broken `typedef` would otherwise give an error at every use of its name. Of such a name a
//! predicate is taken to say whatever lets the parse go on.

use alloc::collections::VecDeque;

const MOST_NAMES: usize = 64;

#[derive(Default)]
pub struct PoisonedNames<'h> {
    /// The newest last, each with whether predicates have been wrong about it.
    names: VecDeque<(&'h [u8], bool)>,
}

impl<'h> PoisonedNames<'h> {
    pub fn add(&mut self, name: &'h [u8]) {
        if self.find(name).is_some() {
            return;
        } else if self.names.len() == MOST_NAMES {
            self.names
                .remove(self.names.iter().position(|&(_, was_wrong)| !was_wrong).unwrap_or(0));
        }
        self.names.push_back((name, false));
    }

    /// For a name in doubt: whether predicates have been wrong about it.
    #[inline]
    pub fn find(&mut self, name: &[u8]) -> Option<&mut bool> {
        self.names.iter_mut().find(|(known, _)| *known == name).map(|(_, was_wrong)| was_wrong)
    }
}

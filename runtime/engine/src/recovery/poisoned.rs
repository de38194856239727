//! Names about which predicates may be wrong, since a slip has spoilt their declaration.
//!
//! In C, a broken `typedef` would otherwise give an error at every use of its name. Of a poisoned name, a
//! predicate is taken to say whatever lets the parse go on.

use crate::tuning::{MOST_POISONED_NAMES, NAMES_AFTER_SLIP};
use alloc::vec::Vec;

#[derive(Default)]
pub struct PoisonedNames<'h> {
    /// The newest last, each with whether predicates have been wrong about it.
    names: Vec<(&'h [u8], bool)>,
    /// The last two names that were read, poisoned or not.
    last_read: [Option<&'h [u8]>; 2],
    /// How many of the next names are poisoned too.
    pending: usize,
}

impl<'h> PoisonedNames<'h> {
    /// The machine has read this name.
    pub fn read(&mut self, name: &'h [u8]) {
        self.last_read = [self.last_read[1], Some(name)];
        if self.pending > 0 {
            self.pending -= 1;
            self.add(name);
        }
    }

    /// Poisons the last names that were read, and the next token if that is a name.
    pub fn poison_around(&mut self, next: Option<&'h [u8]>) {
        for name in [self.last_read[0], self.last_read[1], next].iter().flatten() {
            self.add(name);
        }
    }

    /// Poisons the first few names that are yet to be read.
    pub fn poison_next(&mut self) {
        self.pending = NAMES_AFTER_SLIP;
    }

    /// For a poisoned name: whether predicates have been wrong about it.
    #[inline]
    pub fn find(&mut self, name: &[u8]) -> Option<&mut bool> {
        self.names.iter_mut().find(|(known, _)| *known == name).map(|(_, was_wrong)| was_wrong)
    }

    fn add(&mut self, name: &'h [u8]) {
        if self.find(name).is_some() {
            return;
        } else if self.names.len() == MOST_POISONED_NAMES {
            self.names
                .remove(self.names.iter().position(|&(_, was_wrong)| !was_wrong).unwrap_or(0));
        }
        self.names.push((name, false));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_names_on_each_side_of_a_slip_are_poisoned() {
        let mut names = PoisonedNames::default();
        [b"a", b"b", b"c"].into_iter().for_each(|name| names.read(name));
        names.poison_around(None);
        names.poison_next();
        [b"d", b"e", b"f"].into_iter().for_each(|name| names.read(name));
        let poisoned = b"abcdef".iter().filter(|&&name| names.find(&[name]).is_some());
        assert!(poisoned.eq(b"bcde"));
    }

    #[test]
    fn a_name_that_predicates_were_wrong_about_is_forgotten_last() {
        let (mut names, all) =
            (PoisonedNames::default(), core::array::from_fn::<_, 200, _>(|at| at as u8));
        names.add(&all[..1]);
        *names.find(&all[..1]).unwrap() = true;
        all.chunks(1).for_each(|name| names.add(name));
        assert_eq!(names.names.len(), MOST_POISONED_NAMES);
        assert!(names.find(&[0]).is_some() && names.find(&[1]).is_none());
    }
}

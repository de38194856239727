//! An input with two derivations, which proves that a conflict is an ambiguity.

use crate::analysis::productions::{Origin, parting};
use crate::decide::Facts;
use crate::decide::examples::{Derivation, Examples};
use crate::lower::RuleId;

pub struct Witness {
    pub sides: [Side; 2],
}

/// One of the two parses, from where they part.
pub struct Side {
    pub origin: Origin,
    /// Whether it can end there, and leave the next token to what follows.
    pub can_end: bool,
    pub derivation: Derivation,
}

impl Witness {
    pub fn find(examples: &Examples, rule: RuleId, pairs: &[[usize; 2]]) -> Option<Self> {
        let Facts { productions, first, .. } = examples.facts;
        let (pair, [one, other]) = examples.ambiguity(rule, pairs)?;
        let alternatives = pair.map(|index| &productions[rule].alternatives[index]);
        let origins = parting(&alternatives);
        let side = |at: usize, derivation| Side {
            origin: origins[at],
            can_end: first.can_skip_all(&alternatives[at].symbols),
            derivation,
        };
        Some(Self { sides: [side(0, one), side(1, other)] })
    }

    pub fn length(&self) -> usize {
        self.sides[0].derivation.tokens().len()
    }

    pub fn derivations(&self) -> [&Derivation; 2] {
        self.sides.each_ref().map(|side| &side.derivation)
    }
}

//! A lookahead tree as the arms of one `match`.

use crate::decide::Decision;
use crate::lower::{PredicateId, TokenId};
use crate::sorted::{self, SortedSet};

pub struct Arm<'a> {
    /// The next tokens that it matches; none for the last arm, which takes all others.
    pub kinds: Vec<TokenId>,
    pub guard: Option<Guard<'a>>,
    /// `None` for a syntax error.
    pub alternative: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum Guard<'a> {
    /// The token this far after the next one is one of these.
    Later(usize, &'a [TokenId]),
    Holds(PredicateId),
}

/// `None` if an alternative would need more than one arm.
pub fn flatten(decision: &Decision) -> Option<Vec<Arm<'_>>> {
    let Decision::Peek { depth: 0, branches, otherwise } = decision else { return None };
    let default = leaf(otherwise)?;
    let (mut guarded, mut plain) = (Vec::new(), Vec::<Arm>::new());
    for (kinds, child) in branches {
        let mut rest = child;
        let mut add = |guard, taken| {
            guarded.push(Arm {
                kinds: kinds.clone(),
                guard: Some(guard),
                alternative: leaf(taken)?,
            });
            Some(())
        };
        let alternative = loop {
            match rest {
                Decision::Peek { depth, branches, otherwise } => {
                    branches
                        .iter()
                        .try_for_each(|(later, taken)| add(Guard::Later(*depth, later), taken))?;
                    rest = otherwise;
                }
                Decision::Test { predicate, holds, otherwise } => {
                    add(Guard::Holds(*predicate), holds)?;
                    rest = otherwise;
                }
                _ => break leaf(rest)?,
            }
        };
        match plain.iter_mut().find(|arm| arm.alternative == alternative) {
            Some(arm) => arm.kinds.extend(kinds),
            None if alternative == default => {}
            None => plain.push(Arm { kinds: kinds.clone(), guard: None, alternative }),
        }
    }
    // In the order written, unless an arm must stay behind the guarded one for the same token.
    sorted::sort_by_key(&mut plain, |arm| arm.alternative);
    let mut arms = guarded;
    arms.append(&mut plain);
    arms.push(Arm { kinds: Vec::new(), guard: None, alternative: default });
    let mut seen = SortedSet::default();
    arms.iter()
        .filter_map(|arm| arm.alternative)
        .all(|alternative| seen.insert(alternative))
        .then_some(arms)
}

fn leaf(decision: &Decision) -> Option<Option<usize>> {
    match decision {
        Decision::Take(alternative) => Some(Some(*alternative)),
        Decision::Fail => Some(None),
        _ => None,
    }
}

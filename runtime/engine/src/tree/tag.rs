//! Which element of its parent's alternative a child came from.

/// Twice the number of its label or of the named token that it stands for, or 0; plus 1 if that is final,
/// which keeps the labels of groups around it away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tag(u16);

const IS_FINAL: u16 = 1;

impl Tag {
    pub const NONE: Self = Self(0);
    /// Skipped and invalid text are no element's.
    pub const SKIPPED: Self = Self(u16::MAX);

    /// What a child without a tag has once it takes this one from a marker.
    #[inline]
    pub fn of(outer: u16) -> Self {
        Self(outer)
    }

    pub fn number(self) -> u16 {
        self.0 / 2
    }

    /// Takes a marker's tag. One without a number makes the present number final.
    #[inline]
    pub fn set(&mut self, outer: u16) {
        if self.0 & IS_FINAL == 0 {
            self.0 = if outer == IS_FINAL { self.0 | outer } else { outer };
        }
    }
}

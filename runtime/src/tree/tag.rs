//! Which element of its parent's alternative an entry came from.

/// From the highest bit: whether the entry is a node; the number of its label or of the named token that
/// it stands for, or 0; and whether that is final, which keeps the labels of groups around it away.
#[derive(Clone, Copy)]
pub struct Tag(u16);

const IS_NODE: u16 = 1 << 15;
const IS_FINAL: u16 = 1;

impl Tag {
    pub const TOKEN: Self = Self(0);
    pub const NODE: Self = Self(IS_NODE);
    /// Skipped and invalid text are no element's.
    pub const SKIPPED: Self = Self(!IS_NODE);
    pub const INVALID: Self = Self(u16::MAX);

    #[inline]
    pub fn is_node(self) -> bool {
        self.0 & IS_NODE != 0
    }

    pub fn number(self) -> u16 {
        (self.0 & !IS_NODE) / 2
    }

    /// Takes a marker's tag. One without a number makes the present number final.
    #[inline]
    pub fn set(&mut self, outer: u16) {
        if self.0 & IS_FINAL == 0 {
            self.0 = self.0 & if outer == IS_FINAL { u16::MAX } else { IS_NODE } | outer;
        }
    }
}

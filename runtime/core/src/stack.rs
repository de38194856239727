//! The stack that a descent parser may use.
//!
//! An action may start another parse, which then has to share the budget. Without `std` there is no
//! thread-local way to find the parse outside, so the outermost one posts the stretch of addresses that it
//! has used, and a parse that starts in such a stretch is inside it.

/// The bytes of stack that a parser may use, unless its grammar says otherwise. It leaves a quarter of
/// the smallest stack that is usual on the target to the caller and to actions.
pub const MAX_STACK: usize =
    if cfg!(any(windows, target_family = "wasm")) { 768 << 10 } else { 1536 << 10 };

/// The stretch grows by this much at a time.
const STRIDE: usize = 8 << 10;

pub struct Stack {
    /// Below this address, [`Stack::extend`] has to be asked.
    granted: usize,
    /// The lowest address that the stack may reach.
    floor: usize,
    claim: Option<claims::Claim>,
}

impl Stack {
    pub fn new(budget: usize) -> Self {
        // Miri gives each local an address of its own.
        if cfg!(miri) {
            return Self { granted: 0, floor: 0, claim: None };
        }
        let top = address();
        let claim = claims::Claim::new(top, budget);
        let shared = claim.as_ref().map_or(0, |claim| claim.floor(budget));
        let mut stack = Self { granted: top, floor: top.saturating_sub(budget).max(shared), claim };
        stack.extend();
        stack
    }

    #[inline]
    pub fn has_room(&mut self) -> bool {
        address() >= self.granted || self.extend()
    }

    #[cold]
    #[inline(never)]
    fn extend(&mut self) -> bool {
        let here = address();
        self.granted = here.saturating_sub(STRIDE).max(self.floor);
        self.claim.iter().for_each(|claim| claim.lower(self.granted));
        here >= self.floor
    }
}

/// An address in the caller's frame, or just below it. Stacks grow downwards on every target of Rust's.
#[inline]
fn address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

#[cfg(target_has_atomic = "ptr")]
mod claims {
    use core::sync::atomic::AtomicUsize;
    use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

    /// A stretch is posted under the region of 1 MiB in which it starts.
    const REGION: u32 = 20;
    const BOARD_SIZE: usize = if usize::BITS < 64 { 7 } else { 127 };
    /// The frames of the last rule and of its action may lie so far below a stretch.
    const SLACK: usize = 32 << 10;

    /// A cache line each, so that threads do not slow each other down.
    #[repr(align(64))]
    struct Stretch {
        /// 0 while the place is free.
        top: AtomicUsize,
        /// 0 until it is posted.
        length: AtomicUsize,
        budget: AtomicUsize,
    }

    static BOARD: [Stretch; BOARD_SIZE] = [const {
        Stretch {
            top: AtomicUsize::new(0),
            length: AtomicUsize::new(0),
            budget: AtomicUsize::new(0),
        }
    }; BOARD_SIZE];

    pub struct Claim {
        stretch: &'static Stretch,
        is_outermost: bool,
    }

    impl Claim {
        /// `None` if another thread has the place. Parses inside this one then have their own budgets.
        pub fn new(here: usize, budget: usize) -> Option<Self> {
            let region = |address: usize| address.checked_shr(REGION).unwrap_or(0);
            let mut above =
                (region(here)..=region(here.saturating_add(budget)) + 1).take(BOARD_SIZE);
            let holds_this = |&region: &usize| {
                let Stretch { top, length, .. } = &BOARD[region % BOARD_SIZE];
                let (start, length) = (top.load(Acquire), length.load(Acquire));
                start.checked_sub(here).is_some_and(|below| below < length)
                    && top.load(Relaxed) == start
            };
            if let Some(region) = above.find(holds_this) {
                return Some(Self { stretch: &BOARD[region % BOARD_SIZE], is_outermost: false });
            }
            let stretch = &BOARD[region(here) % BOARD_SIZE];
            stretch.top.compare_exchange(0, here, Acquire, Relaxed).ok()?;
            stretch.budget.store(budget, Relaxed);
            Some(Self { stretch, is_outermost: true })
        }

        /// Where the larger of this budget and the outermost one ends.
        pub fn floor(&self, budget: usize) -> usize {
            let Stretch { top, budget: outermost, .. } = self.stretch;
            top.load(Relaxed).saturating_sub(outermost.load(Relaxed).max(budget))
        }

        pub fn lower(&self, address: usize) {
            let Stretch { top, length, .. } = self.stretch;
            let needed = top.load(Relaxed).saturating_sub(address).saturating_add(SLACK);
            length.store(length.load(Relaxed).max(needed), Release);
        }
    }

    impl Drop for Claim {
        fn drop(&mut self) {
            if self.is_outermost {
                self.stretch.length.store(0, Relaxed);
                self.stretch.top.store(0, Release);
            }
        }
    }
}

/// Without atomics, each parse has its own budget.
#[cfg(not(target_has_atomic = "ptr"))]
mod claims {
    pub enum Claim {}

    impl Claim {
        pub fn new(_: usize, _: usize) -> Option<Self> {
            None
        }

        pub fn floor(&self, _: usize) -> usize {
            match *self {}
        }

        pub fn lower(&self, _: usize) {}
    }
}

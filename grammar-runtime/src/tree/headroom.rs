//! How far a tree is followed by plain recursion, which is fastest, before a loop takes over.

/// A limit in bytes, not in levels, since an unoptimised frame grows with its sort's productions.
const LIMIT: usize = 16 * 1024;

/// The place on the call stack where a recursion began.
pub(super) struct Headroom(usize);

impl Headroom {
    #[inline]
    pub fn new() -> Self {
        Self(stack_position())
    }

    #[inline]
    pub fn is_left(&self) -> bool {
        // Stacks may grow either way.
        self.0.wrapping_sub(stack_position()).wrapping_add(LIMIT) < 2 * LIMIT
    }
}

#[inline]
pub(super) fn stack_position() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

//! serde recurses on the depth of a tree. This refuses one that would overflow the stack.
//!
//! A fixed depth cannot do that: a level's size depends on the sort, the format and the build, and a program may have
//! made a large stack on purpose.

#![allow(unsafe_code)]

/// Fails in the last eighth of the thread's stack, where that is known.
#[inline]
pub(super) fn has_room() -> Result<(), &'static str> {
    #[cfg(all(feature = "std", target_os = "linux", target_env = "gnu", not(miri)))]
    if glibc::RESERVE.try_with(|reserve| reserve.contains(&crate::tree::headroom::stack_position())) == Ok(true) {
        return Err("the tree is too deep for the stack of this thread");
    }
    Ok(())
}

#[cfg(all(feature = "std", target_os = "linux", target_env = "gnu", not(miri)))]
mod glibc {
    use core::ffi::{c_int, c_ulong};
    use core::ops::Range;

    /// Room for a `pthread_attr_t`, which takes at most 64 bytes.
    type Attributes = [u64; 16];

    unsafe extern "C" {
        safe fn pthread_self() -> c_ulong;
        fn pthread_getattr_np(thread: c_ulong, attributes: *mut Attributes) -> c_int;
        fn pthread_attr_getstack(attributes: *const Attributes, lowest: *mut usize, size: *mut usize) -> c_int;
        fn pthread_attr_destroy(attributes: *mut Attributes) -> c_int;
    }

    std::thread_local! {
        pub static RESERVE: Range<usize> = reserve();
    }

    /// The addresses at the far end of the stack, or none if the system does not tell.
    fn reserve() -> Range<usize> {
        let (mut attributes, mut lowest, mut size) = ([0; 16], 0, 0);
        // SAFETY: All pointers are to locals that are large enough, and the attributes are used only once they are set.
        unsafe {
            if pthread_getattr_np(pthread_self(), &raw mut attributes) == 0 {
                pthread_attr_getstack(&raw const attributes, &raw mut lowest, &raw mut size);
                pthread_attr_destroy(&raw mut attributes);
            }
        }
        lowest..lowest + size / 8
    }
}

//! The user's error behind a `ParseError`.

use alloc::boxed::Box;
use core::error::Error;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// Clones share it, and comparisons ignore it. Where there is no `Arc` to share it by, it is not kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source(#[cfg(target_has_atomic = "ptr")] Option<alloc::sync::Arc<dyn Error + Send + Sync>>);

#[cfg(target_has_atomic = "ptr")]
impl Source {
    pub fn new(error: Box<dyn Error + Send + Sync>) -> Self {
        Self(Some(error.into()))
    }

    pub fn get(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.0.as_deref()?)
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
impl Source {
    pub fn new(_: Box<dyn Error + Send + Sync>) -> Self {
        Self()
    }

    pub fn get(&self) -> Option<&(dyn Error + 'static)> {
        None
    }
}

impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Source {}

// Nothing here changes the error, so a panic cannot leave it half changed.
impl UnwindSafe for Source {}
impl RefUnwindSafe for Source {}

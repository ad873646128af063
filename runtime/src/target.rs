//! What the code is tuned for.
//!
//! Many steps are `inline(always)`, so that a constant form or message folds into them and no table is linked, also when
//! optimising for size. The larger ones are left alone in debug builds, where inlining only makes the compiler slow.

/// On a microcontroller, flash is scarce and there are no vector units, so the shortcuts that add code are left out.
pub(crate) const FAVOURS_SIZE: bool = cfg!(target_os = "none");

/// Tells the compiler that this path is seldom taken, so that it keeps the work for it out of the usual path.
#[cold]
#[inline]
pub const fn seldom() {}

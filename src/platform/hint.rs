//! Ways to keep LLVM from a change that would make a handler slower.

/// Keeps a branch from becoming a conditional move, which would do the work of both ways, or give them one
/// dispatch site.
#[inline(always)]
pub fn keep_branch() {
    // SAFETY: it is no instruction at all.
    unsafe { std::arch::asm!("", options(nomem, nostack, preserves_flags)) };
}

/// A loop of a few turns inside a handler. LLVM cannot see how many, so it neither unrolls the loop, which would take
/// registers that a handler does not have, nor turns it into a call of `memcpy`.
#[inline(always)]
pub fn short_loop(range: std::ops::Range<usize>, mut turn: impl FnMut(usize)) {
    let mut index = range.start;
    while index < range.end {
        turn(index);
        index += 1;
        // SAFETY: it is no instruction at all.
        unsafe { std::arch::asm!("/* {} */", inout(reg) index, options(pure, nomem, nostack, preserves_flags)) };
    }
}

/// Has every store before this point really made, and every load after it really read.
#[cfg(dispatch = "switch")]
#[inline(always)]
pub fn keep_stores() {
    // SAFETY: it is no instruction at all.
    unsafe { std::arch::asm!("", options(nostack, preserves_flags)) };
}

/// Gives two words back unchanged, as values that LLVM takes to come into being at this point.
#[cfg(dispatch = "switch")]
#[inline(always)]
pub fn redefine(mut first: usize, mut second: std::mem::MaybeUninit<u64>) -> (usize, std::mem::MaybeUninit<u64>) {
    // SAFETY: it is no instruction at all.
    unsafe {
        std::arch::asm!("/* {} {} */", inout(reg) first, inout(reg) second, options(nomem, nostack, preserves_flags))
    };
    (first, second)
}

//! A stack that the library makes for itself, to run on with `corosensei::on_stack`.

use std::ops::Range;

use corosensei::stack::{Stack, StackPointer};

use super::pages;

/// A multiple of every page size.
const GUARD: usize = 64 << 10;

/// Zeroed pages above an inaccessible guard. They are committed as they are touched.
pub struct SideStack {
    /// The guard's first address.
    start: StackPointer,
    size: usize,
}

impl SideStack {
    /// At least `size` bytes, or `None` if the system refuses.
    pub fn new(size: usize) -> Option<SideStack> {
        let size = size.checked_next_multiple_of(GUARD)?;
        let start = pages::map(size.checked_add(GUARD)?, libc::MAP_NORESERVE)?;
        let stack = SideStack { start: StackPointer::new(start)?, size };
        // SAFETY: the range lies within the mapping just made, which nothing uses yet.
        let status = unsafe { libc::mprotect(start as *mut _, GUARD, libc::PROT_NONE) };
        (status == 0).then_some(stack)
    }

    /// The addresses that frames may use.
    pub fn addresses(&self) -> Range<usize> {
        let bottom = self.start.get() + GUARD;
        bottom..bottom + self.size
    }
}

// SAFETY: both ends are page-aligned, the memory between them is writable down to a guard, and it lives until `drop`.
unsafe impl Stack for SideStack {
    fn base(&self) -> StackPointer {
        self.start.saturating_add(GUARD + self.size)
    }

    fn limit(&self) -> StackPointer {
        self.start
    }
}

impl Drop for SideStack {
    fn drop(&mut self) {
        // SAFETY: this is the whole of the mapping that `new` made, and code runs on it only while it is borrowed.
        unsafe { pages::unmap(self.start.get()..self.addresses().end) };
    }
}

//! The front end's calls to the operating system.

use std::num::NonZeroUsize;

/// Private, zeroed memory, whose pages are committed as they are touched.
pub(super) struct Mapping {
    start: NonZeroUsize,
    length: usize,
}

impl Mapping {
    /// `None` if the system refuses.
    pub fn new(length: usize) -> Option<Mapping> {
        let protection = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a fresh anonymous mapping, at an address of the kernel's choice, overlaps nothing.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), length, protection, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        Some(Mapping { start: NonZeroUsize::new(start as usize)?, length })
    }

    /// `length` bytes above an inaccessible `guard`. Both are multiples of the page size.
    pub fn with_guard(length: usize, guard: usize) -> Option<Mapping> {
        let mapping = Mapping::new(length.checked_add(guard)?)?;
        // SAFETY: the range lies within the mapping just made, which nothing uses yet.
        let status = unsafe { libc::mprotect(mapping.start.get() as *mut libc::c_void, guard, libc::PROT_NONE) };
        (status == 0).then_some(mapping)
    }

    pub fn start(&self) -> NonZeroUsize {
        self.start
    }

    pub fn end(&self) -> NonZeroUsize {
        self.start.saturating_add(self.length)
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the whole of a mapping that `new` made, and it is used only while it is borrowed.
        unsafe { libc::munmap(self.start.get() as *mut libc::c_void, self.length) };
    }
}

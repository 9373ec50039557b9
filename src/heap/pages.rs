//! Address space from the operating system, zeroed and committed on first touch.

use std::alloc::{Layout, handle_alloc_error};
use std::ptr;

pub struct Pages {
    start: usize,
    size: usize,
}

impl Pages {
    pub fn reserve(size: usize) -> Pages {
        let (access, flags) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE);
        // SAFETY: a new anonymous mapping aliases nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), size, access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            handle_alloc_error(Layout::array::<u8>(size).unwrap_or(Layout::new::<u8>()));
        }
        Pages { start: start as usize, size }
    }

    /// How much memory the machine has, or zero if the system does not say.
    pub fn physical_bytes() -> usize {
        // SAFETY: `sysconf` only reads a setting.
        let read = |name| usize::try_from(unsafe { libc::sysconf(name) }).unwrap_or(0);
        read(libc::_SC_PHYS_PAGES).saturating_mul(read(libc::_SC_PAGESIZE))
    }

    pub fn start(&self) -> usize {
        self.start
    }

    /// Asks for huge pages, which spare a big heap most of its page faults and TLB misses.
    pub fn prefer_huge(&self) {
        #[cfg(target_os = "linux")]
        // SAFETY: the advice changes no contents.
        unsafe {
            libc::madvise(self.start as *mut _, self.size, libc::MADV_HUGEPAGE);
        }
    }

    /// Gives the memory behind some pages back, and keeps their addresses.
    ///
    /// # Safety
    /// The range must be whole pages of a `Pages`, with contents that nothing needs.
    pub unsafe fn release(start: usize, size: usize) {
        // SAFETY: as the caller says.
        unsafe { libc::madvise(start as *mut _, size, libc::MADV_DONTNEED) };
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and its owner is done with it.
        unsafe { libc::munmap(self.start as *mut _, self.size) };
    }
}

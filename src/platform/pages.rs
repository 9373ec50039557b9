//! Address space from the operating system, which commits it on first touch, and may refuse it.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::ptr;

/// Whole pages of readable and writable memory, whose contents start out unspecified.
pub struct Pages {
    start: usize,
    layout: Layout,
    origin: Origin,
}

enum Origin {
    Mapping,
    /// The global allocator, which may be holding freed memory when the system has none left to map.
    Allocator,
}

impl Pages {
    /// At least `size` bytes at a multiple of `alignment`, which is a power of two; or `None` if the system refuses.
    pub fn new(size: usize, alignment: usize) -> Option<Pages> {
        let size = size.max(1).checked_next_multiple_of(page_size())?;
        let layout = Layout::from_size_align(size, alignment.max(page_size())).ok()?;
        if let Some(start) = map_aligned(layout) {
            return Some(Pages { start, layout, origin: Origin::Mapping });
        }
        // SAFETY: the size is not zero.
        let start = unsafe { alloc::alloc(layout) } as usize;
        (start != 0).then(|| Pages { start, layout, origin: Origin::Allocator })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.start..self.start + self.layout.size()
    }

    /// Asks for huge pages, which spare a big heap most of its page faults and TLB misses.
    pub fn prefer_huge(&self) {
        #[cfg(target_os = "linux")]
        // SAFETY: the advice changes no contents.
        unsafe {
            libc::madvise(self.start as *mut _, self.layout.size(), libc::MADV_HUGEPAGE);
        }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the memory is returned to where it came from, and its owner is done with it.
        unsafe {
            match self.origin {
                Origin::Mapping => unmap(self.addresses()),
                Origin::Allocator => alloc::dealloc(self.start as *mut u8, self.layout),
            }
        }
    }
}

/// Gives the memory behind some pages back to the system, and keeps their addresses.
///
/// # Safety
/// The range must be whole pages of a [`Pages`], with contents that nothing needs. The kernel would round a part of a
/// page up, and so wipe what shares that page.
pub unsafe fn release(pages: Range<usize>) {
    let length = pages.len().next_multiple_of(page_size());
    // SAFETY: as the caller says.
    unsafe { libc::madvise(pages.start as *mut _, length, libc::MADV_DONTNEED) };
}

/// Whether the process could have `size` more bytes at this moment. Nothing is kept.
pub fn are_available(size: usize) -> bool {
    // Without `MAP_NORESERVE`, the system judges this as it would judge the allocator's request.
    if let Some(start) = map(size, 0) {
        // SAFETY: the mapping was made just now.
        unsafe { unmap(start..start + size) };
        return true;
    }
    allocator_grants(size)
}

/// Whether the global allocator would give `size` bytes at this moment. For a small size that takes no system call.
pub fn allocator_grants(size: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(size).is_ok();
    // The compiler would drop an allocation that nothing uses, and take it to have succeeded.
    std::hint::black_box(&mut probe);
    is_granted
}

/// How much memory the machine has, or zero if the system does not say.
pub fn physical_bytes() -> usize {
    setting(libc::_SC_PHYS_PAGES).saturating_mul(page_size())
}

pub fn page_size() -> usize {
    #[cfg(test)]
    if let Some(size) = SIMULATED_PAGE_SIZE.get() {
        return size;
    }
    setting(libc::_SC_PAGESIZE)
}

#[cfg(test)]
thread_local! {
    /// Makes this module behave as it would on a kernel with larger pages.
    pub static SIMULATED_PAGE_SIZE: std::cell::Cell<Option<usize>> = const { std::cell::Cell::new(None) };
}

fn setting(name: libc::c_int) -> usize {
    // SAFETY: `sysconf` only reads a setting.
    usize::try_from(unsafe { libc::sysconf(name) }).unwrap_or(0)
}

/// Maps more than is wanted, and unmaps what lies on either side of the aligned part.
fn map_aligned(layout: Layout) -> Option<usize> {
    let spare = if layout.align() > setting(libc::_SC_PAGESIZE) { layout.align() } else { 0 };
    let mapped_start = map(layout.size().checked_add(spare)?, libc::MAP_NORESERVE)?;
    if spare == 0 {
        return Some(mapped_start);
    }
    // The system places each mapping below the last. So the highest part adjoins that one, and leaves no gap.
    let start = (mapped_start + spare) & !(layout.align() - 1);
    // SAFETY: both ranges are whole pages of the mapping that was made just now.
    unsafe {
        unmap(mapped_start..start);
        unmap(start + layout.size()..mapped_start + layout.size() + spare);
    }
    Some(start)
}

pub(super) fn map(size: usize, flags: libc::c_int) -> Option<usize> {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANON;
    // SAFETY: a new anonymous mapping aliases nothing.
    let start = unsafe { libc::mmap(ptr::null_mut(), size, access, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start as usize)
}

/// # Safety
/// The range must start at a page of a mapping from [`map`], and nothing may use it again.
pub(super) unsafe fn unmap(range: Range<usize>) {
    if !range.is_empty() {
        // SAFETY: as the caller says.
        unsafe { libc::munmap(range.start as *mut _, range.len()) };
    }
}

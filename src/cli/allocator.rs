//! The command's use of the system's allocator, and its last defence against a refusal of memory.
//!
//! The engine stops a script while the system still has room. Should an allocation that cannot fail be refused all the
//! same, Rust aborts. The command, which owns its process, turns that abort into the exit code of a limit.

use std::alloc::{GlobalAlloc, Layout, System};

use crate::LIMIT_EXIT_CODE;

struct Watchful;

#[global_allocator]
static ALLOCATOR: Watchful = Watchful;

// SAFETY: every call goes on to the system's allocator, and its result comes back unchanged.
unsafe impl GlobalAlloc for Watchful {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller says.
        watch(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller says.
        watch(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: as the caller says.
        watch(unsafe { System.realloc(pointer, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as the caller says.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Turns off glibc's fast bins. A collection frees small blocks by the thousand, and the next large request would have to
/// go through them all again.
pub fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets an option.
    unsafe {
        libc::mallopt(libc::M_MXFAST, 0)
    };
}

/// The allocator cannot tell whether its caller is ready for a refusal, so it only prepares for the abort.
#[inline]
fn watch(pointer: *mut u8) -> *mut u8 {
    if pointer.is_null() {
        // SAFETY: the handler does only what a signal handler may.
        unsafe { libc::signal(libc::SIGABRT, exit_for_memory as *const () as libc::sighandler_t) };
    }
    pointer
}

extern "C" fn exit_for_memory(_: libc::c_int) {
    const REPORT: &[u8] = b"stampede: the system has no more memory to give\n";
    // SAFETY: the pointer and the length are those of the report, and both calls may be made from a signal handler.
    unsafe {
        libc::write(libc::STDERR_FILENO, REPORT.as_ptr().cast(), REPORT.len());
        libc::_exit(LIMIT_EXIT_CODE.into());
    }
}

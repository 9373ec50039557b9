//! Where the running thread's own stack lies.

use std::cell::OnceCell;
use std::ops::Range;

/// The addresses of the thread's stack, if the system tells them and `address` is among them. It is not, on the stack
/// of a coroutine.
pub fn containing(address: usize) -> Option<Range<usize>> {
    thread_local!(static BOUNDS: OnceCell<Option<Range<usize>>> = const { OnceCell::new() });
    BOUNDS.with(|bounds| bounds.get_or_init(system::bounds).clone()).filter(|bounds| bounds.contains(&address))
}

#[cfg(target_os = "linux")]
mod system {
    use std::io;
    use std::ops::Range;

    use crate::platform::pages::page_size;

    /// No more of an unlimited stack is taken to be there, since mappings may lie below it.
    const LARGEST_MAIN_STACK: usize = 32 << 20;
    /// The kernel accepts no more arguments and environment than this.
    const LARGEST_ENVIRONMENT: usize = 6 << 20;

    pub fn bounds() -> Option<Range<usize>> {
        // SAFETY: neither call has a precondition.
        let is_main_thread = unsafe { libc::gettid() == libc::getpid() };
        // For the main thread, the C library would parse `/proc/self/maps`, which takes longer than starting an engine.
        if is_main_thread && let Some(bounds) = main_thread_bounds() {
            return Some(bounds);
        }
        pthread_bounds()
    }

    /// The limit on the main thread's stack counts from the top of its mapping, arguments and environment included.
    fn main_thread_bounds() -> Option<Range<usize>> {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a valid `rlimit`.
        if unsafe { libc::getrlimit(libc::RLIMIT_STACK, &mut limit) } != 0 {
            return None;
        }
        // SAFETY: the call has no precondition.
        let program_name = unsafe { libc::getauxval(libc::AT_EXECFN) } as usize;
        let top = end_of_mapping(program_name)?;
        Some(top.checked_sub((limit.rlim_cur as usize).min(LARGEST_MAIN_STACK))?..top)
    }

    /// The first page above `address` that is not mapped. The program's name is the last thing on the stack, unless the
    /// program was started through the dynamic linker, in which case the whole environment lies above it.
    fn end_of_mapping(address: usize) -> Option<usize> {
        if address == 0 {
            return None;
        }
        let first = (address + 1).next_multiple_of(page_size());
        for page in (first..first + LARGEST_ENVIRONMENT).step_by(page_size()) {
            let mut residence = 0;
            // SAFETY: the call writes one byte for the one page that it is asked about.
            if unsafe { libc::mincore(page as *mut _, 1, &mut residence) } != 0 {
                return (io::Error::last_os_error().raw_os_error() == Some(libc::ENOMEM)).then_some(page);
            }
        }
        None
    }

    fn pthread_bounds() -> Option<Range<usize>> {
        let mut low = std::ptr::null_mut();
        let mut size = 0;
        // SAFETY: each call gets valid pointers, and the attributes are initialised before they are read or destroyed.
        let is_found = unsafe {
            let mut attributes = std::mem::zeroed();
            if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) != 0 {
                return None;
            }
            let status = libc::pthread_attr_getstack(&attributes, &mut low, &mut size);
            libc::pthread_attr_destroy(&mut attributes);
            status == 0
        };
        is_found.then(|| low as usize..low as usize + size)
    }
}

#[cfg(target_os = "macos")]
mod system {
    pub fn bounds() -> Option<std::ops::Range<usize>> {
        // SAFETY: both calls take the running thread.
        unsafe {
            let top = libc::pthread_get_stackaddr_np(libc::pthread_self()) as usize;
            Some(top - libc::pthread_get_stacksize_np(libc::pthread_self())..top)
        }
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
mod system {
    pub fn bounds() -> Option<std::ops::Range<usize>> {
        None
    }
}

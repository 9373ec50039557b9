//! The thread's own stack: where it ends, the guard against running off it, and its registers for the collector.

use std::cell::Cell;

use super::interrupts::stack_pointer;
use crate::runtime::prelude::*;

/// What is left below the limit: for the poll's margin, the deepest built-in, and the making of the `RangeError`.
const RESERVE: usize = if cfg!(debug_assertions) { 384 << 10 } else { 160 << 10 };
/// Recursion through native code stops here even on a bigger stack, so that runaway recursion ends soon.
const MOST: usize = 16 << 20;
/// Assumed where the system does not know the stack, as on a coroutine's.
const UNKNOWN: usize = 256 << 10;

/// The address below which native code must not recurse, for an engine entered at `entry`.
pub fn limit_below(entry: usize) -> usize {
    thread_local!(static BOUNDS: Cell<Option<(usize, usize)>> = const { Cell::new(None) });
    let (low, high) = BOUNDS.get().or_else(thread_bounds).unwrap_or_default();
    BOUNDS.set(Some((low, high)));
    if !(low..high).contains(&entry) {
        return entry - UNKNOWN;
    }
    let room = entry - low;
    entry - room.saturating_sub(RESERVE).max(room / 4).min(MOST)
}

#[cfg(target_os = "linux")]
fn thread_bounds() -> Option<(usize, usize)> {
    // SAFETY: each call gets valid pointers, and the attributes are initialised before they are read or destroyed.
    unsafe {
        // For the main thread, the C library would parse `/proc/self/maps`, which takes longer than starting an engine.
        // The program's name lies within a page of that stack's top.
        let name = libc::getauxval(libc::AT_EXECFN) as usize;
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        if libc::gettid() == libc::getpid() && name != 0 && libc::getrlimit(libc::RLIMIT_STACK, &mut limit) == 0 {
            let top = name + (8 << 10);
            return Some((top - (limit.rlim_cur as usize).min(2 * MOST), top));
        }
        let mut attributes = std::mem::zeroed();
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) != 0 {
            return None;
        }
        let (mut low, mut size) = (std::ptr::null_mut(), 0);
        let found = libc::pthread_attr_getstack(&attributes, &mut low, &mut size) == 0;
        libc::pthread_attr_destroy(&mut attributes);
        found.then(|| (low as usize, low as usize + size))
    }
}

#[cfg(target_os = "macos")]
fn thread_bounds() -> Option<(usize, usize)> {
    // SAFETY: both take the running thread.
    unsafe {
        let high = libc::pthread_get_stackaddr_np(libc::pthread_self()) as usize;
        Some((high - libc::pthread_get_stacksize_np(libc::pthread_self()), high))
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn thread_bounds() -> Option<(usize, usize)> {
    None
}

/// Runs `work` with the callers' registers on the stack, where a scan from inside it finds them.
#[inline(never)]
pub fn with_registers_saved(work: impl FnOnce()) {
    let mut saved = [0usize; 20];
    // SAFETY: it writes the callee-saved registers to the array. Any that this function has used for itself, its
    // prologue has pushed.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!(
            "mov [rax], rbx", "mov [rax + 8], rbp", "mov [rax + 16], r12",
            "mov [rax + 24], r13", "mov [rax + 32], r14", "mov [rax + 40], r15",
            in("rax") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!(
            "stp x19, x20, [x0]", "stp x21, x22, [x0, 16]", "stp x23, x24, [x0, 32]", "stp x25, x26, [x0, 48]",
            "stp x27, x28, [x0, 64]", "str x29, [x0, 80]", "stp d8, d9, [x0, 96]", "stp d10, d11, [x0, 112]",
            "stp d12, d13, [x0, 128]", "stp d14, d15, [x0, 144]",
            in("x0") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
    }
    work();
    std::hint::black_box(&saved);
}

impl Vm {
    /// Call this in every Rust recursion that script can drive. Too deep is a `RangeError`.
    #[inline(always)]
    pub fn check_stack(&self) -> JsResult<()> {
        if stack_pointer() >= self.native_stack.start { Ok(()) } else { Err(self.stack_overflow()) }
    }
}

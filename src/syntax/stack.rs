//! The stack on which the front end runs.
//!
//! A source can nest once for every byte, so the stack is sized from the source's length. It is only reserved: pages
//! are committed as they are touched. Each thread keeps one for short sources, which then cost no system call.

use std::cell::Cell;

use corosensei::stack::{Stack, StackPointer};

use super::SyntaxError;

/// More than the parser, or any walk over its tree, needs for a byte of source.
const STACK_PER_BYTE: usize = 4 << 10;
/// The least that is reserved, which is also what each thread keeps.
const SMALLEST: usize = 128 << 20;
/// A multiple of every page size, and larger than any frame.
const GUARD: usize = 1 << 20;

thread_local! {
    static SPARE: Cell<Option<Reservation>> = const { Cell::new(None) };
}

/// Runs `work` on a stack that is deep enough for any source of `length` bytes.
pub fn with_stack_for<T>(length: usize, work: impl FnOnce() -> Result<T, SyntaxError>) -> Result<T, SyntaxError> {
    let size = (SMALLEST / 2).saturating_add(length.saturating_mul(STACK_PER_BYTE)).max(SMALLEST);
    let spare = if size == SMALLEST { SPARE.try_with(Cell::take).ok().flatten() } else { None };
    let mut stack = spare
        .or_else(|| Reservation::new(size))
        .ok_or_else(|| SyntaxError::new("There is not enough address space to compile this source", 0))?;
    let result = corosensei::on_stack(&mut stack, work);
    if size == SMALLEST {
        // A thread that is exiting keeps nothing.
        SPARE.try_with(|spare| spare.set(Some(stack))).ok();
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if length >= super::outline::LONG {
        // SAFETY: it only gives the system back free memory, of which the work on a long source leaves megabytes.
        unsafe { libc::malloc_trim(0) };
    }
    result
}

/// A private mapping, whose lowest `GUARD` bytes are inaccessible.
struct Reservation {
    start: StackPointer,
    length: usize,
}

impl Reservation {
    fn new(size: usize) -> Option<Reservation> {
        let length = size.checked_next_multiple_of(GUARD)?.checked_add(GUARD)?;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a fresh anonymous mapping, at an address of the kernel's choice, overlaps nothing.
        let start =
            unsafe { libc::mmap(std::ptr::null_mut(), length, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        let reservation = Reservation { start: StackPointer::new(start as usize)?, length };
        // SAFETY: the range lies within the mapping just made, which nothing uses yet.
        (unsafe { libc::mprotect(start, GUARD, libc::PROT_NONE) } == 0).then_some(reservation)
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        // SAFETY: this is the whole of a mapping that `new` made, and code runs on it only while it is borrowed.
        unsafe { libc::munmap(self.start.get() as *mut libc::c_void, self.length) };
    }
}

// SAFETY: both ends are page-aligned, the memory between them is writable down to a guard, and it lives until `drop`.
unsafe impl Stack for Reservation {
    fn base(&self) -> StackPointer {
        self.start.saturating_add(self.length)
    }

    fn limit(&self) -> StackPointer {
        self.start
    }
}

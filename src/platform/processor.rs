//! The few instructions that Rust has no portable name for.

#[inline(always)]
pub fn stack_pointer() -> usize {
    let address;
    // SAFETY: it reads a register. Unlike the address of a local, this does not stop a tail call.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) address, options(pure, nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) address, options(pure, nomem, nostack, preserves_flags));
    }
    address
}

/// Runs `work` with its callers' registers on the stack. It is given the address from which a scan up the stack finds
/// everything that those callers hold.
#[inline(never)]
pub fn with_registers_saved<T>(work: impl FnOnce(usize) -> T) -> T {
    let mut saved = [0usize; if cfg!(target_arch = "x86_64") { 6 } else { 20 }];
    // SAFETY: it writes the callee-saved registers to the array. Any that this function has used for itself, its
    // prologue has pushed, above the array.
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
    let result = work(saved.as_ptr() as usize);
    std::hint::black_box(&saved);
    result
}

/// Starts to fetch the memory at `address` into the cache.
#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: a prefetch reads nothing.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address as *const i8);
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, preserves_flags, readonly));
    }
}

/// `x` rounded towards zero, if that fits; otherwise, and for NaN, some value that callers must check for. It is one
/// instruction, where `as` takes several to saturate.
#[inline(always)]
pub fn truncate(x: f64) -> i64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE2 is part of x86-64.
    return unsafe { std::arch::x86_64::_mm_cvttsd_si64(std::arch::x86_64::_mm_set_sd(x)) };
    #[cfg(not(target_arch = "x86_64"))]
    return if x.abs() < 9e18 { x as i64 } else { i64::MIN };
}

/// Whether the stack pointer is below the limit that lies `DISTANCE` bytes before `base`. That is taken to be rare.
///
/// # Safety
/// There must be an `AtomicUsize` at that address.
#[inline(always)]
pub unsafe fn is_stack_below<const DISTANCE: usize>(base: *const u8) -> bool {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: as the caller says. An aligned load is atomic.
    unsafe {
        std::arch::asm!(
            "cmp rsp, [{base} - {distance}]", "jb {below}",
            base = in(reg) base, distance = const DISTANCE,
            below = label { std::hint::cold_path(); return true }, options(nostack, readonly),
        );
        false
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        use std::sync::atomic::{AtomicUsize, Ordering};
        // SAFETY: as the caller says.
        let limit = unsafe { &*((base as usize - DISTANCE) as *const AtomicUsize) };
        stack_pointer() < limit.load(Ordering::Relaxed)
    }
}

/// Has the compiler put `word` in the register of a call's first argument at this point.
#[cfg(dispatch = "tail")]
#[inline(always)]
pub fn in_first_argument_register(mut word: usize) -> usize {
    // SAFETY: it is no instruction at all.
    unsafe { std::arch::asm!("", inout("rdi") word, options(nomem, nostack, preserves_flags)) };
    word
}

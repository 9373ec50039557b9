//! All that depends on the operating system or the processor. No other folder has a `cfg` on either.

#[cfg(not(all(unix, target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("Stampede scans the native stack, which it knows how to do only on Unix, for x86-64 and aarch64");

pub mod hint;
pub mod pages;
pub mod processor;
pub mod reserve;
pub mod side_stack;
pub mod thread_stack;

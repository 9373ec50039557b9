//! All that depends on the operating system or the processor. No other folder has a `cfg` on either.

#[cfg(not(all(unix, target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("Stampede scans the native stack, which it knows how to do only on Unix, for x86-64 and aarch64");

#[cfg(feature = "node")]
pub mod files;
pub mod hint;
pub mod pages;
pub mod processor;
#[cfg(feature = "node")]
pub mod readiness;
pub mod reserve;
pub mod side_stack;
pub mod thread_stack;

/// The processor, by the name that node gives it.
#[cfg(feature = "node")]
pub const PROCESSOR_NAME: &str = if cfg!(target_arch = "x86_64") { "x64" } else { "arm64" };

/// The operating system, by the name that node gives it.
#[cfg(feature = "node")]
pub const SYSTEM_NAME: &str = if cfg!(target_os = "macos") { "darwin" } else { std::env::consts::OS };

//! All that depends on the operating system or the processor. No other folder has a `cfg` on either.

#[cfg(not(all(unix, target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("Stampede scans the native stack, which it knows how to do only on Unix, for x86-64 and aarch64");

#[cfg(feature = "node")]
pub mod children;
#[cfg(feature = "node")]
pub mod files;
pub mod hint;
pub mod pages;
pub mod processor;
#[cfg(feature = "node")]
pub mod readiness;
pub mod reserve;
pub mod side_stack;
#[cfg(feature = "node")]
pub mod signals;
#[cfg(feature = "node")]
pub mod system;
#[cfg(feature = "node")]
pub mod terminal;
pub mod thread_stack;

/// The processor, by the name that node gives it.
#[cfg(feature = "node")]
pub const PROCESSOR_NAME: &str = if cfg!(target_arch = "x86_64") { "x64" } else { "arm64" };

/// The operating system, by the name that node gives it.
#[cfg(feature = "node")]
pub const SYSTEM_NAME: &str = if cfg!(target_os = "macos") { "darwin" } else { std::env::consts::OS };

/// The result of a system call that gives -1 when it fails.
#[cfg(feature = "node")]
fn checked(status: i32) -> std::io::Result<i32> {
    if status == -1 { Err(std::io::Error::last_os_error()) } else { Ok(status) }
}

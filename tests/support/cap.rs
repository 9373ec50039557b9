//! The limits on memory that containers and CI runners set.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

const MEGABYTE: u64 = 1 << 20;

/// In megabytes.
#[derive(Clone, Copy, Debug)]
pub enum Cap {
    AddressSpace(u64),
    /// Writable private mappings, which is also what strict overcommit counts.
    Data(u64),
}

impl Cap {
    pub fn apply(self, command: &mut Command) -> &mut Command {
        let (resource, megabytes) = match self {
            Cap::AddressSpace(megabytes) => (libc::RLIMIT_AS, megabytes),
            Cap::Data(megabytes) => (libc::RLIMIT_DATA, megabytes),
        };
        let limit = libc::rlimit { rlim_cur: megabytes * MEGABYTE, rlim_max: megabytes * MEGABYTE };
        let set = move || {
            // SAFETY: the pointer is to a valid `rlimit`.
            if unsafe { libc::setrlimit(resource, &limit) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
        };
        // SAFETY: the closure makes one system call, and neither allocates nor locks.
        unsafe { command.pre_exec(set) }
    }
}

//! Changing a file's permissions, its owner and its times.

use std::ffi::CString;
use std::fs::{File, Permissions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{self, PermissionsExt};
use std::path::Path;

use super::path_bytes;
use crate::platform::checked;

/// What is done with a path that names a symbolic link.
#[derive(Clone, Copy, PartialEq)]
pub enum Links {
    Follow,
    /// The link itself is meant.
    Keep,
}

/// A part that is `None` stays as it is.
#[derive(Clone, Copy)]
pub struct Owner {
    pub user: Option<u32>,
    pub group: Option<u32>,
}

/// In seconds since 1970.
#[derive(Clone, Copy)]
pub struct Times {
    pub accessed: f64,
    pub modified: f64,
}

impl Times {
    /// The times are rounded to microseconds, since a double holds no more than that of a recent one.
    fn for_system(self) -> [libc::timespec; 2] {
        [self.accessed, self.modified].map(|seconds| {
            let microseconds = (seconds * 1e6).round() as i64;
            libc::timespec {
                tv_sec: microseconds.div_euclid(1_000_000),
                tv_nsec: microseconds.rem_euclid(1_000_000) * 1000,
            }
        })
    }
}

pub fn permissions(mode: u32) -> Permissions {
    Permissions::from_mode(mode)
}

pub fn set_owner(path: &Path, links: Links, owner: Owner) -> io::Result<()> {
    match links {
        Links::Follow => fs::chown(path, owner.user, owner.group),
        Links::Keep => fs::lchown(path, owner.user, owner.group),
    }
}

pub fn set_open_owner(file: &File, owner: Owner) -> io::Result<()> {
    fs::fchown(file, owner.user, owner.group)
}

pub fn set_times(path: &Path, links: Links, times: Times) -> io::Result<()> {
    let path = CString::new(path_bytes(path))?;
    let flags = if links == Links::Keep { libc::AT_SYMLINK_NOFOLLOW } else { 0 };
    // SAFETY: the path ends with a zero, there are two times, and both outlive the call.
    checked(unsafe { libc::utimensat(libc::AT_FDCWD, path.as_ptr(), times.for_system().as_ptr(), flags) }).map(drop)
}

pub fn set_open_times(file: &File, times: Times) -> io::Result<()> {
    // SAFETY: there are two times, which outlive the call.
    checked(unsafe { libc::futimens(file.as_raw_fd(), times.for_system().as_ptr()) }).map(drop)
}

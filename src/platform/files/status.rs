//! What the system records about a file, beyond what `Metadata` and `FileType` tell on every system.

use std::ffi::CString;
use std::fs::{FileType, Metadata};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;
use std::time::UNIX_EPOCH;

use crate::platform::checked;

/// The fields of POSIX's `stat`. The times are in nanoseconds since 1970.
pub struct Status {
    /// The device that holds the file.
    pub device: u64,
    pub inode: u64,
    /// The file's type and its permissions.
    pub mode: u32,
    pub links: u64,
    pub user: u32,
    pub group: u32,
    /// The device that the file stands for, if it is a special file.
    pub special_device: u64,
    pub size: u64,
    pub block_size: u64,
    pub blocks: u64,
    pub accessed: i128,
    pub modified: i128,
    /// When the status itself last changed.
    pub changed: i128,
    /// This is zero on a file system that does not record it.
    pub created: i128,
}

impl Status {
    pub fn of(file: &Metadata) -> Status {
        let created = file.created().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Status {
            device: file.dev(),
            inode: file.ino(),
            mode: file.mode(),
            links: file.nlink(),
            user: file.uid(),
            group: file.gid(),
            special_device: file.rdev(),
            size: file.size(),
            block_size: file.blksize(),
            blocks: file.blocks(),
            accessed: in_nanoseconds(file.atime(), file.atime_nsec()),
            modified: in_nanoseconds(file.mtime(), file.mtime_nsec()),
            changed: in_nanoseconds(file.ctime(), file.ctime_nsec()),
            created: created.unwrap_or_default().as_nanos() as i128,
        }
    }
}

fn in_nanoseconds(seconds: i64, nanoseconds: i64) -> i128 {
    i128::from(seconds) * 1_000_000_000 + i128::from(nanoseconds)
}

pub fn is_same_file(first: &Metadata, second: &Metadata) -> bool {
    first.dev() == second.dev() && first.ino() == second.ino()
}

/// The bits of a mode that stand for this type of file.
pub fn type_bits(kind: FileType) -> u32 {
    let types = [
        (kind.is_file(), libc::S_IFREG),
        (kind.is_dir(), libc::S_IFDIR),
        (kind.is_symlink(), libc::S_IFLNK),
        (kind.is_block_device(), libc::S_IFBLK),
        (kind.is_char_device(), libc::S_IFCHR),
        (kind.is_fifo(), libc::S_IFIFO),
        (kind.is_socket(), libc::S_IFSOCK),
    ];
    types.into_iter().find(|&(is_type, _)| is_type).map_or(0, |(_, bits)| u64::from(bits) as u32)
}

pub fn is_fifo(kind: FileType) -> bool {
    kind.is_fifo()
}

/// The figures of the file system that holds `path`, by the names of the fields of `statfs`.
#[allow(clippy::unnecessary_cast, reason = "the fields' types differ between systems")]
pub fn of_file_system(path: &Path) -> io::Result<[(&'static str, u64); 8]> {
    let path = CString::new(super::path_bytes(path))?;
    // SAFETY: the record is made of integers.
    let mut figures: libc::statfs = unsafe { std::mem::zeroed() };
    // SAFETY: the path ends with a zero, and both it and the record outlive the call.
    checked(unsafe { libc::statfs(path.as_ptr(), &mut figures) })?;
    #[cfg(target_os = "linux")]
    let fragment_size = figures.f_frsize;
    #[cfg(not(target_os = "linux"))]
    let fragment_size = figures.f_bsize;
    Ok([
        ("type", figures.f_type as u64),
        ("bsize", figures.f_bsize as u64),
        ("frsize", fragment_size as u64),
        ("blocks", figures.f_blocks as u64),
        ("bfree", figures.f_bfree as u64),
        ("bavail", figures.f_bavail as u64),
        ("files", figures.f_files as u64),
        ("ffree", figures.f_ffree as u64),
    ])
}

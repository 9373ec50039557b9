//! What the system records about a file, beyond what `Metadata` and `FileType` tell on every system.

use std::fs::{FileType, Metadata};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::time::UNIX_EPOCH;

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

pub fn is_block_device(kind: &FileType) -> bool {
    kind.is_block_device()
}

pub fn is_character_device(kind: &FileType) -> bool {
    kind.is_char_device()
}

pub fn is_fifo(kind: &FileType) -> bool {
    kind.is_fifo()
}

pub fn is_socket(kind: &FileType) -> bool {
    kind.is_socket()
}

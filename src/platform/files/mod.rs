//! What the standard library does not offer for files on every system: descriptors, flags, permissions, paths as
//! bytes, and the names of errors.
//!
//! Only the numbers in [`flags`] and the standard library's own types pass through here, so another system needs only
//! its own version of this folder.

pub mod attributes;
pub mod errors;
pub mod status;

use std::ffi::{CString, OsString};
use std::fs::{DirBuilder, File, OpenOptions};
use std::io;
use std::os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{DirBuilderExt, FileExt, OpenOptionsExt};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use super::checked;

/// The numbers that the flags of [`open`], a file's mode and the rights of [`check_access`] are made of.
pub mod flags {
    pub use libc::{
        F_OK, O_APPEND, O_CREAT, O_DIRECTORY, O_DSYNC, O_EXCL, O_NOCTTY, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, O_RDWR,
        O_SYNC, O_TRUNC, O_WRONLY, R_OK, S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFMT, S_IFREG, S_IFSOCK,
        S_IRGRP, S_IROTH, S_IRUSR, S_IRWXG, S_IRWXO, S_IRWXU, S_IWGRP, S_IWOTH, S_IWUSR, S_IXGRP, S_IXOTH, S_IXUSR,
        W_OK, X_OK,
    };
}

/// The system refuses a path of this many bytes, or more.
pub const PATH_LIMIT: usize = libc::PATH_MAX as usize;

pub fn path_bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_bytes()
}

pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

/// Opens a file with any set of [`flags`], some of which `OpenOptions` would refuse. A new file gets the permissions in
/// `mode`, less the umask.
pub fn open(path: &Path, flags: i32, mode: u32) -> io::Result<File> {
    let path = CString::new(path_bytes(path))?;
    // SAFETY: the path ends with a zero, and outlives the call.
    let descriptor = unsafe { libc::open(path.as_ptr(), flags | libc::O_CLOEXEC, mode) };
    if descriptor < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the descriptor has just been opened, and nothing else owns it.
    Ok(unsafe { File::from_raw_fd(descriptor) })
}

/// Chooses the permissions, before the umask, of a file that `options` creates.
pub fn set_creation_mode(options: &mut OpenOptions, mode: u32) {
    options.mode(mode);
}

/// A number that no other open file has. It is above 2 while the standard streams are open.
pub fn descriptor(file: &File) -> i32 {
    file.as_raw_fd()
}

/// A second handle to one of the three standard streams, which shares its position and has no buffer.
pub fn duplicate_standard(descriptor: i32) -> io::Result<File> {
    let duplicate = match descriptor {
        0 => io::stdin().as_fd().try_clone_to_owned(),
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => Err(errors::bad_descriptor()),
    };
    duplicate.map(File::from)
}

/// Whether reading and writing wait, or fail with `WouldBlock`.
#[derive(Clone, Copy, PartialEq)]
pub enum Blocking {
    Waits,
    Fails,
}

pub fn set_blocking(file: &File, blocking: Blocking) -> io::Result<()> {
    // SAFETY: the call takes only numbers.
    let old = checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_GETFL) })?;
    let new = if blocking == Blocking::Fails { old | libc::O_NONBLOCK } else { old & !libc::O_NONBLOCK };
    // SAFETY: as above.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETFL, new) }).map(drop)
}

/// The two ends of a new pipe: that for reading, and that for writing.
pub fn pipe() -> io::Result<(File, File)> {
    let (reader, writer) = io::pipe()?;
    Ok((OwnedFd::from(reader).into(), OwnedFd::from(writer).into()))
}

/// The two ends of a new channel that works in both directions.
pub fn duplex_pipe() -> io::Result<(File, File)> {
    let (first, second) = UnixStream::pair()?;
    Ok((OwnedFd::from(first).into(), OwnedFd::from(second).into()))
}

/// Lets the other end of a [`duplex_pipe`] see the end of its input. It does nothing to any other file.
pub fn end_writing(file: &File) {
    // SAFETY: the call takes only numbers.
    unsafe { libc::shutdown(file.as_raw_fd(), libc::SHUT_WR) };
}

pub fn create_symbolic_link(target: &Path, path: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, path)
}

/// Reads from `position`, and leaves the file's own position as it is.
pub fn read_at(file: &File, bytes: &mut [u8], position: u64) -> io::Result<usize> {
    file.read_at(bytes, position)
}

/// Writes at `position`, and leaves the file's own position as it is.
pub fn write_all_at(file: &File, bytes: &[u8], position: u64) -> io::Result<()> {
    file.write_all_at(bytes, position)
}

/// Fails unless the file exists and the user has `rights` to it, which are a set of `R_OK`, `W_OK` and `X_OK`.
pub fn check_access(path: &Path, rights: i32) -> io::Result<()> {
    let path = CString::new(path_bytes(path))?;
    // SAFETY: the path ends with a zero, and outlives the call.
    let status = unsafe { libc::access(path.as_ptr(), rights) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Makes one folder, with the permissions in `mode`, less the umask.
pub fn create_folder(path: &Path, mode: u32) -> io::Result<()> {
    DirBuilder::new().mode(mode).create(path)
}

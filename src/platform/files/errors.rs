//! The system's errors, by their POSIX numbers and names.

use std::io;

macro_rules! names {
    ($($name:ident)*) => { &[$((libc::$name, stringify!($name))),*] };
}

const NAMES: &[(i32, &str)] = names!(
    EACCES EAGAIN EBADF EBUSY EEXIST EFBIG EINVAL EIO EISDIR ELOOP EMFILE ENAMETOOLONG ENOENT ENOSPC ENOTDIR ENOTEMPTY
    ENOTSUP ENXIO EPERM EPIPE EROFS ESPIPE EXDEV
);

/// The error's `errno`. An error that did not come from the system counts as an invalid argument.
pub fn number(error: &io::Error) -> i32 {
    error.raw_os_error().unwrap_or(libc::EINVAL)
}

/// The error's name, such as `ENOENT`, if it is one of the common ones.
pub fn name(error: &io::Error) -> Option<&'static str> {
    let number = number(error);
    NAMES.iter().find(|&&(known, _)| known == number).map(|&(_, name)| name)
}

/// Whether a removal that failed with this error may succeed later, once another process has let go.
pub fn may_pass(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EBUSY | libc::EMFILE | libc::ENFILE | libc::ENOTEMPTY | libc::EPERM))
}

pub fn bad_descriptor() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

pub fn is_a_folder() -> io::Error {
    io::Error::from_raw_os_error(libc::EISDIR)
}

pub fn not_seekable() -> io::Error {
    io::Error::from_raw_os_error(libc::ESPIPE)
}

pub fn not_supported() -> io::Error {
    io::Error::from_raw_os_error(libc::ENOTSUP)
}

//! The system's errors, by their POSIX numbers and names.

use std::io;

pub struct Known {
    pub number: i32,
    pub name: &'static str,
    /// The words that node's messages use.
    pub description: &'static str,
}

macro_rules! known {
    ($($name:ident $description:literal)*) => {
        &[$(Known { number: libc::$name, name: stringify!($name), description: $description }),*]
    };
}

pub const KNOWN: &[Known] = known!(
    E2BIG "argument list too long"
    EACCES "permission denied"
    EADDRINUSE "address already in use"
    EADDRNOTAVAIL "address not available"
    EAFNOSUPPORT "address family not supported"
    EAGAIN "resource temporarily unavailable"
    EALREADY "connection already in progress"
    EBADF "bad file descriptor"
    EBUSY "resource busy or locked"
    ECANCELED "operation canceled"
    ECHILD "no child processes"
    ECONNABORTED "software caused connection abort"
    ECONNREFUSED "connection refused"
    ECONNRESET "connection reset by peer"
    EDEADLK "resource deadlock avoided"
    EDESTADDRREQ "destination address required"
    EDOM "argument out of domain"
    EDQUOT "disk quota exceeded"
    EEXIST "file already exists"
    EFAULT "bad address in system call argument"
    EFBIG "file too large"
    EHOSTUNREACH "host is unreachable"
    EILSEQ "illegal byte sequence"
    EINPROGRESS "operation in progress"
    EINTR "interrupted system call"
    EINVAL "invalid argument"
    EIO "i/o error"
    EISCONN "socket is already connected"
    EISDIR "illegal operation on a directory"
    ELOOP "too many symbolic links encountered"
    EMFILE "too many open files"
    EMLINK "too many links"
    EMSGSIZE "message too long"
    ENAMETOOLONG "name too long"
    ENETDOWN "network is down"
    ENETUNREACH "network is unreachable"
    ENFILE "file table overflow"
    ENOBUFS "no buffer space available"
    ENODATA "no data available"
    ENODEV "no such device"
    ENOENT "no such file or directory"
    ENOEXEC "exec format error"
    ENOLCK "no locks available"
    ENOMEM "not enough memory"
    ENOPROTOOPT "protocol not available"
    ENOSPC "no space left on device"
    ENOSYS "function not implemented"
    ENOTCONN "socket is not connected"
    ENOTDIR "not a directory"
    ENOTEMPTY "directory not empty"
    ENOTSOCK "socket operation on non-socket"
    ENOTSUP "operation not supported on socket"
    ENOTTY "inappropriate ioctl for device"
    ENXIO "no such device or address"
    EOVERFLOW "value too large for defined data type"
    EPERM "operation not permitted"
    EPIPE "broken pipe"
    EPROTO "protocol error"
    EPROTONOSUPPORT "protocol not supported"
    EPROTOTYPE "protocol wrong type for socket"
    ERANGE "result too large"
    EROFS "read-only file system"
    ESPIPE "invalid seek"
    ESRCH "no such process"
    ESTALE "stale file handle"
    ETIMEDOUT "connection timed out"
    ETXTBSY "text file is busy"
    EXDEV "cross-device link not permitted"
);

/// The error's `errno`. An error that did not come from the system counts as an invalid argument.
pub fn number(error: &io::Error) -> i32 {
    error.raw_os_error().unwrap_or(libc::EINVAL)
}

pub fn identify(error: &io::Error) -> Option<&'static Known> {
    let number = number(error);
    KNOWN.iter().find(|known| known.number == number)
}

/// Whether this is how opening a named pipe to write fails, while nobody has it open to read.
pub fn has_no_reader(error: &io::Error) -> bool {
    error.raw_os_error() == Some(libc::ENXIO)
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

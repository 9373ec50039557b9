//! Sending signals, and receiving them as bytes in a pipe.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;
use std::{io, mem, ptr};

use super::checked;
use super::files::{self, Blocking};

macro_rules! names {
    ($($(#[$condition:meta])* $name:ident)*) => { &[$($(#[$condition])* (stringify!($name), libc::$name)),*] };
}

/// Where two names have one number, the usual one comes first.
pub const NAMES: &[(&str, i32)] = names!(
    SIGHUP SIGINT SIGQUIT SIGILL SIGTRAP SIGABRT SIGIOT SIGBUS SIGFPE SIGKILL SIGUSR1 SIGSEGV SIGUSR2 SIGPIPE SIGALRM
    SIGTERM SIGCHLD #[cfg(target_os = "linux")] SIGSTKFLT SIGCONT SIGSTOP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGXCPU SIGXFSZ
    SIGVTALRM SIGPROF SIGWINCH SIGIO #[cfg(target_os = "linux")] SIGPOLL #[cfg(target_os = "linux")] SIGPWR SIGSYS
);

/// To return from a handler of one of these would only raise it again.
const FAULTS: [i32; 4] = [libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGSEGV];

struct Pipe {
    reader: File,
    writer: File,
}

/// The pipe of each signal that has ever been listened for. None is closed, since a handler may be about to write to it.
static PIPES: [OnceLock<Pipe>; 32] = [const { OnceLock::new() }; 32];

extern "C" fn note_arrival(signal: i32) {
    if let Some(pipe) = PIPES.get(signal as usize).and_then(OnceLock::get) {
        // SAFETY: one byte is read from a literal, and a handler may call `write`. With the pipe full, the byte is lost.
        unsafe { libc::write(pipe.writer.as_raw_fd(), c"".as_ptr().cast(), 1) };
    }
}

/// While this is kept, a signal does nothing but write to its pipe.
pub struct Listening {
    signal: i32,
    previous: Option<libc::sigaction>,
}

/// Starts to listen, and gives a file in which a byte arrives for each signal. A fault still ends the process.
pub fn listen(signal: i32) -> io::Result<(Listening, File)> {
    let place = PIPES.get(signal as usize).ok_or(io::ErrorKind::InvalidInput)?;
    let (reader, writer) = files::pipe()?;
    files::set_blocking(&reader, Blocking::Fails)?;
    files::set_blocking(&writer, Blocking::Fails)?;
    let reader = place.get_or_init(|| Pipe { reader, writer }).reader.try_clone()?;
    // What an earlier listener has left unread is not for this one. The read fails once the pipe is empty.
    _ = io::copy(&mut &reader, &mut io::sink());
    if FAULTS.contains(&signal) {
        return Ok((Listening { signal, previous: None }, reader));
    }
    // SAFETY: all zeros is an action with no flags and an empty mask.
    let mut action: libc::sigaction = unsafe { mem::zeroed() };
    let mut previous = action;
    action.sa_sigaction = note_arrival as extern "C" fn(i32) as usize;
    action.sa_flags = libc::SA_RESTART;
    // SAFETY: both records outlive the call, and the handler does only what a handler may.
    checked(unsafe { libc::sigaction(signal, &action, &mut previous) })?;
    Ok((Listening { signal, previous: Some(previous) }, reader))
}

impl Drop for Listening {
    fn drop(&mut self) {
        if let Some(previous) = &self.previous {
            // SAFETY: the system itself gave this action for this signal.
            unsafe { libc::sigaction(self.signal, previous, ptr::null_mut()) };
        }
    }
}

pub fn send(process: i32, signal: i32) -> io::Result<()> {
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::kill(process, signal) }).map(drop)
}

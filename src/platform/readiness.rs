//! Waiting until descriptors can be read or written.

use std::io::{self, PipeWriter};
use std::os::fd::AsRawFd;
use std::task::Waker;
use std::thread;
use std::time::Duration;

/// The stack of a thread that only makes a system call.
pub(super) const SMALL_STACK: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Read,
    Write,
}

#[derive(Clone, Copy)]
pub struct Interest {
    pub descriptor: i32,
    pub direction: Direction,
}

/// Waits until one of `interests` is ready, or for `timeout`, and says which are. One that has ended or failed counts
/// as ready, since using it will not block. A signal may end the wait early.
pub fn wait(interests: &[Interest], timeout: Option<Duration>) -> Vec<bool> {
    let entry = |interest: &Interest| {
        let events = if interest.direction == Direction::Read { libc::POLLIN } else { libc::POLLOUT };
        libc::pollfd { fd: interest.descriptor, events, revents: 0 }
    };
    let mut entries: Vec<_> = interests.iter().map(entry).collect();
    let milliseconds = timeout.map_or(-1, |timeout| timeout.as_millis().try_into().unwrap_or(i32::MAX));
    // SAFETY: the pointer and the count are those of `entries`.
    unsafe { libc::poll(entries.as_mut_ptr(), entries.len() as libc::nfds_t, milliseconds) };
    entries.iter().map(|entry| entry.revents != 0).collect()
}

/// A thread that wakes something once a descriptor is ready. It ends then, or when this is dropped.
pub struct Watcher {
    /// The thread also waits for the other end of this pipe, and so notices when it is closed.
    _lifeline: PipeWriter,
}

impl Watcher {
    pub fn start(mut interests: Vec<Interest>, waker: Waker) -> io::Result<Watcher> {
        let (far_end, lifeline) = io::pipe()?;
        let watch = move || {
            interests.push(Interest { descriptor: far_end.as_raw_fd(), direction: Direction::Read });
            if wait(&interests, None).last() != Some(&true) {
                waker.wake();
            }
        };
        thread::Builder::new().name("stampede watcher".into()).stack_size(SMALL_STACK).spawn(watch)?;
        Ok(Watcher { _lifeline: lifeline })
    }
}

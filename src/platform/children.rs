//! Starting a child process, and learning that it has ended.

use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{io, mem, thread};

use super::readiness::SMALL_STACK;
use super::{checked, files};

/// What `Command` cannot be told on every system.
pub struct Setup {
    /// What the child is told that it was called.
    pub name: String,
    /// The child's descriptors, from 0 up. `None` is the null device for the first three, and closed for the others.
    pub files: Vec<Option<File>>,
    /// Whether the child leads a session of its own.
    pub is_detached: bool,
    pub user: Option<u32>,
    pub group: Option<u32>,
}

/// Starts a child, and gives with it a pipe that is closed when the child ends.
pub fn start(mut command: Command, setup: Setup) -> io::Result<(Child, File)> {
    command.arg0(&setup.name);
    if let Some(user) = setup.user {
        command.uid(user);
    }
    if let Some(group) = setup.group {
        command.gid(group);
    }
    let count = setup.files.len() as i32;
    let mut given = setup.files.into_iter();
    let mut standard = || given.next().flatten().map_or_else(Stdio::null, Stdio::from);
    command.stdin(standard()).stdout(standard()).stderr(standard());
    let mut further = Vec::new();
    // While these are open, no descriptor that `spawn` makes for itself can have a number that the child is to get.
    let mut placeholders = Vec::new();
    for (number, file) in (3..).zip(given) {
        if let Some(file) = file {
            placeholders.push(duplicate_from(&file, number)?);
            further.push((number, duplicate_from(&file, count)?, file));
        }
    }
    // Without such a step, the standard library can use a faster way than `fork`.
    if setup.is_detached || !further.is_empty() {
        let prepare = move || {
            if setup.is_detached {
                // SAFETY: the call takes nothing.
                checked(unsafe { libc::setsid() })?;
            }
            for (number, duplicate, _) in &further {
                // SAFETY: the call takes only numbers, and this process is about to be replaced.
                checked(unsafe { libc::dup2(duplicate.as_raw_fd(), *number) })?;
            }
            Ok(())
        };
        // SAFETY: the step allocates nothing, and makes only calls that are allowed after `fork`.
        unsafe { command.pre_exec(prepare) };
    }
    let mut child = command.spawn()?;
    match watch(&child) {
        Ok(ended) => Ok((child, ended)),
        Err(error) => {
            _ = child.kill();
            _ = child.wait();
            Err(error)
        }
    }
}

/// A duplicate whose number is the first that is free from `lowest` up.
fn duplicate_from(file: &File, lowest: i32) -> io::Result<OwnedFd> {
    // SAFETY: the call takes only numbers.
    let duplicate = checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_DUPFD_CLOEXEC, lowest) })?;
    // SAFETY: the descriptor has just been made, and nothing else owns it.
    Ok(unsafe { OwnedFd::from_raw_fd(duplicate) })
}

/// A thread waits for each child, which leaves `SIGCHLD` to the embedder. It does not reap the child, so that its id is
/// not given to another process while a script may still signal it.
fn watch(child: &Child) -> io::Result<File> {
    let id = child.id();
    let (reader, writer) = files::pipe()?;
    let wait = move || {
        // SAFETY: the record is made of integers and raw pointers.
        let mut details: libc::siginfo_t = unsafe { mem::zeroed() };
        // SAFETY: the record outlives the call.
        let mut wait =
            || checked(unsafe { libc::waitid(libc::P_PID, id, &mut details, libc::WEXITED | libc::WNOWAIT) });
        while wait().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {}
        drop(writer);
    };
    thread::Builder::new().name("stampede child".into()).stack_size(SMALL_STACK).spawn(wait)?;
    Ok(reader)
}

/// The signal that ended a child, if one did.
pub fn fatal_signal(status: ExitStatus) -> Option<i32> {
    status.signal()
}

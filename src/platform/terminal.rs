//! A terminal's size, and its raw mode.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;
use std::{io, mem};

use super::checked;

/// The first terminal that was put in raw mode, and its settings before that.
static ORIGINAL: OnceLock<(File, libc::termios)> = OnceLock::new();

/// The columns and the rows.
pub fn size(terminal: &File) -> io::Result<[u16; 2]> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request fills a record of this type, which outlives the call.
    checked(unsafe { libc::ioctl(terminal.as_raw_fd(), libc::TIOCGWINSZ, &mut size) })?;
    Ok([size.ws_col, size.ws_row])
}

/// Has each key delivered at once, with no echo and no signals. The terminal is restored when the process exits.
pub fn enter_raw_mode(terminal: &File) -> io::Result<()> {
    // SAFETY: the record is made of integers.
    let mut settings: libc::termios = unsafe { mem::zeroed() };
    // SAFETY: the record outlives the call.
    checked(unsafe { libc::tcgetattr(terminal.as_raw_fd(), &mut settings) })?;
    if ORIGINAL.set((terminal.try_clone()?, settings)).is_ok() {
        // SAFETY: the function lasts as long as the process, and does not unwind.
        unsafe { libc::atexit(restore) };
    }
    settings.c_iflag &= !(libc::BRKINT | libc::ICRNL | libc::INPCK | libc::ISTRIP | libc::IXON);
    settings.c_lflag &= !(libc::ECHO | libc::ICANON | libc::IEXTEN | libc::ISIG);
    settings.c_cflag |= libc::CS8;
    settings.c_cc[libc::VMIN] = 1;
    settings.c_cc[libc::VTIME] = 0;
    apply(terminal, &settings)
}

pub fn leave_raw_mode(terminal: &File) -> io::Result<()> {
    ORIGINAL.get().map_or(Ok(()), |(_, settings)| apply(terminal, settings))
}

extern "C" fn restore() {
    if let Some((terminal, settings)) = ORIGINAL.get() {
        _ = apply(terminal, settings);
    }
}

fn apply(terminal: &File, settings: &libc::termios) -> io::Result<()> {
    // SAFETY: the record outlives the call.
    checked(unsafe { libc::tcsetattr(terminal.as_raw_fd(), libc::TCSADRAIN, settings) }).map(drop)
}

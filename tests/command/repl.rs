//! The REPL, in a pseudo-terminal.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{ptr, thread};

use libtest_mimic::Trial;

use super::Folder;
use crate::support::TIME_LIMIT;

trials! {
    the_repl_takes_lines_awaits_and_completes,
    ctrl_c_stops_a_loop_and_keeps_the_state,
    history_lasts_and_colour_can_be_refused,
}

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    fn open(folder: &Folder, no_color: &str) -> Terminal {
        let (mut ours, mut theirs) = (0, 0);
        // SAFETY: the pointers are valid or null, and the two descriptors are new.
        let (keyboard, theirs) = unsafe {
            assert_eq!(libc::openpty(&mut ours, &mut theirs, ptr::null_mut(), ptr::null_mut(), ptr::null_mut()), 0);
            (OwnedFd::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs))
        };
        // Unlike the originals, duplicates are not inherited.
        let (keyboard, end) = (File::from(keyboard.try_clone().unwrap()), || theirs.try_clone().unwrap());
        let mut command = folder.command(&[]);
        command.env("TERM", "xterm").env("NO_COLOR", no_color).env("STAMPEDE_HISTORY", folder.0.join("history"));
        // SAFETY: both calls are safe after a fork. They make the terminal the child's own, so that Ctrl-C signals it.
        unsafe {
            command.pre_exec(|| match libc::setsid() >= 0 && libc::ioctl(0, libc::TIOCSCTTY as _, 0) == 0 {
                true => Ok(()),
                false => Err(io::Error::last_os_error()),
            });
        }
        let child = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let ((sender, screen), output) = (mpsc::channel(), io::BufReader::new(keyboard.try_clone().unwrap()));
        thread::spawn(move || output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte)));
        let mut terminal = Terminal { child, keyboard, screen };
        terminal.answers("", &["> "]);
        terminal
    }

    /// Types `keys`, and waits for each of `parts` to appear in turn.
    #[track_caller]
    fn answers(&mut self, keys: &str, parts: &[&str]) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        let mut seen = Vec::new();
        for part in parts {
            while !seen.ends_with(part.as_bytes()) {
                let Ok(byte) = self.screen.recv_timeout(TIME_LIMIT) else {
                    self.child.kill().ok();
                    panic!("{part:?} is not in {:?}", String::from_utf8_lossy(&seen));
                };
                seen.push(byte);
            }
        }
    }

    fn leave(mut self) {
        const PAUSE: Duration = Duration::from_millis(50);
        // A terminal drops a Ctrl-D that comes while the line editor is between two lines, so it is typed until it works.
        for _ in 0..TIME_LIMIT.as_millis() / PAUSE.as_millis() {
            self.keyboard.write_all(b"\x04").ok();
            thread::sleep(PAUSE);
            if let Some(status) = self.child.try_wait().unwrap() {
                return assert!(status.success());
            }
        }
        self.child.kill().ok();
        panic!("Ctrl-D did not end the REPL");
    }
}

fn the_repl_takes_lines_awaits_and_completes(folder: &Folder) {
    let mut terminal = Terminal::open(folder, "1");
    terminal.answers("function add(a, b) {\r", &["... "]);
    terminal.answers("return `${a +\r", &["... "]);
    terminal.answers("b}\r", &["... "]);
    terminal.answers("` }\r", &["undefined", "> "]);
    terminal.answers("{ sum: add(1, 2) }\r", &["{ sum: '3\\n' }", "> "]);
    terminal.answers("_.sum * 5\r", &["15", "> "]);
    terminal
        .answers("const { late } = await new Promise(go => setTimeout(go, 1, { late: 6 }))\r", &["undefined", "> "]);
    terminal.answers("await (late * 7)\r", &["42", "> "]);
    terminal.answers("import { sep } from 'path'\r", &["undefined", "> "]);
    terminal.answers("let lexical = { property: sep }\r", &["undefined", "> "]);
    terminal.answers("lexi\t.prope\t\r", &["'/'", "> "]);
    terminal.answers("'open\r", &["SyntaxError", "> "]);
    terminal.answers("void setTimeout(() => print(late * 11), 1)\r", &["> ", "66"]);
    terminal.leave();
}

fn ctrl_c_stops_a_loop_and_keeps_the_state(folder: &Folder) {
    let mut terminal = Terminal::open(folder, "1");
    terminal.answers("let kept = 20; print(kept * 3); for (;;);\r", &["60"]);
    terminal.answers("\x03", &["interrupted", "> "]);
    terminal.answers("[\r", &["... "]);
    terminal.answers("\x03", &["> "]);
    terminal.answers("kept + 1\r", &["21", "> "]);
    terminal.leave();
}

fn history_lasts_and_colour_can_be_refused(folder: &Folder) {
    for (no_color, keys, answer) in [("", "6 * 7\r", "\x1b[33m42\x1b[39m\r"), ("1", "\x1b[A\r", "42\r")] {
        let mut terminal = Terminal::open(folder, no_color);
        terminal.answers(keys, &[answer, "> "]);
        terminal.leave();
    }
}

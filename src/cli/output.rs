//! The standard streams. Once one cannot be written to, the process ends.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::{env, process};

/// Standard output, buffered by the line for a terminal and by the block for anything else.
pub fn stdout() -> impl Write {
    let capacity = if io::stdout().is_terminal() { 0 } else { 64 << 10 };
    BufWriter::with_capacity(capacity, Vital(io::stdout()))
}

pub fn stderr() -> impl Write {
    Vital(io::stderr())
}

pub fn print(text: &str) {
    let mut output = io::stdout();
    or_exit(output.write_all(text.as_bytes()).and_then(|()| output.flush()));
}

struct Vital<W>(W);

impl<W: Write> Write for Vital<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        or_exit(self.0.write_all(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        or_exit(self.0.flush());
        Ok(())
    }
}

fn or_exit(written: io::Result<()>) {
    match written {
        Ok(()) => {}
        // The reader has had all that it wants, as `head` has.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => {
            writeln!(io::stderr(), "stampede: cannot write: {error}").ok();
            process::exit(1);
        }
    }
}

/// Whether a stream gets colours.
#[derive(Clone, Copy, PartialEq)]
pub enum Palette {
    Plain,
    Colored,
}

impl Palette {
    /// A terminal has colours, unless `NO_COLOR` is set or it is a dumb one.
    pub fn of(stream: &impl IsTerminal) -> Palette {
        let is_refused = || {
            env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
                || env::var_os("TERM").is_some_and(|name| name == "dumb")
        };
        if stream.is_terminal() && !is_refused() { Palette::Colored } else { Palette::Plain }
    }

    pub fn alarm(self, text: &str) -> String {
        self.paint(31, text)
    }

    pub fn faint(self, text: &str) -> String {
        self.paint(90, text)
    }

    fn paint(self, code: u8, text: &str) -> String {
        if self == Palette::Colored { format!("\x1b[{code}m{text}\x1b[39m") } else { text.to_owned() }
    }
}

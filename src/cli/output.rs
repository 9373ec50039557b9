//! The standard streams. Once one cannot be written to, the process ends.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process;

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

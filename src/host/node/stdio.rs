//! `native/stdio`: the objects that are `process.stdin`, `process.stdout` and `process.stderr`, and the writing to them.
//!
//! They start empty, and `internal/process/stdio` makes streams of them. A write goes straight to the console, so that it
//! is as fast as `console.log`, and stays in order with it.

use std::io::{self, IsTerminal};
use std::sync::LazyLock;

use super::encoding::Encoding;
use super::fs;
use crate::host::console::{self, Stream};
use crate::host::{library, string};
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    Member::link("stdin", &STDIN),
    Member::link("stdout", &STDOUT),
    Member::link("stderr", &STDERR),
    Member::link("writeOutput", &WRITE_OUTPUT),
    Member::link("writeErrors", &WRITE_ERRORS),
]);

pub(super) static STDIN: Builtin = Builtin::object();
pub(super) static STDOUT: Builtin = Builtin::object();
pub(super) static STDERR: Builtin = Builtin::object();

static WRITE_OUTPUT: Builtin = Builtin::function("write", 3, |vm, call| write(vm, call, Stream::Output));
static WRITE_ERRORS: Builtin = Builtin::function("write", 3, |vm, call| write(vm, call, Stream::Errors));

/// One of the three streams.
pub(super) fn stream(vm: &mut Vm, stream: &'static Builtin) -> JsResult<Value> {
    // This is the last thing that the module adds.
    if vm.realm().existing(&STDERR).is_none_or(|stderr| stderr.find_own(vm, "_isStdio".key(vm)).is_none()) {
        library::require(vm, "internal/process/stdio")?;
    }
    Ok(vm.intrinsic(stream).into())
}

/// `write(chunk, encoding, callback)`
fn write(vm: &mut Vm, call: Call, stream: Stream) -> JsResult<Value> {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    // The encoding of bytes does not matter, and a stream calls it "buffer".
    let encoding = if call.arg(0).is_string() { call.arg(1) } else { Value::UNDEFINED };
    let encoding = Encoding::argument(vm, encoding)?;
    let bytes = fs::data_argument(vm, call.arg(0), encoding)?;
    console::write(vm, stream, &bytes)?;
    // A terminal is flushed at each newline, but a prompt or a progress bar has none and must still be seen.
    if !bytes.ends_with(b"\n") && *IS_TERMINAL {
        console::flush(vm)?;
    }
    if let Some(callback) = call.args_from(1).iter().find_map(|argument| argument.as_callable()) {
        vm.reserve_job()?;
        vm.jobs.push_tick(callback, Some(List::from_iter(vm, [Value::NULL])));
    }
    Ok(Value::TRUE)
}

/// Gives the console's text to the function that a script has put in place of a stream's `write`, if there is one.
pub fn write_if_replaced(vm: &mut Vm, stream: Stream, text: &str) -> JsResult<bool> {
    let (object, original) = match stream {
        Stream::Output => (&STDOUT, &WRITE_OUTPUT),
        Stream::Errors => (&STDERR, &WRITE_ERRORS),
    };
    let Some(object) = vm.realm().existing(object) else { return Ok(false) };
    let write = object.get(vm, "write")?;
    if write == vm.intrinsic(original).into() || write.as_callable().is_none() {
        return Ok(false);
    }
    let text = string(vm, text)?;
    write.call(vm, object.into(), &[text])?;
    Ok(true)
}

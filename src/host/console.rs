//! `print` and `console`, which write their arguments as strings with spaces between them.

use std::cell::RefCell;
use std::io::{self, Write};

use super::Host;
use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;

pub(super) static PRINT: Builtin = Builtin::function("print", 1, log);

pub(super) static CONSOLE: Builtin = Builtin::object().with(&[
    Member::method("debug", 0, log),
    Member::method("error", 0, error),
    Member::method("info", 0, log),
    Member::method("log", 0, log),
    Member::method("warn", 0, error),
    Member::tag("console"),
]);

pub struct Console(RefCell<Streams>);

struct Streams {
    output: Box<dyn Write>,
    errors: Box<dyn Write>,
}

impl Console {
    pub fn new(output: Box<dyn Write>, errors: Box<dyn Write>) -> Console {
        Console(RefCell::new(Streams { output, errors }))
    }
}

/// `String(value)`, as Rust text.
pub fn display(vm: &mut Vm, value: Value) -> JsResult<String> {
    match value.as_symbol() {
        Some(symbol) => Ok(symbol.describe(vm)),
        None => Ok(value.to_string(vm)?.to_rust(vm)),
    }
}

/// Writes out whatever the output has buffered.
pub fn flush(vm: &Vm) -> JsResult<()> {
    with_streams(vm, |streams| streams.output.flush())
}

fn with_streams(vm: &Vm, write: impl FnOnce(&mut Streams) -> io::Result<()>) -> JsResult<()> {
    let Some(console) = Host::of(vm).and_then(|host| host.console.as_ref()) else { return Ok(()) };
    let written = vm.call_out(|| write(&mut console.0.borrow_mut()))?;
    written.map_err(|error| vm.error(ErrorKind::Error, format!("Cannot write to the console: {error}")))
}

fn line(vm: &mut Vm, call: Call) -> JsResult<String> {
    let parts = call.args().iter().map(|&value| display(vm, value)).collect::<JsResult<Vec<_>>>()?;
    Ok(parts.join(" ") + "\n")
}

fn log(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let line = line(vm, call)?;
    with_streams(vm, |streams| streams.output.write_all(line.as_bytes()))?;
    Ok(Value::UNDEFINED)
}

fn error(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let line = line(vm, call)?;
    with_streams(vm, |Streams { output, errors }| {
        // The two may share a destination, where the lines must stay in order.
        output.flush()?;
        errors.write_all(line.as_bytes())?;
        errors.flush()
    })?;
    Ok(Value::UNDEFINED)
}

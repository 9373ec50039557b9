//! `print`, `console` (the WHATWG Console Standard, as node has it) and the two streams that they write to.

mod format;
mod table;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::io::{self, Write};
use std::time::Instant;

pub use self::format::format;
use super::inspect::{Color, Options, inspect};
use super::{Host, text, text_or};
use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;

/// Writes its arguments as `String` converts them, with spaces between.
pub(super) static PRINT: Builtin = Builtin::function("print", 1, |vm, call| {
    let mut parts = Vec::new();
    for &value in call.args() {
        parts.push(display(vm, value)?);
    }
    let line = parts.join(" ") + "\n";
    write(vm, Stream::Output, line.as_bytes())?;
    Ok(Value::UNDEFINED)
});

const fn method(name: &'static str, function: fn(&mut Vm, Call) -> JsResult<Value>) -> Member {
    Member::method(name, 0, function).attributes(Attributes::ALL)
}

pub(super) static CONSOLE: Builtin = Builtin::object().with(&[
    method("log", |vm, call| log(vm, Stream::Output, call.args())),
    method("info", |vm, call| log(vm, Stream::Output, call.args())),
    method("debug", |vm, call| log(vm, Stream::Output, call.args())),
    method("warn", |vm, call| log(vm, Stream::Errors, call.args())),
    method("error", |vm, call| log(vm, Stream::Errors, call.args())),
    method("dirxml", |vm, call| log(vm, Stream::Output, call.args())),
    method("dir", dir),
    method("clear", clear),
    method("trace", trace),
    method("assert", assert),
    method("table", table::table),
    method("group", group),
    method("groupCollapsed", group),
    method("groupEnd", group_end),
    method("count", count),
    method("countReset", count_reset),
    method("time", time),
    method("timeLog", time_log),
    method("timeEnd", time_end),
    // As in node, these three are for an inspector, and do nothing without one.
    method("profile", |_, _| Ok(Value::UNDEFINED)),
    method("profileEnd", |_, _| Ok(Value::UNDEFINED)),
    method("timeStamp", |_, _| Ok(Value::UNDEFINED)),
    #[cfg(feature = "node")]
    Member::accessor("Console", console_class, |vm, call| super::node::process::replace(vm, call, "Console")),
    Member::tag("console"),
]);

/// `native/console`
#[cfg(feature = "node")]
pub(super) static MODULE: Builtin = Builtin::object().with(&[
    Member::link("console", &CONSOLE),
    Member::method("drawTable", 2, |vm, call| match table::drawing(vm, call)? {
        Some(drawing) => super::string(vm, &drawing),
        None => Ok(Value::UNDEFINED),
    }),
]);

#[cfg(feature = "node")]
fn console_class(vm: &mut Vm, _: Call) -> JsResult<Value> {
    if Host::of(vm).is_none_or(|host| host.node.is_none()) {
        return Ok(Value::UNDEFINED);
    }
    super::library::export_of(vm, "internal/console", "Console")
}

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Errors,
}

pub struct Console {
    output: RefCell<Box<dyn Write>>,
    errors: RefCell<Box<dyn Write>>,
    /// How many groups are open.
    groups: Cell<u8>,
    counts: RefCell<HashMap<String, u64>>,
    stopwatches: RefCell<HashMap<String, Instant>>,
}

impl Console {
    pub fn new(output: Box<dyn Write>, errors: Box<dyn Write>) -> Console {
        Console {
            output: RefCell::new(output),
            errors: RefCell::new(errors),
            groups: Cell::new(0),
            counts: RefCell::default(),
            stopwatches: RefCell::default(),
        }
    }

    fn of(vm: &Vm) -> Option<&Console> {
        Host::of(vm)?.console.as_ref()
    }

    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        let mut output = self.output.borrow_mut();
        match stream {
            Stream::Output => output.write_all(bytes),
            Stream::Errors => {
                // The two streams may share a destination, where the lines must stay in order.
                output.flush()?;
                let mut errors = self.errors.borrow_mut();
                errors.write_all(bytes)?;
                errors.flush()
            }
        }
    }
}

impl Stream {
    /// How values are shown on this stream. Only the output can have colours.
    pub fn options(self, vm: &Vm) -> Options {
        Options::new(
            vm,
            match (self, Host::of(vm)) {
                (Stream::Output, Some(host)) => host.color,
                _ => Color::Off,
            },
        )
    }
}

/// `String(value)`, as Rust text.
pub fn display(vm: &mut Vm, value: Value) -> JsResult<String> {
    match value.as_symbol() {
        Some(symbol) => Ok(symbol.describe(vm)),
        None => text(vm, value),
    }
}

/// Writes out whatever the output has buffered.
pub fn flush(vm: &Vm) -> JsResult<()> {
    with_console(vm, |console| console.output.borrow_mut().flush())
}

pub fn write(vm: &Vm, stream: Stream, bytes: &[u8]) -> JsResult<()> {
    with_console(vm, |console| console.write(stream, bytes))
}

/// Runs `write` on the console, if there is one, and throws if that fails.
fn with_console(vm: &Vm, write: impl FnOnce(&Console) -> io::Result<()>) -> JsResult<()> {
    let written = vm.call_out(|| Console::of(vm).map_or(Ok(()), write))?;
    written.map_err(|error| vm.error(ErrorKind::Error, format!("Cannot write to the console: {error}")))
}

/// Writes `text` and a newline, indented for the groups that are open.
fn write_line(vm: &mut Vm, stream: Stream, mut text: String) -> JsResult<Value> {
    if let Some(groups @ 1..) = Console::of(vm).map(|console| console.groups.get()) {
        let indent = "  ".repeat(groups.into());
        text = format!("{indent}{}", text.replace('\n', &format!("\n{indent}")));
    }
    text.push('\n');
    #[cfg(feature = "node")]
    if super::node::stdio::write_if_replaced(vm, stream, &text)? {
        return Ok(Value::UNDEFINED);
    }
    write(vm, stream, text.as_bytes())?;
    Ok(Value::UNDEFINED)
}

pub fn log(vm: &mut Vm, stream: Stream, values: &[Value]) -> JsResult<Value> {
    let line = format(vm, values, stream.options(vm))?;
    write_line(vm, stream, line)
}

/// Clears the screen, if the output is a terminal that takes escape codes, as one that has colours does.
fn clear(vm: &mut Vm, _: Call) -> JsResult<Value> {
    if Host::of(vm).is_some_and(|host| matches!(host.color, Color::On)) {
        write(vm, Stream::Output, b"\x1b[1;1H\x1b[0J")?;
        flush(vm)?;
    }
    Ok(Value::UNDEFINED)
}

fn dir(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let defaults = Options { calls_custom: false, ..Stream::Output.options(vm) };
    let options = defaults.amended(vm, call.arg(1))?;
    let line = inspect(vm, call.arg(0), options)?;
    write_line(vm, Stream::Output, line)
}

/// `heading`, and then the values after a colon if there are any.
fn with_heading(vm: &mut Vm, heading: &str, values: &[Value]) -> JsResult<String> {
    let message = format(vm, values, Stream::Errors.options(vm))?;
    Ok(if values.is_empty() { heading.to_owned() } else { format!("{heading}: {message}") })
}

fn trace(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut report = with_heading(vm, "Trace", call.args())?;
    for frame in vm.activations().skip(1).take(10) {
        report += &format!("\n    at {}", frame.describe(vm));
    }
    write_line(vm, Stream::Errors, report)
}

fn assert(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if call.arg(0).to_boolean() {
        return Ok(Value::UNDEFINED);
    }
    let report = with_heading(vm, "Assertion failed", call.args_from(1))?;
    write_line(vm, Stream::Errors, report)
}

fn group(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if !call.args().is_empty() {
        log(vm, Stream::Output, call.args())?;
    }
    if let Some(console) = Console::of(vm) {
        console.groups.update(|groups| groups.saturating_add(1));
    }
    Ok(Value::UNDEFINED)
}

fn group_end(vm: &mut Vm, _: Call) -> JsResult<Value> {
    if let Some(console) = Console::of(vm) {
        console.groups.update(|groups| groups.saturating_sub(1));
    }
    Ok(Value::UNDEFINED)
}

/// The label of a counter or a stopwatch. It is kept outside the heap, so it is charged to the memory limit here.
fn label(vm: &mut Vm, call: Call) -> JsResult<String> {
    let label = text_or(vm, call.arg(0), "default")?;
    vm.reserve(label.len())?;
    // A new label may make one of the tables double.
    let entries =
        Console::of(vm).map_or(0, |console| console.counts.borrow().len() + console.stopwatches.borrow().len());
    vm.reserve_from_system(2 * entries * size_of::<(String, Instant)>())?;
    vm.heap.note_allocated(label.len());
    Ok(label)
}

/// Warns of something that the engine has met, where nothing can be thrown. Without a console nobody is told.
#[cold]
pub fn notify(vm: &Vm, message: &str) {
    if let Some(console) = Console::of(vm) {
        // The warning is lost if the stream fails. A panic in the embedder's writer is kept, to be raised later.
        _ = vm.call_out(|| console.write(Stream::Errors, format!("Warning: {message}\n").as_bytes()));
    }
}

fn warn(vm: &mut Vm, message: &str) -> JsResult<Value> {
    write_line(vm, Stream::Errors, format!("Warning: {message}"))
}

fn count(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let label = label(vm, call)?;
    let Some(console) = Console::of(vm) else { return Ok(Value::UNDEFINED) };
    let count = console.counts.borrow().get(&label).map_or(1, |count| count + 1);
    let line = format!("{label}: {count}");
    console.counts.borrow_mut().insert(label, count);
    write_line(vm, Stream::Output, line)
}

fn count_reset(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let label = label(vm, call)?;
    match Console::of(vm).and_then(|console| console.counts.borrow_mut().remove(&label)) {
        Some(_) => Ok(Value::UNDEFINED),
        None => warn(vm, &format!("Count for '{label}' does not exist")),
    }
}

fn time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let label = label(vm, call)?;
    let Some(console) = Console::of(vm) else { return Ok(Value::UNDEFINED) };
    if console.stopwatches.borrow().contains_key(&label) {
        return warn(vm, &format!("Label '{label}' already exists for console.time()"));
    }
    console.stopwatches.borrow_mut().insert(label, Instant::now());
    Ok(Value::UNDEFINED)
}

fn time_log(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let label = label(vm, call)?;
    let start = Console::of(vm).and_then(|console| console.stopwatches.borrow().get(&label).copied());
    report_time(vm, &label, start, call.args_from(1))
}

fn time_end(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let label = label(vm, call)?;
    let start = Console::of(vm).and_then(|console| console.stopwatches.borrow_mut().remove(&label));
    report_time(vm, &label, start, &[])
}

/// Writes the time since `start`, which is `None` if no stopwatch has this label.
fn report_time(vm: &mut Vm, label: &str, start: Option<Instant>, details: &[Value]) -> JsResult<Value> {
    let Some(start) = start else {
        return warn(vm, &format!("No such label '{label}' for console.time()"));
    };
    let mut line = match start.elapsed().as_secs_f64() {
        seconds @ 1.0.. => format!("{label}: {seconds:.3}s"),
        seconds => format!("{label}: {:.3}ms", seconds * 1000.0),
    };
    if !details.is_empty() {
        line += &format!(" {}", format(vm, details, Stream::Output.options(vm))?);
    }
    write_line(vm, Stream::Output, line)
}

//! The descriptors that a script may use: the three standard ones, and those that have been opened for it. In a sandbox
//! nothing can be opened, so `native/io` reaches only the standard streams there.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::data::{copy_of, data_result};
use super::failure::failure;
use crate::host::console;
use crate::host::node::access::{self, Capability, guarded};
use crate::host::node::arguments::integer_argument;
use crate::host::node::export;
use crate::platform::files::{self, Blocking, errors};
use crate::platform::readiness::{self, Direction, Interest};
use crate::platform::terminal;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

/// How much is moved through a pipe at a time, which is as much as one holds.
pub const CHUNK: usize = 64 << 10;

/// How long a wait may take to notice that its script is being stopped.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// `native/io`
pub static MODULE: Builtin = Builtin::object().with(&[
    export("close", 1, close),
    guarded!(Files, "endWriting", 1, end_writing),
    export("isTerminal", 1, is_terminal),
    export("readAvailable", 1, read_available),
    export("setRawMode", 2, set_raw_mode),
    export("terminalSize", 1, terminal_size),
    guarded!(Files, "writeAvailable", 3, write_available),
]);

pub struct Descriptor {
    pub file: File,
    /// What the script expects, whatever the system has been told.
    blocking: Blocking,
    is_regular: OnceCell<bool>,
}

#[derive(Default)]
struct Opened(RefCell<BTreeMap<i32, Rc<Descriptor>>>);
trace_fields!(Opened {});

static OPENED: RealmLocal<Opened> = RealmLocal::new();

fn may_be_retried(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}

impl Descriptor {
    pub fn new(file: File, blocking: Blocking) -> Descriptor {
        Descriptor { file, blocking, is_regular: OnceCell::new() }
    }

    /// Whether this is a regular file, which never keeps anyone waiting.
    pub fn is_regular(&self) -> bool {
        *self.is_regular.get_or_init(|| self.file.metadata().is_ok_and(|file| file.is_file()))
    }

    fn interest(&self, direction: Direction) -> Interest {
        Interest { descriptor: files::descriptor(&self.file), direction }
    }

    /// Reads once. A limit can stop the wait for something to read.
    pub fn read(&self, vm: &mut Vm, bytes: &mut [u8]) -> JsResult<usize> {
        let waits = self.blocking == Blocking::Waits;
        loop {
            if waits && !bytes.is_empty() && !self.is_regular() {
                wait_for_any(vm, &[self.interest(Direction::Read)], None)?;
            }
            match (&self.file).read(bytes) {
                Err(error) if waits && may_be_retried(&error) => vm.poll()?,
                result => return result.map_err(|error| failure(vm, &error, "read", &[])),
            }
        }
    }

    /// A limit can stop the wait for room.
    pub fn write_all(&self, vm: &mut Vm, mut bytes: &[u8]) -> JsResult<()> {
        let length = bytes.len();
        while !bytes.is_empty() {
            match (&self.file).write(bytes) {
                Ok(0) => return Err(failure(vm, &io::ErrorKind::WriteZero.into(), "write", &[])),
                Ok(count) => bytes = &bytes[count..],
                // Once a part has gone, to fail would leave the script unable to tell how much.
                Err(error) if may_be_retried(&error) && (self.blocking == Blocking::Waits || bytes.len() < length) => {
                    wait_for_any(vm, &[self.interest(Direction::Write)], None)?;
                }
                Err(error) => return Err(failure(vm, &error, "write", &[])),
            }
        }
        Ok(())
    }
}

/// [`readiness::wait`], in short spells, so that a limit or an interrupt can still stop the script.
pub fn wait_for_any(vm: &mut Vm, interests: &[Interest], timeout: Option<Duration>) -> JsResult<Vec<bool>> {
    // A prompt must be written out before the script waits for its answer.
    console::flush(vm)?;
    let start = Instant::now();
    loop {
        vm.poll()?;
        let remaining = timeout.map_or(Duration::MAX, |timeout| timeout.saturating_sub(start.elapsed()));
        let answers = readiness::wait(interests, Some(remaining.min(POLL_INTERVAL)));
        if remaining.is_zero() || answers.contains(&true) {
            return Ok(answers);
        }
    }
}

fn is_standard(number: i32) -> bool {
    (0..=2).contains(&number)
}

/// Hands a file to the script, and gives its number.
pub fn add(vm: &Vm, descriptor: Descriptor) -> Value {
    let number = files::descriptor(&descriptor.file);
    OPENED.get(vm).0.borrow_mut().insert(number, descriptor.into());
    Value::int(number)
}

pub fn is_open(vm: &Vm, number: i32) -> bool {
    is_standard(number) || OPENED.get(vm).0.borrow().contains_key(&number)
}

/// The descriptor with this number. If there is none, the system call `operation` is said to have failed.
pub fn find(vm: &Vm, number: i32, operation: &str) -> JsResult<Rc<Descriptor>> {
    let opened = OPENED.get(vm);
    if let Some(descriptor) = opened.0.borrow().get(&number) {
        return Ok(Rc::clone(descriptor));
    }
    let file = files::duplicate_standard(number).map_err(|error| failure(vm, &error, operation, &[]))?;
    let descriptor = Rc::new(Descriptor::new(file, Blocking::Waits));
    opened.0.borrow_mut().insert(number, Rc::clone(&descriptor));
    Ok(descriptor)
}

pub fn descriptor_argument(vm: &Vm, value: Value) -> JsResult<i32> {
    Ok(integer_argument(vm, value, "fd", 0..=i32::MAX.into())? as i32)
}

/// The descriptor that the first argument is the number of.
pub fn first_argument(vm: &Vm, call: Call, operation: &str) -> JsResult<Rc<Descriptor>> {
    find(vm, descriptor_argument(vm, call.arg(0))?, operation)
}

/// The standard streams stay open, since they are the embedder's too.
pub fn close(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let number = descriptor_argument(vm, call.arg(0))?;
    let closed = OPENED.get(vm).0.borrow_mut().remove(&number);
    if closed.is_none() && !is_standard(number) {
        return Err(failure(vm, &errors::bad_descriptor(), "close", &[]));
    }
    Ok(Value::UNDEFINED)
}

/// `endWriting(fd)`, for a pipe that works in both directions.
fn end_writing(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if !is_standard(descriptor_argument(vm, call.arg(0))?) {
        files::end_writing(&first_argument(vm, call, "shutdown")?.file);
    }
    Ok(Value::UNDEFINED)
}

/// `readAvailable(fd)`: a `Buffer`, or null at the end, or undefined if there is nothing yet. It never waits.
fn read_available(vm: &mut Vm, call: Call) -> JsResult<Value> {
    // A standard output may be a file that can be read too.
    if call.arg(0).as_exact_int() != Some(0) {
        access::require(vm, Capability::Files)?;
    }
    let source = first_argument(vm, call, "read")?;
    if !source.is_regular() && readiness::wait(&[source.interest(Direction::Read)], Some(Duration::ZERO)) == [false] {
        return Ok(Value::UNDEFINED);
    }
    let mut bytes = vec![0; CHUNK];
    match (&source.file).read(&mut bytes) {
        Ok(0) => Ok(Value::NULL),
        Ok(count) => data_result(vm, &bytes[..count], None),
        Err(error) if may_be_retried(&error) => Ok(Value::UNDEFINED),
        Err(error) => Err(failure(vm, &error, "read", &[])),
    }
}

/// `writeAvailable(fd, view, offset)`: writes what there is room for, and gives the count.
fn write_available(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let target = first_argument(vm, call, "write")?;
    let offset = call.arg(2).to_number(vm)? as usize;
    let bytes = copy_of(vm, call.arg(1), offset..offset.saturating_add(CHUNK))?;
    console::flush(vm)?;
    match (&target.file).write(&bytes) {
        Ok(count) => Ok(count.into()),
        Err(error) if may_be_retried(&error) => Ok(Value::int(0)),
        Err(error) => Err(failure(vm, &error, "write", &[])),
    }
}

fn is_terminal(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let answer = match call.arg(0).as_exact_int() {
        Some(0) => io::stdin().is_terminal(),
        Some(1) => io::stdout().is_terminal(),
        Some(2) => io::stderr().is_terminal(),
        Some(number) => OPENED.get(vm).0.borrow().get(&number).is_some_and(|opened| opened.file.is_terminal()),
        None => false,
    };
    Ok(answer.into())
}

/// `terminalSize(fd)`: `[columns, rows]`, or undefined for what is not a terminal.
fn terminal_size(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Ok(size) = terminal::size(&first_argument(vm, call, "ioctl")?.file) else { return Ok(Value::UNDEFINED) };
    Ok(vm.new_array(&size.map(|count| Value::int(count.into()))).into())
}

/// `setRawMode(fd, isRaw)`
fn set_raw_mode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let device = first_argument(vm, call, "setRawMode")?;
    let change = if call.arg(1).to_boolean() { terminal::enter_raw_mode } else { terminal::leave_raw_mode };
    change(&device.file).map_err(|error| failure(vm, &error, "setRawMode", &[]))?;
    Ok(Value::UNDEFINED)
}

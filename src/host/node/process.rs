//! `process`.

use std::env;
use std::io::{self, IsTerminal};
use std::path::{self, Path};

use super::arguments::{MAX_SAFE_INTEGER, integer_argument, invalid_type};
use super::env::ENV;
use super::{Node, export, fs};
use crate::bytecode::ErrorKind;
use crate::host::console::{self, Stream};
use crate::host::{Host, record, string, strings, web};
use crate::platform;
use crate::runtime::prelude::*;
use crate::runtime::promise::Reaction;
use crate::vm::exec::interrupts::Termination;

pub static PROCESS: Builtin = Builtin::object().with(&[
    Member::link("argv", &ARGV).attributes(Attributes::ALL),
    Member::link("env", &ENV).attributes(Attributes::ALL),
    Member::link("stdin", &STDIN).attributes(Attributes::ALL),
    Member::link("stdout", &STDOUT).attributes(Attributes::ALL),
    Member::link("stderr", &STDERR).attributes(Attributes::ALL),
    Member::link("versions", &VERSIONS).attributes(Attributes::ALL),
    Member::text("platform", platform::SYSTEM_NAME).attributes(Attributes::ALL),
    Member::text("arch", platform::PROCESSOR_NAME).attributes(Attributes::ALL),
    Member::accessor("exitCode", exit_code, |vm, call| set_exit_code(vm, call.arg(0)).map(|()| Value::UNDEFINED)),
    export("cwd", 0, |vm, _| string(vm, &current_folder(vm)?)),
    export("exit", 1, exit),
    export("nextTick", 1, next_tick),
    export("uptime", 0, |vm, _| Ok(web::performance::uptime(vm).into())),
    Member::tag("process"),
]);

static VERSIONS: Builtin =
    Builtin::object().with(&[Member::text("stampede", env!("CARGO_PKG_VERSION")).attributes(Attributes::ALL)]);

/// The program, and then the script's arguments, of which the first is made absolute if it is the script's file.
static ARGV: Builtin = Builtin::special(|vm, _| {
    let mut arguments = vec!["stampede".to_owned()];
    arguments.extend_from_slice(Host::arguments_of(vm));
    if let Some(first) = arguments.get_mut(1)
        && Path::new(first).is_file()
        && let Ok(absolute) = path::absolute(&first)
    {
        *first = absolute.to_string_lossy().into_owned();
    }
    strings(vm, arguments)
});

static STDIN: Builtin = Builtin::special(|vm, _| stream(vm, 0, &io::stdin()));
static STDOUT: Builtin =
    Builtin::special(|vm, _| stream(vm, 1, &io::stdout()))
        .with(&[export("write", 1, |vm, call| write(vm, call, Stream::Output))]);
static STDERR: Builtin =
    Builtin::special(|vm, _| stream(vm, 2, &io::stderr()))
        .with(&[export("write", 1, |vm, call| write(vm, call, Stream::Errors))]);

fn stream(vm: &Vm, descriptor: i32, stream: &impl IsTerminal) -> Object {
    record(vm, [("fd", Value::int(descriptor)), ("isTTY", stream.is_terminal().into())])
}

fn write(vm: &mut Vm, call: Call, stream: Stream) -> JsResult<Value> {
    let encoding = super::encoding::Encoding::argument(vm, call.arg(1))?;
    let bytes = fs::data_argument(vm, call.arg(0), encoding)?;
    console::write(vm, stream, &bytes)?;
    // A terminal is flushed at each newline, but a prompt or a progress bar has none and must still be seen.
    if !bytes.ends_with(b"\n") && call.this().is_object() && call.this().get(vm, "isTTY")?.to_boolean() {
        console::flush(vm)?;
    }
    vm.reserve_job()?;
    if let Some(callback) = call.args_from(1).last().and_then(|last| last.as_callable()) {
        vm.jobs.push_call(callback);
    }
    Ok(Value::TRUE)
}

pub(super) fn current_folder(vm: &Vm) -> JsResult<String> {
    let folder = env::current_dir().map(|folder| folder.to_string_lossy().into_owned());
    folder.map_err(|error| vm.error(ErrorKind::Error, format!("Cannot find the current folder: {error}")))
}

fn exit_code(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Ok(Node::of(vm)?.exit_code.get().map_or(Value::UNDEFINED, Value::int))
}

/// A code is an integer, or a string that holds one.
fn set_exit_code(vm: &mut Vm, mut code: Value) -> JsResult<()> {
    if code.is_string() && code.to_boolean() {
        let number = code.to_number(vm)?;
        if !number.is_nan() {
            code = Value::number(number);
        }
    }
    let integer = if code.is_nullish() {
        None
    } else {
        Some(integer_argument(vm, code, "code", -MAX_SAFE_INTEGER..=MAX_SAFE_INTEGER)? as i32)
    };
    Node::of(vm)?.exit_code.set(integer);
    Ok(())
}

fn exit(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(code) = call.arg(0).defined() {
        set_exit_code(vm, code)?;
    }
    console::flush(vm)?;
    // A tool reports once the script is over, so with one attached only the script is ended here.
    if vm.tools().is_some() {
        return Err(vm.terminate(Termination::Exit));
    }
    std::process::exit(Node::of(vm)?.exit_code.get().unwrap_or(0))
}

/// `process.nextTick`. The callback takes its turn among the promise jobs.
fn next_tick(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let callback = call.arg(0).as_callable().ok_or_else(|| invalid_type(vm, call.arg(0), "callback", "a function"))?;
    let data = [callback.into(), vm.new_array(call.args_from(1)).into(), Value::UNDEFINED];
    let run = |vm: &mut Vm, [callback, arguments, this]: [Value; 3], _| {
        let arguments = arguments.list_from_array_like(vm)?;
        callback.require_callable(vm)?.call_with(vm, this, arguments).map(drop)
    };
    vm.jobs.push(Reaction { run, data }, Ok(Value::UNDEFINED));
    Ok(Value::UNDEFINED)
}
